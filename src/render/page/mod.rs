//! Makes HTML pages that need no other file and no server.
//!
//! A page is three things: a recording of the run as JSON, the style sheets, and the viewer's
//! JavaScript, which plays the recording. `walk.rs` records visits and `steps/` records steps.
//! `../viewer/types.js` describes the JSON.

mod listing;
mod steps;
mod tape;
mod walk;

pub use steps::record_steps;
pub use tape::with_arrays;
pub use walk::WalkRecorder;

use base64::prelude::{BASE64_STANDARD, Engine};
use quick_xml::escape::escape;
use serde_json::{Value, json};

use crate::engine::Visit;
use crate::error::Error;
use crate::file::File;
use crate::formats::Format;
use crate::limits;
use crate::script::predefined;
use crate::tree::notation;
use tape::Tape;

/// A recording of more bytes than this is compressed.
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
/// The modules that every page has. Each comes after those that it imports.
const VIEWER: &[&str] = &[
    include_str!("../viewer/frame/dom.js"),
    include_str!("../viewer/frame/cells.js"),
    include_str!("../viewer/frame/colours.js"),
    include_str!("../viewer/frame/player.js"),
    include_str!("../viewer/frame/quiz.js"),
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
    /// Makes a page that plays the recording. `name` is that of a file or a walk, and is the title
    /// if the run gave none.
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

/// Compresses a recording into a JSON string: deflated, in Base64. Each frame is much like the one
/// before it, so this takes a twentieth of the room.
fn packed(data: &str) -> String {
    let deflated = miniz_oxide::deflate::compress_to_vec_zlib(data.as_bytes(), 6);
    format!("\"{}\"", BASE64_STANDARD.encode(deflated))
}

/// Drops the folders from the name of a user's file, since a page is handed on to others.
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

/// Fills the template with a title, the data, and the viewer followed by further modules.
fn page(title: &str, data: &str, modules: &[&str]) -> String {
    // One file cannot import another offline, so the modules become one script.
    let script: Vec<&str> = VIEWER.iter().chain(modules).flat_map(|it| as_script(it)).collect();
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

/// The lines of a JavaScript module, without its `import` statements and the word `export`.
fn as_script(module: &str) -> impl Iterator<Item = &str> {
    let mut is_in_import = false;
    module.lines().filter_map(move |line| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        (!is_import).then(|| line.strip_prefix("export ").unwrap_or(line))
    })
}

/// An error, with its place, as the viewer shows it.
pub fn error(error: &Error) -> Value {
    let place = error.excerpt().map(|(file, parts)| {
        let (line, column) = error.position().unwrap_or_default();
        json!({"file": title(file), "line": line, "column": column, "excerpt": parts})
    });
    json!({"status": error.status(), "message": error.summary(), "place": place, "calls": error.calls()})
}

/// Describes a jump to a path: the depth that it climbs to, and the branches down from there.
fn jump(visit: &Visit) -> Option<Value> {
    visit.detour().map(|(depth, branches)| json!({"depth": depth, "branches": branches}))
}

/// Lists the coloured ranges of a text. Their offsets are in UTF-16 code units, as JavaScript's
/// are.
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
