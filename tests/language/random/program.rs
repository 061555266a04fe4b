//! Random programs with statements, as Rust text. Their arithmetic is exact on quarters, so that the compiled
//! function is the real one.

use crate::checks::Random;

/// What each program may use.
pub const PRELUDE: &str = "
    #[derive(Clone, Copy, PartialEq, Default)]
    pub struct V { a: f64, b: f64 }
    impl V {
        const UNIT: Self = Self { a: 1.0, b: 0.0 };
        fn sum(&self) -> f64 { self.a + self.b }
        fn turn(&mut self, by: f64) { *self = Self { a: self.b + by, b: -self.a }; }
    }
    impl std::ops::Add for V { type Output = Self; fn add(self, o: Self) -> Self { V { a: self.a + o.a, b: self.b + o.b } } }
    impl std::ops::Mul<f64> for V { type Output = V; fn mul(self, k: f64) -> V { V { a: self.a * k, ..self } } }
    #[derive(Clone, Copy, PartialEq)]
    pub enum E { Flat, One(f64), Two { p: f64, n: i32 } }
    fn half<T: num_traits::Float>(t: T) -> T { t / (T::one() + T::one()) }
    fn single(t: f32) -> f32 { t.abs() - 0.25 }
    fn checked(t: f64) -> Result<f64, &'static str> { if t > 2.0 { return Err(\"large\"); } Ok(t + 1.0) }
    fn descend(t: f64) -> f64 { if t < 0.0 { -descend(-t) } else if t <= 1.0 { t } else { 0.5 + descend(t - 2.0) } }
";

/// A template is text in which `$R` stands for a random real, `$I` for an integer, `$B` for a condition, `$O` for an
/// option, `$V` for a struct, `$E` for an enum and `$S` for a statement. The first few of each kind hold no other.
struct Kind {
    letter: char,
    leaves: usize,
    templates: &'static [&'static str],
}

const KINDS: &[Kind] = &[
    Kind {
        letter: 'R',
        leaves: 8,
        templates: &[
            "x",
            "y",
            "r",
            "r",
            "v.a",
            "t[1]",
            "0.5_f64",
            "2.0_f64",
            "($R + $R)",
            "($R - $R)",
            "half($R)",
            "$R.max($R)",
            "(single($R.clamp(-4.0, 4.0).round() as f32) as f64)",
            "($I as f64)",
            "$O.unwrap_or($R)",
            "$O?",
            "$O.map_or($R, |q| q - x)",
            "$V.sum()",
            "t[$I.rem_euclid(3) as usize]",
            "t[$I.min(3) as usize]",
            "descend($R.clamp(-5.0, 5.0))",
            "checked($R).ok()?",
            "(if $B { $R } else { $R })",
            "w.iter().filter(|q| **q > y).sum::<f64>()",
            "(match $E { E::Flat => $R, E::One(q) if q > x => q, E::One(q) | E::Two { p: q, .. } => q + 1.0 })",
            "(match $I { 0 => $R, 1..=2 => $R, k => f64::from(k) })",
            "w.iter().copied().fold(0.0, f64::max)",
            "(0..$I.min(4)).map(|k| f64::from(k) + x).sum::<f64>()",
            "y.powi($I.clamp(0, 2))",
        ],
    },
    Kind {
        letter: 'I',
        leaves: 4,
        templates: &[
            "n",
            "n",
            "1_i32",
            "2_i32",
            "($R.clamp(-9.0, 9.0) as i32)",
            "($I + $I)",
            "($I - $I)",
            "($I / 2)",
            "($I % 3)",
            "(7 / $I)",
            "i32::from($B)",
            "(w.len() as i32)",
            "($I & 3)",
            "$I.abs()",
            "($I as u8 as i32 / 100)",
            "(t.iter().position(|q| *q > x)? as i32)",
            "(t.iter().take_while(|q| **q < y).count() as i32)",
        ],
    },
    Kind {
        letter: 'B',
        leaves: 3,
        templates: &[
            "(x < y)",
            "(r > 0.5)",
            "(n > 0)",
            "($R < $R)",
            "($R >= $R)",
            "($I == $I)",
            "($I < $I)",
            "($B && $B)",
            "($B || $B)",
            "$O.is_some()",
            "matches!($E, E::Two { n: 1.., .. })",
            "($V == $V)",
            "($E != $E)",
            "($O == $O)",
            "(-1.0..1.0).contains(&$R)",
            "(1.0 / $R).is_finite()",
            "w.iter().any(|q| *q < x)",
        ],
    },
    Kind {
        letter: 'O',
        leaves: 2,
        templates: &[
            "o",
            "w.last().copied()",
            "Some($R)",
            "$B.then_some($R)",
            "$O.or($O)",
            "$O.filter(|q| *q > y)",
            "checked($R).ok()",
            "$O.and_then(|q| checked(q).ok())",
            "t.get($I as usize).copied()",
            "t.iter().copied().find(|q| *q > x)",
            "w.iter().copied().min_by(|p, q| p.partial_cmp(q).unwrap())",
        ],
    },
    Kind {
        letter: 'V',
        leaves: 2,
        templates: &["v", "V::UNIT", "(V { a: $R, ..Default::default() })", "($V + $V)", "($V * 2.0)"],
    },
    Kind {
        letter: 'E',
        leaves: 2,
        templates: &["e", "E::Flat", "E::One($R)", "(E::Two { p: $R, n: $I })", "(if $B { $E } else { $E })"],
    },
    Kind {
        letter: 'S',
        leaves: 0,
        templates: &[
            "r = $R;",
            "r += $R;",
            "n = $I;",
            "o = $O;",
            "e = $E;",
            "v = $V;",
            "{ let q = $R; v.turn(q); }",
            "{ let k = $I.rem_euclid(3) as usize; t[k] = $R; }",
            "{ let q = $R; if w.len() < 3 { w.push(q); } }",
            "o = w.pop();",
            "assert!($B || $B);",
            "if $B { $S }",
            "if $B { $S } else { $S }",
            "if $B && $B { return Some($R); }",
            "if $B && $B && $B { panic!(); }",
            "if let Some(q) = &mut o { *q += 1.0; }",
            "if let E::One(q) = e && q > x { $S }",
            "{ let Some(q) = $O else { return Some($R) }; r -= q; }",
            "r = r.clamp(-6.0, 6.0); while r > 1.0 { r -= 1.5; n += 1; }",
            "{ let mut k = 0; while k < 3 && $B { k += 1; if $B { continue; } $S } }",
            "r = { let mut q = x; loop { if q > y { break q; } q += 1.0; } };",
            "for k in 0..$I.min(2) { r += f64::from(k); $S }",
            "'b: { if $B { break 'b; } r -= $R; }",
            "t.sort_by(|p, q| p.partial_cmp(q).unwrap());",
            "while let Some(q) = w.pop() { r += q; }",
            "{ let q = if $B { &mut r } else { &mut v.b }; *q -= 1.0; }",
        ],
    },
];

fn grown(letter: char, depth: usize, random: &mut Random) -> String {
    let kind = KINDS.iter().find(|kind| kind.letter == letter).unwrap();
    let choices = match (depth, kind.leaves) {
        (0, 0) => &kind.templates[..6],
        (0, leaves) => &kind.templates[..leaves],
        _ => kind.templates,
    };
    let mut pieces = random.pick(choices).split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text += &grown(piece.chars().next().unwrap(), depth.saturating_sub(1), random);
        text += &piece[1..];
    }
    text
}

/// The function `name` of `x` and `y`.
pub fn function(name: &str, random: &mut Random) -> String {
    let statements: String = (0..4).map(|_| format!("        {}\n", grown('S', 2, random))).collect();
    format!(
        "    #[unroll(12)]\n    pub fn {name}(x: f64, y: f64) -> Option<f64> {{\n        if x + y > 5.0 {{ return Some(y); }}\n        \
         let (mut r, mut n, mut v, mut t, mut w) = (x - y, x as i32, V {{ a: x, b: y }}, [y, 1.0, x], vec![y]);\n        \
         let (mut o, mut e) = ((x > 0.0).then_some(y), if y > 0.0 {{ E::One(x) }} else {{ E::Flat }});\n\
         {statements}        Some({} + r + f64::from(n) + v.sum() + t[0] + o.unwrap_or(8.0))\n    }}\n",
        grown('R', 2, random)
    )
}
