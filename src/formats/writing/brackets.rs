//! Finds the round brackets that group a node. They are part of its place.

use std::ops::Range;

/// The text inside all the brackets that the first and the last gap of a node have around it.
pub fn inside_brackets(text: &str, [head, tail]: [Range<usize>; 2]) -> Option<Range<usize>> {
    let (mut first, mut last) = (&text[head.clone()], &text[tail.clone()]);
    while let Some(inner) =
        first.trim_start().strip_prefix('(').zip(last.trim_end().strip_suffix(')'))
    {
        (first, last) = inner;
    }
    (first.len() < head.len()).then(|| head.end - first.len()..tail.start + last.len())
}
