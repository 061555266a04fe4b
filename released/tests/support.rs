//! Checks of signatures at compile time, and of answers at run time.

use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ia::{Error, Interval};

pub type Result<T = ()> = std::result::Result<T, Error>;

/// Compiles only if each type meets the bounds.
macro_rules! implements {
    (: $($bounds:tt)+) => {};
    ($type:ty $(, $others:ty)*: $($bounds:tt)+) => {
        const _: () = {
            const fn implements<T: $($bounds)+>() {}
            implements::<$type>();
        };
        implements!($($others),*: $($bounds)+);
    };
}

/// Compiles only if `+`, `-`, `*` and `/` take each pair of operands to the output.
macro_rules! operators {
    ($output:ty: $(($left:ty, $right:ty)),+ $(,)?) => {$(
        implements!($left: std::ops::Add<$right, Output = $output> + std::ops::Sub<$right, Output = $output>);
        implements!($left: std::ops::Mul<$right, Output = $output> + std::ops::Div<$right, Output = $output>);
    )+};
}

/// The same for `+=`, `-=`, `*=` and `/=`.
macro_rules! assignments {
    ($left:ty: $($right:ty),+) => {$(
        implements!($left: std::ops::AddAssign<$right> + std::ops::SubAssign<$right>);
        implements!($left: std::ops::MulAssign<$right> + std::ops::DivAssign<$right>);
    )+};
}

/// Compiles only if each of the type's named functions can be used with the signature before it.
macro_rules! signatures {
    ($type:ty: $($signature:ty = $($name:ident)+;)+) => {
        $($(
            #[allow(clippy::type_complexity)]
            const _: $signature = <$type>::$name;
        )+)+
    };
}

/// The traits that the compiler gives to plain data, and that a private field can take away unnoticed.
pub trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

/// Whether `found` holds the real number that `value` was computed or written for, to rounding errors.
pub fn holds(found: Interval, value: f64) -> bool {
    let error = 1e-14 * (1.0 + value.abs());
    found.inf() <= value + error && value - error <= found.sup()
}

#[track_caller]
pub fn assert_encloses(found: Interval, value: f64, width: f64) {
    assert!(holds(found, value) && found.width() <= width, "{found} is not {value} to within {width:e}");
}

#[track_caller]
pub fn assert_between(inner: Interval, found: Interval, outer: Interval) {
    assert!(inner.is_subset(found) && found.is_subset(outer), "{found} is not between {inner} and {outer}");
}

pub fn raised_flag() -> Arc<AtomicBool> {
    Arc::new(AtomicBool::new(true))
}

/// A path at which there is no file yet.
pub fn fresh(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("released-library-{name}"));
    let _ = std::fs::remove_file(&path);
    path
}

pub fn text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn json(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> serde_json::Value {
    serde_json::from_str(&text(write)).unwrap()
}

#[track_caller]
pub fn assert_draws(picture: ia::Picture) {
    assert!(picture.to_string().contains("<svg"));
}
