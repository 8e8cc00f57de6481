//! Scrolling whatever is in front: a list, a page of text, the tree, or the three panes together.

use super::Comparison;
use crate::tui::app::{App, Mode};

impl App {
    pub(super) fn scroll_by(&mut self, rows: isize) {
        let geometry = &self.geometry;
        match self.mode {
            Mode::Gallery { .. } | Mode::Comparing(_) | Mode::Reading(_) => self.move_in_list(rows),
            _ if self.look.shows_tree => {
                let (least, most) = geometry.tree_scroll;
                self.tree_scroll = (self.tree_scroll + rows).clamp(least, most);
            }
            _ => {
                let top = geometry.top.saturating_add_signed(rows).min(geometry.last_top);
                self.scroll = geometry.rows.get(top).copied();
                // So that keys which come faster than frames add up.
                self.geometry.top = top;
            }
        }
    }

    pub(super) fn move_in_list(&mut self, rows: isize) {
        let gallery_length = self.gallery_length();
        let (place, last) = match &mut self.mode {
            Mode::Gallery { selected } => (selected, gallery_length - 1),
            Mode::Comparing(Comparison { selected, trials, .. }) => (selected, trials.len() - 1),
            Mode::Reading(reading) => (&mut reading.top, self.geometry.last_top),
            _ => return,
        };
        *place = place.saturating_add_signed(rows).min(last);
    }
}
