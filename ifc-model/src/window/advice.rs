//! What the specification asks of windows in prose, where no WHERE rule checks it.
//!
//! Each fault is reported on the instance that has it, so a type's is reported once however many
//! windows there are. No check walks the members of a relationship that windows share.

use express_runtime::family::{Check, Detail, Findings};

use super::common::{COMMON_SET, IN_IFC2X3, PROPERTIES, STATUS, STATUSES};
use super::definition::{lining_in, panel_in, partitioning_of, sets_of_parts};
use super::{Lining, Panel, Partitioning, Position};
use crate::element::access::Attributes;
use crate::element::shape::{Shape, representation};
use crate::element::{self, Placement, Property, PropertySet, Units, property_sets_of};
use crate::{Instance, Value, checks};

struct Adviser<'a, 'f, 'm> {
    instance: Instance<'m>,
    findings: &'a mut Findings<'f>,
}

/// Checks a rooted instance.
pub(crate) fn check(instance: Instance<'_>, findings: &mut Findings<'_>) {
    let mut adviser = Adviser { instance, findings };
    match instance.entity_name() {
        "IfcWindow" | "IfcWindowStandardCase" => adviser.occurrence(),
        "IfcWindowType" | "IfcWindowStyle" => adviser.window_type(),
        "IfcWindowLiningProperties" => adviser.lining(),
        "IfcPropertySet" => match instance.text("Name") {
            Some(COMMON_SET) => adviser.common_properties(),
            Some(super::common::LINING_SET) => adviser.lining(),
            _ => {}
        },
        _ => {}
    }
}

impl Adviser<'_, '_, '_> {
    fn advise(&mut self, check: Check, attribute: Option<&'static str>, message: String) {
        self.findings.add(check, Some(self.instance), || {
            let mut detail = Detail::from(message);
            detail.attribute = attribute;
            detail
        });
    }

    fn occurrence(&mut self) {
        let window = self.instance;
        self.user_defined_partitioning();
        if let Some(opening) = element::opening_of(window)
            && let Some(product) = window.downcast::<crate::any::IfcProduct>()
            && product.direct_container().is_none()
            && product.whole().is_none()
        {
            let message = format!(
                "it fills {opening} but is in no spatial structure; a filling needs its own \
                 IfcRelContainedInSpatialStructure"
            );
            self.advise(checks::WINDOW_NOT_CONTAINED, None, message);
        }
        let profile = representation(window, "Profile");
        if let Some(profile) = profile
            && let Some(found) = profile.text("RepresentationType")
            && !["Curve3D", "GeometricCurveSet", "MappedRepresentation"].contains(&found)
        {
            let message = format!(
                "the 'Profile' representation {profile} is of type {}; it should be a closed \
                 curve, of type 'Curve3D' or 'GeometricCurveSet'",
                quoted(found)
            );
            self.advise(checks::WINDOW_PROFILE_TYPE, Some("Representation"), message);
        }
        let Some(kind) = element::type_of(window) else {
            return;
        };
        if kind.is_a("IfcWindowType") {
            self.repeated_attributes(kind);
        }
        if kind.flag("ParameterTakesPrecedence") == Some(true)
            && profile.is_none()
            && !opening_gives_profile(window)
        {
            let message = format!(
                "the parameters of {kind} take precedence, but there is neither a 'Profile' \
                 representation nor an opening extruded through the window to apply them to"
            );
            self.advise(checks::WINDOW_NO_PROFILE, Some("Representation"), message);
        }
        if kind.flag("Sizeable") == Some(false) && is_scaled(window) {
            let message = format!("its body is scaled, but {kind} is not Sizeable");
            self.advise(checks::WINDOW_SCALED, Some("Representation"), message);
        }
    }

    /// NOTDEFINED says nothing: on the occurrence it is as good as unset, and on the type it leaves
    /// the choice to the occurrence.
    fn repeated_attributes(&mut self, kind: Instance<'_>) {
        for attribute in ["PredefinedType", "PartitioningType"] {
            let [own, of_type] = [self.instance, kind]
                .map(|owner| owner.item(attribute).filter(|item| *item != "NOTDEFINED"));
            if let (Some(own), Some(of_type)) = (own, of_type) {
                let message = format!(
                    "{attribute} is {own}, but {kind} gives {of_type}; a typed window should \
                     leave it unset"
                );
                self.advise(checks::WINDOW_OVERRIDES_TYPE, Some(attribute), message);
            }
        }
    }

    fn user_defined_partitioning(&mut self) {
        const NAME: &str = "UserDefinedPartitioningType";
        let partitioning = self.instance.item("PartitioningType").unwrap_or("unset");
        if let Some(name) = self.instance.text(NAME)
            && !name.is_empty()
            && partitioning != "USERDEFINED"
        {
            let message = format!(
                "{NAME} is {}, but PartitioningType is {partitioning} and not USERDEFINED",
                quoted(name)
            );
            self.advise(
                checks::WINDOW_USER_DEFINED_PARTITIONING,
                Some(NAME),
                message,
            );
        }
    }

    fn window_type(&mut self) {
        let (kind, units) = (self.instance, Units::default());
        self.user_defined_partitioning();
        let linings = Vec::from_iter(
            property_sets_of(kind).filter_map(|it| lining_in(&PropertySet::read(it), &units)),
        );
        let is_entity = |set: &Instance<'_>| set.is_a("IfcWindowLiningProperties");
        let count = property_sets_of(kind).filter(is_entity).count();
        if count > 1 {
            let message =
                format!("it has {count} IfcWindowLiningProperties; a window has one lining");
            self.advise(checks::WINDOW_LININGS, Some("HasPropertySets"), message);
        }
        let partitioning = partitioning_of(kind);
        if partitioning.positions().is_empty() {
            return;
        }
        self.panels(partitioning);
        if let [lining] = linings[..] {
            self.offsets(partitioning, &lining);
        }
    }

    fn panels(&mut self, partitioning: Partitioning) {
        let (kind, units) = (self.instance, Units::default());
        let sets = || property_sets_of(kind).chain(sets_of_parts(kind));
        let read = |sets: &mut dyn Iterator<Item = Instance<'_>>| {
            Vec::from_iter(sets.filter_map(|set| panel_in(&PropertySet::read(set), &units)))
        };
        // A model in transition may describe each panel in both ways.
        let entities = read(&mut sets().filter(|set| set.is_a("IfcWindowPanelProperties")));
        let is_one_set = entities.is_empty() && read(&mut sets_of_parts(kind)).is_empty();
        let panels = if entities.is_empty() {
            read(&mut sets())
        } else {
            entities
        };
        let has_place = |panel: &Panel| {
            panel.position == Position::NotDefined
                || partitioning.positions().contains(&panel.position)
        };
        // A type can hold only one Pset_WindowPanelProperties itself, whatever its partitioning.
        let is_excused = panels.is_empty() || (is_one_set && panels.iter().all(has_place));
        if !partitioning.fits(&panels) && !is_excused {
            let message = partitioning.mismatch(&panels);
            self.advise(checks::WINDOW_PANELS, Some("HasPropertySets"), message);
        }
    }

    fn offsets(&mut self, partitioning: Partitioning, lining: &Lining) {
        // Exporters write 0 for the bars that a window does not have.
        let is_used = |offset: Option<f64>| offset.is_some_and(|it| it != 0.0);
        let is_complete = self.instance.flag("ParameterTakesPrecedence") == Some(true)
            || lining.bars().iter().flat_map(|it| it.offsets).any(is_used);
        let needs_offsets = is_complete && lining.thickness != Some(0.0);
        for (bars, count) in lining.bars().iter().zip(partitioning.bar_counts()) {
            for (index, offset) in bars.offsets.into_iter().enumerate() {
                let name = bars.offset_name(index);
                let message = match offset {
                    None if index < count && needs_offsets => {
                        format!("{partitioning} needs a {name}, and the lining has none")
                    }
                    Some(offset) if index >= count && offset != 0.0 => {
                        format!("{partitioning} has no bar for the lining's {name} of {offset}")
                    }
                    Some(offset) if index < count && (offset == 0.0 || offset == 1.0) => {
                        format!("a {name} of {offset} leaves no room for a panel of {partitioning}")
                    }
                    _ => continue,
                };
                self.advise(checks::WINDOW_OFFSETS, Some("HasPropertySets"), message);
            }
            if let (2, [Some(first), Some(second)]) = (count, bars.offsets)
                && second <= first
                && second != 0.0
            {
                let message = format!(
                    "{} ({second}) is not past {} ({first}); both count from the same edge",
                    bars.offset_name(1),
                    bars.offset_name(0)
                );
                self.advise(checks::WINDOW_OFFSETS, Some("HasPropertySets"), message);
            }
        }
    }

    fn lining(&mut self) {
        // Lengths are compared with each other only, so the project's unit does not matter, unless
        // properties have units of their own.
        let has_units = PropertySet::read(self.instance)
            .properties()
            .iter()
            .any(|it| it.instance().reference("Unit").is_some());
        let Some(lining) = lining_in(&PropertySet::read(self.instance), &Units::default()) else {
            return;
        };
        if lining.thickness == Some(0.0) {
            let others = lining.values().map(|(field, _)| field.name);
            let others = Vec::from_iter(others.filter(|name| *name != "LiningThickness"));
            if !others.is_empty() {
                let message = format!(
                    "a LiningThickness of 0 means no lining, so {} should be unset",
                    others.join(", ")
                );
                self.advise(checks::WINDOW_ZERO_LINING, None, message);
            }
        } else if let (Some(offset), Some(thickness)) = (lining.panel_offset_x, lining.thickness)
            && offset > thickness * (1.0 + 1e-6)
            && !has_units
        {
            let message = format!(
                "LiningToPanelOffsetX ({offset}) exceeds LiningThickness ({thickness}), which \
                 leaves a gap around the panels"
            );
            self.advise(checks::WINDOW_PANEL_GAP, None, message);
        }
    }

    fn common_properties(&mut self) {
        let is_ifc2x3 = self
            .instance
            .store()
            .schema()
            .entity("IfcWindowType")
            .is_none();
        let standard = &PROPERTIES[..if is_ifc2x3 {
            IN_IFC2X3
        } else {
            PROPERTIES.len()
        }];
        for &property in PropertySet::read(self.instance).properties() {
            if let Some(&(name, expected)) = standard.iter().find(|it| it.0 == property.name())
                && let Some(fault) = property_fault(property, expected)
            {
                let message = format!("{name} (#{}) {fault}", property.instance().number());
                self.advise(checks::WINDOW_PROPERTY_TYPE, Some("HasProperties"), message);
            }
        }
    }
}

fn property_fault(property: Property<'_>, expected: &str) -> Option<String> {
    let (instance, is_status) = (property.instance(), property.name() == STATUS);
    let kind = if is_status {
        "IfcPropertyEnumeratedValue"
    } else {
        "IfcPropertySingleValue"
    };
    if !instance.is_a(kind) {
        return Some(format!(
            "is an {}, and should be an {kind}",
            instance.entity_name()
        ));
    }
    let fault = |value: Value<'_>| match value {
        Value::Typed(typed) if typed.type_name() != expected => Some(format!(
            "is an {}, and should be an {expected}",
            typed.type_name()
        )),
        _ => {
            let item = value
                .as_text()
                .filter(|it| is_status && !STATUSES.contains(it))?;
            Some(format!(
                "is {}, and should be one of {}",
                quoted(item),
                STATUSES.join(", ")
            ))
        }
    };
    match property.value() {
        Value::List(items) => items.iter().find_map(fault),
        single => fault(single),
    }
}

/// Whether the window's opening is extruded along the window's y axis, and so stands in for a profile.
fn opening_gives_profile(window: Instance<'_>) -> bool {
    let Some(opening) = element::opening_of(window) else {
        return false;
    };
    let Some(body) = representation(opening, "Body") else {
        return false;
    };
    // A window is placed relative to its opening. If this one is not, any extrusion will do, as
    // following long chains of placements for each window would be slow.
    let own = window.reference("ObjectPlacement");
    let own =
        own.filter(|it| it.reference("PlacementRelTo") == opening.reference("ObjectPlacement"));
    let relative = own.and_then(|it| Placement::of_axes(it.reference("RelativePlacement")?));
    let frame = relative.map_or(Placement::IDENTITY, |it| it.inverse());
    let shape = Shape::of(body, &frame, Some(1.0));
    let is_through = |direction: &[f64; 3]| relative.is_none() || direction[1].abs() > 0.5;
    shape.extrusions.iter().any(is_through)
}

fn is_scaled(window: Instance<'_>) -> bool {
    let items = representation(window, "Body")
        .into_iter()
        .flat_map(|it| it.references("Items"));
    let operators = items.filter_map(|item| item.reference("MappingTarget"));
    let scales = operators.flat_map(|it| ["Scale", "Scale2", "Scale3"].map(|name| it.real(name)));
    scales
        .flatten()
        .any(|scale| (scale.abs() - 1.0).abs() > 1e-6)
}

/// A short form of a text from the file.
fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let end = text.floor_char_boundary(SHOWN);
    format!(
        "'{}{}'",
        &text[..end],
        if end < text.len() { "…" } else { "" }
    )
}
