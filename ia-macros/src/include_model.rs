//! `include_model!`.

use std::path::PathBuf;

use ia_core::minibex;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, LitStr, Result};

use crate::warning::compiler_warning;

/// Reads the file now, to report its mistakes and warnings, and embeds it. `include_bytes!` also makes Cargo
/// watch it.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let name: LitStr = syn::parse2(input)?;
    let refuse = |message: String| Error::new(name.span(), message);
    let package = std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| PathBuf::from("."), PathBuf::from);
    let path = std::path::absolute(package.join(name.value())).map_err(|cause| refuse(cause.to_string()))?;
    let model = minibex::read_file(&path).map_err(|mistake| refuse(mistake.to_string()))?;
    let warnings = model.warnings.iter().map(|warning| compiler_warning(name.span(), &warning.to_string()));
    let path = path.to_str().ok_or_else(|| refuse(format!("the path {} is not Unicode", path.display())))?;
    Ok(quote!({
        #(#warnings)*
        ::ia::__private::included(::core::include_bytes!(#path))
    }))
}

/// Has the type of a problem, so that no second error follows.
pub fn stub(error: &Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!({ #error ::ia::Problem::from_bytes(&[]).unwrap() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_errors_with_their_place() {
        let message = |input| expand(input).unwrap_err().to_string();
        assert!(message(quote!("Cargo.toml")).contains("Cargo.toml:1:1: expected `constants`"));
        assert!(message(quote!("absent.mbx")).starts_with("cannot read"));
        assert!(message(quote!(model)).contains("string literal"));
    }
}
