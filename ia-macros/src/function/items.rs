//! The type that stands beside a function.

use ia_core::language::Role;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Ident, ItemFn};

use super::checked::Checked;
use super::data;
use super::fields::Fields;
use super::twin::{self, Twin};
use crate::layout::Layout;
use crate::lower::{Scope, conditions, mentions, with_lifetimes};
use crate::signature::{Signature, type_name};
use crate::source::{expectations, source};

/// The lints that generated code is not held to.
pub const ALLOWED: &str = "#[allow(deprecated, unused, non_upper_case_globals, non_local_definitions, private_interfaces, \
    private_bounds, clippy::all, clippy::pedantic, clippy::nursery)]";

/// What a function's block adds to it.
pub struct Context<'a> {
    pub scope: &'a Scope<'a>,
    pub fields: &'a Fields,
    /// Whether even a function with no type may be called from another block.
    pub wants_twin: bool,
    /// Whether no type or module of the block has the function's own name.
    pub is_name_free: bool,
}

fn attributes<'a>(function: &'a ItemFn, names: &[&str]) -> Vec<&'a Attribute> {
    let is_wanted = |attribute: &&Attribute| {
        matches!(attribute.style, syn::AttrStyle::Outer)
            && names.iter().any(|name| attribute.path().is_ident(name))
    };
    function.attrs.iter().filter(is_wanted).collect()
}

/// The generated type's name and const generics.
struct Generated<'a> {
    checked: &'a Checked<'a>,
    signature: &'a Signature,
    name: Ident,
    visibility: TokenStream,
    generics: Vec<&'a Ident>,
    /// `const N: usize,` for each.
    declarations: TokenStream,
}

pub fn generate(checked: &Checked, context: &Context) -> TokenStream {
    let (function, is_valid, stand_in) = (checked.function, checked.outcome.is_ok(), Signature::stand_in());
    let generated = match &checked.typed {
        Some((name, signature)) if is_valid || !signature.has_data() => {
            Some(Generated::new(checked, name.clone(), signature, context))
        }
        _ if is_valid || checked.member.is_some() => None,
        _ => type_name(&function.sig.ident, None)
            .ok()
            .map(|name| Generated::new(checked, name, &stand_in, context)),
    };
    let Twin { outer, inner } = match checked.member {
        Some(member) if is_valid => twin::of_member(member),
        None if context.is_name_free && (generated.is_some() || context.wants_twin) => {
            twin::of_function(function, is_valid, context.scope)
        }
        _ => Twin::default(),
    };
    if generated.is_none() && inner.is_empty() {
        return TokenStream::new();
    }
    let source = if is_valid { source(&checked.lowering, checked.demand) } else { quote!(loop {}) };
    let (declaration, implementation) =
        generated.map(|own| (own.declaration(), own.implementation(context))).unzip();
    let (conditions, allowed) = (conditions(&function.attrs), ALLOWED.parse::<TokenStream>().ok());
    quote! {
        #declaration
        #outer
        #(#conditions)*
        #allowed
        const _: () = {
            fn __source() -> ::ia::__private::Source { #source }
            #implementation
            #inner
        };
    }
}

/// The type of a function that nobody has asked for, and that cannot be given. To use it is an error that says why.
pub fn refusal(checked: &Checked, context: &Context, reason: &str) -> TokenStream {
    let Some((name, signature)) = &checked.typed else { return TokenStream::new() };
    let visibility = Generated::new(checked, name.clone(), signature, context).visibility;
    let reason = format!("`{}` is no function for the solvers: {reason}", checked.function.sig.ident)
        .replace('{', "{{")
        .replace('}', "}}");
    let inputs = signature
        .arguments
        .iter()
        .filter(|one| one.role != Role::Variables)
        .map(|_| quote!(_: impl __Refused));
    let (conditions, allowed) = (conditions(&checked.function.attrs), ALLOWED.parse::<TokenStream>().ok());
    quote! {
        #(#conditions)*
        #[doc(hidden)]
        #[allow(dead_code)]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[deprecated = #reason]
        #visibility struct #name;
        #(#conditions)*
        #allowed
        const _: () = {
            #[diagnostic::on_unimplemented(message = #reason)]
            trait __Refused {}
            impl #name {
                #[doc(hidden)]
                #visibility fn new(#(#inputs),*) -> Self { Self }
            }
        };
    }
}

impl<'a> Generated<'a> {
    fn new(checked: &'a Checked<'a>, name: Ident, signature: &'a Signature, context: &Context) -> Self {
        let (generics, types): (Vec<_>, Vec<_>) =
            checked.function.sig.generics.const_params().map(|one| (&one.ident, &one.ty)).unzip();
        // A trait's method is as visible as its type.
        let owner = checked
            .member
            .filter(|member| member.implemented.is_some())
            .and_then(|member| member.owner_name());
        let visibility = owner
            .and_then(|owner| context.scope.declaration(owner))
            .map_or(&checked.function.vis, |own| own.visibility);
        Self {
            checked,
            signature,
            name,
            visibility: visibility.to_token_stream(),
            declarations: quote!(#(const #generics: #types,)*),
            generics,
        }
    }

    fn own_type(&self) -> TokenStream {
        let (name, generics) = (&self.name, &self.generics);
        quote!(#name<#(#generics),*>)
    }

    /// The name and the layout of each parameter that is a field.
    fn parameters(&self) -> Vec<(&Ident, &Layout)> {
        self.signature
            .with_role(Role::Parameters)
            .filter_map(|one| Some((one.name.as_ref()?, &one.layout)))
            .collect()
    }

    fn declaration(&self) -> TokenStream {
        let Self { checked: Checked { function, member, .. }, name, declarations, visibility, .. } = self;
        // A method's documentation may hold links and examples that mean something else here.
        let carried =
            attributes(function, if member.is_some() { &["deprecated"] } else { &["doc", "deprecated"] });
        let conditions = conditions(&function.attrs);
        let summary = format!(" The function `{}`, for boxes and solvers.", function.sig.ident);
        let fields: Vec<_> = self
            .parameters()
            .into_iter()
            .map(|(name, layout)| {
                let (summary, mirrored) = (format!(" The parameter `{name}`."), layout.mirrored());
                quote!(#[doc = #summary] #visibility #name: #mirrored)
            })
            .collect();
        let copy = (!self.signature.has_data()).then(|| quote!(::core::marker::Copy,));
        let body = match &fields[..] {
            _ if self.signature.has_data() => quote!((::ia::__private::Bound);),
            [] => quote!(;),
            fields => quote!({ #(#fields),* }),
        };
        quote! {
            #(#carried)*
            #(#conditions)*
            #[doc = ""]
            #[doc = #summary]
            #[derive(::core::clone::Clone, #copy ::core::fmt::Debug)]
            #[allow(dead_code, non_snake_case, clippy::pub_underscore_fields, clippy::struct_field_names)]
            #visibility struct #name<#declarations> #body
        }
    }

    fn implementation(&self, context: &Context) -> TokenStream {
        let function = self.function();
        if self.signature.has_data() {
            let own = data::implementation(
                self.checked,
                self.signature,
                context.fields,
                &self.name,
                &self.visibility,
            );
            return quote!(#own #function);
        }
        let (constructor, define) = (self.constructor(), self.define());
        quote!(#constructor #define #function)
    }

    fn constructor(&self) -> Option<TokenStream> {
        let (own_type, declarations, visibility) = (self.own_type(), &self.declarations, &self.visibility);
        let (names, types): (Vec<_>, Vec<_>) =
            self.parameters().into_iter().map(|(name, one)| (name, one.mirrored())).unzip();
        (!names.is_empty()).then(|| {
            quote! {
                #[allow(non_snake_case)]
                impl<#declarations> #own_type {
                    /// The function with these parameters, each given as floats or as intervals.
                    #visibility fn new(#(#names: impl ::ia::__private::IntoShape<#types>),*) -> Self {
                        Self { #(#names: ::ia::__private::IntoShape::into_shape(#names)),* }
                    }
                }
            }
        })
    }

    fn define(&self) -> TokenStream {
        let (own_type, declarations, generics) = (self.own_type(), &self.declarations, &self.generics);
        let written_name = self.checked.function.sig.ident.to_string();
        let (names, counts): (Vec<_>, Vec<_>) =
            self.parameters().into_iter().map(|(name, one)| (name, one.count())).unzip();
        let kernels = self.checked.outcome.as_ref().ok().and_then(Option::as_ref).map(|kernels| {
            let (methods, forms) = (&kernels.methods, kernels.forms);
            // If the outside is not as the kernels took it to be, the tape takes over.
            let expected = expectations(&self.checked.lowering);
            quote! {
                const __KERNELS: ::core::primitive::u32 = if true #(&& (#expected))* { #forms } else { 0 };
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

    /// An expression for the number of variables, if their types show it.
    fn count_of_variables(&self) -> Option<TokenStream> {
        let variables: Vec<_> = self.signature.with_role(Role::Variables).map(|one| &one.layout).collect();
        let is_stub = self.checked.typed.as_ref().is_none_or(|(_, own)| !std::ptr::eq(own, self.signature));
        if is_stub
            || self.signature.with_role(Role::Slice).next().is_some()
            || !variables.iter().all(|one| one.is_counted())
        {
            return None;
        }
        let counts = variables.iter().map(|one| one.count());
        Some(match variables.iter().map(|one| one.literal_count()).sum::<Option<usize>>() {
            Some(count) => proc_macro2::Literal::usize_unsuffixed(count).into_token_stream(),
            None if variables.len() == 1 => variables[0].count(),
            None => quote!(#((#counts))+*),
        })
    }

    fn function(&self) -> TokenStream {
        let (own_type, declarations) = (self.own_type(), &self.declarations);
        let any_length = quote!(#declarations const __N: ::core::primitive::usize);
        if !self.signature.has_fixed_result() {
            return quote! {
                impl<#any_length> ::ia::__private::Takes<__N> for #own_type {}
            };
        }
        let output = with_lifetimes(self.signature.result.mirrored(), "static");
        // A result of a type that is not annotated is an error only where the function is used.
        let mut outside = Vec::new();
        self.signature.result.collect_outside(&mut outside);
        let clause = with_lifetimes(quote!(#(for<'a> #outside: ::ia::__private::Numbers,)*), "a");
        match self.count_of_variables() {
            Some(count)
                if count.clone().into_iter().count() == 1 || !mentions(count.clone(), &self.generics) =>
            {
                quote!(
                    impl<#declarations> ::ia::Function<{ #count }>
                        for #own_type where #clause { type Output = #output; }
                )
            }
            // Stable Rust has no arithmetic on const generics in a type, so the length is asserted instead.
            count => {
                let check = count.map(|count| {
                    quote!(
                        const __LENGTH_FITS: () =
                            ::core::assert!(__N == #count, "the box needs one interval for each variable");
                    )
                });
                quote!(
                    impl<#any_length> ::ia::Function<__N> for #own_type where #clause { type Output =
                        #output; #check }
                )
            }
        }
    }
}
