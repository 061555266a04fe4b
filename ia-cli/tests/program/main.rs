//! The program, as a user runs it.

#[cfg(unix)]
mod checkpoints;
#[cfg(all(feature = "mpi", target_os = "linux"))]
mod cluster;
mod commands;
mod digits;
mod limits;
mod support;
