//! Recycling of nodes, which also keeps `Drop` off the call stack.
//!
//! A dead node goes on a free list with its children still attached. They are let go only when the
//! node is used again, so dropping a term of any depth is one push.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::{Index, Kind, Level, Node, Term};

const SHARED_LEAVES: usize = 64;

thread_local! {
    // Without a destructor this needs no check on each use; `SWEEPER` empties it instead.
    static DEAD: RefCell<ManuallyDrop<Vec<Rc<Node>>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    static SWEEPER: Sweeper = const { Sweeper };
    static EFFORT: Cell<u64> = const { Cell::new(0) };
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
pub(super) fn spend(nodes: u64) {
    EFFORT.set(EFFORT.get() + nodes);
}

#[inline]
pub(super) fn shared_bound(index: Index) -> Option<Term> {
    BOUND.try_with(|leaves| leaves.get(index.0 as usize).cloned()).ok()?
}

#[inline]
pub(super) fn shared_atom(level: Level) -> Option<Term> {
    ATOMS.try_with(|leaves| leaves.get(level.0 as usize).cloned()).ok()?
}

#[inline(always)]
pub(super) fn allocate(node: Node) -> Term {
    spend(1);
    if let Some(mut recycled) = take_dead()
        && let Some(slot) = Rc::get_mut(&mut recycled)
    {
        slot.facts = node.facts;
        // The common kinds are spelt out so that their children are let go without a call.
        match std::mem::replace(&mut slot.kind, node.kind) {
            Kind::App(function, argument) => drop((function, argument)),
            Kind::Lam(_, body) => drop(body),
            other => drop(other),
        }
        return Term(recycled);
    }
    enlist_sweeper();
    Term(Rc::new(node))
}

#[inline(always)]
fn take_dead() -> Option<Rc<Node>> {
    DEAD.with_borrow_mut(|dead| dead.pop())
}

/// Fails only while the thread is ending, when the little that is left may leak.
fn enlist_sweeper() {
    let _ = SWEEPER.try_with(|_| ());
}

impl Drop for Term {
    #[inline(always)]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 {
            DEAD.with_borrow_mut(|dead| dead.push(Rc::clone(&self.0)));
        }
    }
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
