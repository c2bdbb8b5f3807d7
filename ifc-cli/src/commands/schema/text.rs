//! A declaration as text.

use std::io::{self, Write};

use super::declaration::{Attribute, Body, Declaration, Entity};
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
    Ok(())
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
