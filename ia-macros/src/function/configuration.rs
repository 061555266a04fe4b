//! Resolves `cfg`, which a macro cannot evaluate. It calls itself twice, under a predicate and under its negation,
//! each time with that predicate settled. The compiler keeps one call, so the work grows only with their number.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Item, Meta, parse_quote};

use crate::lower::{conditional_attributes, has_attribute, is_annotated, is_inert};

/// Stands in the place of a `cfg` that fails, until what it is on has been removed.
const REMOVED: &str = "__removed";

/// The predicate of a `cfg`, or of a `cfg_attr` that could change its item, and what it applies.
fn predicate_of(attribute: &Attribute) -> Option<(TokenStream, Option<Vec<Meta>>)> {
    if attribute.path().is_ident("cfg") {
        return Some((attribute.meta.require_list().ok()?.tokens.clone(), None));
    }
    let (predicate, applied) = conditional_attributes(&attribute.meta).filter(|_| !is_inert(attribute))?;
    Some((predicate, Some(applied)))
}

/// A conditional constant is left to the compiler, and so is the double that it makes of it.
fn is_left_alone(item: &Item) -> bool {
    match item {
        Item::Const(_) | Item::Static(_) | Item::Macro(_) => true,
        Item::Fn(syn::ItemFn { attrs, .. }) | Item::Impl(syn::ItemImpl { attrs, .. }) => is_annotated(attrs),
        _ => false,
    }
}

/// Finds the first predicate, or once it is known whether that holds, settles it everywhere.
#[derive(Default)]
struct Settler {
    predicate: Option<TokenStream>,
    holds: Option<bool>,
}

fn is_removed(part: &impl ToTokens) -> bool {
    let leading = |input: syn::parse::ParseStream| {
        let attributes = input.call(Attribute::parse_outer)?;
        input.parse::<TokenStream>().map(|_| attributes)
    };
    let attributes = syn::parse::Parser::parse2(leading, part.to_token_stream()).unwrap_or_default();
    attributes.iter().any(|attribute| attribute.path().is_ident(REMOVED))
}

fn retain<T: ToTokens, P: Default>(list: &mut Punctuated<T, P>) {
    let has_trailing = list.trailing_punct();
    *list = std::mem::take(list).into_iter().filter(|part| !is_removed(part)).collect();
    if has_trailing && !list.is_empty() {
        list.push_punct(P::default());
    }
}

/// For each kind of syntax that holds a list: visits it, and then drops the parts that have been marked.
macro_rules! lists {
    ($($visit:ident($kind:ident) |$own:ident| $drop:expr;)*) => {$(
        fn $visit(&mut self, $own: &mut syn::$kind) {
            visit_mut::$visit(self, $own);
            if self.holds == Some(false) {
                $drop;
            }
        }
    )*};
}

impl VisitMut for Settler {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        for attribute in std::mem::take(attributes) {
            let found = predicate_of(&attribute).filter(|_| matches!(attribute.style, syn::AttrStyle::Outer));
            let own = found.filter(|(own, _)| self.is_own(own));
            match (own.map(|(_, applied)| applied), self.holds) {
                (None, _) | (_, None) => attributes.push(attribute),
                (Some(Some(applied)), Some(true)) => {
                    attributes.extend(applied.iter().map(|meta| parse_quote!(#[#meta])))
                }
                (Some(None), Some(false)) => attributes.push(parse_quote!(#[__removed])),
                _ => {}
            }
        }
    }

    fn visit_expr_mut(&mut self, mut expression: &mut syn::Expr) {
        // A long sum nests to the left, so it is walked in a loop.
        while let syn::Expr::Binary(binary) = expression {
            self.visit_expr_mut(&mut binary.right);
            expression = &mut binary.left;
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    /// A module's items are settled when they are expanded.
    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        self.visit_attributes_mut(&mut module.attrs);
    }

    lists! {
        visit_block_mut(Block) |own| own.stmts.retain(|part| !is_removed(part));
        visit_item_impl_mut(ItemImpl) |own| own.items.retain(|part| !is_removed(part));
        visit_item_trait_mut(ItemTrait) |own| own.items.retain(|part| !is_removed(part));
        visit_expr_match_mut(ExprMatch) |own| own.arms.retain(|part| !is_removed(part));
        visit_item_enum_mut(ItemEnum) |own| retain(&mut own.variants);
        visit_fields_named_mut(FieldsNamed) |own| retain(&mut own.named);
        visit_fields_unnamed_mut(FieldsUnnamed) |own| retain(&mut own.unnamed);
        visit_signature_mut(Signature) |own| retain(&mut own.inputs);
        visit_generics_mut(Generics) |own| retain(&mut own.params);
        visit_expr_struct_mut(ExprStruct) |own| retain(&mut own.fields);
        visit_pat_struct_mut(PatStruct) |own| retain(&mut own.fields);
        visit_expr_array_mut(ExprArray) |own| retain(&mut own.elems);
        visit_expr_tuple_mut(ExprTuple) |own| retain(&mut own.elems);
        visit_expr_call_mut(ExprCall) |own| retain(&mut own.args);
        visit_expr_method_call_mut(ExprMethodCall) |own| retain(&mut own.args);
    }
}

impl Settler {
    /// Whether it is the predicate to settle, which the first one that is met becomes.
    fn is_own(&mut self, predicate: &TokenStream) -> bool {
        self.predicate.get_or_insert_with(|| predicate.clone()).to_string() == predicate.to_string()
    }

    /// In the body of a `macro_rules!`, what a `cfg` is on cannot be found. So it becomes one that needs no settling.
    fn settle_tokens(&mut self, tokens: TokenStream) -> TokenStream {
        let settled = |token| {
            let TokenTree::Group(group) = token else { return token };
            let attribute = syn::parse2::<syn::MetaList>(group.stream()).ok().filter(|list| {
                let text = list.tokens.to_string();
                list.path.is_ident("cfg")
                    && !text.contains('$')
                    && !is_constant(&text)
                    && self.is_own(&list.tokens)
            });
            let inner = match (attribute, self.holds) {
                (Some(_), Some(holds)) => quote!(cfg(#holds)),
                _ => self.settle_tokens(group.stream()),
            };
            let mut new = Group::new(group.delimiter(), inner);
            new.set_span(group.span());
            TokenTree::Group(new)
        };
        tokens.into_iter().map(settled).collect()
    }
    fn settle_items(&mut self, items: &mut Vec<Item>) {
        // An exported macro's `cfg` is settled in the crate that calls it.
        for item in items.iter_mut() {
            if let Item::Macro(syn::ItemMacro { ident: Some(_), mac, attrs, .. }) = item
                && !has_attribute(attrs, "macro_export")
            {
                mac.tokens = self.settle_tokens(mac.tokens.clone());
            }
        }
        items.iter_mut().filter(|item| !is_left_alone(item)).for_each(|item| self.visit_item_mut(item));
        if self.holds == Some(false) {
            items.retain(|item| !is_removed(item));
        }
    }
}

fn is_constant(predicate: &str) -> bool {
    predicate == "true" || predicate == "false"
}

/// Acts on each `cfg(true)` and `cfg(false)` that the expansion of a macro has brought.
pub fn settle_constants(items: &mut Vec<Item>) {
    for holds in [true, false] {
        Settler { predicate: Some(quote!(#holds)), holds: Some(holds) }.settle_items(items);
    }
}

/// The two calls, if there is a predicate to settle. `again` makes one call of items.
pub fn settled(items: &mut Vec<Item>, again: impl Fn(&[Item]) -> TokenStream) -> Option<TokenStream> {
    let mut finder = Settler::default();
    finder.settle_items(items);
    let predicate = finder.predicate?;
    let [yes, no] = [true, false].map(|holds| {
        let mut items = items.clone();
        Settler { predicate: Some(predicate.clone()), holds: Some(holds) }.settle_items(&mut items);
        again(&items)
    });
    Some(quote!(#[cfg(#predicate)] #yes #[cfg(not(#predicate))] #no))
}
