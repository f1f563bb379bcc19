//! One file for each command. No command uses another.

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
