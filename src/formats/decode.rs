//! Turns the bytes of a file into text. Every file that Sitta reads passes through here.
//!
//! The readers see only UTF-8 with `\n` at the end of each line. What was really there is noted in
//! a [`Saved`], so that an edited file can be saved in the same way.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::declared::declared;
use crate::error::{Error, Result};
use crate::file::{File, Saved};

/// A file from its bytes. A byte-order mark decides the encoding, then a declaration, then a guess.
pub fn decode_bytes(name: &str, bytes: Vec<u8>) -> Result<File> {
    let mut saved = Saved::default();
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let known = marked.or_else(|| unmarked_utf16(&bytes));
    saved.encoding =
        match known.map_or_else(|| declared(name, &bytes, &mut saved), |it| Ok(Some(it)))? {
            Some(encoding) => encoding,
            None if str::from_utf8(&bytes).is_ok() => UTF_8,
            None => guess(name, &bytes).inspect(|_| saved.is_guessed = true)?,
        };
    let text = if saved.encoding == UTF_8 {
        String::from_utf8(bytes).map_err(|error| not_utf8(name, error.as_bytes(), None))?
    } else {
        let text = saved.encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let text = text.ok_or_else(|| {
            Error::rejected(format!("{name} starts as {} but is damaged", saved.encoding.name()))
                .with_help("save the file as UTF-8")
        })?;
        saved.is_exact = saved.bytes(&text).is_some_and(|again| again == bytes);
        text.into_owned()
    };
    tidied(name, text, saved)
}

/// A file from text that is decoded already.
pub fn decode(name: &str, text: String) -> Result<File> {
    tidied(name, text, Saved::default())
}

/// Moves the byte-order marks, a final Ctrl-Z and the kinds of line end from the text to `saved`.
/// It refuses a text with NUL bytes.
fn tidied(name: &str, mut text: String, mut saved: Saved) -> Result<File> {
    saved.prefix = text.drain(..text.len() - text.trim_start_matches('\u{feff}').len()).collect();
    saved.suffix = text.split_off(text.trim_end_matches('\u{1a}').len());
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Error::rejected(format!("{name} is not text: it holds NUL bytes"))
            .with_help("if it is text in an unusual encoding, save it as UTF-8"));
    }
    let text = saved.take_line_ends(text);
    Ok(File { saved, ..File::new(name, text) })
}

/// Recognises UTF-16 with no byte-order mark, by the zero bytes beside its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(400)];
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 8 * even.max(odd) <= sample.len() || even == odd => None,
        (even, odd) => Some(if even > odd { UTF_16BE } else { UTF_16LE }),
    }
}

/// Gives Windows-1252 for bytes that are not UTF-8, if they look like Western text. Any other text
/// is refused, as a wrong guess would garble it silently.
fn guess(name: &str, bytes: &[u8]) -> Result<&'static Encoding> {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(100);
    let sample = &bytes[first..bytes.len().min(first + (1 << 20))];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    let likely = detector.guess(None, Utf8Detection::Deny);
    let [western, other] =
        [WINDOWS_1252, likely].map(|it| it.decode_without_bom_handling(sample).0);

    // The detector has little to go by in a short text, so the text must also look wrong as
    // Windows-1252: it has rare signs, or words with no ASCII letter.
    let has_stray_signs =
        western.contains(|it: char| "‚ƒ†ˆ˜¤¨¯¸".contains(it) || ('\u{80}'..'\u{a0}').contains(&it));
    let words = western.split(|it: char| !it.is_alphabetic());
    let longest_odd_word = words
        .filter(|word| !word.contains(|it: char| it.is_ascii()))
        .map(|word| word.chars().count())
        .max();
    let pairs = western.chars().zip(other.chars());
    let other_letters =
        pairs.filter(|(western, other)| western != other && western.is_alphabetic());
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let is_other = match western != other {
        true => {
            !likely.is_single_byte()
                || has_stray_signs
                || longest_odd_word > Some(1)
                || other_letters.count() > 1
        }
        false => (has_stray_signs && high < 10) || longest_odd_word > Some(2),
    };
    // Western text has its accents one or two at a time.
    let has_runs = sample.windows(4).any(|run| run.iter().all(|byte| *byte >= 0xB0));
    // A file with some valid UTF-8 beyond ASCII is more likely damaged, or in two encodings.
    let mut valid =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|it| !it.is_ascii()).count());
    let partly_utf8 = valid.next() > Some(0) || valid.any(|count| count > 1);
    if is_other || has_runs || partly_utf8 {
        return Err(not_utf8(
            name,
            bytes,
            Some(likely).filter(|_| is_other && high > 20 && !partly_utf8),
        ));
    }
    Ok(WINDOWS_1252)
}

/// The error at the first byte that is not UTF-8. `likely` is the encoding to suggest.
fn not_utf8(name: &str, bytes: &[u8], likely: Option<&'static Encoding>) -> Error {
    let valid = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
    let message = match likely {
        Some(encoding) => format!("this is not UTF-8; it may be {}", encoding.name()),
        None => "this is not UTF-8, and its encoding cannot be told".into(),
    };
    let file = File::new(name, String::from_utf8_lossy(bytes));
    Error::rejected(message).at(&file, valid..valid + 3).with_help("save the file as UTF-8")
}
