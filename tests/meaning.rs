//! A script has one meaning: generated scripts give the same output, steps, answer and error when
//! traced and not, with routines expanded and not, and with each modifier taken out.

use std::cell::Cell;
use std::ops::ControlFlow;

use crate::common::seeded;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use sitta::{ErrorKind, Event, Format, Options, Script, Tree};

/// In a form, `E`, `C` and `S` stand for an expression, a condition and a statement.
const EXPRESSIONS: &str = "x ¦ x ¦ current ¦ child[1] ¦ child[-1] ¦ arity ¦ value ¦ from ¦ 1 ¦ \"t\" ¦ \
    ~size ¦ depth ¦ G(E) ¦ [E, E] ¦ text(E) + E ¦ first2(E, E) ¦ pick(C, E) ¦ (if C then E else E) ¦ \
    (~size on (E)) ¦ (~zero) ¦ (~shout on (E)) ¦ (~bump) ¦ apply(level) ¦ apply(width) ¦ (E).arity ¦ \
    (match E { G(y) if C => y, _(_, y, ..) | A(y) => [y, E], _ => E }) ¦ printed(~shout) ¦ {k: E}.k ¦ \
    get(current, \"G\", 0) ¦ path ¦ branch ¦ tree ¦ [y for y in current if C] ¦ (~thin on (E)) ¦ \
    length(ancestors) ¦ keys(current)";
const CONDITIONS: &str = "down ¦ up ¦ leaf ¦ true ¦ ?G(_) ¦ ?_(_(A, ..), ..) ¦ from == 1 ¦ \
    ?descendant(B) ¦ ?_(0 | 1, ..) ¦ start ¦ (E) == (E) ¦ (C && C) ¦ (C || C) ¦ !(C) ¦ (E) is _(_, ..) ¦ \
    (E).arity < 2 ¦ ?_(.., y if C, ..) ¦ (E) is {G: y if y == (E)} ¦ \
    ?descendant(G(y) if y != x) ¦ ?_(y, .., y) ¦ ?{G: _} ¦ ?parent(h(..)) ¦ ?ancestor(G(_)) ¦ root ¦ \
    \"G\" in current ¦ ?(G(..) | h(..) if C) ¦ ?`G(A)` ¦ ?_(..ys, _: number) ¦ [E] is [_: symbol]";
const STATEMENTS: &str = "if leaf then !(E); ¦ if up then !(E); ¦ print E; ¦ x = E; ¦ bump; ¦ ~bump; ¦ \
    each(count); ¦ each(bump); ¦ set(E); ¦ if C then walk to parent; ¦ if C then return E; ¦ \
    if C then stop; ¦ if C { S } else { S } ¦ if C { S S } ¦ for x in current { S } ¦ \
    match current { G(x) if C => { S } _(x, ..) => { S } } ¦ \
    if C && !?(f(..) | T(..)) then delete; ¦ prune; ¦ if leaf then !..[E, E]; ¦ warn E; ¦ \
    if up && !leaf then current[\"G\"] = E; ¦ while x is _(y, ..) { x = y; print E; } ¦ \
    match current { _(.., x if C, ..) => { S } G(x) => { S } } ¦ \
    for _part in current { let r = {k: E, j: x}; if C then x = r; r = {k: r.j, j: E}; print r; } ¦ \
    skip; ¦ if C then skip; ¦ if C { skip; !(E); } ¦ if C && !root then delete; ¦ ~thin; ¦ \
    if C && !root then !..children; ¦ if down && C && turns < 4 { turns++; walk to [1]; } ¦ \
    if C && turns < 4 { turns++; walk again; } ¦ if down && !leaf && C then walk to last; ¦ \
    if C && turns < 4 && !leaf { turns++; walk to first; } ¦ if !leaf && C then current[1] = E; ¦ \
    if up && ?{G: _} then current[\"G\"] = A; ¦ if x is _(_, ..) then x[\"k\"] = E; ¦ \
    if C then walk to next; ¦ if C then fail \"no\"; ¦ assert C || true; ¦ if C then emit {rule: \"r\"};";

/// `PAD` makes a routine too large to be expanded, and a modifier in capitals can be taken out.
const HELPERS: &str = r#"
function first2(a, b) { PAD return [a, b][1]; }
function pick(c, v) { PAD return if c then v else 0; }
function level() { PAD return depth; }
function width() { PAD return arity; }
function apply(f) { PAD return f(); }
action bump { PAD if type == "number" then !(data + 1); }
action set(v) { PAD if leaf { !B; !v; } }
action prune { PAD if ?(A | G(_: number)) then delete; }
action count { state n = 0; if leaf { n++; !n; } }
action each(a) { PAD a; }
walk zero { if leaf then !0; }
walk thin { if ?A && !root then delete; }
walk shout { if leaf then print value; }
MEMO walk size { return 1 + sum([~size on part for part in current]); }
"#;

/// The part that is generated runs in each of these. The shared subtrees come after enough visits
/// for `once` to keep track.
const MAINS: [&str; 4] = [
    "walk main { state turns = 0; let x = 0; BODY }",
    "ONCE walk w { let turns = 4; let x = 0; BODY }
     walk main { return ~w on T(Pad(..range(1, 140)), current, G(current), current); }",
    "MEMO walk w { let x = [~w on part for part in current]; return EXPRESSION; }
     walk main { if down then print ~w; }",
    r#"LOCAL walk w { scoped s = 0; let x = s; if down then print [value, s];
       if CONDITION then s += 1; if CONDITION then print EXPRESSION; ENDING }
     walk main { if start then emit start: w;
       if leaf && !?B { emit {rule: "r", result: B}; !B; } }"#,
];

/// Wanders as `MOVES` says, and changes the tree with steps and without. Its printer has state, and
/// looks at children and into some of them.
const WANDERER: &str = r#"
    LOCAL walk w {
      scoped s = 0;
      if down then print [value, s];
      if down && ?G(..) then s += 1;
      if ?_(B, ..) then print "b";
      if ?_(H(A, ..), ..) then print "a";
      if up then print ")";
    }
    const moves = MOVES;
    walk main {
      state at = 0;
      if start then emit start: w;
      at++;
      if at > length(moves) then stop;
      match moves[at] {
        0 => { emit {rule: "wrap", result: G(current, A)}; !G(current, A); }
        1 => emit {rule: "feign", result: B};
        2 => { !H(A, current); emit {rule: "afterwards"}; }
        3 => if leaf then !B;
        4 => if !leaf { emit {rule: "unwrap", result: child[1]}; !child[1]; walk again; }
        5 => { let _settled = tree; }
        6 => if leaf && !root then delete;
        7 => emit {rule: "text", program: "other"};
        8 => if !root then walk to parent;
        9 | 10 => emit {rule: "nothing"};
        11 | 12 => if leaf { emit {rule: "leaf", result: A}; !A; }
        _ => {}
      }
      if up && root then walk again;
    }"#;

const ENDINGS: [&str; 4] = ["", "", "if ?B then stop;", "if ?G(_) then walk to parent;"];
const TREES: [&str; 3] = ["A", "f(1, G(A), h(A, 0))", "f(G(h(A, G(2))), h(h(A, 1), G(G(A))))"];

/// Fills a form in, taking its choices from `dice`. Deep down, or with no dice left, it takes
/// forms that have no parts.
fn generate(kind: char, depth: usize, dice: &mut impl Iterator<Item = usize>) -> String {
    let parts = |form: &str| -> Vec<usize> {
        let letter =
            |at: Option<usize>| form.as_bytes().get(at?).filter(|it| it.is_ascii_alphabetic());
        let alone = |at: &usize| letter(at.checked_sub(1)).or(letter(Some(at + 1))).is_none();
        form.match_indices(['E', 'C', 'S']).map(|(at, _)| at).filter(alone).collect()
    };
    let all = match kind {
        'E' => EXPRESSIONS,
        'C' => CONDITIONS,
        _ => STATEMENTS,
    };
    let forms: Vec<_> =
        all.split(" ¦ ").filter(|form| depth > 0 || parts(form).is_empty()).collect();
    let form = forms[dice.next().unwrap_or(0) % forms.len()];
    let mut text = form.to_owned();
    for at in parts(form).into_iter().rev() {
        text.replace_range(at..=at, &generate(form.as_bytes()[at].into(), depth - 1, dice));
    }
    text
}

fn script() -> impl Strategy<Value = String> {
    let dice = prop::collection::vec(0..1_000_usize, 60);
    (select(&MAINS[..]), select(&ENDINGS[..]), dice).prop_map(|(main, ending, dice)| {
        let (mut text, dice) = (main.replace("ENDING", ending), &mut dice.into_iter());
        for (hole, kind, depth) in [("BODY", 'S', 3), ("EXPRESSION", 'E', 2), ("CONDITION", 'C', 1)]
        {
            while text.contains(hole) {
                text = text.replacen(hole, &generate(kind, depth, dice), 1);
            }
        }
        HELPERS.to_owned() + &text
    })
}

#[derive(Debug, PartialEq)]
struct Seen {
    steps: String,
    output: String,
    /// The warnings, and how the run ended.
    rest: String,
}

/// The labels and arities of a tree in preorder. Sharing can make them endless, so they are cut.
fn first_labels(tree: &Tree) -> String {
    let mut pending = vec![tree.clone()];
    let nodes = std::iter::from_fn(|| {
        let node = pending.pop()?;
        pending.extend(node.children().rev());
        Some(format!("{:?}/{} ", node.label(), node.children().len()))
    });
    nodes.take(2_000).collect()
}

/// All that can be seen of a run, or none if the script is refused or reaches a limit.
fn observe(text: &str, tree: &Tree, without: &str, traced: bool) -> Option<Seen> {
    let padding = format!("if false {{ {} }}", "assert true;".repeat(300));
    let mut text = text.replace("PAD", if without == "expansion" { &padding } else { "" });
    for modifier in ["MEMO", "ONCE", "LOCAL"] {
        let word = if without == modifier { String::new() } else { modifier.to_lowercase() };
        text = text.replace(modifier, &word);
    }
    let script = match Script::compile("script", &text) {
        Ok(script) => script,
        Err(error) if error.to_string().contains("so it cannot be a") => return None,
        Err(error) => panic!("{error}: {text}"),
    };
    let [mut steps, mut output, mut seen] = [const { String::new() }; 3];
    let options = Options::default().walk("main").visit_limit(4_000).step_limit(200);
    let options = if without == "steps" { options.result_only() } else { options };
    // The engine asks after a fixed amount of work, so this gives up on the same scripts each time.
    let asked = Cell::new(0);
    let has_taken_long = || asked.replace(asked.get() + 1) > 3;
    let run = script.on(tree).options(options).stop_when(has_taken_long).events(|event| {
        match event {
            Event::Output(text) => output.push_str(text),
            Event::Start(_) | Event::Step { .. } => steps.push_str(&format!("{event:?}")),
            // Taking a modifier out moves the places in the script.
            Event::Warning { message, position: Some((2.., _)), .. } => seen.push_str(message),
            other => seen.push_str(&format!("{other:?}")),
        }
        ControlFlow::Continue(())
    });
    let end = match if traced { run.visits(|_| ControlFlow::Continue(())) } else { run }.run() {
        Ok(finish) => {
            let whole = |tree: &Tree| first_labels(tree);
            let returned = finish.returned.map(|value| match value {
                sitta::Value::Tree(tree) => whole(&tree),
                other => format!("{other:?}"),
            });
            format!("{:?}", (whole(&finish.tree), returned, finish.state, finish.steps))
        }
        Err(error) if error.kind() == ErrorKind::Failed => error.to_string(),
        Err(_) => return None,
    };
    Some(Seen { steps, output, rest: seen + &end })
}

#[test]
fn optimisations_change_nothing() {
    let (cases, counted) = (800, Cell::new(0));
    let outcome =
        TestRunner::new(seeded(cases)).run(&(script(), select(&TREES[..])), |(text, tree)| {
            let tree = Tree::read("tree", tree, Format::Term).unwrap();
            let Some(usual) = observe(&text, &tree, "", false) else { return Ok(()) };
            counted.set(counted.get() + 1);
            for (without, traced) in [
                ("", true),
                ("expansion", false),
                ("MEMO", false),
                ("ONCE", false),
                ("LOCAL", false),
            ] {
                if let Some(other) = observe(&text, &tree, without, traced) {
                    prop_assert_eq!(&usual, &other, "without {:?}, traced {}", without, traced);
                }
            }
            // A printer that fails is not run for the result alone.
            if let Some(alone) =
                observe(&text, &tree, "steps", false).filter(|_| !text.contains("LOCAL"))
            {
                prop_assert_eq!(
                    (usual.output, usual.rest),
                    (alone.output, alone.rest),
                    "result alone"
                );
            }
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(counted.get() * 2 > cases, "only {} of {cases} scripts ran to an end", counted.get());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn reprinting_follows_a_walk_wherever_it_steps(moves in prop::collection::vec(0..24, 80)) {
        let tree = Tree::read("tree", TREES[2], Format::Term).unwrap();
        let text = WANDERER.replace("MOVES", &format!("{moves:?}"));
        let [local, plain] = ["", "LOCAL"].map(|it| observe(&text, &tree, it, false).unwrap());
        prop_assert_eq!(local, plain);
    }
}
