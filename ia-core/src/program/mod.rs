//! Straight-line interval code. The macro prints a [`Program`] as Rust and the tape interprets it, so
//! both routes give the same results.
//!
//! A [`Builder`] lowers graph nodes to instructions, shares equal ones, and folds constants.

mod contract;
mod forms;
pub mod tape;

use rustc_hash::FxHashMap;

pub use contract::Narrowed;
pub use forms::{Form, Signature};

use crate::Interval;
use crate::graph::{Graph, Node, NodeId};
use crate::interval::rational;
use crate::op::{Binary, Regularity, Rule, Unary, encode};
use crate::step::Step;
use crate::support::budget;

/// The memory that an instruction takes in a builder's tables, and afterwards on a tape with its register.
const BYTES_TO_BUILD: usize = 128;
const BYTES_ON_TAPE: usize = 48;

/// The result of the instruction of this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub u32);

/// One instruction. Operands that it does not take repeat its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// The input of this index.
    Input(u32),
    /// A constant.
    Constant(Interval),
    /// A step in vector lanes, with its exponent if it takes one.
    Step(Step, [Value; 3], u32),
    /// A rule applied to each lane.
    Rule(Rule, [Value; 3]),
}

impl Instruction {
    /// Its operands.
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Step(_, operands, _) | Self::Rule(_, operands) => operands,
            _ => &[],
        }
    }
}

/// Instructions, each using earlier ones only, and all needed by an output.
#[derive(Clone, Debug)]
pub struct Program {
    /// The instructions.
    pub instructions: Vec<Instruction>,
    /// The results.
    pub outputs: Vec<Value>,
}

/// Where the parameters of a graph come from.
#[derive(Clone, Copy, Debug)]
pub enum Parameters<'a> {
    /// They are the inputs from this index on.
    InputsFrom(usize),
    /// They are known now.
    Known(&'a [Interval]),
}

/// The values of graph nodes on one box. By default variable `i` is input `i`.
#[derive(Debug, Default)]
pub struct Frame {
    variables: FxHashMap<usize, Value>,
    values: FxHashMap<NodeId, Value>,
    levels: FxHashMap<NodeId, Value>,
    voids: Voids,
}

/// What becomes of an operation that has no value anywhere on the box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Voids {
    /// It is the empty set, which adds nothing to another branch.
    #[default]
    Empty,
    /// It empties every result that it may reach.
    Spread,
    /// It counts as any number.
    Entire,
}

impl Frame {
    /// A frame in which these variables have these values instead.
    pub fn with(variables: impl IntoIterator<Item = (usize, Value)>) -> Self {
        Self { variables: variables.into_iter().collect(), ..Self::default() }
    }
}

/// Builds a [`Program`].
pub struct Builder<'a> {
    graph: &'a Graph,
    parameters: Parameters<'a>,
    instructions: Vec<Instruction>,
    values: FxHashMap<Instruction, Value>,
}

/// Encloses an expression that has no variable.
pub fn constant_value(graph: &Graph, parameters: &[Interval], id: NodeId) -> Interval {
    if let Some(value) = graph.as_rational(id) {
        return rational::enclose(value);
    }
    let mut builder = Builder::new(graph, Parameters::Known(parameters));
    let value = builder.evaluate(&mut Frame::default(), id);
    builder.as_constant(value).unwrap_or(Interval::ENTIRE)
}

impl<'a> Builder<'a> {
    /// An empty program over `graph`.
    pub fn new(graph: &'a Graph, parameters: Parameters<'a>) -> Self {
        Self { graph, parameters, instructions: Vec::new(), values: FxHashMap::default() }
    }

    fn push(&mut self, instruction: Instruction) -> Value {
        *self.values.entry(instruction).or_insert_with(|| {
            budget::step(1, BYTES_TO_BUILD + BYTES_ON_TAPE);
            self.instructions.push(instruction);
            Value(self.instructions.len() as u32 - 1)
        })
    }

    /// The input of this index.
    pub fn input(&mut self, index: usize) -> Value {
        self.push(Instruction::Input(index as u32))
    }

    /// A constant.
    pub fn constant(&mut self, value: Interval) -> Value {
        self.push(Instruction::Constant(value))
    }

    /// Its value, if that is known now.
    pub fn as_constant(&self, value: Value) -> Option<Interval> {
        match self.instructions[value.0 as usize] {
            Instruction::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    /// Pads one to three operands, and gives their values if all are known.
    fn padded(&self, given: &[Value]) -> ([Value; 3], Option<[Interval; 3]>) {
        let operands = [0, 1, 2].map(|i| *given.get(i).unwrap_or(&given[0]));
        match operands.map(|value| self.as_constant(value)) {
            [Some(a), Some(b), Some(c)] => (operands, Some([a, b, c])),
            _ => (operands, None),
        }
    }

    fn step_with(&mut self, step: Step, operands: &[Value], n: u32) -> Value {
        match self.padded(operands) {
            (_, Some([a, b, c])) => self.constant(step.on_intervals(a, b, c, n)),
            (operands, None) => self.push(Instruction::Step(step, operands, n)),
        }
    }

    /// Applies a step, in its cheapest form for the operands that are constants.
    pub fn step(&mut self, step: Step, operands: &[Value]) -> Value {
        match (step, operands) {
            (Step::Meet | Step::Hull | Step::Min | Step::Max, &[a, b]) if a == b => a,
            (Step::Meet, &[a, b]) | (Step::Meet, &[b, a])
                if self.as_constant(b) == Some(Interval::ENTIRE) =>
            {
                a
            }
            (Step::MeetSum | Step::MeetDifference, &[a, b, c])
                if self.as_constant(c) == Some(Interval::ENTIRE) =>
            {
                self.step(if step == Step::MeetSum { Step::Add } else { Step::Sub }, &[a, b])
            }
            (Step::Add, &[a, b]) | (Step::Add, &[b, a]) if self.as_constant(b) == Some(Interval::ZERO) => a,
            (Step::Mul, &[a, c]) | (Step::Mul, &[c, a]) if self.is_factor(c) => {
                self.by_constant(a, c, Step::Scale)
            }
            (Step::Div, &[a, c]) if self.is_factor(c) => self.by_constant(a, c, Step::Shrink),
            _ => self.step_with(step, operands, 0),
        }
    }

    /// Whether it is a bounded constant of known sign.
    fn is_factor(&self, value: Value) -> bool {
        self.as_constant(value).is_some_and(|c| c.is_common() && !c.contains(0.0))
    }

    fn by_constant(&mut self, a: Value, constant: Value, step: Step) -> Value {
        let constant = self.as_constant(constant).unwrap_or(Interval::ONE);
        let (step, magnitude) = match (step, constant.abs()) {
            (Step::Scale, c) if c.is_singleton() => (Step::Times, c),
            (Step::Shrink, c) if c.recip().is_singleton() => (Step::Times, c.recip()),
            unchanged => unchanged,
        };
        let factor = self.constant(magnitude);
        let scaled = if magnitude == Interval::ONE { a } else { self.step_with(step, &[a, factor], 0) };
        if constant.sup() < 0.0 { self.step(Step::Neg, &[scaled]) } else { scaled }
    }

    /// Applies a rule.
    pub fn rule(&mut self, rule: Rule, operands: &[Value]) -> Value {
        let decided = self.as_constant(operands[0]);
        match (rule, self.padded(operands)) {
            (_, (_, Some([a, b, c]))) => self.constant(rule.on_intervals(a, b, c)),
            (Rule::IfCertain, ([_, yes, _], _)) if decided == Some(Interval::ONE) => yes,
            (Rule::IfRegular(_), ([_, yes, _], _)) if decided == Some(encode(Regularity::Smooth)) => yes,
            (_, (operands, None)) => self.push(Instruction::Rule(rule, operands)),
        }
    }

    /// The natural extension of `root` on the frame's box.
    pub fn evaluate(&mut self, frame: &mut Frame, root: NodeId) -> Value {
        if let Some(&value) = frame.values.get(&root) {
            return value;
        }
        for id in self.graph.reachable_until(&[root], |id| frame.values.contains_key(&id)) {
            let of = |id: NodeId| frame.values[&id];
            let value = match self.graph.node(id) {
                Node::Variable(i) => {
                    frame.variables.get(&(i as usize)).copied().unwrap_or_else(|| self.input(i as usize))
                }
                Node::Parameter(i) => match self.parameters {
                    Parameters::InputsFrom(first) => self.input(first + i as usize),
                    Parameters::Known(values) => self.constant(values[i as usize]),
                },
                Node::Rational(_) => self.constant(constant_value(self.graph, &[], id)),
                Node::Pi => self.constant(Interval::PI),
                Node::Unary(op, a) => match unary_step(op) {
                    Some(step) => self.step(step, &[of(a)]),
                    None => self.rule(Rule::Unary(op), &[of(a)]),
                },
                Node::Binary(op, a, b) => match binary_step(op) {
                    Some(step) => self.step(step, &[of(a), of(b)]),
                    None => self.rule(Rule::Binary(op), &[of(a), of(b)]),
                },
                Node::Powi(a, 2) => self.step(Step::Sqr, &[of(a)]),
                Node::Powi(a, n) => self.step_with(Step::Powi, &[of(a)], n),
                Node::Select(c, a, b) if frame.voids == Voids::Spread => {
                    self.rule(Rule::StrictSelect, &[of(c), of(a), of(b)])
                }
                Node::Select(c, a, b) => self.rule(Rule::Select, &[of(c), of(a), of(b)]),
            };
            let is_filled = frame.voids == Voids::Entire && !self.graph.is_total(id);
            let value = if is_filled { self.rule(Rule::OrEntire, &[value]) } else { value };
            frame.values.insert(id, value);
        }
        frame.values[&root]
    }

    /// The least [`Regularity`] of `roots` on the frame's box, encoded.
    pub fn regularity(&mut self, frame: &mut Frame, roots: &[NodeId]) -> Value {
        let graph = self.graph;
        let smooth = self.constant(encode(Regularity::Smooth));
        let least = |builder: &mut Self, levels: Vec<Value>| {
            let rough = levels.into_iter().filter(|&level| level != smooth);
            rough.reduce(|a, b| builder.step(Step::Min, &[a, b])).unwrap_or(smooth)
        };
        let level = |frame: &Frame, id: NodeId| frame.levels.get(&id).copied().unwrap_or(smooth);
        for id in graph.reachable_until(roots, |id| graph.is_smooth(id) || frame.levels.contains_key(&id)) {
            let node = graph.node(id);
            let values: Vec<_> = node.operands().map(|a| self.evaluate(frame, a)).collect();
            let mut levels: Vec<_> = node.operands().map(|a| level(frame, a)).collect();
            match node {
                Node::Unary(op, _) if !op.is_smooth() => {
                    levels.push(self.rule(Rule::UnaryRegularity(op), &values))
                }
                Node::Binary(Binary::Div, ..) if self.is_factor(values[1]) => {}
                Node::Binary(op, ..) if !op.is_smooth() => {
                    levels.push(self.rule(Rule::BinaryRegularity(op), &values))
                }
                Node::Select(..) => {
                    levels = vec![
                        levels[0],
                        self.rule(Rule::SelectRegularity, &[values[0], levels[1], levels[2]]),
                    ];
                }
                _ => {}
            }
            let own = least(self, levels);
            frame.levels.insert(id, own);
        }
        least(self, roots.iter().map(|&root| level(frame, root)).collect())
    }

    /// Makes one step of a sum with a multiple, or of two intersections. It gives the same bits sooner.
    fn fuse(&mut self, index: usize) {
        let Instruction::Step(outer, [a, b, _], _) = self.instructions[index] else { return };
        let (wanted, fused, orders) = match outer {
            Step::Add => (Step::Times, Step::AddTimes, [(a, b), (b, a)]),
            Step::Sub => (Step::Times, Step::SubTimes, [(a, b); 2]),
            Step::Meet => (Step::Meet, Step::MeetThree, [(a, b), (b, a)]),
            _ => return,
        };
        for (other, operand) in orders {
            if let Instruction::Step(inner, [x, y, _], _) = self.instructions[operand.0 as usize]
                && inner == wanted
            {
                return self.instructions[index] = Instruction::Step(fused, [x, y, other], 0);
            }
        }
    }

    /// The program that computes `outputs`.
    pub fn finish(mut self, outputs: &[Value]) -> Program {
        budget::release(BYTES_TO_BUILD * self.instructions.len());
        let mut is_needed = vec![false; self.instructions.len()];
        outputs.iter().for_each(|output| is_needed[output.0 as usize] = true);
        for index in (0..self.instructions.len()).rev() {
            if is_needed[index] {
                self.fuse(index);
                self.instructions[index]
                    .operands()
                    .iter()
                    .for_each(|operand| is_needed[operand.0 as usize] = true);
            }
        }
        let (mut instructions, mut moved) = (Vec::new(), Vec::with_capacity(is_needed.len()));
        for (mut instruction, is_needed) in self.instructions.into_iter().zip(is_needed) {
            moved.push(Value(instructions.len() as u32));
            if let Instruction::Step(_, operands, _) | Instruction::Rule(_, operands) = &mut instruction {
                *operands = operands.map(|operand| moved[operand.0 as usize]);
            }
            instructions.extend(is_needed.then_some(instruction));
        }
        Program { instructions, outputs: outputs.iter().map(|output| moved[output.0 as usize]).collect() }
    }
}

fn unary_step(op: Unary) -> Option<Step> {
    match op {
        Unary::Neg => Some(Step::Neg),
        Unary::Abs => Some(Step::Abs),
        Unary::Sqrt => Some(Step::Sqrt),
        _ => None,
    }
}

fn binary_step(op: Binary) -> Option<Step> {
    match op {
        Binary::Add => Some(Step::Add),
        Binary::Sub => Some(Step::Sub),
        Binary::Mul => Some(Step::Mul),
        Binary::Div => Some(Step::Div),
        Binary::Min => Some(Step::Min),
        Binary::Max => Some(Step::Max),
        Binary::Meet => Some(Step::Meet),
        _ => None,
    }
}
