//! The base protocol of a language server: JSON messages, each after a header with its length.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// Reads the next message, or gives none when the editor has closed the stream.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Value>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        let line = line?;
        if line.is_empty() {
            let length = length.ok_or_else(|| io::Error::other("a message has no length"))?;
            return Ok(Some(serde_json::from_reader(input.take(length))?));
        }
        let header = line.split_once(':');
        if let Some((_, value)) = header.filter(|it| it.0.eq_ignore_ascii_case("content-length")) {
            length = value.trim().parse().ok();
        }
    }
    Ok(None)
}

pub fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
