//! Joins the entities of the releases, and their attributes, by name.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::Diagnostic;

use super::annotation::{Annotation, Entry};
use super::merged::{Entity, Member, Merged, Presence, Release, Shape, Source};
use super::{shapes, types};
use crate::ir::{self, Type};

/// The attributes of one entity of a release, under their common names.
type Attributes = Vec<(String, Source)>;

pub(super) fn merge(
    releases: Vec<Release>,
    annotation: Annotation,
    errors: &mut Vec<Diagnostic>,
) -> Merged {
    let mut merged = Merged {
        releases,
        annotation,
        entities: Vec::new(),
        counterparts: Vec::new(),
        enumerations: Vec::new(),
        selects: Vec::new(),
        core: Vec::new(),
    };
    join_entities(&mut merged, errors);
    let attributes: Vec<Vec<Attributes>> = (0..merged.releases.len())
        .map(|release| {
            let entities = merged.releases[release].schema.entity_ids();
            entities
                .map(|entity| attributes(&merged, release, entity, errors))
                .collect()
        })
        .collect();
    report_silent_renames(&merged, &attributes, errors);
    place_members(&mut merged, &attributes);
    find_sources(&mut merged, &attributes, errors);
    types::join(&mut merged);
    shapes::assign(&mut merged, errors);
    super::ungated::mark_core(&mut merged);
    errors.extend(merged.annotation.unused());
    merged
}

fn join_entities(merged: &mut Merged, errors: &mut Vec<Diagnostic>) {
    let count = merged.releases.len();
    let mut by_name: BTreeMap<String, Entity> = BTreeMap::new();
    for (release, Release { schema, .. }) in merged.releases.iter().enumerate() {
        for id in schema.entity_ids() {
            let name = &schema[id].name;
            let rename = merged.annotation.entities.iter().find(|entry| {
                let exists = |it: &Release| it.schema.entity_named(&entry.value).is_some();
                entry.is_about(name, "")
                    && !exists(&merged.releases[release])
                    && merged.releases.iter().any(exists)
            });
            let key = rename.map_or(name, Entry::apply).to_ascii_uppercase();
            let entity = by_name.entry(key).or_insert_with(|| Entity {
                name: rename.map_or(name, Entry::apply).clone(),
                declared: vec![None; count],
                supertypes: Vec::new(),
                lineage: Vec::new(),
                members: Vec::new(),
            });
            if rename.is_none() {
                entity.name.clone_from(name);
            }
            if let Some(first) = entity.declared[release].replace(id) {
                let (first, new, schema) = (&schema[first].name, &entity.name, &schema.name);
                let error = format!("`{first}` and `{name}` of {schema} would both be `{new}`");
                errors.push(Diagnostic::error(error));
            }
        }
    }
    merged.entities = by_name.into_values().collect();
    merged.counterparts = (merged.releases.iter())
        .map(|release| vec![0; release.schema.entities.len()])
        .collect();
    for (index, entity) in merged.entities.iter().enumerate() {
        for (release, id) in entity.declared.iter().enumerate() {
            id.inspect(|id| merged.counterparts[release][id.0] = index);
        }
    }
    // A supertype is of the same release or a newer one, so there can be no cycle.
    for entity in &mut merged.entities {
        let mut declared = entity.declared.iter().enumerate().rev();
        if let Some((release, id)) = declared.find_map(|(release, id)| Some((release, (*id)?))) {
            let supertypes = merged.releases[release].schema[id].supertypes.iter();
            entity.supertypes = supertypes
                .map(|it| merged.counterparts[release][it.0])
                .collect();
        }
    }
    for index in 0..merged.entities.len() {
        let mut lineage = Vec::new();
        add_lineage(&merged.entities, index, &mut lineage);
        merged.entities[index].lineage = lineage;
    }
}

fn add_lineage(entities: &[Entity], entity: usize, lineage: &mut Vec<usize>) {
    if !lineage.contains(&entity) {
        for &supertype in &entities[entity].supertypes {
            add_lineage(entities, supertype, lineage);
        }
        lineage.push(entity);
    }
}

/// Whether an entry about `owner` holds for an entity, by the release's hierarchy or the newest.
fn holds_for(merged: &Merged, release: usize, entity: ir::EntityId, owner: &str) -> bool {
    let counterparts = &merged.counterparts[release];
    let own = merged.releases[release].schema[entity].lineage.iter();
    let common = merged.entities[counterparts[entity.0]]
        .lineage
        .iter()
        .copied();
    (own.map(|it| counterparts[it.0]).chain(common))
        .any(|it| merged.entities[it].name.eq_ignore_ascii_case(owner))
}

/// The runtime applies renames and splits to a model by the same rule.
fn attributes(
    merged: &Merged,
    release: usize,
    entity: ir::EntityId,
    errors: &mut Vec<Diagnostic>,
) -> Attributes {
    let schema = &merged.releases[release].schema;
    let mut attributes = Attributes::new();
    for member in &schema[entity].members {
        let is_renamed = schema[member.first].name != schema[member.current].name;
        for attribute in [Some(member.first), is_renamed.then_some(member.current)] {
            let source = |attribute| Source {
                release,
                attribute,
                part: None,
            };
            attributes.extend(attribute.map(|id| (schema[id].name.clone(), source(id))));
        }
    }
    let declared = Vec::from_iter(attributes.iter().map(|(name, _)| name.clone()));
    let position = |name: &str| declared.iter().position(|it| it.eq_ignore_ascii_case(name));
    let old_position = |owner: &str, old: &str| {
        position(old).filter(|_| holds_for(merged, release, entity, owner))
    };
    for entry in &merged.annotation.attributes {
        let is_known = || {
            merged
                .releases
                .iter()
                .any(|it| has_attribute(&it.schema, &entry.value))
        };
        if let Some(old) = old_position(&entry.owner, &entry.member)
            && position(&entry.value).is_none()
            && (entry.release == schema.name || (entry.release.is_empty() && is_known()))
        {
            attributes[old].0.clone_from(entry.apply());
        }
    }
    for entry in &merged.annotation.inverses {
        if let Some(old) = old_position(&entry.owner, &entry.member)
            && entry.value.keys().any(|part| position(part).is_none())
        {
            match split(merged, attributes[old].1, entry) {
                Ok(parts) => {
                    for (name, source) in parts {
                        match name.eq_ignore_ascii_case(&entry.member) {
                            true => attributes[old].1 = source,
                            false => attributes.push((name, source)),
                        }
                    }
                }
                Err(error) => errors.push(error),
            }
        }
    }
    attributes
}

fn has_attribute(schema: &ir::Schema, name: &str) -> bool {
    (schema.attributes.iter()).any(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

/// The parts of an inverse attribute, which together must hold all that it held.
fn split(
    merged: &Merged,
    whole: Source,
    entry: &Entry<BTreeMap<String, String>>,
) -> Result<Attributes, Diagnostic> {
    let error = |message: String| Diagnostic::error(message).with_label(entry.place, "");
    let (schema, attribute) = (
        &merged.releases[whole.release].schema,
        merged.attribute(whole),
    );
    let parts = entry.apply();
    let (true, Type::Entity(referrer)) = (attribute.is_inverse(), innermost(&attribute.ty)) else {
        return Err(error(format!(
            "`{}` is no inverse in {}",
            attribute.name, schema.name
        )));
    };
    if !parts
        .keys()
        .any(|part| part.eq_ignore_ascii_case(&entry.member))
    {
        return Err(error(format!(
            "one of the parts must keep the name `{}`",
            entry.member
        )));
    }
    let mut sources = Attributes::new();
    for (name, entity) in parts {
        let declared = merged
            .entity_named(entity)
            .map(|it| &merged.entities[it].declared);
        let part = declared.and_then(|it| it[whole.release]);
        if !part.is_some_and(|part| schema.is_a(part, *referrer)) {
            let (whole, schema) = (&schema[*referrer].name, &schema.name);
            return Err(error(format!(
                "`{entity}` is no subtype of `{whole}` in {schema}"
            )));
        }
        sources.push((name.clone(), Source { part, ..whole }));
    }
    let is_lost = |&entity: &ir::EntityId| {
        let mut parts = sources.iter().filter_map(|(_, source)| source.part);
        schema.is_a(entity, *referrer)
            && !schema[entity].is_abstract
            && !parts.any(|part| schema.is_a(entity, part))
    };
    match schema.entity_ids().find(is_lost) {
        Some(lost) => Err(error(format!("no part holds `{}`", schema[lost].name))),
        None => Ok(sources),
    }
}

/// `ty` without the aggregates around it.
pub(super) fn innermost(ty: &Type) -> &Type {
    match ty {
        Type::Aggregate(aggregate) => innermost(&aggregate.member),
        other => other,
    }
}

/// An attribute that goes where a new one comes may have been renamed. Taking the two for
/// unrelated would give `None` for a value that is there, so the annotation must say which it is.
fn report_silent_renames(
    merged: &Merged,
    attributes: &[Vec<Attributes>],
    errors: &mut Vec<Diagnostic>,
) {
    let mut reported = BTreeSet::new();
    for entity in &merged.entities {
        let declared = entity.declared.iter().enumerate();
        let declared = Vec::from_iter(declared.filter_map(|(release, id)| Some((release, (*id)?))));
        for pair in declared.windows(2) {
            let [old, new] = [pair[0], pair[1]].map(|(release, id)| &attributes[release][id.0]);
            let lacks = |all: &Attributes, name: &str| {
                !all.iter()
                    .any(|(other, _)| other.eq_ignore_ascii_case(name))
            };
            let is_explicit =
                |(_, source): &&(String, Source)| merged.attribute(*source).is_explicit();
            let places = old
                .iter()
                .filter(is_explicit)
                .zip(new.iter().filter(is_explicit));
            let inverses = old.iter().flat_map(|gone| {
                let gone_for = inverse_of(merged, gone.1);
                let is_same = move |come: &&(String, Source)| {
                    gone_for.is_some() && inverse_of(merged, come.1) == gone_for
                };
                new.iter().filter(is_same).map(move |come| (gone, come))
            });
            for ((gone, source), (come, _)) in places.chain(inverses) {
                if !lacks(new, gone) || !lacks(old, come) {
                    continue;
                }
                let declarer = merged.attribute(*source).entity;
                let owner = &merged.entities[merged.counterparts[source.release][declarer.0]].name;
                let mut unrelated = merged.annotation.unrelated.iter();
                if let Some(entry) = unrelated.find(|entry| entry.is_about(owner, gone)) {
                    entry.apply();
                } else if reported.insert(*source) {
                    let [before, after] = [0, 1].map(|it| &merged.releases[pair[it].0].schema.name);
                    let name = &entity.name;
                    let error = format!(
                        "`{name}` has `{gone}` in {before} where it has `{come}` in {after}"
                    );
                    errors.push(Diagnostic::error(error).with_help(format!(
                        "if that is a rename, add `\"{owner}.{gone}\" = \"{come}\"` to `[attributes]` in the \
                         family's annotation; if not, add `\"{owner}.{gone}\"` to `unrelated`"
                    )));
                }
            }
        }
    }
}

/// For an inverse, the entity of its referrers and the name of their attribute.
fn inverse_of(merged: &Merged, source: Source) -> Option<(usize, &str)> {
    let attribute = merged.attribute(source);
    let (ir::AttributeKind::Inverse(forward), Type::Entity(referrer)) =
        (&attribute.kind, innermost(&attribute.ty))
    else {
        return None;
    };
    let referrer = merged.counterparts[source.release][source.part.unwrap_or(*referrer).0];
    Some((
        referrer,
        &merged.releases[source.release].schema[*forward].name,
    ))
}

/// Gives each attribute to the topmost entity that has it, starting with the newest release.
fn place_members(merged: &mut Merged, attributes: &[Vec<Attributes>]) {
    let mut top_down = Vec::from_iter(0..merged.entities.len());
    top_down.sort_by_key(|&entity| merged.entities[entity].lineage.len());
    for (release, attributes) in attributes.iter().enumerate().rev() {
        for &entity in &top_down {
            let Some(id) = merged.entities[entity].declared[release] else {
                continue;
            };
            for (name, _) in &attributes[id.0] {
                let lineage = merged.entities[entity].lineage.iter();
                let mut known = lineage.flat_map(|&it| &merged.entities[it].members);
                if !known.any(|member| member.name.eq_ignore_ascii_case(name)) {
                    merged.entities[entity].members.push(Member {
                        name: name.clone(),
                        sources: Vec::new(),
                        presence: Presence::Required,
                        shape: Shape::Untyped,
                        is_core: false,
                    });
                }
            }
        }
    }
}

fn find_sources(merged: &mut Merged, attributes: &[Vec<Attributes>], errors: &mut Vec<Diagnostic>) {
    for (release, attributes) in attributes.iter().enumerate() {
        let schema = &merged.releases[release].schema;
        for id in schema.entity_ids() {
            for holder in merged.entities[merged.counterparts[release][id.0]]
                .lineage
                .clone()
            {
                let declarer = merged.entities[holder].declared[release];
                for member in &mut merged.entities[holder].members {
                    let mut namesakes = (attributes[id.0].iter())
                        .filter(|(name, _)| name.eq_ignore_ascii_case(&member.name))
                        .map(|&(_, source)| source);
                    let own = (namesakes.clone())
                        .find(|it| Some(schema[it.attribute].entity) == declarer);
                    match own.or_else(|| namesakes.next()) {
                        Some(source) if member.sources.contains(&source) => {}
                        Some(source) => member.sources.push(source),
                        None if schema[id].is_abstract => {}
                        None => member.presence = Presence::Optional,
                    }
                }
            }
        }
    }
    for entity in 0..merged.entities.len() {
        for position in 0..merged.entities[entity].members.len() {
            let Entity { name, members, .. } = &merged.entities[entity];
            let presence = presence(merged, name, &members[position]);
            match presence {
                Ok(presence) => merged.entities[entity].members[position].presence = presence,
                Err(error) => errors.push(error),
            }
        }
    }
}

/// The member is `Optional` already if an entity of some release lacks it.
fn presence(merged: &Merged, entity: &str, member: &Member) -> Result<Presence, Diagnostic> {
    let attributes = || {
        member
            .sources
            .iter()
            .map(|&source| merged.attribute(source))
    };
    let is_everywhere = member.presence == Presence::Required;
    if attributes().all(|it| it.is_inverse()) {
        let is_single = is_everywhere && attributes().all(|it| matches!(it.ty, Type::Entity(_)));
        return Ok(if is_single {
            Presence::SingleInverse
        } else {
            Presence::Inverse
        });
    }
    if let Some(inverse) = member
        .sources
        .iter()
        .find(|&&it| merged.attribute(it).is_inverse())
    {
        let (name, schema) = (&member.name, &merged.releases[inverse.release].schema.name);
        let error =
            format!("`{entity}.{name}` is an inverse in {schema}, and not in every release");
        let help =
            "give one of the two another name, under `[attributes]` in the family's annotation";
        return Err(Diagnostic::error(error).with_help(help));
    }
    let is_required = is_everywhere && !attributes().any(|it| it.is_optional());
    Ok(if is_required {
        Presence::Required
    } else {
        Presence::Optional
    })
}
