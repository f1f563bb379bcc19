//! A node's place: the range of bytes that it was read from.

/// A range of bytes in a file. The default, `0..0`, means that the place is unknown, as it is for a
/// node that a script has built.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn new(start: usize, end: usize) -> Place {
        Place { start: start as u32, end: end as u32 }
    }

    pub fn is_known(self) -> bool {
        self != Place::default()
    }

    /// The place that reaches from the start of this one to the end of `last`.
    pub fn to(self, last: Place) -> Place {
        Place { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}
