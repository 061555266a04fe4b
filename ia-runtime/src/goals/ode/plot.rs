//! Pictures of a trajectory.

use ia_core::{Error, Interval};

use super::trajectory::Trajectory;
use crate::numbers::check::check_index;
use crate::output::Picture;

/// The corners, anticlockwise, of the convex hull of two boxes.
fn hull_of_boxes(boxes: [[Interval; 2]; 2]) -> Vec<[f64; 2]> {
    let mut corners = Vec::new();
    for signs in [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]] {
        // Mirrored, so that this corner is the upper right one.
        let [a, b] = boxes.map(|sides| [0, 1].map(|axis| (signs[axis] * sides[axis]).sup()));
        let (right, other) = if a[0] >= b[0] { (a, b) } else { (b, a) };
        let mut outer = if right[1] >= other[1] { vec![right] } else { vec![right, other] };
        if signs[0] != signs[1] {
            outer.reverse();
        }
        corners.extend(outer.into_iter().map(|corner| [signs[0] * corner[0], signs[1] * corner[1]]));
    }
    corners
}

impl<const N: usize> Trajectory<N> {
    /// Draws the tube of each state against time.
    pub fn picture(&self) -> Picture {
        let (knots, last) = (&self.knots, self.knots.times.len() - 1);
        let band = |state| {
            let side = |knot: usize| {
                knots.value(knot, state)
                    + knots.slack(knot, state).hull(knots.slack(last.min(knot + 1), state))
            };
            let lower = (0..=last).map(|knot| [knots.times[knot], side(knot).inf()]);
            lower.chain((0..=last).rev().map(|knot| [knots.times[knot], side(knot).sup()])).collect()
        };
        let axes = Picture::new(&self.names[0], if N == 1 { &self.names[1] } else { "" });
        (0..N).fold(axes, |picture, state| {
            picture.polygons(if N == 1 { "" } else { &self.names[1 + state] }, [band(state)])
        })
    }

    /// Draws the tube in the plane of the two states of these indices.
    ///
    /// # Errors
    /// If an index is out of range.
    pub fn phase_portrait(&self, states: [usize; 2]) -> Result<Picture, Error> {
        states.into_iter().try_for_each(|state| check_index(state, N))?;
        let knots = &self.knots;
        let slices = (0..knots.times.len()).map(|knot| {
            let ends = [knot.saturating_sub(1), knot];
            hull_of_boxes(
                ends.map(|end| states.map(|state| knots.value(end, state) + knots.slack(knot, state))),
            )
        });
        Ok(Picture::new(&self.names[1 + states[0]], &self.names[1 + states[1]]).polygons("", slices))
    }
}
