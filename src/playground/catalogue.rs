//! What the playground offers to pick from.

use include_dir::{Dir, include_dir};
use serde_json::{Value, json};

use crate::api::Script;
use crate::formats::Format;
use crate::script::predefined;
use crate::{engine, languages};

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

pub fn catalogue() -> Value {
    let walks: Vec<Value> = predefined::names().into_iter().filter_map(walk).collect();
    let mut files: Vec<_> = EXAMPLES.files().collect();
    files.sort_by_key(|file| file.path());
    let example = |file: &&include_dir::File| {
        let name = file.path().to_str()?;
        let format = Format::of_file(name)?;
        let (text, stepper) = (file.contents_utf8()?, languages::stepper(format));
        Some(json!({"name": name, "text": text, "format": format.name(), "stepper": stepper}))
    };
    let examples: Vec<Value> = files.iter().filter_map(example).collect();
    json!({"walks": walks, "examples": examples, "formats": Format::names()})
}

/// A predefined walk, if it can run on its own.
fn walk(name: &str) -> Option<Value> {
    let program = Script::predefined(name).ok()?.program;
    let (entry, file) = (program.entry(None).ok()?, &program.files[0]);
    let (walk, steps) = (&program.routines[entry], engine::is_stepper(&program, entry));
    let format = languages::format_for(name);
    let is_offered = name.rsplit('/').next() == Some(&walk.name)
        && (steps || !name.contains('/') || name.starts_with("core/"));
    let required = walk.parameters.iter().filter(|parameter| parameter.default.is_none());
    is_offered.then(|| {
        json!({
            "name": name,
            "summary": predefined::summary(file),
            "text": file.text,
            "steps": steps,
            "format": format.map(Format::name),
            "parameters": required.map(|parameter| &parameter.name).collect::<Vec<_>>(),
        })
    })
}
