//! What there is to say about a standard property set, in the shape of the JSON output.

use ifc_model::Release;
use ifc_model::pset::{self, Kind, SetDefinition, Template};
use ifc_model::reflect::EntityInfo;
use serde::Serialize;

#[derive(Serialize)]
pub struct Set {
    /// Whether the members are quantities.
    pub quantities: bool,
    /// As the standard names it, without the `PSET_` or `QTO_`.
    pub template: Option<String>,
    #[serde(skip)]
    pub place: Option<&'static str>,
    /// `Entity` or `Entity/PREDEFINED_TYPE`.
    pub applies_to: Vec<String>,
    pub members: Vec<Member>,
}

#[derive(Serialize)]
pub struct Member {
    pub name: &'static str,
    /// The entity that holds it in a file.
    pub entity: &'static str,
    /// The type of its values, the entity that it refers to, or the usage of a complex property.
    #[serde(rename = "type")]
    pub ty: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub defining_type: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enumeration: Option<&'static str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub items: &'static [&'static str],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<Member>,
    #[serde(skip)]
    pub kind: Kind,
}

/// A set that applies to an entity.
#[derive(Serialize)]
pub struct ApplicableSet {
    pub name: &'static str,
    /// If there are any, it applies only to objects of these types.
    pub predefined_types: Vec<&'static str>,
}

impl Set {
    pub fn new(set: &SetDefinition) -> Self {
        Self {
            quantities: set.is_quantity_set(),
            template: set
                .template()
                .map(|it| format!("{it:?}").to_ascii_uppercase()),
            place: set.template().and_then(|template| match template {
                Template::TypeDrivenOnly => Some("types"),
                Template::TypeDrivenOverride => Some("types and occurrences"),
                Template::OccurrenceDriven => Some("occurrences"),
                Template::PerformanceDriven => Some("performance histories"),
                Template::MaterialDriven => Some("materials"),
                Template::ProfileDriven => Some("profiles"),
                _ => None,
            }),
            applies_to: set
                .applicability()
                .iter()
                .map(ToString::to_string)
                .collect(),
            members: set.members().iter().map(Member::new).collect(),
        }
    }
}

impl Member {
    fn new(member: &pset::Member) -> Self {
        let kind = member.kind();
        let mut new = Self {
            name: member.name(),
            entity: kind.entity(),
            ty: member.data_type(),
            defining_type: None,
            enumeration: None,
            items: &[],
            members: Vec::new(),
            kind,
        };
        match kind {
            Kind::Table(defining, _) => new.defining_type = Some(defining),
            Kind::Enumerated(it) => (new.enumeration, new.items) = (Some(it.name()), it.items()),
            Kind::Reference(entity) => new.ty = Some(entity),
            Kind::Complex(usage, parts) => {
                (new.ty, new.members) = (Some(usage), parts.iter().map(Self::new).collect());
            }
            _ => {}
        }
        new
    }
}

impl ApplicableSet {
    pub fn all(release: Release, entity: EntityInfo) -> Vec<Self> {
        let applicable = |set: &SetDefinition| {
            let mut entries = set.entries_for(entity).peekable();
            entries.peek()?;
            let types: Option<Vec<_>> = entries.map(|it| it.predefined_type).collect();
            let mut predefined_types = types.unwrap_or_default();
            tiny_sort::stable::sort(&mut predefined_types);
            predefined_types.dedup();
            Some(Self {
                name: set.name(),
                predefined_types,
            })
        };
        pset::definitions(release)
            .iter()
            .filter_map(applicable)
            .collect()
    }
}
