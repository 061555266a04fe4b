//! Searches that stop early.

use std::f64::consts::PI;

use crate::support::{CAMEL, CAMEL_MINIMUM, COMPLETE, DISC, Folder, LATTICE, STOPPED};
use crate::support::{assert_covers_the_lattice, assert_ends, count, holds};

const SEARCHES: [(&str, &str); 3] = [("solve", LATTICE), ("minimize", CAMEL), ("pave", DISC)];

#[test]
fn each_budget_stops_each_command() {
    for (command, model) in SEARCHES {
        let folder = Folder::new("budgets", model);
        for (flag, reason) in
            [("--max-nodes", "node-limit"), ("--timeout", "time-limit"), ("--max-memory", "memory-limit")]
        {
            assert_ends(&folder.json(&format!("{command} {flag} 0"), STOPPED), "stopped", reason);
        }
        let generous = "--threads 2 --max-nodes 1000000000 --timeout 3600.5 --max-memory 512";
        assert_ends(&folder.json(&format!("{command} {generous}"), COMPLETE), "complete", "complete");
    }
}

#[test]
fn a_stopped_answer_is_still_right() {
    let [roots, optimum, paving] = SEARCHES.map(|(command, model)| {
        Folder::new("stopped", model).json(&format!("{command} --max-nodes 0"), STOPPED)
    });
    assert_covers_the_lattice(&roots);
    assert!(holds(&optimum["value"], CAMEL_MINIMUM) && holds(&paving["volume"], PI));
    assert!(count(&roots["boxes"], "pending") > 0 && count(&paving["boxes"], "pending") > 0);
}

#[test]
#[cfg(unix)]
fn a_signal_prints_what_is_known() {
    use std::process::{Command, Stdio};

    for signal in ["INT", "TERM"] {
        let folder = Folder::new("signal", DISC);
        // No release can finish this: the answer has some 10¹² boxes.
        let arguments =
            "pave --tolerance 1e-12 --threads 1 --timeout 120 --checkpoint run.ckpt --json model.bch";
        let mut child = folder.command(arguments).stdout(Stdio::piped()).spawn().unwrap();
        // The first checkpoint is written when the search starts, and by then signals are handled.
        while !folder.file("run.ckpt").exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(STOPPED));
        let paving = serde_json::from_slice(&output.stdout).unwrap();
        assert_ends(&paving, "stopped", "cancelled");
        assert!(holds(&paving["volume"], PI));
    }
}
