//! Turns the value of an attribute into properties.

use std::sync::Arc;

use express_runtime::family::breaks_type_rule;

use super::fit::Fit;
use super::form::Shape;
use super::general::{NOTDEFINED, USERDEFINED};
use super::mapping::Fate;
use super::read::{Read, is};
use super::work::{Fields, Upgrade};
use crate::any::{
    IfcComplexProperty, IfcMeasureWithUnit, IfcProperty, IfcPropertyEnumeratedValue,
    IfcPropertyListValue, IfcPropertyReferenceValue, IfcPropertySingleValue, IfcRepresentationItem,
    IfcRoot, IfcValueView,
};
use crate::pset::{Kind, Member};
use crate::reflect::{SchemaInfo, TypeInfo, TypeShape};
use crate::{AnyId, CommonEntity, Instance, Logical, Model, OwnedValue, Value};

fn label() -> &'static str {
    IfcValueView::IfcLabel("").type_name()
}

impl<'m> Upgrade<'m> {
    /// The properties that say the same as the value; `None` if a property cannot hold it.
    ///
    /// `standard` is the definition to follow, if the property has one.
    pub(super) fn properties_for(
        &mut self,
        name: &str,
        value: Value<'m>,
        ty: TypeInfo,
        standard: Option<&Member>,
    ) -> Option<Vec<AnyId>> {
        if let (Some(Kind::Enumerated(enumeration)), Some(item)) =
            (standard.map(Member::kind), value.as_enumeration())
        {
            let items = enumeration.items();
            let item = match item {
                _ if items.contains(&item) => item,
                NOTDEFINED => return Some(Vec::new()),
                USERDEFINED if items.contains(&"OTHER") => "OTHER",
                _ => return None,
            };
            let fields = fields![IfcPropertyEnumeratedValue::ENUMERATION_VALUES => [OwnedValue::typed(label(), item)]];
            return Some(vec![
                self.add_property::<IfcPropertyEnumeratedValue>(name, fields),
            ]);
        }
        let standard_type = standard.and_then(Member::data_type);
        let Value::List(members) = value else {
            return Some(vec![self.property_for(
                name,
                value,
                standard_type.or(ty.name()),
            )?]);
        };
        let TypeShape::Aggregate(aggregate) = ty.underlying().shape() else {
            return None;
        };
        let type_name = standard_type.or(aggregate.member.name());
        let plain: Option<Vec<_>> = members
            .iter()
            .map(|it| self.nominal_value(it, type_name))
            .collect();
        match plain {
            Some(values) if values.is_empty() => Some(Vec::new()),
            Some(values) if values.iter().all(|it| type_of(it) == type_of(&values[0])) => {
                let fields = fields![IfcPropertyListValue::LIST_VALUES => values];
                Some(vec![
                    self.add_property::<IfcPropertyListValue>(name, fields),
                ])
            }
            _ => ((1..).zip(members))
                .map(|(number, member)| {
                    self.property_for(&format!("{name} {number}"), member, type_name)
                })
                .collect(),
        }
    }

    pub(super) fn add_property<T: CommonEntity>(
        &mut self,
        name: &str,
        mut fields: Fields,
    ) -> AnyId {
        fields.extend(fields![IfcProperty::NAME => name]);
        self.add::<T>(fields)
    }

    pub(super) fn add_single_value(&mut self, name: &str, value: OwnedValue) -> AnyId {
        self.add_property::<IfcPropertySingleValue>(
            name,
            fields![IfcPropertySingleValue::NOMINAL_VALUE => value],
        )
    }

    pub(super) fn add_label(&mut self, name: &str, text: &str) -> AnyId {
        self.add_single_value(name, OwnedValue::typed(label(), text))
    }

    fn property_for(
        &mut self,
        name: &str,
        value: Value<'m>,
        type_name: Option<&str>,
    ) -> Option<AnyId> {
        if let Some(nominal) = self.nominal_value(value, type_name) {
            return Some(self.add_single_value(name, nominal));
        }
        let instance = value.as_instance()?;
        if is::<IfcMeasureWithUnit>(instance) {
            let nominal =
                self.nominal_value(instance.value(IfcMeasureWithUnit::VALUE_COMPONENT), None)?;
            let fields = fields![
                IfcPropertySingleValue::NOMINAL_VALUE => nominal,
                IfcPropertySingleValue::UNIT => instance.reference(IfcMeasureWithUnit::UNIT_COMPONENT),
            ];
            return Some(self.add_property::<IfcPropertySingleValue>(name, fields));
        }
        let reference = IfcPropertyReferenceValue::PROPERTY_REFERENCE;
        let referable = self.shape_of::<IfcPropertyReferenceValue>(reference.name())?;
        match self.form_of(instance) {
            Some(form) if referable.admits(&form) => {
                Some(self.add_property::<IfcPropertyReferenceValue>(
                    name,
                    fields![reference => instance],
                ))
            }
            Some(_) => None,
            None => self.complex_property(name, instance),
        }
    }

    /// For an instance that has no successor and holds nothing but plain values.
    fn complex_property(&mut self, name: &str, instance: Instance<'m>) -> Option<AnyId> {
        if is::<IfcRepresentationItem>(instance)
            || !matches!(self.plan_of(instance)?.fate, Fate::Ends)
        {
            return None;
        }
        let given = instance.attributes().filter(|(_, value)| !value.is_unset());
        let values =
            given.map(|(it, value)| Some((it.name(), self.nominal_value(value, it.ty().name())?)));
        let values = values
            .collect::<Option<Vec<_>>>()
            .filter(|it| !it.is_empty())?;
        let members = Vec::from_iter(
            values
                .into_iter()
                .map(|(name, value)| self.add_single_value(name, value)),
        );
        self.dissolve(instance);
        let fields = fields![
            IfcComplexProperty::USAGE_NAME => instance.entity_name(),
            IfcComplexProperty::HAS_PROPERTIES => members,
        ];
        Some(self.add_property::<IfcComplexProperty>(name, fields))
    }

    pub(super) fn shape_of<T: CommonEntity>(&self, attribute: &str) -> Option<Arc<Shape>> {
        let form = self.form::<T>()?;
        Some(Arc::clone(&form.slots[form.position(attribute)?].shape))
    }

    /// The value as an `IfcValue`, of the named type if that can hold it.
    pub(super) fn nominal_value(
        &self,
        value: Value<'m>,
        type_name: Option<&str>,
    ) -> Option<OwnedValue> {
        let select =
            self.shape_of::<IfcPropertySingleValue>(IfcPropertySingleValue::NOMINAL_VALUE.name())?;
        let plain_type = match value {
            // A property cannot refer to a rooted instance, so it names it.
            Value::Reference(instance) if is::<IfcRoot>(instance) => {
                return Some(OwnedValue::typed(
                    IfcValueView::IfcIdentifier("").type_name(),
                    instance.text(IfcRoot::GLOBAL_ID)?,
                ));
            }
            Value::Reference(_) => {
                return match self.fit(value, "", &select) {
                    Fit::New(typed) => Some(typed),
                    _ => None,
                };
            }
            Value::Typed(typed) => {
                return self.nominal_value(typed.value(), Some(typed.type_name()));
            }
            Value::Integer(_) => IfcValueView::IfcInteger(0).type_name(),
            Value::Real(_) => IfcValueView::IfcReal(0.0).type_name(),
            Value::Logical(Logical::Unknown) => {
                IfcValueView::IfcLogical(Logical::Unknown).type_name()
            }
            Value::Logical(_) => IfcValueView::IfcBoolean(true).type_name(),
            Value::Enumeration(_) => label(),
            Value::Text(_) => IfcValueView::IfcText("").type_name(),
            Value::Binary(_) => "IfcBinary",
            _ => return None,
        };
        let as_type = |name: &str| self.fit(value, name, &select).whole(value);
        // A value that broke the rule of its attribute's type must not break it again in a property.
        let type_name = type_name.and_then(|name| match self.is_in_range(name, value) {
            true => Some(name),
            false => measure(self.to.schema(), name).filter(|it| self.is_in_range(it, value)),
        });
        type_name.and_then(as_type).or_else(|| as_type(plain_type))
    }

    /// Whether a value breaks none of the rules that the new release states for a type.
    pub(super) fn is_in_range(&self, type_name: &str, value: Value<'_>) -> bool {
        let blank = self.blank_target.get_or_init(|| Model::from(self.to));
        !breaks_type_rule(blank, type_name, value)
    }
}

fn type_of(value: &OwnedValue) -> Option<&str> {
    match value {
        OwnedValue::Typed(name, _) => Some(name),
        _ => None,
    }
}

/// The type that a chain of defined types starts from, such as the length beneath a positive length.
pub(super) fn measure(schema: SchemaInfo, name: &str) -> Option<&'static str> {
    let inner = |ty: &TypeInfo| match ty.shape() {
        TypeShape::Defined(inner) => Some(inner),
        _ => None,
    };
    std::iter::successors(schema.named_type(name), inner)
        .filter_map(|it| it.name())
        .last()
}
