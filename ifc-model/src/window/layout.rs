//! Where the bars and panels of a partitioning are. The drawing and the body both follow this.

use super::polygon::Point;
use super::{Partitioning, Position};

/// A rectangle in the window's plane: x to the right, then z upwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    #[inline]
    pub fn of_size(high: Point) -> Self {
        Self {
            low: [0.0; 2],
            high,
        }
    }

    #[inline]
    pub fn size(self) -> Point {
        [0, 1].map(|i| self.high[i] - self.low[i])
    }

    /// The point at those fractions of its width and height.
    #[inline]
    pub fn at(self, fractions: Point) -> Point {
        [0, 1].map(|i| self.low[i] + fractions[i] * self.size()[i])
    }

    #[inline]
    pub fn inset(self, margin: f64) -> Self {
        Self {
            low: self.low.map(|it| it + margin),
            high: self.high.map(|it| it - margin),
        }
    }

    #[inline]
    pub fn shorter_side(self) -> f64 {
        self.size()[0].min(self.size()[1])
    }
}

/// The measures that place everything. Pairs are for x and z, so for mullions and transoms.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub size: Point,
    pub partitioning: Partitioning,
    pub lining: f64,
    /// How far a panel reaches behind the lining.
    pub lap: f64,
    pub bar_thickness: [f64; 2],
    /// The centre lines as fractions; as many count as the partitioning has.
    pub offsets: [[f64; 2]; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub position: Position,
    /// The opening between the lining and the bars.
    pub clear: Rect,
    /// The outer edge of the panel.
    pub panel: Rect,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub cells: Vec<Cell>,
    /// Each with its axis: 0 for a mullion, 1 for a transom.
    pub bars: Vec<(usize, Rect)>,
}

impl Grid {
    #[inline]
    pub fn layout(&self) -> Layout {
        use Partitioning as P;
        use Position::{Bottom, Left, Middle, Right, Top};
        const MULLION: usize = 0;
        const TRANSOM: usize = 1;
        // Each cut takes one panel off what is left: the bar, and the panel's position.
        let (cuts, last): (&[(usize, usize, Position)], _) = match self.partitioning {
            P::SinglePanel | P::UserDefined | P::NotDefined => (&[], Middle),
            P::DoublePanelVertical => (&[(MULLION, 0, Left)], Right),
            P::DoublePanelHorizontal => (&[(TRANSOM, 0, Bottom)], Top),
            P::TriplePanelVertical => (&[(MULLION, 0, Left), (MULLION, 1, Right)], Middle),
            P::TriplePanelHorizontal => (&[(TRANSOM, 0, Bottom), (TRANSOM, 1, Top)], Middle),
            P::TriplePanelBottom => (&[(TRANSOM, 0, Bottom), (MULLION, 0, Left)], Right),
            P::TriplePanelTop => (&[(TRANSOM, 0, Top), (MULLION, 0, Left)], Right),
            P::TriplePanelLeft => (&[(MULLION, 0, Left), (TRANSOM, 0, Bottom)], Top),
            P::TriplePanelRight => (&[(MULLION, 0, Right), (TRANSOM, 0, Bottom)], Top),
        };
        let clear = Rect::of_size(self.size).inset(self.lining);
        let mut rest = Cell {
            position: last,
            clear,
            panel: clear.inset(-self.lap),
        };
        let mut layout = Layout::default();
        for &(axis, index, position) in cuts {
            let centre = self.offsets[axis][index] * self.size[axis];
            let half = self.bar_thickness[axis] / 2.0;
            let mut bar = rest.clear;
            (bar.low[axis], bar.high[axis]) = (centre - half, centre + half);
            layout.bars.push((axis, bar));

            // Panels lap a bar as they lap the lining, but stop at its centre line.
            let gap = (half - self.lap).max(0.0);
            let (mut low, mut high) = (rest, rest);
            (low.clear.high[axis], low.panel.high[axis]) = (centre - half, centre - gap);
            (high.clear.low[axis], high.panel.low[axis]) = (centre + half, centre + gap);
            let taken;
            (taken, rest) = if matches!(position, Left | Bottom) {
                (low, high)
            } else {
                (high, low)
            };
            layout.cells.push(Cell { position, ..taken });
        }
        layout.cells.push(rest);
        tiny_sort::stable::sort_by_key(&mut layout.cells, |cell| cell.position);
        layout
    }
}
