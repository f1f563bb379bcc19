//! Holds `walks/` and `examples/` to Sitta's own tools.

use std::fs;

use crate::common::{files_in, root, sitta};

#[test]
fn the_walks_are_formatted_and_have_no_warnings() {
    for command in [&["fmt", "--check"][..], &["check"]] {
        let run = sitta(root(), &[command, &["walks", "examples"]].concat(), "");
        assert_eq!((run.code, &*run.stderr), (0, ""));
    }
}

#[test]
fn the_tests_in_the_walks_pass() {
    let run = sitta(root(), &["test", "walks", "examples"], "");
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert!(run.stdout.lines().count() > 50);
}

#[test]
fn each_exercise_fails_as_it_starts_and_passes_with_its_solution() {
    let exercises = files_in("src/playground/course");
    assert_eq!(exercises.len(), files_in("tests/solutions").len());
    for path in exercises {
        let exercise = fs::read_to_string(&path).unwrap();
        let solution =
            fs::read_to_string(root().join("tests/solutions").join(path.file_name().unwrap()))
                .unwrap();
        let solved = solution + "\n" + &exercise[exercise.find("// Exercise:").unwrap()..];
        for (script, code) in [(&exercise, 1), (&solved, 0)] {
            assert_eq!(sitta(root(), &["test"], script).code, code, "{script}");
            assert_eq!(sitta(root(), &["check"], script).stderr, "", "{script}");
        }
    }
}

#[test]
fn every_walk_has_a_summary_that_is_a_sentence() {
    let listing = sitta(root(), &["walks", "--all"], "").stdout;
    assert!(listing.lines().count() > 40);
    let walks = listing.lines().filter(|line| line.contains("  "));
    walks.for_each(|line| assert!(line.ends_with('.'), "{line}"));
}

#[test]
fn the_files_that_walks_use_are_listed_only_on_request() {
    let lists = |arguments: &[&str]| sitta(root(), arguments, "").stdout.contains("stepper/redex");
    assert!(lists(&["walks", "--all"]) && !lists(&["walks"]));
}

#[test]
fn textbook_programs_give_their_results() {
    let derivative =
        "list(\"+\", list(\"*\", \"x\", \"y\"), list(\"*\", \"y\", list(\"+\", \"x\", 3)))";
    for (program, first_line, last_line) in [
        ("tests/programs/derivative.js", derivative, None),
        ("tests/programs/huffman.js", "10", Some("\"badca\"")),
        ("examples/queens.js", "92", None),
    ] {
        let output = sitta(root(), &["step", "--result", program], "").stdout;
        assert_eq!(output.lines().next(), Some(first_line));
        assert!(last_line.is_none() || output.lines().last() == last_line, "{output}");
    }
}

#[test]
fn steps_are_coloured_on_request() {
    insta::assert_snapshot!(
        sitta(root(), &["step", "--color", "always", "-t", "display(1 + 2);"], "")
            .stdout
            .replace('\x1b', "␛")
    );
}
