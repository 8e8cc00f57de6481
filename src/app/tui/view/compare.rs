//! The table of strategies, and under it two of their derivations side by side.

use ratatui::layout::{Constraint, Rect};
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{Row, StatefulWidget, Table, TableState};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, clip, side_by_side, take_top};
use super::cells::{self, TextCell};
use super::steps::RowLook;
use super::{legend, theme};
use crate::app::tui::keys::Action;
use crate::app::tui::scene::{Derivations, FRAME_WIDTH};
use crate::app::tui::state::{App, Comparison, Trial};
use crate::wording::grouped;

/// With fewer rows than this, the derivations are left out.
const MIN_DERIVATIONS: u16 = 6;
const SPACING: u16 = 2;

pub(super) fn draw(app: &App, comparison: &Comparison, canvas: &mut Canvas<'_>, mut area: Rect) {
    let (groups, whole) = (comparison.groups(), area);
    let table_height = groups.iter().map(|group| group.len().min(2) as u16).sum::<u16>() + 3;
    let has_derivations = area.height >= table_height + MIN_DERIVATIONS;
    let place = if has_derivations { take_top(&mut area, table_height) } else { area };
    table(comparison, &groups, canvas, place);
    canvas.edges.clear();
    if has_derivations {
        derivations(app, comparison, canvas, area);
        legend::draw(app, canvas, whole);
    }
}

fn title_of(trial: &Trial) -> String {
    format!("{} {}", trial.method.key_digit(), trial.method.phrase())
}

/// A row for each group of strategies that take the same steps. The others of a group are named
/// under its first.
fn table(comparison: &Comparison, groups: &[Vec<usize>], canvas: &mut Canvas<'_>, area: Rect) {
    let inner = canvas.pane(area, "Every strategy, from step 0");
    let heading = ["strategy", "outcome", "steps", "largest", "result"].map(str::to_owned);
    let texts = |group: &Vec<usize>| {
        let trial = &comparison.trials[group[0]];
        [
            title_of(trial),
            trial.outcome.clone(),
            grouped(trial.steps),
            grouped(trial.largest_size),
            trial.result.clone(),
        ]
    };
    let texts: Vec<[String; 5]> = groups.iter().map(texts).collect();
    let widest = |column: usize| {
        texts.iter().chain([&heading]).map(|row| row[column].width()).max().unwrap_or(0)
    };
    let widths = [0, 1, 2, 3].map(|column| widest(column) as u16);
    let rest =
        inner.width.saturating_sub(widths.iter().map(|it| it + SPACING).sum::<u16>() + SPACING);
    let row = |[strategy, outcome, steps, largest, result]: [String; 5]| {
        let [steps, largest] = [steps, largest].map(|number| Text::from(number).right_aligned());
        Row::new([
            strategy.into(),
            outcome.into(),
            steps,
            largest,
            clip(&result, rest.into()).into(),
        ])
    };
    let rows = texts
        .into_iter()
        .zip(groups)
        .map(|(texts, group)| row(texts).bottom_margin((group.len() > 1).into()));
    let table = Table::new(rows, widths.into_iter().chain([rest]).map(Constraint::Length))
        .header(row(heading).style(theme::QUIET))
        .column_spacing(SPACING)
        .highlight_symbol("▸ ")
        .row_highlight_style(theme::ACCENT);
    let selected = groups.iter().position(|group| group.contains(&comparison.selected()));
    let mut state = TableState::default().with_selected(selected);
    table.render(inner, canvas.buffer, &mut state);

    let mut places = inner.rows().skip(1);
    for group in &groups[state.offset()..] {
        if let Some(place) = places.next() {
            canvas.on_click(place, Action::ClickRow(group[0]));
        }
        if group.len() > 1
            && let Some(place) = places.next()
        {
            let others = group[1..].iter().map(|it| &comparison.trials[*it]);
            let mut text = format!(
                "    the same steps: {}",
                Vec::from_iter(others.clone().map(title_of)).join(", ")
            );
            if text.width() > place.width.into() {
                let keys = others.map(|it| it.method.key_digit().to_string());
                text =
                    format!("    the same steps: strategies {}", Vec::from_iter(keys).join(", "));
            }
            canvas.line(place, 0, &Line::styled(text, theme::QUIET));
        }
    }
}

fn derivations(app: &App, comparison: &Comparison, canvas: &mut Canvas<'_>, area: Rect) {
    let derivations = Derivations::of(comparison);
    let places = side_by_side(area, &[area.width / 2, area.width - area.width / 2]);
    let (height, width) = (usize::from(area.height - 2), area.width / 2 - FRAME_WIDTH);
    let length = derivations.trials.iter().map(|it| it.path.entries.len()).max().unwrap_or(0);
    let parting = derivations.parting.as_ref();
    let columns = [(app.look.notations[0], Rect { width, ..area })];

    // The rows of each step, in both panes. Only the step at which they part has marks and reasons.
    let block = |step: usize| {
        let reasons = parting.filter(|(at, _)| *at == step).map(|(_, reasons)| reasons);
        let look = RowLook {
            columns: &columns,
            is_whole: reasons.is_some() && height >= 12,
            has_underlines: reasons.is_some(),
        };
        let number = TextCell::plain(
            format!("{step:>digits$} ", digits = length.to_string().len()),
            theme::QUIET,
        );
        let side =
            |(side, row): (usize, Option<_>)| {
                let rows = row.map(|row| look.rows(&row, true, vec![number.clone()], app));
                let mut lines: Vec<Vec<TextCell>> = rows.into_iter().flatten().flatten().collect();
                let margin = number.span.width();
                let reason = reasons
                    .iter()
                    .flat_map(|it| canvas.wrap(&it[side], width.saturating_sub(margin as u16)));
                lines.extend(reason.map(|line| {
                    vec![TextCell::blank(margin), TextCell::plain(line, theme::WARNING)]
                }));
                lines
            };
        cells::side_by_side(derivations.rows(step, app).into_iter().enumerate().map(side).collect())
    };
    // The derivations start at step 0 if that leaves room for the step at which they part.
    let above = |step: usize| height.saturating_sub(block(step).len() + 1) / 2;
    let natural_top = parting.map_or(0, |(step, _)| step.saturating_sub(above(*step)));
    let top = comparison.top.unwrap_or(natural_top).min(length.saturating_sub(1));
    let rows: Vec<_> = (top..length).flat_map(block).take(height + 1).collect();

    for (side, (place, trial)) in places.into_iter().zip(derivations.trials).enumerate() {
        let inner = canvas.pane(place, &title_of(trial));
        if side == 1 && rows.len() > height {
            canvas.caption(Span::styled("PgDn for more", theme::QUIET).into());
        }
        for (number, row) in rows.iter().enumerate() {
            cells::draw(&row[side], canvas, inner, number);
        }
    }
    let geometry = &mut canvas.geometry;
    (geometry.top, geometry.last_top, geometry.page) =
        (top, length.saturating_sub(1), (height / 2).max(1) as isize);
}
