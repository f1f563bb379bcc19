//! Finds the groups of a printed program, and the places where its lines may break.
//!
//! A group is a node's text, or what a pair of brackets holds. A line may break after an opening
//! bracket and after a comma. The printer's hint for a node (from `emit breaks:`) says which of its
//! other spaces may break too. A node with no hint breaks before its operators and keywords, and at
//! all of them together if it has several.
//!
//! In `f(a + b, c)`, the brackets' group has breaks before `a` and before `c`, and the group of the
//! sum has one before `+`.

use super::punctuation::{CLOSERS, OPENERS, after_spaces};
use crate::engine::{Breaks, Hint, Printed};
use crate::tree::Symbol;

/// Words that belong to what is before them, so a line breaks after them.
const BINDERS: [&str; 6] = ["=", ":=", "=>", "->", "→", "↦"];
/// Words that start a clause, in text that is not divided into nodes.
const KEYWORDS: [&str; 3] = ["then ", "else ", "in "];

/// A stretch of text that is kept on one line if it fits. Groups refer to each other by index, and
/// group 0 is the whole text.
#[derive(Default)]
pub struct Group {
    /// The offset where it starts. Brackets are not part of their group.
    pub start: usize,
    pub end: usize,
    pub parent: usize,
    pub kind: Kind,
    /// Whether it takes all of its `Separator` and `Aligned` breaks if it does not fit.
    pub together: bool,
    /// The inner group that this one ends with.
    pub tail: Option<usize>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Kind {
    /// The whole text.
    #[default]
    Whole,
    /// The text of a node with this label. A literal has none.
    Node(Option<Symbol>),
    /// What a pair of brackets holds. The text is the opening bracket with the name or the closing
    /// bracket before it, such as `f(`, `)(` or `[`.
    Brackets(String),
}

/// A place where a line may end. If it does, the spaces in `at..next` are dropped.
pub struct Break {
    /// The offset where this line would end.
    pub at: usize,
    /// The offset where the next line would start.
    pub next: usize,
    /// The innermost group around it.
    pub group: usize,
    pub style: BreakStyle,
}

/// The kind of a break, which decides when it is taken and how the next line is indented.
#[derive(Clone, Copy, PartialEq)]
pub enum BreakStyle {
    /// After an opening bracket.
    Opening,
    /// After a comma or a semicolon, or before one of the [`KEYWORDS`].
    Separator,
    /// The next line starts under the start of the group.
    Aligned,
    /// The next line is indented.
    Hanging,
    /// Between two children, as in `f x`. The next line starts a little right of the first child.
    Beside,
    /// The printer's own line break.
    Newline,
}

impl BreakStyle {
    /// Whether the break is at an ordinary space, which ranks below the commas of its group.
    pub fn is_space(self) -> bool {
        matches!(self, BreakStyle::Aligned | BreakStyle::Hanging | BreakStyle::Beside)
    }
}

/// Gives the groups, each before those inside it, and the breaks in the order of the text.
pub fn scan(program: &Printed, hints: &Breaks) -> (Vec<Group>, Vec<Break>) {
    let text = &program.text;
    let mut scanner = Scanner {
        program,
        hints,
        groups: vec![Group { end: text.len(), ..Group::default() }],
        breaks: Vec::new(),
        nodes: vec![OpenNode::default()],
        innermost: 0,
        next_span: 0,
        unbroken_until: after_spaces(text, 0),
    };
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        scanner.close_nodes(at);
        scanner.open_nodes(at);
        scanner.read(at, character);
        // Deep blocks are mostly indentation.
        at = if character == '\n' { after_spaces(text, at + 1) } else { at + character.len_utf8() };
    }
    scanner.close_nodes(text.len());
    while scanner.innermost > 0 {
        scanner.close(text.len(), text.len());
    }
    (scanner.groups, scanner.breaks)
}

/// Reads the text from left to right, and keeps in step with the program's spans.
struct Scanner<'a> {
    program: &'a Printed,
    hints: &'a Breaks,
    groups: Vec<Group>,
    breaks: Vec<Break>,
    /// The nodes that have started and not ended, the innermost last. The first stands for the
    /// whole text.
    nodes: Vec<OpenNode<'a>>,
    /// The innermost group that is open.
    innermost: usize,
    /// The first span that has not been opened.
    next_span: usize,
    /// The end of the literal or the spaces that the scanner is in. Nothing breaks before it but a
    /// line break of the printer's.
    unbroken_until: usize,
}

#[derive(Clone, Copy, Default)]
struct OpenNode<'a> {
    group: usize,
    hint: Option<&'a Hint>,
    /// Where its latest child ended.
    child_end: Option<usize>,
    /// Whether it has had a [`BreakStyle::Aligned`] break. This is noted only if it has no hint.
    has_operator: bool,
}

impl<'a> Scanner<'a> {
    fn node(&self) -> OpenNode<'a> {
        self.nodes[self.nodes.len() - 1]
    }

    fn open(&mut self, start: usize, end: usize, kind: Kind) {
        let together = self.node().hint.is_some_and(|hint| hint.together);
        self.groups.push(Group { start, end, parent: self.innermost, kind, together, tail: None });
        self.innermost = self.groups.len() - 1;
    }

    /// Ends the innermost group. `after` is the offset after its closing bracket.
    fn close(&mut self, end: usize, after: usize) {
        let (group, parent) = (self.innermost, self.groups[self.innermost].parent);
        let ends_parent = match self.groups[parent].kind {
            Kind::Brackets(_) => self.program.text[after..].starts_with(CLOSERS),
            _ => self.groups[parent].end == after,
        };
        self.groups[group].end = end;
        self.groups[parent].tail = ends_parent.then_some(group);
        self.innermost = parent;
    }

    /// Ends the nodes whose text stops by this offset, and any brackets still open in them.
    fn close_nodes(&mut self, at: usize) {
        while let [.., parent, node] = &mut self.nodes[..]
            && self.groups[node.group].end <= at
        {
            parent.child_end = Some(at);
            let group = node.group;
            self.nodes.pop();
            while self.innermost >= group {
                self.close(at, at);
            }
        }
    }

    /// Starts a group for each node whose text begins at this offset.
    fn open_nodes(&mut self, at: usize) {
        let program = self.program;
        while let Some(span) = program.spans.get(self.next_span).filter(|it| it.range().start <= at)
        {
            let is_leaf = program.children(self.next_span).next().is_none();
            self.next_span += 1;
            // The rest of a list that prints its own comma is part of the list's group.
            if span.range().end <= at || program.text[at..].starts_with(',') {
                continue;
            }
            if is_leaf && span.label.is_none() {
                self.unbroken_until = self.unbroken_until.max(span.range().end);
            }
            let hint = span.label.and_then(|label| self.hints.get(&*label.text()));
            self.nodes.push(OpenNode { group: self.groups.len(), hint, ..OpenNode::default() });
            self.open(at, span.range().end, Kind::Node(span.label));
        }
    }

    /// Notes the break, the bracket or the string that a character starts or ends.
    fn read(&mut self, at: usize, character: char) {
        let (text, after) = (&*self.program.text, at + character.len_utf8());
        match character {
            '\n' => self.add(at, after_spaces(text, after), Some(BreakStyle::Newline)),
            _ if at < self.unbroken_until => {}
            '"' => self.unbroken_until = string_end(text, after),
            ' ' => self.add(at, after_spaces(text, at), self.style_of_space(at)),
            _ if OPENERS.contains(&character) => {
                let name = |it: char| it.is_alphanumeric() || it == '_';
                let callee = text[..at].strip_suffix(CLOSERS);
                let start = callee.unwrap_or_else(|| text[..at].trim_end_matches(name)).len();
                self.open(after, after, Kind::Brackets(text[start..after].to_owned()));
                if !text[after..].starts_with(CLOSERS) && !text[after..].starts_with([' ', '\n']) {
                    self.add(after, after, Some(BreakStyle::Opening));
                }
            }
            _ => {
                let opener = CLOSERS.iter().position(|it| *it == character).map(|it| OPENERS[it]);
                if let (Some(opener), Kind::Brackets(name)) =
                    (opener, &self.groups[self.innermost].kind)
                    && name.ends_with(opener)
                {
                    self.close(at, after);
                }
            }
        }
    }

    /// Passes over the spaces in `at..next`, and records a break there if it has a style.
    fn add(&mut self, at: usize, next: usize, style: Option<BreakStyle>) {
        self.unbroken_until = self.unbroken_until.max(next);
        // A node with no hint breaks everywhere together from its second operator on, as
        // `a ? b : c` does.
        if let (Some(BreakStyle::Aligned), Some(node @ OpenNode { hint: None, .. })) =
            (style, self.nodes.last_mut())
        {
            self.groups[node.group].together = std::mem::replace(&mut node.has_operator, true);
        }
        self.breaks.extend(style.map(|style| Break { at, next, group: self.innermost, style }));
    }

    /// The kind of break that the space at this offset allows, if any.
    fn style_of_space(&self, at: usize) -> Option<BreakStyle> {
        let (text, node) = (&*self.program.text, self.node());
        let (before, rest) = (&text[..at], &text[after_spaces(text, at)..]);
        if rest.is_empty() || rest.starts_with('\n') || rest.starts_with(CLOSERS) {
            return None;
        }
        if before.ends_with([',', ';']) {
            return Some(BreakStyle::Separator);
        }
        if let Some(hint) = node.hint {
            let is_own = !self.is_at_child(text.len() - rest.len());
            if is_own && hint.before.iter().any(|word| rest.starts_with(word)) {
                return Some(BreakStyle::Aligned);
            }
            return hint
                .after
                .iter()
                .any(|word| before.ends_with(word))
                .then_some(BreakStyle::Hanging);
        }
        let is_binder = |word: Option<&str>| word.is_some_and(|word| BINDERS.contains(&word));
        let follows_child = |end| text[end..at].trim_matches(CLOSERS).is_empty();
        match node.child_end {
            _ if is_binder(rest.split([' ', '\n']).next()) => None,
            _ if is_binder(before.rsplit(' ').next()) => Some(BreakStyle::Hanging),
            None if KEYWORDS.iter().any(|word| rest.starts_with(word)) => {
                Some(BreakStyle::Separator)
            }
            Some(end) if !follows_child(end) => None,
            Some(_) if !self.is_at_child(text.len() - rest.len()) => Some(BreakStyle::Aligned),
            Some(_) => Some(BreakStyle::Beside),
            None => Some(BreakStyle::Hanging),
        }
    }

    /// Whether only opening brackets lie between an offset and the next node.
    fn is_at_child(&self, at: usize) -> bool {
        let start = self.program.spans.get(self.next_span).map(|span| span.range().start);
        start.is_some_and(|start| {
            self.program.text[at.min(start)..start].chars().all(|it| OPENERS.contains(&it))
        })
    }
}

/// The end of the string whose contents start here, which is at the latest the end of the line.
fn string_end(text: &str, mut at: usize) -> usize {
    while let Some(byte) = text.as_bytes().get(at).filter(|byte| **byte != b'\n') {
        at += if *byte == b'\\' { 2 } else { 1 };
        if *byte == b'"' {
            break;
        }
    }
    at
}
