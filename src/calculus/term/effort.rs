//! A count of the nodes that this thread has built, which is called its *effort*.
//!
//! A long run stops after each slice of effort to look at the keyboard. Unlike the time, effort is
//! cheap to read and is the same on every machine.

use std::cell::Cell;

thread_local!(static EFFORT: Cell<u64> = const { Cell::new(0) });

#[inline]
pub(crate) fn effort() -> u64 {
    EFFORT.get()
}

/// Counts some work as if it had built this many nodes.
#[inline(always)]
pub(super) fn spend(nodes: u64) {
    EFFORT.set(EFFORT.get() + nodes);
}
