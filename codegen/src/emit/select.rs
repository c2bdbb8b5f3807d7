//! `SELECT`s, flattened to the entities and types at their leaves.

use std::cmp::Reverse;
use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::rust_types::innermost;
use super::{Context, describe, docs, hierarchy};
use crate::ir::{EntityId, Type, TypeId, TypeKind};

/// One variant.
struct Leaf<'a> {
    variant: Ident,
    spelling: &'a str,
    ty: Type,
}

pub(super) fn items(cx: &Context, id: TypeId) -> TokenStream {
    let (name, view) = (cx.names.ty(id), cx.names.type_view(id));
    let (mut entities, types) = members(cx, id);
    let leaves = leaves(cx, &entities, &types);
    let owned = variants(&leaves, |ty| cx.owned_type(ty));
    let getters = getters(cx, &leaves);

    // An instance that is of several members is read as the most specific.
    entities.sort_by_key(|&entity| Reverse(cx.schema[entity].lineage.len()));
    let entities: Vec<_> = entities
        .iter()
        .map(|&entity| cx.names.entity(entity))
        .collect();
    let typed = types.iter().map(|&ty| {
        let (name, id) = (cx.names.ty(ty), cx.names.type_id(ty));
        quote!(#name = #id)
    });
    let members = quote!([#(#entities),*], [#(#typed),*]);

    let link = docs::link(&name);
    let (copy, view) = if cx.borrows(&Type::Named(id)) {
        let about = docs::markdown(&format!("The view of {link}, borrowed from its model."));
        let comparable = is_comparable(cx, id, &mut HashSet::new()).then(|| quote!(, PartialEq));
        let borrowed = variants(&leaves, |ty| cx.view_type(ty));
        let (getters, deref) = match types.is_empty() {
            true => (
                None,
                Some(quote! {
                    rt::impl_select_deref!(#view, [#(#entities),*]);
                    rt::impl_select_display!(#view);
                }),
            ),
            false => (
                getters.map(|getters| quote!(impl<'m> #view<'m> { #getters })),
                None,
            ),
        };
        let view = quote! {
            #about
            #[derive(Clone, Copy, Debug #comparable)]
            pub enum #view<'m> { #borrowed }

            #getters

            rt::impl_select_view!(#view, #members);
            #deref
        };
        (None, view)
    } else {
        let about = docs::markdown(&format!("A view gives {link} itself: it borrows nothing."));
        let getters = getters.map(|getters| quote!(impl #name { #getters }));
        (
            Some(quote!(Copy,)),
            quote!(#getters #about pub type #view = #name;),
        )
    };
    let display = (!types.is_empty()).then(|| {
        let view = cx.view_type(&Type::Named(id));
        quote!(rt::impl_select_display!(#view, Schema, #members);)
    });
    let (about, alias) = (
        describe::named_type(cx, id),
        describe::alias(&name, &cx.schema[id].name),
    );
    quote! {
        #about
        #alias
        #[derive(Clone, #copy Debug, PartialEq)]
        pub enum #name { #owned }

        rt::impl_select!(#name, Schema, #members);

        #view
        #display
    }
}

/// Lets the entity's id convert into each `SELECT` that lists it or one of its supertypes.
pub(super) fn memberships(cx: &Context, entity: EntityId) -> TokenStream {
    let (name, mut own) = (cx.names.entity(entity), selects_of(cx, entity));
    let inherited = cx.schema[entity].supertypes.first().and_then(|&first| {
        let supertype = (&cx.names.entity(first), &*selects_of(cx, first));
        hierarchy::inherit_memberships(&name, &mut own, supertype)
    });
    let selects = own.iter().map(|&(select, listed)| {
        let (select, listed) = (cx.names.ty(select), cx.names.entity(listed));
        quote!(#select = #listed)
    });
    let own = (!own.is_empty()).then(|| quote!(rt::impl_members!(#name, [#(#selects),*]);));
    quote!(#inherited #own)
}

/// Each `SELECT` that holds the entity, with the entity of its variant there. As in reading, that
/// is the most specific one.
fn selects_of(cx: &Context, entity: EntityId) -> Vec<(TypeId, EntityId)> {
    Vec::from_iter(cx.schema.type_ids().filter_map(|id| {
        let TypeKind::Select(select) = &cx.schema[id].kind else {
            return None;
        };
        let listed = select
            .entities
            .iter()
            .filter(|&&it| cx.schema.is_a(entity, it));
        let listed = listed.min_by_key(|&&it| Reverse(cx.schema[it].lineage.len()))?;
        Some((id, *listed))
    }))
}

fn variants(leaves: &[Leaf], rust_type: impl Fn(&Type) -> TokenStream) -> TokenStream {
    let variants = leaves.iter().map(
        |Leaf {
             variant,
             spelling,
             ty,
         }| {
            let (about, ty) = (docs::markdown(&docs::code(spelling)), rust_type(ty));
            quote!(#about #variant(#ty))
        },
    );
    quote!(#(#variants),*)
}

/// The entities of a `SELECT`, and those of its types that are no `SELECT`s.
fn members(cx: &Context, id: TypeId) -> (Vec<EntityId>, Vec<TypeId>) {
    let Some(select) = cx.schema.select(id) else {
        return Default::default();
    };
    let types = select
        .types
        .iter()
        .copied()
        .filter(|&ty| cx.schema.select(ty).is_none());
    (select.entities.clone(), types.collect())
}

fn leaves<'a>(cx: &Context<'a>, entities: &[EntityId], types: &[TypeId]) -> Vec<Leaf<'a>> {
    let entities = entities.iter().map(|&id| Leaf {
        variant: cx.names.entity(id),
        spelling: &cx.schema[id].name,
        ty: Type::Entity(id),
    });
    let types = types.iter().map(|&id| Leaf {
        variant: cx.names.ty(id),
        spelling: &cx.schema[id].name,
        ty: Type::Named(id),
    });
    entities.chain(types).collect()
}

/// Whether the view of `id` holds no untyped `Value`, which has no `==`.
fn is_comparable(cx: &Context, id: TypeId, seen: &mut HashSet<TypeId>) -> bool {
    let ty = Type::Named(id);
    if !seen.insert(id) || cx.is_untyped(&ty) {
        return !cx.is_untyped(&ty);
    }
    match (cx.schema.select(id), innermost(cx.schema.underlying(&ty))) {
        (Some(select), _) => select
            .types
            .iter()
            .all(|&member| is_comparable(cx, member, seen)),
        (None, Type::Named(member)) => is_comparable(cx, *member, seen),
        (None, member) => *member != Type::Generic,
    }
}

/// A method that gives one kind of value, whichever member holds it.
struct Getter {
    name: TokenStream,
    about: &'static str,
    result: TokenStream,
    /// What to make of `value`, if the getter is for this type.
    convert: fn(&Type) -> Option<TokenStream>,
}

fn getters(cx: &Context, leaves: &[Leaf]) -> Option<TokenStream> {
    let getters = [
        Getter {
            name: quote!(as_instance),
            about: "The instance, whatever its entity.",
            result: quote!(express_runtime::Instance<'m>),
            convert: |ty| matches!(ty, Type::Entity(_)).then(|| quote!(value.instance())),
        },
        Getter {
            name: quote!(as_text),
            about: "The string, whatever its type.",
            result: quote!(&'m str),
            convert: |ty| matches!(ty, Type::String(_)).then(|| quote!(value)),
        },
        Getter {
            name: quote!(as_integer),
            about: "The integer, whatever its type.",
            result: quote!(i64),
            convert: |ty| matches!(ty, Type::Integer).then(|| quote!(value.0)),
        },
        Getter {
            name: quote!(as_real),
            about: "The real, or the integer as a real, whatever its type.",
            result: quote!(f64),
            convert: |ty| match ty {
                Type::Real | Type::Number => Some(quote!(value.0)),
                Type::Integer => Some(quote!(value.0 as f64)),
                _ => None,
            },
        },
        Getter {
            name: quote!(as_logical),
            about: "The logical or boolean, whatever its type.",
            result: quote!(express_runtime::Logical),
            convert: |ty| match ty {
                Type::Logical => Some(quote!(value.0)),
                Type::Boolean => Some(quote!(value.0.into())),
                _ => None,
            },
        },
    ];
    let methods: TokenStream = getters
        .iter()
        .filter_map(|it| method(cx, leaves, it))
        .collect();
    (!methods.is_empty()).then_some(methods)
}

fn method(cx: &Context, leaves: &[Leaf], getter: &Getter) -> Option<TokenStream> {
    let Getter {
        name,
        about,
        result,
        convert,
    } = getter;
    let arms = leaves.iter().filter_map(|Leaf { variant, ty, .. }| {
        let value = convert(cx.schema.underlying(ty))?;
        Some(quote!(Self::#variant(value) => Some(#value),))
    });
    let arms: Vec<_> = arms.collect();
    let rest = (arms.len() < leaves.len()).then(|| quote!(_ => None,));
    let about = docs::markdown(about);
    (!arms.is_empty()).then(|| {
        quote! {
            #about
            #[inline]
            pub fn #name(self) -> Option<#result> {
                match self { #(#arms)* #rest }
            }
        }
    })
}
