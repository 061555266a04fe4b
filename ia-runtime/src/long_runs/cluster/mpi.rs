//! The link over MPI.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use ia_core::{Error, ErrorKind, error};
use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};

use super::Link;

/// MPI counts in 32 bits, so a message goes in parts of this size, and ends with a shorter one.
const PART: usize = 1 << 30;

/// The processes that `mpirun` started.
///
/// Every process builds the same search, gives it this cluster, and runs it; each gets the whole result.
/// Dropping the cluster ends MPI.
///
/// ```no_run
/// # use ia::{Cluster, Problem};
/// let cluster = Cluster::join()?;
/// let roots = Problem::from_file("model.bch")?.solve().cluster(&cluster).run()?;
/// if cluster.is_first() {
///     println!("{roots}");
/// }
/// # Ok::<(), ia_core::Error>(())
/// ```
///
/// MPI may be called only from the thread that started it, so a cluster cannot be lent to another, or moved:
///
/// ```compile_fail,E0277
/// let cluster = ia::Cluster::join().unwrap();
/// std::thread::scope(|scope| scope.spawn(|| cluster.is_first()).join().unwrap());
/// ```
///
/// ```compile_fail,E0277
/// let cluster = ia::Cluster::join().unwrap();
/// std::thread::spawn(move || drop(cluster));
/// ```
pub struct Cluster {
    world: SimpleCommunicator,
    traffic: Cell<(u64, u64)>,
    _universe: Universe,
    /// Neither `Send` nor `Sync`, even with an MPI whose handles are integers, as MPICH's are.
    _stays_on_its_thread: PhantomData<*const ()>,
}

impl Cluster {
    /// Starts MPI. A process can do that once.
    ///
    /// # Errors
    /// If it has been started before, or does not allow other threads beside the one that calls it.
    pub fn join() -> Result<Self, Error> {
        let (universe, granted) = mpi::initialize_with_threading(Threading::Funneled)
            .ok_or_else(|| error(ErrorKind::InvalidInput, "MPI has already been started"))?;
        if granted < Threading::Funneled {
            // Ending MPI would wait for the other processes, which may have been granted more.
            std::mem::forget(universe);
            let message = "this MPI grants only MPI_THREAD_SINGLE, and a search needs MPI_THREAD_FUNNELED \
                for its threads: use an MPI that was built with thread support";
            return Err(error(ErrorKind::InvalidInput, message));
        }
        Ok(Self {
            world: universe.world(),
            traffic: Cell::default(),
            _universe: universe,
            _stays_on_its_thread: PhantomData,
        })
    }

    /// Whether this is the process that reports progress and writes checkpoints, and that should print.
    pub fn is_first(&self) -> bool {
        self.rank() == 0
    }

    /// The messages that this process has sent and received, and their bytes.
    pub fn traffic(&self) -> (u64, u64) {
        self.traffic.get()
    }

    fn count(&self, message: &[u8]) {
        self.traffic.update(|(messages, bytes)| (messages + 1, bytes + message.len() as u64));
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cluster(process {} of {})", self.rank(), self.size())
    }
}

impl Link for Cluster {
    fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    fn size(&self) -> usize {
        self.world.size() as usize
    }

    fn send(&self, to: usize, message: &[u8]) {
        self.count(message);
        let parts = message.chunks(PART).chain(message.len().is_multiple_of(PART).then_some(&[][..]));
        parts.for_each(|part| self.world.process_at_rank(to as i32).send(part));
    }

    fn poll(&self, from: Option<usize>) -> Option<(usize, Vec<u8>)> {
        let status = match from {
            Some(rank) => self.world.process_at_rank(rank as i32).immediate_probe(),
            None => self.world.any_process().immediate_probe(),
        }?;
        let (sender, mut message) = (self.world.process_at_rank(status.source_rank()), Vec::new());
        loop {
            let (part, _) = sender.receive_vec::<u8>();
            message.extend(&part);
            if part.len() < PART {
                self.count(&message);
                return Some((status.source_rank() as usize, message));
            }
        }
    }
}
