//! The buffer for what a script prints.
//!
//! Output normally goes to the listener in large pieces. It can also be captured as a text, which
//! is how a printer's output becomes the program of a step.

use crate::engine::events::Listener;
use crate::engine::fault::Fallible;
use crate::engine::value::{Value, check_printed};
use crate::limits;

/// Output is handed over in pieces of about this many bytes.
const PIECE: usize = 32 << 10;

/// The buffer and its listener. Text that is being captured never reaches the listener.
pub struct Output<'a> {
    listener: &'a mut dyn Listener,
    text: String,
    /// How many captures are under way. `text` is the innermost one's.
    captures: usize,
    /// Whether output waits for the end of its visit, which a trace shows it with.
    by_visit: bool,
}

/// What [`Output::end_capture`] needs to go on with the text around it.
pub struct OuterText(String);

impl<'a> Output<'a> {
    pub fn new(listener: &'a mut dyn Listener) -> Output<'a> {
        Output { by_visit: listener.wants().visits, listener, text: String::new(), captures: 0 }
    }

    pub fn listener(&mut self) -> &mut dyn Listener {
        self.listener
    }

    /// The listener, and the output that it has yet to get.
    pub fn pending(&mut self) -> (&mut dyn Listener, &str) {
        (self.listener, &self.text)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn captures(&self) -> usize {
        self.captures
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        match *text.as_bytes() {
            [byte @ ..0x80] => self.text.push(byte.into()),
            _ => self.text.push_str(text),
        }
    }

    /// Appends a value, and gives the number of bytes.
    #[inline(always)]
    pub fn write(&mut self, value: &Value) -> Fallible<usize> {
        let start = self.text.len();
        value.write(&mut self.text, limits::VALUE + if self.captures > 0 { 0 } else { start })?;
        Ok(self.text.len() - start)
    }

    /// Whether there is so much text that [`Output::handle_long_text`] is due.
    #[inline(always)]
    pub fn is_long(&self) -> bool {
        self.text.len() > PIECE
    }

    /// Passes a long text on if it can, and otherwise checks it against the limit on size. A
    /// stepper's output is held back as long as possible, since the limit on steps may yet refuse
    /// the step that it belongs to.
    pub fn handle_long_text(&mut self, stepping: bool) -> Fallible<()> {
        if self.captures > 0 || self.by_visit {
            return check_printed(self.text.len());
        }
        if stepping && self.text.len() <= limits::MIB { Ok(()) } else { self.flush() }
    }

    /// Hands the output over, unless it waits for its visit.
    #[inline]
    pub fn flush_unless_traced(&mut self) -> Fallible<()> {
        if self.by_visit { Ok(()) } else { self.flush() }
    }

    #[inline]
    pub fn flush(&mut self) -> Fallible<()> {
        if self.text.is_empty() || self.captures > 0 {
            return Ok(());
        }
        let result = self.listener.output(&self.text);
        self.text.clear();
        Ok(result?)
    }

    /// Drops the output that has not been handed over.
    pub fn discard(&mut self) {
        if self.captures == 0 {
            self.text.clear();
        }
    }

    /// From now on, what is printed is appended to `buffer`.
    #[inline]
    pub fn begin_capture(&mut self, buffer: String) -> OuterText {
        self.captures += 1;
        OuterText(std::mem::replace(&mut self.text, buffer))
    }

    #[inline]
    pub fn end_capture(&mut self, outer: OuterText) -> String {
        self.captures -= 1;
        std::mem::replace(&mut self.text, outer.0)
    }
}
