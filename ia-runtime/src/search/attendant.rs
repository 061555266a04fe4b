//! How checkpoints and clusters plug into the search.

use std::time::Duration;

use ia_core::Error;

use super::cell::State;
use super::crew::Crew;
use super::engine::{CellOf, Explorer};
use crate::output::Outcome;

/// How long a round lasts, unless an attendant asks for less. Progress is reported as often.
pub(crate) const ROUND: Duration = Duration::from_millis(100);

/// Why a stage ended before its last box, if it did.
pub(crate) type Ending = Result<Option<Outcome>, Error>;

/// Takes part in a stage between its rounds, when no thread runs and the state is whole.
pub(crate) trait Attendant<E: Explorer> {
    /// Gives the crew its first boxes: the `fresh` ones, or those of an earlier run.
    fn begin(&mut self, crew: &mut Crew<E>, fresh: State<E::Bounds>) -> Result<(), Error> {
        crew.receive(fresh);
        Ok(())
    }

    /// After each round: trades boxes and reasons to stop with others.
    fn exchange(&mut self, _crew: &mut Crew<E>, stop: Option<Outcome>) -> Ending {
        Ok(stop)
    }

    /// The boxes that others are at work on. The stage does not end while there are any.
    fn lent<'a>(&'a self) -> impl Iterator<Item = &'a CellOf<E>>
    where
        E: 'a,
    {
        std::iter::empty()
    }

    /// Before each further round. Returns how long that may last.
    fn pause(&mut self, _crew: &Crew<E>) -> Duration {
        ROUND
    }

    /// Once the stage has ended, or failed.
    fn end(&mut self, _crew: &Crew<E>, _ending: &Ending) {}
}
