//! The plane that fits a polygon.

use super::Point;

pub struct Plane {
    centre: Point,
    normal: Point,
    /// How far rounding may have tilted the normal, in radians.
    tilt: f64,
}

impl Plane {
    /// The plane through the polygon's centre that is normal to its area. A polygon without an area
    /// has none.
    pub fn fit(polygon: &[Point]) -> Option<Self> {
        // Working from the first point keeps the digits that map coordinates would take.
        let origin = *polygon.first()?;
        let (mut sum, mut area, mut noise) = (Point::default(), Point::default(), 0.0);
        for pair in polygon.windows(2) {
            let (from, to) = (pair[0] - origin, pair[1] - origin);
            sum = sum + to;
            area = area + from.cross(to);
            noise += from.dot(from).max(to.dot(to)) * 8.0 * f64::EPSILON;
        }
        let size = area.length();
        (size > noise).then(|| Self {
            centre: origin + sum * (polygon.len() as f64).recip(),
            normal: area * size.recip(),
            tilt: noise / size,
        })
    }

    /// The distance of a point, less what rounding can account for.
    pub fn distance(&self, point: Point) -> f64 {
        let offset = point - self.centre;
        offset.dot(self.normal).abs() - offset.length() * self.tilt
    }
}
