//! The memory of terms: values with a count of their owners, cut from large blocks and recycled.
//!
//! [`Counted`] is `Rc` by hand, and this file has the only unsafe code. docs/performance.md has
//! what it gains.
//!
//! When `f a` loses its last owner, its slot goes on a free list with `f` and `a` still attached.
//! They are released only when that slot is used again. So dropping a term of any depth is one
//! push, and needs no call stack.
//!
//! The invariants:
//!
//! 1. A slot in use has a whole value, and is alive or dead. In a live slot, `header.owners` is the
//!    number of `Counted` that point to it. Nothing else in it is ever written to.
//! 2. A dead slot is on the free list, once. Nothing else points to it, and `header.next_dead` is
//!    the rest of the list.
//! 3. `Counted` is neither `Send` nor `Sync`, so a slot is touched only by the thread that cut it.
//! 4. A block is freed only when no slot in it is in use.

#![expect(unsafe_code, reason = "measured, and kept to this file")]

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::{self, NonNull};
use std::thread::LocalKey;

/// Each block is twice the one before, between these sizes.
const FIRST_BLOCK_BYTES: usize = 64 << 10;
const LARGEST_BLOCK_BYTES: usize = 8 << 20;
/// A block of this size can be mapped as a huge page, which spares the kernel 511 page faults.
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A type whose values live in a pool, of which each thread has one.
pub(super) trait Pooled: Sized + 'static {
    /// The thread-local that holds the pool.
    const POOL: &'static LocalKey<Pool<Self>>;

    /// Sees to it that [`Pool::end_thread`] is called when this thread ends.
    fn watch_thread();

    /// Drops the value. A type can make its common cases faster here than `drop` is.
    fn release(self);
}

/// A shared pointer to a value in its thread's pool.
pub(super) struct Counted<T: Pooled>(NonNull<Slot<T>>);

// Only the count of owners can change behind the pointer, and no panic can leave that half done.
impl<T: Pooled> UnwindSafe for Counted<T> {}
impl<T: Pooled> RefUnwindSafe for Counted<T> {}

struct Slot<T> {
    header: Cell<Header<T>>,
    value: T,
}

union Header<T> {
    owners: u64,
    next_dead: *mut Slot<T>,
}

/// A pool has no destructor, so a thread can use it to the very end, and with no check.
pub(super) struct Pool<T> {
    dead: Cell<*mut Slot<T>>,
    /// The part of the newest block that has not been cut into slots yet.
    uncut: Cell<*mut Slot<T>>,
    end: Cell<*mut Slot<T>>,
    blocks: ManuallyDrop<RefCell<Vec<(NonNull<u8>, Layout)>>>,
}

impl<T: Pooled> Counted<T> {
    /// The slot is found before `make` is called, so that the value is written once and in place.
    #[inline(always)]
    pub(super) fn new(make: impl FnOnce() -> T) -> Counted<T> {
        let pool = Pool::<T>::of_thread();
        let slot = match pool.recycle() {
            Some(slot) => slot,
            None => pool.cut(),
        };
        // SAFETY: the slot is in a block, has no value, and nothing else points to it.
        unsafe { slot.write(Slot { header: Cell::new(Header { owners: 1 }), value: make() }) };
        Counted(slot)
    }

    #[inline(always)]
    pub(super) fn owners(&self) -> u64 {
        // SAFETY: by invariant 1, since this is one of the owners.
        unsafe { (*self.slot().header.as_ptr()).owners }
    }

    #[inline(always)]
    fn slot(&self) -> &Slot<T> {
        // SAFETY: by invariant 1, the slot is alive for as long as this pointer is.
        unsafe { self.0.as_ref() }
    }
}

impl<T: Pooled> Deref for Counted<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.slot().value
    }
}

impl<T: Pooled> Clone for Counted<T> {
    #[inline(always)]
    fn clone(&self) -> Counted<T> {
        // No program lives to count to 2^64.
        self.slot().header.set(Header { owners: self.owners() + 1 });
        Counted(self.0)
    }
}

impl<T: Pooled> Drop for Counted<T> {
    #[inline(always)]
    fn drop(&mut self) {
        match self.owners() - 1 {
            0 => {
                let next_dead = Pool::<T>::of_thread().dead.replace(self.0.as_ptr());
                self.slot().header.set(Header { next_dead });
            }
            owners => self.slot().header.set(Header { owners }),
        }
    }
}

impl<T: Pooled> Pool<T> {
    pub(super) const fn new() -> Pool<T> {
        Pool {
            dead: Cell::new(ptr::null_mut()),
            uncut: Cell::new(ptr::null_mut()),
            end: Cell::new(ptr::null_mut()),
            blocks: ManuallyDrop::new(RefCell::new(Vec::new())),
        }
    }

    /// The compiler does not inline a long closure that is passed to `with`, so this passes a short
    /// one.
    #[inline(always)]
    fn of_thread<'thread>() -> &'thread Pool<T> {
        const { assert!(!std::mem::needs_drop::<Pool<T>>()) };
        // SAFETY: with no destructor, the pool lasts as long as its thread. It is not `Sync`, so
        // the reference cannot leave that thread.
        unsafe { &*T::POOL.with(ptr::from_ref) }
    }

    /// Takes a slot off the free list, and releases its value.
    #[inline(always)]
    fn recycle(&self) -> Option<NonNull<Slot<T>>> {
        let slot = NonNull::new(self.dead.get())?;
        // SAFETY: by invariant 2. The slot is off the list before its children can be put on it.
        let value = unsafe {
            let Slot { header, value } = slot.read();
            self.dead.set(header.into_inner().next_dead);
            value
        };
        value.release();
        Some(slot)
    }

    #[inline(always)]
    fn cut(&self) -> NonNull<Slot<T>> {
        if self.uncut == self.end {
            self.add_block();
        }
        // SAFETY: `uncut` is before `end`, so it points to a slot of a block.
        unsafe { NonNull::new_unchecked(self.uncut.replace(self.uncut.get().add(1))) }
    }

    #[cold]
    fn add_block(&self) {
        const { assert!(size_of::<Slot<T>>() <= FIRST_BLOCK_BYTES) };
        T::watch_thread();
        let mut blocks = self.blocks.borrow_mut();
        let twice_the_last = blocks.last().map(|(_, layout)| 2 * layout.size());
        let bytes = twice_the_last.unwrap_or(FIRST_BLOCK_BYTES).min(LARGEST_BLOCK_BYTES);
        let alignment =
            if bytes < HUGE_PAGE_BYTES { align_of::<Slot<T>>() } else { HUGE_PAGE_BYTES };
        // SAFETY: the size is small and not 0, and the alignment is a power of two.
        let layout = unsafe { Layout::from_size_align_unchecked(bytes, alignment) };
        // SAFETY: the size is not 0.
        let block = NonNull::new(unsafe { alloc::alloc(layout) })
            .unwrap_or_else(|| alloc::handle_alloc_error(layout));
        #[cfg(target_os = "linux")]
        if bytes >= HUGE_PAGE_BYTES {
            use rustix::mm::{Advice, madvise};
            // SAFETY: the range is ours, and this advice changes nothing that can be read there.
            let _ = unsafe { madvise(block.as_ptr().cast(), bytes, Advice::LinuxHugepage) };
        }
        blocks.push((block, layout));
        self.uncut.set(block.as_ptr().cast());
        self.end.set(self.uncut.get().wrapping_add(bytes / size_of::<Slot<T>>()));
    }

    /// Releases every dead value, and frees each block that has no live one.
    ///
    /// Another thread-local may still hold a value, and be dropped later. The blocks of that value
    /// are never freed. To notice its death would put a check into every `drop`.
    pub(super) fn end_thread(&self) {
        let slot_bytes = size_of::<Slot<T>>();
        let mut blocks = self.blocks.take();
        blocks.sort_by_key(|(start, _)| *start);
        let mut in_use =
            Vec::from_iter(blocks.iter().map(|(_, layout)| layout.size() / slot_bytes));
        let uncut = (self.uncut.take().addr()..self.end.take().addr()).step_by(slot_bytes);
        let dead = std::iter::from_fn(|| self.recycle()).map(|slot| slot.as_ptr().addr());
        for slot in uncut.chain(dead) {
            in_use[blocks.partition_point(|(start, _)| start.as_ptr().addr() <= slot) - 1] -= 1;
        }
        for ((start, layout), in_use) in blocks.into_iter().zip(in_use) {
            match in_use {
                // SAFETY: by invariant 4, and the pool no longer points into the block.
                0 => unsafe { alloc::dealloc(start.as_ptr(), layout) },
                _ => self.blocks.borrow_mut().push((start, layout)),
            }
        }
    }
}

#[cfg(test)]
mod tests;
