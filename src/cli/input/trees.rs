//! The flags that say which trees a command works on.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::parallel;
use crate::api::{Grammar, Tree};
use crate::cli::disk::{files, folders};
use crate::cli::running::check_is_text;
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::decode::decode;
use crate::formats::{Format, Reader, is_plain_text};
use crate::limits;
use crate::wording::harmless;

#[derive(Args)]
pub struct TreeFlags {
    /// The tree or program itself, in place of a file
    #[arg(short, long, allow_hyphen_values = true)]
    text: Option<String>,

    /// The input's format, in place of what its extension or content suggests
    #[arg(long, value_name = "FORMAT")]
    #[arg(value_parser = PossibleValuesParser::new(Format::names()).try_map(|name| Format::named(&name).ok_or("unknown")))]
    from: Option<Format>,

    /// Read the input with this pest grammar
    #[arg(long, value_name = "FILE.pest", conflicts_with = "from")]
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
    Text(String),
    File(PathBuf),
    Standard,
}

/// The trees that a command works on, and how to read them.
pub struct Inputs {
    list: Vec<Input>,
    from: Option<Format>,
    /// The text of the grammar and its first rule, from which each thread makes its own.
    grammar: Option<(File, Option<String>)>,
    /// The format of input that has no extension to go by. Otherwise its content decides.
    assumed: Option<Format>,
    /// Whether the output says which input each part is for, even in a pipe.
    is_headed: bool,
    /// Whether each line names its file, so that even a terminal needs no headings.
    is_listing: bool,
    /// Whether `-o` names the one input.
    is_output: bool,
}

impl TreeFlags {
    /// Lists the inputs, and opens the grammar, and the output unless it is the input.
    pub fn open(
        &self,
        paths: &[PathBuf],
        assumed: Option<Format>,
        console: &mut Console,
    ) -> Result<Inputs> {
        let mut list = Vec::from_iter(self.text.clone().map(Input::Text));
        for path in paths {
            match path.is_dir() {
                true => {
                    for found in self.in_folder(path, assumed)? {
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
        let grammar = self.grammar.as_ref().map(|path| files::read(path, limits::PROGRAM_FILE));
        let grammar = grammar.transpose()?.map(|file| (file, self.rule.clone()));
        grammar.as_ref().map(compiled).transpose()?;
        console.out.redirect(self.output.as_deref().filter(|_| !is_output))?;
        console.progress.start();
        let is_headed = paths.iter().any(|path| path.is_dir());
        Ok(Inputs {
            list,
            from: self.from,
            grammar,
            assumed,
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

    fn in_folder(&self, folder: &Path, assumed: Option<Format>) -> Result<Vec<Result<PathBuf>>> {
        let only = self.from.or(assumed);
        let wanted = |name: &str| {
            self.grammar.is_some()
                || Format::of_file(name).is_some_and(|it| only.is_none_or(|only| it == only))
        };
        let kind = only
            .map_or("with a known extension".into(), |it| format!("in the format {}", it.name()));
        Some(folders::files_in(folder, &wanted))
            .filter(|paths| !paths.is_empty())
            .ok_or_else(|| Error::usage(format!("{} has no files {kind}", folder.display())))
    }
}

/// This thread's copy of the command's grammar.
fn compiled((file, rule): &(File, Option<String>)) -> Result<Grammar> {
    thread_local! {
        static GRAMMAR: OnceCell<Result<Grammar>> = const { OnceCell::new() };
    }
    GRAMMAR.with(|known| known.get_or_init(|| Grammar::of_file(file, rule.as_deref())).clone())
}

impl Input {
    /// In bytes, if that is known before it is read.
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

    /// Says whether the output of each of several inputs has a heading in a pipe, if that is known.
    pub fn headed(self, is_headed: Option<bool>) -> Inputs {
        Inputs { is_headed: is_headed.unwrap_or(self.is_headed), ..self }
    }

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
        let named = Format::of_file(&input.name()).filter(|_| !is_plain_text(&input.name()));
        self.from.or(named).or(self.assumed).filter(|_| self.grammar.is_none())
    }

    pub fn read(&self, input: &Input, console: &mut Console) -> Result<Tree> {
        let format = self.format(input);
        let grammar = self.grammar.as_ref().map(compiled).transpose()?;
        let reader = grammar.clone().map(|it| it.0).or(format.map(Reader::Format));
        let limit = reader.map_or(limits::TREE_FILE, |it| it.syntax().size_limit());
        let file = match input {
            Input::Text(text) => decode(&input.name(), text.clone())?,
            Input::File(path) => files::read(path, limit)?,
            Input::Standard => console.read_standard_input("the input", limit)?,
        };
        let tree = match grammar {
            Some(grammar) => Tree::read_with(file, grammar.0)?,
            None => {
                Tree::of_file(file, format).map_err(|error| self.explain_guess(input, error))?
            }
        };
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

    fn explain_guess(&self, input: &Input, error: Error) -> Error {
        let unknown =
            matches!(input, Input::File(_)) && Format::of_file(&input.name()) != self.format(input);
        match self.assumed.filter(|_| unknown && self.from.is_none()) {
            Some(format) => error.or_help(&format!(
                "it was read as {}; name its format with `--from`, or give a `--grammar`",
                format.name()
            )),
            None => error,
        }
    }
}
