//! Self-contained pages. A recorder turns a run into JSON, and the viewer in `../viewer` plays it.
//! `../viewer/types.js` describes the JSON.

mod listing;
mod steps;
mod walk;

pub use steps::record_steps;
pub use walk::WalkRecorder;

use base64::prelude::{BASE64_STANDARD, Engine};
use quick_xml::escape::escape;
use serde_json::{Value, json};

use crate::engine::Visit;
use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::formats::Format;
use crate::limits;
use crate::script::predefined;
use crate::tree::notation;

/// The most bytes of a recording that a page has as they are.
const PLAIN: usize = limits::MIB;
const TEMPLATE: &str = include_str!("../viewer/page.html");
const STYLE: &str = concat!(
    include_str!("../viewer/style/base.css"),
    include_str!("../viewer/style/frame.css"),
    include_str!("../viewer/style/colours.css"),
    include_str!("../viewer/style/tree.css"),
    include_str!("../viewer/style/walk.css"),
    include_str!("../viewer/style/steps.css"),
    include_str!("../viewer/style/derivation.css"),
    include_str!("../viewer/style/editor.css"),
    include_str!("../viewer/style/playground.css"),
    include_str!("../viewer/style/phone.css"),
    include_str!("../viewer/style/board.css"),
);
/// Each module comes after those that it imports.
const VIEWER: &[&str] = &[
    include_str!("../viewer/frame/dom.js"),
    include_str!("../viewer/frame/cells.js"),
    include_str!("../viewer/frame/colours.js"),
    include_str!("../viewer/frame/player.js"),
    include_str!("../viewer/frame/score.js"),
    include_str!("../viewer/frame/script.js"),
    include_str!("../viewer/trees/tidy.js"),
    include_str!("../viewer/trees/arrows.js"),
    include_str!("../viewer/trees/glide.js"),
    include_str!("../viewer/trees/node.js"),
    include_str!("../viewer/trees/picking.js"),
    include_str!("../viewer/trees/zoom.js"),
    include_str!("../viewer/trees/tree.js"),
    include_str!("../viewer/trees/quiz.js"),
    include_str!("../viewer/lessons/questions.js"),
    include_str!("../viewer/lessons/scene.js"),
    include_str!("../viewer/visits/order.js"),
    include_str!("../viewer/visits/quiz.js"),
    include_str!("../viewer/visits/rows.js"),
    include_str!("../viewer/visits/walk.js"),
    include_str!("../viewer/steps/program.js"),
    include_str!("../viewer/steps/calls.js"),
    include_str!("../viewer/steps/change.js"),
    include_str!("../viewer/steps/derivation.js"),
    include_str!("../viewer/steps/jumps.js"),
    include_str!("../viewer/steps/pictures.js"),
    include_str!("../viewer/steps/plot.js"),
    include_str!("../viewer/steps/process.js"),
    include_str!("../viewer/steps/quiz.js"),
    include_str!("../viewer/steps/search.js"),
    include_str!("../viewer/steps/switches.js"),
    include_str!("../viewer/steps/story.js"),
    include_str!("../viewer/steps/steps.js"),
    include_str!("../viewer/lessons/lesson.js"),
    include_str!("../viewer/viewer.js"),
];

/// A run as the viewer reads it, and the title that the walk gave it.
#[derive(Default)]
pub struct Recording {
    title: Option<String>,
    pub json: String,
}

impl Recording {
    /// A page that plays it. `name` is that of a file or a walk, for a run that has no title.
    pub fn page(&self, name: &str) -> String {
        let packed = (self.json.len() > PLAIN).then(|| packed(&self.json));
        let title = super::one_line(&notation::shortened(
            self.title.as_deref().unwrap_or(title(name)),
            200,
        ));
        page(
            &title,
            packed.as_deref().unwrap_or(&self.json),
            &[include_str!("../viewer/recording.js")],
        )
    }
}

/// A recording as a JSON string: deflated, in Base64. Each frame is much like the one before it,
/// so this takes a twentieth of the room.
fn packed(data: &str) -> String {
    let deflated = miniz_oxide::deflate::compress_to_vec_zlib(data.as_bytes(), 6);
    format!("\"{}\"", BASE64_STANDARD.encode(deflated))
}

/// A page is handed on, so it names a user's file without its folders.
fn title(name: &str) -> &str {
    let is_ours =
        predefined::file(name).or_else(|| predefined::file(&format!("{name}.walk"))).is_some();
    if is_ours { name } else { name.rsplit(std::path::is_separator).next().unwrap_or(name) }
}

/// The playground, with the walks and examples to pick from.
pub fn playground(catalogue: &str) -> String {
    page(
        "Playground",
        catalogue,
        &[
            include_str!("../viewer/playground/catalogue.js"),
            include_str!("../viewer/playground/worker.js"),
            include_str!("../viewer/playground/engine.js"),
            include_str!("../viewer/editor/markdown.js"),
            include_str!("../viewer/editor/typing.js"),
            include_str!("../viewer/editor/completer.js"),
            include_str!("../viewer/editor/editor.js"),
            include_str!("../viewer/playground/menus.js"),
            include_str!("../viewer/playground/key-box.js"),
            include_str!("../viewer/playground/walk-form.js"),
            include_str!("../viewer/playground/step-form.js"),
            include_str!("../viewer/playground/exercise.js"),
            include_str!("../viewer/playground/progress.js"),
            include_str!("../viewer/playground/course-form.js"),
            include_str!("../viewer/playground/advice.js"),
            include_str!("../viewer/playground/help.js"),
            include_str!("../viewer/playground/report.js"),
            include_str!("../viewer/playground/sharing.js"),
            include_str!("../viewer/playground/playground.js"),
        ],
    )
}

fn page(title: &str, data: &str, modules: &[&str]) -> String {
    // One file cannot import another offline, so the modules become one script.
    let lines = VIEWER
        .iter()
        .chain(modules)
        .flat_map(|module| module.lines())
        .filter(|line| !line.starts_with("import "));
    let script: Vec<&str> =
        lines.map(|line| line.strip_prefix("export ").unwrap_or(line)).collect();
    // With no `<` in it, the data cannot end its element. The template is cut at its slots, so
    // that text put into one is never taken for another.
    let fillings = [&*escape(title), STYLE, &data.replace('<', "\\u003c"), &script.join("\n")]
        .map(String::from);
    TEMPLATE
        .split("/* slot */")
        .zip(fillings.into_iter().chain([String::new()]))
        .map(|(part, filling)| part.to_owned() + &filling)
        .collect()
}

/// An error, with its place, as the viewer shows it.
pub fn error(error: &Error) -> Value {
    let place = error.excerpt().map(|(file, parts)| {
        let (line, column) = error.position().unwrap_or_default();
        json!({"file": title(file), "line": line, "column": column, "excerpt": parts})
    });
    json!({"status": error.status(), "message": error.summary(), "place": place, "calls": error.calls()})
}

fn jump(visit: &Visit) -> Option<Value> {
    visit.detour().map(|(depth, branches)| json!({"depth": depth, "branches": branches}))
}

/// The colours of a text, with its places counted as JavaScript counts them.
pub fn colours(file: &File, format: Format) -> Value {
    let (mut bytes, mut units) = (0, 0);
    let mut place = |byte: usize| {
        units += file.text[bytes..byte].encode_utf16().count();
        bytes = byte;
        units
    };
    let parts = crate::colours::colours(file, format).into_iter();
    parts
        .map(|(range, colour)| json!([place(range.start), place(range.end), colour.name()]))
        .collect()
}

/// The items of a recording's arrays, kept as text so that their size is known and small.
struct Tape {
    room: usize,
    limit: usize,
    is_full: bool,
}

impl Tape {
    fn new(limit: usize) -> Tape {
        Tape { room: limit, limit, is_full: false }
    }

    /// Whether it has refused an item.
    fn is_full(&self) -> bool {
        self.is_full
    }

    fn record(&mut self, array: &mut String, item: &Value) -> Result<()> {
        let text = item.to_string();
        // The viewer makes objects of these, which take more room than short text does.
        self.room = self.room.checked_sub(text.len() + 16).ok_or_else(|| {
            self.is_full = true;
            let message = format!(
                "this run is past the limit of {} MiB for a page",
                self.limit / limits::MIB
            );
            Error::new(ErrorKind::Limit, message)
                .with_help("the text and JSON formats have no such limit")
        })?;
        array.extend([if array.is_empty() { "" } else { "," }, &text]);
        Ok(())
    }
}

/// A JSON object, with arrays that are already text added to it.
pub fn with_arrays(object: impl ToString, arrays: &[(&str, &str)]) -> String {
    let mut text = object.to_string();
    text.pop();
    arrays.iter().for_each(|(name, items)| text.extend([",\"", name, "\":[", items, "]"]));
    text + "}"
}
