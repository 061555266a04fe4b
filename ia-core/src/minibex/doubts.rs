//! What is legal, and probably not what was meant: the words of each warning.

use super::fault::quoted;
use super::warnings::Doubt;

fn doubt(reading: impl Into<String>, advice: impl Into<String>) -> Doubt {
    Doubt { reading: reading.into(), advice: advice.into() }
}

/// `x[2] in (0, 5)`.
pub fn pair_of_points(first: &str, separator: char, second: &str) -> Doubt {
    let interval = quoted(&format!("[{first}, {second}]"));
    let points = quoted(&format!("([{first}, {first}]{separator} [{second}, {second}])"));
    doubt(
        format!(
            "this is no interval: it fixes one entry at {} and the other at {}",
            quoted(first),
            quoted(second)
        ),
        format!("write {interval} for an interval, or {points} for two points"),
    )
}

/// `x, y in [0, 3]`.
pub fn shared_domain(unbounded: &str, bounded: &str) -> Doubt {
    let (unbounded, bounded) = (quoted(unbounded), quoted(bounded));
    doubt(
        format!("only {bounded} gets this domain, which leaves {unbounded} unbounded"),
        format!(
            "write `in [a, b]` after each name to bound it, or `;` after {unbounded} to leave it unbounded"
        ),
    )
}

/// `Y = 2*x`, where there is a variable `y`.
pub fn look_alike(name: &str, variable: &str) -> Doubt {
    let (name, variable) = (quoted(name), quoted(variable));
    doubt(
        format!("{name} names a new expression: this is no equation on the variable {variable}"),
        format!("write {variable} for an equation, or give the expression a name that is less alike"),
    )
}

/// `s = s + x`.
pub fn update(name: &str) -> Doubt {
    doubt(
        format!("{} is named already, so this is an equation and does not change it", quoted(name)),
        "write `==` for an equation, or use a new name or `sum(i=1:n, e)` for a new value",
    )
}

/// `c = 3`, where `c` is the constant 2.
pub fn false_constraint() -> Doubt {
    doubt(
        "this constraint has no variable and is false, so the model has no solution",
        "declare a name under `variables` to solve for it, or set its value under `constants`",
    )
}

/// `others` counts the further unused entries of the same array.
pub fn unused_variable(name: &str, others: usize) -> Doubt {
    let others = if others == 0 { String::new() } else { format!(", nor on {others} more of its array") };
    doubt(
        format!("no constraint or objective depends on the variable {}{others}", quoted(name)),
        format!(
            "use it or remove it; to keep it free, add the constraint {}",
            quoted(&format!("{name} in [-oo, oo]"))
        ),
    )
}

pub fn unused_counter(name: &str) -> Doubt {
    doubt(
        format!("nothing uses the counter {}, so each pass states the same constraints", quoted(name)),
        "use it in the loop, or write the constraints with no loop",
    )
}

/// `for i=3:1`.
pub fn empty_loop() -> Doubt {
    doubt(
        "this range is always empty: a counter only counts up",
        "write the lower bound first, or remove what the range repeats",
    )
}

/// `2^-1*4`.
pub fn signed_exponent(exponent: &str, next: char) -> Doubt {
    let ours = quoted(&format!("a^({exponent}){next}b"));
    let theirs = quoted(&format!("a^({exponent}{next}b)"));
    doubt(
        format!(
            "the exponent is {} alone, but IBEX would take the factors after it in too",
            quoted(exponent)
        ),
        format!("write {ours} for this reading, or {theirs} for that of IBEX"),
    )
}

/// `x^1/2`.
pub fn unbracketed_root() -> Doubt {
    doubt(
        "the exponent is `1` alone, and the power is then divided",
        "write `a^(1/b)` for a root, or `a/b` for a quotient",
    )
}

/// `x*y`, for two columns.
pub fn untransposed_product() -> Doubt {
    doubt(
        "the column on the left is transposed, as in IBEX: this is no product entry by entry",
        "write `x'*y` for this reading, or `x(i)*y(i)` in a loop for the other",
    )
}

pub fn trace() -> Doubt {
    doubt(
        "`trace` is the column of diagonal entries, as in IBEX, and not their sum",
        "write `sum(i=1:n, M(i,i))` for the sum, or `(M(1,1); M(2,2); …)` for the column",
    )
}

/// `#ff`.
pub fn short_bits(text: &str, double: f64) -> Doubt {
    doubt(
        format!("{} gives the bits of a double, and so is about {double:.1e}", quoted(text)),
        format!("write `{}` for the whole number, or a decimal for the tiny one", double.to_bits()),
    )
}
