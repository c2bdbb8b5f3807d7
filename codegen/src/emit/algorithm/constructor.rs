//! A function for each way in which the schema constructs an instance.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::{Context, docs};
use crate::names::{Namespace, ident, snake};

pub(super) fn file(cx: &Context) -> TokenStream {
    let (schema, names) = (cx.schema, cx.names);
    let functions = cx.program.constructors.iter().map(|(constructor, name)| {
        let spellings = constructor.entities.iter().map(|&id| &*schema[id].name);
        let docs = format!("A new `{}`.", Vec::from_iter(spellings).join(" || "));
        let (docs, name) = (docs::markdown(&docs), ident(name));
        let mut taken = Namespace::reserving(&["cx"]);
        let parameters = Vec::from_iter(
            (constructor.attributes.iter()).map(|&id| ident(&taken.claim(snake(&schema[id].name)))),
        );
        let entities = constructor.entities.iter().map(|&id| names.entity_id(id));
        let attributes = constructor.attributes.iter().map(|&id| names.attribute_id(id));
        quote! {
            #docs
            pub fn #name<'e>(cx: rt::Cx<'e> #(, #parameters: impl Into<rt::Dynamic<'e>>)*) -> rt::Object<'e> {
                cx.construct(&[#(#entities),*], &[#((#attributes, #parameters.into())),*])
            }
        }
    });
    let about = docs::inner("The entity constructors that rules and functions call.");
    quote! {
        #about
        #![allow(dead_code, reason = "a schema need not use every value that it constructs")]
        #(#functions)*
    }
}
