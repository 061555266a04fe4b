//! What reaches the whole process, and so is tested in one of its own.

use std::panic::{catch_unwind, set_hook};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use ia::{ErrorKind, Traced, trace};
use num_traits::{Float, FloatConst, ToPrimitive};

use crate::support::fails;

fn alone(name: &str, test: fn()) {
    const MARK: &str = "IA_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--exact", &format!("process::{name}")]).env(MARK, "1").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}

#[test]
fn the_hook_hears_every_panic_but_the_traced_ones() {
    alone("the_hook_hears_every_panic_but_the_traced_ones", || {
        static HEARD: AtomicUsize = AtomicUsize::new(0);
        set_hook(Box::new(|_| _ = HEARD.fetch_add(1, Ordering::Relaxed)));
        trace(|[x]| if x < 0.0 { panic!("negative") } else { x }).unwrap();
        assert_eq!(HEARD.load(Ordering::Relaxed), 0);
        catch_unwind(|| panic!("outside")).unwrap_err();
        assert_eq!(HEARD.load(Ordering::Relaxed), 1);
    });
}

#[test]
fn outside_a_trace_a_fault_is_a_panic() {
    alone("outside_a_trace_a_fault_is_a_panic", || {
        let mut kept = Traced::default();
        let keeping = |[x]: [Traced; 1]| {
            kept = x;
            x
        };
        trace(keeping).unwrap();
        let message = |result: std::thread::Result<bool>| *result.unwrap_err().downcast::<String>().unwrap();
        assert!(message(catch_unwind(|| kept + 1.0 > 0.0)).contains("has ended"));
        assert!(message(catch_unwind(|| Traced::PI().sin() == 0.0)).contains("too close"));
        assert!(message(catch_unwind(|| Traced::PI().to_f64().is_some())).contains("escaped"));
        assert_eq!(format!("{kept} {}", Traced::PI()), format!("<traced> {}", ia::Interval::PI));
    });
}

#[test]
fn a_fault_with_constants_on_another_thread_is_not_taken_for_undefined() {
    alone("a_fault_with_constants_on_another_thread_is_not_taken_for_undefined", || {
        let compare_elsewhere = || std::thread::spawn(|| Traced::PI().sin() == 0.0).join().unwrap();
        let traced = trace(|[x]| if x > 0.0 && compare_elsewhere() { x } else { -x });
        fails(traced, ErrorKind::InvalidInput, "another thread");
    });
}
