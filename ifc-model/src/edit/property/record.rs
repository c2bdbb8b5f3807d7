//! Turns a value into the record of a property or a quantity: its entity, fields and units.

use super::field::{Field, as_type, measure_of, typed_field};
use super::value::{Form, NewProperty, NewQuantity};
use crate::any::{
    IfcComplexProperty, IfcProperty, IfcPropertyBoundedValue, IfcPropertyEnumeratedValue,
    IfcPropertyListValue, IfcPropertyReferenceValue, IfcPropertySingleValue, IfcPropertyTableValue,
    IfcQuantityArea, IfcQuantityCount, IfcQuantityLength, IfcQuantityNumber, IfcQuantityTime,
    IfcQuantityVolume, IfcQuantityWeight, IfcValueView,
};
use crate::edit::Writer;
use crate::edit::check::{about, is};
use crate::edit::conversion::map_numbers;
use crate::edit::roles::references;
use crate::edit::writer::refusal;
use crate::element::Units;
use crate::pset::{Kind, Quantity};
use crate::{AnyId, CommonEntity, Instance, OwnedValue, Result, Value};

/// What is known about a property before it is set.
#[derive(Clone, Copy)]
pub(super) struct Precedent {
    pub standard: Option<Kind>,
    /// The property that the object or its type has by that name.
    pub current: Option<AnyId>,
}

impl Precedent {
    /// For one of several properties of that name, if there is one.
    #[inline]
    pub fn of(self, property: Option<AnyId>) -> Self {
        let current = property.or(self.current);
        Self { current, ..self }
    }
}

/// A property or a quantity that is not written yet.
pub(super) struct Record {
    entity: &'static str,
    fields: Vec<Field>,
}

impl Record {
    #[inline]
    pub fn of_property(
        writer: &mut Writer<'_>,
        value: &NewProperty,
        precedent: Precedent,
    ) -> Result<Self> {
        let current = precedent
            .current
            .map(|id| writer.model.instance(id))
            .transpose()?;
        let standard = precedent.standard;
        let (first, second) = match standard {
            Some(Kind::Single(it) | Kind::Bounded(it) | Kind::List(it)) => (Some(it), None),
            Some(Kind::Table(defining, defined)) => (Some(defining), Some(defined)),
            Some(Kind::Enumerated(_)) => (Some(IfcValueView::IfcLabel("").type_name()), None),
            _ => (None, None),
        };
        let schema = writer.model.schema();
        // A table has two types, and neither says anything about another kind of property.
        let is_table = matches!(value.0, Form::Table(..));
        let current = current.filter(|&it| is::<IfcPropertyTableValue>(it) == is_table);
        let field =
            |attribute, value, standard| typed_field(schema, attribute, value, standard, current);
        let (entity, fields) = match decide_kind(&value.0, standard, current)? {
            Form::Open(value) | Form::Single(value) => {
                let attribute = IfcPropertySingleValue::NOMINAL_VALUE.name();
                (
                    IfcPropertySingleValue::name(),
                    vec![field(attribute, value, first)?],
                )
            }
            Form::Enumerated(items) => {
                let items = items.into_iter().map(|it| standard_item(it, standard));
                let attribute = IfcPropertyEnumeratedValue::ENUMERATION_VALUES.name();
                let items = field(attribute, items.collect::<Result<_>>()?, first)?;
                (IfcPropertyEnumeratedValue::name(), vec![items])
            }
            Form::List(values) => {
                let attribute = IfcPropertyListValue::LIST_VALUES.name();
                (
                    IfcPropertyListValue::name(),
                    vec![field(attribute, values.into(), first)?],
                )
            }
            Form::Bounded(values) => {
                let attributes = [
                    IfcPropertyBoundedValue::LOWER_BOUND_VALUE.name(),
                    IfcPropertyBoundedValue::UPPER_BOUND_VALUE.name(),
                    IfcPropertyBoundedValue::SET_POINT_VALUE.name(),
                ];
                let fields = attributes.into_iter().zip(*values);
                let fields = fields.map(|(attribute, value)| field(attribute, value, first));
                (
                    IfcPropertyBoundedValue::name(),
                    fields.collect::<Result<_>>()?,
                )
            }
            Form::Table(defining, defined) => {
                let fields = vec![
                    field(
                        IfcPropertyTableValue::DEFINING_VALUES.name(),
                        defining.into(),
                        first,
                    )?,
                    field(
                        IfcPropertyTableValue::DEFINED_VALUES.name(),
                        defined.into(),
                        second,
                    )?,
                ];
                (IfcPropertyTableValue::name(), fields)
            }
            Form::Reference(id) => {
                let attribute = IfcPropertyReferenceValue::PROPERTY_REFERENCE.name();
                (
                    IfcPropertyReferenceValue::name(),
                    vec![Field::plain(attribute, id)],
                )
            }
            Form::Kept(_) => return Err(refusal("only a part of a complex property can be kept")),
            Form::Complex(usage, members) => {
                let members = write_members(writer, &members, precedent)?;
                let fields = vec![
                    Field::plain(IfcComplexProperty::USAGE_NAME.name(), usage),
                    Field::plain(IfcComplexProperty::HAS_PROPERTIES.name(), members),
                ];
                (IfcComplexProperty::name(), fields)
            }
        };
        Ok(Self { entity, fields })
    }

    #[inline]
    pub fn of_quantity(
        writer: &Writer<'_>,
        value: NewQuantity,
        precedent: Precedent,
    ) -> Result<Self> {
        let kinds = [
            (Quantity::Length, IfcQuantityLength::LENGTH_VALUE.name()),
            (Quantity::Area, IfcQuantityArea::AREA_VALUE.name()),
            (Quantity::Volume, IfcQuantityVolume::VOLUME_VALUE.name()),
            (Quantity::Weight, IfcQuantityWeight::WEIGHT_VALUE.name()),
            (Quantity::Time, IfcQuantityTime::TIME_VALUE.name()),
            (Quantity::Count, IfcQuantityCount::COUNT_VALUE.name()),
            (Quantity::Number, IfcQuantityNumber::NUMBER_VALUE.name()),
        ];
        let (given, number) = match value {
            NewQuantity::Length(it) => (Some(Quantity::Length), it),
            NewQuantity::Area(it) => (Some(Quantity::Area), it),
            NewQuantity::Volume(it) => (Some(Quantity::Volume), it),
            NewQuantity::Weight(it) => (Some(Quantity::Weight), it),
            NewQuantity::Time(it) => (Some(Quantity::Time), it),
            NewQuantity::Count(it) => (Some(Quantity::Count), it),
            NewQuantity::Number(it) => (Some(Quantity::Number), it),
            NewQuantity::Inferred(it) => (None, it),
        };
        let current = precedent
            .current
            .map(|id| writer.model.instance(id))
            .transpose()?;
        let [given, standard] =
            [given.map(Kind::Quantity), precedent.standard].map(|it| it.map(Kind::entity));
        if let (Some(given), Some(standard)) = (given, standard)
            && given != standard
        {
            return Err(refusal(format!(
                "the standard set makes it an {standard}, and not an {given}"
            )));
        }
        let entity = given.or(standard).or(current.map(|it| it.entity_name()));
        let found = kinds
            .into_iter()
            .find(|(kind, _)| Some(Kind::Quantity(*kind).entity()) == entity);
        let (kind, attribute) = found.ok_or_else(|| {
            refusal("its kind is unknown; give it as a length, an area or another NewQuantity")
        })?;
        let field = Field {
            attribute,
            value: as_type(writer.model.schema(), number.into(), kind.measure())
                .unwrap_or(number.into()),
            measure: Some(kind.measure()),
        };
        Ok(Self {
            entity: Kind::Quantity(kind).entity(),
            fields: vec![field],
        })
    }

    /// Writes the property in place of `old`, and gives its id. It changes `old` itself if that is
    /// of the same kind and `is_own`, and else takes over what still applies, such as the unit.
    #[inline]
    pub fn write(
        mut self,
        writer: &mut Writer<'_>,
        name: &str,
        old: Option<AnyId>,
        is_own: bool,
    ) -> Result<AnyId> {
        let has_numbers = self.fields.iter().any(|it| has_numbers(&it.value));
        let units = has_numbers.then(|| writer.units().clone());
        let old = old.map(|id| writer.model.instance(id)).transpose()?;
        let like = old.filter(|&old| self.is_like(old, units.as_ref()));
        if let Some(units) = &units {
            self.convert(units, like)?;
        }
        let entity = writer.model.schema().entity(self.entity);
        let formula = IfcQuantityLength::FORMULA.name();
        if let Some(like) = like.filter(|_| is_own) {
            // A formula explains the old number.
            self.fields.push(Field::plain(formula, OwnedValue::Unset));
            self.fields.retain(|it| {
                it.value != OwnedValue::Unset || like.attribute(it.attribute).is_some()
            });
            let id = like.id();
            writer.checking(id, |writer| {
                (self.fields.into_iter())
                    .try_for_each(|it| writer.model.set(id, it.attribute, it.value))
            })?;
            return Ok(id);
        }
        let mut values = vec![(IfcProperty::NAME.name(), name.into())];
        for (attribute, value) in old.iter().flat_map(Instance::attributes) {
            let name = attribute.name();
            let is_replaced = [values[0].0, formula].contains(&name)
                || self.fields.iter().any(|it| it.attribute == name);
            // What the supertypes declare is text, such as a description, and suits every kind.
            let applies = like.is_some()
                || (attribute.declared_by().is_abstract() && value.as_text().is_some());
            let is_sound = matches!(
                value,
                Value::Text(_) | Value::Enumeration(_) | Value::Reference(_)
            );
            if applies
                && is_sound
                && !is_replaced
                && entity.is_some_and(|it| it.is_a(attribute.declared_by()))
            {
                values.push((name, value.into()));
            }
        }
        let given = self
            .fields
            .into_iter()
            .filter(|it| it.value != OwnedValue::Unset);
        values.extend(given.map(|it| (it.attribute, it.value)));
        let id = writer.model.create(self.entity, values)?;
        writer.check(id).map(|()| id)
    }

    /// Whether the old property is of the same kind and types, and its units can be used.
    #[inline]
    fn is_like(&self, old: Instance<'_>, units: Option<&Units>) -> bool {
        let agrees = |field: &Field| {
            field.measure.is_none_or(|new| {
                measure_of(old, field.attribute).is_none_or(|old| old == new)
                    && units.is_none_or(|it| it.conversion_for(old, field.attribute, new).is_ok())
            })
        };
        old.entity_name() == self.entity && self.fields.iter().all(agrees)
    }

    /// From SI to the units of the property that it is like, or else to the project's.
    #[inline]
    fn convert(&mut self, units: &Units, like: Option<Instance<'_>>) -> Result<()> {
        for field in &mut self.fields {
            if let Some(measure) = field.measure {
                let conversion = match like {
                    Some(like) => units.conversion_for(like, field.attribute, measure)?,
                    None => units.conversion(measure)?,
                };
                map_numbers(&mut field.value, &|number| conversion.from_si(number));
            }
        }
        Ok(())
    }
}

#[inline]
fn write_members(
    writer: &mut Writer<'_>,
    members: &[(String, NewProperty)],
    whole: Precedent,
) -> Result<Vec<AnyId>> {
    let write = |(name, value): &(String, NewProperty)| {
        if let Form::Kept(id) = value.0 {
            return Ok(id);
        }
        let standard = match whole.standard {
            Some(Kind::Complex(_, members)) => members.iter().find(|it| it.name() == name),
            _ => None,
        };
        let current = whole.current.and_then(|id| writer.model.instance(id).ok());
        let current = current.and_then(|it| it.get(IfcComplexProperty::HAS_PROPERTIES));
        let current = current.map(references).unwrap_or_default();
        let precedent = Precedent {
            standard: standard.map(|it| it.kind()),
            current: current
                .into_iter()
                .rfind(|&it| super::name_of(it) == Some(name))
                .map(AnyId::from),
        };
        let record = Record::of_property(writer, value, precedent);
        let written = record.and_then(|it| it.write(writer, name, precedent.current, false));
        written.map_err(|error| about(format_args!("{name:?}"), &error))
    };
    members.iter().map(write).collect()
}

/// Chooses the kind of property for a value that leaves it open.
#[inline]
fn decide_kind(form: &Form, standard: Option<Kind>, current: Option<Instance<'_>>) -> Result<Form> {
    let Form::Open(value) = form else {
        return Ok(form.clone());
    };
    let (is_enumerated, is_list) = match standard {
        Some(kind) => (
            matches!(kind, Kind::Enumerated(_)),
            matches!(kind, Kind::List(_)),
        ),
        None => (
            current.is_some_and(is::<IfcPropertyEnumeratedValue>),
            current.is_some_and(is::<IfcPropertyListValue>),
        ),
    };
    let members = || match value {
        OwnedValue::List(members) => members.clone(),
        single => vec![single.clone()],
    };
    let (form, entity) = match value {
        OwnedValue::Reference(id) => (Form::Reference(*id), IfcPropertyReferenceValue::name()),
        _ if is_enumerated => (
            Form::Enumerated(members()),
            IfcPropertyEnumeratedValue::name(),
        ),
        _ if is_list || matches!(value, OwnedValue::List(_)) => {
            (Form::List(members()), IfcPropertyListValue::name())
        }
        _ => (Form::Single(value.clone()), IfcPropertySingleValue::name()),
    };
    match standard.map(Kind::entity) {
        Some(standard) if standard != entity => Err(refusal(format!(
            "the standard set makes it an {standard}; give a NewProperty of that kind"
        ))),
        _ => Ok(form),
    }
}

/// The item as the standard enumeration spells it.
#[inline]
fn standard_item(item: OwnedValue, standard: Option<Kind>) -> Result<OwnedValue> {
    let (OwnedValue::Text(text), Some(Kind::Enumerated(enumeration))) = (&item, standard) else {
        return Ok(item);
    };
    let items = enumeration.items();
    let found = items.iter().find(|it| *it == text);
    let found = found.or_else(|| items.iter().find(|it| it.eq_ignore_ascii_case(text)));
    let unknown = || refusal(format!("{text:?} is none of {}", items.join(", ")));
    found.map(|&it| it.into()).ok_or_else(unknown)
}

#[inline]
fn has_numbers(value: &OwnedValue) -> bool {
    match value {
        OwnedValue::Typed(_, inner) => has_numbers(inner),
        OwnedValue::List(members) => members.iter().any(has_numbers),
        other => matches!(other, OwnedValue::Real(_)),
    }
}
