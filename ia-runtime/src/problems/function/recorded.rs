//! Functions that were built at run time.

use std::marker::PhantomData;
use std::sync::Arc;

use ia_core::graph::Definition;
use ia_core::op::decode;
use ia_core::program::Form;
use ia_core::{Error, ErrorKind, Interval, Regularity, Warning, error};

use super::compiled::Compiled;
use super::domain::check_length;
use super::{
    AnyFunction, Formulas, Function, Shape, Takes, graph_for, graph_of, narrow, singular, unfollowed,
};

/// A recorded function whose sizes are known only at run time. Clones are cheap.
///
/// Its methods are those of [`Function`], on slices. Each fails only if a slice has the wrong length.
#[derive(Clone, Debug)]
pub struct DynFunction(Arc<(Compiled, Vec<Interval>)>);

/// A recorded [`Function`] of `N` variables, whose result is an `O`. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Recorded<const N: usize, O = Interval>(DynFunction, PhantomData<O>);

macro_rules! enclosures {
    ($($method:ident $form:ident)*) => {$(
        #[doc = concat!("[`Function::", stringify!($method), "`], for each result.")]
        pub fn $method(&self, x: &[Interval]) -> Result<Vec<Interval>, Error> {
            self.run(Form::$form, x, &[])
        }
    )*};
}

impl DynFunction {
    pub(super) fn new(definition: Definition, parameters: Vec<Interval>) -> Result<Self, Error> {
        let function = Self::unchecked(Ok(definition), parameters);
        graph_of(&function)?;
        Ok(function)
    }

    pub(super) fn unchecked(definition: Result<Definition, Error>, parameters: Vec<Interval>) -> Self {
        Self(Arc::new((Compiled::new(definition), parameters)))
    }

    fn run(&self, form: Form, x: &[Interval], targets: &[Interval]) -> Result<Vec<Interval>, Error> {
        let (compiled, parameters) = &*self.0;
        check_length(compiled.definition()?, x.len())?;
        let mut outputs = compiled.run(form, x.iter().chain(targets).chain(parameters));
        if matches!(form, Form::Jacobian | Form::Hessian) && outputs.iter().any(|entry| entry.is_empty()) {
            singular::mend(form, compiled, x, parameters, &mut outputs);
        }
        Ok(outputs)
    }

    fn expect_results(&self, count: usize, what: &str) -> Result<(), Error> {
        let own = self.0.0.definition()?.results.len();
        let message = || format!("the function has {own} results, but {what} {count}");
        if own == count { Ok(()) } else { Err(error(ErrorKind::ShapeMismatch, message())) }
    }

    enclosures!(natural Natural centered Centered taylor Taylor enclose Enclose);

    /// [`Function::regularity`].
    pub fn regularity(&self, x: &[Interval]) -> Result<Regularity, Error> {
        self.run(Form::Regularity, x, &[]).map(|level| decode(level[0]))
    }

    /// The gradient of each result.
    #[doc(alias = "gradient")]
    pub fn jacobian(&self, x: &[Interval]) -> Result<Vec<Vec<Interval>>, Error> {
        Ok(rows(&self.run(Form::Jacobian, x, &[])?, self.0.0.definition()?.results.len(), x.len()))
    }

    /// [`Function::hessian`]. The function must have one result.
    pub fn hessian(&self, x: &[Interval]) -> Result<Vec<Vec<Interval>>, Error> {
        self.expect_results(1, "a Hessian needs")?;
        Ok(rows(&self.run(Form::Hessian, x, &[])?, x.len(), x.len()))
    }

    /// [`Function::contract`], with a target for each result.
    pub fn contract(&self, x: &mut [Interval], targets: &[Interval]) -> Result<bool, Error> {
        self.expect_results(targets.len(), "the targets number")?;
        let outputs = self.run(Form::Contract, x, targets)?;
        let (sides, results) = outputs.split_at(x.len());
        Ok(narrow(x, sides, !results.iter().any(|result| result.is_empty())))
    }

    /// [`Function::unfollowed`].
    pub fn unfollowed(&self, x: &[Interval]) -> Result<Vec<Warning>, Error> {
        let (definition, parameters) = graph_for(self, x.len())?;
        Ok(unfollowed::reasons(definition, &parameters, x))
    }

    /// [`Function::formulas`].
    pub fn formulas(&self) -> Result<Formulas, Error> {
        self.0.0.definition().cloned().map(Formulas)
    }
}

fn rows(entries: &[Interval], count: usize, length: usize) -> Vec<Vec<Interval>> {
    (0..count).map(|row| entries[row * length..][..length].to_vec()).collect()
}

impl AnyFunction for DynFunction {
    #[inline]
    fn __compiled(&self) -> &Compiled {
        &self.0.0
    }
    #[inline]
    fn __parameter(&self, index: usize) -> Interval {
        self.0.1[index]
    }
}

impl<const N: usize> Takes<N> for DynFunction {}
impl<const N: usize> Takes<N> for &DynFunction {}

impl<const N: usize, O> Recorded<N, O> {
    pub(super) fn new(function: DynFunction) -> Self {
        Self(function, PhantomData)
    }
}

impl<const N: usize, O> AnyFunction for Recorded<N, O> {
    #[inline]
    fn __compiled(&self) -> &Compiled {
        self.0.__compiled()
    }
    #[inline]
    fn __parameter(&self, index: usize) -> Interval {
        self.0.__parameter(index)
    }
}

impl<const N: usize, O: Shape> Function<N> for Recorded<N, O> {
    type Output = O;
}

impl<const N: usize, O> From<Recorded<N, O>> for DynFunction {
    fn from(function: Recorded<N, O>) -> Self {
        function.0
    }
}
