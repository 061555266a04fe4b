//! The reader of model files.

mod benchmarks;
