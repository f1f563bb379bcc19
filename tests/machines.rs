//! The nine evaluators of typed terms agree on generated well-typed terms.

use crate::common::{reduce, seeded};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use sitta::{ErrorKind, Format, Options, Outcome, Script, Tree};

const EVALUATORS: [&str; 9] = [
    "byValue",
    "deBruijn",
    "standard",
    "cc",
    "ck",
    "cek",
    "natural",
    "naturalClosures",
    "naturalDeBruijn",
];
const TYPES: [&str; 4] = ["Int", "Bool", "->(Int, Int)", "->(->(Int, Int), Int)"];

struct Generator {
    random: fastrand::Rng,
    scope: Vec<(&'static str, &'static str)>,
}

impl Generator {
    fn term(&mut self, wanted: &'static str, depth: u32) -> String {
        let (inner, other) = (depth.saturating_sub(1), self.random.choice(TYPES).unwrap());
        match (wanted, if depth == 0 { 0 } else { self.random.u8(..9) }) {
            (_, 0 | 1) => self.variable(wanted).unwrap_or_else(|| self.value(wanted, inner)),
            (_, 2) => format!(
                "if {} then {} else {} fi",
                self.term("Bool", inner),
                self.term(wanted, inner),
                self.term(wanted, inner)
            ),
            (_, 3) => {
                let bound = self.term(other, inner);
                let (name, body) = self.under(other, wanted, inner);
                format!("let {name} = {bound} in {body} end")
            }
            (_, 4) => {
                format!("app({}, {})", self.function(other, wanted, inner), self.term(other, inner))
            }
            ("Int", 5) => {
                format!("app({}, {})", self.term(TYPES[2], inner), self.term("Int", inner))
            }
            ("Int", 6) => {
                format!("app({}, {})", self.term(TYPES[3], inner), self.term(TYPES[2], inner))
            }
            ("Int", _) => self.operation(&["IntAdd", "IntSub", "IntMul", "IntDiv"], inner),
            ("Bool", _) => self.operation(&["IntEq", "IntLt"], inner),
            ("->(Int, Int)", 5 | 6) => {
                // It counts down from at most 4, so it ends.
                let (base, step) = (self.term("Int", inner), self.term(wanted, inner));
                let recursion =
                    format!("if IntLt(n, 5) then app({step}, app(self, IntSub(n, 1))) else n fi");
                format!(
                    "fix(abs(self: {wanted}. abs(n: Int. if IntLt(n, 1) then {base} else {recursion} fi)))"
                )
            }
            _ => self.value(wanted, inner),
        }
    }

    fn operation(&mut self, operators: &[&str], depth: u32) -> String {
        format!(
            "{}({}, {})",
            self.random.choice(operators).unwrap(),
            self.term("Int", depth),
            self.term("Int", depth)
        )
    }

    fn variable(&mut self, wanted: &str) -> Option<String> {
        let has_type = |name: &&str| {
            self.scope.iter().rfind(|(other, _)| other == name).is_some_and(|(_, it)| *it == wanted)
        };
        let names: Vec<_> = ["x", "y", "z"].into_iter().filter(has_type).collect();
        self.random.choice(names).map(String::from)
    }

    fn value(&mut self, wanted: &str, depth: u32) -> String {
        match wanted {
            "Int" => self.random.i8(-2..6).to_string(),
            "Bool" => self.random.bool().to_string(),
            "->(Int, Int)" => self.function("Int", "Int", depth),
            _ => self.function(TYPES[2], "Int", depth),
        }
    }

    fn function(&mut self, parameter: &'static str, result: &'static str, depth: u32) -> String {
        let (name, body) = self.under(parameter, result, depth);
        format!("abs({name}: {parameter}. {body})")
    }

    /// A name for a new variable, and a term in its scope.
    fn under(
        &mut self,
        variable: &'static str,
        wanted: &'static str,
        depth: u32,
    ) -> (&'static str, String) {
        let name = self.random.choice(["x", "y", "z"]).unwrap();
        self.scope.push((name, variable));
        let body = self.term(wanted, depth);
        self.scope.pop();
        (name, body)
    }
}

#[test]
fn the_nine_agree() {
    let script = |name: &str| Script::predefined(&format!("core/{name}")).unwrap();
    let (evaluators, checker) = (EVALUATORS.map(script), script("type"));
    let terms = (any::<u64>(), 0..2usize).prop_map(|(seed, wanted)| {
        (
            TYPES[wanted],
            Generator { random: fastrand::Rng::with_seed(seed), scope: Vec::new() }
                .term(TYPES[wanted], 5),
        )
    });
    let result = TestRunner::new(seeded(200)).run(&terms, |(wanted, term)| {
        let tree = Tree::read("term", &term, Format::CoreLambda).unwrap();
        let wanted = Tree::read("type", wanted, Format::Term).unwrap();
        prop_assert_eq!(
            checker.run(&tree, &Options::default(), |_| {}).unwrap(),
            Outcome::Tree(wanted)
        );
        prop_assert_eq!(tree.write(Format::CoreLambda).unwrap(), &*term);

        let expected =
            reduce(&evaluators[0], &term, Format::CoreLambda, &Options::default().result_only())
                .end;
        for (name, evaluator) in EVALUATORS.iter().zip(&evaluators) {
            prop_assert_eq!(
                &reduce(evaluator, &term, Format::CoreLambda, &Options::default().result_only())
                    .end,
                &expected,
                "{}",
                name
            );
            // Showing the states must not change how it ends.
            let shown =
                reduce(evaluator, &term, Format::CoreLambda, &Options::default().step_limit(40))
                    .end;
            prop_assert!(shown == expected || shown == Err(ErrorKind::Limit), "{}", name);
        }
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}
