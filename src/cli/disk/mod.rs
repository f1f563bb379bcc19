//! Reading, finding and replacing files.

pub mod files;
pub mod folders;
pub mod replacement;
mod signals;
