//! The type of terms.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Index, Level, Name, Operator, Regions, Shape};

/// A λ-term. Cloning is cheap, and `==` is α-equality.
///
/// ```
/// let first = betastep::parse("λx y. x")?;
/// assert_eq!(first, betastep::parse(r"\a b -> a")?);
/// assert_eq!(first.to_string(), "λx. λy. x");
/// # Ok::<(), betastep::ParseError>(())
/// ```
///
/// A term stays on the thread that made it. The memory of dropped terms is kept for new ones
/// until that thread ends.
#[derive(Clone)]
pub struct Term(pub(super) Rc<Node>);

pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(super) facts: Facts,
}

pub(crate) enum Kind {
    Bound(Index),
    /// The variable of a binder that the stepper has opened, or a cell of call-by-need. No finished
    /// term has one.
    Atom(Level),
    Free(Name),
    /// The name is only a hint for printing.
    Lam(Name, Term),
    App(Term, Term),
    Defined(Box<Definition>),
    Integer(Box<BigInt>),
    Boolean(bool),
    Fix,
    Operation(Operator, Term, Term),
    /// The condition and the two branches.
    If(Box<[Term; 3]>),
}

pub(crate) struct Definition {
    pub(crate) name: Name,
    /// The body is locally closed. For a recursive definition `f = M` it is `fix (λf. M)`.
    pub(crate) body: Term,
    pub(crate) is_recursive: bool,
    /// The body with every definition written out. It is kept so that no walk has to follow a long
    /// chain of definitions.
    pub(super) expansion: Term,
    pub(crate) has_eta_redex: bool,
}

/// What a node caches about its term. `facts.rs` works these out.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub(super) size: u64,
    /// One more than the highest index that points out of the term; 0 if none does.
    pub(super) loose: u32,
    /// One more than the highest atom; 0 if there is none.
    pub(super) atoms: u32,
    /// A hash that α-equal terms share.
    pub(super) hash: u32,
    /// Where in the term there are redexes.
    pub(super) redexes: Regions,
    pub(super) shape: Shape,
    /// A set of the `HOLDS_` bits.
    pub(super) holds: u16,
}

impl Term {
    #[inline(always)]
    pub(crate) fn node(&self) -> &Node {
        &self.0
    }

    #[inline]
    pub(super) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}
