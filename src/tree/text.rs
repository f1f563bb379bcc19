//! Reference-counted strings that behave as JavaScript's do, lone surrogates included.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::rc::Rc;

use compact_str::CompactString;
use rustc_hash::FxHashSet;

/// An immutable string that is cheap to clone.
///
/// Every character stands for itself, so readers and writers convert nothing. But JavaScript and
/// JSON strings may also hold a *half*: a lone UTF-16 surrogate such as `"\ud83d"`, which Rust's
/// may not. A half is kept as two characters: the noncharacter U+FDD0, and a private-use *stand-in*
/// that says which half it is.
///
/// A reader gives each number that an escape spells to [`Text::push_code`]. A writer that has an
/// escape for halves goes through [`Text::codes`], as [`quote`](super::notation::quote) does.
#[derive(Clone)]
pub struct Text(Rc<Contents>);

#[derive(Clone)]
struct Contents {
    string: CompactString,
    /// Whether this is the copy in `INTERNED`. Two interned texts are equal only if they have the
    /// same address.
    interned: bool,
}

thread_local! {
    /// The interned texts. The set starts with room for the words of a large script, as growing
    /// would hash them all again.
    static INTERNED: RefCell<FxHashSet<Text>> =
        RefCell::new(FxHashSet::with_capacity_and_hasher(1_500, Default::default()));
}

/// The stand-in for the first half, U+D800. The others follow it in order.
const FIRST_STAND_IN: u32 = 0x10_F800;
const HALVES: Range<u32> = 0xD800..0xE000;
const HIGH_HALVES: Range<u32> = 0xD800..0xDC00;
/// The bytes that a half takes in UTF-8: three for [`Text::MARK`], and four for the stand-in.
const HALF_LENGTH: usize = 7;

impl Text {
    /// The first of the two characters that represent a half.
    pub const MARK: &str = "\u{fdd0}";

    /// The text with these UTF-16 code units.
    pub fn from_units(units: impl IntoIterator<Item = u16>) -> Text {
        let mut string = String::new();
        units.into_iter().for_each(|unit| Text::push_code(&mut string, unit.into()));
        string.into()
    }

    /// Concatenates the pieces. Two halves that meet and form a pair become their character.
    pub fn joined<'a>(pieces: impl IntoIterator<Item = &'a str>) -> Text {
        let mut text = Text::from("");
        pieces.into_iter().for_each(|piece| text.push(piece));
        text
    }

    /// The UTF-16 code units.
    pub fn units(&self) -> impl Iterator<Item = u16> {
        Text::codes(self).flat_map(|code| {
            let mut units = [code as u16, 0];
            let length = char::from_u32(code).map_or(1, |it| it.encode_utf16(&mut units).len());
            units.into_iter().take(length)
        })
    }

    /// Each character or half, as a piece of the string.
    pub fn characters(mut string: &str) -> impl Iterator<Item = &str> {
        std::iter::from_fn(move || {
            let first = string.chars().next()?.len_utf8();
            let character;
            (character, string) =
                string.split_at(leading_half(string).map_or(first, |_| HALF_LENGTH));
            Some(character)
        })
    }

    /// How many characters and halves there are.
    pub fn length(&self) -> usize {
        if self.is_ascii() { self.len() } else { Text::characters(self).count() }
    }

    /// The code point of each character or half.
    pub fn codes(string: &str) -> impl Iterator<Item = u32> {
        Text::characters(string)
            .flat_map(|it| leading_half(it).or(it.chars().next().map(u32::from)))
    }

    /// Appends the character or the half with this code point, which is at most 0x10FFFF. Two
    /// halves that meet and form a pair become their character.
    pub fn push_code(out: &mut String, code: u32) {
        match (char::from_u32(code), completed_pair(out, code)) {
            (Some(character), _) => out.push(character),
            (_, Some(whole)) => {
                out.truncate(out.len() - HALF_LENGTH);
                out.push(whole);
            }
            _ => {
                out.push_str(Text::MARK);
                out.extend(char::from_u32(code - HALVES.start + FIRST_STAND_IN));
            }
        }
    }

    /// Repairs a concatenation: if the halves on the two sides of the offset `seam` form a pair,
    /// replaces them by their character.
    #[inline(always)]
    pub fn mend(string: &mut String, seam: usize) {
        if string.as_bytes().get(seam) == Text::MARK.as_bytes().first() {
            Text::mend_halves(string, seam);
        }
    }

    #[cold]
    fn mend_halves(string: &mut String, seam: usize) {
        if let Some(whole) =
            leading_half(&string[seam..]).and_then(|low| completed_pair(&string[..seam], low))
        {
            let halves = seam - HALF_LENGTH..seam + HALF_LENGTH;
            string.replace_range(halves, whole.encode_utf8(&mut [0; 4]));
        }
    }

    /// Appends a string, in place if nothing else holds this text.
    pub fn push(&mut self, mut more: &str) {
        let contents = Rc::make_mut(&mut self.0);
        contents.interned = false;
        let string = &mut contents.string;
        if let Some(whole) = leading_half(more).and_then(|low| completed_pair(string, low)) {
            string.truncate(string.len() - HALF_LENGTH);
            string.push(whole);
            more = &more[HALF_LENGTH..];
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

    /// Whether something else holds this text, so that appending to it would copy it.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// JavaScript's order, by code units.
    pub fn compare(&self, other: &Text) -> Ordering {
        self.units().cmp(other.units())
    }

    /// Interns a string: gives this thread's one copy of it, which compares fastest.
    pub fn shared(string: &str) -> Text {
        INTERNED.with_borrow_mut(|interned| {
            interned.get(string).cloned().unwrap_or_else(|| {
                let text = Text(Rc::new(Contents { string: string.into(), interned: true }));
                interned.insert(text.clone());
                text
            })
        })
    }

    pub(super) fn count_interned() -> usize {
        INTERNED.with_borrow(FxHashSet::len)
    }

    /// Frees the interned texts that nothing else holds.
    pub(super) fn free_interned() {
        INTERNED.with_borrow_mut(|interned| interned.retain(Text::is_shared));
    }
}

/// The code point of the half that a string starts with, if it starts with one.
#[inline]
fn leading_half(string: &str) -> Option<u32> {
    let stand_in = string.strip_prefix(Text::MARK)?.chars().next()?;
    Some(u32::from(stand_in).checked_sub(FIRST_STAND_IN)? + HALVES.start)
}

/// The character that `low` forms with the high half at the end of a string, if it forms one.
fn completed_pair(string: &str, low: u32) -> Option<char> {
    let high = leading_half(string.get(string.len().checked_sub(HALF_LENGTH)?..)?)?;
    let units = [high as u16, u16::try_from(low).ok()?];
    char::decode_utf16(units).next().filter(|_| HIGH_HALVES.contains(&high))?.ok()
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
