//! What each subcommand prints, and how it exits.

use serde_json::json;

use crate::program::{command, finish, run};

#[test]
fn eval_reads_results_back() {
    run(&["eval"], "add 2 2").prints("λf. λx. f (f (f (f x))) -- 4\n");
    run(&["eval"], "pred 1").prints("λf. λx. x -- 0, false, nil\n");
    run(&["eval"], "1 + 1; four = 4; 2 + 2").prints("2\n4 -- four\n");
    run(&["eval", "--ascii", "--collapse"], "K").prints("\\x y. x -- true, K, const\n");
    assert_eq!(run(&["eval", "--ascii", "--json"], "f I").last()["nameless"], "f (\\{x} 0)");
    run(&["eval", "--notation", "nameless", "--index-base", "1"], "λx. x a 1")
        .prints("λ{x} 1 a #1\n");
}

#[test]
fn input_is_files_and_then_texts() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("defs.lam"), "k = λx y. x\nk a b").unwrap();
    let run = |arguments| finish(command(arguments).current_dir(&folder));
    run(&["eval", "-e", "k c d", "defs.lam", "-e", "-2"]).exits(0).prints("a\nc\n-2\n");
    run(&["equal", "--load", "defs.lam", "k", "K"]).exits(0).prints("equal\n");
}

#[test]
fn a_term_without_a_result_does_not_stop_the_others() {
    run(&["eval"], "Ω; I a").exits(3).says("never ends").prints("(λx. x x) (λx. x x)\na\n");
    run(&["eval"], "(-1) f").exits(3).says("negative");
    run(&["eval"], "true + 1").exits(3).says("boolean");
    run(&["eval", "--max-steps", "1000"], "(λx. x x y) (λx. x x y)")
        .says("grew from 13 to 2,013 nodes");
}

#[test]
fn a_cycle_is_found_however_late_or_long() {
    let late = run(&["eval", "--json"], "3000 I Ω").exits(3).last();
    assert_eq!((&late["status"], &late["period"]), (&json!("cycle"), &json!(1)));
    let long =
        run(&["eval", "--json"], "(λx. 2000 (λy. y) x x) (λx. 2000 (λy. y) x x)").exits(3).last();
    assert_eq!((&long["status"], &long["period"]), (&json!("cycle"), &json!(2003)));
}

#[test]
fn a_large_term_at_a_limit_is_cut_short() {
    let growing = "(λx. x x y) (λx. x x y)";
    let object =
        run(&["eval", "--json", "--max-size", "20000"], growing).exits(3).says("--max-size").last();
    assert_eq!(
        (&object["named"], &object["free"], &object["size"]),
        (&json!(null), &json!(["y"]), &json!(20_001))
    );
    let text = run(&["eval", "--max-size", "20000"], growing).stdout;
    assert!(text.len() < 2000 && text.ends_with("…\n"), "{text}");
    assert!(run(&["eval", "--json", "--no-term"], "a").last().get("named").is_none());
}

#[test]
fn trace_marks_each_redex() {
    run(&["trace"], "(λx. λy. x) y 1").exits(0).prints(
        "(λx. λy. x) y 1\n━━━━━━━━━━━ ┅\n→β (λy'. y) 1\n   ━━━━━━━━ ┅\n→β y\n-- normal form after 2 β steps\n",
    );
    assert_eq!(run(&["trace", "--json", "--expand"], "I a").objects().len(), 2);
    assert!(run(&["trace", "--ascii", "--explain", "--eta"], "λz. K z z").stdout.is_ascii());
    insta::assert_snapshot!(
        run(&["trace", "--explain", "--eta"], "λz. (λx. λy. x z) y I; λz. I f z").stdout
    );
}

#[test]
fn recursion_passes_through_the_folded_name() {
    let steps =
        run(&["trace", "--json"], "fact n = if n == 0 then 1 else n * fact (n - 1)\nfact 3")
            .objects();
    assert_eq!(steps[4]["named"], "3 * fact (3 - 1)");
    assert_eq!(steps.last().unwrap()["named"], "6");
}

#[test]
fn show_and_compare_print_tables() {
    insta::assert_snapshot!(
        run(&["show"], "λx. λy. x z").stdout + &run(&["compare"], "K (λy. I y) Ω").exits(0).stdout
    );
    let rows = run(&["compare", "--json"], "K a (Y f)").exits(0).says("--max-steps").objects();
    let statuses: Vec<_> = rows.iter().map(|row| row["status"] == "done").collect();
    assert_eq!(statuses, [true, false, true, false, true, true, false]);
}

#[test]
fn equal_takes_literals_as_their_encodings() {
    for (arguments, code) in [
        (["--by", "beta", "add 2 2", "4"], 0),
        (["--by", "alpha", "2", "λs z. s (s z)"], 0),
        (["--by", "alpha", "I a", "a"], 1),
        (["--by", "beta", "Y f", "Y f"], 0),
        (["--by", "beta", "1", "I"], 1),
        (["--by", "beta-eta", "1", "I"], 0),
        (["--by", "beta", "1 + I", "2"], 3),
        (["--by", "beta", "a; b", "a"], 2),
    ] {
        run(&[&["equal"], &arguments[..]].concat(), "").exits(code);
    }
}

#[test]
fn normalize_prints_as_eval_does() {
    run(&["normalize"], "mul 1 2").prints("λf. λx. f (f x) -- 2\n");
    run(&["normalize", "--eta"], "λx. I f x").prints("f\n");
    let object =
        run(&["normalize", "--json", "--max-steps", "50"], "Ω").exits(3).says("--max-steps").last();
    assert_eq!((&object["status"], &object["named"]), (&json!("step-limit"), &json!(null)));
    run(&["normalize"], "loop = loop; loop").exits(3).says("needs itself");
}

#[test]
fn colour_follows_the_flag() {
    assert!(!run(&["trace"], "I a").stdout.contains('\x1B'));
    assert!(run(&["trace", "--color", "always"], "I a").stdout.contains('\x1B'));
}

#[test]
fn the_screen_needs_a_terminal() {
    run(&["-e", "a"], "").exits(2).says("betastep trace");
    run(&["evla"], "").exits(2).says("betastep eval");
}

#[test]
fn help_has_examples_and_completions_know_the_commands() {
    assert!(run(&["--help"], "").exits(0).stdout.contains("Examples:"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell], "").exits(0).stdout.contains("normalize"));
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_betastep"));
    command
        .args(["trace", "--max-steps", "0", "-e", "Y f"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn undefined_names_in_one_term_share_a_note() {
    let notes =
        run(&["eval"], "AND TRUE FALSE").says("did you mean `and`, `true`, `false`?").stderr;
    assert_eq!(notes.matches("not defined").count(), 1, "{notes}");
}

#[test]
fn show_draws_a_line_from_each_binder_to_its_variables() {
    let output = run(&["show"], "(λx. λy. x (λy. x y) y) z").stdout;
    let picture = [
        "binding           (λx. λy. x (λy. x y) y) z",
        "                   │   │   │  │   │ │  │  ○   ○ is free",
        "                   │   │   │  ╰───│─╯  │",
        "                   ╰───│───┴──────╯    │",
        "                       ╰───────────────╯\n",
    ];
    assert!(output.ends_with(&picture.join("\n")), "{output}");
}
