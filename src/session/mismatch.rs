//! Warns where a script was written for another language than that of the file it runs on.

use crate::api::Tree;
use crate::error::Error;
use crate::script::Program;

pub fn warnings(program: &Program, tree: &Tree) -> Vec<Error> {
    foreign_template(program, tree).into_iter().chain(unknown_labels(program, tree)).collect()
}

/// A warning, if the tree is code and the script has templates, but none in the tree's language.
fn foreign_template(program: &Program, tree: &Tree) -> Option<Error> {
    let (language, site) = program.families.first()?;
    let is_code = tree.reader.syntax().family().is_some();
    if !is_code || program.families.iter().any(|(language, _)| is_in_language(tree, language)) {
        return None;
    }
    let message = format!("this template is {language}, and {} is not", tree.file.name);
    Some(program.locate(Error::warning(message).with_help("it matches nothing there"), *site))
}

/// A warning for each label in the script's patterns that the tree's grammar does not have. Labels
/// that start with a capital are not checked.
fn unknown_labels(program: &Program, tree: &Tree) -> Vec<Error> {
    // A script for several languages has the labels of each.
    let is_for_one = program.families.iter().all(|(language, _)| is_in_language(tree, language));
    if !is_for_one || program.matched_labels.is_empty() {
        return Vec::new();
    }
    let Some(labels) = tree.reader.syntax().labels() else { return Vec::new() };
    let mut warnings = Vec::new();
    for (label, site) in &program.matched_labels {
        if labels.contains(&&**label) || label.starts_with(char::is_uppercase) {
            continue;
        }
        let language = tree.format().map_or("this grammar", |format| format.name());
        let warning =
            Error::warning(format!("{language} has no label `{label}`")).suggesting(label, &labels);
        let longer = labels
            .iter()
            .find(|it| it.starts_with(&**label))
            .map(|it| format!("did you mean `{it}`?"));
        let help = longer.unwrap_or_else(|| "`sitta show FILE` gives the labels".into());
        warnings.push(program.locate(warning.or_help(&help), *site));
    }
    warnings
}

/// Whether a tree is code that templates in this language suit. A grammar that was loaded from a
/// library has the empty name for its family, and no templates suit it.
fn is_in_language(tree: &Tree, language: &str) -> bool {
    tree.reader.syntax().family().is_some_and(|family| !family.is_empty() && family == language)
}
