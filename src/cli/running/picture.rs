//! A stepper's run as one picture: `--to svg`, `dot` or `forest`, and `--at N`.

use crate::api::Tree;
use crate::error::{Error, Result};
use crate::render::{Draw, Sink, StepPicture};
use crate::session::Session;
use crate::wording::counted;

/// Draws the tree after the step `at`, or after the last. As for [`Session::run`], the inner error
/// is the walk's. It counts only if the run did not reach that step.
pub fn draw_step(
    session: &Session,
    tree: Tree,
    at: Option<u64>,
    draw: Draw,
    out: &mut dyn Sink,
) -> Result<Result<()>> {
    let mut text = String::new();
    let mut picture = StepPicture::new(&mut text, at.unwrap_or(u64::MAX), draw);
    let ended = session.run(tree, &mut picture)?;
    match (at, picture.reached()) {
        (Some(step), Some(reached)) if step == reached => {}
        (Some(step), reached) if ended.is_ok() => {
            let steps = counted(reached.unwrap_or(0), "step");
            return Err(Error::usage(format!("there is no step {step}: this run has {steps}")));
        }
        _ if ended.is_err() => return Ok(ended),
        _ => {}
    }
    out.write(&text).map(Ok)
}
