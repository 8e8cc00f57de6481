//! Turns one line of the term into rows of the screen.

use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthChar;

use super::highlight::Underline;
use super::theme;
use crate::tui::action::Action;

/// One row of the screen: the cells of each pane, from the left.
pub(super) type ScreenRow = Vec<Vec<TextCell>>;

/// A token, or the part of one that is on this row.
#[derive(Clone)]
pub(super) struct TextCell {
    pub(super) span: Span<'static>,
    pub(super) click: Option<Action>,
    pub(super) under: Option<Underline>,
}

impl TextCell {
    pub(super) fn plain(text: String, style: Style) -> TextCell {
        TextCell { span: Span::styled(text, style), click: None, under: None }
    }
}

/// The rows for one line of the term, which is given in each notation, in panes of these widths. A
/// row of marks follows if the line has any.
pub(super) fn side_by_side(line: Vec<Vec<TextCell>>, widths: &[usize]) -> Vec<ScreenRow> {
    let mut rows = Vec::new();
    for panes in cut_alike(line, widths) {
        let is_marked = panes.iter().flatten().any(|cell| cell.under.is_some());
        let marks = is_marked.then(|| panes.iter().map(|cells| marks_under(cells)).collect());
        rows.push(panes);
        rows.extend(marks);
    }
    rows
}

/// The rows for one line of the term, with the notations above each other.
///
/// ```text
/// named      (λx. x) y
/// de Bruijn  (λ   0) 0
///            ━━━━━▲━ ┅
/// ```
///
/// Every token is padded to its widest spelling, so one row of marks serves them all. That row also
/// separates the line from the next, so only the last line can do without it.
pub(super) fn aligned(
    mut line: Vec<Vec<TextCell>>,
    labels: &[TextCell],
    width: usize,
    is_last: bool,
) -> Vec<ScreenRow> {
    for token in 0..line[0].len() {
        let widest = line.iter().map(|cells| cells[token].span.width()).max().unwrap_or(0);
        for cell in line.iter_mut().map(|cells| &mut cells[token]) {
            let padding = " ".repeat(widest - cell.span.width());
            cell.span.content.to_mut().push_str(&padding);
        }
    }
    let margin = TextCell::plain(" ".repeat(labels[0].span.width()), theme::PLAIN);
    let (mut rows, mut is_marked) = (Vec::new(), false);
    for group in cut_alike(line, &vec![width; labels.len()]) {
        let marks = marks_under(&group[0]);
        is_marked = group[0].iter().any(|cell| cell.under.is_some());
        let labelled = labels.iter().zip(group).chain([(&margin, marks)]);
        rows.extend(labelled.map(|(label, cells)| vec![[vec![label.clone()], cells].concat()]));
    }
    rows.truncate(rows.len() - usize::from(is_last && !is_marked));
    rows
}

/// The comment goes after the term if every pane has room for it. Otherwise it goes below the term.
pub(super) fn add_comment(rows: &mut Vec<ScreenRow>, comment: &str, widths: &[usize]) {
    let trailing = TextCell::plain(format!(" {comment}"), theme::GOOD);
    let fits =
        |(pane, width): (&Vec<TextCell>, &usize)| width_of(pane) + trailing.span.width() <= *width;
    if let Some(first) = rows.first_mut().filter(|row| row.iter().zip(widths).all(fits)) {
        first.iter_mut().for_each(|pane| pane.push(trailing.clone()));
    } else {
        let alone = vec![TextCell::plain(comment.to_owned(), theme::GOOD)];
        rows.extend(side_by_side(vec![alone; widths.len()], widths));
    }
}

fn width_of(cells: &[TextCell]) -> usize {
    cells.iter().map(|cell| cell.span.width()).sum()
}

fn marks_under(cells: &[TextCell]) -> Vec<TextCell> {
    let mark = |cell: &TextCell| {
        let (symbol, style) = cell.under.unwrap_or((' ', theme::PLAIN));
        let text = std::iter::repeat_n(symbol, cell.span.width()).collect::<String>();
        TextCell { click: cell.click.clone(), under: cell.under, span: Span::styled(text, style) }
    };
    cells.iter().map(mark).collect()
}

/// Cuts each notation's line to its width. Gives the first piece of each, then the second, and so
/// on.
fn cut_alike(line: Vec<Vec<TextCell>>, widths: &[usize]) -> Vec<Vec<Vec<TextCell>>> {
    let pieces = line.into_iter().zip(widths).map(|(cells, width)| cut(cells, *width).into_iter());
    let mut pieces: Vec<_> = pieces.collect();
    let count = pieces.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
    (0..count)
        .map(|_| pieces.iter_mut().map(|it| it.next().unwrap_or_default()).collect())
        .collect()
}

/// Cuts a line that no break could make fit, such as a long number.
fn cut(cells: Vec<TextCell>, width: usize) -> Vec<Vec<TextCell>> {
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
                Some(TextCell { span, .. }) if wide == 0 => span.content.to_mut().push(character),
                _ => row.push(TextCell {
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
