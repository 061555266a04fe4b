//! What `ia check` prints.

use std::io::{Result, Write};

use ia::Problem;

/// The warnings themselves are on standard error already, so this only counts them.
pub fn write_text(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{problem}")?;
    match problem.warnings().len() {
        0 => Ok(()),
        count => writeln!(out, "warnings: {count}"),
    }
}

pub fn write_json(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    let variables = list(problem.variables().map(|(name, _)| string(name)));
    let messages = problem.warnings().iter().map(|warning| string(&warning.to_string()));
    let warnings = list(messages.map(|message| format!(r#"{{"message": {message}}}"#)));
    writeln!(out, r#"{{"status": "complete", "variables": {variables}, "warnings": {warnings}}}"#)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn string(text: &str) -> String {
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            '\n' => json.push_str("\\n"),
            '\0'..' ' => json.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => json.push(c),
        }
    }
    json + "\""
}
