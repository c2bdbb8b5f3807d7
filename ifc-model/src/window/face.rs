//! Measures a window by its 'Profile' representation or by its opening.
//!
//! A size that cannot be told for certain is left out. The hard part is to know which way the wall
//! runs: exporters do not always give the window, or even the wall, the axes that IFC asks for.
//! Everything here is in metres, in the coordinates of the product whose shape is measured.

use std::collections::HashMap;

use super::SizeSource;
use super::polygon::{Point, Polygon};
use crate::Instance;
use crate::any::{IfcOpeningElementView, IfcWall, IfcWindowView};
use crate::element::shape::{Shape, opening_representation, representation};
use crate::element::{Placement, Placements, Units, Vector, cross, difference, dot, normalized};

/// Lengths that differ by less than this are the same.
const MILLIMETRE: f64 = 1e-3;
/// How far a shape may be from the stated size, as a fraction, and still be the window's outline.
const SIZE_TOLERANCE: f64 = 0.03;
/// How much wider or higher a reveal may make an opening than its window.
const MAX_REVEAL: f64 = 0.4;
/// A body that is thicker than this in plan is taken for a bent wall.
const MAX_WALL_THICKNESS: f64 = 1.5;

/// A profile or an opening, seen square on.
pub(super) struct Face {
    pub source: SizeSource,
    /// From the lower left corner of the box around it.
    points: Vec<Point>,
    pub size: [f64; 2],
    /// The boxes around its solids, each as its lower left corner and its size.
    solids: Vec<[Point; 2]>,
    /// Where the window's origin is.
    origin: Option<Point>,
    /// How far its lower edge is above the storey. `None` also if it is not upright.
    sill: Option<f64>,
    /// False if the shape is only known to lie within the points.
    is_exact: bool,
}

/// Measures windows, and what they share only once.
#[derive(Default)]
pub(super) struct Gauge<'m> {
    pub placements: Placements<'m>,
    /// For each wall whose body is straight, the direction through it in its own coordinates.
    wall_normals: HashMap<Instance<'m>, Option<Vector>>,
}

/// The window to measure, and where it is.
#[derive(Clone, Copy)]
pub(super) struct Subject<'m, 'u> {
    pub window: IfcWindowView<'m>,
    pub storey: Option<Instance<'m>>,
    pub units: &'u Units,
    /// Metres per unit of length.
    pub metres: f64,
}

impl Subject<'_, '_> {
    #[inline]
    fn shape(&self, representation: Instance<'_>) -> Shape {
        Shape::of(
            representation,
            &Placement::scaling(self.metres),
            self.units.angle(),
        )
    }
}

impl<'m> Gauge<'m> {
    #[inline]
    pub fn face(&mut self, subject: Subject<'m, '_>) -> Option<Face> {
        (self.of_profile(subject))
            .or_else(|| self.of_opening(subject, subject.window.filled_opening()?))
    }

    #[inline]
    fn of_profile(&mut self, subject: Subject<'m, '_>) -> Option<Face> {
        let window = subject.window.instance();
        let shape = subject.shape(representation(window, "Profile")?);
        let Placement {
            y_axis, z_axis: up, ..
        } = Placement::IDENTITY;
        let plan = Plan::of(&shape, up)?;
        // A flat profile shows its own direction, even if it is not in the window's XZ plane.
        let normal = match plan.broadside().filter(|&it| plan.extent(it) < MILLIMETRE) {
            Some(normal) => facing(normal, y_axis),
            None => plan.has_side_towards(y_axis).then_some(y_axis)?,
        };
        let sill = self.floor(subject, window);
        Face::of(&shape, SizeSource::Profile, [normal, up], None, sill)
    }

    #[inline]
    fn of_opening(
        &mut self,
        subject: Subject<'m, '_>,
        view: IfcOpeningElementView<'m>,
    ) -> Option<Face> {
        // An opening with several fillings is the size of none of them.
        if view.has_fillings().nth(1).is_some() {
            return None;
        }
        let opening = view.instance();
        let shape = subject.shape(opening_representation(opening)?);
        let placed = self.relative(subject, subject.window.instance(), opening);
        let window = placed.unwrap_or(Placement::IDENTITY);
        let in_wall = view.host().and_then(|host| host.downcast::<IfcWall>());
        let axes = match in_wall {
            Some(wall) => {
                self.axes_in_wall(subject, &shape, [opening, wall.instance()], &window)?
            }
            // In a roof, any other extrusion would give the roof's thickness as the height.
            None => shape
                .is_extruded_along(window.y_axis)
                .then_some([window.y_axis, window.z_axis])?,
        };
        let floor = self.floor(subject, opening);
        Face::of(
            &shape,
            SizeSource::Opening,
            axes,
            placed.map(|it| it.origin),
            floor,
        )
    }

    /// The direction through the wall at an opening, and the direction upwards in the wall's plane.
    #[inline]
    fn axes_in_wall(
        &mut self,
        subject: Subject<'m, '_>,
        shape: &Shape,
        [opening, wall]: [Instance<'m>; 2],
        window: &Placement,
    ) -> Option<[Vector; 2]> {
        let of_wall = self.relative(subject, wall, opening);
        let vertical = self.vertical(opening);
        // A leaning wall keeps its own z axis, but one that has z lying on its side does not.
        let wall_up = of_wall
            .map(|it| it.z_axis)
            .filter(|&z| vertical.is_none_or(|up| dot(z, up) > 0.5));
        let up = wall_up.or(vertical).unwrap_or(window.z_axis);
        let plan = Plan::of(shape, up)?;
        let is_square_to = |normal: Vector| {
            let runs = [normal, up, cross(normal, up)];
            dot(normal, up).abs() < 0.01
                && plan.has_side_towards(normal)
                && shape
                    .extrusions
                    .iter()
                    .all(|&it| runs.iter().any(|&run| is_parallel(it, run)))
        };

        let of_body = of_wall
            .filter(|_| wall_up.is_some())
            .and_then(|frame| Some(frame.turn(self.wall_normal(subject, wall)?)));
        if let Some(normal) = of_body.filter(|&it| is_square_to(it)) {
            // The broad side of a pier, or of a wall round a corner, need not hold the opening.
            let across = window.y_axis;
            if is_square_to(across)
                && shape.is_extruded_along(across)
                && !is_parallel(across, normal)
            {
                let is_agreed = of_wall.is_some_and(|it| is_parallel(it.y_axis, across));
                return is_agreed.then_some([across, up]);
            }
            return Some([facing(normal, window.y_axis), up]);
        }
        // Without the wall's body, the y axes are all there is to go by.
        let y_axes = [Some(window.y_axis), of_wall.map(|it| it.y_axis)]
            .into_iter()
            .flatten();
        let mut normals = y_axes.filter(|&it| is_square_to(it));
        if let Some(normal) = normals.clone().find(|&it| shape.is_extruded_along(it)) {
            return Some([facing(normal, window.y_axis), up]);
        }
        // A sloping window in a wall is cut square to itself.
        if shape.is_extruded_along(window.y_axis) && !is_parallel(window.y_axis, up) {
            return Some([window.y_axis, window.z_axis]);
        }
        let normal = normals.next()?;
        let is_agreed = normals.all(|other| is_parallel(other, normal));
        let is_wider_than_deep = plan.extent(cross(normal, up)) > plan.extent(normal);
        (is_agreed && is_wider_than_deep && shape.is_extruded_along(up)).then_some([normal, up])
    }

    #[inline]
    fn wall_normal(&mut self, subject: Subject<'m, '_>, wall: Instance<'m>) -> Option<Vector> {
        *self.wall_normals.entry(wall).or_insert_with(|| {
            let up = Placement::IDENTITY.z_axis;
            ["Body", "Axis"].into_iter().find_map(|identifier| {
                let plan = Plan::of(&subject.shape(representation(wall, identifier)?), up)?;
                plan.broadside().filter(|&it| {
                    plan.extent(it) < MAX_WALL_THICKNESS.min(plan.extent(cross(it, up)))
                })
            })
        })
    }

    /// The placement of one product in the coordinates of another.
    #[inline]
    fn relative(
        &mut self,
        subject: Subject<'m, '_>,
        product: Instance<'m>,
        to: Instance<'m>,
    ) -> Option<Placement> {
        let relative = self.placements.relative(product, to)?;
        let origin = relative.origin.map(|it| it * subject.metres);
        Some(Placement { origin, ..relative })
    }

    /// The world's z axis in the coordinates of a product.
    #[inline]
    fn vertical(&mut self, product: Instance<'m>) -> Option<Vector> {
        self.placements.of(product).map(|it| it.inverse().z_axis)
    }

    /// The storey's origin and the vertical, in the coordinates of a product.
    #[inline]
    fn floor(&mut self, subject: Subject<'m, '_>, product: Instance<'m>) -> Option<[Vector; 2]> {
        let storey = self.relative(subject, subject.storey?, product)?;
        Some([
            storey.origin,
            self.vertical(product).unwrap_or(storey.z_axis),
        ])
    }
}

/// The outline of a shape seen from above.
struct Plan {
    corners: Vec<Vector>,
    up: Vector,
}

impl Plan {
    #[inline]
    fn of(shape: &Shape, up: Vector) -> Option<Self> {
        let Placement { x_axis, y_axis, .. } = Placement::IDENTITY;
        let first = normalized(cross(up, if up[0].abs() < 0.5 { x_axis } else { y_axis }))?;
        let second = cross(up, first);
        let points = shape.points.as_ref()?.iter();
        let hull = Polygon::hull(
            points
                .map(|&it| [dot(it, first), dot(it, second)].map(snapped))
                .collect(),
        );
        let corner = |[a, b]: Point| std::array::from_fn(|i| a * first[i] + b * second[i]);
        Some(Self {
            corners: hull.0.into_iter().map(corner).collect(),
            up,
        })
    }

    #[inline]
    fn sides(&self) -> impl Iterator<Item = Vector> {
        let ends = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        ends.map(|(&from, &to)| difference(to, from))
    }

    /// The direction at right angles to its longest side.
    #[inline]
    fn broadside(&self) -> Option<Vector> {
        let longest = self
            .sides()
            .max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)))?;
        normalized(cross(self.up, longest))
    }

    /// Whether a side that spans at least half of it is at right angles to the direction.
    #[inline]
    fn has_side_towards(&self, normal: Vector) -> bool {
        let along = cross(normal, self.up);
        let half = self.extent(along) / 2.0;
        self.sides().any(|side| {
            dot(side, along).abs() >= half
                && normalized(side).is_some_and(|it| is_parallel(it, along))
        })
    }

    #[inline]
    fn extent(&self, direction: Vector) -> f64 {
        let [low, high] = range(self.corners.iter().map(|&it| dot(it, direction)));
        high - low
    }
}

impl Face {
    #[inline]
    fn of(
        shape: &Shape,
        source: SizeSource,
        [normal, up]: [Vector; 2],
        origin: Option<Vector>,
        floor: Option<[Vector; 2]>,
    ) -> Option<Self> {
        let axes = [cross(normal, up), up];
        let points = shape.points.as_ref()?;
        let ranges =
            |points: &[Vector]| axes.map(|axis| range(points.iter().map(|&it| dot(it, axis))));
        let [[left, right], [bottom, top]] = ranges(points);
        let seen = |point: Vector| {
            [
                snapped(dot(point, axes[0]) - left),
                snapped(dot(point, up) - bottom),
            ]
        };
        let size = [snapped(right - left), snapped(top - bottom)];
        let solid = |points: &[Vector]| {
            let [x, z] = ranges(points);
            [[x[0] - left, z[0] - bottom], [x[1] - x[0], z[1] - z[0]]]
        };
        let floor = floor.filter(|&[_, vertical]| dot(vertical, up) > 0.9999);
        size.iter()
            .all(|it| *it > 1e-6 && it.is_finite())
            .then(|| Self {
                source,
                points: points.iter().copied().map(seen).collect(),
                size,
                solids: shape.solids().map(solid).collect(),
                origin: origin.map(seen),
                sill: floor.map(|[origin, vertical]| {
                    let heights = points
                        .iter()
                        .map(|&it| dot(difference(it, origin), vertical));
                    range(heights)[0]
                }),
                is_exact: shape.is_exact,
            })
    }

    /// Whether its size can stand in for what the window does not state.
    #[inline]
    pub fn gives_size(&self, stated: [Option<f64>; 2]) -> bool {
        let is_smaller =
            |[_, size]: &[Point; 2]| (0..2).any(|i| size[i] < self.size[i] - MILLIMETRE);
        // With a reveal, one solid is the whole face and another is smaller. The window may be either.
        let has_reveal = self.solids.iter().any(is_smaller) && !self.solids.iter().all(is_smaller);
        let agrees = (0..2).all(|i| stated[i].is_none_or(|it| is_near(it, self.size[i])));
        self.is_exact && !has_reveal && (agrees || self.source == SizeSource::Profile)
    }

    /// How far the lower edge of a window of that size is above the storey.
    #[inline]
    pub fn sill_height(&self, size: [f64; 2]) -> Option<f64> {
        let sill = self.sill? + self.lower_edge(size)?;
        // Far from the origin, the last digits of a placement are noise.
        Some((sill * 1e6).round() / 1e6 + 0.0).filter(|it| it.is_finite())
    }

    /// Where in the face a window of that size has its lower edge.
    #[inline]
    fn lower_edge(&self, size: [f64; 2]) -> Option<f64> {
        let spare = [0, 1].map(|i| self.size[i] - size[i]);
        let is_near = (0..2).all(|i| is_near(size[i], self.size[i]));
        let has_room = spare
            .iter()
            .all(|it| (-MILLIMETRE..=MAX_REVEAL).contains(it));
        if self.source == SizeSource::Profile || !has_room {
            return is_near.then_some(0.0);
        }
        if spare[1] < MILLIMETRE {
            return Some(0.0);
        }
        // The opening has a reveal, or a gap for fitting the window.
        let is_window =
            |[_, solid]: &&[Point; 2]| (0..2).all(|i| (solid[i] - size[i]).abs() < MILLIMETRE);
        if let Some([corner, _]) = self.solids.iter().find(is_window) {
            return Some(corner[1]);
        }
        // The origin is the window's lower edge, unless it merely repeats the opening's corner.
        let origin = self
            .origin
            .filter(|[_, z]| (-MILLIMETRE..spare[1] + MILLIMETRE).contains(z));
        let is_at_side = |x: f64| x.abs() < MILLIMETRE || (x - self.size[0]).abs() < MILLIMETRE;
        let is_at_corner = origin.is_none_or(|[x, z]| z < MILLIMETRE && is_at_side(x));
        if is_at_corner && (spare[0] - spare[1]).abs() < MILLIMETRE {
            return Some(spare[1] / 2.0);
        }
        origin.map(|[_, z]| z).or(is_near.then_some(0.0))
    }

    /// The convex outline of a window of that size, unless it is a rectangle or is not known.
    #[inline]
    pub fn outline(&self, size: [f64; 2]) -> Option<Vec<Point>> {
        let is_known = self.is_exact && (0..2).all(|i| is_near(size[i], self.size[i]));
        let stretched = |point: &Point| [0, 1].map(|i| snapped(point[i] * size[i] / self.size[i]));
        let hull = is_known.then(|| Polygon::hull(self.points.iter().map(stretched).collect()))?;
        (hull.0.len() > 2 && hull.area() < 0.995 * size[0] * size[1]).then_some(hull.0)
    }
}

/// Rounds to a nanometre, so that the corners of an edge that is square to the axes line up exactly.
#[inline]
fn snapped(metres: f64) -> f64 {
    (metres * 1e9).round() / 1e9 + 0.0
}

#[inline]
fn is_near(stated: f64, measured: f64) -> bool {
    (stated / measured - 1.0).abs() <= SIZE_TOLERANCE
}

#[inline]
fn is_parallel(a: Vector, b: Vector) -> bool {
    dot(a, b).abs() > 0.9999
}

/// The direction or its opposite, whichever does not point away from the other.
#[inline]
fn facing(direction: Vector, other: Vector) -> Vector {
    let sign = if dot(direction, other) < -1e-6 {
        -1.0
    } else {
        1.0
    };
    direction.map(|it| it * sign)
}

/// The least and the greatest.
fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| {
        [low.min(it), high.max(it)]
    })
}
