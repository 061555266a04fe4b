//! What users ask for. Each goal puts the layers below to work, and knows only the answers of the others.

pub mod builder;
pub mod integral;
pub mod lohner;
mod long_options;
pub mod ode;
pub mod optimize;
pub mod paving;
#[cfg(feature = "mp")]
pub mod precise;
pub mod ranges;
pub mod roots;
mod undefined;
