//! Turns one line of the term into rows of the screen.

use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthChar;

use super::highlight::Underline;
use super::theme;
use crate::tui::action::Action;

/// The same line or row in each pane.
pub(super) type Panes = Vec<Vec<Cell>>;

/// A token, or the part of one that is on this row.
#[derive(Clone)]
pub(super) struct Cell {
    pub(super) span: Span<'static>,
    pub(super) click: Option<Action>,
    pub(super) under: Option<Underline>,
}

impl Cell {
    pub(super) fn plain(text: String, style: Style) -> Cell {
        Cell { span: Span::styled(text, style), click: None, under: None }
    }
}

/// One row, or more if the line overflows, each followed by its underlines if it has any.
pub(super) fn rows(line: Panes, width: usize) -> Vec<Panes> {
    let mut rows = Vec::new();
    let mut pieces: Vec<_> = line.into_iter().map(|cells| cut(cells, width).into_iter()).collect();
    while pieces.iter().any(|rest| rest.len() > 0) {
        let panes: Panes = pieces.iter_mut().map(|rest| rest.next().unwrap_or_default()).collect();
        let is_marked = panes.iter().flatten().any(|cell| cell.under.is_some());
        let underlines = is_marked
            .then(|| panes.iter().map(|cells| cells.iter().map(underlining).collect()).collect());
        rows.push(panes);
        rows.extend(underlines);
    }
    rows
}

/// After the term if there is room in every pane, and otherwise below it.
pub(super) fn add_comment(term: &mut Vec<Panes>, comment: &str, width: usize) {
    let trailing = Cell::plain(format!(" {comment}"), theme::GOOD);
    let fits = |pane: &Vec<Cell>| width_of(pane) + trailing.span.width() <= width;
    if let Some(last) = term.last_mut().filter(|last| last.iter().all(fits)) {
        last.iter_mut().for_each(|pane| pane.push(trailing.clone()));
    } else {
        let alone = vec![Cell::plain(comment.to_owned(), theme::GOOD)];
        term.extend(rows(vec![alone; term.first().map_or(0, Vec::len)], width));
    }
}

fn width_of(cells: &[Cell]) -> usize {
    cells.iter().map(|cell| cell.span.width()).sum()
}

fn underlining(cell: &Cell) -> Cell {
    let (symbol, style) = cell.under.unwrap_or((' ', theme::PLAIN));
    let text = std::iter::repeat_n(symbol, cell.span.width()).collect::<String>();
    Cell { click: cell.click.clone(), ..Cell::plain(text, style) }
}

/// Cuts a line that no break could make fit, such as a long number.
fn cut(cells: Vec<Cell>, width: usize) -> Vec<Vec<Cell>> {
    if width_of(&cells) <= width {
        return vec![cells];
    }
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for cell in cells {
        for character in cell.span.content.chars() {
            let wide = character.width().unwrap_or(0);
            if used + wide > width {
                rows.push(std::mem::take(&mut row));
                used = 0;
            }
            used += wide;
            match row.last_mut() {
                Some(Cell { span, .. }) if wide == 0 => span.content.to_mut().push(character),
                _ => row.push(Cell {
                    span: Span::styled(character.to_string(), cell.span.style),
                    click: cell.click.clone(),
                    under: cell.under,
                }),
            }
        }
    }
    rows.push(row);
    rows
}
