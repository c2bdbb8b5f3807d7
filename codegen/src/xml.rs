//! The annotation for the XML encoding (ISO 10303-28), and the table that it becomes.
//!
//! ```toml
//! [xml]
//! root = "library"
//! namespaces = ["https://example.org/library"]
//!
//! [xml.forms]
//! "book.keywords" = "members"
//! ```

use std::collections::BTreeMap;

use express_parser::{Diagnostic, FileId, Span};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde::Deserialize;
use toml::Spanned;

use crate::annotations::span;
use crate::ir::{AttributeId, Schema, Type};
use crate::suggest::with_suggestion;

/// The module does not declare this file, since it needs the `xml` feature of the runtime.
pub(crate) const FILE: &str = "xml_mapping.rs";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Annotation {
    root: Option<String>,
    prefix: Option<String>,
    namespaces: Vec<String>,
    #[serde(default)]
    declare: BTreeMap<String, String>,
    #[serde(default)]
    forms: BTreeMap<Spanned<String>, Form>,
}

/// The names are those of the runtime's `Form`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Members,
    Rows,
    Repeated,
    Once,
}

/// An annotation whose names are checked.
#[derive(Debug)]
pub(crate) struct Mapping {
    root: Option<String>,
    prefix: String,
    namespaces: Vec<String>,
    declare: BTreeMap<String, String>,
    forms: BTreeMap<AttributeId, Form>,
}

pub(crate) fn apply(
    annotation: Spanned<Annotation>,
    file: FileId,
    schema: &mut Schema,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let place = span(file, annotation.span());
    let Annotation {
        root,
        prefix,
        namespaces,
        declare,
        forms,
    } = annotation.into_inner();
    let prefix = prefix.unwrap_or_else(|| "ex".to_owned());
    let is_name = |name: &String| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'))
    };
    let faults = [
        (schema.xml.is_some(), "an earlier file has `[xml]` too"),
        (!is_name(&prefix), "`prefix` cannot be that of a namespace"),
        (
            declare
                .keys()
                .any(|it| !is_name(it) || *it == prefix || it == "xsi"),
            "a prefix in `declare` is taken, or cannot be that of a namespace",
        ),
        (namespaces.is_empty(), "`namespaces` is empty"),
        (
            !root.iter().all(is_name),
            "`root` cannot be the name of an element",
        ),
    ];
    let faults = faults.into_iter().filter(|(is_found, _)| *is_found);
    diagnostics.extend(faults.map(|(_, fault)| Diagnostic::error(fault).with_label(place, "")));
    let mut mapping = Mapping {
        root,
        prefix,
        namespaces,
        declare,
        forms: BTreeMap::new(),
    };
    for (name, form) in forms {
        match find(schema, name.get_ref(), form, span(file, name.span())) {
            Ok(attribute) => drop(mapping.forms.insert(attribute, form)),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    schema.xml = Some(mapping);
}

fn find(schema: &Schema, name: &str, form: Form, place: Span) -> Result<AttributeId, Diagnostic> {
    let error = |message: String| Diagnostic::error(message).with_label(place, "");
    let (entity, attribute) = (name.split_once('.'))
        .ok_or_else(|| error(format!("`{name}` is not of the form `entity.attribute`")))?;
    let entity = schema.entity_named(entity).ok_or_else(|| {
        let names = schema.entities.iter().map(|it| it.name.as_str());
        with_suggestion(
            error(format!("`{}` declares no entity `{entity}`", schema.name)),
            entity,
            names,
        )
    })?;
    let own = || {
        schema[entity]
            .attributes
            .iter()
            .filter(|&&id| schema[id].redeclares.is_none())
    };
    let id = *own()
        .find(|&&id| schema[id].name.eq_ignore_ascii_case(attribute))
        .ok_or_else(|| {
            let message = format!(
                "`{}` does not introduce an attribute `{attribute}`",
                schema[entity].name
            );
            with_suggestion(
                error(message),
                attribute,
                own().map(|&id| schema[id].name.as_str()),
            )
        })?;
    let member = |ty| match schema.underlying(ty) {
        Type::Aggregate(aggregate) => Some(&aggregate.member),
        _ => None,
    };
    let found = &schema[id];
    let members = member(&found.ty).filter(|_| found.is_explicit());
    let (fits, needs) = match form {
        Form::Members => (
            found.is_inverse() || members.is_some(),
            "an aggregate or an inverse",
        ),
        Form::Rows => (
            members.and_then(member).is_some(),
            "an aggregate of aggregates",
        ),
        Form::Repeated | Form::Once => (found.is_inverse(), "an inverse"),
    };
    fits.then_some(id)
        .ok_or_else(|| error(format!("this form is for {needs}, which `{name}` is not")))
}

impl Mapping {
    pub fn tokens(&self, schema: &Schema) -> TokenStream {
        let root = self
            .root
            .as_ref()
            .map_or(quote!(None), |root| quote!(Some(#root)));
        let (prefix, namespaces) = (&self.prefix, &self.namespaces);
        let declared = self
            .declare
            .iter()
            .map(|(prefix, it)| quote!((#prefix, #it)));
        let forms = self.forms.iter().map(|(&id, form)| {
            let (entity, name) = (&schema[schema[id].entity].name, &schema[id].name);
            let form = format_ident!("{}", format!("{form:?}"));
            quote!((#entity, #name, part28::Form::#form))
        });
        quote! {
            use express_runtime::__private::part28;

            pub(crate) static MAPPING: part28::Mapping = part28::Mapping {
                root: #root,
                prefix: #prefix,
                namespaces: &[#(#namespaces),*],
                declared: &[#(#declared),*],
                forms: &[#(#forms),*],
            };
        }
    }
}
