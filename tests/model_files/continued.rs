//! `sinc` and `xlogx`, which are continued across a point where their formulas have no value.

use ia::Problem;

fn problem(text: &str) -> Problem {
    text.parse().unwrap()
}

#[test]
fn sinc_has_its_roots_and_its_extremes() {
    let roots = problem("variables x in [-10, 10]; constraints sinc(x) = 0; end").solve().run().unwrap();
    assert!(roots.iter().count() == 6 && roots.iter().all(|root| root.is_unique()), "{roots}");
    assert!(roots.undefined_part().is_none());

    let least = problem("variables x in [-100, 100]; minimize sinc(x);").optimize().run().unwrap();
    assert!(least.value().contains(-0.217_233_628_211_221_66) && least.minimizers().len() == 2, "{least}");
    let peak = problem("variables x in [-3, 2]; minimize -sinc(x);").optimize().run().unwrap();
    assert!(peak.value().contains(-1.0) && peak.minimizers()[0].bounds()[0].mag() < 1e-3, "{peak}");
}

#[test]
fn xlogx_reaches_down_to_zero() {
    let least = problem("variables x in [0, 1]; minimize xlogx(x);").optimize().run().unwrap();
    assert!(least.value().contains(-(-1.0_f64).exp()) && least.value().width() < 1e-6, "{least}");
    let roots = problem("variables x in [0, 2]; constraints xlogx(x) = 0; end").solve().run().unwrap();
    assert!([0.0, 1.0].iter().all(|&x| roots.iter().any(|root| root.bounds()[0].contains(x))), "{roots}");
}

#[test]
fn a_model_may_still_define_these_names() {
    let text = "function sinc(t) return 2*t; end variables xlogx in [0, 9]; constraints sinc(xlogx) = 6; end";
    assert!(problem(text).solve().run().unwrap().regions()[0].bounds()[0].contains(3.0));
}

#[test]
#[cfg(feature = "mp")]
fn both_go_to_any_precision() {
    let roots = problem("variables x in [1, 3]; constraints sinc(x) = xlogx(x); end")
        .solve()
        .digits(60)
        .run()
        .unwrap();
    let x = &roots.regions()[0].bounds()[0];
    let residual = x.sin() / x - x.ln() * x;
    assert!(roots.regions()[0].is_unique() && residual.contains(0.0) && residual.width() < 1e-58, "{roots}");
}
