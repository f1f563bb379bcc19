//! Compiles the expressions whose value is used, as opposed to tested. `expression.rs` has an arm
//! for each form, and the other files have the longer cases.

mod arithmetic;
mod collection;
mod expression;
mod parts;
mod record;

pub use collection::Loop;
