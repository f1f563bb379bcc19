//! Walk scripts, as trees. The compiler starts from this tree, and so can a walk.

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
use super::verbatim::{self, Notation};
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
        verbatim::edit(self, Notation::Typed { in_text_order }, before, job.tree)
    }

    fn is_program(&self) -> bool {
        true
    }
}

pub fn read(file: &File) -> Result<Node> {
    let plan = parse::parse(file)?;
    let mut symbols = plan.symbols.split_ascii_whitespace();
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

/// The children of a node in the order of their text, if that is another.
fn in_text_order(node: &Node) -> Option<Vec<Node>> {
    let mut children = (&*node.label().text() == "Assign" && node.arity() > 1)
        .then(|| node.children().to_vec())?;
    children.swap(0, 1);
    Some(children)
}

fn constant(text: &str) -> Label {
    let label = notation::literal(text).expect("the grammar's literals");
    if label.long_digits().is_some() { label } else { label.plain().clone() }
}

fn string(file: &File, place: Place) -> Result<Label> {
    let text = unescape(file, place.range().start + 1, place.range().end - 1, Escapes::Data)?;
    Ok(Label::String(Text::shared(&text)))
}
