//! A trace as JSON, one visit a line.

use crate::engine::{Listener, Visit, Wants};
use crate::error::{Error, Result};
use crate::render::json::{Array, Entries, Object};
use crate::render::{Report, Sink};

pub struct TraceJson<'a> {
    sink: &'a mut dyn Sink,
    line: String,
}

impl<'a> TraceJson<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> TraceJson<'a> {
        TraceJson { sink, line: String::new() }
    }
}

impl Listener for TraceJson<'_> {
    fn wants(&self) -> Wants {
        Wants::VISITS
    }

    fn visit(&mut self, visit: &Visit) -> Result<()> {
        let event = Object::event(&mut self.line, "visit")
            .field("visit", visit.number as usize)
            .field("path", Array(visit.cursor.path()))
            .field("value", &*visit.node.label().text())
            .field("from", visit.from);
        let event = visit
            .join_points()
            .into_iter()
            .fold(event, |event, (name, holds)| event.field(name, holds));
        // A visit that neither moves nor ends the walk is followed by another at the same place.
        let stays = visit.to.is_none() && visit.jump.is_none() && visit.ending.is_none();
        let event = event
            .field("output", visit.output)
            .field("state", Entries(visit.state.iter().map(|(name, value)| (name, value))))
            .field("to", visit.to)
            .optional("jump", visit.jump.map(|path| Array(path.iter().copied())))
            .optional("removed", visit.removal.map(|_| true))
            .optional("again", stays.then_some(true));
        self.sink.write(event.line())
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }
}

impl Report for TraceJson<'_> {
    fn end(&mut self, _: u64, _: Result<Option<&str>, &Error>) -> Result<()> {
        Ok(())
    }
}
