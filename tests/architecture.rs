//! The invariants of `docs/architecture.md` that can be read off the source.

use std::fs;

use crate::common::{files_in, root};

/// Each file under a folder that has the extension: its path from there, and its text.
fn sources(folder: &str, extension: &str) -> Vec<(String, String)> {
    let files = files_in(folder).into_iter().filter(|it| it.extension().unwrap() == extension);
    let source = |path: std::path::PathBuf| {
        let name = path.strip_prefix(root().join(folder)).unwrap().to_str().unwrap().to_owned();
        (name, fs::read_to_string(path).unwrap())
    };
    files.map(source).collect()
}

/// The modules that each row of the table under a heading names.
fn rows(heading: &str) -> Vec<Vec<String>> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let section = page.split(heading).nth(1).unwrap().split("\n#").next().unwrap();
    let places = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('|').next());
    places.map(|row| row.split('`').step_by(2).map(module).collect()).collect()
}

fn module(path: &str) -> String {
    path.trim_start_matches("src/").split(['/', '.']).next().unwrap().to_owned()
}

/// The words that follow a prefix such as `crate::`, alone or in braces.
fn used<'a>(text: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_word = |path: &'a str| path.trim().split(|it: char| !it.is_alphanumeric()).next();
    let paths = text.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(first_word).collect()
}

fn assert_layered(folder: &str, heading: &str, prefix: &str) {
    let rows = rows(heading);
    let row_of = |name: &str| rows.iter().position(|row| row.iter().any(|it| it == name));
    let mut faults = Vec::new();
    for (path, text) in sources(folder, "rs") {
        if ["lib.rs", "main.rs", "mod.rs"].contains(&&*path) {
            continue;
        }
        let own = row_of(&module(&path)).unwrap_or_else(|| panic!("no row has {path}"));
        let mut names = used(&text, prefix);
        names.extend(if path.contains('/') { Vec::new() } else { used(&text, "super::") });
        let later = names.into_iter().filter(|name| row_of(name).is_some_and(|row| row > own));
        faults.extend(later.map(|name| format!("{path} uses {name}")));
    }
    assert_eq!(faults, [""; 0]);
}

fn assert_absent(files: Vec<(String, String)>, words: &[&str]) {
    assert!(!files.is_empty());
    for (path, text) in files {
        words.iter().for_each(|word| assert!(!text.contains(word), "{path} has `{word}`"));
    }
}

#[test]
fn each_module_uses_only_those_above_it() {
    assert_layered("src", "# Architecture", "crate::");
}

#[test]
fn each_room_of_the_engine_uses_only_those_above_it() {
    assert_layered("src/engine", "## The engine", "crate::engine::");
}

#[test]
fn the_engine_knows_no_language() {
    let files = ["src/tree", "src/script", "src/engine"].map(|folder| sources(folder, "rs"));
    assert_absent(
        files.concat(),
        &["Format::Source", "Lambda", "lambda", "\"stepper", "languages::"],
    );
}

#[test]
fn only_the_command_touches_files_the_terminal_and_sockets() {
    let mut files = sources("src", "rs");
    files.retain(|(path, _)| !["cli", "main"].contains(&&*module(path)));
    assert_absent(
        files,
        &["fs::", "net::", "Command::", "env::", "stdin(", "stdout(", "println!("],
    );
}

#[test]
fn pages_never_parse_text_as_markup() {
    assert_absent(sources("src", "js"), &["innerHTML", "outerHTML", "insertAdjacentHTML", "eval("]);
}

/// Within a folder, the files that each one names with `super::`, directly or by a re-export.
fn sibling_uses(folder: &str) -> Vec<(String, Vec<String>)> {
    let files = sources(folder, "rs");
    let index = &files.iter().find(|(path, _)| path == "mod.rs").unwrap().1;
    let home = |name: &str| {
        let exports =
            index.lines().filter_map(|line| line.strip_prefix("pub use ")?.split_once("::"));
        let has_it = |(_, items): &(&str, &str)| {
            items.split(|it: char| !it.is_alphanumeric()).any(|it| it == name)
        };
        exports.clone().find(has_it).map_or(name, |(file, _)| file).to_owned()
    };
    let siblings = files.iter().filter(|(path, _)| !path.contains('/') && path != "mod.rs");
    let uses = |text: &str| {
        let imports: String = text.lines().filter(|line| line.starts_with("use ")).collect();
        used(&imports, "super::").into_iter().map(home).collect()
    };
    siblings.map(|(path, text)| (module(path), uses(text))).collect()
}

#[test]
fn the_files_of_the_library_and_of_the_machine_form_no_circle() {
    for folder in ["src/api", "src/engine/machine", "src/engine/machine/walk"] {
        let mut left = sibling_uses(folder);
        let is_free =
            |uses: &[String], left: &[(String, _)]| left.iter().all(|it| !uses.contains(&it.0));
        while let Some(free) = left.iter().position(|(_, uses)| is_free(uses, &left)) {
            left.remove(free);
        }
        assert_eq!(left, [], "in {folder}");
    }
}

/// A page joins the viewer's modules into one script, where two with the same name would clash.
#[test]
fn no_two_modules_of_the_viewer_declare_one_name() {
    let mut names = std::collections::HashSet::new();
    for (path, text) in sources("src/render/viewer", "js") {
        for line in
            text.lines().map(|line| line.trim_start_matches("export ").trim_start_matches("async "))
        {
            let declared = ["const ", "let ", "function ", "class "]
                .iter()
                .find_map(|word| line.strip_prefix(word));
            let declared =
                declared.and_then(|rest| rest.split(['=', '(', '{']).next()).unwrap_or_default();
            let declared = declared.split_once(" extends ").map_or(declared, |(name, _)| name);
            for name in declared.split([',', '[', ']', ' ', ';']).filter(|name| !name.is_empty()) {
                assert!(names.insert(name.to_owned()), "{path} declares `{name}` again");
            }
        }
    }
}
