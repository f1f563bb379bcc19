//! Turns a tree into the *outline* of its text, in which each node is one run of that text.
//!
//! The root of an outline has entries and then sections. A section is labelled with its header, as
//! in `[a.b]`, and has entries. An entry is labelled with its dotted key, and has its value. Each has
//! the place of the old part that it stands for, so the editor treats an outline as any other tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{self, OldKey};
use super::order::{Order, Part};
use super::read::Details;
use super::tables::Form;
use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::data::{Labels, bad_key};
use crate::formats::edit::origin::{child_around, nearest_place};
use crate::formats::reading::pairs::deeper;
use crate::formats::writing::{check_written, misfit, size_limit};
use crate::tree::{Label, Node, Place, Text};

pub struct Outliner<'a> {
    file: &'a File,
    details: &'a Details,
    labels: Labels,
    is_editing: bool,
    /// The keys from the root to the present table.
    path: Vec<Text>,
    /// The bytes of all keys so far. A tree that shares its subtrees may have no end of them.
    size: usize,
    /// The places of the old parts whose table was replaced, and not deleted.
    pub replaced: FxHashSet<Place>,
    /// The identities of the old nodes that have been added to those.
    noted: FxHashSet<usize>,
}

/// Where the members of a table are written.
#[derive(Clone, Copy)]
struct Site {
    form: Form,
    /// Whether it is inside braces, where no section can be.
    is_inline: bool,
    /// How many keys of the path the header or the braces around it stand for.
    base: usize,
}

/// A key of the new tree, and the key that it stands for in the old table.
struct Member<'n> {
    key: &'n Node,
    value: &'n Node,
    old: Option<(usize, &'n Node)>,
}

/// The entries and the sections for a table.
type Parts = (Vec<Part>, Order);

impl<'a> Outliner<'a> {
    pub fn new(file: &'a File, details: &'a Details, is_editing: bool) -> Outliner<'a> {
        let (labels, path, replaced, noted) = Default::default();
        Outliner { file, details, labels, is_editing, path, size: 0, replaced, noted }
    }

    pub fn outline(&mut self, root: &Node, old: Option<&Node>) -> Result<Node> {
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
            self.table(root, old, Site { form: Form::Section, is_inline: false, base: 0 })?;
        let parts = Vec::from_iter(entries.into_iter().chain(sections.finish()).map(|it| it.node));
        Ok(Node::new(Label::symbol("#file"), old.map(Node::place).unwrap_or_default(), parts))
    }

    /// `old` is the table that stood here.
    fn table(&mut self, table: &Node, old: Option<&Node>, site: Site) -> Result<Parts> {
        let old = self.known(table).map(|it| &it.1).or(old.filter(|it| self.labels.is_object(it)));
        let (mut entries, mut sections) = (Order::default(), Order::default());
        let members = self.members(table, old)?;
        // A new table is written as the nearest one before it is, or else as the first after it.
        let form_of = |this: &Self, it: &Member| this.old_form(it.value, it.old_value());
        let mut neighbour = members.iter().find_map(|it| form_of(self, it));
        for member in members {
            neighbour = form_of(self, &member).or(neighbour);
            let form = self.form(&member, site, neighbour);
            self.path.push(member.key.label().text());
            let (own_entries, own_sections) = deeper(|| self.member(&member, form, site))?;
            self.path.pop();
            // A member whose value came from elsewhere takes the position of the one that it had.
            let (index, was) = member.old.map(|(index, key)| (index, key.place())).unzip();
            let is_moved = self.known(member.value).is_some() && was != Some(member.value.place());
            for (order, mut parts, is_section) in
                [(&mut entries, own_entries, false), (&mut sections, own_sections, true)]
            {
                if is_moved
                    || (is_section
                        && member.value.children().iter().all(|it| !it.place().is_known()))
                {
                    let was =
                        was.filter(|it| self.file.text[it.range()].starts_with('[') == is_section);
                    parts.iter_mut().for_each(|part| part.position = was.map(|it| it.start));
                }
                order.add(parts, index);
            }
        }
        Ok((entries.finish(), sections))
    }

    /// Pairs each key with the old one that has its place, or else its name or its value.
    fn members<'n>(&self, table: &'n Node, old: Option<&'n Node>) -> Result<Vec<Member<'n>>> {
        let olds = old.map_or(&[][..], Node::children);
        let by_place = FxHashMap::from_iter(olds.iter().enumerate().map(|it| (it.1.place(), it)));
        let taken = FxHashSet::from_iter(table.children().iter().map(Node::place));
        let free = olds.iter().enumerate().filter(|it| !taken.contains(&it.1.place()));
        let by_name = FxHashMap::from_iter(free.clone().map(|it| (it.1.key(), it)));
        let by_value = FxHashMap::from_iter(free.map(|it| (it.1.children()[0].place(), it)));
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

    /// The form and the old node of a table that is or replaces one that was not inline.
    fn known(&self, table: &Node) -> Option<&'a (Form, Node)> {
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

    /// The form that a table had, or that the table had which it replaces.
    fn old_form(&self, table: &Node, old: Option<&Node>) -> Option<Form> {
        let was_inline = |it: &Node| self.text(it.place()).starts_with('{').then_some(Form::Inline);
        let form = |it: &Node| self.known(it).map(|it| it.0).or_else(|| was_inline(it));
        self.labels.is_object(table).then(|| form(table).or_else(|| form(old?)))?
    }

    /// How a member's value is to be written. `Section` for an array means `[[a]]`.
    fn form(&self, member: &Member, site: Site, neighbour: Option<Form>) -> Form {
        let (value, is_table) = (member.value, self.labels.is_object(member.value));
        let was_entry = member
            .old
            .is_some_and(|(_, key)| self.old_key(key.place()).is_some_and(|it| it.brackets() == 0));
        let may_be_section = !site.is_inline && site.form != Form::Dotted;
        if !is_table {
            let items = value.children();
            let has_tables = self.labels.is_array(value)
                && !items.is_empty()
                && items.iter().all(|it| self.labels.is_object(it));
            let was_sections = items.iter().any(|it| self.known(it).is_some());
            let was_inline =
                was_entry || items.iter().any(|it| self.text(it.place()).starts_with('{'));
            let is_sections = !site.is_inline && (was_sections || (may_be_section && !was_inline));
            return if has_tables && is_sections { Form::Section } else { Form::Inline };
        }
        match self.old_form(value, member.old_value()) {
            Some(Form::Dotted) if value.arity() > 0 => Form::Dotted,
            Some(form @ (Form::Section | Form::Implied)) if !site.is_inline => form,
            Some(_) => Form::Inline,
            None if was_entry || !may_be_section => Form::Inline,
            None => match neighbour.filter(|_| !self.path.is_empty()) {
                Some(Form::Dotted) if value.arity() > 0 => Form::Dotted,
                Some(Form::Inline | Form::Dotted) => Form::Inline,
                // Among plain entries, as in `[dependencies]`, a flat table is one more.
                None if self.is_editing
                    && site.form == Form::Section
                    && !self.path.is_empty()
                    && self.is_flat(value) =>
                {
                    Form::Inline
                }
                _ => Form::Implied,
            },
        }
    }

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
        site: Site,
    ) -> Result<(Vec<Part>, Vec<Part>)> {
        let (value, old) = (member.value, member.old_value());
        let is_renamed = member.old.is_some_and(|(_, key)| key.key() != member.key.key());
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
                let places = [Some(member.key.place()), member.old.map(|it| it.1.place())];
                let is_entry =
                    |place: &Place| self.old_key(*place).is_some_and(|it| it.brackets() == 0);
                let place = places.into_iter().flatten().find(is_entry).unwrap_or_default();
                let value = self.value(value, old)?;
                Ok((vec![self.part(site.base, 0, place, vec![value], member.key)?], Vec::new()))
            }
            Form::Dotted => {
                let (entries, sections) = self.table(value, old, Site { form, ..site })?;
                Ok((entries, sections.finish()))
            }
            _ if self.labels.is_object(value) => {
                Ok((Vec::new(), self.sections(value, old, form, 1)?))
            }
            _ => Ok((Vec::new(), self.array_of_tables(value, old)?)),
        }
    }

    /// A table's own section, unless its other sections imply it, and those others.
    fn sections(
        &mut self,
        table: &Node,
        old: Option<&Node>,
        form: Form,
        brackets: usize,
    ) -> Result<Vec<Part>> {
        let (entries, mut sections) =
            self.table(table, old, Site { form, is_inline: false, base: self.path.len() })?;
        if form == Form::Section || !entries.is_empty() || table.arity() == 0 {
            let known = self
                .known(table)
                .or_else(|| self.known(old.filter(|_| !table.place().is_known())?));
            let place =
                known.filter(|it| it.0 == Form::Section).map(|it| it.1.place()).unwrap_or_default();
            let entries = entries.into_iter().map(|it| it.node).collect();
            sections.add_header(self.part(0, brackets, place, entries, table)?);
        }
        Ok(sections.finish())
    }

    fn array_of_tables(&mut self, array: &Node, old: Option<&Node>) -> Result<Vec<Part>> {
        let olds = old.filter(|it| self.labels.is_array(it)).map_or(&[][..], Node::children);
        let mut order = Order::default();
        for table in array.children() {
            // One that was rebuilt starts with a key from the old one's section.
            let index = nearest_place(table).and_then(|place| {
                let index =
                    olds.partition_point(|it| it.place().start <= place.start).checked_sub(1)?;
                (place.end <= olds[index].place().end).then_some(index)
            });
            let mut parts = self.sections(table, index.map(|at| &olds[at]), Form::Section, 2)?;
            // Its header must come first, wherever it stood.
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

    /// A value inside an entry. Only the keys of its inline tables change.
    fn value(&mut self, value: &Node, old: Option<&Node>) -> Result<Node> {
        self.size += 1;
        check_written(self.size, size_limit(self.file))?;
        let children = if self.labels.is_object(value) {
            let site = Site { form: Form::Inline, is_inline: true, base: self.path.len() };
            self.table(value, old, site)?.0.into_iter().map(|it| it.node).collect()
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

    /// An entry or a section for the path from `base` on.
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
        self.old?.1.children().first()
    }
}
