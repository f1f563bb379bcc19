//! Shared strings that behave as JavaScript's do.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

/// An immutable string that is cheap to clone.
///
/// JavaScript and JSON strings may hold half of a UTF-16 surrogate pair, and Rust's may not. The
/// last 2,048 private-use characters stand in for the halves, and join up when they meet.
#[derive(Clone)]
pub struct Text(Rc<Contents>);

#[derive(Clone)]
struct Contents {
    string: CompactString,
    /// No other interned text is equal to this one, so addresses settle a comparison.
    interned: bool,
}

thread_local! {
 static SHARED: RefCell<FxHashSet<Text>> = RefCell::default();
}

const FIRST_HALF: u32 = 0x10_F800;
const FIRST_SURROGATE: u32 = 0xD800;

impl Text {
    pub fn from_units(units: impl IntoIterator<Item = u16>) -> Text {
        let characters = char::decode_utf16(units)
            .map(|unit| unit.unwrap_or_else(|half| Text::stand_in(half.unpaired_surrogate())));
        Text::from(characters.collect::<CompactString>())
    }

    /// The UTF-16 code units.
    pub fn units(&self) -> impl Iterator<Item = u16> {
        self.chars().flat_map(|character| {
            let mut units = [0; 2];
            let length = match Text::half(character) {
                Some(half) => {
                    units[0] = half;
                    1
                }
                None => character.encode_utf16(&mut units).len(),
            };
            units.into_iter().take(length)
        })
    }

    /// The surrogate that this character stands in for.
    pub fn half(character: char) -> Option<u16> {
        let offset = u32::from(character).checked_sub(FIRST_HALF)?;
        Some((FIRST_SURROGATE + offset) as u16)
    }

    /// The character that stands in for a surrogate.
    pub fn stand_in(half: u16) -> char {
        char::from_u32(u32::from(half) - FIRST_SURROGATE + FIRST_HALF)
            .unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The character that two stand-ins make together, if they are a pair.
    pub fn joined(high: char, low: char) -> Option<char> {
        char::decode_utf16([Text::half(high)?, Text::half(low)?]).next()?.ok()
    }

    /// Appends in place when nothing else holds this text.
    pub fn push(&mut self, mut more: &str) {
        let contents = Rc::make_mut(&mut self.0);
        contents.interned = false;
        let string = &mut contents.string;
        if more.as_bytes().first() == Some(&0xF4)
            && let (Some(high), Some(low)) = (string.chars().next_back(), more.chars().next())
            && let Some(whole) = Text::joined(high, low)
        {
            string.pop();
            string.push(whole);
            more = &more[low.len_utf8()..];
        }
        string.push_str(more);
    }

    #[inline]
    pub fn is_interned(&self) -> bool {
        self.0.interned
    }

    /// Whether the two are one text, rather than equal.
    #[inline]
    pub fn is(&self, other: &Text) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// JavaScript's order, by code units.
    pub fn compare(&self, other: &Text) -> Ordering {
        self.units().cmp(other.units())
    }

    /// This thread's one shared copy of the string, which compares fastest.
    pub fn shared(string: &str) -> Text {
        SHARED.with_borrow_mut(|shared| {
            shared.get(string).cloned().unwrap_or_else(|| {
                let text = Text(Rc::new(Contents { string: string.into(), interned: true }));
                shared.insert(text.clone());
                text
            })
        })
    }
}

impl From<CompactString> for Text {
    fn from(string: CompactString) -> Text {
        Text(Rc::new(Contents { string, interned: false }))
    }
}

impl From<&str> for Text {
    fn from(string: &str) -> Text {
        CompactString::from(string).into()
    }
}

impl From<String> for Text {
    fn from(string: String) -> Text {
        CompactString::from(string).into()
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0.string
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        self.is(other) || (!(self.0.interned && other.0.interned) && **self == **other)
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl std::borrow::Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
