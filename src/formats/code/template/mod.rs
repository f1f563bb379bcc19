//! Templates: code with holes, as in `` python`print($x)` ``.
//!
//! A template becomes an ordinary tree in which some nodes are holes. The script's compiler makes a
//! pattern of that, or [fills](Template::fill) it to make a value.

mod holes;

use std::ops::Range;

pub use holes::Hole;

use super::model::{Model, margin_at, relative};
use super::read::{Details, read};
use super::{Language, labels, strings};
use crate::formats::reading::pairs::deeper;
use crate::formats::writing::{indentation, indentation_unit};
use crate::tree::{Label, Mark, Node, Place};
use holes::{Fragment, Trial};

/// The label of a hole. Its one child is its number.
const HOLE: &str = "#hole";
/// The most bytes in a template, which is parsed many times over.
const LONGEST: usize = 20_000;

pub struct Template {
    language: &'static Language,
    pub root: Node,
    pub holes: Vec<Hole>,
}

/// Why a template is refused, and where in it.
pub struct Fault {
    pub message: String,
    pub at: usize,
}

impl Template {
    pub fn new(language: &'static Language, text: &str) -> Result<Template, Fault> {
        let fault = |message: String| Fault { message, at: 0 };
        if text.trim().is_empty() || text.len() > LONGEST {
            return Err(fault("a template has from 1 to 20,000 bytes of code".into()));
        }
        let fragment = Fragment::new(language, text).map_err(|error| fault(error.to_string()))?;
        let mut nearest: Option<Trial> = None;
        for trial in fragment.trials() {
            let trial = trial.map_err(|error| fault(error.to_string()))?;
            if let Some(root) =
                trial.is_whole().then(|| extract(language, &trial, &fragment.holes)).flatten()
            {
                return Ok(Template { language, root, holes: fragment.holes.clone() });
            } else if nearest.as_ref().is_none_or(|it| trial.is_better_than(it)) {
                nearest = Some(trial);
            }
        }
        Err(match nearest.filter(|trial| !trial.is_whole()) {
            Some(trial) => {
                Fault { message: format!("this is not {}", language.name), at: trial.first_fault() }
            }
            None => fault(
                "a template is one whole piece of code, and a hole one whole part of it".into(),
            ),
        })
    }

    /// The hole that a node of its tree is, if it is one.
    pub fn hole(&self, node: &Node) -> Option<&Hole> {
        self.holes.get(hole_number(node)?)
    }

    /// Whether it is several statements, which no one node matches.
    pub fn is_several(&self) -> bool {
        labels::is(&self.root, labels::STATEMENTS)
    }

    /// The longest word that every file with a match has.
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

    /// The tree with these nodes in its holes, a list for each.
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
            // A run that was matched may have operators among its nodes.
            let is_code = !labels::is_token(filling)
                || (self.holes[number].is_run && filling.place().is_known());
            let mut filling =
                if is_code { filling.clone() } else { self.literal(filling.label(), node)? };
            filling.set_mark(Mark { field: node.mark().field, ..filling.mark() });
            out.push(filling);
        }
        Ok(())
    }

    /// The code for a text, a number, a boolean or null. Where only a name can stand, a text is one.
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
        Template::new(self.language, &code).map(|it| it.root).map_err(|fault| fault.message)
    }
}

fn hole_number(node: &Node) -> Option<usize> {
    let number = node.children().first().filter(|_| labels::is(node, HOLE))?;
    if let Label::Number(number) = number.label() { Some(*number as usize) } else { None }
}

/// The tree of the template in a trial, if it is whole nodes there, and so is each hole.
fn extract(language: &Language, trial: &Trial, holes: &[Hole]) -> Option<Node> {
    let parsed = read(language, &trial.file, &trial.tree).ok()?;
    let text = &trial.file.text;
    let unit = indentation_unit(&text[trial.range.clone()], indentation).map_or(1, str::len);
    let mut cutter = Cutter { trial, holes, details: Details::of(&parsed)?, unit, found: 0 };
    // A comment at either end of the template is not part of a node.
    let mut range = trial.range.clone();
    for comment in parsed.comments.iter().rev() {
        range.end = if comment.range.end == range.end {
            text[..comment.range.start].trim_end().len()
        } else {
            range.end
        };
    }
    for comment in &parsed.comments {
        range.start = if comment.range.start == range.start {
            text.len() - text[comment.range.end..].trim_start().len()
        } else {
            range.start
        };
    }
    let root = cutter.spanning(&parsed.root, range)?;
    let whole = root.place().range();
    let around = whole.start.min(trial.range.start)..whole.end.max(trial.range.end);
    let root = cutter.cut(&root, around);
    (cutter.found == holes.len()).then_some(root)
}

/// Cuts the template's tree out of the trial's.
struct Cutter<'a> {
    trial: &'a Trial,
    holes: &'a [Hole],
    details: &'a Details,
    /// The width of one level of the template's indentation.
    unit: usize,
    found: usize,
}

impl Cutter<'_> {
    /// The innermost node that spans a range, or else the statements that do.
    fn spanning(&self, root: &Node, range: Range<usize>) -> Option<Node> {
        let covers = |node: &&Node| {
            node.place().range().start <= range.start && range.end <= node.place().range().end
        };
        let mut node = root;
        while let Some(inner) =
            node.children().iter().find(covers).filter(|it| !labels::is_token(it))
        {
            node = inner;
        }
        let is_exact = |node: &Node| {
            self.is_at(node, &range)
                || self.details.without_brackets(node).is_some_and(|it| it.range() == range)
        };
        let inside = Vec::from_iter(
            node.children().iter().filter(|it| range.contains(&it.place().range().start)).cloned(),
        );
        match &inside[..] {
            [first, .., last]
                if labels::has(node, labels::is_block)
                    && first.place().range().start == range.start =>
            {
                let place = Place { start: first.place().start, end: last.place().end };
                Some(Node::new(Label::symbol(labels::STATEMENTS), place, inside))
            }
            // Python's semicolon belongs to the block.
            [only]
                if labels::has(node, labels::is_block)
                    && only.place().range() == (range.start..range.end - 1) =>
            {
                Some(only.clone())
            }
            _ if is_exact(node) && !node.is(root) => {
                let mut node = node.clone();
                node.set_place(
                    Some(node.place())
                        .filter(|it| it.range().start >= range.start)
                        .or(self.details.without_brackets(&node))?,
                );
                Some(node)
            }
            _ => None,
        }
    }

    /// Whether a node's text is that range, but for a semicolon after one or the other.
    fn is_at(&self, node: &Node, range: &Range<usize>) -> bool {
        let own = node.place().range();
        let between = &self.trial.file.text[own.end.min(range.end)..own.end.max(range.end)];
        own.start == range.start && ["", ";"].contains(&between.trim())
    }

    /// The node as the template has it, whose text is `whole`.
    fn cut(&mut self, node: &Node, whole: Range<usize>) -> Node {
        if let Some(number) = self.hole_at(node, 0).filter(|it| !self.holes[*it].is_run) {
            return self.hole(number, node);
        }
        let (text, margin) = (&self.trial.file.text, margin_at(&self.trial.file.text, whole.start));
        let gap =
            |range: Range<usize>, unit| relative(text.get(range).unwrap_or_default(), margin, unit);
        let (mut model, mut children) =
            (Model { gaps: Vec::new(), run: None, after_runs: 0 }, Vec::new());
        let (mut at, mut rest) = (whole.start, node.children());
        while let [child, later @ ..] = rest {
            // The brackets around a child stay in the gaps, as the template spells them.
            let own = self.details.without_brackets(child).unwrap_or(child.place()).range();
            model.gaps.push(gap(at..own.start, self.unit));
            (at, rest, model.after_runs) = (own.end, later, model.after_runs + 1);
            let second = |number: usize| {
                later.iter().take(2).position(|it| self.hole_at(it, 1) == Some(number))
            };
            match self
                .hole_at(child, 0)
                .filter(|it| self.holes[*it].is_run)
                .and_then(|it| Some((it, second(it)?)))
            {
                Some((number, skipped)) => {
                    let is_block = labels::has(node, labels::is_block);
                    let separator = if is_block {
                        "\n".to_owned() + if model.gaps[0].contains('\n') { "\t" } else { "" }
                    } else {
                        gap(at..later[skipped].place().range().start, self.unit)
                    };
                    model.run = model.run.or(Some((children.len(), separator)));
                    (at, rest, model.after_runs) =
                        (later[skipped].place().range().end, &later[skipped + 1..], 0);
                    children.push(self.hole(number, child));
                }
                None => children.push(deeper(|| self.cut(child, own))),
            }
        }
        model.gaps.push(gap(at..whole.end, self.unit));
        let mut cut = Node::new(node.label().clone(), Place::default(), children);
        let model = if labels::is_token(node) { 0 } else { self.laid_out(model, node).register() };
        cut.set_mark(Mark { model, ..node.mark() });
        cut
    }

    /// A run of statements takes lines, even where the template has it between braces on one.
    fn laid_out(&self, mut model: Model, node: &Node) -> Model {
        let (last, is_block) = (model.gaps.len() - 1, labels::has(node, labels::is_block));
        if let Some((_, separator)) =
            model.run.as_mut().filter(|_| is_block && model.gaps[0].starts_with('{'))
        {
            *separator = "\n\t".into();
            model
                .gaps
                .iter_mut()
                .filter(|gap| gap.trim().is_empty() && !gap.contains('\n'))
                .for_each(|gap| *gap = "\n\t".into());
            if !model.gaps[0].contains('\n') {
                (model.gaps[0], model.gaps[last]) = ("{\n\t".into(), "\n}".into());
            }
        }
        model
    }

    /// The number of the hole whose first or second stand-in is all of this node. A list is never a
    /// hole, though it may hold nothing else.
    fn hole_at(&self, node: &Node, which: usize) -> Option<usize> {
        let own = self.details.without_brackets(node).unwrap_or(node.place()).range();
        let is_it = |stand_ins: &[Range<usize>; 2]| {
            let (range, text) = (&stand_ins[which], &self.trial.file.text);
            own == *range
                || (text[range.clone()].ends_with(';') && own == (range.start..range.end - 1))
        };
        self.trial
            .stand_ins
            .iter()
            .position(is_it)
            .filter(|_| !labels::has(node, labels::is_list) && !labels::is_token(node))
    }

    fn hole(&mut self, number: usize, node: &Node) -> Node {
        self.found += 1;
        let number = Node::leaf(Label::Number(number as f64), Place::default());
        let mut hole = Node::new(Label::symbol(HOLE), Place::default(), [number]);
        hole.set_mark(node.mark());
        hole
    }
}
