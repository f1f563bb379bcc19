//! Finds the encoding that a file declares: in an XML declaration, in HTML's `<meta>`, or with
//! `coding:` on its first line, as in Emacs's `-*- coding: latin-1 -*-`.
//!
//! As in the Encoding Standard, a *label* here is a name for an encoding.

use std::ops::Range;

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use super::html::is_page;
use crate::error::{Error, Result};
use crate::file::Saved;

/// Gives the encoding that the bytes declare. An XML declaration always counts, but a `<meta>` or a
/// `coding:` comment does not count against text that is valid UTF-8. It also sets
/// [`Saved::is_declared`], so that an edit adds no character that the declared encoding lacks.
pub fn declared(name: &str, bytes: &[u8], saved: &mut Saved) -> Result<Option<&'static Encoding>> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]).to_ascii_lowercase();
    let is_utf8 = || str::from_utf8(bytes).is_ok();
    // A server may overrule a page, so `<meta>` does not count against bytes that are UTF-8.
    let in_meta = || {
        let label =
            meta_charset(bytes).filter(|_| is_page(name) && (bytes.is_ascii() || !is_utf8()));
        str::from_utf8(&bytes[label?]).ok()
    };
    let Some(label) = label_in(&head, is_utf8).or_else(in_meta) else { return Ok(None) };
    // Emacs and Python have labels of their own, such as `iso-latin-1-unix` and `latin_1`.
    let label = label.to_ascii_lowercase();
    let label = label.trim_end_matches("-unix").trim_end_matches("-dos");
    let label =
        label.replace("iso-latin", "latin").replace("latin-", "latin").replace("latin_", "latin");
    let Some(encoding) = Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
    else {
        // The encoding is unknown. An ASCII file can still be read, and is then kept to ASCII.
        // Otherwise it is an error only if the text is not UTF-8 and this is surely a declaration.
        let is_sure =
            head.starts_with("<?xml") || head.lines().next().is_some_and(|it| it.contains("-*-"));
        if bytes.is_ascii() && !label.starts_with("utf") {
            saved.is_declared = |_| false;
            return Ok(Some(WINDOWS_1252));
        } else if is_utf8() || !is_sure {
            return Ok(None);
        }
        let error =
            Error::rejected(format!("{name} declares the encoding `{label}`, which Sitta lacks"));
        return Err(error.with_help("save the file as UTF-8, as `iconv` can, and declare that"));
    };
    let fits = || encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    // A declaration that the bytes cannot follow is left over from before the file was converted.
    if encoding == UTF_8
        || (((label.contains("ascii") && !bytes.is_ascii()) || !fits()) && is_utf8())
    {
        return Ok(None);
    }
    saved.is_declared = declared_subset(encoding, &label);
    Ok(Some(encoding))
}

/// The range of the label in a page's `<meta charset=…>`. It must be within the first 1,024 bytes,
/// as browsers demand.
pub fn meta_charset(bytes: &[u8]) -> Option<Range<usize>> {
    let head = bytes[..bytes.len().min(1_024)].to_ascii_lowercase();
    memchr::memmem::find_iter(&head, "<meta").find_map(|tag| {
        let end = tag + memchr::memchr(b'>', &head[tag..])?;
        let sign = tag + memchr::memmem::find(&head[tag..end], b"charset=")? + "charset=".len();
        let start = sign + usize::from(b"\"'".contains(&head[sign]));
        let label = head[start..end]
            .iter()
            .take_while(|it| it.is_ascii_alphanumeric() || b"-_".contains(it));
        Some(start..start + label.count()).filter(|label| !label.is_empty())
    })
}

/// The label in the XML declaration that starts `head`, or else after `coding:` on its first line.
/// The second counts only in a file that is not UTF-8.
fn label_in(head: &str, is_utf8: impl Fn() -> bool) -> Option<&str> {
    match head.strip_prefix("<?xml") {
        Some(rest) => rest.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1),
        None => {
            let (_, rest) = head.lines().next()?.split_once("coding:").filter(|_| !is_utf8())?;
            rest.split([' ', ';']).find(|word| !word.is_empty())
        }
    }
}

/// Gives a test of whether a character, as bytes in `encoding`, is also in the encoding that
/// `label` strictly names. Browsers, and so `encoding_rs`, take many labels for a larger encoding
/// of Microsoft's, as they take ISO-8859-1 for Windows-1252. Other programs do not.
fn declared_subset(encoding: &'static Encoding, label: &str) -> fn(&[u8]) -> bool {
    let is_microsofts =
        ["windows", "cp", "ms", "x-cp", "dos", "gbk"].iter().any(|it| label.starts_with(it));
    match () {
        () if label.contains("ascii") => |_| false,
        () if is_microsofts => |_| true,
        () if encoding.name().starts_with("windows") => |bytes| bytes[0] >= 0xA0,
        // The two differ on a few signs, such as the wave dash, in the first row.
        () if encoding == SHIFT_JIS => |bytes| match bytes {
            [0x81, second] => ![0x5F, 0x60, 0x61, 0x7C, 0x91, 0x92, 0xCA].contains(second),
            _ => matches!(bytes[0], 0x82..=0x84 | 0x88..=0x9F | 0xA1..=0xEA),
        },
        () if encoding == EUC_JP => |bytes| match bytes {
            [0xA1, second] => ![0xC0, 0xC1, 0xC2, 0xDD, 0xF1, 0xF2].contains(second),
            _ => matches!(bytes[0], 0x8E | 0xA2..=0xA8 | 0xB0..=0xF4) && bytes != [0xA2, 0xCC],
        },
        () if encoding == EUC_KR => |bytes| bytes.iter().all(|byte| *byte >= 0xA1),
        () if encoding == GBK => {
            |bytes| matches!(bytes, [0xA1 | 0xA3..=0xA5 | 0xB0..=0xF7, 0xA1..=0xFE])
        }
        () if encoding == BIG5 && !label.contains("hkscs") => {
            |bytes| matches!(bytes[0], 0xA1..=0xC5 | 0xC9..=0xF8)
        }
        () => |_| true,
    }
}
