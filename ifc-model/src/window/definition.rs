//! What the property sets of a window or of a window type say.

use std::collections::BTreeMap;

use super::common::{LINING_SET, PANEL_SET, QUANTITY_SET};
use super::parameters::{LINING_FIELDS, Measure};
use super::{Lining, Materials, Operation, Panel, Position, Quantities};
use crate::any::{
    IfcObjectDefinitionView, IfcWindow, IfcWindowLiningProperties, IfcWindowPanelProperties,
    IfcWindowStyle, IfcWindowType,
};
use crate::element::access::{is, tidy};
use crate::element::{Property, PropertySet, PropertyValue, Units};
use crate::{Instance, Value, match_view, pset};

#[derive(Clone, Default)]
pub(super) struct Definition {
    pub lining: Lining,
    pub panels: Vec<Panel>,
    pub properties: BTreeMap<String, PropertyValue>,
    pub quantities: Quantities,
    pub materials: Option<Materials>,
}

impl Definition {
    /// Lays what an occurrence or a type says over what is there.
    #[inline]
    pub fn apply(&mut self, object: IfcObjectDefinitionView<'_>, units: &Units) {
        let mut panels = Vec::new();
        let sets = object.own_property_sets();
        let of_parts = sets_of_parts(object);
        let in_si: Numbers<'_> = &|property, measure| property.number(measure, units);
        for set in sets.iter().chain(&of_parts) {
            if let Some(lining) = lining_in(set, in_si) {
                self.lining.override_with(lining);
            }
            panels.extend(panel_in(set, in_si));
        }
        self.apply_panels(panels);
        for set in &sets {
            match set.name() {
                Some(pset::WINDOW_COMMON) => self.properties.extend(
                    set.properties()
                        .iter()
                        .map(|it| (it.name().to_owned(), it.to_si(units))),
                ),
                // Exporters have kept the name that the set had in IFC2X3.
                Some(QUANTITY_SET | "BaseQuantities") => self.apply_quantities(set, units),
                _ => {}
            }
        }
        self.materials = Materials::of(object).or(self.materials.take());
    }

    #[inline]
    fn apply_panels(&mut self, panels: Vec<Panel>) {
        let inherited = self.panels.len();
        let is_only_panel = inherited == 1 && panels.len() == 1;
        for panel in panels {
            let same = self.panels[..inherited].iter_mut().find(|old| {
                let either_is_open = [old.position, panel.position].contains(&Position::NotDefined);
                old.position == panel.position || (is_only_panel && either_is_open)
            });
            let Some(old) = same else {
                self.panels.push(panel);
                continue;
            };
            if panel.position != Position::NotDefined {
                old.position = panel.position;
            }
            if panel.operation != Operation::NotDefined {
                old.operation = panel.operation;
            }
            old.frame_depth = panel.frame_depth.or(old.frame_depth);
            old.frame_thickness = panel.frame_thickness.or(old.frame_thickness);
        }
        tiny_sort::stable::sort_by_key(&mut self.panels, |it| (it.position, it.operation));
    }

    #[inline]
    fn apply_quantities(&mut self, set: &PropertySet<'_>, units: &Units) {
        for quantity in set.properties() {
            let (field, measure) = match quantity.name() {
                "Width" => (&mut self.quantities.width, Measure::Length),
                "Height" => (&mut self.quantities.height, Measure::Length),
                "Perimeter" => (&mut self.quantities.perimeter, Measure::Length),
                "Area" => (&mut self.quantities.area, Measure::Area),
                _ => continue,
            };
            *field = quantity
                .number(measure.type_name(), units)
                .map(tidy)
                .or(*field);
        }
    }
}

/// What an occurrence, a type or a style says in its own attributes. Items are as the file has them.
#[derive(Clone, Copy, Default)]
pub(super) struct Statements<'m> {
    pub predefined_type: Option<&'m str>,
    pub partitioning: Option<&'m str>,
    pub user_defined_partitioning: Option<&'m str>,
    pub parameter_takes_precedence: Option<bool>,
}

impl<'m> Statements<'m> {
    #[inline]
    pub fn of(object: Instance<'m>) -> Self {
        let item = |value: Option<Value<'m>>| value?.as_enumeration();
        match_view!(object {
            IfcWindow(window) => Self {
                predefined_type: item(window.get(IfcWindow::PREDEFINED_TYPE)),
                partitioning: item(window.get(IfcWindow::PARTITIONING_TYPE)),
                user_defined_partitioning: window.user_defined_partitioning_type(),
                parameter_takes_precedence: None,
            },
            IfcWindowType(kind) => Self {
                predefined_type: item(kind.get(IfcWindowType::PREDEFINED_TYPE)),
                partitioning: item(kind.get(IfcWindowType::PARTITIONING_TYPE)),
                user_defined_partitioning: kind.user_defined_partitioning_type(),
                parameter_takes_precedence: kind.parameter_takes_precedence(),
            },
            IfcWindowStyle(style) => Self {
                partitioning: item(style.get(IfcWindowStyle::OPERATION_TYPE)),
                parameter_takes_precedence: style.parameter_takes_precedence().ok(),
                ..Self::default()
            },
            _ => Self::default(),
        })
    }
}

/// An object cannot have two sets of one name, so in 4.3 each panel is a part with its own set.
#[inline]
pub(super) fn sets_of_parts(whole: IfcObjectDefinitionView<'_>) -> Vec<PropertySet<'_>> {
    whole
        .parts()
        .flat_map(|part| part.own_property_sets())
        .collect()
}

/// Reads the number of a property, given the measure that it should have.
pub(super) type Numbers<'a> = &'a dyn Fn(Property<'_>, &str) -> Option<f64>;

/// Reads `IfcWindowLiningProperties` or `Pset_WindowLiningProperties`.
#[inline]
pub(super) fn lining_in(set: &PropertySet<'_>, numbers: Numbers<'_>) -> Option<Lining> {
    if !is::<IfcWindowLiningProperties>(set.instance()) && set.name() != Some(LINING_SET) {
        return None;
    }
    let mut lining = Lining::default();
    for field in LINING_FIELDS {
        *(field.of)(&mut lining) = number(set, field.name(), field.measure, numbers);
    }
    Some(lining)
}

/// Reads `IfcWindowPanelProperties` or `Pset_WindowPanelProperties`.
#[inline]
pub(super) fn panel_in(set: &PropertySet<'_>, numbers: Numbers<'_>) -> Option<Panel> {
    if !is::<IfcWindowPanelProperties>(set.instance()) && set.name() != Some(PANEL_SET) {
        return None;
    }
    Some(Panel {
        position: Position::from_item(item(set, IfcWindowPanelProperties::PANEL_POSITION.name())),
        operation: match item(set, IfcWindowPanelProperties::OPERATION_TYPE.name()) {
            Some("OTHER") => Operation::OtherOperation,
            item => Operation::from_item(item),
        },
        frame_depth: number(
            set,
            IfcWindowPanelProperties::FRAME_DEPTH.name(),
            Measure::Length,
            numbers,
        ),
        frame_thickness: number(
            set,
            IfcWindowPanelProperties::FRAME_THICKNESS.name(),
            Measure::Length,
            numbers,
        ),
    })
}

/// The attribute of a predefined set, or the property of an ordinary one.
#[inline]
fn number(
    set: &PropertySet<'_>,
    name: &str,
    measure: Measure,
    numbers: Numbers<'_>,
) -> Option<f64> {
    numbers(set.get(name)?, measure.type_name()).map(tidy)
}

#[inline]
fn item<'m>(set: &PropertySet<'m>, name: &str) -> Option<&'m str> {
    let value = set.get(name)?.scalars().first()?.value();
    value.as_enumeration().or(value.as_text())
}
