//! Curves, surfaces, profiles and placements.

use crate::any::*;
use crate::upgrade::read::{Read, is, is_exactly};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{AnyId, Instance, OwnedValue};

/// An annotation surface only wraps its item, which takes its place.
pub(crate) fn annotation_surfaces(up: &mut Upgrade<'_>) {
    for surface in up.all::<IfcAnnotationSurface>() {
        let Some(item) = surface.reference(IfcAnnotationSurface::ITEM) else {
            continue;
        };
        up.lose_value(surface, IfcAnnotationSurface::TEXTURE_COORDINATES);
        up.remove(surface.id(), Removal::ReplacedBy(item.id()));
    }
}

/// ISO 10303-42 gives a Bezier curve the knots 0, 1, 2 and so on, one span for each piece.
pub(crate) fn bezier_knots(up: &mut Upgrade<'_>) {
    for curve in up.all::<IfcBezierCurve>() {
        let degree = curve
            .value(IfcBSplineCurve::DEGREE)
            .as_integer()
            .unwrap_or(0);
        let points = curve.value(IfcBSplineCurve::CONTROL_POINTS_LIST).as_list();
        let steps = points.map_or(0, |it| it.len() as i64 - 1);
        if degree < 1 || steps < degree || steps % degree != 0 {
            continue;
        }
        let knots = 0..=steps / degree;
        let multiplicity = |knot: i64| degree + i64::from(knot == 0 || knot == steps / degree);
        let fields = fields![
            IfcBSplineCurveWithKnots::KNOT_MULTIPLICITIES => Vec::from_iter(knots.clone().map(multiplicity)),
            IfcBSplineCurveWithKnots::KNOTS => Vec::from_iter(knots.map(|knot| knot as f64)),
        ];
        up.set(curve.id(), fields);
    }
}

/// An open shell is a connected face set under another name, so the surface stays the same.
pub(crate) fn face_sets_as_shells(up: &mut Upgrade<'_>) {
    let Some(open_shell) = up.form::<IfcOpenShell>() else {
        return;
    };
    for model in up.all::<IfcFaceBasedSurfaceModel>() {
        for set in model.references(IfcFaceBasedSurfaceModel::FBSM_FACES) {
            if is_exactly::<IfcConnectedFaceSet>(set) {
                up.reshape(set.id(), open_shell.clone());
            }
        }
        let sets = model.value(IfcFaceBasedSurfaceModel::FBSM_FACES);
        up.set(
            model.id(),
            fields![IfcShellBasedSurfaceModel::SBSM_BOUNDARY => sets],
        );
        up.take(model, IfcFaceBasedSurfaceModel::FBSM_FACES);
    }
}

/// The surface of a connection cannot be made of shells, so there the deprecated entity stays.
pub(crate) fn connection_surfaces(up: &mut Upgrade<'_>) {
    let ends = [
        IfcConnectionSurfaceGeometry::SURFACE_ON_RELATING_ELEMENT,
        IfcConnectionSurfaceGeometry::SURFACE_ON_RELATED_ELEMENT,
    ];
    for connection in up.all::<IfcConnectionSurfaceGeometry>() {
        for end in ends {
            let Some(model) = connection
                .reference(end)
                .filter(|&it| is::<IfcFaceBasedSurfaceModel>(it))
            else {
                continue;
            };
            up.keep_deprecated(model, "a connection needs it");
            up.set(connection.id(), fields![end => model]);
        }
    }
}

/// A grid placement was always relative to its grid, and now has to say so.
pub(crate) fn grid_placements(up: &mut Upgrade<'_>) {
    fn placement_of_grid(placement: Instance<'_>) -> Option<Instance<'_>> {
        let intersection = placement.reference(IfcGridPlacement::PLACEMENT_LOCATION)?;
        let axes = intersection.references(IfcVirtualGridIntersection::INTERSECTING_AXES);
        let axis = axes.first()?.downcast::<IfcGridAxis>()?;
        let mut grids = axis
            .part_of_u()
            .chain(axis.part_of_v())
            .chain(axis.part_of_w());
        grids
            .next()?
            .instance()
            .reference(IfcProduct::OBJECT_PLACEMENT)
    }
    for placement in up.all::<IfcGridPlacement>() {
        let outer = placement_of_grid(placement).filter(|&it| it != placement);
        up.set(
            placement.id(),
            fields![IfcObjectPlacement::PLACEMENT_REL_TO => outer],
        );
    }
}

/// A context without geometry gets the neutral one: three dimensions, at the origin.
pub(crate) fn plain_contexts(up: &mut Upgrade<'_>) {
    let contexts = up.all::<IfcRepresentationContext>();
    let geometric = contexts
        .iter()
        .find_map(|it| it.reference(IfcGeometricRepresentationContext::WORLD_COORDINATE_SYSTEM));
    for context in contexts
        .iter()
        .filter(|&&it| is_exactly::<IfcRepresentationContext>(it))
    {
        // A global rule wants all contexts to have the same coordinate system.
        let system = geometric.map(|it| it.id()).unwrap_or_else(|| {
            let origin = add_point(up, &[0.0; 3]);
            up.add::<IfcAxis2Placement3D>(fields![IfcPlacement::LOCATION => origin])
        });
        let fields = fields![
            IfcGeometricRepresentationContext::COORDINATE_SPACE_DIMENSION => 3,
            IfcGeometricRepresentationContext::WORLD_COORDINATE_SYSTEM => system,
        ];
        up.set(context.id(), fields);
    }
}

/// The four corners, in the coordinates that the profile's position gave them.
pub(crate) fn trapezium_outlines(up: &mut Upgrade<'_>) {
    for profile in up.all::<IfcTrapeziumProfileDef>() {
        let Some(corners) = corners_of_trapezium(profile) else {
            up.keep_deprecated(profile, "its values give no outline");
            continue;
        };
        let mut points = Vec::from(corners.map(|corner| add_point(up, &corner)));
        points.push(points[0]);
        let outline = up.add::<IfcPolyline>(fields![IfcPolyline::POINTS => points]);
        up.set(
            profile.id(),
            fields![IfcArbitraryClosedProfileDef::OUTER_CURVE => outline],
        );
        up.take_leftovers(profile.id(), &|it| it.destination.is_none());
    }
}

fn corners_of_trapezium(profile: Instance<'_>) -> Option<[[f64; 2]; 4]> {
    let bottom = profile.real(IfcTrapeziumProfileDef::BOTTOM_X_DIM)?;
    let top = profile.real(IfcTrapeziumProfileDef::TOP_X_DIM)?;
    let offset = profile.real(IfcTrapeziumProfileDef::TOP_X_OFFSET)?;
    let half_height = profile.real(IfcTrapeziumProfileDef::Y_DIM)? / 2.0;
    // The position is at the centre of the bounding box.
    let centre = (offset.min(0.0) + bottom.max(offset + top)) / 2.0;
    let (mut origin, mut axis) = (vec![0.0, 0.0], vec![1.0, 0.0]);
    if let Some(position) = profile.reference(IfcParameterizedProfileDef::POSITION) {
        origin = position
            .reference(IfcPlacement::LOCATION)?
            .reals(IfcCartesianPoint::COORDINATES)?;
        if let Some(direction) = position.reference(IfcAxis2Placement2D::REF_DIRECTION) {
            axis = direction.reals(IfcDirection::DIRECTION_RATIOS)?;
        }
    }
    let ([x0, y0, ..], [dx, dy, ..]) = (&origin[..], &axis[..]) else {
        return None;
    };
    let (cos, sin) = (dx / dx.hypot(*dy), dy / dx.hypot(*dy));
    let corners = [
        (0.0, -1.0),
        (bottom, -1.0),
        (offset + top, 1.0),
        (offset, 1.0),
    ]
    .map(|(x, y)| {
        let (x, y) = (x - centre, y * half_height);
        [x0 + cos * x - sin * y, y0 + sin * x + cos * y]
    });
    corners
        .as_flattened()
        .iter()
        .all(|it| it.is_finite())
        .then_some(corners)
}

fn add_point(up: &mut Upgrade<'_>, coordinates: &[f64]) -> AnyId {
    let coordinates = OwnedValue::from_iter(coordinates.iter().copied());
    up.add::<IfcCartesianPoint>(fields![IfcCartesianPoint::COORDINATES => coordinates])
}
