//! Problems from model files, at run time.

use std::path::Path;
use std::str::FromStr;

use ia_core::backend::check_floating_point;
use ia_core::model::Model;
use ia_core::{Error, budget, minibex};

use super::problem::{Problem, problem_of};

impl Problem {
    /// Reads a model file in the Minibex language.
    ///
    /// # Errors
    /// If the file cannot be read, has a mistake or is beyond a limit. The message gives the line, the
    /// column and the source line.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(|| minibex::read_file(path.as_ref()))
    }

    /// Reads the contents of a model file, in any encoding that [`from_file`](Self::from_file) takes.
    ///
    /// # Errors
    /// As for [`from_file`](Self::from_file).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        read(|| minibex::read(bytes, "model"))
    }
}

/// A model that was read without a mistake at compile time.
///
/// No budget stops this, since there is no way to report that. A search checks the floating-point mode itself.
pub fn included(bytes: &[u8]) -> Problem {
    let model = budget::unlimited(|| minibex::read(bytes, "model"));
    problem_of(model.expect("the model was read at compile time"))
}

fn read(reader: impl FnOnce() -> Result<Model, Error>) -> Result<Problem, Error> {
    check_floating_point()?;
    budget::attempt("reading the model", reader).map(problem_of)
}

/// Reads a model in the Minibex language.
///
/// ```
/// # use ia::Problem;
/// let problem: Problem = "variables x in [0, 2]; constraints x^2 = 2; end".parse()?;
///
/// let mistake = "variables x; constraints y <= 1; end".parse::<Problem>().unwrap_err();
/// assert!(mistake.to_string().starts_with("model:1:26: `y` is not declared"));
/// # Ok::<(), ia_core::Error>(())
/// ```
impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_bytes(text.as_bytes())
    }
}
