//! Convex polygons, for the outlines of windows that are no rectangles.

use super::layout::Rect;

pub(super) type Point = [f64; 2];

/// The corners, counterclockwise.
#[derive(Clone, Debug)]
pub(super) struct Polygon(pub Vec<Point>);

/// Twice the area of the triangle; positive if `c` is left of the line from `a` to `b`.
#[inline]
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

#[inline]
pub(super) fn between(a: Point, b: Point, fraction: f64) -> Point {
    [0, 1].map(|i| a[i] + (b[i] - a[i]) * fraction)
}

impl Polygon {
    /// The convex hull, by Andrew's monotone chain.
    #[inline]
    pub fn hull(mut points: Vec<Point>) -> Self {
        tiny_sort::stable::sort_by(&mut points, |a, b| {
            a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
        });
        let mut corners = Vec::new();
        for _ in 0..2 {
            let mut chain: Vec<Point> = Vec::new();
            for &point in &points {
                while matches!(chain[..], [.., a, b] if turn(a, b, point) <= 1e-9) {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            corners.append(&mut chain);
            points.reverse();
        }
        Self(corners)
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        let corners = self.0.iter().copied();
        corners.clone().zip(corners.cycle().skip(1))
    }

    #[inline]
    pub fn area(&self) -> f64 {
        self.edges().map(|(a, b)| turn([0.0; 2], a, b)).sum::<f64>() / 2.0
    }

    #[inline]
    pub fn bounds(&self) -> Option<Rect> {
        let extreme = |pick: fn(f64, f64) -> f64| {
            (self.0.iter().copied()).reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])])
        };
        Some(Rect {
            low: extreme(f64::min)?,
            high: extreme(f64::max)?,
        })
    }

    /// The part of it that is at least `margin` inside another.
    #[inline]
    pub fn within(&self, other: &Self, margin: f64) -> Self {
        other.edges().fold(self.clone(), |rest, (a, b)| {
            let reach = margin * (b[0] - a[0]).hypot(b[1] - a[1]);
            let mut kept = Vec::new();
            for (p, q) in rest.edges() {
                // A corner on the line is kept as it is, and not doubled by rounding.
                let side = |point| Some(turn(a, b, point) - reach).filter(|it| it.abs() > 1e-12);
                let [at_p, at_q] = [p, q].map(|point| side(point).unwrap_or(0.0));
                if at_p >= 0.0 {
                    kept.push(p);
                }
                if at_p * at_q < 0.0 {
                    kept.push(between(p, q, at_p / (at_p - at_q)));
                }
            }
            Self(kept)
        })
    }

    /// The last point inside it on the way from an inner point to another.
    #[inline]
    pub fn reach(&self, inner: Point, to: Point) -> Point {
        let fraction = self.edges().fold(1.0, |fraction: f64, (a, b)| {
            let (at_inner, at_end) = (turn(a, b, inner), turn(a, b, to));
            if at_inner > 0.0 && at_end < 0.0 {
                fraction.min(at_inner / (at_inner - at_end))
            } else {
                fraction
            }
        });
        between(inner, to, fraction)
    }
}

impl From<Rect> for Polygon {
    #[inline]
    fn from(Rect { low, high }: Rect) -> Self {
        Self(vec![low, [high[0], low[1]], high, [low[0], high[1]]])
    }
}
