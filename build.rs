//! Parses the predefined walks at build time, since parsing them would be half of a short run.
//!
//! It writes `planned.rs`: a table from each walk's text to its [`Plan`], a flat list of the nodes
//! of its syntax tree. `formats/walk` looks a script up there by its text before it parses, so a
//! user's unchanged copy of a walk is found too. All that follows parsing is the same for every
//! script.

#[path = "src/formats/walk/grammar.rs"]
mod grammar;
#[path = "src/formats/walk/plan.rs"]
mod plan;
#[path = "src/formats/reading/precedence.rs"]
mod precedence;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use grammar::{Grammar, Rule};
use pest::Parser;
use plan::{Piece, Plan};
use precedence::precedence;

fn main() -> Result<(), Box<dyn Error>> {
    // These folders are embedded, so a new file in one needs a new build.
    for folder in ["walks", "examples", "src/playground/course"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    // In a browser, size matters more. Only the Source stepper is long enough to be worth its room.
    let is_for_browser = env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm");
    let folder = if is_for_browser { "walks/stepper" } else { "walks" };
    let mut table = String::new();
    add_folder(Path::new(folder), &mut table)?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("planned.rs"), format!("&[{table}]"))?)
}

/// Appends a row to the table for each walk in the folder, or below it.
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
                writeln!(table, "({text:?}, {}),", as_rust(&Plan::of(script)))?;
            }
        }
    }
    Ok(())
}

/// A Rust expression for the plan.
fn as_rust(Plan { pieces, symbols }: &Plan) -> String {
    let piece = |Piece { label, arity, place }: &Piece| {
        format!("Piece {{ label: Naming::{label:?}, arity: {arity}, place: {place:?} }},")
    };
    let pieces: String = pieces.iter().map(piece).collect();
    format!("Plan {{ pieces: Borrowed(&[{pieces}]), symbols: Borrowed({symbols:?}) }}")
}
