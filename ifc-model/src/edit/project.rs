//! Starts a model.

use super::check::about;
use super::geometry::MODEL_CONTEXT;
use super::product::BODY;
use super::writer::{APPLICATION, VERSION};
use super::{Relation, Writer};
use crate::any::{
    IfcBuilding, IfcBuildingStorey, IfcContext, IfcConversionBasedUnit, IfcDimensionalExponents,
    IfcElementCompositionEnum, IfcGeometricRepresentationContext, IfcMeasureWithUnit, IfcNamedUnit,
    IfcObjectPlacement, IfcProduct, IfcProject, IfcRepresentationContext, IfcRoot, IfcSiPrefix,
    IfcSiUnit, IfcSiUnitName, IfcSite, IfcSpatialStructureElement, IfcUnitAssignment, IfcUnitEnum,
    IfcValue, Version,
};
use crate::element::Placement;
use crate::{AnyId, CommonEntity, Draft, Guid, Id, Model, Release, Result, SubtypeOf};

/// The distance in metres below which two points of a new model count as one.
pub(super) const PRECISION: f64 = 1e-5;

/// The unit in which a new model stores its lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LengthUnit {
    /// Millimetres, which most programs for buildings use.
    #[default]
    Millimetre,
    /// Centimetres.
    Centimetre,
    /// Metres.
    Metre,
    /// Inches.
    Inch,
    /// Feet.
    Foot,
}

/// Describes a new model: a project with its units and contexts, a site, a building and storeys.
///
/// ```
/// use ifc_model::edit::{LengthUnit, NewProject};
///
/// let house = NewProject::new("House").length_unit(LengthUnit::Metre);
/// let (model, project) = house.storey("Ground", 0.0).storey("Upper", 3.0).create("IFC2X3".parse()?)?;
/// assert_eq!(model.get(project.storeys[1])?.name(), Some("Upper"));
/// # Ok::<(), ifc_model::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct NewProject {
    name: String,
    global_id: Option<Guid>,
    length_unit: LengthUnit,
    site: String,
    building: String,
    storeys: Vec<(String, f64)>,
}

/// The ids of what [`NewProject::create`] added.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// The project itself.
    pub id: Id<IfcProject>,
    /// Its site.
    pub site: Id<IfcSite>,
    /// The building on the site.
    pub building: Id<IfcBuilding>,
    /// The storeys, in the order in which they were given.
    pub storeys: Vec<Id<IfcBuildingStorey>>,
}

/// A spatial element, and its placement.
type Place = (AnyId, Option<Id<IfcObjectPlacement>>);

impl NewProject {
    /// A project in millimetres, with a site and a building that has no storeys yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            global_id: None,
            length_unit: LengthUnit::default(),
            site: "Site".to_owned(),
            building: "Building".to_owned(),
            storeys: Vec::new(),
        }
    }

    /// Sets the project's GlobalId, which is otherwise random. All other GlobalIds follow from it.
    #[inline]
    pub fn global_id(mut self, global_id: Guid) -> Self {
        self.global_id = Some(global_id);
        self
    }

    /// Sets the unit of length in the file. The functions of this crate take metres all the same.
    /// Areas, volumes, masses and angles are stored in SI units.
    #[inline]
    pub fn length_unit(mut self, unit: LengthUnit) -> Self {
        self.length_unit = unit;
        self
    }

    /// Names the site.
    pub fn site(mut self, name: impl Into<String>) -> Self {
        self.site = name.into();
        self
    }

    /// Names the building.
    pub fn building(mut self, name: impl Into<String>) -> Self {
        self.building = name.into();
        self
    }

    /// Adds a storey whose floor is `elevation` metres above the building's origin.
    pub fn storey(mut self, name: impl Into<String>, elevation: f64) -> Self {
        self.storeys.push((name.into(), elevation));
        self
    }

    /// Makes the model. In IFC2X3, which requires one, it gets an owner history with an unknown user.
    ///
    /// # Errors
    ///
    /// If an elevation is not finite, or a name is longer than the release allows.
    #[inline]
    pub fn create(&self, release: Release) -> Result<(Model, Project)> {
        let mut model = Model::from(release);
        let view = match model.version() {
            Some(Version::Ifc2x3) => "CoordinationView_V2.0",
            _ => "DesignTransferView",
        };
        model.edit_header(|header| {
            header.description = vec![format!("ViewDefinition [{view}]")];
            header.name = self.name.chars().take(200).chain(".ifc".chars()).collect();
            header.preprocessor_version = format!("{APPLICATION} {VERSION}");
            header.originating_system = format!("{APPLICATION} - {APPLICATION} - {VERSION}");
        });
        let project = Writer::run(&mut model, |writer| self.write(writer));
        let project =
            project.map_err(|error| about(format_args!("project {:?}", self.name), &error))?;
        Ok((model, project))
    }

    #[inline]
    fn write(&self, writer: &mut Writer<'_>) -> Result<Project> {
        let guid = writer.seed(self.global_id);
        let units = self.write_units(writer)?;
        let context = Draft::<IfcGeometricRepresentationContext>::new()
            .with(IfcRepresentationContext::CONTEXT_TYPE, MODEL_CONTEXT)
            .with(
                IfcGeometricRepresentationContext::COORDINATE_SPACE_DIMENSION,
                3,
            )
            .with(
                IfcGeometricRepresentationContext::WORLD_COORDINATE_SYSTEM,
                writer.exact_axes(&Placement::IDENTITY)?,
            );
        let context = writer.add(context)?;
        let project = Draft::<IfcProject>::new()
            .with(IfcRoot::NAME, &self.name)
            .with(IfcContext::REPRESENTATION_CONTEXTS, [context])
            .with(IfcContext::UNITS_IN_CONTEXT, units);
        let id = writer.add_root_as(guid, project)?;
        writer.check(id)?;
        let precision = writer.length(PRECISION)?;
        (writer.model).set_attribute(
            context,
            IfcGeometricRepresentationContext::PRECISION,
            precision,
        )?;
        writer.subcontext(BODY)?;

        let (site, on_site) = add_place(writer, (id.into(), None), &self.site, 0.0)?;
        let (building, in_building) = add_place(writer, on_site, &self.building, 0.0)?;
        let mut storeys = Vec::new();
        for (name, elevation) in &self.storeys {
            let (storey, _) =
                add_place::<IfcBuildingStorey>(writer, in_building, name, *elevation)?;
            // IFC4X3 deprecates the attribute, since the placement says the same.
            let declared = writer
                .model
                .get(storey)?
                .attribute(IfcBuildingStorey::ELEVATION);
            if declared.is_some_and(|it| it.deprecation().is_none()) {
                let elevation = writer.length(*elevation)?;
                (writer.model).set_attribute(storey, IfcBuildingStorey::ELEVATION, elevation)?;
            }
            storeys.push(storey);
        }
        Ok(Project {
            id,
            site,
            building,
            storeys,
        })
    }

    #[inline]
    fn write_units(&self, writer: &mut Writer<'_>) -> Result<Id<IfcUnitAssignment>> {
        let mut si = |kind, prefix: Option<IfcSiPrefix>, name| {
            let unit = Draft::<IfcSiUnit>::new()
                .with(IfcNamedUnit::UNIT_TYPE, kind)
                .with(IfcSiUnit::PREFIX, prefix)
                .with(IfcSiUnit::NAME, name);
            writer.add(unit).map(Id::upcast::<IfcNamedUnit>)
        };
        let (prefix, converted) = match self.length_unit {
            LengthUnit::Millimetre => (Some(IfcSiPrefix::Milli), None),
            LengthUnit::Centimetre => (Some(IfcSiPrefix::Centi), None),
            LengthUnit::Metre => (None, None),
            LengthUnit::Inch => (None, Some(("inch", 0.0254))),
            LengthUnit::Foot => (None, Some(("foot", 0.3048))),
        };
        let mut units = [
            si(IfcUnitEnum::LengthUnit, prefix, IfcSiUnitName::Metre)?,
            si(IfcUnitEnum::AreaUnit, None, IfcSiUnitName::SquareMetre)?,
            si(IfcUnitEnum::VolumeUnit, None, IfcSiUnitName::CubicMetre)?,
            si(
                IfcUnitEnum::MassUnit,
                Some(IfcSiPrefix::Kilo),
                IfcSiUnitName::Gram,
            )?,
            si(IfcUnitEnum::PlaneAngleUnit, None, IfcSiUnitName::Radian)?,
        ];
        if let Some((name, metres)) = converted {
            units[0] = add_length_unit(writer, name, metres, units[0])?;
        }
        writer.add(Draft::new().with(IfcUnitAssignment::UNITS, units))
    }
}

#[inline]
fn add_length_unit(
    writer: &mut Writer<'_>,
    name: &str,
    metres: f64,
    metre: Id<IfcNamedUnit>,
) -> Result<Id<IfcNamedUnit>> {
    let exponents = Draft::<IfcDimensionalExponents>::new()
        .with(IfcDimensionalExponents::LENGTH_EXPONENT, 1)
        .with(IfcDimensionalExponents::MASS_EXPONENT, 0)
        .with(IfcDimensionalExponents::TIME_EXPONENT, 0)
        .with(IfcDimensionalExponents::ELECTRIC_CURRENT_EXPONENT, 0)
        .with(
            IfcDimensionalExponents::THERMODYNAMIC_TEMPERATURE_EXPONENT,
            0,
        )
        .with(IfcDimensionalExponents::AMOUNT_OF_SUBSTANCE_EXPONENT, 0)
        .with(IfcDimensionalExponents::LUMINOUS_INTENSITY_EXPONENT, 0);
    let factor = Draft::<IfcMeasureWithUnit>::new()
        .with(
            IfcMeasureWithUnit::VALUE_COMPONENT,
            IfcValue::IfcLengthMeasure(metres),
        )
        .with(IfcMeasureWithUnit::UNIT_COMPONENT, metre);
    let unit = Draft::<IfcConversionBasedUnit>::new()
        .with(IfcNamedUnit::DIMENSIONS, writer.add(exponents)?)
        .with(IfcNamedUnit::UNIT_TYPE, IfcUnitEnum::LengthUnit)
        .with(IfcConversionBasedUnit::NAME, name)
        .with(
            IfcConversionBasedUnit::CONVERSION_FACTOR,
            writer.add(factor)?,
        );
    Ok(writer.add(unit)?.upcast())
}

fn add_place<T>(
    writer: &mut Writer<'_>,
    (whole, outer): Place,
    name: &str,
    elevation: f64,
) -> Result<(Id<T>, Place)>
where
    T: CommonEntity
        + SubtypeOf<IfcRoot>
        + SubtypeOf<IfcProduct>
        + SubtypeOf<IfcSpatialStructureElement>,
{
    let placement = Placement {
        origin: [0.0, 0.0, elevation],
        ..Placement::IDENTITY
    };
    let placement = writer.local_placement(outer, &placement)?;
    let place = Draft::new()
        .with(IfcRoot::NAME, name)
        .with(IfcProduct::OBJECT_PLACEMENT, placement)
        .with(
            IfcSpatialStructureElement::COMPOSITION_TYPE,
            IfcElementCompositionEnum::Element,
        );
    let place = writer.add_root(place)?;
    writer.relate(Relation::aggregation(), whole, place)?;
    writer.check(place)?;
    Ok((place, (place.into(), Some(placement.upcast()))))
}
