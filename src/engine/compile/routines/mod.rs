//! Compiles the three ways to use a routine: by a call, by expanding it in place, and as a nested
//! walk.

mod call;
mod expand;
mod nest;

pub use expand::Alias;
