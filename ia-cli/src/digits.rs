//! `--digits`, which needs the feature `mp`.

use ia::{Optimum, Roots, Search};

use crate::{Failure, Run};

macro_rules! commands {
    ($($name:ident: $goal:ty;)*) => {$(
        #[cfg(feature = "mp")]
        pub fn $name(search: Search<$goal>, digits: u32, json: bool, run: &Run) -> Result<&'static str, Failure> {
            use std::io::Write;

            let result = search.digits(digits).run()?;
            let is_complete = matches!(result.outcome(), ia::Outcome::Complete | ia::Outcome::Infeasible);
            run.print(|out| match (json, is_complete) {
                (true, _) => result.write_json(out),
                (_, true) => writeln!(out, "{result:#}"),
                _ => writeln!(out, "{result}"),
            })?;
            Ok(if is_complete { "complete" } else { crate::STOPPED })
        }

        #[cfg(not(feature = "mp"))]
        pub fn $name(_: Search<$goal>, _: u32, _: bool, _: &Run) -> Result<&'static str, Failure> {
            Err("--digits needs multi-precision, which this build leaves out: \
                 install m4, then run `cargo install --path ia-cli --features mp`"
                .into())
        }
    )*};
}

commands! {
    solve: Roots;
    minimize: Optimum;
}
