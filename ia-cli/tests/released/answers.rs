//! Each command, with its own flags and fields.

use std::f64::consts::{PI, SQRT_2};

use serde_json::json;

use crate::support::{CAMEL, CAMEL_MINIMUM, COMPLETE, DISC, Folder, LATTICE, STOPPED};
use crate::support::{assert_covers_the_lattice, assert_encloses, assert_ends, bounds, count, covers, list};

const ROOT_OF_TWO: &str = "variables x in [0, 2]; minimize x; constraints x^2 = 2; end";

#[test]
fn each_command_prints_text() {
    for (command, model) in [("check", LATTICE), ("solve", LATTICE), ("minimize", CAMEL), ("pave", DISC)] {
        let folder = Folder::new("text", model);
        for arguments in
            [format!("{command} model.bch"), format!("{command} --help"), format!("help {command}")]
        {
            assert!(!folder.text(&arguments, COMPLETE).is_empty());
        }
    }
}

#[test]
fn the_program_names_its_commands_and_its_version() {
    let folder = Folder::new("help", "");
    for flag in ["--help", "-h", "help"] {
        let help = folder.text(flag, COMPLETE);
        assert!(["check", "solve", "minimize", "pave"].iter().all(|command| help.contains(command)));
    }
    for flag in ["--version", "-V"] {
        assert!(folder.text(flag, COMPLETE).contains(env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn solve_proves_each_root() {
    let folder = Folder::new("solve", LATTICE);
    for flags in ["", "--tolerance 1e-10", "--threads 1", "--threads=2"] {
        let roots = folder.json(&format!("solve {flags}"), COMPLETE);
        assert_ends(&roots, "complete", "complete");
        assert!(roots["nodes"].is_u64() && roots["variables"] == json!(["x", "y"]), "{roots}");
        assert_eq!((list(&roots["boxes"]).len(), count(&roots["boxes"], "unique")), (9, 9));
        assert_covers_the_lattice(&roots);
    }
    let first = folder.json("solve --first-solution --threads 1", STOPPED);
    assert_ends(&first, "stopped", "first-solution");
    assert!(count(&first["boxes"], "unique") >= 1);
    assert_covers_the_lattice(&first);
}

#[test]
fn solve_covers_a_region_or_finds_nothing() {
    let disc = Folder::new("region", DISC).json("solve --tolerance 0.1", COMPLETE);
    assert!(count(&disc["boxes"], "inner") > 0 && covers(&disc["boxes"], &[0.6, 0.8]));
    assert!(!covers(&disc["boxes"], &[1.5, 1.5]));
    let none = Folder::new("no-root", "variables x; constraints x^2 = -1; end").json("solve", COMPLETE);
    assert!(none["status"] == "complete" && list(&none["boxes"]).is_empty(), "{none}");
}

#[test]
fn minimize_encloses_the_optimum_and_its_points() {
    let optimum = Folder::new("minimize", CAMEL).json("minimize", COMPLETE);
    assert_ends(&optimum, "complete", "complete");
    assert!(optimum["nodes"].is_u64() && optimum["variables"] == json!(["x", "y"]), "{optimum}");
    assert_encloses(&optimum["value"], CAMEL_MINIMUM, 2e-6);
    assert_eq!(optimum["equality_slack"].as_f64(), Some(0.0));
    let [x, y] = [0.089_842_013_100_318_06, -0.712_656_403_020_739_6];
    assert!(covers(&optimum["minimizers"], &[x, y]) && covers(&optimum["minimizers"], &[-x, -y]));
    assert!(
        optimum["minimizers"][0]["status"].is_string() && optimum["feasible_point"]["status"].is_string()
    );
    let [height, _] = bounds(&optimum["feasible_point"]["bounds"][1]);
    assert!((height.abs() - y.abs()).abs() < 0.01, "{optimum}");
}

#[test]
fn minimize_takes_tolerances_and_a_slack() {
    let camel = Folder::new("tolerances", CAMEL);
    for (flags, width) in [
        ("--abs-tol 1e-10 --rel-tol 0", 1e-10),
        ("--abs-tol 0 --rel-tol 1e-10", 2e-10),
        ("--value-only", 2e-6),
    ] {
        assert_encloses(&camel.json(&format!("minimize {flags}"), COMPLETE)["value"], CAMEL_MINIMUM, width);
    }
    let root = Folder::new("slack", ROOT_OF_TWO);
    let relaxed = root.json("minimize --equality-slack 1", COMPLETE);
    assert_encloses(&relaxed["value"], 1.0, 2e-6);
    assert_eq!(relaxed["equality_slack"].as_f64(), Some(1.0));
    // No pair of doubles encloses √2 with no width.
    let unreachable = root.json("minimize --abs-tol 0 --rel-tol 0", STOPPED);
    assert_ends(&unreachable, "stopped", "precision-limit");
    assert_encloses(&unreachable["value"], SQRT_2, 1e-12);
}

#[test]
fn minimize_reports_a_maximum_and_the_lack_of_an_optimum() {
    let arch = Folder::new("maximum", "variables x in [0, 3]; maximize x*(4 - x);");
    assert_encloses(&arch.json("minimize", COMPLETE)["value"], 4.0, 1e-5);

    let impossible = Folder::new("infeasible", "variables x; minimize x; constraints x^2 <= -1; end");
    let none = impossible.json("minimize", COMPLETE);
    assert_ends(&none, "infeasible", "infeasible");
    assert!(none["value"] == json!(["inf", "-inf"]) && none["feasible_point"].is_null(), "{none}");

    // A later release may prove what this one suspects, and give another reason.
    let endless = Folder::new("unbounded", "variables x; minimize x;").run("minimize --json model.bch");
    let endless: serde_json::Value = serde_json::from_str(&endless.out).unwrap();
    assert!(endless["value"][0] == "-inf" && endless["reason"].as_str().unwrap().ends_with("unbounded"));
}

#[test]
fn pave_encloses_the_set_from_both_sides() {
    let paving = Folder::new("pave", DISC).json("pave --tolerance 0.05", COMPLETE);
    assert_ends(&paving, "complete", "complete");
    assert!(paving["nodes"].is_u64() && paving["variables"] == json!(["x", "y"]));
    assert_encloses(&paving["volume"], PI, 0.8);
    let counts = ["inner", "boundary", "outside"].map(|status| count(&paving["boxes"], status));
    assert!(!counts.contains(&0) && counts.iter().sum::<usize>() == list(&paving["boxes"]).len());
}

#[test]
fn pave_prints_a_table() {
    let table =
        Folder::new("csv", DISC).text("pave --csv --tolerance 0.2 model.bch", COMPLETE).replace('"', "");
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows[0][..5], ["status", "inf x", "sup x", "inf y", "sup y"]);
    let area = |row: &Vec<&str>| {
        let [left, right, bottom, top] = [1, 2, 3, 4].map(|column| row[column].parse::<f64>().unwrap());
        (right - left) * (top - bottom)
    };
    let total = |status| rows.iter().filter(|row| row[0] == status).map(area).sum::<f64>();
    assert!(total("inner") < PI && PI < total("inner") + total("boundary"));
    assert!((total("inner") + total("boundary") + total("outside") - 16.0).abs() < 1e-9);
}

#[test]
fn pave_draws_the_chosen_variables() {
    let ball = "variables east in [-2, 2]; north in [-2, 2]; height in [-2, 2];
        constraints east^2 + north^2 + height^2 <= 1; end";
    let folder = Folder::new("svg", ball);
    for (flags, names) in [("", ["east", "north"]), ("--axes height east", ["height", "east"])] {
        folder.text(&format!("pave model.bch --tolerance 0.5 --svg ball.svg {flags}"), COMPLETE);
        let picture = std::fs::read_to_string(folder.file("ball.svg")).unwrap();
        assert!(picture.contains("<svg") && names.iter().all(|name| picture.contains(name)));
    }
}

#[test]
fn the_environment_chooses_the_back_end() {
    let folder = Folder::new("back-end", LATTICE);
    let output = folder.command("solve --json model.bch").env("IA_BACKEND", "plain").output().unwrap();
    assert_covers_the_lattice(&serde_json::from_slice(&output.stdout).unwrap());
}

#[test]
#[cfg(feature = "mp")]
fn digits_come_as_decimal_strings() {
    const EXACT: &str = "1.41421356237309504880168872420969807856967187537694";
    let folder = Folder::new("digits", ROOT_OF_TWO);
    let optimum = folder.json("minimize --digits 30", COMPLETE);
    let roots = Folder::new("root-digits", &ROOT_OF_TWO.replace("minimize x;", ""))
        .json("solve --digits 30", COMPLETE);
    for answer in [&roots, &optimum] {
        assert_ends(answer, "complete", "complete");
        assert!(answer["nodes"].is_u64() && answer["variables"] == json!(["x"]), "{answer}");
    }
    assert_eq!(roots["boxes"][0]["status"], "unique");
    for interval in
        [&roots["boxes"][0]["bounds"][0], &optimum["value"], &optimum["minimizers"][0]["bounds"][0]]
    {
        // Decimals with one digit before the point are ordered as their texts are.
        let [low, high] = [0, 1].map(|end| interval[end].as_str().unwrap());
        assert!(low <= EXACT && EXACT <= high && low[..29] == high[..29], "{interval}");
    }
}
