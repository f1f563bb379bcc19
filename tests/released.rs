//! What users stored with the first release still works. `tests/released/` holds copies of its walks,
//! and what it wrote with one of them. They are never edited or formatted.

use crate::common::{root, sitta};

#[test]
fn its_walks_pass_their_own_tests() {
    let run = sitta(root(), &["test", "tests/released"], "");
    assert_eq!((run.code, &*run.stderr), (0, ""));
    assert!(run.stdout.starts_with("ok"), "{}", run.stdout);
}

#[test]
fn its_stepper_gives_the_same_events() {
    let using = "tests/released/lambda/normalOrder.walk";
    let arguments = ["step", "--using", using, "--from", "lambda", "--format", "json"];
    let run = sitta(root(), &arguments, "(λf x. f (f x)) (λy. x y)");
    assert_eq!(run.stdout, include_str!("released/normalOrder.jsonl"));
}
