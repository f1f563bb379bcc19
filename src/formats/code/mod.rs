//! Programming languages, through the grammars of tree-sitter.
//!
//! One reader and one editor serve every language. Sitta has no printer for any of them: old code
//! keeps its text, and new code is spelled as the template that made it. Read the files in this
//! order:
//!
//! 1. `languages.rs` is the table of languages, and `labels.rs` classifies nodes by their labels.
//! 2. `parse.rs` runs tree-sitter, and `read.rs` turns its concrete syntax tree into a Sitta tree,
//!    with the help of `strings.rs`. What else an edit needs to know is kept in `details.rs`.
//! 3. `template/` parses code with holes, such as `` python`print($x)` ``. `model.rs` records the
//!    punctuation and layout of each node that a template makes.
//! 4. `edit.rs` writes a rewritten tree, and parses the result to find where it needs brackets.
//!    Before it, `prepare.rs` repairs the tree and applies the rules in `never_bare.rs`. `style.rs`
//!    chooses the text between a node's children.

mod details;
mod edit;
mod labels;
mod languages;
mod model;
mod never_bare;
mod parse;
mod prepare;
mod read;
mod strings;
mod style;
mod template;

pub use languages::{
    C, GO, JAVA, JAVASCRIPT, Language, PYTHON, RUST, TSX, TYPESCRIPT, for_template,
};
pub use template::{Hole, Template};

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Keeps, Syntax, Writing};
use crate::error::{Error, Result};
use crate::file::File;
use crate::limits;
use crate::tree::{Node, notation};
use details::Details;

impl Syntax for Language {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(self, file, &parse::parse(self, file)?)
    }

    /// Code can be written only by editing. A tree that is part of the file is copied from it. Any
    /// other tree is written by editing the file, or an empty one, until it holds only that tree.
    fn write(&self, job: &Writing) -> Result<String> {
        let tree = job.tree;
        if !labels::has(tree, |label| self.has_label(label)) {
            let message = format!("cannot write `{}` as {}", notation::brief(tree), self.name);
            return Err(Error::rejected(message).with_help("`--to term` writes any tree"));
        }
        let empty = File::new(&job.file.name, "");
        let file = if job.is_same_format { job.file } else { &empty };
        let read;
        let old = match job.old.filter(|_| job.is_same_format) {
            Some(old) => old,
            None => {
                read = self.read(file)?;
                &read
            }
        };
        let covers_tree = |node: &&Node| {
            node.place().start <= tree.place().start && tree.place().end <= node.place().end
        };
        let mut enclosing =
            std::iter::successors(Some(&old.root), |node| node.children().iter().find(covers_tree));
        if enclosing.any(|old| old == tree && old.place() == tree.place()) {
            return Ok(file.text[tree.place().range()].trim_end().into());
        }
        let is_whole_file = tree.key() == old.root.key();
        let whole = if is_whole_file {
            tree.clone()
        } else {
            Node::new(old.root.label().clone(), Default::default(), [tree.clone()])
        };
        let comments = if is_whole_file { &old.comments[..] } else { &[] };
        let before = Before::new(file, &old.root, comments);
        let edited = self.edit(&Writing { tree: &whole, old: Some(old), ..*job }, before)?;
        Ok(edited.text.trim().into())
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        let no_details = Details::default();
        let details = job.old.and_then(Details::of).unwrap_or(&no_details);
        edit::edit(self, before, details, job.tree)
    }

    fn keeps(&self) -> Keeps {
        Keeps::Layout
    }

    fn size_limit(&self) -> usize {
        limits::CODE_FILE
    }

    fn family(&self) -> Option<&'static str> {
        Some(self.family)
    }

    fn labels(&self) -> Option<Vec<&'static str>> {
        let grammar = tree_sitter::Language::from(self.grammar);
        let kinds =
            (0..grammar.node_kind_count() as u16).filter(|it| grammar.node_kind_is_named(*it));
        Some(
            kinds
                .filter_map(|it| grammar.node_kind_for_id(it))
                .chain([labels::ERROR, "string_start"])
                .collect(),
        )
    }
}

impl Language {
    /// Whether a node of code in this language can have the label.
    fn has_label(&self, label: &str) -> bool {
        label == labels::STATEMENTS
            || tree_sitter::Language::from(self.grammar).id_for_node_kind(label, true) != 0
    }
}
