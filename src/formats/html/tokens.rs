//! The tokens of HTML, from `html5gum`, with the places that an edit needs.

use std::ops::Range;

use html5gum::emitters::callback::{Callback, CallbackEmitter, CallbackEvent};
use html5gum::{Span, StringReader, Tokenizer};

pub enum Token {
    /// Text with its character references decoded. It has no range, since it fills the space
    /// between the tokens around it.
    Text(String),
    Start(Tag),
    /// An end tag, with its name in lowercase.
    End(String, Range<usize>),
    Comment(Range<usize>),
    Doctype(Range<usize>),
    /// The text ends inside a tag.
    Unfinished,
}

#[derive(Default)]
pub struct Tag {
    pub name: String,
    /// Each name in lowercase, and its decoded value.
    pub attributes: Vec<(String, String)>,
    /// Whether the tag ends with `/>`.
    pub has_slash: bool,
    pub range: Range<usize>,
}

pub type Tokens<'a> = Tokenizer<StringReader<'a>, CallbackEmitter<TagCollector, Token, usize>>;

/// The tokens of a text, from an offset on.
pub fn tokens(text: &str, start: usize) -> Tokens<'_> {
    Tokenizer::new_with_emitter(
        &text[start..],
        CallbackEmitter::new(TagCollector { start, tag: Tag::default() }),
    )
}

/// Gathers the events of one tag into a token.
pub struct TagCollector {
    /// The offset in the file at which the tokeniser started, from which its spans count.
    start: usize,
    tag: Tag,
}

impl Callback<Token, usize> for TagCollector {
    fn handle_event(&mut self, event: CallbackEvent<'_>, span: Span<usize>) -> Option<Token> {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let range = self.start + span.start..self.start + span.end;
        match event {
            CallbackEvent::OpenStartTag { name } => {
                self.tag = Tag { name: text(name), range, ..Tag::default() }
            }
            CallbackEvent::AttributeName { name } => {
                self.tag.attributes.push((text(name), String::new()))
            }
            CallbackEvent::AttributeValue { value } => {
                self.tag.attributes.last_mut()?.1 = text(value)
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                let tag = std::mem::take(&mut self.tag);
                return Some(Token::Start(Tag {
                    has_slash: self_closing,
                    range: tag.range.start..range.end,
                    ..tag
                }));
            }
            CallbackEvent::EndTag { name } => return Some(Token::End(text(name), range)),
            CallbackEvent::String { value } => return Some(Token::Text(text(value))),
            CallbackEvent::Comment { .. } | CallbackEvent::ProcessingInstruction { .. } => {
                return Some(Token::Comment(range));
            }
            CallbackEvent::Doctype { .. } => return Some(Token::Doctype(range)),
            CallbackEvent::Error(html5gum::Error::EofInTag) => return Some(Token::Unfinished),
            CallbackEvent::Error(_) => {}
        }
        None
    }
}

/// Finds the next attribute of a tag from `at` on, given the length of its name. Returns the range
/// of the whole attribute, and that of its value without the quotes.
pub fn attribute_places(text: &str, at: usize, length: usize) -> [Range<usize>; 2] {
    let skip = |at: usize, also: char| {
        text.len()
            - text[at..].trim_start_matches(|it: char| it.is_ascii_whitespace() || it == also).len()
    };
    let start = skip(at, '/');
    let (name_end, sign) = (start + length, skip(start + length, ' '));
    if !text[sign..].starts_with('=') {
        return [start..name_end, name_end..name_end];
    }
    let value = skip(sign + 1, ' ');
    match text[value..].chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let end = value + 1 + text[value + 1..].find(quote).unwrap_or(0);
            [start..end + 1, value + 1..end]
        }
        _ => {
            let end = value
                + text[value..].find(|it: char| it.is_ascii_whitespace() || it == '>').unwrap_or(0);
            [start..end, value..end]
        }
    }
}

/// A text with its character references decoded.
pub fn decoded(text: &str) -> String {
    let mut tokens = tokens(text, 0);
    tokens.set_state(html5gum::State::RcData);
    tokens
        .flatten()
        .filter_map(|token| if let Token::Text(text) = token { Some(text) } else { None })
        .collect()
}
