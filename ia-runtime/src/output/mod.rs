//! How answers are told: as text, JSON, CSV and SVG. It knows nothing of how they were computed.

pub(crate) mod csv;
pub(crate) mod drawing;
pub(crate) mod findings;
pub(crate) mod json;
mod picture;
mod region;
mod report;
mod side;
mod status;
mod text;
mod undefined;

pub use picture::Picture;
pub use region::Region;
pub(crate) use region::{Labelled, Names};
pub(crate) use report::Report;
pub(crate) use side::{Printable, write_sides};
pub use status::{Outcome, Status};
pub use undefined::UndefinedPart;
