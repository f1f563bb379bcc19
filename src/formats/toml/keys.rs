//! Spells a dotted key, as the file did where it can.

use std::borrow::Cow;

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::scalars;
use crate::tree::Text;

/// The key with which an entry or a section starts in the old text.
pub struct OldKey<'a> {
    /// The whole key, with any spaces and brackets.
    text: &'a str,
    /// Each name in the key, decoded and as it is spelled.
    segments: Vec<(Cow<'a, str>, &'a str)>,
}

impl<'a> OldKey<'a> {
    /// Reads the key at the start of a text. Returns `None` if the text ends inside the key, as the
    /// place of a dotted or an implied table does.
    pub fn starting(text: &'a str) -> Option<OldKey<'a>> {
        let (source, mut segments, mut end) = (Source::new(text), Vec::new(), 0);
        for token in source.lex() {
            match token.kind() {
                TokenKind::Equals => return Some(OldKey { text: &text[..end], segments }),
                TokenKind::RightSquareBracket => {
                    let end = token.span().end() + usize::from(text.starts_with("[["));
                    return Some(OldKey { text: text.get(..end)?, segments });
                }
                TokenKind::Atom | TokenKind::BasicString | TokenKind::LiteralString => {
                    let (raw, mut name) = (source.get(token)?, Cow::Borrowed(""));
                    raw.decode_key(&mut name, &mut ());
                    segments.push((name, raw.as_str()));
                    end = token.span().end();
                }
                _ => {}
            }
        }
        None
    }

    /// The number of brackets around the key: 0 in an entry, 1 in `[a]`, and 2 in `[[a]]`.
    pub fn brackets(&self) -> usize {
        self.text.bytes().take_while(|it| *it == b'[').count()
    }
}

/// Spells a path as a dotted key, inside this many brackets. The names that `old` has too keep
/// their spelling.
pub fn spelled(path: &[Text], brackets: usize, old: Option<&OldKey>) -> Result<String, String> {
    let segments = old.map_or(&[][..], |old| &old.segments);
    if let Some(old) = old.filter(|old| old.brackets() == brackets)
        && segments.iter().map(|it| &*it.0).eq(path.iter().map(|it| &**it))
    {
        return Ok(old.text.into());
    }
    let is_bare = |it: char| it.is_ascii_alphanumeric() || "_-".contains(it);
    let names =
        path.iter().map(|name| match segments.iter().take(100).find(|it| *it.0 == **name) {
            Some((_, spelling)) => Ok((*spelling).to_owned()),
            None if !name.is_empty() && name.chars().all(is_bare) => Ok(name.to_string()),
            None => scalars::quoted(name, if name.contains('"') { '\'' } else { '"' }),
        });
    let names = names.collect::<Result<Vec<_>, _>>()?;
    Ok([&"[["[..brackets], &names.join("."), &"]]"[..brackets]].concat())
}
