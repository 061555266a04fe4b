//! Prints a function's short programs as Rust. The others are left to the tape.

use std::fmt::Write;

use ia_core::graph::Definition;
use ia_core::op::Rule;
use ia_core::program::{Form, Instruction, Program, Signature};
use proc_macro2::TokenStream;

/// The longest kernel, in instructions. Beyond it, compiling costs more than the tape loses.
const MAX_INSTRUCTIONS: usize = 400;

/// The generated methods of `AnyFunction`, and a bit for each form among them.
#[derive(Default)]
pub struct Kernels {
    pub methods: TokenStream,
    pub forms: u32,
}

/// A form that is no longer than this one, and how many times longer this one is likely to be. A form is
/// not even built if that is too long, since macros run without optimisation.
fn estimate(form: Form) -> (Form, usize) {
    match form {
        Form::Natural | Form::Regularity => (Form::Natural, 1),
        Form::Jacobian | Form::Contract => (Form::Natural, 2),
        Form::Centered => (Form::Jacobian, 1),
        Form::Hessian => (Form::Jacobian, 2),
        Form::Taylor => (Form::Hessian, 1),
        Form::Enclose | Form::LenientJacobian | Form::LenientHessian => (Form::Taylor, 2),
    }
}

pub fn kernels(definition: &Definition) -> Kernels {
    let (mut graph, signature) = (definition.graph.clone(), Signature::of(definition));
    let mut lengths = [usize::MAX; Form::GENERATED.len()];
    lengths[Form::Natural as usize] = graph.reachable(signature.results).len() / 2;
    let (mut code, mut forms) = (String::new(), 0);
    for form in Form::GENERATED {
        let (shorter, factor) = estimate(form);
        let is_callable = form != Form::Hessian || signature.results.len() == 1;
        if lengths[shorter as usize].saturating_mul(factor).max(form.outputs(signature)) > MAX_INSTRUCTIONS {
            continue;
        }
        let program = form.program(&mut graph, signature);
        lengths[form as usize] = program.instructions.len();
        if program.instructions.len() <= MAX_INSTRUCTIONS && is_callable {
            print(&mut code, form, &program);
            forms |= 1 << form as u32;
        }
    }
    code.parse().map(|methods| Kernels { methods, forms }).unwrap_or_default()
}

fn print(code: &mut String, form: Form, program: &Program) {
    let name = format!("{form:?}").to_lowercase();
    let _ = write!(
        code,
        "#[inline(always)] fn __{name}<__A: ::ia::__private::Arithmetic>\
         (__ports: &mut impl ::ia::__private::Ports<__A::Memory>) {{ use ::ia::__private as ia;"
    );
    for (index, instruction) in program.instructions.iter().enumerate() {
        let operands = instruction.operands().iter().map(|value| format!("__{}", value.0));
        let operands = operands.collect::<Vec<_>>().join(",");
        let call = match *instruction {
            Instruction::Input(input) => format!("load(__ports.input({input}))"),
            Instruction::Constant(value) => {
                format!("constant({}, {})", value.inf().to_bits(), value.sup().to_bits())
            }
            Instruction::Step(step, _, n) => format!("step::<ia::kind::{step:?}>({operands}, {n})"),
            Instruction::Rule(rule, _) => format!("rule(ia::Rule::{}, {operands})", rule_path(rule)),
        };
        let _ = write!(code, "let __{index} = __A::{call};");
    }
    for (index, value) in program.outputs.iter().enumerate() {
        let _ = write!(code, "__ports.output({index}, __A::store(__{}));", value.0);
    }
    code.push('}');
}

fn rule_path(rule: Rule) -> String {
    let argument_type = match rule {
        Rule::Unary(_) | Rule::UnaryReverse(_) | Rule::UnaryRegularity(_) => "(ia::Unary::",
        Rule::Binary(_) | Rule::LeftReverse(_) | Rule::RightReverse(_) | Rule::BinaryRegularity(_) => {
            "(ia::Binary::"
        }
        Rule::IfRegular(_) => "(ia::Regularity::",
        _ => "(",
    };
    format!("{rule:?}").replacen('(', argument_type, 1)
}
