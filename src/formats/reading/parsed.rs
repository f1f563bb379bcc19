//! What a reader gives: a tree, and what else it learnt of the text.

use std::any::Any;

use super::Comment;
use crate::error::Error;
use crate::file::File;
use crate::tree::Node;

pub struct Parsed {
    pub root: Node,
    /// The comments that the reader noted, in order.
    pub comments: Vec<Comment>,
    /// The file with its line ends as they were saved, if a user's grammar needed those. The places
    /// then refer to this file.
    pub as_saved: Option<Box<File>>,
    /// What the reader was unsure of.
    pub warnings: Vec<Error>,
    /// Anything else that the format needs to know of the text in order to write or edit it.
    pub details: Option<Box<dyn Any>>,
}

impl Parsed {
    pub fn new(root: Node, comments: Vec<Comment>) -> Parsed {
        Parsed { root, comments, as_saved: None, warnings: Vec::new(), details: None }
    }

    pub fn details<T: Any>(&self) -> Option<&T> {
        self.details.as_ref()?.downcast_ref()
    }
}

impl From<Node> for Parsed {
    fn from(root: Node) -> Parsed {
        Parsed::new(root, Vec::new())
    }
}
