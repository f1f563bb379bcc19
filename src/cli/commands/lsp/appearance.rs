//! How a script looks in an editor: its layout and its colours.

use serde_json::{Value, json};

use super::positions::{Lines, Position};
use crate::colours::colours;
use crate::file::File;
use crate::formats::Format;
use crate::script::format::format;

/// The protocol's name for each colour, in the order of [`Colour`](crate::colours::Colour).
pub const TOKEN_TYPES: [&str; 6] = ["keyword", "comment", "string", "number", "type", "function"];

/// The edit that lays a script out. There is none for a script that cannot be parsed.
pub fn formatting(file: &File) -> Option<Value> {
    let formatted = Some(format(file).ok()?).filter(|text| *text != file.text);
    let whole = Lines::of(&file.text).range(0..file.text.len());
    let edit = |text| json!({"range": whole, "newText": file.saved.with_line_ends(text, &[])});
    Some(Value::from_iter(formatted.map(edit)))
}

/// The semantic tokens. Each is on one line, and is placed by its distance from the one before.
pub fn tokens(file: &File) -> Value {
    let (lines, mut last, mut data) = (Lines::of(&file.text), Position::default(), Vec::new());
    for (range, colour) in colours(file, Format::Walk) {
        let mut start = range.start;
        for line in file.text[range].split('\n') {
            let at = lines.position(start);
            start += line.len() + 1;
            if !line.is_empty() {
                let column = at.character - if at.line == last.line { last.character } else { 0 };
                let length = line.encode_utf16().count();
                data.extend([at.line - last.line, column, length, colour as usize, 0]);
                last = at;
            }
        }
    }
    json!({"data": data})
}
