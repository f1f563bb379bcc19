//! What a scalar means: by YAML 1.2's core schema, and to the many readers that follow YAML 1.1.

use std::sync::LazyLock;

use granit_parser::Tag;
use regex_lite::Regex;

use crate::formats::data::in_radix;
use crate::tree::Label;

/// The label for a scalar's text. A tag of YAML's own decides its type, and any other is ignored.
pub fn resolve(text: &str, is_plain: bool, tag: Option<&Tag>) -> Label {
    let is_typed = match tag.map(|tag| (tag.original_handle(), tag.suffix(), tag.core_suffix())) {
        Some((.., Some("int" | "float" | "bool" | "null"))) => true,
        Some(("!!", ..) | ("" | "!", "" | "!", _) | (.., Some(_))) => false,
        _ => is_plain,
    };
    is_typed.then(|| literal(text)).flatten().unwrap_or_else(|| Label::String(text.into()))
}

/// What a plain scalar means, if it is no string.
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
pub enum OldType {
    String,
    Boolean,
    Number,
    Date,
    /// `<<` and `=`, which are special keys.
    Sign,
}

pub fn old_type(text: &str) -> OldType {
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
        "<<" | "=" => OldType::Sign,
        _ if BOOLEANS.iter().any(|it| it.eq_ignore_ascii_case(text)) => OldType::Boolean,
        _ if !text.starts_with(|it: char| it.is_ascii_digit() || "+-.".contains(it)) => {
            OldType::String
        }
        _ if NUMBER.is_match(text) => OldType::Number,
        _ if DATE.is_match(text) => OldType::Date,
        _ => OldType::String,
    }
}

/// Whether a value of this kind may have a tag. `kind` is the name of YAML's own tag for it.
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
