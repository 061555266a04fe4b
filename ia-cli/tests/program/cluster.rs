//! Several processes under Open MPI, confined to shared memory and the loopback interface.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{
    LATTICE, RIPPLES, answer, assert_agree, fresh, holds, run, signal, wait_until, written,
};

fn mpirun(processes: usize, arguments: &str, model: &Path) -> Command {
    let confinement = "--allow-run-as-root --oversubscribe --bind-to none --host localhost:8 --timeout 120 \
        --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo";
    let mut command = Command::new("mpirun");
    command.args(confinement.split_whitespace()).args([
        "-n",
        &processes.to_string(),
        env!("CARGO_BIN_EXE_ia"),
    ]);
    // Launchers that start at once race to make a common session folder.
    let session = format!("ia-{}-{}", std::process::id(), model.file_stem().unwrap().display());
    command.env("OMPI_MCA_orte_tmpdir_base", std::env::temp_dir().join(session));
    command
        .args(arguments.split_whitespace())
        .args(["--json", "--threads", "1"])
        .arg(model)
        .stdin(Stdio::null());
    command
}

/// The one document that the job prints.
fn printed(command: Command) -> Value {
    let (code, out, errors) = run(command);
    assert_eq!(code, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn any_number_of_processes_prove_the_same() {
    for (command, text) in [("solve", LATTICE), ("minimize", RIPPLES)] {
        let model = written(&format!("shared-{command}.bch"), text);
        let alone = answer(command, model.clone(), 0);
        for processes in [1, 2, 4, 8] {
            assert_agree(&printed(mpirun(processes, command, &model)), &alone);
        }
    }
    let disc = written("shared-disc.bch", "variables x[2] in [-2,2]; constraints x(1)^2 + x(2)^2 <= 1; end");
    let (shared, alone) =
        (printed(mpirun(4, "pave --tolerance 0.001", &disc)), answer("pave --tolerance 0.001", disc, 0));
    assert!(shared["nodes"] == alone["nodes"] && holds(&shared["volume"], std::f64::consts::PI));
}

#[test]
fn a_job_that_loses_a_process_resumes() {
    let (model, checkpoint) = (written("wounded.bch", &LATTICE.replace("50", "170")), fresh("wounded.ckpt"));
    let mut job = mpirun(4, "solve --checkpoint-every 0", &model);
    let mut job =
        job.arg("--checkpoint").arg(&checkpoint).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| fs::metadata(&checkpoint).is_ok_and(|file| file.len() > 20_000));
    let is_child = |process: &u32| {
        let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
        status.lines().any(|line| line == format!("PPid:\t{}", job.id()))
    };
    let processes =
        fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
    signal("KILL", processes.filter(is_child).max().unwrap());
    assert!(!job.wait().unwrap().success());
    let mut resumed = mpirun(3, "solve", &model);
    resumed.arg("--resume").arg(&checkpoint);
    assert_agree(&printed(resumed), &answer("solve", model, 0));
}

#[test]
fn a_refusal_ends_every_process() {
    let mut job = mpirun(3, "solve", &written("refused.bch", LATTICE));
    job.arg("--resume").arg(written("refused.ckpt", "not one"));
    let (code, out, errors) = run(job);
    assert!(code == 1 && out.is_empty() && errors.contains("not a checkpoint"), "{errors}");
}

/// Through MPI's profiling interface, makes it start with no support for threads.
const WITHOUT_THREADS: &str = "#include <mpi.h>
    int MPI_Init_thread(int *count, char ***arguments, int wanted, int *granted) {
        return PMPI_Init_thread(count, arguments, MPI_THREAD_SINGLE, granted);
    }";

#[test]
fn an_mpi_without_threads_is_refused() {
    let (source, library) = (written("threadless.c", WITHOUT_THREADS), fresh("threadless.so"));
    let built = Command::new("mpicc").args(["-shared", "-fPIC", "-o"]).arg(&library).arg(source).status();
    assert!(built.unwrap().success());
    let mut job = mpirun(2, "solve", &written("threadless.bch", LATTICE));
    job.env("LD_PRELOAD", library);
    let (code, out, errors) = run(job);
    assert!(code == 1 && out.is_empty() && errors.contains("grants only MPI_THREAD_SINGLE"), "{errors}");
}

#[test]
#[cfg(feature = "mp")]
fn digits_refuse_a_cluster() {
    let (code, _, errors) = run(mpirun(2, "solve --digits 30", &written("shared-digits.bch", LATTICE)));
    assert!(code == 1 && errors.contains("digits cannot be spread over a cluster"), "{errors}");
}
