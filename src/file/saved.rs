//! How a text was saved: its encoding, its byte-order mark and its line ends.
//!
//! `formats/decode` records these as it reads a file, and an edit puts them back, so that the bytes
//! which a walk did not change stay as they were.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Clone)]
pub struct Saved {
    pub encoding: &'static Encoding,
    /// Whether the encoding is a guess, since the file declares none and is not valid UTF-8.
    pub is_guessed: bool,
    /// Tests whether the bytes of a non-ASCII character are valid in the encoding that the file
    /// declares. That may be a subset of `encoding`, as ISO-8859-1 is of windows-1252.
    pub is_declared: fn(&[u8]) -> bool,
    /// Whether encoding the text gives the very bytes that it came from.
    pub is_exact: bool,
    /// The byte-order marks that were taken off the start of the text.
    pub prefix: String,
    /// What was taken off its end: the Ctrl-Z with which DOS editors end a file.
    pub suffix: String,
    /// The commonest line end in the file.
    pub line_end: &'static str,
    /// The line ends that differ from `line_end`, in order.
    pub odd_ends: Vec<OddEnd>,
}

/// A line end unlike most in its file: the offset of its `\n` in the text, and how it was saved.
pub type OddEnd = (usize, &'static str);

impl Default for Saved {
    fn default() -> Saved {
        Saved {
            encoding: UTF_8,
            is_guessed: false,
            is_declared: |_| true,
            is_exact: true,
            prefix: String::new(),
            suffix: String::new(),
            line_end: "\n",
            odd_ends: Vec::new(),
        }
    }
}

impl Saved {
    /// Gives the text with `\n` at the end of each line, and records the line ends that it had.
    pub fn take_line_ends(&mut self, text: String) -> String {
        if memchr::memchr(b'\r', text.as_bytes()).is_none() {
            return text;
        }
        let (mut plain, mut ends, mut rest) = (String::with_capacity(text.len()), vec![], &*text);
        while let Some(at) = rest.find(['\r', '\n']) {
            let end = LINE_ENDS.into_iter().find(|end| rest[at..].starts_with(end)).unwrap_or("\n");
            plain.extend([&rest[..at], "\n"]);
            ends.push((plain.len() - 1, end));
            rest = &rest[at + end.len()..];
        }
        let count = |kind: &&str| ends.iter().filter(|(_, end)| end == kind).count();
        self.line_end = LINE_ENDS.into_iter().max_by_key(count).unwrap_or("\n");
        ends.retain(|(_, end)| *end != self.line_end);
        self.odd_ends = ends;
        plain + rest
    }

    #[inline]
    pub fn odd_ends_in(&self, range: Range<usize>) -> impl Iterator<Item = OddEnd> {
        let first = self.odd_ends.partition_point(|(at, _)| *at < range.start);
        self.odd_ends[first..].iter().copied().take_while(move |(at, _)| *at < range.end)
    }

    /// Replaces each `\n` by the file's usual line end, or by the one that `odd_ends` has for it.
    pub fn with_line_ends(&self, text: String, odd_ends: &[OddEnd]) -> String {
        if self.line_end == "\n" && odd_ends.is_empty() {
            return text;
        }
        let (mut out, mut start) = (String::with_capacity(text.len() + text.len() / 16), 0);
        for (at, end) in odd_ends {
            out.extend([&text[start..*at].replace('\n', self.line_end), *end]);
            start = at + 1;
        }
        out + &text[start..].replace('\n', self.line_end)
    }

    /// Undoes [`Saved::with_line_ends`], but for a stray `\r`, which may be part of a string.
    pub fn with_plain_line_ends(&self, text: String) -> String {
        match self.line_end {
            "\n" if self.odd_ends.is_empty() => text,
            "\r" => text.replace("\r\n", "\n").replace('\r', "\n"),
            _ => text.replace("\r\n", "\n"),
        }
    }

    /// Whether the file's encoding has this character.
    pub fn can_hold(&self, character: char) -> bool {
        character.is_ascii()
            || self
                .bytes(character.encode_utf8(&mut [0; 4]))
                .is_some_and(|it| (self.is_declared)(&it))
    }

    /// The bytes of a file with this text, or else the first character that its encoding lacks.
    /// Characters that the `old` text had are allowed, whatever the file declares.
    #[cfg(feature = "cli")]
    pub fn encode(&self, mut text: String, old: &str) -> Result<Vec<u8>, char> {
        text.insert_str(0, &self.prefix);
        text.push_str(&self.suffix);
        if self.encoding == UTF_8 {
            return Ok(text.into_bytes());
        }
        let mut known: rustc_hash::FxHashSet<char> =
            old.chars().filter(|it| !it.is_ascii()).collect();
        match text.chars().find(|it| !it.is_ascii() && known.insert(*it) && !self.can_hold(*it)) {
            Some(lacking) => Err(lacking),
            None => self.bytes(&text).ok_or(char::REPLACEMENT_CHARACTER),
        }
    }

    /// The text in the file's encoding, or none if that lacks one of its characters.
    pub fn bytes(&self, text: &str) -> Option<Vec<u8>> {
        let units = text.encode_utf16();
        if self.encoding == UTF_16LE {
            return Some(units.flat_map(u16::to_le_bytes).collect());
        } else if self.encoding == UTF_16BE {
            return Some(units.flat_map(u16::to_be_bytes).collect());
        }
        // An encoder may put a look-alike for what it lacks, which only decoding shows.
        let bytes = self.encoding.encode(text).0;
        (self.encoding.decode_without_bom_handling(&bytes).0 == text).then(|| bytes.into_owned())
    }
}

const LINE_ENDS: [&str; 3] = ["\r\n", "\r", "\n"];
