//! Systems with known solutions, through the macro and through model files.

use std::f64::consts::{FRAC_PI_2, LN_2, PI, SQRT_2};

use ia::prelude::*;
use ia::{Outcome, Roots, Status};

use crate::support::{assert_unique, covers, exact, is_at, model, solve, system};

/// Solves one system both ways, and checks each result.
fn check_both(from_macro: ia::Search<Roots>, variables: &str, constraints: &str, check: impl Fn(&Roots)) {
    let roots = from_macro.max_nodes(20_000).run().unwrap();
    assert!(!roots.outcome().is_stopped(), "{roots}");
    check(&roots);
    check(&solve(variables, constraints));
}

#[track_caller]
fn assert_one_unproved_box(roots: &Roots, around: f64, distance: f64) {
    let [region] = roots.regions() else { panic!("{roots}") };
    assert!(
        !region.is_unique() && covers(roots.regions(), &[around]) && is_at(region, &[around], distance),
        "{roots}"
    );
}

interval_fn! {
    fn two(x: f64) -> f64 { x * x - 2.0 }
    fn five(x: f64) -> f64 { (1..=5).map(|k| x - k as f64).product() }
    fn square(x: f64) -> f64 { x * x - 2.0 * x + 1.0 }
    fn double(x: f64) -> f64 { 2.0 * x * x - (4.0 * x - 2.0) }
    fn flat(x: f64) -> f64 { x.sin() - x }
    fn cubic(x: f64, #[param] c: [f64; 4]) -> f64 { c[0] * x.powi(3) + c[1] * x * x + c[2] * x + c[3] }
    fn decimal_cubic(x: f64) -> f64 { 1.47 * x.powi(3) + 1.19 * x * x - 1.83 * x + 0.45 }
    fn tangent(x: f64) -> f64 { x.tan() }
    fn logarithm(x: f64, y: f64) -> [f64; 2] { [(y / x).ln() + 3.0 * x, y - 2.0 * x] }
    fn axes(x: f64, y: f64) -> f64 { x * y }
    fn steep(x: f64, y: f64) -> [f64; 2] { [x - 1.0, y - x.asin()] }
    fn edges(x: f64) -> f64 { x.powi(3) - x }
    fn kink(x: f64) -> f64 { x.max(-x) + 1.0 }
    fn jump(x: f64) -> f64 { x + x.signum() }
    fn reciprocal(x: f64) -> f64 { 1.0 / x }
    fn identity(x: f64) -> [f64; 2] { [x - (0.0647 + 0.6353), x - 0.7] }
    fn brown(x: [f64; 5]) -> [f64; 5] {
        let (sum, product): (f64, f64) = (x.iter().sum(), x.iter().product());
        [x[0] + sum - 6.0, x[1] + sum - 6.0, x[2] + sum - 6.0, x[3] + sum - 6.0, product - 1.0]
    }
    fn overdetermined(x: f64, y: f64) -> [f64; 5] {
        [x - y, x * x + y * y - 1.0, y - (PI * x).sin(), x - (PI * y).sin(), y - x * x]
    }
}

const TEN: [Interval; 1] = [interval!(-10, 10)];

#[test]
fn simple_roots_are_unique_and_tight() {
    check_both(ia::roots(Two, TEN), "x in [-10,10]", "x^2 - 2 = 0", |roots| {
        assert_unique(roots, &[[-SQRT_2], [SQRT_2]]);
        let root = roots.regions()[1].get("x").unwrap();
        assert!(interval!(2).sqrt().is_subset(root) && root.width() < 1e-15);
    });
    let text = "(x-1)*(x-2)*(x-3)*(x-4)*(x-5) = 0";
    check_both(ia::roots(Five, [interval!(0, 6)]), "x in [0,6]", text, |roots| {
        assert_unique(roots, &[[1.0], [2.0], [3.0], [4.0], [5.0]]);
    });
}

#[test]
fn browns_system_has_three_roots() {
    let text = "for i=1:4; x(i) + x(1) + x(2) + x(3) + x(4) + x(5) = 6; end x(1)*x(2)*x(3)*x(4)*x(5) = 1";
    check_both(ia::roots(Brown, [interval!(-1e8, 1e8); 5]), "x[5] in [-1e8,1e8]", text, |roots| {
        let known = ["-0.57904308849411580273", "0.91635458253384933779", "1"].map(exact);
        assert_unique(roots, &known.map(|t| [t.mid(), t.mid(), t.mid(), t.mid(), 6.0 - 5.0 * t.mid()]));
        assert!(roots.iter().zip(known).all(|(root, t)| t.is_subset(root.bounds()[0])));
    });
}

#[test]
fn a_multiple_root_is_one_box_and_never_unique() {
    let near = |x, distance| move |roots: &Roots| assert_one_unproved_box(roots, x, distance);
    check_both(ia::roots(Square, TEN), "x in [-10,10]", "x^2 - 2*x + 1 = 0", near(1.0, 1e-6));
    check_both(ia::roots(Double, TEN), "x in [-10,10]", "2*x^2 - (4*x - 2) = 0", near(1.0, 1e-6));
    check_both(ia::roots(Flat, TEN), "x in [-10,10]", "sin(x) = x", near(0.0, 1e-6));
    check_both(ia::roots(Flat, TEN).tolerance(0.0), "x in [-1,2]", "x^3 + sin(x) = x", near(0.0, 1e-6));
}

#[test]
fn decimals_keep_a_double_root_that_rounding_splits() {
    let text = "1.47*x^3 + 1.19*x^2 - 1.83*x + 0.45 = 0";
    check_both(ia::roots(DecimalCubic, [interval!(-2, 2)]), "x in [-2,2]", text, |roots| {
        let [simple, double] = roots.regions() else { panic!("{roots}") };
        assert!(simple.is_unique() && interval!(-5 / 3).is_subset(simple.bounds()[0]));
        assert!(!double.is_unique() && interval!(3 / 7).is_subset(double.bounds()[0]));
    });
    let c = [1.47_f32, 1.19, -1.83, 0.45].map(|c| Interval::from(f64::from(c)));
    let roots = ia::roots(Cubic { c }, [interval!(-2, 2)]).run().unwrap();
    assert_unique(&roots, &[[-1.666_666_680_01], [0.428_495_935_588], [0.428_646_911_726]]);
}

#[test]
fn systems_without_solutions_are_proved_so() {
    let none = |roots: &Roots| assert_unique::<1>(roots, &[]);
    let text = "x = y; x^2 + y^2 = 1; y = sin(pi*x); x = sin(pi*y); y = x^2";
    check_both(ia::roots(Overdetermined, [interval!(0, 1); 2]), "x in [0,1]; y in [0,1]", text, none);
    check_both(ia::roots(Kink, [interval!(-2, 2)]), "x in [-2,2]", "max(x, -x) + 1 = 0", none);
    let half_line = [Interval::new(1.0, f64::INFINITY).unwrap()];
    check_both(ia::roots(Reciprocal, half_line), "x in [1,oo]", "1/x = 0", none);
}

#[test]
fn poles_jumps_and_edges_of_domains_prove_nothing_false() {
    check_both(ia::roots(Tangent, [interval!(0, 10)]), "x in [0,10]", "tan(x) = 0", |roots| {
        assert_unique(roots, &[[0.0], [PI], [2.0 * PI], [3.0 * PI]]);
    });
    let (variables, text) = ("x in [-100,100]; y in [-100,100]", "ln(y/x) + 3*x = 0; y = 2*x");
    check_both(ia::roots(Logarithm, [interval!(-100, 100); 2]), variables, text, |roots| {
        let proved: Vec<_> = roots.iter().filter(|root| root.status() != Status::Undecided).collect();
        assert!(
            proved.len() == 1
                && proved[0].is_unique()
                && is_at(proved[0], &[-LN_2 / 3.0, -LN_2 / 1.5], 1e-12)
        );
    });
    check_both(ia::roots(Jump, [interval!(-5, 5)]), "x in [-5,5]", "x + sign(x) = 0", |roots| {
        assert!(roots.iter().all(|root| is_at(root, &[0.0], 1e-7)), "{roots}");
    });
    let jump = ia::roots(Jump, [interval!(-5, 5)]).run().unwrap();
    assert!(jump.iter().all(|root| root.status() == Status::Undecided), "{jump}");
    check_both(
        ia::roots(Steep, [TEN[0]; 2]),
        "x in [-10,10]; y in [-10,10]",
        "x = 1; y = asin(x)",
        |roots| {
            assert!(covers(roots.regions(), &[1.0, FRAC_PI_2]) && roots.regions().len() == 1, "{roots}");
        },
    );
    check_both(ia::roots(Edges, [interval!(-1, 1)]), "x in [-1,1]", "x^3 - x = 0", |roots| {
        assert_unique(roots, &[[-1.0], [0.0], [1.0]]);
    });
}

#[test]
fn sets_of_solutions_are_covered() {
    check_both(ia::roots(Axes, [interval!(-1, 1); 2]), "x in [-1,1]; y in [-1,1]", "x*y = 0", |roots| {
        for t in (-50..=50).map(|k| f64::from(k) / 50.0) {
            assert!(covers(roots.regions(), &[t, 0.0]) && covers(roots.regions(), &[0.0, t]), "{roots}");
        }
    });
    let circle = solve("x in [-2,2]; y in [-2,2]", "x^2 + y^2 = 1");
    assert!(
        circle.iter().any(|arc| arc.status() == Status::Exists) && covers(circle.regions(), &[0.0, -1.0])
    );
    assert!(circle.iter().all(|arc| (arc.bounds()[0].sqr() + arc.bounds()[1].sqr()).contains(1.0)));
}

#[test]
fn undefined_points_are_not_inside() {
    let curve = solve("x in [-2,2]; y in [-2,2]", "y = ln(x)");
    assert!(
        curve.iter().all(|region| region.status() != Status::Inner) && covers(curve.regions(), &[1.0, 0.0])
    );
    for (variable, constraint, set) in
        [("x in [-2,2]", "sqrt(x) <= 5", interval!(0, 2)), ("x", "x^1.852 <= 1", interval!(0, 1))]
    {
        let roots = solve(variable, constraint);
        let hull = roots.iter().fold(Interval::EMPTY, |hull, region| hull.hull(region.bounds()[0]));
        assert!(set.is_subset(hull) && hull.width() < set.width() + 1e-9, "{roots}");
        assert!(roots.iter().any(|region| region.status() == Status::Inner), "{roots}");
        assert!(
            roots.iter().all(|region| region.status() != Status::Inner || region.bounds()[0].is_subset(set))
        );
    }
}

#[test]
fn decimals_mean_real_numbers() {
    check_both(ia::roots(Identity, TEN), "x", "x = 0.0647 + 0.6353; x = 0.7", |roots| {
        assert!(roots.regions().len() == 1 && roots.regions()[0].is_unique(), "{roots}");
        assert!(interval!(0.7).is_subset(roots.regions()[0].bounds()[0]));
    });
    assert_unique(&solve("x", "x = 2^-2*(2^2)"), &[[1.0]]);
    // The root is the double just below the domain.
    let outside = solve("x in [0.3, 1]", "x = 0.299999999999999988897769753748434595763683319091796875");
    assert!(outside.iter().all(|root| root.status() == Status::Undecided), "{outside}");
}

#[test]
fn existence_is_proved_where_uniqueness_cannot_be() {
    for constraint in ["(x - 0.1)^3 = 0", "(x - 0.1)*abs(x - 0.1) = 0"] {
        let roots = solve("x in [-1,1]", constraint);
        assert!(roots.regions().len() == 1 && roots.regions()[0].status() == Status::Exists, "{roots}");
    }
    let miranda = solve("x in [-1,1]; y in [-1,1]", "(x - 0.1)^3 = 0; (y + 0.7)^3 = 0");
    assert_eq!(miranda.regions()[0].status(), Status::Exists);
    let touching = solve("x in [-1,1]", "(x - 0.1)^2 = 0");
    assert_eq!(touching.regions()[0].status(), Status::Undecided);
}

#[test]
fn inequalities_integers_and_unbounded_domains() {
    assert_unique(&solve("x; y", "x^2 + y^2 = 2; x = y; x >= 0"), &[[1.0, 1.0]]);
    assert_unique(&solve("x in [-oo,1e9]", "exp(x) = 2*x + 1; x >= 0.5"), &[[1.256_431_208_626_17]]);
    assert_unique(&solve("x in [-2,2]", "x^2 = 1; x > -1.5; x <= 0"), &[[-1.0]]);
    assert_unique::<1>(&solve("x in [-2,2]", "x^2 = 1; x < -1"), &[]);
    let triples = solve(
        "a in [1,20]; b in [1,20]; c in [1,15]",
        "integer(a); integer(b); integer(c); a^2 + b^2 = c^2; a <= b",
    );
    assert_unique(&triples, &[[3.0, 4.0, 5.0], [5.0, 12.0, 13.0], [6.0, 8.0, 10.0], [9.0, 12.0, 15.0]]);
    let mixed = solve("k in [2,3]; x in [0,9]", "integer(k); x^2 = k");
    assert_unique(&mixed, &[[2.0, SQRT_2], [3.0, 3.0_f64.sqrt()]]);
}

#[test]
fn interval_parameters_end_and_cover_every_root() {
    let regular =
        model("constants p in [1,2]; variables x in [0,9]; constraints x^2 = p; end").solve().run().unwrap();
    assert!(regular.regions().len() == 1 && regular.regions()[0].is_unique(), "{regular}");
    assert!(covers(regular.regions(), &[1.0]) && covers(regular.regions(), &[SQRT_2]));
    assert_eq!(regular.outcome(), Outcome::PrecisionLimit);
    let c = [interval!(0), interval!(1), interval!(0), interval!(-1, 1)];
    let folded = ia::roots(Cubic { c }, TEN).max_nodes(10_000).run().unwrap();
    assert!(!folded.outcome().is_stopped() && folded.iter().all(|root| !root.is_unique()), "{folded}");
    assert!([-1.0, -0.3, 0.0, 1.0].iter().all(|&x| covers(folded.regions(), &[x])));
}

#[test]
fn a_sparse_system_of_a_thousand_variables() {
    let chain = "x(1) = 1; for i = 2:1000; 4*x(i) + x(i)^3 = 4 + x(i-1); end x(1) >= 0";
    let roots = system("x[1000] in [-100,100]", chain).solve().run().unwrap();
    assert_unique(&roots, &[[1.0; 1000]]);
}

#[test]
fn a_root_of_huge_magnitude_is_proved() {
    let roots = solve("x in [1e160,1e161]", "x = 3e160");
    assert!(roots.regions().len() == 1 && roots.regions()[0].is_unique(), "{roots}");
}
