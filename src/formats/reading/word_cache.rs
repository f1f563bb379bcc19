//! What a reader made of the last few words. Records repeat their keys, and often their values.

use std::borrow::Cow;

const KEPT: usize = 64;

/// Each word has one place, by its length and its first letter.
pub struct Recent<'a, T>([Option<(&'a str, T)>; KEPT]);

impl<T> Default for Recent<'_, T> {
    fn default() -> Self {
        Recent([const { None }; KEPT])
    }
}

impl<'a, T: Clone> Recent<'a, T> {
    /// What `make` gives for the word, or gave for it a little earlier.
    #[inline(always)]
    pub fn get(&mut self, word: Cow<'a, str>, make: impl FnOnce(&str) -> T) -> T {
        let Cow::Borrowed(word) = word else { return make(&word) };
        let first = word.bytes().next().map_or(0, usize::from);
        match &mut self.0[(7 * word.len() + first) % KEPT] {
            Some((known, made)) if known.len() == word.len() && known.bytes().eq(word.bytes()) => {
                made.clone()
            }
            entry => entry.insert((word, make(word))).1.clone(),
        }
    }
}
