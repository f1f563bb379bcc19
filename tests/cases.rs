//! Runs the cases in `tests/cases/`, which `tests/cases/README.md` describes.

use std::path::Path;

use crate::common::{root, sitta, write};
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

macro_rules! suites {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            let text = std::fs::read_to_string(root().join(concat!("tests/cases/", stringify!($name), ".toml"))).unwrap();
            let table: Value = toml::from_str(&text).unwrap();
            table["case"].as_array().unwrap().iter().for_each(check);
        })*
    };
}

suites!(walks language steps authoring formats edits classroom lambda limits meaning lessons);
suites!(everyday modules causes views definitions structures reading traps jumps jobs additions course marking);
suites!(soundness review rules code data failing);

#[test]
fn programs() {
    let text = std::fs::read_to_string(root().join("tests/cases/programs.jsonl")).unwrap();
    text.lines().for_each(|line| check(&serde_json::from_str(line).unwrap()));
}

fn check(case: &Value) {
    // A test's own output shows only if it fails, and then its last line names the case.
    println!("{}", case["name"]);
    let folder = tempfile::tempdir().unwrap();
    if case["args"].is_array() {
        check_command(case, folder.path())
    } else {
        check_program(case, folder.path())
    }
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap()).collect()
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn contents(file: &Value) -> Vec<u8> {
    let pieces = file["repeat"].as_array().into_iter().flatten();
    let repeated =
        pieces.map(|piece| piece[0].as_str().unwrap().repeat(piece[1].as_u64().unwrap() as usize));
    let text = file.as_str().or(file["text"].as_str()).unwrap_or_default().to_owned()
        + &repeated.collect::<String>();
    match file["encoding"].as_str() {
        None => text.into(),
        Some("utf-16") => {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        Some("utf-16-le") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some(label) => {
            let label = label.replace("latin-", "latin");
            encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0.into()
        }
    }
}

fn check_command(case: &Value, folder: &Path) {
    case["files"]
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(name, file)| write(folder, name, contents(file)));
    let run = sitta(folder, &strings(&case["args"]), case["stdin"].as_str().unwrap_or_default());
    let is_as_given = |(name, file): (&String, &Value)| {
        std::fs::read(folder.join(name)).is_ok_and(|bytes| bytes == contents(file))
    };
    if case["or_refused"] == true && [1, 2, 3].contains(&run.code) {
        return assert!(case["files"].as_object().into_iter().flatten().all(is_as_given));
    }
    let unchanged =
        strings(&case["unchanged"]).into_iter().map(|name| (name, &case["files"][name]));
    let changed =
        case["after"].as_object().into_iter().flatten().map(|(name, file)| (&**name, file));
    for (name, file) in unchanged.chain(changed) {
        let (got, expected) = (std::fs::read(folder.join(name)).unwrap(), contents(file));
        assert!(
            got == expected,
            "{name} is now:\n{}\n{}",
            String::from_utf8_lossy(&got),
            run.stderr
        );
    }
    for (name, part) in case["file_has"].as_object().into_iter().flatten() {
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        for part in part.as_str().into_iter().chain(strings(part)) {
            assert!(text.contains(part), "{name} lacks {part}");
        }
    }
    if let Some(expected) = case["json"].as_str() {
        let parsed = |text| serde_json::from_str::<Value>(text).unwrap();
        assert_eq!(parsed(&run.stdout), parsed(expected));
    }
    let allowed = case["exit"]
        .as_array()
        .cloned()
        .unwrap_or_else(|| vec![case["exit"].as_i64().unwrap_or(0).into()]);
    assert!(allowed.contains(&run.code.into()), "exit {}: {}", run.code, run.stderr);
    if let Some(expected) = case["stdout"].as_str() {
        assert_eq!(run.stdout, expected);
    }
    if let Some(expected) = case["stderr"].as_str() {
        assert_eq!(run.stderr, expected);
    }
    for part in strings(&case["either_has"]) {
        let both = format!("{}{}", run.stdout, run.stderr);
        assert!(both.to_lowercase().contains(&part.to_lowercase()), "no {part:?} in {both}");
    }
    let (lines, columns) = (run.stdout.lines().count(), run.stdout.lines().map(str::width).max());
    for (key, found) in [("most_lines", lines), ("most_columns", columns.unwrap_or_default())] {
        assert!(
            case[key].as_u64().is_none_or(|most| found as u64 <= most),
            "{key}: {}",
            run.stdout
        );
    }
    for (key, expected) in case["columns"].as_object().into_iter().flatten() {
        assert_eq!(
            &json_lines(&run.stdout).iter().map(|visit| visit[key].clone()).collect::<Value>(),
            expected
        );
    }
    for (stream, text) in [("stdout", &run.stdout), ("stderr", &run.stderr)] {
        strings(&case[format!("{stream}_has")]).iter().for_each(|part| {
            assert!(
                text.contains(part) || (stream == "stderr" && text.to_lowercase().contains(part)),
                "no {part:?} in {text}"
            )
        });
        strings(&case[format!("{stream}_lacks")])
            .iter()
            .for_each(|part| assert!(!text.contains(part), "{part:?} in {text}"));
    }
}

fn check_program(case: &Value, folder: &Path) {
    let file = format!("program.{}", case["extension"].as_str().unwrap_or("js"));
    write(folder, &file, case["source"].as_str().unwrap());
    let limit = case["limit"].as_u64().unwrap_or(100_000_000).to_string();
    let mut arguments = vec!["step", &file, "--format", "json", "--limit", &limit];
    arguments.extend(case["using"].as_str().into_iter().flat_map(|stepper| ["--using", stepper]));
    let has_steps = ["exact", "rules", "redexes", "results", "explanations"]
        .iter()
        .any(|key| case[key].is_array());
    arguments.extend((!has_steps).then_some("--result"));
    let events = json_lines(&sitta(folder, &arguments, "").stdout);
    check_end(&events, &case["expect"]);
    check_steps(&events, case);
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn check_end(events: &[Value], expected: &Value) {
    let end = events.last().unwrap();
    for (got, key) in
        [(&end["status"], "status"), (&end["value"], "value"), (&end["error"]["line"], "line")]
    {
        assert!(
            expected[key].is_null() || expected[key] == *got,
            "{key} should be {}: {end}",
            expected[key]
        );
    }
    if expected["output"].is_array() {
        let output: Vec<_> = events.iter().filter_map(|event| event["text"].as_str()).collect();
        assert_eq!(output, strings(&expected["output"]));
    }
    strings(&expected["mentions"]).iter().for_each(|word| {
        assert!(end["error"]["message"].as_str().unwrap().contains(word), "{end}")
    });
}

fn check_steps(events: &[Value], case: &Value) {
    let shown: Vec<&Value> = events.iter().filter(|event| event["program"].is_string()).collect();
    let part = |event: &Value, range: &Value| {
        let [start, end] = [0, 1].map(|side| range[side].as_u64().unwrap() as usize);
        Value::from(
            event["program"].as_str().unwrap().chars().take(end).skip(start).collect::<String>(),
        )
    };
    let compare = |key: &str, of: &dyn Fn(&Value, &Value) -> Value| {
        if case[key].is_array() {
            let got: Value = shown.windows(2).map(|pair| of(pair[0], pair[1])).collect();
            assert_eq!(
                squeezed(&got.to_string().replace("\\n", "")),
                squeezed(&case[key].to_string().replace("\\n", "")),
                "{key}"
            );
        }
    };
    compare("exact", &|_, step| step["program"].clone());
    compare("rules", &|_, step| step["rule"].clone());
    compare("explanations", &|_, step| step["explanation"].clone());
    compare("redexes", &|before, step| part(before, &step["redex"]));
    compare("results", &|_, step| {
        step["result"].as_array().unwrap().iter().map(|range| part(step, range)).collect()
    });
}
