//! A failure on its way out of a run. It gathers its places as it passes the calls that led to it.

use crate::error::{Error, ErrorKind, File};
use crate::script::{Program, RoutineId, Site};
use crate::tree::{Cursor, Place, notation};

pub type Outcome<T> = Result<T, Fault>;

/// How many of the innermost calls, and of the last branches of a path, an error shows.
const SHOWN: usize = 8;

pub struct Fault(Box<Details>);

struct Details {
    error: Error,
    blame: Blame,
    site: Option<Site>,
    /// The routines that it left, each with the place that called it.
    calls: Vec<(RoutineId, Site)>,
    further_calls: usize,
    /// Where the innermost walk stood, in words.
    node: Option<String>,
    place: Place,
    difference: Option<(String, String)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Blame {
    Script,
    /// The script found a fault in its input, and the user need not see the script.
    Tree,
    /// The error is whole as it is.
    Nobody,
}

impl Fault {
    #[cold]
    pub fn new(message: impl AsRef<str>) -> Fault {
        Fault::blaming(Error::new(ErrorKind::Failed, message), Blame::Script)
    }

    #[cold]
    pub fn limit(message: impl AsRef<str>) -> Fault {
        Fault::blaming(Error::new(ErrorKind::Limit, message), Blame::Script)
    }

    /// What `fail` and `reject` raise. Lines after the first are help.
    #[cold]
    pub fn raised(kind: ErrorKind, text: &str, at: Option<Place>) -> Fault {
        let text = notation::shortened(text, 2_000);
        let error = match text.split_once('\n') {
            Some((message, help)) => Error::new(kind, message).with_help(help),
            None => Error::new(kind, text),
        };
        let mut fault =
            Fault::blaming(error, if at.is_some() { Blame::Tree } else { Blame::Script });
        fault.0.place = at.unwrap_or_default();
        fault
    }

    fn blaming(error: Error, blame: Blame) -> Fault {
        let (site, node, difference) = (None, None, None);
        Fault(Box::new(Details {
            error,
            blame,
            site,
            calls: Vec::new(),
            further_calls: 0,
            node,
            place: Place::default(),
            difference,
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

    pub fn with_difference(mut self, sides: (String, String)) -> Fault {
        self.0.difference = Some(sides);
        self
    }

    pub fn take_difference(&mut self) -> Option<(String, String)> {
        self.0.difference.take()
    }

    /// Says where in the script it happened, unless something further in already has.
    #[cold]
    pub fn at(mut self, site: Site) -> Fault {
        self.0.site.get_or_insert(site);
        self
    }

    #[cold]
    pub fn leaving(mut self, routine: RoutineId, caller: Site) -> Fault {
        match self.0.site {
            None => self.0.site = Some(caller),
            Some(_) if self.0.calls.len() < SHOWN => self.0.calls.push((routine, caller)),
            Some(_) => self.0.further_calls += 1,
        }
        self
    }

    /// Says where a walk stood, unless a walk further in already has.
    #[cold]
    pub fn standing(mut self, cursor: &Cursor) -> Fault {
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

    /// `stepping` says that the user is stepping a program, and should hear of limits in its terms.
    pub fn into_error(self, program: &Program, file: &File, stepping: bool) -> Error {
        let Details { error, blame, site, calls, further_calls, node, place, .. } = *self.0;
        let in_tree =
            |error: Error| if place.is_known() { error.at(file, place.range()) } else { error };
        if blame == Blame::Nobody {
            return error;
        }
        if (blame == Blame::Tree && place.is_known())
            || (stepping && error.kind() == ErrorKind::Limit)
        {
            return in_tree(error);
        }
        let call = |(routine, caller): &(RoutineId, Site)| {
            let script = &program.files[caller.file];
            let (line, column) = script.position(caller.place.range().start);
            format!(
                "in `{}`, called at {}:{line}:{column}",
                program.routines[*routine].name, script.name
            )
        };
        let more = (further_calls > 0).then(|| format!("and {further_calls} more calls"));
        let chain: Vec<String> = calls.iter().map(call).chain(more).collect();
        let chain = (!chain.is_empty()).then(|| Error::note(chain.join("\n")));
        let error = error.and(chain).and(node.map(|node| in_tree(Error::note(node))));
        match site {
            Some(site) => program.locate(error, site),
            None => error,
        }
    }
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Fault {
        Fault::blaming(error, Blame::Nobody)
    }
}

/// Adds a place in the script to a fault.
pub trait At {
    fn at(self, site: Site) -> Self;
}

impl<T> At for Outcome<T> {
    #[inline(always)]
    fn at(self, site: Site) -> Self {
        self.map_err(|fault| fault.at(site))
    }
}
