//! The names that every script starts with. A script's own names shadow them.

use super::Effects;

/// Declares an enum, and a table of each variant's name in scripts and further facts.
macro_rules! vocabulary {
    ($(#[$doc:meta])* $kind:ident, $facts:ty: $($variant:ident $name:literal $fact:expr,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq)]
        pub enum $kind { $($variant,)* }

        impl $kind {
            const TABLE: &[($kind, &str, $facts)] = &[$(($kind::$variant, $name, $fact),)*];

            pub fn named(name: &str) -> Option<$kind> {
                match name {
                    $($name => Some($kind::$variant),)*
                    _ => None,
                }
            }

            pub fn names() -> impl Iterator<Item = &'static str> {
                Self::TABLE.iter().map(|entry| entry.1).filter(|name| !name.trim().is_empty())
            }

            pub fn name(self) -> &'static str {
                Self::TABLE[self as usize].1
            }

            pub fn facts(self) -> $facts {
                Self::TABLE[self as usize].2
            }
        }
    };
}

/// What an observer looks at.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    /// The observer looks at one node, so it also works on any other, as `x.name`.
    Node,
    /// The observer looks at the current visit.
    Visit,
    /// The observer looks outside the current subtree, which a `memo`, `once` or `local` walk must
    /// not do.
    Around,
}

vocabulary! {
    /// A standard name, such as `depth`, whose value depends on where the walk stands.
    Observer, View:
    Value "value" View::Node,
    Name "name" View::Node,
    Data "data" View::Node,
    Type "type" View::Node,
    Spelling "spelling" View::Node,
    Source "source" View::Node,
    Line "line" View::Node,
    Column "column" View::Node,
    Arity "arity" View::Node,
    Leaf "leaf" View::Node,
    Child "child" View::Node,
    Children "children" View::Node,
    Current "current" View::Visit,
    From "from" View::Visit,
    Down "down" View::Visit,
    Up "up" View::Visit,
    Parent "parent" View::Visit,
    First "first" View::Visit,
    Last "last" View::Visit,
    Next "next" View::Visit,
    Filename "filename" View::Visit,
    // The resolver makes the next two, and their blank names keep scripts from using them.
    // `Finding` is the line that `find P;` prints. `Family` is the family of languages of the
    // tree's file, which a template tests before it matches.
    Finding "" View::Visit,
    Family " " View::Visit,
    Start "start" View::Around,
    Root "root" View::Around,
    Tree "tree" View::Around,
    Depth "depth" View::Around,
    Branch "branch" View::Around,
    Path "path" View::Around,
    Ancestors "ancestors" View::Around,
}

const MANY: usize = usize::MAX;

vocabulary! {
    /// A standard function, with the fewest and the most arguments that it takes.
    Builtin, (usize, usize):
    Kind "kind" (1, 1),
    Node "node" (2, 2),
    WithChild "withChild" (3, 3),
    WithoutChild "withoutChild" (2, 2),

    Text "text" (1, 1),
    Number "number" (1, 1),
    Quote "quote" (1, 1),
    Upper "upper" (1, 1),
    Lower "lower" (1, 1),
    Trim "trim" (1, 1),
    Split "split" (2, 2),
    Join "join" (2, 2),
    Replace "replace" (3, 3),
    Repeat "repeat" (2, 2),
    StartsWith "startsWith" (2, 2),
    EndsWith "endsWith" (2, 2),
    Closest "closest" (2, 2),
    Gist "gist" (2, 2),
    Matches "matches" (2, 2),
    Captures "captures" (2, 2),
    Write "write" (2, 2),
    Units "units" (1, 1),
    FromUnits "fromUnits" (1, 1),

    Length "length" (1, 1),
    Slice "slice" (2, 3),
    Position "position" (2, 2),
    Reverse "reverse" (1, 1),
    Sort "sort" (1, 1),
    Range "range" (2, 2),
    Sum "sum" (1, 1),
    Union "union" (0, MANY),
    Without "without" (2, 2),
    Overlaps "overlaps" (2, 2),
    Keys "keys" (1, 1),
    Values "values" (1, 1),
    Get "get" (3, 3),
    Zip "zip" (2, 2),

    Min "min" (0, MANY),
    Max "max" (0, MANY),
    Abs "abs" (1, 1),
    Sign "sign" (1, 1),
    Floor "floor" (1, 1),
    Ceil "ceil" (1, 1),
    Round "round" (1, 1),
    Trunc "trunc" (1, 1),
    Fround "fround" (1, 1),
    Sqrt "sqrt" (1, 1),
    Cbrt "cbrt" (1, 1),
    Pow "pow" (2, 2),
    Hypot "hypot" (2, 2),
    Exp "exp" (1, 1),
    Expm1 "expm1" (1, 1),
    Log "log" (1, 1),
    Log1p "log1p" (1, 1),
    Log2 "log2" (1, 1),
    Log10 "log10" (1, 1),
    Sin "sin" (1, 1),
    Cos "cos" (1, 1),
    Tan "tan" (1, 1),
    Asin "asin" (1, 1),
    Acos "acos" (1, 1),
    Atan "atan" (1, 1),
    Atan2 "atan2" (2, 2),
    Sinh "sinh" (1, 1),
    Cosh "cosh" (1, 1),
    Tanh "tanh" (1, 1),
    Asinh "asinh" (1, 1),
    Acosh "acosh" (1, 1),
    Atanh "atanh" (1, 1),
    Random "random" (0, 0),
    Now "now" (0, 0),
}

impl Builtin {
    pub fn effects(self) -> Effects {
        match self {
            Builtin::Random | Builtin::Now => Effects::VARIES,
            _ => Effects::empty(),
        }
    }
}
