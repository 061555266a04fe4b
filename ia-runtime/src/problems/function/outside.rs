//! How generated code hands over what the macro could not see.

use std::any::type_name;

use ia_core::language::{Datum, Source};

/// An item of an annotated `impl`, in the list of all that the program holds.
#[derive(Debug)]
pub struct Listed {
    /// Its name.
    pub name: &'static str,
    /// Its code.
    pub source: fn() -> Source,
}

inventory::collect!(Listed);

/// Some code, which can call all the program's annotated members.
// In line, it would have each user's crate compile the search and the sort again.
#[inline(never)]
pub fn source(items: &'static str, outside: Vec<Datum>) -> Source {
    let members = |name: &str| {
        let mut all: Vec<_> =
            inventory::iter::<Listed>().filter(|one| one.name == name).map(|one| (one.source)()).collect();
        // The linker chooses the order of the list, and a graph must not depend on that.
        all.sort_by_key(|one| one.items);
        all
    };
    Source { items, outside, members }
}

/// The type of an outside constant.
#[diagnostic::on_unimplemented(
    message = "a constant of type `{Self}` cannot be used in an interval function",
    note = "use numbers, `bool`, arrays, tuples, options, and annotated structs and enums"
)]
pub trait Constant {
    /// Its value.
    fn datum(&self) -> Datum;
}

/// Reads a value if its type is a [`Constant`]. Otherwise its method is that of [`Unreadable`].
#[derive(Debug)]
pub struct Reader<'a, T: ?Sized>(pub &'a T);

impl<T: Constant + ?Sized> Reader<'_, T> {
    /// Its value.
    pub fn read(self, _: impl FnOnce() -> Datum) -> Datum {
        self.0.datum()
    }
}

/// The method of a [`Reader`] of any other type.
pub trait Unreadable: Sized {
    /// What `otherwise` gives.
    fn read(self, otherwise: impl FnOnce() -> Datum) -> Datum {
        otherwise()
    }
}

impl<T: ?Sized> Unreadable for Reader<'_, T> {}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl Constant for $integer {
            fn datum(&self) -> Datum {
                Datum::Integer(*self as i128, stringify!($integer))
            }
        }


    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl Constant for char {
    fn datum(&self) -> Datum {
        u32::from(*self).datum()
    }
}

impl Constant for f32 {
    fn datum(&self) -> Datum {
        Datum::Single(*self)
    }
}

impl<T: ?Sized> Constant for std::marker::PhantomData<T> {
    fn datum(&self) -> Datum {
        Datum::Tuple(Vec::new())
    }
}

impl<T: Constant> Constant for Option<T> {
    fn datum(&self) -> Datum {
        Datum::Option(self.as_ref().map(|payload| Box::new(payload.datum())))
    }
}

impl<T: Constant> Constant for Vec<T> {
    fn datum(&self) -> Datum {
        self[..].datum()
    }
}

impl<T: Constant + ?Sized> Constant for Box<T> {
    fn datum(&self) -> Datum {
        T::datum(self)
    }
}

impl Constant for f64 {
    fn datum(&self) -> Datum {
        Datum::Real(*self)
    }
}

impl Constant for bool {
    fn datum(&self) -> Datum {
        Datum::Truth(*self)
    }
}

impl<T: Constant> Constant for [T] {
    fn datum(&self) -> Datum {
        Datum::Array(self.iter().map(T::datum).collect())
    }
}

impl<T: Constant, const K: usize> Constant for [T; K] {
    fn datum(&self) -> Datum {
        self[..].datum()
    }
}

impl<T: Constant + ?Sized> Constant for &T {
    fn datum(&self) -> Datum {
        T::datum(self)
    }
}

macro_rules! tuples {
    ($([$($field:tt $T:ident),*])*) => {$(
        impl<$($T: Constant),*> Constant for ($($T,)*) {
            fn datum(&self) -> Datum {
                Datum::Tuple(vec![$(self.$field.datum()),*])
            }
        }
    )*};
}

tuples!([0 A] [0 A, 1 B] [0 A, 1 B, 2 C] [0 A, 1 B, 2 C, 3 D] [0 A, 1 B, 2 C, 3 D, 4 E] [0 A, 1 B, 2 C, 3 D,
    4 E, 5 F]);

/// The hidden type that shares an annotated function's name, and so is imported with it.
#[diagnostic::on_unimplemented(
    message = "this function is not annotated, so its code cannot be seen",
    label = "wrap its definition in `interval_fn!`, or mark it with `#[ia::function]`"
)]
pub trait Annotated {
    /// The function's code.
    fn source() -> Source;
}

/// Stands for the hidden type of a function that has none.
#[derive(Debug)]
pub enum PlainFunction {}

impl PlainFunction {
    /// As on the hidden type, so that its absence is the only error.
    pub fn __path_of<F>(_: F) -> &'static str {
        type_name::<F>()
    }
}

/// The function at `path`. A glob import can give its name the hidden type of another, hence the check.
pub fn callee<T: Annotated>(path: &'static str) -> Datum {
    match path.strip_prefix(type_name::<T>()) {
        Some(rest) if rest.is_empty() || rest.starts_with('<') || rest == "::{{constructor}}" => {
            Datum::Function(T::source)
        }
        _ => Datum::Unannotated(path),
    }
}

/// A hidden type, or [`PlainFunction`].
pub trait AnyCallee {
    /// The function at `path`.
    fn at(path: &'static str) -> Datum;
}

impl<T: Annotated> AnyCallee for T {
    fn at(path: &'static str) -> Datum {
        callee::<T>(path)
    }
}

impl AnyCallee for PlainFunction {
    fn at(path: &'static str) -> Datum {
        Datum::Unannotated(path)
    }
}

/// As [`callee`], where a plain function is no error unless it is called.
pub fn any_callee<T: AnyCallee>(path: &'static str) -> Datum {
    T::at(path)
}

/// The hidden constant beside an annotated function.
#[derive(Debug)]
pub struct Callee(pub fn() -> Source);

impl Callee {
    /// The function.
    pub fn datum(self, _: bool) -> Datum {
        Datum::Function(self.0)
    }
}

/// Stands for `panic!` in code that is checked and never run.
pub const fn panic() -> ! {
    unreachable!()
}

/// Stands for `vec![a, b]`.
pub fn vector<T, const K: usize>(elements: [T; K]) -> Vec<T> {
    elements.into()
}

/// Stands for `vec![element; count]`.
pub fn repeated<T: Clone>(element: T, count: usize) -> Vec<T> {
    vec![element; count]
}

/// Compiles only for a number.
pub fn a_number<T: num_traits::Num>(value: T) -> T {
    value
}

/// Compiles only for a cast to a float type.
pub fn giving_a_float<A, T: num_traits::real::Real, F: Fn(A) -> Option<T>>(cast: F) -> F {
    cast
}

/// Compiles only for one function named twice, since each function has a type of its own.
pub const fn must_be_the_same<F>(_: &F, _: &F) {}
