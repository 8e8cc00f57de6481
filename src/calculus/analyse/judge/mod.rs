//! The one judge. Every command asks it these three questions:
//!
//! - Has a term a normal form? See [`normal_form`].
//! - Are two terms equal? See [`are_equal`].
//! - Does one term reach another? See [`reaches`], and [`steps_along`] for one strategy.
//!
//! Each answer is yes, no, or no verdict. "No" needs a proof. A search that has used up its
//! [`Budget`] has proved nothing, so it has no verdict.

mod convertible;
mod equality;
mod heads;
mod normal;
mod reach;
mod search;

pub(crate) use convertible::are_equal;
pub(crate) use equality::Equality;
pub(super) use heads::by_heads;
pub(crate) use normal::{Normalised, normal_form, settled_normal_form};
pub(crate) use reach::reaches;
pub(crate) use search::{fewest_steps, is_one_step, redexes_between, steps_along, steps_along_any};
