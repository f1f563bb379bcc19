//! The playground, apart from how it is reached. `sitta serve` and the browser build in `web/` both
//! hand out [`page`], and give what the page asks to [`answer`].

mod catalogue;
mod editing;
mod request;
mod run;
mod testing;

pub use crate::platform::set_clock;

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
        "colours" => Ok(editing::colours(&request).to_string()),
        "completions" => Ok(editing::completions(&request).to_string()),
        "tidy" => editing::tidied(&request).map(|answer| answer.to_string()),
        _ => run::run(&request, is_wanted),
    };
    Some(answer.unwrap_or_else(|error| run::refusal(&error)))
}
