//! The release rebuild after an edit to a large function that is passed to `minimize`.
//!
//! `cargo run --release --bin rebuild`

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs, io};

/// A program whose function has this many operations in 20 variables, all written out.
fn program(operations: usize, edit: usize) -> String {
    let term =
        |k: usize| format!("{k}.{edit} * (x[{}] * x[{}] - 0.{k}).sin()", k % 20, (k / 20 + 7 * k + 1) % 20);
    let body = (1..=operations / 5).map(term).collect::<Vec<_>>().join("\n + ");
    format!(
        "use ia::prelude::*;
        interval_fn! {{ fn large(x: [f64; 20]) -> f64 {{ {body} }} }}
        fn main() {{ println!(\"{{}}\", ia::minimize(Large, [interval!(0); 20]).run().unwrap().value()); }}"
    )
}

fn build(folder: &Path, source: &str) -> io::Result<f64> {
    fs::write(folder.join("src/main.rs"), source)?;
    let start = Instant::now();
    let status =
        Command::new(env!("CARGO")).args(["build", "--release", "--quiet"]).current_dir(folder).status()?;
    if status.success() {
        Ok(start.elapsed().as_secs_f64())
    } else {
        Err(io::Error::other("the build failed"))
    }
}

fn main() -> io::Result<()> {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (folder, library) = (benches.join("target/rebuild"), benches.join(".."));
    let manifest = "[package]\nname = \"large\"\nedition = \"2024\"\n[workspace]\n[dependencies]";
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), format!("{manifest}\nia-rs = {{ path = {library:?} }}\n"))?;
    build(&folder, &program(100, 0))?;
    for operations in [1_000, 10_000] {
        let times =
            (1..=3).map(|edit| build(&folder, &program(operations, edit))).collect::<io::Result<Vec<_>>>()?;
        println!("{operations:6} operations {:5.1} s", times.into_iter().fold(f64::INFINITY, f64::min));
    }
    Ok(())
}
