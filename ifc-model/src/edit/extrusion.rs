//! The body of a new product: an outline in plan, extruded upwards.

use super::Writer;
use super::project::PRECISION;
use super::writer::refusal;
use crate::any::{
    IfcArbitraryClosedProfileDef, IfcAxis2Placement2D, IfcExtrudedAreaSolid,
    IfcParameterizedProfileDef, IfcPlacement, IfcPolyline, IfcProfileDef, IfcProfileTypeEnum,
    IfcRectangleProfileDef, IfcSweptAreaSolid,
};
use crate::element::Placement;
use crate::{Draft, Id, Result};

type Point = [f64; 2];

/// A solid with upright sides that stands on the plane z = 0 of its product. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
pub struct Extrusion {
    outline: Outline,
    height: f64,
}

#[derive(Clone, Debug, PartialEq)]
enum Outline {
    Rectangle(Point),
    Polygon(Vec<Point>),
}

impl Extrusion {
    /// A box from the origin to the corner `(x, y, z)`. For a wall, those are its length, its
    /// thickness and its height.
    #[inline]
    pub fn block(x: f64, y: f64, z: f64) -> Self {
        Self {
            outline: Outline::Rectangle([x, y]),
            height: z,
        }
    }

    /// A prism over a polygon, whose sides must not cross or touch each other. The first corner may
    /// be repeated at the end.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>, height: f64) -> Self {
        let mut corners = Vec::from_iter(corners);
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        Self {
            outline: Outline::Polygon(corners),
            height,
        }
    }

    #[inline]
    pub(super) fn write(&self, writer: &mut Writer<'_>) -> Result<Id<IfcExtrudedAreaSolid>> {
        let profile = match &self.outline {
            Outline::Rectangle(size) => write_rectangle(writer, *size)?,
            Outline::Polygon(corners) => write_polygon(writer, corners)?,
        };
        let solid = Draft::new()
            .with(IfcSweptAreaSolid::SWEPT_AREA, profile)
            .with(
                IfcSweptAreaSolid::POSITION,
                writer.axes(&Placement::IDENTITY)?,
            )
            .with(
                IfcExtrudedAreaSolid::EXTRUDED_DIRECTION,
                writer.direction([0.0, 0.0, 1.0])?,
            )
            .with(
                IfcExtrudedAreaSolid::DEPTH,
                size(writer, "height", self.height)?,
            );
        writer.add(solid)
    }
}

/// A size in the project's unit.
#[inline]
fn size(writer: &mut Writer<'_>, name: &str, metres: f64) -> Result<f64> {
    if metres.is_finite() && metres >= PRECISION {
        return writer.length(metres);
    }
    Err(refusal(format!(
        "the body's {name} is {metres} m, and must be at least {PRECISION} m"
    )))
}

#[inline]
fn write_rectangle(writer: &mut Writer<'_>, [x, y]: Point) -> Result<Id<IfcProfileDef>> {
    let profile = Draft::<IfcRectangleProfileDef>::new()
        .with(IfcProfileDef::PROFILE_TYPE, IfcProfileTypeEnum::Area)
        .with(IfcRectangleProfileDef::X_DIM, size(writer, "size in x", x)?)
        .with(IfcRectangleProfileDef::Y_DIM, size(writer, "size in y", y)?);
    let centre = writer.point([x / 2.0, y / 2.0])?;
    let position =
        writer.add(Draft::<IfcAxis2Placement2D>::new().with(IfcPlacement::LOCATION, centre))?;
    Ok(writer
        .add(profile.with(IfcParameterizedProfileDef::POSITION, position))?
        .upcast())
}

#[inline]
fn write_polygon(writer: &mut Writer<'_>, corners: &[Point]) -> Result<Id<IfcProfileDef>> {
    check_polygon(corners)?;
    let points = corners.iter().map(|&corner| writer.point(corner));
    let mut points = points.collect::<Result<Vec<_>>>()?;
    points.push(points[0]);
    let curve = writer.add(Draft::<IfcPolyline>::new().with(IfcPolyline::POINTS, points))?;
    let profile = Draft::<IfcArbitraryClosedProfileDef>::new()
        .with(IfcProfileDef::PROFILE_TYPE, IfcProfileTypeEnum::Area)
        .with(IfcArbitraryClosedProfileDef::OUTER_CURVE, curve);
    Ok(writer.add(profile)?.upcast())
}

#[inline]
fn check_polygon(corners: &[Point]) -> Result<()> {
    let count = corners.len();
    if count < 3 || corners.iter().flatten().any(|it| !it.is_finite()) {
        return Err(refusal(
            "the body's outline needs three or more corners, all finite",
        ));
    }
    let side = |at: usize| [corners[at], corners[(at + 1) % count]];
    // Sorted by where they start in x, a side need only be compared with those that start beside it.
    let left = |at: usize| side(at)[0][0].min(side(at)[1][0]);
    let mut order = Vec::from_iter(0..count);
    tiny_sort::stable::sort_by(&mut order, |&a, &b| left(a).total_cmp(&left(b)));
    for (position, &a) in order.iter().enumerate() {
        let right = side(a)[0][0].max(side(a)[1][0]) + PRECISION;
        for &b in order[position + 1..]
            .iter()
            .take_while(|&&b| left(b) <= right)
        {
            let touches = |from: usize, to: usize| {
                let mut ends = [from, (from + 1) % count].into_iter();
                ends.any(|end| {
                    end != to && end != (to + 1) % count && is_on(corners[end], side(to))
                })
            };
            if touches(a, b)
                || touches(b, a)
                || (separates(side(a), side(b)) && separates(side(b), side(a)))
            {
                let (first, second) = (a.min(b) + 1, a.max(b) + 1);
                let cause =
                    format!("sides {first} and {second} of the body's outline cross or touch");
                return Err(refusal(cause));
            }
        }
    }
    Ok(())
}

/// Whether the line through a side passes between the ends of another.
#[inline]
fn separates([a, b]: [Point; 2], ends: [Point; 2]) -> bool {
    let [p, q] = ends.map(|[x, y]| (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
    p * q < 0.0
}

#[inline]
fn is_on([x, y]: Point, [a, b]: [Point; 2]) -> bool {
    let ([dx, dy], [px, py]) = ([b[0] - a[0], b[1] - a[1]], [x - a[0], y - a[1]]);
    let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (px - along * dx).hypot(py - along * dy) < PRECISION
}
