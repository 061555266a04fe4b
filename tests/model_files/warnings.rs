//! What is legal and probably not meant keeps its meaning, and gets a warning.

use ia::Interval;
use ia_core::interval::between;

use crate::{read, values};

fn warnings(text: &str) -> Vec<String> {
    text.parse::<ia::Problem>().unwrap().warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn a_warning_shows_its_place_and_both_readings() {
    let expected = "model:2:11: this is no interval: it fixes one entry at `0` and the other at `5`
 2 |   x[2] in (0,5);
   |           ^^^^^
   = write `[0, 5]` for an interval, or `([0, 0], [5, 5])` for two points";
    assert_eq!(warnings("variables\n  x[2] in (0,5);\nminimize x'*x;"), [expected]);
}

/// Each model has `@` at the place of its one warning.
#[test]
fn each_kind_is_found_once_at_its_place() {
    let cases = [
        ("variables x[2] in @(0; pi); minimize x'*x", "`[0, pi]`"),
        ("variables M[2][2] in (@(0, 5); (1, 2)); constraints M = 1 end", "`[0, 5]`"),
        ("variables x, y; constraints for i=1:3; (x, i*y) in @(0, 5) end end", "`[0, 5]`"),
        ("constants c[2] in @(0, 5); variables x; minimize c(1)*x", "`[0, 5]`"),
        ("variables @x, y in [0, 3]; minimize x + y", "leaves `x` unbounded"),
        ("variables a in [0, 1], @b[2], c, d in [0, 3]; minimize a + b'*b + c + d", "leaves `b[2], c`"),
        ("variables x; y; constraints @Y = 2*x; Y = y end", "the variable `y`"),
        ("variables x_1; constraints @xl = 2; xl = x_1 end", "the variable `x_1`"),
        ("variables x[2]; constraints @x2 = 2*x(1); x2 = x(2) end", "the variable `x(2)`"),
        ("variables x; @y; minimize x", "the variable `y`"),
        ("variables @x[4]; minimize x(2)", "`x(1)`, nor on 2 more"),
        ("function f(a, b) return a end variables x; @y; minimize f(x, y)", "the variable `y`"),
        ("variables x; minimize 2@^-1*x", "`a^(-1*b)`"),
        ("variables x; minimize 2@^+x/4", "`a^(+x)/b`"),
        ("variables x; minimize x@^1/2", "`a^(1/b)`"),
        ("variables x; constraints s = x; @s = s + 1 end", "does not change it"),
        ("constants c = 2; variables x; constraints @c = 3; x = c end", "is false"),
        ("variables x; constraints for @i=1:2; x = 1 end end", "the counter `i`"),
        ("variables x; minimize x + sum(i=@3:1, i*x)", "always empty"),
        ("variables x[2]; minimize @x*x", "`x'*y`"),
        ("variables M[2][2]; constraints @trace(M) = 1; M >= 0 end", "not their sum"),
        ("variables x; minimize x + @#ff", "`255`"),
    ];
    for (marked, words) in cases {
        let place = format!("model:1:{}: ", marked.find('@').unwrap() + 1);
        let found = warnings(&marked.replace('@', ""));
        assert!(
            matches!(&found[..], [one] if one.starts_with(&place) && one.contains(words)),
            "{marked}\n{found:#?}"
        );
    }
}

#[test]
fn plain_models_and_the_advised_forms_get_none() {
    let models = [
        "variables x[2] in [0, 5]; y[2] in ([0, 0], [5, 5]); minimize x'*y",
        "constants c[2] = (0, 5); M[2][2] in ((1, 2); (3, 4)); variables x[2]; minimize c'*M*x",
        "variables x; y in [0, 3], z in [0, 3], u, w; minimize x + y + z + u + w",
        "variables x[2]; constraints x1 = x(1); x0 = 1; x3 = x(2)^2; x0 + x1 = x3 end",
        "variables x, n; constraints x in [-oo, oo]; integer(n) end",
        "variables x; minimize 2^(-1)*x + 2^(-1*x) + 2^-x + 2**-1*x + x^2/2 + x^(1/2)",
        "variables x; constraints s = x^2; s = 4; s == s*x end",
        "constants n = 1; variables x[n]; constraints x = 1; for i=2:n; x(i) = 0 end end",
        "variables x[3]; constraints for i=1:3; for j=i+1:3; x(i) <= x(j) end end end",
    ];
    for model in models {
        assert_eq!(warnings(model), [""; 0], "{model}");
    }
}

#[test]
fn a_warning_changes_no_meaning() {
    let model = read("variables v[2] in (0,5); x, y in [0,3]; constraints Y = 2*x; Y + 2^-1*4 = 0; end");
    let domains: Vec<_> = model.variables.iter().map(|variable| model.outer(variable.domain)).collect();
    assert_eq!(domains, [0.0.into(), 5.0.into(), Interval::ENTIRE, between(0.0, 3.0)]);
    assert_eq!(values(&model, &[0.0, 0.0, 10.0, 1.0]), [22.0.into()]);
}

#[test]
fn many_warnings_are_cut_short() {
    let names: Vec<_> = (0..1000).map(|i| format!("x{i}")).collect();
    let found = warnings(&format!("variables {};", names.join("; ")));
    assert!(found.len() == 21 && found[20].contains("more warnings"), "{found:#?}");
}

#[test]
#[expect(deprecated, reason = "the macro warns while compiling")]
fn an_included_model_has_its_warnings() {
    let problem = ia::include_model!("tests/model_files/shared_domain.mbx");
    assert!(problem.warnings()[0].to_string().contains(":2:3: only `y` gets this domain"));
}
