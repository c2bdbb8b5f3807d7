//! Reads the generated tables of definitions, each on its first use.
//!
//! The tables are text because the same data as Rust statics takes seconds to compile. A set has a
//! line, and each of its members an indented one. Fields are separated by `; `.

use std::iter::Peekable;
use std::str::Lines;
use std::sync::OnceLock;

use super::{Applicability, Enumeration, Kind, Member, Quantity, SetDefinition, Template};

/// The definitions of one release.
pub(crate) struct Table {
    /// The name of the release's module.
    pub release: &'static str,
    text: &'static str,
    sets: OnceLock<Vec<SetDefinition>>,
}

type Rest = Peekable<Lines<'static>>;

impl Table {
    pub const fn new(release: &'static str, text: &'static str) -> Self {
        Self {
            release,
            text,
            sets: OnceLock::new(),
        }
    }

    /// Sorted by name.
    pub fn sets(&self) -> &[SetDefinition] {
        self.sets.get_or_init(|| {
            let (mut rest, mut sets) = (self.text.lines().peekable(), Vec::new());
            while let Some(line) = rest.find(|line| !line.is_empty() && !line.starts_with("//")) {
                sets.push(set(line, &mut rest).expect("regen writes well-formed tables"));
            }
            sets
        })
    }
}

fn set(line: &'static str, rest: &mut Rest) -> Option<SetDefinition> {
    let mut fields = line.split("; ");
    let entry = |text: &'static str| {
        let parts = text.split_once('/');
        Applicability {
            entity: parts.map_or(text, |(entity, _)| entity),
            predefined_type: parts.map(|(_, predefined)| predefined),
        }
    };
    Some(SetDefinition {
        name: fields.next()?,
        template: match fields.next()? {
            "-" => None,
            "TypeDrivenOnly" => Some(Template::TypeDrivenOnly),
            "TypeDrivenOverride" => Some(Template::TypeDrivenOverride),
            "OccurrenceDriven" => Some(Template::OccurrenceDriven),
            "PerformanceDriven" => Some(Template::PerformanceDriven),
            "MaterialDriven" => Some(Template::MaterialDriven),
            "ProfileDriven" => Some(Template::ProfileDriven),
            _ => return None,
        },
        applicability: Vec::from_iter(fields.next()?.split(", ").map(entry)).leak(),
        members: members(rest, "  ")?,
    })
}

fn members(rest: &mut Rest, indent: &str) -> Option<&'static [Member]> {
    let mut found = Vec::new();
    while let Some(line) = rest.next_if(|line| line.starts_with(indent)) {
        let mut fields = line.trim_start().split("; ");
        let (name, kind, detail) = (fields.next()?, fields.next()?, fields.next()?);
        let kind = match kind {
            "single" => Kind::Single(detail),
            "bounded" => Kind::Bounded(detail),
            "list" => Kind::List(detail),
            "table" => Kind::Table(detail, fields.next()?),
            "enumerated" => Kind::Enumerated(Box::leak(Box::new(Enumeration {
                name: detail,
                items: Vec::from_iter(fields.next()?.split(", ")).leak(),
            }))),
            "reference" => Kind::Reference(detail),
            "complex" => Kind::Complex(detail, members(rest, "    ")?),
            "quantity" => Kind::Quantity(quantity(detail)?),
            _ => return None,
        };
        found.push(Member { name, kind });
    }
    Some(found.leak())
}

fn quantity(name: &str) -> Option<Quantity> {
    Some(match name {
        "Length" => Quantity::Length,
        "Area" => Quantity::Area,
        "Volume" => Quantity::Volume,
        "Count" => Quantity::Count,
        "Weight" => Quantity::Weight,
        "Time" => Quantity::Time,
        "Number" => Quantity::Number,
        _ => return None,
    })
}
