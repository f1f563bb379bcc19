//! Groups a flat run of binary operators by precedence.

use super::pairs::node;
use super::precedence;
use crate::tree::Node;

/// Groups `first` and the operators and operands after it, tighter operators first and equal ones
/// from the left. An operator's node is labelled with its sign.
pub fn group_operators(first: Node, rest: Vec<(&str, Node)>) -> Node {
    let join =
        |left: Node, sign, right: Node| node(sign, left.place().to(right.place()), [left, right]);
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
