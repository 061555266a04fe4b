//! What the solvers need of a function: its graph, and a domain of the right length.

use ia_core::graph::Definition;
use ia_core::graph::NodeId;
use ia_core::model::{Model, Range, Variable};
use ia_core::{Error, ErrorKind, Interval, error};

use super::{AnyFunction, Function};

/// A function that may be given a box of `N` intervals.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a function of {N} variables",
    note = "the box needs one interval for each `f64` in the arguments, parameters aside"
)]
pub trait Takes<const N: usize>: AnyFunction {
    /// Fails to compile where a length is wrong that the type system cannot express.
    #[doc(hidden)]
    const __FITS: () = ();
}

impl<F: Function<N>, const N: usize> Takes<N> for F {
    const __FITS: () = F::__LENGTH_FITS;
}

mod sealed {
    pub trait Sealed {}
    impl<T: AsRef<[ia_core::Interval]>> Sealed for T {}
}

/// A box for the function `F`: an array, whose length is checked at compile time where that of `F` is
/// known, or a vector or slice.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a box",
    note = "give an array or a vector of intervals, such as `[interval!(0, 1); 2]`"
)]
pub trait Domain<F>: sealed::Sealed {
    /// Its sides.
    #[doc(hidden)]
    fn sides(&self) -> &[Interval];
}

macro_rules! domains {
    ($(<$($N:ident)?> $domain:ty;)*) => {$(
        impl<F: AnyFunction $(+ Takes<$N>, const $N: usize)?> Domain<F> for $domain {
            fn sides(&self) -> &[Interval] {
                $(let () = <F as Takes<$N>>::__FITS;)?
                &self[..]
            }
        }
    )*};
}

domains! {
    <N> [Interval; N];
    <N> &[Interval; N];
    <> Vec<Interval>;
    <> &Vec<Interval>;
    <> &[Interval];
}

/// The function as written, and the values of its parameters.
pub fn graph_of<F: AnyFunction>(function: &F) -> Result<(&Definition, Vec<Interval>), Error> {
    ia_core::backend::check_floating_point()?;
    let definition = function.__compiled().definition()?;
    let parameters: Vec<_> =
        (0..definition.parameters.len()).map(|index| function.__parameter(index)).collect();
    none_empty("the parameter", &definition.parameters, &parameters)?;
    Ok((definition, parameters))
}

/// The same, for a box of this many intervals. The type of a function of a slice does not fix that.
pub fn graph_for<F: AnyFunction>(function: &F, sides: usize) -> Result<(&Definition, Vec<Interval>), Error> {
    let (definition, parameters) = graph_of(function)?;
    check_length(definition, sides).map(|()| (definition, parameters))
}

/// The function on a domain, with no constraint or objective yet, and its results as written.
pub fn model_of<F: AnyFunction>(function: &F, domain: impl Domain<F>) -> Result<(Model, Vec<NodeId>), Error> {
    let (definition, parameters) = graph_of(function)?;
    model(definition, parameters, domain.sides())
}

fn model(
    definition: &Definition,
    parameters: Vec<Interval>,
    sides: &[Interval],
) -> Result<(Model, Vec<NodeId>), Error> {
    check_length(definition, sides.len())?;
    none_empty("the domain of", &definition.variables, sides)?;
    let mut model = Model { graph: definition.graph.clone(), parameters, ..Model::default() };
    for (name, &side) in definition.variables.iter().zip(sides) {
        let domain = Range::of(&mut model.graph, side);
        model.variables.push(Variable { name: name.clone(), domain, is_integer: false });
    }
    Ok((model, definition.results.clone()))
}

pub(super) fn check_length(definition: &Definition, given: usize) -> Result<(), Error> {
    let (name, wanted) = (&definition.name, definition.variables.len());
    let message = || format!("`{name}` has {wanted} variables, but the box has {given} intervals");
    if wanted == given { Ok(()) } else { Err(error(ErrorKind::ShapeMismatch, message())) }
}

fn none_empty(what: &str, names: &[String], values: &[Interval]) -> Result<(), Error> {
    match names.iter().zip(values).find(|(_, value)| value.is_empty()) {
        Some((name, _)) => Err(error(ErrorKind::InvalidInput, format!("{what} `{name}` is empty"))),
        None => Ok(()),
    }
}
