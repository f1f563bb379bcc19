//! Says which nodes HTML cannot hold.

use rustc_hash::FxHashSet;

use super::elements;
use crate::formats::is_document;
use crate::formats::xml::{COMMENT, ENTITY, INSTRUCTION, has_adjacent_values};
use crate::tree::{Node, Text};

/// A node's label in lowercase, as a browser has an element's name. It is empty if the label is not
/// a symbol.
pub fn lowercase_name(node: &Node) -> Text {
    let name = node.symbol().map_or_else(|| "".into(), |symbol| symbol.text());
    if name.contains(|it: char| it.is_ascii_uppercase()) {
        name.to_ascii_lowercase().as_str().into()
    } else {
        name
    }
}

/// The texts of a node's children that are leaves, joined.
pub fn value_of(node: &Node) -> String {
    node.children()
        .iter()
        .filter(|it| it.arity() == 0)
        .map(|it| it.label().text().to_string())
        .collect()
}

/// Refuses an element that HTML cannot hold. `is_old` says that it stands for an element of this
/// name in the file, so that its name is acceptable, and it may have content even if it is void.
pub fn check_element(element: &Node, name: &str, is_old: bool) -> Result<(), String> {
    let is_odd = |it: char| it.is_whitespace() || it.is_control() || "\"'<>/=&".contains(it);
    if !is_old && (!name.starts_with(|it: char| it.is_ascii_alphabetic()) || name.contains(is_odd))
    {
        return Err(format!("as HTML, where an element cannot be called `{name}`"));
    }
    let (attributes, content) =
        element.children().split_at(element.children().partition_point(Node::is_attribute));
    let mut seen = FxHashSet::default();
    if let Some(repeated) =
        attributes.iter().map(lowercase_name).find(|it| !seen.insert(it.clone()))
    {
        return Err(format!("as HTML: the attribute `{}` is repeated", &*repeated));
    }
    if elements::is_void(name) && !content.is_empty() && !is_old {
        return Err(format!("as HTML, where `<{name}>` can hold nothing"));
    }
    if has_adjacent_values(content) {
        return Err("as HTML, where two values side by side would become one text".into());
    }
    check_raw(element)
}

/// Refuses text that would end the script, style or comment that it is in, where no escape works.
pub fn check_raw(node: &Node) -> Result<(), String> {
    let name = lowercase_name(node);
    if !elements::is_raw(&name) {
        return if name.starts_with('#') && !is_document(node) {
            markup(node, &name).map(drop)
        } else {
            Ok(())
        };
    }
    let text = value_of(node).to_ascii_lowercase();
    // After `<!--` and then `<script`, a browser reads the next `</script>` as text.
    let hides_the_end = &*name == "script"
        && text
            .rsplit("-->")
            .next()
            .and_then(|it| it.split_once("<!--"))
            .is_some_and(|it| it.1.contains("<script"));
    let closer = format!("</{}", &*name);
    let ends_early = text
        .split(&closer)
        .skip(1)
        .any(|rest| rest.starts_with(|it: char| it.is_ascii_whitespace() || "/>".contains(it)));
    match ends_early
        || hides_the_end
        || node.children().iter().any(|it| it.arity() > 0 && !it.is_attribute())
    {
        true => Err(format!(
            "as HTML, where `<{}>` holds only text, which cannot have `{closer}>` in it",
            &*name
        )),
        false => Ok(()),
    }
}

/// The text before and after the child of a comment, an instruction or an entity.
pub fn markup(node: &Node, name: &str) -> Result<[&'static str; 2], String> {
    let text = match node.children() {
        [leaf] if leaf.arity() == 0 => leaf.label().text(),
        _ => return Err(format!("as HTML: `{name}` must have one leaf as its child")),
    };
    match name {
        COMMENT
            if !text.contains("-->")
                && !text.contains("--!>")
                && !text.starts_with('>')
                && !text.starts_with("->") =>
        {
            Ok(["<!--", "-->"])
        }
        INSTRUCTION if !text.contains('>') => Ok(["<?", "?>"]),
        ENTITY if text.chars().all(|it| it.is_ascii_alphanumeric()) => Ok(["&", ";"]),
        _ => Err(format!("as HTML, which has no `{name}` with such a text")),
    }
}
