//! Does a job for each of several inputs on every core, with the output that one core would give.
//!
//! Trees and scripts belong to the thread that made them, so each worker reads its own. All that it
//! writes goes through a channel for that input, and the main thread empties those in order.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use super::Input;
use crate::cli::streams::{Console, Relay};
use crate::error::Result;
use crate::limits;
use crate::render::Sink;

/// How many inputs the workers may be ahead of the main thread.
const INPUTS_AHEAD: usize = 256;
/// How many messages may wait in the channel of one input.
const MESSAGES_AHEAD: usize = 8;

/// Does the job for each input. A job fails only if the output is broken, and that ends them all.
pub fn each(
    inputs: &[Input],
    console: &mut Console,
    job: &(dyn Fn(&Input, &mut Console) -> Result<()> + Sync),
) -> Result<()> {
    let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let workers = if inputs.len() > 1 { cores().min(inputs.len()) } else { 1 };
    let (shown, new_console) = (Arc::new(AtomicUsize::new(0)), console.for_workers());
    let (announce, channels) = mpsc::sync_channel(INPUTS_AHEAD);
    let queue = Mutex::new((inputs.iter().enumerate(), announce));
    // Takes the next input, and sends its channel to the main thread. The lock is held for both, so
    // that the channels arrive in the order of the inputs.
    let take = || {
        let (waiting, announce) = &mut *queue.lock().ok()?;
        let ((own, input), (sender, receiver)) =
            (waiting.next()?, mpsc::sync_channel(MESSAGES_AHEAD));
        announce.send(receiver).ok().map(|()| (input, Relay { sender, own, shown: shown.clone() }))
    };
    let work = || {
        while let Some((input, relay)) = take() {
            // A large file waits until it is the earliest, so that no two are in memory at once.
            let turn = relay.wait_for_turn(|| input.size() > limits::SHARED_FILE);
            let console = &mut new_console(relay);
            turn.and_then(|()| job(input, console)).and_then(|()| console.out.flush())?;
        }
        Result::<()>::Ok(())
    };
    thread::scope(|scope| {
        let spawn = |_: &usize| {
            thread::Builder::new().stack_size(limits::STACK).spawn_scoped(scope, work).is_ok()
        };
        let has_workers = workers > 1 && (0..workers).filter(spawn).count() > 0;
        let result = inputs.iter().enumerate().try_for_each(|(number, input)| {
            console.progress.count_files(number, inputs.len());
            shown.store(number, Ordering::Relaxed);
            match has_workers {
                true => channels.recv().into_iter().flatten().try_for_each(|it| console.replay(it)),
                false => job(input, console),
            }
        });
        shown.store(Relay::ENDED, Ordering::Relaxed);
        drop(channels);
        result
    })
}
