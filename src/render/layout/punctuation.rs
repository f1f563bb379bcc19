//! The characters that mean the same to the layout in every language.

/// The opening brackets, in the same order as their partners in [`CLOSERS`].
pub const OPENERS: [char; 4] = ['(', '[', '{', '⟨'];
pub const CLOSERS: [char; 4] = [')', ']', '}', '⟩'];

/// Whether a character is a closing bracket, a comma or a semicolon. A row of these, such as
/// `)));`, is called a *pile*.
pub fn is_ending(character: char) -> bool {
    CLOSERS.contains(&character) || matches!(character, ',' | ';')
}

/// The first offset from `at` on that does not hold a space.
pub fn after_spaces(text: &str, at: usize) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|byte| **byte == b' ').count()
}
