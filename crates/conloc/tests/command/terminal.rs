//! A person at a terminal, and a signal to end.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::*;

const TWO_AMOUNTS: &str = "from,to,trips,pallets\nPress,Paint,1,1200\nLager Süd,Paint,2,35.5\n";

/// The exit code, and all that the terminal showed. `script` provides one.
fn at_a_terminal(desk: &Desk, typed: &str) -> (Option<i32>, String) {
    let mut script = Command::new("script");
    script.args(["-qec", "\"$CONLOC\" solve p", "/dev/null"]).env("CONLOC", env!("CARGO_BIN_EXE_conloc"));
    let mut child = script.current_dir(desk.path("")).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut keyboard = child.stdin.take().unwrap();
    keyboard.write_all(typed.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
fn a_question_takes_a_number_and_prints_the_flags_for_next_time() {
    let desk = plant(&[("flows", TWO_AMOUNTS)]);
    let (code, shown) = at_a_terminal(&desk, "9\n2\n");
    assert!(
        code == Some(0)
            && shown.contains("Next time, add: --column flows.amount=pallets")
            && shown.contains("63,026.75"),
        "{shown}"
    );
    assert_eq!(at_a_terminal(&desk, "\n").0, Some(2));
}

#[test]
fn an_open_pipe_is_never_waited_for() {
    let desk = plant(&[("flows", TWO_AMOUNTS)]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_conloc"));
    let mut child = command
        .args(["solve", "p"])
        .current_dir(desk.path(""))
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let _kept_open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn sigterm_leaves_no_temporary_file() {
    let desk = Desk::with(&[]);
    desk.write("i.json", desk.run("generate --departments 120 --sites 300").ends(0, "").out);
    let mut command = Command::new(env!("CARGO_BIN_EXE_conloc"));
    command.args(["solve", "i.json", "--gap", "0", "--proof", "out/p"]).current_dir(desk.path(""));
    let mut child = command.stderr(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
    let drafts = || std::fs::read_dir(desk.path("out")).map_or(0, Iterator::count);
    while drafts() == 0 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before its proof was begun");
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!((child.wait().unwrap().signal(), drafts()), (Some(15), 0));
}
