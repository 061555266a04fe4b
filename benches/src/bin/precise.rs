//! Multi-precision operations, and searches that raise the precision.

use std::hint::black_box;

use ia::Problem;
use ia::precise::PreciseInterval;

/// Seconds for one call, in the fastest of several passes.
fn seconds<R>(passes: usize, calls: u32, mut work: impl FnMut() -> R) -> f64 {
    ia_benches::fastest(passes, || (0..calls).for_each(|_| drop(black_box(work())))).0 / f64::from(calls)
}

fn operations(bits: u32) -> Result<(), ia::Error> {
    let (a, b) = (PreciseInterval::new(2, bits)?.sqrt(), PreciseInterval::new(3, bits)?.sqrt());
    let (a, b, mut c) = (black_box(&a), black_box(&b), a.clone());
    for (name, time) in [
        ("add in place", seconds(300, 1000, || c.assign_sum(a, b))),
        ("add, new value", seconds(300, 1000, || a + b)),
        ("mul in place", seconds(300, 200, || c.assign_product(a, b))),
        ("mul, new value", seconds(300, 200, || a * b)),
        ("exp, new value", seconds(300, 10, || a.exp())),
    ] {
        println!("{bits:>5} bits  {name:<15} {:>9.1} ns", time * 1e9);
    }
    Ok(())
}

/// `(constant + slope·x)·p - q`, with coefficients from the constant up.
fn recur(p: &[i128], [constant, slope]: [i128; 2], q: &[i128]) -> Vec<i128> {
    let at = |p: &[i128], k: usize| p.get(k).copied().unwrap_or(0);
    (0..=p.len()).map(|k| constant * at(p, k) + slope * at(p, k.wrapping_sub(1)) - at(q, k)).collect()
}

fn roots(name: &str, coefficients: &[i128], domain: &str) -> Result<(), ia::Error> {
    let terms: Vec<_> = coefficients.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect();
    let text = format!("variables x in {domain}; constraints {} = 0; end", terms.join(" + "));
    let problem = Problem::from_bytes(text.as_bytes())?;
    let solve = || problem.solve().threads(1).digits(50).run();
    let (roots, time) = (solve()?, seconds(5, 1, solve));
    let unique = roots.iter().filter(|root| root.is_unique()).count();
    println!("{name}, 50 digits: {time:.3} s, {unique} unique, {}", roots.outcome());
    Ok(())
}

fn main() -> Result<(), ia::Error> {
    operations(256)?;
    operations(4096)?;
    let chebyshev = (2..=40).fold((vec![0, 1], vec![1]), |(p, q), _| (recur(&p, [0, 2], &q), p)).0;
    roots("Chebyshev 40", &chebyshev, "[-1, 1]")?;
    roots("Wilkinson", &(1..=20).fold(vec![1], |p, root| recur(&p, [-root, 1], &[])), "[-100, 400]")?;

    let siam = Problem::from_bytes(
        b"variables x in [-1, 1]; y in [-1, 1]; minimize exp(sin(50*x)) + sin(60*exp(y)) + sin(70*sin(x))
          + sin(sin(80*y)) - sin(10*(x + y)) + (x^2 + y^2)/4;",
    )?;
    let minimize = || siam.optimize().threads(1).digits(1000).run();
    println!("SIAM problem 4, 1,000 digits: {:.3} s, {}", seconds(5, 1, minimize), minimize()?.outcome());
    Ok(())
}
