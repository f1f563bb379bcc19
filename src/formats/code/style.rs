//! Chooses the text around the children of a node of code: its punctuation, space and line breaks.
//!
//! Sitta has no printer for any language. Where the editor cannot keep an old gap, the new one
//! comes from the first of these that has it:
//!
//! 1. The node's model, if a template made the node (`model.rs`).
//! 2. The text that stood between the same two children in the file.
//! 3. An *example*: a gap elsewhere in the file, in a node with the same label and between children
//!    of the same sorts.
//! 4. A guess from the label, such as `, ` between arguments.
//!
//! A wrong choice does no harm, since `edit.rs` reads the result back.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::details::Details;
use super::labels::{self, has, is, is_token};
use super::model::{Gap, Model, margin_at, relative};
use super::prepare::Seam;
use super::{Language, strings};
use crate::formats::edit::Before;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style};
use crate::tree::{Field, Key, Node, Place, Text};

pub struct CodeStyle<'a> {
    pub language: &'a Language,
    pub before: Before<'a>,
    /// One level of the file's indentation.
    pub unit: &'a str,
    pub details: &'a Details,
    pub seams: &'a FxHashMap<usize, Seam>,
    pub prefer: Prefer,
    /// The file's examples, which are gathered when first needed.
    pub examples: &'a OnceCell<Examples>,
}

/// Whose layout and quotes win, when a node from a template replaces an old node of the same shape.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefer {
    OldText,
    Template,
}

/// An example of a gap from the file, for each label and pair of sides that occur in it.
pub type Examples = FxHashMap<(Key, [Side; 2]), Gap>;

/// What is on one side of a gap. The label and the two sides decide what punctuation it has.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Side {
    /// The start or the end of the parent.
    Edge,
    /// An operator or a keyword.
    Token(Text),
    /// Any other child, which is known only by its field.
    Node(Field),
}

/// What stands before and after the gap that follows `from` children.
fn sides(node: &Node, from: usize) -> [Side; 2] {
    [from.wrapping_sub(1), from].map(|offset| match node.children().get(offset) {
        None => Side::Edge,
        Some(child) if is_token(child) && node.arity() > 1 => Side::Token(child.label().text()),
        Some(child) => Side::Node(child.mark().field),
    })
}

/// Whether the child after a gap is a block that was put around the body of an `if` or a loop.
fn is_before_new_braces(node: &Node, from: usize) -> bool {
    node.children().get(from).is_some_and(|it| {
        it.place().is_known() && it.mark().model != 0 && it.mark().model == Model::braces()
    })
}

impl CodeStyle<'_> {
    /// Chooses the gap that follows `from` children of a node.
    fn gap(&self, spot: &Spot, from: usize) -> Gap {
        let (node, arity) = (&spot.node, spot.node.arity());
        let is_between = (1..arity).contains(&from);
        let modelled = Model::of(node).and_then(|model| model.gap(from, arity));
        match modelled {
            _ if self.needs_lines(node, from) => {
                let gap = modelled.or_else(|| self.own_gap(node, from)).unwrap_or_default();
                if gap.contains('\n') { gap } else { gap.trim_end().to_owned() + "\n\t" }
            }
            None if is_before_new_braces(node, from) => {
                self.example(node, from).unwrap_or_default().trim().to_owned() + " "
            }
            Some(gap)
                if is_between
                    && self.language.is_offside
                    && has(node, labels::is_block)
                    && !gap.contains('\n') =>
            {
                "\n".into()
            }
            Some(gap) => gap,
            None if is_between
                && has(node, labels::is_block)
                && !is(node, "enum_body")
                && !is(node, "match_block") =>
            {
                self.new_line_in(spot)
            }
            None if labels::is_word(node) && !self.is_statement_with_example(node, from)
                || spot.is_root && !is_between =>
            {
                Gap::new()
            }
            None if arity == 0 => self.emptied(spot),
            None => self
                .own_gap(node, from)
                .or_else(|| self.example(node, from))
                .unwrap_or_else(|| self.guessed_gap(node, from)),
        }
    }

    /// A new line for a statement, which is indented from the braces of its block if that has any.
    fn new_line_in(&self, spot: &Spot) -> Gap {
        let has_braces = !spot.is_root
            && !self.language.is_offside
            && !is(&spot.node, "statement_list")
            && !is(&spot.node, labels::STATEMENTS);
        if has_braces { "\n\t".into() } else { "\n".into() }
    }

    /// The gap that the file has between two children that are still side by side in their old
    /// parent. It is used only if it is nothing but punctuation, and the file's example has the
    /// same.
    fn own_gap(&self, node: &Node, from: usize) -> Option<Gap> {
        let whole = self.without_brackets(node).unwrap_or(node.place());
        let child = |offset: usize| node.children().get(offset).map(Node::place);
        let start = child(from.wrapping_sub(1)).map_or(whole.start, |it| it.end);
        let end = child(from).map_or(whole.end, |it| it.start);
        let is_inside =
            whole.is_known() && node.mark().model == 0 && whole.start <= start && end <= whole.end;
        let text = self.before.file.text.get(start as usize..end as usize).filter(|_| is_inside)?;
        let is_punctuation =
            text.chars().all(|it| it.is_whitespace() || "()[]{},;'\"`".contains(it));
        let margin = margin_at(&self.before.file.text, whole.start as usize);
        (is_punctuation
            && self.examples().contains_key(&(node.key(), sides(node, from)))
            && self.example(node, from).is_some_and(|it| it.trim() == text.trim()))
        .then(|| relative(text, margin, self.unit.len()))
    }

    /// The brackets or the quotes of a node that has lost all of its children.
    fn emptied(&self, spot: &Spot) -> Gap {
        let old = spot.source_in(self.before.file);
        let pairs = ["()", "[]", "{}", "\"\"", "''"];
        let own = pairs
            .iter()
            .find(|it| old.len() > 1 && old.starts_with(&it[..1]) && old.ends_with(&it[1..]));
        own.map(|it| (*it).into()).or_else(|| self.example(&spot.node, 0)).unwrap_or_else(|| {
            self.guessed_gap(&spot.node, 0).trim_end().to_owned()
                + self.guessed_gap(&spot.node, 1).trim_start()
        })
    }

    /// A guess for a gap that neither a template nor the file has.
    fn guessed_gap(&self, node: &Node, from: usize) -> Gap {
        let label = node.label().text();
        let (ends, separator) = match &*label {
            _ if label.ends_with("arguments")
                || label.ends_with("parameters")
                || ["argument_list", "parameter_list"].contains(&&*label) =>
            {
                (["(", ")"], ", ")
            }
            "list" | "array" => (["[", "]"], ", "),
            _ if label.ends_with("_list") => (["", ""], ", "),
            _ if labels::may_be_quoted(&label) => (["\"", "\""], ""),
            _ if labels::is_block(&label) && !self.language.is_offside => {
                (["{\n\t", "\n}"], "\n\t")
            }
            _ if label.ends_with("_statement") && self.language.has_semicolons => (["", ";"], " "),
            _ => (["", ""], " "),
        };
        let is_tight = sides(node, from)
            .iter()
            .any(|it| matches!(it, Side::Token(it) if [".", "::"].contains(&&**it)));
        match from {
            0 => ends[0],
            _ if from >= node.arity() => ends[1],
            _ if is_tight || has(&node.children()[from], |it| it.starts_with("argument")) => "",
            _ => separator,
        }
        .into()
    }

    fn is_statement_with_example(&self, node: &Node, from: usize) -> bool {
        has(node, labels::is_statement) && self.example(node, from).is_some()
    }

    fn example(&self, node: &Node, from: usize) -> Option<Gap> {
        self.examples().get(&(node.key(), sides(node, from))).cloned()
    }

    /// The file's examples. The first call gathers them, and takes the first gap of each sort.
    fn examples(&self) -> &Examples {
        self.examples.get_or_init(|| {
            let (text, unit) = (&self.before.file.text, self.unit.len());
            let (mut examples, mut pending) = (Examples::default(), vec![self.before.root]);
            while let Some(node) = pending.pop() {
                let whole = self.without_brackets(node).unwrap_or(node.place()).range();
                let places = || node.children().iter().map(|it| it.place().range());
                let starts = [whole.start].into_iter().chain(places().map(|it| it.end));
                for (from, (start, end)) in
                    starts.zip(places().map(|it| it.start).chain([whole.end])).enumerate()
                {
                    let gap = || {
                        let gap = self.before.separator(start..end.max(start));
                        if gap.contains('\n') {
                            relative(&gap, margin_at(text, whole.start), unit)
                        } else {
                            gap
                        }
                    };
                    // A gap on one line suits more places than one that was broken to fit.
                    let known = examples.entry((node.key(), sides(node, from))).or_insert_with(gap);
                    if known.contains('\n')
                        && !has(node, labels::is_block)
                        && !text[whole.clone()].contains('\n')
                        && !has(node, labels::is_statement)
                    {
                        *known = gap();
                    }
                }
                pending.extend(node.children().iter().rev().filter(|it| !is_token(it)));
            }
            examples
        })
    }

    /// Whether the child after a gap is a Python block that cannot stand on the line of its colon.
    fn needs_lines(&self, node: &Node, from: usize) -> bool {
        let block = node
            .children()
            .get(from)
            .filter(|it| self.language.is_offside && is(it, self.language.block));
        block.is_some_and(|block| {
            let is_new = |it: &Node| !it.place().is_known();
            let has_lines = |it: &Node| {
                self.before.file.text.get(it.place().range()).is_some_and(|it| it.contains('\n'))
            };
            block
                .children()
                .iter()
                .any(|it| self.is_compound(it) || (block.arity() > 1 && is_new(it)))
                || (block.mark().model != 0
                    && (block.arity() > 1 || block.children().iter().any(has_lines)))
        })
    }

    /// Whether a Python statement has a block of its own, and so cannot share a line with another.
    fn is_compound(&self, statement: &Node) -> bool {
        is(statement, "decorated_definition")
            || statement.children().iter().any(|it| is(it, self.language.block))
    }

    /// How the text of a string is to be escaped: for the quote that will delimit it, or not at all
    /// if the string is raw.
    fn role_in_string(&self, string: &Spot) -> Role {
        let prefix = string.node.children().first().filter(|it| is(it, "string_start"));
        let is_raw = prefix.is_some_and(|it| {
            it.children().iter().any(|it| it.label().text().contains(['r', 'R']))
        });
        let old = string.source_in(self.before.file).trim_end_matches([')', ' ', '\n']);
        let modelled = Model::of(&string.node).and_then(|model| model.gaps.last()?.chars().next());
        let old = old.chars().next_back().filter(|it| strings::QUOTES.contains(it));
        let quote = match self.prefer {
            Prefer::OldText => old.or(modelled),
            Prefer::Template => modelled.or(old),
        };
        if is_raw || has(&string.node, |it| it.contains("raw")) {
            Role::Raw
        } else {
            Role::Quoted(quote.unwrap_or('"'))
        }
    }

    /// Whether the node's template has a comment in this gap, which keeping the old gap would lose.
    fn template_has_comment(&self, node: &Node, from: usize) -> bool {
        let gap = Model::of(node).and_then(|model| model.gap(from, node.arity()));
        gap.is_some_and(|gap| gap.contains(['#', '/']))
    }
}

impl Style for CodeStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        match spot.role {
            Role::Quoted(quote) if is_token(&spot.node) => {
                strings::write_content(out, &spot.node.label().text(), quote)
            }
            _ if is_token(&spot.node) => out.push_str(&spot.node.label().text()),
            _ => {
                let gap = self.gap(spot, from);
                let mut lines = gap.split('\n').peekable();
                out.extend(lines.next());
                while let Some(line) = lines.next() {
                    if line.trim().is_empty() && lines.peek().is_some() {
                        out.push('\n');
                        continue;
                    }
                    out.new_line(Indent::Own);
                    let content = line.trim_start_matches('\t');
                    (content.len()..line.len()).for_each(|_| out.push_str(self.unit));
                    out.push_str(content);
                }
            }
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Text
    }

    /// An old gap is kept if it has the same sides as the new one, or the same position in a block.
    /// It must also have a line break where Python needs one, and none before new braces.
    fn keeps_gap(
        &self,
        (new, from): (&Spot, usize),
        (old, old_from): (&Spot, usize),
        text: &str,
    ) -> bool {
        let (new, old, is_modelled) = (&new.node, &old.node, new.node.mark().model != 0);
        let beside = || new.children()[from.saturating_sub(1)..new.arity().min(from + 1)].iter();
        let is_between_statements = self.language.is_offside
            && has(new, labels::is_block)
            && (1..new.arity()).contains(&from);
        let needs_break = self.needs_lines(new, from)
            || (is_between_statements
                && beside().any(|it| self.is_compound(it) || !it.place().is_known()));
        // A node that a script built without a template has children with the fields of wherever
        // they came from, or none. So for such a node it is enough that the gap has the same
        // position.
        let is_alike = |new: &Side, old: &Side| match (new, old) {
            (Side::Edge, _) | (_, Side::Edge) => new == old,
            (Side::Token(_), Side::Token(_)) => new == old || (from == old_from && !is_modelled),
            _ => {
                new == old
                    || (from == old_from
                        && !is_modelled
                        && matches!((new, old), (Side::Node(_), Side::Node(_))))
            }
        };
        let is_same =
            sides(new, from).iter().zip(&sides(old, old_from)).all(|(new, old)| is_alike(new, old));
        let is_block = has(new, labels::is_block) && !is(new, "enum_body");
        let is_edge = |node: &Node, at| [at == 0, at == node.arity()];
        (is_same || (is_block && is_edge(new, from) == is_edge(old, old_from)))
            && !(is_before_new_braces(new, from) && text.contains('\n'))
            && (!needs_break || text.contains('\n'))
            && !(is_modelled
                && (self.prefer == Prefer::Template || self.template_has_comment(new, from)))
    }

    /// In a block, a neighbouring gap is copied only beside a definition. So blank lines set a new
    /// function apart, and any other new statement gets none.
    fn copies_gap(&self, spot: &Spot, from: usize) -> bool {
        let is_definition = |node: &Node| {
            has(node, |label| {
                ["function", "method", "class", "decorated", "impl"]
                    .iter()
                    .any(|it| label.starts_with(it))
            })
        };
        !has(&spot.node, labels::is_block)
            || is(&spot.node, "enum_body")
            || spot.node.children()[from - 1..=from].iter().any(is_definition)
    }

    fn usual_indentation(&self) -> &'static str {
        self.language.indentation
    }

    fn seam(&self, node: &Node) -> Option<bool> {
        self.seams.get(&node.identity()).map(|seam| seam.has_brackets)
    }

    fn role(&self, parent: &Spot, offset: usize) -> Role {
        let is_text = |it: &Node| has(it, labels::is_content);
        match parent.role {
            Role::Plain
                if has(&parent.node, labels::may_be_quoted)
                    && is_text(&parent.node.children()[offset]) =>
            {
                self.role_in_string(parent)
            }
            role => role,
        }
    }

    fn joins(&self, text: &str, first: char) -> bool {
        let is_letter = |it: char| it.is_alphanumeric() || "_$".contains(it);
        text.chars().next_back().is_some_and(|last| {
            let signs = ["++", "--", "//", "/*", "<-", "&&", "&^"];
            (is_letter(last) && is_letter(first))
                || signs.iter().any(|it| it.chars().eq([last, first]))
        })
    }

    fn minds_line_breaks(&self) -> bool {
        true
    }

    fn without_brackets(&self, node: &Node) -> Option<Place> {
        self.details.without_brackets(node)
    }
}
