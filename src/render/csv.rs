//! Writes a list of records as CSV, for a spreadsheet.

use indexmap::IndexSet;

use crate::error::{Error, Result};
use crate::formats::check_written;
use crate::limits;
use crate::tree::{Label, Node, Text, notation};

/// Writes a header with every key, and a row for each record. A tree that is no list counts as one
/// record. `write_nested` gives the text for a value that is itself a list or a record.
pub fn table(tree: &Node, write_nested: &dyn Fn(&Node) -> Result<String>) -> Result<String> {
    let has_label = |node: &Node, labels: &[&str]| {
        node.symbol().is_some_and(|it| labels.contains(&&*it.text()))
    };
    let records = if has_label(tree, &["array", "[]", "#document"]) {
        tree.children()
    } else {
        std::slice::from_ref(tree)
    };
    let is_record = |node: &Node| {
        has_label(node, &["object"]) && node.children().iter().all(|key| key.arity() == 1)
    };
    if let Some(other) = records.iter().find(|it| !is_record(it)) {
        let error =
            Error::rejected(format!("cannot write `{}` as a row of CSV", notation::brief(other)));
        return Err(
            error.with_help("give a list of records, as in `return [{name: n} for n in names];`")
        );
    }
    let keys: IndexSet<Text> =
        records.iter().flat_map(Node::children).map(|key| key.label().text()).collect();
    let mut out = row(keys.iter().map(|key| cell(key)));
    for record in records {
        let value =
            |key: &Text| match record.member(key).map(|at| &record.children()[at].children()[0]) {
                None => Ok(String::new()),
                Some(leaf) if *leaf.label() == Label::Null => Ok(String::new()),
                Some(node) if node.arity() > 0 || has_label(node, &["array", "[]", "object"]) => {
                    write_nested(node).map(|it| cell(&it))
                }
                Some(leaf) => Ok(cell(&leaf.label().text())),
            };
        out += &row(keys.iter().map(value).collect::<Result<Vec<_>>>()?);
        check_written(out.len(), limits::VALUE)?;
    }
    Ok(out)
}

/// Joins cells into a line. One empty cell gets quotes, so that it is not taken for no row at all.
pub fn row(cells: impl IntoIterator<Item = String>) -> String {
    let cells = Vec::from_iter(cells);
    if cells == [""] { "\"\"\n".into() } else { cells.join(",") + "\n" }
}

/// Writes one cell, in quotes if it needs them. Text that a spreadsheet would run as a formula gets
/// a `'` in front.
pub fn cell(text: &str) -> String {
    let is_formula =
        text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
            && Label::decimal(text).is_none();
    let text = [if is_formula { "'" } else { "" }, text].concat();
    if text.contains([',', '"', '\n', '\r', ';', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
