//! Talks to `sitta lsp` as an editor would.

use std::path::Path;

use crate::common::{command, files_in, write};
use serde_json::{Value, json};

fn uri(folder: &Path, name: &str) -> String {
    format!("file://{}/{name}", folder.display())
}

fn opened(uri: &str, text: &str) -> Value {
    let document = json!({"uri": uri, "languageId": "walk", "version": 1, "text": text});
    json!({"method": "textDocument/didOpen", "params": {"textDocument": document}})
}

fn asked(method: &str, uri: &str, line: usize, character: usize) -> Value {
    let (position, options) = (
        json!({"line": line, "character": character}),
        json!({"tabSize": 2, "insertSpaces": true}),
    );
    let parameters =
        json!({"textDocument": {"uri": uri}, "position": position, "options": options});
    json!({"id": 1, "method": format!("textDocument/{method}"), "params": parameters})
}

/// All that the server says to these messages, between its introduction and its end.
fn talk(folder: &Path, messages: &[Value]) -> Vec<Value> {
    let first = [json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}})];
    let last = [json!({"id": 2, "method": "shutdown"}), json!({"method": "exit"})];
    let said = talk_freely(folder, first.iter().chain(messages).chain(&last).map(Value::to_string));
    said[1..said.len() - 1].to_vec()
}

/// All that the server says to these bodies, which need not be JSON.
fn talk_freely(folder: &Path, bodies: impl Iterator<Item = String>) -> Vec<Value> {
    let input: String =
        bodies.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len())).collect();
    write(folder, "input", input);
    let input = std::fs::File::open(folder.join("input")).unwrap();
    let output =
        command(folder).arg("lsp").env("XDG_CACHE_HOME", folder).stdin(input).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let bodies =
        text.split("Content-Length: ").skip(1).map(|it| it.split_once("\r\n\r\n").unwrap().1);
    bodies.map(|body| serde_json::from_str(body).unwrap()).collect()
}

fn answer(text: &str, method: &str, line: usize, character: usize) -> Value {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "my lib.walk", "/// Doubles a number.\nfunction twice(n) = 2 * n;\n");
    let uri = uri(folder.path(), "a.walk");
    let mut answer = talk(
        folder.path(),
        &[opened(&uri, text), asked(method, &uri, line, character)],
    )[1]["result"]
        .take();
    if let Some(path) = answer["uri"].as_str().and_then(|uri| uri.strip_prefix("file://")) {
        answer["text"] =
            std::fs::read_to_string(path.replace("%20", " ")).unwrap_or_default().into();
    }
    answer
}

const SCRIPT: &str = "use \"my lib.walk\";\nuse strategies;\nwalk main(key) {\n  print \"🌳\" + twice(key) + arity;\n  let y = ;\n  topdown(length);\n}\n";

#[test]
fn diagnostics_count_in_utf16_and_see_unsaved_files() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "b.walk", "const old = 1;");
    let [a, b] = ["a.walk", "b.walk"].map(|name| uri(folder.path(), name));
    let said = talk(
        folder.path(),
        &[opened(&a, "use \"b.walk\";\r\nprint \"🌳\" + new;"), opened(&b, "const new = 1;")],
    );
    let error = &said[0]["params"]["diagnostics"][0];
    assert_eq!(
        error["range"],
        json!({"start": {"line": 1, "character": 13}, "end": {"line": 1, "character": 16}})
    );
    assert_eq!(said[1]["params"], json!({"uri": a, "diagnostics": []}));
}

#[test]
fn hover_has_comments_and_the_reference() {
    for (line, character, part) in [
        (3, 16, "Doubles a number."),
        (3, 29, "number of children"),
        (5, 11, "characters in a text"),
        (3, 22, "main(key)"),
    ] {
        let hover = answer(SCRIPT, "hover", line, character);
        assert!(hover["contents"]["value"].as_str().unwrap().contains(part), "{hover}");
    }
    let hover = answer("rewrite a => b;", "hover", 0, 2);
    assert!(hover["contents"]["value"].as_str().unwrap().contains("on the way up"), "{hover}");
}

#[test]
fn definitions_are_found_in_other_files_and_predefined_ones() {
    for (line, character, start) in
        [(3, 16, "twice(n)"), (5, 3, "topdown(s)"), (1, 6, "/// The classic")]
    {
        let found = answer(SCRIPT, "definition", line, character);
        let at = |key: &str| found["range"]["start"][key].as_u64().unwrap() as usize;
        let line = found["text"].as_str().unwrap().lines().nth(at("line")).unwrap();
        assert!(line[at("character")..].starts_with(start), "{found}");
    }
    assert_eq!(
        answer(SCRIPT, "definition", 3, 22)["range"]["start"],
        json!({"line": 2, "character": 10})
    );
}

#[test]
fn completion_works_in_a_half_typed_statement() {
    let items = answer(SCRIPT, "completion", 4, 10);
    let labels: Vec<_> =
        items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap()).collect();
    assert!(
        ["key", "twice", "bottomup", "depth", "sort", "match"].iter().all(|it| labels.contains(it))
    );
    assert!(!labels.contains(&"distribute"), "it is private");
}

#[test]
fn formatting_and_tokens() {
    assert_eq!(answer("if  up then!A;", "formatting", 0, 0)[0]["newText"], "if up then !A;\n");
    assert_eq!(answer("if (", "formatting", 0, 0), Value::Null);
    let tokens = answer("/* 🌳\n*/ if up then !A(1);", "semanticTokens/full", 0, 0);
    let expected = [
        [0, 0, 5, 1, 0],
        [1, 0, 2, 1, 0],
        [0, 3, 2, 0, 0],
        [0, 3, 2, 5, 0],
        [0, 3, 4, 0, 0],
        [0, 6, 1, 4, 0],
        [0, 2, 1, 3, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
}

#[test]
fn no_half_typed_text_ends_the_server() {
    let folder = tempfile::tempdir().unwrap();
    let (uri, mut messages) = (uri(folder.path(), "a.walk"), Vec::new());
    for (index, path) in files_in("walks").iter().enumerate().step_by(3) {
        let text: Vec<char> = std::fs::read_to_string(path)
            .unwrap()
            .chars()
            .filter(|it| *it != '"' || index % 2 == 0)
            .collect();
        let cut = index * 37 % text.len();
        let typed: String =
            text[..cut].iter().chain(&text[text.len().min(cut + index % 5 * 20)..]).collect();
        messages.push(opened(&uri, &typed));
        messages.extend(
            ["hover", "definition", "completion", "formatting", "semanticTokens/full"]
                .map(|it| asked(it, &uri, index % 9, 7)),
        );
    }
    messages.push(json!({"id": 1, "method": "textDocument/hover", "params": 5}));
    let said = talk(folder.path(), &messages);
    assert_eq!(said.len(), messages.len());
    assert_eq!(said.iter().filter(|it| it["error"].is_object()).count(), 1);
}

#[test]
fn it_answers_only_between_initialize_and_shutdown_and_outlives_bad_messages() {
    let folder = tempfile::tempdir().unwrap();
    let uri = uri(folder.path(), "a [1].walk");
    let [hover, open] = [asked("hover", &uri, 0, 1), opened(&uri, "print \"half\" + laef;")]
        .map(|it| it.to_string());
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let initialize =
        json!({"id": 0, "method": "initialize", "params": {"capabilities": watching}}).to_string();
    let bodies = [
        &*hover,
        &open,
        &initialize,
        &initialize,
        r#"{"method":"initialized"}"#,
        r#"{"id":"watch","result":null}"#,
        "{oh",
        "[]",
        &open.replace("half", r"\ud83d"),
        r#"{"method":"workspace/didChangeWatchedFiles"}"#,
        r#"{"id":2,"method":"shutdown"}"#,
        &hover,
        &open,
        r#"{"method":"exit"}"#,
    ];
    let said = talk_freely(folder.path(), bodies.into_iter().map(String::from));
    let gists = said
        .iter()
        .map(|it| it["method"].as_str().map_or(it["error"]["code"].to_string(), String::from));
    let expected = "-32002 null -32600 client/registerCapability -32700 -32600 textDocument/publishDiagnostics \
        textDocument/publishDiagnostics null -32600";
    assert_eq!(Vec::from_iter(gists).join(" "), expected);
    assert_eq!(said[6]["params"]["uri"], uri);
    assert_eq!(said[6]["params"]["diagnostics"][0]["range"]["start"]["character"], 12);
}

#[test]
fn a_missing_file_leaves_the_rest_working_and_a_fault_elsewhere_is_shown_at_its_use() {
    let text = "use \"lost.walk\";\nfunction f(x) = x;\nprint f(1) + fromThere;";
    assert_eq!(answer(text, "definition", 2, 6)["range"]["start"]["line"], 1);
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "b.walk", "use \"c.walk\";");
    write(folder.path(), "c.walk", "\n\nconst c = nothing;");
    let said = talk(
        folder.path(),
        &[opened(&uri(folder.path(), "a.walk"), &format!("{text}\nuse \"b.walk\";"))],
    );
    let diagnostics = said[0]["params"]["diagnostics"].as_array().unwrap();
    assert_eq!(Vec::from_iter(diagnostics.iter().map(|it| &it["range"]["start"]["line"])), [0, 3]);
    assert_eq!(diagnostics[1]["relatedInformation"][0]["location"]["range"]["start"]["line"], 2);
}

#[test]
fn completion_fits_its_place() {
    for (before, wanted, unwanted) in [
        ("", "print", "arity"),
        ("if down then ", "print", "arity"),
        ("print ", "arity", "print"),
        ("let x = if leaf then ", "arity", "print"),
        ("print current.", "arity", "length"),
        ("print ~", "w", "f"),
        ("emit ", "title:", "print"),
        ("walk ", "again", "print"),
        ("use ", "avl/insert", "print"),
    ] {
        let text = format!("walk w {{ stop; }} function f() = 1;\n{before}");
        let items = answer(&text, "completion", 1, before.len());
        let has = |label: &str| items.as_array().unwrap().iter().any(|it| it["label"] == label);
        assert!(has(wanted) && !has(unwanted), "{before}");
    }
    for text in ["// a", "print \"a", "let a"] {
        assert_eq!(answer(text, "completion", 0, text.len()), json!([]), "{text}");
    }
}

#[test]
fn a_name_is_renamed_in_every_file_unless_its_meaning_would_change() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "lib.walk", "function twice(n) = 2 * n;");
    write(folder.path(), "closed.walk", "use \"lib.walk\"; let taken = 1; print twice(taken);");
    write(folder.path(), "other.walk", "function twice(n) = n; print twice(1);");
    let uri = uri(folder.path(), "a.walk");
    let text =
        "use \"lib.walk\"; use lists;\nprint (twice)(1);\nfind F(x, x) | G(x) => print tally([x]);";
    let ask = |method: &str, line, character, name: &str| {
        let mut request = asked(method, &uri, line, character);
        request["params"]["newName"] = name.into();
        talk(folder.path(), &[opened(&uri, text), request]).remove(1)
    };
    let changes = ask("rename", 1, 8, "double")["result"]["changes"].take();
    let files = changes.as_object().unwrap().keys().map(|it| it.rsplit('/').next().unwrap());
    assert_eq!(Vec::from_iter(files), ["a.walk", "closed.walk", "lib.walk"]);
    assert_eq!(changes[&uri][0]["range"]["start"], json!({"line": 1, "character": 7}));
    assert_eq!(ask("references", 2, 7, "")["result"].as_array().unwrap().len(), 4);
    assert_eq!(ask("rename", 2, 7, "y")["result"]["changes"][&uri].as_array().unwrap().len(), 4);
    for (line, character, name, why) in [
        (1, 8, "taken", "something else"),
        (2, 7, "X", "something else"),
        (1, 8, "a b", "not a name"),
        (2, 31, "t", "predefined"),
    ] {
        let refusal = ask("rename", line, character, name);
        assert!(
            refusal["error"]["message"].as_str().is_some_and(|it| it.contains(why)),
            "{refusal}"
        );
    }
}

#[test]
fn symbols_are_listed_and_a_misspelling_has_a_fix() {
    let text = "pattern P = 1;\nwalk w { print laef; }\ntest \"t\" { assert true; }";
    let symbols = answer(text, "documentSymbol", 0, 0);
    assert_eq!(
        Vec::from_iter(symbols.as_array().unwrap().iter().map(|it| &it["name"])),
        ["P", "w", "test t"]
    );
    let fixes = answer("print laef;", "codeAction", 0, 0);
    assert_eq!(
        fixes[0]["edit"]["changes"].as_object().unwrap().values().next().unwrap()[0]["newText"],
        "leaf"
    );
}
