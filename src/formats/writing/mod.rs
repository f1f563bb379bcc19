//! How a format writes one node, and how a whole tree is written anew from that.

mod anew;
mod brackets;
mod draft;
mod margins;

use std::borrow::Cow;

pub use anew::write_anew;
pub use brackets::inside_brackets;
pub use draft::{Draft, Indent};
pub use margins::{aligned_after, columns, indentation, indentation_unit};

use crate::error::{Error, ErrorKind, Result};
use crate::file::File;
use crate::limits;
use crate::tree::{Node, Place, notation};

/// A format's way of writing. A node with n children is n + 1 *pieces* of text with the children
/// between them, so a leaf is one piece.
pub trait Style {
    /// Appends the piece that follows `from` children, or says why the node does not fit.
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String>;

    /// What the pieces of a node depend on.
    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Label
    }

    /// Whether the gap of an old node, which has this text, can stand in a new one with its label.
    /// Each node comes with the number of children before the gap. It is not asked where pieces
    /// depend on the label alone.
    fn keeps_gap(&self, _new: (&Spot, usize), _old: (&Spot, usize), _text: &str) -> bool {
        true
    }

    /// Whether a new gap may be a copy of an old one nearby, blank lines and all.
    fn copies_gap(&self, _spot: &Spot, _from: usize) -> bool {
        true
    }

    /// One level of indentation, for a file that has none.
    fn usual_indentation(&self) -> &'static str {
        "  "
    }

    /// For a node whose text the editor is to report the place of: whether to put it in brackets.
    fn seam(&self, _node: &Node) -> Option<bool> {
        None
    }

    /// Fails if the tree does not say what belongs in a gap that the editor has to choose.
    fn check_choice(&self, _spot: &Spot, _from: usize) -> Result<(), String> {
        Ok(())
    }

    /// The role of the child at an offset.
    fn role(&self, _parent: &Spot, _offset: usize) -> Role {
        Role::Plain
    }

    /// The node with its children in the order of their text, if that is another.
    fn reordered(&self, _node: &Node) -> Option<Node> {
        None
    }

    /// A tree that was read, in the form that the style writes.
    fn arranged(&self, tree: Node) -> Result<Node> {
        Ok(tree)
    }

    /// What the node's text is read as, where the format cannot tell the two apart.
    fn as_read(&self, _spot: &Spot) -> Option<Node> {
        None
    }

    /// The text for a leaf that stands where one of its kind stood, if that takes no more thought.
    fn respelled(&self, _spot: &Spot) -> Option<String> {
        None
    }

    /// Whether the node needs brackets where it stands. They are not among its pieces.
    fn needs_brackets(&self, _spot: &Spot) -> bool {
        false
    }

    /// Whether a character right after this text would become part of its last token.
    fn joins(&self, _text: &str, _first: char) -> bool {
        false
    }

    /// Whether a comment stays when the node that it goes with is replaced.
    fn keeps_orphans(&self) -> bool {
        true
    }

    /// Whether a line break can end a construct, so that none may be added to fit a comment in.
    fn minds_line_breaks(&self) -> bool {
        false
    }

    /// Where line breaks matter: whether one may still be added after a comma in this node.
    fn breaks_after_comma(&self, _spot: &Spot) -> bool {
        true
    }

    /// The margin that the later lines of a moved node were indented from, and the one that they
    /// will be. `lines` has what stood before the node on its first line, and what stands there now.
    fn moved_margins<'t>(&self, lines: [&'t str; 2], _node: &Node) -> [Cow<'t, str>; 2] {
        lines
            .map(|it| if self.significant_margin().is_some() { it } else { indentation(it) }.into())
    }

    /// The columns of [`Indent::Own`] and [`Indent::Child`] for a node that follows `line`, if they
    /// are not that line's indentation and one level more.
    fn columns(&self, _spot: &Spot, _line: &str) -> Option<[usize; 2]> {
        None
    }

    /// Whether an old node that the new tree lacks is part of something that was replaced, and so
    /// leaves its comments behind.
    fn is_replaced(&self, _old: &Node) -> bool {
        false
    }

    /// Whether an old node's lines are part of its value, so that no comment can end one.
    fn has_fixed_lines(&self, node: &Node) -> bool {
        node.arity() == 0 && (node.symbol().is_none() || node.label().text().contains('\n'))
    }

    /// The place of an old node without the brackets that group it, if it has any.
    fn without_brackets(&self, _node: &Node) -> Option<Place> {
        None
    }

    /// Where indentation is what makes a child a child: how to find it on a line.
    fn significant_margin(&self) -> Option<fn(&str) -> &str> {
        None
    }

    /// Whether indentation has meaning. Then a deep tree is indented all the way, and the lines of
    /// a string move with it, since its reader strips their indentation.
    fn minds_indentation(&self) -> bool {
        self.significant_margin().is_some()
    }

    /// The edited text with what no node holds brought up to date, if anything needs that. It has
    /// as many lines.
    fn finished(&self, _text: &str) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum DependsOn {
    /// Its label alone, so one separator serves between any two children.
    Label,
    /// Also the labels and arities of its children.
    Children,
    /// Also the nodes above it.
    Context,
    /// More than the tree holds, so [`Style::keeps_gap`] says when an old gap will do.
    Text,
}

/// How a node is to be written. Text can move only between places with the same role.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// It names the value under it, and is laid out as part of its parent.
    Key,
    /// Inside brackets, in a format that also has a way of writing without them.
    Bracketed,
    /// A key inside such brackets.
    BracketedKey,
    /// Inside these quotes.
    Quoted(char),
    /// With no escapes.
    Raw,
}

impl Role {
    #[inline(always)]
    pub fn is_key(self) -> bool {
        matches!(self, Role::Key | Role::BracketedKey)
    }
}

/// A node where it is about to be written.
#[derive(Clone)]
pub struct Spot {
    pub node: Node,
    pub role: Role,
    pub is_root: bool,
    /// The text of the node that this one is or replaces, whose spelling it keeps if it can.
    pub source: Place,
    /// The text of a neighbour, for a new node to look like.
    pub like: Place,
    /// The `source` of the child after the piece that is being written, if it has no place itself.
    pub next: Place,
}

impl Spot {
    /// A node that stands for the text at its own place.
    pub fn of(node: Node, role: Role, is_root: bool) -> Spot {
        let (like, next) = Default::default();
        Spot { source: node.place(), like, next, node, role, is_root }
    }

    pub fn source_in<'a>(&self, file: &'a File) -> &'a str {
        file.text.get(self.source.range()).unwrap_or_default()
    }
}

/// The most bytes that the text of a tree from this file may have.
pub fn size_limit(file: &File) -> usize {
    limits::VALUE + 16 * file.text.len()
}

/// A tree whose subtrees are shared can be small in memory and endless as text.
#[inline]
pub fn check_written(bytes: usize, limit: usize) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    let message =
        format!("the tree's text is longer than the limit of {} MiB", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message))
}

/// The error for a node that does not fit a format, at the first of `nearby` that has a place.
pub fn misfit<'a>(
    node: &'a Node,
    why: &str,
    nearby: impl Iterator<Item = &'a Node>,
    file: &File,
) -> Error {
    let error = Error::rejected(format!("cannot write `{}` {why}", notation::brief(node)))
        .with_help("`--to term` writes any tree");
    match [node].into_iter().chain(nearby).map(Node::place).find(|place| place.is_known()) {
        Some(place) => error.at(file, place.range()),
        None => error,
    }
}
