//! The opening symbols. A triangle has its base at the hinges and its apex at the free edge.

use super::canvas::Canvas;
use crate::window::Operation;
use crate::window::polygon::{Point, Polygon};

/// Lines through fractions of the pane's width and height, from its lower left.
type Lines = &'static [&'static [Point]];

const HINGED_LEFT: &[Point] = &[[0.0, 0.0], [1.0, 0.5], [0.0, 1.0]];
const HINGED_RIGHT: &[Point] = &[[1.0, 0.0], [0.0, 0.5], [1.0, 1.0]];
const HINGED_TOP: &[Point] = &[[0.0, 1.0], [0.5, 0.0], [1.0, 1.0]];
const HINGED_BOTTOM: &[Point] = &[[0.0, 0.0], [0.5, 1.0], [1.0, 0.0]];
const DIAMOND: &[Point] = &[[0.0, 0.5], [0.5, 1.0], [1.0, 0.5], [0.5, 0.0], [0.0, 0.5]];

#[inline]
fn lines(operation: Operation) -> Lines {
    match operation {
        Operation::SideHungLeftHand => &[HINGED_LEFT],
        Operation::SideHungRightHand => &[HINGED_RIGHT],
        Operation::TiltAndTurnLeftHand => &[HINGED_LEFT, HINGED_BOTTOM],
        Operation::TiltAndTurnRightHand => &[HINGED_RIGHT, HINGED_BOTTOM],
        Operation::TopHung => &[HINGED_TOP],
        Operation::BottomHung => &[HINGED_BOTTOM],
        Operation::PivotHorizontal => &[
            DIAMOND,
            &[[0.0, 0.5], [0.2, 0.5]],
            &[[1.0, 0.5], [0.8, 0.5]],
        ],
        Operation::PivotVertical => &[
            DIAMOND,
            &[[0.5, 0.0], [0.5, 0.2]],
            &[[0.5, 1.0], [0.5, 0.8]],
        ],
        Operation::SlidingHorizontal => &[&[[0.25, 0.5], [0.75, 0.5]]],
        Operation::SlidingVertical => &[&[[0.5, 0.25], [0.5, 0.75]]],
        // A second rectangle, shifted right and down, and its rising diagonal.
        Operation::RemovableCasement => &[&[
            [0.15, 0.0],
            [0.15, 0.85],
            [1.0, 0.85],
            [1.0, 0.0],
            [0.15, 0.0],
            [1.0, 0.85],
        ]],
        Operation::FixedCasement | Operation::OtherOperation | Operation::NotDefined => &[],
    }
}

#[inline]
pub(super) fn draw(canvas: &mut Canvas, glass: &Polygon, operation: Operation) {
    let Some(pane) = glass.bounds() else {
        return;
    };
    let count = glass.0.len() as f64;
    let centre = [0, 1].map(|i| glass.0.iter().map(|corner| corner[i]).sum::<f64>() / count);
    // A pane that is no rectangle draws the corners of the symbol in to its edge.
    let on_glass = |fractions: &Point| glass.reach(centre, pane.at(*fractions));
    let lines = lines(operation)
        .iter()
        .map(|line| line.iter().map(on_glass).collect());
    let mut lines: Vec<Vec<Point>> = lines.collect();
    match operation {
        // An empty pane would say that it is fixed.
        Operation::NotDefined => return canvas.label(centre, "?"),
        Operation::OtherOperation => return canvas.label(centre, "other"),
        Operation::FixedCasement => return,
        Operation::SlidingHorizontal | Operation::SlidingVertical => {
            let (start, end, size) = (lines[0][0], lines[0][1], pane.shorter_side() / 8.0);
            lines.extend([arrowhead(start, end, size), arrowhead(end, start, size)]);
        }
        _ => {}
    }
    canvas.lines(&operation.as_str().to_ascii_lowercase(), &lines);
}

#[inline]
fn arrowhead(tip: Point, tail: Point, size: f64) -> Vec<Point> {
    let length = (tail[0] - tip[0])
        .hypot(tail[1] - tip[1])
        .max(f64::MIN_POSITIVE);
    let [x, z] = [0, 1].map(|i| (tail[i] - tip[i]) / length * size);
    let barb = |side: f64| [tip[0] + x - side * z, tip[1] + z + side * x];
    vec![barb(0.6), tip, barb(-0.6)]
}
