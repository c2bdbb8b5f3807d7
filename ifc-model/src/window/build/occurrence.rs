//! Says where a new window goes, and checks that it fits there.

use std::collections::BTreeMap;

use super::{Checked, check};
use crate::any::{
    IfcObjectPlacement, IfcOpeningElement, IfcProductView, IfcSpatialElement, IfcWall, IfcWallView,
};
use crate::element::shape::{Shape, opening_representation, representation};
use crate::element::{Placement, Placements, PropertyValue, Units, Vector};
use crate::window::parameters::Measure;
use crate::{AnyId, CommonEntity, Guid, Id, Instance, Store};

/// How far a window may exceed its wall or its opening, in metres.
const TOLERANCE: f64 = 1e-3;

/// One window for [`WindowType::place`](super::WindowType::place). Lengths are in metres.
///
/// The window stands in the wall's coordinates, where x runs along the wall and z upwards. Its plane
/// y = 0 is the wall's face at low y, and it opens towards +y, unless it is
/// [`reversed`](Self::reversed).
#[derive(Clone, Debug)]
#[must_use]
pub struct Occurrence {
    target: Target,
    is_reversed: bool,
    wall_faces: Option<[f64; 2]>,
    container: Option<AnyId>,
    pub(super) global_id: Option<Guid>,
    pub(super) name: Option<String>,
    pub(super) tag: Option<String>,
    pub(super) properties: BTreeMap<String, PropertyValue>,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Wall(AnyId, [f64; 2]),
    Opening(AnyId),
}

/// An occurrence that was checked against the model. Placements are in metres.
pub(super) struct Spot {
    pub opening: Opening,
    /// Relative to the opening.
    pub window: Placement,
    pub container: AnyId,
}

#[derive(Clone, Copy)]
pub(super) enum Opening {
    New {
        wall: Id<IfcWall>,
        wall_placement: Id<IfcObjectPlacement>,
        /// Relative to the wall.
        placement: Placement,
        depth: f64,
    },
    Existing {
        opening: Id<IfcOpeningElement>,
        placement: Id<IfcObjectPlacement>,
    },
}

impl Occurrence {
    /// In a new opening, cut with its lower left corner at `x` and `z` in the wall's coordinates.
    pub fn in_wall(wall: impl Into<AnyId>, x: f64, z: f64) -> Self {
        Self::new(Target::Wall(wall.into(), [x, z]))
    }

    /// Centred on the sill of an empty `IfcOpeningElement` in a wall. Its body must be extruded.
    pub fn in_opening(opening: impl Into<AnyId>) -> Self {
        Self::new(Target::Opening(opening.into()))
    }

    #[inline]
    fn new(target: Target) -> Self {
        Self {
            target,
            is_reversed: false,
            wall_faces: None,
            container: None,
            global_id: None,
            name: None,
            tag: None,
            properties: BTreeMap::new(),
        }
    }

    /// Turns the window about, to sit at the wall's other face and open towards its -y.
    #[inline]
    pub fn reversed(mut self) -> Self {
        self.is_reversed = true;
        self
    }

    /// Gives the y of the wall's two faces, for a wall whose body is not extruded.
    #[inline]
    pub fn wall_faces(mut self, low: f64, high: f64) -> Self {
        self.wall_faces = Some([low, high]);
        self
    }

    /// Sets the storey or other spatial element, which is otherwise the wall's.
    pub fn container(mut self, container: impl Into<AnyId>) -> Self {
        self.container = Some(container.into());
        self
    }

    /// Sets the GlobalId, which is otherwise random. Those of its opening, sets and relationships
    /// follow from it, so that the same calls give the same file.
    #[inline]
    pub fn global_id(mut self, global_id: Guid) -> Self {
        self.global_id = Some(global_id);
        self
    }

    /// Sets the name.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets the tag.
    pub fn tag(mut self, tag: impl Into<String>) -> Self {
        self.tag = Some(tag.into());
        self
    }

    /// Sets a property of `Pset_WindowCommon`, which overrides the type's. A measure is in SI units.
    pub fn property(mut self, name: impl Into<String>, value: impl Into<PropertyValue>) -> Self {
        self.properties.insert(name.into(), value.into());
        self
    }
}

/// Finds the spots of windows of one size.
pub(super) struct Surveyor<'m> {
    pub model: &'m Store,
    pub units: &'m Units,
    pub metres: f64,
    pub size: [f64; 2],
    pub placements: Placements<'m>,
}

impl<'m> Surveyor<'m> {
    #[inline]
    pub fn locate(&mut self, occurrence: &Occurrence) -> Checked<Spot> {
        check::label("the name", occurrence.name.as_deref())?;
        check::label("the tag", occurrence.tag.as_deref())?;
        check::unused(self.model, occurrence.global_id)?;
        if let Some([low, high]) = occurrence.wall_faces {
            check::measure("the wall's low face", Measure::Length, low)?;
            check::measure("the wall's high face", Measure::Length, high)?;
            if high - low < check::SHORTEST {
                return Err(format!(
                    "the wall's faces are at {low} and {high}; give the lower first"
                ));
            }
        }
        let (wall, opening, window) = match occurrence.target {
            Target::Wall(wall, corner) => self.cut(occurrence, wall, corner)?,
            Target::Opening(opening) => self.fill(occurrence, opening)?,
        };
        let container = match occurrence.container {
            Some(container) => self.find::<IfcSpatialElement>(container)?,
            None => wall.container().ok_or_else(|| {
                format!("{wall} is in no spatial structure; give the window a container")
            })?,
        };
        Ok(Spot {
            opening,
            window,
            container: container.into(),
        })
    }

    #[inline]
    fn cut(
        &self,
        occurrence: &Occurrence,
        wall: AnyId,
        corner: [f64; 2],
    ) -> Checked<(IfcWallView<'m>, Opening, Placement)> {
        let wall = self.find::<IfcWall>(wall)?;
        let bounds = self.bounds(representation(wall.into(), "Body"), &Placement::IDENTITY);
        for (index, (name, axis)) in [("x", 0), ("z", 2)].into_iter().enumerate() {
            let (from, to) = (corner[index], corner[index] + self.size[index]);
            if !from.is_finite() {
                return Err(format!("{name} is {from}, and must be a finite number"));
            }
            if let Some((low, high)) = bounds
                && (from < low[axis] - TOLERANCE || to > high[axis] + TOLERANCE)
            {
                return Err(format!(
                    "it would reach from {name} = {from:.3} to {to:.3} m, but {wall} only from {:.3} to {:.3} m",
                    low[axis], high[axis]
                ));
            }
        }
        let faces = (occurrence.wall_faces.or(bounds.map(faces_of)))
            .filter(|[low, high]| high - low >= check::SHORTEST)
            .ok_or_else(|| {
                format!(
                    "{wall} has no extruded body to take its thickness from; give its wall_faces"
                )
            })?;
        let opening = Opening::New {
            wall: wall.id(),
            wall_placement: placement_id(&wall)?,
            placement: self.upright(corner, faces, occurrence.is_reversed),
            depth: faces[1] - faces[0],
        };
        Ok((wall, opening, Placement::IDENTITY))
    }

    #[inline]
    fn fill(
        &mut self,
        occurrence: &Occurrence,
        opening: AnyId,
    ) -> Checked<(IfcWallView<'m>, Opening, Placement)> {
        let opening = self.find::<IfcOpeningElement>(opening)?;
        if let Some(filling) = opening
            .has_fillings()
            .find_map(|it| it.related_building_element().ok())
        {
            return Err(format!("{opening} is already filled by {filling}"));
        }
        let wall = opening.host().and_then(|host| host.downcast::<IfcWall>());
        let wall = wall.ok_or_else(|| format!("{opening} is in no wall"))?;
        let in_wall = self.placements.relative(opening.into(), wall.into());
        let in_wall = in_wall
            .ok_or_else(|| format!("the placement of {opening} in {wall} cannot be resolved"))?;
        let bounds = self.bounds(opening_representation(opening.into()), &in_wall);
        let (low, high) =
            bounds.ok_or_else(|| format!("{opening} has no extruded body to measure"))?;
        let ([width, height], room) = (self.size, [high[0] - low[0], high[2] - low[2]]);
        if width > room[0] + TOLERANCE || height > room[1] + TOLERANCE {
            return Err(format!(
                "its width and height are {width} by {height} m, but {opening} is {:.3} by {:.3} m",
                room[0], room[1]
            ));
        }
        let of_body = self
            .bounds(representation(wall.into(), "Body"), &Placement::IDENTITY)
            .unwrap_or((low, high));
        let faces = occurrence.wall_faces.unwrap_or(faces_of(of_body));
        let corner = [low[0] + (room[0] - width) / 2.0, low[2]];
        let in_metres = Placement {
            origin: in_wall.origin.map(|it| it * self.metres),
            ..in_wall
        };
        let window = in_metres
            .inverse()
            .then(&self.upright(corner, faces, occurrence.is_reversed));
        let existing = Opening::Existing {
            opening: opening.id(),
            placement: placement_id(&opening)?,
        };
        Ok((wall, existing, window))
    }

    /// The window's placement in the wall's coordinates.
    #[inline]
    fn upright(&self, [x, z]: [f64; 2], [low, high]: [f64; 2], is_reversed: bool) -> Placement {
        if is_reversed {
            Placement {
                origin: [x + self.size[0], high, z],
                x_axis: [-1.0, 0.0, 0.0],
                y_axis: [0.0, -1.0, 0.0],
                ..Placement::IDENTITY
            }
        } else {
            Placement {
                origin: [x, low, z],
                ..Placement::IDENTITY
            }
        }
    }

    fn find<T: CommonEntity>(&self, id: AnyId) -> Checked<T::View<'m>> {
        let entity = T::name();
        let instance = (self.model.instance(id))
            .map_err(|error| format!("the {entity} is not there: {error}"))?;
        instance
            .downcast::<T>()
            .ok_or_else(|| format!("{instance} is no {entity}"))
    }

    /// The box around a representation, in metres.
    #[inline]
    fn bounds(&self, body: Option<Instance<'_>>, frame: &Placement) -> Option<(Vector, Vector)> {
        let (low, high) = Shape::of(body?, frame, self.units.angle()).bounds()?;
        Some([low, high].map(|it| it.map(|it| it * self.metres)).into())
    }
}

#[inline]
fn faces_of((low, high): (Vector, Vector)) -> [f64; 2] {
    [low[1], high[1]]
}

#[inline]
fn placement_id(product: &IfcProductView<'_>) -> Checked<Id<IfcObjectPlacement>> {
    let placement = product.object_placement().map(|it| it.id());
    placement.ok_or_else(|| format!("{product} has no ObjectPlacement"))
}
