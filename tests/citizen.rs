//! How the command treats pipes, disks and the user's files.
#![cfg(unix)]

use std::fs;
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};

use crate::common::{command, root, sitta, write};

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(root())
        .args(["step", "--limit", "1000000000", "-t", "const f = () => f(); f();"])
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = command(root()).args(["run", "count", "-t", "x"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no space left"));
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "t.tree", "f(1, x)");
    let run = sitta(
        folder.path(),
        &["run", "-e", "if leaf then println data * 2;", "t.tree", "-o", "t.tree"],
        "",
    );
    assert_eq!(run.code, 1);
    assert_eq!(fs::read_to_string(folder.path().join("t.tree")).unwrap(), "f(1, x)");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_steps_of_a_stuck_program_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        sitta(folder.path(), &["step", "-t", "head(20 + 22);", "-o", "steps.txt"], "").code,
        1
    );
    assert!(fs::read_to_string(folder.path().join("steps.txt")).unwrap().contains("head(42)"));
}

#[test]
fn fmt_writes_through_a_link_and_keeps_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.walk"), folder.path().join("link.walk"));
    fs::write(&real, "print  1;").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    assert_eq!(sitta(folder.path(), &["fmt", "link.walk"], "").code, 0);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), "print 1;\n");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_copy_that_would_overwrite_copies_nothing() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "mine/stepper/print.walk", "// mine");
    assert_eq!(sitta(folder.path(), &["walks", "stepper", "--copy", "mine"], "").code, 2);
    assert_eq!(crate::common::files_in(folder.path()).len(), 1);
}

const BUMP: [&str; 3] = ["run", "-e", "if ?1 then !22;"];

#[test]
fn an_edit_keeps_hard_links_and_leaves_an_unchanged_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    write(folder.path(), "a.json", "[1]");
    write(folder.path(), "same.json", "[2]");
    fs::hard_link(path("a.json"), path("twin")).unwrap();
    let inode = path("same.json").metadata().unwrap().ino();
    assert_eq!(sitta(folder.path(), &[&BUMP[..], &["-i", "."]].concat(), "").code, 0);
    assert_eq!(fs::read_to_string(path("twin")).unwrap(), "[22]");
    assert_eq!(path("same.json").metadata().unwrap().ino(), inode);
}

#[test]
fn output_follows_a_dangling_link() {
    let folder = tempfile::tempdir().unwrap();
    symlink("real.tree", folder.path().join("link")).unwrap();
    assert_eq!(sitta(folder.path(), &["show", "-t", "x", "-o", "link"], "").code, 0);
    assert!(folder.path().join("link").is_symlink());
    assert_eq!(fs::read_to_string(folder.path().join("real.tree")).unwrap(), "x\n");
}

#[test]
fn output_goes_through_a_pipe_and_an_open_stream() {
    let folder = tempfile::tempdir().unwrap();
    let (pipe, log) = (folder.path().join("pipe"), folder.path().join("log"));
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut child = command(folder.path()).args(["show", "-t", "x", "-o", "pipe"]).spawn().unwrap();
    assert_eq!(fs::read_to_string(&pipe).unwrap(), "x\n");
    assert!(child.wait().unwrap().success() && pipe.metadata().unwrap().file_type().is_fifo());

    fs::write(&log, "before\n").unwrap();
    for stream in ["/dev/stdout", "/dev/fd/1"] {
        let appended = fs::OpenOptions::new().append(true).open(&log).unwrap();
        command(folder.path())
            .args(["show", "-t", "x", "-o", stream])
            .stdout(appended)
            .status()
            .unwrap();
    }
    assert_eq!(fs::read_to_string(&log).unwrap(), "before\nx\nx\n");
}

#[test]
fn an_interrupted_run_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = command(folder.path()).args(["show", "-o", "out.tree"]).spawn().unwrap();
    // More than a pipe holds, so it has opened its output and begun to read.
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), &[b' '; 1 << 20]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

const DOUBLE: [&str; 3] = ["run", "-e", "if leaf then !(2 * data);"];

fn read(folder: &std::path::Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn a_save_during_the_run_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "a.json", "[1]");
    // The walk prints more than a pipe holds, so it waits until the file has been saved.
    let script = "if leaf { for i in range(1, 100000) { println i; } !2; }";
    let mut child =
        command(folder.path()).args(["run", "-e", script, "-i", "a.json"]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 1]).unwrap();
    write(folder.path(), "a.json", "[7]");
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("changed during the run"));
    assert_eq!((output.status.code(), &*read(folder.path(), "a.json")), (Some(2), "[7]"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_file_with_three_names_is_edited_once_and_keeps_its_attributes() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    ["a.json", "own.json"].iter().for_each(|name| write(folder.path(), name, "[1]"));
    fs::hard_link(path("a.json"), path("b.json")).unwrap();
    symlink("a.json", path("c.json")).unwrap();
    let has_attributes = xattr::set(path("own.json"), "user.note", b"mine").is_ok();
    sitta(folder.path(), &[&DOUBLE[..], &["-i", ".", "c.json"]].concat(), "");
    assert_eq!(["b.json", "own.json"].map(|name| read(folder.path(), name)), ["[2]", "[2]"]);
    assert!(!has_attributes || xattr::get(path("own.json"), "user.note").unwrap().is_some());
}

#[test]
fn the_rules_above_a_repository_hide_nothing_in_it() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [(".gitignore", "*.json"), ("r/.git/HEAD", ""), ("r/d/a.json", "[1]")] {
        write(folder.path(), name, text);
    }
    for path in [".", "r", "r/d"] {
        assert_eq!(sitta(folder.path(), &["show", path], "").stdout, "array(1)\n");
    }
}

#[test]
fn use_starts_from_where_a_script_really_is() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "real/walks/main.walk", "use \"../word.walk\";\nreturn word;");
    write(folder.path(), "real/word.walk", "const word = \"real\";");
    write(folder.path(), "word.walk", "const word = \"wrong\";");
    symlink("real/walks", folder.path().join("linked")).unwrap();
    symlink("real/walks/main.walk", folder.path().join("alias.walk")).unwrap();
    for script in ["linked/main.walk", "alias.walk"] {
        assert_eq!(sitta(folder.path(), &["run", script, "-t", "x"], "").stdout, "real\n");
    }
}

#[test]
fn a_diff_has_the_bytes_of_the_file_and_a_plain_path() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "d/a b.json", b"\xef\xbb\xbf[1]\r\n");
    let run = sitta(folder.path(), &[&DOUBLE[..], &["--diff", "./d/../d"]].concat(), "");
    let lines = "@@ -1 +1 @@\n-\u{feff}[1]\r\n+\u{feff}[2]\r\n";
    assert_eq!(run.stdout, format!("--- d/a b.json\t\n+++ d/a b.json\t\n{lines}"));
}

#[test]
fn a_folder_gives_what_its_files_give_one_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<_> = (0..60).map(|number| format!("d/{number:02}.json")).collect();
    for (number, name) in names.iter().enumerate() {
        let items = "1,".repeat([3_000, 0, 7][number % 3]);
        write(
            folder.path(),
            name,
            if number == 20 { "[".into() } else { format!("[{items}null]") },
        );
    }
    let run = |path: &str| {
        let script = "find _: number; find null => warn filename;";
        sitta(folder.path(), &["run", "-e", script, path], "")
    };
    let (all, each) = (run("d"), Vec::from_iter(names.iter().map(|name| run(name))));
    assert_eq!(all.code, 3);
    assert!(all.stdout == String::from_iter(each.iter().map(|run| &*run.stdout)));
    assert_eq!(all.stderr, String::from_iter(each.iter().map(|run| &*run.stderr)));
}
