//! The property sets of a type and of its windows.

use std::collections::BTreeMap;

use super::{Checked, check, item};
use crate::any::{
    IfcProperty, IfcPropertyEnumeratedValue, IfcPropertySet, IfcPropertySetDefinition,
    IfcPropertySingleValue, IfcRoot, IfcValueView, IfcWindowLiningProperties,
    IfcWindowPanelOperationEnum, IfcWindowPanelPositionEnum, IfcWindowPanelProperties,
};
use crate::edit::Writer;
use crate::element::{PropertyValue, Units};
use crate::pset::{self, Kind, Member};
use crate::reflect::SchemaInfo;
use crate::window::common::{LINING_SET, PANEL_SET};
use crate::window::parameters::Measure;
use crate::window::{Lining, Operation, Panel, Position};
use crate::{CommonEntity, Draft, Id, OwnedValue, Result};

pub(super) type Set = Id<IfcPropertySetDefinition>;

/// A property to write. Its value has its IFC type around it, and is in the project's units.
struct Entry {
    name: &'static str,
    value: OwnedValue,
    is_enumerated: bool,
}

impl Entry {
    #[inline]
    fn number(name: &'static str, measure: Measure, number: f64) -> Self {
        let value = OwnedValue::typed(measure.type_name(), number);
        Self {
            name,
            value,
            is_enumerated: false,
        }
    }

    #[inline]
    fn item(name: &'static str, item: &str) -> Self {
        let value = OwnedValue::typed(IfcValueView::IfcLabel("").type_name(), item);
        Self {
            name,
            value,
            is_enumerated: true,
        }
    }
}

#[inline]
fn write_set(writer: &mut Writer<'_>, name: &str, entries: Vec<Entry>) -> Result<Set> {
    let mut properties = Vec::new();
    for Entry {
        name,
        value,
        is_enumerated,
    } in entries
    {
        // The type of the value is known only from the set's definition, so a draft cannot take it.
        let (entity, value) = if is_enumerated {
            let attribute = IfcPropertyEnumeratedValue::ENUMERATION_VALUES.name();
            (
                IfcPropertyEnumeratedValue::name(),
                (attribute, [value].into()),
            )
        } else {
            (
                IfcPropertySingleValue::name(),
                (IfcPropertySingleValue::NOMINAL_VALUE.name(), value),
            )
        };
        let property = writer
            .model
            .create(entity, [(IfcProperty::NAME.name(), name.into()), value])?;
        properties.extend(property.downcast::<IfcProperty>(writer.model));
    }
    let set = Draft::<IfcPropertySet>::new()
        .with(IfcRoot::NAME, name)
        .with(IfcPropertySet::HAS_PROPERTIES, properties);
    Ok(writer.add_root(set)?.upcast())
}

/// Properties of `Pset_WindowCommon` that were checked against the release's definition.
pub(super) struct CommonSet(Vec<Entry>);

impl CommonSet {
    #[inline]
    pub fn check(
        properties: &BTreeMap<String, PropertyValue>,
        schema: SchemaInfo,
        units: &Units,
    ) -> Checked<Self> {
        let set = pset::window_common(schema);
        let entries = properties.iter().map(|(name, value)| {
            let member = set.member(name);
            let Some((member, type_name)) = member.zip(member.and_then(Member::data_type)) else {
                let known = Vec::from_iter(set.members().iter().map(Member::name)).join(", ");
                return Err(format!(
                    "{} has no property {name:?}; it has {known}",
                    set.name()
                ));
            };
            Ok(Entry {
                name: member.name(),
                value: OwnedValue::typed(
                    type_name,
                    checked_value(member, type_name, value, units)?,
                ),
                is_enumerated: matches!(member.kind(), Kind::Enumerated(_)),
            })
        });
        entries.collect::<Checked<_>>().map(Self)
    }

    #[inline]
    pub fn write(self, writer: &mut Writer<'_>) -> Result<Option<Set>> {
        if self.0.is_empty() {
            return Ok(None);
        }
        write_set(writer, pset::WINDOW_COMMON, self.0).map(Some)
    }
}

#[inline]
fn checked_value(
    member: &Member,
    type_name: &str,
    value: &PropertyValue,
    units: &Units,
) -> Checked<OwnedValue> {
    let name = member.name();
    let is = |sample: IfcValueView<'_>| sample.type_name() == type_name;
    let refuse = |expected: &str| {
        Err(format!(
            "{name} is {:?}, and must be {expected}",
            value.to_string()
        ))
    };
    if is(IfcValueView::IfcBoolean(true)) {
        return value
            .as_bool()
            .map_or_else(|| refuse("true or false"), |flag| Ok(flag.into()));
    }
    if is(IfcValueView::IfcLabel("")) || is(IfcValueView::IfcIdentifier("")) {
        return match (value.as_text(), member.kind()) {
            (None, _) => refuse("a text"),
            (Some(text), Kind::Enumerated(choices)) if !choices.items().contains(&text) => {
                refuse(&format!("one of {}", choices.items().join(", ")))
            }
            (Some(text), _) => check::label(name, Some(text)).map(|()| text.into()),
        };
    }
    let is_ratio = is(IfcValueView::IfcPositiveRatioMeasure(1.0));
    match value.as_real() {
        Some(ratio) if is_ratio && ratio > 0.0 && ratio <= 1.0 => Ok(ratio.into()),
        _ if is_ratio => refuse("a fraction above 0 and up to 1"),
        Some(number) if number >= 0.0 && number.is_finite() => {
            let conversion = (units.conversion(type_name))
                .map_err(|_| format!("the project's unit for {name} cannot be resolved"))?;
            Ok(conversion.from_si(number).into())
        }
        _ => refuse("a finite number that is not negative"),
    }
}

/// How a release holds the parameters of linings and panels.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// `IfcWindowLiningProperties` and `IfcWindowPanelProperties`.
    Entities,
    /// The property sets that replace them.
    PropertySets,
}

impl Form {
    #[inline]
    pub fn of(schema: SchemaInfo) -> Self {
        match IfcWindowLiningProperties::info(schema) {
            Some(entity) if entity.deprecation().is_none() => Self::Entities,
            _ => Self::PropertySets,
        }
    }

    #[inline]
    pub fn write_lining(self, writer: &mut Writer<'_>, lining: Lining) -> Result<Set> {
        let mut values = Vec::from_iter(lining.values());
        for (field, value) in &mut values {
            if field.measure != Measure::Ratio {
                *value = writer.length(*value)?;
            }
        }
        if self == Self::Entities {
            let mut set = Draft::<IfcWindowLiningProperties>::new().with(IfcRoot::NAME, "Lining");
            for (field, value) in values {
                set = set.with(field.attribute, value);
            }
            return Ok(writer.add_root(set)?.upcast());
        }
        let entries = values
            .iter()
            .map(|(field, value)| Entry::number(field.name(), field.measure, *value));
        write_set(writer, LINING_SET, entries.collect())
    }

    #[inline]
    pub fn write_panel(self, writer: &mut Writer<'_>, panel: Panel) -> Result<Set> {
        type Properties = IfcWindowPanelProperties;
        let depth = panel.frame_depth.map(|it| writer.length(it)).transpose()?;
        let thickness = panel
            .frame_thickness
            .map(|it| writer.length(it))
            .transpose()?;
        if self == Self::Entities {
            let operation: IfcWindowPanelOperationEnum = item(panel.operation.as_str())?;
            let position: IfcWindowPanelPositionEnum = item(panel.position.as_str())?;
            let set = Draft::<Properties>::new()
                .with(IfcRoot::NAME, panel_name(panel))
                .with(Properties::OPERATION_TYPE, operation)
                .with(Properties::PANEL_POSITION, position)
                .with(Properties::FRAME_DEPTH, depth)
                .with(Properties::FRAME_THICKNESS, thickness);
            return Ok(writer.add_root(set)?.upcast());
        }
        // The enumerations of the set have UNSET for NOTDEFINED.
        let operation = Some(panel.operation).filter(|it| *it != Operation::NotDefined);
        let position = Some(panel.position).filter(|it| *it != Position::NotDefined);
        let mut entries = vec![
            Entry::item(
                Properties::OPERATION_TYPE.name(),
                operation.map_or("UNSET", Operation::as_str),
            ),
            Entry::item(
                Properties::PANEL_POSITION.name(),
                position.map_or("UNSET", Position::as_str),
            ),
        ];
        for (attribute, length) in [
            (Properties::FRAME_DEPTH, depth),
            (Properties::FRAME_THICKNESS, thickness),
        ] {
            entries.extend(
                length.map(|it| Entry::number(attribute.name(), Measure::PositiveLength, it)),
            );
        }
        write_set(writer, PANEL_SET, entries)
    }
}

#[inline]
pub(super) fn panel_name(panel: Panel) -> String {
    match panel.position {
        Position::NotDefined => "Panel".to_owned(),
        position => format!("Panel {}", position.words().to_lowercase()),
    }
}
