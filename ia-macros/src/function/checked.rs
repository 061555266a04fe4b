//! One function or member: lowered, and unrolled as far as the macro can.

use ia_core::ErrorKind;
use ia_core::language::{Arguments, Halt, Kind, Origin, Term, Unit, define, is_standard_method};
use syn::{Error, FnArg, Ident, Item, ItemFn, Result};

use crate::kernel::{Kernels, kernels};
use crate::lower::{Lowering, Member, Scope, has_attribute};
use crate::signature::{Signature, type_name};
use crate::source::Demand;

/// The value that const generics take while a generic function is searched for unsupported code.
const TRIAL_GENERIC: i128 = 4;

pub struct Checked<'a> {
    pub item: &'a Item,
    pub function: &'a ItemFn,
    pub member: Option<&'a Member>,
    pub demand: Demand,
    pub lowering: Lowering<'a>,
    /// The name of its type, and its signature. `None` for a helper, and for a signature that was refused.
    pub typed: Option<(Ident, Signature)>,
    /// No kernels if it can be unrolled only in the user's program.
    pub outcome: Result<Option<Kernels>>,
}

/// Whether the user has said anything about how the solvers are to see it.
pub fn is_marked(function: &ItemFn) -> bool {
    let has_role = |argument: &FnArg| {
        matches!(argument, FnArg::Typed(own)
        if has_attribute(&own.attrs, "param") || has_attribute(&own.attrs, "var"))
    };
    function.sig.inputs.iter().any(has_role)
}

impl<'a> Checked<'a> {
    pub fn lower(
        item: &'a Item,
        function: &'a ItemFn,
        member: Option<&'a Member>,
        demand: Demand,
        mut lowering: Lowering<'a>,
    ) -> Self {
        lowering.evidence.is_checked_on_a_copy = true;
        let entry = match member {
            Some(member) => lowering.member_as_entry(member),
            None => lowering.item(item, 0, function.sig.ident.span()),
        };
        let outcome = entry.and_then(|entry| lowering.finish(entry)).map(|()| None);
        Self { item, function, member, demand, lowering, typed: None, outcome }
    }

    pub fn name_and_signature(&self, scope: &Scope) -> Result<(Ident, Signature)> {
        let owner = self.member.and_then(Member::owner_name);
        Ok((type_name(&self.function.sig.ident, owner)?, Signature::of(&self.function.sig, scope)?))
    }

    /// Tells the interpreter what each argument is. The function is the first item that was lowered.
    fn assign_roles(&mut self) {
        let Some((_, signature)) = &self.typed else { return };
        let function = &mut self.lowering.items[0];
        let arguments = function.parts[3..].iter().zip(&signature.arguments);
        let arguments =
            arguments.map(|(term, argument)| Term { number: argument.role as u32, ..term.clone() });
        function.parts = function.parts[..3].iter().cloned().chain(arguments).collect();
    }

    /// Where values are known only later, it runs on samples, and only what no value could mend is an error.
    pub fn unroll(&mut self) {
        if self.outcome.is_err() {
            return;
        }
        self.assign_roles();
        let Some((_, signature)) = &self.typed else { return };
        let generics = vec![TRIAL_GENERIC; self.function.sig.generics.const_params().count()];
        let is_trial = !generics.is_empty() || signature.has_data();
        self.outcome = match define(
            &Unit::new(self.lowering.items.clone()),
            Arguments { generics: &generics, data: &[] },
        ) {
            Ok(defined) => Ok((!is_trial).then(|| kernels(&defined.definition))),
            Err(Halt::Fault(_, cause)) if is_trial && cause.kind() != ErrorKind::Syntax => Ok(None),
            Err(halt) => {
                self.lowering.error(&halt).or_else(|| self.unreached_refusal()).map_or(Ok(None), Err)
            }
        };
    }

    /// The error in a method that the interpreter did not get to, if only that method can be meant by its name.
    fn unreached_refusal(&self) -> Option<Error> {
        let items = &self.lowering.items;
        let members = || items.iter().filter(|item| item.kind == Kind::Member);
        members().find_map(|member| {
            let reason = &items[member.parts[1].number as usize];
            let is_only = members().filter(|other| other.text == member.text).count() == 1;
            let is_meant = is_only
                && member.parts[2].number != Origin::Operator as u32
                && !is_standard_method(&member.text);
            (reason.kind == Kind::Refused && is_meant)
                .then(|| Error::new(self.lowering.span_of(reason), reason.text.replace('~', " ")))
        })
    }
}
