//! Compiles `?P`, `x is P` and `match`. A `match` jumps on the label, to the first arm that could
//! match it.

use rustc_hash::FxHashMap;

use super::condition::truth;
use super::routines::Alias;
use super::{Compiler, Mark};
use crate::engine::fault::{At, Spot};
use crate::engine::instructions::{Instruction, Operand};
use crate::engine::matching::{Matcher, Subject};
use crate::engine::value::Value;
use crate::script::{Arm, Expression, Pattern};
use crate::tree::Key;

/// So many options get an instruction each, since together those that bind take a search.
const FEW_OPTIONS: usize = 4;

impl Compiler<'_> {
    /// Jumps if whether the subject matches is `when`.
    pub(super) fn test(
        &self,
        subject: &Expression,
        pattern: &Pattern,
        when: bool,
        to: Mark,
        spot: Spot,
    ) {
        if let Some(subject) = self.at_hand(subject) {
            return self.test_at_hand(subject, pattern, when, to, spot);
        }
        // The subject gets a slot of its own, which is emptied on both ways out.
        let (this, slot) = (self.reserving(1), self.free);
        let (jumping, after) = (self.out.mark(), self.out.mark());
        this.set(slot, subject);
        this.test_at_hand(Subject::Local(slot as u32), pattern, when, jumping, spot);
        self.release(slot);
        self.out.add(Instruction::Jump(after));
        self.out.place(jumping);
        self.release(slot);
        self.out.add(Instruction::Jump(to));
        self.out.place(after);
    }

    fn test_at_hand(&self, subject: Subject, pattern: &Pattern, when: bool, to: Mark, spot: Spot) {
        let options = match pattern {
            Pattern::Either(options) if options.len() <= FEW_OPTIONS && !pattern.has_guard() => {
                options
            }
            _ => {
                let matcher = Box::new(self.matcher(pattern, spot));
                return self.out.add(Instruction::Match { when, to, subject, matcher });
            }
        };
        let after = self.out.mark();
        for (number, option) in (1..).zip(options) {
            let is_last = number == options.len();
            let (when, to) = if when || is_last { (when, to) } else { (true, after) };
            self.test_at_hand(subject, option, when, to, spot);
        }
        self.out.place(after);
    }

    fn matcher(&self, pattern: &Pattern, spot: Spot) -> Matcher {
        Matcher::new(pattern, self.offset, spot, &|guard| {
            let (test, spot) = (self.operand(&guard.condition), self.spot(guard.condition.site));
            Box::new(move |machine| test.with(machine, |_, it| truth(it).at(spot)))
        })
    }

    /// Drops a subject that was computed, so that what follows can change it in place.
    fn release(&self, slot: usize) {
        self.out.add(Instruction::Set(slot, Operand::Constant(Value::Null)));
    }

    /// Compiles a `match`. `otherwise` compiles what happens to the subject if no arm fits.
    pub(super) fn arms<Body>(
        &self,
        subject: &Expression,
        arms: &[Arm<Body>],
        body: impl Fn(&Compiler, &Body),
        otherwise: impl FnOnce(Operand),
    ) {
        let (out, spot) = (self.out, self.spot(subject.site));
        let may_replace = |arm: &Arm<Body>| {
            arm.guard.iter().any(|it| self.may_replace(it)) || arm.pattern.has_guard()
        };
        let at_hand = self.at_hand(subject).filter(|_| !arms.iter().any(may_replace));
        let (this, slot) = (self.reserving(usize::from(at_hand.is_none())), self.free);
        if at_hand.is_none() {
            this.set(slot, subject);
        }
        let release = || at_hand.is_none().then(|| self.release(slot));
        let subject = at_hand.unwrap_or(Subject::Local(slot as u32));

        // For each arm, the marks before and after its pattern. One more is for when none fits.
        let marks: Vec<_> = (0..=arms.len()).map(|_| (out.mark(), out.mark())).collect();
        let (routes, end) = (Routes::new(arms), out.mark());
        let entry = |key: Option<Key>| {
            let arm = key.and_then(|key| routes.first.get(&key)).copied().unwrap_or(routes.other);
            let is_settled = arms.get(arm).is_some_and(|arm| arm.pattern.tests_only_labels());
            if is_settled { marks[arm].1 } else { marks[arm].0 }
        };
        if let Some(last) = routes.first.keys().max().filter(|_| arms.len() > 1) {
            let otherwise = entry(None);
            let mut table = vec![otherwise; last + 1];
            routes.first.keys().for_each(|key| table[*key] = entry(Some(*key)));
            out.add(Instruction::Switch { otherwise, subject, table: table.into() });
        }
        for (index, arm) in arms.iter().enumerate() {
            let to = marks[routes.next[index]].0;
            out.place(marks[index].0);
            if !matches!(arm.pattern, Pattern::Any) {
                this.test_at_hand(subject, &arm.pattern, false, to, spot);
            }
            out.place(marks[index].1);
            arm.guard.iter().for_each(|guard| this.branch(guard, false, to));
            release();
            body(self, &arm.body);
            out.add(Instruction::Jump(end));
        }
        out.place(marks[arms.len()].0);
        otherwise(match subject {
            Subject::Current => self.current(),
            Subject::Local(slot) => Operand::Local(slot as usize),
        });
        release();
        out.place(end);
    }

    fn at_hand(&self, subject: &Expression) -> Option<Subject> {
        match self.alias(subject)? {
            Alias::Current => Some(Subject::Current),
            Alias::Local(slot) => Some(Subject::Local(slot as u32)),
            _ => None,
        }
    }
}

/// Which arms are tried. The one past the last stands for none.
struct Routes {
    /// The first that can match each key, and the first for a key that is not here.
    first: FxHashMap<Key, usize>,
    other: usize,
    /// For each arm, the one to try if it fails.
    next: Vec<usize>,
}

impl Routes {
    fn new<Body>(arms: &[Arm<Body>]) -> Routes {
        let (mut first, mut other) = (FxHashMap::default(), arms.len());
        // For an arm that takes only one label, the next arm that can match that label.
        let mut alike = vec![None; arms.len()];
        for (index, arm) in arms.iter().enumerate().rev() {
            let keys = arm.pattern.keys();
            match keys.as_deref() {
                None => other = index,
                Some([key]) => alike[index] = Some(other.min(*first.get(key).unwrap_or(&other))),
                Some(_) => {}
            }
            first.extend(keys.into_iter().flatten().map(|key| (key, index)));
        }
        let can_fail =
            |arm: usize| arms[arm].guard.is_some() || !arms[arm].pattern.tests_only_labels();
        first.values_mut().for_each(|arm| *arm = other.min(*arm));
        // An arm that the one before falls into may be tried on any label, so it can skip nothing.
        let mut falls = false;
        let next = alike.into_iter().enumerate().map(|(arm, alike)| {
            let skip = alike.filter(|_| !falls);
            falls = skip.is_none() && (falls || can_fail(arm));
            skip.unwrap_or(arm + 1)
        });
        Routes { first, other, next: next.collect() }
    }
}
