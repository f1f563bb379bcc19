//! Words what is wrong with a YAML file, for someone who has not read the specification.

use granit_parser::{ErrorKind as Kind, ScanError};

use super::aliases::nodes_with_properties;
use super::details::Details;
use crate::error::Error;
use crate::file::File;
use crate::formats::data::with_cause;
use crate::formats::reading::too_deep;
use crate::tree::Node;

/// The message for an alias without an anchor, by which `edit.rs` recognises that error.
pub const NO_ANCHOR: &str = "no anchor with this name comes before it in its document";

const ALIGNMENT_HELP: &str =
    "line it up with the entries that it belongs among; text with `: ` needs quotes";

/// Rewords the parser's error, and adds advice.
pub fn explain(error: &ScanError, file: &File) -> Error {
    let at = error.marker().byte_offset().unwrap_or(0).min(file.text.len());
    let rest = file.text.get(at..).unwrap_or_default();
    let word = rest.find(|it| " \t\n,[]{}".contains(it)).unwrap_or(rest.len());
    let info = error.info();
    let (message, help) = match error.kind() {
        Kind::RecursionLimitExceeded => return too_deep(file, at),
        Kind::UnknownAnchor => (NO_ANCHOR, "text that starts with `*` needs quotes"),
        Kind::ExpectedBlockMappingKey => {
            ("this is not a key of the mapping above it", ALIGNMENT_HELP)
        }
        Kind::ExpectedBlockSequenceEntry => {
            ("this is not an item of the list above it", ALIGNMENT_HELP)
        }
        Kind::MappingValueNotAllowed | Kind::InvalidColonPlacement => {
            ("a key cannot start here", ALIGNMENT_HELP)
        }
        Kind::BlockSequenceEntryNotAllowed => {
            ("a list cannot start here", "put its first dash on a line of its own")
        }
        Kind::SimpleKeyExpected | Kind::InvalidSimpleKey => {
            ("expected a key, with `: ` after it", ALIGNMENT_HELP)
        }
        Kind::TabNotAllowed
        | Kind::TabInBlockIndentation
        | Kind::TabInIndentation
        | Kind::TabInPlainScalar => {
            ("YAML is indented with spaces, and this line has a tab", "replace the tab")
        }
        Kind::UnexpectedCharacter { .. } => {
            ("a value cannot start with this character", "put it in quotes")
        }
        Kind::UnknownQuotedScalarEscape => (
            "this string has an unknown escape",
            "write `\\\\` for a backslash, or use single quotes",
        ),
        _ => (&*info, ""),
    };
    let error =
        Error::rejected(format!("this is not YAML: {message}")).at(file, at..at + word.max(1));
    with_cause(if help.is_empty() { error } else { error.with_help(help) }, file, "YAML")
}

/// A warning for the first tag in the tree that a conversion to another format loses. A tag that
/// only names a basic type, such as `!!str`, is no loss.
pub fn lost_tag(tree: &Node, file: &File, details: &Details) -> Option<Error> {
    let is_lost = |tag: &str| {
        tag.len() > 1
            && !["str", "int", "float", "bool", "null", "map", "seq"]
                .contains(&tag.trim_start_matches("!!"))
    };
    let nodes = (!details.properties.is_empty()).then(|| nodes_with_properties(tree, details))?;
    let tags =
        nodes.into_keys().filter_map(|place| Some(details.properties_at(place)?.tag.clone()));
    let tag = tags.filter(|tag| is_lost(&file.text[tag.clone()])).min_by_key(|tag| tag.start)?;
    let message =
        format!("only YAML has tags, so `{}` and any others are left out", &file.text[tag.clone()]);
    Some(Error::warning(message).at(file, tag))
}
