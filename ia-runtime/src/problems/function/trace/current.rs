//! Hands each operation to the trace of this thread, or does it on constants if there is none.
//!
//! An operator cannot return an error. After a fault in a trace the function is abandoned by unwinding, and outside
//! one there is a panic. Where that would abort the program, the function gets arbitrary answers until it returns.
//! Either way the trace keeps the fault, and uses nothing of the run.

use std::cell::{Cell, RefCell};
use std::panic::resume_unwind;
use std::thread;

use ia_core::Interval;

use super::fault::Fault;
use super::operation::{Operation, Test, Value};
use super::sheet::Sheet;
use super::tracer::Tracer;
use super::{constants, panics, strays};

enum Current {
    None,
    Tracing(Box<Tracer>),
    /// The tracer is at work. If this is left behind, the panic was ours and not the function's.
    Busy,
}

thread_local! {
    static CURRENT: RefCell<Current> = const { RefCell::new(Current::None) };
    static ARBITRARY: Cell<u64> = const { Cell::new(0) };
}

/// Fails, and spoils the outer trace too, if one is running on this thread.
pub fn refuse_nesting() -> Result<(), Fault> {
    dispatch(|_| Err(Fault::Nested), || Ok(())).map_err(|_| Fault::Nested)
}

/// Runs `work` with `tracer` as the current one, and gives it back.
pub fn during<R>(tracer: Box<Tracer>, work: impl FnOnce() -> R) -> (Box<Tracer>, Result<R, String>) {
    CURRENT.set(Current::Tracing(tracer));
    let result = panics::catch(work);
    match CURRENT.replace(Current::None) {
        Current::Tracing(tracer) => (tracer, result),
        _ => panic!("the tracer itself panicked: {}", result.err().unwrap_or_default()),
    }
}

enum Refusal {
    /// The current trace has the fault.
    InTrace,
    Outside(Fault),
}

/// Does one of two things, and sees that a fault reaches the traces that it spoils.
fn dispatch<R>(
    in_trace: impl FnOnce(&mut Tracer) -> Result<R, Fault>,
    outside: impl FnOnce() -> Result<R, Fault>,
) -> Result<R, Refusal> {
    match CURRENT.replace(Current::Busy) {
        Current::Tracing(mut tracer) => {
            let result = tracer.fault.take().map_or_else(|| in_trace(&mut tracer), Err).map_err(|fault| {
                strays::tell_owner(&fault);
                tracer.fault = Some(fault);
                Refusal::InTrace
            });
            CURRENT.set(Current::Tracing(tracer));
            result
        }
        Current::Busy => Err(Refusal::InTrace),
        Current::None => {
            CURRENT.set(Current::None);
            outside().map_err(|fault| {
                if strays::tell_owner(&fault) {
                    return Refusal::Outside(Fault::OnAnotherThread);
                }
                strays::count_unclaimed();
                Refusal::Outside(fault)
            })
        }
    }
}

impl Refusal {
    /// Leaves the function, or gives a stand-in where it cannot be left.
    fn leave_or<R>(self, stand_in: R) -> R {
        match self {
            Self::InTrace if panics::can_unwind() => resume_unwind(Box::new("the trace was abandoned")),
            Self::Outside(fault) if !thread::panicking() => panic!("{fault}"),
            _ => stand_in,
        }
    }
}

/// Has no pattern, so that a loop that waits for either answer ends.
fn arbitrary_answer() -> bool {
    let count = ARBITRARY.replace(ARBITRARY.get() + 1);
    xxhash_rust::xxh3::xxh3_64(&count.to_le_bytes()).is_multiple_of(2)
}

pub fn apply(operation: Operation, operands: &[Value]) -> Value {
    dispatch(|tracer| tracer.apply(operation, operands), || constants::apply(operation, operands))
        .unwrap_or_else(|refusal| refusal.leave_or(Value::double(f64::NAN)))
}

pub fn test(test: Test, operands: &[Value]) -> bool {
    let on_constants = || {
        let mut sheet = Sheet::default();
        let operands = sheet.all_constants(operands)?;
        let condition = sheet.condition(test, &operands);
        sheet.truth(condition).ok_or(Fault::Undecidable)
    };
    dispatch(|tracer| tracer.test(test, operands), || test.fold(operands).map_or_else(on_constants, Ok))
        .unwrap_or_else(|refusal| refusal.leave_or(arbitrary_answer()))
}

/// The double that it is exactly. Anything else escapes, in the way that `how` names.
pub fn read(value: Value, how: &'static str) -> f64 {
    let of_constant = || {
        let mut sheet = Sheet::default();
        let real = sheet.constant(value)?;
        sheet.exactly(real).ok_or(Fault::Escaped(how))
    };
    value.as_double().unwrap_or_else(|| {
        dispatch(|tracer| tracer.exactly(value)?.ok_or(Fault::Escaped(how)), of_constant)
            .unwrap_or_else(|refusal| refusal.leave_or(0.0))
    })
}

/// What can be printed of a value.
pub enum Shown {
    Exactly(f64),
    /// A constant, outside any trace.
    Within(Interval),
    Nothing,
}

/// Never unwinds: the caller may hold a lock, or be writing the message of a panic.
pub fn show(value: Value) -> Shown {
    let in_trace = |tracer: &mut Tracer| match tracer.exactly(value)? {
        Some(x) => Ok(Shown::Exactly(x)),
        None => tracer.note_printing().map(|()| Shown::Nothing),
    };
    let of_constant = || {
        let mut sheet = Sheet::default();
        let real = sheet.constant(value)?;
        Ok(sheet.exactly(real).map(Shown::Exactly).unwrap_or_else(|| {
            strays::count_unclaimed();
            Shown::Within(sheet.range(real))
        }))
    };
    match value.as_double() {
        Some(x) => Shown::Exactly(x),
        None => dispatch(in_trace, of_constant).unwrap_or(Shown::Nothing),
    }
}
