//! Edits code, and finds where it needs brackets by reading it back.
//!
//! No table of precedence is needed. The text is first written with no new brackets. If it reads
//! back as another tree, some seam's text is not one node in it. Those seams get brackets, the
//! innermost first, and the text is written again. Nearly every edit is right the first time.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Language;
use super::labels::{self, has};
use super::parse::parse_again;
use super::prepare::{Prepared, prepare};
use super::read::{Details, read};
use super::style::CodeStyle;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::edit::{self, Before, Edited};
use crate::formats::reading::Parsed;
use crate::formats::writing::{indentation, indentation_unit};
use crate::tree::{Node, Place, notation};

/// After half of these rounds, every seam that fails gets its brackets at once.
const ROUNDS: usize = 12;

/// A seam's identity, and where its text is.
type Span = (usize, Range<usize>);

pub fn edit(language: &Language, before: Before, details: &Details, tree: &Node) -> Result<Edited> {
    // The old layout may not suit a new node, as when a string comes to need other quotes.
    attempt(language, before, details, tree, false)
        .or_else(|error| attempt(language, before, details, tree, true).or(Err(error)))
}

fn attempt(
    language: &Language,
    before: Before,
    details: &Details,
    tree: &Node,
    follows_templates: bool,
) -> Result<Edited> {
    let (mut prepared, examples) = (prepare(language, before, details, tree)?, &OnceCell::new());
    let unit = indentation_unit(&before.file.text, indentation).unwrap_or(language.indentation);
    let (mut retried, mut least_distance) = (FxHashSet::default(), usize::MAX);
    let mut error = Error::rejected("the edited code could not be read back");
    for round in 0..ROUNDS {
        let seams = &prepared.seams;
        let style =
            CodeStyle { language, before, unit, details, seams, follows_templates, examples };
        let edited = edit::edit(&style, before, &prepared.root)?;
        let file = File::new(&before.file.name, &edited.text);
        let old = (&*before.file.text, details.concrete.as_ref());
        let concrete = parse_again(language, old, &edited, &file)?;
        let got = read(language, &file, &concrete)?;
        let faults = Details::of(&got).map_or(&[][..], |it| &it.faults);
        let difference = difference(&prepared.root, &got.root);
        if difference.is_none() && faults.len() <= details.faults.len() {
            return Ok(edited);
        }
        let spans = spans(&edited);
        let is_new = |fault: &&Range<usize>| {
            details
                .faults
                .iter()
                .take(100)
                .all(|old| before.file.text[old.clone()] != file.text[(*fault).clone()])
        };
        let reading = Reading::new(&file.text, &concrete, &got);
        let (message, range) = explain(faults.iter().find(is_new), difference, language);
        let (distance, cause) = nearest_change(&prepared, &spans, &range);
        // Brackets that do not help can make the parser give up far from the cause.
        if distance <= least_distance {
            least_distance = distance;
            error = Error::rejected(message).at(before.file, cause.range());
        }
        let is_innermost_first = round < ROUNDS / 2;
        if !add_brackets(&mut prepared, &spans, &reading, is_innermost_first, &mut retried)
            && !add_brackets_inside(
                &mut prepared,
                &spans,
                &Vec::from_iter(faults.iter().filter(is_new).take(100)),
            )
        {
            break;
        }
    }
    Err(error)
}

/// The seams in the order in which they end, so that each comes after those inside it.
fn spans(edited: &Edited) -> Vec<Span> {
    let mut starts = FxHashMap::default();
    let ends =
        edited.seams.iter().filter_map(|(seam, at)| Some((*seam, starts.insert(*seam, *at)?..*at)));
    ends.collect()
}

/// Gives brackets to the seams that are not one node as they stand, and says whether any changed.
fn add_brackets(
    prepared: &mut Prepared,
    spans: &[Span],
    got: &Reading,
    is_innermost_first: bool,
    retried: &mut FxHashSet<usize>,
) -> bool {
    let (mut has_changed, mut last_start) = (false, None);
    for (index, (identity, range)) in spans.iter().enumerate() {
        let Some(seam) = prepared.seams.get_mut(identity).filter(|it| it.may_take_brackets) else {
            continue;
        };
        let has_failing_part = last_start.is_some_and(|start| start >= range.start);
        if seam.has_brackets || got.is_one_node(range) || (has_failing_part && is_innermost_first) {
            continue;
        }
        (seam.has_brackets, has_changed, last_start) = (true, true, Some(range.start));
        // A seam inside this one may have failed only for want of these, so it gets one more try.
        for (inner, _) in spans[..index]
            .iter()
            .rev()
            .take_while(|(_, it)| it.start >= range.start && is_innermost_first)
        {
            if let Some(seam) = prepared
                .seams
                .get_mut(inner)
                .filter(|it| it.has_brackets && !it.is_never_bare && retried.insert(*inner))
            {
                seam.has_brackets = false;
            }
        }
    }
    has_changed
}

/// The last resort, for an operand that is one node but cannot stand there bare, as a `lambda` after
/// `<<`. Where a fault is left inside new brackets, each operator in them gets brackets too.
fn add_brackets_inside(prepared: &mut Prepared, spans: &[Span], faults: &[&Range<usize>]) -> bool {
    let mut has_changed = false;
    for (index, (identity, range)) in spans.iter().enumerate() {
        let is_faulty =
            faults.iter().any(|fault| fault.start <= range.end && range.start <= fault.end);
        if is_faulty && prepared.seams.get(identity).is_some_and(|it| it.has_brackets) {
            for (inner, _) in
                spans[..index].iter().rev().take_while(|(_, it)| it.start >= range.start)
            {
                if let Some(seam) =
                    prepared.seams.get_mut(inner).filter(|it| it.has_operator && !it.has_brackets)
                {
                    (seam.has_brackets, seam.is_never_bare, has_changed) = (true, true, true);
                }
            }
        }
    }
    has_changed
}

/// How an edited text was read.
struct Reading<'a> {
    text: &'a str,
    concrete: &'a tree_sitter::Tree,
    /// The start and the end of each node that is no statement.
    places: FxHashSet<(usize, usize)>,
}

impl<'a> Reading<'a> {
    fn new(text: &'a str, concrete: &'a tree_sitter::Tree, parsed: &Parsed) -> Reading<'a> {
        let (mut places, mut pending) = (FxHashSet::default(), vec![&parsed.root]);
        while let Some(node) = pending.pop() {
            let bare = Details::of(parsed).and_then(|it| it.without_brackets(node));
            let own =
                bare.into_iter().chain([node.place()]).filter(|_| has(node, may_be_expression));
            places.extend(own.map(|place| (place.range().start, place.range().end)));
            pending.extend(node.children());
        }
        Reading { text, concrete, places }
    }

    fn is_one_node(&self, range: &Range<usize>) -> bool {
        let mut own = self.text.get(range.clone()).unwrap_or_default().trim_start();
        while let Some((_, after)) = own.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
            own = after.trim_start();
        }
        let range = range.end - own.len()..range.end;
        // Our tree has no nodes inside a part that was not understood, and tree-sitter's has.
        let root = Some(self.concrete.root_node()).filter(|it| it.has_error());
        let concrete = || root?.descendant_for_byte_range(range.start, range.end);
        own.is_empty()
            || self.places.contains(&(range.start, range.end))
            || concrete().is_some_and(|it| it.byte_range() == range && may_be_expression(it.kind()))
    }
}

/// An object or a function at the start of a statement is read as a block or a declaration.
fn may_be_expression(label: &str) -> bool {
    !labels::is_statement(label) && !["statement_block", labels::ERROR].contains(&label)
}

/// The first two nodes that differ, but for what the same text is called in another place.
fn difference<'a>(wanted: &'a Node, got: &'a Node) -> Option<[&'a Node; 2]> {
    let mut pending = vec![[wanted, got]];
    while let Some([wanted, got]) = pending.pop() {
        let is_alike = match wanted.symbol().zip(got.symbol()) {
            Some((one, other)) => one == other || labels::are_alike(&one.text(), &other.text()),
            None => {
                labels::is_token(wanted)
                    && labels::is_token(got)
                    && wanted.label().text() == got.label().text()
            }
        };
        // In Rust, the semicolon after `if c { … }` is a statement of its own, so it may come or go.
        let has_same_arity = wanted.arity() == got.arity();
        let counts = |node: &&Node| has_same_arity || !labels::is(node, "empty_statement");
        let [own, others] = [wanted, got].map(|node| node.children().iter().filter(counts));
        match (wanted.children(), got.children()) {
            _ if is_alike && own.clone().count() == others.clone().count() => {
                pending.extend(own.rev().zip(others.rev()).map(|(wanted, got)| [wanted, got]))
            }
            // A node that adds no text to its only child comes and goes with the place.
            (_, [inner])
                if inner.place() == got.place() && !labels::is_token(inner) && !is_alike =>
            {
                pending.push([wanted, inner])
            }
            ([inner], _)
                if !labels::is_token(inner) && !is_alike && !has(wanted, labels::is_block) =>
            {
                pending.push([inner, got])
            }
            _ => return Some([wanted, got]),
        }
    }
    None
}

/// Why an edit does not read back, and where in the edited text it fails.
fn explain(
    fault: Option<&Range<usize>>,
    difference: Option<[&Node; 2]>,
    language: &Language,
) -> (String, Range<usize>) {
    match (fault, difference) {
        (None, Some([wanted, got])) => {
            let range = first_odd_child(wanted, got).place().range();
            let [wanted, got] = [wanted, got].map(notation::brief);
            match wanted == got {
                true => ("with this change the code would be read in another way".into(), range),
                false => (format!("`{wanted}` would be read back as `{got}`"), range),
            }
        }
        _ => (
            format!("with this change the code would not be {}", language.name),
            fault.cloned().unwrap_or_default(),
        ),
    }
}

/// How far the nearest change is from a range of the edited text, and its place in the old one.
fn nearest_change(prepared: &Prepared, spans: &[Span], range: &Range<usize>) -> (usize, Place) {
    let changed = spans.iter().filter_map(|(seam, span)| {
        Some((prepared.seams.get(seam).filter(|it| it.is_changed)?.place, span))
    });
    let changed = Vec::from_iter(changed);
    // Each comes after those inside it, so one with nothing changed inside starts after the last.
    let is_innermost =
        |index: &usize| *index == 0 || changed[index - 1].1.start < changed[*index].1.start;
    let distance = |index: &usize| {
        changed[*index].1.start.saturating_sub(range.end)
            + range.start.saturating_sub(changed[*index].1.end)
    };
    (0..changed.len())
        .filter(is_innermost)
        .min_by_key(distance)
        .map_or((usize::MAX, Place::default()), |it| (distance(&it), changed[it].0))
}

/// Of two nodes that differ, the first child that was read and does, or else the node itself.
fn first_odd_child<'a>(wanted: &'a Node, got: &'a Node) -> &'a Node {
    let mut pairs = wanted.children().iter().zip(got.children());
    pairs.find(|(wanted, got)| wanted != got).map_or(got, |(_, got)| got)
}
