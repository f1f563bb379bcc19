//! Collects the long arrays of a recording as JSON text, within a limit on their size.
//!
//! A run may have a million visits. As `serde_json` values those would take many times the room of
//! their text, so each item is written out as soon as it is made.

use serde_json::Value;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// The room that is left for all the arrays of one recording.
pub struct Tape {
    room: usize,
    limit: usize,
    when_full: Error,
}

impl Tape {
    pub fn new(limit: usize) -> Tape {
        let message =
            format!("this run is past the limit of {} MiB for a page", limit / limits::MIB);
        let when_full = Error::new(ErrorKind::Limit, message)
            .with_help("the text and JSON formats have no such limit");
        Tape { room: limit, limit, when_full }
    }

    /// The same tape, with another error for when it is full.
    pub fn failing_with(self, when_full: Error) -> Tape {
        Tape { when_full, ..self }
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    /// Appends an item to the text of an array, or fails if there is no room for it.
    pub fn record(&mut self, array: &mut String, item: &Value) -> Result<()> {
        let text = item.to_string();
        // The viewer makes objects of these, which take more room than short text does.
        self.room = self.room.checked_sub(text.len() + 16).ok_or_else(|| self.when_full.clone())?;
        array.extend([if array.is_empty() { "" } else { "," }, &text]);
        Ok(())
    }
}

/// Adds arrays that are already text, each under its name, to a JSON object.
pub fn with_arrays(object: impl ToString, arrays: &[(&str, &str)]) -> String {
    let mut text = object.to_string();
    text.pop();
    arrays.iter().for_each(|(name, items)| text.extend([",\"", name, "\":[", items, "]"]));
    text + "}"
}
