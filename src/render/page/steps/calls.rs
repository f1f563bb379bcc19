//! Collects the calls that a stepped program makes, for the page's tree of calls.

use std::ops::Range;

use serde_json::{Value, json};

use crate::engine::Stage;
use crate::render::one_line;
use crate::wording::gist;

#[derive(Default)]
pub struct Calls {
    /// Every call, in the order in which they begin.
    all: Vec<Value>,
    /// The indexes of the calls under way, the innermost last.
    running: Vec<usize>,
}

impl Calls {
    /// Ends the calls that have given their values at this stage, and begins the one that is next.
    pub fn note(&mut self, stage: &Stage) {
        let caption =
            |range: &Range<usize>| one_line(&gist(&stage.program.text[range.clone()], 32));
        for value in stage.values {
            if let Some(call) = self.running.pop() {
                self.all[call]["value"] = caption(value).into();
                self.all[call]["last"] = stage.number.into();
            }
        }
        if let Some(call) = &stage.call {
            let (caller, first) = (self.running.last(), stage.number + 1);
            self.all.push(json!({"call": caption(call), "caller": caller, "first": first}));
            self.running.push(self.all.len() - 1);
        }
    }

    pub fn take(&mut self) -> Value {
        std::mem::take(&mut self.all).into()
    }
}
