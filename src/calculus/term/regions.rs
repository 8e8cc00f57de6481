//! Where in a term a redex can be, and the normal forms that have none there.

use std::ops::{BitAnd, BitOr};

/// A set of regions of a term. Each strategy looks for its redexes in one region. A defined name
/// counts as its definition here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Regions(u8);

impl Regions {
    pub(super) const NONE: Regions = Regions(0);
    /// At the head, outside every λ.
    pub(crate) const WEAK_HEAD: Regions = Regions(1);
    /// At the head, perhaps under λs.
    pub(crate) const HEAD: Regions = Regions(2);
    /// Outside every λ.
    pub(crate) const WEAK: Regions = Regions(4);
    pub(crate) const ANYWHERE: Regions = Regions(8);
    /// The region `WEAK`, apart from an argument of the form `fix V`.
    pub(crate) const STRICT_WEAK: Regions = Regions(16);
    /// The region `ANYWHERE`, apart from an argument of the form `fix V`.
    pub(crate) const STRICT_ANYWHERE: Regions = Regions(32);
    pub(super) const ALL: Regions = Regions(63);

    pub(super) const IN_BODY: Regions =
        Regions(Regions::HEAD.0 | Regions::ANYWHERE.0 | Regions::STRICT_ANYWHERE.0);
    pub(super) const IN_FIXED_POINT: Regions = Regions(Regions::WEAK.0 | Regions::ANYWHERE.0);
    pub(super) const OFF_HEAD: Regions =
        Regions(Regions::IN_FIXED_POINT.0 | Regions::STRICT_WEAK.0 | Regions::STRICT_ANYWHERE.0);
}

impl BitOr for Regions {
    type Output = Regions;
    fn bitor(self, other: Regions) -> Regions {
        Regions(self.0 | other.0)
    }
}

impl BitAnd for Regions {
    type Output = Regions;
    fn bitand(self, other: Regions) -> Regions {
        Regions(self.0 & other.0)
    }
}

/// What a term is at its top, looking through defined names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A variable, an application, an operation or an `if`.
    Other,
    /// `fix V`, which the strict strategies pass on as a value.
    FixedPoint,
    Abstraction,
    Literal,
    Fix,
}

impl Shape {
    /// Whether applying it to something makes a redex.
    #[inline]
    pub(crate) fn takes_argument(self) -> bool {
        matches!(self, Shape::Abstraction | Shape::Literal | Shape::Fix)
    }

    pub(crate) fn is_function(self) -> bool {
        matches!(self, Shape::Abstraction | Shape::Fix)
    }
}

/// The four kinds of normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Normal,
    HeadNormal,
    WeakNormal,
    WeakHeadNormal,
}

impl Form {
    pub(super) const ALL: [Form; 4] =
        [Form::Normal, Form::HeadNormal, Form::WeakNormal, Form::WeakHeadNormal];

    pub(crate) fn key(self) -> &'static str {
        match self {
            Form::Normal => "normal",
            Form::HeadNormal => "head-normal",
            Form::WeakNormal => "weak-normal",
            Form::WeakHeadNormal => "weak-head-normal",
        }
    }

    pub(crate) fn phrase(self) -> String {
        format!("{} form", self.key().replace('-', " "))
    }

    pub(super) fn forbids(self) -> Regions {
        match self {
            Form::Normal => Regions::ANYWHERE,
            Form::HeadNormal => Regions::HEAD,
            Form::WeakNormal => Regions::WEAK,
            Form::WeakHeadNormal => Regions::WEAK_HEAD,
        }
    }
}
