//! The characters that mean the same to the layout in every language.

pub const OPENERS: [char; 4] = ['(', '[', '{', '⟨'];
pub const CLOSERS: [char; 4] = [')', ']', '}', '⟩'];

/// Whether a character only ends what is before it.
pub fn is_ending(character: char) -> bool {
    CLOSERS.contains(&character) || matches!(character, ',' | ';')
}

pub fn after_spaces(text: &str, at: usize) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|byte| **byte == b' ').count()
}
