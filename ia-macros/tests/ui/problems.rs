use ia::problem;

fn main() {
    let _ = problem! { var x in [0, 1]; x + y == 1; };
    let _ = problem! { var x, y in [0, 1]; x == 1; };
    let _ = problem! { var x: [f64; 3] in [0, 1]; x[0] == x[1]; };
    let _ = problem! { var x in [0, 1]; var x in [0, 2]; x == 1; };
    let _ = problem! { var x: [f64; 3] in [0, 1]; for i in 0..3 { x[i] <= x[i + 1]; } };
    let _ = problem! { var x: [f64; 3] in [0, 1]; x == [0, 1]; };
    let _ = problem! { var x: [f64; 3] in [[0, 0], 1]; x in [0, 1]; };
    let _ = problem! { var x in [1, 0]; x == 1; };
    let _ = problem! { var x in [-2, -1]; minimize x.ln(); };
    let _ = problem! { var x in [0, 1]; var y in [0, x]; x == y; };
    let _ = problem! { var x in [0, 1]; minimize x; maximize x; };
    let _ = problem! { var x in [0, 1]; x = 1; };
    let _ = problem! { var x in [0, 1]; x != 1; };
    let _ = problem! { var x in [0, 1]; if x > 0.5 { x == 1; } };
    let _ = problem! { var x in 0..1; x == 1; };
    let _ = problem! { for i in 0..2 { var x; } };
    let _ = problem! { param k; var x; x == k; };
    let _ = problem! { var n: i32; n == 1; };
    let _ = problem! {};
}
