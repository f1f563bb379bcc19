//! The base protocol of a language server: JSON messages, each after a header with its length.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::limits;

/// Reads the next message, or gives none when the editor has closed the stream. The inner error
/// says why a message cannot be understood, and the next one can still be read.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Value, String>>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        if input.take(limits::EDITOR_MESSAGE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // If the last message gave no length, or too short a one, its unread rest is at the start
        // of this line. So the header is looked for anywhere in the line.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if line.trim().is_empty() {
            break;
        }
    }
    let Some(length) = length else { return Ok(Some(Err("a message has no length".into()))) };
    if length > limits::EDITOR_MESSAGE {
        io::copy(&mut input.take(length), &mut io::sink())?;
        return Ok(Some(Err("a message is past the limit of 64 MiB".into())));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    let body = without_lone_surrogates(&String::from_utf8_lossy(&body));
    Ok(Some(serde_json::from_str(&body).map_err(|error| format!("a message is not JSON: {error}"))))
}

pub fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// An editor's text may hold half of a surrogate pair, which a Rust string cannot. The replacement
/// character is one UTF-16 unit too, so no position shifts.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, is_lone) = match unit(rest) {
            Some(0xD800..=0xDBFF) if matches!(unit(&rest[6..]), Some(0xDC00..=0xDFFF)) => {
                (12, false)
            }
            Some(0xD800..=0xDFFF) => (6, true),
            _ => (1 + usize::from(rest.starts_with("\\\\")), false),
        };
        mended.push_str(if is_lone { "\\ufffd" } else { &rest[..length] });
        rest = &rest[length..];
    }
    mended + rest
}
