//! S-expressions: `(+ 1 (* 2 x))` is `+(1, *(2, x))`.
//!
//! A list that is empty, holds one item or starts with no name is a tuple, so `(f)` stays apart
//! from `f`. Square brackets make a list, and `'x` is `'(x)`.

mod read;
mod write;

pub use read::read;
pub use write::SexpWriter;

/// Marks that apply to the expression after them. A longer one comes before one it starts with.
const PREFIXES: [&str; 6] = ["#;", "#'", ",@", "'", "`", ","];

/// Marks that must touch the bracket or the quote after them, as in `#(1 2)` and `#rx"a+"`.
const LIST_TAGS: [&str; 10] =
    ["#", "#u8", "#vu8", "#hash", "#hasheq", "#s", "#S", "#c", "#C", "#2A"];
const STRING_TAGS: [&str; 4] = ["#rx", "#px", "#p", "#P"];

/// Whether a first line names the file's language, and is therefore one symbol.
fn is_heading(line: &str) -> bool {
    line.starts_with("#lang ") || line.starts_with("#!")
}
