//! Templates: code with holes, as in `` python`print($x)` ``.
//!
//! A template becomes an ordinary tree in which some nodes are holes. Where a script uses it as a
//! pattern, the resolver makes a pattern of that tree. Where it is a value, the tree's holes are
//! [filled](Template::fill) as the script runs.
//!
//! `holes.rs` turns the template into text that the grammar can parse, and `extract.rs` cuts the
//! template's tree out of the result.

mod extract;
mod holes;

pub use holes::Hole;

use super::{Language, labels, strings};
use crate::tree::{Label, Mark, Node, Place, deeper};
use extract::extract;
use holes::{TemplateText, Trial};

/// The label of a hole's node, whose one child is the hole's index in [`Template::holes`].
const HOLE: &str = "#hole";
/// The most bytes in a template, which is parsed many times over.
const MAX_BYTES: usize = 20_000;

pub struct Template {
    language: &'static Language,
    pub root: Node,
    pub holes: Vec<Hole>,
}

/// Why a template is refused.
pub struct TemplateError {
    pub message: String,
    /// The offset of the error in the template's text.
    pub at: usize,
}

impl Template {
    /// Parses a template, by taking the first trial that has no errors and from which a tree can be
    /// extracted.
    pub fn new(language: &'static Language, text: &str) -> Result<Template, TemplateError> {
        let refusal = |message: String| TemplateError { message, at: 0 };
        if text.trim().is_empty() || text.len() > MAX_BYTES {
            return Err(refusal("a template has from 1 to 20,000 bytes of code".into()));
        }
        let source =
            TemplateText::new(language, text).map_err(|error| refusal(error.to_string()))?;
        let mut best: Option<Trial> = None;
        for trial in source.trials() {
            let trial = trial.map_err(|error| refusal(error.to_string()))?;
            if let Some(root) =
                trial.is_error_free().then(|| extract(language, &trial, &source.holes)).flatten()
            {
                return Ok(Template { language, root, holes: source.holes.clone() });
            } else if best.as_ref().is_none_or(|it| trial.is_better_than(it)) {
                best = Some(trial);
            }
        }
        Err(match best.filter(|trial| !trial.is_error_free()) {
            Some(trial) => TemplateError {
                message: format!("this is not {}", language.name),
                at: trial.first_error(),
            },
            None => refusal(
                "a template is one whole piece of code, and a hole one whole part of it".into(),
            ),
        })
    }

    /// The hole that a node of the template's tree stands for, if any.
    pub fn hole(&self, node: &Node) -> Option<&Hole> {
        self.holes.get(hole_number(node)?)
    }

    /// Whether the template is several statements, which no single node matches.
    pub fn is_several(&self) -> bool {
        labels::is(&self.root, labels::STATEMENTS)
    }

    /// The longest name, keyword or number in the template. A file that lacks it has no match, and
    /// need not be parsed.
    pub fn longest_word(&self) -> Option<String> {
        let (mut words, mut pending) = (Vec::new(), vec![&self.root]);
        while let Some(node) = pending.pop() {
            let is_plain =
                |text: &str| text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
            words.extend(
                Some(node.label().text()).filter(|it| labels::is_token(node) && is_plain(it)),
            );
            pending.extend(node.children().iter().filter(|_| hole_number(node).is_none()));
        }
        words.into_iter().max_by_key(|word| word.len()).map(|word| word.to_string())
    }

    /// The template's tree with its holes filled. `fillings` has a list of nodes for each hole.
    pub fn fill(&self, fillings: &[Vec<Node>]) -> Result<Node, String> {
        let mut nodes = Vec::new();
        self.add_filled(&self.root, fillings, &mut nodes)?;
        match <[Node; 1]>::try_from(nodes) {
            Ok([only]) => Ok(only),
            Err(several) => {
                Ok(Node::new(Label::symbol(labels::STATEMENTS), Place::default(), several))
            }
        }
    }

    /// Appends what a node of the template becomes: a copy with its holes filled, or a hole's
    /// nodes.
    fn add_filled(
        &self,
        node: &Node,
        fillings: &[Vec<Node>],
        out: &mut Vec<Node>,
    ) -> Result<(), String> {
        let Some(number) = hole_number(node) else {
            let mut children = Vec::new();
            deeper(|| {
                node.children()
                    .iter()
                    .try_for_each(|it| self.add_filled(it, fillings, &mut children))
            })?;
            out.push(node.with_children(children));
            return Ok(());
        };
        for filling in &fillings[number] {
            // A leaf is a script's value, which becomes a literal, unless it is an operator in a
            // run that was matched in the file.
            let is_code = !labels::is_token(filling)
                || (self.holes[number].is_run && filling.place().is_known());
            let mut filling =
                if is_code { filling.clone() } else { self.literal(filling.label(), node)? };
            filling.set_mark(Mark { field: node.mark().field, ..filling.mark() });
            out.push(filling);
        }
        Ok(())
    }

    /// The code for a text, a number, a boolean or null. A text becomes a string literal, or an
    /// identifier if the hole is where only a name can stand.
    fn literal(&self, value: &Label, hole: &Node) -> Result<Node, String> {
        let is_name = ["name", "attribute", "property", "field", "alias"]
            .contains(&&*hole.mark().field.name());
        let [no, yes, null] = self.language.constants;
        let code = match value.plain() {
            Label::String(_) if is_name => {
                let text = Node::leaf(value.clone(), Place::default());
                return Ok(Node::new(Label::symbol("identifier"), Place::default(), [text]));
            }
            Label::String(text) => strings::literal(self.language, text),
            Label::Number(number) if !number.is_finite() => {
                return Err(format!("code has no number {}", value.text()));
            }
            Label::Number(_) => value.text().to_string(),
            Label::Boolean(truth) => if *truth { yes } else { no }.into(),
            _ => null.into(),
        };
        Template::new(self.language, &code).map(|it| it.root).map_err(|error| error.message)
    }
}

/// The index of the hole that a node stands for, if any.
fn hole_number(node: &Node) -> Option<usize> {
    let number = node.children().first().filter(|_| labels::is(node, HOLE))?;
    if let Label::Number(number) = number.label() { Some(*number as usize) } else { None }
}
