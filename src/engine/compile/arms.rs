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

/// A pattern `P | Q` with up to this many options gets an instruction for each. Matched together,
/// options that bind variables would need the slow search.
const FEW_OPTIONS: usize = 4;

impl Compiler<'_> {
    /// Compiles a jump that is taken if the result of matching the subject equals `when`.
    pub(super) fn branch_on_pattern(
        &self,
        subject: &Expression,
        pattern: &Pattern,
        when: bool,
        to: Mark,
        spot: Spot,
    ) {
        if let Some(subject) = self.direct_subject(subject) {
            return self.branch_on_subject(subject, pattern, when, to, spot);
        }
        // The subject gets a slot of its own, which is emptied on both ways out.
        let (this, slot) = (self.reserving(1), self.free);
        let (jumping, after) = (self.out.mark(), self.out.mark());
        this.set(slot, subject);
        this.branch_on_subject(Subject::Local(slot as u32), pattern, when, jumping, spot);
        self.release(slot);
        self.out.add(Instruction::Jump(after));
        self.out.place(jumping);
        self.release(slot);
        self.out.add(Instruction::Jump(to));
        self.out.place(after);
    }

    fn branch_on_subject(
        &self,
        subject: Subject,
        pattern: &Pattern,
        when: bool,
        to: Mark,
        spot: Spot,
    ) {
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
            self.branch_on_subject(subject, option, when, to, spot);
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
        let direct = self.direct_subject(subject).filter(|_| !arms.iter().any(may_replace));
        let (this, slot) = (self.reserving(usize::from(direct.is_none())), self.free);
        if direct.is_none() {
            this.set(slot, subject);
        }
        let release = || direct.is_none().then(|| self.release(slot));
        let subject = direct.unwrap_or(Subject::Local(slot as u32));

        // The marks past those of the last arm are for when no arm fits.
        let new_marks = |_| ArmMarks { before_pattern: out.mark(), after_pattern: out.mark() };
        let marks: Vec<_> = (0..=arms.len()).map(new_marks).collect();
        let (routes, end) = (Routes::new(arms), out.mark());
        let entry = |key: Option<Key>| {
            let arm = key.and_then(|key| routes.first.get(&key)).copied().unwrap_or(routes.other);
            let is_settled = arms.get(arm).is_some_and(|arm| arm.pattern.tests_only_labels());
            if is_settled { marks[arm].after_pattern } else { marks[arm].before_pattern }
        };
        if let Some(last) = routes.first.keys().max().filter(|_| arms.len() > 1) {
            let otherwise = entry(None);
            let mut table = vec![otherwise; last + 1];
            routes.first.keys().for_each(|key| table[*key] = entry(Some(*key)));
            out.add(Instruction::Switch { otherwise, subject, table: table.into() });
        }
        for (index, arm) in arms.iter().enumerate() {
            let to = marks[routes.next[index]].before_pattern;
            out.place(marks[index].before_pattern);
            if !matches!(arm.pattern, Pattern::Any) {
                this.branch_on_subject(subject, &arm.pattern, false, to, spot);
            }
            out.place(marks[index].after_pattern);
            arm.guard.iter().for_each(|guard| this.branch(guard, false, to));
            release();
            body(self, &arm.body);
            out.add(Instruction::Jump(end));
        }
        out.place(marks[arms.len()].before_pattern);
        otherwise(match subject {
            Subject::Current => self.current(),
            Subject::Local(slot) => Operand::Local(slot as usize),
        });
        release();
        out.place(end);
    }

    /// Gives the subject as a place to look at, if it needs no computing.
    fn direct_subject(&self, subject: &Expression) -> Option<Subject> {
        match self.alias(subject)? {
            Alias::Current => Some(Subject::Current),
            Alias::Local(slot) => Some(Subject::Local(slot as u32)),
            _ => None,
        }
    }
}

/// Where a jump can enter an arm. It skips the pattern if the label alone decides that it matches.
struct ArmMarks {
    before_pattern: Mark,
    after_pattern: Mark,
}

/// The order in which a `match` tries its arms. The index past the last arm means that none fits.
struct Routes {
    /// The first arm that can match each key.
    first: FxHashMap<Key, usize>,
    /// The first arm that can match any other key.
    other: usize,
    /// For each arm, the one to try if it fails.
    next: Vec<usize>,
}

impl Routes {
    fn new<Body>(arms: &[Arm<Body>]) -> Routes {
        let (mut first, mut other) = (FxHashMap::default(), arms.len());
        // For an arm that takes only one label, the next arm that can match that label.
        let mut next_with_label = vec![None; arms.len()];
        for (index, arm) in arms.iter().enumerate().rev() {
            let keys = arm.pattern.keys();
            match keys.as_deref() {
                None => other = index,
                Some([key]) => {
                    next_with_label[index] = Some(other.min(*first.get(key).unwrap_or(&other)))
                }
                Some(_) => {}
            }
            first.extend(keys.into_iter().flatten().map(|key| (key, index)));
        }
        let can_fail =
            |arm: usize| arms[arm].guard.is_some() || !arms[arm].pattern.tests_only_labels();
        first.values_mut().for_each(|arm| *arm = other.min(*arm));
        // An arm that the one before falls into may be tried on any label, so it can skip nothing.
        let mut falls = false;
        let next = next_with_label.into_iter().enumerate().map(|(arm, next_with_label)| {
            let skip = next_with_label.filter(|_| !falls);
            falls = skip.is_none() && (falls || can_fail(arm));
            skip.unwrap_or(arm + 1)
        });
        Routes { first, other, next: next.collect() }
    }
}
