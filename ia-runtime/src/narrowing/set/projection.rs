//! The separator of `{x : (x, p) ∈ S for some p ∈ P}`.
//!
//! Pieces of `P` that cover it keep every `x` in the set. A single `p` proves inside each `x` that `S`
//! holds with it. Equations hold with no fixed `p`, so for them Newton's method proves that each `x` of a
//! box has its own.

use std::collections::VecDeque;

use ia_core::backend::LANES;
use ia_core::model::Model;
use ia_core::{Error, Interval, budget};

use super::Shape;
use super::boxes::{Boxes, Divide, Halves, normalize};
use crate::narrowing::contractor::Newton;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides::{self, cut, extent};
use crate::problems::system::{Judge, System};

/// The most pieces of `P` that are looked at for one box, and that Newton's method starts from. What they leave
/// open is tried again on the box's parts.
const MAX_PIECES: usize = 256;
const MAX_STARTS: usize = 3;

/// Pieces are split down to this multiple of the box's resolution, so that they blur the boundary less than it does.
const FINENESS: f64 = 0.25;

/// The body's equations, and the separator of all else in it.
#[derive(Clone, Debug)]
struct Equations<D> {
    newton: Newton,
    judge: Judge,
    rest: D,
}

impl<D> Equations<D> {
    /// From the first conjunct of the body that has an equation, if any does.
    fn of(body: &Shape, divider: impl Fn(&Shape) -> Result<D, Error>) -> Result<Option<Self>, Error> {
        let mut parts = body.clone().conjuncts();
        let has_equation = |model: &Model| model.constraints.iter().any(|c| c.range.is_point());
        let index =
            parts.iter().position(|part| matches!(part, Shape::Constraints(model) if has_equation(model)));
        let Some(Shape::Constraints(model)) = index.map(|index| parts.remove(index)) else { return Ok(None) };
        let mut system = System::new(&model, 0.0)?;
        let rest = divider(&Shape::Relaxed(parts, 0))?;
        Ok(Some(Self { newton: Newton::of_equations(&mut system), judge: Judge::new(&system), rest }))
    }

    /// Picks unknowns among the sides after the first `n`, and fixes the rest of those at their middles.
    fn choose_unknowns(&mut self, region: &mut [Interval], n: usize) -> bool {
        let newton = &mut self.newton;
        newton.equations.is_unknown.iter_mut().enumerate().for_each(|(j, is_unknown)| *is_unknown = j >= n);
        if !newton.choose_unknowns(region) {
            return false;
        }
        for (side, &is_unknown) in region.iter_mut().zip(&newton.equations.is_unknown).skip(n) {
            if !is_unknown {
                *side = side.mid().into();
            }
        }
        true
    }

    /// Whether each constraint that the last Newton step did not solve holds on all of `region`.
    fn others_hold(&mut self, region: &[Interval]) -> bool {
        self.judge.holds(region, |row| self.newton.pivots().any(|(pivot, _)| pivot == row))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Projection<D> {
    body: D,
    range: Vec<Interval>,
    equations: Option<Equations<D>>,
    /// Pieces of `X × P` that wait, one after another.
    queue: VecDeque<Interval>,
    /// Pieces that were as small as is useful.
    starts: Boxes,
    batch: Boxes,
    halves: Halves,
}

impl<D: Divide> Projection<D> {
    /// `divider` makes the separator of a shape.
    pub fn new(
        body: &Shape,
        range: &[Interval],
        divider: impl Fn(&Shape) -> Result<D, Error>,
    ) -> Result<Self, Error> {
        let equations = Equations::of(body, &divider)?;
        let (queue, starts, batch, halves) = Default::default();
        Ok(Self { body: divider(body)?, range: range.to_vec(), equations, queue, starts, batch, halves })
    }

    /// Narrows the halves, which start as copies of the boxes.
    pub fn narrow(&mut self, boxes: &Boxes, resolution: f64, Halves { inside, outside }: &mut Halves) {
        for ((x, inside), outside) in boxes.iter().zip(inside.iter_mut()).zip(outside.iter_mut()) {
            self.narrow_one(x, resolution, inside, outside);
        }
    }

    /// Each point of the body in `X × P` is always in a piece that waits, or has its `x` in `inside`.
    fn narrow_one(
        &mut self,
        x: &[Interval],
        resolution: f64,
        inside: &mut [Interval],
        outside: &mut [Interval],
    ) {
        inside.fill(Interval::EMPTY);
        self.starts.clear(x.len() + self.range.len());
        self.queue.clear();
        self.queue.extend(x.iter().chain(&self.range));
        let mut pieces = 1;
        while !self.queue.is_empty() {
            self.contract_next_pieces(resolution);
            self.split_or_keep(resolution, &mut pieces, inside);
            if self.equations.is_none() {
                self.try_middles(resolution, outside);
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

    /// Takes a batch of pieces from the queue, and leaves their halves in [`Self::halves`].
    fn contract_next_pieces(&mut self, resolution: f64) {
        let dimension = self.starts.dimension;
        self.batch.clear(dimension);
        self.batch.sides.extend(self.queue.drain(..self.queue.len().min(LANES * dimension)));
        self.body.divide(&self.batch, resolution, &mut self.halves);
    }

    /// Queues the two parts of each contracted piece, or else adds its `x` to `inside`.
    fn split_or_keep(&mut self, resolution: f64, pieces: &mut usize, inside: &mut [Interval]) {
        let n = inside.len();
        for piece in self.halves.inside.iter().filter(|piece| !sides::is_empty(piece)) {
            let share = |j: &usize| extent(piece[n + j]) / extent(self.range[*j]).max(sides::LEAST_DIVISOR);
            let widest = (0..self.range.len()).max_by(|a, b| share(a).total_cmp(&share(b)));
            let is_worth = |j: &usize| {
                share(j) > FINENESS * resolution && *pieces < MAX_PIECES && !budget::is_interrupted()
            };
            let split = widest.filter(is_worth).and_then(|j| Some((n + j, cut(piece[n + j], 0.5, false)?)));
            let Some((j, parts)) = split else {
                sides::join(inside, &piece[..n]);
                self.starts.sides.extend(piece);
                continue;
            };
            for part in parts {
                self.queue
                    .extend(piece.iter().enumerate().map(|(k, &side)| if k == j { part } else { side }));
            }
            *pieces += 2;
        }
    }

    /// A point outside the projection is outside the body with every `p`, so with the middle of each contracted piece.
    fn try_middles(&mut self, resolution: f64, outside: &mut [Interval]) {
        self.batch.clear(self.starts.dimension);
        for piece in self.halves.inside.iter().filter(|piece| !sides::is_empty(piece)) {
            let middle = piece[outside.len()..].iter().map(|p| Interval::from(p.mid()));
            self.batch.sides.extend(outside.iter().copied().chain(middle));
        }
        if self.batch.len() > 0 {
            self.body.divide(&self.batch, resolution, &mut self.halves);
            self.halves.outside.iter().for_each(|doubtful| _ = sides::meet(outside, doubtful));
            normalize(outside);
        }
    }

    /// Whether every point of `x` has a `p`, near a starting piece, that satisfies the whole body. It has if
    ///
    /// 1. the Newton step, with `x` for parameters, proves that each has a root of the pivot equations in a box;
    /// 2. that box lies in `P`;
    /// 3. the other constraints hold on all of it;
    /// 4. and so does the rest of the body.
    fn is_solvable(&mut self, x: &[Interval], start: usize, resolution: f64) -> bool {
        let Some(equations) = &mut self.equations else { return false };
        let (n, piece) = (x.len(), self.starts.get(start));
        self.batch.clear(piece.len());
        self.batch.sides.extend(x.iter().chain(&piece[n..]));
        let region = &mut self.batch.sides[..];
        let is_proved = equations.choose_unknowns(region, n)
            && equations.newton.prove(region) == Image::Inside
            && region[n..].iter().zip(&self.range).all(|(p, range)| p.is_subset(*range))
            && equations.others_hold(region);
        if !is_proved {
            return false;
        }
        equations.rest.divide(&self.batch, resolution, &mut self.halves);
        sides::is_empty(self.halves.outside.get(0))
    }
}
