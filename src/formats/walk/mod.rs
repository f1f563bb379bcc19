//! Reads walk scripts into ordinary trees. The compiler starts from such a tree, and a walk can run
//! on one.
//!
//! Reading has two stages. `parse.rs` runs the pest parser of `grammar.rs`, and `plan.rs` flattens
//! its pairs to a *plan*, a list of nodes in postorder. [`read`] then builds the tree from the
//! plan. For the predefined walks, `build.rs` does the first stage at compile time. `recover.rs`
//! reads a script that has syntax errors.

mod grammar;
mod parse;
mod plan;
mod recover;

pub use parse::{comments, instead_of, tokens};
pub use recover::{Partial, read_leniently};

use super::edit::{Before, Edited};
use super::reading::{Comment, Escapes, Parsed, precedence, unescape};
use super::syntax::{Syntax, Writing};
use super::term::Term;
use super::verbatim::{self, TreeKind};
use crate::error::Result;
use crate::file::File;
use crate::tree::{Label, Node, Place, Text, notation};
use plan::Naming;

pub struct Walk;

impl Syntax for Walk {
    fn read(&self, file: &File) -> Result<Parsed> {
        read(file).map(Parsed::from)
    }

    fn find_comments(&self, file: &File, _: &Node) -> Vec<Comment> {
        comments(file)
    }

    /// A script has no writer, so its tree is given in term notation.
    fn write(&self, job: &Writing) -> Result<String> {
        Term.write(&Writing { is_same_format: false, ..*job })
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        verbatim::edit(self, TreeKind::Typed { in_text_order }, before, job.tree)
    }

    fn is_parsed_by_pest(&self) -> bool {
        true
    }
}

/// Reads a script's tree, by running its plan as a stack machine.
pub fn read(file: &File) -> Result<Node> {
    let plan = parse::parse(file)?;
    let mut symbols = plan.symbols.split_ascii_whitespace();
    // `labels` has each distinct label so far, and `nodes` the nodes that have no parent yet.
    let (mut labels, mut nodes) =
        (Vec::<Label>::with_capacity(plan.pieces.len() / 2), Vec::with_capacity(64));
    for piece in plan.pieces.iter() {
        let place = Place { start: piece.place.start, end: piece.place.end };
        let label = match piece.label {
            Naming::Again(number) => labels[number as usize].clone(),
            Naming::Symbol => Label::symbol(symbols.next().unwrap_or_default()),
            Naming::Word => Label::String(Text::shared(&file.text[place.range()])),
            Naming::Constant => constant(&file.text[place.range()]),
            Naming::Quoted => string(file, place)?,
        };
        if !matches!(piece.label, Naming::Again(_)) {
            labels.push(label.clone());
        }
        let node = match piece.arity as usize {
            0 => Node::leaf(label, place),
            arity => Node::new(label, place, nodes.drain(nodes.len() - arity..)),
        };
        nodes.push(node);
    }
    Ok(nodes.remove(0))
}

/// The children of a node in the order of their text, if that differs from their own order. Only an
/// assignment's do: `n = 1` is `Assign("=", Name("n"), 1)`.
fn in_text_order(node: &Node) -> Option<Vec<Node>> {
    let mut children = (&*node.label().text() == "Assign" && node.arity() > 1)
        .then(|| node.children().to_vec())?;
    children.swap(0, 1);
    Some(children)
}

/// The label of a number, a boolean or null. Only an integer that is too long to be exact keeps its
/// spelling.
fn constant(text: &str) -> Label {
    let label = notation::literal(text).expect("the grammar's literals");
    if label.long_digits().is_some() { label } else { label.plain().clone() }
}

/// The label of the quoted string at a place.
fn string(file: &File, place: Place) -> Result<Label> {
    let text = unescape(file, place.range().start + 1, place.range().end - 1, Escapes::Data)?;
    Ok(Label::String(Text::shared(&text)))
}
