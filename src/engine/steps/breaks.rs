//! Reads the table of `emit breaks:`, in which a printer says where its lines may break.

use crate::engine::events::{Breaks, Hint};
use crate::engine::fault::{Fallible, Fault};
use crate::engine::value::Value;

const HELP: &str = r#"write `{If: {before: ["else"], after: ["then"], together: true}}`"#;

pub fn breaks(table: &Value) -> Fallible<Breaks> {
    let entry = |(label, value): (&Value, &Value)| Ok((label.shown()?, hint(value)?));
    let read = || table.map()?.iter().map(entry).collect::<Fallible<_>>();
    read().map_err(|fault| fault.with_help(HELP))
}

fn hint(value: &Value) -> Fallible<Hint> {
    let mut hint = Hint::default();
    for (key, value) in value.map()?.iter() {
        match (&*key.text()?, value) {
            ("before", _) => hint.before = words(value)?,
            ("after", _) => hint.after = words(value)?,
            ("together", Value::Boolean(together)) => hint.together = *together,
            ("together", _) => return Err(value.is_not("a boolean")),
            (other, _) => return Err(Fault::new(format!("a node's breaks have no `{other}`"))),
        }
    }
    Ok(hint)
}

fn words(list: &Value) -> Fallible<Vec<String>> {
    list.list()?.iter().map(|word| Ok(word.text()?.to_string())).collect()
}
