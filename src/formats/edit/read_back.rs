//! The final check of an edit: reading its text must give the tree that the walk made.

use crate::error::{Error, Result};
use crate::file::File;
use crate::formats::writing::{Role, Spot, Style};
use crate::tree::{Node, Place, notation};

/// Compares `got`, the tree that was read back, with `wanted`, whose places refer to `file`.
/// Differences that the format cannot express are allowed: see [`Style::as_read`]. The error shows
/// the first node that differs.
pub fn check_reads_back(style: &dyn Style, wanted: &Node, got: &Node, file: &File) -> Result<()> {
    if wanted == got {
        return Ok(());
    }
    // Each entry is a wanted node, the node read for it, and the nearest known place around it.
    let mut pending =
        vec![(Spot::of(wanted.clone(), Role::Plain, true), got.clone(), Place::default())];
    while let Some((mut spot, got, around)) = pending.pop() {
        let got = Spot { node: got, ..spot.clone() };
        let got = style.as_read(&got).unwrap_or(got.node);
        spot.node = style.as_read(&spot).unwrap_or(spot.node);
        let place = Some(spot.source).filter(|place| place.is_known()).unwrap_or(around);
        if spot.node.label() != got.label() || spot.node.arity() != got.arity() {
            let shown = |node: &Node| match node.arity() {
                0..5 => format!("`{}`", notation::brief(node)),
                arity => format!("`{}` with {arity} children", node.label().text()),
            };
            let (wanted, got) = (shown(&spot.node), shown(&got));
            let error = Error::rejected(format!("{wanted} would be read back as {got}"));
            return Err(if place.is_known() { error.at(file, place.range()) } else { error });
        }
        let pairs = spot.node.children().iter().zip(got.children()).enumerate().rev();
        pending.extend(pairs.map(|(offset, (wanted, got))| {
            (Spot::child(wanted.clone(), style.role(&spot, offset)), got.clone(), place)
        }));
    }
    Ok(())
}
