//! Finds where a line of points touches or crosses itself, in O(n log n).

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::Point;
use crate::normative::budget::Budget;

/// The positions of two points that are closer than `precision`, if there are any.
pub fn close_pair(points: &[Point], precision: f64, budget: &Budget<'_>) -> Option<[usize; 2]> {
    /// Up to this many points, comparing all pairs is quicker than sorting.
    const FEW: usize = 12;
    /// No ordinary model has many points in a plane that is normal to this.
    const SKEW: Point = Point {
        x: 0.739_085_133_215,
        y: 0.567_143_290_409,
        z: 0.363_380_227_632,
    };
    let is_close = |&[a, b]: &[usize; 2]| points[a].distance(points[b]) < precision;
    if points.len() <= FEW {
        let mut pairs = (1..points.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        return pairs.find(is_close);
    }
    // Points that are close are also close along any direction.
    let depths = points.iter().map(|&point| (point - points[0]).dot(SKEW));
    let mut sorted = Vec::from_iter(depths.zip(0..));
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    sorted.iter().enumerate().find_map(|(at, &(depth, a))| {
        let later = sorted[at + 1..].iter();
        later
            .take_while(|other| other.0 - depth < 2.0 * precision && budget.spend(1))
            .map(|&(_, b)| [b.min(a), b.max(a)])
            .find(is_close)
    })
}

/// A point near which a line in the plane crosses itself or comes closer to itself than `precision`.
pub fn crossing(mut points: Vec<Point>, precision: f64, budget: &Budget<'_>) -> Option<Point> {
    let is_same = |a: Point, b: Point| a == b || a.distance(b) < precision;
    points.dedup_by(|a, b| is_same(*a, *b));
    let mut is_closed = false;
    while points.len() > 1 && is_same(points[0], points[points.len() - 1]) {
        is_closed = true;
        points.pop();
    }
    if points.len() < 2 {
        return None;
    }
    if let Some([position, _]) = close_pair(&points, precision, budget) {
        return Some(points[position]);
    }
    let mut line = Line {
        edge_count: points.len() - usize::from(!is_closed),
        points,
        precision,
    };
    line.fold().or_else(|| line.sweep()).or_else(|| {
        // A sweep compares a point with the edges above and below it, and so misses a steep one.
        let mirror = |point: Point| Point::flat(point.y, point.x);
        line.points.iter_mut().for_each(|it| *it = mirror(*it));
        line.sweep().map(mirror)
    })
}

/// Edge `i` goes from point `i` to the next. In a closed line, the last goes back to the first.
struct Line {
    points: Vec<Point>,
    edge_count: usize,
    precision: f64,
}

impl Line {
    fn point(&self, position: usize) -> Point {
        self.points[position % self.points.len()]
    }

    fn edge(&self, index: usize) -> Edge {
        let (a, b) = (self.point(index), self.point(index + 1));
        let (left, right) = if by_x(a, b).is_lt() { (a, b) } else { (b, a) };
        Edge { left, right, index }
    }

    /// The one or two edges that meet at a point.
    fn edges_at(&self, position: usize) -> impl Iterator<Item = Edge> + Clone {
        let before = position.checked_sub(1).unwrap_or(self.points.len() - 1);
        let indexes = [before, position].into_iter();
        indexes
            .filter(|&it| it < self.edge_count)
            .map(|it| self.edge(it))
    }

    /// A point at which the line turns back along itself.
    fn fold(&self) -> Option<Point> {
        let corners = self.edge_count - usize::from(self.edge_count < self.points.len());
        (0..corners).find_map(|first| {
            let [a, corner, c] = [0, 1, 2].map(|step| self.point(first + step));
            let gap = (a.distance_to_edge(corner, c)).min(c.distance_to_edge(a, corner));
            (gap < self.precision).then_some(corner)
        })
    }

    /// The sweep of Shamos and Hoey: the leftmost contact is between two edges that were next to each
    /// other on a vertical line that moves to the right.
    fn sweep(&self) -> Option<Point> {
        let mut order = Vec::from_iter(0..self.points.len());
        order.sort_unstable_by(|&a, &b| by_x(self.points[a], self.points[b]));
        let mut crossed = BTreeSet::new();
        for position in order {
            let (point, edges) = (self.points[position], self.edges_at(position));
            for edge in edges.clone().filter(|edge| edge.right == point) {
                crossed.remove(&edge);
            }
            let probe = Edge {
                left: point,
                right: point,
                index: usize::MAX,
            };
            let below = crossed.range(..probe).next_back().copied();
            let above = crossed.range(probe..).next().copied();
            let beside = below.into_iter().chain(above);
            let pairs = beside.flat_map(|other| edges.clone().map(move |edge| (edge, other)));
            let mut pairs = pairs.chain(below.zip(above));
            if let Some(contact) = pairs.find_map(|(a, b)| self.contact(a, b)) {
                return Some(contact);
            }
            crossed.extend(edges.clone().filter(|edge| edge.left == point));
        }
        None
    }

    /// Where two edges that do not follow each other cross or touch.
    fn contact(&self, a: Edge, b: Edge) -> Option<Point> {
        let apart = a.index.abs_diff(b.index);
        if apart == 1 || apart == self.edge_count - 1 {
            return None;
        }
        let (from, to) = (b.height_of(a.left), b.height_of(a.right));
        if from * to < 0.0 && a.height_of(b.left) * a.height_of(b.right) < 0.0 {
            let point = a.left + (a.right - a.left) * (from / (from - to));
            // The signs are only noise if the edges lie on one line.
            if point.distance_to_edge(b.left, b.right) < self.precision {
                return Some(point);
            }
        }
        let ends = [(a.left, b), (a.right, b), (b.left, a), (b.right, a)];
        ends.into_iter().find_map(|(end, edge)| {
            (end.distance_to_edge(edge.left, edge.right) < self.precision).then_some(end)
        })
    }
}

fn by_x(a: Point, b: Point) -> Ordering {
    let by = |a: f64, b: f64| (a + 0.0).total_cmp(&(b + 0.0));
    by(a.x, b.x).then(by(a.y, b.y))
}

/// Edges are ordered from below to above. That is sound as long as they do not cross, and the sweep
/// stops before they do.
#[derive(Clone, Copy)]
struct Edge {
    left: Point,
    right: Point,
    index: usize,
}

impl Edge {
    /// Positive above the edge's line and negative below it.
    fn height_of(&self, point: Point) -> f64 {
        (self.right - self.left).cross(point - self.left).z
    }
}

impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.index == other.index {
            return Ordering::Equal;
        }
        if by_x(self.left, other.left).is_lt() {
            return other.cmp(self).reverse();
        }
        let side = |point| (other.height_of(point).partial_cmp(&0.0)).unwrap_or(Ordering::Equal);
        (side(self.left).then_with(|| side(self.right))).then(self.index.cmp(&other.index))
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Edge {}

#[cfg(test)]
mod tests {
    use super::*;

    const PRECISION: f64 = 1e-5;

    fn crosses(ring: &[Point]) -> bool {
        let points = Vec::from_iter(ring.iter().chain(&ring[..1]).copied());
        crossing(points, PRECISION, &Budget::new(&|| 0)).is_some()
    }

    fn crosses_by_all_pairs(ring: &[Point]) -> bool {
        let line = Line {
            points: ring.to_vec(),
            edge_count: ring.len(),
            precision: PRECISION,
        };
        let touches = |a, b| line.contact(line.edge(a), line.edge(b)).is_some();
        line.fold().is_some() || (0..ring.len()).any(|b| (0..b).any(|a| touches(a, b)))
    }

    /// A small grid gives many vertical, collinear and touching edges. The shifts give near misses.
    #[test]
    fn the_sweep_agrees_with_a_comparison_of_all_pairs() {
        let mut state = 1_u64;
        let mut random = |bound: u64| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            (state >> 33) % bound
        };
        let mut verdicts = [0, 0];
        for round in 0..20_000 {
            let count = 4 + random(5) as usize;
            let shift = if round % 2 == 0 { 0.0 } else { 1e-7 };
            let mut coordinate = || random(6) as f64 + shift * random(3) as f64;
            let ring = Vec::from_iter((0..count).map(|_| Point::flat(coordinate(), coordinate())));
            if (0..count).all(|at| ring[at].distance(ring[(at + 1) % count]) > PRECISION) {
                let expected = crosses_by_all_pairs(&ring);
                assert_eq!(crosses(&ring), expected, "{ring:?}");
                verdicts[usize::from(expected)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
    }

    /// The bounding boxes of a star's edges nearly all overlap.
    #[test]
    fn a_star_with_many_spikes_crosses_only_once_a_spike_is_bent() {
        const CORNERS: usize = 20_000;
        let corner = |at: usize| {
            let (sin, cos) = (at as f64 / CORNERS as f64 * std::f64::consts::TAU).sin_cos();
            Point::flat(cos, sin) * [100.0, 1000.0][at % 2]
        };
        let mut star = Vec::from_iter((0..CORNERS).map(corner));
        assert!(!crosses(&star));
        star[7001] = corner(7004) * 9.0;
        assert!(crosses(&star));
    }

    #[test]
    fn a_close_pair_is_found_among_many_points() {
        let grid = (0..900).map(|at| Point::flat(f64::from(at % 30), f64::from(at / 30)));
        let (mut points, budget) = (Vec::from_iter(grid), Budget::new(&|| 0));
        assert_eq!(close_pair(&points, PRECISION, &budget), None);
        points.push(points[417] + Point::flat(6e-6, -6e-6));
        assert_eq!(close_pair(&points, PRECISION, &budget), Some([417, 900]));
    }
}
