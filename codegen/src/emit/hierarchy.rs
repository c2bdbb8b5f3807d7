//! The traits that follow from an entity's supertypes.
//!
//! Each takes over what the first supertype has, with one generic implementation. One for every
//! supertype and `SELECT` would add a tenth to the time that rustc needs.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// `others` are the supertypes that `first` does not lead to.
pub(super) fn subtype(name: &Ident, first: &Ident, others: &[Ident]) -> TokenStream {
    let others = (!others.is_empty()).then(|| quote!(, [#(#others),*]));
    quote!(rt::impl_subtype!(#name, #first #others);)
}

/// Takes the memberships of `SELECT`s that the first supertype has out of `own`, and gives the call
/// that inherits them. Nothing is inherited if the entity has a variant of its own in one of them.
pub(super) fn inherit_memberships<T: PartialEq>(
    name: &Ident,
    own: &mut Vec<T>,
    (first, inherited): (&Ident, &[T]),
) -> Option<TokenStream> {
    if inherited.is_empty() || !inherited.iter().all(|it| own.contains(it)) {
        return None;
    }
    own.retain(|it| !inherited.contains(it));
    Some(quote!(rt::inherit_members!(#name, #first);))
}
