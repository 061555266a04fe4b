use ia::interval;

const LIMIT: f64 = 2.0;
const PI: f64 = 3.0;

fn main() {
    let _value = 1.0;
    let _ = interval!();
    let _ = interval!(1, 2, 3);
    let _ = interval!(2, 1);
    let _ = interval!(0.10000000000000000001, 0.1);
    let _ = interval!(f64::INFINITY);
    let _ = interval!(1 / 0);
    let _ = interval!(_value);
    let _ = interval!(0, LIMIT);
    let _ = interval!(PI);
}
