//! How tightly operators bind.
//!
//! `build.rs` compiles this file too, so it uses nothing else in the crate.

/// The precedence of a binary operator, in Source and in walks alike. A higher one binds tighter.
/// Level 4 has `<`, the other orderings, and a walk's `is`.
pub fn precedence(operator: &str) -> u8 {
    match operator {
        "||" => 1,
        "&&" => 2,
        "==" | "!=" | "===" | "!==" => 3,
        "+" | "-" => 5,
        "*" | "/" | "%" => 6,
        _ => 4,
    }
}
