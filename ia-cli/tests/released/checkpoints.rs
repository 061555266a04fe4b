//! Checkpoints. Those among the fixtures were written by release 0.1.0, in the middle of a search.

use std::fs;
use std::path::Path;

use crate::support::{CAMEL, COMPLETE, DISC, ERROR, Folder, LATTICE, STOPPED};
use crate::support::{assert_encloses, assert_ends, count, list};

/// A folder with a fixture's model, and its checkpoint as `run.ckpt`; and the model's first line.
fn fixture(test: &str, name: &str) -> (Folder, String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/fixtures").join(name);
    let model = fs::read_to_string(path.with_extension("bch")).unwrap();
    let folder = Folder::new(&format!("{test}-{name}"), &model);
    fs::copy(path.with_extension("ckpt"), folder.file("run.ckpt")).unwrap();
    (folder, model.lines().next().unwrap().to_owned())
}

#[test]
fn each_released_checkpoint_resumes_to_its_models_answer() {
    for name in ["eliminable", "parts", "paving", "roots"] {
        for flags in ["--threads 1", "--threads 2 --checkpoint run.ckpt"] {
            let (folder, first_line) = fixture("resumed", name);
            let words: Vec<_> = first_line.split_whitespace().collect();
            let ["//", command, "=>", quantity, number] = words[..] else { panic!("{first_line}") };
            let answer = folder.json(&format!("{command} --resume run.ckpt {flags}"), COMPLETE);
            assert_ends(&answer, "complete", "complete");
            match quantity {
                "value" => assert_encloses(&answer["value"], number.parse().unwrap(), 1e-5),
                "volume" => assert_encloses(&answer["volume"], number.parse().unwrap(), 0.6),
                _ => {
                    let (boxes, roots) = (&answer["boxes"], number.parse().unwrap());
                    assert_eq!((list(boxes).len(), count(boxes, "unique")), (roots, roots));
                }
            }
        }
    }
}

#[test]
fn a_checkpoint_of_another_problem_is_refused_and_kept() {
    let (folder, _) = fixture("refused", "roots");
    fs::write(folder.file("model.bch"), LATTICE).unwrap();
    let before = fs::read(folder.file("run.ckpt")).unwrap();
    folder.text("solve model.bch --resume run.ckpt --checkpoint run.ckpt", ERROR);
    folder.text("solve model.bch --checkpoint run.ckpt", ERROR);
    assert_eq!(fs::read(folder.file("run.ckpt")).unwrap(), before);
}

#[test]
fn each_command_saves_and_resumes() {
    for (command, model) in [("solve", LATTICE), ("minimize", CAMEL), ("pave", DISC)] {
        let folder = Folder::new("saved", model);
        folder
            .json(&format!("{command} --max-nodes 0 --checkpoint run.ckpt --checkpoint-every 0.5"), STOPPED);
        assert_ends(&folder.json(&format!("{command} --resume run.ckpt"), COMPLETE), "complete", "complete");
    }
}

#[test]
fn a_checkpoint_whose_slack_relaxed_an_integer_resumes_to_the_right_answer() {
    let (folder, _) = fixture("resumed", "slack");
    let answer = folder.json("minimize --equality-slack 0.25 --resume run.ckpt", COMPLETE);
    assert_encloses(&answer["value"], 1.0, 1e-5);
}
