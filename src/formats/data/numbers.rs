//! Spells numbers so that the readers of every format take them for the same number.

use crate::tree::Label;

/// Whether a decimal number is spelled as JSON demands: not `01`, `.5`, `5.` or `Infinity`.
pub fn is_number(spelling: &str) -> bool {
    let bytes = spelling.strip_prefix('-').unwrap_or(spelling).as_bytes();
    let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    digit_at(0)
        && !(bytes[0] == b'0' && digit_at(1))
        && bytes.iter().position(|byte| *byte == b'.').is_none_or(|point| digit_at(point + 1))
}

/// Spells a number with its own digits, in a way that JSON, TOML, YAML 1.1 and YAML 1.2 share:
/// `010` becomes `10`, and `1e5` becomes `1.0e+5`. To YAML 1.1 the first would be octal, and the
/// second text. An infinity or NaN gives none.
pub fn portable(number: &Label) -> Option<String> {
    let spellings = [number.text(), number.plain().text()];
    let text = spellings.iter().find(|it| Label::decimal(it).is_some())?;
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, ""));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let [short, fraction] =
        [whole.trim_start_matches('0'), fraction].map(|it| if it.is_empty() { "0" } else { it });
    let plus = if exponent.starts_with(['+', '-']) { "" } else { "+" };
    Some(match exponent {
        "" if whole == mantissa => format!("{sign}{short}"),
        "" => format!("{sign}{short}.{fraction}"),
        _ => format!("{sign}{short}.{fraction}e{plus}{exponent}"),
    })
}

/// The integer that these digits spell, exactly. More than 1,000 digits give none, as the work
/// grows with the square of their number.
pub fn in_radix(digits: &str, radix: u32) -> Option<Label> {
    if !(1..=1_000).contains(&digits.len()) {
        return None;
    }
    // The decimal digits, from the least significant.
    let mut decimal = vec![0];
    for digit in digits.chars() {
        let mut carry = digit.to_digit(radix)?;
        for place in &mut decimal {
            carry += *place * radix;
            (*place, carry) = (carry % 10, carry / 10);
        }
        while carry > 0 {
            decimal.push(carry % 10);
            carry /= 10;
        }
    }
    Label::decimal(&String::from_iter(
        decimal.iter().rev().filter_map(|it| char::from_digit(*it, 10)),
    ))
}
