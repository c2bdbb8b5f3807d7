//! Where a product is in the world.

use std::collections::HashMap;

use super::access::{given, tidy};
use super::{Units, grid};
use crate::any::{
    IfcAxis2Placement2D, IfcAxis2Placement3D, IfcCartesianPoint,
    IfcCartesianTransformationOperator, IfcCartesianTransformationOperator2DnonUniform,
    IfcCartesianTransformationOperator3D, IfcCartesianTransformationOperator3DnonUniform,
    IfcCartesianTransformationOperatorView, IfcDirection, IfcGridPlacement, IfcLinearPlacement,
    IfcLocalPlacement, IfcObjectPlacement, IfcPlacement, IfcProduct,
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
/// `None` if it has none, or if its chain of placements is damaged, is cyclic, or includes a linear
/// placement with no `CartesianPosition`. A grid placement is resolved if its axes are made of lines
/// or circles and cross in one point.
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
    #[inline]
    pub fn transform(&self, point: [f64; 3]) -> [f64; 3] {
        let turned = self.turn(point);
        per_axis(|i| self.origin[i] + turned[i])
    }

    #[inline]
    pub(crate) fn turn(&self, [x, y, z]: Vector) -> Vector {
        per_axis(|i| x * self.x_axis[i] + y * self.y_axis[i] + z * self.z_axis[i])
    }

    /// A system that is given in this one, in the coordinates that this one is given in.
    #[inline]
    pub(crate) fn then(&self, inner: &Self) -> Self {
        Self {
            origin: self.transform(inner.origin),
            x_axis: self.turn(inner.x_axis),
            y_axis: self.turn(inner.y_axis),
            z_axis: self.turn(inner.z_axis),
        }
    }

    /// The system that only multiplies lengths.
    #[inline]
    pub(crate) fn scaling(factor: f64) -> Self {
        Self {
            origin: [0.0; 3],
            x_axis: [factor, 0.0, 0.0],
            y_axis: [0.0, factor, 0.0],
            z_axis: [0.0, 0.0, factor],
        }
    }

    /// The axes must not be scaled.
    #[inline]
    pub(crate) fn inverse(&self) -> Self {
        let axes = [self.x_axis, self.y_axis, self.z_axis];
        let [x_axis, y_axis, z_axis] = per_axis(|i| per_axis(|j| axes[j][i]));
        Self {
            origin: axes.map(|axis| -dot(axis, self.origin)),
            x_axis,
            y_axis,
            z_axis,
        }
    }

    #[inline]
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
    #[inline]
    pub(crate) fn of_axes(axes: Instance<'_>) -> Option<Self> {
        let origin = point(axes.get(IfcPlacement::LOCATION)?.as_instance()?)?;
        let x_hint = given(axes, IfcAxis2Placement3D::REF_DIRECTION)
            .or_else(|| given(axes, IfcAxis2Placement2D::REF_DIRECTION));
        Self::from_directions(origin, given(axes, IfcAxis2Placement3D::AXIS), x_hint)
    }

    /// Reads the `Position` of a profile or a solid, which may be unset.
    #[inline]
    pub(crate) fn of_position(position: Option<Value<'_>>) -> Option<Self> {
        position.map_or(Some(Self::IDENTITY), |it| Self::of_axes(it.as_instance()?))
    }

    /// The result may scale and mirror.
    #[inline]
    pub(crate) fn of_operator(
        operator: IfcCartesianTransformationOperatorView<'_>,
    ) -> Option<Self> {
        let origin = point(operator.local_origin().ok()?.into())?;
        let unscaled = Self::from_directions(
            origin,
            given(operator.into(), IfcCartesianTransformationOperator3D::AXIS3),
            given(operator.into(), IfcCartesianTransformationOperator::AXIS1),
        )?;
        let mirror = match given(operator.into(), IfcCartesianTransformationOperator::AXIS2) {
            Some(hint) => dot(direction(hint.as_instance()?)?, unscaled.y_axis).signum(),
            None => 1.0,
        };
        let in_plane = operator.downcast::<IfcCartesianTransformationOperator2DnonUniform>();
        let in_space = operator.downcast::<IfcCartesianTransformationOperator3DnonUniform>();
        let scale = operator.scale().unwrap_or(1.0);
        let y_scale = in_space
            .and_then(|it| it.scale2())
            .or_else(|| in_plane?.scale2());
        let z_scale = in_space.and_then(|it| it.scale3());
        Some(Self {
            origin,
            x_axis: scaled(unscaled.x_axis, scale),
            y_axis: scaled(unscaled.y_axis, y_scale.unwrap_or(scale) * mirror),
            z_axis: scaled(unscaled.z_axis, z_scale.unwrap_or(scale)),
        })
    }

    /// `z` and `x` refer to directions. One that is unset has its default; a damaged one has none.
    #[inline]
    fn from_directions(origin: Vector, z: Option<Value<'_>>, x: Option<Value<'_>>) -> Option<Self> {
        let direction = |reference: Value<'_>| direction(reference.as_instance()?);
        let z_axis = z.map_or(Some(Self::IDENTITY.z_axis), direction)?;
        let square_to_z = |hint: Vector| {
            let along = dot(hint, z_axis);
            normalized(per_axis(|i| hint[i] - along * z_axis[i]))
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
    resolved: HashMap<Instance<'m>, Anchored<'m>>,
}

/// A placement, followed as far up its chain as that is sound.
#[derive(Clone, Copy)]
struct Anchored<'m> {
    /// The placement in whose coordinates it is given, which cannot be resolved itself. `None`
    /// stands for the project's coordinates.
    anchor: Option<Instance<'m>>,
    placement: Placement,
}

impl<'m> Anchored<'m> {
    #[inline]
    fn at(anchor: Option<Instance<'m>>) -> Self {
        Self {
            anchor,
            placement: Placement::IDENTITY,
        }
    }
}

impl<'m> Placements<'m> {
    #[inline]
    pub fn of(&mut self, product: Instance<'m>) -> Option<Placement> {
        self.resolve(object_placement(product)?)
    }

    /// Resolves an `IfcObjectPlacement`.
    #[inline]
    pub fn resolve(&mut self, placement: Instance<'m>) -> Option<Placement> {
        let Anchored { anchor, placement } = self.follow(placement);
        anchor.is_none().then_some(placement)
    }

    /// Where a product is in the coordinates of another. That is known even if neither can be placed
    /// in the project, as long as their chains meet below the first link that cannot be resolved.
    #[inline]
    pub fn relative(&mut self, product: Instance<'m>, to: Instance<'m>) -> Option<Placement> {
        let inner = self.follow(object_placement(product)?);
        let outer = self.follow(object_placement(to)?);
        (inner.anchor == outer.anchor).then(|| outer.placement.inverse().then(&inner.placement))
    }

    #[inline]
    fn follow(&mut self, placement: Instance<'m>) -> Anchored<'m> {
        let (mut chain, mut next) = (Vec::new(), Some(placement));
        let mut outer = Anchored::at(None);
        while let Some(placement) = next {
            if let Some(&known) = self.resolved.get(&placement) {
                outer = known;
                break;
            }
            // It stays its own anchor if it is damaged, or if a cycle comes back to it.
            let own = Anchored::at(Some(placement));
            self.resolved.insert(placement, own);
            let Some((relative, relative_to)) = link(placement) else {
                outer = own;
                break;
            };
            chain.push((placement, relative));
            next = relative_to;
        }
        for (placement, relative) in chain.into_iter().rev() {
            outer.placement = if outer.anchor == Some(placement) {
                Placement::IDENTITY
            } else {
                outer.placement.then(&relative)
            };
            self.resolved.insert(placement, outer);
        }
        outer
    }
}

#[inline]
fn object_placement(product: Instance<'_>) -> Option<Instance<'_>> {
    product
        .downcast::<IfcProduct>()?
        .object_placement()
        .map(Instance::from)
}

/// What one `IfcObjectPlacement` says, and the placement that it is relative to, if any.
#[inline]
fn link(placement: Instance<'_>) -> Option<(Placement, Option<Instance<'_>>)> {
    let stated = given(placement, IfcObjectPlacement::PLACEMENT_REL_TO);
    let (relative, outer) = if let Some(on_grid) = placement.downcast::<IfcGridPlacement>() {
        // Since IFC4X3, the placement repeats that of its grid.
        let outer = match grid::grid_of(on_grid) {
            Some(grid) => given(grid.into(), IfcProduct::OBJECT_PLACEMENT).or(stated),
            None => Some(stated?),
        };
        (grid::in_grid(on_grid)?, outer)
    } else {
        let axes = given(placement, IfcLocalPlacement::RELATIVE_PLACEMENT)
            .or_else(|| given(placement, IfcLinearPlacement::CARTESIAN_POSITION));
        (Placement::of_axes(axes?.as_instance()?)?, stated)
    };
    match outer {
        Some(outer) => Some((relative, Some(outer.as_instance()?))),
        None => Some((relative, None)),
    }
}

#[inline]
pub(super) fn coordinates(values: Values<'_>) -> Option<Vector> {
    let z = values.get(2).map_or(Some(0.0), |z| z.as_real());
    Some([values.get(0)?.as_real()?, values.get(1)?.as_real()?, z?])
}

#[inline]
pub(super) fn point(point: Instance<'_>) -> Option<Vector> {
    coordinates(point.get(IfcCartesianPoint::COORDINATES)?.as_list()?)
}

#[inline]
pub(super) fn direction(direction: Instance<'_>) -> Option<Vector> {
    normalized(coordinates(
        direction.get(IfcDirection::DIRECTION_RATIOS)?.as_list()?,
    )?)
}

#[inline]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    per_axis(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

#[inline]
pub(crate) fn normalized(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-12 && length.is_finite()).then(|| per_axis(|i| vector[i] / length))
}

#[inline]
pub(crate) fn difference(a: Vector, b: Vector) -> Vector {
    per_axis(|i| a[i] - b[i])
}

#[inline]
fn scaled(vector: Vector, factor: f64) -> Vector {
    per_axis(|i| vector[i] * factor)
}

/// Like `array::from_fn`, which compiles to ten functions at each use.
pub(super) fn per_axis<T>(value: impl Fn(usize) -> T) -> [T; 3] {
    [value(0), value(1), value(2)]
}
