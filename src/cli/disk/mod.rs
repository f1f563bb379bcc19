//! Reading, finding and replacing files.

pub mod files;
pub mod replacement;
mod signals;
