//! The programs that a function offers its user.
//!
//! Each takes the variables, then for [`Form::Contract`] a target for each result, then the parameters.

use super::{Builder, Frame, Parameters, Program, Value, Voids};
use crate::Interval;
use crate::graph::{Definition, Gradient, Graph, NodeId};
use crate::interval::between;
use crate::op::{Regularity, Rule};
use crate::step::Step;

/// A function in a graph.
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    /// How many variables it takes.
    pub variables: usize,
    /// How many parameters it takes.
    pub parameters: usize,
    /// Its results.
    pub results: &'a [NodeId],
}

impl<'a> Signature<'a> {
    /// That of a defined function.
    pub fn of(function: &'a Definition) -> Self {
        Self {
            variables: function.variables.len(),
            parameters: function.parameters.len(),
            results: &function.results,
        }
    }
}

/// One of a function's programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Each result, as written.
    Natural,
    /// Each result in mean-value form, or as written where the function is not Lipschitz.
    Centered,
    /// Each result in second-order form, or as `Centered` where the function is not smooth.
    Taylor,
    /// Each result, never wider than in any form above.
    Enclose,
    /// One encoded [`Regularity`] for all results.
    Regularity,
    /// The Jacobian, row by row. An entry is empty where a term of the chain rule has no value.
    Jacobian,
    /// The Hessian of the first result, row by row.
    Hessian,
    /// Each variable, then each result, narrowed. If one is empty, no point is left.
    Contract,
    /// As `Jacobian`, where a term that has no value counts as any number.
    LenientJacobian,
    /// The same for `Hessian`.
    LenientHessian,
}

type Hessian = Vec<(usize, usize, NodeId)>;

/// The box, its midpoint, and their difference.
struct Expansion {
    whole: Frame,
    middle: Frame,
    offsets: Vec<Value>,
}

impl Form {
    /// How many there are.
    pub const COUNT: usize = Self::LenientHessian as usize + 1;

    /// Those that the macro may print as Rust, the cheaper before those that build on them.
    pub const GENERATED: [Self; 8] = {
        use Form::*;
        [Natural, Regularity, Contract, Jacobian, Centered, Hessian, Taylor, Enclose]
    };

    /// How many outputs its program has.
    pub fn outputs(self, Signature { variables, results, .. }: Signature) -> usize {
        match self {
            Self::Regularity => 1,
            Self::Jacobian | Self::LenientJacobian => results.len() * variables,
            Self::Hessian | Self::LenientHessian => variables * variables,
            Self::Contract => variables + results.len(),
            _ => results.len(),
        }
    }

    /// Builds the program.
    pub fn program(self, graph: &mut Graph, function: Signature) -> Program {
        let Signature { variables, results, .. } = function;
        let simple = if self == Self::Natural { results.to_vec() } else { graph.simplify(results) };
        let order = match self {
            Self::Natural | Self::Regularity | Self::Contract => 0,
            Self::Centered | Self::Jacobian | Self::LenientJacobian => 1,
            Self::Taylor | Self::Enclose | Self::Hessian | Self::LenientHessian => 2,
        };
        let mut gradients = if order >= 1 { graph.jacobian(&simple) } else { Vec::new() };
        let hessians: Vec<_> =
            gradients.iter().filter(|_| order == 2).map(|row| graph.hessian(row)).collect();

        let mut sharp = simple.clone();
        if self == Self::Enclose {
            // Sharper slopes prove monotonicity more often.
            sharp.extend(gradients.iter().flatten().map(|&(_, partial)| partial));
            sharp = graph.sharpen(&sharp);
            gradients
                .iter_mut()
                .flatten()
                .zip(&sharp[results.len()..])
                .for_each(|(entry, &new)| entry.1 = new);
        }
        let targets = if self == Self::Contract { results.len() } else { 0 };
        let mut to = Builder::new(graph, Parameters::InputsFrom(variables + targets));
        let mut at = Expansion::new(&mut to, variables);
        let zero = to.constant(Interval::ZERO);
        let outputs: Vec<_> = match self {
            Self::Natural => results.iter().map(|&f| to.evaluate(&mut at.whole, f)).collect(),
            Self::Regularity => vec![to.regularity(&mut at.whole, &simple)],
            Self::Centered | Self::Taylor | Self::Enclose => (0..results.len())
                .map(|i| {
                    at.enclosure(
                        &mut to,
                        self,
                        [results[i], simple[i], sharp[i]],
                        &gradients[i],
                        hessians.get(i),
                    )
                })
                .collect(),
            Self::Jacobian | Self::LenientJacobian => {
                at.turn_to_derivatives(&mut to, self, &simple);
                let mut entries = vec![zero; results.len() * variables];
                for (i, gradient) in gradients.iter().enumerate() {
                    for &(j, partial) in gradient {
                        entries[i * variables + j] = to.evaluate(&mut at.whole, partial);
                    }
                }
                entries
            }
            Self::Hessian | Self::LenientHessian => {
                at.turn_to_derivatives(&mut to, self, &simple);
                let mut entries = vec![zero; variables * variables];
                for &(i, j, entry) in hessians.iter().take(1).flatten() {
                    entries[i * variables + j] = to.evaluate(&mut at.whole, entry);
                    entries[j * variables + i] = entries[i * variables + j];
                }
                entries
            }
            Self::Contract => {
                let targets = (0..results.len()).map(|i| to.input(variables + i));
                let constraints: Vec<_> = simple.iter().copied().zip(targets).collect();
                let narrowed = to.contract(&mut at.whole, &constraints);
                let mut outputs: Vec<_> = (0..variables).map(|i| to.input(i)).collect();
                narrowed.variables.iter().for_each(|&(i, value)| outputs[i] = value);
                outputs.extend(simple.iter().map(|root| narrowed.nodes[root]));
                outputs
            }
        };
        to.finish(&outputs)
    }
}

impl Expansion {
    fn new(to: &mut Builder, variables: usize) -> Self {
        let (mut middles, mut offsets) = (Vec::new(), Vec::new());
        for index in 0..variables {
            let side = to.input(index);
            let middle = to.rule(Rule::Mid, &[side]);
            middles.push((index, middle));
            offsets.push(to.step(Step::Sub, &[side, middle]));
        }
        Self { whole: Frame::default(), middle: Frame::with(middles), offsets }
    }

    /// Evaluates the function itself as usual, and whatever comes later as a term of the chain rule.
    fn turn_to_derivatives(&mut self, to: &mut Builder, form: Form, results: &[NodeId]) {
        for &result in results {
            to.evaluate(&mut self.whole, result);
        }
        let is_lenient = matches!(form, Form::LenientJacobian | Form::LenientHessian);
        self.whole.voids = if is_lenient { Voids::Entire } else { Voids::Spread };
    }

    fn enclosure(
        &mut self,
        to: &mut Builder,
        form: Form,
        [written, simple, sharp]: [NodeId; 3],
        gradient: &Gradient,
        hessian: Option<&Hessian>,
    ) -> Value {
        let natural = to.evaluate(&mut self.whole, written);
        let level = to.regularity(&mut self.whole, &[simple]);
        let at_middle = to.evaluate(&mut self.middle, simple);
        let mean_value = linear(to, &mut self.whole, &self.offsets, at_middle, gradient);
        let centered = to.rule(Rule::IfRegular(Regularity::Lipschitz), &[level, mean_value, natural]);
        let Some(hessian) = hessian else { return centered };
        let tangent = linear(to, &mut self.middle, &self.offsets, at_middle, gradient);
        let second_order = self.quadratic(to, tangent, hessian);
        let taylor = to.rule(Rule::IfRegular(Regularity::Smooth), &[level, second_order, centered]);
        if form == Form::Taylor {
            return taylor;
        }
        let rewritten = to.evaluate(&mut self.whole, sharp);
        let at_ends = self.monotonic(to, sharp, gradient);
        let monotonic = to.rule(Rule::IfRegular(Regularity::Lipschitz), &[level, at_ends, natural]);
        [centered, taylor, rewritten, monotonic]
            .into_iter()
            .fold(natural, |best, other| to.step(Step::Meet, &[best, other]))
    }

    /// Bounds a Lipschitz function by its values on the faces where the signs of its slopes put its extremes.
    fn monotonic(&mut self, to: &mut Builder, root: NodeId, gradient: &Gradient) -> Value {
        let [from_least, to_greatest] = [false, true].map(|is_greatest| {
            let face = gradient.iter().map(|&(i, partial)| {
                let (slope, side) = (to.evaluate(&mut self.whole, partial), to.input(i));
                let slope = if is_greatest { to.step(Step::Neg, &[slope]) } else { slope };
                (i, to.rule(Rule::Downhill, &[slope, side]))
            });
            let mut face = Frame::with(face);
            let (extreme, onward) = (to.evaluate(&mut face, root), to.constant(between(0.0, f64::INFINITY)));
            to.step(if is_greatest { Step::Sub } else { Step::Add }, &[extreme, onward])
        });
        to.step(Step::Meet, &[from_least, to_greatest])
    }

    /// `start + ½ dᵀ H d`, with `H` on the whole box.
    fn quadratic(&mut self, to: &mut Builder, start: Value, hessian: &Hessian) -> Value {
        let half = to.constant(0.5.into());
        hessian.iter().fold(start, |sum, &(i, j, entry)| {
            let offsets = if i == j {
                let square = to.step(Step::Sqr, &[self.offsets[i]]);
                to.step(Step::Mul, &[square, half])
            } else {
                to.step(Step::Mul, &[self.offsets[i], self.offsets[j]])
            };
            let entry = to.evaluate(&mut self.whole, entry);
            let term = to.step(Step::Mul, &[entry, offsets]);
            to.step(Step::Add, &[sum, term])
        })
    }
}

/// `start + g · d`, with `g` on the frame's box.
fn linear(
    to: &mut Builder,
    frame: &mut Frame,
    offsets: &[Value],
    start: Value,
    gradient: &Gradient,
) -> Value {
    gradient.iter().fold(start, |sum, &(i, partial)| {
        let slope = to.evaluate(frame, partial);
        let term = to.step(Step::Mul, &[slope, offsets[i]]);
        to.step(Step::Add, &[sum, term])
    })
}
