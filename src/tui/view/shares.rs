//! Shares the rows out between the term's panes and those below them.

use super::grid::Grid;
use crate::tui::state::Wanted;

/// The least that a pane can be, with its frame.
const LEAST_TERMS: u16 = 4;
const LEAST_LESSON: u16 = 4;
const LEAST_LOWER: u16 = 5;
const ENOUGH_LESSON: u16 = 6;
/// From this many rows on, a folded term leaves room for the lower panes.
const ROOM_FOR_ALL: u16 = 32;

/// Heights, with frames. The lower panes have the rest.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// Of each pane.
    pub(super) terms: u16,
    pub(super) legend: u16,
    pub(super) lesson: u16,
}

impl Shares {
    /// The term is served first, up to a fair share, and the lower panes last.
    pub(super) fn as_wanted(
        wanted: Wanted,
        total: u16,
        grid: Grid,
        has_picture: bool,
        may_have_lower: bool,
    ) -> Shares {
        let needed = wanted.terms.clamp(LEAST_TERMS, total.max(LEAST_TERMS));
        let share = if grid.is_stacked { total / (grid.floors() + 1) } else { (total / 2).max(8) };
        let spare = total.saturating_sub(grid.floors() * needed.min(share.max(LEAST_TERMS)));
        // The lesson gives up some rows if that saves the lower panes.
        let most = if spare >= ENOUGH_LESSON + LEAST_LOWER { spare - LEAST_LOWER } else { spare };
        let lesson = if wanted.lesson > 0 && spare >= LEAST_LESSON {
            wanted.lesson.max(total / 6).clamp(LEAST_LESSON, most.min((total * 2 / 5).max(9)))
        } else {
            0
        };
        let has_lower = spare - lesson >= LEAST_LOWER && may_have_lower;
        let least_lower = if has_picture { (total / 2).min(spare - lesson) } else { LEAST_LOWER };
        let room = (total - lesson - if has_lower { least_lower } else { 0 }) / grid.floors();
        // Some slack keeps the panes from growing with the first steps.
        let slack = if grid.is_stacked || has_picture { 0 } else { total / 4 + 1 };
        let terms = if has_lower { needed.max(slack).min(room) } else { room };
        let lesson = if has_lower || lesson == 0 { lesson } else { total - terms * grid.floors() };
        Shares { terms, legend: 0, lesson }
    }

    /// For a term that is folded to fit. They depend on the `usual` number of rows alone, so nothing
    /// moves between steps; a message takes its rows from the legend.
    pub(super) fn fixed(
        usual: u16,
        total: u16,
        grid: Grid,
        has_lesson: bool,
        has_picture: bool,
    ) -> Shares {
        let legend = (usual / if has_picture { 11 } else { 7 }).min(5);
        if total + legend < usual {
            return Shares::fixed(total, total, grid, has_lesson, has_picture);
        }
        let lower = match usual {
            _ if has_picture => usual * 6 / 11,
            ROOM_FOR_ALL.. => usual / 5,
            _ => 0,
        };
        let is_wide = grid.pane_width() > 50;
        let lesson = (usual * if is_wide { 4 } else { 5 } / 11).min(if is_wide { 9 } else { 12 });
        let lesson = if has_lesson && !has_picture && lesson >= LEAST_LESSON { lesson } else { 0 };
        let terms = (usual - lower - lesson - legend) / grid.floors();
        Shares { terms, legend: total - lower - lesson - terms * grid.floors(), lesson }
    }
}
