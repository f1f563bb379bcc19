//! Shows a stepper's steps. A step reduces one part of the program, the *redex*, to a *result*.
//! With `--steps calls` there are *stages* in place of steps: the programs in which a call is next,
//! or has just given its value.
//!
//! There are three reports: `json` for other programs, which is the simplest and the one to read
//! first, `text/` for a terminal, and `picture` for one drawing of the tree. Two files also serve
//! the page: `view` folds a program for a reader, and `drawing` turns it back into a tree.

pub(super) mod drawing;
#[cfg(feature = "cli")]
mod json;
mod picture;
#[cfg(feature = "cli")]
mod text;
pub(super) mod view;

pub use picture::{Draw, StepPicture};
#[cfg(feature = "cli")]
pub use {
    json::StepsJson,
    text::{Screen, StepsText},
};

use std::ops::Range;

use crate::engine::{Selection, Stage, Step, Wants};

/// How much of a run is shown, as `--steps`, `--full` and `--skip` say.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub selection: Selection,
    /// Whether nothing is folded.
    pub full: bool,
    /// How many steps are left out at the start.
    pub skip: u64,
}

impl Reading {
    /// The events that a report needs for a reading. With no reading, it wants no steps at all.
    pub fn wants(reading: Option<Reading>) -> Wants {
        let Reading { selection, skip, .. } = reading.unwrap_or_default();
        Wants { steps: reading.is_some(), selection, skip, ..Wants::default() }
    }
}

/// The ranges in which the program after a step has changed: each result, and then an empty range
/// where the redex began.
pub fn changes(step: &Step) -> Vec<Range<usize>> {
    let gap = step.redex.as_ref().map(|redex| redex.start..redex.start);
    step.result.iter().cloned().chain(gap).collect()
}

impl Stage<'_> {
    /// The ranges to keep in view: the values that calls have just given, and the call that is
    /// next.
    pub fn ranges(&self) -> Vec<Range<usize>> {
        self.values.iter().chain(&self.call).cloned().collect()
    }
}
