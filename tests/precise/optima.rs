//! Global optima to many digits.

use ia::Outcome;
use ia::precise::{PreciseInterval, PreciseOptimum};

use crate::{BITS, assert_digits, model, number};

fn optimize(variables: &str, goal: &str, digits: u32) -> PreciseOptimum {
    model(&format!("variables {variables}; {goal}")).optimize().digits(digits).run().unwrap()
}

#[track_caller]
fn assert_only(optimum: &PreciseOptimum, value: &PreciseInterval, place: &[PreciseInterval], digits: i32) {
    assert!(optimum.outcome() == Outcome::Complete && optimum.minimizers().len() == 1, "{optimum}");
    assert_digits(optimum.value(), value, digits);
    optimum.minimizers()[0]
        .bounds()
        .iter()
        .zip(place)
        .for_each(|(side, exact)| assert_digits(side, exact, digits));
}

const SQUARE: &str = "x in [-1, 1]; y in [-1, 1]";

#[test]
fn siam_problem_4_to_a_thousand_digits() {
    let goal = "minimize exp(sin(50*x)) + sin(60*exp(y)) + sin(70*sin(x)) + sin(sin(80*y)) \
                - sin(10*(x + y)) + (x^2 + y^2)/4;";
    let value = number("-3.30686864747523728007611377089851565716648236") + number("[-1e-44, 1e-44]");
    let place =
        ["-0.0244030796943751719", "0.210612427155355771"].map(|x| number(x) + number("[-1e-18, 1e-18]"));
    assert_only(&optimize(SQUARE, goal, 1000), &value, &place, 1000);
}

#[test]
fn very_flat_valleys() {
    let place = [number("0.3"), number("0.3")];
    for goal in
        ["minimize 1 + (x - y)^2 + 1e-30*(x + y - 0.6)^2;", "minimize 1 + (y - 0.3)^2 + 1e-40*(x - 0.3)^4;"]
    {
        assert_only(&optimize(SQUARE, goal, 40), &number("1"), &place, 40);
    }
    let cancelling = optimize("x in [-1, 1]", "minimize cos(x - 0.3) + (x - 0.3)^2/2;", 120);
    assert_only(&cancelling, &number("1"), &place, 120);
}

#[test]
fn an_egg_box_whose_minima_differ_by_1e_minus_30() {
    let goal = "minimize 1 - cos(2*pi*x) - cos(2*pi*y) + 1e-30*((x - 2)^2 + (y + 1)^2);";
    let optimum = optimize("x in [-4.5, 4.5]; y in [-4.5, 4.5]", goal, 40);
    assert_only(&optimum, &number("-1"), &[number("2"), number("-1")], 40);
}

#[test]
fn edges_kinks_ties_and_maxima() {
    let pi = PreciseInterval::pi(BITS).unwrap();
    let corner = optimize("x in [0.1, 1]; y in [0, pi]", "minimize x - y;", 60);
    assert_only(&corner, &(number("0.1") - &pi), &[number("0.1"), pi.clone()], 60);
    let face = optimize("x in [0.1, 1]; y in [-1, 1]", "minimize x + (y - x)^2;", 60);
    assert_only(&face, &number("0.1"), &[number("0.1"), number("0.1")], 60);
    assert_only(&optimize("x in [0, 1]", "minimize abs(x - 0.3);", 60), &number("0"), &[number("0.3")], 60);
    assert_only(&optimize("x in [0, 3]", "maximize sin(x);", 60), &number("1"), &[&pi / 2.0], 60);
    let tie = optimize("x in [-2, 2]", "minimize x^4 - 4*x^2;", 60);
    assert_eq!(tie.minimizers().len(), 2);
    assert_digits(tie.value(), &number("-4"), 60);
}

#[test]
fn active_constraints() {
    let (half, root) = (number("0.5").sqrt(), number("2").sqrt());
    for relation in ["=", "<="] {
        let disc = optimize(SQUARE, &format!("minimize x + y; constraints x^2 + y^2 {relation} 1; end"), 200);
        assert_only(&disc, &-&root, &[-&half, -&half], 200);
    }
    // One constraint is all but active, and one bound is.
    let goal = "minimize x - y; constraints x^2 + y^2 <= 1; x + y <= 1.0000000001*(0.1 + sqrt(0.99)); end";
    let (x, y) = (number("0.1"), number("0.99").sqrt());
    assert_only(&optimize("x in [0.1, 1]; y in [0, 1]", goal, 60), &(&x - &y), &[x, y], 60);
    // The gradients are dependent at a cusp, whose tip has no multipliers.
    let cusp = optimize(SQUARE, "minimize x; constraints y^2 <= x^3; end", 20);
    assert!(cusp.value().contains(0.0), "{cusp}");
    assert!(cusp.minimizers().iter().any(|region| region.bounds().iter().all(|side| side.contains(0.0))));
}

#[test]
fn the_point_of_a_disc_nearest_a_random_one() {
    let mut random = fastrand::Rng::with_seed(8);
    // The last two lie on either side of the circle, closer to it than doubles can tell.
    let grazing =
        ["0.8000000000000000000000001", "0.7999999999999999999999999"].map(|y| ["0.6", y].map(String::from));
    for [a, b] in (0..12).map(|_| [0; 2].map(|_| format!("{}e-2", random.i32(-150..150)))).chain(grazing) {
        let goal = format!("minimize (x - ({a}))^2 + (y - ({b}))^2; constraints x^2 + y^2 <= 1; end");
        let (a, b) = (number(&a), number(&b));
        let length = a.hypot(&b).max(&number("1"));
        assert_only(&optimize(SQUARE, &goal, 60), &(&length - 1.0).sqr(), &[a / &length, b / &length], 60);
    }
}

#[test]
fn hock_schittkowski_71() {
    let goal = "minimize a*d*(a + b + c) + c; constraints a*b*c*d >= 25; a^2 + b^2 + c^2 + d^2 = 40; end";
    let optimum = optimize("a in [1, 5]; b in [1, 5]; c in [1, 5]; d in [1, 5]", goal, 100);
    let place = ["1", "4.74299963726", "3.82114998418", "1.37940829317"]
        .map(|x| number(x) + number("[-1e-11, 1e-11]"));
    assert_only(&optimum, &(number("17.0140172891563015510") + number("[-1e-19, 1e-19]")), &place, 100);
}

#[test]
fn constraints_and_continua_end_honestly() {
    let bound = optimize("x in [0, 3]", "minimize x; constraints x^2 >= 2; end", 40);
    assert_only(&bound, &number("2").sqrt(), &[number("2").sqrt()], 40);
    assert_eq!(
        optimize("x in [0, 1]", "minimize x; constraints x^2 >= 2; end", 9).outcome(),
        Outcome::Infeasible
    );
    let segment = optimize(SQUARE, "minimize (x - 0.3)^2;", 20);
    assert_eq!(segment.outcome(), Outcome::PrecisionLimit);
    assert!(
        segment.value().contains(0.0) && segment.minimizers()[0].bounds()[1] == number("[-1, 1]"),
        "{segment}"
    );
}
