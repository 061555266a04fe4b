//! Builds functions at run time.

use ia_core::float::{Floats, Real};
use ia_core::graph::Definition;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::{Error, ErrorKind, Interval, error, rational};
use rustc_hash::FxHashMap;

use super::expression::{Expr, Operand};
use super::recording::{Recorder, Recording};
use super::{DynFunction, Recorded, Shape};

/// One expression, or arrays of them.
pub trait Results<'a> {
    /// The same arrangement of intervals.
    type Shape: Shape;
    /// Appends its expressions.
    fn append_to(self, all: &mut Vec<Expr<'a>>);
}

impl<'a> Results<'a> for Expr<'a> {
    type Shape = Interval;
    fn append_to(self, all: &mut Vec<Self>) {
        all.push(self);
    }
}

impl<'a, R: Results<'a>, const M: usize> Results<'a> for [R; M] {
    type Shape = [R::Shape; M];
    fn append_to(self, all: &mut Vec<Expr<'a>>) {
        self.into_iter().for_each(|one| one.append_to(all));
    }
}

impl Recorder {
    /// An empty recorder.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn record(&self, build: impl FnOnce(&mut Floats) -> Real) -> Expr<'_> {
        Expr { recorder: self, real: self.with_floats(build) }
    }

    fn input(&self, leaf: impl FnOnce(&mut Graph) -> NodeId) -> Expr<'_> {
        self.record(|floats| {
            let node = leaf(&mut floats.graph);
            floats.input(node)
        })
    }

    pub(super) fn spoil(&self, why: &str) -> Expr<'_> {
        self.0.borrow_mut().fault.get_or_insert_with(|| error(ErrorKind::InvalidInput, why));
        self.record(|floats| floats.double(0.0))
    }

    /// A new variable. Its name is used in answers, formulas and errors.
    pub fn variable(&self, name: impl Into<String>) -> Expr<'_> {
        let (name, index) = (name.into(), self.0.borrow().variables.len());
        self.0.borrow_mut().variables.push(name);
        self.input(|graph| graph.variable(index))
    }

    /// New variables, named `name[0]`, `name[1]` and so on.
    pub fn variables(&self, name: &str, count: usize) -> Vec<Expr<'_>> {
        (0..count).map(|index| self.variable(format!("{name}[{index}]"))).collect()
    }

    /// One fixed number, known only to lie in `value`.
    pub fn parameter(&self, name: impl Into<String>, value: impl Into<Interval>) -> Expr<'_> {
        let (name, value, index) = (name.into(), value.into(), self.0.borrow().values.len());
        self.0.borrow_mut().parameters.push(name);
        self.0.borrow_mut().values.push(value);
        self.input(|graph| graph.parameter(index))
    }

    /// Exactly this double, as for any `f64` in an expression. It must be finite.
    pub fn constant(&self, value: f64) -> Expr<'_> {
        if !value.is_finite() {
            return self.spoil(&format!("the constant {value} is not a real number"));
        }
        self.record(|floats| floats.double(value))
    }

    /// Exactly this decimal, so that `"0.1"` is one tenth.
    ///
    /// # Errors
    /// If the text is not a decimal number.
    pub fn decimal(&self, text: &str) -> Result<Expr<'_>, Error> {
        let digits = text.strip_prefix('-');
        let exact = rational::parse_decimal(digits.unwrap_or(text))?;
        let magnitude = self.record(|floats| floats.rational(exact));
        Ok(if digits.is_some() { -magnitude } else { magnitude })
    }

    /// π.
    pub fn pi(&self) -> Expr<'_> {
        self.record(|floats| {
            let pi = floats.graph.pi();
            floats.exact(pi)
        })
    }

    /// The sum of the terms.
    pub fn sum<'a>(&'a self, terms: impl IntoIterator<Item = impl Operand<'a>>) -> Expr<'a> {
        terms.into_iter().fold(self.constant(-0.0), |sum, term| sum + term)
    }

    /// The product of the factors.
    pub fn product<'a>(&'a self, factors: impl IntoIterator<Item = impl Operand<'a>>) -> Expr<'a> {
        factors.into_iter().fold(self.constant(1.0), |product, factor| product * factor)
    }

    /// The function of these variables whose result is an expression or an array of them.
    ///
    /// # Errors
    /// If an argument is not a variable or is repeated, if a result uses another variable, if a constant
    /// was not finite or a parameter is empty, or if expressions of two recorders were mixed.
    pub fn function<'a, R: Results<'a>, const N: usize>(
        &'a self,
        arguments: [Expr<'a>; N],
        result: R,
    ) -> Result<Recorded<N, R::Shape>, Error> {
        let mut results = Vec::new();
        result.append_to(&mut results);
        self.dyn_function(&arguments, &results).map(Recorded::new)
    }

    /// As [`function`](Self::function), for sizes that are known only at run time.
    ///
    /// # Errors
    /// As there.
    pub fn dyn_function<'a>(
        &'a self,
        arguments: &[Expr<'a>],
        results: &[Expr<'a>],
    ) -> Result<DynFunction, Error> {
        let node = |expression: &Expr<'a>| {
            let real = expression.real_in(self);
            self.with_floats(|floats| floats.node(real))
        };
        let [arguments, results] = [arguments, results].map(|all| all.iter().map(node).collect::<Vec<_>>());
        let Recording { floats: Floats { graph, .. }, variables, parameters, values, fault } =
            &*self.0.borrow();
        let invalid = |why: String| Err(error(ErrorKind::InvalidInput, why));
        fault.clone().map_or(Ok(()), Err)?;
        let (mut function, mut positions) =
            (Definition { name: "f".into(), ..Definition::default() }, FxHashMap::default());
        for (position, &argument) in arguments.iter().enumerate() {
            let Node::Variable(index) = graph.node(argument) else {
                return invalid(format!("argument {position} is not a variable"));
            };
            function.variables.push(variables[index as usize].clone());
            if positions.insert(index as usize, position).is_some() {
                return invalid(format!("the variable `{}` is an argument twice", variables[index as usize]));
            }
        }
        if let Some(index) =
            graph.variables(&results).into_iter().find(|index| !positions.contains_key(index))
        {
            return invalid(format!("the variable `{}` is used, but is not an argument", variables[index]));
        }
        let mut used_values = Vec::new();
        function.results = function.graph.import(graph, &results, |to, leaf| match leaf {
            Node::Variable(index) => to.variable(positions[&(index as usize)]),
            Node::Parameter(index) => {
                function.parameters.push(parameters[index as usize].clone());
                used_values.push(values[index as usize]);
                to.parameter(used_values.len() - 1)
            }
            _ => to.pi(),
        });
        DynFunction::new(function, used_values)
    }
}
