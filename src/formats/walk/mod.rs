//! Walk scripts, as trees. The compiler starts from this tree, and so can a walk.

mod matches;
mod parse;
mod recover;

use smallvec::{SmallVec, smallvec};

#[cfg(feature = "cli")]
pub use parse::tokens;
pub use parse::{comments, instead_of};
pub use recover::{Partial, read_leniently};

use super::reading::pairs::{self, node};
use super::reading::{Escapes, group_operators, unescape};
use crate::error::Result;
use crate::file::File;
use crate::tree::{Label, Node, Symbol, Text, notation};
use matches::{Match, Rule};

/// More than the grammar has.
const RULES: usize = 128;

pub fn read(file: &File) -> Result<Node> {
    Converter { file, labels: [None; RULES] }.convert(&parse::parse(file)?)
}

/// The children of a node in the order of their text, if that is another.
pub fn in_text_order(node: &Node) -> Option<Vec<Node>> {
    let mut children = (&*node.label().text() == "Assign" && node.arity() > 1)
        .then(|| node.children().to_vec())?;
    children.swap(0, 1);
    Some(children)
}

/// Matches side by side, each followed by those inside it.
struct Siblings<'a>(&'a [Match]);

impl<'a> Siblings<'a> {
    fn inside(outer: &'a [Match]) -> Siblings<'a> {
        Siblings(&outer[1..])
    }

    fn next_if(&mut self, rules: &[Rule]) -> Option<&'a [Match]> {
        rules.contains(&self.0.first()?.rule).then(|| self.next())?
    }
}

impl<'a> Iterator for Siblings<'a> {
    type Item = &'a [Match];

    fn next(&mut self) -> Option<&'a [Match]> {
        self.0.split_off(..self.0.first()?.size as usize)
    }
}

struct Converter<'a> {
    file: &'a File,
    /// The label for each rule, made when it is first needed.
    labels: [Option<Symbol>; RULES],
}

impl<'a> Converter<'a> {
    /// Converts the first match, which the rest are inside.
    fn convert(&mut self, matches: &[Match]) -> Result<Node> {
        let (rule, place) = (matches[0].rule, matches[0].place());
        let mut children = match rule {
            Rule::Name | Rule::Predefined | Rule::Tree | Rule::Modifier | Rule::Type => {
                smallvec![self.leaf(matches)]
            }
            Rule::Word => return Ok(self.leaf(matches)),
            Rule::Number | Rule::Signed | Rule::Constant => {
                let label = notation::literal(self.text(matches)).expect("the grammar's literals");
                let kept = if label.long_digits().is_some() { &label } else { label.plain() };
                return Ok(Node::leaf(kept.clone(), place));
            }
            Rule::String => {
                let text = unescape(
                    self.file,
                    place.range().start + 1,
                    place.range().end - 1,
                    Escapes::Data,
                )?;
                return Ok(Node::leaf(Label::String(Text::shared(&text)), place));
            }
            Rule::chain | Rule::subject => {
                return pairs::deeper(|| self.chain(Siblings::inside(matches)));
            }
            Rule::Do => return self.command(matches),
            _ => pairs::deeper(|| self.parts(matches))?,
        };
        if rule == Rule::group || (rule == Rule::Either && children.len() == 1) {
            return Ok(children.remove(0));
        }
        let label =
            self.labels[rule as usize].get_or_insert_with(|| Symbol::new(&format!("{rule:?}")));
        Ok(Node::new(Label::Symbol(*label), place, children))
    }

    fn parts(&mut self, outer: &[Match]) -> Result<SmallVec<[Node; 4]>> {
        let mut parts = SmallVec::new();
        for part in Siblings::inside(outer) {
            let converted = self.convert(part)?;
            let guarded = if part[0].rule == Rule::Guarded { parts.pop() } else { None };
            parts.push(match guarded {
                Some(pattern) => {
                    let place = Node::place(&pattern).to(converted.place());
                    node("Guarded", place, [pattern, converted.children()[0].clone()])
                }
                None => converted,
            });
        }
        Ok(parts)
    }

    fn text(&self, matches: &[Match]) -> &'a str {
        &self.file.text[matches[0].place().range()]
    }

    fn leaf(&self, matches: &[Match]) -> Node {
        Node::leaf(Label::String(Text::shared(self.text(matches))), matches[0].place())
    }

    /// A statement that starts with an operand: a call, an assignment, or `n++`.
    fn command(&mut self, matches: &[Match]) -> Result<Node> {
        let mut parts = Siblings::inside(matches);
        let target = self.operand(&mut parts)?;
        let Some(sign) = parts.next() else { return Ok(node("Do", matches[0].place(), [target])) };
        let mut children = vec![self.leaf(sign), target];
        children.extend(parts.next().map(|value| self.convert(value)).transpose()?);
        Ok(node("Assign", matches[0].place(), children))
    }

    fn chain(&mut self, mut parts: Siblings) -> Result<Node> {
        let first = self.operand(&mut parts)?;
        let mut rest = Vec::new();
        while let Some(operator) = parts.next() {
            rest.push(match operator[0].rule {
                Rule::is => ("is", self.convert(&operator[1..])?),
                _ => (self.text(operator), self.operand(&mut parts)?),
            });
        }
        Ok(group_operators(first, rest))
    }

    fn operand(&mut self, parts: &mut Siblings) -> Result<Node> {
        let prefixes: Vec<_> = std::iter::from_fn(|| parts.next_if(&[Rule::prefix])).collect();
        let primary = parts.next().expect("an operand after its prefixes");
        let (mut tree, mut at) = (self.convert(primary)?, primary[0].place());
        while let Some(postfix) =
            parts.next_if(&[Rule::Arguments, Rule::Field, Rule::Index, Rule::Tree])
        {
            at = at.to(postfix[0].place());
            let (label, mut children) = match postfix[0].rule {
                Rule::Tree => ("Tree", smallvec![self.leaf(postfix)]),
                Rule::Arguments => ("Call", self.parts(postfix)?),
                Rule::Field => ("Field", self.parts(postfix)?),
                _ => ("Index", self.parts(postfix)?),
            };
            children.insert(0, tree);
            tree = node(label, at, children);
        }
        Ok(prefixes
            .iter()
            .rfold(tree, |tree, prefix| node(self.text(prefix), prefix[0].place().to(at), [tree])))
    }
}
