//! The engine's side of the playground. It takes a request as JSON and answers with JSON, and does
//! not know how they travel. `sitta serve` and the browser build in `web/` both hand out `page`,
//! and pass each request of that page to [`answer`].
//!
//! `request.rs` reads a request, and `run.rs` runs it, with `testing.rs` for the script's tests.
//! `editing.rs` serves the editor, and `catalogue.rs` has the data that is embedded in the page.

mod catalogue;
mod editing;
mod request;
mod run;
mod testing;

pub use crate::platform::set_clock;

use crate::render::page;
use request::Request;

/// The playground's HTML. If `engine` is given, as gzipped WebAssembly in Base64, the page runs
/// that and needs no server.
pub fn page(engine: Option<&str>) -> String {
    let mut catalogue = catalogue::catalogue();
    catalogue["engine"] = engine.into();
    page::playground(&catalogue.to_string())
}

/// Answers one request, or gives `None` if it is not a JSON object. A run stops early when
/// `is_wanted` gives false.
pub fn answer(request: &str, is_wanted: &dyn Fn() -> bool) -> Option<String> {
    let request = Request(serde_json::from_str(request).ok()?);
    let answer = match request.field("want") {
        "colours" => Ok(editing::colours(&request).to_string()),
        "completions" => Ok(editing::completions(&request).to_string()),
        "tidy" => editing::tidied(&request).map(|answer| answer.to_string()),
        _ => run::run(&request, is_wanted),
    };
    Some(answer.unwrap_or_else(|error| run::refusal(&error)))
}
