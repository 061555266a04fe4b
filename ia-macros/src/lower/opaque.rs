//! Makes a type parameter of each `impl Trait` and `dyn Trait` argument whose trait has methods to follow.

use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericParam, Ident, Item, Signature, Type, TypeParamBound, parse_quote};

use super::generics::{FLOAT_TRAITS, is_among};

struct Namer {
    /// The block's own traits.
    traits: Vec<Ident>,
    /// The new parameters of the signature that is being visited. `None` outside its arguments.
    parameters: Option<Vec<GenericParam>>,
}

impl Namer {
    fn is_followed(&self, bound: &TypeParamBound) -> bool {
        let TypeParamBound::Trait(own) = bound else { return false };
        own.path
            .segments
            .last()
            .is_some_and(|last| self.traits.contains(&last.ident) || is_among(FLOAT_TRAITS, &last.ident))
    }
}

impl VisitMut for Namer {
    fn visit_signature_mut(&mut self, signature: &mut Signature) {
        self.parameters = Some(Vec::new());
        signature.inputs.iter_mut().for_each(|argument| self.visit_fn_arg_mut(argument));
        // They come last, where a call that writes its generic arguments leaves them out.
        signature.generics.params.extend(self.parameters.take().unwrap_or_default());
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}

    fn visit_type_mut(&mut self, declared: &mut Type) {
        let bounds = match declared {
            Type::ImplTrait(own) if own.bounds.iter().any(|one| self.is_followed(one)) => {
                own.bounds.to_token_stream()
            }
            Type::TraitObject(syn::TypeTraitObject { bounds, .. })
                if bounds.iter().any(|one| self.is_followed(one)) =>
            {
                quote!(?Sized + #bounds)
            }
            _ => return visit_mut::visit_type_mut(self, declared),
        };
        if let Some(parameters) = &mut self.parameters {
            let name = format_ident!("__Any{}", parameters.len());
            parameters.push(parse_quote!(#name: #bounds));
            *declared = parse_quote!(#name);
        }
    }
}

pub fn name_opaque_arguments(items: &mut [Item]) {
    let traits = items
        .iter()
        .filter_map(|item| if let Item::Trait(own) = item { Some(own.ident.clone()) } else { None });
    let mut namer = Namer { traits: traits.collect(), parameters: None };
    items.iter_mut().for_each(|item| namer.visit_item_mut(item));
}
