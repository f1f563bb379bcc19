//! Carries what a worker thread writes to the main thread, which shows it in the order of the
//! files.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::SyncSender;
use std::time::Duration;

use crate::error::{Error, Result};

/// Something that was done to a worker's console.
pub enum Message {
    Output(Vec<u8>),
    Report(Error),
    Warnings(Vec<Error>),
    /// The output file is to be kept even if the command fails.
    KeepOnFailure,
    /// The command fails, for a reason that the output gives.
    Failure,
}

/// A worker's end of the channel for one file.
#[derive(Clone)]
pub struct Relay {
    pub sender: SyncSender<Message>,
    /// The number of this file.
    pub own: usize,
    /// The number of the file whose messages the main thread is showing.
    pub shown: Arc<AtomicUsize>,
}

impl Relay {
    /// What `shown` is once the main thread listens no more.
    pub const ENDED: usize = usize::MAX;

    pub fn send(&self, message: Message) -> Result<()> {
        self.sender.send(message).map_err(|_| ended())
    }

    /// Waits for the earlier files to be done, for as long as `must_wait` says so.
    pub fn wait_for_turn(&self, must_wait: impl Fn() -> bool) -> Result<()> {
        loop {
            match self.shown.load(Ordering::Relaxed) {
                Relay::ENDED => return Err(ended()),
                shown if shown == self.own || !must_wait() => return Ok(()),
                _ => std::thread::sleep(Duration::from_millis(2)),
            }
        }
    }
}

fn ended() -> Error {
    Error::usage("the output has ended")
}
