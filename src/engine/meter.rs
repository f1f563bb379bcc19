//! Counts visits, steps and other work, so that every run ends.

use super::fault::{Fault, Outcome};
use super::machine::Machine;
use crate::error::{Result, counted};

/// Visits, or units of work, between two pulses.
const PULSE: u64 = 1 << 16;
/// A call or a loop's turn is one unit of work, and so is copying a few dozen bytes.
const WORK_PER_VISIT: u64 = 8;

/// Gets the visits and steps so far every few milliseconds, and after every few megabytes built.
/// It can show progress, and end the run to bound time or memory.
pub type Pulse<'a> = &'a dyn Fn(u64, u64) -> Result<()>;

pub struct Meter<'a> {
    pulse: Pulse<'a>,
    pub visits: Allowance,
    work: Allowance,
    pub steps: u64,
    pub step_limit: u64,
}

/// A count that starts afresh at each step.
pub struct Allowance {
    pub used: u64,
    /// When to look at `deadline` next.
    next_check: u64,
    deadline: u64,
    limit: u64,
}

impl Allowance {
    fn new(limit: u64) -> Allowance {
        Allowance { used: 0, next_check: limit.min(PULSE), deadline: limit, limit }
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
    pub fn new(visit_limit: u64, usual: u64, step_limit: u64, pulse: Pulse<'a>) -> Meter<'a> {
        let work = Allowance::new(visit_limit.max(usual).saturating_mul(WORK_PER_VISIT));
        Meter { pulse, visits: Allowance::new(visit_limit), work, steps: 0, step_limit }
    }

    #[inline]
    pub fn count_step(&mut self) -> Outcome<()> {
        if self.steps == self.step_limit {
            return Err(self.out_of_steps());
        }
        self.steps += 1;
        self.renew();
        Ok(())
    }

    #[inline]
    pub fn renew(&mut self) {
        self.visits.renew();
        self.work.renew();
    }

    #[cold]
    fn out_of_steps(&self) -> Fault {
        let message = format!("stopped at the limit of {}", counted(self.step_limit, "step"));
        Fault::limit(message)
            .with_help("if the program does end, allow more steps with `--limit N`")
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub fn count_visit(&mut self) -> Outcome<()> {
        self.meter.visits.used += 1;
        if self.meter.visits.used > self.meter.visits.next_check {
            self.check_meter()
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub fn count_work(&mut self, units: usize) -> Outcome<()> {
        self.meter.work.used += units as u64;
        if self.meter.work.used > self.meter.work.next_check { self.check_meter() } else { Ok(()) }
    }

    #[cold]
    fn check_meter(&mut self) -> Outcome<()> {
        let Meter { visits, work, steps, .. } = &mut self.meter;
        let message = if visits.is_spent() {
            format!("stopped at the limit of {}", counted(visits.limit, "visit"))
        } else if work.is_spent() {
            format!("stopped at the limit of {} calls, turns of loops and copies", work.limit)
        } else {
            let (visits, steps) = (visits.used, *steps);
            self.flush_unless_stepping()?;
            self.listener.flush()?;
            return Ok((self.meter.pulse)(visits, steps)?);
        };
        Err(Fault::limit(message)
            .with_help("if the walk does end, allow it more with `--max-visits N`"))
    }
}
