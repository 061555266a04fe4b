//! Random functions, on the tape and in the macro's code. `IA_TEST_SCALE` multiplies their number.

mod program;
mod programs;
mod tree;

use std::array::from_fn;

use ia::__private::AlwaysInlined;
use ia::prelude::*;
use ia::{Recorded, Recorder};
use ia_runtime::problems::function::graph_of;
use tree::Tree;

use crate::checks::{Erased, Random, check_box, check_hessian};
use crate::exact::{Missing, assert_same, evaluate, float, is_near};

fn recorded(tree: &Tree) -> Recorded<3> {
    let recorder = Recorder::new();
    let variables = ["x", "y", "z"].map(|name| recorder.variable(name));
    recorder.function(variables, tree.record(&recorder, variables)).unwrap()
}

fn trees(seed: u64) -> impl Iterator<Item = (Tree, Random)> {
    let scale = std::env::var("IA_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..500 * scale).map(move |index| {
        let mut random = Random(seed << 32 | index);
        let tree = match index as usize % 5 {
            0 => Tree::exceptional(&mut random),
            depth => Tree::random(&mut random, depth),
        };
        (tree, random)
    })
}

fn check(f: &Erased<impl Function<3, Output = Interval>, 3>, tree: &Tree, random: &mut Random) -> usize {
    let (reference, x) = (|_, point: &[_]| tree.exact(point), from_fn(|_| random.side()));
    check_hessian(&f.0, &reference, x, random);
    check_box(f, &reference, random)
}

/// Holds every form against the plain function, at points where its arithmetic is exact. Gives at how many of
/// them Rust made a number of an exception.
fn check_points(
    f: &impl Function<3, Output = Interval>,
    plain: &dyn Fn([f64; 3]) -> f64,
    tree: &Tree,
    random: &mut Random,
) -> usize {
    let mut repaired = 0;
    for _ in 0..12 {
        let point = [(); 3].map(|()| random.pick(&[-2.0, -1.0, -0.5, 0.0, 0.0, 0.25, 1.0, 1.0, 2.0, 3.0]));
        let (x, precise, value) = (point.map(Interval::from), point.map(float), plain(point));
        let forms = [f.natural(&x), f.centered(&x), f.taylor(&x), f.enclose(&x)];
        let context = format!("{tree} is {value} at {point:?}, and gives {forms:?}");
        match tree.exact(&precise) {
            // Overflow is a rounding error.
            Ok(exact) if exact.value.clone().abs() > 1e300 => continue,
            Ok(_) => {
                assert!(forms.iter().all(|&form| is_near(&float(value), form, 1e-9)), "{context}");
                assert!(f.gradient(&x).iter().all(|slope| !slope.is_empty()), "no gradient: {context}");
                repaired += usize::from(tree.has_part(&|part| !part.plain(point).is_finite()));
            }
            Err(Missing::Undefined) => assert_eq!(f.regularity(&x), Regularity::Unknown, "{context}"),
            Err(Missing::Unsure) => continue,
        }
        let is_nan = tree.unrounded(&precise).is_ok_and(|real| real.value.is_nan());
        assert!(!is_nan || value.is_nan(), "{context}");
    }
    repaired
}

#[test]
fn every_form_on_the_tape_holds_what_rust_computes() {
    let check = |(tree, mut random): (Tree, Random)| {
        check_points(&recorded(&tree), &|point| tree.plain(point), &tree, &mut random)
    };
    let repaired: usize = trees(4).map(check).sum();
    assert!(repaired > 200, "{repaired}");
}

#[test]
fn every_form_on_the_tape_holds_the_exact_value() {
    let mut valued = 0;
    for (tree, mut random) in trees(1) {
        let f = Erased(recorded(&tree));
        valued += (0..4).map(|_| check(&f, &tree, &mut random)).sum::<usize>();
    }
    assert!(valued > 3000, "{valued}");
}

#[test]
fn no_rewrite_changes_a_value_or_a_domain() {
    let mut sharpened = 0;
    for (tree, mut random) in trees(2) {
        let mut definition = graph_of(&recorded(&tree)).unwrap().0.clone();
        let simple = definition.graph.simplify(&definition.results);
        let sharp = definition.graph.sharpen(&simple);
        sharpened += usize::from(sharp != simple);
        for _ in 0..6 {
            let point = [(); 3].map(|()| random.side()).map(|side| float(random.point_in(side)));
            for root in [definition.results[0], simple[0], sharp[0]] {
                let rewritten = evaluate(&definition.graph, root, &point, &[]);
                assert_same(&tree.exact(&point), &rewritten, &format!("{tree} at {point:?}"));
            }
        }
    }
    assert!(sharpened > 20, "{sharpened}");
}

#[test]
fn lanes_give_what_single_boxes_give() {
    for (tree, mut random) in trees(3).take(200) {
        check_lanes(&recorded(&tree), &mut random);
    }
}

fn check_lanes(f: &impl Function<3, Output = Interval>, random: &mut Random) {
    let (boxes, mut results) = (from_fn::<_, 19, _>(|_| from_fn(|_| random.side())), [Interval::ZERO; 19]);
    f.natural_each(&boxes, &mut results).unwrap();
    assert_eq!(results, boxes.map(|x| f.natural(&x)));
    f.enclose_each(&boxes, &mut results).unwrap();
    assert_eq!(results, boxes.map(|x| f.enclose(&x)));
}

/// Every output of every form.
fn outputs(f: &impl Function<3, Output = Interval>, x: [Interval; 3]) -> (Vec<Interval>, Regularity) {
    let mut narrowed = x;
    f.contract(&mut narrowed, interval!(0, 1));
    let values = [f.natural(&x), f.centered(&x), f.taylor(&x), f.enclose(&x)];
    ([&values[..], &f.gradient(&x), f.hessian(&x).as_flattened(), &narrowed].concat(), f.regularity(&x))
}

fn compiled_tree(index: u64) -> Tree {
    let mut random = Random(index);
    if index >= 12 {
        return Tree::exceptional(&mut random);
    }
    let is_telling = |text: String| {
        let has_rule = if index.is_multiple_of(3) {
            text.contains("if")
        } else {
            text.replace("f64::powi", "").contains("f64")
        };
        has_rule && text.len() < 110 && text.matches("(x").count() >= 2 && text.contains('y')
    };
    std::iter::repeat_with(|| Tree::random(&mut random, 3)).find(|tree| is_telling(tree.to_string())).unwrap()
}

fn check_compiled(f: impl Function<3, Output = Interval>, plain: fn(f64, f64, f64) -> f64, index: u64) {
    let (tree, mut random) = (compiled_tree(index), Random(index));
    let (f, tape) = (Erased(f), recorded(&tree));
    for _ in 0..30 {
        check(&f, &tree, &mut random);
        let x = from_fn(|_| random.side());
        assert_eq!(outputs(&f.0, x), outputs(&tape, x), "{tree} on {x:?}");
    }
    check_points(&f.0, &|[x, y, z]| plain(x, y, z), &tree, &mut random);
    check_lanes(&f.0, &mut random);
}

#[allow(unused, clippy::all)]
mod compiled {
    include!("compiled.in");
}

/// `IA_BLESS=1` writes the file again.
#[test]
fn the_compiled_functions_are_the_generated_ones() {
    let line = |index| {
        format!("    pub fn f{index}(x: f64, y: f64, z: f64) -> f64 {{ {} }}\n", compiled_tree(index))
    };
    let text = format!("ia::interval_fn! {{\n{}}}\n", (0..18).map(line).collect::<String>());
    if std::env::var_os("IA_BLESS").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language/random/compiled.in"), &text)
            .unwrap();
    }
    assert_eq!(text, include_str!("compiled.in"));
}

#[test]
fn generated_code_holds_the_exact_value_and_equals_the_tape() {
    macro_rules! each {
        ($($index:literal $name:ident $plain:ident)*; $($inlined_index:literal $inlined:ident $its_plain:ident)*) => {
            $(check_compiled(compiled::$name, compiled::$plain, $index);)*
            $(check_compiled(AlwaysInlined(compiled::$inlined), compiled::$its_plain, $inlined_index);)*
        };
    }
    // Back ends give the same bits, so tests on other threads do not mind the switch.
    for backend in ia_core::backend::available().collect::<Vec<_>>().into_iter().rev() {
        ia_core::backend::switch_to(backend);
        each!(0 F0 f0 1 F1 f1 2 F2 f2 3 F3 f3 4 F4 f4 5 F5 f5 6 F6 f6 7 F7 f7 8 F8 f8 10 F10 f10; 9 F9 f9 11 F11 f11);
        each!(12 F12 f12 13 F13 f13 14 F14 f14 15 F15 f15 16 F16 f16 17 F17 f17;);
    }
}
