//! The exit statuses of failures.

use crate::support::{DISC, ERROR, Folder, USAGE};

#[track_caller]
fn assert_fails(folder: &Folder, arguments: &str, status: i32) {
    let output = folder.run(arguments);
    assert_eq!(output.status, status, "ia {arguments}");
    assert!(output.out.is_empty() && !output.errors.is_empty(), "ia {arguments}");
}

#[test]
fn a_bad_file_is_an_error() {
    let folder = Folder::new("bad-file", "variables x;\nconstraints x + ; end");
    for command in ["check", "solve", "minimize", "pave"] {
        assert_fails(&folder, &format!("{command} model.bch"), ERROR);
        assert_fails(&folder, &format!("{command} absent.bch"), ERROR);
    }
    assert!(folder.run("check model.bch").errors.contains("model.bch:2:"));
}

#[test]
fn asking_for_what_the_model_lacks_is_an_error() {
    let folder = Folder::new("lacking", DISC);
    assert_fails(&folder, "minimize model.bch", ERROR);
    assert_fails(&folder, "pave model.bch --svg disc.svg --axes x z", ERROR);
    assert_fails(&folder, "pave model.bch --resume absent.ckpt", ERROR);
}

#[test]
fn bad_arguments_are_a_mistake_of_usage() {
    let folder = Folder::new("usage", DISC);
    for arguments in [
        "solve",
        "solve model.bch --no-such-flag",
        "solve model.bch --tolerance -1",
        "solve model.bch --timeout soon",
        "solve model.bch --max-nodes many",
        "solve model.bch --digits 0",
        "minimize model.bch --abs-tol nan",
        "pave model.bch --csv --json",
    ] {
        assert_fails(&folder, arguments, USAGE);
    }
}
