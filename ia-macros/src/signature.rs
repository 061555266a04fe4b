//! A function's signature, as the generated type shows it.

use ia_core::language::Role;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Error, FnArg, GenericParam, Ident, Pat, PatType, Result, ReturnType, Type};

use crate::layout::Layout;
use crate::lower::{SELF, Scope, admits_doubles, concrete, has_attribute, refuse, with_lifetimes};

pub struct Argument {
    pub role: Role,
    /// `None` for a pattern.
    pub name: Option<Ident>,
    /// Its type, with `f64` for each type parameter.
    pub declared: Type,
    pub layout: Layout,
}

pub struct Signature {
    pub arguments: Vec<Argument>,
    pub result: Layout,
}

fn role_of(argument: &PatType, layout: &Layout) -> Result<Role> {
    let can_vary = |layout: &Layout| {
        layout.is_made_of(&|part| {
            !matches!(part, Layout::Discrete | Layout::Slice(_) | Layout::Fallible(_) | Layout::Other)
        })
    };
    let is_self = matches!(&*argument.pat, Pat::Ident(name) if name.ident == SELF);
    let is_marked_variable = has_attribute(&argument.attrs, "var");
    Ok(match layout {
        _ if has_attribute(&argument.attrs, "param") || (is_self && !is_marked_variable) => {
            if layout.is_floats() { Role::Parameters } else { Role::Data }
        }
        Layout::Slice(element) if can_vary(element) => Role::Slice,
        _ if can_vary(layout) => Role::Variables,
        _ if is_marked_variable => {
            return refuse(
                &argument.ty,
                "only floats can be variables, and this holds more: remove `#[var]`",
            );
        }
        _ => Role::Data,
    })
}

impl Signature {
    /// That of a function of one float, for the stub beside an error.
    pub fn stand_in() -> Self {
        Self { arguments: Vec::new(), result: Layout::Real }
    }

    pub fn of(signature: &syn::Signature, scope: &Scope) -> Result<Self> {
        if !admits_doubles(&signature.generics, scope) {
            return refuse(
                &signature.generics,
                "the solvers can give only numbers for a type parameter: call this from another function",
            );
        }
        let types = || signature.generics.params.iter().filter(|own| matches!(own, GenericParam::Type(_)));
        let with_doubles = |declared: &Type| match types().next() {
            Some(_) => syn::parse2(with_lifetimes(concrete(declared, types()), "static")),
            None => Ok(declared.clone()),
        };
        let mut arguments = Vec::new();
        for argument in &signature.inputs {
            let FnArg::Typed(argument) = argument else { continue };
            let declared: Type = with_doubles(&argument.ty)?;
            let layout = Layout::of(&declared, scope)?;
            let (role, name) = (
                role_of(argument, &layout)?,
                if let Pat::Ident(name) = &*argument.pat { Some(name.ident.clone()) } else { None },
            );
            if role == Role::Parameters && name.is_none() {
                return refuse(&argument.pat, "a parameter becomes a field, so give it one name");
            }
            arguments.push(Argument { role, name, declared, layout });
        }
        let ReturnType::Type(_, written) = &signature.output else {
            return refuse(
                &signature.ident,
                "this function returns nothing: add `-> f64`, or an array of them",
            );
        };
        let result = Layout::of(&with_doubles(written)?, scope)?;
        if !result.is_made_of(&|part| !matches!(part, Layout::Other)) {
            return refuse(
                written.to_token_stream(),
                "a result must be made of numbers: return those of the variant that counts",
            );
        }
        let mut signature = Self { arguments, result };
        if signature.has_data() {
            signature
                .arguments
                .iter_mut()
                .filter(|one| one.role == Role::Parameters)
                .for_each(|one| one.role = Role::Data);
        }
        Ok(signature)
    }

    /// Whether it is unrolled for each value of its type, and not once for all.
    pub fn has_data(&self) -> bool {
        !self.has_fixed_result()
            || self.arguments.iter().any(|one| matches!(one.role, Role::Data | Role::Slice))
    }

    /// Whether some type can hold its results' enclosures.
    pub fn has_fixed_result(&self) -> bool {
        let is_counted_by_the_compiler = |part: &Layout| match part {
            Layout::Struct(_) => part.is_counted(),
            _ => !matches!(part, Layout::Slice(_)),
        };
        self.result.is_made_of(&is_counted_by_the_compiler)
    }

    /// Whether it takes and gives only floats in arrays and tuples.
    pub fn is_of_floats(&self) -> bool {
        self.result.is_floats() && self.arguments.iter().all(|one| one.layout.is_floats())
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Argument> {
        self.arguments.iter().filter(move |one| one.role == role)
    }
}

/// The name in UpperCamelCase, after that of the type that it is a method of.
pub fn type_name(function: &Ident, owner: Option<&Ident>) -> Result<Ident> {
    let own = function.unraw().to_string();
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let name: String = owner
        .map(|owner| capitalised(&owner.unraw().to_string()))
        .into_iter()
        .chain(own.split('_').map(capitalised))
        .collect();
    if name == own || name == "Self" || !name.starts_with(char::is_alphabetic) {
        let message = "no type can be named after this function: give it a name in snake_case";
        return Err(Error::new(function.span(), message));
    }
    Ok(Ident::new(&name, function.span()))
}
