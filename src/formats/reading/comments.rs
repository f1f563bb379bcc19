//! Comments are not in a tree, but an edit must know where they are.

use std::any::Any;
use std::ops::Range;

use crate::error::Error;
use crate::file::File;
use crate::tree::Node;

/// What a reader gives.
pub struct Parsed {
    pub root: Node,
    /// The comments that it met, in their order.
    pub comments: Vec<Comment>,
    /// The file that the places refer to, if the reader needed the line ends as they were saved.
    pub as_saved: Option<Box<File>>,
    /// What the reader was unsure of.
    pub warnings: Vec<Error>,
    /// Anything else that the format's own editor needs to know of the text.
    pub details: Option<Box<dyn Any>>,
}

#[derive(Clone)]
pub struct Comment {
    pub range: Range<usize>,
    /// Whether only the end of its line closes it.
    pub ends_line: bool,
}

impl Parsed {
    pub fn new(root: Node, comments: Vec<Comment>) -> Parsed {
        Parsed { root, comments, as_saved: None, warnings: Vec::new(), details: None }
    }

    pub fn details<T: Any>(&self) -> Option<&T> {
        self.details.as_ref()?.downcast_ref()
    }
}

impl From<Node> for Parsed {
    fn from(root: Node) -> Parsed {
        Parsed::new(root, Vec::new())
    }
}

/// The comments in a text that is known to be well formed. `/*` among the `marks` ends at `*/`, and
/// the others with their line.
pub fn comments_outside_strings(text: &str, marks: &[&str], quotes: &str) -> Vec<Comment> {
    let (mut comments, mut at, mut quote) = (Vec::new(), 0, None);
    while let Some(character) = text[at..].chars().next() {
        let (start, rest) = (at, &text[at..]);
        at += character.len_utf8();
        match (quote, marks.iter().find(|mark| rest.starts_with(**mark))) {
            (Some(_), _) if character == '\\' => {
                at += text[at..].chars().next().map_or(0, char::len_utf8)
            }
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, Some(mark)) => {
                let ends_line = *mark != "/*";
                let end =
                    if ends_line { rest.find('\n') } else { rest[2..].find("*/").map(|it| it + 4) };
                at = start + end.unwrap_or(rest.len());
                comments.push(Comment { range: start..at, ends_line });
            }
            (None, None) => quote = quotes.contains(character).then_some(character),
        }
    }
    comments
}
