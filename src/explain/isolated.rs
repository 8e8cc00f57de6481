//! A redex taken out of its term, with all that the three calculi need to know of that term.

use crate::print::{Label, binders_around, binders_within};
use crate::term::{Name, Subterm, Term};

/// The printed names in and around a redex. The default has none, for a term that stands alone.
#[derive(Default)]
pub(super) struct Names {
    /// The names of the redex's own binders, from the left.
    pub(super) binders: Vec<Name>,
    /// The names of the binders around the redex, from the outside in.
    pub(super) around: Vec<Name>,
    /// The names of the free variables of the whole term.
    pub(super) free: Vec<Name>,
}

pub(super) struct IsolatedRedex {
    pub(super) redex: Term,
    pub(super) names: Names,
}

impl IsolatedRedex {
    pub(super) fn new(whole: &Term, redex: Subterm<'_>) -> IsolatedRedex {
        IsolatedRedex::with_folds(whole, redex, &[], false)
    }

    /// A folded part is closed, so the calculi can treat it as a defined name that is spelt `‹A›`.
    pub(super) fn with_folds(
        whole: &Term,
        redex: Subterm<'_>,
        folds: &[(Subterm<'_>, Label)],
        ascii: bool,
    ) -> IsolatedRedex {
        let mut binders = binders_within(whole, redex.span());
        binders.retain(|(at, _)| folds.iter().all(|(part, _)| !part.span().contains(at)));
        let names = Names {
            binders: binders.iter().map(|(_, name)| name.name()).collect(),
            around: binders_around(whole, redex.at).iter().map(|it| it.name.name()).collect(),
            free: whole.free_names().into_iter().collect(),
        };
        let redex = folds.iter().rfold(redex.term.clone(), |term, (part, label)| {
            let leaf = Term::defined(Name::new(&label.text(ascii)), part.term.clone(), false);
            term.replaced_at(part.at - redex.at, leaf)
        });
        IsolatedRedex { redex, names }
    }
}
