//! Cuts a template's tree out of the tree of a trial that parsed (see `holes.rs`).
//!
//! The context around the template is dropped, each stand-in becomes a hole again, and each node
//! gets a model, which records the text around its children.

use std::ops::Range;

use super::HOLE;
use super::holes::{Hole, Trial};
use crate::formats::code::details::Details;
use crate::formats::code::model::{Model, Run, margin_at, relative};
use crate::formats::code::read::read;
use crate::formats::code::{Language, labels};
use crate::formats::writing::{indentation, indentation_unit};
use crate::tree::{Label, Mark, Node, Place, deeper};

// Indices into a hole's pair of ranges in `Trial::stand_ins`.
const FIRST_STAND_IN: usize = 0;
const SECOND_STAND_IN: usize = 1;

/// The template's tree. There is none unless the template and each of its holes are whole nodes in
/// the trial.
pub fn extract(language: &Language, trial: &Trial, holes: &[Hole]) -> Option<Node> {
    let parsed = read(language, &trial.file, &trial.tree).ok()?;
    let text = &trial.file.text;
    let unit = indentation_unit(&text[trial.range.clone()], indentation).map_or(1, str::len);
    let mut extractor = Extractor { trial, holes, details: Details::of(&parsed)?, unit, found: 0 };
    // A comment at either end of the template is not part of a node.
    let mut range = trial.range.clone();
    for comment in parsed.comments.iter().rev() {
        if comment.range.end == range.end {
            range.end = text[..comment.range.start].trim_end().len();
        }
    }
    for comment in &parsed.comments {
        if comment.range.start == range.start {
            range.start = text.len() - text[comment.range.end..].trim_start().len();
        }
    }
    let root = extractor.spanning(&parsed.root, range)?;
    let whole = root.place().range();
    let around = whole.start.min(trial.range.start)..whole.end.max(trial.range.end);
    let root = extractor.cut(&root, around);
    (extractor.found == holes.len()).then_some(root)
}

struct Extractor<'a> {
    trial: &'a Trial,
    holes: &'a [Hole],
    details: &'a Details,
    /// The width of one level of the template's indentation.
    unit: usize,
    /// How many holes have been found so far.
    found: usize,
}

impl Extractor<'_> {
    /// The innermost node whose text is the range. If the range is several statements of a block,
    /// they are put under a `#statements` node.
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

    /// Whether a node's text is the range, give or take a semicolon at the end.
    fn is_at(&self, node: &Node, range: &Range<usize>) -> bool {
        let own = node.place().range();
        let between = &self.trial.file.text[own.end.min(range.end)..own.end.max(range.end)];
        own.start == range.start && ["", ";"].contains(&between.trim())
    }

    /// Copies a node of the trial into the template's tree. Stand-ins become holes, and the text of
    /// `whole` around the node's children becomes its model.
    fn cut(&mut self, node: &Node, whole: Range<usize>) -> Node {
        if let Some(number) =
            self.hole_at(node, FIRST_STAND_IN).filter(|it| !self.holes[*it].is_run)
        {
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
            (at, rest) = (own.end, later);
            model.after_runs += 1;
            // The second stand-in of a run is the next child, or the one after a separating token.
            let second = |number: usize| {
                later
                    .iter()
                    .take(2)
                    .position(|it| self.hole_at(it, SECOND_STAND_IN) == Some(number))
            };
            let run = self.hole_at(child, FIRST_STAND_IN).filter(|it| self.holes[*it].is_run);
            match run.and_then(|it| Some((it, second(it)?))) {
                Some((number, skipped)) => {
                    let is_block = labels::has(node, labels::is_block);
                    let separator = if is_block {
                        "\n".to_owned() + if model.gaps[0].contains('\n') { "\t" } else { "" }
                    } else {
                        gap(at..later[skipped].place().range().start, self.unit)
                    };
                    model.run = model.run.or(Some(Run { offset: children.len(), separator }));
                    (at, rest) = (later[skipped].place().range().end, &later[skipped + 1..]);
                    model.after_runs = 0;
                    children.push(self.hole(number, child));
                }
                None => children.push(deeper(|| self.cut(child, own))),
            }
        }
        model.gaps.push(gap(at..whole.end, self.unit));
        let mut result = Node::new(node.label().clone(), Place::default(), children);
        let model = if labels::is_token(node) { 0 } else { self.laid_out(model, node).register() };
        result.set_mark(Mark { model, ..node.mark() });
        result
    }

    /// Gives each statement of a run a line of its own, even if the template is `{ $..body }` on
    /// one line.
    fn laid_out(&self, mut model: Model, node: &Node) -> Model {
        let (last, is_block) = (model.gaps.len() - 1, labels::has(node, labels::is_block));
        if let Some(Run { separator, .. }) =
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

    /// The index of the hole whose first or second stand-in, as `which` says, is all of this node.
    /// A list is never a hole, even if it holds nothing but a stand-in.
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

    /// Makes the node for a hole, in the field that its stand-in `node` has.
    fn hole(&mut self, number: usize, node: &Node) -> Node {
        self.found += 1;
        let number = Node::leaf(Label::Number(number as f64), Place::default());
        let mut hole = Node::new(Label::symbol(HOLE), Place::default(), [number]);
        hole.set_mark(node.mark());
        hole
    }
}
