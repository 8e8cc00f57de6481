//! How the screen is divided. This is chosen once for a reduction and a window, so that nothing
//! jumps from step to step.

use ratatui::layout::Size;

use crate::print::Notation;

#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) chosen_for: LayoutInputs,
    pub(crate) arrangement: Arrangement,
    /// The height of the term's pane. It includes the frame, and the legend of a folded term.
    pub(crate) term_height: u16,
    /// The width of the working's column for each notation. With `None`, it shows one notation at a
    /// time.
    pub(crate) working_widths: Option<Vec<u16>>,
    pub(crate) working_height: u16,
    /// Whether the reduction has so many steps that its outline is worth offering.
    pub(crate) is_long: bool,
    /// The first step whose term has not fitted. Later terms stay folded even if they would fit.
    pub(crate) folds_from: u64,
}

/// What a layout depends on, apart from the reduction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct LayoutInputs {
    pub(crate) window: Size,
    pub(crate) notations: &'static [Notation],
    pub(crate) is_rearranged: bool,
    /// Whether the term is a row of the outline. Those are far shorter than the steps, and have
    /// their own layout.
    pub(crate) is_outlining: bool,
}

/// Whether the notations stand in panes or in rows.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Arrangement {
    /// Side by side, in panes of these widths.
    Panes(Vec<u16>),
    /// Above each other in one pane, with each variable above its index. Without labels, the pane's
    /// title names the rows.
    Rows { has_labels: bool },
}
