//! The table of strategies, and a plot of size against step for the selected one.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Sparkline, Widget};

use super::areas::{take_bottom, take_top};
use super::canvas::{Canvas, centred, clip};
use super::theme;
use crate::tui::action::Action;
use crate::tui::state::{Comparison, Trial};
use crate::wording::grouped;

const TABLE_HEIGHT: u16 = 11;
const MIN_PLOT: u16 = 6;

pub(super) fn draw(comparison: &Comparison, canvas: &mut Canvas<'_>, mut area: Rect) {
    let has_plot = area.height >= TABLE_HEIGHT + MIN_PLOT;
    let table = if has_plot { take_top(&mut area, TABLE_HEIGHT) } else { area };
    let mut room =
        canvas.pane(table, &format!("Every strategy, from step {}", grouped(comparison.from)));

    let heading = ["strategy", "outcome", "steps", "largest"].map(str::to_owned);
    let cells = |it: &Trial| {
        let outcome = it.outcome.replace(
            "normal form",
            if room.width < 100 && it.outcome.len() > 11 { "n.f." } else { "normal form" },
        );
        [it.method.to_string(), outcome, grouped(it.steps), grouped(it.largest_size)]
    };
    let rows: Vec<[String; 4]> = comparison.trials.iter().map(cells).collect();
    let [a, b, c, d] = [0, 1, 2, 3]
        .map(|at| rows.iter().chain([&heading]).map(|row| row[at].len()).max().unwrap_or(0));
    let width = usize::from(room.width);
    let text = |marker: char, [strategy, outcome, steps, largest]: &[String; 4], result: &str| {
        clip(
            &format!("{marker} {strategy:a$}  {outcome:b$}  {steps:>c$}  {largest:>d$}  {result}"),
            width,
        )
    };
    canvas.line(
        take_top(&mut room, 1),
        0,
        &Line::styled(text(' ', &heading, "result"), theme::QUIET),
    );
    let first = centred(comparison.selected, rows.len(), room.height.into());
    for (number, (row, trial)) in rows.iter().zip(&comparison.trials).enumerate().skip(first) {
        let (marker, style) = if number == comparison.selected {
            ('▸', theme::ACCENT)
        } else {
            (' ', theme::PLAIN)
        };
        let place = canvas.line(
            room,
            number - first,
            &Line::styled(text(marker, row, &trial.result), style),
        );
        canvas.on_click(place, Action::ClickRow(number));
    }
    canvas.geometry.page = rows.len() as isize;
    if has_plot {
        plot(&comparison.trials[comparison.selected], canvas, area);
    }
}

fn plot(trial: &Trial, canvas: &mut Canvas<'_>, area: Rect) {
    let mut room = canvas.pane(area, &format!("Size against step: {}", trial.method.phrase()));
    if !trial.result.is_empty() {
        let result = format!("{}: {}", trial.outcome, trial.result);
        canvas.line(
            take_top(&mut room, 1),
            0,
            &clip(&result, area.width.saturating_sub(4).into()).into(),
        );
    }
    let top_label = format!("{} nodes ", grouped(trial.largest_size));
    let margin = (top_label.len() as u16).min(room.width / 2);
    let axis = take_bottom(&mut room, 1);
    canvas.line(Rect { width: margin, ..room }, 0, &Line::styled(top_label, theme::QUIET));
    let bars = Rect { x: room.x + margin, width: room.width - margin, ..room };

    // With few steps, each gets a wide bar and a gap. With many, several share a column, which
    // shows the largest of their sizes.
    let (samples, columns) = (trial.sizes.len(), usize::from(bars.width));
    let heights: Vec<u64> = match (columns / samples).min(8) {
        0 => (0..columns)
            .filter_map(|column| {
                trial.sizes[column * samples / columns..(column + 1) * samples / columns]
                    .iter()
                    .max()
                    .copied()
            })
            .collect(),
        1 => (0..columns).map(|column| trial.sizes[column * samples / columns]).collect(),
        wide => trial
            .sizes
            .iter()
            .flat_map(|size| std::iter::repeat_n(*size, wide - 1).chain([0]))
            .collect(),
    };
    // The sizes are scaled down here, since ratatui multiplies them and they may be enormous.
    let scaled =
        heights.iter().map(|size| (*size as f64 / trial.largest_size as f64 * 1e6).ceil() as u64);
    Sparkline::default()
        .data(scaled)
        .max(1_000_000)
        .style(theme::FUNCTION)
        .render(bars, canvas.buffer);

    let last = format!("step {}", grouped(trial.steps));
    let start = if trial.steps == 0 { "" } else { "step 0" };
    let gap = heights
        .len()
        .saturating_sub(start.len() + last.len() + 1)
        .max(usize::from(trial.steps > 0));
    let labels = Span::styled(format!("{start}{}{last}", " ".repeat(gap)), theme::QUIET);
    canvas.line(Rect { x: bars.x, width: bars.width, ..axis }, 0, &labels.into());
}
