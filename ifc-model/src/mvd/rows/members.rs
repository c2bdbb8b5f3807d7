//! Splits the value of an attribute into its members, each of which gives its own rows.

use super::cell::Cell;
use crate::mvd::bind::schema::{Conforming, Key};
use crate::reflect::{AttributeRole, TypeShape};
use crate::{Instance, Result, Value};

#[derive(Default)]
pub struct Members<'m> {
    pub values: Vec<Value<'m>>,
    /// `None` if the attribute is no aggregate.
    pub size: Option<usize>,
    /// The attribute's name, as the schema spells it.
    pub name: &'static str,
    declared: Option<&'static str>,
}

impl<'m> Members<'m> {
    /// There are none if the instance lacks the attribute. Fails only for a derived one.
    pub fn read(owner: Instance<'m>, key: Key) -> Result<Self> {
        let attribute = match key {
            Key::Declared(attribute) => owner.attribute(attribute),
            Key::Named(name) => owner.attribute(name),
        };
        let mut members = Self::default();
        let Some(attribute) = attribute else {
            return Ok(members);
        };
        let (mut ty, mut levels) = (attribute.ty(), 0);
        while ty.name().is_none()
            && let TypeShape::Aggregate(aggregate) = ty.shape()
        {
            (ty, levels) = (aggregate.member, levels + 1);
        }
        (members.name, members.declared) = (attribute.name(), ty.name());
        if attribute.role() == AttributeRole::Inverse {
            members.values = owner.inverse(attribute).map(Value::Reference).collect();
            members.size = (levels > 0).then_some(members.values.len());
        } else {
            let value = owner.evaluate(attribute)?;
            members.size = members.add(value, levels);
        }
        Ok(members)
    }

    /// Takes apart as many levels of aggregates as the attribute declares, and any that holds
    /// instances. One with a type of its own, such as a latitude, stays whole. Returns the size.
    fn add(&mut self, value: Value<'m>, levels: usize) -> Option<usize> {
        match value.as_list() {
            Some(list) if levels > 0 || matches!(list.get(0), Some(Value::Reference(_))) => {
                for member in list {
                    self.add(member, levels.saturating_sub(1));
                }
                Some(list.len())
            }
            _ => {
                self.values.extend((!value.is_unset()).then_some(value));
                None
            }
        }
    }

    /// As the `AttributeRule` sees it.
    pub fn cell(&self, value: Value<'m>) -> Cell<'m> {
        Cell {
            value,
            size: self.size,
            declared: self.declared,
        }
    }
}

/// Whether an `EntityRule` takes the value.
pub fn matches(filter: &Conforming, value: Value<'_>) -> bool {
    match value {
        Value::Reference(instance) => filter.has_instance(instance),
        Value::Typed(typed) => filter.types.contains(typed.type_name()),
        Value::Dangling(_) => false,
        // Outside a `SELECT` there is nothing to choose, and views mix up IfcLabel and IfcText.
        _ => filter.entities.is_empty(),
    }
}
