//! Integers of any size. Nearly all of them are small, and those need no memory of their own.

use std::borrow::Cow;
use std::fmt;

use num_bigint::{BigInt, Sign};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    Small(i64),
    /// This is never a number that `Small` could hold, so each number has one form.
    Large(Box<BigInt>),
}

impl Integer {
    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Integer::Small(value) => *value < 0,
            Integer::Large(value) => value.sign() == Sign::Minus,
        }
    }

    /// The number, if it is small enough to count the applications of a Church numeral.
    pub(crate) fn as_count(&self) -> Option<u32> {
        let Integer::Small(value) = self else { return None };
        u32::try_from(*value).ok()
    }

    pub(super) fn as_large(&self) -> Cow<'_, BigInt> {
        match self {
            Integer::Small(value) => Cow::Owned(BigInt::from(*value)),
            Integer::Large(value) => Cow::Borrowed(value),
        }
    }

    /// An integer of up to 64 bits counts as one node. A larger one counts as about one node for
    /// each digit.
    #[inline]
    pub(super) fn size(&self) -> u64 {
        match self {
            Integer::Large(value) if value.bits() > 64 => {
                (value.bits() as f64 * std::f64::consts::LOG10_2).ceil() as u64
            }
            _ => 1,
        }
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Integer {
        i64::try_from(&value).map_or_else(|_| Integer::Large(Box::new(value)), Integer::Small)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer::Small(value) => value.fmt(f),
            Integer::Large(value) => value.fmt(f),
        }
    }
}
