//! What generated kernels are written against, and the choice between a kernel and a tape.

use std::marker::PhantomData;

use ia_core::Interval;
use ia_core::backend::{self, Batch, LANES, Slot, Stored, Task};
use ia_core::interval::between;
use ia_core::op::Rule;
use ia_core::program::Form;
use ia_core::step::StepKind;

use super::compiled::{Compiled, Runner, Width};
use super::shape::Shape;

/// The instructions of a kernel, on one interval or on a batch.
pub trait Arithmetic {
    /// A value in registers.
    type Value: Copy;
    /// A value in memory.
    type Memory: Slot;
    /// Reads a value.
    fn load(memory: Self::Memory) -> Self::Value;
    /// Writes a value.
    fn store(value: Self::Value) -> Self::Memory;
    /// Runs a step.
    fn step<K: StepKind>(a: Self::Value, b: Self::Value, c: Self::Value, n: u32) -> Self::Value;
    /// Runs a rule.
    fn rule(rule: Rule, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;
    /// The constant whose bounds have these bits.
    #[inline(always)]
    fn constant(inf: u64, sup: u64) -> Self::Value {
        Self::load(Slot::splat(between(f64::from_bits(inf), f64::from_bits(sup))))
    }
}

/// Every step in line, in vector registers.
struct Inlined<P>(PhantomData<P>);

impl<P: Stored> Arithmetic for Inlined<P> {
    type Value = P;
    type Memory = P::Memory;
    #[inline(always)]
    fn load(memory: P::Memory) -> P {
        P::load(&memory)
    }
    #[inline(always)]
    fn store(value: P) -> P::Memory {
        value.store()
    }
    #[inline(always)]
    fn step<K: StepKind>(a: P, b: P, c: P, n: u32) -> P {
        K::apply(a, b, c, n)
    }
    #[inline(always)]
    fn rule(rule: Rule, a: P, b: P, c: P) -> P {
        let (a, b, c) = (a.store(), b.store(), c.store());
        Self::load(if P::Memory::LANES == 1 {
            Slot::splat(Outlined::rule(rule, a.lane(0), b.lane(0), c.lane(0)))
        } else {
            rule.on_lanes(&a, &b, &c, LANES)
        })
    }
}

/// A call for each step: little to compile, and a small stack frame without optimisation.
struct Outlined;

impl Arithmetic for Outlined {
    type Value = Interval;
    type Memory = Interval;
    #[inline]
    fn load(memory: Interval) -> Interval {
        memory
    }
    #[inline]
    fn store(value: Interval) -> Interval {
        value
    }
    #[inline]
    fn step<K: StepKind>(a: Interval, b: Interval, c: Interval, n: u32) -> Interval {
        K::STEP.on_intervals(a, b, c, n)
    }
    #[inline(never)]
    fn rule(rule: Rule, a: Interval, b: Interval, c: Interval) -> Interval {
        rule.on_intervals(a, b, c)
    }
}

/// Where a program's inputs come from and its outputs go.
pub trait Ports<S> {
    /// Reads an input.
    fn input(&self, index: usize) -> S;
    /// Writes an output.
    fn output(&mut self, index: usize, value: S);
}

/// A [`Form`] as a type, so that only the kernels that are called are compiled.
pub trait FormKind {
    const FORM: Form;
    fn kernel<F: AnyFunction + ?Sized, A: Arithmetic>(ports: &mut impl Ports<A::Memory>);
}

macro_rules! forms {
    ($($form:ident $kernel:ident,)*) => {
        /// A function that the library can read: an annotated one, a recorded one, or a reference to one.
        /// It cannot be implemented by hand.
        #[diagnostic::on_unimplemented(
            message = "`{Self}` is not a function that `ia` can read",
            note = "wrap the function in `interval_fn!` and pass its type, such as `Camel` for `camel`"
        )]
        pub trait AnyFunction {
            /// One bit for each [`Form`] that has a kernel.
            #[doc(hidden)]
            const __KERNELS: u32 = 0;
            /// Whether the kernels are in a crate that is built for speed.
            #[doc(hidden)]
            const __INLINED: bool = false;
            #[doc(hidden)]
            fn __compiled(&self) -> &Compiled;
            #[doc(hidden)]
            fn __parameter(&self, index: usize) -> Interval;
            $(
                #[doc(hidden)]
                fn $kernel<A: Arithmetic>(_: &mut impl Ports<A::Memory>) {}
            )*
        }

        impl<F: AnyFunction> AnyFunction for &F {
            const __KERNELS: u32 = F::__KERNELS;
            const __INLINED: bool = F::__INLINED;
            fn __compiled(&self) -> &Compiled {
                F::__compiled(self)
            }
            #[inline(always)]
            fn __parameter(&self, index: usize) -> Interval {
                F::__parameter(self, index)
            }
            $(
                #[inline(always)]
                fn $kernel<A: Arithmetic>(ports: &mut impl Ports<A::Memory>) {
                    F::$kernel::<A>(ports);
                }
            )*
        }

        /// Runs a function's kernels in line even where its crate has debug assertions. For tests.
        #[derive(Clone, Copy, Debug)]
        pub struct AlwaysInlined<F>(pub F);

        impl<F: AnyFunction> AnyFunction for AlwaysInlined<F> {
            const __KERNELS: u32 = F::__KERNELS;
            const __INLINED: bool = true;
            fn __compiled(&self) -> &Compiled {
                self.0.__compiled()
            }
            fn __parameter(&self, index: usize) -> Interval {
                self.0.__parameter(index)
            }
            $(
                #[inline(always)]
                fn $kernel<A: Arithmetic>(ports: &mut impl Ports<A::Memory>) {
                    F::$kernel::<A>(ports);
                }
            )*
        }

        pub mod form {
            use super::{Arithmetic, AnyFunction, Form, FormKind, Ports};
            $(
                pub struct $form;

                impl FormKind for $form {
                    const FORM: Form = Form::$form;
                    #[inline(always)]
                    fn kernel<F: AnyFunction + ?Sized, A: Arithmetic>(ports: &mut impl Ports<A::Memory>) {
                        F::$kernel::<A>(ports);
                    }
                }
            )*
        }
    };
}

forms! {
    Natural __natural,
    Centered __centered,
    Taylor __taylor,
    Enclose __enclose,
    Regularity __regularity,
    Jacobian __jacobian,
    Hessian __hessian,
    Contract __contract,
}

const fn has_kernel<F: AnyFunction + ?Sized, K: FormKind>() -> bool {
    F::__KERNELS >> K::FORM as u32 & 1 == 1
}

/// A call on one box. A program takes the sides, then the targets, then the parameters.
struct Single<'a, F: ?Sized, K, T, O, const N: usize> {
    function: &'a F,
    sides: &'a [Interval; N],
    targets: &'a T,
    result: &'a mut O,
    form: PhantomData<K>,
}

impl<F: AnyFunction + ?Sized, K, T: Shape, O: Shape, const N: usize> Ports<Interval>
    for Single<'_, F, K, T, O, N>
{
    #[inline(always)]
    fn input(&self, index: usize) -> Interval {
        match index.checked_sub(N) {
            None => self.sides[index],
            Some(index) if index < T::LEN => self.targets.at(index),
            Some(index) => self.function.__parameter(index - T::LEN),
        }
    }
    #[inline(always)]
    fn output(&mut self, index: usize, value: Interval) {
        self.result.put(index, value);
    }
}

impl<F: AnyFunction + ?Sized, K: FormKind, T: Shape, O: Shape, const N: usize> Task
    for Single<'_, F, K, T, O, N>
{
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(mut self) {
        K::kernel::<F, Inlined<One>>(&mut self);
    }
}

/// A call on one box for each lane.
struct Wide<'a, F: ?Sized, O, const N: usize> {
    function: &'a F,
    boxes: &'a [[Interval; N]; LANES],
    results: &'a mut [O; LANES],
}

impl<F: AnyFunction + ?Sized, O: Shape, const N: usize> Ports<Batch> for Wide<'_, F, O, N> {
    #[inline(always)]
    fn input(&self, index: usize) -> Batch {
        if index >= N {
            return Batch::splat(self.function.__parameter(index - N));
        }
        let mut batch = Batch::splat(Interval::ZERO);
        for lane in 0..LANES {
            batch.set_lane(lane, self.boxes[lane][index]);
        }
        batch
    }
    #[inline(always)]
    fn output(&mut self, index: usize, value: Batch) {
        for lane in 0..LANES {
            self.results[lane].put(index, value.lane(lane));
        }
    }
}

/// Calls on whole batches of boxes.
struct Batches<'a, F: ?Sized, K, O, const N: usize> {
    function: &'a F,
    boxes: &'a [[[Interval; N]; LANES]],
    results: &'a mut [[O; LANES]],
    form: PhantomData<K>,
}

impl<F: AnyFunction + ?Sized, K: FormKind, O: Shape, const N: usize> Task for Batches<'_, F, K, O, N> {
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
        for (boxes, results) in self.boxes.iter().zip(self.results) {
            K::kernel::<F, Inlined<Many>>(&mut Wide { function: self.function, boxes, results });
        }
    }
}

impl<S: Width> Runner<S> {
    #[inline(always)]
    pub(super) fn run(&mut self, ports: &mut impl Ports<S>) {
        for (index, input) in self.inputs.iter_mut().enumerate() {
            *input = ports.input(index);
        }
        self.machine.run(&self.inputs);
        for (index, &output) in self.machine.outputs().enumerate() {
            ports.output(index, output);
        }
    }
}

#[inline(never)]
fn run_outlined<F: AnyFunction + ?Sized, K: FormKind>(mut ports: impl Ports<Interval>) {
    K::kernel::<F, Outlined>(&mut ports);
}

/// Runs a form on one box. A function that could not be defined claims nothing.
#[inline(always)]
pub fn run<K: FormKind, F: AnyFunction + ?Sized, O: Shape, const N: usize>(
    function: &F,
    sides: &[Interval; N],
    targets: &impl Shape,
) -> O {
    let mut result = O::ZERO;
    let mut call = Single { function, sides, targets, result: &mut result, form: PhantomData::<K> };
    if const { has_kernel::<F, K>() && F::__INLINED } {
        if let Err(call) = backend::try_vector_backends(call) {
            run_outlined::<F, K>(call);
        }
    } else if const { has_kernel::<F, K>() } {
        run_outlined::<F, K>(call);
    } else if let Some(taped) = function.__compiled().taped_for(K::FORM, N) {
        taped.with_runner(|runner| runner.run(&mut call));
    } else {
        (0..O::LEN).for_each(|index| result.put(index, Interval::ENTIRE));
    }
    result
}

/// Runs a form on each box, in vector lanes. The slices must be of one length.
pub fn run_each<K: FormKind, F: AnyFunction + ?Sized, O: Shape, const N: usize>(
    function: &F,
    all_boxes: &[[Interval; N]],
    all_results: &mut [O],
) {
    let (boxes, results) = (all_boxes.as_chunks().0, all_results.as_chunks_mut().0);
    let mut done = boxes.len() * LANES;
    // Other forms are slow to compile for lanes, and lanes spread the tape's cost of dispatch anyway.
    if const { has_kernel::<F, K>() && F::__INLINED && matches!(K::FORM, Form::Natural) } {
        if backend::try_vector_backends(Batches { function, boxes, results, form: PhantomData::<K> }).is_err()
        {
            done = 0;
        }
    } else if let Some(taped) = function.__compiled().taped_for(K::FORM, N) {
        taped.with_runner(|runner| {
            for (boxes, results) in boxes.iter().zip(results) {
                runner.run(&mut Wide { function, boxes, results });
            }
        });
    } else {
        done = 0;
    }
    for (sides, result) in all_boxes[done..].iter().zip(&mut all_results[done..]) {
        *result = run::<K, F, O, N>(function, sides, &());
    }
}
