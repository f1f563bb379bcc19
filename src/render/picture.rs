//! Checks the tree that a walk hands over with `emit picture:`, and writes it as SVG.
//!
//! The tree has the form that XML is read into: an element is a node, and an attribute is a child
//! whose label starts with `@`. Only the shapes and attributes below pass, and no value can hold a
//! URL, so a picture is safe to put on a page whoever wrote its walk.

use super::trees::escaped;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::tree::{Node, notation};
use crate::wording::harmless;

const SHAPES: [&str; 9] =
    ["g", "rect", "circle", "ellipse", "line", "polyline", "polygon", "path", "text"];
const ATTRIBUTES: &str = "viewBox width height x y x1 y1 x2 y2 cx cy r rx ry points d transform fill \
    fill-rule opacity stroke stroke-width stroke-dasharray stroke-linecap stroke-linejoin font-size \
    font-family font-weight text-anchor dominant-baseline";

/// Gives the SVG text of a picture, or an error for the first part of it that is not allowed.
pub fn picture(tree: &Node) -> Result<String> {
    // An explicit stack of work takes the place of recursion, since the tree may be deep.
    enum Next<'a> {
        Shape(&'a Node),
        Text(&'a Node),
        End(&'a Node),
    }
    if &*tree.label().text() != "svg" {
        return Err(refused(tree, "its root must be `svg`"));
    }
    let (mut out, mut pending, mut shapes) = (String::new(), vec![Next::Shape(tree)], 0);
    while let Some(next) = pending.pop() {
        match next {
            Next::End(node) => out.extend(["</", &node.label().text(), ">"]),
            Next::Text(leaf) => out.push_str(&escaped(&harmless(&leaf.label().text()))),
            Next::Shape(node) => {
                start_tag(&mut out, node, shapes == 0)?;
                shapes += 1;
                pending.push(Next::End(node));
                let is_text = |it: &Node| &*node.label().text() == "text" && it.arity() == 0;
                let content = node.children().iter().rev().filter(|it| !it.is_attribute());
                pending.extend(
                    content.map(|it| if is_text(it) { Next::Text(it) } else { Next::Shape(it) }),
                );
            }
        }
        if shapes > limits::PICTURE_SHAPES || out.len() > limits::PICTURE {
            let message = "a picture is past the limit of 100,000 shapes, or of 16 MiB";
            return Err(Error::new(ErrorKind::Limit, message));
        }
    }
    Ok(out)
}

/// Checks a shape and its attributes, and writes its start tag.
fn start_tag(out: &mut String, shape: &Node, is_root: bool) -> Result<()> {
    let name = shape.label().text();
    if !is_root && (shape.symbol().is_none() || !SHAPES.contains(&&*name)) {
        return Err(refused(shape, &format!("its shapes are {}", SHAPES.join(", "))));
    }
    out.extend(["<", &name, if is_root { " xmlns=\"http://www.w3.org/2000/svg\"" } else { "" }]);
    let mut seen = Vec::new();
    for attribute in
        shape.children().iter().filter(|it| it.is_attribute() && &*it.label().text() != "@xmlns")
    {
        let name = attribute.label().text();
        if !ATTRIBUTES.split(' ').any(|it| it == &name[1..]) || seen.contains(&name) {
            return Err(refused(
                attribute,
                &format!("a shape has each of these at most once: {ATTRIBUTES}"),
            ));
        }
        let is_plain = |it: char| it.is_ascii_alphanumeric() || " \n#%(),.+-".contains(it);
        let value = match attribute.children() {
            [leaf] if leaf.arity() == 0 => Some(leaf.label().text()),
            _ => None,
        };
        let Some(value) =
            value.filter(|it| it.chars().all(is_plain) && !it.to_ascii_lowercase().contains("url"))
        else {
            return Err(refused(attribute, "an attribute holds numbers, a colour or plain words"));
        };
        out.extend([" ", &name[1..], "=\"", &value, "\""]);
        seen.push(name);
    }
    out.push('>');
    Ok(())
}

fn refused(node: &Node, help: &str) -> Error {
    Error::new(ErrorKind::Failed, format!("a picture cannot have `{}`", notation::brief(node)))
        .with_help(help)
}
