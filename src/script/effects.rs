//! What each routine does, itself and through the routines that it uses.
//!
//! [`Way::passes`] has all the rules. A routine in a value is not known until it runs, so whoever
//! runs a value may do what any routine that is held in one does.

use bitflags::bitflags;

use super::{Routine, RoutineId, Site};

bitflags! {
    /// A set of the things that a routine can do.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Effects: u16 {
        const MOVES = 1;
        const REPLACES = 1 << 1;
        const PRINTS = 1 << 2;
        const STEPS = 1 << 3;
        const STARTS = 1 << 4;
        const NOTES = 1 << 5;
        const KEEPS_STATE = 1 << 6;
        const LOOKS_AROUND = 1 << 7;
        const INLINES_A_VALUE = 1 << 8;
        /// It asks something whose answer can differ each time: chance, the clock or the host.
        const VARIES = 1 << 9;
        const WARNS = 1 << 10;
        /// It looks at the current node, or at where the walk stands.
        const OBSERVES = 1 << 11;
        /// What makes a walk a stepper.
        const STEPPING = Self::STEPS.bits() | Self::STARTS.bits();
        /// What the caller of a run sees happen.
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
        let anywhere = Effects::EVENTS | Effects::NOTES | Effects::VARIES | Effects::WARNS;
        match self {
            Way::Inline => Effects::all(),
            Way::Call => anywhere | Effects::LOOKS_AROUND | Effects::OBSERVES,
            Way::NestHere => anywhere | Effects::REPLACES,
            Way::NestElsewhere => anywhere,
            Way::Attempt => Effects::VARIES | Effects::WARNS,
            Way::Read => Effects::EVENTS,
            Way::Hold => Effects::PRINTS | Effects::REPLACES,
        }
    }
}

impl Effects {
    /// Whether any of those effects is among these.
    pub fn has(self, any: Effects) -> bool {
        self.intersects(any)
    }
}

/// What the resolver finds in one body. [`propagate`] adds what is found in those that it uses.
#[derive(Default)]
pub struct DirectEffects {
    /// What it does, apart from running values.
    pub named: Effects,
    /// The effects of a routine in a value that would become its own.
    pub admitted: Effects,
    /// What the routines that it holds in values do.
    pub(super) held: Effects,
    pub(super) uses: Vec<Use>,
}

/// One routine's mention of another.
pub(super) struct Use {
    pub routine: RoutineId,
    pub way: Way,
    /// The effects that get out of where it stands: `printed` and `attempt` hold some back.
    pub shown: Effects,
    pub site: Site,
}

impl Use {
    pub fn passes(&self) -> Effects {
        self.way.passes() & self.shown
    }
}

pub fn propagate(routines: &mut [Routine]) {
    let mut users = vec![Vec::new(); routines.len()];
    for (user, routine) in routines.iter().enumerate() {
        for used in &routine.direct.uses {
            users[used.routine].push((user, used.way, used.shown));
        }
    }
    let mut changed: Vec<usize> = (0..routines.len()).collect();
    while let Some(used) = changed.pop() {
        let DirectEffects { named, admitted, held, .. } = routines[used].direct;
        for &(user, way, shown) in &users[used] {
            let direct = &mut routines[user].direct;
            let before = (direct.named, direct.admitted, direct.held);
            direct.named |= named & way.passes() & shown;
            direct.held |= (if way == Way::Hold { held | named } else { held }) & shown;
            if way != Way::Hold {
                direct.admitted |= admitted & way.passes() & shown;
            }
            if before != (direct.named, direct.admitted, direct.held) {
                changed.push(user);
            }
        }
    }
    let uses = routines.iter().flat_map(|routine| &routine.direct.uses);
    let in_values = uses.filter(|used| used.way == Way::Hold);
    // A standard function can be held too.
    let any_value =
        in_values.fold(Effects::VARIES, |all, it| all | routines[it.routine].direct.named);
    for routine in routines {
        let DirectEffects { named, admitted, held, .. } = routine.direct;
        routine.effects = named | (admitted & held & (Effects::EVENTS | Effects::REPLACES));
        routine.possible = named | (admitted & any_value);
    }
}
