//! What a script says of the files that it is for. That decides which files of a folder are read,
//! and in which format.
//!
//! A script with Python templates, for example, is run only on the Python files in a folder.

use crate::formats::{Format, extension, is_open_to_content};
use crate::script::Program;

#[derive(Clone, Default)]
pub struct Expected {
    /// The format of a predefined walk's language. It is taken for input whose name does not settle
    /// its format.
    pub format: Option<Format>,
    /// The languages of the script's templates.
    families: Vec<&'static str>,
    /// Words of which a file of code must have one, if the script is to do anything with it.
    pub words: Option<Vec<String>>,
}

impl Expected {
    pub fn of(program: &Program, format: Option<Format>) -> Expected {
        let mut families = Vec::from_iter(program.families.iter().map(|(family, _)| *family));
        families.sort_unstable();
        families.dedup();
        Expected { format, families, words: program.needed_words.clone() }
    }

    /// Expects a format, and knows nothing of the script.
    pub fn only(format: Option<Format>) -> Expected {
        Expected { format, ..Expected::default() }
    }

    /// Whether the script has a template in this language.
    pub fn has_family(&self, family: Option<&str>) -> bool {
        self.families.iter().any(|it| Some(*it) == family)
    }

    /// The format that a file's name stands for. `.js` is Source, unless a template or `from` (the
    /// flag `--from`) asks for JavaScript.
    pub fn named(&self, name: &str, from: Option<Format>) -> Option<Format> {
        let javascript = Format::named("javascript");
        let wants_javascript =
            self.families.contains(&"js") || (from.is_some() && from == javascript);
        if wants_javascript && extension(name) == "js" { javascript } else { Format::of_file(name) }
    }

    /// The format of an input, unless its content is to decide.
    pub fn format_of(&self, name: &str) -> Option<Format> {
        let of_templates = match self.families[..] {
            ["js"] => Format::named("tsx"),
            [family] => Format::named(family),
            _ => None,
        };
        let is_nameless = extension(name).is_empty();
        self.named(name, None)
            .filter(|_| !is_open_to_content(name))
            .or(self.format)
            .or(of_templates.filter(|_| is_nameless))
    }

    /// Whether a file of this name is read when the user names its folder.
    pub fn is_in_folder(&self, name: &str, from: Option<Format>) -> bool {
        self.named(name, from).is_some_and(|format| match from.or(self.format) {
            Some(only) => format == only,
            None if self.families.is_empty() => format.is_in_every_folder(),
            None => self.has_family(format.syntax().family()),
        })
    }

    /// Describes the files that are read, for the error about a folder that has none.
    pub fn described(&self, from: Option<Format>) -> String {
        match from.or(self.format) {
            Some(format) => format!("in the format {}", format.name()),
            None if self.families.is_empty() => "with a known extension".into(),
            None => format!("in {}", self.families.join(" or ")),
        }
    }
}
