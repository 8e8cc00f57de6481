//! Folding hides nothing that cannot be had back, and changes no step.

use proptest::prelude::{prop_assert, prop_assert_eq, proptest};

use super::{Focus, Foldable, Folding, Label, Letters, Outline};
use crate::print::{Notation, Piece, PrintOptions, Printer, Token};
use crate::reduce::{Limits, Reason, Rule, Working, redexes};
use crate::syntax::Definitions;
use crate::term::Term;
use crate::testing::{any_term, seeded, words};

/// What a reader would write for the label, given only the part that first had its letter.
fn unfolded(label: Label, letters: &Letters, definitions: &Definitions) -> Term {
    match label {
        Label::Name(name) => {
            definitions.get(name).cloned().unwrap_or_else(|| words(name.as_str()).term)
        }
        Label::Letter { number, shift, .. } => letters.part(number).map_loose(|index, depth| {
            Term::bound(crate::term::Index((i64::from(index.0 + depth) + shift) as u32))
        }),
    }
}

fn text(tokens: &[Token], printer: Printer<'_>) -> String {
    tokens.iter().map(|token| printer.spell(&token.piece)).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn unfolding_the_letters_gives_the_term_back(source in any_term(), other in any_term(), most in 0_usize..120) {
        // The steps copy the first term, under binders too.
        let start = words(&format!("λx. (λa. f a (λw. a w a) ({other}) (λv. a)) ({source})"));
        let (definitions, options) = (Definitions::prelude(), PrintOptions::default());
        let (mut term, mut letters) = (start.term.clone(), Letters::default());
        for _ in 0..3 {
            let Some(redex) = redexes(&term, 0..1000).find(|it| it.rule() == Rule::Beta) else { break };
            let focus = Focus { at: redex.at, redex: redex.marks(&term) };
            let folding = Folding::new(&term, &focus, 40, options, Foldable::Anything(&definitions, definitions.count())).unwrap();
            let is_short = |it: &Outline<'_, '_>| it.tokens().len() <= most;
            let (outline, _) = folding.fit(Some(0), 0, &mut letters, is_short);
            if outline.top.sub.at == 0 {
                let back = outline.folds.iter().rfold(term.clone(), |whole, (part, label)| {
                    whole.replaced_at(part.sub.at, unfolded(*label, &letters, &definitions))
                });
                prop_assert!(back.is_equivalent_to(&term));
                for notation in Notation::ALL {
                    let printer = Printer::new(options, &start.context).in_notation(notation);
                    let whole = Folding::new(&term, &focus, usize::MAX, options, Foldable::ClosedParts).unwrap();
                    let spelt = outline.tokens().into_iter().flat_map(|token| match token.piece {
                        Piece::Folded(_) => {
                            let span = term.subterm_at(token.at).span();
                            whole.tokens().iter().filter(|it| span.contains(&it.at)).cloned().collect()
                        }
                        _ => vec![token],
                    });
                    prop_assert_eq!(text(&spelt.collect::<Vec<_>>(), printer), printer.text(&term));
                }
            }
            // One letter is one text.
            let named = Printer::new(options, &start.context);
            for ((a, first), (b, second)) in outline.folds.iter().zip(outline.folds.iter().skip(1)) {
                if matches!((first, second), (Label::Letter { .. }, Label::Letter { .. })) && first.bare() == second.bare() {
                    let unprimed = |at| named.part(&term, at, u64::MAX).replace('\'', "");
                    prop_assert_eq!(unprimed(a.sub.at), unprimed(b.sub.at));
                }
            }
            term = redex.contract(&term, Limits::default()).unwrap();
        }
    }

    #[test]
    fn a_folded_working_is_the_open_one_where_nothing_folds(source in any_term()) {
        let start = words(&source);
        let (term, options) = (&start.term, PrintOptions::default());
        let (printer, free) = (Printer::new(options, &start.context), Vec::from_iter(term.free_names()));
        for redex in redexes(term, 0..1000).filter(|it| it.rule() != Rule::Delta).take(5) {
            let focus = Focus { at: redex.at, redex: redex.marks(term) };
            let folding = Folding::new(term, &focus, 5000, options, Foldable::ClosedParts).unwrap();
            let (outline, _) = folding.fit(Some(redex.at), 0, &mut Letters::default(), |_| true);
            let rows = |working: Working| working.columns.map(|rows| Vec::from_iter(rows.into_iter().map(|it| it.text.text)));
            if let Some(folded) = Working::of_outline(&outline, &free, redex, Reason::User, printer) {
                prop_assert_eq!(rows(folded), rows(Working::of(term, redex, Reason::User, printer)));
            }
        }
    }
}

#[test]
fn the_working_says_what_a_step_does_to_a_folded_part() {
    let start = words("λz. (λx. λy. g x (h y z z z) (k x x y y)) (y z z z)");
    let (term, options, definitions) =
        (&start.term, PrintOptions::default(), Definitions::default());
    let redex = redexes(term, 0..10).next().unwrap();
    let focus = Focus { at: redex.at, redex: redex.marks(term) };
    let folding = Folding::new(
        term,
        &focus,
        100,
        options,
        Foldable::Anything(&definitions, definitions.count()),
    )
    .unwrap();
    let (outline, _) = folding.fit(Some(redex.at), 0, &mut Letters::default(), |it| {
        it.folds.len() == 2 || it.tokens().len() < 30
    });
    let (printer, free) =
        (Printer::new(options, &start.context), Vec::from_iter(term.free_names()));
    let working = Working::of_outline(&outline, &free, redex, Reason::User, printer).unwrap();
    let rows = working.columns.iter().flatten().map(|row| format!("{}: {}\n", row.label, row.text));
    insta::assert_snapshot!(text(&outline.tokens(), printer) + "\n" + &rows.collect::<String>());
}
