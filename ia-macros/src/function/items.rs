//! The items that stand beside a function: its type, and the hidden type that other functions find it by.

use ia_core::language::is_integer_type;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, FnArg, Ident, ItemFn};

use super::Checked;
use crate::lower::conditions;
use crate::signature::{Layout, Signature, mentions, type_name};
use crate::source::{source, standard_names};

/// A hidden type of one of these names would hide what the user's code needs.
const RESERVED: [&str; 9] = ["std", "core", "alloc", "ia", "f64", "f32", "bool", "char", "str"];

fn attributes<'a>(function: &'a ItemFn, names: &[&str]) -> Vec<&'a Attribute> {
    let is_wanted = |attribute: &&Attribute| {
        matches!(attribute.style, syn::AttrStyle::Outer)
            && names.iter().any(|name| attribute.path().is_ident(name))
    };
    function.attrs.iter().filter(is_wanted).collect()
}

/// The generated type's name and const generics.
struct Generated<'a> {
    function: &'a ItemFn,
    name: Ident,
    generics: Vec<&'a Ident>,
    /// `const N: usize,` for each.
    declarations: TokenStream,
}

pub fn generate(checked: &Checked) -> TokenStream {
    let function = checked.function;
    let stand_in = Signature { variables: Layout::Real, parameters: Vec::new(), result: Layout::Real };
    let signature = checked.signature.as_ref().or(checked.outcome.is_err().then_some(&stand_in));
    let (Some(signature), Ok(name)) = (signature, type_name(&function.sig.ident)) else {
        return TokenStream::new();
    };
    let (generics, types): (Vec<_>, Vec<_>) =
        function.sig.generics.const_params().map(|one| (&one.ident, &one.ty)).unzip();
    let generated =
        Generated { function, name, declarations: quote!(#(const #generics: #types,)*), generics };

    let conditions = conditions(&function.attrs);
    let source = if checked.outcome.is_ok() { source(&checked.lowering) } else { quote!(loop {}) };
    let (declaration, constructor) = (generated.declaration(signature), generated.constructor(signature));
    let (define, function_impl) =
        (generated.define(checked, signature), generated.function(checked, signature));
    let (twin, twin_impl) = generated.twin(checked.outcome.is_ok());
    quote! {
        #declaration
        #twin
        #(#conditions)*
        #[allow(deprecated, unused, non_upper_case_globals, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            fn __source() -> ::ia::__private::Source { #source }
            #constructor
            #define
            #function_impl
            #twin_impl
        };
    }
}

impl Generated<'_> {
    fn own_type(&self) -> TokenStream {
        let (name, generics) = (&self.name, &self.generics);
        quote!(#name<#(#generics),*>)
    }

    fn declaration(&self, signature: &Signature) -> TokenStream {
        let Self { function, name, declarations, .. } = self;
        let (carried, visibility) = (attributes(function, &["doc", "deprecated"]), &function.vis);
        let conditions = conditions(&function.attrs);
        let summary = format!(" The function `{}`, for boxes and solvers.", function.sig.ident);
        let fields = signature.parameters.iter().map(|(name, layout)| {
            let (summary, mirrored) = (format!(" The parameter `{name}`."), layout.mirrored());
            quote!(#[doc = #summary] #visibility #name: #mirrored)
        });
        let body = if signature.parameters.is_empty() { quote!(;) } else { quote!({ #(#fields),* }) };
        quote! {
            #(#carried)*
            #(#conditions)*
            #[doc = ""]
            #[doc = #summary]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[allow(dead_code, non_snake_case, clippy::pub_underscore_fields, clippy::struct_field_names)]
            #visibility struct #name<#declarations> #body
        }
    }

    fn constructor(&self, signature: &Signature) -> Option<TokenStream> {
        let (own_type, declarations, visibility) = (self.own_type(), &self.declarations, &self.function.vis);
        let (names, types): (Vec<_>, Vec<_>) =
            signature.parameters.iter().map(|(name, one)| (*name, one.mirrored())).unzip();
        (!names.is_empty()).then(|| {
            quote! {
                #[allow(non_snake_case)]
                impl<#declarations> #own_type {
                    /// The function with these parameters, each given as doubles or as intervals.
                    #visibility fn new(#(#names: impl ::ia::__private::IntoShape<#types>),*) -> Self {
                        Self { #(#names: ::ia::__private::IntoShape::into_shape(#names)),* }
                    }
                }
            }
        })
    }

    fn define(&self, checked: &Checked, signature: &Signature) -> TokenStream {
        let (own_type, declarations, generics) = (self.own_type(), &self.declarations, &self.generics);
        let written_name = self.function.sig.ident.to_string();
        let (names, counts): (Vec<_>, Vec<_>) =
            signature.parameters.iter().map(|(name, one)| (*name, one.count())).unzip();
        let kernels = checked.outcome.as_ref().ok().and_then(Option::as_ref).map(|kernels| {
            let (methods, forms) = (&kernels.methods, kernels.forms);
            // The kernels took these names for the standard constants. If one is not, the tape takes over.
            let are_standard = standard_names(&checked.lowering).map(|(_, is_standard)| is_standard);
            quote! {
                const __KERNELS: ::core::primitive::u32 = if true #(&& #are_standard)* { #forms } else { 0 };
                const __INLINED: ::core::primitive::bool = !::core::cfg!(debug_assertions);
                #methods
            }
        });
        quote! {
            impl<#declarations> ::ia::__private::AnyFunction for #own_type {
                #[inline]
                fn __compiled(&self) -> &::ia::__private::Compiled {
                    static __INSTANCES: ::ia::__private::Instances = ::ia::__private::Instances::new();
                    __INSTANCES.get(#written_name, __source, &[#(#generics as ::core::primitive::i128),*])
                }
                #[inline(always)]
                fn __parameter(&self, mut __index: ::core::primitive::usize) -> ::ia::Interval {
                    #(
                        if __index < (#counts) {
                            return ::ia::__private::Shape::at(&self.#names, __index);
                        }
                        __index -= #counts;
                    )*
                    ::ia::Interval::ENTIRE
                }
                #kernels
            }
        }
    }

    fn function(&self, checked: &Checked, signature: &Signature) -> TokenStream {
        let (own_type, declarations) = (self.own_type(), &self.declarations);
        let (count, output) = (signature.variables.count(), signature.result.mirrored());
        let is_one_name = count.clone().into_iter().count() == 1;
        if checked.signature.is_some() && (is_one_name || !mentions(count.clone(), &self.generics)) {
            return quote!(impl<#declarations> ::ia::Function<{ #count }> for #own_type { type Output = #output; });
        }
        // Stable Rust has no arithmetic on const generics in a type, so the length is asserted instead.
        let check = checked.signature.is_some().then(|| {
            quote!(
                const __LENGTH_FITS: () =
                    ::core::assert!(__N == #count, "the box needs one interval for each variable");
            )
        });
        quote! {
            impl<#declarations const __N: ::core::primitive::usize> ::ia::Function<__N> for #own_type {
                type Output = #output;
                #check
            }
        }
    }

    /// A type with the function's own name, which every `use` of the function brings along.
    fn twin(&self, is_valid: bool) -> (TokenStream, TokenStream) {
        let ItemFn { vis, sig, .. } = self.function;
        let (ident, name, conditions) = (&sig.ident, sig.ident.to_string(), conditions(&self.function.attrs));
        if RESERVED.contains(&&*name) || is_integer_type(&name) {
            return Default::default();
        }
        let inputs = sig
            .inputs
            .iter()
            .filter_map(|input| if let FnArg::Typed(input) = input { Some(&input.ty) } else { None });
        let lifetimes = sig.generics.lifetimes().map(|one| &one.lifetime);
        let constants = sig.generics.const_params().filter(|_| is_valid).map(|one| {
            let (name, declared) = (&one.ident, &one.ty);
            quote!(const #name: #declared = 1;)
        });
        // The bound lets the compiler infer const generics that a call leaves out.
        let output = sig.output.to_token_stream();
        let bound = (is_valid && !self.generics.is_empty())
            .then(|| quote!(: for<#(#lifetimes),*> ::core::ops::Fn(#(#inputs),*) #output));
        let declaration = quote! {
            #(#conditions)*
            #[doc(hidden)]
            #[allow(dead_code, non_camel_case_types, missing_debug_implementations, missing_copy_implementations)]
            #vis enum #ident {}
        };
        let implementation = quote! {
            const _: () = {
                #(#constants)*
                impl #ident {
                    #[doc(hidden)]
                    pub fn path_of<__F #bound>(_: __F) -> &'static ::core::primitive::str { ::core::any::type_name::<__F>() }
                }
            };
            impl ::ia::__private::Annotated for #ident {
                fn source() -> ::ia::__private::Source { __source() }
            }
        };
        (declaration, implementation)
    }
}
