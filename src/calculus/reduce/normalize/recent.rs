//! Makes equal parts of a normal form share their nodes, where a cheap test shows that they are
//! equal.
//!
//! A result often repeats itself, and then the memory for it is most of the cost of reading it
//! back.

use crate::calculus::term::{Kind, Term};

const SLOTS: usize = 128;

/// Applications that were built lately. A newer one takes the slot of an older.
pub(super) struct Recent([Option<Term>; SLOTS]);

impl Default for Recent {
    fn default() -> Recent {
        Recent([const { None }; SLOTS])
    }
}

impl Recent {
    /// Parts are told apart by address, since α-equal ones may have other names.
    #[inline]
    pub(super) fn app(&mut self, function: Term, argument: Term) -> Term {
        let slot = &mut self.0
            [(function.alpha_hash() ^ argument.alpha_hash().rotate_left(16)) as usize % SLOTS];
        if let Some(known) = slot
            && let Kind::App(f, a) = known.kind()
            && (f.address(), a.address()) == (function.address(), argument.address())
        {
            return known.clone();
        }
        slot.insert(Term::app(function, argument)).clone()
    }
}
