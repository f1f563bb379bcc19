//! Runs the examples in the README and `docs/`, each page in a folder of its own.
//!
//! In a `console` block, each `$ sitta` line is run, and what follows it must be what it writes; a
//! line `...` stands for any lines. A block whose fence names a file, as in `walk leaves.walk`, is
//! saved as that file, or must equal it if it is the project's. A `diff` block is applied to its
//! file, and a `walk` block with no name must be part of a predefined walk.

use std::fs;
use std::path::Path;

use crate::common::{files_in, root, sitta, write};

#[test]
fn every_example_gives_what_is_shown() {
    let pages =
        files_in("docs").into_iter().filter(|path| path.extension().is_some_and(|it| it == "md"));
    for page in pages.chain([root().join("README.md")]) {
        println!("{}", page.display());
        let folder = copy_of_examples();
        let text = fs::read_to_string(page).unwrap();
        for block in text.split("\n```").skip(1).step_by(2) {
            let (fence, body) = block.split_once('\n').unwrap();
            check_block(fence, &format!("{body}\n"), folder.path());
        }
    }
}

fn copy_of_examples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in ["examples", "walks"].into_iter().flat_map(files_in) {
        write(
            folder.path(),
            file.strip_prefix(root()).unwrap().to_str().unwrap(),
            fs::read(&file).unwrap(),
        );
    }
    folder
}

fn check_block(fence: &str, body: &str, folder: &Path) {
    let read = |path: &Path| fs::read_to_string(path).unwrap();
    match fence.split_once(' ') {
        Some(("diff", name)) => {
            let side = |other| {
                body.lines()
                    .filter(|line| !line.starts_with(other))
                    .map(|line| format!("{}\n", &line[1..]))
                    .collect::<String>()
            };
            let old = read(&folder.join(name));
            assert!(old.contains(&side('+')), "{name} lacks the lines of this diff:\n{body}");
            write(folder, name, old.replace(&side('+'), &side('-')));
        }
        Some((_, name)) if root().join(name).exists() => assert_eq!(body, read(&root().join(name))),
        Some((_, name)) => write(folder, name, body),
        None if fence == "walk" => {
            assert!(
                files_in("walks").iter().any(|walk| read(walk).contains(body)),
                "no predefined walk has:\n{body}"
            );
        }
        None if fence == "console" => format!("\n{body}")
            .split("\n$ ")
            .skip(1)
            .for_each(|transcript| check_command(transcript, folder)),
        None => assert!(
            ["sh", "text", "lua", "toml"].contains(&fence),
            "nothing checks a `{fence}` block"
        ),
    }
}

fn check_command(transcript: &str, folder: &Path) {
    let (line, expected) = transcript.split_once('\n').unwrap_or((transcript, ""));
    let words = shlex::split(line).unwrap();
    assert_eq!(words[0], "sitta");
    let run = sitta(folder, &words[1..], "");
    let tidy = |text: &str| {
        text.trim_end().lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>()
    };
    let (got, expected) = (tidy(&(run.stdout + &run.stderr)), tidy(expected));
    let mut rest = Some(&*got);
    for (index, piece) in expected.split("...\n").enumerate() {
        rest = rest.and_then(|rest| {
            if index == 0 { rest.strip_prefix(piece) } else { Some(rest.split_once(piece)?.1) }
        });
    }
    assert!(
        rest.is_some_and(|rest| rest.is_empty() || expected.ends_with("...\n")),
        "$ {line}\n{got}\nand not\n{expected}"
    );
}

#[test]
fn each_first_command_in_the_readme_runs() {
    let (readme, folder) =
        (fs::read_to_string(root().join("README.md")).unwrap(), copy_of_examples());
    let cells = readme.split(" | `sitta ").skip(1).map(|cell| cell.split("` |").next().unwrap());
    let run = |line| sitta(folder.path(), &shlex::split(line).unwrap(), "");
    let ends: Vec<_> = cells.map(run).map(|run| (run.code, run.stderr)).collect();
    assert_eq!(ends, vec![(0, String::new()); 3]);
}

#[test]
fn the_pictures_are_what_sitta_draws() {
    let run =
        sitta(root(), &["trace", "toString", "examples/arithmetic.tree", "--format", "svg"], "");
    assert_eq!(run.stdout, fs::read_to_string(root().join("docs/walk.svg")).unwrap());
}

#[test]
fn the_reference_has_every_observer_and_standard_function() {
    let reference = fs::read_to_string(root().join("docs/language.md")).unwrap();
    let vocabulary = fs::read_to_string(root().join("src/script/vocabulary.rs")).unwrap();
    let names: Vec<_> = vocabulary.lines().filter_map(|line| line.split('"').nth(1)).collect();
    assert!(names.len() > 50);
    for name in names {
        assert!(
            ["`", "(", "["].iter().any(|after| reference.contains(&format!("`{name}{after}"))),
            "{name} is not documented"
        );
    }
}
