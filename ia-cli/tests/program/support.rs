//! Runs the program.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub fn example(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../examples/models").join(name)
}

pub fn written(name: &str, text: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path
}

pub fn ia(arguments: &str, model: PathBuf) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ia"));
    command.args(arguments.split_whitespace()).arg(model).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit status, the standard output and the standard error.
pub fn run(mut command: Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn answer(arguments: &str, model: PathBuf, status: i32) -> Value {
    let (code, out, errors) = run(ia(&format!("{arguments} --json"), model));
    assert_eq!((code, errors.as_str()), (status, ""), "{out}");
    serde_json::from_str(&out).unwrap()
}

pub fn holds(bounds: &Value, x: f64) -> bool {
    bounds[0].as_f64().unwrap() <= x + 1e-12 && x - 1e-12 <= bounds[1].as_f64().unwrap()
}

/// A search of some thousands of nodes, with 961 roots.
pub const LATTICE: &str = "variables x[2] in [-50,50]; constraints
    sin(x(1)) + 0.5*sin(x(2)) = 0; sin(x(2))*(2 + cos(x(1))) = 0; end";

/// An optimisation of two independent parts, each of some thousands of nodes.
pub const RIPPLES: &str = "variables x[3] in [-4,4]; y[3] in [-4,4]; minimize
    sum(k=1:8, sin(k*x(1)*x(2)/3 + k^2*x(3)/9 + k) + cos(x(1) - k*x(3))/2)
    + sum(k=1:8, cos(k*y(2)*y(3)/3 + k^2*y(1)/9) + sin(y(2) + k*y(1))/2);";

/// A path at which there is no file yet.
pub fn fresh(name: &str) -> PathBuf {
    let path = written(name, "");
    std::fs::remove_file(&path).unwrap();
    path
}

fn meet(a: &Value, b: &Value) -> bool {
    a[0].as_f64() <= b[1].as_f64() && b[0].as_f64() <= a[1].as_f64()
}

/// Both answers are complete and prove the same: boxes of the same statuses, in the same order, that overlap.
#[track_caller]
pub fn assert_agree(a: &Value, b: &Value) {
    assert!(a["status"] == "complete" && b["status"] == "complete", "{} {}", a["reason"], b["reason"]);
    let key = if a["value"].is_null() { "boxes" } else { "minimizers" };
    assert!(a["value"].is_null() || meet(&a["value"], &b["value"]), "{a}\n{b}");
    let [a, b] = [a, b].map(|answer| answer[key].as_array().unwrap());
    assert_eq!(a.len(), b.len());
    for (a, b) in a.iter().zip(b) {
        let mut sides = a["bounds"].as_array().unwrap().iter().zip(b["bounds"].as_array().unwrap());
        assert!(a["status"] == b["status"] && sides.all(|(a, b)| meet(a, b)), "{a} {b}");
    }
}

/// Polls until `is_ready`.
pub fn wait_until(mut is_ready: impl FnMut() -> bool) {
    let is_met = (0..120_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(1));
        is_ready()
    });
    assert!(is_met, "gave up waiting");
}

pub fn signal(name: &str, process: u32) {
    Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status().unwrap();
}
