//! Syntax colours for scripts and programs, worked out from their trees with no separate lexer.
//!
//! A leaf's text is coloured by the leaf's label. Any word that is in no leaf and no comment is a
//! keyword: in `const x = 1;` the leaves are `x` and `1`, which leaves `const`.

use std::ops::Range;

use crate::file::File;
use crate::formats::{self, Format, walk};
use crate::languages;
use crate::script::vocabulary::{Builtin, Observer};
use crate::tree::{Label, Node};

#[derive(Clone, Copy, PartialEq)]
pub enum Colour {
    Keyword,
    Comment,
    String,
    /// A number, `true`, `false` or `null`.
    Number,
    /// The label of a node, in a script.
    Label,
    /// An observer or a standard function.
    Standard,
}

impl Colour {
    pub fn name(self) -> &'static str {
        ["keyword", "comment", "string", "number", "label", "standard"][self as usize]
    }
}

/// The coloured ranges of a text, in order. A program with a syntax error has none, while a script
/// has them in each statement that can be read.
pub fn colours(file: &File, format: Format) -> Vec<(Range<usize>, Colour)> {
    let (root, skipped) = match format {
        Format::Walk => {
            let partial = walk::read_leniently(file);
            (partial.root, partial.skipped)
        }
        _ => {
            match formats::read(file, format).ok().filter(|_| languages::printer(format).is_some())
            {
                Some(root) => (root, Vec::new()),
                None => return Vec::new(),
            }
        }
    };
    // First collect the comments and the leaves. A plain name is a part with no colour.
    let comments = format.syntax().find_comments(file, &root).into_iter();
    let mut parts: Vec<_> =
        comments.map(|comment| (comment.range, Some(Colour::Comment))).collect();
    let mut pending = vec![(&root, &root)];
    while let Some((node, parent)) = pending.pop() {
        pending.extend(node.children().iter().map(|child| (child, node)));
        if node.symbol().is_none() && node.place().is_known() {
            let range = without_brackets(&file.text, node.place().range());
            parts.push((range.clone(), leaf_colour(node, parent, &file.text[range], format)));
        }
    }
    parts.sort_by_key(|(range, _)| range.start);
    parts.push((file.text.len()..file.text.len(), None));

    // Then colour the words between those parts as keywords.
    let (mut colours, mut end) = (Vec::new(), 0);
    for (range, colour) in parts {
        let Some(between) = file.text.get(end..range.start) else { continue };
        for word in between.split(|it: char| !it.is_ascii_alphabetic()).filter(|it| !it.is_empty())
        {
            let start = word.as_ptr() as usize - file.text.as_ptr() as usize;
            if !skipped.iter().any(|range| range.contains(&start)) {
                colours.push((start..start + word.len(), Colour::Keyword));
            }
        }
        end = range.end;
        colours.extend(colour.map(|colour| (range, colour)));
    }
    colours
}

/// Trims a leaf's place of the grouping brackets and the space that it may include.
fn without_brackets(text: &str, range: Range<usize>) -> Range<usize> {
    let is_around = |it: char| it.is_whitespace() || "()".contains(it);
    let end = range.start + text[range.clone()].trim_end_matches(is_around).len();
    end - text[range.start..end].trim_start_matches(is_around).len()..end
}

fn leaf_colour(leaf: &Node, parent: &Node, text: &str, format: Format) -> Option<Colour> {
    let is_standard = || Observer::named(text).is_some() || Builtin::named(text).is_some();
    Some(match &*parent.label().text() {
        _ if leaf.key() != Label::STRING => Colour::Number,
        _ if text.starts_with(['"', '\'', '`']) => Colour::String,
        _ if format != Format::Walk => return None,
        "Modifier" | "Type" => Colour::Keyword,
        "Name" if matches!(text, "delete" | "skip") => Colour::Keyword,
        "Shape" => Colour::Label,
        "Name" if text.starts_with(char::is_uppercase) => Colour::Label,
        "Name" if is_standard() => Colour::Standard,
        _ => return None,
    })
}
