//! The corners of all loops. Four rules need them, and they are most of a typical model.

use ifc_model::Instance;
use ifc_model::any::IfcPolyLoop;
use rustc_hash::FxHashMap;

use super::Point;
use crate::normative::subject::Subject;

/// Loops are looked up in about the order of their numbers, so pages of numbers stay in the cache.
const PAGE: u64 = 64;

#[derive(Default)]
pub struct Polygons {
    corners: Vec<Point>,
    /// By the number of a loop, where its corners start and end. A damaged loop has none.
    ranges: FxHashMap<u64, Box<[[u32; 2]; PAGE as usize]>>,
}

impl Polygons {
    pub fn of(subject: &Subject<'_>) -> Self {
        let Self {
            mut corners,
            mut ranges,
        } = Self::default();
        for polygon in subject.all::<IfcPolyLoop>() {
            let (start, Ok(points)) = (corners.len(), polygon.polygon()) else {
                continue;
            };
            corners.extend(points.iter().map_while(Point::of));
            if corners.len() - start == points.len()
                && let Ok(end) = u32::try_from(corners.len())
            {
                let page = ranges.entry(polygon.number() / PAGE);
                let page = page.or_insert_with(|| Box::new([[0, 0]; PAGE as usize]));
                page[(polygon.number() % PAGE) as usize] = [start as u32, end];
            }
        }
        Self { corners, ranges }
    }

    /// The corners of an instance, if it is a sound `IfcPolyLoop`.
    pub fn corners(&self, polygon: &Instance<'_>) -> Option<&[Point]> {
        let number = polygon.number();
        let [start, end] = self.ranges.get(&(number / PAGE))?[(number % PAGE) as usize];
        (start < end).then(|| &self.corners[start as usize..end as usize])
    }
}
