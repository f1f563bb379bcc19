//! Effect analysis: what each routine may do, itself and through the routines that it uses.
//!
//! The resolver records each body's own effects, and its uses of other routines. [`propagate`] then
//! passes effects from used to user until nothing changes. Which effects pass depends on the
//! [`Way`] of the use. If `w` prints and replaces nodes, then `~w` does both, but `~w on t` only
//! prints, since it leaves the user's tree alone. [`Way::passes`] has all of these rules.
//!
//! A routine in a value, such as the parameter `a` in `walk topdown(a) { if down then a; }`, is not
//! known until it runs. Whoever runs a value may therefore do what any routine does that is held in
//! a value anywhere in the program.

use bitflags::bitflags;

use super::{Routine, RoutineId, Site};

bitflags! {
    /// A set of the things that a routine can do.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Effects: u16 {
        /// It chooses a branch, with `walk to` or `walk again`.
        const MOVES = 1;
        const REPLACES = 1 << 1;
        const PRINTS = 1 << 2;
        /// It emits a step.
        const STEPS = 1 << 3;
        /// It has `emit start:`.
        const STARTS = 1 << 4;
        /// It emits a note, or something else that goes with the steps, such as a title.
        const ANNOTATES = 1 << 5;
        const KEEPS_STATE = 1 << 6;
        /// It looks or jumps outside the current subtree.
        const LOOKS_AROUND = 1 << 7;
        /// It inlines a routine that is not known until it runs.
        const INLINES_A_VALUE = 1 << 8;
        /// It uses chance, the clock or the host, or does something else that must not be skipped.
        const VARIES = 1 << 9;
        const WARNS = 1 << 10;
        /// It looks at the current node, or at where the walk stands.
        const OBSERVES = 1 << 11;
        /// The effects that make a walk a stepper.
        const STEPPING = Self::STEPS.bits() | Self::STARTS.bits();
        /// The effects that the caller of a run receives as events.
        const EVENTS = Self::PRINTS.bits() | Self::STEPPING.bits();
    }
}

/// How one routine uses another.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// `w;`
    Inline,
    /// `f(x)`
    Call,
    /// `~w`, in a walk or an action.
    NestHere,
    /// `~w on t`
    NestElsewhere,
    /// `attempt(w, t)`
    Attempt,
    /// A constant's name.
    Read,
    /// A routine's name as a value. Whoever gets it may run it here.
    Hold,
}

impl Way {
    /// The effects of the used routine that become its user's.
    pub fn passes(self) -> Effects {
        let anywhere = Effects::EVENTS | Effects::ANNOTATES | Effects::VARIES | Effects::WARNS;
        match self {
            Way::Inline => Effects::all(),
            Way::Call => anywhere | Effects::LOOKS_AROUND | Effects::OBSERVES,
            Way::NestHere => anywhere | Effects::REPLACES,
            Way::NestElsewhere => anywhere,
            Way::Attempt => Effects::VARIES | Effects::WARNS,
            // A constant is computed once, so only the events of that one time are seen.
            Way::Read => Effects::EVENTS,
            // These two decide what a run writes, so they count as soon as they are likely.
            Way::Hold => Effects::PRINTS | Effects::REPLACES,
        }
    }
}

impl Effects {
    /// Whether this set has at least one of the effects in `any`.
    pub fn has(self, any: Effects) -> bool {
        self.intersects(any)
    }
}

/// The effects of a routine, kept apart by where they come from. The resolver fills this from the
/// body alone, and [`propagate`] then adds what comes from the routines that the body uses.
#[derive(Default)]
pub struct EffectSources {
    /// The effects of the body and of the routines that it names, but not of the values that it
    /// runs.
    pub named: Effects,
    /// The effects that would become this routine's if a value that it runs had them. The set is
    /// empty if it runs no value.
    pub admitted: Effects,
    /// The effects of the routines that this one makes into values.
    pub(super) held: Effects,
    pub(super) uses: Vec<Use>,
}

/// One routine's mention of another.
pub(super) struct Use {
    pub routine: RoutineId,
    pub way: Way,
    /// The effects that can escape from where the use stands. `printed(…)` and `attempt(…)` mask
    /// the others.
    pub unmasked: Effects,
    pub site: Site,
}

impl Use {
    /// The effects of the used routine that become its user's here.
    pub fn passes(&self) -> Effects {
        self.way.passes() & self.unmasked
    }
}

/// Computes each routine's `effects` and `possible`, by iterating to a fixed point with a work
/// list.
pub fn propagate(routines: &mut [Routine]) {
    let mut users = vec![Vec::new(); routines.len()];
    for (user, routine) in routines.iter().enumerate() {
        for used in &routine.sources.uses {
            users[used.routine].push((user, used.way, used.unmasked));
        }
    }
    let mut changed: Vec<usize> = (0..routines.len()).collect();
    while let Some(used) = changed.pop() {
        let EffectSources { named, admitted, held, .. } = routines[used].sources;
        for &(user, way, unmasked) in &users[used] {
            let sources = &mut routines[user].sources;
            let before = (sources.named, sources.admitted, sources.held);
            sources.named |= named & way.passes() & unmasked;
            sources.held |= (if way == Way::Hold { held | named } else { held }) & unmasked;
            if way != Way::Hold {
                sources.admitted |= admitted & way.passes() & unmasked;
            }
            if before != (sources.named, sources.admitted, sources.held) {
                changed.push(user);
            }
        }
    }
    let uses = routines.iter().flat_map(|routine| &routine.sources.uses);
    let in_values = uses.filter(|used| used.way == Way::Hold);
    // A standard function such as `random` can be held too, hence `VARIES`.
    let any_value =
        in_values.fold(Effects::VARIES, |all, it| all | routines[it.routine].sources.named);
    for routine in routines {
        let EffectSources { named, admitted, held, .. } = routine.sources;
        routine.effects = named | (admitted & held & (Effects::EVENTS | Effects::REPLACES));
        routine.possible = named | (admitted & any_value);
    }
}
