//! Building a tree from Rust, and looking at its parts.

use std::ops::Range;
use std::rc::Rc;

use super::Tree;
use crate::file::File;
use crate::formats::{Format, Reader};
use crate::tree::{self, Node, Place, Symbol};

/// What a node is called, or what a leaf holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Label {
    /// A name, such as `Add`. Only a node with a symbol has children.
    Symbol(String),
    /// A number. [`Tree::text`] has all the digits of a long one.
    Number(f64),
    /// A string.
    String(String),
    /// `true` or `false`.
    Boolean(bool),
    /// `null`.
    Null,
}

thread_local! {
    /// The file of the trees that come from no text.
    static NO_FILE: Rc<File> = Rc::new(File::new("tree", ""));
}

impl Tree {
    /// A node with a symbol and children. It belongs to the text of the first child that was read
    /// from one, and children from other texts lose their places.
    ///
    /// ```
    /// use sitta::{Format, Label, Tree};
    ///
    /// let sum = Tree::node("Add", [Tree::leaf(Label::Number(1.0)), Tree::node("x", [])]);
    /// assert_eq!(sum.write(Format::Term)?, "Add(1, x)");
    /// # Ok::<(), sitta::Error>(())
    /// ```
    pub fn node(symbol: &str, children: impl IntoIterator<Item = Tree>) -> Tree {
        let children: Vec<Tree> = children.into_iter().collect();
        let home = children.iter().find(|child| child.has_text()).cloned();
        let home = home.unwrap_or_else(|| Tree::leaf(Label::Null));
        let nodes: Vec<Node> = children.into_iter().map(|child| home.adopt(child)).collect();
        Symbol::collect();
        home.with_root(Node::new(tree::Label::symbol(symbol), Place::default(), nodes))
    }

    /// A node with no children.
    pub fn leaf(label: Label) -> Tree {
        let label = match label {
            Label::Symbol(name) => return Tree::node(&name, []),
            Label::Number(number) => tree::Label::Number(number),
            Label::String(text) => tree::Label::String(text.into()),
            Label::Boolean(truth) => tree::Label::Boolean(truth),
            Label::Null => tree::Label::Null,
        };
        let root = Node::leaf(label, Place::default());
        Tree {
            root,
            file: NO_FILE.with(Rc::clone),
            reader: Reader::Format(Format::Term),
            original: None,
            is_part: false,
        }
    }

    /// Gives the root a place: a range of bytes in the text that [`Tree::in_text`] supplies.
    #[must_use]
    pub fn at(mut self, bytes: Range<usize>) -> Tree {
        let is_place = bytes.start <= bytes.end && u32::try_from(bytes.end).is_ok();
        self.root.set_place(if is_place {
            Place::new(bytes.start, bytes.end)
        } else {
            Place::default()
        });
        self
    }

    /// This tree, with the text that its places are in, for errors to point into.
    ///
    /// ```
    /// use sitta::{Options, Script, Tree};
    ///
    /// let tree = Tree::node("Not", [Tree::node("p", []).at(4..5)]).in_text("claim", "not p");
    /// let script = Script::compile("check", r#"if leaf then fail "unknown" at current;"#)?;
    /// let error = script.run(&tree, &Options::default(), |_| {}).unwrap_err();
    /// assert_eq!(error.position(), Some((1, 5)));
    /// # Ok::<(), sitta::Error>(())
    /// ```
    #[must_use]
    pub fn in_text(self, name: &str, text: &str) -> Tree {
        Tree {
            file: Rc::new(File::new(name, text)),
            reader: Reader::Format(Format::Term),
            original: None,
            is_part: false,
            ..self
        }
    }

    /// The root's label.
    pub fn label(&self) -> Label {
        match self.root.label().plain() {
            tree::Label::Symbol(symbol) => Label::Symbol(symbol.text().to_string()),
            tree::Label::Number(number) => Label::Number(*number),
            tree::Label::String(text) => Label::String(text.to_string()),
            tree::Label::Boolean(truth) => Label::Boolean(*truth),
            _ => Label::Null,
        }
    }

    /// The root's label as text, as a script's `value` gives it.
    pub fn text(&self) -> String {
        self.root.label().text().to_string()
    }

    /// The root's children, in order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Tree> + ExactSizeIterator {
        self.root.children().iter().map(|child| self.with_root(child.clone()))
    }

    /// The range of bytes that the root was read from, if any. [`Tree::read`] counts them with no
    /// byte-order mark, and with `\n` at the end of each line.
    pub fn place(&self) -> Option<Range<usize>> {
        Some(self.root.place()).filter(|place| place.is_known()).map(Place::range)
    }

    /// The root of another tree, made fit to be put into this one. If it is from another file it
    /// loses its places, which would point at the wrong text.
    pub(super) fn adopt(&self, other: Tree) -> Node {
        if Rc::ptr_eq(&self.file, &other.file) { other.root } else { other.root.without_places() }
    }

    fn has_text(&self) -> bool {
        !self.file.text.is_empty()
    }
}
