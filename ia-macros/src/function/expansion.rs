//! Takes the items of a block from what was written to what is emitted.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Error, Item, ItemMod};

use super::block::{Block, Form};
use super::{configuration, plain};
use crate::lower::{
    MacroExpander, OwnMacros, Scope, has_attribute, is_annotated, members_of, mentions, name_opaque_arguments,
};

/// The items as the macro reads them, and for each the position of the written item that it is, unless a macro made it.
fn as_read(written: &[Item], text: &str) -> (Vec<Item>, Vec<Option<usize>>) {
    let (mut items, mut origins) = (Vec::new(), Vec::new());
    let has_macros = written.iter().any(|item| matches!(item, Item::Macro(_)));
    for (position, mut expansion) in OwnMacros::default().expand_items(written).into_iter().enumerate() {
        if has_macros {
            configuration::settle_constants(&mut expansion);
        }
        let origin = (!matches!(written[position], Item::Macro(_))).then_some(position);
        origins.extend(expansion.iter().map(|_| origin));
        items.extend(expansion);
    }
    name_opaque_arguments(&mut items);
    items
        .iter_mut()
        .filter(|item| !matches!(item, Item::Mod(_)) && text.contains('!'))
        .for_each(|item| MacroExpander.visit_item_mut(item));
    (items, origins)
}

/// `text` holds the items. Macros run without optimisation, so a pass is left out where that shows nothing for it.
pub fn expand_items(written: &[Item], form: Form, text: &str) -> TokenStream {
    let may_hold_cfg = text.contains("cfg");
    let again = |items: &[Item]| match form {
        Form::Functions => quote!(::ia::interval_fn! { #(#items)* }),
        Form::Container => quote!(::ia::__private::container! { #(#items)* }),
    };
    if may_hold_cfg && let Some(calls) = configuration::settled(&mut written.to_vec(), again) {
        return calls;
    }
    let (items, origins) = as_read(written, text);
    let members = members_of(&items);
    let mut block = Block::lower(form, &items, &origins, Scope::of_module(&items), &members, may_hold_cfg);
    let modules = followed_modules(written, &block);
    block.unroll(form == Form::Container || !modules.is_empty());

    let errors = block.errors();
    let mut output: TokenStream = errors.iter().map(Error::to_compile_error).collect();
    for (position, item) in written.iter().enumerate() {
        let read = origins.iter().position(|&origin| origin == Some(position)).map(|index| &items[index]);
        output.extend(match item {
            Item::Mod(module) if modules.iter().any(|own| std::ptr::eq(*own, module)) => {
                expand_module(module, text)
            }
            _ => plain::item(
                item,
                !errors.is_empty() && read.is_some_and(|own| block.is_required(own)),
                text.contains("erf"),
            ),
        });
    }
    output.extend(block.generated());
    if errors.is_empty() {
        output.extend(block.checks());
    }
    output
}

/// The modules that become blocks of their own. Among functions, those are the ones that a function calls into, and
/// the ones that these name.
fn followed_modules<'a>(written: &'a [Item], block: &Block) -> Vec<&'a ItemMod> {
    let inline = written.iter().filter_map(|item| match item {
        Item::Mod(own)
            if own.content.is_some() && !is_annotated(&own.attrs) && !has_attribute(&own.attrs, "plain") =>
        {
            Some(own)
        }
        _ => None,
    });
    let has_glob = |module: &ItemMod| {
        let glob = format!("{} :: *", module.ident);
        written
            .iter()
            .any(|item| matches!(item, Item::Use(own) if own.to_token_stream().to_string().contains(&glob)))
    };
    let is_used = |module: &&ItemMod| {
        block.form == Form::Container || block.uses_code_of(&module.ident, has_glob(module))
    };
    let (mut followed, mut others): (Vec<_>, Vec<_>) = inline.partition(is_used);
    while let Some(next) = others
        .iter()
        .position(|other| followed.iter().any(|own| mentions(own.to_token_stream(), &[&other.ident])))
    {
        followed.push(others.remove(next));
    }
    followed
}

fn expand_module(module: &ItemMod, text: &str) -> TokenStream {
    let mut expanded = module.clone();
    if let Some((_, content)) = &mut expanded.content {
        *content = vec![Item::Verbatim(expand_items(content, Form::Container, text))];
    }
    expanded.into_token_stream()
}
