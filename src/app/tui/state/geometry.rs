//! Where a frame puts things.

use ratatui::layout::{self, Rect};

use super::WorkingChoice;
use crate::app::tui::action::Action;
use crate::calculus::term::Position;

/// Where a frame put things, for the mouse and for scrolling.
#[derive(Default)]
pub(crate) struct Geometry {
    /// The areas that can be clicked, each with its action. A later one lies on top of an earlier
    /// one.
    pub(crate) hotspots: Vec<(Rect, Action)>,
    pub(crate) steps: Rect,
    /// The rows of the panes, of which `top` is the first on show.
    pub(crate) rows: Vec<Anchor>,
    pub(crate) top: usize,
    pub(crate) last_top: usize,
    /// How many rows PgDn scrolls by.
    pub(crate) page: isize,
    /// How far the tree can be scrolled, up from `start` and down to `end`.
    pub(crate) tree_scroll: std::ops::Range<isize>,
    pub(crate) cursor: Option<layout::Position>,
    /// The folded parts in the panes, from the left.
    pub(crate) folds: Vec<Position>,
    /// What `Tab` would show, if the working has no room for everything.
    pub(crate) next_working: Option<WorkingChoice>,
}

/// A row, identified by a place in the term. So it stays the same row when another part of the term
/// is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Anchor {
    /// The furthest node that has begun by the start of its line.
    pub(crate) at: Position,
    /// Tells apart the rows that have the same `at`.
    pub(crate) nth: usize,
}
