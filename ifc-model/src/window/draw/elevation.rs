//! Fills the gaps in what a model says of a window, and keeps a list of what was assumed.

use super::Millimetres;
use crate::window::layout::{Cell, Grid, Rect};
use crate::window::polygon::Polygon;
use crate::window::{Operation, Panel, Partitioning, Window};

/// The visible width of a lining, a bar or a sash that the model does not give, in metres.
const USUAL_MEMBER: f64 = 0.05;

pub(in crate::window) struct Elevation {
    pub grid: Grid,
    /// Each completes "Assumed: ".
    pub assumptions: Vec<String>,
    pub(super) title: String,
    pub(super) outline: Polygon,
    pub(super) panes: Vec<Pane>,
    pub(super) is_size_known: [bool; 2],
    pub(super) is_lining_assumed: bool,
    /// Whether the place or the thickness of the mullions, and of the transoms, is assumed.
    pub(super) is_bar_assumed: [bool; 2],
    pub(super) is_offset_assumed: [bool; 2],
}

pub(super) struct Pane {
    pub cell: Cell,
    pub operation: Operation,
    /// The visible width of the sash, if there is one.
    pub frame: Option<f64>,
    pub is_frame_assumed: bool,
}

impl Elevation {
    #[inline]
    pub fn of(window: &Window) -> Self {
        let stated =
            [window.width, window.height].map(|it| it.filter(|it| (1e-9..1e9).contains(it)));
        let size = [0, 1].map(|axis| stated[axis].or(stated[1 - axis]).unwrap_or(1.0));
        let frame = Polygon::from(Rect::of_size(size));
        let outline = window
            .outline
            .clone()
            .map(|it| Polygon::hull(it).within(&frame, 0.0));
        let name = window.type_name.as_deref().or(window.name.as_deref());
        let mut elevation = Self {
            grid: Grid {
                size,
                partitioning: window.partitioning,
                lining: 0.0,
                lap: 0.0,
                bar_thickness: [0.0; 2],
                offsets: [[0.0; 2]; 2],
            },
            assumptions: Vec::new(),
            title: format!("Elevation of {}", name.unwrap_or("a window")),
            outline: outline.filter(|it| it.area() > 0.0).unwrap_or(frame),
            panes: Vec::new(),
            is_size_known: stated.map(|it| it.is_some()),
            is_lining_assumed: false,
            is_bar_assumed: [false; 2],
            is_offset_assumed: [false; 2],
        };
        for (name, _) in ["width", "height"]
            .into_iter()
            .zip(stated)
            .filter(|it| it.1.is_none())
        {
            elevation.assume(name.to_owned());
        }
        elevation.choose_partitioning(window);
        elevation.choose_lining(window);
        (0..2).for_each(|axis| elevation.choose_bars(window, axis));
        let cells = elevation.grid.layout().cells;
        cells
            .into_iter()
            .for_each(|cell| elevation.add_pane(window, cell));
        elevation
    }

    /// The operations that are drawn.
    #[inline]
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        self.panes.iter().map(|pane| pane.operation)
    }

    #[inline]
    fn assume(&mut self, what: String) {
        if !self.assumptions.contains(&what) {
            self.assumptions.push(what);
        }
    }

    /// No two partitionings have the same positions, or, but for four of them, the same bars.
    #[inline]
    fn choose_partitioning(&mut self, window: &Window) {
        if !window.partitioning.positions().is_empty() {
            return;
        }
        let known = || {
            Partitioning::ALL
                .iter()
                .copied()
                .filter(|it| !it.positions().is_empty())
        };
        let bars = window
            .lining
            .bars()
            .map(|it| it.offsets.iter().flatten().filter(|it| **it > 0.0).count());
        let by_bars = || {
            known().find(|it| {
                it.bar_counts() == bars && bars.iter().filter(|it| **it > 0).count() == 1
            })
        };
        let (partitioning, what) = match (known().find(|it| it.fits(&window.panels)), by_bars()) {
            (Some(found), _) => (found, "layout, from the panels"),
            (None, Some(found)) => (found, "layout, from the bars"),
            (None, None) => (window.partitioning, "no divisions"),
        };
        self.grid.partitioning = partitioning;
        self.assume(what.to_owned());
    }

    /// A member's width where the model gives none, or one that does not fit.
    #[inline]
    fn usual_member(&self) -> f64 {
        USUAL_MEMBER.min(Rect::of_size(self.grid.size).shorter_side() / 12.0)
    }

    #[inline]
    fn choose_lining(&mut self, window: &Window) {
        let room = Rect::of_size(self.grid.size).shorter_side() / 2.0;
        let stated = window
            .lining
            .thickness
            .filter(|it| (0.0..room).contains(it));
        self.grid.lining = stated.unwrap_or(self.usual_member());
        self.is_lining_assumed = stated.is_none();
        if self.is_lining_assumed {
            self.assume(format!("lining {} wide", Millimetres(self.grid.lining)));
        }
        let edge = window.lining.panel_offset_x.filter(|it| *it >= 0.0);
        self.grid.lap = stated
            .zip(edge)
            .map_or(0.0, |(lining, edge)| (lining - edge).max(0.0));
    }

    #[inline]
    fn choose_bars(&mut self, window: &Window, axis: usize) {
        let count = self.grid.partitioning.bar_counts()[axis];
        if count == 0 {
            return;
        }
        let (bars, size, lining) = (
            &window.lining.bars()[axis],
            self.grid.size[axis],
            self.grid.lining,
        );
        let name = bars.name.to_lowercase();
        let room = (size - 2.0 * lining) / (2 * count + 1) as f64;
        let stated = bars.thickness.filter(|it| (0.0..room * 1.5).contains(it));
        let thickness = stated.unwrap_or(self.usual_member().min(lining).min(room));
        if stated.is_none() {
            self.assume(format!("{name} {} wide", Millimetres(thickness)));
        }

        let mut offsets = bars.offsets.map(|it| it.unwrap_or(f64::NAN));
        let centres = offsets[..count].iter().map(|offset| offset * size);
        let edges = centres.flat_map(|centre| [centre - thickness / 2.0, centre + thickness / 2.0]);
        let edges = Vec::from_iter([lining].into_iter().chain(edges).chain([size - lining]));
        if !edges.chunks(2).all(|pane| pane[0] < pane[1]) {
            let step = (size - 2.0 * lining + thickness) / (count + 1) as f64;
            offsets = [1.0, 2.0].map(|n| (lining + n * step - thickness / 2.0) / size);
            self.is_offset_assumed[axis] = true;
            self.assume(format!("{name} position"));
        }
        self.is_bar_assumed[axis] = stated.is_none() || self.is_offset_assumed[axis];
        (self.grid.bar_thickness[axis], self.grid.offsets[axis]) = (thickness, offsets);
    }

    #[inline]
    fn add_pane(&mut self, window: &Window, cell: Cell) {
        let mut candidates = window
            .panels
            .iter()
            .filter(|panel| match self.grid.partitioning {
                Partitioning::SinglePanel => true,
                Partitioning::UserDefined | Partitioning::NotDefined => false,
                _ => panel.position == cell.position,
            });
        // Of two panels for one place, neither is known to be there.
        let panel = candidates.next().filter(|_| candidates.next().is_none());
        let Panel {
            operation,
            frame_thickness,
            ..
        } = panel.copied().unwrap_or_default();
        let room = cell.panel.shorter_side() / 2.0;
        let stated = frame_thickness.filter(|it| *it > 0.0 && *it < room);
        let opens = !matches!(operation, Operation::FixedCasement | Operation::NotDefined);
        let assumed = (stated.is_none() && opens).then(|| self.usual_member().min(room / 3.0));
        if assumed.is_some() {
            self.assume("sash width".to_owned());
        }
        self.panes.push(Pane {
            cell,
            operation,
            frame: stated.or(assumed),
            is_frame_assumed: assumed.is_some(),
        });
    }
}
