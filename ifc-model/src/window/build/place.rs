//! Writes the windows of a type, with their openings and relationships.

use std::collections::HashSet;

use super::body::Extruder;
use super::occurrence::{Opening, Spot, Surveyor};
use super::sets::{CommonSet, Set};
use super::window_type::length_unit;
use super::{Checked, Occurrence, WindowType, refusal};
use crate::any::{
    IfcCartesianTransformationOperator, IfcCartesianTransformationOperator3D, IfcElement,
    IfcElementQuantity, IfcMappedItem, IfcObjectPlacement, IfcOpeningElement,
    IfcOpeningElementTypeEnum, IfcPhysicalQuantity, IfcPolyline, IfcProduct,
    IfcProductDefinitionShape, IfcProductRepresentation, IfcQuantityArea, IfcQuantityLength,
    IfcRelDefinesByProperties, IfcRelFillsElement, IfcRelVoidsElement, IfcRoot,
    IfcShapeRepresentation, IfcWindow,
};
use crate::edit::{Relation, Writer};
use crate::element::access::tidy;
use crate::element::{Placements, Units};
use crate::window::common::QUANTITY_SET;
use crate::window::layout::Rect;
use crate::{AnyId, Draft, Id, Result, Store};

/// What the windows of one call share.
struct Shared {
    extruder: Option<Extruder>,
    profile: Id<IfcPolyline>,
    unmoved: Id<IfcCartesianTransformationOperator3D>,
    /// In the project's unit.
    area: f64,
}

impl WindowType {
    /// Adds one `IfcWindow` of this type.
    ///
    /// It gets its placement, a 'Profile' and a 'Body' representation, its opening, containment,
    /// `Pset_WindowCommon` if it has properties, `Qto_WindowBaseQuantities` and the materials.
    ///
    /// # Errors
    ///
    /// If the window does not fit its wall or opening, a property is impossible, or the type is not
    /// of this model. The model is then unchanged.
    #[inline]
    pub fn place(&self, model: &mut Store, occurrence: Occurrence) -> Result<AnyId> {
        self.place_all(model, [occurrence])
            .map(|windows| windows[0])
    }

    /// Adds several windows, which share their profile, and gives their ids in the same order.
    ///
    /// # Errors
    ///
    /// As for [`place`](Self::place). If one is refused, none is added.
    pub fn place_all(
        &self,
        model: &mut Store,
        occurrences: impl IntoIterator<Item = Occurrence>,
    ) -> Result<Vec<AnyId>> {
        let occurrences = Vec::from_iter(occurrences);
        let kind = model.instance(self.id)?;
        let units = Units::at(kind);
        let of_type = |cause: String| refusal(&format!("windows of {kind}"), &cause);
        let metres = length_unit(&units).map_err(of_type)?;
        let square_metres = (units.area())
            .ok_or_else(|| of_type("the project's unit of area cannot be resolved".to_owned()))?;
        let checked = self.check(model, &units, metres, &occurrences)?;
        if occurrences.is_empty() {
            return Ok(Vec::new());
        }

        Writer::run(model, |writer| {
            writer.near(self.id);
            let mut shared = self.write_shared(writer, square_metres)?;
            let mut windows = Vec::new();
            for (occurrence, (spot, common)) in occurrences.iter().zip(checked) {
                let window = self.write_window(writer, &mut shared, occurrence, &spot)?;
                let quantities = self.write_quantities(writer, shared.area)?;
                for set in common.write(writer)?.into_iter().chain([quantities]) {
                    let definition = Draft::<IfcRelDefinesByProperties>::new()
                        .with(IfcRelDefinesByProperties::RELATED_OBJECTS, [window])
                        .with(IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION, set);
                    writer.add_root(definition)?;
                }
                writer.relate(Relation::containment(), spot.container, window)?;
                writer.relate(Relation::typing(), self.id, window)?;
                if let Some(materials) = self.materials {
                    writer.relate(Relation::material(), materials, window)?;
                }
                windows.push(window.into());
            }
            Ok(windows)
        })
    }

    #[inline]
    fn check(
        &self,
        model: &Store,
        units: &Units,
        metres: f64,
        occurrences: &[Occurrence],
    ) -> Result<Vec<(Spot, CommonSet)>> {
        for id in [
            AnyId::from(self.body),
            self.body_context.into(),
            self.profile_context.into(),
        ]
        .into_iter()
        .chain(self.materials.map(AnyId::from))
        {
            model.instance(id)?;
        }
        let mut surveyor = Surveyor {
            model,
            units,
            metres,
            size: self.size,
            placements: Placements::default(),
        };
        let (mut guids, mut filled) = (HashSet::new(), HashSet::new());
        let mut check = |occurrence: &Occurrence| -> Checked<_> {
            let spot = surveyor.locate(occurrence)?;
            if occurrence.global_id.is_some_and(|guid| !guids.insert(guid)) {
                return Err("its GlobalId is that of an earlier window".into());
            }
            if matches!(spot.opening, Opening::Existing { opening, .. } if !filled.insert(opening))
            {
                return Err("its opening is that of an earlier window".into());
            }
            Ok((
                spot,
                CommonSet::check(&occurrence.properties, model.schema(), units)?,
            ))
        };
        let checked = occurrences.iter().enumerate().map(|(index, occurrence)| {
            check(occurrence).map_err(|cause| match &occurrence.name {
                Some(name) => refusal(&format!("window {name:?}"), &cause),
                None => refusal(
                    &format!("window {} of {}", index + 1, occurrences.len()),
                    &cause,
                ),
            })
        });
        checked.collect()
    }

    #[inline]
    fn write_shared(&self, writer: &mut Writer<'_>, square_metres: f64) -> Result<Shared> {
        let [width, height] = self.size;
        let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
        let corners = corners.into_iter().map(|[x, z]| writer.point([x, 0.0, z]));
        let mut corners = corners.collect::<Result<Vec<_>>>()?;
        let origin = corners[0];
        corners.push(origin);
        let profile = Draft::new().with(IfcPolyline::POINTS, corners);
        let unmoved = Draft::new().with(IfcCartesianTransformationOperator::LOCAL_ORIGIN, origin);
        Ok(Shared {
            extruder: None,
            profile: writer.add(profile)?,
            unmoved: writer.add(unmoved)?,
            area: tidy(width * height / square_metres),
        })
    }

    #[inline]
    fn write_window(
        &self,
        writer: &mut Writer<'_>,
        shared: &mut Shared,
        occurrence: &Occurrence,
        spot: &Spot,
    ) -> Result<Id<IfcWindow>> {
        let global_id = writer.seed(occurrence.global_id);
        let (opening, outer) = self.write_opening(writer, shared, spot.opening)?;
        let mapped = Draft::<IfcMappedItem>::new()
            .with(IfcMappedItem::MAPPING_SOURCE, self.body)
            .with(IfcMappedItem::MAPPING_TARGET, shared.unmoved);
        let (mapped, profile) = (writer.add(mapped)?.upcast(), shared.profile.upcast());
        let representations = vec![
            writer.representation(
                self.body_context,
                ["Body", "MappedRepresentation"],
                vec![mapped],
            )?,
            writer.representation(self.profile_context, ["Profile", "Curve3D"], vec![profile])?,
        ];
        let placement = writer.local_placement(Some(outer), &spot.window)?;
        let window = Draft::<IfcWindow>::new()
            .with(IfcRoot::NAME, occurrence.name.as_deref())
            .with(IfcProduct::OBJECT_PLACEMENT, placement)
            .with(
                IfcProduct::REPRESENTATION,
                write_shape(writer, representations)?,
            )
            .with(IfcElement::TAG, occurrence.tag.as_deref())
            .with(IfcWindow::OVERALL_HEIGHT, writer.length(self.size[1])?)
            .with(IfcWindow::OVERALL_WIDTH, writer.length(self.size[0])?);
        let window = writer.add_root_as(global_id, window)?;
        let filling = Draft::<IfcRelFillsElement>::new()
            .with(IfcRelFillsElement::RELATING_OPENING_ELEMENT, opening)
            .with(IfcRelFillsElement::RELATED_BUILDING_ELEMENT, window);
        writer.add_root(filling)?;
        Ok(window)
    }

    /// The opening and its placement.
    #[inline]
    fn write_opening(
        &self,
        writer: &mut Writer<'_>,
        shared: &mut Shared,
        opening: Opening,
    ) -> Result<(Id<IfcOpeningElement>, Id<IfcObjectPlacement>)> {
        /// An opening that ends exactly at the wall's faces can leave a skin in other programs.
        const OVERCUT: f64 = 0.01;
        let (wall, placement, depth) = match opening {
            Opening::Existing { opening, placement } => return Ok((opening, placement)),
            Opening::New {
                wall,
                wall_placement,
                placement,
                depth,
            } => (
                wall,
                writer.local_placement(Some(wall_placement), &placement)?,
                depth,
            ),
        };
        let extruder = match &mut shared.extruder {
            Some(extruder) => extruder,
            none => none.insert(Extruder::new(writer)?),
        };
        let span = [-OVERCUT, depth + OVERCUT];
        let solid = extruder.solid(writer, Rect::of_size(self.size), None, span)?;
        let body = writer.representation(self.body_context, ["Body", "SweptSolid"], vec![solid])?;
        let opening = Draft::<IfcOpeningElement>::new()
            .with(IfcProduct::OBJECT_PLACEMENT, placement)
            .with(IfcProduct::REPRESENTATION, write_shape(writer, vec![body])?)
            .with(
                IfcOpeningElement::PREDEFINED_TYPE,
                IfcOpeningElementTypeEnum::Opening,
            );
        let opening = writer.add_root(opening)?;
        let voiding = Draft::<IfcRelVoidsElement>::new()
            .with(IfcRelVoidsElement::RELATING_BUILDING_ELEMENT, wall)
            .with(IfcRelVoidsElement::RELATED_OPENING_ELEMENT, opening);
        writer.add_root(voiding)?;
        Ok((opening, placement.upcast()))
    }

    #[inline]
    fn write_quantities(&self, writer: &mut Writer<'_>, area: f64) -> Result<Set> {
        let [width, height] = self.size;
        let mut quantities: Vec<Id<IfcPhysicalQuantity>> = Vec::new();
        for (name, length) in [
            ("Width", width),
            ("Height", height),
            ("Perimeter", 2.0 * (width + height)),
        ] {
            let length = Draft::<IfcQuantityLength>::new()
                .with(IfcPhysicalQuantity::NAME, name)
                .with(IfcQuantityLength::LENGTH_VALUE, writer.length(length)?);
            quantities.push(writer.add(length)?.upcast());
        }
        let area = Draft::<IfcQuantityArea>::new()
            .with(IfcPhysicalQuantity::NAME, "Area")
            .with(IfcQuantityArea::AREA_VALUE, area);
        quantities.push(writer.add(area)?.upcast());
        let set = Draft::<IfcElementQuantity>::new()
            .with(IfcRoot::NAME, QUANTITY_SET)
            .with(IfcElementQuantity::METHOD_OF_MEASUREMENT, "BaseQuantities")
            .with(IfcElementQuantity::QUANTITIES, quantities);
        Ok(writer.add_root(set)?.upcast())
    }
}

#[inline]
fn write_shape(
    writer: &mut Writer<'_>,
    representations: Vec<Id<IfcShapeRepresentation>>,
) -> Result<Id<IfcProductDefinitionShape>> {
    writer.add(Draft::new().with(IfcProductRepresentation::REPRESENTATIONS, representations))
}
