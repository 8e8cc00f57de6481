//! Scrolling whatever is in front: a list, a page of text, the tree, or the panes together.

use crate::tui::action::Picture;
use crate::tui::state::{App, Comparison, Mode};

impl App {
    pub(super) fn scroll_by(&mut self, rows: isize) {
        let geometry = &self.geometry;
        match self.mode {
            Mode::Gallery { .. } | Mode::Comparing(_) | Mode::TextPage(_) => {
                self.move_in_list(rows)
            }
            _ if self.look.picture == Some(Picture::Tree) => {
                self.tree_scroll = (self.tree_scroll + rows)
                    .clamp(geometry.tree_scroll.start, geometry.tree_scroll.end);
            }
            _ => {
                let top = geometry.top.saturating_add_signed(rows).min(geometry.last_top);
                self.scroll = geometry.rows.get(top).copied();
                // The new place is stored at once, so that several keys between two frames add up.
                self.geometry.top = top;
            }
        }
    }

    pub(super) fn move_in_list(&mut self, rows: isize) {
        let gallery_length = self.gallery_length();
        let (place, last) = match &mut self.mode {
            Mode::Gallery { selected } => (selected, gallery_length - 1),
            Mode::Comparing(Comparison { selected, trials, .. }) => (selected, trials.len() - 1),
            Mode::TextPage(page) => (&mut page.top, self.geometry.last_top),
            _ => return,
        };
        *place = place.saturating_add_signed(rows).min(last);
    }
}
