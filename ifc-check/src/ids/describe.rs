//! Facets and constraints in plain words.

use std::cmp::Ordering;

use ifc_model::element::Units;

use super::constraint::{Constraint, Literal};
use super::facet::{Cardinality, EntityFacet, Facet, PropertyFacet, Relation};
use crate::wording::{counted, grouped};

/// Characters of a quoted text.
const LONGEST: usize = 120;
/// Members of a list.
const MOST: usize = 12;

/// Text from a file in quotation marks, cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `a, b or c`, where `conjunction` is "or". Of a long list it gives the start and a count.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown = Vec::from_iter(items.by_ref().take(MOST));
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{} more", grouped(more)),
    };
    if shown.is_empty() {
        last
    } else {
        format!("{} {conjunction} {last}", shown.join(", "))
    }
}

/// Whether a sentence states a condition or makes a demand.
#[derive(Clone, Copy, PartialEq)]
enum Mood {
    Is,
    Must,
    MustNot,
}

#[derive(Clone, Copy)]
enum Verb {
    Be,
    Have,
    Match,
}

impl Mood {
    /// `is at least 1 and is at most 5`, `must have a value`
    fn say(self, predicates: impl IntoIterator<Item = (Verb, String)>) -> String {
        let predicates = predicates.into_iter().map(|(verb, rest)| {
            let (third_person, infinitive) = match verb {
                Verb::Be => ("is", "be"),
                Verb::Have => ("has", "have"),
                Verb::Match => ("matches", "match"),
            };
            let verb = if self == Self::Is {
                third_person
            } else {
                infinitive
            };
            format!("{verb} {rest}")
        });
        let modal = match self {
            Self::Is => "",
            Self::Must => "must ",
            Self::MustNot => "must not ",
        };
        format!("{modal}{}", Vec::from_iter(predicates).join(" and "))
    }

    fn say_value(self, value: Option<&Constraint>) -> String {
        self.say(predicates(value.unwrap_or(&Constraint::default()), quoted))
    }
}

/// The facet as a condition, or as a demand if it has a cardinality.
pub fn facet(facet: &Facet, cardinality: Option<Cardinality>) -> String {
    let mood = match cardinality {
        None => Mood::Is,
        Some(Cardinality::Prohibited) => Mood::MustNot,
        Some(_) => Mood::Must,
    };
    let if_optional = |words| match cardinality {
        Some(Cardinality::Optional) => words,
        _ => "",
    };
    let whose = |what: &str, value: &Option<Constraint>| match value {
        Some(value) => format!(" whose {what} {}", Mood::Is.say_value(Some(value))),
        None => String::new(),
    };
    match facet {
        Facet::Entity(entity) => {
            let name = mood.say(predicates(&entity.name, shortened));
            format!("the entity {name}{}", with_predefined_type(entity))
        }
        Facet::Attribute(attribute) => format!(
            "the attribute {}{} {}",
            named(&attribute.name),
            if_optional(", if it is set,"),
            mood.say_value(attribute.value.as_ref())
        ),
        Facet::Property(property) => format!(
            "the property {} in the set {}{} {}{}",
            named(&property.name),
            named(&property.set),
            if_optional(", if it has a value,"),
            mood.say_value(property.value.as_ref()),
            data_type(property)
        ),
        Facet::Classification(classification) => {
            let (system, code) = (named(&classification.system), &classification.code);
            let wanted = format!(
                "a classification in the system {system}{}",
                whose("code", code)
            );
            let condition = if_optional(", if it is classified at all,");
            format!(
                "the element{condition} {}",
                mood.say([(Verb::Have, wanted)])
            )
        }
        Facet::Material(value) => {
            let wanted = format!("a material{}", whose("name or category", value));
            let condition = if_optional(", if it has any material,");
            format!(
                "the element{condition} {}",
                mood.say([(Verb::Have, wanted)])
            )
        }
        Facet::PartOf(part_of) => {
            let name = &part_of.whole.name;
            let whole = if name.is_list() {
                format!("an {}", alternatives(name, shortened))
            } else {
                format!("an entity {}", named(name))
            };
            let (relation, kind) = (
                relation(part_of.relation),
                with_predefined_type(&part_of.whole),
            );
            format!(
                "the element {}",
                mood.say([(Verb::Be, format!("{relation} {whole}{kind}"))])
            )
        }
    }
}

/// What stands between "is" and the whole.
pub fn relation(relation: Option<Relation>) -> &'static str {
    match relation {
        None => "part of",
        Some(Relation::Aggregation) => "aggregated into",
        Some(Relation::Group) => "grouped in",
        Some(Relation::Containment) => "contained in",
        Some(Relation::Nesting) => "nested in",
        Some(Relation::Opening) => "an opening or a filling in",
    }
}

/// What follows a noun to say which one is meant: `"Name"`, or `whose name matches ...`.
pub fn named(name: &Constraint) -> String {
    if name.is_list() {
        alternatives(name, quoted)
    } else {
        format!("whose name {}", Mood::Is.say_value(Some(name)))
    }
}

fn with_predefined_type(entity: &EntityFacet) -> String {
    match &entity.predefined_type {
        Some(kind) => format!(
            ", with a predefined type that {}",
            Mood::Is.say_value(Some(kind))
        ),
        None => String::new(),
    }
}

fn data_type(property: &PropertyFacet) -> String {
    match &property.data_type {
        Some(name) if property.value.is_some() && Units::unit_type(name).is_some() => {
            format!(" (type {name}, in SI units)")
        }
        Some(name) => format!(" (type {})", shortened(name)),
        None => String::new(),
    }
}

fn alternatives(constraint: &Constraint, show: fn(&str) -> String) -> String {
    listed(constraint.literals().iter().map(|it| show(&it.text)), "or")
}

fn predicates(constraint: &Constraint, show: fn(&str) -> String) -> Vec<(Verb, String)> {
    let mut predicates = Vec::new();
    if !constraint.literals().is_empty() {
        predicates.push((Verb::Be, alternatives(constraint, show)));
    }
    if !constraint.patterns.is_empty() {
        let patterns = listed(
            constraint.patterns.iter().map(|it| quoted(&it.source)),
            "or",
        );
        predicates.push((Verb::Match, format!("the pattern {patterns}")));
    }
    if !constraint.bounds.is_empty() {
        let bounds = constraint.bounds.iter().map(|bound| {
            let words = match (bound.side, bound.is_inclusive) {
                (Ordering::Greater, true) => "at least",
                (Ordering::Greater, false) => "more than",
                (_, true) => "at most",
                (_, false) => "less than",
            };
            let Literal { text, .. } = &bound.limit;
            format!("{words} {}", shortened(text))
        });
        predicates.push((Verb::Be, listed(bounds, "and")));
    }
    let characters = |count| counted(count, "character");
    let length = match (constraint.min_length, constraint.max_length) {
        (Some(least), Some(most)) if least == most => Some(characters(most)),
        (Some(least), Some(most)) => Some(format!("{least} to {}", characters(most))),
        (Some(least), None) => Some(format!("at least {}", characters(least))),
        (None, Some(most)) => Some(format!("at most {}", characters(most))),
        (None, None) => None,
    };
    predicates.extend(length.map(|length| (Verb::Have, length)));
    if predicates.is_empty() {
        predicates.push((Verb::Have, "a value".to_owned()));
    }
    predicates
}
