//! Turns what the page sends into a script, a tree and options. Nothing here has access to files.
//! `Settings` in `../render/viewer/types.js` describes the fields.

use serde_json::{Map, Value};

use crate::api::{Grammar, Options, Tree};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode;
use crate::formats::{Format, walk};
use crate::languages;
use crate::script::{self, Given, Link, Origin, Program, Tests, no_files, predefined};
use crate::session::argument;

/// The user's version of a predefined file is in the field that is named by this and the path.
const CHANGED: &str = "changed:";

pub struct Request(pub Map<String, Value>);

impl Request {
    pub fn field(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default()
    }

    /// The field's text, unless it is missing or empty.
    pub fn given(&self, name: &str) -> Option<&str> {
        Some(self.field(name)).filter(|text| !text.is_empty())
    }

    /// The name of the predefined stepper, if the request is to step a program.
    pub fn stepper(&self) -> Option<&str> {
        (self.field("mode") == "step").then(|| self.field("using"))
    }

    /// Loads the script and its tests. One with errors still gives a program, if it can be parsed.
    pub fn analysed(&self) -> Result<(Program, Vec<Error>)> {
        let Some(stepper) = self.stepper() else {
            // A student sees only the start of an exercise. A statement that is left unfinished
            // there would otherwise be blamed on the hidden tests after it.
            if self.given("draft").is_some() {
                walk::read(&self.file("script", "draft")?)?;
            }
            // The script may be an edited predefined walk, so its relative paths start from that
            // walk.
            let origin = Origin::Guest(format!("{}.walk", self.field("name")).into());
            let arguments = self.options()?.arguments.iter().map(|it| it.name.clone()).collect();
            let given = Given { arguments, ..Given::default() };
            return script::analyse(
                self.file("script", "script")?,
                origin,
                &no_files,
                given,
                Tests::Include,
            );
        };
        // The stepper is loaded as if from a copy of its folder that has the user's changes in it.
        let read = |link: Link| {
            let name = predefined::name(&link.path());
            let field = format!("{CHANGED}{name}");
            match self.0.contains_key(&field) {
                true => self.file(&name, &field),
                false => predefined::file(&name).map_or_else(|| no_files(link), Ok),
            }
        };
        let path = predefined::find(stepper)?.0.name;
        let file = read(Link { importer: "".as_ref(), written: &path })?;
        script::analyse(file, Origin::Disk(path.into()), &read, Given::default(), Tests::Skip)
    }

    pub fn tree(&self) -> Result<Tree> {
        let file = self.file(self.given("file").unwrap_or("input"), "input")?;
        match (self.stepper(), self.field("format")) {
            (Some(stepper), _) => Tree::of_file(file, languages::format_for(stepper)),
            (_, "grammar") => {
                let grammar =
                    Grammar::of_file(&self.file("grammar", "grammar")?, self.given("rule"))?;
                Tree::read_with(file, grammar.0)
            }
            (_, format) => Tree::of_file(file, Format::named(format)),
        }
    }

    pub fn options(&self) -> Result<Options> {
        let arguments = self.field("arguments").split(';').filter(|text| !text.trim().is_empty());
        Ok(Options {
            arguments: arguments.map(argument).collect::<Result<_, _>>().map_err(Error::usage)?,
            seed: self.field("seed").parse().ok(),
            ..Options::default()
        })
    }

    fn file(&self, name: &str, field: &str) -> Result<File> {
        decode(name, self.field(field).into())
    }
}
