//! Questions about a term: what it equals, and what it stands for.

mod equality;
mod heads;
mod read_back;
mod structure;

pub(crate) use equality::{Equality, are_equal};
pub(crate) use read_back::ReadBack;
