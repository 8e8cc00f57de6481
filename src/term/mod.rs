//! Locally nameless terms: a bound variable is an index, a free one is a name.
//!
//! Terms are immutable and share their subterms. They get millions of nodes deep, so every walk
//! in this layer keeps its own stack.

mod binding;
mod context;
mod definition;
mod equality;
mod facts;
mod leaves;
mod literal;
mod name;
mod pool;
mod rewrite;
mod walk;

use num_bigint::BigInt;

pub(crate) use context::Context;
pub(crate) use definition::Definition;
use facts::Facts;
pub(crate) use facts::{Form, Regions, Shape};
pub(crate) use literal::Operator;
pub(crate) use name::{Index, Level, Name};
pub use pool::Term;
pub(crate) use pool::{abandon_dead_nodes, effort};
pub(crate) use walk::{Position, Subterm, deeper};

/// Walking a smaller part again is quicker than looking it up.
const MIN_REMEMBERED: u64 = 64;

pub(crate) struct Node {
    pub(crate) kind: Kind,
    facts: Facts,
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

/// A place directly below a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Child {
    Body,
    Function,
    Argument,
    Left,
    Right,
    Condition,
    Then,
    Else,
}

impl Child {
    /// The child of this node that has this number.
    pub(crate) fn of(node: &Term, number: usize) -> Child {
        match (node.kind(), number) {
            (Kind::App(..), 0) => Child::Function,
            (Kind::App(..), _) => Child::Argument,
            (Kind::Operation(..), 0) => Child::Left,
            (Kind::Operation(..), _) => Child::Right,
            (Kind::If(_), 0) => Child::Condition,
            (Kind::If(_), 1) => Child::Then,
            (Kind::If(_), _) => Child::Else,
            _ => Child::Body,
        }
    }

    /// The name of this child in JSON.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Child::Body => "body",
            Child::Function => "function",
            Child::Argument => "argument",
            Child::Left => "left",
            Child::Right => "right",
            Child::Condition => "condition",
            Child::Then => "then",
            Child::Else => "else",
        }
    }

    /// The name of this child in a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Child::Left => "left operand",
            Child::Right => "right operand",
            Child::Then => "first branch",
            Child::Else => "second branch",
            _ => self.key(),
        }
    }

    /// The number that [`Term::child`] takes for this child.
    #[inline]
    pub(crate) fn number(self) -> usize {
        match self {
            Child::Body | Child::Function | Child::Left | Child::Condition => 0,
            Child::Argument | Child::Right | Child::Then => 1,
            Child::Else => 2,
        }
    }
}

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
        pool::allocate(facts, || kind)
    }

    pub(crate) fn bound(index: Index) -> Term {
        leaves::bound(index).unwrap_or_else(|| Term::new(Kind::Bound(index)))
    }

    pub(crate) fn atom(level: Level) -> Term {
        leaves::atom(level).unwrap_or_else(|| Term::new(Kind::Atom(level)))
    }

    pub(crate) fn free(name: Name) -> Term {
        Term::new(Kind::Free(name))
    }

    #[inline(always)]
    pub(crate) fn lam(hint: Name, body: Term) -> Term {
        let facts = Facts::of_lam(body.facts());
        pool::allocate(facts, || Kind::Lam(hint, body))
    }

    #[inline(always)]
    pub(crate) fn app(function: Term, argument: Term) -> Term {
        let facts = Facts::of_app(function.facts(), argument.facts());
        pool::allocate(facts, || Kind::App(function, argument))
    }

    /// `function (function … self)`, with `times` applications.
    #[inline(never)]
    pub(crate) fn under(mut self, function: &Term, times: u32) -> Term {
        // Carried along, so that no node waits for the one before it to reach memory.
        let (of_function, mut facts) = (*function.facts(), *self.facts());
        for _ in 0..times {
            facts = Facts::of_app(&of_function, &facts);
            self = pool::allocate(facts, || Kind::App(function.clone(), self));
        }
        self
    }

    pub(crate) fn integer(value: impl Into<BigInt>) -> Term {
        let term = Term::new(Kind::Integer(Box::new(value.into())));
        pool::spend(term.size());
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

    /// This node over other children, which are asked for from the left.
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

    /// Tells shared nodes apart for as long as they are alive.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self.node()).addr()
    }

    /// Whether a walk should remember having been here. Sharing lets a few nodes stand for an
    /// astronomical tree, which no walk could visit in full.
    fn is_worth_remembering(&self) -> bool {
        self.is_shared() && (self.size() >= MIN_REMEMBERED || self.definition().is_some())
    }
}
