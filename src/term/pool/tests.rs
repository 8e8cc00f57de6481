//! The pool alone, with a value that reports when it is dropped. Each test has its own thread.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::LocalKey;

use super::{Counted, Pool, Pooled};

/// A link of a chain. The count of the `Arc` tells how many links have not been dropped.
struct Link {
    _witness: Arc<()>,
    next: Option<Counted<Link>>,
}

struct ThreadEnd;

/// Holds a chain until its thread ends. Then it reports its length, and the blocks that are left.
struct Holder(Option<Counted<Link>>, Sender<(usize, usize)>);

thread_local! {
    static POOL: Pool<Link> = const { Pool::new() };
    static THREAD_END: ThreadEnd = const { ThreadEnd };
    static HOLDER: RefCell<Option<Holder>> = const { RefCell::new(None) };
}

impl Pooled for Link {
    const POOL: &'static LocalKey<Pool<Link>> = &POOL;

    fn watch_thread() {
        let _ = THREAD_END.try_with(|_| ());
    }

    fn release(self) {}
}

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        POOL.with(Pool::end_thread);
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        let length = std::iter::successors(self.0.as_ref(), |link| link.next.as_ref()).count();
        self.1.send((length, blocks())).unwrap();
        // A destructor may still make new values.
        assert_eq!(chain(2, &Arc::new(())).map(|late| late.owners()), Some(1));
    }
}

fn chain(length: usize, witness: &Arc<()>) -> Option<Counted<Link>> {
    (0..length)
        .fold(None, |next, _| Some(Counted::new(|| Link { _witness: witness.clone(), next })))
}

fn blocks() -> usize {
    POOL.with(|pool| pool.blocks.borrow().len())
}

#[test]
fn a_value_lives_until_its_last_owner_is_gone() {
    let witness = Arc::new(());
    let first = chain(3, &witness).unwrap();
    let second = first.clone();
    assert_eq!(second.owners(), 2);
    drop(first);
    let _other = chain(100, &Arc::new(()));
    assert_eq!((second.owners(), Arc::strong_count(&witness)), (1, 4));
    drop(second);
    let _in_their_slots = chain(3, &Arc::new(()));
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn dead_slots_are_used_again_however_deep_they_lie() {
    let witness = Arc::new(());
    drop(chain(1_000_000, &witness));
    let before = blocks();
    (0..3).for_each(|_| drop(chain(1_000_000, &witness)));
    assert_eq!(blocks(), before);
}

/// Ends a thread that has made a million dead links, while a chain of this length is still held.
fn end_thread_holding(length: usize) -> (usize, usize) {
    let (witness, (sender, report)) = (Arc::new(()), channel());
    let its = witness.clone();
    let work = move || {
        // The holder is used before the pool is, so it is dropped after the pool has been ended.
        HOLDER.with_borrow_mut(|it| *it = Some(Holder(chain(length, &Arc::new(())), sender)));
        drop(chain(1_000_000, &its));
        assert!(blocks() > 5);
    };
    std::thread::spawn(work).join().unwrap();
    assert_eq!(Arc::strong_count(&witness), 1, "a dead link was never dropped");
    report.recv().unwrap()
}

#[test]
fn the_end_of_a_thread_drops_every_value_and_frees_every_block() {
    assert_eq!(end_thread_holding(0), (0, 0));
}

#[test]
fn a_value_in_an_older_thread_local_keeps_only_its_own_block() {
    assert_eq!(end_thread_holding(100), (100, 1));
}
