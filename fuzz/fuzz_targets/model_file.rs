//! Any bytes give a sound model or a short message, never a panic.

#![no_main]

use ia_core::graph::Node;
use ia_core::minibex;
use ia_core::model::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match minibex::read(bytes, "model") {
        Ok(model) => check(&model),
        Err(error) => {
            let message = error.to_string();
            assert!(message.starts_with("model:") && message.len() < 2_000, "{message}");
            assert!(message.chars().all(|c| c == '\n' || !c.is_control()), "{message:?}");
        }
    }
});

fn check(model: &Model) {
    let objective = model.objective.iter().map(|&(_, goal)| goal);
    let roots: Vec<_> = objective.chain(model.constraints.iter().map(|c| c.expression)).collect();
    for id in model.graph.reachable(&roots) {
        match model.graph.node(id) {
            Node::Variable(index) => assert!((index as usize) < model.variables.len()),
            Node::Parameter(index) => assert!(!model.parameters[index as usize].is_empty()),
            _ => {}
        }
    }
    let domains = model.variables.iter().map(|variable| variable.domain).take(20);
    for range in domains.chain(model.constraints.iter().map(|c| c.range).take(20)) {
        assert!(range.lower.iter().chain(&range.upper).all(|&bound| !model.graph.has_variable(bound)));
        assert!(model.inner(range).is_subset(model.outer(range)));
    }
}
