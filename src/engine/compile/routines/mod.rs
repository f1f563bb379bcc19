//! Compiles the uses of a routine: by a call, in place, or as a nested walk.

mod call;
mod expand;
mod nest;

pub use expand::Alias;
