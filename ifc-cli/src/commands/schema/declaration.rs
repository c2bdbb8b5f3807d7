//! What there is to say about one declaration, in the shape of the JSON output.

use std::collections::BTreeMap;

use ifc_model::reflect::{AttributeInfo, AttributeRole, EntityInfo, RuleInfo, TypeInfo, TypeShape};
use ifc_model::{Release, pset};
use serde::Serialize;

use super::set::{ApplicableSet, Set};

#[derive(Serialize)]
pub struct Declaration {
    pub schema: &'static str,
    pub name: &'static str,
    #[serde(flatten)]
    pub body: Body,
    /// Inherited ones first.
    pub rules: Vec<Rule>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Body {
    Entity(Entity),
    Enumeration {
        items: Vec<&'static str>,
        /// What to use in place of each deprecated item.
        #[serde(skip_serializing_if = "BTreeMap::is_empty")]
        deprecated_items: BTreeMap<&'static str, &'static str>,
    },
    Select {
        members: Vec<String>,
    },
    /// The types beneath it, down to one that is no defined type.
    Defined {
        underlying: Vec<String>,
    },
    Rule,
    /// A standard property set or quantity set.
    Set(Set),
}

#[derive(Serialize)]
pub struct Entity {
    #[serde(rename = "abstract")]
    pub is_abstract: bool,
    pub deprecation: Option<&'static str>,
    /// From the root down.
    pub supertypes: Vec<&'static str>,
    pub subtypes: Vec<&'static str>,
    /// Those with a place in a record.
    pub attributes: Vec<Attribute>,
    pub derived: Vec<Attribute>,
    pub inverses: Vec<Attribute>,
    pub property_sets: Vec<ApplicableSet>,
}

#[derive(Serialize)]
pub struct Attribute {
    /// Its place in a record, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
    pub name: &'static str,
    pub declared_by: &'static str,
    #[serde(rename = "type")]
    pub ty: String,
    pub optional: bool,
    /// The subtype whose formula takes the place of the value, which a record gives as `*`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub derived_in: Option<&'static str>,
    #[serde(rename = "for", skip_serializing_if = "Option::is_none")]
    pub inverse_of: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deprecation: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Rule {
    pub rule: String,
    pub constraint: String,
}

impl Declaration {
    pub fn find(release: Release, name: &str) -> Option<Self> {
        let schema = release.schema();
        let (name, body, rules) = if let Some(entity) = schema.entity(name) {
            let rules = entity.lineage().flat_map(entity_rules).collect();
            (
                entity.name(),
                Body::Entity(Entity::new(release, entity)),
                rules,
            )
        } else if let Some(ty) = schema.named_type(name) {
            (ty.name()?, type_body(ty), type_rules(ty))
        } else if let Some(set) = pset::definitions(release)
            .iter()
            .find(|it| it.name().eq_ignore_ascii_case(name))
        {
            (set.name(), Body::Set(Set::new(set)), Vec::new())
        } else {
            let name = schema
                .global_rules()
                .find(|rule| rule.eq_ignore_ascii_case(name))?;
            let rules = schema
                .global_where_rules(name)
                .map(|rule| Rule::new(name, rule));
            (name, Body::Rule, rules.collect())
        };
        Some(Self {
            schema: release.identifier(),
            name,
            body,
            rules,
        })
    }
}

impl Entity {
    fn new(release: Release, entity: EntityInfo) -> Self {
        // An attribute that a subtype derives keeps its place in the record.
        let in_role = |role: AttributeRole| {
            entity
                .attributes()
                .filter(move |info| info.first_declaration().role() == role)
        };
        let numbered = in_role(AttributeRole::Explicit).zip(1..);
        let supertypes = entity.lineage().filter(|&other| other != entity);
        Self {
            property_sets: ApplicableSet::all(release, entity),
            is_abstract: entity.is_abstract(),
            deprecation: entity.deprecation(),
            supertypes: supertypes.map(EntityInfo::name).collect(),
            subtypes: entity.subtypes().map(EntityInfo::name).collect(),
            attributes: numbered
                .map(|(info, number)| Attribute {
                    number: Some(number),
                    ..Attribute::new(info)
                })
                .collect(),
            derived: in_role(AttributeRole::Derived)
                .map(Attribute::new)
                .collect(),
            inverses: in_role(AttributeRole::Inverse)
                .map(Attribute::new)
                .collect(),
        }
    }
}

impl Attribute {
    fn new(info: AttributeInfo) -> Self {
        let first = info.first_declaration();
        Self {
            number: None,
            name: info.name(),
            declared_by: first.declared_by().name(),
            ty: info.ty().to_string(),
            optional: info.is_optional(),
            derived_in: (info.role() != first.role()).then(|| info.declared_by().name()),
            inverse_of: info.inverse_of().map(AttributeInfo::name),
            deprecation: info.deprecation(),
        }
    }
}

impl Rule {
    fn new(owner: &str, rule: RuleInfo) -> Self {
        Self {
            rule: format!("{owner}.{}", rule.label),
            constraint: rule.constraint,
        }
    }
}

fn entity_rules(entity: EntityInfo) -> impl Iterator<Item = Rule> {
    let unique = entity.unique_rules().map(|mut rule| {
        rule.constraint.insert_str(0, "UNIQUE ");
        rule
    });
    unique
        .chain(entity.where_rules())
        .map(move |rule| Rule::new(entity.name(), rule))
}

/// The type, then those that it is defined by.
fn definitions(ty: TypeInfo) -> impl Iterator<Item = TypeInfo> {
    std::iter::successors(Some(ty), |ty| match ty.shape() {
        TypeShape::Defined(underlying) => Some(underlying),
        _ => None,
    })
}

fn type_body(ty: TypeInfo) -> Body {
    match ty.shape() {
        TypeShape::Enumeration(items) => Body::Enumeration {
            items,
            deprecated_items: ty.deprecated_items().collect(),
        },
        TypeShape::Select(members) => Body::Select {
            members: members.iter().map(TypeInfo::to_string).collect(),
        },
        _ => Body::Defined {
            underlying: definitions(ty).skip(1).map(|ty| ty.to_string()).collect(),
        },
    }
}

fn type_rules(ty: TypeInfo) -> Vec<Rule> {
    let own = |ty: TypeInfo| {
        ty.where_rules()
            .map(move |rule| Rule::new(&ty.to_string(), rule))
    };
    Vec::from_iter(definitions(ty))
        .into_iter()
        .rev()
        .flat_map(own)
        .collect()
}
