//! What the formats with JSON's tree share.

mod keys;

pub use keys::repeated_key;

use crate::tree::Symbol;

pub struct Labels {
    pub object: Symbol,
    pub array: Symbol,
}

impl Default for Labels {
    fn default() -> Labels {
        Labels { object: Symbol::new("object"), array: Symbol::new("array") }
    }
}

/// Whether a decimal number is spelled as JSON demands: not `01`, `.5`, `5.` or `Infinity`.
pub fn is_number(spelling: &str) -> bool {
    let bytes = spelling.strip_prefix('-').unwrap_or(spelling).as_bytes();
    let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    digit_at(0)
        && !(bytes[0] == b'0' && digit_at(1))
        && bytes.iter().position(|byte| *byte == b'.').is_none_or(|point| digit_at(point + 1))
}
