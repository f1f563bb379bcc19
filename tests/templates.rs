//! In each programming language, a template with random fillings reads back as the tree that was
//! asked for: that of the same code with brackets around every part.

use fastrand::Rng;
use sitta::{Format, Script, Tree};

use crate::common::seeded;

struct Language {
    format: Format,
    word: &'static str,
    /// A file, with `@` where an expression can stand.
    file: &'static str,
    /// Expressions, with `@` for each part.
    forms: &'static str,
}

const SHARED: &str =
    "@ + @ ¦ @ * @ ¦ @ - @ ¦ @ == @ ¦ -@ ¦ @.size ¦ g(@, @) ¦ @[@] ¦ @ << @ ¦ @ & @";
const JS: &str =
    "@ ? @ : @ ¦ x => @ ¦ @ ** @ ¦ @ ?? @ ¦ @ || @ ¦ typeof @ ¦ new A(@) ¦ {k: @} ¦ @, @ ¦ @(1)";

/// A random expression of these forms, with each part between `marks`.
fn expression(forms: &[&str], depth: u8, rng: &mut Rng, marks: [&str; 2]) -> String {
    if depth == 0 {
        return ["p", "q", "r"][rng.usize(..3)].into();
    }
    let mut pieces = forms[rng.usize(..forms.len())].split('@');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| {
        let depth = rng.u8(..depth);
        [&text, marks[0], &expression(forms, depth, rng, marks), marks[1], piece].concat()
    })
}

fn check(Language { format, word, file, forms }: Language) {
    let forms = Vec::from_iter(SHARED.split(" ¦ ").chain(forms.split(" ¦ ")));
    // A rule for each form builds it from a call, so the editor must find every bracket itself.
    let call = |(number, form): (usize, &&str)| {
        format!("f{number}({})", vec!["@"; form.matches('@').count()].join(", "))
    };
    let calls = Vec::from_iter(forms.iter().enumerate().map(call));
    let calls = Vec::from_iter(calls.iter().map(String::as_str));
    let with_holes = |text: &str| {
        ["$a", "$b", "$c"].iter().fold(text.to_owned(), |it, hole| it.replacen('@', hole, 1))
    };
    let rule = |(call, form): (&&str, &&str)| {
        format!("rewrite {word}`{}` => {word}`{}`;", with_holes(call), with_holes(form))
    };
    let script =
        Script::compile("rules", &String::from_iter(calls.iter().zip(&forms).map(rule))).unwrap();
    let mut with_brackets = 0;
    for seed in 0..seeded(100).cases {
        let wanted = expression(&forms, 3, &mut Rng::with_seed(seed.into()), ["(", ")"]);
        let old = expression(&calls, 3, &mut Rng::with_seed(seed.into()), ["", ""]);
        let old = Tree::read("old", &file.replace('@', &old), format).unwrap();
        let new = script.on(&old).run().unwrap().tree.edited();
        let new = new.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{wanted}"));
        let read = |text: &str| Tree::read("new", text, format).unwrap();
        assert!(
            read(&new) == read(&file.replace('@', &format!("({wanted})"))),
            "seed {seed}\n{wanted}\n{new}"
        );
        with_brackets += usize::from(
            new.matches('(').count() > file.matches('(').count() + new.matches("g(").count(),
        );
    }
    assert!(with_brackets > 5, "only {with_brackets} cases needed brackets");
}

macro_rules! languages {
    ($($name:ident: $format:ident, $word:literal, $file:literal, $forms:expr;)*) => {
        $(#[test]
        fn $name() {
            check(Language { format: Format::$format, word: $word, file: $file, forms: $forms });
        })*
    };
}

languages! {
    python: Python, "python", "x = @\n", "@ if @ else @ ¦ not @ ¦ @ and @ ¦ lambda: @ ¦ @ ** @ ¦ [@ for i in @]";
    javascript: JavaScript, "js", "x = @;\n", JS;
    typescript: TypeScript, "ts", "x = @;\n", "@ as T ¦ @! ¦ @ ? @ : @ ¦ @ || @";
    tsx: Tsx, "ts", "x = @;\n", "<a b={@} /> ¦ @ ? @ : @ ¦ @ && @";
    java: Java, "java", "class A { int x = @; }\n", "@ ? @ : @ ¦ (long) @ ¦ @ instanceof B ¦ !@ ¦ @.m(@)";
    rust: Rust, "rust", "fn f() { let x = @; }\n", "&@ ¦ @? ¦ @ as u8 ¦ |i| @ ¦ @ .. @ ¦ *@ ¦ @.m(@)";
    go: Go, "go", "package a\n\nvar x = @\n", "!@ ¦ @ && @ ¦ &@ ¦ @.(T)";
    c: C, "c", "void f() { x = @; }\n", "@ ? @ : @ ¦ (long) @ ¦ !@ ¦ @->m ¦ @ || @";
}
