//! The trees that a command works on. [`TreeFlags`] turns the arguments into [`Inputs`], which
//! reads each tree and does the command's job for it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::grammar::SharedGrammar;
use super::{Expected, parallel};
use crate::api::Tree;
use crate::cli::disk::{files, folders};
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::formats::decode::decode;
use crate::formats::{Format, Reader, extension};
use crate::limits;
use crate::wording::harmless;

/// Extensions of files that are not text, which no walk can print either.
const BINARY: [&str; 8] = ["png", "jpg", "jpeg", "gif", "webp", "pdf", "docx", "xlsx"];

#[derive(Args)]
pub struct TreeFlags {
    /// The tree or program itself, in place of a file
    #[arg(short, long, allow_hyphen_values = true)]
    text: Option<String>,

    /// The input's format, in place of what its extension or content suggests
    #[arg(long, value_name = "FORMAT")]
    #[arg(value_parser = PossibleValuesParser::new(Format::names()).try_map(|name| Format::named(&name).ok_or("unknown")))]
    from: Option<Format>,

    /// Read the input with this grammar: a `.pest` file, or a compiled one for tree-sitter
    #[arg(long, value_name = "FILE", conflicts_with = "from")]
    grammar: Option<PathBuf>,

    /// The grammar's rule for the whole input [default: the first with SOI, else the first]
    #[arg(long, requires = "grammar")]
    rule: Option<String>,

    /// Write to this file, which is replaced only once the output is whole
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Where one tree is.
pub enum Input {
    /// The text after `-t`.
    Text(String),
    File(PathBuf),
    /// Standard input.
    Standard,
}

/// The trees that a command works on, and how to read them.
pub struct Inputs {
    list: Vec<Input>,
    from: Option<Format>,
    grammar: Option<SharedGrammar>,
    expected: Expected,
    /// Whether the output says which input each part is for, even in a pipe.
    is_headed: bool,
    /// Whether each line names its file, so that even a terminal needs no headings.
    is_listing: bool,
    /// Whether `-o` names the one input.
    is_output: bool,
}

impl TreeFlags {
    /// Lists the inputs, loads the grammar, and sends the output to the file after `-o`. If that
    /// file is the input, the command must replace it itself.
    pub fn open(
        &self,
        paths: &[PathBuf],
        expected: Expected,
        console: &mut Console,
    ) -> Result<Inputs> {
        let mut list = Vec::from_iter(self.text.clone().map(Input::Text));
        for path in paths {
            match path.is_dir() {
                true => {
                    for found in self.in_folder(path, &expected)? {
                        console.attempt(found.map(|path| list.push(Input::File(path))))?;
                    }
                }
                false if path == Path::new("-") => list.push(Input::Standard),
                false => list.push(Input::File(path.clone())),
            }
        }
        if list.is_empty() && paths.is_empty() {
            list.push(Input::Standard);
        }
        let replaced = list.iter().find(|input| {
            matches!((input, &self.output), (Input::File(path), Some(output)) if files::is_same(output, path))
        });
        if let Some(input) = replaced.filter(|_| list.len() > 1) {
            let error = Error::usage(format!(
                "the output would replace {}, which is one of the inputs",
                input.name()
            ));
            return Err(error.with_help("give `-o` another file, or change each with `-i`"));
        }
        let is_output = replaced.is_some();
        self.output.as_deref().map(check_is_text).transpose()?;
        let grammar =
            self.grammar.as_ref().map(|path| SharedGrammar::open(path, self.rule.clone()));
        let grammar = grammar.transpose()?;
        console.out.redirect(self.output.as_deref().filter(|_| !is_output))?;
        console.progress.start();
        let is_headed = paths.iter().any(|path| path.is_dir());
        Ok(Inputs {
            list,
            from: self.from,
            grammar,
            expected,
            is_headed,
            is_listing: false,
            is_output,
        })
    }

    /// The name of the output's file, or the empty text.
    pub fn output_name(&self) -> String {
        self.output.as_deref().map(Path::to_string_lossy).unwrap_or_default().into_owned()
    }

    /// Whether the output file's name has this extension.
    pub fn writes(&self, extension: &str) -> bool {
        let written = self.output.as_deref().and_then(Path::extension);
        written.is_some_and(|written| written.eq_ignore_ascii_case(extension))
    }

    fn in_folder(&self, folder: &Path, expected: &Expected) -> Result<Vec<Result<PathBuf>>> {
        let wanted = |name: &str| self.grammar.is_some() || expected.is_in_folder(name, self.from);
        let paths = folders::files_in(folder, &wanted);
        if !paths.is_empty() {
            return Ok(paths);
        }
        let (folder, kind) = (folder.display(), expected.described(self.from));
        Err(Error::usage(format!("{folder} has no files {kind}")).with_help(match self.from {
            Some(_) => "hidden files, and those that `.gitignore` names, are left out",
            None => "for code, YAML, TOML or HTML, name the format with `--from`",
        }))
    }
}

impl Input {
    /// The size of a file in bytes, or 0 if it is not known before reading.
    pub fn size(&self) -> u64 {
        let Input::File(path) = self else { return 0 };
        path.metadata().map_or(0, |metadata| metadata.len())
    }

    pub fn name(&self) -> String {
        match self {
            Input::Text(_) => "<text>".into(),
            Input::File(path) => path.to_string_lossy().into_owned(),
            Input::Standard => files::STANDARD_INPUT.into(),
        }
    }
}

impl Inputs {
    pub fn list(&self) -> &[Input] {
        &self.list
    }

    pub fn is_output(&self) -> bool {
        self.is_output
    }

    /// Refuses an `-o` that names the input, for a command that would not write that tree again.
    pub fn protect(&self) -> Result<()> {
        let message = || {
            format!(
                "{} is left as it was: the output is not that file rewritten",
                self.list[0].name()
            )
        };
        if self.is_output {
            Err(Error::usage(message()).with_help("give `-o` another file"))
        } else {
            Ok(())
        }
    }

    /// Sets whether the output of each of several inputs has a heading even in a pipe. Unless this
    /// is called, it has one if a folder was named.
    pub fn headed(self, is_headed: bool) -> Inputs {
        Inputs { is_headed, ..self }
    }

    /// Sets whether each line of the output names its file, so that no headings are needed.
    pub fn listing(self, is_listing: bool) -> Inputs {
        Inputs { is_listing, ..self }
    }

    /// Leaves out a file that is reached again, by the same path or by a link.
    pub fn each_once(mut self) -> Inputs {
        let mut seen = HashSet::new();
        self.list.retain(|input| match input {
            Input::File(path) => files::identity(path).is_none_or(|it| seen.insert(it)),
            _ => true,
        });
        self
    }

    /// Takes the empty tree for standard input, if the walk needs no tree.
    pub fn or_empty(mut self, needs_no_tree: bool) -> Inputs {
        if let (true, [only @ Input::Standard]) = (needs_no_tree, &mut self.list[..]) {
            *only = Input::Text("_".into());
        }
        self
    }

    /// Does a job for each input. One that fails does not stop the rest.
    pub fn each(
        &self,
        console: &mut Console,
        job: impl Fn(&Input, &mut Console) -> Result<()> + Sync,
    ) -> Result<()> {
        let several = self.list.len() > 1;
        parallel::each(&self.list, console, &|input, console| {
            let (name, is_headed) =
                (input.name(), !self.is_listing && (self.is_headed || console.out.is_terminal()));
            console.out.set_heading(
                (several && is_headed).then(|| format!("==> {} <==", harmless(&name))),
            );
            console.spent = None;
            let result =
                job(input, console).map_err(|error| match several && !error.mentions(&name) {
                    true => error.explaining(name),
                    false => error,
                });
            console.attempt(result)
        })
    }

    /// The format that the flags or the name give an input.
    pub fn format(&self, input: &Input) -> Option<Format> {
        self.from.or(self.expected.format_of(&input.name())).filter(|_| self.grammar.is_none())
    }

    /// Whether an input is code that lacks every word that the script needs, and so need not be
    /// parsed.
    pub fn can_skip(&self, input: &Input) -> bool {
        let family = self.format(input).and_then(|format| format.syntax().family());
        let (Some(words), Input::File(path), Some(_)) = (&self.expected.words, input, family)
        else {
            return false;
        };
        self.expected.has_family(family)
            && path.is_file()
            && files::read(path, limits::PROGRAM_FILE)
                .is_ok_and(|file| !words.iter().any(|it| has_word(&file.text, it)))
    }

    /// Reads and parses an input, and shows the warnings about it.
    pub fn read(&self, input: &Input, console: &mut Console) -> Result<Tree> {
        let format = self.format(input);
        let grammar = self.grammar.as_ref().map(SharedGrammar::reader).transpose()?;
        let reader = grammar.clone().or(format.map(Reader::Format));
        let limit = reader.map_or(limits::TREE_FILE, |it| it.syntax().size_limit());
        let file = match input {
            Input::Text(text) => decode(&input.name(), text.clone())?,
            Input::File(path) => files::read(path, limit)?,
            Input::Standard => console.read_standard_input("the input", limit)?,
        };
        let tree = match grammar {
            Some(grammar) => Tree::read_with(file, grammar)?,
            None => {
                Tree::of_file(file, format).map_err(|error| self.explain_guess(input, error))?
            }
        };
        console.warn(tree.warnings())?;
        // Any text at all is an outline, so that guess can hide a file's real format.
        let is_guessed = format.is_none() && Format::of_file(&input.name()).is_none();
        if is_guessed && matches!(input, Input::File(_)) && tree.format() == Some(Format::Outline) {
            let warning =
                Error::warning(format!("{} is read as an outline, which is a guess", input.name()));
            console.report(
                warning.with_help("name its format with `--from`, or give a `--grammar`"),
            )?;
        }
        Ok(tree)
    }

    /// Adds to an error in reading which format was assumed, if the user did not choose it.
    fn explain_guess(&self, input: &Input, error: Error) -> Error {
        let unknown =
            matches!(input, Input::File(_)) && Format::of_file(&input.name()) != self.format(input);
        if self.from.is_none()
            && extension(&input.name()) == "js"
            && self.format(input) == Some(Format::Source)
            && self.expected.format.is_none()
        {
            return error.and([Error::note(
                "it was read as Source §2; for any JavaScript, say `--from javascript`",
            )]);
        }
        match self.expected.format.filter(|_| unknown && self.from.is_none()) {
            Some(format) => error.or_help(&format!(
                "it was read as {}; name its format with `--from`, or give a `--grammar`",
                format.name()
            )),
            None => error,
        }
    }
}

/// Refuses an output file whose name promises something other than text.
fn check_is_text(output: &Path) -> Result<()> {
    let extension = extension(&output.to_string_lossy());
    if !BINARY.contains(&&*extension) {
        return Ok(());
    }
    Err(Error::usage(format!("Sitta does not write `.{extension}` files"))
        .with_help("a picture can be `.svg`, and the steps or the visits a page, `.html`"))
}

/// Whether a text has a word that is no part of a longer one.
fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |it: char| it.is_ascii_alphabetic() || it == '_';
    let mut places = memchr::memmem::find_iter(text.as_bytes(), word.as_bytes());
    // A short word always counts, since a prefix such as Python's `f` and a number's suffix touch
    // the letters beside them.
    places.any(|at| {
        word.len() < 3
            || !(text[..at].ends_with(is_letter) || text[at + word.len()..].starts_with(is_letter))
    })
}
