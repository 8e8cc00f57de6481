//! Every example and every entry of the prelude, by its result.

use std::collections::BTreeSet;

use crate::program::run;

const NO_END: &str = "no end";

#[track_caller]
fn results(file: &str, flags: &[&str]) -> Vec<String> {
    let path = format!("examples/{file}.lam");
    let outcome = run(&[&["eval", "--json", "--max-steps", "5000", &path], flags].concat(), "");
    let result = |object: &serde_json::Value| match object["status"].as_str() {
        Some("done") => object["is"][0].as_str().or(object["named"].as_str()).unwrap().to_owned(),
        _ => NO_END.to_owned(),
    };
    outcome.objects().iter().map(result).collect()
}

#[test]
fn every_example_gives_its_results() {
    let expected: [(&str, &[&str]); 17] = [
        ("arithmetic", &["4", "6", "2"]),
        ("booleans", &["yes", "true", "no"]),
        ("capture", &["λz. λy'. y z", "1"]),
        ("eta", &["λx. λy. f x y", "ω"]),
        ("factorial", &["6", "24"]),
        ("fibonacci", &["8"]),
        ("first-steps", &["I", "a a (a a)", "a"]),
        ("lists", &["c 1 (c 2 (c 3 n))", "14", "2"]),
        ("loops", &[NO_END, NO_END]),
        ("shadowing", &["a (λx. x)", "b"]),
        ("sharing", &["10", NO_END]),
        ("shifting", &["true", "W"]),
        ("skk", &["I", "f (g x)"]),
        ("strategies", &["f a a", "a"]),
        ("substitution", &["λy'. y z y'", "a (λx. x)", "a a"]),
        ("weak-head", &["I", "f a"]),
        ("y-and-z", &["done", "done"]),
    ];
    for (file, wanted) in expected {
        assert_eq!(results(file, &[]), wanted, "{file}");
    }
    let names = std::fs::read_dir("examples")
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files: BTreeSet<String> =
        names.filter_map(|name| Some(name.strip_suffix(".lam")?.to_owned())).collect();
    assert!(files.iter().eq(expected.iter().map(|(file, _)| file)), "an example has no test");
}

#[test]
fn the_examples_comments_hold_under_other_strategies() {
    assert_eq!(results("strategies", &["-s", "applicative"]), ["f a a", NO_END]);
    assert_eq!(results("weak-head", &["-s", "name"]), ["λq. (λr. r) q", "f ((λx. x) a)"]);
    assert_eq!(results("y-and-z", &["-s", "value"]), [NO_END, "done"]);
    assert_eq!(results("factorial", &["-s", "value"]), ["6", "24"]);
    assert_eq!(results("eta", &["--eta"]), ["f", "ω"]);
}

#[test]
fn every_prelude_entry_does_its_job() {
    let facts = [
        ("S f g x", "f x (g x)"),
        ("K a b", "a"),
        ("I a", "a"),
        ("B f g x", "f (g x)"),
        ("C f a b", "f b a"),
        ("W f a", "f a a"),
        ("id a", "a"),
        ("const a b", "a"),
        ("Y (λr n. iszero n a (f (r (pred n)))) 2", "f (f a)"),
        ("Z (λr n. iszero n a (f (r (pred n)))) 2", "f (f a)"),
        ("Θ (λr n. iszero n a (f (r (pred n)))) 2", "f (f a)"),
        ("ω a", "a a"),
        ("omega a", "a a"),
        ("Ω", "(λx. x x) (λx. x x)"),
        ("Omega", "(λx. x x) (λx. x x)"),
        ("not true", "false"),
        ("not false", "true"),
        ("and true false", "false"),
        ("and true true", "true"),
        ("or false true", "true"),
        ("or false false", "false"),
        ("succ 2", "3"),
        ("pred 3", "2"),
        ("pred 0", "0"),
        ("add 2 3", "5"),
        ("sub 5 2", "3"),
        ("sub 2 5", "0"),
        ("mul 2 3", "6"),
        ("mult 3 0", "0"),
        ("pow 2 3", "8"),
        ("pow 2 0", "1"),
        ("iszero 0", "true"),
        ("iszero 2", "false"),
        ("leq 2 2", "true"),
        ("leq 3 2", "false"),
        ("eq 2 2", "true"),
        ("eq 2 3", "false"),
        ("pair a b f", "f a b"),
        ("fst (pair a b)", "a"),
        ("snd (pair a b)", "b"),
        ("nil c n", "n"),
        ("cons a nil c n", "c a n"),
        ("head (cons a (cons b nil))", "a"),
        ("head nil", "nil"),
        ("tail (cons a (cons b nil))", "cons b nil"),
        ("tail nil", "nil"),
        ("isnil nil", "true"),
        ("isnil (cons a nil)", "false"),
        ("map f (cons a (cons b nil))", "cons (f a) (cons (f b) nil)"),
        ("fold f z (cons a (cons b nil))", "f a (f b z)"),
    ];
    for (term, value) in facts {
        assert_eq!(run(&["equal", term, value], "").stdout, "equal\n", "{term}");
    }
    let listed = run(&["repl"], ":defs\n").stdout;
    for name in listed.split("from the prelude:").nth(1).unwrap().split_whitespace() {
        assert!(
            facts.iter().any(|(term, _)| term.split(' ').next() == Some(name)),
            "{name} has no test"
        );
    }
}
