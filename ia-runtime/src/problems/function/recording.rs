//! What a recorder holds, and its expressions refer to.

use std::cell::RefCell;

use ia_core::float::Floats;
use ia_core::graph::NodeId;
use ia_core::{Error, Interval};

/// Records expressions that are built at run time, and makes functions of them.
///
/// ```
/// use ia::prelude::*;
///
/// let recorder = ia::Recorder::new();
/// let (x, y) = (recorder.variable("x"), recorder.variable("y"));
/// let f = recorder.function([x, y], x * x - 2.0 * x + y.sqrt())?;
/// assert_eq!(f.enclose(&[interval!(0, 3), interval!(4)]), interval!(1, 5));
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Recorder(pub(super) RefCell<Recording>);

#[derive(Debug, Default)]
pub(super) struct Recording {
    pub floats: Floats,
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    pub values: Vec<Interval>,
    /// An operator cannot fail, so the first mistake is kept for when a function is made.
    pub fault: Option<Error>,
}

impl Recorder {
    pub(super) fn with_floats<T>(&self, build: impl FnOnce(&mut Floats) -> T) -> T {
        build(&mut self.0.borrow_mut().floats)
    }

    pub(super) fn show(&self, node: NodeId) -> String {
        let Recording { floats, variables, parameters, .. } = &*self.0.borrow();
        floats.graph.formulas(&[("f".into(), node)], variables, parameters)
    }
}
