//! John Tromp's binary λ-calculus.
//!
//! An abstraction is `00` and its body. An application is `01`, its function and its argument. The
//! index `i` is `i + 1` ones and a zero. So `λx. λy. x` is `00 00 110`.

use std::fmt;

use super::prepare::{Untranslatable, written_out};
use crate::calculus::term::{Kind, Term};

/// A closed term of the pure calculus. It displays as its bits.
pub(crate) struct Bits(Term);

impl Bits {
    /// The result may have four bits for each node that the size limit allows.
    pub(crate) fn of(term: &Term, max_size: u64) -> Result<Bits, Untranslatable> {
        let whole = written_out(term, max_size)?;
        let obstacle = whole.distinct_nodes().find_map(|node| match node.kind() {
            Kind::Bound(_) | Kind::Lam(..) | Kind::App(..) => None,
            Kind::Free(name) => Some(format!("the term must be closed, and {name} is free")),
            Kind::Fix => Some("bits have no fix and no recursive definitions; use Y".to_owned()),
            _ => Some("bits have no operators, if or negative numbers".to_owned()),
        });
        let length = |sub: crate::calculus::term::Subterm<'_>| {
            u64::from(if sub.term.child(0).is_some() { 2 } else { sub.term.reach() + 1 })
        };
        match obstacle {
            Some(obstacle) => Err(Untranslatable::Because(obstacle)),
            None if whole.subterms().map(length).sum::<u64>() > max_size.saturating_mul(4) => {
                Err(Untranslatable::TooLarge)
            }
            None => Ok(Bits(whole)),
        }
    }
}

impl fmt::Display for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.subterms().try_for_each(|sub| match sub.term.kind() {
            Kind::Bound(index) => write!(f, "{}0", "1".repeat(index.0 as usize + 1)),
            Kind::Lam(..) => f.write_str("00"),
            _ => f.write_str("01"),
        })
    }
}
