//! Properties of the Source stepper, on generated programs.

mod evaluator;
mod program;

use std::cell::Cell;

use crate::common::{reduce, seeded};
use evaluator::Stop;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use sitta::{ErrorKind, Format, Options, Script, Tree};

fn for_programs(
    cases: u32,
    check: impl Fn(&[program::Statement], &str) -> Result<(), TestCaseError>,
) {
    let programs = any::<u64>().prop_map(program::generate);
    let result = TestRunner::new(seeded(cases))
        .run(&programs, |program| check(&program, &program::text(&program)));
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn the_result_is_that_of_an_evaluator_with_environments() {
    let (steppers, completed) =
        (["stepper", "stepper2021"].map(|name| Script::predefined(name).unwrap()), Cell::new(0));
    for_programs(1500, |program, text| {
        let (expected, output) = match evaluator::run(program) {
            (Err(Stop::TooLong), _) => return Ok(()),
            (result, output) => (result.map_err(|_| ErrorKind::Failed), output),
        };
        completed.set(completed.get() + usize::from(expected.is_ok()));
        for stepper in &steppers {
            let run = reduce(stepper, text, Format::Source, &Options::default().result_only());
            prop_assert_eq!((&run.end, &run.output), (&expected, &output), "{}", text);
        }
        Ok(())
    });
    assert!(completed.get() > 500, "only {} programs ran to their end", completed.get());
}

#[test]
fn result_only_takes_the_same_steps() {
    let stepper = Script::predefined("stepper").unwrap();
    for_programs(200, |_, text| {
        let full = reduce(&stepper, text, Format::Source, &Options::default().step_limit(300));
        let quiet = |limit| {
            reduce(
                &stepper,
                text,
                Format::Source,
                &Options::default().result_only().step_limit(limit),
            )
        };
        let (steps, same) = (full.steps.len() as u64, quiet(full.steps.len() as u64));
        prop_assert_eq!((same.end, same.output), (full.end, full.output), "{}", text);
        prop_assert!(steps == 0 || quiet(steps - 1).end == Err(ErrorKind::Limit), "{}", text);
        Ok(())
    });
}

#[test]
fn printing_a_program_and_parsing_it_again_gives_the_same_tree() {
    for_programs(200, |_, text| {
        let tree = Tree::read("first", text, Format::Source).unwrap();
        prop_assert_eq!(
            Tree::read("second", &tree.write(Format::Source).unwrap(), Format::Source).unwrap(),
            tree,
            "{}",
            text
        );
        Ok(())
    });
}

/// A walk that only inlines the printer is not `local`, so it prints every program in full.
#[test]
fn reprinting_near_a_step_gives_what_printing_it_all_does() {
    let whole = "use stepper/print; use stepper/redex; use stepper/contract; use stepper/explain; use stepper/prepare;
        walk printAll { printProgram; }
        walk main { if start { !prepared(current); emit start: printAll; } redex; let step = contract(current); emit explain(step); !step.result; walk again; }";
    let steppers =
        [Script::predefined("stepper").unwrap(), Script::compile("whole", whole).unwrap()];
    let check = |text: &str| {
        let [local, whole] = steppers.each_ref().map(|stepper| {
            reduce(stepper, text, Format::Source, &Options::default().step_limit(400))
        });
        prop_assert_eq!(local, whole, "{}", text);
        Ok(())
    };
    for_programs(200, |_, text| check(text));
    check(&format!(
        "{} k;",
        "{ const k = 1; -k; }\n".repeat(60) + "const k = 2;" + &"k * k;".repeat(60)
    ))
    .unwrap();
}
