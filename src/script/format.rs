//! Lays out a script in the one standard way, for `sitta fmt`.
//!
//! Only the space between tokens changes, so the meaning and every comment stay. Each statement
//! gets its own line; inside one, the author's line breaks are kept and indented.
//!
//! The script is read twice: as a syntax tree, and as tokens with the comments among them. The tree
//! gives each token a [`Role`], which tells the `-` of `-x` from that of `a - x`, for example. The
//! [`Printer`] then chooses the space between each token and the one before it.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::file::File;
use crate::formats::{self, Format};
use crate::tree::{Cursor, Label, Node};

/// Indentation stops growing here, to keep the text's size linear.
const DEEPEST: usize = 40;

pub fn format(file: &File) -> Result<String> {
    let tokens = tokens(file, formats::read(file, Format::Walk)?);
    let mut printer = Printer::default();
    for (index, token) in tokens.iter().enumerate() {
        printer.token(token, index.checked_sub(1).map(|before| &tokens[before]));
    }
    Ok(if tokens.is_empty() { printer.out } else { printer.out + "\n" })
}

struct Token<'a> {
    text: &'a str,
    /// The number of line breaks that the author put before the token.
    breaks: usize,
    role: Role,
}

/// What the syntax tree says of a token, and the token alone cannot.
#[derive(Clone, Copy, Default)]
struct Role {
    /// The token starts a declaration, a statement or an arm, and so a line.
    starts_line: bool,
    /// The token starts a compound statement that is a branch of another, as in `else if`.
    starts_branch: bool,
    /// It is a brace around lines, and not around a map.
    around_lines: bool,
    /// The token is such a brace, and belongs to a statement and not to a `match` expression.
    around_statements: bool,
    /// No space goes before the token.
    tight_before: bool,
    /// No space goes after the token.
    tight_after: bool,
}

impl Token<'_> {
    fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }

    fn is_comment(&self) -> bool {
        self.text.starts_with("//") || self.text.starts_with("/*")
    }
}

/// The script's tokens, each with its role.
fn tokens(file: &File, script: Node) -> Vec<Token<'_>> {
    let mut roles = FxHashMap::<usize, Role>::default();
    let mut cursor = Cursor::new(script);
    loop {
        if cursor.from() == 0 {
            assign_roles(cursor.current(), &file.text, &mut roles);
        }
        if !cursor.advance() {
            break;
        }
    }
    let (mut tokens, mut open, mut end) = (Vec::<Token>::new(), Vec::new(), 0);
    for range in formats::walk::tokens(file).into_iter().map(|place| place.range()) {
        let breaks = file.text[end..range.start].matches('\n').count();
        let role = roles.get(&range.start).copied().unwrap_or_default();
        end = range.end;
        let token = Token { text: &file.text[range], breaks, role };
        if token.opens() {
            open.push(tokens.len());
        } else if let Some(opener) = open.pop_if(|_| token.closes()) {
            tokens[opener].role.around_lines = role.around_lines;
            tokens[opener].role.around_statements = role.around_statements;
            tokens[opener].role.tight_before |= role.tight_before;
        }
        tokens.push(token);
    }
    tokens
}

/// Records the roles that one node gives its tokens. `roles` is keyed by a token's offset.
fn assign_roles(node: &Node, text: &str, roles: &mut FxHashMap<usize, Role>) {
    let start = |node: &Node| node.place().range().start;
    let range = node.place().range();
    let mut set = |at: usize, change: fn(&mut Role)| change(roles.entry(at).or_default());
    let label = match node.label() {
        Label::Symbol(symbol) => symbol.text(),
        Label::Number(_) | Label::Spelled(_) if text[range.clone()].starts_with('-') => {
            "Signed".into()
        }
        _ => return,
    };
    match (&*label, node.children()) {
        ("Script" | "Block", lines) | ("Match" | "Select", [_, lines @ ..]) => {
            lines.iter().for_each(|line| set(start(line), |role| role.starts_line = true));
            match &*label {
                "Script" => {}
                "Select" => set(range.end - 1, |role| role.around_lines = true),
                _ => set(range.end - 1, |role| {
                    (role.around_lines, role.around_statements) = (true, true)
                }),
            }
        }
        ("If" | "Arm" | "Find", [_, branches @ ..]) => {
            let compound = branches.iter().filter(|branch| {
                matches!(&*branch.label().text(), "If" | "For" | "While" | "Match")
            });
            compound.for_each(|branch| set(start(branch), |role| role.starts_branch = true));
        }
        ("Replace" | "Nested" | "Matches" | "Spread" | "Rest", [_, ..])
        | ("!" | "-", [_])
        | ("Signed", _) => {
            set(range.start, |role| role.tight_after = true);
        }
        ("Parameters" | "Arguments", _) if !range.is_empty() => {
            set(range.start, |role| role.tight_before = true)
        }
        // The closing bracket is easier to find, and hands its role to the opening one.
        ("Call" | "Index" | "Shape", _) => set(range.end - 1, |role| role.tight_before = true),
        ("Tree", [_, text]) => set(start(text), |role| role.tight_before = true),
        ("Assign", [sign, _]) => {
            sign.place().range().for_each(|at| set(at, |role| role.tight_before = true))
        }
        ("Predefined", _) => range.skip(1).for_each(|at| set(at, |role| role.tight_before = true)),
        _ => {}
    }
}

#[derive(Default)]
struct Printer {
    out: String,
    /// The brackets that are open, the innermost last.
    open: Vec<Bracket>,
    /// The indentation of the current line.
    line_level: usize,
    /// The indentation of the line on which the current statement started.
    statement_level: usize,
    /// Whether a new statement or item starts here: the last token, apart from comments, ended one
    /// or opened a bracket.
    at_item: bool,
}

struct Bracket {
    /// The indentation of the closing bracket.
    level: usize,
    around_lines: bool,
    outer_statement_level: usize,
}

impl Printer {
    /// Appends a token, and the space before it.
    fn token(&mut self, token: &Token, previous: Option<&Token>) {
        if let Some(previous) = previous {
            match self.breaks(token, previous) {
                0 if is_tight(token, previous) => {}
                0 => self.out.push(' '),
                breaks => {
                    self.line_level = self.level(token, previous);
                    self.out
                        .extend(["\n".repeat(breaks), "  ".repeat(self.line_level.min(DEEPEST))]);
                }
            }
        }
        self.out.push_str(token.text);
        if token.role.starts_line || token.role.starts_branch {
            self.statement_level = self.line_level;
        }
        if token.opens() {
            let level =
                if token.role.around_statements { self.statement_level } else { self.line_level };
            self.open.push(Bracket {
                level,
                around_lines: token.role.around_lines,
                outer_statement_level: self.statement_level,
            });
        } else if let Some(bracket) = self.open.pop_if(|_| token.closes()) {
            self.statement_level = bracket.outer_statement_level;
        }
        if !token.is_comment() {
            self.at_item =
                token.opens() || matches!(token.text, "," | ";") || token.role.around_statements;
        }
    }

    /// The number of line breaks to put between two tokens. Two make a blank line.
    fn breaks(&self, token: &Token, previous: &Token) -> usize {
        let after_block = previous.closes() && previous.role.around_statements;
        let most = if previous.opens() || token.closes() { 1 } else { 2 };
        let kept = token.breaks.min(most);
        match token.text {
            _ if previous.text.starts_with("//") => kept.max(1),
            _ if after_block
                && self.open.is_empty()
                && token.role.starts_line
                && token.breaks == 0 =>
            {
                2
            }
            _ if token.role.starts_line => kept.max(1),
            _ if token.is_comment() => kept,
            "}" if token.role.around_lines => usize::from(!previous.opens()),
            "{" if token.role.around_lines => 0,
            "else" if after_block => 0,
            "," | ";" | ":" => 0,
            _ => kept.min(1),
        }
    }

    /// The indentation of a token that starts a line.
    fn level(&self, token: &Token, previous: &Token) -> usize {
        let bracket = self.open.last();
        let inside = bracket.map_or(0, |bracket| bracket.level + 1);
        let between_lines = token.is_comment()
            && (self.at_item
                || self.out.is_empty()
                || previous.is_comment() && self.line_level == inside);
        match bracket {
            Some(bracket) if token.closes() => bracket.level,
            Some(bracket) if !bracket.around_lines => inside + usize::from(!self.at_item),
            _ if token.role.starts_line || between_lines => inside,
            _ if token.text == "else" && self.at_item => self.statement_level,
            _ => self.statement_level + 1,
        }
    }
}

/// Whether two tokens on one line have no space between them.
fn is_tight(token: &Token, previous: &Token) -> bool {
    let closes_item = token.closes() || matches!(token.text, "," | ";" | ":" | ".");
    let opens_item = previous.opens() || previous.text == "." || previous.role.tight_after;
    !token.is_comment()
        && (closes_item || token.role.tight_before || (opens_item && !previous.is_comment()))
}
