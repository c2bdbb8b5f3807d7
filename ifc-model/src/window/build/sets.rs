//! The property sets of a type and of its windows.

use std::collections::BTreeMap;

use super::writer::{Writer, add, item};
use super::{Checked, check};
use crate::element::{PropertyValue, Units};
use crate::window::common::{COMMON_SET, LINING_SET, PANEL_SET, PROPERTIES, STATUS, STATUSES};
use crate::window::parameters::{POSITIVE_LENGTH, RATIO};
use crate::window::{Lining, Operation, Panel, Position};
use crate::{AnyId, OwnedValue, Result};

/// Properties of `Pset_WindowCommon`, each with its IFC type and in the project's units.
pub(super) struct CommonSet(Vec<(&'static str, OwnedValue)>);

impl CommonSet {
    pub fn check(properties: &BTreeMap<String, PropertyValue>, units: &Units) -> Checked<Self> {
        let typed = properties.iter().map(|(name, value)| {
            let Some(&(name, kind)) = PROPERTIES.iter().find(|(known, _)| known == name) else {
                let known = PROPERTIES.map(|(name, _)| name).join(", ");
                return Err(format!(
                    "{COMMON_SET} has no property {name:?}; it has {known}"
                ));
            };
            Ok((
                name,
                OwnedValue::typed(kind, checked_value(name, kind, value, units)?),
            ))
        });
        typed.collect::<Checked<_>>().map(Self)
    }

    pub fn write(self, writer: &mut Writer<'_>) -> Result<Option<AnyId>> {
        let properties = self.0.into_iter().map(|(name, value)| match name {
            STATUS => writer.enumerated_value(name, value),
            _ => writer.single_value(name, value),
        });
        let properties = properties.collect::<Result<Vec<_>>>()?;
        let write = || writer.property_set(COMMON_SET, properties.clone());
        (!properties.is_empty()).then(write).transpose()
    }
}

fn checked_value(
    name: &str,
    kind: &str,
    value: &PropertyValue,
    units: &Units,
) -> Checked<OwnedValue> {
    let number = match *value {
        PropertyValue::Real(real) => Some(real),
        PropertyValue::Integer(integer) => Some(integer as f64),
        _ => None,
    };
    let refuse = |expected: &str| {
        Err(format!(
            "{name} is {:?}, and must be {expected}",
            value.to_string()
        ))
    };
    match (kind, value, number) {
        ("IfcBoolean", PropertyValue::Bool(flag), _) => Ok((*flag).into()),
        ("IfcBoolean", ..) => refuse("true or false"),
        ("IfcLabel" | "IfcIdentifier", PropertyValue::Text(text), _) => {
            if name == STATUS && !STATUSES.contains(&text.as_str()) {
                return refuse(&format!("one of {}", STATUSES.join(", ")));
            }
            check::label(name, Some(text)).map(|()| text.as_str().into())
        }
        ("IfcLabel" | "IfcIdentifier", ..) => refuse("a text"),
        ("IfcPositiveRatioMeasure", _, Some(ratio)) if ratio > 0.0 && ratio <= 1.0 => {
            Ok(ratio.into())
        }
        ("IfcPositiveRatioMeasure", ..) => refuse("a fraction above 0 and up to 1"),
        (_, _, Some(number)) if number >= 0.0 && number.is_finite() => {
            let conversion = (units.conversion(kind))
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
    pub fn write_lining(self, writer: &mut Writer<'_>, lining: Lining) -> Result<AnyId> {
        let values = lining.values().map(|(field, value)| match field.measure {
            RATIO => (field, value),
            _ => (field, writer.length(value)),
        });
        let values = Vec::from_iter(values).into_iter();
        if self == Self::Entities {
            let mut attributes = vec![
                ("GlobalId", writer.guid().into()),
                ("Name", "Lining".into()),
            ];
            attributes.extend(values.map(|(field, value)| (field.name, value.into())));
            return writer.add("IfcWindowLiningProperties", attributes);
        }
        let properties = values
            .map(|(field, value)| {
                writer.single_value(field.name, OwnedValue::typed(field.measure, value))
            })
            .collect::<Result<_>>()?;
        writer.property_set(LINING_SET, properties)
    }

    pub fn write_panel(self, writer: &mut Writer<'_>, panel: Panel) -> Result<AnyId> {
        let [depth, thickness] =
            [panel.frame_depth, panel.frame_thickness].map(|it| it.map(|it| writer.length(it)));
        if self == Self::Entities {
            return add!(writer, "IfcWindowPanelProperties",
                GlobalId: writer.guid(),
                Name: panel_name(panel),
                OperationType: item(panel.operation.as_str()),
                PanelPosition: item(panel.position.as_str()),
                FrameDepth: depth,
                FrameThickness: thickness,
            );
        }
        // The enumerations of the set have UNSET for NOTDEFINED.
        let operation = Some(panel.operation).filter(|it| *it != Operation::NotDefined);
        let position = Some(panel.position).filter(|it| *it != Position::NotDefined);
        let mut properties = Vec::new();
        for (name, item) in [
            ("OperationType", operation.map(Operation::as_str)),
            ("PanelPosition", position.map(Position::as_str)),
        ] {
            let value = OwnedValue::typed("IfcLabel", item.unwrap_or("UNSET"));
            properties.push(writer.enumerated_value(name, value)?);
        }
        for (name, length) in [("FrameDepth", depth), ("FrameThickness", thickness)] {
            if let Some(length) = length {
                properties
                    .push(writer.single_value(name, OwnedValue::typed(POSITIVE_LENGTH, length))?);
            }
        }
        writer.property_set(PANEL_SET, properties)
    }
}

pub(super) fn panel_name(panel: Panel) -> String {
    match panel.position {
        Position::NotDefined => "Panel".to_owned(),
        position => format!("Panel {}", position.words().to_lowercase()),
    }
}
