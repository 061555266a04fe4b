//! Which types have which standard or annotated methods, and where a user's trait could come before them.
//!
//! For `receiver.name()`, Rust tries the receiver's type `R`, then `&R`, then `&mut R`, and repeats that for
//! what `R` dereferences to. The first type that has a method of that name wins. So the call is the standard
//! one if the standard method exists, and no trait in scope gives the name to a type that is tried earlier.
//! [`Standard`] states the first and lists those types; the macro has the compiler try each of them.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::{Range, RangeInclusive};

use num_traits::ToPrimitive;

/// Groups of method names that the same types have, and take in the same way.
pub mod method {
    macro_rules! groups {
        ($($(#[$doc:meta])* $name:ident)*) => {$($(#[$doc])* #[derive(Debug)] pub enum $name {})*};
    }

    groups! {
        /// `sin`, `pow`, `rem_euclid`: wherever the language takes them, they are the number's own.
        OfNumber
        /// `abs`, `signum`, `unsigned_abs`.
        OfSigned
        /// `div_ceil`, `is_multiple_of`.
        OfUnsigned
        /// `min`, `max`, `clamp`.
        Ordering
        /// `erf`, `erfc`.
        Erf
        /// `iter`, `first`, `windows`.
        ReadsSlice
        /// `iter_mut`, `swap`, `reverse`.
        WritesSlice
        /// `is_empty`.
        IsEmpty
        /// `len`.
        Len
        /// `last`.
        Last
        /// `as_slice`.
        AsSlice
        /// `push`.
        Push
        /// `map`.
        Map
        /// `zip`, `sum`, `fold`.
        OfIterator
        /// `all`, `any`.
        AdvancesIterator
        /// `copied`, `cloned`.
        Copied
        /// `unwrap`, `unwrap_or`.
        OfOption
        /// `into_iter`.
        IntoIter
        /// `total_cmp`.
        TotalOrder
        /// `partial_cmp`, `to_f64`, `is_zero`: they are from traits, and take a reference.
        LooksAtNumber

        /// `into_boxed_slice`.
        OfVector
        /// `get`.
        Get
        /// `sort_by`.
        Sort
        /// `extend`.
        Extend
        /// `contains`.
        Contains
        /// `is_some`, `as_ref`.
        ReadsOption
        /// `as_mut`.
        WritesOption
        /// `then`, `then_some`.
        OfTruth
        /// `is_lt`.
        OfOrdering
        /// `filter`, `zip`, `flatten`.
        OfIteratorOrOption
        /// A name that no standard type has.
        Unknown

    }
}

/// A list of types: `First`, and then the list `Rest`.
#[derive(Debug)]
pub struct Then<First, Rest>(PhantomData<(First, Rest)>);

/// The empty list, and the type that a list is padded with.
#[derive(Debug)]
pub struct End;

/// A list of types.
pub trait List {
    /// Its first type.
    type First;
    /// The others.
    type Rest: List;
}

impl List for End {
    type First = End;
    type Rest = End;
}

impl<First, Rest: List> List for Then<First, Rest> {
    type First = First;
    type Rest = Rest;
}

impl End {
    /// Compiles only where a list is known to be empty.
    pub fn is_all(&self) {}
}

/// A value of a list's first type, and the rest of the list.
pub fn split<L: List>(_: L) -> (L::First, L::Rest) {
    unreachable!("the checks of names are never run")
}

/// What Rust tries before it dereferences an `R`, and then `Rest`.
type Level<'a, R, Rest = End> = Then<R, Then<&'a R, Then<&'a mut R, Rest>>>;

/// A receiver whose method of the group `M`, with the name of the number `NAME`, can be seen. `Source` only keeps the
/// rules apart.
#[diagnostic::on_unimplemented(
    message = "this is neither a standard method of `{Self}` nor an annotated one, so its code cannot be seen",
    label = "annotate its `impl`, or write it as a function inside `interval_fn!`",
    note = "`#[plain]` on a function keeps it from the solvers"
)]
pub trait Standard<'a, M, const NAME: u64, Source> {
    /// The types that Rust tries before the one that the standard method takes.
    type Earlier: List;
}

/// The method is the type's own.
#[derive(Debug)]
pub enum FromType {}

/// The method is from a trait of the prelude.
#[derive(Debug)]
pub enum FromTrait {}

/// The method is from a trait of the prelude, and is reached through a reference.
#[derive(Debug)]
pub enum Behind {}

/// Each row reads: for these generics, this type has these groups, after these earlier types.
macro_rules! table {
    ($source:ty: $([$($generics:tt)*] $receiver:ty: $($group:ident)* => $earlier:ty;)*) => {
        $(table!(@row $source, [$($generics)*] $receiver: $($group)* => $earlier);)*
    };
    (@row $source:ty, $generics:tt $receiver:ty: $($group:ident)* => $earlier:ty) => {
        $(table!(@one $source, $generics $receiver: $group => $earlier);)*
    };
    (@one $source:ty, [$($generics:tt)*] $receiver:ty: $group:ident => $earlier:ty) => {
        #[diagnostic::do_not_recommend]
        impl<'a, const NAME: u64, $($generics)*> Standard<'a, method::$group, NAME, $source> for $receiver {
            type Earlier = $earlier;
        }
    };
}

#[diagnostic::do_not_recommend]
impl<'a, M, const NAME: u64, R: ?Sized + Standard<'a, M, NAME, FromType>> Standard<'a, M, NAME, FromType>
    for &'a R
{
    type Earlier = Level<'a, &'a R, R::Earlier>;
}

#[diagnostic::do_not_recommend]
impl<'a, M, const NAME: u64, R: ?Sized + Standard<'a, M, NAME, FromType>> Standard<'a, M, NAME, FromType>
    for &'a mut R
{
    type Earlier = Level<'a, &'a mut R, R::Earlier>;
}

macro_rules! integers {
    ($group:ident: $($integer:ty)*) => { table!(FromType: $([] $integer: OfNumber $group => End;)*); };
}

integers!(OfSigned: i8 i16 i32 i64 i128 isize);
integers!(OfUnsigned: u8 u16 u32 u64 u128 usize);

table! { FromType:
    [] f64: OfNumber OfSigned Ordering => End;
    // With two float types, a literal of no stated type matches neither. Only a trait gives that a method.
    [] f32: OfNumber OfSigned Ordering => End;
    // The method is unstable, so that every trait comes before it. `f64` itself is tried with `Erf` in scope.
    [] f64: Erf => Then<&'a f64, Then<&'a mut f64, End>>;

    [] f64: TotalOrder => Then<f64, End>;
    [] f32: TotalOrder => Then<f32, End>;
    [] bool: OfTruth => End;
    [] Ordering: OfOrdering OfTruth WritesSlice => End;

    [T: 'a] [T]: ReadsSlice IsEmpty Len Last Contains => End;
    [T: 'a] [T]: WritesSlice => Then<&'a [T], End>;

    [T: 'a, const N: usize] [T; N]: Map => End;
    [T: 'a, const N: usize] [T; N]: AsSlice => Then<[T; N], End>;
    [T: 'a, const N: usize] [T; N]: ReadsSlice IsEmpty Len Last Contains Get => Level<'a, [T; N]>;
    [T: 'a, const N: usize] [T; N]: WritesSlice Sort => Level<'a, [T; N], Then<&'a [T], End>>;

    [T: 'a] Vec<T>: OfVector => End;
    [T: 'a] Vec<T>: IsEmpty Len AsSlice => Then<Vec<T>, End>;
    [T: 'a] Vec<T>: Push => Then<Vec<T>, Then<&'a Vec<T>, End>>;
    [T: 'a] Vec<T>: ReadsSlice Last Contains Get => Level<'a, Vec<T>>;
    [T: 'a] Vec<T>: WritesSlice Sort => Level<'a, Vec<T>, Then<&'a [T], End>>;

    [T: 'a] Box<[T]>: ReadsSlice IsEmpty Len Last Contains Get => Level<'a, Box<[T]>>;
    [T: 'a] Box<[T]>: WritesSlice Sort => Level<'a, Box<[T]>, Then<&'a [T], End>>;

    [T] Option<T>: OfOption Map OfIteratorOrOption => End;
    [T] Option<T>: ReadsOption ReadsSlice => Then<Option<T>, End>;
    [T: 'a] Option<T>: WritesOption => Then<Option<T>, Then<&'a Option<T>, End>>;
    [T] Option<&'a T>: Copied => End;
    [T] Option<&'a mut T>: Copied => End;
    [T, E] Result<T, E>: OfOption Map => End;
    [T, E] Result<T, E>: ReadsOption => Then<Result<T, E>, End>;
}

table! { FromTrait:
    [R: Ord] R: Ordering => End;
    [R: Iterator] R: OfIterator OfIteratorOrOption Map Last Copied => End;
    [R: Iterator + 'a] R: AdvancesIterator => Then<R, Then<&'a R, End>>;
    [R: ExactSizeIterator] R: Len => Then<R, End>;
    [R: IntoIterator] R: IntoIter => End;

    [R: ToPrimitive] R: LooksAtNumber => Then<R, End>;
}

// A generic method of the type's own would take the decoy's call, and fail on its arguments. So these name each
// reference that is taken as it is.
table! { Behind:
    [R: ExactSizeIterator] &'a R: Len => End;
    [T] [T]: IntoIter Get => End;
    [R: ?Sized + 'a] &'a &'a R: IntoIter => Level<'a, &'a &'a R>;
    [R: ToPrimitive] &'a R: LooksAtNumber => End;
    [T] &'a [T]: Get => End;
    [T] &'a &'a [T]: Get => Level<'a, &'a &'a [T]>;
    [T] &'a mut [T]: Get => Level<'a, &'a mut [T]>;
    [T: 'a] [T]: Sort => Then<&'a [T], End>;
    [T] &'a mut [T]: Sort => End;
    [T: 'a] Vec<T>: Extend => Then<Vec<T>, Then<&'a Vec<T>, End>>;
    [T] &'a mut Vec<T>: Extend => End;
    [T] Range<T>: Contains => Then<Range<T>, End>;
    [T] RangeInclusive<T>: Contains => Then<RangeInclusive<T>, End>;
}

/// The method is from a second trait that has its name, or is reached through two references.
#[derive(Debug)]
pub enum Further {}

table! { Further:
    [R: Iterator] R: Ordering => End;
    [R: ToPrimitive + PartialOrd] &'a &'a R: LooksAtNumber => End;
}

/// A type parameter with a float's trait among its bounds. No type has this trait: the check adds it to them.
pub trait GenericFloat {}

/// The same, where all its other bounds are known too, so that none gives a float's method to a reference.
pub trait OnlyFloat {}

/// The method is from a bound, and is reached through so many references.
#[derive(Debug)]
pub enum FromBound<const REFERENCES: u8> {}

table!(FromBound<0>: [R: GenericFloat] R: OfNumber OfSigned Ordering => End;);
table!(FromBound<1>: [R: OnlyFloat] &'a R: OfNumber OfSigned Ordering => Level<'a, &'a R>;);
table!(FromBound<1>: [R: OnlyFloat] &'a mut R: OfNumber OfSigned Ordering => Level<'a, &'a mut R>;);
table!(FromBound<2>: [R: OnlyFloat] &'a &'a R: OfNumber OfSigned Ordering => Level<'a, &'a &'a R, Level<'a,
    &'a R>>;);

/// A type with an annotated method whose name has this number. `Block` is a type of the annotating block's own.
pub trait Has<const NAME: u64, Block> {
    /// [`ByValue`], [`Shared`] or [`Exclusive`].
    type Takes;
}

/// A method takes `self`.
#[derive(Debug)]
pub enum ByValue {}

/// A method takes `&self`.
#[derive(Debug)]
pub enum Shared {}

/// A method takes `&mut self`.
#[derive(Debug)]
pub enum Exclusive {}

/// The method is annotated, and takes `self` in this way. `FORM` keeps the forms of the receiver apart.
#[derive(Debug)]
pub struct FromUser<Block, Takes, const FORM: u8>(PhantomData<(Block, Takes)>);

macro_rules! annotated {
    ($($takes:ident $form:literal: $receiver:ty => $earlier:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, M, const NAME: u64, Block, R: Has<NAME, Block, Takes = $takes> + 'a>
            Standard<'a, M, NAME, FromUser<Block, $takes, $form>> for $receiver
        {
            type Earlier = $earlier;
        }
    )*};
}

annotated! {
    ByValue 0: R => End;
    ByValue 1: &'a R => Level<'a, &'a R>;
    ByValue 2: &'a mut R => Level<'a, &'a mut R>;
    ByValue 3: &'a &'a R => Level<'a, &'a &'a R, Level<'a, &'a R>>;
    Shared 0: R => Then<R, End>;
    Shared 1: &'a R => End;
    Shared 2: &'a mut R => Level<'a, &'a mut R, Then<R, End>>;
    Shared 3: &'a &'a R => Level<'a, &'a &'a R>;
    Exclusive 0: R => Then<R, Then<&'a R, End>>;
    Exclusive 2: &'a mut R => End;
}

/// The types that Rust tries before the standard method of the group `M`.
pub fn earlier<'a, M, const NAME: u64, Source, R: ?Sized + Standard<'a, M, NAME, Source>>(
    _: &R,
) -> R::Earlier {
    unreachable!("the checks of names are never run")
}

/// The receiver of a `clone`, which can be of any type. So the rule for all types is a trait's method, which
/// the rules for references come before.
#[derive(Debug)]
pub struct Cloned<R>(PhantomData<R>);

/// The rule for a receiver that is no reference.
pub trait ClonedValue<R> {
    /// Rust tries the value before a reference to it.
    fn earlier(self) -> Then<R, End>;
}

impl<R> ClonedValue<R> for Cloned<R> {
    fn earlier(self) -> Then<R, End> {
        Then(PhantomData)
    }
}

impl<R> Cloned<R> {
    /// Takes the receiver's type.
    pub fn of(_: &R) -> Self {
        Self(PhantomData)
    }
}

impl<T: Clone> Cloned<&T> {
    /// This is what `clone` takes.
    pub fn earlier(self) -> End {
        End
    }
}

impl<'a, T: Clone> Cloned<&'a mut T> {
    /// The reference, and then the value.
    pub fn earlier(self) -> Level<'a, &'a mut T, Then<T, End>> {
        Then(PhantomData)
    }
}
