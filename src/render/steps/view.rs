//! Turns a printed program into what a reader sees, in the terminal and on the page alike.
//!
//! A tall program has its distant statements folded. If that is not enough, it is abridged instead,
//! more at each try, until it fits. Different functions with the same name are numbered: `f₁`,
//! `f₂`.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::engine::{Breaks, Cuts, Detail, Printed};
use crate::render::layout::{Fold, Layout, Statements, abridged};

const CLOSERS: [char; 2] = [')', ']'];

/// The lines and the columns that a program may take.
#[derive(Clone, Copy)]
pub struct Room {
    pub lines: usize,
    pub width: usize,
}

/// A program as it is shown. Its text may differ from the printed one, so ranges must go through
/// [`View::moved`].
pub struct View<'a> {
    pub program: Cow<'a, Printed>,
    /// For each span, its index in the printed program. It is none if the text is unchanged.
    pub spans: Option<Vec<usize>>,
    /// Statements to hide, whose text is still in the program.
    pub folds: Vec<Fold>,
    /// Whether some nodes were replaced by `…`.
    pub is_abridged: bool,
    /// The edits that made this text from the printed one.
    cuts: Cuts,
}

impl<'a> View<'a> {
    /// Makes the view that keeps `changes` in sight. With no room given, nothing is folded.
    /// `numbers` come from [`Namesakes::numbers`].
    pub fn of(
        program: &'a Printed,
        changes: &[Range<usize>],
        room: Option<Room>,
        breaks: &Breaks,
        numbers: &[(usize, String)],
    ) -> View<'a> {
        let mut view = View::cut(program, Vec::new(), numbers);
        let Some(room) = room else { return view };
        view.folds = Statements::of(&view.program)
            .folds(&Vec::from_iter(changes.iter().map(|it| view.moved(it))));
        let mut lines = room.lines * 3 / 4;
        while lines > 1 && view.is_taller_than(room, breaks) {
            view = View::cut(program, abridged(program, changes, lines, room.width), numbers);
            lines = lines * 2 / 3;
        }
        view
    }

    /// Where a range of the printed program is in this one.
    pub fn moved(&self, range: &Range<usize>) -> Range<usize> {
        self.cuts.moved(range)
    }

    /// Replaces each of `ranges` by its text, and inserts those of the `numbers` that this does not
    /// hide.
    fn cut(
        program: &'a Printed,
        mut ranges: Vec<(Range<usize>, String)>,
        numbers: &[(usize, String)],
    ) -> View<'a> {
        let is_abridged = !ranges.is_empty();
        let is_hidden = |at: usize| {
            ranges.get(ranges.partition_point(|it| it.0.end < at)).is_some_and(|it| it.0.start < at)
        };
        let numbers = Vec::from_iter(
            numbers
                .iter()
                .filter(|it| !is_hidden(it.0))
                .map(|(at, number)| (*at..*at, number.clone())),
        );
        ranges.extend(numbers);
        ranges.sort_by_key(|it| (it.0.start, it.0.end));
        let mut cuts = Cuts::default();
        ranges.into_iter().for_each(|(range, caption)| cuts.push(range, caption));
        let (program, spans) = match (!cuts.is_empty()).then(|| program.replacing(&cuts)) {
            Some((program, spans)) => (Cow::Owned(program), Some(spans)),
            None => (Cow::Borrowed(program), None),
        };
        View { program, spans, folds: Vec::new(), is_abridged, cuts }
    }

    /// Whether the view needs more lines than the room has. A row of closing brackets that would
    /// fill most of a line, or be split over two that are not narrow, also counts as too tall.
    fn is_taller_than(&self, room: Room, breaks: &Breaks) -> bool {
        let text = &self.program.text;
        let unfolded = text.len() - self.folds.iter().map(|it| it.range.len()).sum::<usize>();
        if text.len() <= room.width && !text.contains('\n') {
            return false;
        }
        // Laying out a long text would take longer than all else.
        if unfolded > 4 * room.lines * room.width || (text.len() > 100_000 && !self.is_abridged) {
            return true;
        }
        let mut piles = text.split(|it| !CLOSERS.contains(&it));
        if piles.any(|pile| pile.len() > room.width.max(60) * 3 / 4) {
            return true;
        }
        let is_folded = |at: usize| {
            self.folds
                .get(self.folds.partition_point(|it| it.range.end < at))
                .is_some_and(|it| it.range.start < at)
        };
        let lines = Layout::new(&self.program, breaks).fit(room.width);
        let shown = lines.iter().map(|line| line.range.start).filter(|at| !is_folded(*at));
        let splits_a_pile =
            |at: usize| text[..at].ends_with(CLOSERS) && text[at..].starts_with(CLOSERS);
        shown.clone().count() > room.lines || (room.width >= 60 && shown.clone().any(splits_a_pile))
    }
}

/// Numbers the nodes that print alike in one program but have different details (`emit detail:`),
/// such as two closures from one declaration. Each keeps its number for the rest of the run.
///
/// The map has, for each name, the details that have been numbered, in order.
#[derive(Default)]
pub struct Namesakes(FxHashMap<String, IndexSet<String>>);

impl Namesakes {
    /// Gives the subscripts to insert, each with its offset. `introduce` is called with the
    /// numbered name and the detail, the first time that each appears.
    pub fn numbers(
        &mut self,
        program: &Printed,
        mut introduce: impl FnMut(String, &str),
    ) -> Vec<(usize, String)> {
        let named = program.details.iter().filter_map(|(span, detail)| match detail {
            Detail::Text(detail) => Some((program.spans[*span].range(), detail)),
            Detail::Picture(_) => None,
        });
        let (mut first, mut is_ambiguous) = (FxHashMap::default(), FxHashMap::default());
        for (range, detail) in named.clone() {
            let name = &program.text[range];
            *is_ambiguous.entry(name).or_insert(false) |=
                *first.entry(name).or_insert(detail) != detail;
        }
        let number = |(range, detail): (Range<usize>, &String)| {
            let name = &program.text[range.clone()];
            let mut index = self.0.get(name).and_then(|known| known.get_index_of(detail));
            let is_new = index.is_none() && is_ambiguous[name];
            if is_new {
                index = Some(self.0.entry(name.into()).or_default().insert_full(detail.clone()).0);
            }
            let digits = (index? + 1).to_string();
            let subscript = String::from_iter(
                digits.chars().filter_map(|it| char::from_u32('₀' as u32 + it.to_digit(10)?)),
            );
            if is_new {
                introduce(format!("{name}{subscript}"), detail);
            }
            Some((range.end, subscript))
        };
        named.filter_map(number).collect()
    }
}
