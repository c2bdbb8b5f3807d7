//! The corners of all loops. Four rules need them, and they are most of a typical model.

use std::ops::Range;

use ifc_model::Instance;
use ifc_model::any::IfcPolyLoop;
use rustc_hash::FxHashMap;

use super::Point;
use crate::normative::lists::kind;
use crate::normative::subject::Subject;

#[derive(Default)]
pub struct Polygons {
    corners: Vec<Point>,
    /// By the number of a loop, where its corners are. A damaged loop has no entry.
    ranges: FxHashMap<u64, Range<usize>>,
}

impl Polygons {
    pub fn of(subject: &Subject<'_>) -> Self {
        let Self {
            mut corners,
            mut ranges,
        } = Self::default();
        ranges.reserve(subject.instances_of(kind::<IfcPolyLoop>()).count());
        for polygon in subject.all::<IfcPolyLoop>() {
            let (start, Ok(points)) = (corners.len(), polygon.polygon()) else {
                continue;
            };
            corners.extend(points.iter().map_while(Point::of));
            if corners.len() - start == points.len() {
                ranges.insert(polygon.number(), start..corners.len());
            }
        }
        Self { corners, ranges }
    }

    /// The corners of an instance, if it is a sound `IfcPolyLoop`.
    pub fn corners(&self, polygon: &Instance<'_>) -> Option<&[Point]> {
        Some(&self.corners[self.ranges.get(&polygon.number())?.clone()])
    }
}
