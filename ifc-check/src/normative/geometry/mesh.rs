//! The edges of a shell or a face set. Vertices with equal coordinates are one vertex.

use ifc_model::List;
use ifc_model::any::{
    IfcCartesianPoint, IfcConnectedFaceSetView, IfcEdgeLoop, IfcFaceBoundView,
    IfcIndexedPolygonalFaceWithVoids, IfcPolyLoop, IfcPolygonalFaceSetView,
    IfcTessellatedFaceSetView, IfcTriangulatedFaceSetView, IfcVertexPoint, IfcVertexView,
};
use rustc_hash::FxHashMap;

use super::{Point, Polygons};
use crate::normative::budget::Budget;
use crate::normative::lists::is;

/// Each constructor gives `None` if a value that it needs is damaged.
#[derive(Default)]
pub struct Mesh {
    vertices: Vec<Point>,
    positions: FxHashMap<[u64; 3], u32>,
    /// From and to, in the direction in which a face uses them.
    edges: Vec<(u32, u32)>,
    /// Where each face's edges end.
    face_ends: Vec<usize>,
}

/// An edge that is not used exactly once in each direction.
pub struct BadEdge {
    pub ends: [Point; 2],
    pub uses: usize,
}

impl Mesh {
    pub fn of_shell(
        shell: &IfcConnectedFaceSetView<'_>,
        polygons: &Polygons,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let (mut mesh, faces) = (Self::default(), shell.cfs_faces().ok()?);
        mesh.positions.reserve(faces.len());
        for face in faces {
            let bounds = face.bounds().ok()?;
            budget.spend(1 + bounds.len()).then_some(())?;
            for bound in bounds {
                mesh.add_bound(bound, polygons, budget)?;
            }
            mesh.face_ends.push(mesh.edges.len());
        }
        Some(mesh)
    }

    pub fn of_triangles(set: &IfcTriangulatedFaceSetView<'_>, budget: &Budget<'_>) -> Option<Self> {
        let (mut mesh, point_at) = (Self::default(), lookup(set, set.pn_index())?);
        for triangle in set.coord_index().ok()? {
            mesh.add_loop(triangle.iter().map(&point_at), budget)?;
            mesh.face_ends.push(mesh.edges.len());
        }
        Some(mesh)
    }

    pub fn of_polygons(set: &IfcPolygonalFaceSetView<'_>, budget: &Budget<'_>) -> Option<Self> {
        let (mut mesh, point_at) = (Self::default(), lookup(set, set.pn_index())?);
        for face in set.faces().ok()? {
            mesh.add_loop(face.coord_index().ok()?.iter().map(&point_at), budget)?;
            if let Some(face) = face.downcast::<IfcIndexedPolygonalFaceWithVoids>() {
                for void in face.inner_coord_indices().ok()? {
                    mesh.add_loop(void.iter().map(&point_at), budget)?;
                }
            }
            mesh.face_ends.push(mesh.edges.len());
        }
        Some(mesh)
    }

    fn add_bound(
        &mut self,
        bound: IfcFaceBoundView<'_>,
        polygons: &Polygons,
        budget: &Budget<'_>,
    ) -> Option<()> {
        let (first, boundary) = (self.edges.len(), bound.bound().ok()?);
        if is::<IfcPolyLoop>(&boundary) {
            self.add_loop(
                polygons.corners(&boundary)?.iter().copied().map(Some),
                budget,
            )?;
        } else if let Some(edges) = boundary.downcast::<IfcEdgeLoop>() {
            for used in edges.edge_list().ok()? {
                budget.spend(1).then_some(())?;
                let edge = used.edge_element().ok()?;
                let start = self.vertex(vertex_point(edge.edge_start().ok()?)?);
                let end = self.vertex(vertex_point(edge.edge_end().ok()?)?);
                let is_forward = used.orientation().ok()?;
                (self.edges).push(if is_forward {
                    (start, end)
                } else {
                    (end, start)
                });
            }
        }
        if !bound.orientation().ok()? {
            for edge in &mut self.edges[first..] {
                *edge = (edge.1, edge.0);
            }
        }
        Some(())
    }

    fn add_loop(
        &mut self,
        mut points: impl ExactSizeIterator<Item = Option<Point>>,
        budget: &Budget<'_>,
    ) -> Option<()> {
        budget.spend(points.len()).then_some(())?;
        let first = self.vertex(points.next()??);
        let mut from = first;
        for point in points {
            let to = self.vertex(point?);
            self.edges.push((from, to));
            from = to;
        }
        self.edges.push((from, first));
        Some(())
    }

    fn vertex(&mut self, point: Point) -> u32 {
        *self.positions.entry(point.key()).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() as u32 - 1
        })
    }

    /// The edges that keep the mesh from being closed and evenly oriented.
    pub fn bad_edges(mut self) -> Vec<BadEdge> {
        let ends =
            |&(from, to): &(u32, u32)| u64::from(from.min(to)) << 32 | u64::from(from.max(to));
        self.edges.sort_unstable_by_key(ends);
        let uses = self.edges.chunk_by(|a, b| ends(a) == ends(b));
        uses.filter(|uses| !matches!(uses, [there, back] if there != back))
            .map(|uses| BadEdge {
                ends: [uses[0].0, uses[0].1].map(|vertex| self.vertices[vertex as usize]),
                uses: uses.len(),
            })
            .collect()
    }

    /// How many pieces the mesh falls into. A face holds all its vertices together.
    pub fn pieces(&self) -> usize {
        let mut leaders = Vec::from_iter(0..self.vertices.len() as u32);
        let (mut pieces, mut start) = (leaders.len(), 0);
        for &end in &self.face_ends {
            let edges = &self.edges[start..end];
            for vertex in edges.iter().flat_map(|&(from, to)| [from, to]) {
                let (a, b) = (
                    leader(&mut leaders, edges[0].0),
                    leader(&mut leaders, vertex),
                );
                if a != b {
                    leaders[a.max(b) as usize] = a.min(b);
                    pieces -= 1;
                }
            }
            start = end;
        }
        pieces
    }
}

/// The vertex that stands for a piece. The way there is halved for the next search.
fn leader(leaders: &mut [u32], mut vertex: u32) -> u32 {
    while leaders[vertex as usize] != vertex {
        let next = leaders[leaders[vertex as usize] as usize];
        leaders[vertex as usize] = next;
        vertex = next;
    }
    vertex
}

fn vertex_point(vertex: IfcVertexView<'_>) -> Option<Point> {
    let geometry = vertex
        .downcast::<IfcVertexPoint>()?
        .vertex_geometry()
        .ok()?;
    Point::of(geometry.downcast::<IfcCartesianPoint>()?)
}

/// Finds the point for an index of a face set, through the list of indirections if there is one.
fn lookup<'m>(
    set: &IfcTessellatedFaceSetView<'m>,
    indirections: Option<List<'m, i64>>,
) -> Option<impl Fn(i64) -> Option<Point> + use<'m>> {
    let points = set.coordinates().ok()?.coord_list().ok()?;
    let position = |index: i64| usize::try_from(index).ok()?.checked_sub(1);
    Some(move |index| {
        let index = match indirections {
            Some(indirections) => indirections.get(position(index)?)?,
            None => index,
        };
        points.get(position(index)?).map(Point::from_list)
    })
}
