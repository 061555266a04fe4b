//! Searches that are stopped, killed and resumed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::support::{LATTICE, RIPPLES, answer, assert_agree, fresh, ia, run, signal, wait_until, written};

fn saving(arguments: &str, model: &Path, checkpoint: &Path) -> Command {
    let mut command = ia(&format!("{arguments} --json"), model.into());
    command.arg("--checkpoint").arg(checkpoint);
    if checkpoint.exists() {
        command.arg("--resume").arg(checkpoint);
    }
    command
}

fn finished(arguments: &str, model: &Path, checkpoint: &Path) -> serde_json::Value {
    let (code, out, errors) = run(saving(arguments, model, checkpoint));
    assert_eq!((code, errors.as_str()), (0, ""));
    serde_json::from_str(&out).unwrap()
}

#[test]
fn fifty_kills_lose_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    for (command, text) in [("solve", LATTICE), ("minimize", RIPPLES)] {
        let (model, checkpoint) =
            (written(&format!("killed-{command}.bch"), text), fresh(&format!("killed-{command}.ckpt")));
        let (undisturbed, mut kills) = (answer(command, model.clone(), 0), 0);
        while kills < 50 {
            let arguments = format!("{command} --checkpoint-every 0 --threads {}", random.u8(1..=3));
            let before = fs::read(&checkpoint).ok();
            let mut child = saving(&arguments, &model, &checkpoint).stdout(Stdio::null()).spawn().unwrap();
            wait_until(|| fs::read(&checkpoint).ok() != before || child.try_wait().unwrap().is_some());
            std::thread::sleep(Duration::from_micros(random.u64(..6000)));
            child.kill().unwrap();
            match child.wait().unwrap().code() {
                None => kills += 1,
                // It ended before the signal, so the remaining kills go to a new search.
                Some(code) => {
                    assert_eq!(code, 0);
                    assert_agree(&finished(command, &model, &checkpoint), &undisturbed);
                    fs::remove_file(&checkpoint).unwrap();
                }
            }
        }
        assert_agree(&finished(command, &model, &checkpoint), &undisturbed);
    }
}

#[test]
fn a_request_to_terminate_saves_the_search() {
    let model = written("terminated.bch", &LATTICE.replace("50", "900"));
    let checkpoint = fresh("terminated.ckpt");
    let mut child =
        saving("solve --checkpoint-every 1000", &model, &checkpoint).stdout(Stdio::null()).spawn().unwrap();
    wait_until(|| checkpoint.exists());
    let first = fs::read(&checkpoint).unwrap();
    signal("TERM", child.id());
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert!(fs::read(&checkpoint).unwrap().len() > first.len());
}

#[test]
fn a_paving_resumes() {
    let model = written("resumed.bch", "variables x[2] in [-2,2]; constraints x(1)^2 + x(2)^2 <= 1; end");
    let checkpoint = fresh("resumed.ckpt");
    assert_eq!(run(saving("pave --max-nodes 100", &model, &checkpoint)).0, 3);
    let (resumed, whole) = (finished("pave", &model, &checkpoint), answer("pave", model, 0));
    assert!(
        resumed["nodes"] == whole["nodes"] && crate::support::holds(&resumed["volume"], std::f64::consts::PI)
    );
    assert_eq!(resumed["boxes"].as_array().unwrap().len(), whole["boxes"].as_array().unwrap().len());
}

fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/program/fixtures").join(name)
}

#[test]
fn a_checkpoint_of_version_1_resumes() {
    let (model, checkpoint) = (fixture("version-1.bch"), fresh("version-1.ckpt"));
    fs::copy(fixture("version-1.ckpt"), &checkpoint).unwrap();
    let (_, saved, _) = run(saving("minimize --max-nodes 0", &model, &checkpoint));
    assert!(saved.contains("\"nodes\": 40,") && saved.contains("pending"), "{saved}");
    assert_agree(&finished("minimize", &model, &checkpoint), &answer("minimize", model, 0));
}

#[test]
fn unfit_checkpoints_are_refused_and_left_alone() {
    let (model, checkpoint) = (fixture("version-1.bch"), fresh("unfit.ckpt"));
    let good = fs::read(fixture("version-1.ckpt")).unwrap();
    let refusal = |arguments: &str, model: &Path, bytes: &[u8]| {
        fs::write(&checkpoint, bytes).unwrap();
        let (code, out, errors) = run(saving(arguments, model, &checkpoint));
        assert!(code == 1 && out.is_empty() && fs::read(&checkpoint).unwrap() == bytes, "{errors}");
        errors
    };
    let mut random = fastrand::Rng::with_seed(2);
    for place in (0..60).chain((0..60).map(|_| random.usize(..good.len()))).chain([good.len() - 1]) {
        let mut flipped = good.clone();
        flipped[place] ^= 1 << (place % 8);
        assert!(refusal("minimize", &model, &flipped).contains(if place < 8 {
            "not a checkpoint"
        } else {
            "damaged"
        }));
        assert!(refusal("minimize", &model, &good[..place]).contains("damaged"));
    }
    let other = written("other.bch", &fs::read_to_string(&model).unwrap().replace("-2", "-3"));
    assert!(refusal("minimize", &other, &good).contains("different problem"));
    assert!(refusal("minimize --value-only", &model, &good).contains("settings"));
    let mut newer = good[..good.len() - 16].to_vec();
    newer[8] = 2;
    newer.extend(xxhash_rust::xxh3::xxh3_128(&newer).to_le_bytes());
    assert!(refusal("minimize", &model, &newer).contains("version 2"));

    let mut overwriting = ia("minimize", model);
    overwriting.arg("--checkpoint").arg(&checkpoint);
    assert!(run(overwriting).2.contains("exists") && fs::read(&checkpoint).unwrap() == newer);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_keeps_the_last_good_checkpoint() {
    let (model, checkpoint) = (written("full.bch", LATTICE), fresh("full.ckpt"));
    assert_eq!(run(saving("solve --max-nodes 50", &model, &checkpoint)).0, 3);
    let good = fs::read(&checkpoint).unwrap();
    // Every write to this device fails for want of space.
    std::os::unix::fs::symlink("/dev/full", fresh("full.ckpt.partial")).unwrap();
    let (code, out, errors) = run(saving("solve", &model, &checkpoint));
    assert!(
        code == 0 && out.contains("unique") && errors.contains("No space") && errors.contains("kept"),
        "{errors}"
    );
    assert_eq!(fs::read(&checkpoint).unwrap(), good);
}
