//! Finds the holes in a template's text, and gets the grammar to parse it.
//!
//! A template is not valid code as it stands. So each hole is replaced by a *stand-in*, which is
//! valid, and the whole is put in a *context*, such as the body of a function. For example,
//! `` rust`$x + 1` `` is parsed as `fn f() { sittaHole + 1 }`. One such attempt is a *trial*. The
//! language's row in `languages.rs` lists the contexts and stand-ins to try.

use std::ops::Range;

use crate::error::Result;
use crate::file::{File, line_start};
use crate::formats::code::parse::parse;
use crate::formats::code::{Language, labels};

/// `$name` for one node, or `$..name` for a *run* of any number of siblings. The name may be `_`,
/// and a run's name may be empty.
#[derive(Clone)]
pub struct Hole {
    pub name: String,
    pub is_run: bool,
    /// Where the hole is in the template's text.
    pub range: Range<usize>,
}

/// One attempt to parse a template, with stand-ins for its holes and a context around it.
pub struct Trial {
    pub file: File,
    pub tree: tree_sitter::Tree,
    /// Where the template is in the text of `file`.
    pub range: Range<usize>,
    /// Where each hole's stand-ins are. A run has two, to show what separates its nodes. Any other
    /// hole has one, whose range is given twice.
    pub stand_ins: Vec<[Range<usize>; 2]>,
    /// For each character that was copied from the template, its offset there and its offset in
    /// `file`.
    starts: Vec<(usize, usize)>,
    /// How badly the text parsed. It grows with the number and length of the syntax errors, and
    /// with the number of stand-ins that are not nodes.
    penalty: usize,
}

/// The name that stand-ins are made of.
const STAND_IN_NAME: &str = "sittaHole";

/// The text of a template, with its holes found.
pub struct TemplateText<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub holes: Vec<Hole>,
    /// The offset of the first dollar of each `$$`, which stands for one dollar.
    doubled: Vec<usize>,
}

/// What a trial puts in the place of one hole. The default is the likeliest choice.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// 0 for a bare name, or else one more than an index into [`Language::stand_ins`].
    stand_in: usize,
    /// For a run, the number that [`TemplateText::separator`] turns into text.
    separator: usize,
}

impl<'a> TemplateText<'a> {
    pub fn new(language: &'a Language, text: &'a str) -> Result<TemplateText<'a>> {
        let mut template = TemplateText { language, text, holes: Vec::new(), doubled: Vec::new() };
        // A dollar in a string or a comment is not a hole. With underscores for the dollars, the
        // grammar can say where those are.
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
                template.doubled.push(start);
                at += 1;
            } else if is_run
                || name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            {
                at += name.len() + if is_run { 2 } else { 0 };
                template.holes.push(Hole { name: name.into(), is_run, range: start..at });
            }
        }
        Ok(template)
    }

    /// The trials to consider, the likeliest first: bare names in each context, and then the best
    /// stand-ins in each context.
    pub fn trials(&self) -> impl Iterator<Item = Result<Trial>> {
        // Braces at the start of a statement are a block, where an object is far more often meant.
        let is_object = self.text.trim_start().starts_with('{') && !self.text.contains(';');
        let mut contexts = self.language.contexts.to_vec();
        contexts.sort_by_key(|context| !(is_object && *context == "(@)"));
        // Bare names are tried everywhere first, or `$a & $b` would pass for a statement.
        let bare = contexts
            .clone()
            .into_iter()
            .map(|it| self.trial(it, &vec![Choice::default(); self.holes.len()]));
        bare.chain(contexts.into_iter().map(|context| self.best_in(context)))
    }

    /// Searches greedily for the best trial in a context. It goes through the holes twice, and
    /// keeps each change of one hole's stand-in that lowers the penalty.
    fn best_in(&self, context: &str) -> Result<Trial> {
        let mut choices = vec![Choice::default(); self.holes.len()];
        let mut best = self.trial(context, &choices)?;
        for (index, hole) in self.holes.iter().enumerate().cycle().take(2 * self.holes.len()) {
            let separators = if hole.is_run { 0..4 } else { 0..1 };
            let others = separators.flat_map(|separator| {
                (0..=self.language.stand_ins.len())
                    .map(move |stand_in| Choice { stand_in, separator })
            });
            for other in others {
                if best.is_error_free() {
                    return Ok(best);
                }
                let earlier = std::mem::replace(&mut choices[index], other);
                match self.trial(context, &choices)? {
                    trial if trial.is_better_than(&best) => best = trial,
                    _ => choices[index] = earlier,
                }
            }
        }
        Ok(best)
    }

    /// Builds and parses the text for one context, with one choice for each hole.
    fn trial(&self, context: &str, choices: &[Choice]) -> Result<Trial> {
        let (before, after) = context.split_once('@').unwrap_or_default();
        let (mut text, mut starts, mut stand_ins) = (before.to_owned(), Vec::new(), Vec::new());
        let mut at = 0;
        for (hole, Choice { stand_in, separator }) in self.holes.iter().zip(choices) {
            self.add_text(&mut text, at..hole.range.start, &mut starts);
            let stand_in = stand_in
                .checked_sub(1)
                .map_or("@", |it| self.language.stand_ins[it])
                .replace('@', STAND_IN_NAME);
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
            penalty: errors(&tree).map(|it| 1 + it.len()).sum::<usize>() + lost,
            file,
            tree,
            range,
            stand_ins,
            starts,
        })
    }

    /// The text to put between the two stand-ins of a run, which follows the text `before`.
    ///
    /// Choice 0 is a line break or a semicolon where a statement would stand, and a comma
    /// elsewhere. Choice 1 is the other way round, choice 2 is a space, and choice 3 is nothing.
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

    /// Appends a range of the template, without the first dollar of each `$$` and without the
    /// indentation that all of its lines share.
    fn add_text(&self, out: &mut String, range: Range<usize>, starts: &mut Vec<(usize, usize)>) {
        let has_code = |line: &&str| !line.trim().is_empty();
        let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = self.text.split('\n').filter(has_code).map(margin).min().unwrap_or(0);
        for (offset, character) in self.text[range.clone()].char_indices() {
            let at = range.start + offset;
            let column = at - line_start(self.text, at);
            let is_margin = column < shared && " \t".contains(character);
            if !is_margin && !self.doubled.contains(&at) {
                starts.push((at, out.len()));
                out.push(character);
            }
        }
    }
}

impl Trial {
    pub fn is_error_free(&self) -> bool {
        self.penalty == 0
    }

    /// The offset in the template of the trial's first syntax error.
    pub fn first_error(&self) -> usize {
        let at = errors(&self.tree).map(|error| error.start).min().unwrap_or(0);
        let nearest = self.starts.iter().find(|(_, own)| *own >= at).or(self.starts.last());
        nearest.map_or(0, |(in_template, _)| *in_template)
    }

    pub fn is_better_than(&self, other: &Trial) -> bool {
        self.penalty < other.penalty
    }
}

/// The ranges of the nodes that tree-sitter did not understand or found missing.
fn errors(tree: &tree_sitter::Tree) -> impl Iterator<Item = Range<usize>> {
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
