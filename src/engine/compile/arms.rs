//! Compiles `?P`, `x is P` and `match`. A `match` jumps on the label, to the first arm that could
//! match it.

use rustc_hash::FxHashMap;

use super::condition::truth;
use super::routines::Alias;
use super::{Compiler, Mark};
use crate::engine::fault::{At, Spot};
use crate::engine::instructions::{Instruction, Operand, Query, Subject};
use crate::engine::machine::Machine;
use crate::engine::patterns::{Matcher, Test};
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
        if pattern.backtracks() {
            return self.query(self.operand(subject), pattern, when, to, spot);
        }
        let test = Test::new(pattern, self.offset);
        self.settle(test.reach(), spot);
        let Some(subject) = self.at_hand(subject) else {
            let (subject, matcher) = (self.operand(subject), Matcher::new(test, spot));
            return self.jump_if(when, to, move |machine| {
                let value = subject.get(machine)?;
                match (&value, matcher.bindings.as_deref()) {
                    (Value::Tree(node), _) if !matcher.outline.fits(node) => Ok(false),
                    (Value::Tree(_), Some([])) => Ok(true),
                    _ => machine.search(&matcher.test, &value).at(spot),
                }
            });
        };
        self.test_at_hand(subject, test, when, to, spot);
    }

    /// Jumps if whether the subject matches is `when`, with no closure.
    fn test_at_hand(&self, subject: Subject, test: Test, when: bool, to: Mark, spot: Spot) {
        let options = match test {
            Test::Either(options) if options.len() <= FEW_OPTIONS => options,
            _ => {
                let matcher = Box::new(Matcher::new(test, spot));
                return self.out.add(Instruction::Match { when, to, subject, matcher });
            }
        };
        let (count, after) = (options.len(), self.out.mark());
        for (number, option) in (1..).zip(options) {
            let (when, to) = if when || number == count { (when, to) } else { (true, after) };
            self.test_at_hand(subject, option, when, to, spot);
        }
        self.out.place(after);
    }

    /// The same for a pattern that backtracks.
    fn query(&self, subject: Operand, pattern: &Pattern, when: bool, to: Mark, spot: Spot) {
        let mut query = Query { pattern: pattern.clone(), guards: Vec::new(), offset: self.offset };
        pattern.each(&mut |part| {
            if let Pattern::Guarded(_, guard) = part {
                let (test, spot) =
                    (self.operand(&guard.condition), self.spot(guard.condition.site));
                let test =
                    move |machine: &mut Machine| test.with(machine, |_, it| truth(it).at(spot));
                query.guards.push((guard.clone(), Box::new(test)));
            }
        });
        self.jump_if(when, to, move |machine| {
            let value = subject.get(machine)?;
            query.matches(machine, &value).at(spot)
        });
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
        let mut guards = arms.iter().flat_map(|arm| &arm.guard);
        let backtracks: Vec<bool> = arms.iter().map(|arm| arm.pattern.backtracks()).collect();
        let stays = !backtracks.contains(&true) && !guards.any(|it| self.may_replace(it));
        let at_hand = self.at_hand(subject).filter(|_| stays);
        let (this, slot) = (self.reserving(usize::from(at_hand.is_none())), self.free);
        if at_hand.is_none() {
            this.set(slot, subject);
        }
        // A subject that was computed is dropped before the body, which may change it in place.
        let release = || {
            if at_hand.is_none() {
                out.add(Instruction::Set(slot, Operand::Constant(Value::Null)));
            }
        };
        let subject = at_hand.unwrap_or(Subject::Local(slot as u32));

        // A pattern that backtracks is tried as if it were the guard of a `_`.
        let test = |(arm, backtracks): (&Arm<Body>, &bool)| match backtracks {
            true => Test::Any,
            false => Test::new(&arm.pattern, self.offset),
        };
        let tests: Vec<Test> = arms.iter().zip(&backtracks).map(test).collect();
        self.settle(tests.iter().map(Test::reach).max().unwrap_or(0), spot);
        // For each arm, the marks before and after its pattern. One more is for when none fits.
        let marks: Vec<_> = (0..=arms.len()).map(|_| (out.mark(), out.mark())).collect();
        let can_fail =
            |arm: usize| arms[arm].guard.is_some() || !matches!(tests[arm], Test::Keys(_));
        let (routes, end) = (Routes::new(&tests, can_fail), out.mark());
        let entry = |key: Option<Key>| {
            let arm = key.and_then(|key| routes.first.get(&key)).copied().unwrap_or(routes.other);
            let is_settled = matches!(tests.get(arm).and_then(|it| it.given(key)), Some(Test::Any));
            if is_settled { marks[arm].1 } else { marks[arm].0 }
        };
        if let Some(last) = routes.first.keys().max().filter(|_| arms.len() > 1) {
            let otherwise = entry(None);
            let mut table = vec![otherwise; last + 1];
            routes.first.keys().for_each(|key| table[*key] = entry(Some(*key)));
            out.add(Instruction::Switch { otherwise, subject, table: table.into() });
        }
        for (index, (arm, test)) in arms.iter().zip(tests).enumerate() {
            let to = marks[routes.next[index]].0;
            out.place(marks[index].0);
            if !matches!(test, Test::Any) {
                self.test_at_hand(subject, test, false, to, spot);
            }
            out.place(marks[index].1);
            if backtracks[index] {
                this.query(Operand::Local(slot), &arm.pattern, false, to, spot);
            }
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

    /// A pattern must see so many ancestors as they now stand.
    fn settle(&self, reach: usize, spot: Spot) {
        if reach > 0 {
            self.out.statement(move |machine| machine.settle(reach).at(spot));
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
    /// `can_fail` says whether an arm can fail on a label that it names.
    fn new(tests: &[Test], can_fail: impl Fn(usize) -> bool) -> Routes {
        let (mut first, mut other) = (FxHashMap::default(), tests.len());
        // For an arm that takes only one label, the next arm that can match that label.
        let mut alike = vec![None; tests.len()];
        for (arm, test) in tests.iter().enumerate().rev() {
            let mut keys = Vec::new();
            test.named_keys(&mut keys);
            if test.given(None).is_some() {
                other = arm;
            } else if let [key] = keys[..] {
                alike[arm] = Some(other.min(first.get(&key).copied().unwrap_or(other)));
            }
            first.extend(keys.into_iter().map(|key| (key, arm)));
        }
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
