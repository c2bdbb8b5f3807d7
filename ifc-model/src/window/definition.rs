//! What the property sets of a window or of a window type say.

use std::collections::BTreeMap;

use super::common::{COMMON_SET, LINING_SET, PANEL_SET, QUANTITY_SET};
use super::parameters::{LENGTH, LINING_FIELDS};
use super::{Lining, Materials, Operation, Panel, Partitioning, Position, Quantities};
use crate::Instance;
use crate::element::access::Attributes;
use crate::element::{PropertySet, PropertyValue, Units, property_sets_of};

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
    pub fn apply(&mut self, object: Instance<'_>, units: &Units) {
        let mut panels = Vec::new();
        let sets = PropertySet::own(object, None);
        let of_parts = Vec::from_iter(sets_of_parts(object).map(PropertySet::read));
        for set in sets.iter().chain(&of_parts) {
            if let Some(lining) = lining_in(set, units) {
                self.lining.override_with(lining);
            }
            panels.extend(panel_in(set, units));
        }
        self.apply_panels(panels);
        for set in &sets {
            match set.name() {
                Some(COMMON_SET) => self.properties.extend(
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
        self.panels.sort_by_key(|it| (it.position, it.operation));
    }

    fn apply_quantities(&mut self, set: &PropertySet<'_>, units: &Units) {
        for quantity in set.properties() {
            let (field, measure) = match quantity.name() {
                "Width" => (&mut self.quantities.width, LENGTH),
                "Height" => (&mut self.quantities.height, LENGTH),
                "Perimeter" => (&mut self.quantities.perimeter, LENGTH),
                "Area" => (&mut self.quantities.area, "IfcAreaMeasure"),
                _ => continue,
            };
            *field = quantity.number(measure, units).or(*field);
        }
    }
}

/// The partitioning that an occurrence, a type or a style states itself.
pub(super) fn partitioning_of(object: Instance<'_>) -> Partitioning {
    Partitioning::from_item(
        (object.item("PartitioningType")).or_else(|| object.item("OperationType")),
    )
}

/// An object cannot have two sets of one name, so in 4.3 each panel is a part with its own set.
pub(super) fn sets_of_parts(whole: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let parts = whole.related("IsDecomposedBy", "RelatedObjects");
    parts.flat_map(property_sets_of)
}

/// Reads `IfcWindowLiningProperties` or `Pset_WindowLiningProperties`.
pub(super) fn lining_in(set: &PropertySet<'_>, units: &Units) -> Option<Lining> {
    if !set.instance().is_a("IfcWindowLiningProperties") && set.name() != Some(LINING_SET) {
        return None;
    }
    let mut lining = Lining::default();
    for field in LINING_FIELDS {
        *(field.of)(&mut lining) = number(set, field.name, field.measure, units);
    }
    Some(lining)
}

/// Reads `IfcWindowPanelProperties` or `Pset_WindowPanelProperties`.
pub(super) fn panel_in(set: &PropertySet<'_>, units: &Units) -> Option<Panel> {
    if !set.instance().is_a("IfcWindowPanelProperties") && set.name() != Some(PANEL_SET) {
        return None;
    }
    Some(Panel {
        position: Position::from_item(item(set, "PanelPosition")),
        operation: match item(set, "OperationType") {
            Some("OTHER") => Operation::OtherOperation,
            item => Operation::from_item(item),
        },
        frame_depth: number(set, "FrameDepth", LENGTH, units),
        frame_thickness: number(set, "FrameThickness", LENGTH, units),
    })
}

/// The attribute of a predefined set, or the property of an ordinary one.
fn number(set: &PropertySet<'_>, name: &str, measure: &str, units: &Units) -> Option<f64> {
    set.get(name)?.number(measure, units)
}

fn item<'m>(set: &PropertySet<'m>, name: &str) -> Option<&'m str> {
    let value = set.get(name)?.scalars().first()?.value();
    value.as_enumeration().or(value.as_text())
}
