//! Counts windows and adds up their areas. A window made of windows counts once.

use std::collections::{HashMap, HashSet};

use crate::window::Window;
use crate::window::polygon::Polygon;

pub(super) struct Totals {
    pub count: usize,
    /// How many further windows are parts of those that are counted.
    pub parts: usize,
    /// In square metres.
    pub area: f64,
    /// False if the area of some window is unknown.
    pub is_area_complete: bool,
}

impl Totals {
    /// A part whose whole is not among the windows counts as a window.
    #[inline]
    pub fn of(windows: &[&Window]) -> Self {
        let ids = HashSet::<u64>::from_iter(windows.iter().map(|it| it.id));
        let whole_of = |window: &Window| window.part_of.filter(|whole| ids.contains(whole));
        let mut areas_of_parts = HashMap::<u64, Vec<Option<f64>>>::new();
        for window in windows {
            if let Some(whole) = whole_of(window) {
                areas_of_parts.entry(whole).or_default().push(area(window));
            }
        }
        let mut totals = Self {
            count: 0,
            parts: windows.len(),
            area: 0.0,
            is_area_complete: true,
        };
        for window in windows.iter().filter(|it| whole_of(it).is_none()) {
            let own = [area(window)];
            let of_parts = areas_of_parts.get(&window.id).filter(|_| own == [None]);
            for area in of_parts.map_or(&own[..], Vec::as_slice) {
                totals.area += area.unwrap_or(0.0);
                totals.is_area_complete &= area.is_some();
            }
            totals.count += 1;
            totals.parts -= 1;
        }
        totals
    }
}

#[inline]
pub(super) fn area(window: &Window) -> Option<f64> {
    match &window.outline {
        Some(outline) => Some(Polygon(outline.clone()).area()),
        None => Some(window.width? * window.height?),
    }
}
