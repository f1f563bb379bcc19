//! How the command treats pipes, disks and the user's files.
#![cfg(unix)]

mod common;

use std::fs;
use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};

use common::{command, root, sitta, write};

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
    assert_eq!(common::files_in(folder.path()).len(), 1);
}
