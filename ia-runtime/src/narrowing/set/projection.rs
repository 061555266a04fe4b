//! The separator of `{x : (x, p) ∈ S for some p ∈ P}`.
//!
//! Pieces of `P` that cover it keep every `x` in the set. A single `p` proves inside each `x` that `S`
//! holds with it. Equations hold with no fixed `p`, so for them Newton's method proves that each `x` of a
//! box has its own.

use std::collections::VecDeque;

use ia_core::backend::LANES;
use ia_core::budget;
use ia_core::{Error, Interval};

use super::Shape;
use super::divider::{Boxes, Divider, Halves, normalize};
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::Newton;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides::{self, cut};
use crate::problems::system::{Judge, System};

/// The most pieces of `P` that are looked at for one box, and that Newton's method starts from.
const MAX_PIECES: usize = 256;
const MAX_STARTS: usize = 3;

/// The body's equations, and the separator of all else in it.
#[derive(Clone, Debug)]
struct Equations {
    newton: Newton,
    judge: Judge,
    rest: Divider,
}

#[derive(Clone, Debug)]
pub(crate) struct Projection {
    body: Divider,
    range: Vec<Interval>,
    equations: Option<Equations>,
    /// Pieces of `X × P` that wait, one after another.
    queue: VecDeque<Interval>,
    /// Pieces that were as small as is useful.
    starts: Boxes,
    batch: Boxes,
    halves: Halves,
}

impl Projection {
    pub fn new(body: &Shape, range: &[Interval], inclusion: Option<Inclusion>) -> Result<Self, Error> {
        let (mut equations, mut parts) = (None, body.clone().conjuncts());
        let has_equation =
            |model: &ia_core::model::Model| model.constraints.iter().any(|c| c.range.is_point());
        let index =
            parts.iter().position(|part| matches!(part, Shape::Constraints(model) if has_equation(model)));
        if let Some(Shape::Constraints(model)) = index.map(|index| parts.remove(index)) {
            let mut system = System::new(&model, 0.0)?;
            let rest = Divider::new(&Shape::Relaxed(parts, 0), inclusion)?;
            equations = Some(Equations {
                newton: Newton::of_equations(&mut system),
                judge: Judge::new(&system),
                rest,
            });
        }
        let (queue, starts, batch, halves) = Default::default();
        Ok(Self {
            body: Divider::new(body, inclusion)?,
            range: range.to_vec(),
            equations,
            queue,
            starts,
            batch,
            halves,
        })
    }

    /// Sets `inside`, and narrows `outside`, which starts as a copy of `x`.
    pub fn divide(
        &mut self,
        x: &[Interval],
        resolution: f64,
        inside: &mut [Interval],
        outside: &mut [Interval],
    ) {
        let (n, dimension) = (x.len(), x.len() + self.range.len());
        inside.fill(Interval::EMPTY);
        self.starts.clear(dimension);
        self.queue.clear();
        self.queue.extend(x.iter().chain(&self.range));
        let mut pieces = 1;
        while !self.queue.is_empty() {
            self.batch.clear(dimension);
            self.batch.sides.extend(self.queue.drain(..self.queue.len().min(LANES * dimension)));
            self.body.divide(&self.batch, resolution, &mut self.halves);
            self.batch.clear(dimension);
            for piece in self.halves[0].iter().filter(|piece| !sides::is_empty(piece)) {
                self.batch.sides.extend(
                    outside.iter().copied().chain(piece[n..].iter().map(|p| Interval::from(p.mid()))),
                );
                let share =
                    |j: &usize| sides::extent(piece[n + j]) / sides::extent(self.range[*j]).max(1e-300);
                let widest = (0..self.range.len()).max_by(|a, b| share(a).total_cmp(&share(b)));
                let is_worth = |j: &usize| {
                    share(j) > 0.25 * resolution && pieces < MAX_PIECES && !budget::is_interrupted()
                };
                let Some((j, parts)) =
                    widest.filter(is_worth).and_then(|j| Some((n + j, cut(piece[n + j], 0.5, false)?)))
                else {
                    sides::join(inside, &piece[..n]);
                    self.starts.sides.extend(piece);
                    continue;
                };
                for part in parts {
                    self.queue
                        .extend(piece.iter().enumerate().map(|(k, &side)| if k == j { part } else { side }));
                }
                pieces += 2;
            }
            if self.equations.is_none() && self.batch.len() > 0 {
                self.body.divide(&self.batch, resolution, &mut self.halves);
                self.halves[1].iter().for_each(|doubtful| _ = sides::meet(outside, doubtful));
                normalize(outside);
            }
            if sides::is_empty(outside) {
                return inside.copy_from_slice(x);
            }
        }
        let count = self.starts.len();
        let mut starts = (0..count).step_by(count.div_ceil(MAX_STARTS).max(1));
        if inside == x && starts.any(|start| self.is_solvable(x, start, resolution)) {
            outside.fill(Interval::EMPTY);
        }
    }

    /// Whether every point of `x` has a `p`, near a starting piece, that satisfies the whole body.
    fn is_solvable(&mut self, x: &[Interval], start: usize, resolution: f64) -> bool {
        let Some(Equations { newton, judge, rest }) = &mut self.equations else { return false };
        let (n, piece) = (x.len(), self.starts.get(start));
        self.batch.clear(piece.len());
        self.batch.sides.extend(x.iter().chain(&piece[n..]));
        let region = &mut self.batch.sides[..];
        newton.equations.is_unknown.iter_mut().enumerate().for_each(|(j, is_unknown)| *is_unknown = j >= n);
        if !newton.choose_unknowns(region) {
            return false;
        }
        for (side, _) in region
            .iter_mut()
            .zip(&newton.equations.is_unknown)
            .skip(n)
            .filter(|(_, is_unknown)| !**is_unknown)
        {
            *side = side.mid().into();
        }
        let is_proved = newton.prove(region) == Image::Inside
            && region[n..].iter().zip(&self.range).all(|(p, range)| p.is_subset(*range))
            && judge.holds(region, |row| newton.pivots().any(|(pivot, _)| pivot == row));
        is_proved && {
            rest.divide(&self.batch, resolution, &mut self.halves);
            sides::is_empty(self.halves[1].get(0))
        }
    }
}
