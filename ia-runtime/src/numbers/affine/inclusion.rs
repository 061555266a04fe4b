//! The affine inclusion function: boxes in, intervals out, with affine forms between.

use ia_core::Interval;
use ia_core::graph::{Graph, NodeId};

use super::Affine;
use crate::numbers::evaluator::Evaluator;
use crate::numbers::form::Forms;

/// Symbols that a form may have beyond those of the inputs. Past twice as many, it is condensed, so that the
/// cost stays linear in the expression's length.
const SPARE_SYMBOLS: usize = 16;

/// Some expressions, ready to be enclosed on many boxes, from any thread.
#[derive(Clone, Debug)]
pub struct AffineInclusion {
    evaluator: Evaluator,
    parameters: Vec<Interval>,
}

impl AffineInclusion {
    /// Prepares `roots`.
    pub fn new(graph: &Graph, roots: &[NodeId], parameters: &[Interval]) -> Self {
        Self { evaluator: Evaluator::new(graph, roots), parameters: parameters.to_vec() }
    }

    /// The form of each root, given those of the variables.
    pub fn forms(&self, variables: &[Affine]) -> Vec<Affine> {
        let parameters: Vec<_> = self.parameters.iter().map(|&value| Affine::from(value)).collect();
        let kept =
            variables.iter().chain(&parameters).map(Affine::symbol_count).sum::<usize>() + SPARE_SYMBOLS;
        let tidy = |form: Affine| {
            if form.symbol_count() > kept + SPARE_SYMBOLS { form.condensed(kept) } else { form }
        };
        self.evaluator.run(&mut Forms { like: Affine::from(0.0), tidy }, variables, &parameters)
    }

    /// Encloses the values of each root where it is defined on `domain`, which has every variable of the
    /// graph. It says nothing of whether a root is defined throughout.
    pub fn enclose(&self, domain: &[Interval]) -> Vec<Interval> {
        let variables: Vec<_> = domain.iter().map(|&side| Affine::from(side)).collect();
        self.forms(&variables).iter().map(Affine::range).collect()
    }
}
