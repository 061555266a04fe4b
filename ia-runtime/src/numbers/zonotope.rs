//! The outline of a zonotope in the plane.

use ia_core::{Error, ErrorKind, Interval, error};

use super::rounding::{power_of_two, total_magnitude};

/// The corners, anticlockwise, of a convex polygon that holds every `centre + Σ εᵢ·generatorᵢ` with `|εᵢ| ≤ 1`.
///
/// Everything is first moved to a grid of about 2⁵⁰ steps a side, with one more generator along each axis to
/// cover the move. Sorting by angle and summing are then exact, in integers.
pub fn outline(centre: [Interval; 2], generators: &[[Interval; 2]]) -> Result<Vec<[f64; 2]>, Error> {
    let all = || generators.iter().chain([&centre]);
    let reach = [0, 1].map(|axis| total_magnitude(all().map(|vector| vector[axis].mag())));
    if !reach.iter().all(|&reach| reach < 1e300) {
        return Err(error(ErrorKind::InvalidInput, "an empty or unbounded set has no outline"));
    }
    let unit = reach.map(|reach| power_of_two(reach * 4.0 * f64::EPSILON));
    let mut moved = [0; 2];
    let mut snapped = |vector: &[Interval; 2]| {
        [0, 1].map(|axis| {
            let steps = vector[axis] / unit[axis];
            let nearest = steps.mid().round();
            moved[axis] += (steps - nearest).mag().ceil() as i64;
            nearest as i64
        })
    };
    let mut corner = snapped(&centre);
    let mut edges: Vec<_> = generators.iter().map(snapped).collect();
    edges.extend([[moved[0], 0], [0, moved[1]]]);
    edges.retain(|&edge| edge != [0, 0]);
    edges.iter_mut().filter(|edge| (edge[1], edge[0]) < (0, 0)).for_each(|edge| *edge = edge.map(|x| -x));
    let turn = |a: &[i64; 2], b: &[i64; 2]| {
        (i128::from(a[1]) * i128::from(b[0])).cmp(&(i128::from(a[0]) * i128::from(b[1])))
    };
    edges.sort_by(turn);
    edges.dedup_by(|edge, kept| {
        let is_parallel = turn(edge, kept).is_eq();
        if is_parallel {
            *kept = [kept[0] + edge[0], kept[1] + edge[1]];
        }
        is_parallel
    });
    edges.iter().for_each(|edge| corner = [corner[0] - edge[0], corner[1] - edge[1]]);
    let mut corners = vec![corner];
    for (edge, factor) in [2, -2].into_iter().flat_map(|factor| edges.iter().map(move |edge| (edge, factor)))
    {
        corner = [corner[0] + factor * edge[0], corner[1] + factor * edge[1]];
        corners.push(corner);
    }
    corners.truncate((2 * edges.len()).max(1));
    Ok(corners.into_iter().map(|corner| [0, 1].map(|axis| corner[axis] as f64 * unit[axis])).collect())
}
