//! What the readers share.

mod builder;
mod comments;
mod escapes;
mod expected;
mod failure;
mod operators;
pub mod pairs;
mod precedence;
mod word_cache;
mod scanner;

pub use builder::{Builder, empty, too_deep};
pub use comments::{Comment, Parsed, comments_outside_strings};
pub use escapes::{Escapes, unescape};
pub use expected::{expected, next_token};
pub use failure::{Failure, parse_error};
pub use operators::group_operators;
pub use precedence::precedence;
pub use word_cache::Recent;
pub use scanner::{Scanner, spelled_string};
