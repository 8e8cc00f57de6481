//! Chooses what the pane under the term says: the next step worked out, or why there is none.

use super::highlight::STRATEGYS_OWN;
use super::{LABEL_WIDTH, Scene, following, inspection};
use crate::app::session::as_command;
use crate::app::tui::state::{App, Equation, Mode, Practice};
use crate::calculus::{
    Author, Cause, Counts, Ending, Limits, Notation, Phrase, Position, Quote, Redex, Role, Rule,
    Table, Term, Working, WorkingRow, origins, row, why_not,
};
use crate::wording::count;

/// The result of a redex is shown if the term has at most this many nodes, before and after.
const MAX_CONTRACTED_NODES: u64 = 60_000;

#[derive(Default)]
pub(crate) struct Commentary {
    pub(crate) title: String,
    pub(crate) tone: Tone,
    pub(crate) sentences: Vec<String>,
    /// Rows that hold in every notation.
    pub(super) rows: Vec<WorkingRow>,
    /// The working in each notation.
    pub(crate) columns: [Vec<WorkingRow>; 3],
    pub(crate) step: Option<NextStep>,
}

#[derive(Clone, Copy, Default)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Aside,
    Good,
    Warning,
}

/// The step that a commentary works out.
pub(crate) struct NextStep {
    pub(crate) redex: Redex,
    /// The whole term after the step, and the [`origins`] of the nodes that the step makes.
    pub(crate) after: Option<(Term, Vec<Position>)>,
}

impl Commentary {
    pub(super) fn new(title: impl Into<String>, tone: Tone, sentences: Vec<String>) -> Commentary {
        Commentary { title: title.into(), tone, sentences, ..Commentary::default() }
    }

    pub(super) fn of_working(working: Working) -> Commentary {
        let Working { title, remark, columns } = working;
        let sentences = remark.iter().map(|it| sentence(it)).collect();
        Commentary { columns, ..Commentary::new(title, Tone::Plain, sentences) }
    }

    /// The lines of each sentence and each row, with the working in these notations. If there are
    /// several notations, the first row of each has its name.
    pub(crate) fn paragraphs(&self, notations: &[Notation], width: usize) -> Vec<Vec<Phrase>> {
        let wrapped = |it: &String| {
            Vec::from_iter(textwrap::wrap(it, width.max(1)).into_iter().map(Phrase::from))
        };
        let mut paragraphs: Vec<Vec<Phrase>> = self.sentences.iter().map(wrapped).collect();
        let table = Table::new(self.rows.iter(), width);
        paragraphs.extend(self.rows.iter().map(|row| table.lines(row)));

        let label_width = if notations.len() > 1 { LABEL_WIDTH } else { 0 };
        let rows = notations.iter().flat_map(|it| &self.columns[*it as usize]);
        let table = Table::new(rows, width.saturating_sub(label_width));
        for notation in notations {
            let mut label = notation.label();
            let mut labelled = |line: Phrase| {
                let label = format!("{:label_width$.label_width$}", std::mem::take(&mut label));
                Phrase::of(label, Some(Role::Hint)) + line
            };
            for row in &self.columns[*notation as usize] {
                paragraphs.push(table.lines(row).into_iter().map(&mut labelled).collect());
            }
        }
        paragraphs
    }

    pub(crate) fn height(&self, notations: &[Notation], width: usize) -> usize {
        self.paragraphs(notations, width).iter().map(Vec::len).sum()
    }

    pub(crate) fn of(app: &App, scene: &Scene<'_>) -> Option<Commentary> {
        if let Mode::Inspecting(selection) = app.mode {
            return Some(inspection::commentary(app, selection));
        }
        if scene.is_preview || app.look.picture.is_some() && app.practice.is_none() {
            return None;
        }
        let mut commentary = Commentary::of_term(app, scene);
        if let Some(said) = on_equation(app) {
            let alone = || Commentary::new("The left side of an equation", Tone::Plain, Vec::new());
            commentary.get_or_insert_with(alone).sentences.insert(0, said);
        }
        commentary
    }

    fn of_term(app: &App, scene: &Scene<'_>) -> Option<Commentary> {
        let shown = &app.reduction.shown;
        Some(match (app.practice, app.selected_redex(), shown.ending) {
            (Some(practice), ..) if app.is_asking_for_result() => of_practice(app, practice),
            (Some(practice), _, None) => of_practice(app, practice),
            (Some(practice), _, Some(ending)) => {
                let mut commentary = of_ending(app, ending);
                commentary.sentences.insert(0, format!("Practice is over: {}.", practice.tally()));
                commentary
            }
            _ if let Some(proof) = app.proof_on_show() => {
                let (name, whence) = (capitalised(shown.entry.method.phrase()), whence(app));
                let title = format!("{name} never ends{whence}; → steps on");
                let rows = vec![row("proof", proof.phrase(shown.entry.method, app.session.print))];
                Commentary { rows, ..Commentary::new(title, Tone::Warning, Vec::new()) }
            }
            (_, Some(redex), _) if app.is_redex_out_of_reach() => {
                let depth = count(shown.entry.depth as u64, "level");
                let why = format!("The redex lies {depth} deep, too far down to show.");
                Commentary::new(format!("Next: {}", redex.rule().symbol()), Tone::Plain, vec![why])
            }
            (_, selected, _)
                if app.look.shows_why
                    && let Some(redex) = selected.or(shown.left) =>
            {
                following::reasons(app, redex)
            }
            _ if !app.look.shows_working => return None,
            (_, _, None) if let Some(row) = app.outline_row() => following::outline_row(app, row),
            _ if let Some(exercise) = app.exercise() => {
                let mut working = Working::of_exercise(exercise, &shown.term, app.printer());
                working.title +=
                    if shown.planned.is_some() { "; ↓ shows the first step" } else { "" };
                Commentary::of_working(working)
            }
            (_, Some(redex), _) => of_step(app, redex, scene),
            (_, None, Some(ending)) => of_ending(app, ending),
            (_, None, None) => {
                let title = match shown.recorded?.cause {
                    Cause::Outlined => "Next: a row of the outline".to_owned(),
                    Cause::Renaming => "Next: α, your renaming".to_owned(),
                    Cause::SteppedOver(steps) => {
                        format!("Next: the {} that you stepped over", count(steps, "step"))
                    }
                    _ => "Next: your η-expansion".to_owned(),
                };
                let advice = "→ repeats it. To go another way, select a redex with ↑ and ↓.";
                Commentary::new(title, Tone::Plain, vec![advice.to_owned()])
            }
        })
    }
}

fn of_step(app: &App, redex: Redex, scene: &Scene<'_>) -> Commentary {
    let (term, entry) = (scene.term, &app.reduction.shown.entry);
    let mut working = working_of(app, redex, scene);
    let strategy = entry.method.phrase();
    let aside = match entry.redex {
        None => format!("; {strategy} stops here"),
        Some(own) if own != redex => format!("; {strategy} would take the one at {STRATEGYS_OWN}"),
        Some(_) if entry.method != app.session.plan.method => format!("; as before, by {strategy}"),
        Some(_) => String::new(),
    };
    working.title = format!("Next: {}{aside}", working.title);
    let after = redex.contract(term, Limits::default().with_max_size(MAX_CONTRACTED_NODES));
    let after = after.map(|after| (after, origins(term.subterm_at(redex.at))));
    Commentary { step: Some(NextStep { redex, after }), ..Commentary::of_working(working) }
}

/// The working of the redex. It uses the letters of the term above it, or the names of its cells.
fn working_of(app: &App, redex: Redex, scene: &Scene<'_>) -> Working {
    let (term, author) = (scene.term, app.author_of(redex));
    if let Some(machine) = app.reduction.shown.entry.sharing.as_ref()
        && author != Author::User
    {
        return Working::by_need(term, redex, machine, app.printer());
    }
    // A δ step needs to see the top of its first part.
    let first = redex.at + 1 + u64::from(redex.rule() == Rule::Delta);
    let (mut folds, end) = (scene.labelled.clone(), term.subterm_at(redex.at).span().end);
    folds.retain(|(part, _)| (first..end).contains(&part.at));
    Working::with_folds(term, redex, &folds, author, app.printer())
}

/// What is said of the strategy holds of the first term only if it took all the steps since.
fn whence(app: &App) -> &'static str {
    let own = (Author::Strategy(app.reduction.history.plan().method), 0);
    if app.reduction.history.run_up_to(app.step()).is_none_or(|run| run == own) {
        ""
    } else {
        " from here"
    }
}

/// The sentences on why the reduction has ended. They credit the strategy with its own steps only.
fn why_ended(app: &App, ending: Ending) -> Vec<String> {
    let (shown, history) = (&app.reduction.shown, &app.reduction.history);
    let (term, plan) = (&shown.term, history.plan());
    let name = plan.method.phrase();
    let credit = match history.run_up_to(app.step()) {
        Some((Author::Strategy(method), since @ 1..)) if method == plan.method => {
            Some(format!("only the last {} came from {name}", count(app.step() - since, "step")))
        }
        Some((author, _)) if author != Author::Strategy(plan.method) => {
            Some(format!("the last step was taken by {}, and not by {name}", author.phrase()))
        }
        _ => None,
    };
    let usual = ending
        .sentence(plan, app.reduction.subject.term.size(), term, app.step())
        .worded(as_command);
    let why = match (ending, shown.left) {
        (Ending::Done, Some(redex)) => {
            format!("the marked redex is left: {}", why_not(term, None, redex, plan.method))
        }
        (Ending::Done, None) if credit.is_some() && term.is_normal() => {
            "no redex is left".to_owned()
        }
        (Ending::Cycle { .. }, _) => format!("{usual}{}. → goes round again", whence(app)),
        _ => usual,
    };
    [why].into_iter().chain(credit).map(|it| sentence(&it)).collect()
}

fn of_ending(app: &App, ending: Ending) -> Commentary {
    let (shown, history) = (&app.reduction.shown, &app.reduction.history);
    let mut sentences = why_ended(app, ending);
    if let Some(readings) = shown.read_back.text() {
        sentences.push(format!("It reads back as {readings}."));
    }
    let offer = match shown.redex_counts {
        _ if ending != Ending::Done => None,
        Some(_) if !shown.term.is_normal() => Some("one to contract by hand"),
        Some(Counts { eta: 1.., .. }) => {
            Some("an η-redex; after :eta on, the strategy takes them too")
        }
        Some(Counts { delta: 1.., .. }) => Some("a name to unfold"),
        _ => None,
    };
    sentences.extend(offer.map(|offer| format!("↑ and ↓ select {offer}.")));
    if app.list.current.is_some_and(|place| place + 1 < app.list.terms.len()) {
        sentences.push(format!("] opens the next term of {}.", app.list.title));
    }
    let headline = capitalised(&ending.headline(&shown.term, history.plan().strategy()));
    let (steps, rows) = (history.steps_taken(app.step()), count(app.step(), "row"));
    let title = if history.has_outline_rows() {
        format!("{headline}, in {rows}")
    } else if steps == app.step() {
        format!("{headline} after {}", count(steps, "step"))
    } else {
        format!("{headline} after {}, in {rows}", count(steps, "step"))
    };
    Commentary::new(
        title,
        if ending == Ending::Done { Tone::Good } else { Tone::Warning },
        sentences,
    )
}

fn of_practice(app: &App, practice: Practice) -> Commentary {
    let (title, notation) = (format!("Practice: {}", practice.tally()), app.input_notation());
    if let Some(exercise) = app.exercise()
        && practice.asks_for_result
    {
        let working = Working::of_exercise(exercise, &app.reduction.shown.term, app.printer());
        let written = working.columns[notation as usize].first().map(|it| it.text.text.clone());
        let task = "Carry this out, and type its result.".to_owned();
        return Commentary::new(title, Tone::Aside, written.into_iter().chain([task]).collect());
    }
    let task = match (&app.mode, notation) {
        (Mode::Typing(_), Notation::Named) => {
            "That is the redex. Type the whole next term, in any of the three notations.".to_owned()
        }
        (Mode::Typing(_), _) => {
            format!(
                "That is the redex. Type the whole next term, in {} notation.",
                notation.label()
            )
        }
        _ => format!(
            "Which redex does {} contract next? Select it with ↑ and ↓, and press Enter.",
            app.reduction.shown.entry.method.phrase()
        ),
    };
    Commentary::new(title, Tone::Aside, vec![task])
}

/// A sentence on whether the term on show has met the right side, if it is the left side of an
/// equation.
fn on_equation(app: &App) -> Option<String> {
    let Equation { is_met, holds } = app.reduction.shown.equation?;
    let right = app.reduction.subject.right_side.as_ref()?;
    let printer = app.session.printer(&right.context).in_notation(Notation::Named);
    let text = printer.start(&right.term, Quote::BRIEF);
    Some(match (holds, is_met) {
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

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).collect()
}

/// The text with a capital letter and a full stop.
pub(super) fn sentence(text: &str) -> String {
    capitalised(text) + "."
}
