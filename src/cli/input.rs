//! The flags that say which script and which trees a command works on.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::files;
use crate::api::{Script, Tree};
use crate::error::{Error, File, Result};
use crate::formats::Format;
use crate::formats::decode::decode;
use crate::formats::grammar::Grammar;
use crate::script::{Origin, predefined};
use crate::{languages, limits};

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

    /// The grammar's rule for the whole input [default: its first]
    #[arg(long, requires = "grammar")]
    rule: Option<String>,

    /// Write to this file, which is replaced only once the output is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Where one tree is.
pub enum Input<'a> {
    Text(&'a str),
    File(&'a Path),
    Standard,
}

/// Reads trees as the flags say.
pub struct Reader {
    from: Option<Format>,
    grammar: Option<Grammar>,
    /// The format of input that has no extension to go by. Otherwise its content decides.
    pub assumed: Option<Format>,
}

impl TreeFlags {
    /// Opens the output and the grammar, and lists the inputs.
    pub fn open<'a>(
        &'a self,
        paths: &'a [PathBuf],
        console: &mut Console,
    ) -> Result<(Reader, Vec<Input<'a>>)> {
        let named = paths
            .iter()
            .map(|path| if path == Path::new("-") { Input::Standard } else { Input::File(path) });
        let mut inputs: Vec<Input> =
            self.text.as_deref().map(Input::Text).into_iter().chain(named).collect();
        if inputs.is_empty() {
            inputs.push(Input::Standard);
        }
        let grammar = self.grammar.as_ref().map(|path| {
            Grammar::new(&files::read(path, limits::PROGRAM_FILE)?, self.rule.as_deref())
        });
        let reader = Reader { from: self.from, grammar: grammar.transpose()?, assumed: None };
        console.out.redirect(self.output.as_deref())?;
        console.progress.start();
        Ok((reader, inputs))
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }

    /// Whether the output file's name has this extension.
    pub fn writes(&self, extension: &str) -> bool {
        let written = self.output.as_deref().and_then(Path::extension);
        written.is_some_and(|written| written.eq_ignore_ascii_case(extension))
    }

    /// Whether the output will take the place of this input.
    pub fn replaces(&self, input: &Input) -> bool {
        let (Some(output), Input::File(path)) = (&self.output, input) else { return false };
        matches!((output.canonicalize(), path.canonicalize()), (Ok(a), Ok(b)) if a == b)
    }
}

impl Input<'_> {
    pub fn name(&self) -> String {
        match self {
            Input::Text(_) => "<text>".into(),
            Input::File(path) => path.to_string_lossy().into_owned(),
            Input::Standard => files::STANDARD_INPUT.into(),
        }
    }
}

impl Reader {
    /// The format that the flags or the name give an input.
    pub fn format(&self, input: &Input) -> Option<Format> {
        self.from
            .or_else(|| Format::of_file(&input.name()))
            .or(self.assumed)
            .filter(|_| self.grammar.is_none())
    }

    pub fn read(&self, input: &Input, console: &Console) -> Result<Tree> {
        let format = self.format(input);
        let limit = if self.grammar.is_some() {
            limits::PROGRAM_FILE
        } else {
            format.map_or(limits::TREE_FILE, Format::size_limit)
        };
        let file = match input {
            Input::Text(text) => decode(&input.name(), (*text).into())?,
            Input::File(path) => files::read(path, limit)?,
            Input::Standard => files::read_standard_input(console, "the input", limit)?,
        };
        match &self.grammar {
            Some(grammar) => {
                Ok(Tree { root: grammar.read(&file)?, file: file.into(), format: Format::Term })
            }
            None => Tree::of_file(file, format).map_err(|error| self.explain_guess(input, error)),
        }
    }

    fn explain_guess(&self, input: &Input, error: Error) -> Error {
        let unknown = matches!(input, Input::File(_)) && Format::of_file(&input.name()).is_none();
        match self.assumed.filter(|_| unknown && self.from.is_none()) {
            Some(format) => error.or_help(&format!(
                "it was read as {}; name its format with `--from`, or give a `--grammar`",
                format.name()
            )),
            None => error,
        }
    }
}

#[derive(Args)]
pub struct WalkAndTrees {
    /// A `.walk` file or a predefined walk (unless -e is given), then the trees [default: standard input]
    #[arg(value_name = "WALK TREE", required_unless_present = "script")]
    paths: Vec<PathBuf>,

    /// The script itself, in place of WALK; a walk's bare body will do
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    script: Option<String>,
}

impl WalkAndTrees {
    /// The script, the format that it is meant for if any, and the paths of the trees.
    pub fn load(&self) -> Result<(Script, Option<Format>, &[PathBuf])> {
        match (&self.script, &self.paths[..]) {
            (None, [walk, trees @ ..]) => Ok((load_script(walk)?, intended_format(walk), trees)),
            (script, trees) => {
                let file = decode("<script>", script.clone().unwrap_or_default().into())?;
                Ok((
                    Script::of_file(file, Origin::Disk("<script>".into()), &files::read_used)?,
                    None,
                    trees,
                ))
            }
        }
    }
}

pub fn load_script(walk: &Path) -> Result<Script> {
    let (file, origin) = find_script(walk)?;
    Script::of_file(file, origin, &files::read_used)
}

/// The format that a predefined walk reads, if it is for one language.
pub fn intended_format(walk: &Path) -> Option<Format> {
    languages::format_for(walk.to_str()?)
}

/// The script in a file, or else the predefined one of that name.
pub fn find_script(walk: &Path) -> Result<(File, Origin)> {
    let name = walk.to_string_lossy();
    let format = Format::of_file(&name);
    if format.is_some_and(|format| format != Format::Walk) {
        return Err(Error::usage(format!("{name} is not a walk"))
            .with_help("name the walk first, as in `sitta run toString FILE`"));
    }
    if format.is_none() && (!walk.exists() || walk.is_dir()) && !name.contains([' ', ';']) {
        return predefined::find(&name);
    }
    Ok((files::read(walk, limits::PROGRAM_FILE)?, Origin::Disk(walk.into())))
}
