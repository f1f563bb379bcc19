//! JSON: `{"a": [1, "x"]}` is `object(a(array(1, "x")))`. Also JSON Lines, and JSON with comments.

mod read;
mod write;

pub use read::read;
pub use write::JsonStyle;

use crate::tree::Symbol;

struct Labels {
    object: Symbol,
    array: Symbol,
}

impl Default for Labels {
    fn default() -> Labels {
        Labels { object: Symbol::new("object"), array: Symbol::new("array") }
    }
}

/// Whether a decimal number is spelled as JSON demands: not `01`, `.5`, `5.` or `Infinity`.
fn is_number(spelling: &str) -> bool {
    let bytes = spelling.strip_prefix('-').unwrap_or(spelling).as_bytes();
    let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    digit_at(0)
        && !(bytes[0] == b'0' && digit_at(1))
        && bytes.iter().position(|byte| *byte == b'.').is_none_or(|point| digit_at(point + 1))
}
