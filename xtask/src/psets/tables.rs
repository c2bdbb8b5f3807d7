//! Writes the tables behind the run-time lookup.
//!
//! They are text, which `ifc_model::pset` reads on first use. As Rust statics they would take
//! seconds to compile, for every user.

use super::model::{Kind, Member, Release};
use super::text::header;

/// A line for each set, and an indented one for each member. Fields are separated by `; `.
pub fn file(release: &Release) -> String {
    let mut text = header([release]);
    for set in &release.sets {
        let entries = Vec::from_iter(set.applicability.iter().map(ToString::to_string));
        let template = set.template.unwrap_or("-");
        text += &format!("\n{}; {template}; {}\n", set.name, entries.join(", "));
        text += &members(&set.members, "  ");
    }
    text
}

fn members(list: &[Member], indent: &str) -> String {
    let line = |Member { name, kind }: &Member| {
        let kind = match kind {
            Kind::Single(ty) => format!("single; {}\n", ty.name),
            Kind::Bounded(ty) => format!("bounded; {}\n", ty.name),
            Kind::List(ty) => format!("list; {}\n", ty.name),
            Kind::Table(from, to) => format!("table; {}; {}\n", from.name, to.name),
            Kind::Enumerated(it) => format!("enumerated; {}; {}\n", it.name, it.items.join(", ")),
            Kind::Reference(entity) => format!("reference; {entity}\n"),
            Kind::Complex(usage, parts) => format!("complex; {usage}\n{}", members(parts, "    ")),
            Kind::Quantity(quantity, _) => format!("quantity; {quantity}\n"),
        };
        format!("{indent}{name}; {kind}")
    };
    list.iter().map(line).collect()
}
