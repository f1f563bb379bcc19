//! The style of the languages that a walk prints.
//!
//! Their pieces are found by printing a whole tree and reading that text again. The tree that this
//! gives, the *twin*, has each node's place in the printer's layout.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::reading::{Comment, comments_outside_strings};
use super::writing::{DependsOn, Draft, Indent, Spot, Style, check_written, inside_brackets};
use super::{Format, lambda, read, source, with_children};
use crate::error::Result;
use crate::file::File;
use crate::limits;
use crate::tree::{Label, Node, notation};

/// Prints a tree in a language.
pub type Print<'a> = &'a dyn Fn(&Node, Format) -> Result<String>;

pub struct PrintedStyle<'a> {
    file: &'a File,
    format: Format,
    print: Print<'a>,
    /// The old tree and the new, as they were given, and arranged.
    given: [&'a Node; 2],
    trees: [Node; 2],
    /// Most edits change only leaves, and need neither.
    twins: [OnceCell<std::result::Result<Twins, String>>; 2],
}

struct Twins {
    text: String,
    by_identity: FxHashMap<usize, Node>,
}

pub fn comments(file: &File, format: Format) -> Vec<Comment> {
    match format {
        Format::Source => comments_outside_strings(&file.text, &["//", "#!", "/*"], "\"'`"),
        Format::Lambda => comments_outside_strings(&file.text, &["#", ";", "--", "//"], ""),
        _ => comments_outside_strings(&file.text, &["#", "--"], ""),
    }
}

/// A copy in which no node is shared, and children are in the order of their text.
pub fn arranged(tree: &Node) -> Result<Node> {
    rebuilt(tree, &|node| lambda::in_text_order(node).unwrap_or_else(|| node.clone()))
}

/// A copy with each node changed, from the root down.
pub fn rebuilt(tree: &Node, change: &dyn Fn(&Node) -> Node) -> Result<Node> {
    fn copy(node: &Node, change: &dyn Fn(&Node) -> Node, nodes: &mut usize) -> Result<Node> {
        *nodes += 1;
        check_written(*nodes * 4, limits::VALUE)?;
        let node = change(node);
        let children = node.children().iter().map(|child| copy(child, change, nodes));
        let children = super::reading::pairs::deeper(|| children.collect::<Result<_>>())?;
        Ok(with_children(&node, children))
    }
    copy(tree, change, &mut 0)
}

impl<'a> PrintedStyle<'a> {
    pub fn new(
        file: &'a File,
        format: Format,
        given: [&'a Node; 2],
        print: Print<'a>,
    ) -> Result<PrintedStyle<'a>> {
        let trees = [arranged(given[0])?, arranged(given[1])?];
        Ok(PrintedStyle { file, format, print, given, trees, twins: Default::default() })
    }

    /// The old tree and the new. It can write their nodes, and no others.
    pub fn trees(&self) -> [&Node; 2] {
        self.trees.each_ref()
    }

    fn twins(&self, side: usize) -> Result<Twins> {
        let file = File::new("", (self.print)(self.given[side], self.format)?);
        let mut pending = vec![(&self.trees[side], arranged(&read(&file, self.format)?)?)];
        let mut by_identity = FxHashMap::default();
        while let Some((node, twin)) = pending.pop() {
            if node.arity() == twin.arity() {
                pending.extend(node.children().iter().zip(twin.children().iter().cloned()));
            }
            by_identity.insert(node.identity(), twin);
        }
        Ok(Twins { text: file.text, by_identity })
    }

    fn twin(&self, node: &Node) -> std::result::Result<(&str, &Node), String> {
        for side in [1, 0] {
            let make = || self.twins(side).map_err(|error| error.to_string());
            let twins = self.twins[side].get_or_init(make).as_ref();
            let twins = twins.map_err(|why| format!("as {}: {why}", self.format.name()))?;
            match twins.by_identity.get(&node.identity()) {
                Some(twin) if node.arity() == 0 || node.arity() == twin.arity() => {
                    return Ok((&twins.text, twin));
                }
                Some(_) => break,
                None => {}
            }
        }
        Err(format!("as {}, so that it reads back the same", self.format.name()))
    }
}

/// The first gap and the last, and the text inside the node's brackets if it has any.
fn unbracketed(text: &str, node: &Node) -> Option<Range<usize>> {
    let (whole, first, last) =
        (node.place().range(), node.children().first()?, node.children().last()?);
    inside_brackets(
        text,
        [whole.start..first.place().range().start, last.place().range().end..whole.end],
    )
}

fn indentation(text: &str, at: usize) -> usize {
    let line = &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..];
    line.len() - line.trim_start_matches(' ').len()
}

impl Style for PrintedStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> std::result::Result<(), String> {
        if spot.is_root && spot.node.arity() == 0 && self.format == Format::Source {
            return Ok(());
        }
        let (text, twin) = self.twin(&spot.node)?;
        if spot.node.arity() == 0 {
            out.push_str(&text[twin.place().range()]);
            return Ok(());
        }
        let whole = unbracketed(text, twin).unwrap_or(twin.place().range());
        let place = |offset: usize| twin.children().get(offset).map(|child| child.place().range());
        let start = place(from.wrapping_sub(1)).map_or(whole.start, |last| last.end);
        let end = place(from).map_or(whole.end, |next| next.start).max(start);
        let mut lines = text[start..end].split('\n');
        out.push_str(lines.next().unwrap_or_default());
        for line in lines {
            let content = line.trim_start_matches(' ');
            let is_inside = line.len() - content.len() > indentation(text, whole.start);
            let indent = if is_inside { Indent::Child } else { Indent::Own };
            match spot.source.is_known() && !spot.is_root {
                true => out.new_line_or(indent, " "),
                false => out.new_line(indent),
            }
            out.push_str(content);
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Context
    }

    fn as_read(&self, spot: &Spot) -> Option<Node> {
        (self.format == Format::Source).then(|| source::as_read(&spot.node))?
    }

    fn respelled(&self, spot: &Spot) -> Option<String> {
        let (label, mut text) = (spot.node.label(), String::new());
        let source = spot.source_in(self.file);
        let old = source.trim_matches(|it: char| it.is_whitespace() || "()".contains(it));
        let (before, after) = source.split_once(old)?;
        match (label.plain(), old.chars().next()?) {
            (_, '/') if !before.is_empty() => return None,
            (Label::Number(number), _) if *number >= 0.0 => text += &label.text(),
            (Label::String(string), '\'') if !string.contains(['\'', '"']) => {
                notation::quote(&mut text, string);
                text = format!("'{}'", &text[1..text.len() - 1]);
            }
            (Label::String(string), '"' | '\'' | '`') => notation::quote(&mut text, string),
            (Label::String(name), _) => text += name,
            _ => return None,
        }
        Some([before, &text, after].concat())
    }

    fn needs_brackets(&self, spot: &Spot) -> bool {
        spot.node.arity() > 0
            && self.twin(&spot.node).is_ok_and(|(text, twin)| unbracketed(text, twin).is_some())
    }

    fn joins(&self, text: &str, first: char) -> bool {
        let last = text.chars().next_back().unwrap_or(' ');
        let is_letter = |it: char| it != 'λ' && (it.is_alphanumeric() || "_$".contains(it));
        let is_sign = |it: char| "+-*/%^<=>".contains(it);
        match self.format {
            Format::Source => {
                (is_letter(last) && is_letter(first)) || (last == '-' && first == '-')
            }
            _ => (is_letter(last) || is_sign(last)) && (is_letter(first) || first == '-'),
        }
    }
}
