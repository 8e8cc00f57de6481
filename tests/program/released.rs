//! What version 0.1.0 answered and saved, from `tests/released`. None of those files may change.
//! The program against its library there is a test target of its own.

use crate::program::run;

#[test]
fn its_answers_still_hold() {
    for line in include_str!("../released/answers.jsonl").lines() {
        crate::cases::run_case(&serde_json::from_str(line).unwrap());
    }
}

#[test]
fn what_it_saved_still_opens() {
    let questions = "twice g a; xy a; len (cons a nil); fun a; M a b; D a b";
    let outcome = run(&["eval", "tests/released/saved-by-repl.lam", "-e", questions], "").exits(0);
    outcome.prints("g (g a)\na\n1\na\nb a\na b\n");
    run(&["eval", "tests/released/saved-by-screen.lam"], "")
        .exits(0)
        .prints("λab. ab -- I, id, ab\n");
    run(&["check", "tests/released/exported.txt"], "").exits(0).prints(
        "tests/released/exported.txt: derivation 1: ok (3 steps, ends with a redex left)\n",
    );
}

#[test]
#[cfg(unix)]
fn its_history_is_recalled_whole() {
    use crate::terminal::{Terminal, betastep};

    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("betastep")).unwrap();
    std::fs::copy("tests/released/history", home.path().join("betastep/history")).unwrap();
    let mut terminal = Terminal::start(betastep(&[]), home.path(), 100, 30);
    terminal.wait_for("step 0");
    terminal.press(":");
    for line in include_str!("../released/history").lines().skip(1).collect::<Vec<_>>().iter().rev()
    {
        terminal.press("\x1B[A");
        terminal.wait_for(&format!(":{}", line.trim_start_matches(':').replace(r"\\", "λ")));
    }
}
