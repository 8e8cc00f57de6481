//! The pane under the term: the next step worked out, or why there is none.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::arrange::{take_top, thirds};
use super::canvas::{Canvas, inside};
use super::column::column;
use super::highlight::STRATEGYS_OWN;
use super::theme;
use crate::print::Notation;
use crate::reduce::{Cause, Ending, Reason, Redex, Row, Working};
use crate::syntax::count;
use crate::tui::state::{App, Mode, as_command};
use crate::tui::state::{Practice, RedexCounts};

/// Text across the pane, and below it a column for each notation.
pub(super) struct Lesson {
    pub(super) title: Span<'static>,
    pub(super) sentences: Vec<String>,
    pub(super) columns: [Vec<Row>; 3],
}

impl Lesson {
    pub(super) fn told(title: impl Into<String>, style: Style, sentences: Vec<String>) -> Lesson {
        Lesson { title: Span::styled(title.into(), style), sentences, columns: Default::default() }
    }

    pub(super) fn of(app: &App) -> Option<Lesson> {
        match (app.practice, app.selected_redex(), app.shown.ending) {
            (Some(practice), _, None) => Some(Lesson::of_practice(app, practice)),
            _ if !app.look.shows_working => None,
            (None, ..) if let Some(exercise) = app.exercise() => {
                let Working { title, remark, columns } =
                    Working::of_exercise(exercise, app.printer());
                let offer =
                    if app.shown.planned.is_some() { "; ↓ shows the first step" } else { "" };
                let sentences = remark.iter().map(|it| sentence(it)).collect();
                Some(Lesson { columns, ..Lesson::told(title + offer, theme::STRONG, sentences) })
            }
            (None, Some(redex), _) => Some(Lesson::of_step(app, redex)),
            (_, _, Some(ending)) => Some(Lesson::of_ending(app, ending)),
            (None, None, None) => {
                let is_renaming = app.shown.recorded?.cause == Cause::Renaming;
                let title =
                    if is_renaming { "Next: α, your renaming" } else { "Next: your η-expansion" };
                let sentence = "→ repeats it. To go another way, select a redex with ↑ and ↓.";
                Some(Lesson::told(title, theme::STRONG, vec![sentence.to_owned()]))
            }
        }
    }

    fn of_step(app: &App, redex: Redex) -> Lesson {
        let entry = &app.shown.entry;
        let is_own = entry.redex == Some(redex);
        let reason = if is_own { Reason::Strategy(entry.strategy) } else { Reason::User };
        let Working { title, remark, columns } =
            Working::of(&app.shown.term, redex, reason, app.printer());
        let strategy = entry.strategy.phrase();
        let aside = match entry.redex {
            None => Some(format!("{strategy} stops here")),
            Some(_) if !is_own => Some(format!("{strategy} would take the one at {STRATEGYS_OWN}")),
            Some(_) if entry.strategy != app.session.plan.strategy => {
                Some(format!("as before, by {strategy}"))
            }
            Some(_) => None,
        };
        let title = aside
            .into_iter()
            .fold(format!("Next: {title}"), |title, aside| format!("{title}; {aside}"));
        Lesson {
            columns,
            ..Lesson::told(title, theme::STRONG, remark.iter().map(|it| sentence(it)).collect())
        }
    }

    fn of_ending(app: &App, ending: Ending) -> Lesson {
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
        let title =
            format!("{} after {}", ending.headline(term, plan.strategy), count(app.step(), "step"));
        let style = if ending == Ending::Done { theme::GOOD } else { theme::WARNING };
        Lesson::told(sentence(&title).trim_end_matches('.'), style, sentences)
    }

    fn of_practice(app: &App, practice: Practice) -> Lesson {
        let task = match app.mode {
            Mode::Typing(_) => {
                "That is the redex. Type the whole next term, in any of the three notations."
                    .to_owned()
            }
            _ => format!(
                "Which redex does {} contract next? Select it with ↑ and ↓, and press Enter.",
                app.shown.entry.strategy.phrase()
            ),
        };
        Lesson::told(format!("Practice: {}", practice.tally()), theme::ACCENT, vec![task])
    }

    /// With its frame.
    pub(super) fn height(&self, canvas: &Canvas<'_>, width: u16, is_stacked: bool) -> u16 {
        let area = Rect::new(0, 0, width, 3);
        let columns = if is_stacked {
            self.stacked(canvas, inside(area).width, usize::MAX).len()
        } else {
            let lengths = self.columns.iter().zip(thirds(area));
            lengths
                .map(|(rows, third)| column(rows, canvas, inside(third).width, usize::MAX).len())
                .max()
                .unwrap_or(0)
        };
        (self.wrapped(canvas, inside(area).width).len() + columns + 2).min(u16::MAX.into()) as u16
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, is_stacked: bool) {
        let mut room = canvas.styled_pane(area, self.title.clone());
        let sentences = self.wrapped(canvas, room.width);
        canvas.lines(
            take_top(&mut room, sentences.len() as u16),
            sentences.into_iter().map(Line::from),
        );
        if is_stacked {
            return canvas.lines(room, self.stacked(canvas, room.width, room.height.into()));
        }
        for (rows, third) in self.columns.iter().zip(thirds(area)) {
            let place = Rect { y: room.y, height: room.height, ..inside(third) };
            canvas.lines(place, column(rows, canvas, place.width, room.height.into()));
        }
    }

    fn wrapped(&self, canvas: &Canvas<'_>, width: u16) -> Vec<String> {
        self.sentences.iter().flat_map(|sentence| canvas.wrap(sentence, width)).collect()
    }

    /// One notation after the other, as many as there is room for whole.
    fn stacked(&self, canvas: &Canvas<'_>, width: u16, height: usize) -> Vec<Line<'static>> {
        const HEADING: usize = 10;
        let mut lines: Vec<Line<'static>> = Vec::new();
        for (rows, notation) in self.columns.iter().zip(Notation::ALL) {
            let room = height - lines.len();
            if rows.len() > room && !lines.is_empty() {
                break;
            }
            let mut heading =
                if notation == Notation::LocallyNameless { "Nameless" } else { notation.title() };
            for mut line in column(rows, canvas, width.saturating_sub(HEADING as u16), room) {
                line.spans.insert(
                    0,
                    Span::styled(
                        format!("{:HEADING$}", std::mem::take(&mut heading)),
                        theme::STRONG,
                    ),
                );
                lines.push(line);
            }
        }
        lines
    }
}

pub(super) fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).chain(['.']).collect()
}
