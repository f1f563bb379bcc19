//! Finds and compiles the script that a command works on: a file, a predefined walk, or the text
//! after `-e`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::SharedScript;
use crate::api::{Options, Script};
use crate::cli::disk::{files, folders};
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::Format;
use crate::formats::decode::decode;
use crate::script::{self, Origin, Tests, predefined};
use crate::{languages, limits};

#[derive(Args)]
pub struct WalkAndTrees {
    /// A `.walk` file or a predefined walk (unless -e is given), then the trees [default: standard
    /// input]
    #[arg(value_name = "WALK TREE", required_unless_present = "script")]
    paths: Vec<PathBuf>,

    /// The script itself, in place of WALK; a walk's bare body will do
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    script: Option<String>,
}

impl WalkAndTrees {
    /// The script, the format that it is meant for if any, and the paths of the trees.
    pub fn load(
        &self,
        options: &Options,
        console: &mut Console,
    ) -> Result<(SharedScript, Option<Format>, &[PathBuf])> {
        match (&self.script, &self.paths[..]) {
            (None, [walk, trees @ ..]) => {
                Ok((load_script(walk, options, console)?, intended_format(walk), trees))
            }
            (script, trees) => {
                let file = decode("<script>", script.clone().unwrap_or_default())?;
                Ok((
                    compiled((file, Origin::Disk("<script>".into())), options, console)?,
                    None,
                    trees,
                ))
            }
        }
    }

    /// Whether the walk needs no tree, and is given no file.
    pub fn needs_no_tree(&self) -> bool {
        let is_generator =
            |walk: &Path| languages::GENERATORS.map(Path::new).contains(&walk) && !walk.is_file();
        self.script.is_none() && matches!(&self.paths[..], [walk] if is_generator(walk))
    }
}

/// Compiles the script in a file, or the predefined walk of that name.
pub fn load_script(walk: &Path, options: &Options, console: &mut Console) -> Result<SharedScript> {
    compiled(find_script(walk)?, options, console)
}

/// Compiles a script that is to be run, and shows those of its warnings that matter even then.
fn compiled(
    source: (File, Origin),
    options: &Options,
    console: &mut Console,
) -> Result<SharedScript> {
    let script = SharedScript::new(source, options);
    script.get()?.program.traps().into_iter().try_for_each(|trap| console.report(trap))?;
    Ok(script)
}

/// The format that a predefined walk reads, if it is for one language.
pub fn intended_format(walk: &Path) -> Option<Format> {
    languages::format_for(walk.to_str()?)
}

/// The script in a file, or else the predefined one of that name.
fn find_script(walk: &Path) -> Result<(File, Origin)> {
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

/// Compiles each script with its tests, and does a job with it. One that fails does not stop the
/// rest.
pub fn each_script(
    paths: &[PathBuf],
    console: &mut Console,
    mut job: impl FnMut(Script, &mut Console) -> Result<()>,
) -> Result<()> {
    for path in if paths.is_empty() { vec![Ok("-".into())] } else { folders::scripts_in(paths) } {
        let compile =
            |(file, origin)| script::compile(file, origin, &files::read_used, Tests::Include);
        let result = path
            .and_then(|path| find_or_read(&path, console))
            .and_then(compile)
            .and_then(|program| job(Script::of_program(program), console));
        console.attempt(result)?;
    }
    Ok(())
}

/// Finds a script as [`find_script`] does, but reads `-` from standard input.
fn find_or_read(path: &Path, console: &Console) -> Result<(File, Origin)> {
    if path != Path::new("-") {
        return find_script(path);
    }
    Ok((console.read_standard_input("a script", limits::PROGRAM_FILE)?, Origin::Disk(path.into())))
}
