//! A function and its derivatives, as text.

use std::fmt;

use ia_core::graph::Definition;
use ia_core::graph::{Graph, NodeId};

/// A function after rewriting, and its derivatives, as formulas to read.
///
/// Each has a line `name = formula` for each entry. Long parts are named `#1`, `#2` and so on, and `a ∩ b`
/// stands for two forms of one expression whose enclosures are intersected. Printing it shows the function.
#[derive(Clone, Debug)]
pub struct Formulas(pub(super) Definition);

impl Formulas {
    /// The function, as `enclose` evaluates it.
    pub fn function(&self) -> String {
        self.lines(|graph, simple| {
            graph.sharpen(simple).into_iter().enumerate().map(|(i, id)| (self.result(i), id)).collect()
        })
    }

    /// The first derivatives that are not zero.
    #[doc(alias = "jacobian")]
    pub fn gradient(&self) -> String {
        self.lines(|graph, simple| {
            let label = |i, j: usize| format!("∂{}/∂{}", self.result(i), self.0.variables[j]);
            let rows = graph.jacobian(simple).into_iter().enumerate();
            rows.flat_map(|(i, row)| row.into_iter().map(move |(j, partial)| (label(i, j), partial)))
                .collect()
        })
    }

    /// The second derivatives that are not zero, each mixed one once.
    pub fn hessian(&self) -> String {
        self.lines(|graph, simple| {
            let (mut entries, names) = (Vec::new(), &self.0.variables);
            for (index, row) in graph.jacobian(simple).iter().enumerate() {
                let label =
                    |i: usize, j: usize| format!("∂²{}/∂{}∂{}", self.result(index), names[j], names[i]);
                entries.extend(graph.hessian(row).into_iter().map(|(i, j, entry)| (label(i, j), entry)));
            }
            entries
        })
    }

    fn result(&self, index: usize) -> String {
        if self.0.results.len() == 1 { self.0.name.clone() } else { format!("{}[{index}]", self.0.name) }
    }

    fn lines(&self, entries: impl FnOnce(&mut Graph, &[NodeId]) -> Vec<(String, NodeId)>) -> String {
        let mut graph = self.0.graph.clone();
        let simple = graph.simplify(&self.0.results);
        let entries = entries(&mut graph, &simple);
        graph.formulas(&entries, &self.0.variables, &self.0.parameters)
    }
}

impl fmt::Display for Formulas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.function().trim_end())
    }
}
