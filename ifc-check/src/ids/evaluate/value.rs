//! The attribute and property facets.

use ifc_model::element::{self, Property, PropertyKind, PropertySet, PropertyValue};
use ifc_model::reflect::AttributeInfo;
use ifc_model::{Instance, Logical, Value};

use super::{Checker, Match};
use crate::ids::constraint::{Constraint, Scalar};
use crate::ids::data_type::DataType;
use crate::ids::describe::{listed, named, quoted, shortened};
use crate::ids::facet::{AttributeFacet, Cardinality, PropertyFacet};

/// To IDS, these are no values.
fn is_empty(value: Value<'_>) -> bool {
    match value.untyped() {
        Value::Unset | Value::Derived | Value::Text("") | Value::Logical(Logical::Unknown) => true,
        Value::List(members) => members.is_empty(),
        _ => false,
    }
}

fn is_damaged(value: Value<'_>) -> bool {
    matches!(value.untyped(), Value::Damaged(_) | Value::Dangling(_))
}

/// The explicit attributes that the facet names.
fn attributes<'a>(
    facet: &AttributeFacet,
    instance: Instance<'a>,
) -> impl Iterator<Item = (AttributeInfo, Value<'a>)> {
    let attributes = instance.attributes();
    attributes.filter(|(attribute, _)| facet.name.admits_text(attribute.name()))
}

/// The plain value of an attribute, which knows its unit.
fn scalar_of(instance: Instance<'_>, attribute: AttributeInfo) -> Option<element::Scalar<'_>> {
    DataType::of(attribute.ty())?;
    Property::of_attribute(instance, attribute.name())?
        .scalars()
        .pop()
}

fn sets<'s, 'a>(
    facet: &PropertyFacet,
    all: &'s [PropertySet<'a>],
) -> impl Iterator<Item = &'s PropertySet<'a>> {
    all.iter()
        .filter(|set| set.name().is_some_and(|name| facet.set.admits_text(name)))
}

fn properties<'a>(
    facet: &PropertyFacet,
    set: &PropertySet<'a>,
) -> impl Iterator<Item = Property<'a>> {
    let properties = set.properties().iter().copied();
    properties.filter(|property| facet.name.admits_text(property.name()))
}

fn values(property: Property<'_>) -> impl Iterator<Item = element::Scalar<'_>> {
    property
        .scalars()
        .into_iter()
        .filter(|it| !is_empty(it.value()))
}

/// IDS cannot describe the value of such a property.
fn is_unsupported(property: Property<'_>) -> bool {
    matches!(
        property.kind(),
        PropertyKind::Complex | PropertyKind::Reference
    )
}

impl Checker<'_> {
    /// One attribute with a value is enough, but every one that has a value must match.
    pub(super) fn test_attribute(&self, facet: &AttributeFacet, instance: Instance<'_>) -> Match {
        let (mut worst, mut has_empty) = (Match::Absent, false);
        for (attribute, value) in attributes(facet, instance) {
            if is_empty(value) {
                has_empty |= !matches!(value, Value::Unset | Value::Derived);
                continue;
            }
            worst = worst.max(match &facet.value {
                _ if is_damaged(value) => Match::Unknown,
                None => Match::Yes,
                Some(wanted) => {
                    scalar_of(instance, attribute).map_or(Match::No, |it| self.compare(wanted, it))
                }
            });
        }
        if worst == Match::Absent && has_empty {
            Match::No
        } else {
            worst
        }
    }

    /// Every set that the facet names must have such a property, and all of those must match.
    pub(super) fn test_property(&self, facet: &PropertyFacet, all: &[PropertySet<'_>]) -> Match {
        let (mut worst, mut is_lacking) = (Match::Absent, false);
        for set in sets(facet, all) {
            let of_set = properties(facet, set)
                .map(|it| self.test_one(facet, it))
                .max();
            let of_set = of_set.unwrap_or(Match::Absent);
            is_lacking |= of_set == Match::Absent;
            worst = worst.max(of_set);
        }
        if is_lacking && worst == Match::Yes {
            Match::Absent
        } else {
            worst
        }
    }

    /// Of the values of a list, a table or a range, one is enough.
    fn test_one(&self, facet: &PropertyFacet, property: Property<'_>) -> Match {
        if is_unsupported(property) {
            return Match::No;
        }
        let mut best = None;
        for value in values(property) {
            let has_type = |wanted: &String| {
                value
                    .type_name()
                    .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
            };
            let outcome = match &facet.value {
                _ if is_damaged(value.value()) => Match::Unknown,
                _ if !facet.data_type.as_ref().is_none_or(has_type) => Match::No,
                None => Match::Yes,
                Some(wanted) => self.compare(wanted, value),
            };
            best = best.into_iter().chain([outcome]).min();
        }
        best.unwrap_or(Match::Absent)
    }

    fn compare(&self, wanted: &Constraint, value: element::Scalar<'_>) -> Match {
        Match::of(wanted.admits(match value.value() {
            Value::Text(text) | Value::Enumeration(text) => Scalar::Text(text),
            Value::Logical(logical) => Scalar::Boolean(logical == Logical::True),
            Value::Integer(_) | Value::Real(_) => match value.in_si(self.units()) {
                Ok(PropertyValue::Integer(integer)) if self.is_integer(value) => {
                    Scalar::Integer(integer)
                }
                Ok(number) => Scalar::Real(number.as_real().unwrap_or(f64::NAN)),
                Err(_) => return Match::Unknown,
            },
            _ => return Match::No,
        }))
    }

    /// A file may write a real without its point.
    fn is_integer(&self, value: element::Scalar<'_>) -> bool {
        let declared = value
            .type_name()
            .and_then(|name| self.model.schema().named_type(name));
        declared.and_then(DataType::of) != Some(DataType::Real)
    }

    pub(super) fn found_attribute(&self, facet: &AttributeFacet, instance: Instance<'_>) -> String {
        let states = attributes(facet, instance).map(|(attribute, value)| {
            let state = match (value, scalar_of(instance, attribute)) {
                (Value::Unset, _) => "not set".to_owned(),
                (Value::Derived, _) => "derived, and so cannot be checked".to_owned(),
                (Value::Logical(Logical::Unknown), _) => "unknown".to_owned(),
                _ if is_empty(value) => "empty".to_owned(),
                (_, Some(scalar)) => self.shown(scalar),
                (_, None) => shown_plainly(value),
            };
            format!("{} is {state}", attribute.name())
        });
        match listed(states, "and") {
            none if none.is_empty() => {
                format!("an {} has no such attribute", instance.entity_name())
            }
            states => states,
        }
    }

    /// Of several sets and properties, it names those that are at fault.
    pub(super) fn found_property(
        &self,
        facet: &PropertyFacet,
        cardinality: Cardinality,
        all: &[PropertySet<'_>],
    ) -> String {
        let mut states = Vec::new();
        for set in sets(facet, all) {
            let set_name = quoted(set.name().unwrap_or_default());
            let outcomes =
                Vec::from_iter(properties(facet, set).map(|it| (it, self.test_one(facet, it))));
            if outcomes.is_empty() && cardinality == Cardinality::Required {
                states.push(format!(
                    "the set {set_name} has no property {}",
                    named(&facet.name)
                ));
            }
            let has_value = outcomes
                .iter()
                .any(|&(_, outcome)| outcome != Match::Absent);
            for (property, outcome) in outcomes {
                if outcome.meets(cardinality) || outcome == Match::Absent && has_value {
                    continue;
                }
                let place = match facet.set.single() {
                    Some(_) => String::new(),
                    None => format!(" in the set {set_name}"),
                };
                states.push(format!(
                    "{}{place} {}",
                    quoted(property.name()),
                    self.state(facet, property)
                ));
            }
        }
        if states.is_empty() {
            return format!("it has no property set {}", named(&facet.set));
        }
        listed(states, "and")
    }

    fn state(&self, facet: &PropertyFacet, property: Property<'_>) -> String {
        if is_unsupported(property) {
            return format!(
                "is an {}, which IDS cannot check",
                property.instance().entity_name()
            );
        }
        let shown = values(property).map(|value| match (value.type_name(), &facet.data_type) {
            (Some(own), Some(wanted)) if !own.eq_ignore_ascii_case(wanted) => {
                format!(
                    "{} of the type {}",
                    self.shown(value),
                    shortened(&own.to_ascii_uppercase())
                )
            }
            _ => self.shown(value),
        });
        match listed(shown, "and") {
            none if none.is_empty() => "has no value".to_owned(),
            values => format!("is {values}"),
        }
    }

    fn shown(&self, value: element::Scalar<'_>) -> String {
        let Some(number) = value.value().as_real() else {
            return shown_plainly(value.value());
        };
        match value.in_si(self.units()).map(|it| it.as_real()) {
            Ok(Some(si)) if si != number => {
                format!(
                    "{} in SI units ({} in the file)",
                    shown_real(si),
                    shown_real(number)
                )
            }
            Ok(_) => shown_plainly(value.value()),
            Err(error) => format!(
                "{} in a unit that cannot be converted ({error})",
                shown_real(number)
            ),
        }
    }
}

fn shown_real(real: f64) -> String {
    if real == 0.0 || (1e-6..1e15).contains(&real.abs()) {
        real.to_string()
    } else {
        format!("{real:e}")
    }
}

fn shown_plainly(value: Value<'_>) -> String {
    match value.untyped() {
        Value::Text(text) | Value::Enumeration(text) => quoted(text),
        Value::Real(real) => shown_real(real),
        Value::Logical(logical) => (logical == Logical::True).to_string(),
        Value::Reference(target) => format!("a reference to {target}"),
        Value::Dangling(number) => format!("a reference to #{number}, which does not exist"),
        Value::Damaged(text) => format!("damaged ({})", shortened(text)),
        Value::List(_) => "a list".to_owned(),
        other => shortened(&other.to_string()),
    }
}
