//! Warns of expressions that are legal but seldom mean what a newcomer thinks.
//!
//! `array + "x"`, for example, joins the array's notation to a text. Whether that happens depends
//! on the input, so the resolver only marks such an expression with a [`Trap`]. Here its value is
//! looked at, and the warning worded.

use super::Machine;
use crate::engine::fault::Fallible;
use crate::engine::value::{Value, members};
use crate::script::{Site, Trap};
use crate::tree::{Label, Node};

impl Machine<'_> {
    pub fn check_trap(&mut self, value: &Value, trap: &Trap, site: Site) -> Fallible<()> {
        let is_beside_digits = || {
            value.as_number().is_some()
                && Label::decimal(&self.cursor.current().label().text()).is_some()
        };
        let is_object =
            |node: &Node| node.symbol().is_some_and(|it| &*it.text() == members::OBJECT);
        let is_array = |node: &Node| node.symbol().is_some_and(|it| &*it.text() == "array");
        let (message, help) = match (trap, value) {
            (Trap::Quotes | Trap::JoinedToText, Value::Tree(node))
                if node.key() == Label::STRING =>
            {
                (
                    format!("the quotes of {} become part of the new text", value.brief()),
                    "this is a node; put `.data` after it for the text that it holds".into(),
                )
            }
            (Trap::JoinedToText, Value::Tree(node)) if is_array(node) || is_object(node) => (
                format!("{} is joined as text", value.brief()),
                "to add an item to an array, write `array + [item]`".into(),
            ),
            (Trap::InArray, Value::Tree(node))
                if is_array(node)
                    && node.children().first().is_some_and(|it| it.symbol().is_none()) =>
            {
                (
                    "`in` looks for a key or a label, and not among the items of an array".into(),
                    "write `x in array.children`".into(),
                )
            }
            (Trap::ArrayForList(None), Value::Tree(node)) if is_array(node) => (
                "an array is a node, and never equals a list".into(),
                "compare `array.children`".into(),
            ),
            (Trap::ArrayForList(Some(key)), Value::Tree(node))
                if node
                    .member(key)
                    .is_some_and(|at| node.children()[at].children().iter().any(is_array)) =>
            {
                (
                    format!("`{key}` holds an array, which `[…]` never matches"),
                    "write `array(x, ..)` in the pattern, or `array()` for an empty one".into(),
                )
            }
            (Trap::AddedToLabel, _) if is_beside_digits() => (
                "`value` is text, so `+` joins its digits to the number".into(),
                "write `number(value)`; or `key()`, with `use binary;`".into(),
            ),
            (Trap::ComparedWithLabel, _) if is_beside_digits() => (
                format!("`value` is text, so it never equals the number {}", value.brief()),
                "write `number(value)`; or `key()`, with `use binary;`".into(),
            ),
            (Trap::HiddenKey(key), Value::Tree(node))
                if node.arity() > 0 && is_object(node) && node.member(key).is_some() =>
            {
                (
                    format!("`.{key}` tells of the node itself, and not of its key `{key}`"),
                    format!("for what the key holds, write `[\"{key}\"]`"),
                )
            }
            (Trap::OwnKey(key), Value::Tree(node))
                if node.arity() == 1
                    && node.label().text() == *key
                    && !is_object(node)
                    && node.member(key).is_none() =>
            {
                (
                    format!("this node is the `{key}` itself, and now gets another inside it"),
                    format!(
                        "write `rewrite {key}(old) => \"{key}\"(new);`, or assign at its parent"
                    ),
                )
            }
            _ => return Ok(()),
        };
        self.warn_of_trap(site, message, help)
    }
}
