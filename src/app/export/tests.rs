//! What the formats do with text that they must not take for their own syntax.

use serde_json::Value;

use super::{Extent, Format, Object, TraceLine, Writer};
use crate::calculus::{PrintOptions, Printer};
use crate::testing::words;

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn first_line_in(format: Format, text: &str) -> String {
    let term = words(text);
    let mut writer =
        Writer::new(format, Printer::new(PrintOptions::default(), &term.context), false);
    written(|output| writer.line(&TraceLine::plain(0, None, &term.term, Extent::Whole), output))
}

#[test]
fn json_escapes_the_backslash_of_an_ascii_lambda() {
    let term = words("λx. x y");
    let printer = Printer::new(PrintOptions { ascii: true, ..Default::default() }, &term.context);
    let object = Object::default().with_term(Some(&term.term), printer, Extent::Whole);
    let parsed: Value = serde_json::from_str(&written(|output| object.write(output))).unwrap();
    assert_eq!([&parsed["named"], &parsed["debruijn"]], [r"\x. x y", r"\ 0 1"]);
}

#[test]
fn latex_is_ascii_and_escapes_an_underscore() {
    let latex = first_line_in(Format::Latex, "λa_b. α a_b");
    assert!(latex.is_ascii() && latex.contains(r"\mathit{a\_b}"), "{latex}");
}

#[test]
fn markdown_keeps_a_term_in_a_code_span() {
    assert!(first_line_in(Format::Markdown, "_a * _b").contains("| `_a * _b` |"));
}
