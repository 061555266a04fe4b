//! The answer of a run that was stopped before it knew its model.

use std::io::{self, Write};

use ia::ErrorKind;

use crate::Failure;
use crate::arguments::Command;
use crate::run::Run;

/// Nothing is known, so all of space is pending. With no variables yet, that box has no sides.
const EVERYWHERE: &str = r#"[{"status": "pending", "bounds": []}]"#;

/// Reports a stop as an answer, if the failure is one and this is the process that prints. Says whether it did.
pub fn report(failure: &Failure, command: &Command, run: &Run) -> Result<bool, Failure> {
    let stop = failure.downcast_ref::<ia::Error>().filter(|error| error.kind() == ErrorKind::Stopped);
    let Some(stop) = stop.filter(|_| run.is_first()) else { return Ok(false) };
    let (is_json, entries) = match command {
        Command::Solve(solve) => (solve.common.json, format!(r#""boxes": {EVERYWHERE}"#)),
        Command::Pave(pave) => {
            (pave.common.json, format!(r#""volume": [0.0, "inf"], "boxes": {EVERYWHERE}"#))
        }
        Command::Minimize(minimize) => {
            let slack = minimize.equality_slack;
            let entries = format!(
                r#""value": ["-inf", "inf"], "equality_slack": {slack:?}, "minimizers": {EVERYWHERE}"#
            );
            (minimize.common.json, entries)
        }
        Command::Check(check) => (check.json, r#""warnings": []"#.to_owned()),
    };
    if is_json {
        let reason = reason(stop);
        run.print(|out| {
            writeln!(
                out,
                r#"{{"status": "stopped", "reason": "{reason}", "nodes": 0, "variables": [], {entries}}}"#
            )
        })?;
    } else {
        // The exit status tells of the stop even if this cannot be shown.
        let _ = writeln!(io::stderr(), "{stop}");
    }
    Ok(true)
}

/// The message of a stop begins with its cause.
fn reason(stop: &ia::Error) -> &'static str {
    match stop.to_string() {
        message if message.starts_with("stopped at the time limit") => "time-limit",
        message if message.starts_with("stopped at the memory limit") => "memory-limit",
        _ => "cancelled",
    }
}
