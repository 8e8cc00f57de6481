//! What courses write, beyond the cases in `cases/guesses.toml`.

use crate::program::run;

#[track_caller]
fn reads(input: &str, meant: &str) {
    assert_eq!(run(&["show", "--json"], input).exits(0).last()["named"], meant, "{input}");
}

#[test]
fn types_of_every_shape_are_passed_over_and_pythons_colon_stays() {
    reads("λx:A, y:B × C. x", "λx. λy. x");
    reads("λ(f g : A -> B) (x : A). f x", "λf. λg. λx. f x");
    reads("fun (x : nat) => x", "λx. x");
    reads("λx:∀a. a → a. x", "λx. x");
    reads("(lambda x: x) (λy. y)", "(λx. x) (λy. y)");
    run(&["check"], "(λf:A→B. f) g\n→β g").exits(0);
    run(&["show"], "λx: x").exits(2);
}

#[test]
fn an_equals_sign_compares_only_in_a_condition() {
    reads("if (n = 0) then a else b", "if n == 0 then a else b");
    reads("if let m = n in m = 0 then a else b", "if (λm. m == 0) n then a else b");
    reads("IF = λp. p\nIF c THEN a ELSE b", "IF c THEN a ELSE b");
    run(&["check"], "if 1 = 1 then a else b\n→ if true then a else b\n→ a").exits(0);
}

#[test]
fn an_equation_asks_and_a_definition_still_defines() {
    run(&["eval"], "two = 2\nadd two two = 4\nλx. x =α λy. y\nλx. f x =βη f")
        .exits(0)
        .prints("equal\nequal\nequal\n");
    run(&["eval"], "I a =α a").exits(1);
    run(&["eval"], "let or false true = true\nor a b").exits(0).prints("b\n");
    run(&["eval", "--syntax", "words"], "or false true = true\nor a b").exits(0).prints("b\n");
    run(&["eval"], "pair fst snd = snd\npair a b").exits(0).says("defines `pair`").prints("b\n");
    run(&["eval"], "fact 0 = 1").exits(2).says("cannot match on a number");
    run(&["eval"], "f(x) = x").exits(2).says("can only follow the name");
    run(&["trace"], "succ 0 = 1").exits(0).says("only the left side");
    run(&["check"], "succ 2 = 4").exits(1);
    run(&["equal", "succ 0 = 1", "1"], "").exits(2);
}

#[test]
fn the_four_rules_tell_a_question_from_a_definition() {
    for question in
        ["S K K = I", "K I = λa b. b", "f (I a) = f a", "and false p = false", "SKK = I"]
    {
        run(&["eval"], question).exits(0).prints("equal\n");
        run(&["check"], question).exits(0);
    }
    run(&["eval"], "or true p = true").says("as a question");
    run(&["eval"], "SKK = K\na").says("defines `SKK`").prints("a\n");
    run(&["eval", "-e", "SKK = K", "-e", "SKK a b"], "").prints("a\n");
    run(&["eval"], "f _ _ = a\nf b c").prints("a\n");
    run(&["eval", "--syntax", "words"], "S K K = K\nS a b").prints("b\n");
}

#[test]
fn a_circle_of_definitions_gives_no_verdict() {
    let circle =
        "ev n = iszero n true (od (pred n))\nod n = iszero n false (ev (pred n))\nev 2 = true";
    run(&["eval"], circle).exits(3).prints("no verdict\n");
    run(&["check"], circle).exits(3);
}

#[test]
fn a_label_is_no_part_of_a_term_unless_the_line_carries_one_on() {
    run(&["eval"], "(iii) I p\nExercise 4: I q\n5) I r").prints("p\nq\nr\n");
    run(&["eval"], "f\n  (a) b").prints("f a b\n");
    run(&["eval"], "(a) b").says("as a label");
    run(&["eval", "--syntax", "words"], "(a) b").prints("a b\n");
    run(&["eval"], "twice : Nat\na").exits(2);
}

#[test]
fn a_lambda_with_no_dot_has_one_binder_only_where_that_is_clear() {
    run(&["eval"], "λa λb b a\n(λc c) d").prints("λa. λb. b a\nd\n");
    run(&["eval"], "λf x f x").exits(2);
    run(&["eval"], "(λf x f x) (λy. y)").exits(2);
    reads("λx · x (* a (nested (* one *)) too *)", "λx. x");
}

#[test]
fn a_note_on_a_reading_shows_the_term_that_was_asked_about() {
    let note = run(&["eval"], "k = λxy.x\n(λuv.vu)ak").stderr;
    assert!(note.contains("(λu. λv. v u) a k") && note.chars().count() <= 100, "{note}");
}

#[test]
fn a_later_definition_is_taken_only_if_it_is_the_only_one_and_makes_no_circle() {
    run(&["eval"], "top = mid\nmid = low\nlow = a\ntop").prints("a -- low, mid, top\n");
    run(&["eval"], "top = mid\nmid = a\nmid = b\ntop")
        .says("before its definition")
        .prints("mid -- top\n");
    run(&["eval"], "top = mid\nmid = top\ntop").says("circle").prints("mid -- top\n");
    run(&["eval"], "v = a\ntop = mid\nv = b\nmid = v\ntop")
        .says("before its definition")
        .prints("mid -- top\n");
    run(&["eval", "--syntax", "words"], "top = mid\nmid = a\ntop").prints("mid -- top\n");
}

#[test]
fn a_list_captures_nothing() {
    reads("λc. [c, n]", "λc. λc'. λn'. c' c (c' n n')");
    run(&["equal", "[]", "nil"], "").exits(0);
    run(&["eval"], "head [1]").says("only group");
}

#[test]
fn michaelsons_definitions_are_read_in_his_style() {
    let book = "def identity = λx.x\ndef apply = λf.λa.(f a)\n((apply λx.x) identity)";

    assert_eq!(run(&["eval", "--json", "--syntax", "bracketed"], book).last()["named"], "λx. x");
}

#[test]
fn a_file_in_another_language_gets_one_error() {
    let python = "import sys\n".to_owned() + &"def f(x):\n    return x + 1\n".repeat(50);
    let errors = run(&["eval"], python).exits(2).says("another language").stderr;
    assert_eq!(errors.matches("error:").count(), 1, "{errors}");
}
