//! A checked script: what the resolver makes and the engine runs.

use std::rc::Rc;

use super::effects::Deeds;
use super::load::TreeFile;
use super::vocabulary::{Builtin, Observer};
use super::{Effects, Report};
use crate::error::File;
use crate::tree::{Key, Label, Node, Place, Symbol, Text};

pub struct Program {
    /// The script first, then each file that it uses.
    pub files: Vec<File>,
    /// The files of trees that the scripts hold as constants.
    pub trees: Vec<Rc<TreeFile>>,
    pub routines: Vec<Routine>,
    /// The functions that the program which runs the script gives it: each name, and how many
    /// arguments it takes.
    pub hosted: Vec<(String, usize)>,
    pub(super) warnings: Vec<Report>,
    /// A node for each symbol that the routines name, which keeps it valid.
    pub(super) _labels: Vec<Node>,
}

/// An index into [`Program::routines`].
pub type RoutineId = usize;

/// A place in one of [`Program::files`].
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Site {
    pub file: usize,
    pub place: Place,
}

/// Anything with a body. A constant is a routine that runs once.
#[derive(Default)]
pub struct Routine {
    pub name: String,
    pub site: Site,
    pub kind: Kind,
    pub mode: Mode,
    /// They take the first slots.
    pub parameters: Vec<Parameter>,
    pub states: Vec<State>,
    pub body: Vec<Statement>,
    /// Local variables that are alive at once.
    pub slots: usize,
    /// Statements that inline a walk. Each keeps its own copy of that walk's state.
    pub inlinings: usize,
    /// Whether the body has a `for` statement.
    pub loops: bool,
    /// The statements, expressions and patterns in the body.
    pub size: usize,
    /// Levels of nesting in the body, which the engine makes room for on the stack.
    pub nesting: usize,
    /// What the body does: itself, through what it names, and through the routines that it holds
    /// in values. This decides what a run of it writes.
    pub effects: Effects,
    /// All that it could do, whichever routines it is given. Optimisations go by this.
    pub possible: Effects,
    pub deeds: Deeds,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Walk,
    Action,
    Function,
    Constant,
    Test,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Plain,
    /// Its result is remembered for each node.
    Memo,
    /// It rewrites a shared subtree once.
    Once,
    /// It prints a node from the node and its children alone, so a step changes little of its text.
    Local,
}

pub struct Parameter {
    pub name: String,
    pub default: Option<Expression>,
    /// Whether the body assigns to it.
    pub changes: bool,
}

pub struct State {
    pub name: String,
    pub scoped: bool,
    pub initial: Expression,
}

#[derive(Clone, Copy)]
pub enum Variable {
    Local(usize),
    State(usize),
    Scoped(usize),
}

pub struct Statement {
    pub site: Site,
    pub form: Do,
}

pub enum Do {
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    Match(Expression, Vec<Arm<Statement>>),
    For(usize, Expression, Box<Statement>),
    /// `variable[index] operator= value`; the index and the operator may be left out.
    Assign {
        variable: Variable,
        index: Option<Expression>,
        operator: Option<Operator>,
        value: Expression,
    },
    Print(Vec<Expression>),
    Replace(Expression),
    Emit(Channel, Expression),
    Assert(Expression),
    Evaluate(Expression),
    /// The last field counts the routine's inlinings.
    Inline(Callee, Vec<Item>, usize),
    WalkTo(Expression),
    Again,
    Skip,
    Stop,
    Return(Expression),
}

/// What an `emit` hands over.
#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Step,
    Start,
    Note,
    Detail,
    Context,
    Remark,
    Breaks,
}

pub struct Arm<Body> {
    pub pattern: Pattern,
    pub guard: Option<Expression>,
    pub body: Body,
}

pub struct Expression {
    pub site: Site,
    pub form: Form,
}

pub enum Form {
    Literal(Label),
    Tree(Node),
    File(Rc<TreeFile>),
    Variable(Variable),
    Constant(RoutineId),
    Observer(Observer),
    /// A map's entry, or what the observer of that name says of a node.
    Field(Box<Expression>, Text, Option<Observer>),
    Index(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    /// Operators applied from the left.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    Compare(Comparison, Box<Expression>, Box<Expression>),
    Is(Box<Expression>, Pattern),
    Choose(Box<[Expression; 3]>),
    Select(Box<Expression>, Vec<Arm<Expression>>),
    List(Vec<Item>, Option<Box<Each>>),
    Map(Vec<(Expression, Expression)>, Option<Box<Each>>),
    Build(Symbol, Vec<Item>),
    Call(Callee, Vec<Item>),
    /// A walk, action or function as a value, with its first arguments.
    Bind(Callee, Vec<Item>),
    Nested {
        walk: Callee,
        arguments: Vec<Item>,
        subject: Subject,
    },
    Printed(Box<Expression>),
    Attempt(Vec<Item>),
    Fail {
        rejects: bool,
        message: Box<Expression>,
        at: Option<Box<Expression>>,
    },
}

pub enum Callee {
    Routine(RoutineId),
    Builtin(Builtin),
    /// One of [`Program::hosted`].
    Hosted(usize),
    Value(Box<Expression>),
}

/// The tree that a nested walk runs on.
pub enum Subject {
    /// The current node, which takes the replacements.
    Current,
    /// The current node, in a function, which keeps no replacements.
    Copy,
    Other(Box<Expression>),
}

/// An argument or an element, or with `spread` a list of them.
pub struct Item {
    pub spread: bool,
    pub value: Expression,
}

/// `for slot in source if filter`.
pub struct Each {
    pub slot: usize,
    pub source: Expression,
    pub filter: Option<Expression>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
}

#[derive(Clone)]
pub enum Pattern {
    Any,
    Bind(usize),
    /// Equal to what the slot was bound to earlier in the pattern.
    Same(usize),
    Both(Box<[Pattern; 2]>),
    Either(Vec<Pattern>),
    Literal(Label),
    /// Any node with one of these labels, whatever its children.
    Labelled(Vec<Key>),
    AnySymbol,
    /// A label, or any, and children, of which some may be a [`Pattern::Rest`].
    Shape(Option<Symbol>, Vec<Pattern>),
    Rest(Option<usize>),
    Parent(Box<Pattern>),
    Ancestor(Box<Pattern>),
    Descendant(Box<Pattern>),
}

impl Kind {
    /// "a walk", "an action".
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Walk => "a walk",
            Kind::Action => "an action",
            Kind::Function => "a function",
            Kind::Constant => "a constant",
            Kind::Test => "a test",
        }
    }
}

impl Routine {
    /// Whether it has state, or inlines a routine that has or one that is not known until it runs.
    pub fn may_keep_state(&self) -> bool {
        self.effects.has(Effects::KEEPS_STATE | Effects::INLINES_A_VALUE)
    }

    /// The fewest and the most arguments.
    pub fn arity(&self) -> (usize, usize) {
        let required = self.parameters.iter().rposition(|parameter| parameter.default.is_none());
        (required.map_or(0, |last| last + 1), self.parameters.len())
    }
}

/// Says that a call has the wrong number of arguments, if it has.
#[inline]
pub fn miscount(name: &str, (fewest, most): (usize, usize), given: usize) -> Option<String> {
    if (fewest..=most).contains(&given) {
        return None;
    }
    let wanted = match most {
        usize::MAX => format!("at least {}", crate::error::counted(fewest, "argument")),
        _ if fewest == most => crate::error::counted(most, "argument"),
        _ => format!("{fewest} to {most} arguments"),
    };
    Some(format!("`{name}` takes {wanted}, but is given {given}"))
}
