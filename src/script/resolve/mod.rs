//! The resolver: turns the syntax trees of a script's files into a [`Program`], and finds every
//! mistake on the way.
//!
//! A syntax tree is an ordinary [`Node`] whose labels come from `grammar/walk.pest`, so `n += 1;`
//! arrives as `Assign("+=", Name("n"), 1)`. First all top-level names are collected, so that they
//! can be used in any order. Then a [`Resolver`] goes through each routine. After a mistake it goes
//! on with a harmless stand-in, so that all mistakes are reported at once.
//!
//! Most files add methods to `Resolver`. Read them in this order:
//!
//! | file | what it has |
//! |---|---|
//! | `declarations.rs`, `scope.rs` | The top-level names, and the variables of one routine |
//! | `statement.rs`, `assignment.rs`, `rules.rs` | Statements |
//! | `expression.rs`, `call.rs`, `unknown.rs` | Expressions, and what a name in one means |
//! | `pattern.rs`, `templates.rs` | Patterns, and templates of code |
//! | `traps.rs`, `lost.rs`, `watches.rs` | Warnings of likely mistakes |
//!
//! A *join point* is a kind of visit, such as `down`, `up` or `leaf`, which a walk tests for to say
//! when a statement is to run.

mod assignment;
mod call;
mod declarations;
mod expression;
mod lost;
mod pattern;
mod rules;
mod scope;
mod statement;
#[cfg(feature = "code")]
mod templates;
mod traps;
mod unknown;
mod watches;

use declarations::{Declarations, Global};
use scope::Scope;

use super::effects::Use;
use super::load::{Module, SUBMISSION};
use super::{
    Diagnostic, Do, Effects, Expression, Form, Given, Index, Kind, Parameter, Program, Routine,
    RoutineId, Site, Statement, Tests, Way,
};
use crate::error::Error;
use crate::limits;
use crate::tree::{Label, Node, Place, Symbol, Text, deeper};

/// Resolves every routine of the modules. It gives the program, and the errors in it.
pub fn resolve(
    modules: Vec<Module>,
    Given { hosted, arguments, .. }: Given,
    has_submission: bool,
    tests: Tests,
) -> (Program, Vec<Diagnostic>) {
    let mut collected = Collected::default();
    for (file, module) in modules.iter().enumerate() {
        collected.errors.extend(module.errors.iter().map(|error| {
            let range = error.range().unwrap_or_default();
            Diagnostic {
                site: Site { file, place: Place::new(range.start, range.end) },
                error: error.clone(),
            }
        }));
    }
    let mut index = (tests == Tests::Include).then(Index::default);
    let mut declarations = Declarations::collect(&modules, tests, &mut collected);
    declarations.give_arguments(&arguments);
    let (mut routines, mut kept_symbols) = (Vec::new(), Vec::new());
    for id in 0..declarations.routines.len() {
        let heading = declarations.routines[id].clone();
        let resolver = Resolver {
            modules: &modules,
            hosted: &hosted,
            has_submission,
            kept_symbols: &mut kept_symbols,
            index: index.as_mut().filter(|_| heading.site.file == 0),
            subject_names: Vec::new(),
            declarations: &mut declarations,
            collected: &mut collected,
            file: heading.site.file,
            routine: Routine {
                name: heading.name.to_string(),
                site: heading.site,
                kind: heading.kind,
                mode: heading.mode,
                ..Routine::default()
            },
            scope: Scope::default(),
            unmasked: Effects::all(),
            nesting: 0,
            join_points: 0,
            purpose: watches::Purpose::Unknown,
        };
        routines.push(resolver.routine(&heading.parameters, &heading.body));
    }
    // A misspelt name may be the very use that is missing.
    if collected.errors.is_empty() {
        declarations.warn_of_unused(&modules[0], &mut collected);
    }
    let mut index = index.unwrap_or_default();
    if tests == Tests::Include {
        index.declarations.extend(declarations.visible(0, &modules));
        index.note_uses(&modules);
    }
    let Collected {
        errors,
        mut warnings,
        traps,
        walks_again,
        on_every_visit,
        lists_places,
        builds_nodes,
        families,
        matched_labels,
        words,
    } = collected;
    let needed_words = rules::needed_words(&modules[0].tree, &words);
    let warns_of_refiring = !walks_again && !modules[0].is_predefined;
    // A name may only seem unused if a syntax error or a missing file has hidden its use.
    warnings.retain(|_| modules[0].errors.is_empty());
    let trees =
        modules.iter().flat_map(|module| &module.trees).map(|(_, file)| file.clone()).collect();
    let (files, scripts): (_, Vec<_>) = modules.into_iter().map(|it| (it.file, it.tree)).unzip();
    let _kept = [kept_symbols, scripts];
    let program = Program {
        files,
        trees,
        routines,
        hosted,
        _kept,
        warnings,
        traps,
        warns_of_refiring,
        on_every_visit,
        lists_places,
        builds_nodes,
        families,
        matched_labels,
        needed_words,
        index,
    };
    (program, errors)
}

/// What the resolver collects across all routines. Most fields become the fields of the same names
/// in [`Program`], and are described there.
#[derive(Default)]
struct Collected {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    traps: Vec<Diagnostic>,
    /// Whether any routine has `walk again`.
    walks_again: bool,
    on_every_visit: Vec<Site>,
    lists_places: bool,
    builds_nodes: bool,
    families: Vec<(&'static str, Site)>,
    matched_labels: Vec<(Text, Site)>,
    /// For each template that is a pattern, some words. A file with a match has at least one of
    /// them.
    words: Vec<(Site, Vec<String>)>,
}

impl Collected {
    fn warn(&mut self, site: Site, message: String, help: &str) {
        self.warnings.extend(warning(site, message, help));
    }

    fn trap(&mut self, site: Site, message: String, help: &str) {
        self.traps.extend(warning(site, message, help));
    }
}

/// A warning at a site, unless that is outside the first file.
fn warning(site: Site, message: String, help: &str) -> Option<Diagnostic> {
    let error = Error::warning(message).with_help(help);
    (site.file == 0).then_some(Diagnostic { site, error })
}

/// Resolves one routine.
struct Resolver<'a> {
    modules: &'a [Module],
    hosted: &'a [(String, usize)],
    has_submission: bool,
    /// A leaf for each symbol that is named, to keep the symbol from being freed.
    kept_symbols: &'a mut Vec<Node>,
    /// The editor's index, if one is wanted and this routine is in the first file.
    index: Option<&'a mut Index>,
    /// The names in the subject of the pattern that is being resolved.
    subject_names: Vec<Text>,
    declarations: &'a mut Declarations,
    collected: &'a mut Collected,
    /// The file whose text is being resolved. Inside a named pattern, it is the pattern's file.
    file: usize,
    /// The routine that is being built.
    routine: Routine,
    scope: Scope,
    /// The effects that can escape from here to the routine. `printed(…)` and `attempt(…)` mask the
    /// others.
    unmasked: Effects,
    nesting: usize,
    /// The number of enclosing statements that test for a join point.
    join_points: usize,
    /// What the value of the current expression is for.
    purpose: watches::Purpose,
}

impl Resolver<'_> {
    fn routine(mut self, parameters: &[Node], body: &[Node]) -> Routine {
        self.scope.reserve(parameters.len());
        for parameter in parameters {
            let default = parameter.children().get(1).map(|default| self.expression(default));
            let name = &parameter.children()[0];
            if self.routine.parameters.iter().any(|earlier| earlier.name == *text_of(name)) {
                self.error(name, format!("`{}` is a parameter twice", text_of(name)));
            }
            self.routine.parameters.push(Parameter {
                name: text_of(name).to_string(),
                default,
                changes: false,
            });
        }
        // The parameters come into scope only here, so that no default depends on another
        // parameter.
        for (slot, parameter) in parameters.iter().enumerate() {
            self.declare_parameter(&parameter.children()[0], slot);
        }
        self.routine.body = match body {
            [value] if self.is_expression_body(value) => {
                vec![Statement { site: self.site(value), form: Do::Return(self.expression(value)) }]
            }
            [block] if is(block, "Block") => self.statements(block.children()),
            statements => self.statements(statements),
        };
        if self.routine.kind == Kind::Walk && self.file == 0 && !self.modules[0].is_predefined {
            let statements = match body {
                [block] if is(block, "Block") => block.children(),
                statements => statements,
            };
            self.check_counters(statements);
            self.check_copies(statements);
        }
        self.finish_scope(body.last().map_or(0, |last| last.place().end));
        self.routine
    }

    fn is_expression_body(&self, body: &Node) -> bool {
        matches!(self.routine.kind, Kind::Function | Kind::Constant) && !is(body, "Block")
    }

    /// Resolves a node one level of nesting further in, with room on the stack. Past the limit, it
    /// reports an error and gives `stand_in`.
    fn deeper<T>(&mut self, node: &Node, stand_in: T, resolve: impl FnOnce(&mut Self) -> T) -> T {
        if self.nesting == limits::SCRIPT_NESTING {
            self.error(node, "this is nested deeper than the limit of 1,000 levels");
            return stand_in;
        }
        self.nesting += 1;
        self.routine.size += 1;
        self.routine.nesting = self.routine.nesting.max(self.nesting);
        let resolved = deeper(|| resolve(self));
        self.nesting -= 1;
        resolved
    }

    fn site(&self, node: &Node) -> Site {
        Site { file: self.file, place: node.place() }
    }

    fn report(&mut self, node: &Node, error: Error) {
        self.collected.errors.push(Diagnostic { site: self.site(node), error });
    }

    fn error(&mut self, node: &Node, message: impl AsRef<str>) {
        self.report(node, Error::rejected(message));
    }

    /// Records that the routine has these effects, unless they are masked here.
    fn add_effects(&mut self, effects: Effects) {
        self.routine.sources.named |= effects & self.unmasked;
    }

    /// Records that the routine uses another.
    fn add_use(&mut self, routine: RoutineId, way: Way, node: &Node) {
        self.routine.sources.uses.push(Use {
            routine,
            way,
            unmasked: self.unmasked,
            site: self.site(node),
        });
    }

    /// Records that the routine runs a routine in a value.
    fn add_use_of_value(&mut self, way: Way) {
        self.routine.sources.admitted |= way.passes() & self.unmasked;
    }

    /// Looks a name up among the top-level declarations of this file and of those that it uses.
    fn global(&mut self, name: &Node) -> Option<Global> {
        let found = self.declarations.look_up(self.file, &text_of(name), self.modules);
        let (global, site) = found.unwrap_or_else(|(error, first)| {
            self.report(name, error);
            Some(first)
        })?;
        self.mention(name, site);
        Some(global)
    }

    /// Looks a name up in the submission that is being marked. Only the first file, which has the
    /// tests, may do so.
    fn supplied(&mut self, name: &Node) -> Option<RoutineId> {
        // A name with a capital is a label, which a submission must not be able to redefine.
        let may_be_supplied =
            self.has_submission && self.file == 0 && !is_capitalised(&text_of(name));
        let id = self
            .declarations
            .own_routine(SUBMISSION, &text_of(name))
            .filter(|_| may_be_supplied)?;
        self.mention(name, self.declarations.routines[id].site);
        Some(id)
    }

    /// Records in the editor's index where a name is declared.
    fn mention(&mut self, name: &Node, declared: Site) {
        if let Some(index) = &mut self.index {
            index.mentions.push((name.place(), declared));
        }
    }

    /// Whether a name may be declared in a missing file, or in text that a syntax error has kept
    /// out. Any such text may be a statement of `main`.
    fn may_be_skipped(&self, name: &str) -> bool {
        if name == "main" && self.modules.iter().any(|it| !it.skipped.is_empty()) {
            return true;
        }
        let texts = self
            .modules
            .iter()
            .flat_map(|it| it.skipped.iter().map(|range| &it.file.text[range.clone()]));
        let mut words =
            texts.flat_map(|text| text.split(|it: char| !it.is_alphanumeric() && it != '_'));
        self.modules[self.file].lacks_a_file || words.any(|word| word == name)
    }

    /// Interns a symbol, and keeps it valid for as long as the program lives.
    fn symbol(&mut self, name: &str) -> Symbol {
        let symbol = Symbol::new(name);
        self.kept_symbols.push(Node::leaf(Label::Symbol(symbol), Place::default()));
        symbol
    }

    fn literal(&self, node: &Node, label: Label) -> Expression {
        Expression { site: self.site(node), form: Form::Literal(label) }
    }
}

/// The stand-in for an expression that has a mistake.
const MISTAKE: Form = Form::Literal(Label::Null);

/// Whether a node of the syntax tree has this label.
fn is(node: &Node, label: &str) -> bool {
    node.symbol().is_some_and(|symbol| symbol.is(label))
}

/// The text of a string leaf, or of a node such as `Name("x")` that holds one.
fn text_of(node: &Node) -> Text {
    node.children().first().unwrap_or(node).label().text()
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
