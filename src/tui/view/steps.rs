//! The list of steps.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, centred};
use super::palette::Palette;
use super::theme;
use crate::print::{Abbreviations, Focus, Folding, Token};
use crate::reduce::{Cause, Entry, Redex};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::state::{App, StepRow};
use crate::wording::{count, grouped};

/// A larger term is listed only by its size, since even its start needs the whole of it to be
/// built.
const MAX_LISTED_NODES: u64 = 20_000;
/// Beside a larger term the other steps are not listed, since each would have to be replayed.
const MAX_NODES_WITH_NEIGHBOURS: u64 = 500_000;
const SHOWN_NODES: usize = 160;

/// The rows of this many steps on each side of the list are kept.
const ROWS_KEPT: u64 = 200;

pub(super) fn draw(
    app: &App,
    abbreviations: &Abbreviations<'_>,
    canvas: &mut Canvas<'_>,
    area: Rect,
) {
    let room = canvas.pane(area, "Steps");
    canvas.geometry.steps = area;
    if let Some(place) = app.list.current.filter(|_| app.list.terms.len() > 1) {
        let caption = format!("{} {}/{}", app.list.title, place + 1, app.list.terms.len());
        canvas.caption(area, Span::styled(caption, theme::QUIET).into());
    }
    // While a run adds steps, the list holds still.
    let length = 1 + if app.is_running() { app.step() } else { app.history.last_step() };
    let first = centred(app.step() as usize, length as usize, room.height.into()) as u64;
    let end = length.min(first + u64::from(room.height));
    let is_alone = app.shown.term.size() > MAX_NODES_WITH_NEIGHBOURS;
    let (first, end) = if is_alone { (app.step(), app.step() + 1) } else { (first, end) };

    let mut rows = app.step_rows.borrow_mut();
    rows.retain(|step, _| (first.saturating_sub(ROWS_KEPT)..end + ROWS_KEPT).contains(step));
    let letters = letters_of(abbreviations);
    let is_missing = |step: &u64| rows.get(step).is_none_or(|row| row.letters != letters);
    let missing: Vec<u64> = (first..end).filter(is_missing).collect();
    let row_of = |entry: Entry| (entry.step, StepRow::new(app, abbreviations, entry));
    match missing.as_slice() {
        [] => {}
        [only] if *only == app.step() => {
            let term = Some(app.shown.term.clone()).filter(|term| term.size() <= MAX_LISTED_NODES);
            rows.extend([row_of(Entry { term, ..app.shown.entry.clone() })]);
        }
        [from, ..] => {
            let to = missing.last().unwrap_or(from);
            rows.extend(app.history.entries(*from..=*to, MAX_LISTED_NODES).map(row_of));
        }
    }

    let number_width = grouped(end.saturating_sub(1)).len();
    for (row, (step, StepRow { cause, words, redex, .. })) in rows.range(first..end).enumerate() {
        let is_current = *step == app.step();
        let number =
            format!("{} {:>number_width$} ", if is_current { '▸' } else { ' ' }, grouped(*step));
        let arrow = canvas.prose(&cause.map(Cause::arrow).unwrap_or_default());
        let arrow = format!("{arrow:width$}", width = if canvas.ascii { 8 } else { 3 });
        let manual = match cause {
            Some(Cause::SteppedOver(steps)) => count(*steps, "step") + " ",
            Some(cause) if cause.is_manual() => "manual ".to_owned(),
            _ => String::new(),
        };
        let width =
            usize::from(room.width).saturating_sub(number.width() + arrow.width() + manual.len());
        // In practice, the last step's redex is the question.
        let is_told = app.practice.is_none() || *step < app.history.last_step();
        let text = around(words, if is_told { redex.clone() } else { 0..0 }, width);
        let mut line = Line::from(vec![
            Span::styled(number, if is_current { theme::ACCENT } else { theme::QUIET }),
            Span::styled(arrow, theme::QUIET),
            Span::styled(manual, theme::WARNING),
        ]);
        line.extend(
            text.into_iter()
                .map(|it| it.patch_style(if is_current { theme::STRONG } else { theme::PLAIN })),
        );
        let place = canvas.line(room, row, &line);
        canvas.on_click(place, Action::Goto(*step));
    }
}

/// As many words as fit the width. They include the redex, which is underlined, and a little of
/// what is before it.
fn around(words: &[Span<'static>], redex: Range<usize>, width: usize) -> Vec<Span<'static>> {
    let mut columns = vec![0];
    words.iter().for_each(|word| columns.push(columns[columns.len() - 1] + word.width()));
    let width_of = |range: Range<usize>| columns[range.end] - columns[range.start];
    let is_start = |first: &usize| {
        let lead = usize::from(*first > 0);
        lead + width_of(*first..redex.end) < width * 3 / 4
            || width_of(*first..redex.start) <= width / 5
    };
    let first = (0..redex.start).find(is_start).unwrap_or(redex.start);
    let room = width.saturating_sub((first > 0).into());
    let is_end = |end: &usize| width_of(first..*end) + usize::from(*end < words.len()) <= room;
    let end = (first..=words.len()).rfind(is_end).unwrap_or(first);
    let shown = (first..end).map(|number| {
        let is_underlined = redex.contains(&number) && theme::may_underline(&words[number].content);
        words[number].clone().patch_style(if is_underlined {
            theme::JUST_MADE
        } else {
            theme::PLAIN
        })
    });
    let more = |is_more: bool| is_more.then(|| Span::styled("…", theme::QUIET));
    more(first > 0).into_iter().chain(shown).chain(more(end < words.len())).collect()
}

/// The letters of a folded frame. It is `None` for a frame that folds nothing, not even names.
fn letters_of(abbreviations: &Abbreviations<'_>) -> Option<Vec<Name>> {
    abbreviations.vocabulary.map(|_| abbreviations.letters.iter().map(|it| it.name).collect())
}

impl StepRow {
    fn new(app: &App, abbreviations: &Abbreviations<'_>, entry: Entry) -> StepRow {
        let (cause, letters) = (entry.arrival.map(|it| it.cause), letters_of(abbreviations));
        let manual = app.history.manual_arrival(entry.step + 1).map(|arrival| arrival.at);
        let next = manual.or(entry.redex.map(|redex| redex.at));
        let folded = entry.term.as_ref().and_then(|term| {
            let redex = next.and_then(|at| Redex::of(term.subterm_at(at)));
            let marks = redex.map(|redex| redex.marks(term)).unwrap_or_default();
            let focus = Focus { at: next.unwrap_or(0), redex: marks };
            let folding =
                Folding::new(term, &focus, SHOWN_NODES, app.session.print, abbreviations)?;
            Some((next.map_or(0..0, |at| term.subterm_at(at).span()), folding.least().tokens))
        });
        let Some((span, mut tokens)) = folded else {
            let words = vec![format!("a term of {}", count(entry.size, "node")).into()];
            return StepRow { cause, letters, words, redex: 0..0 };
        };
        let palette = Palette::of(&tokens);
        tokens.retain(Token::has_text);
        let is_in_redex = |token: &Token| span.contains(&token.at);
        let ends = tokens.iter().position(is_in_redex).zip(tokens.iter().rposition(is_in_redex));
        let word =
            |token: &Token| Span::styled(app.printer().spell(&token.piece), palette.style(token));
        StepRow {
            cause,
            letters,
            words: tokens.iter().map(word).collect(),
            redex: ends.map_or(0..0, |(first, last)| first..last + 1),
        }
    }
}
