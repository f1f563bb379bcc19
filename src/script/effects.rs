//! What each routine does through the routines that it uses, and what it therefore may not be.

use std::ops::{BitAnd, BitOr};

use super::{Effects, Kind, Mode, Program, Report, Routine};
use crate::error::Error;

impl Effects {
    pub const NONE: Effects = Effects(0);
    pub const MOVES: Effects = Effects(1);
    pub const REPLACES: Effects = Effects(2);
    pub const PRINTS: Effects = Effects(4);
    pub const STEPS: Effects = Effects(8);
    pub const STARTS: Effects = Effects(16);
    pub const KEEPS_STATE: Effects = Effects(32);
    pub const LOOKS_AROUND: Effects = Effects(64);
    pub const INLINES_A_VALUE: Effects = Effects(128);
    /// What reaches the caller from a walk on any tree.
    pub const EVENTS: Effects = Effects(Self::PRINTS.0 | Self::STEPS.0 | Self::STARTS.0);
    pub const ALL: Effects = Effects(u8::MAX);

    /// Whether any of those effects is among these.
    pub fn has(self, any: Effects) -> bool {
        self & any != Effects::NONE
    }

    pub fn without(self, those: Effects) -> Effects {
        Effects(self.0 & !those.0)
    }
}

impl BitOr for Effects {
    type Output = Effects;

    fn bitor(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }
}

impl BitAnd for Effects {
    type Output = Effects;

    fn bitand(self, other: Effects) -> Effects {
        Effects(self.0 & other.0)
    }
}

/// Gives each routine the effects of those it uses, and reports the ones that it must not have.
pub fn propagate(program: &mut Program) -> Vec<Report> {
    let routines = &mut program.routines;
    let mut users = vec![Vec::new(); routines.len()];
    for (user, routine) in routines.iter().enumerate() {
        routine.uses.iter().for_each(|used| users[used.routine].push((user, used.passes)));
    }
    let mut changed: Vec<usize> = (0..routines.len()).collect();
    while let Some(used) = changed.pop() {
        for &(user, passes) in &users[used] {
            let effects = routines[user].effects | (routines[used].effects & passes);
            if std::mem::replace(&mut routines[user].effects, effects) != effects {
                changed.push(user);
            }
        }
    }
    routines
        .iter()
        .filter_map(|routine| {
            moving_action(routine, routines).or_else(|| impure(routine, routines))
        })
        .collect()
}

fn moving_action(action: &Routine, routines: &[Routine]) -> Option<Report> {
    let moves =
        |used: &&super::Use| (routines[used.routine].effects & used.passes).has(Effects::MOVES);
    let used = action.uses.iter().filter(|_| action.kind == Kind::Action).find(moves)?;
    let message = format!("an action never moves, but `{}` does", routines[used.routine].name);
    let error = Error::rejected(message).with_help(format!("declare `{}` as a walk", action.name));
    Some(Report { site: used.site, error })
}

/// A modifier lets the engine skip visits, which must then leave no trace.
fn impure(walk: &Routine, routines: &[Routine]) -> Option<Report> {
    let inlines_state = |used: &super::Use| {
        (routines[used.routine].effects & used.passes).has(Effects::KEEPS_STATE)
    };
    let only_scoped =
        walk.states.iter().all(|state| state.scoped) && !walk.uses.iter().any(inlines_state);
    let (modifier, allowed) = match walk.mode {
        Mode::Plain => return None,
        Mode::Memo => ("memo", Effects::NONE),
        Mode::Once => ("once", Effects::REPLACES),
        Mode::Local if only_scoped => ("local", Effects::PRINTS | Effects::KEEPS_STATE),
        Mode::Local => ("local", Effects::PRINTS),
    };
    let deeds = [
        (Effects::REPLACES, "replaces nodes"),
        (Effects::PRINTS, "prints"),
        (Effects::EVENTS, "emits steps"),
        (Effects::KEEPS_STATE, "has state"),
        (Effects::LOOKS_AROUND, "looks outside the current subtree"),
    ];
    let found = deeds.into_iter().find(|(effects, _)| walk.effects.without(allowed).has(*effects));
    let has_parameters = walk.mode == Mode::Memo && !walk.parameters.is_empty();
    let deed = found.map(|(_, deed)| deed).or(has_parameters.then_some("has parameters"))?;
    let error =
        Error::rejected(format!("`{}` {deed}, so it cannot be a `{modifier}` walk", walk.name))
            .with_help(format!(
                "some visits of a `{modifier}` walk are skipped; leave out `{modifier}`"
            ));
    Some(Report { site: walk.site, error })
}
