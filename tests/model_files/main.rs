//! The reader of model files.

mod benchmarks;
mod continued;
mod derivatives;
mod encodings;
mod language;
mod limits;
mod mistakes;
mod warnings;

use ia::{Error, Interval, Problem};
use ia_core::model::Model;
use ia_runtime::numbers::evaluator::{Evaluator, Intervals};
use ia_runtime::problems::model_in;

fn read(text: impl AsRef<[u8]>) -> Model {
    model_in(&Problem::from_bytes(text.as_ref()).unwrap_or_else(|error| panic!("{error}"))).clone()
}

fn refusal(text: impl AsRef<[u8]>) -> Error {
    let text = text.as_ref();
    Problem::from_bytes(text).err().unwrap_or_else(|| panic!("read {}", String::from_utf8_lossy(text)))
}

/// The objective, if there is one, and then each constraint's expression, at a point.
fn values(model: &Model, point: &[f64]) -> Vec<Interval> {
    let objective = model.objective.iter().map(|&(_, goal)| goal);
    let roots: Vec<_> = objective.chain(model.constraints.iter().map(|c| c.expression)).collect();
    let point: Vec<_> = point.iter().map(|&x| x.into()).collect();
    Evaluator::new(&model.graph, &roots).run(&mut Intervals, &point, &model.parameters)
}
