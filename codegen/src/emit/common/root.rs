//! The files that tie a common module together.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::super::{Module, docs};
use super::Context;
use super::names::TypeNames;
use crate::common::merged::{Release, Shape};
use crate::ir::EntityId;
use crate::names::{Names, Namespace, camel, ident};

pub(super) fn modules<'a>(cx: &'a Context) -> Vec<Module<'a>> {
    let merged = cx.merged;
    let entities = Vec::from_iter((0..merged.entities.len()).map(Shape::Entity));
    let enumerations = (0..merged.enumerations.len()).map(Shape::Enumeration);
    let mut types =
        Vec::from_iter(enumerations.chain((0..merged.selects.len()).map(Shape::Select)));
    types.sort_by_key(|shape| &cx.names.of(shape).module);
    let mut modules = vec![
        Module::new("mod.rs", || root(cx)),
        Module::new("ids.rs", || ids(cx)),
        Module::new("tables.rs", || tables(cx)),
        Module::new("entities/mod.rs", move || folder(cx, &entities)),
        Module::new("types/mod.rs", move || folder(cx, &types)),
        Module::new("releases/mod.rs", || releases(cx)),
    ];
    for (position, release) in merged.releases.iter().enumerate() {
        let path = format!("releases/{}.rs", release.module_name());
        modules.push(Module::new(path, move || upcasts(cx, position)));
    }
    modules
}

fn path(release: &Release) -> TokenStream {
    release.module.parse().unwrap_or_default()
}

fn root(cx: &Context) -> TokenStream {
    let schemas = Vec::from_iter(
        cx.merged
            .releases
            .iter()
            .map(|it| format!("`{}`", it.schema.name)),
    );
    let mut text = docs::wrap(&format!("One set of types for {}.", schemas.join(", ")));
    text += "\n\n\
        It has every entity, attribute and enumeration item of any release, under the newest name\n\
        and in the newest hierarchy. Each entity has a type that names it, with a constant for each\n\
        attribute that can be set, and a view that reads an instance of a [`Model`]. An accessor gives\n\
        a `Result` if every release requires the attribute, and else an `Option`.";
    if let Some(notice) = &cx.options.attribution {
        text += &format!("\n\n{}", docs::wrap(&docs::escape(notice)));
    }
    let (about, allowed) = (docs::inner(&text), super::super::root::allowed_lints());
    let entities = (!cx.merged.entities.is_empty()).then(|| {
        quote!(
            pub use self::entities::*;
        )
    });
    let has_types = cx.merged.enumerations.len() + cx.merged.selects.len() > 0;
    let types = has_types.then(|| {
        quote!(
            pub use self::types::*;
        )
    });
    let (version, model) = (version(cx), model(cx));
    let gate = cx
        .options
        .feature
        .as_ref()
        .map(|feature| quote!(#[cfg(feature = #feature)]));
    quote! {
        #about
        #allowed

        mod entities;
        mod ids;
        #gate
        mod releases;
        mod tables;
        mod types;

        #entities
        #types

        #[doc(hidden)]
        pub enum Schema {}

        rt::common::impl_schema!(Schema, tables::FAMILY);

        #version
        #model
    }
}

fn version(cx: &Context) -> TokenStream {
    let mut namespace = Namespace::reserving(&["ALL"]);
    let releases = cx.merged.releases.iter();
    let variants = Vec::from_iter(
        releases
            .clone()
            .map(|it| ident(&namespace.claim(camel(it.module_name())))),
    );
    let schemas = releases.map(|it| docs::markdown(&docs::code(&it.schema.name)));
    let [about, all, of] = [
        "A release of the family. An older one compares as less than a newer one.",
        "Every release, from the oldest to the newest.",
        "The release that has this schema, if there is one.",
    ]
    .map(docs::markdown);
    quote! {
        #about
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Version {
            #(#schemas #variants),*
        }

        impl Version {
            #all
            pub const ALL: &[Self] = &[#(Self::#variants),*];

            #of
            pub fn of(schema: express_runtime::reflect::SchemaInfo) -> Option<Self> {
                Some(Self::ALL[tables::FAMILY.release(schema.name())?])
            }
        }
    }
}

fn model(cx: &Context) -> TokenStream {
    let about = docs::markdown("The instances of one file, of any release.");
    if let Some(model) = &cx.options.model_type {
        let model: TokenStream = model.parse().unwrap_or_default();
        return quote!(#about pub type Model = #model;);
    }
    let releases = cx.merged.releases.iter().map(|release| {
        let (path, feature) = (path(release), release.module_name());
        let gate = cx
            .options
            .feature
            .as_ref()
            .map(|_| quote!(#[cfg(feature = #feature)]));
        quote!(#gate <#path::Schema as express_runtime::Schema>::tables)
    });
    let errors = "# Errors\n\nIf it cannot be read, or its header names none of the releases.";
    let open = docs::markdown(&format!(
        "Reads a Part 21 file by the release that it names.\n\n{errors}"
    ));
    let from_bytes = docs::markdown(&format!(
        "Like [`open`], for a file that is in memory.\n\n{errors}"
    ));
    quote! {
        #about
        pub type Model = express_runtime::Store;

        const RELEASES: &[fn() -> &'static rt::Tables] = &[#(#releases),*];

        #open
        pub fn open(path: impl AsRef<std::path::Path>) -> express_runtime::Result<Model> {
            rt::common::open_any(path.as_ref(), RELEASES)
        }

        #from_bytes
        pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> express_runtime::Result<Model> {
            rt::common::read_any(bytes.into(), RELEASES)
        }
    }
}

fn folder(cx: &Context, shapes: &[Shape]) -> TokenStream {
    let modules = shapes.iter().map(|shape| {
        let (gate, module) = (cx.gate(shape), ident(&cx.names.of(shape).module));
        quote!(#gate mod #module;)
    });
    let exports = shapes.iter().map(|shape| {
        let TypeNames {
            owned,
            view,
            module,
            ..
        } = cx.names.of(shape);
        let (gate, module, owned) = (cx.gate(shape), ident(module), ident(owned));
        match (!view.is_empty()).then(|| ident(view)) {
            Some(view) => quote!(#gate pub use self::#module::{#owned, #view};),
            None => quote!(#gate pub use self::#module::#owned;),
        }
    });
    quote!(#(#modules)* #(#exports)*)
}

fn ids(cx: &Context) -> TokenStream {
    let about = docs::inner("The position of each entity in the tables.");
    let constants = cx
        .names
        .entities
        .iter()
        .enumerate()
        .map(|(position, names)| {
            let (name, position) = (ident(&names.id), Literal::usize_unsuffixed(position));
            quote!(pub const #name: EntityId = EntityId(#position);)
        });
    quote! {
        #about
        #![allow(dead_code, unused_imports, reason = "some entities may be switched off")]

        pub mod entity {
            use express_runtime::__private::EntityId;

            #(#constants)*
        }
    }
}

fn tables(cx: &Context) -> TokenStream {
    let merged = cx.merged;
    let id = |entity: usize| {
        let name = ident(&cx.names.entities[entity].id);
        quote!(entity::#name)
    };
    let releases = merged.releases.iter().map(|it| &it.schema.name);
    let entities = merged.entities.iter().map(|entity| {
        let (name, supertypes) = (&entity.name, entity.supertypes.iter().map(|&it| id(it)));
        let attributes = entity.members.iter().map(|it| &it.name);
        quote!((#name, &[#(#supertypes),*], &[#(#attributes),*]))
    });
    let annotation = &merged.annotation;
    let former_entities = annotation.entities.iter().filter_map(|entry| {
        let (old, entity) = (&entry.owner, id(merged.entity_named(&entry.value)?));
        Some(quote!((#old, #entity)))
    });
    let former = |release: &str, owner: &str, old: &str, new: &str| {
        let entity = id(merged.entity_named(owner)?);
        let release = match release {
            "" => quote!(None),
            name => quote!(Some(#name)),
        };
        Some(quote!((#entity, #old, #new, #release)))
    };
    let former_attributes = (annotation.attributes.iter())
        .filter_map(|it| former(&it.release, &it.owner, &it.member, &it.value));
    let split_inverses = annotation.inverses.iter().flat_map(|entry| {
        let parts = (entry.value.keys()).filter(|part| !part.eq_ignore_ascii_case(&entry.member));
        parts.filter_map(|part| former("", &entry.owner, &entry.member, part))
    });
    let former_items = annotation.items.iter().map(|entry| {
        let (old, new) = (
            entry.member.to_ascii_uppercase(),
            entry.value.to_ascii_uppercase(),
        );
        quote!((#old, #new))
    });
    let about = docs::inner("The names by which entities and attributes are found in a model.");
    quote! {
        #about

        pub static FAMILY: rt::common::Family = rt::common::Family {
            releases: &[#(#releases),*],
            former_entities: &[#(#former_entities),*],
            former_attributes: &[#(#former_attributes),*],
            split_inverses: &[#(#split_inverses),*],
            former_items: &[#(#former_items),*],
            entities: &[#(#entities),*],
        };
    }
}

fn releases(cx: &Context) -> TokenStream {
    let about =
        docs::inner("Lets `upcast` take a release's views and ids to those of this module.");
    let modules = cx.merged.releases.iter().map(|release| {
        let name = release.module_name();
        let gate = cx
            .options
            .feature
            .as_ref()
            .map(|_| quote!(#[cfg(feature = #name)]));
        let name = ident(name);
        quote!(#gate mod #name;)
    });
    quote!(#about #(#modules)*)
}

/// Each entity of a release is a subtype of the most specific entity that holds all its instances.
fn upcasts(cx: &Context, position: usize) -> TokenStream {
    let release = &cx.merged.releases[position];
    let own_names = Names::new(&release.schema, &release.words);
    let common_of = |id| (cx.merged).common_supertype(&cx.merged.instances(position, id));
    let first_supertype = |&id: &EntityId| release.schema[id].supertypes.first().copied();
    let calls = release.schema.entity_ids().filter_map(|id| {
        let common = common_of(id)?;
        // It inherits what its first supertype is a subtype of.
        let mut above = std::iter::successors(first_supertype(&id), first_supertype);
        if above.any(|it| common_of(it) == Some(common)) {
            return None;
        }
        let (own, common) = (
            own_names.entity(id),
            ident(&cx.names.entities[common].owned),
        );
        Some(quote!(impl express_runtime::SubtypeOf<#common> for own::#own {}))
    });
    let path = path(release);
    quote! {
        #![allow(unused_imports, reason = "a schema may have no entity")]

        use #path as own;

        #(#calls)*
    }
}
