//! Enumerations.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, describe, docs};
use crate::ir::{ItemId, TypeId};

pub(super) fn items(cx: &Context, id: TypeId, items: &[(ItemId, String)]) -> TokenStream {
    let (name, spelling) = (cx.names.ty(id), &cx.schema[id].name);
    let variants: Vec<_> = items
        .iter()
        .map(|&(item, _)| cx.names.variant(id, item))
        .collect();
    let texts: Vec<_> = items
        .iter()
        .map(|&(item, _)| &cx.schema[item].name)
        .collect();
    let declarations = variants.iter().zip(&texts).map(|(variant, text)| {
        let about = describe::item(cx, id, text);
        let alias = (variant != text).then(|| quote!(#[doc(alias = #text)]));
        quote!(#about #alias #variant)
    });
    let (about, alias) = (
        describe::named_type(cx, id),
        describe::alias(&name, spelling),
    );
    let all_docs = docs::markdown("Every item, in the order of the schema.");
    quote! {
        #about
        #alias
        #[derive(Debug, PartialEq, PartialOrd, Ord, Hash)]
        pub enum #name {
            #(#declarations),*
        }

        impl #name {
            #all_docs
            pub const ALL: &[Self] = &[#(Self::#variants),*];

            const ITEM_NAMES: &[&str] = &[#(#texts),*];
        }

        rt::impl_enumeration!(#name, #spelling);
    }
}
