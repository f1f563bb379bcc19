//! Spells a string: plain, in quotes, or as a block scalar.
//!
//! A string keeps the style of the scalar that it replaces, if that style can hold it. It also
//! keeps that scalar's line breaks, so that changing one word of a long text changes one line.

use std::fmt::Write;

use super::schema::{Yaml11Type, literal, yaml11_type};
use crate::formats::writing::{Draft, Indent};
use crate::tree::Text;

/// What decides how a string is spelled.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    /// The text of the scalar that the string replaces, or the empty text.
    pub old: &'a str,
    /// The quote to use if the old scalar had none.
    pub quote: char,
    /// Whether to use quotes even if the string could do without.
    pub prefers_quotes: bool,
    /// Whether the string is inside a flow collection.
    pub is_bracketed: bool,
    /// Whether the string may be written on several lines.
    pub may_break: bool,
}

pub fn write(out: &mut Draft, text: &str, spelling: Spelling) {
    let Spelling { old, .. } = spelling;
    let was_block = old.starts_with(['|', '>']);
    let wants_block =
        was_block || (text.trim_end().contains('\n') && !old.starts_with(['"', '\'']));
    if wants_block && spelling.may_break && !spelling.is_bracketed && block(out, text, old) {
        return;
    }
    let line = on_one_line(text, spelling);
    let old_lines = if spelling.may_break && !was_block { old } else { "" };
    refold(out, &line, &mut Breaks::like(old_lines, &line));
}

/// Spells a string plain if every reader would take that for the same string, and otherwise in
/// quotes.
fn on_one_line(text: &str, spelling: Spelling) -> String {
    let old_quote = spelling.old.chars().next().filter(|it| "\"'".contains(*it));
    // A plain `yes` that becomes `no` stays plain, since its reader may want it as a boolean.
    let is_misread = || {
        literal(text).is_some()
            || (yaml11_type(text) != Yaml11Type::String
                && yaml11_type(text) != yaml11_type(spelling.old))
    };
    let is_simple = text.chars().all(is_printable);
    let wants_quotes = old_quote.is_some() || spelling.prefers_quotes;
    if is_simple && !wants_quotes && may_be_plain(text, spelling.is_bracketed) && !is_misread() {
        return text.into();
    }
    match old_quote.unwrap_or(if text.contains('\'') { '"' } else { spelling.quote }) {
        '\'' if is_simple => format!("'{}'", text.replace('\'', "''")),
        _ => double_quoted(text),
    }
}

/// Whether YAML's syntax allows a text without quotes.
fn may_be_plain(text: &str, is_bracketed: bool) -> bool {
    let mut characters = text.chars();
    let starts_well = match characters.next() {
        Some('-') => characters.next().is_some_and(|it| it != ' ') && !text.starts_with("---"),
        first => first.is_some_and(|it| !"?:,[]{}#&*!|>'\"%@` ".contains(it)),
    };
    let has_signs = text.starts_with("...")
        || text.ends_with([' ', ':'])
        || text.contains(": ")
        || text.contains(" #")
        || (is_bracketed && text.contains([',', '[', ']', '{', '}', '?', ':']));
    starts_well && !has_signs
}

/// Whether a character can stand for itself. YAML 1.1 takes U+0085, U+2028 and U+2029 for line
/// breaks.
fn is_printable(character: char) -> bool {
    !character.is_control()
        && !"\u{2028}\u{2029}\u{feff}\u{fffe}\u{ffff}\u{fdd0}".contains(character)
}

fn double_quoted(text: &str) -> String {
    let mut out = String::from('"');
    for code in Text::codes(text) {
        match char::from_u32(code) {
            Some('\n') => out.push_str("\\n"),
            Some('\t') => out.push_str("\\t"),
            Some('\r') => out.push_str("\\r"),
            Some(own @ ('"' | '\\')) => out.extend(['\\', own]),
            Some(own) if is_printable(own) => out.push(own),
            _ => write!(out, "\\u{code:04X}").unwrap_or_default(),
        }
    }
    out + "\""
}

/// Writes a block scalar, with the kind of header that the old one had. Returns false, and writes
/// nothing, if the text cannot be a block scalar here.
fn block(out: &mut Draft, text: &str, old: &str) -> bool {
    let (header, old_lines) =
        old.split_once('\n').filter(|_| old.starts_with(['|', '>'])).unwrap_or(("|", ""));
    let header = header.split([' ', '\t']).next().unwrap_or(header);
    let body = text.strip_suffix('\n').unwrap_or(text);
    let is_indented = body.trim_start_matches('\n').starts_with([' ', '\t']);
    if body.trim().is_empty()
        || !body.chars().all(|it| is_printable(it) || "\n\t".contains(it))
        // Empty lines at the end would merge with those that follow the scalar.
        || (body.ends_with('\n') && !header.contains('+'))
        || (is_indented && !(1..=9).contains(&out.step()))
    {
        return false;
    }
    let is_folded = header.starts_with('>');
    let has_digit =
        header.contains(|it: char| it.is_ascii_digit()) && (1..=9).contains(&out.step());
    let indentation = if is_indented || has_digit { out.step().to_string() } else { String::new() };
    // The header's last sign says what becomes of the final line breaks: `-` drops them, `+` keeps
    // them all, and no sign keeps one.
    let chomping = match (body.len() == text.len(), header.contains('+')) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    };
    out.extend([&header[..1], &indentation, chomping]);
    let mut breaks = Breaks::like(if is_folded { old_lines } else { "" }, body);
    let mut follows_words = false;
    for line in body.split('\n') {
        if line.is_empty() {
            out.push('\n');
            continue;
        }
        // In a folded scalar, one break between two lines that start with a word is a space.
        let starts_with_word = is_folded && !line.starts_with([' ', '\t']);
        if starts_with_word && follows_words {
            out.push('\n');
        }
        follows_words = starts_with_word;
        out.new_line(Indent::Child);
        breaks.is_allowed = starts_with_word;
        refold(out, line, &mut breaks);
    }
    true
}

/// Where to break a new text, so that its lines end at the same words as those of the old text.
struct Breaks {
    /// The indices of the words that start a line, in order.
    starts: Vec<usize>,
    /// How many words have been written.
    words: usize,
    /// Whether the current line may be broken at all.
    is_allowed: bool,
}

impl Breaks {
    /// Copies the line breaks of `old`. Among the words that both texts end with, a break keeps its
    /// distance from the end. Any other keeps its distance from the start.
    fn like(old: &str, new: &str) -> Breaks {
        let mut starts = Vec::new();
        if old.contains('\n') {
            let [olds, news] = [old, new].map(|it| Vec::from_iter(it.split_ascii_whitespace()));
            let pairs = olds.iter().rev().zip(news.iter().rev());
            let same_end = pairs.take_while(|(old, new)| old == new).count();
            let mut word = 0;
            for line in old.lines() {
                word += line.split_ascii_whitespace().count();
                match olds.len() - word {
                    left if left <= same_end => starts.push(news.len() - left),
                    _ if word < news.len() - same_end => starts.push(word),
                    _ => {}
                }
            }
        }
        Breaks { starts, words: 0, is_allowed: true }
    }
}

/// Writes a line, broken where `breaks` says. Only a single space between two words can become a
/// line break, which YAML reads as a space again.
fn refold(out: &mut Draft, line: &str, breaks: &mut Breaks) {
    if breaks.starts.is_empty() {
        return out.push_str(line);
    }
    let mut last: Option<&str> = None;
    for part in line.split(' ') {
        let is_single = |last: &str| {
            !last.is_empty() && !last.ends_with('\t') && part.starts_with(|it| it != '\t')
        };
        match last {
            Some(last)
                if breaks.is_allowed
                    && is_single(last)
                    && breaks.starts.binary_search(&breaks.words).is_ok() =>
            {
                out.new_line(Indent::Child)
            }
            Some(_) => out.push(' '),
            None => {}
        }
        out.push_str(part);
        breaks.words += part.split_ascii_whitespace().count();
        last = Some(part);
    }
}
