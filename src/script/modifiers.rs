//! Checks that no action moves, and that each `memo`, `once` or `local` walk has only the effects
//! that its modifier allows.
//!
//! A modifier lets the engine skip visits, and that must not change the result. A `memo` walk may
//! not print, for example, since it would print nothing at a node whose result is memoised.

use super::effects::Use;
use super::{Diagnostic, Effects, Kind, Mode, Program, Routine};
use crate::error::Error;

/// The effects that a modifier may forbid, and the words for each in a message. The others, such as
/// moving, are always allowed.
const OFFENCES: [(Effects, &str); 8] = [
    (Effects::REPLACES, "replaces nodes"),
    (Effects::PRINTS, "prints"),
    (Effects::STEPPING, "emits steps"),
    (Effects::KEEPS_STATE, "has state"),
    (Effects::LOOKS_AROUND, "looks outside the current subtree"),
    (Effects::ANNOTATES, "emits notes"),
    (Effects::WARNS, "warns"),
    (Effects::VARIES, "can give another answer each time"),
];

impl Mode {
    /// The modifier as a script writes it.
    pub fn word(self) -> &'static str {
        match self {
            Mode::Plain => "",
            Mode::Memo => "memo",
            Mode::Once => "once",
            Mode::Local => "local",
        }
    }

    /// The words for the first of these effects that this mode forbids, if it forbids any.
    pub fn objection(self, effects: Effects) -> Option<&'static str> {
        let allowed = match self {
            Mode::Plain => return None,
            Mode::Memo => Effects::empty(),
            // A step takes each note once, however often it comes.
            Mode::Once => Effects::REPLACES | Effects::ANNOTATES,
            Mode::Local => Effects::PRINTS,
        };
        let forbidden = effects - allowed;
        OFFENCES.into_iter().find(|(effect, _)| forbidden.has(*effect)).map(|(_, words)| words)
    }
}

/// Gives an error for each routine that breaks its rules.
///
/// A `once` or a `local` walk that only might break them, by running a value, is made a plain walk
/// with a warning. So is one that has notes or varies where its mode forbids that. A `memo` walk
/// cannot be made plain, since its `return` gives one node's result and does not end the walk. So
/// `engine/machine/walk/modes.rs` checks it as it runs.
pub fn check(program: &mut Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for id in 0..program.routines.len() {
        let (routines, walk) = (&program.routines, &program.routines[id]);
        errors.extend(moving_action(walk, routines));
        let is_memo = walk.mode == Mode::Memo;
        let tolerated =
            if is_memo { Effects::empty() } else { Effects::ANNOTATES | Effects::VARIES };
        let objection = |effects| walk.mode.objection(effects - harmless_state(walk, routines));
        // State is never harmless if it comes from a value.
        let by_values = walk.mode.objection(walk.possible & walk.sources.admitted);
        let parameters = (is_memo && !walk.parameters.is_empty()).then_some("has parameters");
        if let Some(offence) = objection(walk.sources.named - tolerated).or(parameters) {
            errors.push(Diagnostic { site: walk.site, error: refusal(walk, offence) });
        } else if let Some(offence) = objection(walk.possible).or(by_values).filter(|_| !is_memo) {
            let word = walk.mode.word();
            let warning = Error::warning(format!("`{word}` has no effect on `{}`", walk.name))
                .with_help(format!("it may run something that {offence}, so no visit is skipped"));
            let report = Diagnostic { site: walk.site, error: warning };
            program.warnings.extend((report.site.file == 0).then_some(report));
            program.routines[id].mode = Mode::Plain;
        }
    }
    errors
}

/// The error for a walk that does what its modifier forbids. `offence` says what, as in "prints".
pub fn refusal(walk: &Routine, offence: &str) -> Error {
    let word = walk.mode.word();
    Error::rejected(format!("`{}` {offence}, so it cannot be a `{word}` walk", walk.name))
        .with_help(format!("some visits of a `{word}` walk are skipped; leave out `{word}`"))
}

/// Whether this use passes the effect on to its user.
fn passes(used: &Use, effect: Effects, routines: &[Routine]) -> bool {
    (routines[used.routine].sources.named & used.passes()).has(effect)
}

/// [`Effects::KEEPS_STATE`] if that is to be overlooked in this walk, and otherwise nothing. A
/// `local` walk may have scoped variables of its own, since the engine keeps track of those.
fn harmless_state(walk: &Routine, routines: &[Routine]) -> Effects {
    let only_scoped = walk.states.iter().all(|state| state.scoped)
        && !walk.sources.uses.iter().any(|used| passes(used, Effects::KEEPS_STATE, routines));
    if walk.mode == Mode::Local && only_scoped { Effects::KEEPS_STATE } else { Effects::empty() }
}

/// The error for an action that inlines a walk which moves. The resolver reports an action's own
/// moves.
fn moving_action(action: &Routine, routines: &[Routine]) -> Option<Diagnostic> {
    let mut uses = action.sources.uses.iter().filter(|_| action.kind == Kind::Action);
    let used = uses.find(|used| passes(used, Effects::MOVES, routines))?;
    let message = format!("an action never moves, but `{}` does", routines[used.routine].name);
    let error = Error::rejected(message).with_help(format!("declare `{}` as a walk", action.name));
    Some(Diagnostic { site: used.site, error })
}
