//! What every command's run has: its clock, its processes, its signals and its output.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ia::{Budget, Problem, Search};

use crate::arguments::Common;
use crate::{Failure, progress};

/// How long reading may go on beyond the time limit. Once it is done, the answer can at least show the domain.
const TIME_TO_FINISH_READING: Duration = Duration::from_millis(400);

pub struct Run {
    start: Instant,
    interruption: Arc<AtomicBool>,
    #[cfg(feature = "mpi")]
    cluster: Option<ia::Cluster>,
}

/// Whether a launcher such as `mpirun` or `srun` started this process. Starting MPI otherwise only costs time.
fn is_launched() -> bool {
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"].iter().any(|name| std::env::var_os(name).is_some())
}

impl Run {
    pub fn start() -> Result<Self, Failure> {
        let is_one_of_several = |name| std::env::var(name).is_ok_and(|size| size != "1");
        if !cfg!(feature = "mpi")
            && is_launched()
            && ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"].into_iter().any(is_one_of_several)
        {
            return Err("this program was built without MPI: install it with `--features mpi`".into());
        }
        Ok(Self {
            start: Instant::now(),
            interruption: interruption(),
            #[cfg(feature = "mpi")]
            cluster: is_launched().then(ia::Cluster::join).transpose()?,
        })
    }

    /// Whether this process is the one that prints.
    pub fn is_first(&self) -> bool {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &self.cluster {
            return cluster.is_first();
        }
        true
    }

    /// Reads a search's model within its limits.
    pub fn read_within(&self, common: &Common) -> Result<Problem, ia::Error> {
        let mut budget = Budget::new();
        if let Some(limit) = common.timeout {
            budget = budget
                .timeout(limit.saturating_add(TIME_TO_FINISH_READING).saturating_sub(self.start.elapsed()));
        }
        if let Some(bytes) = common.max_bytes() {
            budget = budget.max_memory(bytes);
        }
        budget.run(|| self.read(&common.model))
    }

    /// Reads a model, and shows its warnings on standard error.
    pub fn read(&self, model: &Path) -> Result<Problem, ia::Error> {
        let budget = Budget::new().cancel_on(self.interruption.clone());
        let problem = budget.run(|| Problem::from_file(model))?;
        if self.is_first() {
            for warning in problem.warnings() {
                // A warning that cannot be shown is no reason to withhold the answer.
                let _ = writeln!(io::stderr(), "warning: {warning}");
            }
        }
        Ok(problem)
    }

    pub fn configure<'a, Goal>(&'a self, mut search: Search<'a, Goal>, common: &Common) -> Search<'a, Goal> {
        macro_rules! options {
            ($($method:ident: $value:expr,)*) => {$(
                if let Some(value) = $value {
                    search = search.$method(value);
                }
            )*};
        }
        options! {
            threads: common.threads.map(usize::from),
            timeout: common.timeout.map(|limit| limit.saturating_sub(self.start.elapsed())),
            max_nodes: common.max_nodes,
            max_memory: common.max_bytes(),
            checkpoint: &common.checkpoint,
            checkpoint_every: common.checkpoint_every,
            resume: &common.resume,
            on_progress: progress::observer(),
        }
        #[cfg(feature = "mpi")]
        options! { cluster: &self.cluster, }
        search.cancel_on(self.interruption.clone())
    }

    /// Writes to standard output. A reader that has seen enough and closed the pipe is no error.
    pub fn print(
        &self,
        write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if !self.is_first() {
            return Ok(());
        }
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("cannot write the result: {error}").into())
            }
            _ => Ok(()),
        }
    }
}

/// A flag that Ctrl-C or a request to terminate raises. A second signal ends the program at once.
fn interruption() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    // Without a handler, a signal just ends the program as usual.
    let _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    flag
}
