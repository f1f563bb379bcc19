//! How a stepper wants one of its programs to be shown: the style of each node, the rows of cells
//! beside the tree, the line of pseudocode, and the quiz's question.

use std::rc::Rc;

/// The colours that a style may name, each with the tint that a node of that colour is filled with.
/// Browsers and LaTeX know all of these names.
pub const COLOURS: [(&str, &str); 12] = [
    ("red", "#ffb3b3"),
    ("black", "#22313f"),
    ("green", "#b9e8c6"),
    ("blue", "#b8d4ff"),
    ("yellow", "#fff09e"),
    ("orange", "#ffd3a1"),
    ("purple", "#dcc0f0"),
    ("pink", "#ffd6e7"),
    ("brown", "#dcc3ab"),
    ("cyan", "#b5f0f2"),
    ("gray", "#d9d9d9"),
    ("white", "#ffffff"),
];

/// All that goes with one program of a lesson, besides its text.
#[derive(Clone, Default)]
pub struct Scene {
    /// A style for each span of the program. It is empty if the walk has no style, or if nothing is
    /// drawn.
    pub styles: Vec<NodeStyle>,
    pub rows: Vec<Row>,
    /// The pseudocode.
    pub code: Option<Rc<str>>,
    /// The line of pseudocode that is running, counted from 1.
    pub line: Option<usize>,
    /// A question, and on its later lines the reason to give after a wrong answer.
    pub ask: Option<String>,
    /// The path from the root to the question's answer, if that is not the redex.
    pub answer: Option<Vec<usize>>,
}

/// What the function of `emit style:` says of one node.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct NodeStyle {
    pub label: Option<String>,
    pub cells: Vec<String>,
    /// An entry of [`COLOURS`].
    pub colour: Option<(&'static str, &'static str)>,
    /// A short text beside the node. A coloured node without one gets its colour's name, which an
    /// empty note prevents.
    pub note: Option<String>,
    /// The text on the edge from the parent.
    pub edge: Option<String>,
    pub is_hidden: bool,
}

/// An array, a stack or a queue.
#[derive(Clone)]
pub struct Row {
    /// The caption, which may be empty.
    pub name: String,
    pub cells: Vec<String>,
}

impl Scene {
    /// The line of pseudocode that the step is at, without its indentation.
    #[cfg(feature = "cli")]
    pub fn running_line(&self) -> Option<(usize, &str)> {
        let line = self.line?;
        Some((line, self.code.as_ref()?.lines().nth(line - 1)?.trim()))
    }
}
