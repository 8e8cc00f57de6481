//! Keeps a step from using up the memory before the size limit can be checked.

use super::{Contraction, Zipper, rules};
use crate::calculus::term::Term;

/// How far past the size limit a step under a binder is still taken.
const MAX_EXCESS: u64 = 1_000_000;

/// The size that the whole term would have had after a step that was not taken.
pub(super) struct NoRoom(pub(super) u64);

/// What the redex in the focus becomes, unless there is no room for that.
///
/// A step may pass the size limit as long as its result takes little memory, and sharing usually
/// sees to that. There are two exceptions. A new Church numeral shares nothing. And under a binder,
/// closing the term can undo the sharing.
#[inline(always)]
pub(super) fn contractum(
    zipper: &Zipper,
    contraction: Contraction,
    max_size: u64,
) -> Result<Option<Term>, NoRoom> {
    let redex = zipper.focus();
    let rest = zipper.size().saturating_sub(redex.size());
    if contraction == Contraction::Encode && rules::size_once_encoded(redex) > max_size {
        return Err(NoRoom(rest.saturating_add(rules::size_once_encoded(redex))));
    }
    let contractum = rules::contract(redex);
    let size = rest.saturating_add(contractum.as_ref().map_or(0, Term::size));
    let is_refused = size.saturating_sub(max_size) > MAX_EXCESS && zipper.is_under_binder();
    if is_refused { Err(NoRoom(size)) } else { Ok(contractum) }
}
