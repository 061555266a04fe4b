//! Where values become nodes of a graph, and what can be said of them at every point of space.

use ia_core::Interval;
use ia_core::float::{Floats, Real, Relation};
use ia_core::graph::NodeId;
use rustc_hash::FxHashMap;

use super::constants;
use super::fault::Fault;
use super::knowledge::{Knowledge, Ranges, as_truth};
use super::operation::{Test, Value};

#[derive(Default)]
pub struct Sheet {
    pub floats: Floats,
    /// The image of each entry of the table of constants that was needed so far.
    constants: FxHashMap<usize, Real>,
    /// Ranges over all of space.
    ranges: Ranges,
    /// The open answer of each [`Test::WithinUlps`], which has to be the same node in every run.
    #[cfg(any(feature = "approx", feature = "nalgebra"))]
    open_answers: FxHashMap<(Real, Real, u32), NodeId>,
}

impl Sheet {
    /// Writes down a value that belongs to no trace.
    pub fn constant(&mut self, value: Value) -> Result<Real, Fault> {
        Ok(match value {
            Value::Double(bits) => self.floats.double(f64::from_bits(bits)),
            Value::Pi => {
                let pi = self.floats.graph.pi();
                self.floats.exact(pi)
            }
            Value::Constant(index) => self.import(index)?,
            Value::Recorded { trace, .. } => return Err(Fault::Foreign(trace)),
        })
    }

    /// Repeats the operations that made a constant, operands first. They may be too many for recursion.
    fn import(&mut self, index: usize) -> Result<Real, Fault> {
        let mut open = vec![index];
        while let Some(&next) = open.last() {
            if self.constants.contains_key(&next) {
                open.pop();
                continue;
            }
            let constants::Constant { operation, operands } = constants::get(next);
            let missing = operands.iter().find_map(|operand| match operand {
                Value::Constant(index) if !self.constants.contains_key(index) => Some(*index),
                _ => None,
            });
            if let Some(missing) = missing {
                open.push(missing);
            } else {
                let operands = self.all_constants(&operands)?;
                self.constants.insert(next, operation.record(&mut self.floats, &operands));
            }
        }
        Ok(self.constants[&index])
    }

    pub fn all_constants(&mut self, values: &[Value]) -> Result<Vec<Real>, Fault> {
        values.iter().map(|&value| self.constant(value)).collect()
    }

    /// The condition under which a test holds.
    pub fn condition(&mut self, test: Test, operands: &[Real]) -> NodeId {
        let floats = &mut self.floats;
        match (test, operands) {
            // The idiom for NaN. As a comparison, no interval but a point would decide it.
            (Test::Compare(Relation::Equal | Relation::LessEq), &[a, b]) if a == b => {
                let is_nan = floats.is_nan(a);
                floats.graph.not(is_nan)
            }
            (Test::Compare(relation), &[a, b]) => floats.compare(relation, a, b),
            (Test::IsNan, &[x]) => floats.is_nan(x),
            (Test::IsInfinite, &[x]) => floats.is_infinite(x),
            (Test::IsSignNegative, &[x]) => floats.is_sign_negative(x),
            (Test::IsFinite, &[x]) => {
                let (is_nan, is_infinite) = (floats.is_nan(x), floats.is_infinite(x));
                let is_exceptional = floats.graph.or(is_nan, is_infinite);
                floats.graph.not(is_exceptional)
            }
            #[cfg(any(feature = "approx", feature = "nalgebra"))]
            (Test::WithinUlps(ulps), &[a, b, tolerance]) => self.within_ulps(a, b, tolerance, ulps),
            _ => unreachable!("{test:?} does not take {} operands", operands.len()),
        }
    }

    /// Real numbers have no last place. A step between doubles up to `m` is at most `m·ε` or the least double, so
    /// numbers further apart than `ulps` such steps are not close. For those within it, both answers stay open.
    #[cfg(any(feature = "approx", feature = "nalgebra"))]
    fn within_ulps(&mut self, a: Real, b: Real, tolerance: Real, ulps: u32) -> NodeId {
        use ia_core::op::{Binary, Unary};

        let floats = &mut self.floats;
        let difference = floats.binary(Binary::Sub, a, b);
        let [distance, size_of_a, size_of_b] = [difference, a, b].map(|x| floats.unary(Unary::Abs, x));
        let larger = floats.binary(Binary::Max, size_of_a, size_of_b);
        let least_normal = floats.double(f64::MIN_POSITIVE);
        let scale = floats.binary(Binary::Max, larger, least_normal);
        let share = floats.double(f64::from(ulps) * f64::EPSILON);
        let reach = floats.binary(Binary::Mul, scale, share);

        let is_tolerated = floats.compare(Relation::LessEq, distance, tolerance);
        let is_equal = floats.compare(Relation::Equal, a, b);
        let is_in_reach = floats.compare(Relation::LessEq, distance, reach);
        let open = *self.open_answers.entry((a, b, ulps)).or_insert_with(|| floats.graph.undecided());
        let may_be_close = floats.graph.and(is_in_reach, open);
        let is_close = floats.graph.or(is_equal, may_be_close);
        floats.graph.or(is_tolerated, is_close)
    }

    /// The truth of a condition, if it is proved to be the same everywhere.
    pub fn truth(&mut self, condition: NodeId) -> Option<bool> {
        match self.floats.graph.as_integer(condition) {
            Some(truth) => Some(truth == 1),
            None => as_truth(self.enclose(condition)),
        }
    }

    fn always(&mut self, test: Test, x: Real) -> Option<bool> {
        let condition = self.condition(test, &[x]);
        self.truth(condition)
    }

    /// Encloses its finite values.
    pub fn range(&mut self, x: Real) -> Interval {
        self.enclose(self.floats.node(x))
    }

    fn enclose(&mut self, node: NodeId) -> Interval {
        Knowledge::default().enclose(&self.floats.graph, node, &mut self.ranges)
    }

    /// The double that it is everywhere, if that is proved, down to the sign of a zero.
    pub fn exactly(&mut self, x: Real) -> Option<f64> {
        if self.always(Test::IsNan, x)? {
            return Some(f64::NAN);
        }
        let magnitude = if self.always(Test::IsInfinite, x)? {
            f64::INFINITY
        } else {
            Some(self.range(x)).filter(|range| range.is_singleton())?.sup().abs()
        };
        Some(if self.always(Test::IsSignNegative, x)? { -magnitude } else { magnitude })
    }
}
