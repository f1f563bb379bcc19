//! Groups a flat run of binary operators by precedence.

use super::pairs::node;
use super::precedence;
use crate::tree::Node;

/// Groups `first` and the operators and operands after it, so that `1 + 2 * 3` is `+(1, *(2, 3))`.
/// Operators of equal precedence group from the left. This is the shunting-yard algorithm.
pub fn group_operators(first: Node, rest: Vec<(&str, Node)>) -> Node {
    let join =
        |left: Node, sign, right: Node| node(sign, left.place().to(right.place()), [left, right]);
    // Each left operand and its operator wait here until an operator comes that binds no tighter.
    let mut waiting: Vec<(Node, &str)> = Vec::new();
    let mut right = first;
    for (sign, operand) in rest {
        while let Some((left, tighter)) =
            waiting.pop_if(|(_, earlier)| precedence(earlier) >= precedence(sign))
        {
            right = join(left, tighter, right);
        }
        waiting.push((std::mem::replace(&mut right, operand), sign));
    }
    waiting.into_iter().rfold(right, |right, (left, sign)| join(left, sign, right))
}
