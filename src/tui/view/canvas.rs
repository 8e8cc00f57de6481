//! The few ways in which the panes put things on the screen.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme;
use crate::print::ascii;
use crate::tui::action::Action;
use crate::tui::state::Geometry;

/// The columns that a frame and its padding take from a pane.
pub(super) const FRAME_WIDTH: u16 = 4;

pub(super) struct Canvas<'b> {
    pub(super) buffer: &'b mut Buffer,
    pub(super) geometry: Geometry,
    pub(super) ascii: bool,
}

impl Canvas<'_> {
    /// A message as it is to be drawn. With `--ascii`, the Greek names of the rules are spelt out.
    pub(super) fn prose(&self, text: &str) -> String {
        if self.ascii { ascii(text) } else { text.to_owned() }
    }

    pub(super) fn wrap(&self, text: &str, width: u16) -> Vec<String> {
        let text = self.prose(text).replace('\t', " ");
        textwrap::wrap(&text, usize::from(width.max(1))).into_iter().map(Cow::into_owned).collect()
    }

    /// Draws a frame with a title, and gives the room inside it.
    pub(super) fn pane(&mut self, area: Rect, title: &str) -> Rect {
        self.styled_pane(area, Span::styled(title.to_owned(), theme::STRONG))
    }

    pub(super) fn styled_pane(&mut self, area: Rect, title: Span<'_>) -> Rect {
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(theme::QUIET)
            .render(area, self.buffer);
        let text = clip(&self.prose(&title.content), area.width.saturating_sub(4).into());
        let edge = Rect { height: area.height.min(1), ..area }.inner(Margin::new(1, 0));
        self.line(edge, 0, &Line::from(Span::styled(format!(" {text} "), reset(title.style))));
        inside(area)
    }

    /// Writes into the right end of a frame's bottom edge, if it fits, and gives the place.
    pub(super) fn caption(&mut self, area: Rect, mut caption: Line<'_>) -> Rect {
        caption.spans.insert(0, " ".into());
        caption.spans.push(" ".into());
        caption.spans.iter_mut().for_each(|span| span.style = reset(span.style));
        let width = caption.width() as u16;
        if width <= 2 || width + 2 > area.width || area.height <= 1 {
            return Rect::ZERO;
        }
        self.line(Rect::new(area.right() - width - 1, area.bottom() - 1, width, 1), 0, &caption)
    }

    /// Draws one row of an area, and gives its place.
    pub(super) fn line(&mut self, area: Rect, row: usize, line: &Line<'_>) -> Rect {
        if row >= usize::from(area.height) {
            return Rect::ZERO;
        }
        let place = Rect { y: area.y + row as u16, height: 1, ..area };
        self.buffer.set_line(place.x, place.y, line, place.width);
        place
    }

    pub(super) fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'l>>) {
        for (row, line) in lines.into_iter().take(area.height.into()).enumerate() {
            self.line(area, row, &line);
        }
    }

    pub(super) fn on_click(&mut self, area: Rect, action: Action) {
        self.geometry.hotspots.push((area, action));
    }

    /// Draws a row whose spans may each do something when clicked.
    pub(super) fn clickable<'s>(
        &mut self,
        area: Rect,
        row: usize,
        spans: impl IntoIterator<Item = (Span<'s>, Option<Action>)>,
    ) {
        let mut rest = self.line(area, row, &Line::default());
        for (span, action) in spans {
            let width = span.width().min(rest.width.into()) as u16;
            if width > 0 {
                self.buffer.set_span(rest.x, rest.y, &span, width);
                self.geometry
                    .hotspots
                    .extend(action.map(|action| (Rect { width, ..rest }, action)));
            }
            (rest.x, rest.width) = (rest.x + width, rest.width - width);
        }
    }
}

/// Resets the style first, so that text on a frame's edge does not take the frame's colour.
fn reset(style: ratatui::style::Style) -> ratatui::style::Style {
    ratatui::style::Style::reset().patch(style)
}

/// The room within a frame and a column of padding.
pub(super) fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The text, ending in `…` if it is wider than `width`.
pub(super) fn clip(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain((width > 0).then_some('…')).collect()
}

/// The first row to show of a list, so that the selected one is in the middle where it can be.
pub(super) fn centred(selected: usize, length: usize, height: usize) -> usize {
    selected.saturating_sub(height / 2).min(length.saturating_sub(height))
}
