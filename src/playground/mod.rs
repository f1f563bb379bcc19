//! The playground, apart from how it is reached: its page, and the answer to a request.

mod catalogue;
mod request;

pub use request::answer;

/// The page, with the walks and examples to pick from.
pub fn page() -> String {
    crate::render::page::playground(&catalogue::catalogue().to_string())
}
