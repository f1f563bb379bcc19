//! What the playground's editor asks while the user types: colours, completions and the tidy
//! layout.

use serde_json::{Value, json};

use super::request::Request;
use crate::assist;
use crate::error::Result;
use crate::file::File;
use crate::formats::Format;
use crate::render::page;
use crate::script::format::format;

pub fn colours(request: &Request) -> Value {
    let format = Format::named(request.field("format")).unwrap_or(Format::Term);
    page::colours(&File::new("", request.field("input")), format)
}

/// The names that fit at the caret. The request's field `before` has the script up to there.
pub fn completions(request: &Request) -> Value {
    let (script, before) = (request.field("script"), request.field("before"));
    let offset = if script.starts_with(before) { before.len() } else { 0 };
    // Loading drops a byte-order mark and carriage returns. If it did, the program's offsets are
    // not the editor's, so the program is of no use.
    let program =
        request.analysed().ok().map(|(program, _)| program).filter(|it| it.files[0].text == script);
    let all = assist::completions(program.as_ref(), script, offset).into_iter();
    all.map(|it| json!([it.label, it.documentation])).collect()
}

pub fn tidied(request: &Request) -> Result<Value> {
    Ok(json!({"kind": "file", "text": format(&File::new("script", request.field("script")))?}))
}
