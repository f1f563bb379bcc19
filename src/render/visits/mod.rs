//! The trace of a walk, and what its renderings all say of a visit.

mod json;
mod svg;
mod text;

pub use json::TraceJson;
pub use svg::TraceSvg;
pub use text::TraceText;

use crate::engine::{Ending, Visit};
use crate::tree::Node;

impl Visit<'_> {
    /// `down`, `up` and `leaf`, as the visit found them.
    pub fn join_points(&self) -> [(&'static str, bool); 3] {
        let arity = self.node.arity();
        [("down", self.from == 0), ("up", self.from >= arity), ("leaf", arity == 0)]
    }

    pub fn replacement(&self) -> Option<&Node> {
        Some(self.cursor.current()).filter(|now| !now.is(self.node))
    }

    /// Why the walk ended here, if it did.
    pub fn reason(&self) -> Option<String> {
        Some(match self.ending.as_ref()? {
            Ending::AboveRoot => "it stepped off the root".into(),
            Ending::BelowLeaf => "it stepped off a leaf".into(),
            Ending::Stopped => "it reached stop".into(),
            Ending::Returned(value) => format!("it returned {}", value.brief()),
            Ending::Failed => "it failed".into(),
        })
    }
}
