//! Locally nameless terms: a bound variable is an index, and a free variable is a name.
//!
//! ```text
//! λx. λy. x z     is     Lam(x, Lam(y, App(Bound(1), Free(z))))
//! ```
//!
//! The names in `Lam` are only hints for printing. An index is *loose* if its binder lies outside
//! the term, and a term with no loose index is *locally closed*.
//!
//! The type itself is in `node`.
//!
//! Terms are immutable and share their subterms. They get millions of nodes deep, so every walk in
//! this layer keeps its own stack.

mod binding;
mod child;
mod context;
mod definition;
mod definitions;
mod effort;
mod equality;
mod facts;
mod free_list;
mod leaves;
mod literal;
mod name;
mod node;
mod operator;
mod regions;
mod rewrite;
mod walk;

use num_bigint::BigInt;

pub(crate) use child::Child;
pub(crate) use context::Context;
pub(crate) use definitions::{BUILT_IN, DefinitionCount, Definitions, built_in};
pub(crate) use effort::effort;
pub(crate) use free_list::abandon_dead_nodes;
pub(crate) use name::{Index, Level, Name};
use node::Facts;
pub use node::Term;
pub(crate) use node::{Definition, Kind, Node};
pub(crate) use operator::Operator;
pub(crate) use regions::{Form, Regions, Shape};
pub(crate) use walk::{Position, Subterm, deeper};

/// A walk does not remember a shared part with fewer nodes, since walking it again is quicker.
const MIN_REMEMBERED: u64 = 64;

impl Kind {
    fn built_in_name(&self) -> Option<&'static str> {
        match self {
            Kind::Boolean(true) => Some("true"),
            Kind::Boolean(false) => Some("false"),
            Kind::Fix => Some("fix"),
            _ => None,
        }
    }
}

impl Term {
    fn new(kind: Kind) -> Term {
        let facts = Facts::of(&kind);
        Term::allocate(facts, kind)
    }

    pub(crate) fn bound(index: Index) -> Term {
        leaves::bound(index).unwrap_or_else(|| Term::new(Kind::Bound(index)))
    }

    pub(crate) fn atom(level: Level) -> Term {
        leaves::atom(level).unwrap_or_else(|| Term::new(Kind::Atom(level)))
    }

    /// A free variable that no one can write, so that it can stand for any term.
    pub(crate) fn unknown(number: usize) -> Term {
        Term::free(Name::unwritable(number))
    }

    pub(crate) fn free(name: Name) -> Term {
        Term::new(Kind::Free(name))
    }

    #[inline(always)]
    pub(crate) fn lam(hint: Name, body: Term) -> Term {
        let facts = Facts::of_lam(body.facts());
        Term::allocate(facts, Kind::Lam(hint, body))
    }

    #[inline(always)]
    pub(crate) fn app(function: Term, argument: Term) -> Term {
        let facts = Facts::of_app(function.facts(), argument.facts());
        Term::allocate(facts, Kind::App(function, argument))
    }

    /// Builds `self a b …`, with the arguments in their order.
    pub(crate) fn applied_to(&self, arguments: &[Term]) -> Term {
        arguments.iter().cloned().fold(self.clone(), Term::app)
    }

    /// Builds `function (function … self)`, with `times` applications.
    #[inline(never)]
    pub(crate) fn under(mut self, function: &Term, times: u32) -> Term {
        // The facts are kept in a local variable, which is faster than reading them back from each
        // new node.
        let (of_function, mut facts) = (*function.facts(), *self.facts());
        for _ in 0..times {
            facts = Facts::of_app(&of_function, &facts);
            self = Term::allocate(facts, Kind::App(function.clone(), self));
        }
        self
    }

    pub(crate) fn integer(value: impl Into<BigInt>) -> Term {
        let term = Term::new(Kind::Integer(Box::new(value.into())));
        effort::spend(term.size());
        term
    }

    /// A leaf that only holds a place, and that nothing will look at.
    pub(crate) fn placeholder() -> Term {
        Term::boolean(false)
    }

    pub(crate) fn boolean(value: bool) -> Term {
        Term::new(Kind::Boolean(value))
    }

    pub(crate) fn fix() -> Term {
        leaves::fix().unwrap_or_else(|| Term::new(Kind::Fix))
    }

    pub(crate) fn operation(operator: Operator, left: Term, right: Term) -> Term {
        Term::new(Kind::Operation(operator, left, right))
    }

    pub(crate) fn conditional(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::new(Kind::If(Box::new([condition, then, otherwise])))
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind {
        &self.node().kind
    }

    #[inline]
    fn facts(&self) -> &Facts {
        &self.node().facts
    }

    /// The subterms directly below, from the left. A defined name has none.
    #[inline]
    pub(crate) fn child(&self, number: usize) -> Option<&Term> {
        match (self.kind(), number) {
            (Kind::Lam(_, body), 0) => Some(body),
            (Kind::App(left, _) | Kind::Operation(_, left, _), 0) => Some(left),
            (Kind::App(_, right) | Kind::Operation(_, _, right), 1) => Some(right),
            (Kind::If(parts), _) => parts.get(number),
            _ => None,
        }
    }

    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        (0..3).filter_map(|number| self.child(number))
    }

    /// A copy of this node in which `change` has replaced each child, from the left.
    pub(crate) fn map_children(&self, mut change: impl FnMut(usize, &Term) -> Term) -> Term {
        match self.kind() {
            Kind::Lam(hint, body) => Term::lam(*hint, change(0, body)),
            Kind::App(function, argument) => Term::app(change(0, function), change(1, argument)),
            Kind::Operation(operator, left, right) => {
                Term::operation(*operator, change(0, left), change(1, right))
            }
            Kind::If(parts) => {
                Term::conditional(change(0, &parts[0]), change(1, &parts[1]), change(2, &parts[2]))
            }
            _ => self.clone(),
        }
    }

    pub(crate) fn with_child(&self, number: usize, child: &Term) -> Term {
        self.map_children(|at, old| if at == number { child.clone() } else { old.clone() })
    }

    pub(crate) fn is_lam(&self) -> bool {
        matches!(self.kind(), Kind::Lam(..))
    }

    /// The name that this leaf is printed as, if a binder could capture it.
    pub(crate) fn global_name(&self) -> Option<Name> {
        match self.kind() {
            Kind::Free(name) => Some(*name),
            Kind::Defined(definition) => Some(definition.name),
            kind => kind.built_in_name().map(Name::new),
        }
    }

    /// The address of the node. Two live terms have the same address only if they share that node.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self.node()).addr()
    }

    /// Whether a walk should remember having been here. Sharing lets a few nodes stand for an
    /// astronomical tree, which no walk could visit in full.
    fn is_worth_remembering(&self) -> bool {
        self.is_shared() && (self.size() >= MIN_REMEMBERED || self.definition().is_some())
    }
}

#[cfg(test)]
mod tests;
