//! Reading, finding and replacing files.

pub mod files;
pub mod folders;
#[cfg(feature = "code")]
pub mod library;
pub mod replacement;
mod signals;
