//! How the panes of the notations stand to each other, and cutting rows off an area.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::print::Notation;
use crate::tui::state::Look;

/// The width from which three panes stand side by side.
const SIDE_BY_SIDE_FROM: u16 = 80;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) notations: &'static [Notation],
    pub(super) is_stacked: bool,
    pub(super) width: u16,
}

impl Grid {
    pub(super) fn new(look: Look, width: u16) -> Grid {
        let panes = look.notations.len() as u16;
        let is_narrow = width < SIDE_BY_SIDE_FROM * panes / 3;
        Grid {
            notations: look.notations,
            is_stacked: panes > 1 && is_narrow != look.is_rearranged,
            width,
        }
    }

    /// How many panes stand above each other.
    pub(super) fn floors(self) -> u16 {
        if self.is_stacked { self.notations.len() as u16 } else { 1 }
    }

    /// Inside the narrowest.
    pub(super) fn pane_width(self) -> u16 {
        (self.width / (self.notations.len() as u16 / self.floors())).saturating_sub(4)
    }

    pub(super) fn beside(self, area: Rect) -> Vec<Rect> {
        Layout::horizontal(vec![Constraint::Fill(1); self.notations.len()]).split(area).to_vec()
    }

    /// Takes the places of the panes, each of this height.
    pub(super) fn take_panes(self, area: &mut Rect, height: u16) -> Vec<Rect> {
        if self.is_stacked {
            self.notations.iter().map(|_| take_top(area, height)).collect()
        } else {
            self.beside(take_top(area, height))
        }
    }
}

pub(super) fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (area.y + taken.height, area.height - taken.height);
    taken
}

pub(super) fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let height = rows.min(area.height);
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}
