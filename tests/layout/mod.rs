//! At any width, the text of the steps fits, and shows the programs and the marks that JSON has.
//! `programs.txt` has a model-written program in the style of the textbook on each line.

use crate::common::{root, sitta};
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

/// All of a run's programs, all of their redexes and all of their results, without white space.
#[derive(Debug, Default, PartialEq)]
struct Shown {
    programs: String,
    redexes: String,
    results: String,
}

#[test]
fn source() {
    for (index, program) in include_str!("programs.txt").lines().enumerate() {
        let notation = ["notation=pairs", "notation=list"][index % 2];
        check(&["-t", program, "--arg", notation]);
    }
}

#[test]
fn other_printers() {
    for using in ["core/byValue", "core/cek", "core/natural"] {
        check(&["examples/sum.corelambda", "--using", using]);
    }
    check(&["examples/church.lambda", "--using", "lambda/normalOrder"]);
    check(&["examples/search.tree", "--using", "bst/insert", "--arg", "keys=[100, 200, 300, 400]"]);
}

fn check(arguments: &[&str]) {
    let run = |flags: &[&str]| {
        sitta(root(), &[&["step", "--limit", "120"], arguments, flags].concat(), "").stdout
    };
    let expected = from_json(&run(&["--format", "json"]));
    assert!(!expected.programs.is_empty(), "{arguments:?}");
    for width in [20, 53, 80] {
        let text = run(&["--width", &width.to_string(), "--full", "--color", "always"]);
        for line in text.lines() {
            let plain: String = pieces(line).map(|(_, piece)| piece).collect();
            assert!(plain.width() <= width, "{arguments:?} at {width}: {plain}");
        }
        // A derivation shows its premises again, over a bar.
        if !text.contains('─') {
            assert_eq!(from_text(&text), expected, "{arguments:?} at {width}");
        }
    }
}

fn from_json(lines: &str) -> Shown {
    let (mut shown, mut before) = (Shown::default(), Vec::new());
    let part = |program: &[char], range: &Value| {
        let [start, end] = [0, 1].map(|at| range[at].as_u64().unwrap_or_default() as usize);
        squeezed(&String::from_iter(&program[start..end]))
    };
    for event in lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let Some(program) = event["program"].as_str() else { continue };
        shown.programs += &squeezed(program);
        shown.redexes += &part(&before, &event["redex"]);
        before = program.chars().collect();
        let results = event["result"].as_array().into_iter().flatten();
        shown.results.extend(results.map(|range| part(&before, range)));
    }
    shown
}

fn from_text(text: &str) -> Shown {
    let steps = text.split_once("made\n\n").map_or(text, |(_, steps)| steps);
    let mut shown = Shown::default();
    for (codes, piece) in pieces(steps.split("Result after").next().unwrap()) {
        let (is_redex, is_result) = (codes.contains(&"4"), codes.contains(&"32"));
        let is_program = codes.is_empty() || is_redex || is_result;
        let Shown { programs, redexes, results } = &mut shown;
        for (all, holds) in [(programs, is_program), (redexes, is_redex), (results, is_result)] {
            all.extend(holds.then(|| squeezed(piece)));
        }
    }
    shown
}

/// Each stretch of a coloured text, with the codes that apply to it.
fn pieces(text: &str) -> impl Iterator<Item = (Vec<&str>, &str)> {
    let (mut parts, mut codes) = (text.split("\x1b["), Vec::new());
    let first = parts.next().map(|piece| (Vec::new(), piece));
    first.into_iter().chain(parts.map(move |part| {
        let (code, piece) = part.split_once('m').unwrap();
        if code == "0" {
            codes.clear()
        } else {
            codes.push(code)
        }
        (codes.clone(), piece)
    }))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}
