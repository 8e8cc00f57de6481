//! What the shells and the consoles of other systems do to a command.

use crate::program::{command, finish, run};

#[test]
fn a_wildcard_that_no_shell_expanded_names_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let block = "eval one :\n  (\\x -> x) a\n  =b> a\n";
    let files = [("b.lam", "K b c"), ("a.lam", "I a"), ("t.lc", block), ("[s].lc", block)];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let here = |arguments: &[&str]| finish(command(arguments).current_dir(folder.path()));
    here(&["eval", "*.lam"]).exits(0).prints("a\nb\n");
    assert!(here(&["mark", "t.lc", "[s]*"]).exits(0).stdout.contains("[s].lc"));
    here(&["eval", "*.none"]).exits(2).says("cannot read *.none: there is no such file");
    // A term is never a pattern, though this one would match `a.lam`.
    here(&["eval", "--syntax", "words", "-e", "a*m"]).exits(0).prints("a * m\n");
}

#[test]
fn a_missing_file_is_not_taken_for_a_term() {
    for (argument, is_term) in
        [("notes\\a.lam", false), ("my notes.lam", false), ("\\x.x", true), ("f (\\x. x)", true)]
    {
        let refused = run(&["eval", argument], "").exits(2).says("there is no such file");
        assert_eq!(refused.stderr.contains("put -e before it"), is_term, "{argument}");
    }
    run(&["eval", "src"], "").exits(2).says("it is a folder");
}

#[test]
fn what_a_windows_shell_spoilt_is_named() {
    run(&["eval", "-e", "'I'"], "").exits(2).says("double quotes");
    for spoilt in ["(?x. x) a", "(╬╗x. x) a"] {
        run(&["eval"], spoilt).exits(2).says("--ascii");
    }
    for spoilt in ["(?x. x) a\n?? a\n", "(╬╗x. x) a\nΓåÆ╬▓ a\n"] {
        run(&["check"], spoilt).exits(2).says("--ascii");
    }
}

#[test]
fn no_example_in_the_help_has_single_quotes() {
    let commands = "eval trace show compare normalize equal ends translate check mark graph repl";
    for name in commands.split(' ').chain(["--ascii"]) {
        let help = run(&[name, "--help"], "").exits(0).stdout;
        let examples = help.split_once("Example").unwrap().1;
        assert!(!examples.contains('\''), "{examples}");
    }
}
