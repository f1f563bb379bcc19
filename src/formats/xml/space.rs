//! Tells *layout*, the space that only indents elements, from the space that is text.
//!
//! Layout is not in the tree: `<a>⏎  <b/>⏎</a>` is `a(b)`. But in an element that holds words, all
//! space is text: `<a>hi <b/>⏎</a>` is `a("hi ", b, "\n")`. The reader applies this rule with
//! [`drop_layout`]. An edit can add words to an element that had none, and [`with_layout`] then
//! brings its layout back as text.

use std::ops::Range;

use super::{SPACE, is_comment_or_instruction};
use crate::error::Result;
use crate::formats::edit::Before;
use crate::formats::writing::{check_written, size_limit};
use crate::tree::{Label, Node, Place, deeper};

/// Drops an element's blank texts if they are layout. They are not if the element also has words,
/// or nothing but that one text, or two elements on one line with space between them. A comment
/// does not count as an element.
pub fn drop_layout(children: &mut Vec<Node>) {
    let content = &children[children.partition_point(Node::is_attribute)..];
    let is_blank = |node: &Node| node.label().text().trim_matches(SPACE).is_empty();
    let has_words = content.iter().any(|node| is_string(node) && !is_blank(node));
    let is_on_one_line = |run: &[Node]| {
        let mut spaces = run.iter().filter(|node| is_string(node)).peekable();
        spaces.peek().is_some() && spaces.all(|space| !space.label().text().contains('\n'))
    };
    let mut between = content.split(|node| !is_string(node) && !is_comment_or_instruction(node));
    // The space before the first element and after the last does not lie between two elements.
    between.next();
    between.next_back();
    if content.len() > 1 && !has_words && !between.any(is_on_one_line) {
        children.retain(|node| !is_string(node));
    }
}

/// Prepares a tree for an edit. Where an element has come to hold text, the space between its
/// children is text too, so the layout that stood between them must now be in the tree.
pub fn with_layout(tree: &Node, before: Before) -> Result<Node> {
    LayoutRestorer { before, layout: None, nodes: 0 }.element(tree, Some(before.root))
}

struct LayoutRestorer<'a> {
    before: Before<'a>,
    /// The ranges of the file that are layout, in order. They are found when first needed.
    layout: Option<Vec<Range<usize>>>,
    /// How many nodes have been visited. It is limited, because a tree with shared subtrees can be
    /// vast.
    nodes: usize,
}

impl LayoutRestorer<'_> {
    /// Restores the layout in a subtree. `old` is the node of the old tree that stood here. If
    /// `node` is that very node, it is unchanged and is skipped.
    fn element(&mut self, node: &Node, old: Option<&Node>) -> Result<Node> {
        if node.arity() == 0 || node.is_attribute() || old.is_some_and(|old| old.is(node)) {
            return Ok(node.clone());
        }
        self.nodes += node.arity();
        check_written(self.nodes, size_limit(self.before.file))?;
        let olds = old.map_or(&[][..], Node::children);
        let mut children = Vec::with_capacity(node.arity());
        for child in node.children() {
            let old = olds.get(olds.partition_point(|it| it.place().end < child.place().end));
            children.push(deeper(|| self.element(child, old))?);
        }
        let content = children.iter().filter(|child| !child.is_attribute());
        if content.clone().count() > 1 && content.clone().any(|child| child.symbol().is_none()) {
            children = self.spaced(node.place(), children);
        }
        let is_same = children.len() == node.arity()
            && children.iter().zip(node.children()).all(|(new, old)| new.is(old));
        Ok(if is_same { node.clone() } else { node.with_children(children) })
    }

    /// The children of the element at `whole`, with the layout that stood before each of them and
    /// before the end tag, as strings.
    fn spaced(&mut self, whole: Place, children: Vec<Node>) -> Vec<Node> {
        let mut spaced = Vec::new();
        let mut last_end = whole.is_known().then(|| whole.range().start);
        let is_inside = |place: Place| whole.start <= place.start && place.end <= whole.end;
        let mut is_first = true;
        for child in children {
            if child.place().is_known() && !child.is_attribute() {
                let start = child.place().range().start;
                // If the previous child stood later in the file, only the layout that touches this
                // child counts.
                let from = last_end.filter(|end| *end <= start).unwrap_or(start.saturating_sub(1));
                if !is_first || is_inside(child.place()) {
                    self.add_layout(&mut spaced, from..start, Some(&child));
                }
                last_end = Some(child.place().range().end);
            }
            is_first &= child.is_attribute();
            push_child(&mut spaced, child);
        }
        if let Some(last) =
            spaced.last().map(Node::place).filter(|it| it.is_known() && is_inside(*it))
        {
            self.add_layout(&mut spaced, last.range().end..whole.range().end, None);
        }
        spaced
    }

    /// Adds the first stretch of layout in a range of the file, or the last if there is no `next`
    /// child. Nothing is added if the text on either side has space of its own there.
    fn add_layout(&mut self, children: &mut Vec<Node>, range: Range<usize>, next: Option<&Node>) {
        let has_space =
            children.last().is_some_and(|it| is_string(it) && it.label().text().ends_with(SPACE))
                || next.is_some_and(|it| is_string(it) && it.label().text().starts_with(SPACE));
        let layout = self.layout.get_or_insert_with(|| layout_of(self.before));
        let later = &layout[layout.partition_point(|gap| gap.end <= range.start)..];
        let inside = &later[..later.partition_point(|gap| gap.end <= range.end)];
        let gap = if next.is_some() { inside.first() } else { inside.last() };
        if let Some(gap) = gap.filter(|_| !has_space) {
            let space = Label::String(self.before.file.text[gap.clone()].into());
            children.push(Node::leaf(space, Place::default()));
        }
    }
}

/// Adds a child. Two texts that might spell `]]>` together are joined, so that its `>` gets
/// escaped.
fn push_child(children: &mut Vec<Node>, child: Node) {
    let is_closer = |last: &mut Node| {
        is_string(last)
            && last.label().text().ends_with(']')
            && child.label().text().starts_with([']', '>'])
    };
    let joined = is_string(&child).then(|| children.pop_if(is_closer)).flatten().map(|last| {
        let mut text = last.label().text();
        text.push(&child.label().text());
        Node::leaf(Label::String(text), Place::default())
    });
    children.push(joined.unwrap_or(child));
}

/// The ranges of all the layout in a file, in order: the space before each child and before the end
/// tag, in the elements that have no text.
fn layout_of(before: Before) -> Vec<Range<usize>> {
    let (text, mut layout, mut pending) = (&before.file.text, Vec::new(), vec![before.root]);
    while let Some(node) = pending.pop() {
        let content = &node.children()[node.children().partition_point(Node::is_attribute)..];
        if !content.is_empty() && content.iter().all(|child| child.symbol().is_some()) {
            let end_tag = text[..node.place().range().end].rfind('<');
            let ends = content.iter().map(|child| child.place().range().start).chain(end_tag);
            layout.extend(ends.map(|end| text[..end].trim_end_matches(SPACE).len()..end));
        }
        pending.extend(content);
    }
    layout.retain(|gap| !gap.is_empty());
    layout.sort_by_key(|gap| gap.start);
    layout
}

fn is_string(node: &Node) -> bool {
    node.key() == Label::STRING
}
