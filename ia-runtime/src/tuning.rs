//! Overrides of the strategies' constants, and counts of their work, for tuning runs.

use std::cell::RefCell;
use std::sync::LazyLock;

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static SET: LazyLock<Vec<(String, f64)>> = LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    SET.iter().find(|(key, _)| key == name).map_or(default, |&(_, value)| value)
}

struct Tally([[f64; 4]; 8]);

impl Drop for Tally {
    fn drop(&mut self) {
        if std::env::var_os("IA_TALLY").is_some() {
            eprint!("work {:.2}", crate::meter::spent() as f64 / 1e6);
            for (stage, [runs, work, gain, empty]) in self.0.iter().enumerate().filter(|t| t.1[0] > 0.0) {
                eprint!(" | {stage}: {runs}x {:.1}ms g{:.1} e{empty}", work / 1e6, gain / runs);
            }
            eprintln!();
        }
    }
}

pub(crate) fn tally(stage: usize, work: f64, gain: Option<f64>) {
    thread_local!(static TALLY: RefCell<Tally> = const { RefCell::new(Tally([[0.0; 4]; 8])) });
    TALLY.with_borrow_mut(|tally| {
        let terms = [1.0, work, gain.unwrap_or(0.0), f64::from(gain.is_none())];
        tally.0[stage].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    });
}
