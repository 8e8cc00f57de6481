//! What users type and save, and what they are told when it is wrong.

use crate::program::run;

#[track_caller]
fn shown(arguments: &[&str], input: &str) -> Vec<String> {
    let objects = run(&[&["show", "--json"], arguments].concat(), input).exits(0).objects();
    objects.iter().map(|object| object["named"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn statements_end_where_a_reader_expects() {
    let cases: [(&str, &[&str]); 14] = [
        ("a; b", &["a", "b"]),
        ("#1. first\nλx. x #2 (second", &["λx. x"]),
        ("#1 first\nf #2", &["f 2"]),
        ("f\n  a\n\n  b\ng", &["f a b", "g"]),
        ("  f a\n  g b", &["f a", "g b"]),
        ("f (a\nb)", &["f (a b)"]),
        ("λx.\nx", &["λx. x"]),
        ("1 +\n2\n-3", &["1 + 2", "-3"]),
        ("let a = p\n    b = q\nin a b", &["(λa. (λb. a b) q) p"]),
        ("let a = p; b = q; in b", &["(λa. (λb. b) q) p"]),
        ("let a = p; b = q\nf a b", &["f a b"]),
        ("g\n  = λx. x\ng", &["g"]),
        ("if c\nthen a\nelse b", &["if c then a else b"]),
        ("a {- one {- two -}\n -} # three\nb -- four", &["a", "b"]),
    ];
    for (input, terms) in cases {
        assert_eq!(shown(&[], input), terms, "{input}");
    }
}

#[test]
fn terms_are_read_as_their_writers_mean() {
    for (input, term) in [
        ("f λx. x y", "f (λx. x y)"),
        ("f let a = b in a", "f ((λa. a) b)"),
        ("let f x y = x in f", "(λf. f) (λx. λy. x)"),
        ("let rec f = f in f", "(λf. f) (fix (λf. f))"),
        ("λrec lambdas. rec lambdas", "λrec. λlambdas. rec lambdas"),
        ("λx’. x′ x'", "λx'. x' x'"),
        ("λe\u{301}. é", "λé. é"),
        ("a - (b - c) - d * (e + f)", "a - (b - c) - d * (e + f)"),
        ("f (-2) - 2", "f (-2) - 2"),
        ("λ λ K 1 #3", "λx. λy. K x 3"),
        ("λ{y} y 0", "λy'. y y'"),
        ("λf.λx.f(fx)", "λf. λx. f (f x)"),
        ("let two = λfx.f(fx) in two two", "(λtwo. two two) (λf. λx. f (f x))"),
        ("-- syntax: words\nλxy. x", "λxy. x"),
        ("λsz.s(sz)", "λs. λz. s (s z)"),
        ("λmn.m", "λm. λn. m"),
        ("λyes.λno.no", "λyes. λno. no"),
        ("K1 a b", "K1 a b"),
        ("def twice f x = f (f x)\ntwice g", "twice g"),
        ("val rec f = fn x => f x;\nf", "f"),
        ("my-if = λc. c\nif-then-else = a\nmy-if if-then-else", "my-if if-then-else"),
        ("λn. n-1", "λn. n - 1"),
        ("(- 5 3)", "5 - 3"),
        ("-- syntax: words\n(- 5 3)", "(-5) 3"),
        ("(if (= n 0) 1 (f (- n 1)))", "if n == 0 then 1 else f (n - 1)"),
        ("(x, y) => y(x)", "λx. λy. y x"),
        ("[x/y z](λy. x y)", "λy'. y z y'"),
        ("[yz/x](λy.xy)", "λy'. y z y'"),
        ("M = x y\nM[x := a]", "a y"),
        ("λy. (λy. x y)[x := y]", "λy. λy'. y y'"),
        ("(λ0. x 0)[x := 0]", "λ0'. 0 0'"),
        ("λ if 0 then 1 else #2", "λx. if x then a else 2"),
        ("(let ([x 1] [y x]) (+ x y 3))", "(λx. λy. x + y + 3) 1 x"),
        ("(lambda (in a->b) (in a->b))", "λ_in. λ_a__b. _in _a__b"),
        (r"(\0 0)(\0 0)", "(λx. x x) (λx. x x)"),
        (r"\eta. eta", "λeta. eta"),
        (r"\lambda x_1 x_{12}.\, x_1\,x_{12}'", "λx₁. λx₁₂. x₁ x₁₂'"),
        (r"Reduce $\lambda\alpha.\alpha\mathit{xs}\,y$ first.", "λα. α xs y"),
    ] {
        assert_eq!(shown(&[], input), [term], "{input}");
    }
}

#[test]
fn a_free_index_keeps_its_number() {
    let outcome = run(&["show", "--json"], "λ 3 1").exits(0).says("--context");
    assert_eq!(outcome.last()["debruijn"], "λ 3 1");
    assert_eq!(outcome.last()["context"], serde_json::json!(["a", "_", "c"]));
}

#[test]
fn errors_name_their_place_and_cause() {
    for (input, place, cause) in [
        ("f (g x", ":1:3", "never closed"),
        ("f x)", ":1:4", "closes nothing"),
        ("λx.", ":1:3", "no body"),
        ("λ. x", ":1:1", "no binder"),
        ("λ", ":1:1", "no binder"),
        ("λx y (x x)", ":1:1", "no `.`"),
        ("f ()", ":1:3", "no term in them"),
        ("a\n\tb +", ":2:4", "missing after `+`"),
        ("(let a = b)", ":1:2", "no `in`"),
        ("if a then b", ":1:1", "no `else`"),
        ("a then b", ":1:3", "no `if`"),
        ("k =\nj = a", ":1:3", "missing after `=`"),
        ("f {x y}", ":1:3", "grouped with"),
        ("f(a, g(b, c))", ":1:4", "`f(a)(g(b)(c))`"),
        ("[1, ]", ":1:3", "missing after `,`"),
        ("(x]", ":1:3", "does not match"),
        ("f [x := a", ":1:3", "never closed"),
        ("[x := a]", ":1:1", "no term to act on"),
        ("(x y)[a b/c d]", ":1:6", "needs a variable"),
        ("x / 2", ":1:3", "no division"),
        ("x : T", ":1:3", "no meaning"),
        ("x y => x", ":1:5", "follows no binder"),
        ("+ 1 2 3", ":1:1", "exactly two"),
        ("fact 0 = 1", ":1:6", "cannot match"),
        ("a /* b", ":1:3", "`*/`"),
        ("↑-1 0", ":1:5", "negative"),
        ("λx. ↑1 x", ":1:5", "only indices"),
        (r"\f x f (f x)", ":1:1", "no `.`"),
        ("(lambda (x) (cond (x 1)))", ":1:14", "`cond`"),
        ("((lambda (x) (x)) 1)", ":1:14", "no argument"),
        ("(lambda (x) 'a)", ":1:13", "quoted"),
        (r"$\lambda x.x^2$", ":1:13", "superscript"),
        (r"\lambda x.\,\foo", ":1:13", "`\\foo`"),
        (r"$\lambda x.\,(x$", ":1:14", "never closed"),
        ("λin. in", ":1:2", "keyword"),
        ("a {- b", ":1:3", "comment is never closed"),
        ("λ{x} 1", ":1:6", "not locally closed"),
    ] {
        let outcome = run(&["eval"], input).exits(2).says(place).says(cause).says("^");
        assert_eq!(outcome.stderr.matches("error").count(), 1, "{}", outcome.stderr);
    }
    run(&["eval"], "-- nothing\n").exits(2).says("no term");
    run(&["eval"], "k = λx. x").exits(2).says("only definitions");
    run(&["eval", "absent.lam"], "").exits(2).says("absent.lam: there is no such file");
    run(&["eval", "--index-base", "1"], "λ 0").exits(2).says(":1:3");
}

#[test]
fn every_broken_statement_is_reported() {
    let outcome = run(&["eval"], "a = (x\nfine = y\nλx.;\nf )x\ng $").exits(2).prints("");
    let outcome =
        [":1:5", ":3:3", ":4:3", ":5:3"].into_iter().fold(outcome, |it, place| it.says(place));
    assert_eq!(outcome.stderr.matches("error").count(), 4);
}

#[test]
fn likely_slips_get_a_note() {
    run(&["eval"], "twice f x = f (f x)\ntwcie g").exits(0).says("did you mean `twice`");
    run(&["eval"], "later a\nlater = λx. x").exits(0).says("before its definition");
    run(&["eval"], "let go n = go n in go").exits(0).says("let rec go");
    run(&["eval"], "λxy.yx").exits(0).says("`λx. λy. y x`");
    for (input, note) in [
        ("f ab", "as one name"),
        ("TIMES 2 3", "`mul`"),
        ("p ∧ q", "`∧ p q`"),
        ("f x y[x := a]", "acts only on `y`"),
        ("f [x := a] x", "the term before it"),
        ("a\n+ f b", "indent it"),
        ("def fact = λn. fact n\nK a fact", "as a keyword"),
    ] {
        run(&["show"], input).exits(0).says(note);
    }
    for input in [
        "let x = a in let x = f x in x",
        "λacc.acc",
        "(λx.x)apple",
        "fun x -> x",
        "val k = a\nk",
        "x[x := a]",
        "λn. n-1",
        "λλ1",
        "and = λp.λq.(p q) false\nand true true",
        "S(KK)I",
    ] {
        assert_eq!(run(&["eval"], input).stderr, "", "{input}");
    }
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let clean = "k = λx y. x -- one\nk\n  a b\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{clean}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(' ', "\t").into_bytes(),
        clean.replace(' ', "\u{A0}").into_bytes(),
        clean.replace(' ', "\u{200B} ").into_bytes(),
        clean.trim_end().into(),
        format!("{clean}\u{1A}").into_bytes(),
    ] {
        run(&["eval"], bytes).exits(0).prints("a\n");
    }
    run(&["eval"], b"a\n\xEBx. x").exits(2).says(":2:1").says("not UTF-8");
    run(&["eval"], b"\xFF\xFE\0\0a\0\0\0").exits(2).says("UTF-32");
}

#[test]
fn a_hint_that_is_a_keyword_is_printed_as_a_name() {
    run(&["eval"], "λ{in} λ{lambda} 0 1 a").exits(0).prints("λ_in. λ_lambda. _lambda _in a\n");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let outcome = run(&["eval"], "f \x1B[2J x\x07 \u{9B} \u{202E}")
        .exits(2)
        .says("control character (U+001B)");
    assert!(!outcome.stderr.contains(['\x1B', '\x07', '\u{9B}', '\u{202E}']));
    assert!(!run(&["eval", "no\x1B[2Jfile"], "").exits(2).stderr.contains('\x1B'));
    run(&["eval"], "a -- \x1B[2J").exits(0).prints("a\n");
}

#[test]
fn a_shadowed_definition_is_never_printed_under_its_old_name() {
    let steps = run(&["trace", "--json"], "p = λx. x\nq = λy. p y\np = b\nq p").objects();
    assert_eq!(steps[1]["named"], "(λy. (λx. x) y) p");
}

#[test]
fn the_sides_of_an_equation_share_their_letters() {
    run(&["equal", "(λx.xx)a", "aa"], "").exits(0);
}

#[test]
fn lists_and_pairs_are_read_back() {
    let input = "cons (cons 1 nil) (cons nil nil); cons true (cons (not true) nil); pair I (pair 0 (pred 1)); cons a nil";
    let reads: serde_json::Value =
        run(&["eval", "--json"], input).objects().iter().map(|it| it["reads"].clone()).collect();
    assert_eq!(reads, serde_json::json!(["[[1], []]", "[true, false]", "(I, (0, 0))", null]));
    run(&["eval", "--eta"], "λf x. f x").prints("λf. f -- 1 up to η, I, id\n");
}

#[test]
fn a_let_among_indices_ends_with_its_body() {
    let text = "(let a = λ 0 in a) (λ λ a) a";
    crate::program::run(&["eval", "--syntax", "nameless", "-e", text], "").prints("λy. a\n");
}
