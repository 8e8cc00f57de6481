//! What is selected while the user inspects variables.

use crate::calculus::term::{Kind, Position, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Selection {
    /// The binder or leaf that the user selected last.
    pub(crate) origin: Position,
    /// The subterm around it that the user has moved up to.
    pub(crate) enclosing: Option<Position>,
}

impl Selection {
    pub(crate) fn at(self) -> Position {
        self.enclosing.unwrap_or(self.origin)
    }

    /// The binder that is selected, or whose variable is.
    pub(crate) fn binder(self, term: &Term) -> Option<Position> {
        let selected = term.subterm_at(self.at());
        match selected.term.kind() {
            Kind::Lam(..) => Some(selected.at),
            Kind::Bound(index) => {
                let mut binders = term.path_to(selected.at).filter(|above| above.term.is_lam());
                Some(binders.nth(index.level(selected.depth)?.0 as usize)?.at)
            }
            _ => None,
        }
    }
}
