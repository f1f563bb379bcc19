//! S-expressions: `(+ 1 (* 2 x))` is `+(1, *(2, x))`.
//!
//! The word at the *head* of a list is its label. A list that is empty, holds one item or starts
//! with no word is a tuple, so `(f)` stays apart from `f`. Square brackets make a list. A *mark*
//! before an expression is a node with that one child, so `'x` is `'(x)`. A mark is either a
//! *prefix*, such as `'`, or a *tag*, such as the `#u8` of `#u8(1 2)`.
//!
//! `dialect.rs` says how the Lisps differ, and `strings.rs` has their escapes. `lexer.rs` and
//! `read.rs` read, and `write.rs` is the style.

mod dialect;
mod lexer;
mod read;
mod strings;
mod write;

use rustc_hash::FxHashSet;

use super::edit::{Before, Edited};
use super::reading::Parsed;
use super::syntax::{Syntax, Writing, checked_edit};
use super::writing::write_anew;
use crate::error::{Error, Result};
use crate::file::File;
use crate::tree::{Label, Node, notation};
use dialect::Dialect;
use write::SexpStyle;

pub struct Sexp;

impl Syntax for Sexp {
    fn read(&self, file: &File) -> Result<Parsed> {
        read::read(file)
    }

    fn write(&self, job: &Writing) -> Result<String> {
        write_anew(&SexpStyle::new(job.old_file(), job.name), job.tree, job.file)
    }

    fn edit(&self, job: &Writing, before: Before) -> Result<Edited> {
        checked_edit(self, &SexpStyle::new(job.old_file(), job.name), before, job.tree)
    }

    fn is_same_dialect(&self, one: &str, other: &str) -> bool {
        Dialect::of_file(one) == Dialect::of_file(other)
    }

    /// Warns if a walk has changed a number in `(1 2 3)`, but not the 1. That is the list's label,
    /// so a walk over numbers passes it by.
    fn doubt(&self, tree: &Node, file: &File, _: bool) -> Option<Error> {
        let old = |node: &Node| file.text.get(node.place().range()).unwrap_or_default();
        let number = |text: &str| notation::literal(text).filter(|it| it.key() == Label::NUMBER);
        let has_changed = |leaf: &Node| number(old(leaf)).is_some_and(|old| old != *leaf.label());
        let (mut pending, mut seen) = (vec![tree], FxHashSet::default());
        while let Some(node) = pending.pop() {
            let head = node.symbol().filter(|_| node.arity() > 0).map(|it| it.text());
            if let Some(head) = head.filter(|head| number(head).is_some())
                && old(node)
                    .strip_prefix('(')
                    .is_some_and(|it| it.split_whitespace().next() == Some(&head))
                && node.children().iter().any(has_changed)
            {
                let error =
                    Error::rejected(format!("the {head} that starts this list has not changed"));
                let help = "the first item of a list is its label, which is a symbol; \
                    `number(value)` reads it, and `node(n, children)` gives the list another";
                return Some(error.at(file, node.place().range()).with_help(help));
            }
            let inner = node.children().iter().rev().filter(|it| it.arity() > 0);
            pending.extend(inner.filter(|it| !it.is_shared() || seen.insert(it.identity())));
        }
        None
    }
}

/// The label of `{a b}`.
const BRACES: &str = "{}";

/// Whether a first line names the file's language, as `#lang racket` does. Such a *heading* is read
/// as one symbol.
fn is_heading(line: &str) -> bool {
    line.starts_with("#lang ") || line.starts_with("#!")
}
