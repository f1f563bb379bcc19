//! The integration tests. They are one program, since each would take seconds to compile and link.
//! `cargo test cases::` runs one module.

mod architecture;
mod cases;
mod citizen;
mod common;
mod diagnostics;
mod docs;
mod edits;
mod fuzz;
mod layout;
mod lessons;
mod library;
mod lsp;
mod machines;
mod matching;
mod meaning;
mod predefined;
mod released;
mod serve;
mod source;
mod structures;
mod templates;
