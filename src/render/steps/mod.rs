//! A stepper's steps, for a reader or a program.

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

/// How much of a run is shown.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub selection: Selection,
    /// Whether nothing is folded.
    pub full: bool,
    /// How many steps are left out at the start.
    pub skip: u64,
}

impl Reading {
    /// None stands for no steps at all.
    pub fn wants(reading: Option<Reading>) -> Wants {
        let Reading { selection, skip, .. } = reading.unwrap_or_default();
        Wants { steps: reading.is_some(), selection, skip, ..Wants::default() }
    }
}

/// Where the program after a step has changed: at what is new, and where the redex was.
pub fn changes(step: &Step) -> Vec<Range<usize>> {
    let gap = step.redex.as_ref().map(|redex| redex.start..redex.start);
    step.result.iter().cloned().chain(gap).collect()
}

impl Stage<'_> {
    /// The values that have just been given, and the call that is next.
    pub fn places(&self) -> Vec<Range<usize>> {
        self.values.iter().chain(&self.call).cloned().collect()
    }
}
