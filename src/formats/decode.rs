//! Bytes to text, for files as people save them. Every file that Sitta reads passes through here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, File, Result};

/// The file's text with no byte-order mark, and `\n` at the end of each line.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<File> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut guessed = None;
    let mut text = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => transcode(name, &bytes, encoding)?,
        _ => String::from_utf8(bytes).or_else(|error| {
            let valid = error.utf8_error().valid_up_to();
            let bytes = error.as_bytes();
            let encoding = match declared_in_xml(bytes).filter(|encoding| *encoding != UTF_8) {
                Some(declared) => declared,
                None => guess(name, bytes, valid).inspect(|guess| guessed = Some(guess.name()))?,
            };
            transcode(name, bytes, encoding)
        })?,
    };
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.contains('\0') {
        return Err(Error::rejected(format!("{name} is not text: it holds NUL bytes"))
            .with_help("if it is text in an unusual encoding, save it as UTF-8"));
    }
    Ok(File { guessed, ..File::new(name, text) })
}

/// Without a mark, UTF-16 shows by the zero bytes beside its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(400)];
    let zeros = |offset| sample.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 8 * even.max(odd) <= sample.len() || even == odd => None,
        (even, odd) => Some(if even > odd { UTF_16BE } else { UTF_16LE }),
    }
}

/// The encoding of what is UTF-8 only up to the offset `valid`.
fn guess(name: &str, bytes: &[u8], valid: usize) -> Result<&'static Encoding> {
    // Western text has its accents one or two at a time. Longer runs are some other alphabet, and
    // reading them as Windows-1252 would give nonsense without a word.
    let other_alphabet = bytes.windows(4).any(|run| run.iter().all(|byte| *byte >= 0xB0));
    let partly_utf8 = bytes
        .utf8_chunks()
        .any(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count() > 1)
        || !bytes[..valid].is_ascii();
    if other_alphabet || partly_utf8 {
        let file = File::new(name, String::from_utf8_lossy(bytes));
        return Err(Error::rejected("this is not UTF-8, and its encoding cannot be told")
            .at(&file, valid..valid + 3)
            .with_help("save the file as UTF-8"));
    }
    Ok(WINDOWS_1252)
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.strip_prefix("<?xml")?.split("?>").next()?;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(name.as_bytes()).map(Encoding::output_encoding)
}

fn transcode(name: &str, bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok(text.into_owned()),
        None => {
            Err(Error::rejected(format!("{name} starts as {} but is damaged", encoding.name()))
                .with_help("save the file as UTF-8"))
        }
    }
}
