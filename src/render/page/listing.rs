//! The script that a page shows beside a recording: the lines that ran, and the files that they are
//! in.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::formats::Format;
use crate::script::{Kind, Program, Site, predefined};

/// A line that ran, as the viewer reads it: its file's index, its number from 1, and whether its
/// statement does more than test something.
pub type Line = (usize, usize, bool);

pub struct Listing<'a> {
    program: &'a Program,
    /// The offsets of the line breaks, by the index of each file in which a line has run.
    line_ends: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Listing<'a> {
    pub fn new(program: &'a Program) -> Listing<'a> {
        Listing { program, line_ends: BTreeMap::new() }
    }

    /// The line on which a statement starts. Its file is then part of the listing.
    pub fn line(&mut self, site: &Site) -> Line {
        let (text, range) = (&self.program.files[site.file].text, site.place.range());
        let ends = self.line_ends.entry(site.file);
        let ends = ends.or_insert_with(|| text.match_indices('\n').map(|(at, _)| at).collect());
        let line = 1 + ends.partition_point(|end| *end < range.start);
        let only_tests = matches!(text[range].split([' ', '(']).next(), Some("if" | "match"));
        (site.file, line, !only_tests)
    }

    /// The lines of these statements, without repeats.
    pub fn lines(&mut self, statements: &[Site]) -> Vec<Line> {
        Vec::from_iter(statements.iter().map(|site| self.line(site)).collect::<IndexSet<_>>())
    }

    /// The lines that led to a step. A line of a function is left out unless it is an `emit`, since
    /// it only worked out a part of the step.
    pub fn lines_of_step(&mut self, statements: &[Site]) -> Vec<Line> {
        let Program { files, routines, .. } = self.program;
        let leads = |site: &&Site| {
            let above = routines.iter().filter(|it| it.site.file == site.file);
            let above = above.filter(|it| it.site.place.start <= site.place.start);
            let owner = above.max_by_key(|it| it.site.place.start);
            owner.is_none_or(|it| matches!(it.kind, Kind::Walk | Kind::Action))
                || files[site.file].text[site.place.range()].starts_with("emit")
        };
        self.lines(&Vec::from_iter(statements.iter().filter(leads).copied()))
    }

    /// An array with an item for each file of the script. It is null unless the file is the first,
    /// or a line of it has run.
    pub fn files(&self) -> Value {
        let files = self.program.files.iter().enumerate().map(|(index, file)| {
            (index == 0 || self.line_ends.contains_key(&index)).then(|| {
                let (name, colours) =
                    (super::title(&file.name), super::colours(file, Format::Walk));
                let is_helper = is_helper(self.program, index);
                json!({"name": name, "text": file.text, "colours": colours, "isHelper": is_helper})
            })
        });
        files.collect()
    }
}

/// Whether a file is a predefined one that the script uses. A page shows little of such helpers.
pub fn is_helper(program: &Program, file: usize) -> bool {
    file > 0 && predefined::file(&program.files[file].name).is_some()
}
