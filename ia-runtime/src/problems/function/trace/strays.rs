//! Faults on a thread other than the trace's own.
//!
//! Such a thread panics. Its trace must hear of that here, or it would take the panic for the function's own, and
//! call the function undefined.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::fault::{Fault, TraceId};

struct Running {
    trace: TraceId,
    has_strayed: bool,
}

static UNCLAIMED: AtomicU64 = AtomicU64::new(0);

fn running() -> MutexGuard<'static, Vec<Running>> {
    static RUNNING: Mutex<Vec<Running>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a trace among the running ones.
pub struct Registration(TraceId);

impl Registration {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let trace = TraceId(NEXT.fetch_add(1, Ordering::Relaxed));
        running().push(Running { trace, has_strayed: false });
        Self(trace)
    }

    pub fn id(&self) -> TraceId {
        self.0
    }

    /// Whether a value of this trace was used on another thread.
    pub fn has_strayed(&self) -> bool {
        running().iter().any(|entry| entry.trace == self.0 && entry.has_strayed)
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        running().retain(|entry| entry.trace != self.0);
    }
}

/// If the fault is the use of a running trace's value, tells that trace. Returns whether it did.
pub fn tell_owner(fault: &Fault) -> bool {
    let &Fault::Foreign(owner) = fault else { return false };
    running().iter_mut().find(|entry| entry.trace == owner).map(|entry| entry.has_strayed = true).is_some()
}

/// Counts a fault outside any trace that names no running one. Its thread may work for any of them, or for none.
pub fn count_unclaimed() {
    UNCLAIMED.fetch_add(1, Ordering::SeqCst);
}

pub fn unclaimed() -> u64 {
    UNCLAIMED.load(Ordering::SeqCst)
}
