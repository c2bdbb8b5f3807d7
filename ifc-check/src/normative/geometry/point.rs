//! Points and vectors.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use ifc_model::List;
use ifc_model::any::{IfcCartesianPointView, IfcDirectionView};

use crate::normative::budget::Budget;
use crate::normative::wording::rounded;

/// A point or a vector. One in the plane has a `z` of zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Point {
    pub const fn flat(x: f64, y: f64) -> Self {
        Self { x, y, z: 0.0 }
    }

    #[inline]
    pub fn from_list(coordinates: List<'_, f64>) -> Self {
        let along = |axis| coordinates.get(axis).unwrap_or(0.0);
        let (x, y, z) = (along(0), along(1), along(2));
        Self { x, y, z }
    }

    #[inline]
    pub fn of(point: IfcCartesianPointView<'_>) -> Option<Self> {
        point.coordinates().ok().map(Self::from_list)
    }

    /// The unit vector of a direction.
    pub fn along(direction: IfcDirectionView<'_>) -> Option<Self> {
        let vector = Self::from_list(direction.direction_ratios().ok()?);
        (vector.length() > 0.0).then(|| vector * vector.length().recip())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    /// The vector turned to the left by a right angle, in the plane.
    pub fn turned(self) -> Self {
        Self::flat(-self.y, self.x)
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The distance to the nearest point between `start` and `end`.
    pub fn distance_to_edge(self, start: Self, end: Self) -> f64 {
        let edge = end - start;
        let share = (self - start).dot(edge) / edge.dot(edge);
        self.distance(start + edge * share.clamp(0.0, 1.0))
    }

    /// A key that is equal for equal coordinates. Adding zero turns -0 into 0.
    pub fn key(self) -> [u64; 3] {
        [self.x, self.y, self.z].map(|coordinate| (coordinate + 0.0).to_bits())
    }
}

/// The coordinates of a list of points, unless one is damaged.
pub fn points_of<'m>(
    list: List<'m, IfcCartesianPointView<'m>>,
    budget: &Budget<'_>,
) -> Option<Vec<Point>> {
    budget.spend(list.len()).then_some(())?;
    let mut points = Vec::with_capacity(list.len());
    for point in list {
        points.push(Point::of(point)?);
    }
    Some(points)
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (x, y, z) = (self.x + other.x, self.y + other.y, self.z + other.z);
        Self { x, y, z }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let (x, y, z) = (self.x - other.x, self.y - other.y, self.z - other.z);
        Self { x, y, z }
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        let (x, y, z) = (self.x * factor, self.y * factor, self.z * factor);
        Self { x, y, z }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = [self.x, self.y, self.z].map(|it| rounded(it + 0.0));
        write!(f, "({x}, {y}, {z})")
    }
}
