//! Resolves an `IfcWindow` into a [`Window`].

use std::collections::HashMap;

use super::definition::{Definition, partitioning_of};
use super::parameters::LENGTH;
use super::polygon::Polygon;
use super::{Materials, Partitioning, PredefinedType, SizeSource, Window};
use crate::Instance;
use crate::any::{IfcBuildingStorey, IfcObjectDefinition};
use crate::element::access::{Attributes, tidy};
use crate::element::shape::{Shape, representation};
use crate::element::{self, Placement, Placements, Units};

/// How far a shape may be from the stated size, as a fraction, and still be the window's outline.
const SIZE_TOLERANCE: f64 = 0.03;

/// Reads windows, and what they share only once.
pub(super) struct Reader<'m> {
    units: Units,
    placements: Placements<'m>,
    types: HashMap<Instance<'m>, Definition>,
}

/// A profile or an opening, seen square on.
struct Face {
    source: SizeSource,
    /// In metres, from the lower left.
    points: Vec<[f64; 2]>,
    size: [f64; 2],
    /// The height of its lower edge in the world, in the project's unit.
    bottom: Option<f64>,
}

impl<'m> Reader<'m> {
    pub fn new(units: Units) -> Self {
        Self {
            units,
            placements: Placements::default(),
            types: HashMap::new(),
        }
    }

    pub fn read(&mut self, instance: Instance<'m>) -> Window {
        let text = |owner: Option<Instance<'_>>, name| Some(owner?.text(name)?.to_owned());
        let (own, kind) = (Some(instance), element::type_of(instance));
        let container = element::container_of(instance);
        let placement = self.placements.of(instance);

        let mut definition = kind.map(|kind| self.of_type(kind)).unwrap_or_default();
        definition.apply(instance, &self.units);
        let materials = (definition.materials).or_else(|| Materials::of_style(kind?));

        // The type speaks first, unless it says NOTDEFINED or is the type of something else.
        let is_window_type =
            |it: &Instance<'_>| it.is_a("IfcWindowType") || it.is_a("IfcWindowStyle");
        let owners = || kind.filter(is_window_type).into_iter().chain(own);
        let predefined_type = owners()
            .map(|owner| PredefinedType::from_item(owner.item("PredefinedType")))
            .find(|found| *found != PredefinedType::NotDefined)
            .unwrap_or_default();
        let partitioning = (owners().map(partitioning_of))
            .find(|found| *found != Partitioning::NotDefined)
            .unwrap_or_default();

        let units = self.units.for_object(instance);
        let mut window = Window {
            id: instance.number(),
            global_id: text(own, "GlobalId"),
            name: text(own, "Name"),
            tag: text(own, "Tag"),
            type_id: kind.map(|it| it.number()),
            type_name: text(kind, "Name"),
            predefined_type,
            user_defined_type: (text(kind, "ElementType").or_else(|| text(own, "ObjectType")))
                .filter(|_| predefined_type == PredefinedType::UserDefined),
            partitioning,
            user_defined_partitioning: owners()
                .find_map(|owner| text(Some(owner), "UserDefinedPartitioningType"))
                .filter(|_| partitioning == Partitioning::UserDefined),
            parameter_takes_precedence: kind.and_then(|it| it.flag("ParameterTakesPrecedence")),
            lining: definition.lining,
            panels: definition.panels,
            properties: definition.properties,
            quantities: definition.quantities,
            materials: materials.unwrap_or_default(),
            container_id: container.map(|it| it.number()),
            container: text(container, "Name"),
            opening: element::opening_of(instance).map(|it| it.number()),
            host: element::host_of(instance).map(|it| it.number()),
            placement: placement.and_then(|it| it.in_metres(units)),
            ..Window::default()
        };
        if let Some(metres) = units.length() {
            let floor = container.and_then(|it| self.placements.of(storey_of(it)));
            let face = self.face(instance, placement, metres);
            measure(&mut window, instance, face, floor, &self.units);
        }
        window
    }

    fn of_type(&mut self, kind: Instance<'m>) -> Definition {
        let definition = self.types.entry(kind).or_insert_with(|| {
            let mut definition = Definition::default();
            definition.apply(kind, &self.units);
            definition
        });
        definition.clone()
    }

    fn face(&mut self, window: Instance<'m>, own: Option<Placement>, metres: f64) -> Option<Face> {
        let radians = self.units.for_object(window).angle();
        let of_profile = representation(window, "Profile").and_then(|profile| {
            let shape = Shape::of(profile, &Placement::IDENTITY, radians);
            Face::of(&shape, SizeSource::Profile, own, metres)
        });
        of_profile.or_else(|| {
            let opening = element::opening_of(window)?;
            // An opening with several fillings is the size of none of them.
            if opening.inverse("HasFillings").nth(1).is_some() {
                return None;
            }
            let of_opening = self.placements.of(opening)?;
            let frame = own.unwrap_or(of_opening);
            let body = representation(opening, "Body")?;
            let shape = Shape::of(body, &frame.inverse().then(&of_opening), radians);
            // In a roof, an extrusion along z would give the roof's thickness as the height.
            let is_in_wall = || element::host_of(window).is_some_and(|it| it.is_a("IfcWall"));
            let is_square = shape.is_extruded_along(1)
                || ((shape.is_extruded_along(2) || shape.is_extruded_along(0)) && is_in_wall());
            is_square.then(|| Face::of(&shape, SizeSource::Opening, Some(frame), metres))?
        })
    }
}

impl Face {
    fn of(
        shape: &Shape,
        source: SizeSource,
        frame: Option<Placement>,
        metres: f64,
    ) -> Option<Self> {
        let (low, high) = shape.bounds()?;
        let from_low = |it: &[f64; 3]| [0, 2].map(|i| tidy((it[i] - low[i]) * metres));
        let size = from_low(&high);
        let upright = frame.filter(|frame| frame.z_axis[2] > 0.9999);
        let is_plane = size.iter().all(|it| *it > 1e-6 && it.is_finite());
        is_plane.then(|| Self {
            source,
            points: shape.points.iter().flatten().map(from_low).collect(),
            size,
            bottom: upright.map(|frame| frame.transform(low)[2]),
        })
    }
}

/// The storey that a space is part of, or else the container itself. A space's origin need not be
/// on its floor.
fn storey_of(container: Instance<'_>) -> Instance<'_> {
    let storey = container
        .downcast::<IfcObjectDefinition>()
        .and_then(|it| it.storey());
    let is_storey = container.downcast::<IfcBuildingStorey>().is_some();
    storey
        .filter(|_| !is_storey)
        .map_or(container, Instance::from)
}

fn measure(
    window: &mut Window,
    instance: Instance<'_>,
    face: Option<Face>,
    floor: Option<Placement>,
    units: &Units,
) {
    let Ok(length) = units.for_object(instance).conversion(LENGTH) else {
        return;
    };
    let metres = length.factor();
    let dimension = |name: &str, axis: usize| {
        let stated = instance.real(name).map(|it| length.to_si(it));
        let stated = stated.filter(|it| *it > 0.0 && it.is_finite());
        let measured = face.as_ref().map(|face| (face.size[axis], face.source));
        stated.map(|it| (it, SizeSource::Attribute)).or(measured)
    };
    (window.width, window.width_source) = dimension("OverallWidth", 0).unzip();
    (window.height, window.height_source) = dimension("OverallHeight", 1).unzip();

    let (Some(face), Some(width), Some(height)) = (face, window.width, window.height) else {
        return;
    };
    let stretch = [width / face.size[0], height / face.size[1]];
    if stretch.iter().any(|it| (it - 1.0).abs() > SIZE_TOLERANCE) {
        return;
    }
    let sill = (face.bottom.zip(floor)).map(|(bottom, floor)| (bottom - floor.origin[2]) * metres);
    // Far from the origin, the last digits of a placement are noise.
    window.sill_height =
        (sill.map(|it| (it * 1e6).round() / 1e6 + 0.0)).filter(|it| it.is_finite());
    let points = face.points.iter();
    let hull = Polygon::hull(
        points
            .map(|it| [0, 1].map(|i| tidy(it[i] * stretch[i])))
            .collect(),
    );
    window.outline = (hull.0.len() > 2 && hull.area() < 0.995 * width * height).then_some(hull.0);
}
