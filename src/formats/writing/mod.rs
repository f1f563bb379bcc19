//! The trait [`Style`], by which a format writes one node, and what its two users share.
//!
//! A node with n children is written as n + 1 *pieces* of text, with the children between them. The
//! pieces of JSON's `[1, 2]` are `[`, `, ` and `]`, and a leaf is one piece. A piece is named by
//! `from`, the number of children before it.
//!
//! `anew.rs` writes a whole tree from its pieces. The editor, in `edit/`, writes a piece only where
//! it cannot keep a *gap*, which is the old text in the position of a piece. A style writes into a
//! [`Draft`] (`draft.rs`). `margins.rs` measures indentation, and `brackets.rs` finds grouping
//! brackets.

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

/// A format's way of writing one node. Only `write` is required. Writing anew also uses `role`,
/// `reordered` and `minds_indentation`, and the other methods are for the editor.
pub trait Style {
    /// Appends the piece that follows `from` children. An error says why the node does not fit the
    /// format, in words that follow "cannot write `x`": see [`misfit`].
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String>;

    /// What the pieces of a node depend on.
    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Label
    }

    /// Whether the gap of an old node can stay in a new node. Each node comes with the number of
    /// children before the gap. `text` is the gap's text, but is empty in the fast path of
    /// `edit/leaves.rs`. This is not asked if pieces depend on the label alone.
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

    /// Whether a node is a *seam*, whose span in the edited text is to be reported. It gives none
    /// if not, and otherwise whether to put the node in brackets. See `edit/brackets.rs`.
    fn seam(&self, _node: &Node) -> Option<bool> {
        None
    }

    /// Fails if the tree does not determine the text of a gap that the editor has to choose, so
    /// that any choice would be a guess.
    fn check_choice(&self, _spot: &Spot, _from: usize) -> Result<(), String> {
        Ok(())
    }

    /// The role of the child at an offset.
    fn role(&self, _parent: &Spot, _offset: usize) -> Role {
        Role::Plain
    }

    /// The node with its children in the order of their text, if that differs from their own order.
    fn reordered(&self, _node: &Node) -> Option<Node> {
        None
    }

    /// Puts the tree that was read back from an edit in the same form as the trees that the editor
    /// was given, so that they can be compared.
    fn arranged(&self, tree: Node) -> Result<Node> {
        Ok(tree)
    }

    /// The node that this one's text is read back as, if the format cannot tell the two apart. In
    /// JSON a walk's list is read back as an `array`. The check of an edit allows such differences.
    fn as_read(&self, _spot: &Spot) -> Option<Node> {
        None
    }

    /// A short cut for a leaf whose value has changed: its whole new text, modelled on the old text
    /// at `spot.source`. With none, the leaf is written by `write`.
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

    /// Whether comments that have lost their node are kept. See `edit/comments/orphans.rs`.
    fn keeps_orphans(&self) -> bool {
        true
    }

    /// Whether a line break can end a construct, so that none may be added to fit a comment in.
    fn minds_line_breaks(&self) -> bool {
        false
    }

    /// In a format that minds line breaks, whether one may still be added after a comma in this
    /// node.
    fn breaks_after_comma(&self, _spot: &Spot) -> bool {
        true
    }

    /// The old and the new margin of the later lines of a node that has moved. `lines` has the text
    /// before the node on its first line, in the old file and in the new.
    fn moved_margins<'t>(&self, lines: [&'t str; 2], _node: &Node) -> [Cow<'t, str>; 2] {
        lines
            .map(|it| if self.significant_margin().is_some() { it } else { indentation(it) }.into())
    }

    /// The columns of [`Indent::Own`] and [`Indent::Child`] for a node that follows `line`, if they
    /// are not that line's indentation and one level more.
    fn columns(&self, _spot: &Spot, _line: &str) -> Option<[usize; 2]> {
        None
    }

    /// Whether an old node that the new tree lacks counts as replaced, and so leaves its comments
    /// behind. A deleted node takes them with it.
    fn is_replaced(&self, _old: &Node) -> bool {
        false
    }

    /// Whether a node's line breaks are part of its value, as in a string, so that no comment may
    /// be put before one.
    fn has_fixed_lines(&self, node: &Node) -> bool {
        node.arity() == 0 && (node.symbol().is_none() || node.label().text().contains('\n'))
    }

    /// The place of an old node without the brackets that group it, if it has any.
    fn without_brackets(&self, _node: &Node) -> Option<Place> {
        None
    }

    /// For a format in which the margin alone decides whose child a line is, as in an outline, the
    /// function that gives a line's margin.
    fn significant_margin(&self) -> Option<fn(&str) -> &str> {
        None
    }

    /// Whether indentation has meaning. Then a deep tree is indented all the way, and the lines of
    /// a string move with it, since its reader strips their indentation.
    fn minds_indentation(&self) -> bool {
        self.significant_margin().is_some()
    }

    /// A last pass over the edited text, for what belongs to no node, such as the lines drawn in an
    /// outline's margin. The result must have as many lines. With none, the text stays.
    fn finished(&self, _text: &str) -> Option<String> {
        None
    }
}

/// What the pieces of a node depend on. The less that is, the more old text the editor can keep
/// without comparing pieces.
#[derive(Clone, Copy, PartialEq)]
pub enum DependsOn {
    /// The node's label alone, so one separator serves between any two children, as in JSON.
    Label,
    /// The node's label, and the labels and arities of its children, as in XML.
    Children,
    /// The node, its children and the nodes above it, as in a language that a walk prints.
    Context,
    /// More than the tree holds, as in code, so [`Style::keeps_gap`] says when an old gap will do.
    Text,
}

/// How a node is to be written, which its parent decides. Old text can be kept for a node only if
/// its role is the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// A key, which names the value under it and is laid out as part of its parent.
    Key,
    /// A value inside brackets, in a format that can also do without them, as YAML can.
    Bracketed,
    /// A key inside such brackets.
    BracketedKey,
    /// Text inside these quotes.
    Quoted(char),
    /// Text that is written with no escapes.
    Raw,
}

impl Role {
    #[inline(always)]
    pub fn is_key(self) -> bool {
        matches!(self, Role::Key | Role::BracketedKey)
    }
}

/// A node that is about to be written, with what a style needs to know of its surroundings. Each of
/// the places is in the old file, and may be unknown.
#[derive(Clone)]
pub struct Spot {
    pub node: Node,
    pub role: Role,
    pub is_root: bool,
    /// The place of the old node that this one is or replaces, whose spelling it keeps if it can.
    pub source: Place,
    /// The place of a neighbour, for a new node to look like. A node with none inherits it, so for
    /// a new key's value it is the neighbouring key with its value.
    pub like: Place,
    /// The `source` of the child after the piece that is being written, if that child has no place
    /// itself. The editor sets it only for [`DependsOn::Children`].
    pub next: Place,
}

impl Spot {
    /// The spot of a node whose `source` is its own place.
    pub fn of(node: Node, role: Role, is_root: bool) -> Spot {
        let (like, next) = Default::default();
        Spot { source: node.place(), like, next, node, role, is_root }
    }

    /// The same for a node that is not a root.
    pub fn child(node: Node, role: Role) -> Spot {
        Spot::of(node, role, false)
    }

    /// The text at `source`, or the empty text if there is none.
    pub fn source_in<'a>(&self, file: &'a File) -> &'a str {
        file.text.get(self.source.range()).unwrap_or_default()
    }
}

/// The most bytes that the text of a tree from this file may have.
pub fn size_limit(file: &File) -> usize {
    limits::VALUE + 16 * file.text.len()
}

/// Fails if a text has grown past its limit. A tree whose subtrees are shared can be small in
/// memory and vast as text.
#[inline]
pub fn check_written(bytes: usize, limit: usize) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    let message =
        format!("the tree's text is longer than the limit of {} MiB", limit / limits::MIB);
    Err(Error::new(ErrorKind::Limit, message))
}

/// The error for a node that does not fit a format. It points at the node, or else at the first of
/// `nearby` that has a place.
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
