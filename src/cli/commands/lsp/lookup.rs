//! What an editor asks of one script: hover, definition, completion and its symbols.

use serde_json::{Value, json};

use super::documents::{At, Documents};
use super::positions::Lines;
use crate::assist::{self, Category, described, is_in_word, manual};
use crate::script::Kind;

/// The protocol's numbers for the kinds of completion.
enum CompletionKind {
    Function = 3,
    Variable = 6,
    Module = 9,
    Property = 10,
    Keyword = 14,
}

/// The protocol's numbers for the kinds of symbol.
enum SymbolKind {
    Method = 6,
    Function = 12,
    Constant = 14,
    Struct = 23,
    Event = 24,
}

pub fn hover(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = documents.analysed_at(at)?;
    let declared = program.as_ref().and_then(|it| Some(described(it, it.index.at(offset)?)));
    let text = &documents.file(at.uri)?.text;
    let word = &text[text[..offset].trim_end_matches(is_in_word).len()..];
    let value = declared.or_else(|| manual::entry(word.split(|it| !is_in_word(it)).next()?))?;
    Some(json!({"contents": markdown(value)}))
}

pub fn definition(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = documents.analysed_at(at)?;
    let program = program?;
    let site = program.index.site_at(offset)?;
    let file = &program.files[site.file];
    let range = Lines::of(&file.text).range(site.place.range());
    Some(json!({"uri": documents.uri_of(file)?, "range": range}))
}

pub fn completions(documents: &Documents, at: At) -> Option<Value> {
    let (program, offset) = documents.analysed_at(at)?;
    let text = &documents.file(at.uri)?.text;
    // To an editor, a word ends at a slash. So a completion such as `avl/insert` gives the range
    // that it replaces.
    let start = text[..offset].trim_end_matches(|it| is_in_word(it) || it == '/').len();
    let whole_name = Lines::of(text).range(start..offset);
    let items = assist::completions(program.as_ref(), text, offset).into_iter().map(|completion| {
        let kind = match completion.category {
            Category::Walk | Category::Function => CompletionKind::Function,
            Category::Variable => CompletionKind::Variable,
            Category::Observer => CompletionKind::Property,
            Category::Keyword => CompletionKind::Keyword,
            Category::Module => CompletionKind::Module,
        };
        let mut item = json!({"label": completion.label, "kind": kind as u8});
        if completion.category == Category::Module {
            item["textEdit"] = json!({"range": whole_name, "newText": completion.label});
        }
        if let Some(text) = completion.documentation {
            item["documentation"] = markdown(text);
        }
        item
    });
    Some(items.collect())
}

/// The declarations and the tests of a script, in the order of its text.
pub fn symbols(documents: &Documents, uri: &str) -> Option<Value> {
    let (program, _) = documents.analysed(uri).ok()?;
    let own = program.routines.iter().filter(|it| it.site.file == 0);
    let kinds =
        rustc_hash::FxHashMap::from_iter(own.clone().map(|it| (it.site.place.start, it.kind)));
    let declared = program.index.declarations.iter().filter(|it| it.site.file == 0);
    let declared = declared.filter_map(|it| Some((it.name.to_string(), it.site.place, it.whole?)));
    let tests = own
        .filter(|it| it.kind == Kind::Test)
        .map(|it| (format!("test {}", it.name), it.site.place, it.site.place));
    let mut all = Vec::from_iter(declared.chain(tests));
    all.sort_by_key(|(_, place, _)| place.start);
    let lines = Lines::of(&program.files[0].text);
    let symbols = all.into_iter().map(|(name, place, whole)| {
        let kind = match kinds.get(&place.start) {
            Some(Kind::Walk | Kind::Action) => SymbolKind::Method,
            Some(Kind::Function) => SymbolKind::Function,
            Some(Kind::Constant) => SymbolKind::Constant,
            Some(Kind::Test) => SymbolKind::Event,
            None => SymbolKind::Struct,
        };
        let location = json!({"uri": uri, "range": lines.range(whole.range())});
        json!({"name": name, "kind": kind as u8, "location": location})
    });
    Some(symbols.collect())
}

fn markdown(value: String) -> Value {
    json!({"kind": "markdown", "value": value})
}
