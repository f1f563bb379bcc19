//! Tables of the JavaScript that Source §2 leaves out, for errors that name it and say what to
//! write instead.

/// Each row has some tokens, what a message calls them, and what to write instead. In the second,
/// `{}` stands for the token that was found.
pub type Table = &'static [(&'static [&'static str], &'static str, &'static str)];

pub const ASSIGNMENT: &str = "assignment with `{}`";
const NEW_NAME: &str =
    "names never change; declare a new one with `const`, or pass the new value to a function";
pub const PAIRS: &str =
    "build data with `pair` and `list`, and take it apart with `head` and `tail`";

/// Words, wherever they stand.
pub const WORDS: Table = &[
    (&["let", "var"], "`{}`", "declare the name with `const`"),
    (&["for", "while", "do"], "a `{}` loop", "write a function that calls itself"),
    (&["break", "continue"], "`{}`", "use `return` to leave a function"),
    (&["switch", "case", "default"], "`{}`", "use `if` and `else`, or `? :`"),
    (&["export"], "`{}`", "the stepper reads one file; leave the word out"),
    (&["class", "new", "this", "super", "delete", "in", "instanceof", "with"], "`{}`", PAIRS),
    (&["throw", "try", "catch", "finally"], "`{}`", "call `error` to stop the program"),
    (&["typeof"], "`{}`", "use `is_number`, `is_string`, `is_boolean`, `is_function` or `is_pair`"),
    (&["and", "or"], "`{}`", "write `&&` for and, and `||` for or"),
    (&["void"], "`{}`", "write `undefined`"),
    (&["await", "yield"], "`{}`", "use plain functions"),
    (&["function"], "a `function` expression", "write an arrow function, such as `x => x + 1`"),
];

/// Signs after a whole operand. A longer sign comes before one that it starts with.
pub const AFTER_AN_OPERAND: Table = &[
    (
        &["=>"],
        "what stands before this `=>`",
        "give plain names, as in `(x, y) => x + y`, and put brackets around a function that is an operand",
    ),
    (&["=<"], "`=<`", "write `<=`"),
    (&["=="], "`==`", "write `===`"),
    (&["!="], "`!=`", "write `!==`"),
    (&["**", "^"], "`{}`", "for a power, write `math_pow(x, y)`"),
    (&["++", "--", "+=", "-=", "*=", "/=", "%=", "="], ASSIGNMENT, NEW_NAME),
    (&["??"], "`??`", "use `is_null` and `? :`"),
    (
        &["<<", ">>", "&", "|"],
        "the bitwise operator `{}`",
        "use `&&` and `||` for booleans, and arithmetic for numbers",
    ),
    (&["["], "array access with `[ ]`", "use `list_ref` on a list, or `char_at` on a string"),
    (
        &["?.", "."],
        "property access with `{}`",
        "write `math_sqrt` for `Math.sqrt`, `display` for `console.log`, and `length(xs)` for `xs.length`",
    ),
];

/// Signs where an operand should start.
pub const AS_AN_OPERAND: Table = &[
    (&["["], "an array", PAIRS),
    (&["{"], "an object", PAIRS),
    (&["..."], "`...`", "pass a list instead"),
    (&["++", "--"], ASSIGNMENT, NEW_NAME),
    (&["+"], "`+` before a value", "leave it out"),
    (&["~"], "the bitwise operator `~`", "use `!` for booleans, and arithmetic for numbers"),
];

/// Signs where a parameter or another new name should stand.
pub const AS_A_PARAMETER: Table = &[
    (&["..."], "a rest parameter, `...`,", "pass a list instead"),
    (&["[", "{"], "destructuring", "declare one plain name, and use `head` and `tail`"),
];

/// The tokens of these tables that Source §3 has.
const SECTION_3: [&str; 8] = ["let", "for", "while", "break", "continue", "=", "[", "..."];

/// The message that Source §2 lacks `what`, which starts with `token`. It says so if Source §3 has
/// it.
pub fn refusal(what: &str, token: &str) -> String {
    let is_later = SECTION_3.contains(&token) && what != "destructuring";
    let why = match () {
        () if is_later => ": it belongs to Source §3, which substitution cannot explain",
        () if what == ASSIGNMENT || token == "var" || token == "do" => {
            ": names change only from Source §3 on, which substitution cannot explain"
        }
        () => "",
    };
    format!("{} is not part of Source §2{why}", what.replace("{}", token))
}
