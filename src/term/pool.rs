//! Recycling of nodes, which also keeps `Drop` off the call stack.
//!
//! A dead node goes on a free list with its children still attached. They are let go only when the
//! node is used again, so dropping a term of any depth is one push.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::{Facts, Index, Kind, Level, Node, Term};

const SHARED_LEAVES: usize = 64;

thread_local! {
    // Without a destructor this needs no check on each use; `SWEEPER` empties it instead.
    static DEAD: RefCell<ManuallyDrop<Vec<Rc<Node>>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    static SWEEPER: Sweeper = const { Sweeper };
    static EFFORT: Cell<u64> = const { Cell::new(0) };
    static FIX: Term = Term::new(Kind::Fix);
    static BOUND: [Term; SHARED_LEAVES] =
        std::array::from_fn(|index| Term::new(Kind::Bound(Index(index as u32))));
    static ATOMS: [Term; SHARED_LEAVES] =
        std::array::from_fn(|level| Term::new(Kind::Atom(Level(level as u32))));
}

/// The nodes that this thread has built: a clock for slicing long runs that, unlike time, is cheap
/// to read and the same on every machine.
#[inline]
pub(crate) fn effort() -> u64 {
    EFFORT.get()
}

#[inline]
pub(crate) fn spend(nodes: u64) {
    EFFORT.set(EFFORT.get() + nodes);
}

pub(super) fn shared_fix() -> Option<Term> {
    FIX.try_with(Term::clone).ok()
}

#[inline]
pub(super) fn shared_bound(index: Index) -> Option<Term> {
    BOUND.try_with(|leaves| leaves.get(index.0 as usize).cloned()).ok()?
}

#[inline]
pub(super) fn shared_atom(level: Level) -> Option<Term> {
    ATOMS.try_with(|leaves| leaves.get(level.0 as usize).cloned()).ok()?
}

/// The node is found first and filled in after, so that it is written once and in place. Building
/// it on the stack and copying it takes a third longer.
#[inline(always)]
pub(super) fn allocate(facts: Facts, kind: impl FnOnce() -> Kind) -> Term {
    let mut blank = blank_node();
    if let Some(node) = Rc::get_mut(&mut blank) {
        node.facts = facts;
        // A blank node owns nothing.
        std::mem::forget(std::mem::replace(&mut node.kind, kind()));
    }
    Term(blank)
}

#[inline(always)]
fn blank_node() -> Rc<Node> {
    spend(1);
    let Some(mut recycled) = take_dead() else { return fresh_node() };
    if let Some(node) = Rc::get_mut(&mut recycled) {
        match &node.kind {
            Kind::App(..) | Kind::Lam(..) => match std::mem::replace(&mut node.kind, Kind::Fix) {
                Kind::App(function, argument) => {
                    function.release();
                    argument.release();
                }
                Kind::Lam(_, body) => body.release(),
                other => std::mem::forget(other),
            },
            _ => node.kind = Kind::Fix,
        }
    }
    recycled
}

#[inline(never)]
fn fresh_node() -> Rc<Node> {
    // This fails only while the thread is ending, when the little that is left may leak.
    let _ = SWEEPER.try_with(|_| ());
    Rc::new(Node { kind: Kind::Fix, facts: Facts::BLANK })
}

#[inline(always)]
fn take_dead() -> Option<Rc<Node>> {
    DEAD.with_borrow_mut(|dead| dead.pop())
}

impl Term {
    #[inline(always)]
    fn release(self) {}
}

impl Drop for Term {
    #[inline(always)]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 {
            bury(Rc::clone(&self.0));
        }
    }
}

#[inline(never)]
fn bury(node: Rc<Node>) {
    DEAD.with(|dead| dead.borrow_mut().push(node));
}

/// For a process that is about to end: giving millions of nodes back would only delay that.
pub(crate) fn abandon_dead_nodes() {
    DEAD.with_borrow_mut(|dead| *dead = ManuallyDrop::new(Vec::new()));
}

/// Gives the free list back when its thread ends.
struct Sweeper;

impl Drop for Sweeper {
    fn drop(&mut self) {
        while let Some(node) = take_dead() {
            drop(node);
        }
        DEAD.with_borrow_mut(|dead| dead.shrink_to_fit());
    }
}
