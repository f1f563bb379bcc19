//! Turns a tree into a *section tree*, in which each node is one unbroken stretch of the text.
//!
//! The root of a section tree has entries and then sections, which are its *parts*. A section is
//! labelled with its header, and has entries. An entry is labelled with its dotted key, and has its
//! value:
//!
//! ```text
//! the text           x = 1
//!                    [a.b]
//!                    c.d = 2
//! its tree           object(x(1), a(object(b(object(c(object(d(2))))))))
//! its section tree   #file(x(1), "[a.b]"("c.d"(2)))
//! ```
//!
//! Each part has the place of the old part that it stands for, so the editor treats a section tree
//! like any other tree. A table keeps the [`Form`] that it had where it can, and a new one follows
//! its neighbours.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{self, OldKey};
use super::order::{Order, Part};
use super::read::Details;
use super::tables::{Form, OldTable};
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::data::{Labels, bad_key};
use crate::formats::edit::origin::{child_around, nearest_place};
use crate::formats::writing::{check_written, misfit, size_limit};
use crate::tree::{Label, Node, Place, Text, deeper};

pub struct SectionTreeBuilder<'a> {
    file: &'a File,
    details: &'a Details,
    labels: Labels,
    is_editing: bool,
    /// The keys from the root to the current table.
    path: Vec<Text>,
    /// A lower bound on the bytes of the text so far. It is limited, because a tree with shared
    /// subtrees can be vast.
    size: usize,
    /// The places of the old nodes that were replaced, and not deleted.
    pub replaced: FxHashSet<Place>,
    /// The identities of the nodes whose places are in `replaced`, so that no subtree is visited
    /// twice.
    noted: FxHashSet<usize>,
}

/// The section, braces or dotted key in which the members of a table are written.
#[derive(Clone, Copy)]
struct Container {
    form: Form,
    /// Whether the table is inside braces, where no section can be.
    is_inline: bool,
    /// How many keys of the path the header or the braces around it stand for.
    base: usize,
}

/// A key of the new tree, with its value.
struct Member<'n> {
    key: &'n Node,
    value: &'n Node,
    /// The member of the old table that this one stands for.
    old: Option<OldMember<'n>>,
}

#[derive(Clone, Copy)]
struct OldMember<'n> {
    /// The key's index among the old table's keys.
    index: usize,
    key: &'n Node,
}

/// A table's entries, in order, and its sections, to which its own header may still be added.
type Parts = (Vec<Part>, Order);

// The number of brackets around the key of each kind of part.
const ENTRY: usize = 0;
const TABLE_HEADER: usize = 1;
const ARRAY_HEADER: usize = 2;

impl<'a> SectionTreeBuilder<'a> {
    pub fn for_writing(file: &'a File, details: &'a Details) -> SectionTreeBuilder<'a> {
        SectionTreeBuilder {
            file,
            details,
            labels: Labels::default(),
            is_editing: false,
            path: Vec::new(),
            size: 0,
            replaced: FxHashSet::default(),
            noted: FxHashSet::default(),
        }
    }

    pub fn for_editing(file: &'a File, details: &'a Details) -> SectionTreeBuilder<'a> {
        SectionTreeBuilder { is_editing: true, ..SectionTreeBuilder::for_writing(file, details) }
    }

    /// Makes the section tree. `old` is the root of the old tree, if the file is being edited.
    pub fn build(&mut self, root: &Node, old: Option<&Node>) -> Result<Node> {
        if !self.labels.is_object(root) {
            return Err(misfit(
                root,
                "as TOML, whose root is an `object`",
                [].into_iter(),
                self.file,
            ));
        }
        self.size = 0;
        let (entries, sections) =
            self.table(root, old, Container { form: Form::Section, is_inline: false, base: 0 })?;
        let parts = Vec::from_iter(entries.into_iter().chain(sections.finish()).map(|it| it.node));
        Ok(Node::new(Label::symbol("#file"), old.map(Node::place).unwrap_or_default(), parts))
    }

    /// The parts for the members of a table. `old` is the value that stood here.
    fn table(&mut self, table: &Node, old: Option<&Node>, container: Container) -> Result<Parts> {
        let old =
            self.old_table(table).map(|it| &it.node).or(old.filter(|it| self.labels.is_object(it)));
        let (mut entries, mut sections) = (Order::default(), Order::default());
        let members = self.members(table, old)?;
        // A new table is written as the nearest one before it is, or else as the first after it.
        let form_of = |this: &Self, it: &Member| this.old_form(it.value, it.old_value());
        let mut neighbour = members.iter().find_map(|it| form_of(self, it));
        for member in members {
            neighbour = form_of(self, &member).or(neighbour);
            let form = self.form(&member, container, neighbour);
            self.path.push(member.key.label().text());
            let (own_entries, own_sections) = deeper(|| self.member(&member, form, container))?;
            self.path.pop();
            // A table that came from elsewhere takes the position that its key had. So do the
            // sections of a value whose children are all new. A table that is not inline has the
            // same place as its key, which is how one from elsewhere is recognised.
            let (index, was) = member.old.map(|old| (old.index, old.key.place())).unzip();
            let is_moved =
                self.old_table(member.value).is_some() && was != Some(member.value.place());
            let is_all_new = member.value.children().iter().all(|it| !it.place().is_known());
            for (order, mut parts, is_section) in
                [(&mut entries, own_entries, false), (&mut sections, own_sections, true)]
            {
                if is_moved || (is_section && is_all_new) {
                    let was =
                        was.filter(|it| self.file.text[it.range()].starts_with('[') == is_section);
                    parts.iter_mut().for_each(|part| part.position = was.map(|it| it.start));
                }
                order.add(parts, index);
            }
        }
        Ok((entries.finish(), sections))
    }

    /// Pairs each key of a table with the old key that has its place, or else its name, or else its
    /// value.
    fn members<'n>(&self, table: &'n Node, old: Option<&'n Node>) -> Result<Vec<Member<'n>>> {
        let olds = old.map_or(&[][..], Node::children);
        let olds = olds.iter().enumerate().map(|(index, key)| OldMember { index, key });
        let by_place = FxHashMap::from_iter(olds.clone().map(|it| (it.key.place(), it)));
        let taken = FxHashSet::from_iter(table.children().iter().map(Node::place));
        let free = olds.filter(|it| !taken.contains(&it.key.place()));
        let by_name = FxHashMap::from_iter(free.clone().map(|it| (it.key.key(), it)));
        let by_value = FxHashMap::from_iter(free.map(|it| (it.key.children()[0].place(), it)));
        let mut seen = FxHashSet::default();
        let member = |key: &'n Node| match key.children() {
            [_] if !seen.insert(key.key()) => {
                Err(self.misfit(key, "as TOML, where a table has each key once", table))
            }
            [value] => {
                let old = by_place.get(&key.place()).or_else(|| by_name.get(&key.key()));
                let old = old.or_else(|| by_value.get(&nearest_place(value)?)).copied();
                Ok(Member { key, value, old })
            }
            _ => Err(self.misfit(key, &bad_key("TOML"), table)),
        };
        table.children().iter().map(member).collect()
    }

    /// The old table at the place of this one, unless that was inline. A new table that only wraps
    /// the old one does not stand for it.
    fn old_table(&self, table: &Node) -> Option<&'a OldTable> {
        let place = table.place();
        let wraps_it = || {
            table
                .children()
                .iter()
                .filter(|key| !key.place().is_known())
                .flat_map(Node::children)
                .any(|it| it.place() == place)
        };
        self.details.tables.get(&place).filter(|_| self.labels.is_object(table) && !wraps_it())
    }

    /// The form that a table had, or else the form of `old`, the value that it replaces.
    fn old_form(&self, table: &Node, old: Option<&Node>) -> Option<Form> {
        let was_inline = |it: &Node| self.text(it.place()).starts_with('{').then_some(Form::Inline);
        let form = |it: &Node| self.old_table(it).map(|it| it.form).or_else(|| was_inline(it));
        self.labels.is_object(table).then(|| form(table).or_else(|| form(old?)))?
    }

    /// Chooses how a member's value is written. `Inline` is for any value in an entry, and
    /// `Section` for an array means `[[a]]`. `neighbour` is the form of the nearest old table among
    /// the member's siblings.
    fn form(&self, member: &Member, container: Container, neighbour: Option<Form>) -> Form {
        let (value, is_table) = (member.value, self.labels.is_object(member.value));
        let was_entry = member.old.is_some_and(|OldMember { key, .. }| {
            self.old_key(key.place()).is_some_and(|it| it.brackets() == ENTRY)
        });
        let may_be_section = !container.is_inline && container.form != Form::Dotted;
        if !is_table {
            let items = value.children();
            let has_tables = self.labels.is_array(value)
                && !items.is_empty()
                && items.iter().all(|it| self.labels.is_object(it));
            let was_sections = items.iter().any(|it| self.old_table(it).is_some());
            let was_inline =
                was_entry || items.iter().any(|it| self.text(it.place()).starts_with('{'));
            let is_sections =
                !container.is_inline && (was_sections || (may_be_section && !was_inline));
            return if has_tables && is_sections { Form::Section } else { Form::Inline };
        }
        match self.old_form(value, member.old_value()) {
            Some(Form::Dotted) if value.arity() > 0 => Form::Dotted,
            Some(form @ (Form::Section | Form::Implied)) if !container.is_inline => form,
            Some(_) => Form::Inline,
            None if was_entry || !may_be_section => Form::Inline,
            None => match neighbour.filter(|_| !self.path.is_empty()) {
                Some(Form::Dotted) if value.arity() > 0 => Form::Dotted,
                Some(Form::Inline | Form::Dotted) => Form::Inline,
                // Among plain entries, as in `[dependencies]`, a new flat table is one more entry.
                None if self.is_editing
                    && container.form == Form::Section
                    && !self.path.is_empty()
                    && self.is_flat(value) =>
                {
                    Form::Inline
                }
                _ => Form::Implied,
            },
        }
    }

    /// Whether no value of a table is a table, or an array with a table in it.
    fn is_flat(&self, table: &Node) -> bool {
        let mut values = table.children().iter().flat_map(Node::children);
        values.all(|value| {
            [value].into_iter().chain(value.children()).all(|it| !self.labels.is_object(it))
        })
    }

    /// The entries and the sections for the member at the end of the path.
    fn member(
        &mut self,
        member: &Member,
        form: Form,
        container: Container,
    ) -> Result<(Vec<Part>, Vec<Part>)> {
        let (value, old) = (member.value, member.old_value());
        let is_renamed =
            member.old.is_some_and(|OldMember { key, .. }| key.key() != member.key.key());
        if let Some(old) = old.filter(|old| {
            is_renamed
                || old.key() != value.key()
                || (form == Form::Inline
                    && value.arity() > 0
                    && self.details.tables.contains_key(&old.place()))
        }) {
            self.note_replaced(old);
        }
        match form {
            Form::Inline => {
                let places = [Some(member.key.place()), member.old.map(|it| it.key.place())];
                let is_entry =
                    |place: &Place| self.old_key(*place).is_some_and(|it| it.brackets() == ENTRY);
                let place = places.into_iter().flatten().find(is_entry).unwrap_or_default();
                let value = self.value(value, old)?;
                Ok((
                    vec![self.part(container.base, ENTRY, place, vec![value], member.key)?],
                    Vec::new(),
                ))
            }
            Form::Dotted => {
                let (entries, sections) =
                    self.table(value, old, Container { form, ..container })?;
                Ok((entries, sections.finish()))
            }
            _ if self.labels.is_object(value) => {
                Ok((Vec::new(), self.sections(value, old, form, TABLE_HEADER)?))
            }
            _ => Ok((Vec::new(), self.array_of_tables(value, old)?)),
        }
    }

    /// The sections for a table: those of its members, and its own, unless the others imply it.
    fn sections(
        &mut self,
        table: &Node,
        old: Option<&Node>,
        form: Form,
        brackets: usize,
    ) -> Result<Vec<Part>> {
        let (entries, mut sections) =
            self.table(table, old, Container { form, is_inline: false, base: self.path.len() })?;
        if form == Form::Section || !entries.is_empty() || table.arity() == 0 {
            let old_table = self
                .old_table(table)
                .or_else(|| self.old_table(old.filter(|_| !table.place().is_known())?));
            let place = old_table
                .filter(|it| it.form == Form::Section)
                .map(|it| it.node.place())
                .unwrap_or_default();
            let entries = entries.into_iter().map(|it| it.node).collect();
            sections.add_header(self.part(0, brackets, place, entries, table)?);
        }
        Ok(sections.finish())
    }

    /// The sections for an array that is written as `[[a]]`.
    fn array_of_tables(&mut self, array: &Node, old: Option<&Node>) -> Result<Vec<Part>> {
        let olds = old.filter(|it| self.labels.is_array(it)).map_or(&[][..], Node::children);
        let mut order = Order::default();
        for table in array.children() {
            // A table that the walk rebuilt has no place, and is recognised by a key from the old
            // table's section.
            let index = nearest_place(table).and_then(|place| {
                let index =
                    olds.partition_point(|it| it.place().start <= place.start).checked_sub(1)?;
                (place.end <= olds[index].place().end).then_some(index)
            });
            let mut parts =
                self.sections(table, index.map(|at| &olds[at]), Form::Section, ARRAY_HEADER)?;
            // The `[[a]]` header must come before the table's other sections, wherever it stood.
            let header = parts.iter().position(|it| it.node.place() == table.place()).unwrap_or(0);
            if header > 0 && parts[header].node.label().text().starts_with("[[") {
                let first = parts[0].position;
                parts[..=header].rotate_right(1);
                parts[0].position = first;
            }
            order.add(parts, index);
        }
        Ok(order.finish())
    }

    /// The node for a value inside an entry. It differs from the value only in its inline tables,
    /// whose keys become entries.
    fn value(&mut self, value: &Node, old: Option<&Node>) -> Result<Node> {
        self.size += 1;
        check_written(self.size, size_limit(self.file))?;
        let children = if self.labels.is_object(value) {
            let container =
                Container { form: Form::Inline, is_inline: true, base: self.path.len() };
            self.table(value, old, container)?.0.into_iter().map(|it| it.node).collect()
        } else if self.labels.is_array(value) {
            let old_item = |item: &Node| {
                old.and_then(|old| old.children().get(child_around(old, nearest_place(item)?)?))
            };
            let items =
                value.children().iter().map(|item| deeper(|| self.value(item, old_item(item))));
            items.collect::<Result<Vec<_>>>()?
        } else {
            return Ok(value.clone());
        };
        let is_same = children.len() == value.arity()
            && children.iter().zip(value.children()).all(|(new, old)| new.is(old));
        Ok(if is_same { value.clone() } else { value.with_children(children) })
    }

    /// Makes an entry or a section, whose key is the path from `base` on. An error points at
    /// `cause`.
    fn part(
        &mut self,
        base: usize,
        brackets: usize,
        place: Place,
        children: Vec<Node>,
        cause: &Node,
    ) -> Result<Part> {
        let label = keys::spelled(&self.path[base..], brackets, self.old_key(place).as_ref());
        let label = label.map_err(|why| self.misfit(cause, &why, cause))?;
        self.size += label.len();
        check_written(self.size, size_limit(self.file))?;
        let position = (place.is_known() && self.is_editing).then_some(place.start);
        Ok(Part { node: Node::new(Label::symbol(&label), place, children), position })
    }

    /// Adds the places in an old subtree to `replaced`.
    fn note_replaced(&mut self, old: &Node) {
        let mut pending = vec![old];
        while let Some(node) = pending.pop() {
            if self.noted.insert(node.identity()) {
                self.replaced.insert(node.place());
                pending.extend(node.children());
            }
        }
    }

    fn old_key(&self, place: Place) -> Option<OldKey<'a>> {
        OldKey::starting(self.text(place))
    }

    /// The old text at a place, if the file is being edited.
    fn text(&self, place: Place) -> &'a str {
        self.file.text.get(place.range()).filter(|_| self.is_editing).unwrap_or_default()
    }

    fn misfit(&self, node: &Node, why: &str, parent: &Node) -> Error {
        misfit(node, why, [parent].into_iter(), self.file)
    }
}

impl<'n> Member<'n> {
    fn old_value(&self) -> Option<&'n Node> {
        self.old?.key.children().first()
    }
}
