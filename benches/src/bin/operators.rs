//! Single operations outside the macro, on each back end and beside inari.
//!
//! `RUSTFLAGS=-Ctarget-cpu=haswell cargo run --release --features inari --bin operators`

use ia_benches::{intervals, time_each};
use ia_core::backend;

macro_rules! rows {
    ($x:ident, $y:ident; $($name:literal on $inputs:ident: $operation:expr;)*) => {$({
        let pairs: Vec<_> = $inputs.iter().copied().zip($inputs.iter().copied().rev()).collect();
        print!("{:8}", $name);
        #[cfg(feature = "inari")]
        let peer = {
            let pairs: Vec<_> = pairs.iter().map(|&(x, y)| (ia_benches::peer(x), ia_benches::peer(y))).collect();
            #[allow(unused_variables)]
            time_each(&pairs, |&($x, $y)| $operation)
        };
        for choice in backend::available() {
            backend::switch_to(choice);
            #[allow(unused_variables)]
            let time = time_each(&pairs, |&($x, $y)| $operation);
            print!("  {choice:?} {time:6.2} ns");
            #[cfg(feature = "inari")]
            print!(" ({:5.1}×)", peer / time);
        }
        #[cfg(feature = "inari")]
        print!("  inari {peer:7.2} ns");
        println!();
    })*};
}

fn main() {
    let signed = intervals(1, -10.0, 10.0, 1.0);
    let positive = intervals(2, 1.0, 10.0, 1.0);
    let small = intervals(3, -0.9, 0.8, 0.1);
    rows! { x, y;
        "add" on signed: x + y;
        "mul" on signed: x * y;
        "div" on signed: x / y;
        "sqrt" on positive: x.sqrt();
        "powi 5" on signed: x.powi(5);
        "exp" on signed: x.exp();
        "exp2" on signed: x.exp2();
        "ln" on positive: x.ln();
        "log2" on positive: x.log2();
        "log10" on positive: x.log10();
        "pow" on positive: x.pow(y);
        "sin" on signed: x.sin();
        "cos" on signed: x.cos();
        "tan" on small: x.tan();
        "asin" on small: x.asin();
        "acos" on small: x.acos();
        "atan" on signed: x.atan();
        "atan2" on signed: x.atan2(y);
        "sinh" on signed: x.sinh();
        "cosh" on signed: x.cosh();
        "tanh" on signed: x.tanh();
        "asinh" on signed: x.asinh();
        "acosh" on positive: x.acosh();
        "atanh" on small: x.atanh();
    }
}
