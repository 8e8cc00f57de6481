//! A derivation with a mistake or a typo in it never passes, however it is laid out.

use proptest::prelude::{any, prop_assert, proptest};
use proptest::sample::{Index, select};

use crate::documents::with_file;
use crate::terms::seeded;

const DERIVATIONS: [&[&str]; 5] = [
    &["(λx. λy. x) p q", "(λy. p) q", "p"],
    &["(λf. f (f a)) (λz. z)", "(λz. z) ((λz. z) a)", "(λz. z) a", "a"],
    &["(λx. x x) (λy. y) c", "(λy. y) (λy. y) c", "(λy. y) c", "c"],
    &["λw. (λu. λv. v u) w g", "λw. (λv. v w) g", "λw. g w"],
    &["(λn. λs. s (n s)) (λt. t b)", "λs. s ((λt. t b) s)", "λs. s (s b)"],
];

#[derive(Clone, Copy, Debug)]
enum Format {
    Text,
    Paragraph,
    Fenced,
    Quoted,
    Items,
    Dollars,
    Align,
}

#[derive(Clone, Copy, Debug)]
enum Arrows {
    Leading,
    Trailing,
    OneLine,
    Absent,
}

#[derive(Clone, Copy, Debug)]
enum Flaw {
    ExtraArgument,
    LostBracket,
    ExtraBracket,
    StraySymbol,
}

impl Flaw {
    fn spoil(self, term: &str) -> String {
        match self {
            Flaw::ExtraArgument => format!("k ({term})"),
            Flaw::LostBracket => format!("({term}"),
            Flaw::ExtraBracket => format!("{term})"),
            Flaw::StraySymbol => format!("({term} ?)"),
        }
    }
}

/// The name of a file, and its text.
fn document(
    terms: &[String],
    format: Format,
    arrows: Arrows,
    remark: &str,
) -> (&'static str, String) {
    let lines = match arrows {
        Arrows::Leading => terms.join(&format!("{remark}\n→β ")).replacen(remark, "", 1),
        Arrows::Trailing => terms.join(" →β\n"),
        Arrows::OneLine => terms.join(" →β "),
        Arrows::Absent => terms.join("\n"),
    };
    let each = |before: &str, after: &str| -> String {
        lines.lines().map(|line| format!("{before}{line}{after}\n")).collect()
    };
    let rows = lines.replace(remark, "").replace('λ', r"\lambda ").replace("→β", r"\to_\beta");
    let rows = rows.replace('\n', " \\\\\n");
    let (name, body) = match format {
        Format::Text => ("notes.txt", each("  ", "")),
        Format::Paragraph => ("notes.md", each("", "  ")),
        Format::Fenced => ("notes.md", format!("```\n{lines}\n```\n")),
        Format::Quoted => ("notes.md", each("> `", "`")),
        Format::Items => ("notes.md", each("- `", "`")),
        Format::Dollars => ("notes.md", format!("$$\n{rows}\n$$\n")),
        Format::Align => ("notes.tex", format!("\\begin{{align*}}\n{rows}\n\\end{{align*}}\n")),
    };
    // A right derivation comes first, so that the run would pass if the other were passed over.
    let start = match name {
        "notes.tex" => "\\section{Notes}\n\\[ (\\lambda x. x) d \\to_\\beta d \\]",
        _ => "(λx. x) d →β d",
    };
    (name, format!("{start}\n\nThe next one takes longer.\n\n{body}\nThat is all for today.\n"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_derivation_passes_unless_one_of_its_terms_is_spoilt(
        terms in select(&DERIVATIONS[..]),
        format in select(&[
            Format::Text, Format::Paragraph, Format::Fenced, Format::Quoted, Format::Items, Format::Dollars,
            Format::Align,
        ][..]),
        arrows in select(&[Arrows::Leading, Arrows::Trailing, Arrows::OneLine, Arrows::Absent][..]),
        remark in select(&["", "  (beta)", "   one more step", "  {zweiter Schritt}"][..]),
        flaw in select(&[Flaw::ExtraArgument, Flaw::LostBracket, Flaw::ExtraBracket, Flaw::StraySymbol][..]),
        place in any::<Index>(),
    ) {
        let mut terms = Vec::from_iter(terms.iter().map(|term| term.to_string()));
        let (name, text) = document(&terms, format, arrows, remark);
        let right = with_file(&["check"], name, &text);
        let is_judged = right.stdout.contains("checked 2 derivations");
        prop_assert!(right.code == 0 && is_judged, "{text}{}{}", right.stdout, right.stderr);

        let spoilt = place.get_mut(&mut terms);
        *spoilt = flaw.spoil(spoilt);
        let (name, text) = document(&terms, format, arrows, remark);
        let wrong = with_file(&["check"], name, &text);
        prop_assert!(wrong.code != 0, "{text}{}", wrong.stdout);
    }
}
