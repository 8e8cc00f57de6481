//! Derivations in documents, and in whatever `trace` prints.

use proptest::prelude::{prop_assert, prop_oneof, proptest};
use proptest::sample::{select, subsequence};

use crate::program::{Run, command, finish, run};
use crate::terms::{any_term, pure_term, seeded};

pub fn with_file(arguments: &[&str], name: &str, text: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    finish(command(&[arguments, &[name]].concat()).current_dir(&folder))
}

const STRATEGIES: [&str; 8] = [
    "normal",
    "applicative",
    "name",
    "value",
    "head-spine",
    "hybrid-normal",
    "hybrid-applicative",
    "need",
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_trace_prints_passes_check(
        term in prop_oneof![pure_term(), any_term()],
        (name, format) in select(&[("my_f", "text"), ("_f", "latex"), ("f_1", "latex"), ("xs", "markdown")][..]),
        notation in select(&["named", "debruijn", "nameless"][..]),
        strategy in select(&STRATEGIES[..]),
        flag in select(&["--explain", "--why", "--outline", "--expand", "--fold", "--eta", "--max-size=500"][..]),
        style in subsequence(&["--ascii", "--collapse", "--parens", "--color=always"][..], 0..=4),
        base in select(&["--index-base=0", "--index-base=1"][..]),
    ) {
        let term = term.replace(['z', '名'], name);
        let mut arguments = vec!["trace", "--syntax=words", "--max-steps=12", "-s", strategy, "--notation", notation, flag, base, "-e", &term];
        arguments.extend(style);
        arguments.extend(["--format", format].into_iter().filter(|_| format != "text"));
        let traced = run(&arguments, "");
        // Some flags exclude each other.
        if traced.code != 2 {
            let syntax = if notation == "named" { "words" } else { notation };
            let checked = run(&["check", base, "--syntax", if format == "latex" { "auto" } else { syntax }], &traced.stdout);
            prop_assert!(checked.code == 0, "{arguments:?}\n{}{}{}", traced.stdout, checked.stdout, checked.stderr);
        }
    }
}

#[test]
fn a_coloured_trace_is_judged_by_its_text() {
    let traced = run(&["trace", "--color", "always"], "(λx. λy. x) a b").stdout;
    assert!(traced.contains('\x1B'));
    run(&["check"], traced.as_str()).exits(0);
    run(&["check"], traced.replace("→β a", "→β b")).exits(1);
}

#[test]
fn folded_conditions_and_long_reductions_pass() {
    let program = "fact n = if n == 0 then 1 else n * fact (n - 1)\n";
    for term in [
        "if iszero (pred (pred 2)) then succ (add 2 2) else mul (pred 3) (add (succ 1) (pow 2 2))",
        "fact 3",
        "((if succ then x else (if x then (-1) else (-1))) == (-1)) + (x + 0)",
    ] {
        let traced = run(&["trace", "--fold", "--expand"], format!("{program}{term}"));
        run(&["check"], traced.stdout).exits(0);
    }
    let long = run(&["trace", "--format", "latex", "-e", "sub 6 4"], "").exits(0).stdout;
    assert!(long.matches("\\begin{align*}").count() > 1);
    assert_eq!(run(&["check", "--json"], long).exits(0).objects().len(), 1);
}

#[test]
fn one_wrong_derivation_fails_a_document_wherever_it_stands() {
    let right = "So $(\\lambda x. x) b \\to_\\beta b$.\n\n";
    for wrong in [
        "```\n(λx. x) a\n→β b\n```",
        "```haskell\n(λx. x) a\n→β b\n```",
        "    (λx. x) a →β b",
        "> (λx. x) a →* b",
        "We have `(λx. x) a` → `b`, of course.",
        "- `(\\x. x) a`\n- → `b`",
        "$$\n(\\lambda x. x) a = b\n$$",
        "| left | right |\n|---|---|\n| one | `I a →* b` |",
        "Define `T = λx. λy. x`. Then `T a b →* b`.",
    ] {
        with_file(&["check"], "notes.md", &format!("{right}{wrong}\n")).exits(1);
    }
}

#[test]
fn a_derivation_is_judged_in_whatever_markup_it_is_written() {
    let right = "`(λx. x) c →β c`\n\n";
    for layout in [
        "<pre>\n(λx. x) a\n→β @\n</pre>",
        "<pre><code>(\\x. x) a\n-&gt; @\n</code></pre>",
        "<pre>\n    (\\x. x) a\n    -&gt; @\n</pre>",
        "> <pre>\n> (λx. x) a\n> →β @\n> </pre>",
        "<details><summary>Solution</summary>\n```\n(λx. x) a →β @\n```\n</details>",
        "<p align=\"center\">\n$$(\\lambda x. x) a \\to_\\beta @$$\n</p>",
        "<p>We get <code>(λx. x) a →β @</code> here.</p>",
        "<img src=\"tree.png\">\n(λx. x) a →β @",
        "(&lambda;x. x) a &rarr;<sub>&beta;</sub> @",
        "`(λx. x) a` &rarr; `@`",
        "\\[ (\\lambda x. x) a \\to_\\beta @ \\]",
        "So \\( (\\lambda x. x) a \\to_\\beta @ \\) holds.",
        "\\begin{align*}\n& (\\lambda x. x) a \\\\\n\\to_\\beta {} & @\n\\end{align*}",
        "## `(λx. x) a →β @`",
        "(λx. x) a\n→ @\n---",
        "(λx. x) a\n=\n@",
        "**Answer:** (λx. x) a →β @",
        "We have `(λx. x) (I a)` $\\to_\\beta$ `I a` $\\twoheadrightarrow$ `@`, and so on.",
        "(λx. x) a $\\to_\\beta$ @",
        "(λx. x) a → `@`",
        "`(λx. x) a` →β @",
        "`(λx. x) a` = @",
        "`I a` →* @",
        "- `(λx. x) (I a)` → I a →* `@`",
        "`(λx. x) (I a)` →β I a\n→* @",
        "$$(\\lambda x. x) a$$\nWe replace $x$\n$$\\to_\\beta @$$",
        "$(\\lambda x. x) a$ → $@$",
        "$(\\lambda x. x) a$ $=$ $@$",
        "$(\\lambda x. x) a$ $\\to_\\beta @$",
    ] {
        for (last, code) in [("a", 0), ("b", 1)] {
            let text = format!("{right}{}\n", layout.replace('@', last));
            let checked = with_file(&["check"], "notes.md", &text);
            assert_eq!(checked.code, code, "{text}{}", checked.stderr);
        }
    }
    let sheet = "\\section{A}\nSo $(\\lambda x. x) a$ $\\to_\\beta$ $b$.";
    with_file(&["check"], "sheet.tex", sheet).exits(1);
}

#[test]
fn markup_around_no_derivation_is_passed_over() {
    for prose in [
        "<!--\n(λx. x) a →β b\n-->",
        "<script>\nconst f = \\x => x\n=> 1\n</script>",
        "## Typing λx. x → a first look",
        "- `λx. x` → the function that returns its argument",
        "We write $\\to_\\beta$ for a step, as in $M$ $\\to_\\beta$ $N$. `A` $\\to$ `B` is a type.",
        "![KI](first.svg)\n![size](second.svg)",
        "See \\[1\\] and \\(2\\), or R&D; <b>bold</b> is no tag of a block.",
    ] {
        let checked = with_file(&["check"], "notes.md", &format!("`I c →* c`\n\n{prose}\n"));
        assert!(checked.stdout.contains("checked 1 derivation:"), "{prose}\n{}", checked.stdout);
        checked.exits(0);
    }
}

#[test]
fn a_string_in_a_program_does_not_turn_its_output_into_a_term() {
    let words = "the steps of the term come one after another below:";
    let steps = "(λx. x) ((λy. y) a)\n(λy. y) a\nb";
    let text = format!("```python\nprint(\"{words}\", n)\n```\n\n```\n{words}\n{steps}\n```\n");
    with_file(&["check"], "notes.md", &text).exits(1).says("notes.md:9");
}

#[test]
fn a_step_in_a_sentence_gets_a_note() {
    for sentence in [
        "So (λx. x) a →β b, and `K` is next.",
        "So (\\x. x) a ->b b is what we get.",
        "So `(λx. x) a` →β b is what we get.",
    ] {
        with_file(&["check"], "notes.md", &format!("`I c →* c`\n\n{sentence}\n"))
            .says("its step is not checked");
    }
}

#[test]
fn prose_is_counted_and_is_no_derivation() {
    let text = "Let $n = 0$, $A \\to B$ and $M \\to_\\beta N$.\n\n```haskell\nid :: a -> a\n```\n\nThe term λx. x is the identity.\n\n`(λx. x) n →β n`\n";
    let checked = with_file(&["check"], "notes.md", text).exits(0).stdout;
    assert!(checked.ends_with("checked 1 derivation: 1 ok, 0 wrong, 0 with no verdict; not checked: 0 unreadable, and lines 1, 4, 7\n"), "{checked}");
    with_file(&["eval"], "notes.md", text).exits(0).prints("n\n");
    with_file(&["check"], "notes.md", "Only `λx. x` is here.").exits(2).says("no derivation");
}

#[test]
fn a_macro_that_calls_itself_or_explodes_is_refused_at_its_call() {
    let doubling: String = ('a'..='y')
        .zip('b'..)
        .map(|(small, large)| format!("\\def\\m{large}{{\\m{small}\\m{small}}}"))
        .collect();
    for macros in ["\\newcommand{\\mz}{x \\mz}".to_owned(), format!("\\def\\ma{{x}}{doubling}")] {
        let text = format!(
            "{macros}\n\\begin{{document}}\n$\\mz \\to x$ and $(\\lambda x. x) a \\to a$\n\\end{{document}}"
        );
        let checked = with_file(&["check"], "sheet.tex", &text)
            .exits(2)
            .says("cannot be expanded")
            .says(":3:2");
        assert!(checked.stdout.contains("1 ok"), "{}", checked.stdout);
    }
}

#[test]
fn margins_never_hide_part_of_a_term() {
    for right in [
        "(f) ((λx. x) a) →β f a",
        "M = (λx. x) a →β a.",
        "(λx. x) b ->b\n(λx. x) c ->c",
        "Name: Student One\n(i) (λx. f x) β\n→β f (β)\n(ii) I\n≡ λy. y",
    ] {
        run(&["check"], right).exits(0);
    }
    run(&["check"], "(λx. x) a →β a (b)").exits(1);
    run(&["check", "--abbreviations"], "2 f →β λx. f (f x)").exits(0);
    run(&["check"], "(λy. 2 y) + 1 →* 4").exits(3);
    run(&["check"], "if (λy. x y) then a else b →* if x then a else b").exits(0);
    run(&["check"], "K (true x) + x = (λy. true x) + x").exits(0);
    run(&["check"], "1 + 1 →* 3").exits(1);
}

#[test]
fn a_name_of_the_terms_starts_no_remark() {
    run(&["check"], "(λx. x) p (normal q)\n→β p (normal q)\n→* p   (normal q)").exits(0);
    run(&["check"], "K p (normal q)\n→* p   (normal q)").exits(1);
    run(&["check"], "K p q\n→* p   (normal form)").exits(0);
}

#[test]
fn a_label_that_could_be_a_term_is_never_taken_in_silence() {
    run(&["check"], "(a) (I b) →* b").exits(0).says("read `(a)` as a label");
    for plain in ["(a) (λx. x) b →* b", "(a) I b →* b\n(b) I c →* c", "(a)\nI b →* b"] {
        assert_eq!(run(&["check"], plain).exits(0).stderr, "");
    }
    // The second line is a wrong step, and does not start a derivation of its own.
    run(&["check"], "(λx. x) a b\n(a) (I c)\nc").exits(1);
}

#[test]
fn a_derivation_in_an_older_encoding_is_unreadable_and_no_prose() {
    let text = b"```\n(\\x. x) a -> a\n```\n\n```\n(\xA6\xCBx. x) a \xA1\xFA b\n```\n";
    run(&["check"], text).exits(2).says("not UTF-8");
}
