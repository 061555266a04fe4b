//! Runs the ITF1788 vectors on every back end. They are not part of this repository: they are read from
//! `../shared/itf1788`, or from the folder that `IA_ITF1788` names.

mod call;
mod vector;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use call::{Answer, call};
use vector::{Vector, decoration_of, interval, number};

use crate::support::{excess, on_each_backend};

/// A vector that is itself wrong: it contains the answer, but is not tightest. It runs with `text`
/// replaced by `corrected` in its result.
struct Correction {
    places: &'static [&'static str],
    text: &'static str,
    corrected: &'static str,
    reason: &'static str,
}

const CORRECTIONS: [Correction; 3] = [
    Correction {
        places: &[
            "libieeep1788_rev.itl:276",
            "libieeep1788_rev.itl:277",
            "libieeep1788_rev.itl:477",
            "libieeep1788_rev.itl:478",
        ],
        text: "0x1.588cea3f093bcp+153",
        corrected: "0x1.588cea3f093bdp+153",
        reason: "the seventh power of the next double is still below 2^1074",
    },
    Correction {
        places: &["pow_rev.itl:609"],
        text: "[entire]",
        corrected: "[-infinity, -0.5]",
        reason: "x^y >= 2 with x in [0.25, 0.5] needs y <= -0.5",
    },
    Correction {
        places: &["pow_rev.itl:642"],
        text: "0.0]",
        corrected: "-0.5]",
        reason: "x^y >= 2 with x in [0.25, 1] needs y <= -0.5",
    },
];

/// The most doubles by which a bound may exceed the expected one.
fn allowance(operation: &str) -> u64 {
    match operation {
        "pown" | "pow" | "cbrt" | "hypot" | "exp" | "exp2" | "exp10" | "expm1" | "log" | "log2" | "log10" => {
            1
        }
        "logp1" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "atan2" | "sinh" | "cosh" | "tanh" => 1,
        "asinh" | "acosh" | "atanh" | "coshRev" | "coshRevBin" | "acot" | "cot" => 1,
        "sinRev" | "sinRevBin" | "cosRev" | "cosRevBin" | "tanRev" | "tanRevBin" | "powRev1" => 1,
        // Not in the standard, and composed of two operations.
        "sec" | "csc" | "sech" | "csch" | "coth" | "acoth" => 3,
        _ => 0,
    }
}

/// The excess of a right answer, or `None`.
fn judge(vector: &Vector, answer: &Answer, expected: &str) -> Option<u64> {
    let is_right = match *answer {
        // Literals are compared exactly, so those that are "possibly undefined" are known to be reversed.
        Answer::Refused => vector.signal.is_some(),
        Answer::Interval(found, decoration) => {
            let is_undefined =
                vector.signal.as_deref() == Some("UndefinedOperation") && vector.operation != "setDec";
            return excess(found, interval(expected))
                .filter(|_| decoration == decoration_of(expected) && !is_undefined);
        }
        Answer::Number(found) if found.is_nan() => number(expected).is_nan(),
        Answer::Number(found) => found == number(expected),
        Answer::Word(ref found) => found.eq_ignore_ascii_case(expected),
    };
    is_right.then_some(0)
}

fn load(folder: &Path) -> Vec<Vector> {
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "itl"));
    files.sort();
    let read = |path: PathBuf| {
        vector::read(path.file_name().unwrap().to_str().unwrap(), &std::fs::read_to_string(&path).unwrap())
    };
    files.into_iter().flat_map(read).collect()
}

#[test]
fn every_vector_passes_on_every_back_end() {
    // Written past the test harness, which would hide the counts and the notice.
    let say = |line: String| writeln!(std::io::stderr(), "ITF1788: {line}").unwrap();
    let default = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/itf1788");
    let folder = std::env::var_os("IA_ITF1788").map_or(default, PathBuf::from);
    if !folder.is_dir() {
        return say(format!("SKIPPED, since {} is absent", folder.display()));
    }
    let mut vectors = load(&folder);
    assert!(vectors.len() > 9000, "only {} vectors were read", vectors.len());
    for Correction { places, text, corrected, reason } in CORRECTIONS {
        say(format!("corrected {}: {reason}", places.join(", ")));
        for vector in vectors.iter_mut().filter(|vector| places.contains(&vector.place.as_str())) {
            assert!(vector.results[0].contains(text), "{} has changed", vector.place);
            vector.results[0] = vector.results[0].replace(text, corrected);
        }
    }
    on_each_backend(|backend| {
        let (mut tightest, mut failures) = (0, Vec::new());
        let mut wider = BTreeMap::<&str, (usize, u64)>::new();
        for vector in &vectors {
            let answers = call(vector);
            assert_eq!(answers.len(), vector.results.len(), "{}", vector.place);
            let mut pairs = answers.iter().zip(&vector.results);
            match pairs
                .try_fold(0, |worst, (found, expected)| Some(judge(vector, found, expected)?.max(worst)))
            {
                Some(0) => tightest += 1,
                Some(steps) if steps <= allowance(&vector.operation) => {
                    let (count, most) = wider.entry(&vector.operation).or_default();
                    (*count, *most) = (*count + 1, steps.max(*most));
                }
                _ => failures.push(format!("{}: {} gave {answers:?}", vector.place, vector.text)),
            }
        }
        let (total, failed) = (vectors.len(), failures.len());
        let allowed = total - tightest - failed;
        say(format!(
            "{backend:?}: {total} vectors, {tightest} exact, {allowed} wider as allowed, {failed} failed"
        ));
        println!("wider results, as (count, most ulps): {wider:?}");
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    });
}
