//! The view of an entity.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, describe, docs};
use crate::ir::{AttributeKind, EntityId, Member, Type};

pub(super) fn items(cx: &Context, id: EntityId) -> TokenStream {
    let (schema, names) = (cx.schema, cx.names);
    let (owned, view) = (names.entity(id), names.view(id));
    let parent = schema[id].supertypes.first().copied();
    let (inner, wrapped) = match parent.map(|parent| names.view(parent)) {
        Some(parent) => (quote!(#parent<'m>), quote!(, #parent)),
        None => (quote!(express_runtime::Instance<'m>), quote!()),
    };

    // The rest comes from the first supertype's view, through `Deref`.
    let is_inherited = |member: Member| {
        parent.is_some_and(|parent| {
            schema[parent].members.contains(&member)
                && names.member(parent, member) == names.member(id, member)
        })
    };
    let members = schema[id].members.iter().copied();
    let accessors = members
        .clone()
        .filter(|&it| !is_inherited(it))
        .map(|it| accessor(cx, id, it));
    let id_method = match members
        .clone()
        .any(|member| names.member(id, member) == "id")
    {
        true => quote!(instance_id),
        false => quote!(id),
    };

    let mut about = format!(
        "An instance of {} or of a subtype, borrowed from its model.",
        docs::link(&owned)
    );
    if let Some(parent) = parent {
        about += &format!("\n\nIt dereferences to [`{}`].", names.view(parent));
    }
    let about = docs::markdown(&about);
    let id_docs = docs::markdown("Its id, which outlives the borrow.");
    quote! {
        #about
        pub struct #view<'m>(#inner);

        impl<'m> #view<'m> {
            #id_docs
            #[inline]
            pub fn #id_method(&self) -> express_runtime::Id<#owned> {
                rt::id_of(self)
            }

            #(#accessors)*
        }

        rt::impl_view!(#view, #owned #wrapped);
    }
}

fn accessor(cx: &Context, entity: EntityId, member: Member) -> TokenStream {
    let attribute = &cx.schema[member.current];
    let (name, id) = (
        cx.names.member(entity, member),
        cx.names.attribute_id(member.current),
    );
    let ty = cx.view_type(&attribute.ty);
    let (result, read) = match (&attribute.kind, &attribute.ty) {
        (AttributeKind::Optional, _) => (quote!(Option<#ty>), quote!(optional)),
        (AttributeKind::Required | AttributeKind::Derived(_), _) => {
            (quote!(express_runtime::Result<#ty>), quote!(required))
        }
        (AttributeKind::Inverse(_), Type::Aggregate(aggregate)) => {
            let referrer = cx.view_type(&aggregate.member);
            (
                quote!(express_runtime::Inverse<'m, #referrer>),
                quote!(inverse),
            )
        }
        (AttributeKind::Inverse(_), _) => {
            (quote!(express_runtime::Result<#ty>), quote!(single_inverse))
        }
    };
    let about = describe::attribute(attribute);
    quote! {
        #about
        #[inline]
        pub fn #name(&self) -> #result {
            rt::#read(self, #id)
        }
    }
}
