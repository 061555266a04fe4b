//! Upward rounding on each kind of processor, chosen at run time.
//!
//! The rounding mode is never changed. AVX-512 instructions carry their own direction; the other back
//! ends round to nearest and correct by the sign of the exact error. All give the same bits.
//!
//! The vector types are private to this module and reach other code only as the type arguments of
//! [`Task::run`], after the processor has been checked. Their safe methods rest on that.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx512;
mod batch;
pub(crate) mod bounds;
mod mode;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod packed;
pub mod plain;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod register;
mod vector;

use std::sync::atomic::{AtomicU8, Ordering};

pub use batch::{Batch, LANES, Slot};
pub use mode::check_floating_point;
pub use vector::{Mask, Pair, Stored, Vector};

use crate::{Error, ErrorKind, Interval, error};

/// The instructions that the arithmetic runs on. Every back end gives the same results.
///
/// The fastest one that the processor has is used, unless the environment variable `IA_BACKEND` names
/// another: `plain`, `avx2` or `avx512`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Portable Rust.
    Plain = 1,
    /// AVX2 with fused multiply-add.
    Avx2,
    /// AVX-512 (F, DQ and VL).
    Avx512,
}

const FASTEST_FIRST: [(Backend, &str); 3] =
    [(Backend::Avx512, "avx512"), (Backend::Avx2, "avx2"), (Backend::Plain, "plain")];

/// Zero until the first use; then only ever a back end that the processor has.
static CHOSEN: AtomicU8 = AtomicU8::new(0);

impl Backend {
    /// The back end in use.
    #[inline]
    pub fn current() -> Self {
        match CHOSEN.load(Ordering::Relaxed) {
            3 => Self::Avx512,
            2 => Self::Avx2,
            1 => Self::Plain,
            _ => choose(),
        }
    }

    fn is_available(self) -> bool {
        match self {
            Self::Plain => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_available(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_available(),
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        }
    }
}

#[cold]
fn choose() -> Backend {
    // An operator cannot fail, so a bad request is reported by the solvers and ignored here.
    let backend = requested().ok().flatten().or_else(|| available().next()).unwrap_or(Backend::Plain);
    CHOSEN.store(backend as u8, Ordering::Relaxed);
    backend
}

/// The back ends of this processor, fastest first.
pub fn available() -> impl Iterator<Item = Backend> {
    FASTEST_FIRST.into_iter().map(|(backend, _)| backend).filter(|backend| backend.is_available())
}

/// Switches the whole process to `backend`, if the processor has it. For tests and benchmarks.
pub fn switch_to(backend: Backend) -> bool {
    let available = backend.is_available();
    if available {
        CHOSEN.store(backend as u8, Ordering::Relaxed);
    }
    available
}

/// The back end that `IA_BACKEND` asks for.
pub fn requested() -> Result<Option<Backend>, Error> {
    let Some(name) = std::env::var_os("IA_BACKEND").filter(|name| !name.is_empty()) else {
        return Ok(None);
    };
    let fault = match FASTEST_FIRST.iter().find(|(_, known)| name.eq_ignore_ascii_case(known)) {
        Some(&(backend, _)) if backend.is_available() => return Ok(Some(backend)),
        Some(_) => "which this processor lacks",
        None => "but must be plain, avx2 or avx512",
    };
    Err(error(ErrorKind::InvalidInput, format!("IA_BACKEND is {name:?}, {fault}")))
}

/// Work that is compiled once for each back end. Mark `run` with `#[inline(always)]`.
pub trait Task {
    /// What the work returns.
    type Output;

    /// Does the work, with `One` holding an interval and `Many` a batch of them.
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) -> Self::Output;
}

/// Runs `task` on the current back end.
#[inline(always)]
pub fn dispatch<T: Task>(task: T) -> T::Output {
    try_vector_backends(task).unwrap_or_else(run_plain)
}

#[inline(never)]
fn run_plain<T: Task>(task: T) -> T::Output {
    task.run::<[f64; 2], [plain::Doubles; 2]>()
}

/// Runs `task` if the current back end is a vector one, and hands it back otherwise.
#[inline(always)]
#[allow(unsafe_code)]
pub fn try_vector_backends<T: Task>(task: T) -> Result<T::Output, T> {
    match Backend::current() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a back end becomes current only after `is_available`.
        Backend::Avx512 => Ok(unsafe { avx512::run(task) }),
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        Backend::Avx2 => Ok(unsafe { avx2::run(task) }),
        _ => Err(task),
    }
}

/// Runs floating-point loops with the widest vectors. Mark the closure with `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    struct Work<F>(F);
    impl<R, F: FnOnce() -> R> Task for Work<F> {
        type Output = R;
        #[inline(always)]
        fn run<One, Many>(self) -> R {
            (self.0)()
        }
    }
    dispatch(Work(work))
}
