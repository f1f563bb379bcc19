//! A node's label: a symbol such as `Add`, or the number, string, boolean or null that a leaf
//! holds.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use super::{Symbol, Text};

#[derive(Clone)]
pub enum Label {
    Symbol(Symbol),
    Number(f64),
    String(Text),
    Boolean(bool),
    Null,
    /// A number or a string, with the spelling that it had in its file. That is kept where writing
    /// the value might give another text: for `1.50`, or an integer too long for an `f64`.
    Spelled(Rc<(Label, Text)>),
}

/// A small number for a label, to index jump tables. Each symbol has a key of its own, but all
/// numbers share one, as do all strings.
pub type Key = usize;

/// The magnitude from which an `f64` cannot tell all integers apart.
const EXACT: f64 = (1_u64 << 53) as f64;

impl Label {
    pub const NUMBER: Key = 0;
    pub const STRING: Key = 1;
    pub const FALSE: Key = 2;
    pub const TRUE: Key = 3;
    pub const NULL: Key = 4;
    pub const FIRST_SYMBOL: Key = 5;

    pub fn symbol(name: &str) -> Label {
        Label::Symbol(Symbol::new(name))
    }

    /// The number that `spelling` denotes in decimal notation, if it denotes one. The label keeps
    /// the spelling unless [`write_number`] is sure to give the same text.
    pub fn decimal(spelling: &str) -> Option<Label> {
        let digits = spelling.strip_prefix('-').unwrap_or(spelling);
        if !digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return None;
        }
        let is_short = digits.len() < 16;
        let is_padded = digits.starts_with('0') && !digits.starts_with("0.") && spelling != "0";
        // The common case is a short integer, which needs no general parser.
        let digit =
            |sum: u64, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + u64::from(byte - b'0'));
        if let Some(whole) =
            (is_short && !is_padded).then(|| digits.bytes().try_fold(0, digit)).flatten()
        {
            let is_negative = digits.len() < spelling.len();
            return Some(Label::Number(if is_negative { -(whole as f64) } else { whole as f64 }));
        }
        // A number of up to fifteen digits is written back with the same digits. For a longer one
        // only writing it would tell, so it always keeps its spelling.
        let number: f64 = spelling.parse().ok()?;
        let is_canonical = is_short
            && !is_padded
            && number.abs() >= 1e-6
            && !digits.starts_with('.')
            && !digits.ends_with(['0', '.'])
            && !digits.contains(['e', 'E']);
        Some(if is_canonical {
            Label::Number(number)
        } else {
            Label::Number(number).spelled(spelling)
        })
    }

    /// This label, with the spelling that it had in its file.
    pub fn spelled(self, spelling: &str) -> Label {
        Label::Spelled(Rc::new((self, spelling.into())))
    }

    /// This label without its spelling.
    #[inline]
    pub fn plain(&self) -> &Label {
        match self {
            Label::Spelled(spelled) => &spelled.0,
            plain => plain,
        }
    }

    #[inline]
    pub fn key(&self) -> Key {
        if let Label::Symbol(symbol) = self {
            return Label::FIRST_SYMBOL + symbol.0 as Key;
        }
        match self.plain() {
            Label::Number(_) => Label::NUMBER,
            Label::String(_) => Label::STRING,
            Label::Boolean(false) => Label::FALSE,
            Label::Boolean(true) => Label::TRUE,
            _ => Label::NULL,
        }
    }

    /// The digits of an integer that an `f64` would round, without its sign and leading zeros.
    #[inline]
    pub fn long_digits(&self) -> Option<&str> {
        let Label::Spelled(spelled) = self else { return None };
        let (Label::Number(number), spelling) = &**spelled else { return None };
        let digits = (number.abs() >= EXACT).then(|| spelling.trim_start_matches(['-', '0']))?;
        digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(digits)
    }

    /// Orders two numbers, or gives none if either label is NaN or not a number. Large integers
    /// that round to the same `f64` are ordered by their digits.
    pub fn order(&self, other: &Label) -> Option<Ordering> {
        let (&Label::Number(a), &Label::Number(b)) = (self.plain(), other.plain()) else {
            return None;
        };
        if a != b || a.abs() < EXACT {
            return a.partial_cmp(&b);
        }
        // Infinity is the greatest. Otherwise more digits win, and then the digits decide.
        let [mine, theirs] = [self, other].map(|label| {
            let digits = label.long_digits().map_or_else(|| a.abs().to_string().into(), Cow::from);
            (digits == "inf", digits.len(), digits)
        });
        Some(if a < 0.0 { theirs.cmp(&mine) } else { mine.cmp(&theirs) })
    }

    /// The label as text: a number as it was written, a string without quotes.
    pub fn text(&self) -> Text {
        match self {
            Label::Symbol(symbol) => symbol.text(),
            Label::Number(number) => spell(*number, |digits| digits.into()),
            Label::String(text) => text.clone(),
            Label::Boolean(true) => "true".into(),
            Label::Boolean(false) => "false".into(),
            Label::Null => "null".into(),
            Label::Spelled(spelled) => match &**spelled {
                (Label::String(text), _) | (_, text) => text.clone(),
            },
        }
    }
}

/// Spelling does not count, but every digit of an integer does. NaN equals itself, so that every
/// tree equals itself.
impl PartialEq for Label {
    #[inline]
    fn eq(&self, other: &Label) -> bool {
        match (self.plain(), other.plain()) {
            (Label::Number(a), Label::Number(b)) if a == b => {
                a.abs() < EXACT || self.order(other) == Some(Ordering::Equal)
            }
            (Label::Number(a), Label::Number(b)) => a.is_nan() && b.is_nan(),
            (Label::String(a), Label::String(b)) => a == b,
            (a, b) => a.key() == b.key(),
        }
    }
}

/// Writes a number as JavaScript does.
#[inline]
pub fn write_number(out: &mut String, number: f64) {
    match number as u8 {
        small @ ..100 if f64::from(small) == number => {
            if small >= 10 {
                out.push(char::from(b'0' + small / 10));
            }
            out.push(char::from(b'0' + small % 10));
        }
        _ => write_any_number(out, number),
    }
}

#[inline(never)]
fn write_any_number(out: &mut String, number: f64) {
    spell(number, |digits| out.push_str(digits));
}

/// Hands the text of a number to `take`, without allocating.
#[inline(always)]
fn spell<T>(number: f64, take: impl FnOnce(&str) -> T) -> T {
    // Small whole numbers are the commonest by far, and need none of the general method's work.
    let whole = number as i32;
    if f64::from(whole) == number {
        take(itoa::Buffer::new().format(whole))
    } else {
        take(ryu_js::Buffer::new().format(number))
    }
}
