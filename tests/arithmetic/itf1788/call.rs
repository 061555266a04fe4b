//! The standard's names, mapped onto the library.

use ia::{DecoratedInterval, Decoration, ExactSum, Interval, Overlap};

use super::vector::{Vector, decorated, decoration, interval, is_decorated, number, numbers};

#[derive(Debug)]
pub enum Answer {
    Interval(Interval, Option<Decoration>),
    Number(f64),
    Word(String),
    /// An `Err` or `None`, where the standard signals an exception.
    Refused,
}

macro_rules! answers {
    ($($x:ident: $type:ty => $answer:expr;)*) => {$(
        impl From<$type> for Answer {
            fn from($x: $type) -> Self {
                $answer
            }
        }
    )*};
}

answers! {
    x: Interval => Self::Interval(x, None);
    x: DecoratedInterval => Self::Interval(x.interval().unwrap_or(Interval::EMPTY), Some(x.decoration()));
    x: f64 => Self::Number(x);
    x: bool => Self::Word(x.to_string());
    x: Decoration => Self::Word(x.to_string());
    x: Overlap => Self::Word(format!("{x:?}"));
}

impl<T: Into<Answer>> From<Option<T>> for Answer {
    fn from(x: Option<T>) -> Self {
        x.map_or(Self::Refused, T::into)
    }
}

macro_rules! table {
    ($name:expr; $($($key:literal)|+ => $value:expr,)* _ => $other:expr) => {
        match $name { $($($key)|+ => vec![Answer::from($value)],)* _ => $other }
    };
}

/// The operations that bare and decorated intervals share.
macro_rules! shared_operations {
    ($function:ident, $read:ident) => {
        fn $function(name: &str, arguments: &[String]) -> Vec<Answer> {
            // A reverse operation without its last argument narrows the whole line.
            let mut intervals = arguments.iter().filter(|token| token.starts_with('['));
            let [a, b, c] = [(); 3].map(|()| $read(intervals.next().map_or("[entire]", |token| token)));
            let n = || arguments.last().unwrap().parse::<i32>().unwrap();
            table! { name;
                "pos" => a, "neg" => -a, "add" => a + b, "sub" => a - b, "mul" => a * b, "div" => a / b,
                "recip" => a.recip(), "sqr" => a.sqr(), "sqrt" => a.sqrt(), "fma" => a.mul_add(b, c),
                "pown" => a.powi(n()), "pow" => a.pow(b), "rootn" => a.rootn(n()), "cbrt" => a.cbrt(),
                "exp" => a.exp(), "exp2" => a.exp2(), "exp10" => a.exp10(), "expm1" => a.exp_m1(),
                "log" => a.ln(), "log2" => a.log2(), "log10" => a.log10(), "logp1" => a.ln_1p(),
                "sin" => a.sin(), "cos" => a.cos(), "tan" => a.tan(), "hypot" => a.hypot(b),
                "asin" => a.asin(), "acos" => a.acos(), "atan" => a.atan(), "atan2" => a.atan2(b),
                "sinh" => a.sinh(), "cosh" => a.cosh(), "tanh" => a.tanh(),
                "asinh" => a.asinh(), "acosh" => a.acosh(), "atanh" => a.atanh(),
                "sec" => a.cos().recip(), "csc" => a.sin().recip(), "cot" => a.cot(),
                "sech" => a.cosh().recip(), "csch" => a.sinh().recip(), "coth" => a.tanh().recip(),
                "acot" => $read("[1]").atan2(a), "acoth" => a.recip().atanh(),
                "sign" => a.sign(), "ceil" => a.ceil(), "floor" => a.floor(), "trunc" => a.trunc(),
                "roundTiesToEven" => a.round_ties_even(), "roundTiesToAway" => a.round(),
                "abs" => a.abs(), "min" => a.min(b), "max" => a.max(b),
                "cancelMinus" => a.cancel_minus(b), "cancelPlus" => a.cancel_plus(b),
                "intersection" => a.intersection(b), "convexHull" => a.hull(b),
                "absRev" | "absRevBin" => b.abs_rev(a), "sqrRev" | "sqrRevBin" => b.sqr_rev(a),
                "sinRev" | "sinRevBin" => b.sin_rev(a), "cosRev" | "cosRevBin" => b.cos_rev(a),
                "tanRev" | "tanRevBin" => b.tan_rev(a), "coshRev" | "coshRevBin" => b.cosh_rev(a),
                "pownRev" | "pownRevBin" => b.powi_rev(n(), a), "mulRev" | "mulRevTen" => c.mul_rev(a, b),
                "powRev1" => c.pow_rev_base(a, b), "powRev2" => c.pow_rev_exponent(a, b),
                "inf" => a.inf(), "sup" => a.sup(), "mid" => a.mid(), "rad" => a.rad(),
                "wid" => a.width(), "mag" => a.mag(), "mig" => a.mig(),
                "isEmpty" => a.is_empty(), "isEntire" => a.is_entire(), "isSingleton" => a.is_singleton(),
                "isCommonInterval" => a.is_common(), "isMember" => a.contains(number(&arguments[0])),
                "equal" => a == b, "subset" => a.is_subset(b), "interior" => a.is_interior(b),
                "less" => a.is_less(b), "strictLess" => a.is_strictly_less(b), "disjoint" => a.is_disjoint(b),
                "precedes" => a.precedes(b), "strictPrecedes" => a.strictly_precedes(b), "overlap" => a.overlap(b),
                _ => match name {
                    "midRad" => vec![a.mid().into(), a.rad().into()],
                    "mulRevToPair" => b.div_extended(a).map(Answer::from).into(),
                    _ => panic!("unknown operation {name}"),
                }
            }
        }
    };
}

shared_operations!(on_bare, interval);
shared_operations!(on_decorated, decorated);

pub fn call(vector: &Vector) -> Vec<Answer> {
    let (name, arguments) = (vector.operation.as_str(), &vector.arguments);
    let first = arguments[0].trim_matches('"');
    table! { name;
        "b-numsToInterval" => Interval::new(number(first), number(&arguments[1])).ok(),
        "d-numsToInterval" => DecoratedInterval::new(number(first), number(&arguments[1])).ok(),
        "b-textToInterval" => first.parse::<Interval>().ok(),
        "d-textToInterval" => first.parse::<DecoratedInterval>().ok(),
        "newDec" => DecoratedInterval::from(interval(first)),
        "setDec" => DecoratedInterval::with_decoration(interval(first), decoration(&arguments[1])),
        "intervalPart" => decorated(first).interval(),
        "decorationPart" => decorated(first).decoration(),
        "isNaI" => decorated(first).is_nai(),
        "sum_nearest" => ExactSum::of(numbers(first)).nearest(),
        "sum_abs_nearest" => ExactSum::of_abs(numbers(first)).nearest(),
        "sum_sqr_nearest" => ExactSum::of_squares(numbers(first)).nearest(),
        "dot_nearest" => ExactSum::dot(&numbers(first), &numbers(&arguments[1])).unwrap().nearest(),
        _ => match arguments.iter().any(|token| is_decorated(token)) {
            true => on_decorated(name, arguments),
            false => on_bare(name, arguments),
        }
    }
}
