//! Counts visits, steps and other work, so that every run ends.
//!
//! Steps have one limit for the whole run. Visits and work have limits that start afresh at each
//! step, so a stepper may run for as long as it makes progress. Counting is one addition and one
//! comparison, and only every so often is the [`Meter`] checked in full.

use crate::engine::fault::{Fallible, Fault};
use crate::error::Result;
use crate::limits;
use crate::wording::counted;

/// The number of visits, or of units of work, between two full checks.
const PULSE: u64 = 1 << 16;
/// The units of work that are allowed for each visit that is. A call or a turn of a loop is one
/// unit, and so is copying a few dozen bytes.
const WORK_PER_VISIT: u64 = 8;

/// A callback that gets the visits and steps so far, every few milliseconds and after every few
/// megabytes built. It can show progress, or end the run to bound its time or memory.
pub type Pulse<'a> = &'a dyn Fn(u64, u64) -> Result<()>;

pub struct Meter<'a> {
    pulse: Pulse<'a>,
    visits: Allowance,
    work: Allowance,
    steps: u64,
    step_limit: u64,
    /// The steps that were shown, if only some are.
    shown: u64,
    shown_limit: u64,
    outside_inputs: u64,
}

/// A count that starts afresh at each step.
struct Allowance {
    used: u64,
    /// The value of `used` at which the next full check is due.
    next_check: u64,
    /// The value of `used` past which the run fails.
    deadline: u64,
    limit: u64,
}

/// The run's own count of steps and its limit, which are set aside during an `attempt`.
pub struct OuterSteps {
    steps: u64,
    limit: u64,
}

impl Allowance {
    fn new(limit: u64) -> Allowance {
        Allowance { used: 0, next_check: limit.min(PULSE), deadline: limit, limit }
    }

    /// Adds to the count, and says whether a full check is due.
    #[inline(always)]
    fn spend(&mut self, units: u64) -> bool {
        self.used += units;
        self.used > self.next_check
    }

    #[inline]
    fn renew(&mut self) {
        self.deadline = self.used.saturating_add(self.limit);
    }

    fn is_spent(&mut self) -> bool {
        self.next_check = self.deadline.min(self.used + PULSE);
        self.used > self.deadline
    }
}

impl<'a> Meter<'a> {
    /// A low limit on visits does not lower the one on work, which the user does not see.
    pub fn new(
        visit_limit: u64,
        default_visit_limit: u64,
        step_limit: u64,
        pulse: Pulse<'a>,
    ) -> Meter<'a> {
        let work =
            Allowance::new(visit_limit.max(default_visit_limit).saturating_mul(WORK_PER_VISIT));
        let (visits, shown_limit) = (Allowance::new(visit_limit), step_limit);
        Meter {
            pulse,
            visits,
            work,
            steps: 0,
            step_limit,
            shown: 0,
            shown_limit,
            outside_inputs: 0,
        }
    }

    /// Applies the limit on steps only to those that [`Meter::count_shown`] counts.
    pub fn limit_shown_steps(&mut self) {
        self.step_limit = self.step_limit.max(limits::STEPS_UNSEEN);
    }

    pub fn allow_more_steps(&mut self, steps: u64) {
        self.step_limit = self.step_limit.saturating_add(steps);
    }

    pub fn shown_limit(&self) -> u64 {
        self.shown_limit
    }

    pub fn count_shown(&mut self) -> Fallible<()> {
        if self.shown == self.shown_limit {
            return Err(out_of_steps(self.shown_limit));
        }
        self.shown += 1;
        Ok(())
    }

    /// How often the run has used a random number, the clock or a function of the host.
    pub fn outside_inputs(&self) -> u64 {
        self.outside_inputs
    }

    pub fn count_outside_input(&mut self) {
        self.outside_inputs += 1;
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline(always)]
    pub fn visits(&self) -> u64 {
        self.visits.used
    }

    /// Says whether [`Meter::check`] is due.
    #[inline(always)]
    pub fn count_visit(&mut self) -> bool {
        self.visits.spend(1)
    }

    /// Says whether [`Meter::check`] is due.
    #[inline(always)]
    pub fn count_work(&mut self, units: usize) -> bool {
        self.work.spend(units as u64)
    }

    #[inline]
    pub fn count_step(&mut self) -> Fallible<()> {
        if self.steps == self.step_limit {
            return Err(out_of_steps(self.step_limit));
        }
        self.steps += 1;
        self.renew();
        Ok(())
    }

    /// Starts the limits on visits and work afresh.
    #[inline]
    pub fn renew(&mut self) {
        self.visits.renew();
        self.work.renew();
    }

    pub fn begin_attempt(&mut self, step_limit: u64) -> OuterSteps {
        let limit = std::mem::replace(&mut self.step_limit, step_limit);
        OuterSteps { steps: std::mem::take(&mut self.steps), limit }
    }

    /// Gives the steps that the attempt took.
    pub fn end_attempt(&mut self, outer: OuterSteps) -> u64 {
        self.step_limit = outer.limit;
        std::mem::replace(&mut self.steps, outer.steps)
    }

    /// Fails if the visits or the work are spent.
    pub fn check(&mut self) -> Fallible<()> {
        let message = if self.visits.is_spent() {
            format!("stopped at the limit of {}", counted(self.visits.limit, "visit"))
        } else if self.work.is_spent() {
            format!("stopped at the limit of {} calls, turns of loops and copies", self.work.limit)
        } else {
            return Ok(());
        };
        Err(Fault::limit(message)
            .with_help("if the walk does end, allow it more with `--max-visits N`"))
    }

    pub fn pulse(&self) -> Result<()> {
        (self.pulse)(self.visits.used, self.steps)
    }
}

#[cold]
fn out_of_steps(limit: u64) -> Fault {
    Fault::limit(format!("stopped at the limit of {}", counted(limit, "step")))
        .with_help("if the program does end, allow more steps with `--limit N`")
}
