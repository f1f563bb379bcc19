//! S-expressions: `(+ 1 (* 2 x))` is `+(1, *(2, x))`.
//!
//! A list that is empty, holds one item or starts with no name is a tuple, so `(f)` stays apart
//! from `f`. Square brackets make a list, and `'x` is `'(x)`.

mod dialect;
mod lexer;
mod read;
mod strings;
mod write;

pub use read::read;
pub use write::SexpStyle;

/// The label of `{a b}`.
const BRACES: &str = "{}";

/// Whether a first line names the file's language, and is therefore one symbol.
fn is_heading(line: &str) -> bool {
    line.starts_with("#lang ") || line.starts_with("#!")
}
