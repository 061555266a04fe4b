//! The `ia` program: reads a model file, runs a search, and prints its result.

mod arguments;
mod progress;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use clap::Parser;
use ia::{Outcome, Problem, Search};

use self::arguments::{Command, Common, Minimize, Pave, Solve};

type Failure = Box<dyn std::error::Error>;

const STOPPED: &str = "stopped";

fn main() -> ExitCode {
    let start = Instant::now();
    let status = match Command::parse() {
        Command::Solve(arguments) => solve(&arguments, start),
        Command::Minimize(arguments) => minimize(&arguments, start),
        Command::Pave(arguments) => pave(&arguments, start),
        Command::Check { model } => check(&model),
    };
    match status {
        Ok(STOPPED) => ExitCode::from(3),
        Ok(_) => ExitCode::SUCCESS,
        Err(failure) => {
            // There is nowhere left to report a failure of this write.
            let _ = writeln!(io::stderr(), "error: {failure}");
            ExitCode::FAILURE
        }
    }
}

fn check(model: &std::path::Path) -> Result<&'static str, Failure> {
    let problem = Problem::from_file(model)?;
    print(|out| writeln!(out, "{problem}"))?;
    Ok("complete")
}

fn solve(arguments: &Solve, start: Instant) -> Result<&'static str, Failure> {
    let problem = Problem::from_file(&arguments.common.model)?;
    let mut search = configured(problem.solve(), &arguments.common, start);
    if let Some(width) = arguments.tolerance {
        search = search.tolerance(width);
    }
    if arguments.first_solution {
        search = search.first_solution();
    }
    let roots = search.run()?;
    let status = if roots.outcome().is_stopped() { STOPPED } else { "complete" };
    print(|out| match arguments.common.json {
        true => roots.write_json(out),
        false if status == STOPPED => writeln!(out, "{roots}"),
        false => writeln!(out, "{roots:#}"),
    })?;
    Ok(status)
}

fn minimize(arguments: &Minimize, start: Instant) -> Result<&'static str, Failure> {
    let problem = Problem::from_file(&arguments.common.model)?;
    let search = configured(problem.optimize(), &arguments.common, start)
        .tolerance(arguments.abs_tol)
        .relative_tolerance(arguments.rel_tol)
        .equality_slack(arguments.equality_slack);
    let optimum = if arguments.value_only { search.value_only() } else { search }.run()?;
    let status = match optimum.outcome() {
        Outcome::Complete => "complete",
        Outcome::Infeasible => "infeasible",
        _ => STOPPED,
    };
    print(|out| match arguments.common.json {
        true => optimum.write_json(out),
        false if status == STOPPED => writeln!(out, "{optimum}"),
        false => writeln!(out, "{optimum:#}"),
    })?;
    Ok(status)
}

fn pave(arguments: &Pave, start: Instant) -> Result<&'static str, Failure> {
    let problem = Problem::from_file(&arguments.common.model)?;
    // Found out first, so that a long search does not end in a picture that cannot be drawn.
    let axes = arguments.svg.as_ref().map(|_| axes(&problem, &arguments.axes)).transpose()?;
    let mut search = configured(problem.pave(), &arguments.common, start);
    if let Some(width) = arguments.tolerance {
        search = search.tolerance(width);
    }
    let paving = search.run()?;
    print(|out| match (arguments.common.json, arguments.csv) {
        (true, _) => paving.write_json(out),
        (_, true) => paving.write_csv(out),
        _ => writeln!(out, "{paving}"),
    })?;
    if let Some((path, axes)) = arguments.svg.as_ref().zip(axes) {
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

fn configured<'a, Goal>(mut search: Search<'a, Goal>, common: &Common, start: Instant) -> Search<'a, Goal> {
    if let Some(threads) = common.threads {
        search = search.threads(threads.into());
    }
    if let Some(limit) = common.timeout {
        search = search.timeout(limit.saturating_sub(start.elapsed()));
    }
    if let Some(nodes) = common.max_nodes {
        search = search.max_nodes(nodes);
    }
    if let Some(mebibytes) = common.max_memory {
        search = search.max_memory(mebibytes.saturating_mul(1 << 20));
    }
    if let Some(observer) = progress::observer() {
        search = search.on_progress(observer);
    }
    search.cancel_on(interruption())
}

/// A flag that Ctrl-C or a request to terminate raises. A second signal ends the program at once.
fn interruption() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    // Without a handler, a signal just ends the program as usual.
    let _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    flag
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no error.
fn print(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}
