//! The statements and expressions of a checked script.

use std::rc::Rc;

use super::load::TreeFile;
use super::vocabulary::{Builtin, Observer};
use super::{Pattern, RoutineId, Site};
use crate::tree::{Label, Node, Symbol, Text};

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
    While(Expression, Box<Statement>),
    /// `variable[i][j] operator= value`, with any number of indexes and maybe no operator.
    Assign(Variable, Change),
    /// The same for `current`, with at least one index. It replaces the current node.
    AssignInCurrent(Change),
    Print(Vec<Expression>),
    Replace(Expression),
    /// Puts a list of nodes in the current one's place; `delete` has none.
    Splice(Option<Expression>),
    /// A message, and the node that it is about if that is not the current one.
    Warn(Expression, Option<Expression>),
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

/// An assignment, but for what it starts from.
pub struct Change {
    pub indexes: Vec<Expression>,
    pub operator: Option<Operator>,
    pub value: Expression,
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
    Call,
    Picture,
    Partial,
    Title,
    Code,
    Style,
    Row,
}

/// The name that each has in a script. A step has none.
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
    /// A tree with holes, and what fills them.
    #[cfg_attr(not(feature = "code"), expect(dead_code))]
    Template(Fill, Vec<Item>),
    Call(Callee, Vec<Item>),
    /// A walk, action or function as a value, with its first arguments.
    Bind(Callee, Vec<Item>),
    Nested {
        walk: Callee,
        arguments: Vec<Item>,
        subject: Subject,
    },
    Printed(Box<Expression>),
    /// The value of the expression, with a warning if it springs the trap.
    Watched(Box<Expression>, Trap),
    Attempt(Vec<Item>),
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
    /// A string node is joined to text, quotes and all.
    Quotes,
    /// The same, or an array or an object is, where the other operand is known to be text.
    JoinedToText,
    /// A number is added to `value`, which joins them as text.
    AddedToLabel,
    /// A number is compared with `value`, which it never equals.
    ComparedWithLabel,
    /// `x.name` gives the label of an object that has this key.
    HiddenKey(&'static str),
    /// `x["k"] = v` adds this key to the node that is the key.
    OwnKey(Text),
    /// `x in array` looks among labels, and an array of data has none.
    InArray,
    /// An array is compared with a list, or what it holds under this key is matched against one.
    ArrayForList(Option<Text>),
}

pub enum Callee {
    Routine(RoutineId),
    Builtin(Builtin),
    /// One of [`Program::hosted`](super::Program::hosted).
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
