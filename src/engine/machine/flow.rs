//! How control enters the body of a routine, and how it leaves.
//!
//! Most bodies start by testing the join points and the label, and on most visits they then have
//! nothing to do. A table of [`Entries`] has the outcome of those tests, so that a visit skips
//! them.

use crate::tree::{Cursor, Key};

/// How a statement ended. All but the first also end the visit, and say where the walk goes.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)] // so that a `Fallible` of it comes back in registers
pub enum Flow {
    /// Go on with the next statement, and after the last one take the default branch.
    Proceed,
    /// Take the default branch at once.
    Next,
    /// Go to the parent.
    Ascend,
    /// Go to the parent, from a node that `delete` or `!..` has marked.
    Remove,
    /// Go to the child that `walk to` chose.
    Descend,
    /// Go to the first child of a leaf, which ends the walk.
    StepOff,
    /// Go to the path that `walk to` chose.
    Jump,
    /// Visit this node again, as if coming down to it.
    Again,
    /// End the walk.
    Stop,
    /// End the routine, with the value that the machine keeps for the caller.
    Return,
}

/// An index into a body's instructions.
pub type Address = u32;

/// Where a visit starts.
#[derive(Clone, Copy)]
pub enum Entry {
    At(Address),
    /// The body would do nothing but end in this way.
    Ends(Flow),
}

/// The join points that hold on a visit, and whether it is at the root. `leaf` is not among them,
/// since it can hold only where `up` does.
#[derive(Clone, Copy)]
pub struct JoinPoints {
    pub down: bool,
    pub up: bool,
    pub root: bool,
}

/// An entry for each combination of join points, indexed by their bits.
type Row = [Entry; 8];

/// An entry for each label and each combination of join points.
pub struct Entries {
    by_key: Box<[Row]>,
    /// The row for all keys past those of `by_key`.
    others: Row,
}

impl Entries {
    /// Fills the table. `entry` is asked about each key below `keys`, and with `None` about all the
    /// others.
    pub fn new(keys: usize, entry: impl Fn(Option<Key>, JoinPoints) -> Entry) -> Entries {
        let points =
            |bits| JoinPoints { down: bits & 1 != 0, up: bits & 2 != 0, root: bits & 4 != 0 };
        let row = |key| std::array::from_fn(|bits| entry(key, points(bits)));
        Entries { by_key: (0..keys).map(Some).map(row).collect(), others: row(None) }
    }

    #[inline(always)]
    pub fn find(&self, cursor: &Cursor) -> Entry {
        let (down, up, root) = (cursor.from() == 0, cursor.is_up(), cursor.depth() == 0);
        let bits = usize::from(down) + 2 * usize::from(up) + 4 * usize::from(root);
        self.by_key.get(cursor.current().key()).unwrap_or(&self.others)[bits]
    }
}
