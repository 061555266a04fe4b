//! The `ia` program: reads a model file, runs a search, and prints its result.

mod arguments;
mod digits;
mod progress;
mod run;
mod summary;
mod unread;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use ia::{Outcome, Problem};

use self::arguments::{Check, Command, Minimize, Pave, Solve};
use self::run::Run;

type Failure = Box<dyn std::error::Error>;

const STOPPED: &str = "stopped";

/// How an answer is printed.
enum Listing {
    Json,
    /// Only its first regions, since a stopped search may have very many.
    Brief,
    Whole,
}

impl Listing {
    fn of(is_json: bool, status: &str) -> Self {
        if is_json {
            Self::Json
        } else if status == STOPPED {
            Self::Brief
        } else {
            Self::Whole
        }
    }
}

fn main() -> ExitCode {
    let command = Command::parse();
    let run = Run::start().unwrap_or_else(|failure| fail(&failure));
    let status = match &command {
        Command::Solve(arguments) => solve(arguments, &run),
        Command::Minimize(arguments) => minimize(arguments, &run),
        Command::Pave(arguments) => pave(arguments, &run),
        Command::Check(arguments) => check(arguments, &run),
    };
    match status {
        Ok(STOPPED) => ExitCode::from(3),
        Ok(_) => ExitCode::SUCCESS,
        // Other processes may have read the model, and ending MPI would wait for them.
        Err(failure) if unread::report(&failure, &command, &run).unwrap_or_else(|failure| fail(&failure)) => {
            std::process::exit(3)
        }
        Err(failure) => {
            // The first process has most likely failed too, and its exit ends the job with one message.
            std::thread::sleep(if run.is_first() { Duration::ZERO } else { Duration::from_secs(5) });
            fail(&failure)
        }
    }
}

/// Exits without ending MPI, which would wait for the other processes.
fn fail(failure: &Failure) -> ! {
    // There is nowhere left to report a failure of this write.
    let _ = writeln!(io::stderr(), "error: {failure}");
    std::process::exit(1)
}

fn check(arguments: &Check, run: &Run) -> Result<&'static str, Failure> {
    let problem = run.read(&arguments.model)?;
    let write = if arguments.json { summary::write_json } else { summary::write_text };
    run.print(|out| write(&problem, out))?;
    Ok("complete")
}

fn solve(arguments: &Solve, run: &Run) -> Result<&'static str, Failure> {
    let problem = run.read_within(&arguments.common)?;
    let mut search = run.configure(problem.solve(), &arguments.common);
    if let Some(width) = arguments.tolerance {
        search = search.tolerance(width);
    }
    if arguments.first_solution {
        search = search.first_solution();
    }
    if let Some(count) = arguments.digits {
        return digits::solve(search, count, arguments.common.json, run);
    }
    let roots = search.run()?;
    let status = if roots.outcome().is_stopped() { STOPPED } else { "complete" };
    run.print(|out| match Listing::of(arguments.common.json, status) {
        Listing::Json => roots.write_json(out),
        Listing::Brief => writeln!(out, "{roots}"),
        Listing::Whole => writeln!(out, "{roots:#}"),
    })?;
    Ok(status)
}

fn minimize(arguments: &Minimize, run: &Run) -> Result<&'static str, Failure> {
    let problem = run.read_within(&arguments.common)?;
    let search = run
        .configure(problem.optimize(), &arguments.common)
        .tolerance(arguments.abs_tol)
        .relative_tolerance(arguments.rel_tol)
        .equality_slack(arguments.equality_slack);
    let search = if arguments.value_only { search.value_only() } else { search };
    if let Some(count) = arguments.digits {
        return digits::minimize(search, count, arguments.common.json, run);
    }
    let optimum = search.run()?;
    let status = match optimum.outcome() {
        Outcome::Complete => "complete",
        Outcome::Infeasible => "infeasible",
        _ => STOPPED,
    };
    run.print(|out| match Listing::of(arguments.common.json, status) {
        Listing::Json => optimum.write_json(out),
        Listing::Brief => writeln!(out, "{optimum}"),
        Listing::Whole => writeln!(out, "{optimum:#}"),
    })?;
    Ok(status)
}

fn pave(arguments: &Pave, run: &Run) -> Result<&'static str, Failure> {
    let problem = run.read_within(&arguments.common)?;
    // Found out first, so that a long search does not end in a picture that cannot be drawn.
    let axes = arguments.svg.as_ref().map(|_| axes(&problem, &arguments.axes)).transpose()?;
    let mut search = run.configure(problem.pave(), &arguments.common);
    if let Some(width) = arguments.tolerance {
        search = search.tolerance(width);
    }
    let paving = search.run()?;
    run.print(|out| match (arguments.common.json, arguments.csv) {
        (true, _) => paving.write_json(out),
        (_, true) => paving.write_csv(out),
        _ => writeln!(out, "{paving}"),
    })?;
    if let Some((path, axes)) = arguments.svg.as_ref().zip(axes).filter(|_| run.is_first()) {
        paving.picture(axes)?.save(path)?;
    }
    Ok(if paving.outcome().is_stopped() { STOPPED } else { "complete" })
}

/// The indices of the two named variables, or of the first two.
fn axes(problem: &Problem, names: &[String]) -> Result<[usize; 2], Failure> {
    let index = |name: &String| {
        problem
            .variables()
            .position(|(own, _)| own == name)
            .ok_or(format!("the model has no variable `{name}` to draw"))
    };
    match names {
        [horizontal, vertical] => Ok([index(horizontal)?, index(vertical)?]),
        _ if problem.variables().len() < 2 => Err("a picture needs two variables".into()),
        _ => Ok([0, 1]),
    }
}
