//! Turns tree-sitter's concrete syntax tree into a Sitta tree, which has only what makes two
//! programs differ.
//!
//! A named node keeps the grammar's name as its label, and an operator or a keyword is a string
//! leaf. So `(a + 1)` is `binary_operator(identifier("a"), "+", integer("1"))`. Comments, grouping
//! brackets, quotes and the punctuation that a label implies are not in the tree. They are left in
//! the gaps between children, where the editor finds them.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tree_sitter::{Node as Concrete, TreeCursor};

use super::details::Details;
use super::labels;
use super::{Language, strings};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::reading::{Comment, Parsed};
use crate::limits;
use crate::tree::{Field, Label, Mark, Node, Place, deeper};

pub fn read(language: &Language, file: &File, tree: &tree_sitter::Tree) -> Result<Parsed> {
    if tree.root_node().descendant_count() > limits::CODE_NODES {
        let message = format!("{} has more than the limit of 4,000,000 nodes of code", file.name);
        return Err(Error::rejected(message));
    }
    let mut reader = Reader {
        language,
        file,
        cursor: tree.walk(),
        comments: Vec::new(),
        details: Details::default(),
        kinds: FxHashMap::default(),
        fields: FxHashMap::default(),
        children: Vec::new(),
    };
    let mut root = reader.node(0)?;
    root.set_place(Place::new(0, file.text.len()));
    let Reader { comments, mut details, .. } = reader;
    let is_reusable = details.errors.is_empty() && file.text.len() < limits::MIB;
    details.concrete = is_reusable.then(|| tree.clone());
    let warning = details.errors.first().map(|first_error| {
        let more = match details.errors.len() - 1 {
            0 => String::new(),
            others => format!(", nor {}", crate::wording::counted(others, "later part")),
        };
        Error::warning(format!("the grammar of {} does not understand this{more}", language.name))
            .at(file, first_error.clone())
            .with_help("such a part is kept as it is, and no pattern is found inside it")
    });
    Ok(Parsed {
        warnings: Vec::from_iter(warning),
        details: Some(Box::new(details)),
        ..Parsed::new(root, comments)
    })
}

struct Reader<'a> {
    language: &'a Language,
    file: &'a File,
    cursor: TreeCursor<'a>,
    comments: Vec<Comment>,
    details: Details,
    /// A cache of the grammar's kinds of node, by their numbers.
    kinds: FxHashMap<u16, Rc<Kind>>,
    /// A cache of the grammar's fields, by their numbers.
    fields: FxHashMap<u16, Field>,
    /// The finished children of all the nodes that are being read.
    children: Vec<Node>,
}

/// What follows from the name of a kind of node. The tests in `labels.rs` are run once for each
/// kind.
struct Kind {
    name: &'static str,
    label: Label,
    is_block: bool,
    may_be_quoted: bool,
    is_verbatim: bool,
    keeps_punctuation: bool,
    /// Whether space at the end of the node is part of its text.
    is_text: bool,
    /// Whether the node is a comment, a `#!` line, or a backslash that joins two lines.
    is_trivia: bool,
    /// Whether the node is a statement whose condition must be in brackets.
    has_condition: bool,
}

/// A node whose children are being read.
struct Open {
    kind: Rc<Kind>,
    /// The index of the node's first child in [`Reader::children`].
    first: usize,
    /// The range from the node's first token to the last that has been read.
    span: Option<Range<usize>>,
    /// How many brackets have been left out. A node's label implies one pair.
    brackets: usize,
    /// Whether the last token was a comma or an opening bracket.
    awaits_item: bool,
    /// The last comma or semicolon, whose fate depends on what follows. A semicolon enters the tree
    /// if more of the node comes after it, as in `for (;;)`. A comma enters it only if it comes
    /// last and makes a tuple.
    separator: Option<Node>,
}

impl<'a> Reader<'a> {
    /// Reads the named node at the cursor.
    fn node(&mut self, depth: usize) -> Result<Node> {
        let concrete = self.cursor.node();
        let (range, kind) = (concrete.byte_range(), self.kind(concrete));
        if depth == limits::TREE_NESTING {
            let message = "this code is nested deeper than the limit of 10,000 levels";
            return Err(Error::rejected(message).at(self.file, range.start..range.start + 1));
        }
        if !concrete.is_error() && concrete.child_count() == 0 {
            let text = &self.file.text[range.clone()];
            let length = if kind.is_text { text.len() } else { text.trim_end().len() };
            let range = range.start..range.start + if depth == 0 { 0 } else { length };
            let text = (!range.is_empty()).then(|| self.token(range.clone()));
            return Ok(Node::new(kind.label.clone(), place(range), text));
        }
        let first = self.children.len();
        let mut open =
            Open { kind, first, span: None, brackets: 0, awaits_item: false, separator: None };
        let read_parts = || strings::parts(self.file, self.language, concrete);
        match open.kind.may_be_quoted.then(read_parts).flatten() {
            _ if concrete.is_error() => deeper(|| self.error_node(&mut open, depth))?,
            Some(parts) => deeper(|| self.string(&mut open, parts, depth))?,
            None => deeper(|| self.all_children(&mut open, depth))?,
        }
        self.close(open, range)
    }

    /// Reads the children of an ordinary node.
    fn all_children(&mut self, open: &mut Open, depth: usize) -> Result<()> {
        let whole = self.cursor.node().byte_range();
        let mut at = whole.start;
        self.cursor.goto_first_child();
        loop {
            let child = self.cursor.node();
            let range = child.byte_range();
            self.hidden_text(open, at..range.start);
            at = at.max(range.end);
            if child.is_missing() {
                self.details.errors.push(range);
            } else if !self.is_trivia(child) {
                self.child(open, child, depth)?;
            }
            if !self.cursor.goto_next_sibling() {
                break;
            }
        }
        self.cursor.goto_parent();
        self.hidden_text(open, at..whole.end);
        Ok(())
    }

    /// Adds one child to the open node, unless it is punctuation that the node's label implies.
    fn child(&mut self, open: &mut Open, child: Concrete, depth: usize) -> Result<()> {
        let (field, range) = (self.field(), child.byte_range());
        let text = &self.file.text[range.clone()];
        let mut node = match text {
            _ if child.is_named() => self.node(depth + 1)?,
            "" | "\n" | "\0" => return Ok(()),
            _ if open.kind.keeps_punctuation || open.kind.is_verbatim || field.is_named() => {
                self.token(range)
            }
            "(" | "[" | "{" | ")" | "]" | "}" if open.brackets < 2 => {
                (open.brackets, open.awaits_item) = (open.brackets + 1, "([{".contains(text));
                self.children.extend(open.separator.take_if(|it| is_semicolon(it)));
                open.cover(range);
                return Ok(());
            }
            // A comma with no item before it is a gap in an array, as in `[a, , b]`, so the next
            // arm keeps it as a token.
            "," | ";" if text == ";" || !open.awaits_item => {
                let earlier = open.separator.replace(self.token(range.clone()));
                self.children.extend(earlier.filter(is_semicolon));
                open.separator.take_if(|_| text == ";" && open.kind.is_block);
                open.awaits_item = true;
                open.cover(range);
                return Ok(());
            }
            _ => self.token(range),
        };
        open.cover(node.place().range());
        if self.has_required_brackets(open, child, field) {
            node = self.in_parents_brackets(node);
        } else if open.kind.name == "call" && self.is_only_argument(child, field) {
            // The generator gets an argument list like that of any other call, which takes over its
            // brackets.
            let whole = node.place();
            node =
                Node::new(Label::symbol("argument_list"), whole, [self.in_parents_brackets(node)]);
        }
        node.set_mark(Mark { field, model: 0 });
        self.children.extend(open.separator.take().filter(is_semicolon));
        open.awaits_item = text == ",";
        self.children.push(node);
        Ok(())
    }

    /// Finishes the open node. Grouping brackets give no node of their own, but widen the place of
    /// the node inside them.
    fn close(&mut self, open: Open, range: Range<usize>) -> Result<Node> {
        let Open { kind, first, span, separator, brackets, .. } = open;
        let is_tuple =
            |comma: &Node| &*comma.label().text() == "," && labels::minds_last_comma(kind.name);
        let items = self.children.len() - first - usize::from(kind.name == "subscript");
        self.children.extend(separator.filter(|it| items == 1 && is_tuple(it)));
        let mut span = span.unwrap_or(range.start..range.start);
        if kind.is_block && brackets == 0 && !span.is_empty() {
            self.check_indentation(first);
            span = self.with_comments(span);
        }
        let whole = place(span);
        if labels::is_grouping(kind.name) && self.children.len() == first + 1 {
            let mut inner = self.children.remove(first);
            let bare = self.details.without_brackets(&inner).unwrap_or(inner.place());
            inner.set_place(whole);
            self.details.note_brackets(&inner, bare);
            return Ok(inner);
        }
        let node = Node::new(kind.label.clone(), whole, self.children.drain(first..));
        if let (true, [first, .., last]) = (labels::shares_brackets(kind.name), node.children()) {
            let bare = Place { start: first.place().start, end: last.place().end };
            self.details.note_brackets(&node, bare);
        }
        Ok(node)
    }

    /// Reads a part that the grammar did not understand. Statements in it that start a line are
    /// read as usual, and the rest is kept as text.
    fn error_node(&mut self, open: &mut Open, depth: usize) -> Result<()> {
        let (whole, text) = (self.cursor.node().byte_range(), &self.file.text);
        let (mut at, error_index) = (whole.start, self.details.errors.len());
        self.details.errors.push(whole.clone());
        let mut has_child = self.cursor.goto_first_child();
        let has_children = has_child;
        while has_child {
            let (child, first_comment) = (self.cursor.node(), self.comments.len());
            let range = child.byte_range();
            let is_blank = |bytes: &mut dyn Iterator<Item = u8>| {
                bytes.take_while(|it| *it != b'\n').all(|it| it.is_ascii_whitespace())
            };
            if child.is_named()
                && labels::is_statement(child.kind())
                && is_blank(&mut text[..range.start].bytes().rev())
            {
                self.error_text(open, at..range.start, error_index);
                let node = self.node(depth + 1)?;
                at = self.comments[first_comment..]
                    .iter()
                    .fold(node.place().range().end, |end, it| end.max(it.range.end));
                open.cover(node.place().range());
                self.children.push(node);
            }
            has_child = self.cursor.goto_next_sibling();
        }
        if has_children {
            self.cursor.goto_parent();
        }
        self.error_text(open, at..whole.end, error_index);
        Ok(())
    }

    /// Keeps a stretch of an error node as a token. The error at `error_index` is narrowed to the
    /// first such stretch, so that the warning points there.
    fn error_text(&mut self, open: &mut Open, range: Range<usize>, error_index: usize) {
        let range = trimmed(&self.file.text, range);
        if !range.is_empty() {
            if !self.children[open.first..].iter().any(labels::is_token) {
                self.details.errors[error_index] = range.clone();
            }
            open.cover(range.clone());
            self.children.push(self.token(range));
        }
    }

    /// Adds the parts of a string literal as its children, and reads the code in its
    /// interpolations.
    fn string(&mut self, open: &mut Open, parts: Vec<strings::Part>, depth: usize) -> Result<()> {
        open.cover(self.cursor.node().byte_range());
        self.cursor.goto_first_child();
        let mut reached = 0;
        for part in parts {
            let node = match part {
                strings::Part::Text(node) => node,
                strings::Part::Code(offset) => {
                    (reached..offset).for_each(|_| _ = self.cursor.goto_next_sibling());
                    reached = offset;
                    self.node(depth + 1)?
                }
            };
            self.children.push(node);
        }
        self.cursor.goto_parent();
        Ok(())
    }

    /// Keeps any text in the range between two children, where the grammar has a token that it
    /// hides.
    fn hidden_text(&mut self, open: &mut Open, range: Range<usize>) {
        let text = self.file.text.get(range.clone()).unwrap_or_default();
        let is_layout = || text.bytes().all(|it| it.is_ascii_whitespace() || it == b'\\');
        if !text.is_empty() && (open.kind.is_verbatim || !is_layout()) {
            let range = if open.kind.is_verbatim { range } else { trimmed(&self.file.text, range) };
            if !range.is_empty() {
                open.cover(range.clone());
                self.children.push(self.token(range));
            }
        }
    }

    /// Whether a node is trivia, which stays out of the tree. A comment is also noted for the
    /// editor.
    fn is_trivia(&mut self, node: Concrete) -> bool {
        if (node.is_extra() || node.start_byte() == 0) && self.kind(node).is_trivia {
            let range = trimmed(&self.file.text, node.byte_range());
            let has_closer = ["/*", "(*", "{-", "<!--", "--[["]
                .iter()
                .any(|it| self.file.text[range.clone()].starts_with(it));
            if node.kind() != "line_continuation" {
                self.comments.push(Comment { range, ends_line: !has_closer });
            }
            return true;
        }
        false
    }

    /// Widens the span of a block that has no brackets, to take in the comments above its first
    /// statement and beside its last. Otherwise the editor would attach those to the block, and not
    /// to the statement.
    fn with_comments(&self, mut span: Range<usize>) -> Range<usize> {
        let text = &self.file.text;
        let earlier =
            &self.comments[..self.comments.partition_point(|it| it.range.start < span.start)];
        for comment in earlier.iter().rev() {
            let starts_line =
                text[..comment.range.start].trim_end_matches([' ', '\t']).ends_with('\n');
            if !starts_line || !text[comment.range.end..span.start].trim().is_empty() {
                break;
            }
            span.start = comment.range.start;
        }
        let later =
            self.comments.get(self.comments.partition_point(|it| it.range.start < span.end));
        let is_beside = |it: &&Comment| {
            text[span.end..it.range.start].trim_start_matches([' ', '\t']).is_empty()
        };
        span.start..later.filter(is_beside).map_or(span.end, |it| it.range.end)
    }

    /// Notes an error if the statements of a block, which start at index `first`, are not indented
    /// alike. The grammar of Python accepts that, though Python does not.
    fn check_indentation(&mut self, first: usize) {
        let margin = |node: &Node| {
            let before = &self.file.text[..node.place().range().start];
            let line = before.trim_end_matches([' ', '\t']);
            let starts_line = line.is_empty() || (line.ends_with('\n') && !line.ends_with("\\\n"));
            starts_line.then(|| {
                (crate::formats::writing::columns(&before[line.len()..]), node.place().range())
            })
        };
        let mut margins =
            self.children[first..].iter().filter(|_| self.language.is_offside).filter_map(margin);
        let usual = margins.next().map(|(width, _)| width);
        self.details.errors.extend(margins.find(|(width, _)| Some(*width) != usual).map(|it| it.1));
    }

    /// Whether a child is the bracketed condition of a statement such as `if (x)`.
    fn has_required_brackets(&self, open: &Open, child: Concrete, field: Field) -> bool {
        open.kind.has_condition
            && child.kind() == "parenthesized_expression"
            && (field.is_named() && ["condition", "value", "object"].contains(&&*field.name())
                || open.kind.name == "synchronized_statement")
    }

    /// Whether a child is a Python generator that shares the brackets of its call.
    fn is_only_argument(&self, child: Concrete, field: Field) -> bool {
        self.language.is_offside
            && labels::shares_brackets(child.kind())
            && &*field.name() == "arguments"
    }

    /// Narrows a node's place to leave out its brackets, which then lie in its parent's gaps.
    fn in_parents_brackets(&mut self, mut node: Node) -> Node {
        if let Some(bare) = self.details.without_brackets(&node) {
            self.details.forget_brackets(&node);
            node.set_place(bare);
        }
        node
    }

    fn token(&self, range: Range<usize>) -> Node {
        Node::leaf(Label::String(self.file.text[range.clone()].into()), place(range))
    }

    fn kind(&mut self, node: Concrete) -> Rc<Kind> {
        let new = || {
            let name = node.kind();
            let statements = ["if_", "while_", "do_", "switch_", "with_", "synchronized_"];
            Rc::new(Kind {
                name,
                label: Label::symbol(name),
                is_block: labels::is_block(name),
                may_be_quoted: labels::may_be_quoted(name),
                is_verbatim: labels::is_verbatim(name),
                keeps_punctuation: labels::keeps_punctuation(name),
                is_text: name.contains("text") || labels::is_content(name),
                is_trivia: name.ends_with("comment")
                    || ["line_continuation", "hash_bang_line"].contains(&name),
                has_condition: self.language.brackets_conditions
                    && statements.iter().any(|it| name.starts_with(it)),
            })
        };
        self.kinds.entry(node.kind_id()).or_insert_with(new).clone()
    }

    /// The field that the node at the cursor has in its parent.
    fn field(&mut self) -> Field {
        let Some(number) = self.cursor.field_id() else { return Field::default() };
        *self
            .fields
            .entry(number.get())
            .or_insert_with(|| Field::new(self.cursor.field_name().unwrap_or_default()))
    }
}

impl Open {
    /// Extends the node's span to the end of a range.
    fn cover(&mut self, range: Range<usize>) {
        self.span = Some(self.span.as_ref().map_or(range.start, |it| it.start)..range.end);
    }
}

pub fn place(range: Range<usize>) -> Place {
    Place::new(range.start, range.end)
}

fn is_semicolon(token: &Node) -> bool {
    &*token.label().text() == ";"
}

/// A range of the text without the space at its ends.
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let part = text.get(range.clone()).unwrap_or_default().trim_end();
    range.start + part.len() - part.trim_start().len()..range.start + part.len()
}
