//! `sitta walks`: lists the predefined walks, shows one, or copies one to be changed.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::api::Script;
use crate::cli::disk::files::cannot;
use crate::cli::disk::replacement::Replacement;
use crate::cli::streams::Console;
use crate::error::{Error, Result};
use crate::file::File;
use crate::render::Sink;
use crate::script::predefined;
use crate::topics::{Topic, topics};

const EXAMPLES: &str = "Examples:
  sitta walks
  sitta walks inorder
  sitta walks stepper --copy mine
  sitta step f.js --using mine/stepper.walk";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Walks {
    /// The walk to show [default: list them by topic]
    name: Option<String>,

    /// Also list the files that other walks use
    #[arg(long, conflicts_with = "name")]
    all: bool,

    /// Copy it, and all that it uses, into this folder; never over an existing file
    #[arg(long, value_name = "DIR", requires = "name")]
    copy: Option<PathBuf>,
}

impl Walks {
    pub fn execute(&self, console: &mut Console) -> Result<()> {
        let Some(name) = &self.name else { return list(self.all, console) };
        let name = name.strip_suffix(".walk").unwrap_or(name);
        match &self.copy {
            Some(folder) => copy(Script::predefined(name)?.program.all_files(), folder, console),
            None => console.out.write(&predefined::find(name)?.0.text),
        }
    }
}

fn list(all: bool, console: &mut Console) -> Result<()> {
    let walks = |topic: Topic| (topic.name, topic.lessons.into_iter().map(|it| it.walk).collect());
    let mut groups: Vec<(String, Vec<String>)> = topics().into_iter().map(walks).collect();
    if all {
        let mut rest = Vec::from_iter(predefined::names().into_iter().map(String::from));
        rest.retain(|name| groups.iter().all(|(_, names)| !names.contains(name)));
        groups.push(("What other walks use".into(), rest));
    }
    let width = groups.iter().flat_map(|(_, names)| names).map(String::len).max().unwrap_or(0);
    for (index, (heading, names)) in groups.iter().enumerate() {
        console.out.line(&format!("{}{heading}:", if index == 0 { "" } else { "\n" }))?;
        for name in names {
            let (file, _) = predefined::find(name)?;
            console.out.line(&format!("{name:width$}  {}", predefined::summary(&file)))?;
        }
    }
    Ok(())
}

/// Copies a walk's files, its own first, into a folder. Nothing is written unless all can be. A
/// file that the walk uses may be there already, unchanged, from copying another walk.
fn copy<'a>(
    files: impl Iterator<Item = &'a File>,
    folder: &Path,
    console: &mut Console,
) -> Result<()> {
    let mut missing = Vec::new();
    for (index, file) in files.enumerate() {
        let path = folder.join(&file.name);
        if path.symlink_metadata().is_err() {
            missing.push((path, file));
        } else if index == 0
            || fs::read(&path).ok().is_none_or(|bytes| bytes != file.text.as_bytes())
        {
            return Err(Error::usage(format!(
                "{} exists already, so nothing was copied",
                path.display()
            ))
            .with_help("choose another folder, or move that file away"));
        }
    }
    let mut copies = Vec::new();
    for (path, file) in &missing {
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| cannot("create", parent, &error))?;
        let mut copy = Replacement::of(path)?;
        copy.write_all(file.text.as_bytes()).map_err(|error| cannot("write", path, &error))?;
        copies.push(copy);
    }
    copies.into_iter().try_for_each(Replacement::commit)?;
    missing.iter().try_for_each(|(path, _)| console.out.line(&path.to_string_lossy()))
}
