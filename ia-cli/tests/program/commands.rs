//! The commands and their output.

use std::io::Read;

use serde_json::{Value, json};

use crate::support::{answer, example, holds, ia, run, signal, wait_until, written};

const ENDLESS: &str =
    "variables x[3] in [1,100]; constraints sin(x(1)*x(2)*x(3))^2 + cos(x(1)*x(2)*x(3))^2 = 1.000001; end";

#[test]
fn solve_prints_each_root() {
    let roots = answer("solve", example("arm.bch"), 0);
    assert_eq!((&roots["status"], &roots["variables"]), (&json!("complete"), &json!(["shoulder", "elbow"])));
    let elbow = ((0.65_f64 - 0.36 - 0.2025) / 0.54).acos();
    assert_eq!(roots["boxes"].as_array().unwrap().len(), 2);
    for (index, angle) in [elbow, -elbow].into_iter().enumerate() {
        assert!(
            roots["boxes"][index]["status"] == "unique" && holds(&roots["boxes"][index]["bounds"][1], angle)
        );
    }
    let (_, table, _) = run(ia("solve", example("arm.bch")));
    assert!(table.starts_with("2 unique") && table.contains("  elbow    in ["), "{table}");
}

#[test]
fn minimize_prints_the_optimum() {
    let radius = (500.0 / std::f64::consts::PI).cbrt();
    let can = answer("minimize", example("can.bch"), 0);
    assert!(
        holds(&can["value"], 3000.0 / radius) && holds(&can["minimizers"][0]["bounds"][0], radius),
        "{can}"
    );
    let teeth = || (12..=40).flat_map(|a| (a..=40).map(move |b| f64::from(a * b)));
    let best = teeth().flat_map(|up| teeth().map(move |down| (up / down - 7.3).abs())).fold(1.0, f64::min);
    assert!(holds(&answer("minimize --value-only", example("gears.bch"), 0)["value"], best));
    let none =
        answer("minimize", written("none.bch", "variables x; minimize x; constraints x^2 <= -1; end"), 0);
    assert_eq!((&none["status"], &none["value"]), (&json!("infeasible"), &json!(["inf", "-inf"])));
    let open = answer("minimize", written("open.bch", "variables x; maximize x;"), 3);
    assert_eq!((&open["reason"], &open["value"][1]), (&json!("possibly-unbounded"), &json!("inf")));
}

#[test]
fn pave_prints_the_volume_and_draws() {
    let text =
        "variables x in [-2,2]; y in [-2,2]; z in [0,0.1]; constraints x^2 + y^2 <= 1; z in [-oo,oo]; end";
    let (model, picture) = (written("disc.bch", text), written("disc.svg", ""));
    let paving = answer("pave --tolerance 0.1", model.clone(), 0);
    assert!(holds(&paving["volume"], 0.1 * std::f64::consts::PI), "{}", paving["volume"]);
    let mut drawing = ia("pave --csv --tolerance 0.1 --axes y x", model);
    drawing.arg("--svg").arg(&picture);
    let (code, table, _) = run(drawing);
    assert!(code == 0 && table.lines().count() == paving["boxes"].as_array().unwrap().len() + 1);
    assert!(std::fs::read_to_string(picture).unwrap().contains(">inner<"));
}

#[test]
fn every_back_end_gives_the_same_output() {
    let output = |backend: &str| {
        let mut command = ia("minimize --threads 1 --json", example("can.bch"));
        command.env("IA_BACKEND", backend);
        run(command)
    };
    for backend in ["avx2", "avx512"] {
        let (code, out, errors) = output(backend);
        assert!(
            out == output("plain").1 || (code == 1 && errors.contains("lacks")),
            "{backend}: {out}{errors}"
        );
    }
    assert!(output("sse").2.contains("IA_BACKEND"));
}

#[test]
fn mistakes_have_their_exit_statuses() {
    let (code, out, errors) = run(ia("check", written("typo.bch", "variables x;\nconstraints y = 1; end")));
    assert!(code == 1 && out.is_empty() && errors.contains(":2:13") && errors.contains("y = 1"), "{errors}");
    assert_eq!(run(ia("solve", example("absent.bch"))).0, 1);
    assert_eq!(run(ia("minimize", example("arm.bch"))).0, 1);
    for flags in ["--tolerance -1", "--tolerance nan", "--threads 0", "--timeout soon", "--unknown"] {
        assert_eq!(run(ia(&format!("solve {flags}"), example("arm.bch"))).0, 2, "{flags}");
    }
    assert!(run(ia("check", example("gears.bch"))).1.contains("variables: 4 (4 integer)"));
}

#[test]
fn warnings_go_to_standard_error_and_into_the_check() {
    let text = "variables x, y in [0, 3]; // \"a\\b\"\nconstraints x = 1; y = 2; end";
    let output = |command| {
        let (code, out, errors) = run(ia(command, written("doubtful.bch", text)));
        assert!(
            code == 0 && errors.starts_with("warning: ") && errors.contains(":1:11: only `y`"),
            "{errors}"
        );
        (out, errors)
    };
    assert!(output("solve").0.starts_with("1 unique"));
    assert!(output("check").0.ends_with("\nwarnings: 1\n"));
    let (out, errors) = output("check --json");
    let warning = json!({"message": errors["warning: ".len()..].trim_end()});
    let expected = json!({"status": "complete", "variables": ["x", "y"], "warnings": [warning]});
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap(), expected);
    assert_eq!(answer("check", example("arm.bch"), 0)["warnings"], json!([]));
}

#[test]
fn a_timeout_prints_what_is_known() {
    let roots = answer("solve --timeout 0.05", written("timeout.bch", ENDLESS), 3);
    assert_eq!((&roots["status"], &roots["reason"]), (&json!("stopped"), &json!("time-limit")));
    assert_eq!(roots["boxes"].as_array().unwrap().last().unwrap()["status"], "pending");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_what_is_known() {
    let child =
        ia("solve --json --threads 2 --timeout 60", written("interrupt.bch", ENDLESS)).spawn().unwrap();
    // The handler has a thread of its own, which starts once it is installed.
    wait_until(|| std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() >= 2);
    signal("INT", child.id());
    let output = child.wait_with_output().unwrap();
    let roots: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &roots["reason"]), (Some(3), &json!("cancelled")));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let many = written("many.bch", "variables x in [0,9000]; constraints sin(x) = 0; end");
    let mut child = ia("solve --json", many).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
