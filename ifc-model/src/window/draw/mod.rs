//! The elevation of a window, as SVG.

mod canvas;
mod elevation;
mod symbol;

use std::fmt::{self, Display};

use canvas::{Canvas, Pen};
pub(super) use elevation::Elevation;
use elevation::Pane;

use super::layout::Rect;
use super::polygon::Polygon;
use super::{Operation, Window};

/// The longest side of a window on paper, in millimetres, where it shares a sheet with many.
pub(super) const FIELD: f64 = 60.0;
/// The same where there is room.
pub(super) const WIDE_FIELD: f64 = 80.0;
/// Between the window and a row of dimensions, and between two rows.
const ROW: f64 = 5.5;
const MARGIN: f64 = 1.5;

const LINING_FILL: &str = "#d5d9dd";
const SASH_FILL: &str = "#fff";
const GLASS_FILL: &str = "#e3f0f7";

#[inline]
pub(super) fn svg(window: &Window) -> String {
    let elevation = Elevation::of(window);
    elevation.to_svg(elevation.scale(FIELD), true)
}

/// An opening symbol on a pane of its own, for a legend.
#[inline]
pub(super) fn legend_svg(operation: Operation) -> String {
    let (mut canvas, pane) = (Canvas::new(1.0, 9.0), Rect::of_size([8.0, 9.0]));
    canvas.polygon(&pane.into(), GLASS_FILL, Pen::FRAME);
    symbol::draw(&mut canvas, &pane.into(), operation);
    canvas.finish([-0.5, -0.5, 9.0, 10.0], operation.words(), None)
}

impl Elevation {
    /// The n of the largest standard scale 1:n at which it fits the field.
    #[inline]
    pub fn scale(&self, field: f64) -> f64 {
        let needed = 1000.0 * self.grid.size[0].max(self.grid.size[1]) / field;
        let standard = [10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0].into_iter();
        let mut fitting = standard.filter(|scale| *scale >= needed - 1e-6);
        fitting
            .next()
            .unwrap_or_else(|| 10_f64.powf(needed.log10().ceil()))
    }

    /// The caption gives the scale, and says what dashes mean.
    #[inline]
    pub fn to_svg(&self, scale: f64, has_caption: bool) -> String {
        let per_metre = 1000.0 / scale;
        let [width, height] = self.grid.size.map(|it| it * per_metre);
        let mut canvas = Canvas::new(per_metre, height);
        let is_sized = self.is_size_known == [true; 2];
        canvas.polygon(
            &self.outline,
            LINING_FILL,
            Pen::OUTLINE.assumed_if(!is_sized),
        );
        let inner = self.outline.within(&self.outline, self.grid.lining);
        self.panes
            .iter()
            .for_each(|pane| self.draw_pane(&mut canvas, &inner, pane));

        let [below, beside] = [0, 1].map(|axis| self.draw_dimensions(&mut canvas, axis));
        // Side by side in a schedule, all sills are on one line.
        let below = if has_caption { below } else { 2.0 * ROW };
        let mut view = [
            -MARGIN,
            -MARGIN,
            width + beside + 2.0 * MARGIN,
            height + below + 2.0 * MARGIN,
        ];
        if has_caption {
            let key = if self.assumptions.is_empty() {
                ""
            } else {
                ", dashed is assumed"
            };
            let caption = format!("1:{scale}, mm{key}");
            canvas.caption([0.0, height + below + 4.0], &caption);
            view[2] = view[2].max(1.3 * caption.len() as f64 + MARGIN);
            view[3] += 4.0;
        }
        let assumed = format!("Assumed: {}.", self.assumptions.join("; "));
        canvas.finish(
            view,
            &self.title,
            (!self.assumptions.is_empty()).then_some(&assumed),
        )
    }

    #[inline]
    fn draw_pane(&self, canvas: &mut Canvas, inner: &Polygon, pane: &Pane) {
        let clear = Polygon::from(pane.cell.clear).within(inner, 0.0);
        let edge =
            Pen::FRAME.assumed_if(self.is_lining_assumed || self.is_bar_assumed.contains(&true));
        let Some(frame) = pane.frame else {
            canvas.polygon(&clear, GLASS_FILL, edge);
            return symbol::draw(canvas, &clear, pane.operation);
        };
        // From the outer side, the lining hides as much of the sash as the two overlap.
        let glass = Polygon::from(pane.cell.panel.inset(frame))
            .within(inner, (frame - self.grid.lap).max(0.0))
            .within(&clear, 0.0);
        canvas.polygon(&clear, SASH_FILL, edge);
        canvas.polygon(
            &glass,
            GLASS_FILL,
            Pen::FINE.assumed_if(pane.is_frame_assumed),
        );
        symbol::draw(canvas, &glass, pane.operation);
    }

    /// Below the window for x, right of it for z: to the bars' centre lines, then overall.
    /// Returns the room that they take.
    #[inline]
    fn draw_dimensions(&self, canvas: &mut Canvas, axis: usize) -> f64 {
        let (size, is_known) = (self.grid.size[axis], self.is_size_known[axis]);
        let offsets = &self.grid.offsets[axis][..self.grid.partitioning.bar_counts()[axis]];
        let mut rows = vec![vec![0.0, size]];
        if is_known && !offsets.is_empty() && !self.is_offset_assumed[axis] {
            // Rounding the stops first makes the parts add up to the whole.
            let stops = offsets
                .iter()
                .map(|offset| (offset * size * 1000.0).round() / 1000.0);
            rows.insert(0, [0.0].into_iter().chain(stops).chain([size]).collect());
        }
        for (row, stops) in (1..).zip(&rows) {
            let label = |length: f64| {
                if is_known {
                    Millimetres(length).to_string()
                } else {
                    "?".to_owned()
                }
            };
            let labels = Vec::from_iter(stops.windows(2).map(|pair| label(pair[1] - pair[0])));
            canvas.dimensions(
                axis,
                self.grid.size[0],
                f64::from(row) * ROW,
                stops,
                &labels,
            );
        }
        rows.len() as f64 * ROW
    }
}

/// Displays metres as whole millimetres.
pub(super) struct Millimetres(pub f64);

impl Display for Millimetres {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 * 1000.0 {
            odd if odd != 0.0 && !(0.5..1e9).contains(&odd.abs()) => write!(f, "{odd:.1e}"),
            millimetres => write!(f, "{}", millimetres.round() + 0.0),
        }
    }
}
