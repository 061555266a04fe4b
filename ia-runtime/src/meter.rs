//! Counts the work of the current thread, and tells long computations when to give up.
//!
//! Strategies compare counted work rather than time, so that a search repeats bit for bit. A unit is
//! about a nanosecond. The state is thread-local so that a user's contractor need not pass it along.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The work between two looks at the clock.
const CHECK_EVERY: u64 = 200_000;

/// What interrupts a search from outside.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub deadline: Option<Instant>,
    pub cancel: Option<Arc<AtomicBool>>,
}

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
    static ALARM: RefCell<Alarm> = RefCell::default();
}

impl Alarm {
    pub fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Runs `work` with this alarm set on the current thread.
    pub fn during<R>(&self, work: impl FnOnce() -> R) -> R {
        struct Restore(Alarm);
        impl Drop for Restore {
            fn drop(&mut self) {
                ALARM.set(std::mem::take(&mut self.0));
            }
        }
        let _restore = Restore(ALARM.replace(self.clone()));
        work()
    }
}

#[inline]
pub(crate) fn spend(work: u64) {
    SPENT.set(SPENT.get() + work);
}

#[inline]
pub(crate) fn spent() -> u64 {
    SPENT.get()
}

/// Whether to return early with what is known. Once true, it stays true.
#[inline]
pub(crate) fn is_interrupted() -> bool {
    if spent() < NEXT_CHECK.get() {
        return false;
    }
    let interrupted = ALARM.with_borrow(|alarm| alarm.is_cancelled() || alarm.is_late());
    NEXT_CHECK.set(if interrupted { 0 } else { spent() + CHECK_EVERY });
    interrupted
}
