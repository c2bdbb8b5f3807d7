//! Cuts a convex solid with a plane.

use super::access::given;
use super::placement::{cross, difference, dot, normalized, per_axis};
use super::{Placement, Vector};
use crate::Instance;
use crate::any::{IfcElementarySurface, IfcHalfSpaceSolid, IfcPlane, IfcPolygonalBoundedHalfSpace};

/// A cut compares each corner with every other, so it takes no more than this many.
const MAX_CORNERS: usize = 160;

/// What is left of a convex solid when a half-space, given in `frame`, is taken from it. Both the
/// solid and the result are the convex hulls of their points.
///
/// `None` if that cannot be worked out, because the half-space is bounded or is no plane's.
pub(super) fn without(
    solid: &[Vector],
    half_space: Instance<'_>,
    frame: &Placement,
) -> Option<Vec<Vector>> {
    let half_space = half_space.downcast::<IfcHalfSpaceSolid>()?;
    let plane = half_space.base_surface().ok()?.downcast::<IfcPlane>()?;
    let position = given(plane.into(), IfcElementarySurface::POSITION)?.as_instance()?;
    let plane = frame.then(&Placement::of_axes(position)?);
    // The frame may be stretched or mirrored, so its z axis tells only the side.
    let normal = normalized(cross(plane.x_axis, plane.y_axis))?;
    let is_kept_side = half_space.agreement_flag().ok()? == (dot(normal, plane.z_axis) > 0.0);
    let side = if is_kept_side { 1.0 } else { -1.0 };
    let heights = solid
        .iter()
        .map(|&it| (it, side * dot(difference(it, plane.origin), normal)));
    let (kept, lost): (Vec<_>, Vec<_>) = heights.partition(|&(_, height)| height >= -1e-9);

    let is_bounded = half_space
        .downcast::<IfcPolygonalBoundedHalfSpace>()
        .is_some();
    if !lost.is_empty() && (is_bounded || solid.len() > MAX_CORNERS) {
        return None;
    }
    let mut rest = Vec::from_iter(kept.iter().map(|&(it, _)| it));
    for &(inside, above) in &kept {
        for &(outside, below) in &lost {
            let fraction = above / (above - below);
            rest.push(per_axis(|i| {
                inside[i] + fraction * (outside[i] - inside[i])
            }));
        }
    }
    Some(rest)
}

/// Whether a plane outline, with its corners in order, turns to one side only.
pub(super) fn is_convex(outline: &[Vector], normal: Vector) -> bool {
    let ends = outline.iter().zip(outline.iter().cycle().skip(1));
    let edges = Vec::from_iter(ends.filter_map(|(&from, &to)| normalized(difference(to, from))));
    let corners = edges.iter().zip(edges.iter().cycle().skip(1));
    let turns = corners.map(|(&before, &after)| dot(cross(before, after), normal));
    turns.clone().all(|turn| turn > -1e-9) || turns.clone().all(|turn| turn < 1e-9)
}
