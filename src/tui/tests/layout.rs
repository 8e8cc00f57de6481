//! The layout gives way before the term does.

use unicode_width::UnicodeWidthStr;

use super::Screen;
use crate::print::Notation;

/// Terms of the size that courses set.
const HOMEWORK: [&str; 16] = [
    "(λa. λb. a (λa. a b)) b",
    "(λp. (λq. p) p) ((λr. r) (λs. (λt. t) s))",
    "(λa. λb. a b b) (λb. b) b",
    "(λa b c. c b a) d d (λe g. e)",
    "(λa b c. a c (b c)) (λa. c) (λa. d)",
    "(λa. a (λb. b a)) (c b)",
    "(λa. b) ((λa. a a) (λa. a a))",
    "(λn f x. f (n f x)) (λf x. f x)",
    "(λp q. p q p) (λa b. a) (λa b. b)",
    "not (and true false)",
    "(λa. a + a) (2 + 3)",
    "(λm n f x. m f (n f x)) (λf x. f (f x)) (λf x. f x)",
    "(λsucc zero. succ (succ (succ zero))) (λnumber. wrap number) nothing",
    "pred 2",
    "S K K a",
    "(λx. x x x) (λx. x x x)",
];
const ROWS: &str = "(λa b c. a c (b c)) (λa. c) (λa. d)";

#[test]
fn a_homework_term_is_never_folded_or_broken_and_keeps_its_steps() {
    for term in HOMEWORK {
        let mut screen = Screen::new(term);
        for _ in 0..6 {
            let (text, term) = (screen.text(), screen.app.shown.term.clone());
            assert!(!text.contains(['‹', '«']) && text.contains("╭ Steps"), "{text}");
            let texts = Notation::ALL.map(|it| screen.app.printer().in_notation(it).text(&term));
            let is_whole = |it: &String| text.replace(' ', "").contains(&it.replace(' ', ""));
            assert!(texts.iter().any(|it| it.width() > 60) || texts.iter().all(is_whole), "{text}");
            screen = screen.press("→");
        }
    }
}

#[test]
fn nothing_jumps_during_a_short_reduction() {
    for term in &HOMEWORK[..15] {
        let frames = |screen: &mut Screen| {
            let corners = |line: &str| Vec::from_iter(line.chars().map(|it| it == '╭'));
            Vec::from_iter(screen.text().lines().skip(1).take(22).map(corners))
        };
        let mut screen = Screen::new(term);
        let first = frames(&mut screen);
        while screen.app.shown.ending.is_none() {
            screen = screen.press("→");
            assert_eq!(frames(&mut screen), first, "{}", screen.text());
        }
    }
}

#[test]
fn the_opening_example_has_three_panes() {
    Screen::new("").shows("╮╭ de Bruijn").shows("╮╭ Locally nameless").press("→").shows("step 1");
}

#[test]
fn rows_put_each_variable_above_its_index() {
    let mut screen = Screen::new(ROWS);
    insta::assert_snapshot!(screen.text());
    screen
        .press("z")
        .shows("╮╭ de Bruijn")
        .press("z")
        .shows("╭ Term")
        .sized(160, 40)
        .hides("╭ Term");
    let text = Screen::new("(λ名前. λx. 名前 x 名前) (関数 引数 もう一つの引数 最後)").text();
    let column = |row: usize, piece| {
        let line = text.lines().nth(row).unwrap();
        line[..line.rfind(piece).unwrap()].width()
    };
    assert_eq!([column(2, "最後"), column(4, "最後")], [column(3, "3"); 2], "{text}");
}

#[test]
fn rows_can_be_clicked_inspected_and_practised_in() {
    Screen::new(ROWS).click("λ    1)").click("λ    1)").shows("λa: a binder");
    Screen::new(ROWS).press("v→→→").shows("a: a bound variable").shows("▲ this");
    Screen::new(ROWS).press("P↓\n").shows("That is the redex").shows("╭ Term");
    let mut screen = Screen::new(ROWS);
    screen.app.session.print.ascii = true;
    assert!(screen.text().is_ascii());
}

#[test]
fn a_working_in_one_notation_offers_the_next() {
    let screen = Screen::new(ROWS).shows("named · Tab for de Bruijn").hides("shift down");
    screen
        .press("\t")
        .shows("shift down")
        .click("Tab for")
        .shows("open a")
        .press("\t")
        .shows("rename");
}

#[test]
fn the_caption_explains_only_the_marks_on_show() {
    Screen::new("(λa. b) c").shows("┅ argument").hides("▲");
    let long = format!("(λx. f{} x) y", " argument".repeat(9));
    assert_eq!(Screen::new(&long).text().matches('▲').count(), 2);
}
