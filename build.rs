//! Runs the walk grammar over the predefined walks, which would otherwise be half of a short run.
//!
//! The results are found by a file's text, so a user's unchanged copy has them too. All that comes
//! after parsing is the same for every script.

#[path = "src/formats/walk/matches.rs"]
mod matches;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use matches::{Grammar, Match, Rule};
use pest::Parser;

fn main() -> Result<(), Box<dyn Error>> {
    // Both folders are embedded, so a new file in one needs a new build.
    println!("cargo::rerun-if-changed=walks\ncargo::rerun-if-changed=examples");
    let mut table = String::new();
    add_folder(Path::new("walks"), &mut table)?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("parsed.rs"), format!("&[{table}]"))?)
}

fn add_folder(folder: &Path, table: &mut String) -> Result<(), Box<dyn Error>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            add_folder(&path, table)?;
        } else if path.extension().is_some_and(|extension| extension == "walk") {
            let text = fs::read_to_string(path)?;
            // A walk with a syntax error is left for `sitta` to report, which it does better.
            for script in Grammar::parse(Rule::Script, &text).into_iter().flatten() {
                write!(table, "({text:?}, &[")?;
                for Match { rule, start, end, size } in matches::flatten(script) {
                    write!(
                        table,
                        "Match {{ rule: Rule::{rule:?}, start: {start}, end: {end}, size: {size} }},"
                    )?;
                }
                table.push_str("]),\n");
            }
        }
    }
    Ok(())
}
