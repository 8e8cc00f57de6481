//! Chooses how the notations are arranged: in the first of these ways that holds the term.
//!
//! 1. Panes side by side, each as wide as its notation needs.
//! 2. Aligned rows, on one line.
//! 3. The first notation alone, indented by its structure.
//!
//! The widths and the usual heights come from a forecast, so that little moves from step to step.

use ratatui::layout::Size;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use super::commentary::Commentary;
use crate::app::tui::state::{App, Forecast};
use crate::calculus::{
    Author, Gap, Limits, Notation, Page, PartLetters, Piece, Plan, Printer, Redex, Strategy, Term,
    Token, Window, Working,
};
use crate::syntax::SourceTerm;

/// The columns that a frame and its padding take from a pane.
pub(crate) const FRAME_WIDTH: u16 = 4;
/// The room for the name of a notation, before its row.
pub(crate) const LABEL_WIDTH: usize = 11;
/// The room for `▸ 1 →β `, before a term of the Steps pane.
pub(crate) const STEP_PREFIX_WIDTH: usize = 7;
/// From this width on, a term may take a few lines in panes that stand side by side.
const WIDE_WINDOW: u16 = 120;
const FEW_LINES: usize = 3;
/// The forecast ends here, so that it never delays opening an endless term.
const FORECAST: Limits = Limits { steps: 100, size: PartLetters::SMALL_TERM };
/// A reduction of more steps than this is worth following by its outline.
const LONG_REDUCTION: usize = 30;
/// The top line, the footer, the variables, a low Steps pane and two frames take this many rows.
const OTHER_ROWS: usize = 11;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Arrangement {
    /// Side by side, in panes of these widths.
    Panes(Vec<u16>),
    /// Above each other, with each variable above its index. Without labels, the pane's title names
    /// the rows.
    Rows {
        has_labels: bool,
    },
    Alone,
}

#[derive(Default)]
pub(crate) struct Layout {
    window: Size,
    notations: &'static [Notation],
    /// The widths of the panes, which hold the terms before the step `panes_until`.
    panes: Vec<u16>,
    panes_until: u64,
    /// The width that each notation needs for every term of the forecast.
    pub(crate) needs: Vec<usize>,
    /// The rows that the term and its working take at most, in the forecast.
    pub(crate) term_rows: usize,
    pub(crate) working_rows: usize,
    /// The number of terms, if the end of the reduction is in sight.
    pub(crate) length: Option<usize>,
    /// The first step at which the strategies take different redexes.
    pub(crate) first_difference: u64,
}

impl Layout {
    pub(super) fn is_for(&self, window: Size, notations: &[Notation]) -> bool {
        self.window == window && self.notations == notations
    }

    pub(crate) fn choose(app: &App, subject: &SourceTerm, window: Size) -> Layout {
        let printer = app.session.printer(&subject.context).brief();
        let Forecast { entries, is_whole } =
            Forecast::of(&subject.term, Plan { limits: FORECAST, ..app.reduction.first_plan });
        let terms = Vec::from_iter(entries.into_iter().filter_map(|entry| entry.term));
        let tokens = |term| Page::tokens_in(term, Window::WHOLE, printer.options);
        let tokens: Vec<Vec<Token>> = terms.iter().map(tokens).collect();
        let end = if is_whole { u64::MAX } else { terms.len() as u64 };
        let differs = terms.iter().position(|term| redexes_of_strategies(term).len() > 1);
        let mut layout = Layout {
            window,
            notations: app.look.notations,
            length: is_whole.then_some(terms.len()),
            first_difference: differs.map_or(end, |step| step as u64),
            ..Layout::default()
        };
        layout.needs = layout.needs_of(&tokens, printer);
        layout.panes = layout.panes_for(&layout.needs);
        let lines = tokens.iter().map(|it| layout.lines_in(&layout.panes, it, printer));
        match lines.collect::<Option<Vec<usize>>>() {
            Some(lines) => {
                layout.panes_until = end;
                layout.term_rows = 2 * lines.into_iter().max().unwrap_or(1);
            }
            None => layout.term_rows = layout.notations.len() + 1,
        }
        let heights = terms.iter().map(|term| layout.rows_of_workings(term, printer));
        layout.working_rows = heights.max().unwrap_or(0);
        layout
    }

    /// Whether the reduction has so many steps that its outline is worth offering.
    pub(crate) fn is_long(&self) -> bool {
        self.length.is_none_or(|length| length > LONG_REDUCTION)
    }

    pub(crate) fn arrangement(&self, app: &App, scene: &Scene<'_>) -> Arrangement {
        let (shown, tokens, printer) = (&app.reduction.shown, &scene.tokens, scene.printer);
        let own_panes = self.panes_for(&self.needs_of(std::slice::from_ref(tokens), printer));
        let is_in_forecast =
            scene.is_preview || app.step() < self.panes_until && !shown.is_outline_row();
        let panes = [&self.panes, &own_panes]
            .into_iter()
            .find(|it| is_in_forecast && self.lines_in(it, tokens, printer).is_some());
        if self.notations.len() == 1 || panes.is_some() != app.look.is_rearranged {
            return Arrangement::Panes(panes.unwrap_or(&own_panes).clone());
        }
        let available = usize::from(self.window.width.saturating_sub(FRAME_WIDTH));
        let width = aligned_width(tokens, printer, self.notations);
        let is_result = shown.ending.is_some() && app.selected_redex().is_none();
        match width {
            _ if forced_lines(tokens) > 1 => Arrangement::Alone,
            _ if width + LABEL_WIDTH <= available => Arrangement::Rows { has_labels: true },
            _ if width <= available && self.length.is_some() => {
                Arrangement::Rows { has_labels: false }
            }
            // With no redex to show in the other notations, the term itself has to be in them all.
            _ if scene.is_preview || is_result => Arrangement::Panes(own_panes),
            _ => Arrangement::Alone,
        }
    }

    /// The rows that hold the working of any strategy's redex in a small term.
    pub(crate) fn rows_of_workings(&self, term: &Term, printer: Printer<'_>) -> usize {
        if term.size() > PartLetters::SMALL_TERM {
            return 0;
        }
        let available = usize::from(self.window.height).saturating_sub(OTHER_ROWS + self.term_rows);
        let width = usize::from(self.window.width.saturating_sub(FRAME_WIDTH));
        let rows = |redex| {
            let commentary =
                Commentary::of_working(Working::of(term, redex, Author::User, printer));
            let height = |notations: &[Notation]| commentary.height(notations, width);
            match height(self.notations) {
                all if all <= available => all,
                _ => self.notations.chunks(1).map(height).max().unwrap_or(0),
            }
        };
        redexes_of_strategies(term).into_iter().flatten().map(rows).max().unwrap_or(0)
    }

    /// The width of the widest of these terms, in each notation.
    fn needs_of(&self, terms: &[Vec<Token>], printer: Printer<'_>) -> Vec<usize> {
        let need = |notation: &Notation| {
            let widths =
                terms.iter().map(|it| Page::unbroken_width(printer.in_notation(*notation), it));
            widths.fold(notation.title().width(), usize::max)
        };
        self.notations.iter().map(need).collect()
    }

    /// If there is room, the first pane is wide enough for a term of the Steps pane with its number.
    fn panes_for(&self, needs: &[usize]) -> Vec<u16> {
        let mut needs: Vec<usize> = needs.iter().map(|it| it + usize::from(FRAME_WIDTH)).collect();
        let spare = usize::from(self.window.width).saturating_sub(needs.iter().sum());
        needs[0] += spare.min(STEP_PREFIX_WIDTH);
        share_width(&needs, self.window.width)
    }

    /// How many lines a term takes in panes of these widths, if it is easily read there.
    fn lines_in(&self, panes: &[u16], tokens: &[Token], printer: Printer<'_>) -> Option<usize> {
        let widths = panes.iter().map(|width| usize::from(width.saturating_sub(FRAME_WIDTH)));
        let page =
            Page::for_panes(printer, self.notations.iter().copied().zip(widths), tokens.to_vec());
        let breaks = if self.window.width >= WIDE_WINDOW { FEW_LINES - 1 } else { 0 };
        let is_readable = page.lines.len() <= forced_lines(tokens) + breaks
            && page.lines.iter().all(|line| !line.overflows);
        is_readable.then_some(page.lines.len())
    }
}

/// Each cell of call-by-need has a line of its own.
fn forced_lines(tokens: &[Token]) -> usize {
    tokens.split(|token| matches!(token.piece, Piece::Gap(Gap::Line))).count()
}

/// The width of the tokens when each is padded to its widest spelling.
pub(crate) fn aligned_width(
    tokens: &[Token],
    printer: Printer<'_>,
    notations: &[Notation],
) -> usize {
    let widest = |token: &Token| {
        notations.iter().map(|it| printer.in_notation(*it).spell(&token.piece).width()).max()
    };
    tokens.iter().filter_map(widest).sum()
}

/// Shares a width out between columns. Each gets what it needs, and the rest goes to the narrowest:
/// needs of 40, 10 and 20 in a width of 90 give 40, 25 and 25. If the width is too small, every
/// column is short by the same factor.
pub(crate) fn share_width(needs: &[usize], width: u16) -> Vec<u16> {
    let (total, width) = (needs.iter().sum::<usize>().max(1), usize::from(width));
    let mut shares: Vec<usize> = needs.iter().map(|it| (*it).min(it * width / total)).collect();
    for _ in shares.iter().sum()..width {
        shares.iter_mut().min().into_iter().for_each(|narrowest| *narrowest += 1);
    }
    shares.into_iter().map(|share| share as u16).collect()
}

#[test]
fn spare_width_goes_to_the_narrowest_column() {
    assert_eq!(share_width(&[40, 10, 20], 90), [40, 25, 25]);
    assert_eq!(share_width(&[40, 10, 20], 35), [20, 5, 10]);
}

/// The different redexes that the strategies take in this term. `None` stands for those that stop.
pub(super) fn redexes_of_strategies(term: &Term) -> Vec<Option<Redex>> {
    let mut redexes = Vec::new();
    for strategy in Strategy::ALL {
        let redex = strategy.calls(term).last().and_then(|call| Redex::of(call.sub));
        if !redexes.contains(&redex) {
            redexes.push(redex);
        }
    }
    redexes
}
