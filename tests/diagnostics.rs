//! A snapshot of each diagnostic. The input is a file in `tests/diagnostics/`: a script is run on a
//! small tree, a program is stepped, and any other tree is shown.

#[test]
fn diagnostics() {
    for path in crate::common::files_in("tests/diagnostics") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let arguments =
            match (name.split_once('-').map(|(command, _)| command), name.rsplit('.').next()) {
                (Some(command @ ("check" | "test")), _) => vec![command, name],
                (_, Some("walk")) => vec!["run", name, "-t", "f(1, g(x))"],
                (_, Some("js" | "lambda" | "corelambda")) => {
                    vec!["step", "--result", "--limit", "100", name]
                }
                _ => vec!["show", name],
            };
        let run = crate::common::sitta(path.parent().unwrap(), &arguments, "");
        insta::with_settings!({snapshot_suffix => name, input_file => &path}, {
            insta::assert_snapshot!(format!("exit {}\n{}{}", run.code, run.stdout, run.stderr));
        });
    }
}
