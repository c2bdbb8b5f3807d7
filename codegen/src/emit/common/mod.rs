//! From the merged releases of a family to the Rust source of its common module.

mod describe;
mod entity;
mod names;
mod root;
mod types;

use std::collections::{BTreeMap, HashSet};

use express_parser::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

use super::Module;
use crate::common::merged::{Merged, Shape};
use names::Names;

/// The choices that change the output.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub attribution: Option<String>,
    pub model_type: Option<String>,
    pub feature: Option<String>,
}

/// What every emitter reads.
struct Context<'a> {
    merged: &'a Merged,
    names: Names,
    options: &'a Options,
}

/// The text of each file, by its path.
pub(crate) fn files(
    merged: &Merged,
    options: &Options,
) -> Result<BTreeMap<String, String>, Diagnostic> {
    if let Some(model) = &options.model_type
        && syn::parse_str::<syn::Type>(model).is_err()
    {
        return Err(Diagnostic::error(format!(
            "the model type `{model}` is not a Rust type"
        )));
    }
    let cx = &Context {
        merged,
        names: Names::new(merged),
        options,
    };
    let mut modules = root::modules(cx);
    for (index, names) in cx.names.entities.iter().enumerate() {
        let path = format!("entities/{}.rs", names.module);
        modules.push(Module::new(path, move || entity::items(cx, index)));
    }
    for (index, names) in cx.names.enumerations.iter().enumerate() {
        let path = format!("types/{}.rs", names.module);
        modules.push(Module::new(path, move || types::enumeration(cx, index)));
    }
    for (index, names) in cx.names.selects.iter().enumerate() {
        let path = format!("types/{}.rs", names.module);
        modules.push(Module::new(path, move || types::select(cx, index)));
    }
    let root_names: HashSet<_> = cx
        .names
        .exported()
        .chain(["Model", "Schema", "Version"])
        .collect();
    super::render(&modules, "a family of schemas", &root_names)
}

impl Context<'_> {
    fn is_core(&self, shape: &Shape) -> bool {
        self.options.feature.is_none() || self.merged.is_core(shape)
    }

    /// The attribute for an item that names the type of `shape`, in a file that is always compiled.
    fn gate(&self, shape: &Shape) -> Option<TokenStream> {
        self.gate_unless(self.is_core(shape))
    }

    fn gate_unless(&self, is_core: bool) -> Option<TokenStream> {
        let feature = self.options.feature.as_ref().filter(|_| !is_core)?;
        Some(quote!(#[cfg(feature = #feature)]))
    }

    /// The type that a view gives, with the lifetime `'m` if it borrows.
    fn view_type(&self, shape: &Shape, site: Site) -> TokenStream {
        match shape {
            Shape::Text => quote!(&'m str),
            Shape::Binary => quote!(express_runtime::BinaryView<'m>),
            Shape::Untyped => quote!(express_runtime::Value<'m>),
            Shape::Entity(_) | Shape::Select(_) => {
                let view = self.path(shape, site, &self.names.of(shape).view);
                if self.borrows(shape) {
                    quote!(#view<'m>)
                } else {
                    view
                }
            }
            Shape::List { member, has_gaps } => match (self.view_type(member, site), has_gaps) {
                (member, true) => quote!(express_runtime::List<'m, Option<#member>>),
                (member, false) => quote!(express_runtime::List<'m, #member>),
            },
            _ => self.owned_type(shape, site),
        }
    }

    /// The type that an attribute is set to.
    fn owned_type(&self, shape: &Shape, site: Site) -> TokenStream {
        let name = || self.path(shape, site, &self.names.of(shape).owned);
        match shape {
            Shape::Integer => quote!(i64),
            Shape::Real => quote!(f64),
            Shape::Boolean => quote!(bool),
            Shape::Logical => quote!(express_runtime::Logical),
            Shape::Text => quote!(String),
            Shape::Binary => quote!(express_runtime::Binary),
            Shape::Untyped => quote!(express_runtime::OwnedValue),
            Shape::Entity(_) => {
                let entity = name();
                quote!(express_runtime::Id<#entity>)
            }
            Shape::Enumeration(_) | Shape::Select(_) => name(),
            Shape::List { member, .. } => {
                let member = self.owned_type(member, site);
                quote!(Vec<#member>)
            }
        }
    }

    /// A file that is always compiled cannot import what is behind the feature.
    fn path(&self, shape: &Shape, site: Site, name: &str) -> TokenStream {
        let name = crate::names::ident(name);
        match site == Site::Core && !self.is_core(shape) {
            true => quote!(super::super::#name),
            false => quote!(#name),
        }
    }

    fn site(&self, shape: &Shape) -> Site {
        if self.is_core(shape) {
            Site::Core
        } else {
            Site::Gated
        }
    }

    /// Whether the [`view_type`](Self::view_type) has a lifetime.
    fn borrows(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Integer
            | Shape::Real
            | Shape::Boolean
            | Shape::Logical
            | Shape::Enumeration(_) => false,
            Shape::Select(select) => {
                let select = &self.merged.selects[*select];
                !select.entities.is_empty() || select.values.values().any(|it| self.borrows(it))
            }
            _ => true,
        }
    }
}

/// Whether a file is always compiled, or only with the feature.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    Core,
    Gated,
}
