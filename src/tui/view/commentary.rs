//! Chooses what the pane under the term says: the next step worked out, or why there is none.

use super::explanation::{Explanation, sentence};
use super::folding::FoldedView;
use super::highlight::STRATEGYS_OWN;
use super::term_view::TermView;
use super::{following, theme};
use crate::analyse::{Equality, Meter, are_equal};
use crate::explain::{Reason, Working, WorkingRow};
use crate::print::{Label, Notation};
use crate::reduce::{Cause, Contraction, Ending, Limits, Redex, Rule};
use crate::session::as_command;
use crate::term::Position;
use crate::tui::state::{App, Mode, Practice, RedexCounts};
use crate::wording::count;

const MAX_QUOTED_NODES: u64 = 20;
/// Comparing the sides of an equation must not hold up a frame.
const BRIEF_TRY: Limits = Limits { steps: 20_000, size: 20_000 };

impl Explanation {
    pub(super) fn of(
        app: &App,
        view: &TermView<'_>,
        folded: Option<&FoldedView<'_>>,
    ) -> Option<Explanation> {
        let mut explanation = Explanation::of_term(app, view, folded);
        if let Some(said) = on_equation(app) {
            let title = "The left side of an equation";
            let explanation = explanation
                .get_or_insert_with(|| Explanation::of_sentences(title, theme::STRONG, Vec::new()));
            explanation.sentences.insert(0, said);
        }
        explanation
    }

    fn of_term(
        app: &App,
        view: &TermView<'_>,
        folded: Option<&FoldedView<'_>>,
    ) -> Option<Explanation> {
        match (app.practice, app.selected_redex(), app.shown.ending) {
            (Some(practice), _, None) => Some(Explanation::of_practice(app, practice)),
            (Some(practice), _, Some(ending)) => {
                let mut explanation = Explanation::of_ending(app, ending);
                explanation.sentences.insert(0, format!("Practice is over: {}.", practice.tally()));
                Some(explanation)
            }
            _ if let Some(proof) = app.proof_on_show() => {
                let title = format!(
                    "{} never ends; → steps on",
                    sentence(app.shown.entry.method.phrase()).trim_end_matches('.')
                );
                let row =
                    WorkingRow { label: "proof".to_owned(), text: proof.phrase(app.session.print) };
                Some(Explanation {
                    across: vec![row],
                    ..Explanation::of_sentences(title, theme::WARNING, Vec::new())
                })
            }
            (None, Some(redex), _) if app.look.shows_why && !app.is_redex_out_of_reach() => {
                Some(following::reasons(app, redex))
            }
            _ if !app.look.shows_working => None,
            (_, _, None) if let Some(row) = app.outline_row() => {
                Some(following::outline_row(app, row))
            }
            (None, ..) if let Some(exercise) = app.exercise() => {
                let Working { title, remark, columns } =
                    Working::of_exercise(exercise, app.printer());
                let offer =
                    if app.shown.planned.is_some() { "; ↓ shows the first step" } else { "" };
                let sentences = remark.iter().map(|it| sentence(it)).collect();
                Some(Explanation {
                    columns,
                    ..Explanation::of_sentences(title + offer, theme::STRONG, sentences)
                })
            }
            (None, Some(redex), _) if app.is_redex_out_of_reach() => {
                let depth = format!(
                    "The redex lies {} deep, too far down to show.",
                    count(app.shown.entry.depth as u64, "level")
                );
                Some(Explanation::of_sentences(
                    format!("Next: {}", redex.rule().symbol()),
                    theme::STRONG,
                    vec![depth],
                ))
            }
            (None, Some(redex), _) => {
                Some(Explanation::of_step(app, redex, working_of(app, redex, view, folded)))
            }
            (_, _, Some(ending)) => Some(Explanation::of_ending(app, ending)),
            (None, None, None) => {
                let title = match app.shown.recorded?.cause {
                    Cause::Outlined => "Next: a row of the outline, which N repeats".to_owned(),
                    Cause::Renaming => "Next: α, your renaming".to_owned(),
                    Cause::SteppedOver(steps) => {
                        format!("Next: the {} that you stepped over", count(steps, "step"))
                    }
                    _ => "Next: your η-expansion".to_owned(),
                };
                let sentence = "→ repeats it. To go another way, select a redex with ↑ and ↓.";
                Some(Explanation::of_sentences(title, theme::STRONG, vec![sentence.to_owned()]))
            }
        }
    }

    fn of_step(app: &App, redex: Redex, working: Working) -> Explanation {
        let entry = &app.shown.entry;
        let is_own = entry.redex == Some(redex);
        let Working { title, remark, columns } = working;
        let strategy = entry.method.phrase();
        let aside = match entry.redex {
            None => Some(format!("{strategy} stops here")),
            Some(_) if !is_own => Some(format!("{strategy} would take the one at {STRATEGYS_OWN}")),
            Some(_) if entry.method != app.session.plan.method => {
                Some(format!("as before, by {strategy}"))
            }
            Some(_) => None,
        };
        let title = aside
            .into_iter()
            .fold(format!("Next: {title}"), |title, aside| format!("{title}; {aside}"));
        Explanation {
            columns,
            redex: Some(redex),
            ..Explanation::of_sentences(
                title,
                theme::STRONG,
                remark.iter().map(|it| sentence(it)).collect(),
            )
        }
    }

    fn of_ending(app: &App, ending: Ending) -> Explanation {
        let (term, plan) = (&app.shown.term, app.history.plan());
        let why = ending.sentence(plan, app.subject.term.size(), term, app.step());
        let mut sentences = vec![sentence(&why.worded(as_command))];
        if let Some(readings) = app.shown.read_back.text() {
            sentences.push(format!("It reads back as {readings}."));
        }
        let offer = match app.shown.redex_counts.filter(|_| ending == Ending::Done) {
            Some(_) if !term.is_normal() => Some("one to contract by hand"),
            Some(RedexCounts { eta: 1.., .. }) => {
                Some("an η-redex; after :eta on, the strategy takes them too")
            }
            Some(RedexCounts { others: 1.., .. }) => Some("a name to unfold"),
            _ => None,
        };
        sentences.extend(offer.map(|offer| format!("↑ and ↓ select {offer}.")));
        if app.list.current.is_some_and(|place| place + 1 < app.list.terms.len()) {
            sentences.push(format!("] opens the next term of {}.", app.list.title));
        }
        let steps = app.history.steps_taken(app.step());
        let mut title =
            format!("{} after {}", ending.headline(term, plan.strategy()), count(steps, "step"));
        if app.history.has_outline_rows() {
            title = format!(
                "{}, in {}",
                ending.headline(term, plan.strategy()),
                count(app.step(), "row")
            );
        } else if steps != app.step() {
            title += &format!(", in {}", count(app.step(), "row"));
        }
        let style = if ending == Ending::Done { theme::GOOD } else { theme::WARNING };
        Explanation::of_sentences(sentence(&title).trim_end_matches('.'), style, sentences)
    }

    fn of_practice(app: &App, practice: Practice) -> Explanation {
        let task = match app.mode {
            Mode::Typing(_) => {
                "That is the redex. Type the whole next term, in any of the three notations."
                    .to_owned()
            }
            _ => format!(
                "Which redex does {} contract next? Select it with ↑ and ↓, and press Enter.",
                app.shown.entry.method.phrase()
            ),
        };
        Explanation::of_sentences(
            format!("Practice: {}", practice.tally()),
            theme::ACCENT,
            vec![task],
        )
    }
}

/// A sentence on whether the term on show has met the right side, if it is the left side of an
/// equation.
fn on_equation(app: &App) -> Option<String> {
    let (term, right) = (&app.shown.term, app.subject.right_side.as_ref()?);
    let text = app
        .session
        .printer(&right.context)
        .in_notation(Notation::Named)
        .start(&right.term, MAX_QUOTED_NODES);
    let is_met = term.is_equivalent_to(&right.term);
    if !is_met && app.shown.ending.is_none() {
        return None;
    }
    // Meeting the right side is no proof yet, since `=α` allows no step and `=` allows no η step.
    let by = Equality::asked_by(right).with_eta(app.session.plan.eta);
    let meter = Meter::default();
    let verdict =
        are_equal(&app.subject.term, &right.term, by, meter.budget(BRIEF_TRY), &mut |_| true);
    // The judge always settles `=α`. For the other signs, the strategy's own steps are a proof.
    let is_proved_by_steps = is_met && app.history.last_restart() == 0;
    Some(match (verdict.ok().or(is_proved_by_steps.then_some(true)), is_met) {
        (Some(true), true) => format!("This is the right side, {text}, so the equation holds."),
        (Some(true), false) => {
            format!("The right side, {text}, comes to the same, so the equation holds.")
        }
        (Some(false), true) => {
            format!("This is {text}, but by steps that the sign forbids, so the equation is false.")
        }
        (Some(false), false) => {
            format!("The right side, {text}, is not equal to this, so the equation is false.")
        }
        (None, true) => format!("This is the right side, {text}. betastep eval gives the verdict."),
        (None, false) => {
            format!("This has not met the right side, {text}. betastep eval tries harder.")
        }
    })
}

/// The working of the redex. It uses the letters of the term above it, or the names of its cells.
fn working_of(
    app: &App,
    redex: Redex,
    view: &TermView<'_>,
    folded: Option<&FoldedView<'_>>,
) -> Working {
    let (term, reason) = (&app.shown.term, app.reason_for(redex));
    let (span, function) = (term.subterm_at(redex.at).span(), redex.marks(term).binder);
    let mut folds = folded.map(|it| it.abbreviated.clone()).unwrap_or_default();
    // A step needs to see inside the cell of its function, and inside those of its operands.
    let is_needed = |at: Position| {
        Some(at) == function || at == redex.at || redex.contraction == Contraction::Compute
    };
    let is_first_child = |at: Position| at == redex.at + 1 && redex.rule() == Rule::Delta;
    let cells = view
        .copies
        .iter()
        .filter(|(at, _)| span.contains(at) && !is_needed(*at) && !is_first_child(*at));
    folds.extend(
        cells.filter_map(|(at, cell)| {
            Some((term.subterm_at(*at), Label::Cell(cell.global_name()?)))
        }),
    );
    folds.sort_by_key(|(part, _)| part.at);
    folds.dedup_by(|(inner, _), (outer, _)| outer.span().contains(&inner.at));
    folds.retain(|(part, _)| span.contains(&part.at));
    let working = Working::with_folds(term, redex, &folds, reason, app.printer());
    let shared = app.shown.shared.iter().filter(|_| reason != Reason::User);
    shared.fold(working, |working, shared| working.with_sharing(term, redex, shared))
}
