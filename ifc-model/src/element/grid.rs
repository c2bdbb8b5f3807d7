//! Places a product at the crossing of two axes of a design grid.

use std::f64::consts::TAU;

use super::access::given;
use super::curve::{Trimmed, angle_of, position_of};
use super::placement::{cross, difference, direction, dot, normalized, per_axis, point};
use super::shape::Shape;
use super::{Placement, Units, Vector};
use crate::any::{
    IfcCircle, IfcGridAxisView, IfcGridPlacement, IfcGridPlacementView, IfcGridView,
    IfcIndexedPolyCurve, IfcLine, IfcOffsetCurve2D, IfcPolyline, IfcTrimmedCurve,
    IfcVirtualGridIntersection, IfcVirtualGridIntersectionView,
};
use crate::{Instance, Value};

/// How many offset curves an axis may be made of. A cycle runs into this.
const MAX_OFFSETS: usize = 256;
/// How many straight pieces an axis may have.
const MAX_PIECES: usize = 64;
/// The slack at the end of a piece, as a fraction of its length or in radians.
const SLACK: f64 = 1e-6;
const UP: Vector = Placement::IDENTITY.z_axis;

/// The grid that the placement's axes belong to. `None` if they belong to none, or to several.
#[inline]
pub(super) fn grid_of(placement: IfcGridPlacementView<'_>) -> Option<IfcGridView<'_>> {
    let axes = placement
        .placement_location()
        .ok()?
        .intersecting_axes()
        .ok()?;
    let mut grids = axes.iter().map(|axis| {
        let mut grids = axis
            .part_of_u()
            .chain(axis.part_of_v())
            .chain(axis.part_of_w());
        grids.next()
    });
    let first = grids.next()??;
    grids.all(|grid| grid == Some(first)).then_some(first)
}

/// The placement in the coordinates of its grid.
#[inline]
pub(super) fn in_grid(placement: IfcGridPlacementView<'_>) -> Option<Placement> {
    let (origin, tangent) = crossing(placement.placement_location().ok()?)?;
    let towards = match given(placement.into(), IfcGridPlacement::PLACEMENT_REF_DIRECTION) {
        None => tangent,
        Some(reference) => {
            let reference = reference.as_instance()?;
            match reference.downcast::<IfcVirtualGridIntersection>() {
                Some(second) => difference(crossing(second)?.0, origin),
                None => direction(reference)?,
            }
        }
    };
    let x_axis = normalized(flat(towards))?;
    Some(Placement {
        origin,
        x_axis,
        y_axis: cross(UP, x_axis),
        z_axis: UP,
    })
}

/// The point where the offset axes cross, and the direction of the first axis there.
#[inline]
fn crossing(intersection: IfcVirtualGridIntersectionView<'_>) -> Option<(Vector, Vector)> {
    let axes = intersection.intersecting_axes().ok()?;
    let offsets = given(
        intersection.into(),
        IfcVirtualGridIntersection::OFFSET_DISTANCES,
    );
    let offset = |index: usize| match offsets {
        Some(offsets) => offsets
            .as_list()?
            .get(index)
            .map_or(Some(0.0), Value::as_real),
        None => Some(0.0),
    };
    let [first, second] = [0, 1].map(|index| pieces(axes.get(index)?, offset(index)?));
    let (first, second) = (first?, second?);

    let mut crossings = Vec::new();
    for a in &first {
        for b in &second {
            let points = a.crossings(b)?.into_iter();
            crossings.extend(points.map(|at| (at, a.tangent(at), a.holds(at) && b.holds(at))));
        }
    }
    // Two straight axes that are drawn too short still have only one crossing.
    if crossings.len() > 1 || first.len() + second.len() > 2 {
        crossings.retain(|&(_, _, is_on_both)| is_on_both);
    }
    let &(at, tangent, _) = crossings.first()?;
    // The corner of a polyline is found on both of its pieces.
    let is_same = |other: Vector| length(difference(other, at)) <= SLACK * (1.0 + length(at));
    let is_unique = crossings.iter().all(|&(other, ..)| is_same(other));
    is_unique.then_some(([at[0], at[1], offset(2)?], tangent))
}

/// A stretch of an axis in the plane of its grid.
#[derive(Clone, Copy)]
enum Piece {
    /// `length` is `None` for a line without ends.
    Straight {
        start: Vector,
        along: Vector,
        length: Option<f64>,
    },
    /// It runs counterclockwise if `sense` is 1 and clockwise if it is -1. `span` has the angles of
    /// its ends in `frame`, counterclockwise.
    Round {
        frame: Placement,
        radius: f64,
        sense: f64,
        span: Option<[f64; 2]>,
    },
}

/// The pieces of an axis, moved to its left by `offset`.
#[inline]
fn pieces(axis: IfcGridAxisView<'_>, offset: f64) -> Option<Vec<Piece>> {
    let is_forward = axis.same_sense().ok()?;
    let mut to_left = if is_forward { offset } else { -offset };
    let mut curve = axis.axis_curve().ok()?.instance();
    for _ in 0..MAX_OFFSETS {
        let Some(parallel) = curve.downcast::<IfcOffsetCurve2D>() else {
            let pieces = pieces_of(curve)?
                .into_iter()
                .map(|piece| piece.moved(to_left));
            return Some(
                pieces
                    .map(|it| if is_forward { it } else { it.reversed() })
                    .collect(),
            );
        };
        to_left += parallel.distance().ok()?;
        curve = parallel.basis_curve().ok()?.instance();
    }
    None
}

#[inline]
fn pieces_of(curve: Instance<'_>) -> Option<Vec<Piece>> {
    let round = |frame: Placement, radius, sense: f64, span| {
        let sense = sense * frame.z_axis[2];
        (frame.z_axis[2].abs() > 0.9999).then(|| {
            vec![Piece::Round {
                frame,
                radius,
                sense: sense.signum(),
                span,
            }]
        })
    };
    if let Some(line) = curve.downcast::<IfcLine>() {
        let start = flat(point(line.pnt().ok()?.into())?);
        let along = normalized(flat(direction(
            line.dir().ok()?.orientation().ok()?.into(),
        )?))?;
        Some(vec![Piece::Straight {
            start,
            along,
            length: None,
        }])
    } else if let Some(circle) = curve.downcast::<IfcCircle>() {
        round(position_of(curve)?, circle.radius().ok()?, 1.0, None)
    } else if let Some(trimmed) = curve.downcast::<IfcTrimmedCurve>() {
        match Trimmed::of(trimmed, || Units::at(curve).angle())? {
            Trimmed::Straight(ends) => straight_pieces(&ends),
            Trimmed::Arc {
                frame,
                radii: [a, b],
                span,
                is_forward,
            } if a == b => round(frame, a, if is_forward { 1.0 } else { -1.0 }, Some(span)),
            Trimmed::Arc { .. } => None,
        }
    } else if let Some(polyline) = curve.downcast::<IfcPolyline>() {
        let corners = polyline.points().ok()?.iter().take(MAX_PIECES + 2);
        straight_pieces(
            &corners
                .map(|it| point(it.into()))
                .collect::<Option<Vec<_>>>()?,
        )
    } else {
        let indexed = curve.downcast::<IfcIndexedPolyCurve>()?;
        straight_pieces(&Shape::corners_of(indexed)?)
    }
}

#[inline]
fn straight_pieces(corners: &[Vector]) -> Option<Vec<Piece>> {
    let pieces = corners.windows(2).filter_map(|ends| {
        let chord = flat(difference(ends[1], ends[0]));
        Some(Piece::Straight {
            start: flat(ends[0]),
            along: normalized(chord)?,
            length: Some(length(chord)),
        })
    });
    (corners.len() <= MAX_PIECES + 1).then(|| pieces.collect())
}

impl Piece {
    #[inline]
    fn moved(mut self, to_left: f64) -> Self {
        match &mut self {
            Self::Straight { start, along, .. } => {
                *start = step(*start, cross(UP, *along), to_left)
            }
            Self::Round { radius, sense, .. } => *radius -= *sense * to_left,
        }
        self
    }

    #[inline]
    fn reversed(mut self) -> Self {
        match &mut self {
            Self::Straight {
                start,
                along,
                length,
            } => {
                *start = step(*start, *along, length.unwrap_or(0.0));
                *along = along.map(|it| -it);
            }
            Self::Round { sense, .. } => *sense = -*sense,
        }
        self
    }

    #[inline]
    fn tangent(&self, at: Vector) -> Vector {
        match *self {
            Self::Straight { along, .. } => along,
            Self::Round { frame, sense, .. } => {
                cross(UP, difference(at, frame.origin)).map(|it| it * sense)
            }
        }
    }

    /// Whether a point of its line or circle is between its ends.
    #[inline]
    fn holds(&self, at: Vector) -> bool {
        match *self {
            Self::Straight {
                start,
                along,
                length,
            } => length.is_none_or(|length| {
                (-SLACK..=1.0 + SLACK).contains(&(dot(difference(at, start), along) / length))
            }),
            Self::Round { frame, span, .. } => span.is_none_or(|[start, end]| {
                let sweep = Some((end - start).rem_euclid(TAU)).filter(|it| *it > SLACK);
                let angle = (angle_of(at, &frame, [1.0; 2]) - start + SLACK).rem_euclid(TAU);
                angle <= sweep.unwrap_or(TAU) + 2.0 * SLACK
            }),
        }
    }

    /// Where their lines or circles cross. `None` for two circles, which no kind of grid crosses.
    #[inline]
    fn crossings(&self, other: &Self) -> Option<Vec<Vector>> {
        let (start, along, other) = match (*self, *other) {
            (Self::Straight { start, along, .. }, other)
            | (other, Self::Straight { start, along, .. }) => (start, along, other),
            _ => return None,
        };
        let distances = match other {
            Self::Straight {
                start: theirs,
                along: across,
                ..
            } => {
                let sine = cross(along, across)[2];
                let distance = cross(difference(theirs, start), across)[2] / sine;
                Vec::from_iter((sine.abs() > SLACK).then_some(distance))
            }
            Self::Round { frame, radius, .. } => {
                let to_centre = flat(difference(frame.origin, start));
                let (nearest, miss) = (dot(to_centre, along), cross(along, to_centre)[2]);
                let half_chord = (radius * radius - miss * miss).sqrt();
                let both = [nearest - half_chord, nearest + half_chord];
                Vec::from_iter(both.into_iter().filter(|it| radius > 0.0 && it.is_finite()))
            }
        };
        Some(
            distances
                .into_iter()
                .map(|it| step(start, along, it))
                .collect(),
        )
    }
}

#[inline]
fn flat([x, y, _]: Vector) -> Vector {
    [x, y, 0.0]
}

#[inline]
fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

#[inline]
fn step(from: Vector, along: Vector, distance: f64) -> Vector {
    per_axis(|i| from[i] + distance * along[i])
}
