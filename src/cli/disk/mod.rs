//! Reads, finds and replaces files.
//!
//! `files` reads one file, `folders` finds the files in a folder, and `library` loads a compiled
//! grammar. Every file is written through `replacement`, which `signals` shields from Ctrl-C.

pub mod files;
pub mod folders;
#[cfg(feature = "code")]
pub mod library;
pub mod replacement;
mod signals;
