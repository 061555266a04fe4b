//! Compiler warnings from a macro.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// A statement that makes the compiler show `message` at `span`. Stable Rust lets a macro warn only by using
/// something deprecated.
pub fn compiler_warning(span: Span, message: &str) -> TokenStream {
    quote_spanned!(span=> {
        #[deprecated(note = #message)]
        const IA_WARNING: () = ();
        let () = IA_WARNING;
    })
}
