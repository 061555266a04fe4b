//! `--digits`, with and without multi-precision.

use crate::support::{self, written};

const TWO: &str = "variables x in [0,2]; constraints x^2 = 2; end";

#[test]
#[cfg(feature = "mp")]
fn bounds_are_decimal_strings_rounded_outward() {
    let root = serde_json::json!(["1.4142135623730950488016887242096", "1.4142135623730950488016887242097"]);
    let roots = support::answer("solve --digits 30", written("two.bch", TWO), 0);
    assert_eq!(
        (&roots["boxes"][0]["bounds"][0], roots["boxes"][0]["status"].as_str()),
        (&root, Some("unique"))
    );
    let model = written("least.bch", "variables x in [0,2]; minimize x; constraints x^2 >= 2; end");
    assert_eq!(support::answer("minimize --digits 30", model, 0)["value"], root);
}

#[test]
#[cfg(feature = "mp")]
fn a_stopped_search_resumes_to_its_digits() {
    let model = written("digits.bch", &support::LATTICE.replace("50", "10"));
    let checkpoint = support::fresh("digits.ckpt");
    let run = |arguments: &str| {
        let mut command = support::ia("solve --digits 30 --threads 1 --json", model.clone());
        command.args(arguments.split_whitespace()).arg(&checkpoint);
        let (code, out, _) = support::run(command);
        (code, serde_json::from_str::<serde_json::Value>(&out).unwrap())
    };
    assert_eq!(run("--max-nodes 20 --checkpoint").0, 3);
    let ((code, resumed), whole) = (run("--resume"), support::answer("solve --digits 30", model.clone(), 0));
    let count = |answer: &serde_json::Value| {
        answer["boxes"].as_array().unwrap().iter().filter(|found| found["status"] == "unique").count()
    };
    assert_eq!((code, count(&resumed), count(&whole)), (0, 49, 49));
}

#[test]
#[cfg(not(feature = "mp"))]
fn the_flag_says_how_to_get_it() {
    let (code, _, errors) = support::run(support::ia("solve --digits 30", written("two.bch", TWO)));
    assert!(code == 1 && errors.contains("--features mp"), "{errors}");
}
