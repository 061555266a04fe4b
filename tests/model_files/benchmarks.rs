//! The benchmark collection, if it lies beside the project.

use std::path::Path;

use ia::Problem;
use ia_runtime::problems::model_in;

#[test]
fn every_benchmark_model_reads() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/models");
    if !folder.is_dir() {
        return eprintln!("skipped: {} is absent", folder.display());
    }
    for kind in ["solve", "minimize", "classic"] {
        for entry in folder.join(kind).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let problem = Problem::from_file(&path).unwrap_or_else(|error| panic!("{error}"));
            // A few declare variables that they never use.
            let warnings = problem.warnings().iter().map(ToString::to_string);
            let others: Vec<_> = warnings.filter(|text| !text.contains("depends on the variable")).collect();
            assert!(others.is_empty(), "{others:?}");
            let model = model_in(&problem);
            assert_eq!(model.objective.is_none(), kind == "solve", "{}", path.display());
            assert!(model.objective.is_some() || !model.constraints.is_empty(), "{}", path.display());
        }
    }
}
