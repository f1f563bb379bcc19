//! The excerpt of a file that an error shows, with the fault underlined.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceSpan, SpanContents};

use crate::file::File;
use crate::wording::harmless;

/// The part of one line around a fault. A line may be megabytes long, so no more is kept.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The name of the file.
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The excerpt, made harmless for a terminal, with `…` where the line was cut.
    pub text: String,
    /// The fault's bytes in `text`.
    pub fault: Range<usize>,
    /// The fault's bytes in the file.
    pub range: Range<usize>,
}

impl Excerpt {
    /// The most bytes that are shown of the fault, and on each side of it.
    const CONTEXT: usize = 70;

    pub fn new(file: &File, fault: Range<usize>) -> Excerpt {
        let (text, start) = (&file.text, file.boundary(fault.start));
        // The ends of the line are sought only in a window a little wider than the excerpt.
        let near = file.boundary(start.saturating_sub(Self::CONTEXT + 4))
            ..file.boundary(start + 3 * Self::CONTEXT);
        let line_start =
            text[near.start..start].rfind('\n').map_or(near.start, |at| near.start + at + 1);
        let line_end = text[start..near.end].find(['\n', '\r']).map_or(near.end, |at| start + at);
        let end = file.boundary(fault.end.min(start + Self::CONTEXT)).clamp(start, line_end);
        let left = file.boundary(start.saturating_sub(Self::CONTEXT)).max(line_start);
        let right = file.boundary(end + Self::CONTEXT).min(line_end);
        let dots = |cut| if cut { "…" } else { "" };

        let before = format!("{}{}", dots(left > line_start), harmless(&text[left..start]));
        let within = harmless(&text[start..end]);
        let (line, column) = file.position(start);
        Excerpt {
            file: harmless(&file.name),
            line,
            column,
            range: start..file.boundary(fault.end).max(start),
            fault: before.len()..before.len() + within.len(),
            text: format!(
                "{before}{within}{}{} ",
                harmless(&text[end..right]),
                dots(right < line_end)
            ),
        }
    }
}

/// An excerpt has one span to show, so it gives all of itself whatever is asked for.
impl miette::SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        Ok(Box::new(MietteSpanContents::new_named(
            self.file.clone(),
            self.text.as_bytes(),
            (0..self.text.len()).into(),
            self.line - 1,
            self.column - 1,
            1,
        )))
    }
}
