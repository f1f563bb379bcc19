//! Functions on text.

use crate::engine::fault::Outcome;
use crate::engine::value::{Value, check_length};
use crate::error::closest;
use crate::limits;
use crate::script::vocabulary::Builtin;
use crate::tree::{Label, Text, notation};

pub fn call(builtin: Builtin, arguments: &[Value]) -> Outcome<Value> {
    let result = match (builtin, arguments) {
        (Builtin::Text, [value]) => value.shown()?.into(),
        (Builtin::Number, [value]) => match value.as_number() {
            Some(number) => Value::Number(number),
            None => {
                let literal = notation::literal(value.text()?.trim())
                    .filter(|label| label.key() == Label::NUMBER);
                literal.map_or(Value::Null, |label| Value::of_label(&label))
            }
        },
        (Builtin::Quote, [text]) => {
            let mut quoted = String::new();
            notation::quote(&mut quoted, &text.text()?);
            quoted.into()
        }
        (Builtin::Upper, [text]) => text.text()?.to_uppercase().into(),
        (Builtin::Lower, [text]) => text.text()?.to_lowercase().into(),
        (Builtin::Trim, [text]) => text.text()?.trim().into(),
        (Builtin::Split, [text, separator]) => match (text.text()?, &*separator.text()?) {
            (text, "") => {
                Value::list_of(text.chars().map(|character| character.to_string().into()))?
            }
            (text, separator) => Value::list_of(text.split(separator).map(Value::from))?,
        },
        (Builtin::Join, [items, separator]) => {
            let (mut joined, separator) = (String::new(), separator.text()?);
            for (index, item) in items.list()?.iter().enumerate() {
                joined.push_str(if index == 0 { "" } else { &separator });
                item.write(&mut joined, limits::VALUE)?;
            }
            joined.into()
        }
        (Builtin::Replace, [text, old, new]) => {
            let (text, old, new) = (text.text()?, old.text()?, new.text()?);
            let count = text.matches(&*old).count();
            check_length(
                (text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())),
            )?;
            text.replace(&*old, &new).into()
        }
        (Builtin::Repeat, [text, times]) => {
            let (text, times) = (text.text()?, times.integer()?.max(0) as usize);
            check_length(text.len().saturating_mul(times))?;
            text.repeat(times).into()
        }
        (Builtin::StartsWith, [text, start]) => {
            Value::Boolean(text.text()?.starts_with(&*start.text()?))
        }
        (Builtin::EndsWith, [text, end]) => Value::Boolean(text.text()?.ends_with(&*end.text()?)),
        (Builtin::Closest, [text, candidates]) => {
            let names = candidates
                .list()?
                .iter()
                .map(|name| Ok(name.text()?.to_string()))
                .collect::<Outcome<Vec<_>>>()?;
            closest(&text.text()?, names).map_or(Value::Null, Value::from)
        }
        (Builtin::Units, [text]) => {
            Value::list_of(text.text()?.units().map(|unit| Value::Number(unit.into())))?
        }
        (Builtin::FromUnits, [units]) => {
            let unit = |value: &Value| {
                u16::try_from(value.integer()?).map_err(|_| value.is_not("a UTF-16 code unit"))
            };
            Value::Text(Text::from_units(
                units.list()?.iter().map(unit).collect::<Outcome<Vec<_>>>()?,
            ))
        }
        _ => return Err(super::miscalled(builtin)),
    };
    if let Value::Text(text) = &result {
        check_length(text.len())?;
    }
    Ok(result)
}
