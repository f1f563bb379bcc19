//! The playground, apart from how it is reached. `sitta serve` and the browser build in `web/` both
//! hand out [`page`], and give what the page asks to [`answer`].

mod catalogue;
mod request;
mod run;

pub use crate::platform::set_clock;

use serde_json::json;

use crate::render::page;
use request::Request;

/// The page. With an engine, as gzipped WebAssembly in Base64, it needs no server.
pub fn page(engine: Option<&str>) -> String {
    let mut catalogue = catalogue::catalogue();
    catalogue["engine"] = engine.into();
    page::playground(&catalogue.to_string())
}

/// JSON for the page, or nothing if the request is no JSON object. A run ends early once it is
/// no longer wanted.
pub fn answer(request: &str, is_wanted: &dyn Fn() -> bool) -> Option<String> {
    let request = Request(serde_json::from_str(request).ok()?);
    let answer = match request.field("want") {
        "colours" => Ok(request.colours().to_string()),
        _ => run::run(&request, is_wanted),
    };
    let refusal = |error| json!({"kind": "error", "error": page::error(&error)}).to_string();
    Some(answer.unwrap_or_else(refusal))
}
