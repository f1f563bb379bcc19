//! Gives a scalar its type: `1` is a number, and `no` is a string.
//!
//! Sitta reads by the core schema of YAML 1.2. Many other readers follow YAML 1.1, to which `no` is
//! a boolean, so the writer asks what both versions would make of a string before it leaves out the
//! quotes.

use std::sync::LazyLock;

use granit_parser::Tag;
use regex_lite::Regex;

use crate::formats::data::in_radix;
use crate::tree::Label;

/// The label for a scalar's text. `is_plain` says that it is neither quoted nor a block. A standard
/// tag such as `!!int` decides its type, and any other tag is ignored.
pub fn resolve(text: &str, is_plain: bool, tag: Option<&Tag>) -> Label {
    let is_typed = match tag.map(|tag| (tag.original_handle(), tag.suffix(), tag.core_suffix())) {
        Some((.., Some("int" | "float" | "bool" | "null"))) => true,
        Some(("!!", ..) | ("" | "!", "" | "!", _) | (.., Some(_))) => false,
        _ => is_plain,
    };
    is_typed.then(|| literal(text)).flatten().unwrap_or_else(|| Label::String(text.into()))
}

/// The null, boolean or number that a plain scalar spells, or `None` if it is a string.
pub fn literal(text: &str) -> Option<Label> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Label::Null),
        "true" | "True" | "TRUE" => Some(Label::Boolean(true)),
        "false" | "False" | "FALSE" => Some(Label::Boolean(false)),
        ".nan" | ".NaN" | ".NAN" => Some(Label::Number(f64::NAN)),
        _ => match (text.split_at_checked(2), text.strip_prefix(['+', '-']).unwrap_or(text)) {
            (Some(("0x", digits)), _) => in_radix(digits, 16),
            (Some(("0o", digits)), _) => in_radix(digits, 8),
            (_, ".inf" | ".Inf" | ".INF") if text.starts_with('-') => {
                Some(Label::Number(f64::NEG_INFINITY))
            }
            (_, ".inf" | ".Inf" | ".INF") => Some(Label::Number(f64::INFINITY)),
            (_, digits) if digits.starts_with('-') => None,
            _ => Label::decimal(text.strip_prefix('+').unwrap_or(text)),
        },
    }
}

/// What YAML 1.1 takes a plain scalar for.
#[derive(PartialEq)]
pub enum Yaml11Type {
    String,
    Boolean,
    Number,
    Date,
    /// `<<` and `=`, which are special keys.
    Sign,
}

pub fn yaml11_type(text: &str) -> Yaml11Type {
    const BOOLEANS: [&str; 6] = ["y", "n", "yes", "no", "on", "off"];
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
        let decimal = r"(\d[\d_]*(:[0-5]?\d)*(\.[\d_]*)?|\.[\d_]+)([eE][-+]?\d+)?";
        Regex::new(&format!(r"^[-+]?(0[bB][01_]+|0[oO][0-7_]+|0[xX][\da-fA-F_]+|{decimal})$"))
            .expect("it is valid")
    });
    static DATE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^\d{4}-\d\d?-\d\d?(([Tt]|\s+)\d\d?:\d\d?:\d.*)?$").expect("it is valid")
    });
    match text {
        "<<" | "=" => Yaml11Type::Sign,
        _ if BOOLEANS.iter().any(|it| it.eq_ignore_ascii_case(text)) => Yaml11Type::Boolean,
        _ if !text.starts_with(|it: char| it.is_ascii_digit() || "+-.".contains(it)) => {
            Yaml11Type::String
        }
        _ if NUMBER.is_match(text) => Yaml11Type::Number,
        _ if DATE.is_match(text) => Yaml11Type::Date,
        _ => Yaml11Type::String,
    }
}

/// Whether a tag can stay on a value. `kind` is the name of the standard tag for that value, such
/// as `int` or `map`.
pub fn suits(tag: &str, kind: &str) -> bool {
    let own = tag.strip_prefix("!!").or_else(|| tag.strip_prefix("!<tag:yaml.org,2002:"));
    match own.map(|it| it.trim_end_matches('>')) {
        None => tag != "!" || ["str", "map", "seq"].contains(&kind),
        Some("float") => kind == "float" || kind == "int",
        Some("set") => kind == "map",
        Some("omap" | "pairs") => kind == "seq",
        Some(own @ ("str" | "int" | "bool" | "null" | "map" | "seq")) => own == kind,
        Some("binary" | "timestamp") => kind == "str",
        Some(_) => ["str", "map", "seq"].contains(&kind),
    }
}
