//! Lists the names that fit at the caret. The text there is half typed and may not parse, so
//! `context_of` looks at the few words before the caret, and not at the script's tree. After `use`,
//! for example, only predefined walks fit.

use rustc_hash::FxHashSet;

use super::{described, is_in_word, manual};
use crate::file::line_start;
use crate::script::vocabulary::{Builtin, Observer, View};
use crate::script::{CHANNELS, Kind, Program, predefined};

const STATEMENT_WORDS: &str = "action assert const delete else emit fail find for function if let local match memo once \
    pattern print println private public reject return rewrite scoped skip state stop test use walk warn while";
const EXPRESSION_WORDS: &str =
    "at attempt else fail false file if in is match null on printed reject then true";

pub struct Completion {
    pub label: String,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub category: Category,
    /// What the name means, in Markdown.
    pub documentation: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Category {
    /// A walk or an action.
    Walk,
    Function,
    Variable,
    Observer,
    Keyword,
    Module,
}

/// What the grammar expects at the caret.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Statement,
    Expression,
    /// The name of a predefined walk, after `use`.
    Use,
    /// A channel or a value, after `emit`.
    Emit,
    /// `to` or `again`, after `walk`.
    Move,
    /// A walk to run, after `~`.
    Nested,
    /// An observer of a node, after `.`.
    Field,
    /// A comment, a string, or a name that is being declared.
    Nothing,
}

/// The completions at an offset in `text`. `program` is that text loaded, if it could be. Without
/// it, the script's own names are missing.
pub fn completions(program: Option<&Program>, text: &str, offset: usize) -> Vec<Completion> {
    let context = context_of(&text[..offset]);
    let standard = |category| {
        move |name: &str| Completion {
            label: name.into(),
            category,
            documentation: manual::entry(name),
        }
    };
    let words = |all: &'static str| all.split_whitespace().map(standard(Category::Keyword));
    let own = |fits: &dyn Fn(Category) -> bool| {
        program.map_or(Vec::new(), |it| declared(it, offset, fits))
    };
    let expression = || {
        let observers = Observer::names().map(standard(Category::Observer));
        let functions = Builtin::names().map(standard(Category::Function));
        own(&|_| true).into_iter().chain(observers).chain(functions).chain(words(EXPRESSION_WORDS))
    };
    let plain =
        |label: &str, category| Completion { label: label.into(), category, documentation: None };
    let mut all = match context {
        Context::Nothing => Vec::new(),
        Context::Use => {
            predefined::names().into_iter().map(|name| plain(name, Category::Module)).collect()
        }
        Context::Move => vec![plain("to", Category::Keyword), plain("again", Category::Keyword)],
        Context::Nested => own(&|category| matches!(category, Category::Walk | Category::Variable)),
        Context::Field => Observer::names()
            .filter(|name| is_of_any_node(name))
            .map(standard(Category::Observer))
            .collect(),
        Context::Emit => CHANNELS
            .iter()
            .map(|(name, _)| plain(&format!("{name}:"), Category::Keyword))
            .chain(expression())
            .collect(),
        Context::Statement => own(&|_| true)
            .into_iter()
            .chain(words(STATEMENT_WORDS))
            .chain([standard(Category::Observer)("current")])
            .collect(),
        Context::Expression => expression().collect(),
    };
    let mut seen = FxHashSet::default();
    all.retain(|completion| seen.insert(completion.label.clone()));
    all
}

/// The script's own names that are in scope at an offset.
fn declared(program: &Program, offset: usize, fits: &dyn Fn(Category) -> bool) -> Vec<Completion> {
    let walks = program.routines.iter().filter(|it| matches!(it.kind, Kind::Walk | Kind::Action));
    let walks = FxHashSet::from_iter(walks.map(|it| (it.site.file, it.site.place.start)));
    let in_scope = program
        .index
        .declarations
        .iter()
        .filter(|it| (it.scope.start..=it.scope.end).contains(&(offset as u32)));
    let completions = in_scope.filter_map(|it| {
        let category = match it.whole {
            None => Category::Variable,
            Some(_) if walks.contains(&(it.site.file, it.site.place.start)) => Category::Walk,
            Some(_) => Category::Function,
        };
        fits(category).then(|| Completion {
            label: it.name.to_string(),
            category,
            documentation: Some(described(program, it)),
        })
    });
    completions.collect()
}

fn is_of_any_node(observer: &str) -> bool {
    Observer::named(observer).is_some_and(|it| it.facts() == View::Node)
}

fn context_of(before: &str) -> Context {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_in_block_comment =
        before.rfind("/*").is_some_and(|start| !before[start..].contains("*/"));
    if is_in_block_comment || ends_in_text(line) {
        return Context::Nothing;
    } else if line.trim_start().trim_start_matches("public ").starts_with("use ")
        && !line.contains(';')
    {
        return Context::Use;
    }
    let before = before.trim_end_matches(is_in_word);
    let (code, is_line_start) = (last_code(before), line.trim_start().chars().all(is_in_word));
    match code.rsplit(|it| !is_in_word(it)).next().unwrap_or_default() {
        _ if before.ends_with('.') && !before.ends_with("..") => Context::Field,
        _ if before.ends_with('~') => Context::Nested,
        "emit" => Context::Emit,
        "walk" => Context::Move,
        "let" | "state" | "scoped" | "for" | "function" | "action" | "const" | "pattern" => {
            Context::Nothing
        }
        // A statement follows `then`, `else` and `=>`, unless they are part of an expression.
        "then" | "else" if !is_in_expression(code) => Context::Statement,
        _ if code.ends_with("=>") && !is_in_expression(code) => Context::Statement,
        _ if code.is_empty() || code.ends_with([';', '}']) => Context::Statement,
        _ if code.ends_with('{') && (is_line_start || !is_in_expression(code)) => {
            Context::Statement
        }
        _ => Context::Expression,
    }
}

/// The text without the white space and the `//` comments at its end.
fn last_code(mut text: &str) -> &str {
    loop {
        text = text.trim_end();
        let start = line_start(text, text.len());
        match text[start..].find("//").filter(|at| !ends_in_text(&text[start..start + at])) {
            Some(comment) => text = &text[..start + comment],
            None => return text,
        }
    }
}

/// Whether the unfinished statement at the end of `code` has reached an expression, as it has after
/// `=` or `print`.
fn is_in_expression(code: &str) -> bool {
    let statement = code.rsplit(';').next().unwrap_or_default();
    let mut words = statement.split_whitespace();
    words.any(|word| {
        ["=", "+=", "print", "println", "return", "emit", "to", "rewrite", "!match", "!if"]
            .contains(&word)
    })
}

/// Whether a line ends inside a string, a tree in backticks or a comment.
fn ends_in_text(line: &str) -> bool {
    let (mut quote, mut characters) = (None, line.chars().peekable());
    while let Some(character) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => drop(characters.next()),
            (Some(open), _) if open == character => quote = None,
            (None, '"' | '\'' | '`') => quote = Some(character),
            (None, '/') if characters.peek() == Some(&'/') => return true,
            _ => {}
        }
    }
    quote.is_some()
}
