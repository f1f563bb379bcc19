//! Edits code, and finds where it needs brackets by reading it back.
//!
//! No table of precedence is needed. The text is first written with no new brackets but those that
//! `never_bare.rs` demands. If it reads back as another tree, the text of some seam (see
//! `prepare.rs`) is not one node in that tree. Those seams get brackets, the innermost first, and
//! the text is written again. Nearly every edit is right the first time.
//!
//! For example, `$x * 2` with `a + b` for `$x` is first written as `a + b * 2`. When that is
//! parsed, no node has the text `a + b`, so the second round writes `(a + b) * 2`.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Language;
use super::details::Details;
use super::labels::{self, has};
use super::parse::parse_again;
use super::prepare::{Prepared, prepare};
use super::read::read;
use super::style::{CodeStyle, Prefer};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::edit::{self, Before, Edited};
use crate::formats::reading::Parsed;
use crate::formats::writing::{indentation, indentation_unit};
use crate::tree::{Node, Place, notation};

/// How often an edit is written and read back before it is refused. In the first half of the rounds
/// only the innermost failing seams get brackets, and in the second half all of them do.
const ROUNDS: usize = 12;

/// Where a seam is in the edited text.
struct Span {
    /// The identity of the seam's node.
    identity: usize,
    range: Range<usize>,
}

pub fn edit(language: &Language, before: Before, details: &Details, tree: &Node) -> Result<Edited> {
    // The old layout may not suit a new node, as when a string comes to need other quotes.
    attempt(language, before, details, tree, Prefer::OldText)
        .or_else(|error| attempt(language, before, details, tree, Prefer::Template).or(Err(error)))
}

/// Writes the tree and reads it back, with more brackets in each round, until the two trees agree
/// and the text has no more syntax errors than before.
fn attempt(
    language: &Language,
    before: Before,
    details: &Details,
    tree: &Node,
    prefer: Prefer,
) -> Result<Edited> {
    let mut prepared = prepare(language, before, details, tree)?;
    let examples = &OnceCell::new();
    let unit = indentation_unit(&before.file.text, indentation).unwrap_or(language.indentation);
    let (mut retried, mut least_distance) = (FxHashSet::default(), usize::MAX);
    let mut error = Error::rejected("the edited code could not be read back");
    for round in 0..ROUNDS {
        let seams = &prepared.seams;
        let style = CodeStyle { language, before, unit, details, seams, prefer, examples };
        let edited = edit::edit(&style, before, &prepared.root)?;
        let file = File::new(&before.file.name, &edited.text);
        let concrete =
            parse_again(language, &before.file.text, details.concrete.as_ref(), &edited, &file)?;
        let got = read(language, &file, &concrete)?;
        let errors = Details::of(&got).map_or(&[][..], |it| &it.errors);
        let difference = difference(&prepared.root, &got.root);
        if difference.is_none() && errors.len() <= details.errors.len() {
            return Ok(edited);
        }
        let spans = spans(&edited);
        let is_new = |error_range: &&Range<usize>| {
            details
                .errors
                .iter()
                .take(100)
                .all(|old| before.file.text[old.clone()] != file.text[(*error_range).clone()])
        };
        let read_back = ReadBack::new(&file.text, &concrete, &got);
        let (message, range) = explain(errors.iter().find(is_new), difference, language);
        let (distance, cause) = nearest_change(&prepared, &spans, &range);
        // Brackets that do not help can make the parser give up far from the cause, so the error
        // that is reported is the one nearest to a change.
        if distance <= least_distance {
            least_distance = distance;
            error = Error::rejected(message).at(before.file, cause.range());
        }
        let is_innermost_first = round < ROUNDS / 2;
        if !add_brackets(&mut prepared, &spans, &read_back, is_innermost_first, &mut retried)
            && !add_brackets_inside(
                &mut prepared,
                &spans,
                &Vec::from_iter(errors.iter().filter(is_new).take(100)),
            )
        {
            break;
        }
    }
    Err(error)
}

/// The spans of the seams in the order in which they end, so that each comes after those inside it.
fn spans(edited: &Edited) -> Vec<Span> {
    let mut starts = FxHashMap::default();
    // The editor lists each seam twice: at its start, and then at its end.
    let spans = edited.seams.iter().filter_map(|&(identity, at)| {
        let start = starts.insert(identity, at)?;
        Some(Span { identity, range: start..at })
    });
    spans.collect()
}

/// Gives brackets to the seams whose text was not read as one node, and says whether any seam
/// changed. With `is_innermost_first`, a seam waits for the next round if one inside it has just
/// got brackets. `retried` holds the seams whose brackets have been taken away again, which happens
/// only once to each.
fn add_brackets(
    prepared: &mut Prepared,
    spans: &[Span],
    read_back: &ReadBack,
    is_innermost_first: bool,
    retried: &mut FxHashSet<usize>,
) -> bool {
    let (mut has_changed, mut last_start) = (false, None);
    for (index, Span { identity, range }) in spans.iter().enumerate() {
        let Some(seam) = prepared.seams.get_mut(identity).filter(|it| it.may_take_brackets) else {
            continue;
        };
        let has_failing_part = last_start.is_some_and(|start| start >= range.start);
        if seam.has_brackets
            || read_back.is_one_node(range)
            || (has_failing_part && is_innermost_first)
        {
            continue;
        }
        seam.has_brackets = true;
        has_changed = true;
        last_start = Some(range.start);
        // A seam inside this one may have failed only for want of these brackets, so it is tried
        // once more without its own.
        for Span { identity: inner, .. } in spans[..index]
            .iter()
            .rev()
            .take_while(|it| it.range.start >= range.start && is_innermost_first)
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

/// The last resort, for an operand that is one node but cannot stand there without brackets, such
/// as a `lambda` after `<<`. Where a syntax error is left inside new brackets, each seam in them
/// that has an operator gets brackets too. Says whether any seam changed.
fn add_brackets_inside(prepared: &mut Prepared, spans: &[Span], errors: &[&Range<usize>]) -> bool {
    let mut has_changed = false;
    for (index, Span { identity, range }) in spans.iter().enumerate() {
        let has_error = errors
            .iter()
            .any(|error_range| error_range.start <= range.end && range.start <= error_range.end);
        if has_error && prepared.seams.get(identity).is_some_and(|it| it.has_brackets) {
            for Span { identity: inner, .. } in
                spans[..index].iter().rev().take_while(|it| it.range.start >= range.start)
            {
                if let Some(seam) =
                    prepared.seams.get_mut(inner).filter(|it| it.has_operator && !it.has_brackets)
                {
                    seam.demand_brackets();
                    has_changed = true;
                }
            }
        }
    }
    has_changed
}

/// The edited text as it was parsed, for asking whether a range of it is one node.
struct ReadBack<'a> {
    text: &'a str,
    concrete: &'a tree_sitter::Tree,
    /// The start and the end of each node that may be an expression, with and without its brackets.
    places: FxHashSet<(usize, usize)>,
}

impl<'a> ReadBack<'a> {
    fn new(text: &'a str, concrete: &'a tree_sitter::Tree, parsed: &Parsed) -> ReadBack<'a> {
        let (mut places, mut pending) = (FxHashSet::default(), vec![&parsed.root]);
        while let Some(node) = pending.pop() {
            let bare = Details::of(parsed).and_then(|it| it.without_brackets(node));
            let own =
                bare.into_iter().chain([node.place()]).filter(|_| has(node, may_be_expression));
            places.extend(own.map(|place| (place.range().start, place.range().end)));
            pending.extend(node.children());
        }
        ReadBack { text, concrete, places }
    }

    /// Whether a range of the text, less any space and comments at its start, is exactly one node.
    fn is_one_node(&self, range: &Range<usize>) -> bool {
        let mut own = self.text.get(range.clone()).unwrap_or_default().trim_start();
        while let Some((_, after)) = own.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
            own = after.trim_start();
        }
        let range = range.end - own.len()..range.end;
        // Sitta's tree has no expressions inside a syntax error, but the concrete tree has.
        let root = Some(self.concrete.root_node()).filter(|it| it.has_error());
        let concrete = || root?.descendant_for_byte_range(range.start, range.end);
        own.is_empty()
            || self.places.contains(&(range.start, range.end))
            || concrete().is_some_and(|it| it.byte_range() == range && may_be_expression(it.kind()))
    }
}

/// Whether a node with this label can be an expression. An object or a function at the start of a
/// statement is read as a block or a declaration: one node, but it needs brackets all the same.
fn may_be_expression(label: &str) -> bool {
    !labels::is_statement(label) && !["statement_block", labels::ERROR].contains(&label)
}

/// The first pair of nodes, wanted and read, at which two trees differ. Labels that the grammar
/// gives to the same text in different positions count as equal.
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
        // In Rust, the semicolon after `if c { … }` is a statement of its own, so it may come or
        // go.
        let has_same_arity = wanted.arity() == got.arity();
        let counts = |node: &&Node| has_same_arity || !labels::is(node, "empty_statement");
        let [own, others] = [wanted, got].map(|node| node.children().iter().filter(counts));
        match (wanted.children(), got.children()) {
            _ if is_alike && own.clone().count() == others.clone().count() => {
                pending.extend(own.rev().zip(others.rev()).map(|(wanted, got)| [wanted, got]))
            }
            // A wrapper that adds no text to its only child exists in some positions and not in
            // others, so it is skipped on either side.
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
    error_range: Option<&Range<usize>>,
    difference: Option<[&Node; 2]>,
    language: &Language,
) -> (String, Range<usize>) {
    match (error_range, difference) {
        (None, Some([wanted, got])) => {
            let range = first_differing_child(wanted, got).place().range();
            let [wanted, got] = [wanted, got].map(notation::brief);
            match wanted == got {
                true => ("with this change the code would be read in another way".into(), range),
                false => (format!("`{wanted}` would be read back as `{got}`"), range),
            }
        }
        _ => (
            format!("with this change the code would not be {}", language.name),
            error_range.cloned().unwrap_or_default(),
        ),
    }
}

/// Finds the innermost changed seam that is nearest to a range of the edited text. Returns its
/// distance in bytes, and its place in the old text.
fn nearest_change(prepared: &Prepared, spans: &[Span], range: &Range<usize>) -> (usize, Place) {
    let changed = Vec::from_iter(spans.iter().filter_map(|span| {
        let seam = prepared.seams.get(&span.identity).filter(|it| it.is_changed)?;
        Some((seam.place, &span.range))
    }));
    let (place, span) = (|index: usize| changed[index].0, |index: usize| changed[index].1);
    // A seam comes after those inside it, so it has none inside if the one before it starts
    // earlier.
    let is_innermost = |&index: &usize| index == 0 || span(index - 1).start < span(index).start;
    let distance = |&index: &usize| {
        span(index).start.saturating_sub(range.end) + range.start.saturating_sub(span(index).end)
    };
    let nearest = (0..changed.len()).filter(is_innermost).min_by_key(distance);
    nearest.map_or((usize::MAX, Place::default()), |index| (distance(&index), place(index)))
}

/// The first child of `got` that differs from its counterpart in `wanted`, or else `got` itself.
fn first_differing_child<'a>(wanted: &'a Node, got: &'a Node) -> &'a Node {
    let mut pairs = wanted.children().iter().zip(got.children());
    pairs.find(|(wanted, got)| wanted != got).map_or(got, |(_, got)| got)
}
