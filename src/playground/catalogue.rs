//! The data that is embedded in the playground's page: lessons, examples, exercises and help.
//! `Catalogue` in `../render/viewer/types.js` describes it.

use include_dir::{Dir, include_dir};
use serde_json::{Map, Value, json};

use crate::api::Script;
use crate::assist::manual;
use crate::formats::Format;
use crate::limits::{MIB, playground};
use crate::script::predefined;
use crate::topics::{Lesson, topics};
use crate::{engine, languages};

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

static COURSE: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/playground/course");

/// The parts of the help panel, each with the heading of its table in the reference.
const HELP: [(&str, &str); 6] = [
    ("Trees", "tree"),
    ("Join points, and what else a walk sees", "observer"),
    ("Statements", "statement"),
    ("Rules", "rule"),
    ("Patterns", "pattern"),
    ("Standard functions", "function"),
];

pub fn catalogue() -> Value {
    let (mut files, mut lessons) = (Map::new(), Vec::new());
    for topic in topics() {
        let described = |it: &Lesson| lesson(&topic.name, it, &mut files);
        lessons
            .extend(topic.lessons.iter().filter(|it| !it.input.is_empty()).filter_map(described));
    }
    let mut examples: Vec<_> = EXAMPLES.files().filter_map(example).collect();
    examples.sort_by_key(|example| example["name"].to_string());

    // One lesson is not a predefined walk: the example of a language with its own grammar.
    let own = |name| EXAMPLES.get_file(format!("logic/{name}"))?.contents_utf8();
    files.insert("logic.walk".into(), own("logic.walk").into());
    lessons.push(json!({
        "topic": "Your own language", "name": "logic", "files": ["logic.walk"],
        "input": "sample.logic", "arguments": "", "format": "grammar", "steps": false,
    }));
    examples.push(json!({
        "name": "sample.logic", "text": own("sample.logic"),
        "format": "grammar", "grammar": own("logic.pest"), "rule": "formula",
    }));

    let limits = json!({
        "bytes": playground::REQUEST,
        "seconds": playground::SECONDS,
        "mebibytes": playground::MEMORY / MIB,
    });
    let formats = Format::names();
    let mut course = Vec::from_iter(COURSE.files());
    course.sort_by_key(|file| file.path());
    let course = Vec::from_iter(course.iter().map(|file| file.contents_utf8()));
    let help = HELP.map(|(title, heading)| json!([title, Vec::from_iter(manual::table(heading))]));
    json!({
        "course": course, "help": help, "lessons": lessons, "files": files,
        "examples": examples, "formats": formats, "limits": limits,
    })
}

/// Describes a lesson for the menus, and adds the text of each file that its walk uses to `files`.
fn lesson(topic: &str, lesson: &Lesson, files: &mut Map<String, Value>) -> Option<Value> {
    let program = Script::predefined(&lesson.walk).ok()?.program;
    let format = languages::format_for(&lesson.walk);
    let used = program.all_files();
    files.extend(used.clone().map(|file| (file.name.clone(), file.text.as_str().into())));
    Some(json!({
        "topic": topic,
        "name": lesson.walk,
        "summary": predefined::summary(&program.files[0]),
        "files": Vec::from_iter(used.map(|file| &file.name)),
        "input": lesson.input,
        "arguments": lesson.arguments,
        "format": format.map(Format::name),
        "steps": format.is_some() && engine::is_stepper(&program, program.entry(None).ok()?),
    }))
}

fn example(file: &include_dir::File) -> Option<Value> {
    let name = file.path().to_str()?;
    let format = Format::of_file(name)?;
    let (text, stepper) = (file.contents_utf8()?, languages::stepper(format));
    Some(json!({"name": name, "text": text, "format": format.name(), "stepper": stepper}))
}
