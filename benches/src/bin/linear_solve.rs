//! A certified solve against `faer`'s plain LU solve, on one thread.

use faer::linalg::solvers::Solve;
use ia::linear::IntervalMatrix;

fn milliseconds<R>(work: impl Fn() -> R) -> f64 {
    ia_benches::fastest(10, work).0 * 1e3
}

fn main() -> Result<(), ia::Error> {
    for n in [100, 400, 1000] {
        let mut state = 1_u64;
        let mut random = || {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            (state as i64 >> 11) as f64 * f64::EPSILON
        };
        let (a, b) = (faer::Mat::from_fn(n, n, |_, _| random()), faer::Mat::from_fn(n, 1, |_, _| random()));
        let (matrix, right) = (IntervalMatrix::from_fn(n, n, |i, j| a[(i, j)])?, b.col_as_slice(0));
        let bits = matrix.solve(right)?.iter().map(|x| (x.mag() / x.width()).log2()).fold(53.0, f64::min);
        let plain = milliseconds(|| a.partial_piv_lu().solve(&b));
        let certified = milliseconds(|| matrix.solve(right));
        let ratio = certified / plain;
        println!("n = {n}: LU {plain:.2} ms, certified {certified:.2} ms ({ratio:.1}×), {bits:.1} bits");
    }
    Ok(())
}
