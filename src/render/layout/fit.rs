//! Chooses the breaks, in one pass from left to right.
//!
//! As a rule, a break is taken if the text up to the next break of its rank would not fit, so an
//! outer group breaks before those inside it. [`is_taken`] has the exceptions. Where a group
//! starts, [`plan`] settles how its lines are indented: *aligned* under its first character, or
//! *hanging*, one level in from the margin.

use super::document::{Document, Extent, Piece};
use super::lines::{Line, Lines};
use super::scan::{Break, BreakStyle, Group, Kind};

/// A break that moves the text left by no more columns than this is seldom worth a line.
const SMALL_GAIN: usize = 4;
/// A list of at most this many items gets a line for each, if one of them is long. Otherwise items
/// share lines.
const FEW_ITEMS: usize = 6;
/// An item of more columns than this is long.
const SHORT_ITEM: usize = 24;
/// The extra columns that set a line off from one that it would seem to be the sibling of.
const NUDGE: usize = 2;

/// How a group is laid out, which is settled where it starts.
#[derive(Clone, Copy, Default)]
struct Plan {
    /// The indentation after an aligned break.
    aligned: usize,
    /// The indentation after a hanging break.
    hanging: usize,
    /// The indentation that inner groups which start on its first line hang from.
    margin: usize,
    /// How many columns the lines that the printer itself began in it move to the right.
    shift: isize,
    /// Whether it breaks after its opening bracket.
    starts_a_line: bool,
    /// Whether it takes all of its commas and aligned breaks.
    breaks_everywhere: bool,
    /// Whether the indentation can grow no more, so that lines are filled.
    is_cramped: bool,
    /// The offset where it starts, if operators or keywords follow its first part.
    first_operand: Option<usize>,
    has_breaks: bool,
    /// The number of the line that it starts on.
    first_line: usize,
    /// The line on which the latest of its pieces starts.
    piece_line: usize,
}

/// Lays a document out into `lines`, which know the text and the width.
pub fn fit(document: &Document, mut lines: Lines) -> Vec<Line> {
    let mut plans: Vec<Plan> = Vec::with_capacity(document.groups.len());
    // The indentation that the printer gave to the line that is being broken.
    let mut printed_indent = lines.indent();
    // The deepest indentation that the printer gave to any line.
    let newlines =
        document.breaks.iter().map(|it| &it.0).filter(|it| it.style == BreakStyle::Newline);
    let deepest = newlines.map(|it| it.next - it.at - 1).max().unwrap_or_default();
    for (point, piece) in &document.breaks {
        // Plan each group that starts before this break.
        while let Some((group, extent)) = document.groups.get(plans.len())
            && (group.start < point.at || plans.len() <= point.group)
        {
            lines.reach(group.start);
            let parent = plans.get(group.parent).copied().unwrap_or_default();
            let plan = plan(group, extent, &parent, &lines, printed_indent);
            lines.overflow_at(plan.hanging);
            plans.push(plan);
        }
        lines.reach(point.at);
        let plan = &mut plans[point.group];
        let indent = match point.style {
            BreakStyle::Newline => {
                printed_indent = lines.squeezed(point.next - point.at - 1, deepest);
                let indent = printed_indent.saturating_add_signed(plan.shift);
                (plan.aligned, plan.hanging) = (indent, lines.further_in(indent));
                indent
            }
            BreakStyle::Hanging => plan.hanging,
            BreakStyle::Beside => lines.deepest().min(plan.aligned + NUDGE),
            _ => plan.aligned,
        };
        if is_taken(point, piece, plan, indent, &lines) {
            lines.end_line(point.at, point.next, indent);
        }
        plan.piece_line = lines.count();
    }
    lines.finish()
}

/// Plans a group that starts on the current line. `printed` is the indentation that the printer
/// gave to that line.
fn plan(group: &Group, extent: &Extent, parent: &Plan, lines: &Lines, printed: usize) -> Plan {
    let (column, line) = (lines.column(group.start), lines.count());
    let margin = match () {
        () if parent.first_line == line => lines.indent().max(parent.margin),
        // The arguments of a function that took several lines belong to the start of the call.
        () if !parent.has_breaks && !lines.is_printers_line() => parent.margin,
        () => lines.indent(),
    };
    let hanging = lines.further_in(margin);
    let is_brackets = matches!(group.kind, Kind::Brackets(_));
    let fits = column + extent.columns <= lines.width();
    let is_far_right = column > lines.deepest();
    // Lining up with the bracket reads best, but what is nested deeply needs the columns.
    let needs_room = column + extent.drift > lines.deepest();
    let hanging = if needs_room { hanging.min(margin + NUDGE) } else { hanging };
    let gain = column.saturating_sub(hanging);
    let starts_a_line = match &group.kind {
        _ if fits => false,
        // Brackets that follow no function.
        Kind::Brackets(opening) if opening.chars().count() == 1 => {
            extent.separators > 0 && is_far_right && gain > NUDGE
        }
        Kind::Brackets(_) if needs_room => gain > NUDGE,
        Kind::Brackets(_) => gain > SMALL_GAIN && column + extent.longest_item > lines.width(),
        _ => false,
    };
    let nudge = if parent.first_operand == Some(group.start) { NUDGE } else { 0 };
    let aligned = if starts_a_line || is_far_right { hanging } else { column + nudge };
    let is_cramped = is_far_right && hanging == lines.deepest();
    let has_long_item = extent.separators < FEW_ITEMS && extent.longest_item > SHORT_ITEM;
    let is_list = is_brackets && !extent.is_chain && has_long_item;
    let margin = if is_brackets && !fits { aligned } else { margin };
    Plan {
        aligned,
        hanging: if margin > lines.indent() { margin + NUDGE } else { hanging }
            .min(lines.deepest()),
        margin,
        shift: if is_brackets { lines.indent() as isize - printed as isize } else { parent.shift },
        starts_a_line: starts_a_line && !is_cramped,
        breaks_everywhere: !fits && (group.together || (is_list && !is_cramped)),
        is_cramped,
        first_operand: (!is_brackets && group.kind != Kind::Whole && extent.spaces > 0)
            .then_some(group.start),
        has_breaks: is_brackets || extent.separators + extent.spaces > 0,
        first_line: line,
        piece_line: line,
    }
}

/// Whether to end the line at a break, if the next would have this indentation. The first arm that
/// applies decides.
fn is_taken(point: &Break, piece: &Piece, plan: &Plan, indent: usize, lines: &Lines) -> bool {
    let fits_here = |columns| lines.column(point.next) + columns <= lines.width();
    let gain = lines.column(point.next).saturating_sub(indent);
    // What follows a piece of several lines is easy to miss, unless it starts a line.
    let follows_lines = plan.piece_line < lines.count() && !lines.is_printers_line();
    match point.style {
        BreakStyle::Newline => true,
        BreakStyle::Opening if plan.starts_a_line => true,
        BreakStyle::Separator | BreakStyle::Aligned if plan.breaks_everywhere => true,
        BreakStyle::Separator | BreakStyle::Aligned | BreakStyle::Beside
            if follows_lines && !plan.is_cramped =>
        {
            true
        }
        // From here on, a break is taken only to make something fit.
        _ if gain == 0 || fits_here(piece.whole) => false,
        // Even the next word would overflow on a new line.
        BreakStyle::Hanging | BreakStyle::Beside
            if indent + piece.to_next_break > lines.width() =>
        {
            false
        }
        _ if !fits_here(piece.to_next_break) => true,
        // The next word fits, so a later break could serve, and this one must be worth a line.
        BreakStyle::Hanging | BreakStyle::Beside | BreakStyle::Opening if gain <= SMALL_GAIN => {
            false
        }
        _ if indent + piece.whole <= lines.width() => true,
        _ => gain > SMALL_GAIN && !plan.is_cramped,
    }
}
