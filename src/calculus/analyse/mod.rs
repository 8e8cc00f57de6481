//! Questions about a term: whether it ends, what it equals, its type, and what it stands for.

mod blc;
mod budget;
mod endless;
mod judge;
mod outline;
mod prepare;
mod read_back;
mod recursion;
mod ski;
mod structure;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use blc::Bits;
pub(crate) use budget::{Budget, Exhausted, Meter};
pub(crate) use endless::{Proof, ProofSchedule};
pub(crate) use judge::{
    Equality, Normalised, are_equal, fewest_steps, is_one_step, normal_form, reaches,
    redexes_between, settled_normal_form, steps_along, steps_along_any,
};
pub(crate) use outline::{Outline, OutlineRow};
pub(crate) use prepare::{Untranslatable, named_as_at};
pub(crate) use read_back::{ReadBack, quick_value};
pub(crate) use recursion::{is_half_of_recursion, is_recursive_call};
pub(crate) use ski::{Removal, to_combinators};
pub(crate) use types::{Typing, principal_type};
