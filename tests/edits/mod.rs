//! Edits of generated files in every format. `PROPTEST_CASES=5000` searches for longer.

mod data;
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

/// TOML cannot keep every order of keys, so trees are compared in this one.
const SORT_KEYS: &str =
    "use lists; rewrite object(..) => node(current, sortBy(children, key => key.value));";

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
        "yaml" | "toml" => vec![
            (
                "fresh",
                r#"if p is object(..) then node("new" + n, [json`{"x": [1, {}]}`]) else [n, true, "two\nlines\n", json`[[1], {"y": 2}]`, json`[{"z": {"q": 1}}]`, json`{"w": 1}`][n % 6 + 1]"#,
            ),
            (
                "fewest",
                r##"match p { object(..) | array(..) => 0, "#document"(..) => 2, _ => 1 }"##,
            ),
            ("most", r##"if p is object(..) | array(..) | "#document"(..) then 9 else 1"##),
            (
                "wrapped",
                r#"if p is object(..) then node("w" + x.value, ["object"(x)]) else "array"(x)"#,
            ),
            (
                "unwrapped",
                r#"if p is object(..) then node("u" + x.value, x.children) else match x { array(y, ..) | object(_(y), ..) => y, _ => x }"#,
            ),
            ("renamed", "p"),
        ],
        "html" => vec![
            (
                "fixed",
                r#"if p is div(..) then length([x for x in p if startsWith(x.value, "@")]) else null"#,
            ),
            (
                "fresh",
                r#"["b"("x"), node("br", []), "section"("@id"("'\""), "i"("<&"))][n % 3 + 1]"#,
            ),
            ("wrapped", r#""section"(x)"#),
            ("unwrapped", "if x is div(.., y) && !startsWith(y.value, \"@\") then y else x"),
        ],
        "tree" | "aterm" => vec![],
        "scm" | "clj" => vec![
            ("fixed", r#"if p is "'"(_) then null else if p is "()"(..) then 1 else 0"#),
            ("fewest", r##"if p is "#document"(..) then 2 else 1"##),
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
    assert!(run.code == 0, "{arguments:?}\n{}", run.stderr);
    run.stdout
}

/// A folder with the scripts for one format, and the name of the file to edit there.
struct Bench {
    folder: tempfile::TempDir,
    file: String,
}

impl Drop for Bench {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.folder.disable_cleanup(true);
            eprintln!("the files are kept in {}", self.folder.path().display());
        }
    }
}

impl Bench {
    fn new(extension: &str) -> Bench {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), "g.pest", GRAMMAR);
        write(folder.path(), "shuffle.walk", script(extension));
        Bench { folder, file: format!("file.{extension}") }
    }

    /// What a command writes, given a file with this text.
    fn run(&self, text: &str, arguments: &[&str]) -> String {
        write(self.folder.path(), &self.file, text);
        write(self.folder.path(), "given", text);
        run(self.folder.path(), &self.file, arguments)
    }

    fn edited(&self, text: &str, arguments: &[&str]) -> String {
        self.run(text, &[&["run", "-i"], arguments].concat());
        fs::read_to_string(self.folder.path().join(&self.file)).unwrap()
    }
}

fn comments(text: &str) -> Vec<&str> {
    numbered(text, 'c')
}

/// The words such as `c7z`, which go with the atom `a7z`. A `d` marks YAML's anchors and tags.
fn numbered(text: &str, letter: char) -> Vec<&str> {
    let words = text.split(|it: char| !it.is_alphanumeric());
    words.filter(|word| word.starts_with(letter) && word.ends_with('z')).collect()
}

/// What a unified diff makes of a text. It panics if a line of the diff does not fit.
fn patched(old: &str, diff: &str) -> String {
    let diff = diff.replace("\n\\ No newline at end of file\n", "\0");
    let (mut old, mut new) = (old.split_inclusive('\n').enumerate().peekable(), String::new());
    for line in diff.split_inclusive(['\n', '\0']).skip(2).map(|it| it.trim_end_matches('\0')) {
        let (sign, text) = line.split_at(1);
        if sign == "@" {
            let first: usize = text[3..].split([',', ' ']).next().unwrap().parse().unwrap();
            new.extend(std::iter::from_fn(|| Some(old.next_if(|(at, _)| at + 1 < first)?.1)));
        } else if sign != "+" {
            assert_eq!(old.next().unwrap().1, text);
        }
        new.push_str(if sign == "+" || sign == " " { text } else { "" });
    }
    new + &old.map(|(_, line)| line).collect::<String>()
}

fn check(extension: &str) {
    let bench = Bench::new(extension);
    for seed in 0..seeded(25).cases {
        let old = Maker::file(extension, seed.into());
        let edited = |arguments: &[&str]| bench.edited(&old, arguments);
        // One change keeps the editor from seeing at once that the tree is the same.
        let rebuild = r#"if up then !if !startsWith(value, "a1z") then node(current, children)
            else if type == "string" then "b" + slice(value, 2) else node("b1z", children);"#;
        assert_eq!(edited(&["-e", rebuild]), old.replace("a1z", "b1z"), "seed {seed}");

        let shuffle = ["shuffle.walk", "--arg", &format!("seed={seed}")];
        // A walk that returns the tree gives it in term notation, whatever its file was.
        let wanted = bench.run(&old, &[&["run", "--walk", "shown"], &shuffle[..]].concat());
        let new = edited(&shuffle);
        let shown = bench.run(&new, &["run", "-e", "return current;"]);
        let plain = |tree: &str| match extension {
            "toml" => {
                sitta(bench.folder.path(), &["run", "-e", SORT_KEYS, "--from", "term"], tree).stdout
            }
            _ => tree.replacen("Term(\"greek\"", "Term(\"lambda\"", 1),
        };
        assert_eq!(plain(&shown), plain(&wanted), "seed {seed}");
        for comment in comments(&old) {
            let survives = wanted.contains(&comment.replace('c', "a"));
            assert!(!survives || new.contains(comment), "seed {seed}: {comment}");
        }
        for property in numbered(&old, 'd') {
            let survives = wanted.contains(&property.replace('d', "a"));
            assert!(!survives || new.contains(property), "seed {seed}: {property}");
        }
        assert!(!old.contains('\r') || !new.replace("\r\n", "").contains('\n'), "seed {seed}");
        let diff = bench.run(&old, &[&["run", "--diff"], &shuffle[..]].concat());
        assert_eq!(patched(&old, &diff), new, "seed {seed}\n{diff}");

        if !comments(&old).is_empty() && extension != "aterm" {
            let new = edited(&[&["--walk", "replace"], &shuffle[..]].concat());
            let lost: Vec<_> = comments(&old).into_iter().filter(|it| !new.contains(it)).collect();
            assert_eq!(lost, [""; 0], "seed {seed}");
        }
    }
}

/// A file that is laid out as Sitta's writer would is so again after any edit.
fn check_layout(extension: &str, format: &str) {
    let bench = Bench::new(extension);
    let laid_out = |text: &str| {
        let tree = bench.run(text, &["show"]);
        sitta(bench.folder.path(), &["show", "--from", "term", "--to", format], &tree).stdout
    };
    for seed in 0..seeded(25).cases {
        let old = laid_out(&Maker::file(extension, seed.into()));
        let new = bench.edited(&old, &["shuffle.walk", "--arg", &format!("seed={seed}")]);
        let tidy = laid_out(&new);
        // Old brackets and end tags stay, though the writer would have left them out.
        let margins =
            |text: &str| Vec::from_iter(text.lines().map(|it| it.len() - it.trim_start().len()));
        let odd = margins(&new)
            .iter()
            .zip(margins(&tidy))
            .position(|(one, other)| *one != other)
            .unwrap_or(0);
        let near = |text: &str| {
            Vec::from_iter(text.lines().skip(odd.saturating_sub(4)).take(9)).join("\n")
        };
        assert!(
            margins(&new) == margins(&tidy),
            "seed {seed}\n{}\nis not laid out as\n{}",
            near(&new),
            near(&tidy)
        );
    }
}

#[test]
fn json_keeps_its_layout() {
    check_layout("json", "json");
}

#[test]
fn yaml_keeps_its_layout() {
    check_layout("yaml", "yaml");
}

#[test]
fn xml_keeps_its_layout() {
    check_layout("xml", "xml");
}

#[test]
fn source_keeps_its_layout() {
    check_layout("js", "source");
}

macro_rules! formats {
    ($($extension:ident)*) => {
        $(#[test]
        fn $extension() {
            check(stringify!($extension));
        })*
    };
}

formats!(json jsonc jsonl tree aterm scm clj xml yaml toml html outline js lambda corelambda pairs);
