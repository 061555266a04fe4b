//! Counts the work of the current thread, and tells long computations when to give up.
//!
//! Strategies compare counted work rather than time, so that a search repeats bit for bit. A unit is
//! about a nanosecond. The state is thread-local so that a user's contractor need not pass it along.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::search::Outcome;

/// The work between two looks at the clock.
const CHECK_EVERY: u64 = 200_000;

/// What interrupts a search from outside.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm {
    pub deadline: Option<Instant>,
    pub cancel: Option<Arc<AtomicBool>>,
}

/// An [`Alarm`] as the user gave it, before the clock starts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub timeout: Option<Duration>,
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Limits {
    pub fn start(&self) -> Alarm {
        let deadline = self.timeout.and_then(|limit| Instant::now().checked_add(limit));
        Alarm { deadline, cancel: self.cancel.clone() }
    }
}

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
    static ALARM: RefCell<Alarm> = RefCell::default();
}

impl Alarm {
    fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Why to stop now, if there is a reason.
    pub fn stop(&self) -> Option<Outcome> {
        (self.is_cancelled().then_some(Outcome::Cancelled)).or(self.is_late().then_some(Outcome::TimeLimit))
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
    let interrupted = ALARM.with_borrow(|alarm| alarm.stop().is_some());
    NEXT_CHECK.set(if interrupted { 0 } else { spent() + CHECK_EVERY });
    interrupted
}
