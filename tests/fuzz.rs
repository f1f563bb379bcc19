//! Any text gives a result or a diagnostic, what is written can be read back, and formatting keeps
//! a script's meaning. `PROPTEST_CASES=100000 cargo test --release --test fuzz` searches for longer.

use std::sync::LazyLock;

use crate::common::{files_in, root, seeded, sitta, write};
use miette::{GraphicalReportHandler, GraphicalTheme};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use sitta::{Error, Format, Options, Script, Tree};

const FORMATS: [Format; 15] = [
    Format::Term,
    Format::Sexp,
    Format::Outline,
    Format::Json,
    Format::Xml,
    Format::Source,
    Format::Lambda,
    Format::CoreLambda,
    Format::Walk,
    Format::JsonLines,
    Format::Levels,
    Format::JsonWithComments,
    Format::Yaml,
    Format::Toml,
    Format::Html,
];

const SHORT_SAMPLES: [&str; 10] = [
    "%YAML 1.2\n---\n# c\n? &k !t a\n: - |2+ # d\n    x\n\n  - {é: *k, [b]: , c}\n  -\nd: >-\n e\n f\n<<: [g: 'h\n i']\n...\n- &a\n  - !!str\n",
    "# c\n- a: &b\n    c: \"d\" # e\n  f:\n  - ~\n  # g\n  - [1, .5,\n   0x1F]\n- *b\n",
    "a.\"é\" = [1_0, {b.c = 1979-05-27}, # c\n]\n[d.e] # f\ng = '''\nh'''\n[[i]]\n[d]\n[[i]]\n[i.j]\nk = +inf\n",
    "<!doctype html><P é=1 b c='&lt'>x<li><pre>\n<!--c--></b><svg><![CDATA[>]]><a/></svg><?p ?><script>a<b</script><td>",
    "root = [3, 9.0, 'a b', null, None, 15, x]",
    "<p>\n <b>a</b><i> <u/> </i>\n <b/> <b/>\n</p>",
    "#lang racket\n; a\n(f #| b |# #u8(1 2) #rx\"a\" #(x) `(,@y))",
    "<?xml version=\"1.0\"?><!DOCTYPE a><a b=\"&amp;\">t<!--c--><![CDATA[x]]><d/>&e;<?p q?></a>",
    "(define (f x) '(a . #\\() #;b [1 #t \"s\\n\"] |x y|) ; c",
    "f(\"a\\u00e9\\ud83c\", [1.50, (x, y)], \"odd\"())",
];

const EDITS: [&str; 5] = [
    "if up && !leaf then !node(current, reverse(children));",
    "if up && arity > 1 then !node(current, slice(children, 2));",
    r#"if leaf && type != "symbol" then !(value + "é\n <'");"#,
    r#"rewrite object(..) | p(..) => current + ["k"("array"(1))];"#,
    r#"rewrite array(x, ..) => x; rewrite object(..) if !root => "array"(current);"#,
];

static SAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let files = ["examples", "walks"]
        .into_iter()
        .flat_map(files_in)
        .map(|path| std::fs::read_to_string(path).unwrap());
    files.chain(SHORT_SAMPLES.iter().flat_map(|sample| [*sample; 8]).map(String::from)).collect()
});

/// A sample with a few pieces cut out, copied, or put in.
fn mutated() -> impl Strategy<Value = String> {
    let insertions = select(vec![
        "(", ")", "[", "}", "\"", "\\", "`", "..", "-", "é", "🌳", "\n", "\r", "\t", ",", ";", "0",
        "1e999", "_", "/*", "<", "&", ": ", " #", "'", "  ", "=", ">", "“", "\u{1b}", "",
    ]);
    let edit = (any::<Index>(), any::<Index>(), 0..12usize, insertions, 0..3u8);
    (select(SAMPLES.clone()), prop::collection::vec(edit, 0..4)).prop_map(|(sample, edits)| {
        let mut text: Vec<char> = sample.chars().collect();
        for (at, source, length, insertion, kind) in edits {
            let [at, source] = [at, source].map(|index| index.index(text.len() + 1));
            let copy: Vec<char> = text[source..].iter().take(length).copied().collect();
            match kind {
                0 => drop(text.drain(at..text.len().min(at + length))),
                1 => drop(text.splice(at..at, copy)),
                _ => drop(text.splice(at..at, insertion.chars())),
            }
        }
        text.into_iter().collect()
    })
}

/// A script of well-formed expressions that mostly make no sense.
fn script() -> impl Strategy<Value = String> {
    let atoms = "current data value child children from arity depth path tree s t \
        0 1 -1 2.5 1e300 \"\" \"é🌳\" true null [] {} A abs inner";
    let atom = select(atoms.split(' ').collect::<Vec<_>>()).prop_map(String::from);
    // In a form, # is a part and · a space.
    let forms = "(#+#) (#-#) (#%#) (#<#) (#==#) (#·in·#) (#&&#) (-#) [#,#] [..#] {k:#,(#):#} \
        F(#,..#) (#)[#] (#).data (#).children (#).k length(#) slice(#,#,#) sort(#) union(#,#) \
        without(#,#) zip(#,#) node(#,#) withChild(#,#,#) withoutChild(#,#) join(#,#) split(#,#) \
        repeat(#,#) replace(#,#,#) range(#,#) fromUnits(#) position(#,#) reverse(#) max(..#) \
        matches(#,#) captures(#,#) write(#,#) write(#,\"json\") (#).line (#·is·{a:_,b:x·if·#}) \
        (#·is·_(..r,x·if·x==#,..)) id(#) (#)(#) attempt(#,#) printed(#) (~inner·on·(#)) [#·for·e·in·#] \
        (if·#·then·#·else·#) (#·is·[..,_:number,..]) (match·#{F(x,..r)=>r,_=>#})";
    let fill = |form: &str, parts: &[String]| {
        let pieces = form.split('#').zip(parts.iter().map(String::as_str).cycle());
        let text: String = pieces
            .enumerate()
            .flat_map(|(index, (piece, part))| [if index == 0 { "" } else { part }, piece])
            .collect();
        text.replace('·', " ")
    };
    let forms: Vec<String> = forms.split_whitespace().map(String::from).collect();
    let expression = atom.prop_recursive(3, 12, 3, move |inner| {
        (select(forms.clone()), prop::collection::vec(inner, 3))
            .prop_map(move |(form, parts)| fill(&form, &parts))
    });
    let statements = vec![
        "s=#;",
        "t+=#;",
        "s[#]=#;",
        "!#;",
        "print #;",
        "walk to #;",
        "if up then !#;",
        "emit {rule:\"r\",result:#,changed:[#]};",
        "if start then emit start: #;",
        "~inner;",
        "if !root&&#==# then delete;",
        "if leaf then !..#;",
        "if from==1 then walk to [#];",
        "warn # at #;",
        "while s!=#{s=#;stop;}",
        "current[#]=#;",
        "if ?parent(_(_,..)) then return #;",
    ];
    let statement = (select(statements), prop::collection::vec(expression, 2))
        .prop_map(move |(form, parts)| fill(form, &parts));
    prop::collection::vec(statement, 1..4).prop_map(|body| {
        let helpers = "function id(x)=x;walk inner{if leaf{print 1;!0;}}";
        format!("{helpers}walk main{{state s=[1];scoped t=\"\";/* c */{}// d\n}}", body.concat())
    })
}

/// A tree in term notation, with labels that some format must quote or refuse.
fn tree() -> impl Strategy<Value = String> {
    let labels = r"a|object|array|@id|#comment|#document|[]|()|'|,|#|#t|#u8|#rx|#!x|#lang x|1|null";
    let labels = labels.split('|').chain(["|", "- x", "a b", "", "é\\n", "\\\\", ";"]);
    let label = select(labels.collect::<Vec<_>>()).prop_map(|label| format!("\"{label}\""));
    let literal = select(vec![
        "1",
        "-2.50",
        "1e400",
        "12345678901234567891",
        "true",
        "null",
        "\"<&\\\"\\t\"",
        "\" \"",
    ])
    .prop_map(String::from);
    let leaf = prop_oneof![literal, label.clone(), label.clone().prop_map(|label| label + "()")];
    leaf.prop_recursive(4, 16, 3, move |inner| {
        (label.clone(), prop::collection::vec(inner, 0..4))
            .prop_map(|(label, children)| format!("{label}({})", children.join(", ")))
    })
}

/// A grammar of well-formed rules that mostly make no sense.
fn grammar() -> impl Strategy<Value = String> {
    let atoms = r#""x" "" ^"X" 'a'..'z' "\r\n" "\u{D800}" ANY SOI EOI POP PEEK DROP PEEK[-2..5] PEEK_ALL a b"#;
    let atom = select(atoms.split(' ').collect::<Vec<_>>()).prop_map(String::from);
    let forms = vec![
        "(#~#)",
        "(#|#)",
        "(#)*",
        "(#)+",
        "(#)?",
        "!(#)",
        "&(#)",
        "PUSH(#)",
        "(#){3}",
        "(#){2,99999}",
    ];
    let expression = atom.prop_recursive(3, 8, 2, move |inner| {
        (select(forms.clone()), inner.clone(), inner).prop_map(|(form, first, second)| {
            form.replacen('#', &first, 1).replacen('#', &second, 1)
        })
    });
    let rule = (select(vec!["", "_", "@", "$"]), expression)
        .prop_map(|(kind, body)| format!("{kind}{{{body}}}"));
    (rule.clone(), rule).prop_map(|(a, b)| format!("a = {a}\nb = {b}"))
}

fn assert_is_shown(error: &Error) {
    let mut text = String::new();
    GraphicalReportHandler::new_themed(GraphicalTheme::none())
        .render_report(&mut text, error)
        .unwrap();
    assert!(!error.to_string().is_empty() && !text.contains('\u{1b}'), "{text}");
}

fn run_briefly(script: &Script, tree: &Tree) {
    if let Err(error) =
        script.run(tree, &Options::default().visit_limit(300).step_limit(30), |_| {})
    {
        assert_is_shown(&error);
    }
}

fn read_back(tree: &Tree, format: Format) -> Tree {
    let written = tree.write(format).unwrap();
    Tree::read("written", &written, format).unwrap_or_else(|error| panic!("{error}: {written}"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_text_gives_a_tree_or_a_diagnostic(text in prop_oneof![9 => mutated(), 1 => any::<String>()]) {
        for format in FORMATS {
            let stepper = match format {
                Format::Source => "stepper",
                Format::Lambda => "lambda/normalOrder",
                Format::CoreLambda => "core/cek",
                _ => "mirror",
            };
            match Tree::read("input", &text, format) {
                Ok(tree) => {
                    run_briefly(&Script::predefined(stepper).unwrap(), &tree);
                    // Scripts have no writer. An empty program prints as `undefined;`, and a
                    // huge number as `Infinity`, and those are read as names.
                    let named = format == Format::Source
                        && (format!("{tree:?}") == "Program" || text.contains("1e999"));
                    if format != Format::Walk && !named {
                        prop_assert_eq!(read_back(&tree, format), tree, "{:?}", format);
                    }
                }
                Err(error) => assert_is_shown(&error),
            }
        }
    }

    #[test]
    fn any_edit_is_made_or_refused(text in mutated(), format in select(&FORMATS[12..]), rule in select(&EDITS[..])) {
        let script = Script::compile("edit", rule).unwrap();
        let run = Tree::read("input", &text, format).and_then(|tree| script.on(&tree).run());
        match run.and_then(|run| run.tree.edited()) {
            Ok(edited) => prop_assert!(Tree::read("edited", &edited, format).is_ok(), "{}", edited),
            Err(error) => assert_is_shown(&error),
        }
    }

    #[test]
    fn any_script_runs_or_gives_a_diagnostic(text in prop_oneof![1 => mutated(), 4 => script()]) {
        let tree = Tree::read("tree", "f(1, g(\"s\", x), [])", Format::Term).unwrap();
        match Script::compile("script", &text) {
            Ok(script) => run_briefly(&script, &tree),
            Err(error) => assert_is_shown(&error),
        }
    }

    #[test]
    fn a_tree_that_is_written_reads_back_the_same(text in tree()) {
        let tree = Tree::read("tree", &text, Format::Term).unwrap();
        for format in [Format::Term, Format::Sexp, Format::Json, Format::Xml, Format::Outline] {
            let Ok(written) = tree.write(format) else {
                prop_assert!(format != Format::Term && format != Format::Sexp);
                continue;
            };
            let back = read_back(&tree, format);
            // The other three have no place for some differences, such as 1 and "1" in XML.
            if matches!(format, Format::Term | Format::Sexp) {
                prop_assert_eq!(&back, &tree, "{}", written);
            }
            prop_assert_eq!(read_back(&back, format), back, "{}", written);
        }
    }

    #[test]
    fn any_grammar_reads_or_gives_a_diagnostic(text in grammar(), input in "[xXa\r\n]{0,4}") {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), "g.pest", &text);
        let run = sitta(folder.path(), &["show", "--grammar", "g.pest"], &input);
        prop_assert!(run.code == 0 || run.code == 3, "{}", run.stderr);
    }

    #[test]
    fn formatting_keeps_meaning_and_comments_and_is_idempotent(text in prop_oneof![mutated(), script()]) {
        let Ok(tree) = Tree::read("script", &text, Format::Walk) else { return Ok(()) };
        let formatted = sitta(root(), &["fmt"], &text).stdout;
        prop_assert_eq!(Tree::read("formatted", &formatted, Format::Walk).unwrap(), tree, "{}", formatted);
        let ink = |text: &str| text.split_whitespace().collect::<String>();
        prop_assert_eq!(ink(&formatted), ink(&text));
        prop_assert_eq!(sitta(root(), &["fmt"], &formatted).stdout, formatted);
    }
}
