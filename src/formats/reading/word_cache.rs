//! A small cache of the labels that a reader has made of words. Records repeat their keys, and
//! often their values, so this saves most look-ups of a symbol and many copies of a string.

use std::borrow::Cow;

const SLOTS: usize = 64;

/// A direct-mapped cache: a word's length and first byte choose its only slot, and it evicts the
/// word that was there.
pub struct WordCache<'a, T>([Option<(&'a str, T)>; SLOTS]);

impl<T> Default for WordCache<'_, T> {
    fn default() -> Self {
        WordCache([const { None }; SLOTS])
    }
}

impl<'a, T: Clone> WordCache<'a, T> {
    /// The cached value for a word, or else what `make` gives. A word that had escapes is not a
    /// slice of the file, and is not cached.
    #[inline(always)]
    pub fn get(&mut self, word: Cow<'a, str>, make: impl FnOnce(&str) -> T) -> T {
        let Cow::Borrowed(word) = word else { return make(&word) };
        let first = word.bytes().next().map_or(0, usize::from);
        match &mut self.0[(7 * word.len() + first) % SLOTS] {
            Some((known, made)) if known.len() == word.len() && known.bytes().eq(word.bytes()) => {
                made.clone()
            }
            entry => entry.insert((word, make(word))).1.clone(),
        }
    }
}
