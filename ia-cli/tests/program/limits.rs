//! Limits that end a run before its search starts, and a host that has changed the floating-point mode.

use crate::support::{answer, fresh, ia, run, written};

/// Each equation shares one long sum, so the Jacobian is far larger than the model.
const SHARED_SUM: &str = "variables x[3000] in [-1,1];
    constraints s = sum(j=1:3000, x(j)^3); for i=1:3000; x(i) + s/(6000+i) = 0.1; end end";

const LONG_VALLEY: &str = "variables x[100000] in [-5,5];
    minimize sum(i=1:99999, 100*(x(i+1)-x(i)^2)^2 + (1-x(i))^2);";

#[test]
fn a_large_model_is_pending_when_its_time_is_up() {
    let stopped = answer("minimize --timeout 0", written("valley.bch", LONG_VALLEY), 3);
    assert_eq!((&stopped["reason"], &stopped["nodes"]), (&"time-limit".into(), &0.into()));
    assert_eq!(stopped["value"], serde_json::json!(["-inf", "inf"]));
    assert_eq!(stopped["minimizers"][0]["status"], "pending");
}

#[test]
fn preparing_stops_at_the_memory_limit() {
    let stopped = answer("pave --max-memory 1", written("shared_sum.bch", SHARED_SUM), 3);
    assert_eq!((&stopped["reason"], &stopped["nodes"]), (&"memory-limit".into(), &0.into()));
    assert_eq!(stopped["boxes"][0]["status"], "pending");
}

#[test]
fn the_answer_tells_of_an_undefined_part() {
    let model = || written("half_defined.bch", "variables x in [-2,2]; minimize sqrt(x) + (x+1)^2;");
    let part = &answer("minimize", model(), 0)["undefined"];
    assert!(part["proved"] == true && part["bounds"][0][0] == -2.0, "{part}");
    assert!(run(ia("minimize", model())).1.contains("note: part of the domain was left out"));

    let defined = written("defined.bch", "variables x in [0,2]; minimize sqrt(x) + (x+1)^2;");
    assert!(answer("minimize", defined, 0).get("undefined").is_none());
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn another_floating_point_mode_is_refused() {
    let model = "variables x in [0.5,2]; constraints exp(-720*x)*exp(700*x) = exp(-20); end";
    let modes = [(0x8000, "flushes subnormal"), (0x40, "reads subnormal"), (0x4000, "round to nearest")];
    for (bits, cause) in modes {
        let source = format!(
            "__attribute__((constructor)) void set(void) {{ __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | {bits}); }}"
        );
        let (source, library) = (written("mode.c", &source), fresh("mode.so"));
        let mut compiler = std::process::Command::new("cc");
        assert!(
            compiler.args(["-shared", "-fPIC", "-o"]).arg(&library).arg(source).status().unwrap().success()
        );
        let mut solve = ia("solve", written("underflow.bch", model));
        solve.env("LD_PRELOAD", library);
        let (status, out, errors) = run(solve);
        assert!(status == 1 && out.is_empty() && errors.contains(cause), "{errors}");
    }
}
