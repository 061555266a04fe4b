//! The progress bar, shown on a terminal only.

use std::io::IsTerminal;

use ia::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: u64 = 1000;

/// An observer that draws on standard error, and clears its line when it is dropped.
pub fn observer() -> Option<impl FnMut(&Progress)> {
    let mut bar = None;
    std::io::stderr().is_terminal().then_some(move |progress: &Progress| {
        let bar: &ProgressBar = bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{elapsed:>3} [{bar:20}] {percent:>3}% {wide_msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear)
        });
        let gap = progress.value().map(|value| format!("gap {:.1e} in {value:.6}, ", value.width()));
        bar.set_message(format!(
            "{}{} nodes, {} pending",
            gap.unwrap_or_default(),
            progress.nodes(),
            progress.pending()
        ));
        bar.set_position((progress.share_done() * STEPS as f64) as u64);
    })
}
