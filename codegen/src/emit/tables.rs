//! The static description of the schema, which drives the runtime.
//!
//! Entries refer to each other by named constants. The numbers are all in `ids.rs`, so a change to
//! the schema touches few lines of the tables.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{Context, Module, algorithm, docs};
use crate::ir::*;

pub(super) fn modules<'a>(cx: &'a Context) -> [Module<'a>; 5] {
    let schema = cx.schema;
    [
        Module::new("schema/ids.rs", || ids(cx)),
        Module::new("schema/entities.rs", move || {
            let entries = schema.entity_ids().map(|id| entity(cx, id));
            quote!(pub(super) static ENTITIES: &[&rt::EntityDef] = &[#(&#entries),*];)
        }),
        Module::new("schema/attributes.rs", move || {
            let entries = schema.attribute_ids().map(|id| attribute(cx, id));
            quote!(pub(super) static ATTRIBUTES: &[&rt::AttributeDef] = &[#(&#entries),*];)
        }),
        Module::new("schema/types.rs", move || {
            let entries = schema.type_ids().map(|id| named_type(cx, id));
            quote!(pub(super) static TYPES: &[&rt::TypeDef] = &[#(&#entries),*];)
        }),
        Module::new("schema/items.rs", move || {
            let names = schema.items.iter().map(|item| &item.name);
            quote!(pub(super) static ITEMS: &[&str] = &[#(#names),*];)
        }),
    ]
}

fn ids(cx: &Context) -> TokenStream {
    let (schema, names) = (cx.schema, cx.names);
    let module = |name: TokenStream, ty: TokenStream, constants: Vec<Ident>| {
        let numbers = (0..constants.len()).map(Literal::usize_unsuffixed);
        (!constants.is_empty()).then(|| {
            quote! {
                pub mod #name {
                    use express_runtime::__private::#ty;
                    #(pub const #constants: #ty = #ty(#numbers);)*
                }
            }
        })
    };
    let entities = schema
        .entity_ids()
        .map(|id| names.entity_constant(id))
        .collect();
    let types = schema
        .type_ids()
        .map(|id| names.type_constant(id))
        .collect();
    let attributes = schema
        .attribute_ids()
        .map(|id| names.attribute_constant(id))
        .collect();
    let items = schema
        .item_ids()
        .map(|id| names.item_constant(id))
        .collect();
    let modules = [
        module(quote!(entity), quote!(EntityId), entities),
        module(quote!(ty), quote!(TypeId), types),
        module(quote!(attr), quote!(AttributeId), attributes),
        module(quote!(item), quote!(ItemId), items),
    ];
    let about = docs::inner("Positions in the tables.");
    quote! {
        #about
        #![allow(dead_code, reason = "a schema need not use every type that it declares")]
        #(#modules)*
    }
}

pub(super) fn schema(cx: &Context) -> TokenStream {
    let name = &cx.schema.name;
    let global_rules = cx.schema.rule_ids().map(|id| {
        let name = &cx.schema[id].name;
        let rules = algorithm::rule_list(cx, Owner::Rule(id)).unwrap_or(quote!(&[]));
        quote!(rt::GlobalRule { name: #name, rules: #rules })
    });
    let deprecated_attributes = cx.schema.attribute_ids().filter_map(|id| {
        let (note, id) = (
            cx.schema[id].deprecation.as_ref()?,
            cx.names.attribute_id(id),
        );
        Some(quote!((#id, #note)))
    });
    let deprecated_items = cx.schema.type_ids().flat_map(|id| deprecated_items(cx, id));
    quote! {
        static TABLES: rt::Tables = rt::Tables {
            name: #name,
            entities: entities::ENTITIES,
            types: types::TYPES,
            attributes: attributes::ATTRIBUTES,
            items: items::ITEMS,
            global_rules: &[#(#global_rules),*],
            deprecated_attributes: &[#(#deprecated_attributes),*],
            deprecated_items: &[#(#deprecated_items),*],
        };
    }
}

fn deprecated_items(cx: &Context, id: TypeId) -> Vec<TokenStream> {
    let TypeKind::Enumeration(items) = &cx.schema[id].kind else {
        return Vec::new();
    };
    let entries = items.iter().filter_map(|&(item, _)| {
        let note = cx.schema[id].deprecated_items.get(&cx.schema[item].name)?;
        let (ty, item) = (cx.names.type_id(id), cx.names.item_id(item));
        Some(quote!((#ty, #item, #note)))
    });
    entries.collect()
}

fn entity(cx: &Context, id: EntityId) -> TokenStream {
    let (entity, names) = (&cx.schema[id], cx.names);
    let list = |field: TokenStream, entries: Vec<TokenStream>| {
        (!entries.is_empty()).then(|| quote!(#field: &[#(#entries),*]))
    };
    let attribute_ids =
        |ids: &[AttributeId]| -> Vec<_> { ids.iter().map(|&id| names.attribute_id(id)).collect() };
    let skipped = cx.program.skipped_checks.get(&Owner::Entity(id));
    let unique = entity
        .unique
        .iter()
        .enumerate()
        .filter(|&(index, _)| {
            !skipped.is_some_and(|it| it.iter().any(|it| it.unique == Some(index)))
        })
        .map(|(_, UniqueRule { label, attributes })| {
            let attributes = attribute_ids(attributes);
            quote!(rt::UniqueRule { label: #label, attributes: &[#(#attributes),*] })
        });
    let name = &entity.name;
    let fields = [
        Some(quote!(name: #name)),
        entity.is_abstract.then(|| quote!(is_abstract: true)),
        list(
            quote!(supertypes),
            entity
                .supertypes
                .iter()
                .map(|&it| names.entity_id(it))
                .collect(),
        ),
        list(quote!(attributes), attribute_ids(&entity.attributes)),
        list(quote!(unique), unique.collect()),
        algorithm::rule_list(cx, Owner::Entity(id)).map(|rules| quote!(rules: #rules)),
        list(
            quote!(subtypes),
            entity
                .constraints
                .iter()
                .map(|it| subtypes(cx, it))
                .collect(),
        ),
        entity
            .deprecation
            .as_ref()
            .map(|note| quote!(deprecation: Some(#note))),
    ];
    let rest = fields
        .iter()
        .any(Option::is_none)
        .then(|| quote!(..rt::EntityDef::PLAIN));
    let fields = fields.iter().flatten();
    quote!(rt::EntityDef { #(#fields,)* #rest })
}

fn subtypes(cx: &Context, constraint: &Subtypes) -> TokenStream {
    let (variant, parts) = match constraint {
        Subtypes::Entity(id) => {
            let id = cx.names.entity_id(*id);
            return quote!(rt::Subtypes::Entity(#id));
        }
        Subtypes::TotalOver(ids) => {
            let ids = ids.iter().map(|&id| cx.names.entity_id(id));
            return quote!(rt::Subtypes::TotalOver(&[#(#ids),*]));
        }
        Subtypes::OneOf(parts) => (quote!(OneOf), parts),
        Subtypes::And(parts) => (quote!(And), parts),
        Subtypes::AndOr(parts) => (quote!(AndOr), parts),
    };
    let parts = parts.iter().map(|part| subtypes(cx, part));
    quote!(rt::Subtypes::#variant(&[#(#parts),*]))
}

fn attribute(cx: &Context, id: AttributeId) -> TokenStream {
    let attribute = &cx.schema[id];
    let (entity, name) = (cx.names.entity_id(attribute.entity), &attribute.name);
    let kind = match attribute.kind {
        AttributeKind::Required => quote!(Required),
        AttributeKind::Optional => quote!(Optional),
        AttributeKind::Derived(_) => {
            let formula = algorithm::derived_formula(cx, id);
            quote!(Derived(#formula))
        }
        AttributeKind::Inverse(forward) => {
            let forward = cx.names.attribute_id(forward);
            quote!(Inverse(#forward))
        }
    };
    let ty = ty(cx, &attribute.ty);
    let first = attribute
        .redeclares
        .map(|first| cx.names.attribute_id(first));
    let redeclaring = first.map(|first| quote!(.redeclaring(#first)));
    quote!(rt::AttributeDef::new(#entity, #name, rt::AttributeKind::#kind, #ty) #redeclaring)
}

fn named_type(cx: &Context, id: TypeId) -> TokenStream {
    let kind = match &cx.schema[id].kind {
        TypeKind::Defined(defined) => {
            let defined = ty(cx, defined);
            quote!(Defined(#defined))
        }
        TypeKind::Enumeration(items) => {
            let items = items.iter().map(|&(item, _)| cx.names.item_id(item));
            quote!(Enumeration(&[#(#items),*]))
        }
        TypeKind::Select(select) => {
            let members = select.members.iter().map(|member| ty(cx, member));
            let entities = select.entities.iter().map(|&id| cx.names.entity_id(id));
            let types = select.types.iter().map(|&id| cx.names.type_id(id));
            quote!(Select {
                members: &[#(#members),*],
                entities: &[#(#entities),*],
                types: &[#(#types),*],
            })
        }
    };
    let name = &cx.schema[id].name;
    let rules = algorithm::rule_list(cx, Owner::Type(id)).unwrap_or(quote!(&[]));
    quote!(rt::TypeDef { name: #name, kind: rt::TypeKind::#kind, rules: #rules })
}

/// The runtime's `Type`.
pub(super) fn ty(cx: &Context, ty: &Type) -> TokenStream {
    let (variant, argument) = match ty {
        Type::Integer => return quote!(rt::Type::Integer),
        Type::Real => return quote!(rt::Type::Real),
        Type::Number => return quote!(rt::Type::Number),
        Type::Boolean => return quote!(rt::Type::Boolean),
        Type::Logical => return quote!(rt::Type::Logical),
        Type::Generic => return quote!(rt::Type::Generic),
        Type::String(limit) => (quote!(String), width(*limit)),
        Type::Binary(limit) => (quote!(Binary), width(*limit)),
        Type::Entity(id) => (quote!(Entity), cx.names.entity_id(*id)),
        Type::Named(id) => (quote!(Named), cx.names.type_id(*id)),
        Type::Aggregate(inner) => (quote!(Aggregate), aggregate(cx, inner)),
    };
    quote!(rt::Type::#variant(#argument))
}

fn aggregate(cx: &Context, aggregate: &Aggregate) -> TokenStream {
    let kind = match aggregate.kind {
        AggregateKind::Array => quote!(Array),
        AggregateKind::Bag => quote!(Bag),
        AggregateKind::List => quote!(List),
        AggregateKind::Set => quote!(Set),
    };
    let (lower, upper) = (bound(cx, aggregate.lower), bound(cx, aggregate.upper));
    let member = ty(cx, &aggregate.member);
    let unique = aggregate.unique.then(|| quote!(.of_unique()));
    let optional = aggregate.optional.then(|| quote!(.of_optional()));
    quote!(&rt::Aggregate::new(rt::AggregateKind::#kind, #lower, #upper, #member) #unique #optional)
}

fn bound(cx: &Context, bound: Bound) -> TokenStream {
    match bound {
        Bound::Open => quote!(rt::Bound::Open),
        Bound::Fixed(value) => {
            let value = Literal::i64_unsuffixed(value);
            quote!(rt::Bound::Fixed(#value))
        }
        Bound::Computed(id) => {
            let formula = algorithm::bound_formula(cx, id);
            quote!(rt::Bound::Computed(&#formula))
        }
    }
}

fn width(width: Width) -> TokenStream {
    let (variant, limit) = match width {
        Width::Any => return quote!(rt::Width::Any),
        Width::AtMost(limit) => (quote!(AtMost), limit),
        Width::Exactly(limit) => (quote!(Exactly), limit),
    };
    let limit = Literal::u32_unsuffixed(limit);
    quote!(rt::Width::#variant(#limit))
}
