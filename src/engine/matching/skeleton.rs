//! The fast path of matching: tests the labels and arities that a pattern demands at fixed
//! positions.
//!
//! For `Add(Number(x), y)` that is all there is to test, and `x` and `y` are found by their paths.
//! For a pattern with choices, such as `List(.., x, ..)`, the skeleton only rules nodes out before
//! the search.

use crate::script::Pattern;
use crate::tree::{Key, Label, Node};

pub struct Skeleton {
    /// For each key, whether a label with that key fits. `None` if every label does.
    keys: Option<Box<[bool]>>,
    /// The least number of children.
    fewest: usize,
    /// How many more children there may be.
    more: usize,
    detail: Option<Box<Detail>>,
}

/// What a skeleton tests beyond the label's key and the arity.
enum Detail {
    /// Some children, by their offsets.
    Parts(Box<[(usize, Skeleton)]>),
    Either(Box<[Skeleton]>),
    Literal(Label),
}

/// A variable's slot, and where its value is in a node that fits. A path lists the offsets of
/// children, counted from 0.
#[repr(u8)] // so that the tag needs no decoding
pub enum Binding {
    Child(usize, usize),
    Part(usize, Box<[usize]>),
    /// For a name that is used again: the part must equal what the slot has by then.
    Same(usize, Box<[usize]>),
    /// For a `..`, with how many of that part's children it leaves out.
    Rest(usize, Box<[usize]>, usize),
}

impl Skeleton {
    const ANY: Skeleton = Skeleton { keys: None, fewest: 0, more: usize::MAX, detail: None };

    /// Makes a skeleton that every node which matches the pattern fits. It also gives the bindings
    /// if the skeleton is exact: if every node that fits matches in just one way, apart from the
    /// test of repeated names.
    pub fn of(pattern: &Pattern, offset: usize) -> (Skeleton, Option<Box<[Binding]>>) {
        // A guard can print or fail, so no test that comes after it may be made before it.
        if pattern.has_guard() {
            return (Skeleton::labelled(pattern), None);
        }
        let mut builder = Builder { offset, bindings: Vec::new(), is_exact: true };
        let skeleton = builder.skeleton(pattern, &[]);
        (skeleton, builder.is_exact.then(|| builder.bindings.into()))
    }

    /// Tests the label at the top of the pattern, and nothing else.
    fn labelled(pattern: &Pattern) -> Skeleton {
        Skeleton { keys: pattern.keys().map(|keys| table(&keys)), ..Skeleton::ANY }
    }

    pub fn keys(&self) -> Option<&[bool]> {
        self.keys.as_deref()
    }

    fn is_any(&self) -> bool {
        matches!(self, Skeleton { keys: None, fewest: 0, more: usize::MAX, detail: None })
    }

    /// Whether a node may match. Most patterns look no further than the children, and are tested
    /// without a call.
    #[inline(always)]
    pub fn fits(&self, node: &Node) -> bool {
        if !self.fits_top(node) {
            return false;
        }
        let Some(detail) = self.detail.as_deref() else { return true };
        let Detail::Parts(parts) = detail else { return detail.fits(node) };
        parts_fit(parts, node)
    }

    #[inline(always)]
    fn fits_top(&self, node: &Node) -> bool {
        self.keys.as_ref().is_none_or(|keys| keys.get(node.key()) == Some(&true))
            && self.fits_count(node.arity())
    }

    /// Whether a node with so many children, or a list with so many items, may fit.
    #[inline(always)]
    pub fn fits_count(&self, count: usize) -> bool {
        count.wrapping_sub(self.fewest) <= self.more
    }
}

struct Builder {
    /// Where the slots of the pattern's routine start in the frame.
    offset: usize,
    bindings: Vec<Binding>,
    /// Whether the skeleton so far tests all that the pattern does.
    is_exact: bool,
}

impl Builder {
    /// Gives the skeleton of a pattern for the node at `path`, and notes what it binds.
    fn skeleton(&mut self, pattern: &Pattern, path: &[usize]) -> Skeleton {
        let mut skeleton = Skeleton::labelled(pattern);
        match pattern {
            Pattern::Any | Pattern::Labelled(_) => {}
            Pattern::Bind(slot) => self.bindings.push(match path {
                [child] => Binding::Child(self.offset + slot, *child),
                _ => Binding::Part(self.offset + slot, path.into()),
            }),
            Pattern::Same(slot) => {
                self.bindings.push(Binding::Same(self.offset + slot, path.into()))
            }
            Pattern::Literal(label) => {
                skeleton.detail = Some(Detail::Literal(label.clone()).into())
            }
            Pattern::Both(both) => {
                skeleton = self.skeleton(&both[0], path);
                self.is_exact &= self.skeleton(&both[1], path).is_any();
            }
            Pattern::Either(options) => {
                let bound = self.bindings.len();
                let options = options.iter().map(|option| self.skeleton(option, path));
                skeleton.detail = Some(Detail::Either(options.collect()).into());
                self.is_exact &= self.bindings.len() == bound;
            }
            Pattern::Shape(_, parts) => self.add_children(&mut skeleton, parts, path),
            _ => self.is_exact = false,
        }
        skeleton
    }

    /// Only the children before the first `..` are at fixed places.
    fn add_children(&mut self, skeleton: &mut Skeleton, parts: &[Pattern], path: &[usize]) {
        let (fixed, rest) = parts.split_at(parts.iter().take_while(|it| !it.is_run()).count());
        skeleton.fewest = parts.iter().filter(|part| !part.is_run()).count();
        skeleton.more = if rest.is_empty() { 0 } else { usize::MAX - skeleton.fewest };
        let child = |(at, part)| (at, self.skeleton(part, &[path, &[at]].concat()));
        let tested: Box<[_]> =
            fixed.iter().enumerate().map(child).filter(|(_, it)| !it.is_any()).collect();
        skeleton.detail = (!tested.is_empty()).then(|| Detail::Parts(tested).into());
        match rest {
            [] | [Pattern::Rest(None)] => {}
            [Pattern::Rest(Some(slot))] => {
                self.bindings.push(Binding::Rest(self.offset + slot, path.into(), fixed.len()))
            }
            _ => self.is_exact = false,
        }
    }
}

/// Says for each key, up to the last of these, whether it is among them.
fn table(keys: &[Key]) -> Box<[bool]> {
    let mut table = vec![false; keys.iter().max().map_or(0, |last| last + 1)];
    keys.iter().for_each(|key| table[*key] = true);
    table.into()
}

#[inline(always)]
fn parts_fit(parts: &[(usize, Skeleton)], node: &Node) -> bool {
    for (offset, part) in parts {
        let child = &node.children()[*offset];
        if !part.fits_top(child) || part.detail.as_ref().is_some_and(|it| !it.fits(child)) {
            return false;
        }
    }
    true
}

impl Detail {
    #[inline(never)]
    fn fits(&self, node: &Node) -> bool {
        match self {
            Detail::Parts(parts) => parts_fit(parts, node),
            Detail::Either(options) => options.iter().any(|option| option.fits(node)),
            Detail::Literal(label) => label == node.label(),
        }
    }
}
