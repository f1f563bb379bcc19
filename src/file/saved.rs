//! How a text was saved: what must be put back to write it as its author did.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Clone)]
pub struct Saved {
    pub encoding: &'static Encoding,
    pub is_guessed: bool,
    /// The declared encoding may be only a part of `encoding`. This says whether the bytes of a
    /// character that is not ASCII are in that part.
    pub is_declared: fn(&[u8]) -> bool,
    /// Whether encoding the text gives the very bytes that it came from.
    pub is_exact: bool,
    /// Byte-order marks, and the Ctrl-Z with which DOS editors end a file.
    pub prefix: String,
    pub suffix: String,
    pub line_end: &'static str,
    pub odd_ends: Vec<OddEnd>,
}

/// The offset of a `\n` that was saved unlike most, and how it was.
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
    /// Gives the text with `\n` at the end of each line, and notes what was there.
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

    /// Gives each line of a text the usual end, or its odd one.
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

    pub fn can_hold(&self, character: char) -> bool {
        character.is_ascii()
            || self
                .bytes(character.encode_utf8(&mut [0; 4]))
                .is_some_and(|it| (self.is_declared)(&it))
    }

    /// The bytes of a file with this text, or the first character that its encoding lacks. Those of
    /// the `old` text are let pass, whatever the file declares.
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
