//! `betastep repl`, fed through a pipe. What needs a terminal is in `screen.rs`.

use crate::program::{Run, command, finish, run};

fn in_folder(folder: &tempfile::TempDir, lines: &str) -> Run {
    finish(command(&["repl"]).current_dir(folder).write_stdin(lines)).exits(0)
}

#[test]
fn it_keeps_definitions_and_settings_through_errors() {
    let lines = "k = λx y. x\n(oops\nk a (I b)\n:s cbn\nf (k a b)\n:nonsense\n:strategy lazy\n:quit\nnever\n";
    let outcome =
        run(&["repl"], lines).exits(0).says("never closed").says("no command").says("applicative");
    outcome.prints("a\nthe strategy is call-by-name\nf ((λx. λy. x) a b)\n");
}

#[test]
fn it_traces_one_term_or_all() {
    let printed = run(&["repl"], ":trace I a\nI b\n:trace on\nI c\n:help\n").stdout;
    assert!(printed.contains("→β a") && !printed.contains("→β b") && printed.contains("→β c"));
    assert!(printed.contains(":load FILE"));
}

#[test]
fn what_is_saved_loads_with_the_same_meaning() {
    let folder = tempfile::tempdir().unwrap();
    let questions = "q\nfact 4\nodd\nk\n";
    let made = "p = a\nq = f p\np = b\nfact n = if n < 1 then 1 else n * fact (n - 1)\nk = λλ1\n:syntax words\nodd = λxy. x\n";
    let before = in_folder(&folder, &format!("{made}:save work.lam\n{questions}")).stdout;
    let after = in_folder(&folder, &format!(":load work.lam\n{questions}")).stdout;
    let answers = "f a -- q\n24\nλxy. x -- odd\nλx. λy. x -- true, K, const, k\n";
    assert!(before.ends_with(answers) && after.ends_with(answers), "{before}{after}");
}

#[test]
fn save_overwrites_only_when_told_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    std::fs::write(&path, "precious").unwrap();
    in_folder(&folder, "k = a\n:save work.lam\n:save no/where.lam\n")
        .says(":save!")
        .says("no such folder");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    in_folder(&folder, "k = a\n:save! work.lam\n");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "-- syntax: words\nk = a\n");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_broken_file_defines_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.lam"), "k = a\n(").unwrap();
    in_folder(&folder, ":load bad.lam\nk\n").says("bad.lam:2:1").prints("k\n");
}
