//! A module for each command, with its flags and its `execute`. No command uses another.
//!
//! `check` is the shortest, and `run` the one that uses most of the other folders.

pub mod check;
pub mod fmt;
pub mod lsp;
pub mod run;
pub mod serve;
pub mod show;
pub mod step;
pub mod test;
pub mod trace;
pub mod walks;
