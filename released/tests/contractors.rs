//! The contractors that come with the library, and a program's own.

use std::fmt::Debug;

use ia::Problem;
use ia::contractor::{Contractor, FixedPoint, ForwardBackward, Intersection, Newton, PolytopeHull};
use ia::contractor::{RelaxedIntersection, Sequence, Shaving, Union};
use ia::prelude::*;

use crate::support::{Plain, Result, assert_encloses};

/// Keeps the points whose first coordinate lies in an interval. It implements the one required method.
#[derive(Clone, Debug)]
pub struct Within(pub Interval);

impl Contractor for Within {
    fn contract(&mut self, bounds: &mut [Interval]) {
        bounds[0] = bounds[0].intersection(self.0);
    }
}

implements!(ForwardBackward, Newton, PolytopeHull: Plain + Clone + Debug + Contractor + 'static);
implements!(Shaving<Within>, FixedPoint<Within>, RelaxedIntersection<Within>: Plain + Clone + Debug + Contractor);
implements!(Sequence<Within, Newton>, Union<Within, Newton>: Plain + Clone + Debug + Contractor);
implements!(Intersection<Within, Newton>: Plain + Clone + Debug + Contractor);
implements!(&mut Within, &mut dyn Contractor, Box<Within>, Box<dyn Contractor>: Contractor);
signatures! { Within:
    fn(Within, Newton) -> Sequence<Within, Newton> = then;
    fn(Within, Newton) -> Intersection<Within, Newton> = intersection;
    fn(Within, Newton) -> Union<Within, Newton> = union;
    fn(Within, f64) -> FixedPoint<Within> = fixed_point;
}

/// Its solutions are (1, 2) and (2, 1).
fn symmetric() -> Result<Problem> {
    Ok(problem! { var x, y in [-10, 10]; x * y == 2; x + y == 3; }?.into())
}

#[test]
fn each_narrows_a_box_and_keeps_its_solution() -> Result {
    let problem = symmetric()?;
    let sweep = ForwardBackward::new(&problem)?;
    let contractors: [Box<dyn Contractor>; 7] = [
        Box::new(Newton::new(&problem)?),
        Box::new(Newton::krawczyk(&problem)?),
        Box::new(PolytopeHull::new(&problem)?),
        Box::new(Shaving::three_b(sweep.clone())),
        Box::new(Shaving::cid(sweep.clone())),
        Box::new(Shaving::acid(sweep.clone())),
        Box::new(sweep),
    ];
    for mut contractor in contractors {
        let mut bounds = [interval!(0.9, 1.1), interval!(1.7, 2.3)];
        contractor.contract(&mut bounds);
        assert!(bounds.contains_point(&[1.0, 2.0]) && bounds.width() < 0.5, "{bounds:?}");
    }
    Ok(())
}

#[test]
fn combinations_are_operations_on_sets() {
    fn kept(mut contractor: impl Contractor) -> Interval {
        let mut bounds = [interval!(-9, 9)];
        contractor.contract(&mut bounds);
        bounds[0]
    }
    let (low, high) = (|| Within(interval!(0, 2)), || Within(interval!(1, 3)));
    assert_eq!(kept(low().then(high()).fixed_point(0.1)), interval!(1, 2));
    assert_eq!(kept(low().intersection(high())), interval!(1, 2));
    assert_eq!(kept(low().union(high())), interval!(0, 3));
    assert_eq!(kept(RelaxedIntersection::new([low(), high(), Within(interval!(7, 8))], 1)), interval!(1, 2));
}

#[test]
fn a_search_takes_a_programs_strategy() -> Result {
    let problem = symmetric()?;
    let strategy =
        Within(interval!(0, 1.5)).then(ForwardBackward::new(&problem)?).then(Newton::new(&problem)?);
    let roots = problem.solve().contractor(strategy).run()?;
    let root = roots.iter().find(|root| root.bounds()[0].contains(1.0)).unwrap();
    assert_encloses(root.bounds()[1], 2.0, 1e-7);
    Ok(())
}
