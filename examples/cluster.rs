//! A search of some seconds, shared among processes, with a checkpoint if a file is named.
//!
//! ```sh
//! cargo build --release --features mpi --example cluster
//! mpirun -n 4 target/release/examples/cluster [CHECKPOINT]
//! ```

use std::path::PathBuf;
use std::time::{Duration, Instant};

use ia::prelude::*;

/// Waves that interfere, and leave a great many local minima.
#[ia::function]
fn waves(x: [f64; 4]) -> f64 {
    let wave = |k: f64| {
        (k * x[0] * x[1] / 3.0 + k * k * x[2] / 9.0 + k).sin() + (x[3] * x[0] - k * x[2]).cos() / 2.0
    };
    (1..=8).map(|k| wave(k as f64) + (k as f64 * x[3] + x[1]).sin() / 3.0).sum()
}

fn main() -> Result<(), ia::Error> {
    let (cluster, start) = (ia::Cluster::join()?, Instant::now());
    let mut search = ia::minimize(Waves, [interval!(-9, 9); 4]).threads(1).cluster(&cluster);
    if let Some(path) = std::env::args_os().nth(1).map(PathBuf::from) {
        search = search.checkpoint(&path).checkpoint_every(Duration::from_secs(10));
        search = if path.exists() { search.resume(path) } else { search };
    }
    let minimum = search.run()?;
    if cluster.is_first() {
        let (messages, bytes) = cluster.traffic();
        println!("{minimum}\n{:.2?}, {messages} messages, {bytes} bytes", start.elapsed());
    }
    Ok(())
}
