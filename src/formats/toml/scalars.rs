//! Reads and spells TOML's strings, numbers and dates.

use std::borrow::Cow;
use std::fmt::Write;

use toml_datetime::Datetime;
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::{ParseError, Raw};

use crate::formats::data::{in_radix, is_number, portable};
use crate::tree::{Label, Text};

/// The label for a scalar. The parser reports most errors in `parse_error`, and the result has the
/// others, such as an impossible date.
pub fn decode(raw: Raw, parse_error: &mut Option<ParseError>) -> Result<Label, String> {
    let mut text = Cow::Borrowed("");
    let number = match raw.decode_scalar(&mut text, parse_error) {
        ScalarKind::String => return Ok(Label::String((*text).into())),
        ScalarKind::Boolean(truth) => return Ok(Label::Boolean(truth)),
        ScalarKind::DateTime => {
            return text
                .parse::<Datetime>()
                .map(|_| Label::String(raw.as_str().into()))
                .map_err(|it| it.to_string());
        }
        ScalarKind::Integer(radix) if radix != IntegerRadix::Dec => in_radix(&text, radix.value()),
        _ if text.ends_with("inf") || text.ends_with("nan") => text.parse().ok().map(Label::Number),
        _ => Label::decimal(text.strip_prefix('+').unwrap_or(&text)),
    };
    number.ok_or_else(|| "this is no number".into())
}

/// Spells a number. If `old`, the text that it replaces, was a float then so is this, since
/// programs that read TOML tell `1.0` from `1`.
pub fn number(label: &Label, value: f64, old: &str) -> Result<String, String> {
    if !value.is_finite() {
        let infinity = if value < 0.0 { "-inf" } else { "inf" };
        return match label {
            Label::Spelled(_) => Err("as TOML, whose floats have 64 bits".into()),
            _ => Ok(if value.is_nan() { "nan" } else { infinity }.into()),
        };
    }
    let own =
        Some(label.text().to_string()).filter(|it| is_number(it) && Label::decimal(it).is_some());
    let text = own.or_else(|| portable(label)).unwrap_or_default();
    let was_float =
        old.contains(['.', 'e', 'E']) && Label::decimal(&old.replace(['_', '+'], "")).is_some();
    match text.contains(['.', 'e', 'E']) {
        true => Ok(text),
        false if text.parse::<i64>().is_ok() && !was_float => Ok(text),
        false if label.long_digits().is_none() => Ok(text + ".0"),
        false => text
            .parse::<i64>()
            .map(|_| text)
            .map_err(|_| "as TOML, whose integers have 64 bits".into()),
    }
}

/// Spells a string, in the style of `old` where that can hold it, or else with this quote. A date
/// that replaces a date gets no quotes.
pub fn string(text: &str, old: &str, quote: char) -> Result<String, String> {
    if old.parse::<Datetime>().is_ok() && text.parse::<Datetime>().is_ok() {
        return Ok(text.into());
    }
    let quote = old.chars().next().filter(|it| "\"'".contains(*it)).unwrap_or(quote);
    let was_multiline = old.starts_with("\"\"\"") || old.starts_with("'''");
    if !was_multiline && (old.starts_with(quote) || !text.trim_end().contains('\n')) {
        return quoted(text, quote);
    }
    // A line break right after the quotes is not part of the string.
    let has_break = !was_multiline || old[3..].starts_with('\n') || text.starts_with('\n');
    let opener = if has_break { "\n" } else { "" };
    let is_literal = quote == '\'' && !text.contains("'''") && !text.ends_with('\'');
    Ok(match is_literal && text.chars().all(|it| it == '\n' || needs_no_escape(it)) {
        true => format!("'''{opener}{text}'''"),
        false => format!("\"\"\"{opener}{}\"\"\"", escaped(text, true)?),
    })
}

/// Spells a string on one line: in single quotes if those are asked for and can hold it, or else in
/// double.
pub fn quoted(text: &str, quote: char) -> Result<String, String> {
    Ok(match quote == '\'' && text.chars().all(|it| it != '\'' && needs_no_escape(it)) {
        true => format!("'{text}'"),
        false => format!("\"{}\"", escaped(text, false)?),
    })
}

fn needs_no_escape(character: char) -> bool {
    character == '\t' || !(character.is_ascii_control() || Text::MARK.starts_with(character))
}

/// The text to put between double quotes, or between triple ones if `is_multiline`.
fn escaped(text: &str, is_multiline: bool) -> Result<String, String> {
    let mut out = String::new();
    let mut codes = Text::codes(text).peekable();
    while let Some(code) = codes.next() {
        match char::from_u32(code).ok_or("as TOML, which cannot hold half of a surrogate pair")? {
            own @ ('\n' | '\t') if is_multiline => out.push(own),
            '"' if is_multiline && codes.peek().is_some_and(|next| *next != code) => out.push('"'),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            own @ ('"' | '\\') => out.extend(['\\', own]),
            own if own.is_ascii_control() => write!(out, "\\u{code:04X}").unwrap_or_default(),
            own => out.push(own),
        }
    }
    Ok(out)
}
