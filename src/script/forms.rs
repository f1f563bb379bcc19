//! The statements and expressions of a checked script: the tree that the engine compiles.
//!
//! It differs from the syntax tree in that names are numbers, and shorthand such as `find`, `let`
//! and `n++` is written out. `docs/language.md` says what each construct means.

use std::rc::Rc;

use super::load::TreeFile;
use super::vocabulary::{Builtin, Observer};
use super::{Pattern, RoutineId, Site};
use crate::tree::{Label, Node, Symbol, Text};

#[derive(Clone, Copy)]
pub enum Variable {
    /// A parameter or a local variable, by its slot in the routine's frame.
    Local(usize),
    /// A `state` variable, by its index in [`Routine::states`](super::Routine::states).
    State(usize),
    /// A `scoped` variable, by its index in the same list.
    Scoped(usize),
}

pub struct Statement {
    pub site: Site,
    pub form: Do,
}

/// The forms of a statement.
pub enum Do {
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    Match(Expression, Vec<Arm<Statement>>),
    /// `for x in e { … }`, with the slot of `x`.
    For(usize, Expression, Box<Statement>),
    While(Expression, Box<Statement>),
    /// `variable[i][j] operator= value`, with any number of indexes and maybe no operator.
    Assign(Variable, Change),
    /// An assignment such as `current["k"] = e;`, which replaces the current node. It has at least
    /// one index.
    AssignInCurrent(Change),
    Print(Vec<Expression>),
    /// `!e;`
    Replace(Expression),
    /// `!..nodes;`, which puts a list of nodes in the current one's place, or with none `delete;`.
    Splice(Option<Expression>),
    /// `warn message at node;`. Without `at`, it is about the current node.
    Warn(Expression, Option<Expression>),
    Emit(Channel, Expression),
    Assert(Expression),
    /// An expression that is run for its effects.
    Evaluate(Expression),
    /// `w(a);`, which runs a walk's or an action's body in this visit. The number says which of the
    /// routine's inlinings this is, and so which copy of the state it uses.
    Inline(Callee, Vec<Item>, usize),
    WalkTo(Expression),
    /// `walk again;`
    Again,
    Skip,
    Stop,
    Return(Expression),
}

/// All of an assignment but its variable: the `[i][j] += e` of `x[i][j] += e`.
pub struct Change {
    pub indexes: Vec<Expression>,
    pub operator: Option<Operator>,
    pub value: Expression,
}

/// What an `emit` hands over: a step, or else what is named before the colon, as in
/// `emit note: e;`.
#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Step,
    Start,
    Note,
    Detail,
    Context,
    Remark,
    Breaks,
    Call,
    Picture,
    Partial,
    Title,
    Code,
    Style,
    Row,
}

/// The name of each channel in a script. A step has none.
pub const CHANNELS: [(&str, Channel); 13] = [
    ("start", Channel::Start),
    ("note", Channel::Note),
    ("detail", Channel::Detail),
    ("context", Channel::Context),
    ("remark", Channel::Remark),
    ("breaks", Channel::Breaks),
    ("call", Channel::Call),
    ("picture", Channel::Picture),
    ("partial", Channel::Partial),
    ("title", Channel::Title),
    ("code", Channel::Code),
    ("style", Channel::Style),
    ("row", Channel::Row),
];

/// `pattern if guard => body`, in a `match` statement or expression.
pub struct Arm<Body> {
    pub pattern: Pattern,
    pub guard: Option<Expression>,
    pub body: Body,
}

pub struct Expression {
    pub site: Site,
    pub form: Form,
}

/// The forms of an expression.
pub enum Form {
    Literal(Label),
    /// A tree literal, such as `` `f(x, 1)` ``.
    Tree(Node),
    /// `file "a.json"`
    File(Rc<TreeFile>),
    Variable(Variable),
    Constant(RoutineId),
    Observer(Observer),
    /// `x.name`. On a map it gives an entry. On a node it gives what the observer of that name
    /// sees.
    Field(Box<Expression>, Text, Option<Observer>),
    Index(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    /// `a && b && …`
    All(Vec<Expression>),
    /// `a || b || …`
    Any(Vec<Expression>),
    /// A run of operators such as `a + b - c`, applied from the left.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    Compare(Comparison, Box<Expression>, Box<Expression>),
    /// `e is P`, and also `?P`, whose subject is `current`.
    Is(Box<Expression>, Pattern),
    /// `if c then a else b`
    Choose(Box<[Expression; 3]>),
    /// `match e { P => a, Q => b }`
    Select(Box<Expression>, Vec<Arm<Expression>>),
    List(Vec<Item>, Option<Box<Each>>),
    Map(Vec<(Expression, Expression)>, Option<Box<Each>>),
    /// A new node, such as `Add(x, 0)`.
    Build(Symbol, Vec<Item>),
    /// A template of code, `` language`f($x)` ``, and the values that fill its holes.
    #[cfg_attr(not(feature = "code"), expect(dead_code))]
    Template(Fill, Vec<Item>),
    Call(Callee, Vec<Item>),
    /// A walk, action or function as a value, with its first arguments.
    Bind(Callee, Vec<Item>),
    /// `~walk(arguments) on subject`, which runs a walk to its end.
    Nested {
        walk: Callee,
        arguments: Vec<Item>,
        subject: Subject,
    },
    /// `printed(e)`
    Printed(Box<Expression>),
    /// An expression whose value is checked as the script runs, to warn if it falls into the trap.
    Watched(Box<Expression>, Trap),
    /// `attempt(w, t, limit)`
    Attempt(Vec<Item>),
    /// `fail message at node`, or the same with `reject`.
    Fail {
        rejects: bool,
        message: Box<Expression>,
        at: Option<Box<Expression>>,
    },
}

/// Makes a template's tree from the nodes for each of its holes, or says why they do not fit.
pub type Fill = Rc<dyn Fn(&[Vec<Node>]) -> Result<Node, String>>;

/// A mistake that shows only in a value, as the script runs.
#[derive(Clone)]
pub enum Trap {
    /// A string node is an operand of `+`, so its quotes become part of the text.
    Quotes,
    /// A string node, an array or an object is added to what is known to be text.
    JoinedToText,
    /// A number is added to `value`, which joins them as text.
    AddedToLabel,
    /// A number is compared with `value`, which it never equals.
    ComparedWithLabel,
    /// `x.name` gives the label of an object that has this key.
    HiddenKey(&'static str),
    /// `x["k"] = v` is applied to the member `k` itself, and not to the object that has it.
    OwnKey(Text),
    /// `x in array` looks among the labels of the children, and not among the items.
    InArray,
    /// An array, which is a node, is compared with a list. With a key, the array is under that key,
    /// and is matched against a list pattern.
    ArrayForList(Option<Text>),
}

pub enum Callee {
    Routine(RoutineId),
    Builtin(Builtin),
    /// One of [`Program::hosted`](super::Program::hosted).
    Hosted(usize),
    /// A routine in a value, which is not known until the script runs.
    Value(Box<Expression>),
}

/// The tree that a nested walk runs on.
pub enum Subject {
    /// The current node, which is replaced by the tree that the walk leaves.
    Current,
    /// The current node, for `~w` in a function, where the replacements are not kept.
    Copy,
    /// The `t` of `~w on t`.
    Other(Box<Expression>),
}

/// An argument, or an element of a list. With `spread` it is `..xs`, and stands for several.
pub struct Item {
    pub spread: bool,
    pub value: Expression,
}

/// The `for x in source if filter` of a comprehension. `slot` is the slot of `x`.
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
