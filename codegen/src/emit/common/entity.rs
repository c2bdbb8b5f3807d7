//! An entity of a common module: the type that names it, and its view.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::{docs, hierarchy};
use super::{Context, describe};
use crate::common::merged::{Presence, Shape};
use crate::names::ident;

pub(super) fn items(cx: &Context, index: usize) -> TokenStream {
    let (marker, view) = (marker(cx, index), view(cx, index));
    quote!(#marker #view)
}

fn marker(cx: &Context, index: usize) -> TokenStream {
    let (entity, names) = (&cx.merged.entities[index], &cx.names.entities[index]);
    let (name, view, id) = (ident(&names.owned), ident(&names.view), ident(&names.id));
    let about = describe::entity(cx, index);
    let constants = (0..entity.members.len()).map(|position| constant(cx, index, position));
    let constants = (!entity.members.is_empty()).then(|| quote!(impl #name { #(#constants)* }));
    let name_of = |entity: usize| ident(&cx.names.entities[entity].owned);
    let supertypes = entity.supertypes.first().map(|&first| {
        let all = entity.lineage.iter().rev().skip(1).copied();
        let others = Vec::from_iter(all.filter(|&it| !cx.merged.is_a(first, it)).map(name_of));
        hierarchy::subtype(&name, &name_of(first), &others)
    });
    let memberships = memberships(cx, index);
    quote! {
        #about
        pub enum #name {}

        #constants

        rt::common::impl_entity!(#name, #view, Schema, entity::#id);
        #supertypes
        #memberships
    }
}

/// Lets the entity's id go into each `SELECT` that lists it or a supertype.
fn memberships(cx: &Context, entity: usize) -> TokenStream {
    let (name, site) = (
        ident(&cx.names.entities[entity].owned),
        cx.site(&Shape::Entity(entity)),
    );
    let mut own = selects_of(cx, entity);
    let first = cx.merged.entities[entity].supertypes.first();
    let inherited = first.and_then(|&first| {
        let supertype = (
            &ident(&cx.names.entities[first].owned),
            &*selects_of(cx, first),
        );
        hierarchy::inherit_memberships(&name, &mut own, supertype)
    });
    let selects = own.into_iter().map(|(select, listed)| {
        (
            Shape::Select(select),
            ident(&cx.names.entities[listed].owned),
        )
    });
    let (always, gated): (Vec<_>, Vec<_>) =
        selects.partition(|it| gate(cx, entity, cx.is_core(&it.0)).is_none());
    let calls = [always, gated].into_iter().filter_map(|selects| {
        let gate = gate(cx, entity, cx.is_core(&selects.first()?.0));
        let selects = selects.iter().map(|(select, listed)| {
            let select = cx.owned_type(select, site);
            quote!(#select = #listed)
        });
        Some(quote!(#gate rt::impl_members!(#name, [#(#selects),*]);))
    });
    quote!(#inherited #(#calls)*)
}

/// Each `SELECT` that holds the entity, with the entity of its variant there.
fn selects_of(cx: &Context, entity: usize) -> Vec<(usize, usize)> {
    let selects = cx.merged.selects.iter().enumerate();
    Vec::from_iter(selects.filter_map(|(index, select)| {
        let mut listed = select.entities.iter().copied();
        Some((index, listed.find(|&it| cx.merged.is_a(entity, it))?))
    }))
}

/// The attribute for an item in the entity's file. Outside the core, the whole file has one.
fn gate(cx: &Context, entity: usize, is_core: bool) -> Option<TokenStream> {
    cx.gate_unless(is_core || !cx.is_core(&Shape::Entity(entity)))
}

fn constant(cx: &Context, entity: usize, position: usize) -> TokenStream {
    let member = &cx.merged.entities[entity].members[position];
    let accessor = &cx.names.members[entity][position];
    let (name, gate) = (
        ident(&accessor.to_ascii_uppercase()),
        gate(cx, entity, member.is_core),
    );
    let position = proc_macro2::Literal::usize_unsuffixed(position);
    let value = quote!(express_runtime::Attribute::at(#position));
    if !member
        .sources
        .iter()
        .any(|&it| cx.merged.attribute(it).is_explicit())
    {
        return quote!(#gate pub(super) const #name: express_runtime::Attribute<Self, ()> = #value;);
    }
    let view = &cx.names.entities[entity].view;
    let about = docs::markdown(&format!("Sets what [`{view}::{accessor}`] reads."));
    let ty = cx.owned_type(&member.shape, cx.site(&Shape::Entity(entity)));
    quote!(#about #gate pub const #name: express_runtime::Attribute<Self, #ty> = #value;)
}

fn view(cx: &Context, index: usize) -> TokenStream {
    let (entity, names) = (&cx.merged.entities[index], &cx.names.entities[index]);
    let (name, view) = (ident(&names.owned), ident(&names.view));
    let parent = entity.supertypes.first().copied();
    let mut about = format!(
        "An instance of {} or of a subtype, borrowed from its model.",
        docs::link(&name)
    );
    let (inner, wrapped) = match parent.map(|parent| ident(&cx.names.entities[parent].view)) {
        Some(parent) => {
            about += &format!("\n\nIt dereferences to [`{parent}`].");
            (quote!(#parent<'m>), quote!(, #parent))
        }
        None => (quote!(express_runtime::Instance<'m>), quote!()),
    };

    // The rest comes from the first supertype's view, through `Deref`.
    let holders = entity.lineage.iter().rev().copied();
    let holders =
        holders.filter(|&holder| !parent.is_some_and(|parent| cx.merged.is_a(parent, holder)));
    let inherited = parent
        .into_iter()
        .flat_map(|parent| &cx.merged.entities[parent].lineage);
    let mut taken = Vec::from_iter(inherited.flat_map(|&it| &cx.names.members[it]));
    let mut accessors = Vec::new();
    for holder in holders {
        for (position, method) in cx.names.members[holder].iter().enumerate() {
            // Where two supertypes have one name, `upcast` leads to the second's attribute.
            if holder == index || !taken.contains(&method) {
                taken.push(method);
                accessors.push(accessor(cx, index, holder, position));
            }
        }
    }
    let mut all_methods = entity.lineage.iter().flat_map(|&it| &cx.names.members[it]);
    let id = ident(if all_methods.any(|it| it == "id") {
        "instance_id"
    } else {
        "id"
    });
    let (about, id_docs) = (
        docs::markdown(&about),
        docs::markdown("Its id, which outlives the borrow."),
    );
    quote! {
        #about
        pub struct #view<'m>(#inner);

        impl<'m> #view<'m> {
            #id_docs
            #[inline]
            pub fn #id(&self) -> express_runtime::Id<#name> {
                rt::id_of(self)
            }

            #(#accessors)*
        }

        rt::impl_view!(#view, #name #wrapped);
    }
}

fn accessor(cx: &Context, entity: usize, holder: usize, position: usize) -> TokenStream {
    let member = &cx.merged.entities[holder].members[position];
    let method = &cx.names.members[holder][position];
    let ty = match (member.presence, &member.shape) {
        (Presence::Inverse | Presence::SingleInverse, Shape::Untyped) => {
            quote!(express_runtime::Instance<'m>)
        }
        (_, shape) => cx.view_type(shape, cx.site(&Shape::Entity(entity))),
    };
    let (result, read) = match member.presence {
        Presence::Optional => (quote!(Option<#ty>), quote!(optional)),
        Presence::Required => (quote!(express_runtime::Result<#ty>), quote!(required)),
        Presence::Inverse => (quote!(express_runtime::Inverse<'m, #ty>), quote!(inverse)),
        Presence::SingleInverse => (quote!(express_runtime::Result<#ty>), quote!(single_inverse)),
    };
    let (about, gate) = (
        describe::member(cx, holder, member, method),
        gate(cx, entity, member.is_core),
    );
    let (holder, constant) = (
        ident(&cx.names.entities[holder].owned),
        ident(&method.to_ascii_uppercase()),
    );
    let method = ident(method);
    quote! {
        #about
        #gate
        #[inline]
        pub fn #method(&self) -> #result {
            rt::common::#read(self, #holder::#constant)
        }
    }
}
