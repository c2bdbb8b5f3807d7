//! A declaration as text.

use std::io::{self, Write};

use super::declaration::{Attribute, Body, Declaration, Entity};
use super::set::{ApplicableSet, Member, Set};
use crate::output::{Out, Table};

pub fn write(out: &mut Out, declaration: &Declaration) -> io::Result<()> {
    let Declaration {
        schema,
        name,
        body,
        rules,
    } = declaration;
    let palette = out.palette();
    let kind = match body {
        Body::Entity(entity) if entity.is_abstract => "an abstract entity",
        Body::Entity(_) => "an entity",
        Body::Enumeration { .. } => "an enumeration",
        Body::Select { .. } => "a select type",
        Body::Defined { .. } => "a defined type",
        Body::Rule => "a global rule",
        Body::Set(set) if set.quantities => "a quantity set",
        Body::Set(_) => "a property set",
    };
    writeln!(out, "{}, {kind} of {schema}", palette.bold(name))?;
    match body {
        Body::Entity(entity) => write_entity(out, name, entity)?,
        Body::Enumeration {
            items,
            deprecated_items,
        } => {
            for item in items {
                writeln!(
                    out,
                    "  {item}{}",
                    deprecation_text(deprecated_items.get(item).copied())
                )?;
            }
        }
        Body::Select { members } => writeln!(out, "  {}", members.join("\n  "))?,
        Body::Defined { underlying } => writeln!(out, "  = {}", underlying.join(" = "))?,
        Body::Rule => {}
        Body::Set(set) => write_set(out, set)?,
    }
    if !rules.is_empty() {
        writeln!(out, "\n{}", palette.bold("Rules"))?;
    }
    for rule in rules {
        writeln!(out, "  {}", rule.rule)?;
        for line in rule.constraint.lines() {
            writeln!(out, "    {}", palette.dim(line))?;
        }
    }
    match body {
        Body::Entity(entity) => write_applicable(out, &entity.property_sets),
        _ => Ok(()),
    }
}

fn write_applicable(out: &mut Out, sets: &[ApplicableSet]) -> io::Result<()> {
    if !sets.is_empty() {
        writeln!(out, "\n{}", out.palette().bold("Property sets"))?;
    }
    for set in sets {
        match set.predefined_types.join(", ") {
            types if types.is_empty() => writeln!(out, "  {}", set.name)?,
            types => writeln!(out, "  {}  (only for {types})", set.name)?,
        }
    }
    Ok(())
}

fn write_set(out: &mut Out, set: &Set) -> io::Result<()> {
    fn add_rows(table: &mut Table, members: &[Member], prefix: &str) {
        for member in members {
            let (name, kind) = (format!("{prefix}{}", member.name), member.kind);
            match member.items.join(", ") {
                items if items.is_empty() => table.row([&name, &kind.to_string()]),
                items => table.row([&name, &format!("{kind}: {items}")]),
            }
            add_rows(table, &member.members, &format!("{name}."));
        }
    }

    writeln!(out, "Applies to: {}", set.applies_to.join(", "))?;
    if let Some(place) = set.place {
        writeln!(out, "Belongs on: {place}")?;
    }
    let mut table = Table::default().indent(2);
    add_rows(&mut table, &set.members, "");
    writeln!(out)?;
    table.write(out)
}

fn write_entity(out: &mut Out, name: &str, entity: &Entity) -> io::Result<()> {
    if let Some(advice) = entity.deprecation {
        writeln!(out, "{} {advice}", out.palette().warning("Deprecated:"))?;
    }
    if !entity.supertypes.is_empty() {
        writeln!(out, "Supertypes: {}", entity.supertypes.join(" > "))?;
    }
    if !entity.subtypes.is_empty() {
        writeln!(out, "Subtypes: {}", entity.subtypes.join(", "))?;
    }
    let mut table = Table::default().align_right([0]).indent(2);
    let roles = [
        ("", &entity.attributes),
        ("derived", &entity.derived),
        ("inverse", &entity.inverses),
    ];
    for &owner in entity.supertypes.iter().chain([&name]) {
        table.section(owner);
        for (role, attributes) in roles {
            for attribute in attributes
                .iter()
                .filter(|attribute| attribute.declared_by == owner)
            {
                let label = attribute
                    .number
                    .map_or(role.to_owned(), |number| number.to_string());
                let text = type_text(attribute) + &deprecation_text(attribute.deprecation);
                table.row([&label, attribute.name, &text]);
            }
        }
    }
    writeln!(out)?;
    table.write(out)
}

fn deprecation_text(advice: Option<&str>) -> String {
    advice.map_or_else(String::new, |advice| format!("  (deprecated: {advice})"))
}

fn type_text(attribute: &Attribute) -> String {
    let ty = &attribute.ty;
    match (attribute.derived_in, attribute.inverse_of) {
        (Some(subtype), _) => format!("{ty}, derived in {subtype} and written as *"),
        (_, Some(forward)) => format!("{ty} FOR {forward}"),
        _ if attribute.optional => format!("OPTIONAL {ty}"),
        _ => ty.clone(),
    }
}
