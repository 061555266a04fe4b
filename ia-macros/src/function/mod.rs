//! `interval_fn!` and `#[ia::function]`: a block of items is kept as written, and gains what the solvers need.

mod block;
mod checked;
mod configuration;
mod data;
mod declarations;
mod expansion;
mod fields;
mod items;
mod plain;
mod twin;

use proc_macro2::TokenStream;
use syn::visit_mut::VisitMut;
use syn::{Error, Item};

use self::block::Form;
use self::expansion::expand_items;
use crate::lower::{Ungrouper, check_nesting, refuse};

pub fn expand_attribute(arguments: &TokenStream, input: TokenStream) -> TokenStream {
    let item = check_nesting(input.clone()).ok().and_then(|()| syn::parse2::<Item>(input.clone()).ok());
    let complaint = match &item {
        Some(Item::Mod(module)) if module.content.is_none() => {
            refuse(module, "this module's file cannot be seen: annotate its items")
        }
        Some(Item::Fn(_) | Item::Impl(_) | Item::Mod(_) | Item::Struct(_) | Item::Enum(_)) | None => {
            if arguments.is_empty() {
                Ok(())
            } else {
                refuse(arguments, "`#[ia::function]` takes no arguments: remove them")
            }
        }
        Some(_) => {
            refuse(&input, "`#[ia::function]` goes on a function, a struct, an enum, an `impl` or a module")
        }
    };
    let form =
        if matches!(item, Some(Item::Impl(_) | Item::Mod(_))) { Form::Container } else { Form::Functions };
    complaint.err().map(Error::into_compile_error).into_iter().chain([expand_as(form, input)]).collect()
}

pub fn expand(input: TokenStream) -> TokenStream {
    expand_as(Form::Functions, input)
}

pub fn expand_container(input: TokenStream) -> TokenStream {
    expand_as(Form::Container, input)
}

fn expand_as(form: Form, input: TokenStream) -> TokenStream {
    match check_nesting(input.clone()).and_then(|()| syn::parse2::<syn::File>(input.clone())) {
        Ok(mut file) => {
            Ungrouper.visit_file_mut(&mut file);
            expand_items(&file.items, form, &input.to_string())
        }
        Err(error) => error.into_compile_error(),
    }
}
