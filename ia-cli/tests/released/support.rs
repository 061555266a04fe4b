//! Runs the program, and reads what it prints.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const COMPLETE: i32 = 0;
pub const ERROR: i32 = 1;
pub const USAGE: i32 = 2;
pub const STOPPED: i32 = 3;

/// Its roots are the nine points whose coordinates are π, 2π or 3π.
pub const LATTICE: &str = "variables x in [1, 10]; y in [1, 10];
    constraints sin(x) + 0.5*sin(y) = 0; sin(y)*(2 + cos(x)) = 0; end";

/// The six-hump camel back.
pub const CAMEL: &str = "variables x in [-3, 3]; y in [-3, 3];
    minimize 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;";
pub const CAMEL_MINIMUM: f64 = -1.031_628_453_489_877_4;

pub const DISC: &str = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 1; end";

/// A test's own folder, with a model in it. The program runs there, so arguments name files plainly.
pub struct Folder(PathBuf);

pub struct Output {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Folder {
    pub fn new(name: &str, model: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released-program").join(name);
        let _ = std::fs::remove_dir_all(&path);
        std::fs::create_dir_all(&path).unwrap();
        std::fs::write(path.join("model.bch"), model).unwrap();
        Self(path)
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ia"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { status: output.status.code().unwrap(), out, errors }
    }

    /// The standard output of a run that must end with `status`.
    #[track_caller]
    pub fn text(&self, arguments: &str, status: i32) -> String {
        let output = self.run(arguments);
        assert_eq!(output.status, status, "ia {arguments}\n{}{}", output.out, output.errors);
        output.out
    }

    /// The same for a command on the model, in JSON.
    #[track_caller]
    pub fn json(&self, arguments: &str, status: i32) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json model.bch"), status)).unwrap()
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The bounds of an interval. A string is an infinity or a long decimal.
pub fn bounds(interval: &Value) -> [f64; 2] {
    let number = |bound: &Value| bound.as_f64().unwrap_or_else(|| bound.as_str().unwrap().parse().unwrap());
    let [low, high] = list(interval) else { panic!("{interval} is not an interval") };
    [number(low), number(high)]
}

/// Whether an interval holds the real number that `value` was computed or written for, to 15 digits.
pub fn holds(interval: &Value, value: f64) -> bool {
    let ([low, high], error) = (bounds(interval), 1e-14 * (1.0 + value.abs()));
    low <= value + error && value - error <= high
}

#[track_caller]
pub fn assert_encloses(interval: &Value, value: f64, width: f64) {
    let [low, high] = bounds(interval);
    assert!(holds(interval, value) && high - low <= width, "{interval} is not {value} to within {width:e}");
}

pub fn covers(boxes: &Value, point: &[f64]) -> bool {
    list(boxes).iter().any(|found| point.iter().enumerate().all(|(i, &x)| holds(&found["bounds"][i], x)))
}

pub fn count(boxes: &Value, status: &str) -> usize {
    list(boxes).iter().filter(|found| found["status"] == status).count()
}

#[track_caller]
pub fn assert_ends(answer: &Value, status: &str, reason: &str) {
    assert_eq!([&answer["status"], &answer["reason"]], [status, reason]);
}

#[track_caller]
pub fn assert_covers_the_lattice(answer: &Value) {
    let multiples = [PI, 2.0 * PI, 3.0 * PI];
    assert!(
        multiples.iter().all(|&x| multiples.iter().all(|&y| covers(&answer["boxes"], &[x, y]))),
        "{answer}"
    );
}
