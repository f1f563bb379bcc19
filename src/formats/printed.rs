//! The `Syntax` and the `Style` of the languages that Rust reads and a walk prints: Source and the
//! lambda calculi.
//!
//! The editor needs the text around each node's children, but a walk prints only whole trees. So
//! the whole tree is printed, and that text is read again. Each node then has a *twin*, the node at
//! the same position in the tree that was read back, whose place is in the printed text. If
//! `+(1, x)` is printed as `1 + x`, the text between the twins of its children is ` + `.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::edit::{Before, Edited};
use super::reading::{Comment, Parsed, comments_outside_strings};
use super::syntax::{Syntax, Writing, checked_edit};
use super::writing::{DependsOn, Draft, Indent, Spot, Style, check_written, inside_brackets};
use crate::error::{Error, Result};
use crate::file::{File, line_start};
use crate::limits;
use crate::tree::{Label, Node, Place, deeper, notation};

/// A language that Rust reads and a walk prints.
pub struct Printed {
    pub name: &'static str,
    pub read: fn(&File) -> Result<Node>,
    /// Finds what deserves a warning in a file that was read as this tree.
    pub warnings: fn(&File, &Node) -> Vec<Error>,
    /// The marks that start a comment.
    pub comment_marks: &'static [&'static str],
    /// The characters that start a string.
    pub quotes: &'static str,
    /// Whether a root with no children is written as the empty text.
    pub can_be_empty: bool,
    /// Whether two characters side by side would be part of one token.
    pub joins: fn(char, char) -> bool,
    /// The node that a node's text is read back as, if that differs. See [`Style::as_read`].
    pub as_read: fn(&Node) -> Option<Node>,
    /// A node with its children in the order of their text, if that differs from their own order.
    pub in_text_order: fn(&Node) -> Option<Node>,
    /// Given a new tree, the old tree and its file, changes the new tree so that the printer spells
    /// its literals as the file does.
    pub with_spellings: fn(&Node, &Node, &File) -> Result<Node>,
}

impl Syntax for Printed {
    fn read(&self, file: &File) -> Result<Parsed> {
        (self.read)(file)
            .map(|root| Parsed { warnings: (self.warnings)(file, &root), ..root.into() })
    }

    fn find_comments(&self, file: &File, root: &Node) -> Vec<Comment> {
        let mut comments = comments_outside_strings(&file.text, self.comment_marks, self.quotes);
        // In a lambda term, `;` may separate definitions. It has then started no comment, which
        // shows by a leaf after it on the line.
        comments.retain(|it| {
            !file.text[it.range.clone()].starts_with(';') || !has_leaf_in(root, it.range.clone())
        });
        comments
    }

    fn write(&self, job: &Writing) -> Result<String> {
        match job.old.filter(|_| job.is_same_format) {
            Some(old) => (job.print)(&(self.with_spellings)(job.tree, &old.root, job.file)?),
            None => (job.print)(job.tree),
        }
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let given = [before.root, job.tree];
        let trees = [self.arranged(given[OLD])?, self.arranged(given[NEW])?];
        let (file, print, twins) = (job.file, job.print, Default::default());
        let style = PrintedStyle {
            file,
            comments: before.comments,
            language: self,
            print,
            given,
            trees,
            twins,
        };
        let [root, tree] = &style.trees;
        checked_edit(self, &style, Before { root, ..before }, tree)
    }

    fn is_parsed_by_pest(&self) -> bool {
        true
    }
}

impl Printed {
    /// A copy of a tree with the children in the order of their text. No node in it is shared, so
    /// each can have its own twin.
    fn arranged(&self, tree: &Node) -> Result<Node> {
        rebuilt(tree, &|node| (self.in_text_order)(node).unwrap_or_else(|| node.clone()))
    }
}

/// The style for one edit. It can write the nodes of the old tree and of the new, and no others.
struct PrintedStyle<'a> {
    file: &'a File,
    comments: &'a [Comment],
    language: &'a Printed,
    print: &'a dyn Fn(&Node) -> Result<String>,
    /// The trees as the printer takes them. This and the next two are indexed by [`OLD`] and
    /// [`NEW`].
    given: [&'a Node; 2],
    /// The trees as the editor takes them: see [`Printed::arranged`].
    trees: [Node; 2],
    /// The twins, made when first needed. Most edits change only leaves, and need none.
    twins: [OnceCell<std::result::Result<Twins, String>>; 2],
}

const OLD: usize = 0;
const NEW: usize = 1;

/// The twins of one tree's nodes.
struct Twins {
    /// The printed tree, which the places of the twins refer to.
    text: String,
    /// Each twin, by the identity of its node.
    by_identity: FxHashMap<usize, Node>,
}

/// A copy of a tree with `change` applied to each node, from the root down. Shared subtrees are
/// copied each time, so the size of the copy is limited.
pub fn rebuilt(tree: &Node, change: &dyn Fn(&Node) -> Node) -> Result<Node> {
    fn copy(node: &Node, change: &dyn Fn(&Node) -> Node, nodes: &mut usize) -> Result<Node> {
        *nodes += 1;
        check_written(*nodes * 4, limits::VALUE)?;
        let node = change(node);
        let children = node.children().iter().map(|child| copy(child, change, nodes));
        let children = deeper(|| children.collect::<Result<Vec<_>>>())?;
        Ok(node.with_children(children))
    }
    copy(tree, change, &mut 0)
}

impl PrintedStyle<'_> {
    /// Prints the old or the new tree, reads it back, and pairs the nodes.
    fn twins(&self, side: usize) -> Result<Twins> {
        let file = File::new("", (self.print)(self.given[side])?);
        let mut pending = vec![(&self.trees[side], self.arranged((self.language.read)(&file)?)?)];
        let mut by_identity = FxHashMap::default();
        while let Some((node, twin)) = pending.pop() {
            if node.arity() == twin.arity() {
                pending.extend(node.children().iter().zip(twin.children().iter().cloned()));
            }
            by_identity.insert(node.identity(), twin);
        }
        Ok(Twins { text: file.text, by_identity })
    }

    /// The printed text that holds a node, and the node's twin. The error says why there is none.
    fn twin(&self, node: &Node) -> std::result::Result<(&str, &Node), String> {
        for side in [NEW, OLD] {
            let make = || self.twins(side).map_err(|error| error.to_string());
            let twins = self.twins[side].get_or_init(make).as_ref();
            let twins = twins.map_err(|why| format!("as {}: {why}", self.language.name))?;
            match twins.by_identity.get(&node.identity()) {
                Some(twin) if node.arity() == 0 || node.arity() == twin.arity() => {
                    return Ok((&twins.text, twin));
                }
                Some(_) => break,
                None => {}
            }
        }
        Err(format!("as {}, so that it reads back the same", self.language.name))
    }
}

/// How many spaces start the line that holds an offset.
fn indentation_at(text: &str, at: usize) -> usize {
    let line = &text[line_start(text, at)..];
    line.len() - line.trim_start_matches(' ').len()
}

impl Style for PrintedStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> std::result::Result<(), String> {
        if spot.is_root && spot.node.arity() == 0 && self.language.can_be_empty {
            return Ok(());
        }
        let (text, twin) = self.twin(&spot.node)?;
        if spot.node.arity() == 0 {
            out.push_str(&text[twin.place().range()]);
            return Ok(());
        }
        // The piece is the twin's gap, with its lines indented for where the node stands.
        let whole = inside_brackets(text, &[], twin).unwrap_or(twin.place()).range();
        let place = |offset: usize| twin.children().get(offset).map(|child| child.place().range());
        let start = place(from.wrapping_sub(1)).map_or(whole.start, |last| last.end);
        let end = place(from).map_or(whole.end, |next| next.start).max(start);
        let mut lines = text[start..end].split('\n');
        out.push_str(lines.next().unwrap_or_default());
        for line in lines {
            let content = line.trim_start_matches(' ');
            let is_inside = line.len() - content.len() > indentation_at(text, whole.start);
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

    fn arranged(&self, tree: Node) -> Result<Node> {
        self.language.arranged(&tree)
    }

    fn as_read(&self, spot: &Spot) -> Option<Node> {
        (self.language.as_read)(&spot.node)
    }

    /// Writes a number, a string or a name without running the printer. It keeps the old leaf's
    /// brackets, and its single quotes if the string allows.
    fn respelled(&self, spot: &Spot) -> Option<String> {
        let (label, mut text) = (spot.node.label(), String::new());
        let whole = spot.source.range();
        let inner =
            self.without_brackets(&Node::leaf(Label::Null, spot.source)).unwrap_or(spot.source);
        let old = self.file.text[inner.range()].trim();
        let start = inner.range().end - self.file.text[inner.range()].trim_start().len();
        let (before, after) =
            (&self.file.text[whole.start..start], &self.file.text[start + old.len()..whole.end]);
        match (label.plain(), old.chars().next()?) {
            // A comment inside the brackets needs the full editor.
            _ if !before.is_empty() && (old.starts_with('/') || old.ends_with('/')) => return None,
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

    /// A node needs brackets if the printer has put some around it.
    fn needs_brackets(&self, spot: &Spot) -> bool {
        spot.node.arity() > 0
            && self
                .twin(&spot.node)
                .is_ok_and(|(text, twin)| inside_brackets(text, &[], twin).is_some())
    }

    fn usual_indentation(&self) -> &'static str {
        "    "
    }

    fn minds_line_breaks(&self) -> bool {
        true
    }

    fn without_brackets(&self, node: &Node) -> Option<Place> {
        inside_brackets(&self.file.text, self.comments, node)
    }

    fn joins(&self, text: &str, first: char) -> bool {
        text.chars().next_back().is_some_and(|last| (self.language.joins)(last, first))
    }
}

/// Whether some leaf's text starts in a range of the file.
pub fn has_leaf_in(tree: &Node, range: std::ops::Range<usize>) -> bool {
    let mut pending = vec![tree];
    while let Some(node) = pending.pop() {
        if node.arity() == 0 && range.contains(&node.place().range().start) {
            return true;
        }
        let overlaps = |it: &&Node| {
            it.place().range().start < range.end && range.start < it.place().range().end
        };
        pending.extend(node.children().iter().filter(overlaps));
    }
    false
}
