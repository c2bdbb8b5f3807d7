//! SVG elements in millimetres on paper, from points in the window's plane.

use crate::markup::Escaped;
use crate::window::polygon::{Point, Polygon};

const INK: &str = "#1c2630";
const ASSUMED_INK: &str = "#b4530a";
const FONT_SIZE: f64 = 2.6;

#[derive(Clone, Copy)]
pub(super) struct Pen {
    width: f64,
    is_assumed: bool,
}

impl Pen {
    pub const OUTLINE: Self = Self::of_width(0.35);
    pub const FRAME: Self = Self::of_width(0.2);
    pub const FINE: Self = Self::of_width(0.13);

    #[inline]
    const fn of_width(width: f64) -> Self {
        Self {
            width,
            is_assumed: false,
        }
    }

    #[inline]
    pub fn assumed_if(self, is_assumed: bool) -> Self {
        Self { is_assumed, ..self }
    }

    #[inline]
    fn attributes(self) -> String {
        let width = self.width;
        match self.is_assumed {
            true => {
                format!(r#"stroke-width="{width}" stroke="{ASSUMED_INK}" stroke-dasharray="1 0.6""#)
            }
            false => format!(r#"stroke-width="{width}""#),
        }
    }
}

/// The window's top left corner is at 0, 0.
pub(super) struct Canvas {
    elements: Vec<String>,
    per_metre: f64,
    height: f64,
}

impl Canvas {
    #[inline]
    pub fn new(per_metre: f64, height: f64) -> Self {
        Self {
            elements: Vec::new(),
            per_metre,
            height,
        }
    }

    #[inline]
    fn on_paper(&self, [x, z]: Point) -> Point {
        [x * self.per_metre, self.height - z * self.per_metre]
    }

    #[inline]
    pub fn polygon(&mut self, polygon: &Polygon, fill: &str, pen: Pen) {
        if polygon.0.len() > 2 {
            let path = path(polygon.0.iter().map(|&point| self.on_paper(point)));
            (self.elements).push(format!(
                r#"<path d="{path}Z" fill="{fill}" {}/>"#,
                pen.attributes()
            ));
        }
    }

    /// Open lines through points, as one element of that class.
    #[inline]
    pub fn lines(&mut self, class: &str, lines: &[Vec<Point>]) {
        let on_paper = |line: &Vec<Point>| path(line.iter().map(|&point| self.on_paper(point)));
        self.strokes(
            class,
            Pen::FINE,
            &String::from_iter(lines.iter().map(on_paper)),
        );
    }

    #[inline]
    fn strokes(&mut self, class: &str, pen: Pen, path: &str) {
        (self.elements).push(format!(
            r#"<path class="{class}" d="{path}" {}/>"#,
            pen.attributes()
        ));
    }

    /// A word, centred on a point of the window.
    #[inline]
    pub fn label(&mut self, at: Point, text: &str) {
        let [x, y] = self.on_paper(at);
        self.text([x, y + 0.35 * FONT_SIZE], false, text);
    }

    /// A line of text that starts at a point on paper.
    #[inline]
    pub fn caption(&mut self, [x, y]: Point, text: &str) {
        let (x, y, text) = (number(x), number(y), Escaped(text));
        self.elements.push(format!(
            r#"<text x="{x}" y="{y}" text-anchor="start" font-size="2.3" fill="{INK}" stroke="none">{text}</text>"#
        ));
    }

    #[inline]
    fn text(&mut self, [x, y]: Point, is_upright: bool, text: &str) {
        let (x, y) = (number(x), number(y));
        let turn = if is_upright {
            format!(r#" transform="rotate(-90 {x} {y})""#)
        } else {
            String::new()
        };
        let ink = if text == "?" { ASSUMED_INK } else { INK };
        let text = Escaped(text);
        (self.elements).push(format!(
            r#"<text x="{x}" y="{y}"{turn} fill="{ink}" stroke="none">{text}</text>"#
        ));
    }

    /// A chain of dimensions along an axis, `distance` below the window or right of its `width`.
    #[inline]
    pub fn dimensions(
        &mut self,
        axis: usize,
        width: f64,
        distance: f64,
        stops: &[f64],
        labels: &[String],
    ) {
        const OVERRUN: f64 = 1.0;
        const TICK: f64 = 0.65;
        let [right, bottom] = self.on_paper([width, 0.0]);
        let per_metre = self.per_metre;
        // From a stop, a step along the chain, and the distance from the window.
        let at = |stop: f64, step: f64, away: f64| match axis {
            0 => [stop * per_metre + step, bottom + away],
            _ => [right + away, bottom - stop * per_metre - step],
        };
        let (first, last) = (stops[0], stops[stops.len() - 1]);
        let mut lines = path([at(first, -OVERRUN, distance), at(last, OVERRUN, distance)]);
        let mut ticks = String::new();
        for &stop in stops {
            lines += &path([
                at(stop, 0.0, distance - super::ROW + OVERRUN),
                at(stop, 0.0, distance + OVERRUN),
            ]);
            ticks += &path([
                at(stop, -TICK, distance + TICK),
                at(stop, TICK, distance - TICK),
            ]);
        }
        self.strokes("dimension", Pen::FINE, &lines);
        self.strokes("tick", Pen::OUTLINE, &ticks);
        for (pair, label) in stops.windows(2).zip(labels) {
            // A part too short for its figure follows from the others and the whole.
            let fits = (pair[1] - pair[0]) * per_metre > 0.56 * FONT_SIZE * label.len() as f64;
            if fits || labels.len() == 1 {
                self.text(
                    at((pair[0] + pair[1]) / 2.0, 0.0, distance - 0.9),
                    axis == 1,
                    label,
                );
            }
        }
    }

    /// The document. The view is its left, top, width and height.
    #[inline]
    pub fn finish(self, view: [f64; 4], title: &str, description: Option<&str>) -> String {
        let [left, top, width, height] = view.map(number);
        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}mm" height="{height}mm" viewBox="{left} {top} {width} {height}">"#
            ),
            format!("<title>{}</title>", Escaped(title)),
        ];
        lines.extend(description.map(|text| format!("<desc>{}</desc>", Escaped(text))));
        lines.push(format!(
            r#"<g fill="none" stroke="{INK}" stroke-linejoin="round" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" text-anchor="middle">"#
        ));
        lines.extend(self.elements);
        lines.push("</g>\n</svg>\n".to_owned());
        lines.join("\n")
    }
}

#[inline]
fn number(millimetres: f64) -> f64 {
    (millimetres * 100.0).round() / 100.0 + 0.0
}

fn path(points: impl IntoIterator<Item = Point>) -> String {
    let commands = std::iter::once('M').chain(std::iter::repeat('L'));
    let step = |(command, [x, y]): (char, Point)| format!("{command}{} {}", number(x), number(y));
    commands.zip(points).map(step).collect()
}
