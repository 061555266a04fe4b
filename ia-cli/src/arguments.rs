//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser};

/// Proves the solutions and the global optimum of a model file.
///
/// Exit status: 0 complete or infeasible, 1 error, 2 usage, 3 stopped early.
#[derive(Parser)]
#[command(name = "ia", version)]
pub enum Command {
    /// Encloses every solution of the constraints
    Solve(Solve),
    /// Encloses the objective's global minimum, or its maximum if the model asks for that
    Minimize(Minimize),
    /// Encloses the set that satisfies the constraints, from inside and outside
    Pave(Pave),
    /// Validates a model and summarises it
    Check(Check),
}

#[derive(Args)]
pub struct Check {
    /// The model, in the Minibex language
    pub model: PathBuf,
    /// Print the variables and the warnings as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Solve {
    /// The width below which a box is not split [default: 1e-8, or for a set of solutions 1/100 of the domain]
    #[arg(long, value_name = "W", value_parser = amount, allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
    /// Stop at the first proved solution
    #[arg(long)]
    pub first_solution: bool,
    /// Refine the result to D significant digits (needs a build with the feature `mp`)
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub digits: Option<u32>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Minimize {
    /// The width of the optimum's enclosure, as a share of its magnitude
    #[arg(long, value_name = "R", default_value = "1e-6", value_parser = amount, allow_negative_numbers = true)]
    pub rel_tol: f64,
    /// The width of the optimum's enclosure; meeting either tolerance is enough
    #[arg(long, value_name = "A", default_value = "1e-6", value_parser = amount, allow_negative_numbers = true)]
    pub abs_tol: f64,
    /// Solve the relaxed problem in which the sides of an equation may differ by H; `integer` and `in` stay exact
    #[arg(long, value_name = "H", default_value = "0", value_parser = amount, allow_negative_numbers = true)]
    pub equality_slack: f64,
    /// Find the optimum and one feasible point near it, not every minimiser
    #[arg(long)]
    pub value_only: bool,
    /// Refine the result to D significant digits (needs a build with the feature `mp`)
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub digits: Option<u32>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Pave {
    /// The width below which a box is not split [default: 1/200 of the domain]
    #[arg(long, value_name = "W", value_parser = amount, allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
    /// Draw the paving in this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// The variables to draw [default: the first two]
    #[arg(long, num_args = 2, value_names = ["X", "Y"], requires = "svg", action = clap::ArgAction::Set)]
    pub axes: Vec<String>,
    /// Print every box as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// The model, in the Minibex language
    pub model: PathBuf,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Stop after this long, and print what is known
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Stop after exploring this many boxes
    #[arg(long, value_name = "N")]
    pub max_nodes: Option<u64>,
    /// The memory that boxes may take, and that the model may take as it is prepared [default: 1024]
    #[arg(long, value_name = "MIB")]
    pub max_memory: Option<usize>,
    /// Save the search in this file at intervals, and when it ends or is interrupted
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// The time between checkpoints [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, requires = "checkpoint")]
    pub checkpoint_every: Option<Duration>,
    /// Go on from this checkpoint
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

impl Common {
    pub fn max_bytes(&self) -> Option<usize> {
        self.max_memory.map(|mebibytes| mebibytes.saturating_mul(1 << 20))
    }
}

fn amount(text: &str) -> Result<f64, &'static str> {
    let value: f64 = text.parse().map_err(|_| "expected a number such as 0.001 or 1e-8")?;
    if value.is_finite() && value >= 0.0 { Ok(value) } else { Err("it must be finite and not negative") }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    amount(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
