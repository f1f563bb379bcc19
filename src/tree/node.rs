//! The node: a reference count, a label and the children in one allocation, behind one pointer.
//!
//! `Rc` would need a second allocation or a wide pointer for the children, and drops by recursion.
//! This file and `blocks.rs` hold all of the `unsafe` code that trees need.
//!
//! The methods that take `&mut self` copy on write, as `Rc::make_mut` does: a node with one owner
//! is changed in place, and a shared one is copied first.
//!
//! A node can also carry *notes*: cached facts about its subtree, such as the result of a `memo`
//! walk. Each note is filed under a number, its *topic*. Changing a child drops the node's notes.
#![allow(unsafe_code)]

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::slice;

use super::blocks::{self, Word};
use super::{Key, Label, Mark, Place, Symbol, deeper};

/// An immutable, shared tree.
pub struct Node(NonNull<Header>);

/// The start of a node's allocation. It is followed in memory by `arity` initialised children.
struct Header {
    /// The reference count.
    owners: Cell<u32>,
    arity: u32,
    /// A copy of [`Label::key`], which a script's `match` indexes its jump table with.
    key: u32,
    mark: Mark,
    label: Label,
    place: Place,
    notes: Cell<Notes>,
}

/// A linked list of notes, the latest first.
type Notes = Option<Box<Note>>;

struct Note {
    topic: u64,
    /// The type of `value`. It is cached because asking a `dyn Any` for it is a virtual call.
    value_type: TypeId,
    next: Notes,
    value: Box<dyn Any>,
}

impl Node {
    #[inline(always)]
    pub fn new(
        label: Label,
        place: Place,
        children: impl IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
    ) -> Node {
        let (label, mut children) = (ManuallyDrop::new(label), children.into_iter());
        let arity = u32::try_from(children.len()).expect("the size limits bound the arity");
        if let Label::Symbol(symbol) = *label {
            symbol.count(1);
        }
        // SAFETY: the block has room for the header and `arity` children.
        // No `Node` exists until all are written, so a panic on the way only leaks.
        unsafe {
            let header = blocks::take(words(arity)).cast::<Header>();
            header.write(Header {
                owners: Cell::new(1),
                arity,
                key: label.key() as u32,
                mark: Mark::default(),
                label: ManuallyDrop::into_inner(label),
                place,
                notes: Cell::new(None),
            });
            for index in 0..arity as usize {
                let child = children.next().expect("an iterator of exact size");
                first_child(header).add(index).write(child);
            }
            Node(header)
        }
    }

    #[inline]
    pub fn leaf(label: Label, place: Place) -> Node {
        Node::new(label, place, [])
    }

    #[inline]
    pub fn label(&self) -> &Label {
        &self.header().label
    }

    #[inline]
    pub fn key(&self) -> Key {
        self.header().key as Key
    }

    #[inline]
    pub fn symbol(&self) -> Option<Symbol> {
        match self.label() {
            Label::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    #[inline]
    pub fn place(&self) -> Place {
        self.header().place
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        self.header().mark
    }

    /// Makes this a node with another mark. Other owners keep the node as it was.
    pub fn set_mark(&mut self, mark: Mark) {
        if mark != self.mark() {
            self.header_mut().mark = mark;
        }
    }

    /// Gives this node the [field](Mark::field) of the `old` node that it replaces, if that has
    /// one.
    #[inline(always)]
    pub fn take_field_of(&mut self, old: &Node) {
        if old.mark().field.is_named() {
            self.set_mark(Mark { field: old.mark().field, ..self.mark() });
        }
    }

    /// A node with this one's label, place and mark, and the given children.
    pub fn with_children(
        &self,
        children: impl IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
    ) -> Node {
        let mut node = Node::new(self.label().clone(), self.place(), children);
        node.set_mark(self.mark());
        node
    }

    #[inline]
    pub fn arity(&self) -> usize {
        self.header().arity as usize
    }

    #[inline]
    pub fn children(&self) -> &[Node] {
        // SAFETY: the children live as long as the header, and change only through `&mut self`.
        unsafe { slice::from_raw_parts(first_child(self.0).as_ptr(), self.arity()) }
    }

    /// Whether the two are one node, rather than equal.
    #[inline]
    pub fn is(&self, other: &Node) -> bool {
        self.0 == other.0
    }

    /// Whether changing this node would copy it first.
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.header().owners.get() > 1
    }

    /// The reference count.
    #[inline]
    pub fn owners(&self) -> usize {
        self.header().owners.get() as usize
    }

    /// A number that no other node has while this one lives.
    pub fn identity(&self) -> usize {
        self.0.as_ptr() as usize
    }

    /// Makes this a node with another child at `index`. Other owners keep the node as it was.
    #[inline(always)]
    pub fn set_child(&mut self, index: usize, child: Node) {
        assert!(index < self.arity());
        self.header_mut().notes.take();
        // SAFETY: the index is in range, and this is now the only owner.
        unsafe { *first_child(self.0).add(index).as_ptr() = child };
    }

    /// The child at `index`, to change. Other owners keep the node as it was.
    pub fn child_mut(&mut self, index: usize) -> &mut Node {
        assert!(index < self.arity());
        self.header_mut().notes.take();
        // SAFETY: the index is in range, and this is the only owner while it is borrowed.
        unsafe { first_child(self.0).add(index).as_mut() }
    }

    /// Makes this a node with one more child, in amortised constant time if it is not shared.
    pub fn push_child(&mut self, child: Node) {
        let arity = self.header().arity;
        if self.is_shared() || !self.has_room() {
            let children = Vec::from_iter(self.children().iter().cloned().chain([child]));
            *self = self.with_children(children);
            return;
        }
        // SAFETY: the block has room for one more child, and this is its only owner.
        unsafe { first_child(self.0).add(arity as usize).write(child) };
        let header = self.header_mut();
        header.arity += 1;
        header.notes.take();
    }

    /// A copy with another child at `index`.
    #[inline(always)]
    pub fn with_child(&self, index: usize, child: Node) -> Node {
        assert!(index < self.arity());
        let copy = self.copy();
        // SAFETY: the index is in range, and nothing else has the copy.
        unsafe { *first_child(copy.0).add(index).as_ptr() = child };
        copy
    }

    /// Makes this a node at another place. Other owners keep the node as it was.
    #[inline]
    pub fn set_place(&mut self, place: Place) {
        let header = self.header_mut();
        header.place = place;
        header.notes.take();
    }

    /// Calls `look` on the note with this topic and type, if the node has one. `look` must not add
    /// a note to this node.
    #[inline(always)]
    pub fn recall<T: Any, R>(&self, topic: u64, look: impl FnOnce(&T) -> R) -> Option<R> {
        let latest = self.header().notes.take()?;
        let mut notes = std::iter::successors(Some(&*latest), |note| note.next.as_deref());
        let found = notes.find(|note| note.topic == topic && note.value_type == TypeId::of::<T>());
        // SAFETY: `value_type` is the type of the value.
        let seen = found.map(|note| look(unsafe { &*(&raw const *note.value).cast::<T>() }));
        // `look` leaves no notes here, so there is nothing to drop.
        std::mem::forget(self.header().notes.replace(Some(latest)));
        seen
    }

    /// Adds a note. Topics below `oldest` belong to earlier runs: if the latest note has such a
    /// topic, all the old notes are dropped.
    pub fn remember<T: Any>(&self, topic: u64, value: T, oldest: u64) {
        let next = self.header().notes.take().filter(|latest| latest.topic >= oldest);
        let note = Note { topic, value_type: TypeId::of::<T>(), next, value: Box::new(value) };
        self.header().notes.set(Some(Box::new(note)));
    }

    /// Drops all of this node's notes.
    pub fn forget(&self) {
        self.header().notes.take();
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: this owner keeps the header alive.
        unsafe { self.0.as_ref() }
    }

    /// The header, to change. A shared node is first replaced by a copy.
    #[inline(always)]
    fn header_mut(&mut self) -> &mut Header {
        if self.is_shared() {
            *self = self.copy();
        }
        // SAFETY: this is the only owner, and it is borrowed mutably.
        unsafe { self.0.as_mut() }
    }

    /// An equal node with an identity of its own. The children are shared.
    #[inline(never)]
    pub fn copy(&self) -> Node {
        let label = match self.symbol() {
            Some(symbol) => {
                symbol.count(1);
                Label::Symbol(symbol)
            }
            None => self.label().clone(),
        };
        let (old, owners, notes) = (self.header(), Cell::new(1), Cell::new(None));
        // SAFETY: the block has room for the header and all the children.
        unsafe {
            let header = blocks::take(words(old.arity)).cast::<Header>();
            header.write(Header { owners, label, notes, ..*old });
            for (index, child) in self.children().iter().enumerate() {
                first_child(header).add(index).write(child.clone());
            }
            Node(header)
        }
    }

    /// Whether this node's block has room for one more child.
    fn has_room(&self) -> bool {
        let arity = self.header().arity;
        arity.checked_add(1).is_some_and(|more| words(more) == words(arity))
    }

    /// Decrements the reference count, and says whether it has reached zero.
    #[inline]
    fn release(&self) -> bool {
        let owners = &self.header().owners;
        owners.set(owners.get() - 1);
        owners.get() == 0
    }
}

impl Clone for Node {
    #[inline]
    fn clone(&self) -> Node {
        let owners = &self.header().owners;
        owners.set(owners.get().wrapping_add(1));
        if owners.get() == 0 {
            std::process::abort();
        }
        Node(self.0)
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.release() {
            // SAFETY: that was the last owner.
            unsafe { free(self.0) }
        }
    }
}

/// Frees a node and all that only it owns, with a work list in place of recursion.
///
/// # Safety
/// The node has no owner left.
#[inline(never)]
unsafe fn free(first: NonNull<Header>) {
    /// The work list is linked through the dead nodes themselves, so freeing allocates nothing.
    /// Each waiting node stores the pointer to the next in its `place` field.
    type Link = Option<NonNull<Header>>;
    const { assert!(size_of::<Link>() <= size_of::<Place>()) };
    let (mut header, mut waiting): (_, Link) = (first, None);
    loop {
        // SAFETY: nothing else can reach this header, or one that waits. Each child is released
        // once, here, and the block is given back with the size that it was taken for.
        unsafe {
            let link = |header: NonNull<Header>| (&raw mut (*header.as_ptr()).place).cast::<Link>();
            let arity = header.as_ref().arity;
            for child in slice::from_raw_parts(first_child(header).as_ptr(), arity as usize) {
                if child.release() {
                    link(child.0).write_unaligned(waiting.replace(child.0));
                }
            }
            if let Some(notes) = header.as_mut().notes.get_mut().take() {
                drop_notes(notes);
            }
            match &mut header.as_mut().label {
                Label::Symbol(symbol) => symbol.count(-1),
                label => std::ptr::drop_in_place(label),
            }
            blocks::give_back(header.cast(), words(arity));
            let Some(next) = waiting else { return };
            (header, waiting) = (next, link(next).read_unaligned());
        }
    }
}

/// Drops a list of notes. A note may hold a tree with notes of its own, so this can recurse deeply.
#[inline(never)]
fn drop_notes(notes: Box<Note>) {
    deeper(|| drop(notes));
}

/// The size in words of the block for a node. A wide node has room for up to a quarter more
/// children, so that adding one seldom copies it.
#[inline]
fn words(arity: u32) -> usize {
    const { assert!(align_of::<Header>() <= align_of::<Word>()) };
    let arity = arity as usize;
    let room = if arity < 32 { arity } else { arity.next_multiple_of(1 << (arity.ilog2() - 2)) };
    // This counts in words, since a count of bytes could overflow where a pointer has 32 bits.
    size_of::<Header>().div_ceil(size_of::<Word>())
        + room.div_ceil(size_of::<Word>() / size_of::<Node>())
}

/// The address of the first child, just after the header.
///
/// # Safety
/// `header` starts a block of as many [`words`] as its node needs.
#[inline]
unsafe fn first_child(header: NonNull<Header>) -> NonNull<Node> {
    // SAFETY: one header further is inside the allocation or just past it, and is aligned for a
    // pointer because the header holds one.
    unsafe { header.add(1).cast() }
}
