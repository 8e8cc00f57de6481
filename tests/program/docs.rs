//! The sessions shown in the README and in `docs/` are what the program prints.

use crate::program::finish;

/// Runs each `$ betastep …` line of a `console` block, and compares it with the lines below it.
#[test]
fn every_session_in_the_docs_is_true() {
    let program = std::path::Path::new(env!("CARGO_BIN_EXE_betastep"));
    let path =
        format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let pages = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|page| page.extension().is_some_and(|it| it == "md"))
        .chain(["README.md".into()]);
    let text: String = pages.map(|page| std::fs::read_to_string(page).unwrap()).collect();
    let blocks = text.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
    let sessions: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (line, printed) = session.split_once('\n').unwrap_or((session, ""));
        let mut shell = assert_cmd::Command::new("sh");
        let outcome = finish(shell.args(["-c", &format!("exec 2>&1; {line}")]).env("PATH", &path));
        assert_eq!(outcome.stdout.trim_end(), printed.trim_end(), "{line}");
    }
}
