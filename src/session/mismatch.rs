//! Warns where a script was written for another language than its file's.

use crate::api::Tree;
use crate::error::Error;
use crate::script::Program;

pub fn misfits(program: &Program, tree: &Tree) -> Vec<Error> {
    let (syntax, mut warnings) = (tree.reader.syntax(), Vec::new());
    let family = syntax.family().filter(|it| !it.is_empty());
    let is_own = |(language, _): &(&str, _)| Some(*language) == family;
    if let Some((language, site)) = program
        .families
        .first()
        .filter(|_| syntax.family().is_some() && !program.families.iter().any(is_own))
    {
        let message = format!("this template is {language}, and {} is not", tree.file.name);
        warnings.push(
            program.locate(Error::warning(message).with_help("it matches nothing there"), *site),
        );
    }
    // A script for several languages has the labels of each.
    let is_for_one = program.families.iter().all(is_own) && !program.matched_labels.is_empty();
    let Some(labels) = is_for_one.then(|| syntax.labels()).flatten() else { return warnings };
    for (label, site) in program
        .matched_labels
        .iter()
        .filter(|(it, _)| !labels.contains(&&**it) && !it.starts_with(char::is_uppercase))
    {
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
