//! Functions on text.

use super::Native::{self, Any, One, Two};
use crate::engine::fault::Fallible;
use crate::engine::value::{Value, check_length};
use crate::limits;
use crate::script::vocabulary::Builtin;
use crate::tree::{Label, Text, notation};
use crate::wording::{closest, gist};

pub fn native(builtin: Builtin) -> Option<Native> {
    Some(match builtin {
        Builtin::Text => One(text),
        Builtin::Number => One(number),
        Builtin::Quote => One(quote),
        Builtin::Upper => One(|text| bounded(text.text()?.to_uppercase())),
        Builtin::Lower => One(|text| bounded(text.text()?.to_lowercase())),
        Builtin::Trim => One(|text| Ok(text.text()?.trim().into())),
        Builtin::Split => Two(split),
        Builtin::Join => Two(join),
        Builtin::Replace => {
            Any(|texts| replace(&texts[0].text()?, &texts[1].text()?, &texts[2].text()?))
        }
        Builtin::Repeat => Two(repeat),
        Builtin::StartsWith => {
            Two(|text, start| Ok(Value::Boolean(text.text()?.starts_with(&*start.text()?))))
        }
        Builtin::EndsWith => {
            Two(|text, end| Ok(Value::Boolean(text.text()?.ends_with(&*end.text()?))))
        }
        Builtin::Write => Native::Write,
        Builtin::Closest => Two(most_alike),
        Builtin::Gist => Two(|text, most| {
            Ok(gist(&text.text()?, most.integer()?.clamp(0, 1 << 30) as usize).into())
        }),
        Builtin::Units => {
            One(|text| Value::list_of(text.text()?.units().map(|unit| Value::Number(unit.into()))))
        }
        Builtin::FromUnits => One(from_units),
        _ => return None,
    })
}

fn text(value: &Value) -> Fallible<Value> {
    Ok(match value {
        Value::Text(_) => value.clone(),
        Value::Number(number) => Value::Text(Label::Number(*number).text()),
        _ => value.shown()?.into(),
    })
}

fn bounded(text: String) -> Fallible<Value> {
    check_length(text.len()).map(|()| text.into())
}

/// The number that a text spells, or null.
fn number(value: &Value) -> Fallible<Value> {
    if value.as_number().is_some() {
        return Ok(value.leaf_data().unwrap_or_else(|| value.clone()));
    }
    let literal =
        notation::literal(value.text()?.trim()).filter(|label| label.key() == Label::NUMBER);
    Ok(literal.map_or(Value::Null, |label| Value::of_label(&label)))
}

fn quote(text: &Value) -> Fallible<Value> {
    let mut quoted = String::new();
    notation::quote(&mut quoted, &text.text()?);
    bounded(quoted)
}

fn split(text: &Value, separator: &Value) -> Fallible<Value> {
    match (text.text()?, &*separator.text()?) {
        (text, "") => Value::list_of(Text::characters(&text).map(Value::from)),
        (text, separator) => Value::list_of(text.split(separator).map(Value::from)),
    }
}

fn join(items: &Value, separator: &Value) -> Fallible<Value> {
    let (mut joined, separator) = (String::new(), Value::Text(separator.text()?));
    for (index, item) in items.list()?.iter().enumerate() {
        for piece in [&separator, item].into_iter().skip(usize::from(index == 0)) {
            let seam = joined.len();
            piece.write(&mut joined, limits::VALUE)?;
            Text::mend(&mut joined, seam);
        }
    }
    Ok(joined.into())
}

fn replace(text: &str, old: &str, new: &str) -> Fallible<Value> {
    let count = text.matches(old).count();
    check_length((text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))?;
    Ok(text.replace(old, new).into())
}

fn repeat(text: &Value, times: &Value) -> Fallible<Value> {
    let (text, times) = (text.text()?, times.integer()?.max(0) as usize);
    check_length(text.len().saturating_mul(times))?;
    Ok(text.repeat(times).into())
}

fn most_alike(text: &Value, candidates: &Value) -> Fallible<Value> {
    let names = candidates.list()?.iter().map(|name| Ok(name.text()?.to_string()));
    Ok(closest(&text.text()?, names.collect::<Fallible<Vec<_>>>()?)
        .map_or(Value::Null, Value::from))
}

fn from_units(units: &Value) -> Fallible<Value> {
    let unit = |value: &Value| {
        u16::try_from(value.integer()?).map_err(|_| value.is_not("a UTF-16 code unit"))
    };
    Ok(Value::Text(Text::from_units(units.list()?.iter().map(unit).collect::<Fallible<Vec<_>>>()?)))
}
