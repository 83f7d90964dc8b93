//! What writing does to the files, links and streams that are already there.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;
use std::process::{Command, Output};

use crate::support::*;

const PLAN_FILES: [&str; 5] = ["plan.json", "plan.html", "plan.svg", "plan-sites.csv", "plan-routes.csv"];
const GENERATE: &str = "generate --departments 3";

/// Runs a shell script in which `conloc` is the command under test.
fn shell(desk: &Desk, script: &str) -> Output {
    Command::new("sh")
        .args(["-c", &format!("conloc() {{ \"$CONLOC\" \"$@\"; }}; {script}")])
        .env("CONLOC", env!("CARGO_BIN_EXE_conloc"))
        .current_dir(desk.path(""))
        .output()
        .unwrap()
}

fn files_in(desk: &Desk, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(desk.path(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

#[test]
fn no_file_of_a_plan_is_replaced_unless_all_can_be() {
    for blocked in PLAN_FILES {
        let desk = plant(&[]);
        desk.run("solve p --out out").ends(0, "");
        let path = desk.path("out").join(blocked);
        fs::remove_file(&path).unwrap();
        fs::create_dir(&path).unwrap();
        let before = files_in(&desk, "out");
        desk.run("solve p --alpha 2 --out out").ends(1, &format!("{blocked}: it is a folder"));
        assert!(files_in(&desk, "out") == before, "{blocked}");
    }
}

#[test]
fn running_out_of_room_leaves_the_earlier_plan() {
    let desk = plant(&[]);
    desk.run("solve p --out out").ends(0, "");
    let before = files_in(&desk, "out");
    // The limit counts blocks of 512 bytes. It lets the JSON through, and not the page.
    let blocks = desk.read("out/plan.html").len() / 1024;
    assert!(desk.read("out/plan.json").len() < blocks * 512);
    let ran = shell(&desk, &format!("trap '' XFSZ; ulimit -f {blocks}; conloc solve p --alpha 2 --out out"));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot write out/plan.html"), "{ran:?}");
    assert!(files_in(&desk, "out") == before);
}

#[test]
fn replaced_files_keep_their_permissions() {
    let desk = plant(&[]);
    let commands: [(&str, &[&str]); 3] =
        [("solve p --out .", &PLAN_FILES), ("export p m.lp", &["m.lp"]), ("generate --out g.json", &["g.json"])];
    for (command, files) in commands {
        for mode in [0o600, 0o666, 0o440] {
            for file in files {
                desk.write(file, "earlier");
                fs::set_permissions(desk.path(file), Permissions::from_mode(mode)).unwrap();
            }
            desk.run(command).ends(0, "");
            for file in files {
                assert_ne!(desk.read(file), "earlier");
                assert_eq!(fs::metadata(desk.path(file)).unwrap().permissions().mode() & 0o777, mode, "{file}");
            }
        }
    }
}

#[test]
fn a_link_stays_a_link_whether_or_not_its_file_exists() {
    let desk = Desk::with(&[("kept/old.json", "earlier")]);
    let instance = desk.run(GENERATE).out;
    for name in ["old.json", "new.json"] {
        symlink(format!("kept/{name}"), desk.path(name)).unwrap();
        desk.run(&format!("{GENERATE} --out {name}")).ends(0, "");
        assert!(desk.path(name).is_symlink());
        assert_eq!(desk.read(&format!("kept/{name}")), instance);
    }
    symlink("circle", desk.path("circle")).unwrap();
    desk.run("generate --out circle").ends(1, "lead in a circle");
}

#[test]
fn a_descriptor_is_appended_to_under_any_of_its_names() {
    let desk = Desk::with(&[]);
    let instance = desk.run(GENERATE).out;
    symlink("/dev/stdout", desk.path("link")).unwrap();
    symlink("link", desk.path("link-to-link")).unwrap();
    symlink("/dev/fd", desk.path("descriptors")).unwrap();
    let mut names = vec![
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("link-to-link", 1),
        ("descriptors/7", 7),
    ];
    if cfg!(target_os = "linux") {
        names.extend([("/proc/self/fd/1", 1), ("/proc/self/fd/7", 7), ("/proc/thread-self/fd/7", 7)]);
    }
    for (name, number) in names {
        desk.write("log", "before\n");
        shell(&desk, &format!("{{ conloc {GENERATE} --out {name}; echo after >&{number}; }} {number}>> log"));
        assert_eq!(desk.read("log"), format!("before\n{instance}after\n"), "{name}");
    }
}

#[test]
fn standard_output_keeps_its_order_in_a_file_and_in_a_pipe() {
    let desk = Desk::with(&[]);
    let expected = format!("before\n{}after\n", desk.run(GENERATE).out);
    for redirection in ["> log", "| cat > log"] {
        shell(&desk, &format!("{{ echo before; conloc {GENERATE} --out /dev/stdout; echo after; }} {redirection}"));
        assert_eq!(desk.read("log"), expected, "{redirection}");
    }
}

#[test]
fn a_descriptor_that_is_closed_or_for_reading_is_refused() {
    let desk = Desk::with(&[("input", "mine")]);
    for arguments in ["/dev/stdin < input", "/dev/fd/7 7>&-"] {
        let ran = shell(&desk, &format!("conloc {GENERATE} --out {arguments}"));
        assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot write /dev/"), "{ran:?}");
    }
    assert_eq!(desk.read("input"), "mine");
}
