//! The top-level names that files declare, and which of them each file can see.
//!
//! A file sees its own names, and the public ones of the files that it uses. It does not see what
//! those use in turn, unless they say `public use`. A file's *bare* statements, those outside any
//! declaration, make up a walk called `main`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::traps::names_in;
use super::{Collected, is, is_capitalised, text_of};
use crate::error::Error;
use crate::script::load::Module;
use crate::script::{Declaration, Diagnostic, Kind, Mode, RoutineId, Site, Tests};
use crate::tree::{Label, Node, Place, Text};

#[derive(Default)]
pub struct Declarations {
    /// The heading of every routine, indexed by [`RoutineId`].
    pub routines: Vec<Heading>,
    files: Vec<Names>,
    /// For each public name, the files that declare it. Most names that are looked up are standard
    /// ones, which this rules out quickly.
    public: FxHashMap<Text, SmallVec<[usize; 2]>>,
}

/// What is known of a routine before its body is resolved.
#[derive(Clone)]
pub struct Heading {
    pub name: Text,
    pub site: Site,
    pub kind: Kind,
    pub mode: Mode,
    pub parameters: Vec<Node>,
    pub body: Vec<Node>,
}

/// What a top-level name stands for.
#[derive(Clone)]
pub enum Global {
    Routine(RoutineId),
    /// A named pattern: the file that declares it, and its syntax tree.
    Pattern(usize, Node),
}

/// A declaration, and the site of its name.
pub type Found = (Global, Site);

/// The declarations and imports of one file.
#[derive(Default)]
struct Names {
    own: IndexMap<Text, Declared, FxBuildHasher>,
    /// The walk `main` that the file's bare statements make up, if it has any.
    bare: Option<RoutineId>,
    imports: Vec<Import>,
}

/// A `use` declaration.
struct Import {
    node: Node,
    /// The file that it names.
    file: usize,
    /// Whether any name has been found through it.
    is_used: bool,
}

struct Declared {
    global: Global,
    name: Node,
    /// The place of the whole declaration.
    whole: Place,
    private: bool,
    used: bool,
}

impl Heading {
    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        let required = self.parameters.iter().rposition(|parameter| parameter.arity() == 1);
        (required.map_or(0, |last| last + 1), self.parameters.len())
    }
}

impl Import {
    /// Whether this is a `public use`, whose node has the word `public` as a first child.
    fn is_public(&self) -> bool {
        self.node.arity() > 1
    }
}

impl Declared {
    fn found(&self, file: usize) -> Found {
        (self.global.clone(), Site { file, place: self.name.place() })
    }
}

impl Declarations {
    pub fn collect(modules: &[Module], tests: Tests, collected: &mut Collected) -> Declarations {
        let mut declarations = Declarations::default();
        for (file, module) in modules.iter().enumerate() {
            let imports = module
                .imports
                .iter()
                .map(|(node, file)| Import { node: node.clone(), file: *file, is_used: false })
                .collect();
            declarations.files.push(Names { imports, ..Names::default() });
            declarations.add_file(file, &module.tree, tests, collected);
            for (name, _) in declarations.files[file].own.iter().filter(|(_, it)| !it.private) {
                declarations.public.entry(name.clone()).or_default().push(file);
            }
        }
        declarations
    }

    fn add_file(&mut self, file: usize, script: &Node, tests: Tests, collected: &mut Collected) {
        let mut bare = Vec::new();
        let plain = |name: Text, node: &Node, kind, body| Heading {
            name,
            site: Site { file, place: node.place() },
            kind,
            mode: Mode::Plain,
            parameters: Vec::new(),
            body,
        };
        for node in script.children() {
            let kind = match &*node.label().text() {
                "Walk" => Some(Kind::Walk),
                "Action" => Some(Kind::Action),
                "Function" => Some(Kind::Function),
                "Const" => Some(Kind::Constant),
                "Pattern" => None,
                "Test" if file == 0 && tests == Tests::Include => {
                    let (name, body) = (&node.children()[0], node.children()[1..].to_vec());
                    self.routines.push(plain(text_of(name), name, Kind::Test, body));
                    continue;
                }
                "Use" | "Test" => continue,
                _ => {
                    bare.push(node.clone());
                    continue;
                }
            };
            for (node, error) in self.declare(file, node, kind) {
                collected
                    .errors
                    .push(Diagnostic { site: Site { file, place: node.place() }, error });
            }
        }
        let Some(first) = bare.first().cloned() else { return };
        let main = plain(Text::shared("main"), &first, Kind::Walk, bare);
        if self.files[file].own.contains_key("main") {
            let error = Error::rejected(
                "statements outside a walk are the walk `main`, which is also declared",
            );
            collected.errors.push(Diagnostic {
                site: main.site,
                error: error.with_help("move them into a walk"),
            });
        }
        self.files[file].bare = Some(self.routines.len());
        self.routines.push(main);
    }

    /// Gives the first file's bare `main` a parameter for each of the run's arguments that it
    /// names, since it has no heading to declare them in.
    pub fn give_arguments(&mut self, arguments: &[String]) {
        let Some(main) = self.files[0].bare.map(|id| &mut self.routines[id]) else { return };
        let mut used: Vec<_> = main.body.iter().flat_map(names_in).collect();
        for name in arguments.iter().map(|it| Text::from(&**it)) {
            if used.contains(&name) {
                used.retain(|other| *other != name);
                let wrapped =
                    |label, inner| Node::new(Label::symbol(label), Place::default(), [inner]);
                let text = Node::leaf(Label::String(name), Place::default());
                main.parameters.push(wrapped("Parameter", wrapped("Name", text)));
            }
        }
    }

    /// Adds a declaration, and gives the mistakes in its heading. With no `kind`, it is a pattern.
    fn declare(&mut self, file: usize, node: &Node, kind: Option<Kind>) -> Vec<(Node, Error)> {
        let mut mistakes = Vec::new();
        let (modifiers, rest) =
            node.children().split_at(node.children().partition_point(|part| is(part, "Modifier")));
        let (name, body) = (&rest[0], &rest[rest.len() - 1]);
        let (mut private, mut mode) = (false, Mode::Plain);
        for modifier in modifiers {
            match &*text_of(modifier) {
                "private" => private = true,
                word if kind != Some(Kind::Walk) || mode != Mode::Plain => {
                    mistakes.push((
                        modifier.clone(),
                        Error::rejected(format!("`{word}` goes before a plain walk")),
                    ));
                }
                "memo" => mode = Mode::Memo,
                "once" => mode = Mode::Once,
                _ => mode = Mode::Local,
            }
        }
        let global = match kind {
            None => Global::Pattern(file, body.clone()),
            Some(kind) => {
                self.routines.push(Heading {
                    name: text_of(name),
                    site: Site { file, place: name.place() },
                    kind,
                    mode,
                    parameters: if rest.len() == 3 {
                        rest[1].children().to_vec()
                    } else {
                        Vec::new()
                    },
                    body: vec![body.clone()],
                });
                Global::Routine(self.routines.len() - 1)
            }
        };
        if kind.is_none() && !is_capitalised(&text_of(name)) {
            let error = Error::rejected("a pattern's name starts with a capital");
            mistakes.push((name.clone(), error.with_help("in a pattern, a lowercase name binds")));
        }
        let declared =
            Declared { global, name: name.clone(), whole: node.place(), private, used: false };
        if self.files[file].own.insert(text_of(name), declared).is_some() {
            mistakes.push((
                name.clone(),
                Error::rejected(format!("`{}` is declared twice", text_of(name))),
            ));
        }
        mistakes
    }

    /// Finds a name among a file's own declarations, or else among those that it imports, and marks
    /// it as used. If two imported files declare it, the error comes with the first, to go on with.
    pub fn look_up(
        &mut self,
        file: usize,
        name: &str,
        modules: &[Module],
    ) -> Result<Option<Found>, (Error, Found)> {
        if let Some(declared) = self.files[file].own.get_mut(name) {
            declared.used = true;
            return Ok(Some(declared.found(file)));
        }
        let Some(owners) = self.public.get(name) else { return Ok(None) };
        let mut found: Vec<Found> = Vec::new();
        for index in 0..self.files[file].imports.len() {
            for used in self.brought_by(self.files[file].imports[index].file) {
                let declared = owners.contains(&used).then(|| &self.files[used].own[name]);
                let Some(global) = declared.map(|declared| declared.found(used)) else { continue };
                self.files[file].imports[index].is_used = true;
                found.extend(Some(global).filter(|_| found.iter().all(|it| it.1.file != used)));
            }
        }
        // A user's file wins over a predefined one, so that adding to a library breaks no script.
        if found.iter().any(|(_, site)| !modules[site.file].is_predefined) {
            found.retain(|(_, site)| !modules[site.file].is_predefined);
        }
        if let [first, second, ..] = &found[..] {
            let [one, another] = [first, second].map(|(_, site)| &modules[site.file].file.name);
            let message = format!("`{name}` is declared in both {one} and {another}");
            return Err((Error::rejected(message), first.clone()));
        }
        Ok(found.pop())
    }

    /// A routine that a file declares itself, or the walk `main` of its bare statements.
    pub fn own_routine(&self, file: usize, name: &str) -> Option<RoutineId> {
        let names = self.files.get(file)?;
        match names.own.get(name).map(|declared| &declared.global) {
            Some(Global::Routine(id)) => Some(*id),
            _ => names.bare.filter(|_| name == "main"),
        }
    }

    /// The files whose names a `use` of this file brings in: itself, and all that it hands on with
    /// `public use`.
    fn brought_by(&self, file: usize) -> SmallVec<[usize; 4]> {
        let (mut files, mut next) = (SmallVec::<[usize; 4]>::from_slice(&[file]), 0);
        while let Some(&file) = files.get(next) {
            for import in self.files[file].imports.iter().filter(|it| it.is_public()) {
                files.extend(Some(import.file).filter(|used| !files.contains(used)));
            }
            next += 1;
        }
        files
    }

    /// What a file declares, and what it gets from those that it uses.
    pub fn visible(&self, file: usize, modules: &[Module]) -> Vec<Declaration> {
        let scope = Place::new(0, modules[file].file.text.len());
        let files = [file]
            .into_iter()
            .chain(self.files[file].imports.iter().flat_map(|import| self.brought_by(import.file)));
        let of_file = |from: usize| {
            let shown =
                self.files[from].own.iter().filter(move |(_, it)| from == file || !it.private);
            shown.map(move |(name, it)| Declaration {
                name: name.clone(),
                site: it.found(from).1,
                whole: Some(it.whole),
                scope,
            })
        };
        files.flat_map(of_file).collect()
    }

    /// Warns of the first file's unused declarations and imports. Unless it is private, a name is
    /// excused if it is a walk, which can be run, or is meant for other files: it has a `///`
    /// comment, or its file has no walk.
    pub fn warn_of_unused(&self, script: &Module, collected: &mut Collected) {
        let site = |node: &Node| Site { file: 0, place: node.place() };
        let has_walk = self
            .routines
            .iter()
            .any(|routine| routine.site.file == 0 && routine.kind == Kind::Walk);
        for (name, declared) in self.files[0].own.iter().filter(|(_, declared)| !declared.used) {
            let is_walk = match declared.global {
                Global::Routine(id) => self.routines[id].kind == Kind::Walk,
                _ => false,
            };
            let line_before =
                script.file.text[..declared.whole.range().start].trim_end().rsplit('\n').next();
            let documented = line_before.is_some_and(|line| line.trim_start().starts_with("///"));
            if declared.private || (has_walk && !is_walk && !documented) {
                let help = "remove it; or, if other files use it, give it a `///` comment";
                collected.warn(site(&declared.name), format!("`{name}` is unused"), help);
            }
        }
        for import in self.files[0].imports.iter().filter(|it| !it.is_used && !it.is_public()) {
            collected.warn(site(&import.node), "this `use` is unused".into(), "remove it");
        }
    }
}
