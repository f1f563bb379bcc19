//! The style that writes a tree as S-expressions.
//!
//! An atom that has not changed keeps its spelling, which is found by running the lexer on its old
//! text.

use std::borrow::Cow;

use super::dialect::{Bars, Dialect, FALSE, NULL, TRUE};
use super::lexer::Lexer;
use super::read::has_raw_string;
use super::strings::Strings;
use super::{BRACES, is_heading};
use crate::file::File;
use crate::formats::is_hidden_root;
use crate::formats::writing::{DependsOn, Draft, Indent, Role, Spot, Style, aligned_after};
use crate::tree::{Label, Node, Place, Symbol};

pub struct SexpStyle<'a> {
    /// The file that the tree came from, if it is in the same dialect.
    file: Option<&'a File>,
    dialect: &'static Dialect,
}

impl<'a> SexpStyle<'a> {
    /// `name` is that of the file to write, which chooses the dialect.
    pub fn new(file: Option<&'a File>, name: &str) -> SexpStyle<'a> {
        SexpStyle { file, dialect: Dialect::of_file(name) }
    }

    /// A lexer at the start of a node's old text, if it has any.
    fn lexer_at_source(&self, spot: &Spot) -> Option<Lexer<'a>> {
        let file = self.file.filter(|file| !spot.source_in(file).is_empty())?;
        Some(Lexer::new(file, self.dialect, spot.source.range().start))
    }

    /// The old spelling of a leaf or of a list's head, if it is still read as the same label.
    fn spelling(&self, spot: &Spot) -> Option<&'a str> {
        let mut lexer = self.lexer_at_source(spot)?;
        let is_head = spot.node.arity() > 0;
        if is_head {
            if !lexer.scanner.eat(b'(') {
                return None;
            }
            lexer.skip().ok()?;
        }
        let (start, rest) = (lexer.scanner.at, lexer.scanner.rest());
        let label = match is_head {
            true => Label::symbol(&lexer.name().ok()??),
            false if lexer.mark().is_some() => return None,
            false => lexer.atom(spot.role == Role::Raw).ok()??,
        };
        (label == *spot.node.label()).then(|| &rest[..lexer.scanner.at - start])
    }

    /// Writes a leaf, or the head of a list.
    fn atom(&self, out: &mut Draft, spot: &Spot) -> Result<(), String> {
        let (label, dialect) = (spot.node.label(), self.dialect);
        if let Some(spelling) = self.spelling(spot) {
            out.push_str(spelling);
            return Ok(());
        }
        let constant = |index: usize| dialect.constants[index].first().copied();
        match (label.plain(), dialect.strings) {
            (Label::Symbol(name), _) => {
                return self.name(out, &name.text(), spot.node.arity() == 0);
            }
            (Label::String(text), _) if spot.role == Role::Raw => out.extend(["\"", text, "\""]),
            (Label::String(text), Some(strings)) => {
                let own =
                    self.file.map(|file| spot.source_in(file)).filter(|it| it.starts_with('"'));
                let model =
                    own.or(self.file.map(|file| &*file.text)).filter(|_| dialect.is_known());
                return strings.quote_like(out, text, model.unwrap_or_default());
            }
            (Label::Number(number), _) if !number.is_finite() && dialect.is_known() => {
                return Err("in this dialect, which spells no such number".into());
            }
            _ if self.stand_in(&spot.node).is_some() => out.extend(self.stand_in(&spot.node)),
            (Label::Boolean(truth), _) if constant(FALSE).is_some() => {
                out.extend(constant(if *truth { TRUE } else { FALSE }))
            }
            (Label::Null, _) if constant(NULL).is_some() => out.extend(constant(NULL)),
            _ => out.push_str(&label.text()),
        }
        Ok(())
    }

    /// The symbol that is written for a boolean or null, if the dialect has no such value.
    fn stand_in(&self, node: &Node) -> Option<&'static str> {
        let index = match node.label().plain() {
            Label::Boolean(false) => FALSE,
            Label::Boolean(true) => TRUE,
            Label::Null => NULL,
            _ => return None,
        };
        Some(self.dialect.stand_ins?[index])
    }

    /// Whether a leaf is a list that has lost all but its head. When `verbose` is deleted from
    /// `(run verbose)`, the leaf `run` is written `(run)`.
    fn is_emptied_list(&self, node: &Node) -> bool {
        let spot = Spot::child(node.clone(), Role::Plain);
        let lexer =
            (node.arity() == 0 && node.symbol().is_some()).then(|| self.lexer_at_source(&spot));
        lexer.flatten().is_some_and(|mut lexer| {
            lexer.scanner.eat(b'(')
                && lexer.skip().is_ok()
                && lexer.name().is_ok_and(|name| name.is_some_and(|it| *it == *node.label().text()))
        })
    }

    /// Writes a symbol, between bars if it would otherwise be read as something else.
    fn name(&self, out: &mut Draft, name: &str, is_leaf: bool) -> Result<(), String> {
        // The test is to read the name, with another word after it.
        let followed = File::new("", format!("{name} x"));
        let mut lexer = Lexer::new(&followed, self.dialect, 0);
        let is_bare = lexer.skip().is_ok()
            && lexer.mark().is_none()
            && lexer.scanner.at == 0
            && lexer.name().is_ok_and(|read| read.is_some_and(|read| read == name))
            && !(is_leaf && lexer.literal(name).is_some());
        if is_bare
            && self.file.is_none()
            && self.dialect.is_known()
            && name.starts_with(['#', '\\'])
        {
            return Err("in this dialect, where it may mean something else".into());
        }
        match (self.dialect.bars, self.dialect.strings) {
            _ if is_bare => out.push_str(name),
            (Bars::Nowhere, _) => return Err("in this dialect, where it is no symbol".into()),
            (_, Some(Strings::Racket)) => out.extend(["|", name, "|"]),
            _ => out.extend(["|", &name.replace('\\', "\\\\").replace('|', "\\|"), "|"]),
        }
        Ok(())
    }

    /// The brackets that a label stands for.
    fn brackets(&self, node: &Node) -> Option<[&'static str; 2]> {
        let brackets = match node.symbol()? {
            Symbol::TUPLE => ["(", ")"],
            Symbol::LIST => ["[", "]"],
            symbol => (&*symbol.text() == BRACES).then_some(["{", "}"])?,
        };
        self.dialect.brackets.contains(brackets[0]).then_some(brackets)
    }

    /// Whether a node is written as one word, which would be read as a label at the head of a list.
    fn is_word(&self, node: &Node) -> bool {
        let is_string = node.key() == Label::STRING && self.dialect.strings.is_some();
        node.arity() == 0
            && !is_string
            && self.brackets(node).is_none()
            && !self.is_emptied_list(node)
    }

    /// Whether a tuple has come to start with a word, which will be read as its label.
    fn is_headed_tuple(&self, node: &Node, first: &Node) -> bool {
        node.symbol() == Some(Symbol::TUPLE) && self.dialect.is_known() && self.is_word(first)
    }

    /// Whether a node is written as a prefix or a tag before its only child.
    fn is_marked(&self, spot: &Spot, name: &str, child: &Node) -> bool {
        let inner = child.label().text();
        if self.dialect.prefixes.contains(&name) {
            // `,` before `@x` would be read as the prefix `,@`.
            return !name.ends_with([',', '~']) || !inner.starts_with('@') || child.arity() > 1;
        }
        // A tag must touch a bracket or a string, so its child cannot be a word or have a mark.
        let may_be_marked = matches!(child.children(), [only]
            if self.dialect.prefixes.contains(&&*inner) || (self.dialect.is_tag(&inner) && !self.is_word(only)));
        let is_plain = name.chars().all(|it| self.dialect.is_in_words(it) && !"|\\".contains(it))
            && !self.dialect.prefixes.iter().any(|prefix| name.starts_with(prefix));
        let was_list =
            self.lexer_at_source(spot).is_some_and(|lexer| lexer.scanner.peek() == Some(b'('));
        self.dialect.is_tag(name) && is_plain && !was_list && !self.is_word(child) && !may_be_marked
    }

    /// Whether a node is a `#document` of which only the children are written.
    fn is_hidden(&self, spot: &Spot) -> bool {
        is_hidden_root(spot, self.file.map_or("", |file| &file.text))
    }
}

impl Style for SexpStyle<'_> {
    fn write(&self, out: &mut Draft, spot: &Spot, from: usize) -> Result<(), String> {
        let (node, name) = (&spot.node, spot.node.label().text());
        let is_between = from > 0 && from < node.arity();
        let [opening, closing] = match (node.children(), self.brackets(node)) {
            _ if self.is_hidden(spot) => {
                if is_between {
                    out.new_line(Indent::Own);
                }
                return Ok(());
            }
            // A tuple's first word would be read as its label, so the tuple's own label is spelled
            // out.
            ([first, _, ..], Some(["(", _])) if self.is_word(first) && !self.dialect.is_known() => {
                ["(|()| ", ")"]
            }
            (_, Some(brackets)) => brackets,
            ([only], _) if self.is_marked(spot, &name, only) => [&name, ""],
            ([], _) if (spot.is_root || spot.role == Role::Key) && is_heading_symbol(node) => {
                [&name, ""]
            }
            ([], _) if self.is_emptied_list(node) => {
                out.push('(');
                self.atom(out, spot)?;
                ["", ")"]
            }
            ([], _) => return self.atom(out, spot),
            _ if from == 0 => {
                out.push('(');
                self.atom(out, spot)?;
                [" ", ")"]
            }
            _ => ["", ")"],
        };
        if from == 0 {
            out.push_str(opening);
        } else if is_between {
            out.push(' ');
        }
        if from == node.arity() {
            out.push_str(closing);
        }
        Ok(())
    }

    fn pieces_depend_on(&self) -> DependsOn {
        DependsOn::Children
    }

    /// A heading has the role of a key, so that its text is not kept if it moves from the first
    /// line.
    fn role(&self, parent: &Spot, offset: usize) -> Role {
        let child = &parent.node.children()[offset];
        if offset == 0 && parent.is_root && is_heading_symbol(child) && self.is_hidden(parent) {
            Role::Key
        } else if child.key() == Label::STRING
            && parent.node.arity() == 1
            && has_raw_string(self.dialect, &parent.node.label().text())
        {
            Role::Raw
        } else {
            Role::Plain
        }
    }

    fn as_read(&self, spot: &Spot) -> Option<Node> {
        let node = match spot.node.children() {
            [only] if self.is_hidden(spot) => only,
            _ => &spot.node,
        };
        let (place, text) = (node.place(), || node.label().text());
        // A treebank has only words.
        let is_only_word = node.symbol().is_none() && self.dialect.strings.is_none();
        Some(match (self.stand_in(node), node.children()) {
            (Some(word), _) => Node::leaf(Label::symbol(word), place),
            _ if is_only_word => Node::leaf(Label::symbol(&text()), place),
            _ if self.is_emptied_list(node) => {
                let head =
                    self.file.and_then(|file| Lexer::new(file, self.dialect, 0).literal(&text()));
                let head =
                    Node::leaf(head.unwrap_or_else(|| node.label().clone()), Place::default());
                Node::new(Label::Symbol(Symbol::TUPLE), place, [head])
            }
            (_, [first, rest @ ..]) if !rest.is_empty() && self.is_headed_tuple(node, first) => {
                let mut head = Draft::default();
                self.atom(&mut head, &Spot::child(first.clone(), Role::Plain)).ok()?;
                let label = first.symbol().map_or_else(|| Label::symbol(&head), Label::Symbol);
                Node::new(label, place, rest.iter().cloned())
            }
            _ => node.clone(),
        })
    }

    /// The lines of a list are aligned with its bracket, wherever on a line that is.
    fn moved_margins<'t>(&self, lines: [&'t str; 2], _: &Node) -> [Cow<'t, str>; 2] {
        lines.map(|line| aligned_after(line).into())
    }

    fn joins(&self, text: &str, first: char) -> bool {
        let mut rest = text;
        // A prefix that does not end a word is part of one that it follows.
        let prefixes = self
            .dialect
            .prefixes
            .iter()
            .filter(|it| it.chars().all(|it| self.dialect.is_in_words(it)));
        while let Some(before) = prefixes.clone().find_map(|it| rest.strip_suffix(it)) {
            rest = before;
        }
        // A prefix that no word can start with ends its token, so anything may follow it.
        let is_marked = |it: &&str| {
            !it.starts_with(|first| self.dialect.is_in_words(first)) && rest.ends_with(it)
        };
        if self.dialect.prefixes.iter().any(is_marked) {
            return false;
        }
        self.dialect.is_in_words(first) && rest.ends_with(|last| self.dialect.is_in_words(last))
    }
}

/// Whether a node is a symbol that could be written bare as a file's heading.
fn is_heading_symbol(node: &Node) -> bool {
    let name = node.symbol().filter(|_| node.arity() == 0).map(Symbol::text);
    name.is_some_and(|name| is_heading(&name) && !name.contains(char::is_control))
}
