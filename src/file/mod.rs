//! A file's text in memory, and the conversion of byte offsets to lines and columns.
//!
//! The readers see every text as UTF-8 with `\n` at the end of each line. `saved.rs` records how
//! the file differed from that, so that an edit can be written back in the same way.

mod saved;

use std::sync::OnceLock;

pub use saved::{OddEnd, Saved};

/// A named text that errors can point into.
#[derive(Clone)]
pub struct File {
    pub name: String,
    pub text: String,
    pub saved: Saved,
    pub positions: PositionCache,
}

/// The line and the column at every `CACHE_INTERVAL` bytes, computed when a position is first asked
/// for. A table of lines would not do, since a minified file is one long line.
#[derive(Clone, Default)]
pub struct PositionCache(OnceLock<Vec<(usize, usize)>>);

const CACHE_INTERVAL: usize = 512;

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> File {
        File {
            name: name.into(),
            text: text.into(),
            saved: Saved::default(),
            positions: PositionCache::default(),
        }
    }

    /// Whether the two have the same text, with the same line ends.
    #[cfg(feature = "cli")]
    pub fn is_same_as(&self, other: &File) -> bool {
        let ends = |file: &File| (file.saved.line_end, file.saved.odd_ends.clone());
        (self.text == other.text && ends(self) == ends(other))
            || self.as_saved() == other.as_saved()
    }

    /// The text with the line ends that it was saved with.
    pub fn as_saved(&self) -> String {
        self.saved.with_line_ends(self.text.clone(), &self.saved.odd_ends)
    }

    /// The line and the column of a byte offset, counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (bytes, offset) = (self.text.as_bytes(), self.boundary(offset));
        let cached = self.positions.0.get_or_init(|| {
            let mut cached = vec![(1, 1)];
            for stretch in bytes.chunks(CACHE_INTERVAL) {
                cached.push(position_after(cached[cached.len() - 1], stretch));
            }
            cached
        });
        position_after(
            cached[offset / CACHE_INTERVAL],
            &bytes[offset - offset % CACHE_INTERVAL..offset],
        )
    }

    /// The offset, moved back to the start of the character that it is in, or to the end of the
    /// text.
    pub fn boundary(&self, offset: usize) -> usize {
        floor_boundary(&self.text, offset)
    }
}

/// The last character boundary at or before an offset.
pub fn floor_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0)
}

/// Where the line starts that an offset is on.
pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr(b'\n', &text.as_bytes()[..offset]).map_or(0, |end| end + 1)
}

/// The position after some bytes of UTF-8 that start at `start`.
fn position_after(start: (usize, usize), bytes: &[u8]) -> (usize, usize) {
    bytes.iter().fold(start, |(line, column), byte| match byte {
        b'\n' => (line + 1, 1),
        // A continuation byte starts no character.
        0x80..0xc0 => (line, column),
        _ => (line, column + 1),
    })
}
