//! Finds the round brackets that group a node. They are part of its place.

use crate::formats::reading::Comment;
use crate::tree::{Node, Place};

/// The place of a node inside all of its grouping brackets, if it has any: that of `a + b` in
/// `((a + b))`. If a line breaks between a bracket and the node, the space and the comments there
/// are left out too.
pub fn inside_brackets(text: &str, comments: &[Comment], node: &Node) -> Option<Place> {
    let whole = node.place().range();
    // The node's own brackets can only be before its first child and after its last.
    let head_end = node.children().first().map_or(whole.end, |it| it.place().range().start);
    let tail_start = node.children().last().map_or(whole.start, |it| it.place().range().end);
    // These two move past space and comments.
    let forwards = |mut at: usize| loop {
        at = head_end.max(at) - text[at..head_end.max(at)].trim_start().len();
        match comments.binary_search_by_key(&at, |comment| comment.range.start) {
            Ok(index) => at = comments[index].range.end,
            Err(_) => return at,
        }
    };
    let backwards = |mut at: usize| loop {
        let bare = tail_start.min(at) + text[tail_start.min(at)..at].trim_end().len();
        match comments.get(comments.partition_point(|comment| comment.range.end < bare)) {
            Some(comment) if comment.range.start < bare => at = comment.range.start,
            _ => return bare,
        }
    };
    // `inner` is inside the brackets so far, and `bare` is that without space and comments.
    let (mut inner, mut bare) = (whole.clone(), whole.clone());
    while bare.start < head_end
        && bare.end > tail_start.max(bare.start + 1)
        && text[bare.clone()].starts_with('(')
        && text[bare.clone()].ends_with(')')
    {
        inner = bare.start + 1..bare.end - 1;
        bare.start = forwards(inner.start);
        bare.end = backwards(inner.end).max(bare.start);
    }
    let is_padded = [whole.start..bare.start, bare.end..whole.end]
        .into_iter()
        .any(|it| text[it].contains('\n'));
    let inner = if is_padded { bare } else { inner };
    (inner != whole).then(|| Place::new(inner.start, inner.end))
}
