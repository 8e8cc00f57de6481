//! The memory of terms: counted nodes, cut from large blocks and recycled. This is `Rc<Node>` by
//! hand, and the only unsafe code. docs/performance.md has what it gains.
//!
//! A dead node goes on a free list with its children still attached. They are let go only when the
//! node is used again, so dropping a term of any depth takes no call stack.
//!
//! The invariants:
//!
//! 1. A slot that has been cut is alive or dead. A live one has a whole `Node`, and `owners` is the
//!    number of `Term`s that point to it. It is never written to, except for that count.
//! 2. A dead one is on the free list, once. No `Term` points to it, its `kind` is still whole, and
//!    the link to the next dead one is written over its `facts`.
//! 3. A `Term` is neither `Send` nor `Sync`, so a slot is touched only by the thread that cut it.
//! 4. Blocks are given back only when every slot that was cut from them is dead.

#![expect(unsafe_code, reason = "measured, and kept to this file")]

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::ptr::{self, NonNull};

use super::{Facts, Kind, Node};

/// Each block is twice the one before, between these sizes.
const FIRST_BLOCK_BYTES: usize = 64 << 10;
const LARGEST_BLOCK_BYTES: usize = 8 << 20;
/// A block of this size can be mapped as a huge page, which spares the kernel 511 page faults.
const HUGE_PAGE_BYTES: usize = 2 << 20;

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
pub struct Term(NonNull<Slot>);

// Only the count of owners can change behind a shared term, and no panic can leave that half done.
impl std::panic::UnwindSafe for Term {}
impl std::panic::RefUnwindSafe for Term {}

struct Slot {
    owners: Cell<u64>,
    node: Node,
}

/// The pool has no destructor, so using it needs no check. [`Blocks`] frees its memory.
struct Pool {
    dead: Cell<*mut Slot>,
    /// The part of the newest block that has not been cut yet.
    uncut: Cell<*mut Slot>,
    end: Cell<*mut Slot>,
    effort: Cell<u64>,
}

struct Blocks(RefCell<Vec<(NonNull<u8>, Layout)>>);

thread_local! {
    static POOL: Pool = const {
        let none = ptr::null_mut();
        Pool { dead: Cell::new(none), uncut: Cell::new(none), end: Cell::new(none), effort: Cell::new(0) }
    };
    static IS_ABANDONED: Cell<bool> = const { Cell::new(false) };
    static BLOCKS: Blocks = const { Blocks(RefCell::new(Vec::new())) };
}

/// The nodes that this thread has built: a clock for slicing long runs that, unlike time, is cheap
/// to read and the same on every machine.
#[inline]
pub(crate) fn effort() -> u64 {
    POOL.with(|pool| pool.effort.get())
}

/// Counts work that builds no nodes as that many.
#[inline]
pub(crate) fn spend(nodes: u64) {
    POOL.with(|pool| pool.effort.set(pool.effort.get() + nodes));
}

/// The slot is found first and filled in after, so that the node is written once and in place.
#[inline(always)]
pub(super) fn allocate(facts: Facts, kind: impl FnOnce() -> Kind) -> Term {
    spend(1);
    let slot = POOL.with(|pool| pool.recycle().unwrap_or_else(|| pool.cut()));
    // SAFETY: the slot is in a block, owns nothing, and nothing else points to it.
    unsafe { slot.write(Slot { owners: Cell::new(1), node: Node { kind: kind(), facts } }) };
    Term(slot)
}

impl Pool {
    /// Takes a slot off the free list, and lets its children go.
    #[inline(always)]
    fn recycle(&self) -> Option<NonNull<Slot>> {
        let slot = NonNull::new(self.dead.get())?;
        // SAFETY: by invariant 2. It is off the list before its children can be put on it.
        unsafe {
            self.dead.set(link(slot).read());
            let kind = &raw mut (*slot.as_ptr()).node.kind;
            match &mut *kind {
                Kind::App(function, argument) => {
                    ptr::drop_in_place(function);
                    ptr::drop_in_place(argument);
                }
                Kind::Lam(_, body) => ptr::drop_in_place(body),
                _ => ptr::drop_in_place(kind),
            }
        }
        Some(slot)
    }

    #[inline(always)]
    fn cut(&self) -> NonNull<Slot> {
        if self.uncut == self.end {
            self.add_block();
        }
        // SAFETY: `uncut` is before `end`, so it points to a slot of a block.
        unsafe { NonNull::new_unchecked(self.uncut.replace(self.uncut.get().add(1))) }
    }

    #[cold]
    fn add_block(&self) {
        // While the thread ends `BLOCKS` may be gone, and what little is still made then leaks.
        let last =
            BLOCKS.try_with(|blocks| blocks.0.borrow().last().map(|(_, layout)| layout.size()));
        let bytes =
            last.ok().flatten().map_or(FIRST_BLOCK_BYTES, |last| LARGEST_BLOCK_BYTES.min(2 * last));
        let alignment = if bytes < HUGE_PAGE_BYTES { align_of::<Slot>() } else { HUGE_PAGE_BYTES };
        // SAFETY: the size is small and not 0, and the alignment is a power of two.
        let (layout, block) = unsafe {
            let layout = Layout::from_size_align_unchecked(bytes, alignment);
            (
                layout,
                NonNull::new(alloc::alloc(layout))
                    .unwrap_or_else(|| alloc::handle_alloc_error(layout)),
            )
        };
        #[cfg(target_os = "linux")]
        if bytes >= HUGE_PAGE_BYTES {
            // SAFETY: the range is ours, and this advice changes nothing that can be read there.
            let _ = unsafe {
                rustix::mm::madvise(block.as_ptr().cast(), bytes, rustix::mm::Advice::LinuxHugepage)
            };
        }
        let _ = BLOCKS.try_with(|blocks| blocks.0.borrow_mut().push((block, layout)));
        self.uncut.set(block.as_ptr().cast());
        self.end.set(self.uncut.get().wrapping_add(bytes / size_of::<Slot>()));
    }
}

/// Where a dead slot keeps the next one.
#[inline(always)]
fn link(slot: NonNull<Slot>) -> *mut *mut Slot {
    const {
        assert!(
            size_of::<Facts>() >= size_of::<usize>() && align_of::<Facts>() >= align_of::<usize>()
        )
    };
    // SAFETY: the slot is in a block, and this only computes an address within it.
    unsafe { (&raw mut (*slot.as_ptr()).node.facts).cast() }
}

impl Term {
    #[inline(always)]
    fn slot(&self) -> &Slot {
        // SAFETY: by invariant 1, the slot is alive for as long as this term is.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub(crate) fn node(&self) -> &Node {
        &self.slot().node
    }

    #[inline]
    pub(super) fn is_shared(&self) -> bool {
        self.slot().owners.get() > 1
    }
}

impl Clone for Term {
    #[inline(always)]
    fn clone(&self) -> Term {
        // No program lives to count to 2^64.
        self.slot().owners.update(|owners| owners + 1);
        Term(self.0)
    }
}

impl Drop for Term {
    #[inline(always)]
    fn drop(&mut self) {
        self.slot().owners.update(|owners| owners - 1);
        if self.slot().owners.get() == 0 {
            // SAFETY: this was the last term that pointed to the slot, so nothing reads its facts.
            POOL.with(|pool| unsafe { link(self.0).write(pool.dead.replace(self.0.as_ptr())) });
        }
    }
}

/// For a process that is about to end: going through millions of nodes would only delay that.
pub(crate) fn abandon_dead_nodes() {
    IS_ABANDONED.set(true);
}

impl Drop for Blocks {
    fn drop(&mut self) {
        if IS_ABANDONED.get() {
            return;
        }
        let blocks = self.0.get_mut();
        let slots: usize = blocks.iter().map(|(_, layout)| layout.size() / size_of::<Slot>()).sum();
        let unused = POOL.with(|pool| {
            let uncut = (pool.end.take().addr() - pool.uncut.take().addr()) / size_of::<Slot>();
            uncut + std::iter::from_fn(|| pool.recycle()).count()
        });
        // A term in another thread-local may outlive this one, and then keeps all the blocks.
        if unused == slots {
            // SAFETY: by invariant 4, and the pool no longer points into them.
            blocks
                .drain(..)
                .for_each(|(block, layout)| unsafe { alloc::dealloc(block.as_ptr(), layout) });
        }
    }
}
