//! Chooses the layout: the first of these in which every term of the reduction can be read.
//!
//! 1. Panes side by side, each as wide as its notation needs.
//! 2. Aligned rows at full width.
//! 3. The same rows, with room for a legend, since the term will have to be folded.
//!
//! The working has a column for each notation if those hold it, and otherwise shows one notation.

use ratatui::layout::Size;
use unicode_width::UnicodeWidthStr;

use super::areas::share_width;
use super::canvas::FRAME_WIDTH;
use super::column::Column;
use super::forecast::{self, Forecast, ForecastStep};
use super::sharing;
use super::term_view::page_in;
use crate::explain::{Reason, Working};
use crate::print::{Letters, Notation, Page, Printer, Token, Window};
use crate::syntax::Written;
use crate::tui::state::{App, Arrangement, Layout, LayoutInputs, ViewOptions};

/// The top line and the footer take this many rows.
const OUTER_ROWS: u16 = 2;
/// From this width on, a term may take a few lines in panes that stand side by side.
const WIDE_WINDOW: u16 = 120;
const FEW_LINES: usize = 3;
/// A reduction of more steps than this is worth following by its outline.
const LONG_REDUCTION: usize = 30;

/// The heights of panes, with their frames.
pub(super) const MIN_WORKING_HEIGHT: u16 = 4;
pub(super) const MIN_STEPS_HEIGHT: u16 = 3;
/// This height is enough for what is said at the end of a reduction.
const USUAL_WORKING_HEIGHT: u16 = 6;
const USUAL_STEPS_HEIGHT: u16 = 4;

/// The layout for the open reduction. It is chosen again only when its inputs change.
pub(super) fn for_reduction(app: &App, window: Size) -> Layout {
    let mut kept = app.layout.borrow_mut();
    let inputs = inputs_of(app, window);
    kept.take_if(|layout| layout.chosen_for != inputs);
    let choose = || {
        let printer = app.printer();
        let forecast = if inputs.is_outlining {
            forecast::of_outline(&app.shown.term, app.outline())
        } else {
            forecast::of_steps(&app.history, printer.options.ascii)
        };
        let workings = || {
            let exercise = app.subject.exercise.iter().map(|it| Working::of_exercise(it, printer));
            let steps = forecast.iter().flatten().filter_map(|step| {
                let (redex, shared) = (step.redex?, step.shared.as_ref());
                let working = Working::of(&step.term, redex, Reason::User, printer);
                Some(
                    shared
                        .into_iter()
                        .fold(working, |it, shared| it.with_sharing(&step.term, redex, shared)),
                )
            });
            exercise.chain(steps).collect()
        };
        Chooser { inputs, printer }.choose(forecast.as_ref(), workings)
    };
    kept.get_or_insert_with(choose).clone()
}

/// The layout for a term that is being typed.
pub(super) fn for_preview(app: &App, preview: &Written, window: Size) -> Layout {
    let printer = app.session.printer(&preview.context).brief();
    let is_small = preview.term.size() <= u64::from(window.width) * u64::from(window.height);
    let forecast = is_small.then(|| vec![ForecastStep::plain(preview.term.clone())]);
    Chooser { inputs: inputs_of(app, window), printer }.choose(forecast.as_ref(), Vec::new)
}

fn inputs_of(app: &App, window: Size) -> LayoutInputs {
    let ViewOptions { notations, is_rearranged, .. } = app.look;
    LayoutInputs { window, notations, is_rearranged, is_outlining: app.shown.is_outline_row() }
}

struct Chooser<'c> {
    inputs: LayoutInputs,
    printer: Printer<'c>,
}

impl Chooser<'_> {
    fn choose(&self, forecast: Option<&Forecast>, workings: impl Fn() -> Vec<Working>) -> Layout {
        let Some(forecast) = forecast else { return self.for_folding() };
        let terms: Vec<Vec<Token>> = (forecast.iter())
            .map(|ForecastStep { term, shared, .. }| match shared {
                Some(shared) => sharing::tokens(shared, term, 0, self.printer.options).tokens,
                None => Page::tokens_in(term, Window::WHOLE, self.printer.options),
            })
            .collect();
        let (mut arrangement, lines) = self.arrangement(&terms);
        let rows_of_line = match arrangement {
            Arrangement::Panes(_) => 2,
            Arrangement::Rows { .. } => self.inputs.notations.len() + 1,
        };
        let term_height = u16::try_from(lines * rows_of_line + 2).unwrap_or(u16::MAX);
        let left = self.rows().saturating_sub(term_height);
        let may_fold = forecast.iter().any(|step| step.term.size() > Letters::SMALL_TERM);
        let least_below = if may_fold { USUAL_WORKING_HEIGHT } else { MIN_WORKING_HEIGHT };
        if lines > 1 && left < least_below + MIN_STEPS_HEIGHT {
            return self.for_folding();
        }

        let workings = workings();
        let max_height = left.saturating_sub(USUAL_STEPS_HEIGHT).max(USUAL_WORKING_HEIGHT);
        let needs = self.working_needs(&workings);
        let mut columns = self.fitting_widths(&needs).map(|widths| (widths, true));
        // Where both fit, each column of the working stands under its pane and needs no heading.
        if let Arrangement::Panes(panes) = &mut arrangement {
            let both = std::iter::zip(self.term_needs(&terms), needs).map(|(a, b)| a.max(b));
            if let Some(widths) = self.fitting_widths(&Vec::from_iter(both)) {
                panes.clone_from(&widths);
                columns = Some((widths, false));
            }
        }
        let in_columns = columns.map(|(widths, has_headings)| {
            (self.working_height(&workings, &widths) + u16::from(has_headings), Some(widths))
        });
        let (height, working_widths) =
            in_columns.filter(|it| it.0 <= max_height).unwrap_or_else(|| {
                (self.working_height(&workings, &[self.width(); Notation::ALL.len()]), None)
            });
        Layout {
            chosen_for: self.inputs,
            arrangement,
            term_height,
            working_widths,
            working_height: height.max(USUAL_WORKING_HEIGHT).min(max_height),
            is_long: forecast.len() > LONG_REDUCTION && !self.inputs.is_outlining,
            folds_from: u64::MAX,
        }
    }

    /// The layout for a reduction whose terms outgrow the window, or whose end is not in sight.
    fn for_folding(&self) -> Layout {
        // At 24 rows this leaves the term two groups of rows and three lines of legend.
        const ROWS_AT_24: u16 = 22;
        let (rows, count) = (self.rows(), self.inputs.notations.len());
        let extra = rows.saturating_sub(ROWS_AT_24);
        let working_height =
            (USUAL_WORKING_HEIGHT + extra / 6).min(rows / 3).max(MIN_WORKING_HEIGHT);
        let below = working_height + MIN_STEPS_HEIGHT + extra * 2 / 5;
        let arrangement = if count == 1 || self.inputs.is_rearranged {
            Arrangement::Panes(share_width(&vec![1; count], self.width()))
        } else {
            Arrangement::Rows { has_labels: true }
        };
        Layout {
            chosen_for: self.inputs,
            arrangement,
            term_height: rows.saturating_sub(below).max(rows / 2).max(count as u16 + 3),
            working_widths: None,
            working_height,
            is_long: !self.inputs.is_outlining,
            folds_from: u64::MAX,
        }
    }

    /// The arrangement for these terms, and the most lines that any of them takes in it.
    fn arrangement(&self, terms: &[Vec<Token>]) -> (Arrangement, usize) {
        let LayoutInputs { notations, is_rearranged, .. } = self.inputs;
        let with_lines = |arrangement: Arrangement| {
            let page = |tokens: &Vec<Token>| {
                page_in(&arrangement, self.printer, notations, self.width(), tokens.clone())
            };
            let lines = terms.iter().map(|tokens| page(tokens).lines.len()).max().unwrap_or(1);
            (arrangement, lines)
        };
        let needs = self.term_needs(terms);
        let panes = with_lines(Arrangement::Panes(share_width(&needs, self.width())));
        let is_readable = self.fitting_widths(&needs).is_some()
            || self.width() >= WIDE_WINDOW && panes.1 <= FEW_LINES;
        if notations.len() == 1 || is_readable != is_rearranged {
            return panes;
        }
        let labelled = with_lines(Arrangement::Rows { has_labels: true });
        // The labels are left out only if that keeps every term on one line.
        let bare = (labelled.1 > 1).then(|| with_lines(Arrangement::Rows { has_labels: false }));
        bare.filter(|(_, lines)| *lines == 1).unwrap_or(labelled)
    }

    /// The width of a pane that holds every term unbroken, for each notation.
    fn term_needs(&self, terms: &[Vec<Token>]) -> Vec<usize> {
        let need = |notation: &Notation| {
            let widths = terms
                .iter()
                .map(|it| Page::unbroken_width(self.printer.in_notation(*notation), it));
            widths.fold(notation.title().width(), usize::max) + usize::from(FRAME_WIDTH)
        };
        self.inputs.notations.iter().map(need).collect()
    }

    /// The width of a column that holds every term of the workings unbroken, for each notation.
    fn working_needs(&self, workings: &[Working]) -> Vec<usize> {
        let need = |notation: &Notation| {
            let columns = workings.iter().map(|it| &it.columns[*notation as usize]);
            columns.map(|rows| Column::min_width(rows)).max().unwrap_or(0)
                + usize::from(FRAME_WIDTH)
        };
        self.inputs.notations.iter().map(need).collect()
    }

    fn fitting_widths(&self, needs: &[usize]) -> Option<Vec<u16>> {
        (needs.iter().sum::<usize>() <= self.width().into())
            .then(|| share_width(needs, self.width()))
    }

    /// The height of a pane that holds each working, with its notations in these widths.
    fn working_height(&self, workings: &[Working], widths: &[u16]) -> u16 {
        let height = |working: &Working| {
            let columns = self.inputs.notations.iter().zip(widths).map(|(notation, width)| {
                let rows = &working.columns[*notation as usize];
                Column::new(rows, width.saturating_sub(FRAME_WIDTH), usize::MAX).height()
            });
            let room = usize::from(self.width().saturating_sub(FRAME_WIDTH + 1).max(1));
            let remark = working.remark.iter().flat_map(|it| textwrap::wrap(it, room)).count();
            remark + columns.max().unwrap_or(0)
        };
        workings.iter().map(height).max().unwrap_or(0).min(self.rows().into()) as u16 + 2
    }

    fn width(&self) -> u16 {
        self.inputs.window.width
    }

    fn rows(&self) -> u16 {
        self.inputs.window.height.saturating_sub(OUTER_ROWS)
    }
}
