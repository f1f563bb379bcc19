//! Gathers the parts of each table as a file defines them, and refuses a second definition.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::data::Labels;
use crate::formats::reading::too_deep;
use crate::limits;
use crate::tree::{Key, Label, Node, Place, Symbol, deeper};

/// The ways in which a table is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// `a = { b = 1 }`
    Inline,
    /// `a.b = 1`
    Dotted,
    /// `[a]`, or `[[a]]` in an array.
    Section,
    /// Named only in the header of another table, as `a` is in `[a.b]`.
    Implied,
}

/// One name in a dotted key.
pub struct Segment {
    pub name: Symbol,
    pub range: Range<usize>,
}

/// A table as it was read, and how the file wrote it.
pub struct OldTable {
    pub form: Form,
    pub node: Node,
}

/// The tables that may still gain keys. They refer to each other by their indices.
pub struct Tables<'a> {
    file: &'a File,
    labels: Labels,
    open: Vec<Table>,
    /// Each finished table that is neither inline nor the root, by its place.
    pub finished: FxHashMap<Place, OldTable>,
}

struct Table {
    form: Form,
    /// The place of the table's section or braces. A dotted or implied table has the text that
    /// first names it, from the start of that entry or header to the end of its own name.
    place: Place,
    depth: usize,
    members: IndexMap<Key, (Symbol, Member), FxBuildHasher>,
}

enum Member {
    /// An entry's place, and its value.
    Value(Place, Node),
    /// The index of a table that may still gain keys.
    Table(usize),
    /// The indices of the tables in an array of tables, `[[a]]`.
    Array(Vec<usize>),
}

impl<'a> Tables<'a> {
    pub fn new(file: &'a File) -> Tables<'a> {
        Tables { file, labels: Labels::default(), open: Vec::new(), finished: FxHashMap::default() }
    }

    /// Adds an empty table, and returns its index.
    pub fn add(&mut self, form: Form, place: Place, depth: usize) -> Result<usize> {
        if depth > limits::TREE_NESTING / 2 {
            return Err(too_deep(self.file, place.range().start));
        }
        self.open.push(Table { form, place, depth, members: IndexMap::default() });
        Ok(self.open.len() - 1)
    }

    pub fn depth(&self, table: usize) -> usize {
        self.open[table].depth
    }

    pub fn extend_to(&mut self, table: usize, end: usize) {
        self.open[table].place.end = end as u32;
    }

    /// Defines the table that a header names, and returns its index. `is_array` is for `[[a]]`.
    pub fn header(&mut self, path: &[Segment], place: Place, is_array: bool) -> Result<usize> {
        let Some((last, prefix)) = path.split_last() else { return Ok(0) };
        let parent = self.follow(0, prefix, Form::Implied, place.range().start)?;
        let (next, depth) = (self.open.len(), self.depth(parent) + 1);
        let members = &mut self.open[parent].members;
        match members.get_mut(&key_of(last)).map(|it| &mut it.1) {
            None => {
                let member = if is_array { Member::Array(vec![next]) } else { Member::Table(next) };
                members.insert(key_of(last), (last.name, member));
            }
            Some(Member::Array(tables)) if is_array => tables.push(next),
            Some(&mut Member::Table(table)) => {
                if is_array || self.open[table].form != Form::Implied {
                    return Err(self.defined_twice(parent, last));
                }
                (self.open[table].form, self.open[table].place) = (Form::Section, place);
                return Ok(table);
            }
            Some(_) => return Err(self.defined_twice(parent, last)),
        }
        self.add(Form::Section, place, depth)
    }

    /// Adds an entry to a table.
    pub fn entry(&mut self, table: usize, path: &[Segment], value: Node) -> Result<()> {
        let Some((last, prefix)) = path.split_last() else { return Ok(()) };
        let start = path[0].range.start;
        let parent = self.follow(table, prefix, Form::Dotted, start)?;
        if self.open[parent].members.contains_key(&key_of(last)) {
            return Err(self.defined_twice(parent, last));
        }
        let place = Place::new(start, value.place().range().end);
        self.open[parent].members.insert(key_of(last), (last.name, Member::Value(place, value)));
        Ok(())
    }

    /// Follows the names of a prefix down from `table`, and returns the table at its end. Missing
    /// tables are added in this form, with places that begin at `start`.
    fn follow(
        &mut self,
        mut table: usize,
        prefix: &[Segment],
        form: Form,
        start: usize,
    ) -> Result<usize> {
        for segment in prefix {
            let is_header = form == Form::Implied;
            table = match self.open[table].members.get(&key_of(segment)).map(|it| &it.1) {
                None => {
                    let new = self.add(
                        form,
                        Place::new(start, segment.range.end),
                        self.depth(table) + 1,
                    )?;
                    self.open[table]
                        .members
                        .insert(key_of(segment), (segment.name, Member::Table(new)));
                    new
                }
                Some(Member::Table(inner))
                    if is_header || self.open[*inner].form == Form::Dotted =>
                {
                    *inner
                }
                Some(Member::Array(tables)) if is_header => tables[tables.len() - 1],
                Some(_) => return Err(self.defined_twice(table, segment)),
            };
        }
        Ok(table)
    }

    /// Makes the node for a table, and forgets the table and all later ones. It must be the root or
    /// inline, so that the later ones are all inside it.
    pub fn finish(&mut self, table: usize) -> Node {
        let node = self.node(table);
        self.open.truncate(table);
        node
    }

    fn node(&mut self, index: usize) -> Node {
        let Table { form, place, .. } = self.open[index];
        let members = std::mem::take(&mut self.open[index].members).into_values();
        let keys = Vec::from_iter(members.map(|(name, member)| {
            let place = self.place_of(&member);
            let value = deeper(|| match member {
                Member::Value(_, value) => value,
                Member::Table(table) => self.node(table),
                Member::Array(tables) => {
                    let items = Vec::from_iter(tables.into_iter().map(|table| self.node(table)));
                    Node::new(Label::Symbol(self.labels.array), place, items)
                }
            });
            Node::new(Label::Symbol(name), place, [value])
        }));
        let node = Node::new(Label::Symbol(self.labels.object), place, keys);
        if form != Form::Inline && index > 0 {
            self.finished.insert(place, OldTable { form, node: node.clone() });
        }
        node
    }

    fn place_of(&self, member: &Member) -> Place {
        match member {
            Member::Value(place, _) => *place,
            Member::Table(table) => self.open[*table].place,
            Member::Array(tables) => self.open[tables[0]].place,
        }
    }

    fn defined_twice(&self, table: usize, segment: &Segment) -> Error {
        let member = &self.open[table].members[&key_of(segment)].1;
        let line = self.file.text[..self.place_of(member).range().start].matches('\n').count() + 1;
        let kind = match member {
            Member::Value(..) => "a value",
            Member::Table(_) => "a table",
            Member::Array(_) => "an array of tables",
        };
        let message =
            format!("`{}` is defined already, as {kind}, on line {line}", segment.name.text());
        Error::rejected(message)
            .at(self.file, segment.range.clone())
            .with_help("put all of it in that one place")
    }
}

fn key_of(segment: &Segment) -> Key {
    Label::Symbol(segment.name).key()
}
