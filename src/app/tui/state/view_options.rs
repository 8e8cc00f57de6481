//! What the user has chosen to see. None of it changes a step.

use crate::app::tui::action::Picture;
use crate::calculus::print::Notation::{self, DeBruijn, LocallyNameless, Named};

/// The sets of panes that the key `w` cycles through.
const PANES: [&[Notation]; 4] =
    [&Notation::ALL, &[Named], &[Named, DeBruijn], &[Named, LocallyNameless]];

/// What the working shows when it has no room for everything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WorkingChoice {
    /// Under a long term, this is the redex and its result. Otherwise it is the first notation.
    First,
    In(Notation),
}

impl WorkingChoice {
    /// Whoever writes in indices sees the working in them first.
    pub(crate) fn for_input(notation: Notation) -> WorkingChoice {
        if notation == Named { WorkingChoice::First } else { WorkingChoice::In(notation) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ViewOptions {
    pub(crate) colour: bool,
    pub(crate) notations: &'static [Notation],
    pub(crate) folds: bool,
    pub(crate) shows_working: bool,
    /// Whether the strategy's reasons stand in place of the working.
    pub(crate) shows_why: bool,
    /// The picture that stands in place of the lower panes, if any.
    pub(crate) picture: Option<Picture>,
    pub(crate) working: WorkingChoice,
    /// Whether the user has swapped panes for rows, or rows for panes.
    pub(crate) is_rearranged: bool,
}

impl ViewOptions {
    pub(crate) fn new(colour: bool, only: Option<Notation>) -> ViewOptions {
        let notations: &[Notation] = match only {
            None => &Notation::ALL,
            Some(Named) => &[Named],
            Some(DeBruijn) => &[DeBruijn],
            Some(LocallyNameless) => &[LocallyNameless],
        };
        ViewOptions {
            colour,
            notations,
            folds: true,
            shows_working: true,
            shows_why: false,
            picture: None,
            working: WorkingChoice::First,
            is_rearranged: false,
        }
    }

    pub(crate) fn next_panes(&mut self) {
        let place = PANES.iter().position(|panes| *panes == self.notations);
        self.notations = PANES[place.map_or(0, |place| (place + 1) % PANES.len())];
    }

    pub(crate) fn toggle(&mut self, picture: Picture) {
        self.picture = Some(picture).filter(|_| self.picture != Some(picture));
    }
}
