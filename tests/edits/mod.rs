//! Edits of generated files in every format. `PROPTEST_CASES=5000` searches for longer.

mod files;

use std::fs;
use std::path::Path;

use crate::common::{seeded, sitta, write};
use files::Maker;

const GRAMMAR: &str = r##"
WHITESPACE = _{ " " | "\t" | NEWLINE }
COMMENT = _{ "#" ~ (!NEWLINE ~ ANY)* }
file = { SOI ~ list* ~ EOI }
list = { "[" ~ (word | list) ~ ("," ~ (word | list))* ~ "]" }
word = @{ ASCII_ALPHANUMERIC+ }
"##;

/// What `shuffle.walk` may do in a format: each function's name and value, for the parent `p`.
fn rules(extension: &str) -> Vec<(&str, &str)> {
    match extension {
        "json" | "jsonc" | "jsonl" => vec![
            (
                "fresh",
                r#"if p is object(..) then "new"(json`{"x": [1, {}]}`) else [n, json`[[1], 2]`][n % 2 + 1]"#,
            ),
            ("fixed", r##"if p is object(..) | array(..) | "#document"(..) then 0 else null"##),
            ("wrapped", r#"if p is object(..) then "key"("object"(x)) else "array"(x)"#),
            ("unwrapped", "match x { array(y, ..) => y, key(y) => \"other\"(y), _ => x }"),
            ("renamed", "p"),
        ],
        "tree" | "aterm" => vec![],
        "scm" | "clj" => vec![
            ("fixed", r#"if p is "'"(_) then null else if p is "()"(..) then 1 else 0"#),
            ("fewest", r##"if p is "#document"(..) then 2 else 0"##),
            ("renamed", r##"if p is "#document"(..) then p else ["new", "[]"][p.arity % 2 + 1]"##),
        ],
        "outline" => vec![
            ("fewest", r##"if p is "#document"(..) then 2 else 0"##),
            ("fresh", "[New, New(One, Two(Three))][n % 2 + 1]"),
            ("renamed", r##"if p is "#document"(..) then p else p.value + " too""##),
        ],
        "xml" => vec![
            (
                "fixed",
                r#"if p is e(..) then length([x for x in p if startsWith(x.value, "@")]) else null"#,
            ),
            ("fresh", r#"[New, New("@id"("'\""), Inner("<&"))][n % 2 + 1]"#),
            ("unwrapped", "if x is e(.., y) && !startsWith(y.value, \"@\") then y else x"),
        ],
        "js" => vec![
            (
                "fixed",
                r#"match p { Program(..) | Block(..) | Call(..) | Conditional(..) | "+"(..) | "*"(..) | "-"(..) | "&&"(..) => 0, _ => null }"#,
            ),
            (
                "fewest",
                "if p is Block(..) then 0 else if p is Program(..) | Call(..) then 1 else p.arity",
            ),
            ("most", "if p is Program(..) | Block(..) | Call(..) then 9 else p.arity"),
            (
                "fresh",
                r#"if p is Program(..) | Block(..) then source`function h(a) { return a; } 1;`[n % 2 + 1] else source`f(a + 1, b => b, "s", -1);`[1][1][n % 5 + 1]"#,
            ),
            ("wrapped", r#"if p is Program(..) | Block(..) then Block(x) else "*"(x, 2)"#),
            (
                "unwrapped",
                "match x { Block(y, ..) | Conditional(_, y, _) | \"+\"(y, _) | Call(.., y) => y, _ => x }",
            ),
            (
                "renamed",
                r#"match p { "+"(..) => "*", "*"(..) => "||", "&&"(..) => "Call", _ => p }"#,
            ),
        ],
        "lambda" | "corelambda" => vec![
            ("fixed", "match p { App(..) | If(..) => 0, Prim(..) | Abs(_, _) => 1, _ => null }"),
            ("fewest", "p.arity"),
            ("most", "p.arity"),
            ("fresh", r#"[App(Var("f"), 1), Var("v"), 7][n % 3 + 1]"#),
            ("wrapped", r#"App(Var("f"), x)"#),
            ("unwrapped", "match x { App(_, y) | Abs(_, y, ..) => y, _ => x }"),
            ("renamed", "p"),
        ],
        _ => vec![
            ("fixed", "if p is list(..) then 0 else null"),
            ("fewest", "if p.arity > 1 then 1 else 9"),
            ("most", "if p.arity > 1 then 9 else 0"),
            ("fresh", r#""word"("new")"#),
            ("wrapped", r#""list"(x)"#),
            ("unwrapped", "if x is list(y, ..) then y else x"),
            ("renamed", "p"),
        ],
    }
}

fn script(extension: &str) -> String {
    let usual = [
        ("fixed", "p", "0"),
        ("fewest", "p", "0"),
        ("most", "p", "9"),
        ("fresh", "p, n", r#"[New, New(1, "s", One(Two))][n % 2 + 1]"#),
        ("wrapped", "p, x", "Box(x)"),
        ("unwrapped", "p, x", "if x.leaf then x else x[-1]"),
        ("renamed", "p", r#""other""#),
    ];
    let functions = usual.map(|(name, parameters, usual)| {
        let own = rules(extension).into_iter().find(|rule| rule.0 == name);
        format!("function {name}({parameters}) = {};\n", own.map_or(usual, |rule| rule.1))
    });
    include_str!("shuffle.walk").to_owned() + &functions.concat()
}

/// Runs a command on one file, and gives what it writes.
fn run(folder: &Path, file: &str, arguments: &[&str]) -> String {
    let grammar: &[&str] = if file.ends_with("pairs") { &["--grammar", "g.pest"] } else { &[] };
    let run = sitta(folder, &[arguments, grammar, &[file]].concat(), "");
    let text = fs::read_to_string(folder.join(file)).unwrap();
    assert!(run.code == 0, "{arguments:?}\n{}\n{text}", run.stderr);
    run.stdout
}

fn check(extension: &str) {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), &format!("file.{extension}"));
    write(folder, "g.pest", GRAMMAR);
    write(folder, "shuffle.walk", script(extension));
    for seed in 0..seeded(25).cases {
        let old = Maker::file(extension, seed.into());
        let edited = |arguments: &[&str]| {
            write(folder, file, &old);
            run(folder, file, &[&["run", "-i"], arguments].concat());
            fs::read_to_string(folder.join(file)).unwrap()
        };
        // One change keeps the editor from seeing at once that the tree is the same.
        let rebuild = r#"if up then !if value != "a1z" then node(current, children)
            else if type == "string" then "b1z" else node("b1z", children);"#;
        assert_eq!(edited(&["-e", rebuild]), old.replace("a1z", "b1z"), "seed {seed}");

        let shuffle = ["shuffle.walk", "--arg", &format!("seed={seed}")];
        write(folder, file, &old);
        // A walk that returns the tree gives it in term notation, whatever its file was.
        write(
            folder,
            "shown.walk",
            "use \"shuffle.walk\";\nwalk shown(seed) { return ~main(seed); }",
        );
        let wanted = run(folder, file, &["run", "shown.walk", shuffle[1], shuffle[2]]);
        let new = edited(&shuffle);
        let shown = run(folder, file, &["run", "-e", "return current;"]);
        let plain = |tree: &str| tree.replacen("Term(\"greek\"", "Term(\"lambda\"", 1);
        assert_eq!(plain(&shown), plain(&wanted), "seed {seed}\n{old}\n{new}");
        let words = old.split(|it: char| !it.is_alphanumeric());
        for comment in words.filter(|word| word.starts_with('c') && word.ends_with('z')) {
            let survives = wanted.contains(&comment.replace('c', "a"));
            assert!(!survives || new.contains(comment), "seed {seed}: {comment}\n{old}\n{new}");
        }
        assert!(!old.contains('\r') || !new.replace("\r\n", "").contains('\n'), "seed {seed}");
    }
}

macro_rules! formats {
    ($($extension:ident)*) => {
        $(#[test]
        fn $extension() {
            check(stringify!($extension));
        })*
    };
}

formats!(json jsonc jsonl tree aterm scm clj xml outline js lambda corelambda pairs);
