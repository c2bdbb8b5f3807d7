//! The struct of an entity.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Context, describe, docs, hierarchy};
use crate::ir::{Attribute, EntityId};

pub(super) fn items(cx: &Context, id: EntityId) -> TokenStream {
    let (schema, names) = (cx.schema, cx.names);
    let entity = &schema[id];
    let (name, view, constant) = (names.entity(id), names.view(id), names.entity_id(id));
    let fields: Vec<(Ident, &Attribute)> = (schema.slots(id))
        .map(|member| (names.member(id, member), &schema[member.current]))
        .filter(|(_, attribute)| attribute.is_explicit())
        .collect();
    let declarations = fields.iter().map(|(field, attribute)| {
        let (about, ty) = (describe::attribute(attribute), cx.field_type(attribute));
        quote!(#about pub #field: #ty)
    });

    let about = describe::entity(cx, id);
    let alias = describe::alias(&name, &entity.name);
    let has_default = !entity.is_abstract && fields.iter().all(|(_, it)| it.is_optional());
    let default = has_default.then(|| quote!(#[derive(Default)]));
    let (sealed, constructor) = match entity.is_abstract {
        true => (Some(quote!(#[non_exhaustive])), None),
        false => (None, Some(constructor(cx, id, &fields))),
    };
    let field_names = fields.iter().map(|(field, _)| field);
    let supertypes = entity.supertypes.first().map(|&first| {
        let all = entity.lineage.iter().rev().skip(1);
        let others = all.filter(|&&it| !schema.is_a(first, it));
        let others = Vec::from_iter(others.map(|&it| names.entity(it)));
        hierarchy::subtype(&name, &names.entity(first), &others)
    });
    let concrete =
        (!entity.is_abstract).then(|| quote!(impl express_runtime::Concrete for #name {}));
    let members = super::select::memberships(cx, id);
    quote! {
        #about
        #alias
        #default
        #sealed
        pub struct #name {
            #(#declarations),*
        }

        #constructor

        rt::impl_entity!(#name, #view, Schema, #constant, [#(#field_names),*]);
        #supertypes
        #members
        #concrete
    }
}

fn constructor(cx: &Context, id: EntityId, fields: &[(Ident, &Attribute)]) -> TokenStream {
    let name = cx.names.entity(id);
    let required = fields
        .iter()
        .filter(|(_, attribute)| !attribute.is_optional());
    let parameters = required.map(|(field, attribute)| {
        let ty = cx.owned_type(&attribute.ty);
        quote!(#field: #ty)
    });
    let values = fields
        .iter()
        .map(|(field, attribute)| match attribute.is_optional() {
            true => quote!(#field: None),
            false => quote!(#field),
        });
    let about = docs::markdown("Takes the required attributes, and leaves optional ones unset.");
    let deprecated = cx.schema[id]
        .deprecation
        .as_ref()
        .map(|it| quote!(#[deprecated(note = #it)]));
    quote! {
        impl #name {
            #about
            #deprecated
            #[inline]
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#values),* }
            }
        }
    }
}
