//! What the specification asks of windows in prose, where no WHERE rule checks it.
//!
//! Each fault is reported on the instance that has it, so a type's is reported once however many
//! windows there are. No check walks the members of a relationship that windows share.

use express_runtime::family::{Check, Detail, Findings};

use super::common::LINING_SET;
use super::definition::{Numbers, Statements, lining_in, panel_in, sets_of_parts};
use super::{Lining, Panel, Partitioning, Position, PredefinedType};
use crate::any::{
    IfcCartesianTransformationOperator, IfcCartesianTransformationOperator2DnonUniform,
    IfcCartesianTransformationOperator3DnonUniform, IfcLocalPlacement, IfcMappedItem,
    IfcObjectDefinition, IfcProduct, IfcPropertySet, IfcPropertySingleValue, IfcRepresentation,
    IfcTypeObject, IfcTypeObjectView, IfcWindow, IfcWindowLiningProperties,
    IfcWindowPanelProperties, IfcWindowStyle, IfcWindowType, IfcWindowView,
};
use crate::element::access::{given, is, members};
use crate::element::shape::{Shape, opening_representation, representation};
use crate::element::{Placement, Property, PropertySet};
use crate::pset::{self, Kind, Member, SetDefinition};
use crate::{Instance, Value, checks, match_view};

/// Advice needs no project units. Leaving them out spares every program the code that finds them.
const UNSCALED: Numbers<'_> = &|property, measure| property.number_by_own_unit(measure);

struct Adviser<'a, 'f, 'm> {
    instance: Instance<'m>,
    findings: &'a mut Findings<'f>,
}

/// Checks a rooted instance.
pub(crate) fn check(instance: Instance<'_>, findings: &mut Findings<'_>) {
    let mut adviser = Adviser { instance, findings };
    match_view!(instance {
        IfcWindow(window) => adviser.occurrence(window),
        IfcWindowType(kind) => adviser.window_type(kind.upcast::<IfcTypeObject>()),
        IfcWindowStyle(style) => adviser.window_type(style.upcast::<IfcTypeObject>()),
        IfcWindowLiningProperties(_) => adviser.lining(),
        IfcPropertySet(set) => adviser.property_set(set.name()),
        _ => (),
    });
}

impl Adviser<'_, '_, '_> {
    fn advise(&mut self, check: Check, attribute: Option<&'static str>, message: String) {
        self.findings.add(check, Some(self.instance), || {
            let mut detail = Detail::from(message);
            detail.attribute = attribute;
            detail
        });
    }

    fn occurrence(&mut self, window: IfcWindowView<'_>) {
        let shape = Some(IfcProduct::REPRESENTATION.name());
        self.user_defined_partitioning();
        if let Some(opening) = window.filled_opening()
            && window.direct_container().is_none()
            && window.whole().is_none()
        {
            let message = format!(
                "it fills {opening} but is in no spatial structure; a filling needs its own \
                 IfcRelContainedInSpatialStructure"
            );
            self.advise(checks::WINDOW_NOT_CONTAINED, None, message);
        }
        let profile = representation(window.into(), "Profile");
        if let Some(profile) = profile
            && let Some(found) = profile
                .get(IfcRepresentation::REPRESENTATION_TYPE)
                .and_then(Value::as_text)
            && !["Curve3D", "GeometricCurveSet", "MappedRepresentation"].contains(&found)
        {
            let message = format!(
                "the 'Profile' representation {profile} is of type {}; it should be a closed \
                 curve, of type 'Curve3D' or 'GeometricCurveSet'",
                quoted(found)
            );
            self.advise(checks::WINDOW_PROFILE_TYPE, shape, message);
        }
        let Some(kind) = window.type_object().map(Instance::from) else {
            return;
        };
        if is::<IfcWindowType>(kind) {
            self.repeated_attributes(kind);
        }
        if Statements::of(kind).parameter_takes_precedence == Some(true)
            && profile.is_none()
            && !opening_gives_profile(window)
        {
            let message = format!(
                "the parameters of {kind} take precedence, but there is neither a 'Profile' \
                 representation nor an opening extruded through the window to apply them to"
            );
            self.advise(checks::WINDOW_NO_PROFILE, shape, message);
        }
        if kind
            .downcast::<IfcWindowStyle>()
            .and_then(|it| it.sizeable().ok())
            == Some(false)
            && is_scaled(window)
        {
            let message = format!("its body is scaled, but {kind} is not Sizeable");
            self.advise(checks::WINDOW_SCALED, shape, message);
        }
    }

    /// NOTDEFINED says nothing: on the occurrence it is as good as unset, and on the type it leaves
    /// the choice to the occurrence.
    fn repeated_attributes(&mut self, kind: Instance<'_>) {
        let both = [self.instance, kind].map(Statements::of);
        for (attribute, items) in [
            (
                IfcWindow::PREDEFINED_TYPE.name(),
                both.map(|it| it.predefined_type),
            ),
            (
                IfcWindow::PARTITIONING_TYPE.name(),
                both.map(|it| it.partitioning),
            ),
        ] {
            let [own, of_type] =
                items.map(|item| item.filter(|&it| it != PredefinedType::NotDefined.as_str()));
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
        let attribute = IfcWindow::USER_DEFINED_PARTITIONING_TYPE.name();
        let statements = Statements::of(self.instance);
        let partitioning = statements.partitioning.unwrap_or("unset");
        if let Some(name) = statements.user_defined_partitioning
            && !name.is_empty()
            && partitioning != Partitioning::UserDefined.as_str()
        {
            let message = format!(
                "{attribute} is {}, but PartitioningType is {partitioning} and not USERDEFINED",
                quoted(name)
            );
            self.advise(
                checks::WINDOW_USER_DEFINED_PARTITIONING,
                Some(attribute),
                message,
            );
        }
    }

    fn window_type(&mut self, kind: IfcTypeObjectView<'_>) {
        self.user_defined_partitioning();
        let sets = kind.own_property_sets();
        let linings = Vec::from_iter(sets.iter().filter_map(|it| lining_in(it, UNSCALED)));
        let count = sets
            .iter()
            .filter(|it| is::<IfcWindowLiningProperties>(it.instance()))
            .count();
        if count > 1 {
            let message =
                format!("it has {count} IfcWindowLiningProperties; a window has one lining");
            self.advise_on_sets(checks::WINDOW_LININGS, message);
        }
        let partitioning = Partitioning::from_item(Statements::of(self.instance).partitioning);
        if partitioning.positions().is_empty() {
            return;
        }
        self.panels(
            partitioning,
            &sets,
            &sets_of_parts(kind.upcast::<IfcObjectDefinition>()),
        );
        if let [lining] = linings[..] {
            self.offsets(partitioning, &lining);
        }
    }

    fn advise_on_sets(&mut self, check: Check, message: String) {
        self.advise(
            check,
            Some(IfcTypeObject::HAS_PROPERTY_SETS.name()),
            message,
        );
    }

    fn panels(
        &mut self,
        partitioning: Partitioning,
        own: &[PropertySet<'_>],
        of_parts: &[PropertySet<'_>],
    ) {
        let sets = || own.iter().chain(of_parts);
        // A model in transition may describe each panel in both ways.
        let is_entity = |set: &&PropertySet<'_>| is::<IfcWindowPanelProperties>(set.instance());
        let entities = Vec::from_iter(
            sets()
                .filter(is_entity)
                .filter_map(|it| panel_in(it, UNSCALED)),
        );
        let is_one_set =
            entities.is_empty() && of_parts.iter().all(|it| panel_in(it, UNSCALED).is_none());
        let panels = if entities.is_empty() {
            sets().filter_map(|it| panel_in(it, UNSCALED)).collect()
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
            self.advise_on_sets(checks::WINDOW_PANELS, partitioning.mismatch(&panels));
        }
    }

    fn offsets(&mut self, partitioning: Partitioning, lining: &Lining) {
        // Exporters write 0 for the bars that a window does not have.
        let is_used = |offset: Option<f64>| offset.is_some_and(|it| it != 0.0);
        let is_complete = Statements::of(self.instance).parameter_takes_precedence == Some(true)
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
                self.advise_on_sets(checks::WINDOW_OFFSETS, message);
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
                self.advise_on_sets(checks::WINDOW_OFFSETS, message);
            }
        }
    }

    fn lining(&mut self) {
        // Lengths are compared with each other only, so the project's unit does not matter, unless
        // properties have units of their own.
        let set = PropertySet::read(self.instance);
        let has_unit =
            |it: &Property<'_>| given(it.instance(), IfcPropertySingleValue::UNIT).is_some();
        let has_units = set.properties().iter().any(has_unit);
        let Some(lining) = lining_in(&set, UNSCALED) else {
            return;
        };
        if lining.thickness == Some(0.0) {
            let others = lining.values().filter(|(field, _)| !field.is_thickness());
            let others = Vec::from_iter(others.map(|(field, _)| field.name()));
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

    fn property_set(&mut self, name: Option<&str>) {
        if name == Some(LINING_SET) {
            self.lining();
        } else if name == Some(pset::WINDOW_COMMON) {
            self.common_properties(pset::window_common(self.instance.store().schema()));
        }
    }

    fn common_properties(&mut self, standard: &SetDefinition) {
        for &property in PropertySet::read(self.instance).properties() {
            if let Some(member) = standard.member(property.name())
                && let Some(fault) = property_fault(property, member)
            {
                let message = format!(
                    "{} (#{}) {fault}",
                    member.name(),
                    property.instance().number()
                );
                let attribute = IfcPropertySet::HAS_PROPERTIES.name();
                self.advise(checks::WINDOW_PROPERTY_TYPE, Some(attribute), message);
            }
        }
    }
}

fn property_fault(property: Property<'_>, member: &Member) -> Option<String> {
    let (instance, entity) = (property.instance(), member.kind().entity());
    if !instance.is_a(entity) {
        return Some(format!(
            "is an {}, and should be an {entity}",
            instance.entity_name()
        ));
    }
    let expected = member.data_type()?;
    let fault = |value: Value<'_>| match (value, member.kind()) {
        (Value::Typed(typed), _) if typed.type_name() != expected => Some(format!(
            "is an {}, and should be an {expected}",
            typed.type_name()
        )),
        (_, Kind::Enumerated(enumeration)) => {
            let items = enumeration.items();
            let item = value.as_text().filter(|it| !items.contains(it))?;
            Some(format!(
                "is {}, and should be one of {}",
                quoted(item),
                items.join(", ")
            ))
        }
        _ => None,
    };
    match property.value() {
        Value::List(items) => items.iter().find_map(fault),
        single => fault(single),
    }
}

/// Whether the window's opening is extruded along the window's y axis, and so stands in for a profile.
fn opening_gives_profile(window: IfcWindowView<'_>) -> bool {
    let Some(opening) = window.filled_opening() else {
        return false;
    };
    let Some(body) = opening_representation(opening.into()) else {
        return false;
    };
    // A window is placed relative to its opening. If this one is not, any extrusion will do, as
    // following long chains of placements for each window would be slow.
    let own = window
        .object_placement()
        .filter(|it| it.placement_rel_to() == opening.object_placement());
    let axes = own.and_then(|it| it.get(IfcLocalPlacement::RELATIVE_PLACEMENT)?.as_instance());
    let relative = axes.and_then(Placement::of_axes);
    let frame = relative.map_or(Placement::IDENTITY, |it| it.inverse());
    let shape = Shape::of(body, &frame, Some(1.0));
    let is_through = |direction: &[f64; 3]| relative.is_none() || direction[1].abs() > 0.5;
    shape.extrusions.iter().any(is_through)
}

fn is_scaled(window: IfcWindowView<'_>) -> bool {
    let items =
        representation(window.into(), "Body").and_then(|it| it.get(IfcRepresentation::ITEMS));
    let operators = members::<IfcMappedItem>(items).filter_map(|it| it.mapping_target().ok());
    let scales = operators.flat_map(|it| {
        [
            it.get(IfcCartesianTransformationOperator::SCALE),
            it.get(IfcCartesianTransformationOperator2DnonUniform::SCALE2),
            it.get(IfcCartesianTransformationOperator3DnonUniform::SCALE2),
            it.get(IfcCartesianTransformationOperator3DnonUniform::SCALE3),
        ]
    });
    let mut scales = scales.flatten().filter_map(Value::as_real);
    scales.any(|scale| (scale.abs() - 1.0).abs() > 1e-6)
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
