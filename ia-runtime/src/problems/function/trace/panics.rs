//! Catches the panics of a traced function without a message: they only say where it is undefined.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and gives the message if it panics.
pub fn catch<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    wrap_hook();
    let was_quiet = IS_QUIET.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_QUIET.set(was_quiet);
    result.map_err(|payload| message(&*payload))
}

/// Whether to start unwinding would be caught, and would not abort the program.
pub fn can_unwind() -> bool {
    cfg!(panic = "unwind") && !thread::panicking()
}

/// The hook is shared by all threads, so it is wrapped once and for good: to swap it around each run would race
/// with them. A hook that is set later replaces the wrapper, which costs only the quiet.
fn wrap_hook() {
    static WRAPPED: Once = Once::new();
    if can_unwind() {
        WRAPPED.call_once(|| {
            let own = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_QUIET.get() {
                    own(panic);
                }
            }));
        });
    }
}

fn message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    text.unwrap_or("no message").into()
}
