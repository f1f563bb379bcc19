//! Completions and documentation for a script, which the language server and the playground share.
//! Places here are byte offsets, and each of the two converts them to its own units.

mod completion;
pub mod manual;

#[cfg(feature = "cli")]
pub use completion::Category;
pub use completion::completions;

use crate::file::line_start;
use crate::script::{Declaration, Program};

/// The line that declares a name, and the `///` lines above it, as Markdown.
pub fn described(program: &Program, declaration: &Declaration) -> String {
    let text = &program.files[declaration.site.file].text;
    let start = declaration.whole.unwrap_or(declaration.site.place).range().start;
    let (before, rest) = text.split_at(line_start(text, start));
    let above = before.lines().rev().map_while(|line| line.trim().strip_prefix("///"));
    let mut comment: Vec<&str> =
        above.map(str::trim).filter(|_| declaration.whole.is_some()).collect();
    comment.reverse();
    let line = rest.lines().next().unwrap_or_default().trim().trim_end_matches(['{', '=', ' ']);
    format!("```walk\n{}\n```\n{}", crate::tree::notation::shortened(line, 200), comment.join("\n"))
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
