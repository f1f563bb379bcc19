//! Compiles the expressions whose value is used.

mod arithmetic;
mod collection;
mod expression;
mod parts;
mod record;

pub use collection::Loop;
