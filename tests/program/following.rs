//! Outlines, call-by-need and reasons, as the program prints and checks them.

use crate::program::run;

const FACTORIAL: &str = "Y (λf n. iszero n 1 (mul n (f (pred n))))";

#[test]
fn an_outline_passes_check() {
    let programs = [
        &format!("{FACTORIAL} 3"),
        "fold add 0 (map (mul 2) (tail (cons 1 (cons 2 nil))))",
        "let rec fact n = if n == 0 then 1 else n * fact (n - 1) in fact 3",
        "Y (λu n. u (succ n)) 0",
        "mul 2 3",
        "f (not true) x",
    ];
    for program in programs {
        for notation in ["named", "debruijn", "nameless"] {
            let outline =
                run(&["trace", "--outline", "--notation", notation, "-e", program], "").stdout;
            assert!(outline.contains("\n= "), "{outline}");
            run(&["check"], &outline).exits(0);
        }
    }
}

#[test]
fn a_trace_by_need_passes_check_and_a_step_by_name_does_not() {
    for program in
        ["(λx. x + x) (2 + 3)", "(λs. s s s) (I K a)", "40 (λn. n + n) 1", "iszero (pred 1) a b"]
    {
        for flags in [&[][..], &["--ascii"], &["--notation", "debruijn"], &["--format", "latex"]] {
            let trace =
                run(&[&["trace", "-s", "need", "-e", program], flags].concat(), "").exits(0).stdout;
            run(&["check", "-s", "need", "--finished"], &trace).exits(0);
            run(&["check"], &trace).exits(0);
        }
    }
    let start = "(λx. x + x) (2 + 3)\n→β (2 + 3) + (2 + 3)\n→δ ";
    run(&["check", "-s", "need"], format!("{start}5 + 5\n→δ 10")).exits(0);
    run(&["check", "-s", "need"], format!("{start}5 + 6")).exits(1);
    let by_name = "(λx. x x) ((λy. y) a)\n→β (λy. y) a ((λy. y) a)\n→β a ((λy. y) a)";
    run(&["check", "-s", "need"], by_name).exits(1).says("call-by-need does not take it");
    run(&["check"], "‹x› + ‹x› where ‹x› = 2 + 3\n→δ ‹x› + ‹x› where ‹x› = 6").exits(1);
    run(&["eval"], "‹x› + 1").exits(2).says("no `where`");
}

#[test]
fn a_lambda_without_a_dot_ends_before_the_cells() {
    for shared in ["‹x› λ 0 where ‹x› = λ 0", "‹x› ‹y› where ‹x› = λ 0, ‹y› = λ 0"]
    {
        run(&["check"], format!("(λ 0 0) (λ 0)\n→β {shared}")).exits(0);
    }
}

#[test]
fn call_by_need_keeps_to_the_limits_and_the_proofs() {
    run(&["eval", "-s", "need"], "Ω").exits(3).says("call-by-need never ends");
    run(&["eval", "-s", "need"], "Y (λf n. f (succ n)) 0").exits(3).says("never ends");
    run(&["eval", "-s", "need"], "999999999 f").exits(3).says("--max-size");
    run(&["eval", "-s", "need"], "40 (λn. n + n) 1").exits(0).prints("1099511627776\n");
    assert_eq!(run(&["compare", "--json", "-s", "need"], "I a").objects().len(), 8);
    assert!(run(&["compare"], "I a").stdout.contains("\nneed "));
}

#[test]
fn flags_that_make_no_sense_together_are_refused() {
    for flags in [
        ["--outline", "--why"],
        ["--outline", "--fold"],
        ["--outline", "--eta"],
        ["--fold", "-sneed"],
    ] {
        run(&[&["trace", "-e", "a"], &flags[..]].concat(), "").exits(2).says(flags[0]);
    }
}

#[test]
fn no_depth_of_term_overflows_the_stack() {
    let deep = format!("{}0{}", "succ (".repeat(30_000), ")".repeat(30_000));
    run(&["trace", "--outline", "--max-steps", "2", "--no-term"], &deep).exits(3);
    let sum = format!("{}0{}", "1 + (".repeat(30_000), ")".repeat(30_000));
    let why = run(&["trace", "--why", "--json", "--max-steps", "1"], &sum).exits(3).objects();
    assert_eq!(why[0]["path"].as_array().unwrap().len(), 29_999);
    run(&["eval", "-s", "need"], &sum).prints("30000\n");
}

#[test]
fn an_outline_with_lists_in_brackets_passes_check_in_every_notation() {
    let sum = "sum = Y (λs l. isnil l 0 (add (head l) (s (tail l))))\nsum [1, 2, 3]";
    for notation in ["named", "debruijn", "nameless"] {
        let rows = run(&["trace", "--outline", "--notation", notation], sum).stdout;
        assert!(rows.contains("2, ") && !rows.contains('λ'), "{rows}");
        let definition =
            run(&["show", "--json"], "Y (λs l. isnil l 0 (add (head l) (s (tail l))))").last();
        let syntax = if notation == "named" { "words" } else { notation };
        let work = format!("sum = {}\n{rows}", definition[notation].as_str().unwrap());
        run(&["check", "--syntax", syntax], work).exits(0);
    }
}
