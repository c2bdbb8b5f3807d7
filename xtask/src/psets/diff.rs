//! `cargo xtask diff --psets`: what changed in the standard sets between two releases.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use super::model::{Kind, Member, Set};
use super::text::listed;
use crate::catalog::Catalog;
use crate::output::count;

/// The differences, set by set.
#[derive(Serialize)]
pub struct Diff {
    old: String,
    new: String,
    changes: Vec<Change>,
}

#[derive(Serialize)]
struct Change {
    set: String,
    /// `Complex.Member` inside a complex property.
    member: Option<String>,
    /// `added`, `removed` or `changed`.
    change: &'static str,
    description: String,
}

impl Diff {
    /// Compares the releases with the modules `old` and `new`, in all sets or in `only`.
    pub fn new(catalog: &Catalog, old: &str, new: &str, only: Option<&str>) -> Result<Self> {
        let load = |module| {
            let schema = catalog.get(module)?;
            let source = schema.psets.as_ref();
            let source = source.with_context(|| format!("{module} has no property sets"))?;
            super::load(catalog, schema, source)
        };
        let (old, new) = (load(old)?, load(new)?);
        let mut names = BTreeSet::from_iter(old.sets.iter().chain(&new.sets).map(|it| &it.name));
        if let Some(only) = only {
            names.retain(|name| name.eq_ignore_ascii_case(only));
            ensure!(!names.is_empty(), "neither release has a set `{only}`");
        }
        let mut changes = Vec::new();
        for name in names {
            let [before, after] = [&old, &new].map(|it| it.sets.iter().find(|it| it.name == *name));
            let mut note = |member: Option<&str>, change, description: String| {
                changes.push(Change {
                    set: name.clone(),
                    member: member.map(str::to_owned),
                    change,
                    description: description.replace('`', ""),
                });
            };
            let size = |set: &Set| format!("a set of {}", count(set.members.len(), "member"));
            match (before, after) {
                (Some(before), Some(after)) => compare_sets(before, after, &mut note),
                (Some(before), None) => note(None, "removed", size(before)),
                (None, Some(after)) => note(None, "added", size(after)),
                (None, None) => {}
            }
        }
        Ok(Self {
            old: old.label,
            new: new.label,
            changes,
        })
    }

    fn title(&self) -> String {
        let changes = count(self.changes.len(), "change");
        format!("Property sets from {} to {}: {changes}", self.old, self.new)
    }

    pub fn to_text(&self) -> String {
        let mut text = self.title();
        for changes in self.changes.chunk_by(|a, b| a.set == b.set) {
            text += &format!("\n\n{}", changes[0].set);
            for it in changes {
                let member = it
                    .member
                    .as_ref()
                    .map(|name| format!(" {name}"))
                    .unwrap_or_default();
                text += &format!("\n  {}{member}: {}", it.change, it.description);
            }
        }
        text
    }

    pub fn to_markdown(&self) -> String {
        let mut text = format!("### {}", self.title());
        if !self.changes.is_empty() {
            text += "\n\n| Set | Member | Change | Description |\n|---|---|---|---|";
        }
        for it in &self.changes {
            let member = it.member.as_deref().unwrap_or_default();
            text += &format!(
                "\n| {} | {member} | {} | {} |",
                it.set, it.change, it.description
            );
        }
        text
    }
}

type Note<'a> = dyn FnMut(Option<&str>, &'static str, String) + 'a;

fn compare_sets(old: &Set, new: &Set, note: &mut Note) {
    if let (Some(before), Some(after)) = (old.template, new.template)
        && before != after
    {
        note(None, "changed", format!("is {after}, was {before}"));
    }
    let verbs = ["now applies to", "no longer applies to"];
    for description in gains_and_losses(&old.applicability, &new.applicability, verbs) {
        note(None, "changed", description);
    }
    compare_members(&old.members, &new.members, "", note);
}

fn compare_members(old: &[Member], new: &[Member], prefix: &str, note: &mut Note) {
    let is_same = |a: &Member, b: &Member| a.name.eq_ignore_ascii_case(&b.name);
    for gone in old
        .iter()
        .filter(|it| !new.iter().any(|other| is_same(it, other)))
    {
        note(
            Some(&format!("{prefix}{}", gone.name)),
            "removed",
            gone.kind.to_string(),
        );
    }
    for after in new {
        let name = format!("{prefix}{}", after.name);
        let Some(before) = old.iter().find(|it| is_same(it, after)) else {
            note(Some(&name), "added", after.kind.to_string());
            continue;
        };
        if before.name != after.name {
            note(
                Some(&name),
                "changed",
                format!("was spelled {}", before.name),
            );
        }
        let (was, is) = (before.kind.to_string(), after.kind.to_string());
        if was != is {
            note(Some(&name), "changed", format!("is {is}, was {was}"));
        }
        match (&before.kind, &after.kind) {
            (Kind::Enumerated(old), Kind::Enumerated(new)) => {
                for description in gains_and_losses(&old.items, &new.items, ["gains", "loses"]) {
                    note(Some(&name), "changed", description);
                }
            }
            (Kind::Complex(_, old), Kind::Complex(_, new)) => {
                compare_members(old, new, &format!("{name}."), note);
            }
            _ => {}
        }
    }
}

fn gains_and_losses<T: PartialEq + ToString>(
    old: &[T],
    new: &[T],
    verbs: [&str; 2],
) -> Vec<String> {
    let describe = |((has, lacks), verb): ((&[T], &[T]), &str)| {
        let only = listed(
            has.iter()
                .filter(|it| !lacks.contains(it))
                .map(T::to_string),
        );
        (!only.is_empty()).then(|| format!("{verb} {only}"))
    };
    [(new, old), (old, new)]
        .into_iter()
        .zip(verbs)
        .filter_map(describe)
        .collect()
}
