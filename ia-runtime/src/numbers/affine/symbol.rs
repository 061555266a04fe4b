//! Noise symbols. No two are ever the same, whichever threads make them.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

/// Threads take symbols in blocks, so that they rarely meet at the counter.
const BLOCK: u64 = 1 << 16;

static NEXT_BLOCK: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static NEXT: Cell<u64> = const { Cell::new(0) };
}

/// An unknown in `[-1, 1]`. Those of one thread rise in the order of their making.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(u64);

impl Symbol {
    /// Above every symbol that is made.
    pub const END: Self = Self(u64::MAX);

    pub fn fresh() -> Self {
        let next = NEXT.get();
        let symbol =
            if next.is_multiple_of(BLOCK) { NEXT_BLOCK.fetch_add(BLOCK, Ordering::Relaxed) } else { next };
        NEXT.set(symbol + 1);
        Self(symbol)
    }
}
