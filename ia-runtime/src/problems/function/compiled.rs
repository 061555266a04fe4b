//! A function's graph, and the tapes that are built from it when first needed.

use std::sync::{Arc, Mutex, OnceLock};

use ia_core::Interval;
use ia_core::graph::Definition;
use ia_core::language::{Arguments, Source, Unit, define};
use ia_core::program::{Form, Signature};
use ia_core::tape::{Lanes, Machine, Tape};
use ia_core::{Error, backend::Batch};

/// A machine, and room for its inputs.
#[derive(Debug)]
pub struct Runner<S> {
    pub(super) machine: Machine<S>,
    pub(super) inputs: Vec<S>,
}

/// One form on a tape.
#[derive(Debug)]
pub struct Taped {
    tape: Arc<Tape>,
    inputs: usize,
    single: Spares<Interval>,
    batch: Spares<Batch>,
}

/// Runners that are kept between calls, so that several threads can each find one free.
type Spares<S> = [Mutex<Option<Runner<S>>>; 8];

/// What a tape runs on.
pub trait Width: Lanes {
    fn spares(taped: &Taped) -> &Spares<Self>;
}

#[doc(hidden)]
impl Width for Interval {
    fn spares(taped: &Taped) -> &Spares<Self> {
        &taped.single
    }
}

impl Width for Batch {
    fn spares(taped: &Taped) -> &Spares<Self> {
        &taped.batch
    }
}

impl Taped {
    #[inline]
    pub(super) fn with_runner<S: Width>(&self, work: impl FnOnce(&mut Runner<S>)) {
        let (mut kept, mut own) = (S::spares(self).iter().find_map(|spare| spare.try_lock().ok()), None);
        work(kept.as_deref_mut().unwrap_or(&mut own).get_or_insert_with(|| Runner {
            machine: Machine::sharing(self.tape.clone()),
            inputs: vec![S::splat(Interval::ZERO); self.inputs],
        }));
    }
}

/// A function's definition, or why it has none, and its tapes.
#[derive(Debug)]
pub struct Compiled {
    definition: Result<Definition, Error>,
    forms: [OnceLock<Box<Taped>>; Form::COUNT],
}

impl Compiled {
    pub(super) fn new(definition: Result<Definition, Error>) -> Self {
        Self { definition, forms: Default::default() }
    }

    /// The function as a graph.
    pub fn definition(&self) -> Result<&Definition, Error> {
        self.definition.as_ref().map_err(Error::clone)
    }

    /// The outputs of a form's tape. There are none if the function has no definition.
    pub(super) fn run<'a>(&self, form: Form, inputs: impl Iterator<Item = &'a Interval>) -> Vec<Interval> {
        let mut outputs = Vec::new();
        if let Some(taped) = self.taped(form) {
            taped.with_runner(|runner| {
                runner.inputs.clear();
                runner.inputs.extend(inputs);
                runner.machine.run(&runner.inputs);
                outputs.extend(runner.machine.outputs());
            });
        }
        outputs
    }

    #[inline]
    /// The tape, if the function has a definition and this many variables.
    pub(super) fn taped_for(&self, form: Form, variables: usize) -> Option<&Taped> {
        self.definition.as_ref().ok().filter(|definition| definition.variables.len() == variables)?;
        self.taped(form)
    }

    #[inline]
    fn taped(&self, form: Form) -> Option<&Taped> {
        let definition = self.definition.as_ref().ok()?;
        Some(self.forms[form as usize].get_or_init(|| build(definition, form)))
    }
}

#[cold]
fn build(definition: &Definition, form: Form) -> Box<Taped> {
    let signature = Signature::of(definition);
    let targets = if form == Form::Contract { signature.results.len() } else { 0 };
    let tape = Arc::new(Tape::new(&form.program(&mut definition.graph.clone(), signature)));
    let inputs = signature.variables + signature.parameters + targets;
    Box::new(Taped { tape, inputs, single: Default::default(), batch: Default::default() })
}

/// An annotated function, compiled once for each choice of its const generics. Reading takes no lock.
#[derive(Debug, Default)]
pub struct Instances(OnceLock<Box<Instance>>);

/// Some const arguments, the function for them, and the other instances.
type Instance = (Vec<i128>, Compiled, Instances);

impl Instances {
    /// None yet.
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The instance with these const arguments.
    #[inline]
    pub fn get(&self, name: &str, source: fn() -> Source, generics: &[i128]) -> &Compiled {
        let mut link = self;
        loop {
            let (own, compiled, next) =
                link.0.get().map_or_else(|| link.fill(name, source, generics), |known| &**known);
            if own.iter().eq(generics) {
                return compiled;
            }
            link = next;
        }
    }

    /// Out of line, so that no user's crate compiles it.
    #[cold]
    #[inline(never)]
    fn fill(&self, name: &str, source: fn() -> Source, generics: &[i128]) -> &Instance {
        self.0.get_or_init(|| {
            let defined = define(&Unit::from(source()), Arguments { generics, data: &[] });
            let definition = defined.map(|defined| defined.definition).map_err(|halt| halt.into_error(name));
            Box::new((generics.to_vec(), Compiled::new(definition), Self::new()))
        })
    }
}
