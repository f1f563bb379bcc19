//! A failure on its way out of a run.
//!
//! A [`Fault`] is what compiled code returns in place of a value. It is one pointer wide, so that
//! the path without a failure stays cheap. As it passes up through expressions, calls and walks,
//! each adds what it knows: the place in the script, the caller, and the node at which the walk
//! stood. [`Fault::into_error`] then turns all that into the error that the user sees.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::error::{Error, ErrorKind};
use crate::file::File;
use crate::script::{Program, RoutineId, Site};
use crate::tree::{Cursor, Node, Place, Symbol, notation};

pub type Fallible<T> = Result<T, Fault>;

/// How many of the innermost calls, and of the last branches of a path, an error shows.
const SHOWN: usize = 8;

/// A place in compiled code: a site in a script, and the calls that it was expanded through.
#[derive(Clone, Copy)]
pub struct Spot(u32);

/// The table that a [`Spot`] is an index into.
#[derive(Default)]
pub struct Spots(Vec<Location>);

struct Location {
    site: Site,
    /// If the site is in an expanded routine: that routine, and the call that it was expanded at.
    expanded: Option<(RoutineId, Spot)>,
}

impl Spots {
    pub fn add(&mut self, site: Site, expanded: Option<(RoutineId, Spot)>) -> Spot {
        self.0.push(Location { site, expanded });
        Spot(self.0.len() as u32 - 1)
    }

    fn site(&self, spot: Spot) -> Site {
        self.0[spot.0 as usize].site
    }

    /// Lists the expanded routines that a spot is in, each with its call, from the innermost.
    fn expansions(&self, spot: Spot) -> impl Iterator<Item = (RoutineId, Spot)> {
        let expanded = |spot: Spot| self.0[spot.0 as usize].expanded;
        std::iter::successors(expanded(spot), move |(_, call)| expanded(*call))
    }
}

pub struct Fault(Box<Details>);

struct Details {
    error: Error,
    blame: Blame,
    /// The innermost place in the script.
    spot: Option<Spot>,
    /// The routines that it left, each with the place that called it.
    calls: Vec<(RoutineId, Spot)>,
    /// Where the innermost walk stood, in words.
    node: Option<String>,
    /// The place in the user's file.
    place: Place,
    /// Further places in the tree that have a part in it.
    others: Vec<Place>,
    /// The two sides of an `assert a == b` that failed.
    difference: Option<(String, String)>,
}

/// Whose fault it is, which decides what the error shows.
#[derive(Clone, Copy, PartialEq)]
enum Blame {
    /// The script went wrong, so the error points into the script.
    Script,
    /// The script found its input wrong, and the user need not see the script.
    Tree,
    /// The error came from outside the script, and is passed on as it is.
    Nobody,
}

impl Fault {
    #[cold]
    pub fn new(message: impl AsRef<str>) -> Fault {
        Fault::blaming(Error::new(ErrorKind::Failed, message), Blame::Script)
    }

    /// Makes the fault of a run that has reached one of its limits.
    #[cold]
    pub fn limit(message: impl AsRef<str>) -> Fault {
        Fault::blaming(Error::new(ErrorKind::Limit, message), Blame::Script)
    }

    /// A mistake in the script that the checker could not find.
    #[cold]
    pub fn of_script(error: Error) -> Fault {
        Fault::blaming(error, Blame::Script)
    }

    /// Makes the fault of `fail` or `reject`. The lines of `text` after the first are help. `at` is
    /// the node to blame, or a list of them.
    #[cold]
    pub fn raised(kind: ErrorKind, text: &str, at: Option<&Node>) -> Fault {
        let text = notation::shortened(text, 2_000);
        let error = match text.split_once('\n') {
            Some((message, help)) => Error::new(kind, message).with_help(help),
            None => Error::new(kind, text),
        };
        let mut fault =
            Fault::blaming(error, if at.is_some() { Blame::Tree } else { Blame::Script });
        let nodes = match at {
            Some(list) if list.symbol() == Some(Symbol::LIST) && !list.place().is_known() => {
                list.children()
            }
            _ => at.map_or(&[][..], std::slice::from_ref),
        };
        let mut places = nodes.iter().map(Node::place).filter(|place| place.is_known());
        fault.0.place = places.next().unwrap_or_default();
        fault.0.others = places.take(SHOWN).collect();
        fault
    }

    fn blaming(error: Error, blame: Blame) -> Fault {
        Fault(Box::new(Details {
            error,
            blame,
            spot: None,
            calls: Vec::new(),
            node: None,
            place: Place::default(),
            others: Vec::new(),
            difference: None,
        }))
    }

    pub fn error(&self) -> &Error {
        &self.0.error
    }

    /// Whether it came from the listener, and so ends the whole run whatever the script does.
    pub fn is_external(&self) -> bool {
        self.0.blame == Blame::Nobody
    }

    pub fn with_help(mut self, help: impl AsRef<str>) -> Fault {
        self.0.error = self.0.error.with_help(help);
        self
    }

    pub fn map_error(mut self, change: impl FnOnce(Error) -> Error) -> Fault {
        self.0.error = change(self.0.error);
        self
    }

    /// Adds what `emit context:` said of the place where the script found its input at fault.
    pub fn in_context(mut self, contexts: &FxHashMap<Range<usize>, String>) -> Fault {
        let context = contexts.get(&self.0.place.range());
        if let Some(context) = context.filter(|_| self.0.blame == Blame::Tree) {
            self.0.error = self.0.error.prefixed(context);
        }
        self
    }

    pub fn with_difference(mut self, sides: (String, String)) -> Fault {
        self.0.difference = Some(sides);
        self
    }

    pub fn take_difference(&mut self) -> Option<(String, String)> {
        self.0.difference.take()
    }

    /// Says where in the script it happened, unless something further in already has.
    #[cold]
    pub fn at(mut self, spot: Spot) -> Fault {
        self.0.spot.get_or_insert(spot);
        self
    }

    /// Notes that the fault passes out of a routine, to the place that called it.
    #[cold]
    pub fn leaving(mut self, routine: RoutineId, caller: Spot) -> Fault {
        match self.0.spot {
            None => self.0.spot = Some(caller),
            Some(_) => self.0.calls.push((routine, caller)),
        }
        self
    }

    /// Says where a walk stood, unless a walk further in already has.
    #[cold]
    pub fn with_position(mut self, cursor: &Cursor) -> Fault {
        self.0.node.get_or_insert_with(|| {
            let skipped = cursor.depth().saturating_sub(SHOWN);
            let path: Vec<_> =
                cursor.path().skip(skipped).map(|branch| branch.to_string()).collect();
            let node = notation::brief(cursor.current());
            format!(
                "the walk stood at `{node}`, on the path [{}{}]",
                if skipped > 0 { "…, " } else { "" },
                path.join(", ")
            )
        });
        if !self.0.place.is_known() {
            self.0.place = cursor.place();
        }
        self
    }

    /// Turns a [raised](Fault::raised) fault into a remark on the user's file. `near` is used if
    /// the node to blame has no place.
    pub fn into_finding(self, near: Place, file: &File) -> Error {
        let Details { error, place, others, .. } = *self.0;
        in_file(
            error.and(see_also(&others, file)),
            if place.is_known() { place } else { near },
            file,
        )
    }

    /// Makes the error that the user sees. `stepping` says that the user is stepping a program, in
    /// which case a limit is shown in that program and not in the stepper.
    pub fn into_error(
        self,
        program: &Program,
        spots: &Spots,
        file: &File,
        stepping: bool,
    ) -> Error {
        let Details { error, blame, spot, calls, node, place, others, .. } = *self.0;
        let error = error.and(see_also(&others, file));
        let in_tree = |error| in_file(error, place, file);
        if blame == Blame::Nobody {
            return error;
        }
        if (blame == Blame::Tree && place.is_known())
            || (stepping && error.kind() == ErrorKind::Limit)
        {
            return in_tree(error);
        }
        let call = |(routine, caller): &(RoutineId, Spot)| {
            let Site { file, place } = spots.site(*caller);
            let (line, column) = program.files[file].position(place.range().start);
            format!(
                "in `{}`, called at {}:{line}:{column}",
                program.routines[*routine].name, program.files[file].name
            )
        };
        let outer =
            calls.iter().flat_map(|call| [*call].into_iter().chain(spots.expansions(call.1)));
        let calls: Vec<_> =
            spot.iter().flat_map(|spot| spots.expansions(*spot)).chain(outer).collect();
        let more = (calls.len() > SHOWN).then(|| "and further calls".to_owned());
        let chain: Vec<String> = calls.iter().take(SHOWN).map(call).chain(more).collect();
        let chain = (!chain.is_empty()).then(|| Error::note(chain.join("\n")));
        let error = error.and(chain).and(node.map(|node| in_tree(Error::note(node))));
        match spot {
            Some(spot) => program.locate(error, spots.site(spot)),
            None => error,
        }
    }
}

fn in_file(error: Error, place: Place, file: &File) -> Error {
    if place.is_known() { error.at(file, place.range()) } else { error }
}

fn see_also(places: &[Place], file: &File) -> impl Iterator<Item = Error> {
    places.iter().map(|place| in_file(Error::note("see also"), *place, file))
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Fault {
        Fault::blaming(error, Blame::Nobody)
    }
}

/// Adds a place in the script to a fault.
pub trait At {
    fn at(self, spot: Spot) -> Self;
}

impl<T> At for Fallible<T> {
    #[inline(always)]
    fn at(self, spot: Spot) -> Self {
        self.map_err(|fault| fault.at(spot))
    }
}
