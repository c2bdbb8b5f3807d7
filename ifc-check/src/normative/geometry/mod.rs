//! The arithmetic behind the geometric rules. All of it is in the file's own units.

mod crossing;
mod mesh;
mod outline;
mod plane;
mod point;
mod polygons;
mod precision;

pub use crossing::{close_pair, crossing};
pub use mesh::Mesh;
pub use outline::{Tracer, indexed_segments};
pub use plane::Plane;
pub use point::{Point, points_of};
pub use polygons::Polygons;
pub use precision::Precisions;
