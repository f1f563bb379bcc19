//! The patterns that need no search: labels and arities at fixed places, and the parts to bind.

use super::test::Test;
use crate::tree::{Key, Label, Node};

pub struct Outline {
    /// For each key, whether it fits. None if any does.
    keys: Option<Box<[bool]>>,
    fewest: usize,
    /// How many more children there may be.
    more: usize,
    detail: Option<Box<Detail>>,
}

enum Detail {
    /// Some children, by their offsets.
    Parts(Box<[(usize, Outline)]>),
    Either(Box<[Outline]>),
    Literal(Label),
}

/// A variable's slot, and where its value is in a node that fits. A path is offsets of children.
#[repr(u8)] // so that the tag needs no decoding
pub enum Binding {
    Child(usize, usize),
    Part(usize, Box<[usize]>),
    /// For a `..`, with how many of that part's children it leaves out.
    Rest(usize, Box<[usize]>, usize),
}

impl Outline {
    pub const ANY: Outline = Outline { keys: None, fewest: 0, more: usize::MAX, detail: None };

    /// The outline of a test of the node at `path`, if it has one. Adds what the test binds.
    pub(super) fn new(test: &Test, path: &[usize], bound: &mut Vec<Binding>) -> Option<Outline> {
        let detailed = |detail| Outline { detail: Some(Box::new(detail)), ..Outline::ANY };
        Some(match test {
            Test::Any => Outline::ANY,
            Test::Bind(slot) => {
                bound.push(match path {
                    [offset] => Binding::Child(*slot, *offset),
                    _ => Binding::Part(*slot, path.into()),
                });
                Outline::ANY
            }
            Test::Keys(table) => Outline { keys: Some(table.clone()), ..Outline::ANY },
            // A text matches a symbol of that name, so the key says nothing.
            Test::Literal(label @ Label::Symbol(_)) => detailed(Detail::Literal(label.clone())),
            Test::Literal(label) => Outline {
                keys: Some(only(label.key())),
                ..detailed(Detail::Literal(label.clone()))
            },
            Test::Both(both) if matches!(both[1], Test::Bind(_)) => {
                let first = Outline::new(&both[0], path, bound)?;
                Outline::new(&both[1], path, bound).map(|_| first)?
            }
            Test::Either(options) => {
                let before = bound.len();
                let options = options.iter().map(|option| Outline::new(option, path, bound));
                let options = options.collect::<Option<_>>().filter(|_| bound.len() == before)?;
                detailed(Detail::Either(options))
            }
            Test::Shape(shape) => {
                let mut parts = Vec::new();
                for (offset, part) in &shape.parts {
                    let outline = Outline::new(part, &[path, &[*offset]].concat(), bound)?;
                    parts.extend((!outline.is_any()).then_some((*offset, outline)));
                }
                let (fewest, most) = shape.arity.clone().into_inner();
                let rest = |slot| Binding::Rest(slot, path.into(), fewest);
                bound.extend(shape.rest.map(rest));
                Outline {
                    keys: shape.key.map(only),
                    fewest,
                    more: most - fewest,
                    detail: (!parts.is_empty()).then(|| Box::new(Detail::Parts(parts.into()))),
                }
            }
            _ => return None,
        })
    }

    pub fn keys(&self) -> Option<&[bool]> {
        self.keys.as_deref()
    }

    fn is_any(&self) -> bool {
        matches!(self, Outline { keys: None, fewest: 0, more: usize::MAX, detail: None })
    }

    /// Most patterns look no further than the children, and those take no call.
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
            && node.arity().wrapping_sub(self.fewest) <= self.more
    }
}

fn only(key: Key) -> Box<[bool]> {
    (0..=key).map(|other| other == key).collect()
}

#[inline(always)]
fn parts_fit(parts: &[(usize, Outline)], node: &Node) -> bool {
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
