//! What the readers share. Every reader gives a [`Parsed`] (`parsed.rs`), and most are of one of
//! two kinds.
//!
//! - A hand-written reader moves through the text with a [`Scanner`] (`scanner.rs`), and makes
//!   nodes with a [`Builder`] (`builder.rs`). `word_cache.rs` saves it from making a label twice.
//! - A reader with a pest grammar runs it through `pairs.rs`. `failure.rs` words its errors, and
//!   `operators.rs` and `precedence.rs` group its operators.
//!
//! Both kinds use `escapes.rs` for strings, `comments.rs` for comments, and `expected.rs` for the
//! message "expected …, but found …".

mod builder;
mod comments;
mod escapes;
mod expected;
mod failure;
mod operators;
pub mod pairs;
mod parsed;
mod precedence;
mod scanner;
mod word_cache;

pub use builder::{Builder, empty, too_deep};
pub use comments::{Comment, comments_outside_strings};
pub use escapes::{Escapes, unescape};
pub use expected::{expected, next_token};
pub use failure::{Failure, LINE_ENDS, parse_error, without_final_comments};
pub use operators::group_operators;
pub use parsed::Parsed;
pub use precedence::precedence;
pub use scanner::{Scanner, spelled_string};
pub use word_cache::WordCache;
