//! Parses a template, which is no code as it stands.
//!
//! Each hole is given a *stand-in*, text that is code, and the whole is put in a *context*, such as
//! the body of a function. The language's row has the candidates, and the first that parse win.

use std::ops::Range;

use crate::error::Result;
use crate::file::File;
use crate::formats::code::parse::parse;
use crate::formats::code::{Language, labels};

/// `$name`, or `$..name` for a run. A name may be `_`, and that of a run empty.
#[derive(Clone)]
pub struct Hole {
    pub name: String,
    pub is_run: bool,
    /// Where it is in the template.
    pub range: Range<usize>,
}

/// A template with its stand-ins, in a context.
pub struct Trial {
    pub file: File,
    pub tree: tree_sitter::Tree,
    /// Where the template is in that text.
    pub range: Range<usize>,
    /// Where each hole's stand-in is. A run has two, which shows what separates its nodes.
    pub stand_ins: Vec<[Range<usize>; 2]>,
    /// For each piece of the template, where it starts there and in this text.
    starts: Vec<(usize, usize)>,
    faults: usize,
}

const NAME: &str = "sittaHole";

pub struct Fragment<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub holes: Vec<Hole>,
    /// The first dollar of each `$$`.
    doubled: Vec<usize>,
}

/// For each hole, the number of its stand-in, and that of its separator.
type Choices = [(usize, usize)];

impl<'a> Fragment<'a> {
    pub fn new(language: &'a Language, text: &'a str) -> Result<Fragment<'a>> {
        let mut fragment = Fragment { language, text, holes: Vec::new(), doubled: Vec::new() };
        // With these in place of holes, the grammar can say where the strings and comments are.
        let plain = File::new("", text.replace("$..", "___").replace('$', "_"));
        let (tree, mut at) = (parse(language, &plain)?, 0);
        while let Some(start) = text[at..].find('$').map(|found| at + found) {
            let (after, is_run) = (&text[start + 1..], text[start..].starts_with("$.."));
            let name = &after[if is_run { 2 } else { 0 }..];
            let name = &name
                [..name.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(name.len())];
            let token = tree
                .root_node()
                .descendant_for_byte_range(start, start + 1)
                .map_or("", |it| it.kind());
            at = start + 1;
            if labels::is_content(token)
                || ["comment", "regex", "string", "char"].iter().any(|it| token.contains(it))
            {
                continue;
            } else if after.starts_with('$') {
                fragment.doubled.push(start);
                at += 1;
            } else if is_run
                || name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            {
                at += name.len() + if is_run { 2 } else { 0 };
                fragment.holes.push(Hole { name: name.into(), is_run, range: start..at });
            }
        }
        Ok(fragment)
    }

    /// The best trial in each context, the likeliest first.
    pub fn trials(&self) -> impl Iterator<Item = Result<Trial>> {
        // Braces at the start of a statement are a block, where an object is far more often meant.
        let is_object = self.text.trim_start().starts_with('{') && !self.text.contains(';');
        let mut contexts = self.language.contexts.to_vec();
        contexts.sort_by_key(|context| !(is_object && *context == "(@)"));
        // Bare names are tried everywhere first, or `$a & $b` would pass for a statement.
        let bare =
            contexts.clone().into_iter().map(|it| self.trial(it, &vec![(0, 0); self.holes.len()]));
        bare.chain(contexts.into_iter().map(|context| self.best_in(context)))
    }

    /// Tries other stand-ins, a hole at a time, for as long as that leaves fewer faults.
    fn best_in(&self, context: &str) -> Result<Trial> {
        let mut choices = vec![(0, 0); self.holes.len()];
        let mut best = self.trial(context, &choices)?;
        for (index, hole) in self.holes.iter().enumerate().cycle().take(2 * self.holes.len()) {
            let separators = if hole.is_run { 0..4 } else { 0..1 };
            let others = separators
                .flat_map(|by| (0..=self.language.stand_ins.len()).map(move |it| (it, by)));
            for other in others {
                if best.is_whole() {
                    return Ok(best);
                }
                let earlier = std::mem::replace(&mut choices[index], other);
                match self.trial(context, &choices)? {
                    trial if trial.faults < best.faults => best = trial,
                    _ => choices[index] = earlier,
                }
            }
        }
        Ok(best)
    }

    fn trial(&self, context: &str, choices: &Choices) -> Result<Trial> {
        let (before, after) = context.split_once('@').unwrap_or_default();
        let (mut text, mut starts, mut stand_ins) = (before.to_owned(), Vec::new(), Vec::new());
        let mut at = 0;
        for (hole, (stand_in, separator)) in self.holes.iter().zip(choices) {
            self.add_text(&mut text, at..hole.range.start, &mut starts);
            let stand_in = stand_in
                .checked_sub(1)
                .map_or("@", |it| self.language.stand_ins[it])
                .replace('@', NAME);
            let first = text.len()..text.len() + stand_in.len();
            let separator = self.separator(&text, hole, *separator);
            text.extend(if hole.is_run {
                [&*stand_in, &separator, &stand_in]
            } else {
                [&stand_in, "", ""]
            });
            stand_ins.push([first, text.len() - stand_in.len()..text.len()]);
            at = hole.range.end;
        }
        self.add_text(&mut text, at..self.text.len(), &mut starts);
        let start = text.len() - text[before.len()..].trim_start().len();
        let range = start..text.trim_end().len().max(start);
        let file = File::new("this template", text + after);
        let tree = parse(self.language, &file)?;
        let is_node = |range: &&Range<usize>| {
            let end = range.start + file.text[(*range).clone()].trim_end_matches(';').len();
            let node = tree.root_node().descendant_for_byte_range(range.start, end);
            node.is_some_and(|it| {
                it.start_byte() == range.start
                    && it.end_byte() <= range.end
                    && it.kind() != "jsx_text"
            })
        };
        let lost = stand_ins.iter().flatten().filter(|it| !is_node(it)).count();
        Ok(Trial {
            faults: faults(&tree).map(|it| 1 + it.len()).sum::<usize>() + lost,
            file,
            tree,
            range,
            stand_ins,
            starts,
        })
    }

    /// A run is most likely of statements where a statement would stand, and else of items with
    /// commas. The later choices are the other of those, a space, and nothing.
    fn separator(&self, before: &str, hole: &Hole, choice: usize) -> String {
        let (line, rest) =
            (before.rsplit('\n').next().unwrap_or_default(), &self.text[hole.range.end..]);
        let is_last = rest.trim_start_matches(' ').is_empty()
            || rest.trim_start_matches(' ').starts_with(['\n', '}']);
        let last = before.trim_end().chars().next_back().unwrap_or(';');
        let is_statement =
            is_last && !"([,".contains(last) && (line.trim().is_empty() || "{;:".contains(last));
        match (is_statement == (choice == 0), line.trim().is_empty()) {
            _ if choice > 1 => " ".repeat(3 - choice),
            (false, _) => ", ".into(),
            (true, true) => format!("\n{line}"),
            (true, false) if self.language.is_offside => "; ".into(),
            (true, false) => "\n".into(),
        }
    }

    /// Adds a part of the template, less one dollar of each two, and the indentation that its lines share.
    fn add_text(&self, out: &mut String, range: Range<usize>, starts: &mut Vec<(usize, usize)>) {
        let has_code = |line: &&str| !line.trim().is_empty();
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = self.text.split('\n').filter(has_code).map(margin).min().unwrap_or(0);
        for (offset, character) in self.text[range.clone()].char_indices() {
            let at = range.start + offset;
            let column = at - self.text[..at].rfind('\n').map_or(0, |end| end + 1);
            let is_margin = column < shared && " \t".contains(character);
            if !is_margin && !self.doubled.contains(&at) {
                starts.push((at, out.len()));
                out.push(character);
            }
        }
    }
}

impl Trial {
    pub fn is_whole(&self) -> bool {
        self.faults == 0
    }

    /// Where its first fault is in the template.
    pub fn first_fault(&self) -> usize {
        let at = faults(&self.tree).map(|fault| fault.start).min().unwrap_or(0);
        let nearest = self.starts.iter().find(|(_, own)| *own >= at).or(self.starts.last());
        nearest.map_or(0, |(in_template, _)| *in_template)
    }

    pub fn is_better_than(&self, other: &Trial) -> bool {
        self.faults < other.faults
    }
}

fn faults(tree: &tree_sitter::Tree) -> impl Iterator<Item = Range<usize>> {
    let mut pending = vec![tree.root_node()];
    std::iter::from_fn(move || {
        loop {
            let node = pending.pop()?;
            if node.is_error() || node.is_missing() {
                return Some(node.byte_range());
            }
            pending.extend(node.children(&mut node.walk()).filter(|it| it.has_error()));
        }
    })
}
