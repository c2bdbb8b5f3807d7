//! What EXPRESS cannot say about a schema, read from TOML files.
//!
//! ```toml
//! format = 1
//!
//! [words]
//! USERDEFINED = "UserDefined"
//!
//! [deprecated]
//! window_style = "Use window_type."
//! "window.height" = "Use the height of its shape."
//! "window_kind.skylight" = "Use roof_window."
//!
//! [[defect]]
//! rule = "transformer.correct_type"
//! note = "The rule misspells the name of the type."
//! when = "SIZEOF(is_typed_by) = 1"
//! ```
//!
//! The table `[xml]` is described in [`crate::xml`], and `[documentation]` in [`crate::pages`].

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use express_parser::{Diagnostic, FileId, Sources, Span};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::ir::{Defect, Owner, Schema, TypeKind};
use crate::names::camel;
use crate::pages::Pages;
use crate::suggest::with_suggestion;

const FORMAT: u32 = 1;

/// Read on its own first, since a newer format may have keys that this release does not know.
#[derive(Deserialize)]
struct Header {
    format: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    words: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    deprecated: BTreeMap<Spanned<String>, String>,
    #[serde(default)]
    defect: Vec<DefectEntry>,
    documentation: Option<crate::pages::Annotation>,
    xml: Option<Spanned<crate::xml::Annotation>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DefectEntry {
    rule: Spanned<String>,
    note: String,
    when: Option<String>,
}

/// The Rust spelling of enumeration items that run words together, by upper-case item.
#[derive(Default)]
pub(crate) struct WordBreaks(HashMap<String, String>);

impl WordBreaks {
    /// The variant for `item`: from an entry for all of it, or else for its parts.
    pub fn variant(&self, item: &str) -> String {
        let entry = |word: &str| self.0.get(&word.to_ascii_uppercase());
        if let Some(whole) = entry(item) {
            return whole.clone();
        }
        let parts: Vec<_> = item
            .split('_')
            .map(|part| entry(part).map_or(part, |it| it))
            .collect();
        camel(&parts.join("_"))
    }
}

/// Applies the annotations in `file` to `schema` and `words`.
pub(crate) fn apply(
    sources: &mut Sources,
    file: FileId,
    schema: &mut Schema,
    words: &mut WordBreaks,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let document: Document = match read_document(sources.text(file), file) {
        Ok(document) => document,
        Err(diagnostic) => return diagnostics.push(diagnostic),
    };
    for (item, variant) in document.words {
        diagnostics.extend(add_word(words, &item, variant, file).err());
    }
    for (name, note) in document.deprecated {
        diagnostics.extend(deprecate(schema, &name, note, file).err());
    }
    for defect in document.defect {
        diagnostics.extend(add_defect(sources, schema, defect, file).err());
    }
    match document.documentation.map(|it| Pages::new(it, file)) {
        Some(Ok(pages)) => schema.pages = Some(pages),
        Some(Err(diagnostic)) => diagnostics.push(diagnostic),
        None => {}
    }
    if let Some(xml) = document.xml {
        crate::xml::apply(xml, file, schema, diagnostics);
    }
}

pub(crate) fn span(file: FileId, range: Range<usize>) -> Span {
    Span {
        file,
        start: range.start as u32,
        end: range.end as u32,
    }
}

/// Reads a TOML file of annotations, after checking its `format`.
pub(crate) fn read_document<T: DeserializeOwned>(
    text: &str,
    file: FileId,
) -> Result<T, Diagnostic> {
    let invalid = |error: toml::de::Error| {
        Diagnostic::error(format!("invalid annotations: {}", error.message()))
            .with_label(span(file, error.span().unwrap_or_default()), "")
    };
    match toml::from_str::<Header>(text).map_err(invalid)?.format {
        Some(format) if *format.get_ref() == FORMAT => toml::from_str(text).map_err(invalid),
        Some(format) => Err(Diagnostic::error(format!(
            "these annotations have format {}, and this release reads format {FORMAT}",
            format.get_ref()
        ))
        .with_label(span(file, format.span()), "")),
        None => Err(
            Diagnostic::error("these annotations do not state their format")
                .with_label(span(file, 0..0), "")
                .with_help(format!("start the file with `format = {FORMAT}`")),
        ),
    }
}

/// A table serves several schemas, so an entry that one of them has no use for is no error.
fn add_word(
    words: &mut WordBreaks,
    item: &str,
    variant: Spanned<String>,
    file: FileId,
) -> Result<(), Diagnostic> {
    let (place, variant) = (span(file, variant.span()), variant.into_inner());
    let letters = |name: &str| name.replace('_', "").to_ascii_uppercase();
    if letters(item) != letters(&variant) {
        return Err(Diagnostic::error(format!(
            "`{variant}` does not have the letters of `{item}`"
        ))
        .with_label(place, "only case and underscores may differ"));
    }
    if !variant.starts_with(|c: char| c.is_ascii_uppercase())
        || !variant
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_')
        || variant == "Self"
    {
        return Err(
            Diagnostic::error(format!("`{variant}` cannot be the name of a variant"))
                .with_label(place, "write it in UpperCamelCase"),
        );
    }
    words.0.insert(item.to_ascii_uppercase(), variant);
    Ok(())
}

fn find_owner(schema: &Schema, name: &str, place: Span) -> Result<Owner, Diagnostic> {
    let found = schema
        .owners()
        .find(|&owner| schema.owner_name(owner).eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        let error = Diagnostic::error(format!("`{}` declares no `{name}`", schema.name));
        let names = schema.owners().map(|owner| schema.owner_name(owner));
        with_suggestion(error.with_label(place, ""), name, names)
    })
}

fn deprecate(
    schema: &mut Schema,
    name: &Spanned<String>,
    note: String,
    file: FileId,
) -> Result<(), Diagnostic> {
    let place = span(file, name.span());
    if let Some((owner, member)) = name.get_ref().split_once('.') {
        let owner = find_owner(schema, owner, place)?;
        return deprecate_member(schema, owner, member, note, place);
    }
    match find_owner(schema, name.get_ref(), place)? {
        Owner::Entity(id) => schema[id].deprecation = Some(note),
        Owner::Type(id) => schema[id].deprecation = Some(note),
        Owner::Rule(_) => {
            return Err(
                Diagnostic::error("only entities and types can be deprecated")
                    .with_label(place, "this is a rule"),
            );
        }
    }
    Ok(())
}

/// Deprecates an attribute that an entity declares itself, or an item of an enumeration.
fn deprecate_member(
    schema: &mut Schema,
    owner: Owner,
    member: &str,
    note: String,
    place: Span,
) -> Result<(), Diagnostic> {
    let names: Vec<&str> = match owner {
        Owner::Entity(id) => (schema[id].attributes.iter().map(|&it| &*schema[it].name)).collect(),
        Owner::Type(id) => match &schema[id].kind {
            TypeKind::Enumeration(items) => items.iter().map(|(_, it)| it.as_str()).collect(),
            _ => Vec::new(),
        },
        Owner::Rule(_) => Vec::new(),
    };
    match (
        owner,
        names.iter().position(|it| it.eq_ignore_ascii_case(member)),
    ) {
        (Owner::Entity(id), Some(position)) => {
            let attribute = schema[id].attributes[position];
            schema[attribute].deprecation = Some(note);
        }
        (Owner::Type(id), Some(_)) => {
            (schema[id].deprecated_items).insert(member.to_ascii_uppercase(), note);
        }
        _ => {
            let owner = schema.owner_name(owner);
            let error = Diagnostic::error(format!(
                "`{owner}` declares no attribute or item `{member}`"
            ))
            .with_label(place, "an attribute goes under the entity that declares it");
            return Err(with_suggestion(error, member, names));
        }
    }
    Ok(())
}

fn add_defect(
    sources: &mut Sources,
    schema: &mut Schema,
    entry: DefectEntry,
    file: FileId,
) -> Result<(), Diagnostic> {
    let (place, rule) = (span(file, entry.rule.span()), entry.rule.get_ref());
    let Some((name, label)) = rule.split_once('.') else {
        return Err(
            Diagnostic::error(format!("`{rule}` is not the name of a rule"))
                .with_label(place, "write it as `Declaration.Label`"),
        );
    };
    let rules = match find_owner(schema, name, place)? {
        Owner::Entity(id) => &mut schema[id].rules,
        Owner::Type(id) => &mut schema[id].rules,
        Owner::Rule(id) => &mut schema[id].rules,
    };
    let Some(index) = rules
        .iter()
        .position(|rule| rule.label.eq_ignore_ascii_case(label))
    else {
        let error = Diagnostic::error(format!("`{name}` has no rule `{label}`"));
        let labels = rules.iter().map(|rule| rule.label.as_str());
        return Err(with_suggestion(error.with_label(place, ""), label, labels));
    };
    let when = entry.when.map(|text| {
        let condition = sources.add(format!("{} (`when` of {rule})", sources.name(file)), text);
        express_parser::parse_expression(sources, condition)
    });
    rules[index].defects.push(Defect {
        note: entry.note,
        when: when.transpose()?,
    });
    Ok(())
}
