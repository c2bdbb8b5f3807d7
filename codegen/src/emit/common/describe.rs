//! What the documentation of a common module says: which releases have an item, and as what.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::describe::page;
use super::super::docs::{self, code, escape, wrap};
use super::Context;
use crate::common::merged::{Member, Source};
use crate::ir::{self, AttributeKind};

/// "A, B and C".
fn listed(names: &[impl AsRef<str>]) -> String {
    let names = Vec::from_iter(names.iter().map(AsRef::as_ref));
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// The releases that say the same, with what they say, in the order of the releases.
fn grouped(
    cx: &Context,
    sayings: impl IntoIterator<Item = (usize, String)>,
) -> Vec<(String, String)> {
    let mut groups: Vec<(Vec<&str>, String)> = Vec::new();
    for (release, text) in sayings {
        let release = cx.merged.releases[release].schema.name.as_str();
        match groups.iter_mut().find(|(_, known)| *known == text) {
            Some((releases, _)) if releases.contains(&release) => {}
            Some((releases, _)) => releases.push(release),
            None => groups.push((vec![release], text)),
        }
    }
    groups
        .into_iter()
        .map(|(releases, text)| (listed(&releases), text))
        .collect()
}

/// A sentence on the releases that have something called `name`, given its name in each.
pub(super) fn releases<'a>(
    cx: &Context,
    name: &str,
    declared: impl Iterator<Item = Option<&'a str>>,
) -> String {
    let declared = declared
        .enumerate()
        .filter_map(|(release, own)| Some((release, own?.to_owned())));
    let groups = grouped(cx, declared)
        .into_iter()
        .map(|(releases, own)| match own == name {
            true => releases,
            false => format!("{releases} as {}", code(&own)),
        });
    format!("In {}.", Vec::from_iter(groups).join(", and in "))
}

/// Lets a search for a name of any release find the item called `rust_name`.
pub(super) fn aliases<'a>(rust_name: &str, names: impl Iterator<Item = &'a str>) -> TokenStream {
    let mut names = Vec::from_iter(names.filter(|&name| name != rust_name));
    names.sort_unstable();
    names.dedup();
    quote!(#(#[doc(alias = #names)])*)
}

/// A paragraph for the releases that deprecate something, given each one's note.
pub(super) fn deprecations<'a>(
    cx: &Context,
    notes: impl IntoIterator<Item = (usize, Option<&'a str>)>,
) -> impl Iterator<Item = String> {
    let notes = notes
        .into_iter()
        .filter_map(|(release, note)| Some((release, escape(note?))));
    (grouped(cx, notes).into_iter())
        .map(|(releases, note)| wrap(&format!("**Deprecated in {releases}.** {note}")))
}

pub(super) fn entity(cx: &Context, index: usize) -> TokenStream {
    let (entity, names) = (&cx.merged.entities[index], &cx.names.entities[index]);
    let declared = || {
        let declared = entity.declared.iter().zip(&cx.merged.releases);
        declared.map(|(id, release)| id.map(|id| &release.schema[id]))
    };
    let own_names = || declared().map(|it| it.map(|it| it.name.as_str()));
    let mut parts = vec![
        wrap(&format!(
            "The entity `{}`. [`{}`] reads its instances.",
            entity.name, names.view
        )),
        wrap(&releases(cx, &entity.name, own_names())),
    ];
    let notes = declared().map(|it| it?.deprecation.as_deref());
    parts.extend(deprecations(cx, notes.enumerate()));
    let mut newest_first = cx.merged.releases.iter().zip(&entity.declared).rev();
    parts.extend(
        newest_first.find_map(|(release, id)| page(&release.schema, &release.schema[(*id)?].name)),
    );
    let mut list = |title: &str, entities: Vec<usize>| {
        let links = (entities.iter()).map(|&it| docs::sibling_link(&cx.names.entities[it].owned));
        if !entities.is_empty() {
            parts.push(wrap(&format!(
                "{title}: {}.",
                Vec::from_iter(links).join(", ")
            )));
        }
    };
    list(
        "Supertypes",
        entity.lineage.iter().rev().skip(1).copied().collect(),
    );
    let is_subtype = |&it: &usize| cx.merged.entities[it].supertypes.contains(&index);
    list(
        "Subtypes",
        (0..cx.merged.entities.len()).filter(is_subtype).collect(),
    );
    let declared_ids = entity.declared.iter().enumerate();
    let mut moved: Vec<usize> = declared_ids
        .filter_map(|(release, id)| Some(cx.merged.instances(release, (*id)?)))
        .flat_map(|roots| roots.into_iter().skip(1))
        .collect();
    moved.sort_unstable();
    moved.dedup();
    list("Subtypes in an earlier release, but not here", moved);
    let (about, aliases) = (
        docs::markdown(&parts.join("\n\n")),
        aliases(&names.owned, own_names().flatten()),
    );
    quote!(#about #aliases)
}

/// The declaration of a member in each release that has it.
pub(super) fn member(cx: &Context, holder: usize, member: &Member, accessor: &str) -> TokenStream {
    let sayings = member
        .sources
        .iter()
        .map(|&it| (it.release, declaration(cx, holder, it)));
    let lines = grouped(cx, sayings)
        .into_iter()
        .map(|(releases, text)| format!("- {releases}: {text}"));
    let mut text = format!("`{}`.\n\n{}", member.name, Vec::from_iter(lines).join("\n"));
    let lacks = |&release: &usize| {
        cx.merged.entities[holder].declared[release].is_some()
            && member
                .sources
                .iter()
                .all(|source| source.release != release)
    };
    let lacking = (0..cx.merged.releases.len()).filter(lacks);
    if let [(releases, _)] = &grouped(cx, lacking.map(|release| (release, String::new())))[..] {
        text += &format!("\n- {releases}: absent");
    }
    let note = |&it: &Source| (it.release, cx.merged.attribute(it).deprecation.as_deref());
    for paragraph in deprecations(cx, member.sources.iter().map(note)) {
        text += &format!("\n\n{paragraph}");
    }
    let own_names = member
        .sources
        .iter()
        .map(|&it| cx.merged.attribute(it).name.as_str());
    let aliases = aliases(
        accessor,
        own_names.filter(|name| !name.eq_ignore_ascii_case(&member.name)),
    );
    let about = docs::markdown(&text);
    quote!(#about #aliases)
}

fn declaration(cx: &Context, holder: usize, source: Source) -> String {
    let schema = &cx.merged.releases[source.release].schema;
    let attribute = &schema[source.attribute];
    let text = attribute
        .text
        .split(":=")
        .next()
        .unwrap_or_default()
        .trim()
        .trim_end_matches(';');
    let mut text = code(&match attribute.kind {
        AttributeKind::Required | AttributeKind::Optional => text.to_owned(),
        AttributeKind::Derived(_) => format!("DERIVE {text}"),
        AttributeKind::Inverse(_) => format!("INVERSE {text}"),
    });
    let name = |id: ir::EntityId| code(&schema[id].name);
    if cx.merged.entities[holder].declared[source.release] != Some(attribute.entity) {
        text += &format!(", declared by {}", name(attribute.entity));
    }
    if let Some(part) = source.part {
        text += &format!(", as far as it holds {}", name(part));
    }
    text
}
