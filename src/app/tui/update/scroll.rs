//! Scrolling whatever is in front: a list, a page of text, the tree, or the panes together.

use crate::app::tui::keys::Picture;
use crate::app::tui::state::{App, Mode};

impl App {
    /// `rows` is given the height of a page, and says how far to scroll.
    pub(super) fn scroll_by(&mut self, rows: impl FnOnce(isize) -> isize) {
        let (geometry, gallery_length) = (self.geometry(), self.gallery_length());
        let rows = rows(geometry.page);
        let moved = |place: usize, last: usize| place.saturating_add_signed(rows).min(last);
        match &mut self.mode {
            Mode::Gallery { selected } => *selected = moved(*selected, gallery_length - 1),
            Mode::Comparing(comparison) => {
                comparison.top = Some(moved(geometry.top, geometry.last_top))
            }
            Mode::TextPage(page) => page.top = moved(page.top, geometry.last_top),
            _ if self.look.picture == Some(Picture::Tree) => {
                let range = geometry.tree_scroll;
                self.tree_scroll = (self.tree_scroll + rows).clamp(range.start, range.end);
            }
            _ => self.scroll = geometry.rows.get(moved(geometry.top, geometry.last_top)).copied(),
        }
    }
}
