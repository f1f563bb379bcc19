//! Programming languages, through the grammars of tree-sitter.
//!
//! One reader serves them all (`read.rs`), and a language is a row in a table (`languages.rs`). An
//! edit goes through the editor that every format has, and is parsed again to see where it needs
//! brackets (`edit.rs`). New code comes from templates (`template/`).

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
use read::Details;

impl Syntax for Language {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(self, file, &parse::parse(self, file)?)
    }

    /// Code has no layout of its own, so a part of a file is written by editing all else away.
    fn write(&self, job: &Writing) -> Result<String> {
        let (tree, is_code) = (job.tree, |node: &Node| {
            node.symbol().is_some() && self.has_label(&node.label().text())
        });
        if !is_code(tree) {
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
        let is_as_read = |old: &&Node| *old == tree && old.place() == tree.place();
        let around = std::iter::successors(Some(&old.root), |node| {
            node.children().iter().find(|it| {
                it.place().start <= tree.place().start && tree.place().end <= it.place().end
            })
        });
        if { around }.any(|old| is_as_read(&old)) {
            return Ok(file.text[tree.place().range()].trim_end().into());
        }
        let whole = if tree.key() == old.root.key() {
            tree.clone()
        } else {
            Node::new(old.root.label().clone(), Default::default(), [tree.clone()])
        };
        let comments = if tree.key() == old.root.key() { &old.comments[..] } else { &[] };
        let before = Before::new(file, &old.root, comments);
        let edited = self.edit(&Writing { tree: &whole, old: Some(old), ..*job }, before)?;
        Ok(edited.text.trim().into())
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        edit::edit(
            self,
            before,
            job.old.and_then(Details::of).unwrap_or(&Details::default()),
            job.tree,
        )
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
    fn has_label(&self, label: &str) -> bool {
        label == labels::STATEMENTS
            || tree_sitter::Language::from(self.grammar).id_for_node_kind(label, true) != 0
    }
}
