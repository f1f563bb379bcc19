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
