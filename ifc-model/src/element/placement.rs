//! Where a product is in the world.

use std::array;
use std::collections::HashMap;

use super::Units;
use super::access::{given, tidy};
use crate::any::{
    IfcAxis2Placement2D, IfcAxis2Placement3D, IfcCartesianPoint,
    IfcCartesianTransformationOperator, IfcCartesianTransformationOperator2DnonUniform,
    IfcCartesianTransformationOperator3D, IfcCartesianTransformationOperator3DnonUniform,
    IfcCartesianTransformationOperatorView, IfcDirection, IfcLinearPlacement, IfcLocalPlacement,
    IfcObjectPlacement, IfcPlacement, IfcProduct,
};
use crate::{Instance, Value, Values};

pub(crate) type Vector = [f64; 3];

/// A coordinate system: an origin in metres, and three axes of length 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Placement {
    /// The origin.
    pub origin: [f64; 3],
    /// The direction of the x axis.
    pub x_axis: [f64; 3],
    /// The direction of the y axis.
    pub y_axis: [f64; 3],
    /// The direction of the z axis.
    pub z_axis: [f64; 3],
}

/// The placement of a product in the project's coordinates.
///
/// `None` if it has none, or if its chain of placements is damaged, is cyclic, or includes a grid
/// placement or a linear placement with no `CartesianPosition`.
pub fn placement_of<'m>(product: impl Into<Instance<'m>>, units: &Units) -> Option<Placement> {
    let product = product.into();
    let placement = Placements::default().of(product)?;
    placement.in_metres(units.for_object(product))
}

// Inside the crate the origin may be in the project's unit, and the axes may be scaled.
impl Placement {
    pub(crate) const IDENTITY: Self = Self {
        origin: [0.0; 3],
        x_axis: [1.0, 0.0, 0.0],
        y_axis: [0.0, 1.0, 0.0],
        z_axis: [0.0, 0.0, 1.0],
    };

    /// Turns a point in this system into the coordinates that the system is given in.
    pub fn transform(&self, point: [f64; 3]) -> [f64; 3] {
        let turned = self.turn(point);
        array::from_fn(|i| self.origin[i] + turned[i])
    }

    pub(crate) fn turn(&self, [x, y, z]: Vector) -> Vector {
        array::from_fn(|i| x * self.x_axis[i] + y * self.y_axis[i] + z * self.z_axis[i])
    }

    /// A system that is given in this one, in the coordinates that this one is given in.
    pub(crate) fn then(&self, inner: &Self) -> Self {
        Self {
            origin: self.transform(inner.origin),
            x_axis: self.turn(inner.x_axis),
            y_axis: self.turn(inner.y_axis),
            z_axis: self.turn(inner.z_axis),
        }
    }

    /// The axes must not be scaled.
    pub(crate) fn inverse(&self) -> Self {
        let axes = [self.x_axis, self.y_axis, self.z_axis];
        let [x_axis, y_axis, z_axis] = array::from_fn(|i| axes.map(|axis| axis[i]));
        Self {
            origin: axes.map(|axis| -dot(axis, self.origin)),
            x_axis,
            y_axis,
            z_axis,
        }
    }

    pub(crate) fn in_metres(self, units: &Units) -> Option<Self> {
        let metres = units.length()?;
        let origin = self.origin.map(|value| tidy(value * metres));
        origin.iter().all(|it| it.is_finite()).then_some(Self {
            origin,
            x_axis: self.x_axis.map(tidy),
            y_axis: self.y_axis.map(tidy),
            z_axis: self.z_axis.map(tidy),
        })
    }

    /// Reads an `IfcAxis2Placement2D` or `3D`.
    pub(crate) fn of_axes(axes: Instance<'_>) -> Option<Self> {
        let origin = point(axes.get(IfcPlacement::LOCATION)?.as_instance()?)?;
        let x_hint = given(axes, IfcAxis2Placement3D::REF_DIRECTION)
            .or_else(|| given(axes, IfcAxis2Placement2D::REF_DIRECTION));
        Self::from_directions(origin, given(axes, IfcAxis2Placement3D::AXIS), x_hint)
    }

    /// Reads the `Position` of a profile or a solid, which may be unset.
    pub(crate) fn of_position(position: Option<Value<'_>>) -> Option<Self> {
        position.map_or(Some(Self::IDENTITY), |it| Self::of_axes(it.as_instance()?))
    }

    /// The result may scale and mirror.
    pub(crate) fn of_operator(
        operator: IfcCartesianTransformationOperatorView<'_>,
    ) -> Option<Self> {
        let origin = point(operator.local_origin().ok()?.into())?;
        let unscaled = Self::from_directions(
            origin,
            given(operator.into(), IfcCartesianTransformationOperator3D::AXIS3),
            given(operator.into(), IfcCartesianTransformationOperator::AXIS1),
        )?;
        let y_hint = operator.axis2().and_then(|it| direction(it.into()));
        let mirror = y_hint.map_or(1.0, |hint| dot(hint, unscaled.y_axis).signum());
        let in_plane = operator.downcast::<IfcCartesianTransformationOperator2DnonUniform>();
        let in_space = operator.downcast::<IfcCartesianTransformationOperator3DnonUniform>();
        let scale = operator.scale().unwrap_or(1.0);
        let y_scale = in_space
            .and_then(|it| it.scale2())
            .or_else(|| in_plane?.scale2());
        let z_scale = in_space.and_then(|it| it.scale3());
        Some(Self {
            origin,
            x_axis: unscaled.x_axis.map(|it| it * scale),
            y_axis: unscaled
                .y_axis
                .map(|it| it * y_scale.unwrap_or(scale) * mirror),
            z_axis: unscaled.z_axis.map(|it| it * z_scale.unwrap_or(scale)),
        })
    }

    /// `z` and `x` refer to directions. One that is unset has its default; a damaged one has none.
    fn from_directions(origin: Vector, z: Option<Value<'_>>, x: Option<Value<'_>>) -> Option<Self> {
        let direction = |reference: Value<'_>| direction(reference.as_instance()?);
        let z_axis = z.map_or(Some(Self::IDENTITY.z_axis), direction)?;
        let square_to_z = |hint: Vector| {
            let along = dot(hint, z_axis);
            normalized(array::from_fn(|i| hint[i] - along * z_axis[i]))
        };
        let x_axis = match x {
            Some(hint) => square_to_z(direction(hint)?)?,
            None => square_to_z(Self::IDENTITY.x_axis).or(square_to_z(Self::IDENTITY.y_axis))?,
        };
        Some(Self {
            origin,
            x_axis,
            y_axis: cross(z_axis, x_axis),
            z_axis,
        })
    }
}

/// Resolves placements in the project's unit, each once however many others depend on it.
#[derive(Default)]
pub(crate) struct Placements<'m> {
    resolved: HashMap<Instance<'m>, Option<Placement>>,
}

impl<'m> Placements<'m> {
    pub fn of(&mut self, product: Instance<'m>) -> Option<Placement> {
        let placement = product.downcast::<IfcProduct>()?.object_placement()?;
        self.resolve(placement.into())
    }

    /// Resolves an `IfcObjectPlacement`.
    pub fn resolve(&mut self, placement: Instance<'m>) -> Option<Placement> {
        let (mut chain, mut next) = (Vec::new(), Some(placement));
        let mut world = Some(Placement::IDENTITY);
        while let Some(placement) = next {
            if let Some(&known) = self.resolved.get(&placement) {
                world = known;
                break;
            }
            // A cycle comes back to this entry.
            self.resolved.insert(placement, None);
            chain.push(placement);
            let outer = given(placement, IfcObjectPlacement::PLACEMENT_REL_TO);
            next = outer.and_then(Value::as_instance);
            if outer.is_some() && next.is_none() {
                world = None;
            }
        }
        for placement in chain.into_iter().rev() {
            world = world.and_then(|outer| Some(outer.then(&relative(placement)?)));
            self.resolved.insert(placement, world);
        }
        world
    }
}

fn relative(placement: Instance<'_>) -> Option<Placement> {
    let axes = given(placement, IfcLocalPlacement::RELATIVE_PLACEMENT)
        .or_else(|| given(placement, IfcLinearPlacement::CARTESIAN_POSITION));
    Placement::of_axes(axes?.as_instance()?)
}

pub(super) fn coordinates(values: Values<'_>) -> Option<Vector> {
    let z = values.get(2).map_or(Some(0.0), |z| z.as_real());
    Some([values.get(0)?.as_real()?, values.get(1)?.as_real()?, z?])
}

pub(super) fn point(point: Instance<'_>) -> Option<Vector> {
    coordinates(point.get(IfcCartesianPoint::COORDINATES)?.as_list()?)
}

pub(super) fn direction(direction: Instance<'_>) -> Option<Vector> {
    normalized(coordinates(
        direction.get(IfcDirection::DIRECTION_RATIOS)?.as_list()?,
    )?)
}

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

pub(super) fn normalized(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-12 && length.is_finite()).then(|| vector.map(|it| it / length))
}
