//! Shells, face sets and their faces.

use ifc_model::any::{
    IfcConnectedFaceSet, IfcFace, IfcFaceBoundView, IfcFaceOuterBound, IfcFaceView, IfcFacetedBrep,
    IfcFacetedBrepWithVoids, IfcPolygonalFaceSet, IfcTriangulatedFaceSet,
};
use ifc_model::{Instance, InstanceSet};

use crate::normative::Rule;
use crate::normative::geometry::{Mesh, Plane, Point};
use crate::normative::lists::is;
use crate::normative::run::Run;
use crate::normative::wording::{counted, rounded};

pub const RULES: &[Rule] = &[
    Rule::error(
        "GEM001",
        closed_shells_are_closed,
        "In a closed shell or a closed face set, each edge is used twice: once in each \
         direction.",
    ),
    Rule::error(
        "BRP002",
        shells_are_connected,
        "The faces of a shell hang together.",
    ),
    Rule::error(
        "BRP003",
        faces_are_flat,
        "A face without a surface of its own is flat, within the precision of its context.",
    ),
];

fn closed_shells_are_closed(run: &Run<'_>) {
    let outer = run.all::<IfcFacetedBrep>().filter_map(|it| it.outer().ok());
    let voids = run.each((run.all::<IfcFacetedBrepWithVoids>()).filter_map(|it| it.voids().ok()));
    let mut seen = InstanceSet::default();
    for shell in outer.chain(voids).filter(|shell| seen.insert(shell)) {
        report_bad_edges(
            run,
            &shell,
            Mesh::of_shell(&shell, run.polygons(), &run.budget),
        );
    }
    for set in run
        .all::<IfcTriangulatedFaceSet>()
        .filter(|it| it.closed() == Some(true))
    {
        report_bad_edges(run, &set, Mesh::of_triangles(&set, &run.budget));
    }
    for set in run
        .all::<IfcPolygonalFaceSet>()
        .filter(|it| it.closed() == Some(true))
    {
        report_bad_edges(run, &set, Mesh::of_polygons(&set, &run.budget));
    }
}

fn report_bad_edges(run: &Run<'_>, shell: &Instance<'_>, mesh: Option<Mesh>) {
    let edges = mesh.map(Mesh::bad_edges).unwrap_or_default();
    let Some(edge) = edges.first() else { return };
    let (count, [from, to]) = (counted(edges.len(), "faulty edge"), edge.ends);
    let fault = match edge.uses {
        _ if from == to => "has no length; remove the repeated point",
        1 => "belongs to one face only; close the gap, or do not declare the shape closed",
        2 => "runs the same way in both its faces; turn the face that points inwards",
        _ => "belongs to more than two faces; remove the inner faces, or split the shape",
    };
    run.report(
        shell,
        format_args!("it has {count}: the one from {from} to {to} {fault}"),
    );
}

fn shells_are_connected(run: &Run<'_>) {
    for shell in run.all::<IfcConnectedFaceSet>() {
        let pieces = Mesh::of_shell(&shell, run.polygons(), &run.budget).map(|mesh| mesh.pieces());
        if let Some(pieces @ 2..) = pieces {
            let message = format_args!(
                "its faces form {pieces} separate pieces; give each piece a shell of its own"
            );
            run.report(&shell, message);
        }
    }
}

fn faces_are_flat(run: &Run<'_>) {
    for face in run.exactly::<IfcFace>() {
        if let Some((point, distance)) = farthest_from_plane(run, face)
            && distance > run.precision(&face)
        {
            let (distance, precision) = (rounded(distance), rounded(run.precision(&face)));
            let message = format_args!(
                "the point {point} is {distance} from the plane of the face, and the precision is \
                 {precision}; split the face into triangles, or move the point"
            );
            run.report(&face, message);
        }
    }
}

/// The outer bound gives the plane, and the inner ones must lie in it too.
fn farthest_from_plane<'m>(run: &Run<'m>, face: IfcFaceView<'m>) -> Option<(Point, f64)> {
    let bounds = face.bounds().ok()?;
    let corners = |bound: IfcFaceBoundView<'m>| {
        let corners = run.polygons().corners(&bound.bound().ok()?.instance())?;
        run.budget.spend(corners.len()).then_some(corners)
    };
    let mut outer = bounds.iter().filter(|it| is::<IfcFaceOuterBound>(it));
    let (Some(outer), None) = (outer.next(), outer.next()) else {
        return None;
    };
    let outline = corners(outer)?;
    if outline.len() == 3 && bounds.len() == 1 {
        return None;
    }
    let plane = Plane::fit(outline)?;
    let inner = bounds.iter().filter(|it| it.instance() != outer.instance());
    let points = outline.iter().chain(inner.filter_map(corners).flatten());
    (points.map(|&point| (point, plane.distance(point)))).max_by(|a, b| a.1.total_cmp(&b.1))
}
