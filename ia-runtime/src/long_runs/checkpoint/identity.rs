//! What makes two searches the same one. Stored checkpoints rely on every detail here.

use ia_core::graph::{Node, NodeId};
use ia_core::model::{Model, Range, Sense};
use ia_core::op::Binary;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::long_runs::snapshot::Writer;
use crate::narrowing::set::Shape;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    /// A hash of the problem's mathematics. Names, layout and comments play no part.
    pub problem: u128,
    /// The goal and the settings that its answer depends on.
    pub settings: String,
    /// A hash of what the problem's own leaves out, where that matters: what Rust makes of a NaN or an infinity,
    /// and which equations a slack leaves exact.
    pub meaning: Option<u128>,
}

impl Identity {
    /// `set` is what a paving paves, and `has_slack` says that equations are relaxed.
    pub fn new(model: &Model, set: Option<&Shape>, settings: String, has_slack: bool) -> Self {
        let of_search = |of_model: fn(&Model) -> u128| {
            let set = set.map(|shape| of_shape(shape, of_model));
            hash("search", [Some(of_model(model)), set].into_iter().flatten())
        };
        let (problem, whole) = (of_search(of_model_without_guards), of_search(of_model));
        let meaning = match of_exact_equations(model).filter(|_| has_slack) {
            Some(exact) => Some(hash("meaning", [whole, exact])),
            None => Some(whole).filter(|&whole| whole != problem),
        };
        Self { problem, settings, meaning }
    }
}

fn of_model_without_guards(model: &Model) -> u128 {
    let mut plain = model.clone();
    plain.drop_guards(|_| true);
    of_model(&plain)
}

fn hash(label: &str, parts: impl IntoIterator<Item = u128>) -> u128 {
    let mut out = Writer::default();
    out.bytes(label.as_bytes());
    parts.into_iter().for_each(|part| out.0.extend(part.to_le_bytes()));
    xxh3_128(&out.0)
}

fn of_sides(sides: &[ia_core::Interval]) -> u128 {
    let mut out = Writer::default();
    out.sides(sides);
    xxh3_128(&out.0)
}

fn of_model(model: &Model) -> u128 {
    let graph = &model.graph;
    let ranges = model
        .variables
        .iter()
        .map(|variable| variable.domain)
        .chain(model.constraints.iter().map(|c| c.range));
    let mut roots: Vec<_> = ranges.flat_map(|range| [range.lower, range.upper]).flatten().collect();
    roots.extend(
        model
            .constraints
            .iter()
            .map(|constraint| constraint.expression)
            .chain(model.objective.map(|(_, f)| f)),
    );
    let mut hashes = FxHashMap::<NodeId, u128>::default();
    for id in graph.reachable(&roots) {
        let mut operands: Vec<_> = graph.node(id).operands().map(|operand| hashes[&operand]).collect();
        let label = match graph.node(id) {
            Node::Variable(index) => format!("variable {index}"),
            Node::Parameter(index) => format!("parameter {index}"),
            Node::Rational(_) => graph
                .as_rational(id)
                .map(|q| format!("{}/{}", q.numerator(), q.denominator()))
                .unwrap_or_default(),
            Node::Pi => "pi".to_owned(),
            Node::Unary(op, _) => op.name().to_owned(),
            Node::Binary(op, ..) => {
                if matches!(op, Binary::Add | Binary::Mul | Binary::Min | Binary::Max) {
                    operands.sort_unstable();
                }
                op.name().to_owned()
            }
            Node::Powi(_, n) => format!("powi {n}"),
            Node::Select(..) => "select".to_owned(),
        };
        hashes.insert(id, hash(&label, operands));
    }
    let range = |range: Range| {
        hash("range", [range.lower, range.upper].map(|bound| bound.map_or(0, |id| hashes[&id])))
    };
    let variables = model
        .variables
        .iter()
        .map(|v| hash(if v.is_integer { "integer" } else { "real" }, [range(v.domain)]));
    let constraints = model
        .constraints
        .iter()
        .map(|c| hash(if c.is_strict { "open" } else { "closed" }, [hashes[&c.expression], range(c.range)]));
    let objective = model
        .objective
        .map(|(sense, f)| hash(if sense == Sense::Minimize { "minimize" } else { "maximize" }, [hashes[&f]]));
    hash("model", variables.chain(constraints).chain(objective).chain([of_sides(&model.parameters)]))
}

/// Which equations a slack leaves exact, if any. The model's hash does not tell, and a search that relaxed
/// them holds bounds that are false without that.
fn of_exact_equations(model: &Model) -> Option<u128> {
    let constraints = model.constraints.iter().zip(0..);
    let exact = constraints.filter(|(constraint, _)| constraint.range.is_point() && !constraint.takes_slack);
    let places: Vec<u128> = exact.map(|(_, place)| place).collect();
    (!places.is_empty()).then(|| hash("exact", places))
}

fn of_shape(shape: &Shape, of_model: fn(&Model) -> u128) -> u128 {
    let of_shape = |part| of_shape(part, of_model);
    match shape {
        Shape::Constraints(model) => of_model(model),
        Shape::Contractors(_) => hash("contractors", []),
        Shape::Paved(paving) => hash(
            "paved",
            paving.boxes.iter().map(|(status, bounds)| hash(&status.to_string(), [of_sides(bounds)])),
        ),
        Shape::Complement(inner) => hash("not", [of_shape(inner)]),
        Shape::Relaxed(parts, outliers) => hash(&format!("all but {outliers}"), parts.iter().map(of_shape)),
        Shape::Projection(body, last) => hash("exists", [of_shape(body), of_sides(last)]),
        Shape::Shifted(body, first) => hash(&format!("from {first}"), [of_shape(body)]),
    }
}
