//! The escapes in each dialect's strings.

use crate::tree::{Text, notation};

/// A set of escapes.
#[derive(Clone, Copy, PartialEq)]
pub enum Strings {
    /// JavaScript's escapes, which `reading/escapes.rs` reads.
    Plain,
    /// Common Lisp's, where a backslash only quotes the character after it.
    Lisp,
    Scheme,
    Racket,
    Emacs,
    Clojure,
    WebAssembly,
}

impl Strings {
    /// What the text between the quotes spells. An escape with no meaning as text stays as it is.
    pub fn unescape(self, mut rest: &str) -> String {
        let mut out = String::with_capacity(rest.len());
        while let Some((plain, escape)) = rest.split_once('\\') {
            out.push_str(plain);
            let (code, after) = self.escape(escape).unwrap_or((Some('\\'.into()), escape));
            code.into_iter().for_each(|code| Text::push_code(&mut out, code));
            rest = after;
        }
        out + rest
    }

    /// Reads the escape after a backslash, if it has a meaning as text. Gives its code point, or
    /// none if it stands for nothing, and the text that follows.
    fn escape(self, text: &str) -> Option<(Option<u32>, &str)> {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let after_break = text.trim_start_matches([' ', '\t']).strip_prefix('\n');
        let character = match (first, self) {
            (_, Strings::Lisp) => first,
            (_, Strings::WebAssembly) if first.is_ascii_hexdigit() => return number(text, 16, 2),
            (_, Strings::Scheme) if after_break.is_some() => {
                return Some((None, after_break?.trim_start_matches([' ', '\t'])));
            }
            ('\n', _) | (' ', Strings::Emacs) => return Some((None, rest)),
            ('x', Strings::Scheme) => {
                let closed =
                    number(rest, 16, 6).and_then(|(code, it)| Some((code, it.strip_prefix(';')?)));
                return closed.or_else(|| number(rest, 16, 2));
            }
            ('x', _) => return number(rest, 16, if self == Strings::Emacs { 6 } else { 2 }),
            ('u', _) if rest.starts_with('{') => {
                let (code, after) = number(&rest[1..], 16, 6)?;
                return Some((code, after.strip_prefix('}')?));
            }
            ('u', _) => return number(rest, 16, 4),
            ('U', _) => return number(rest, 16, if self == Strings::Scheme { 6 } else { 8 }),
            ('0'..='7', _) => return number(text, 8, if self == Strings::Scheme { 1 } else { 3 }),
            ('s', Strings::Emacs) if !rest.starts_with('-') => ' ',
            ('d', Strings::Emacs) => '\u{7f}',
            ('^', Strings::Emacs) => return None,
            _ if first.is_ascii_punctuation() => first,
            _ => "\u{7}\u{8}\t\n\u{b}\u{c}\r\u{1b}".chars().nth("abtnvfre".find(first)?)?,
        };
        Some((Some(character.into()), rest))
    }

    /// Writes a string in quotes. [`Strings::unescape`] leaves an escape such as Emacs's `\C-x` as
    /// it is, so a backslash in `text` may be such an escape or a plain backslash. It is written as
    /// an escape if `model`, the old text, has that escape. It is an error if `model` has both.
    pub fn quote_like(self, out: &mut String, text: &str, model: &str) -> Result<(), String> {
        out.push('"');
        let mut rest = text;
        loop {
            let is_kept = |at: &usize| {
                let after = &rest[at + 1..];
                let start = &rest[*at..=at + after.chars().next().map_or(0, char::len_utf8)];
                !after.is_empty()
                    && self.escape(after).is_none()
                    && model.split("\\\\").any(|it| it.contains(start))
            };
            let kept = rest.match_indices('\\').map(|(at, _)| at).find(is_kept);
            let mut quoted = String::new();
            self.quote(&mut quoted, &rest[..kept.unwrap_or(rest.len())]);
            out.push_str(&quoted[1..quoted.len() - 1]);
            let Some(at) = kept else { break };
            rest = &rest[at + 1..];
            let doubled = String::from_iter(['\\', '\\'].into_iter().chain(rest.chars().next()));
            if model.contains(&doubled) {
                return Err(format!("without a guess between `{}` and `{doubled}`", &doubled[1..]));
            }
            out.push('\\');
        }
        out.push('"');
        Ok(())
    }

    /// Writes a string in quotes, with every backslash escaped.
    fn quote(self, out: &mut String, text: &str) {
        match self {
            Strings::Lisp => {
                out.extend(["\"", &text.replace('\\', "\\\\").replace('"', "\\\""), "\""])
            }
            Strings::WebAssembly => {
                let escaped = text.chars().map(|character| match character {
                    '"' | '\\' => format!("\\{character}"),
                    '\0'..' ' | '\u{7f}' => format!("\\{:02x}", u32::from(character)),
                    _ => character.into(),
                });
                out.extend(["\"", &escaped.collect::<String>(), "\""]);
            }
            _ => notation::quote(out, text),
        }
    }
}

/// Reads the digits that a text starts with as a code point. The result is as for
/// [`Strings::escape`].
fn number(text: &str, radix: u32, most_digits: usize) -> Option<(Option<u32>, &str)> {
    let length = text.chars().take(most_digits).take_while(|digit| digit.is_digit(radix)).count();
    let code = u32::from_str_radix(&text[..length], radix).ok()?;
    (code <= char::MAX.into()).then_some((Some(code), &text[length..]))
}
