//! The parameters of linings and panels, which reading gives and the builder takes.

use super::{Operation, Position};
use crate::Attribute;
use crate::any::{IfcValueView, IfcWindowLiningProperties};

/// The fixed frame of a window, with its mullions and transoms: `IfcWindowLiningProperties`.
///
/// Lengths are in metres. The offsets of mullions and transoms are fractions of the window's width
/// and height, from its left and its bottom edge to the bar's centre line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Lining {
    /// Its extent through the wall.
    pub depth: Option<f64>,
    /// Its visible width. 0 means that there is no lining.
    pub thickness: Option<f64>,
    /// The visible width of a horizontal bar. With 0 the panels meet.
    pub transom_thickness: Option<f64>,
    /// The visible width of a vertical bar. With 0 the panels meet.
    pub mullion_thickness: Option<f64>,
    /// Where the only or the lower transom is.
    pub first_transom_offset: Option<f64>,
    /// Where the upper transom is.
    pub second_transom_offset: Option<f64>,
    /// Where the only or the left mullion is.
    pub first_mullion_offset: Option<f64>,
    /// Where the right mullion is.
    pub second_mullion_offset: Option<f64>,
    /// From the window's plane y = 0 to the lining's outer face.
    pub offset: Option<f64>,
    /// From the lining's outer edge to a panel's edge. Less than `thickness` makes them overlap.
    pub panel_offset_x: Option<f64>,
    /// How far the panels stand out from the lining's inner face.
    pub panel_offset_y: Option<f64>,
}

/// One attribute of `IfcWindowLiningProperties`, which is also a property of its 4.3 successor.
pub(crate) struct LiningField {
    pub attribute: LiningAttribute,
    pub measure: Measure,
    pub of: fn(&mut Lining) -> &mut Option<f64>,
}

type LiningAttribute = Attribute<IfcWindowLiningProperties, f64>;

impl LiningField {
    #[inline]
    pub fn name(&self) -> &'static str {
        self.attribute.name()
    }

    #[inline]
    pub fn is_thickness(&self) -> bool {
        self.name() == IfcWindowLiningProperties::LINING_THICKNESS.name()
    }
}

/// The kinds of number that describe a window.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    PositiveLength,
    NonNegativeLength,
    Length,
    Area,
    Ratio,
}

impl Measure {
    /// The name of its type in IFC.
    #[inline]
    pub fn type_name(self) -> &'static str {
        let sample = match self {
            Self::PositiveLength => IfcValueView::IfcPositiveLengthMeasure,
            Self::NonNegativeLength => IfcValueView::IfcNonNegativeLengthMeasure,
            Self::Length => IfcValueView::IfcLengthMeasure,
            Self::Area => IfcValueView::IfcAreaMeasure,
            Self::Ratio => IfcValueView::IfcNormalisedRatioMeasure,
        };
        sample(1.0).type_name()
    }
}

macro_rules! lining_fields {
    ($($attribute:ident, $measure:ident, $field:ident;)*) => {
        &[$(LiningField {
            attribute: IfcWindowLiningProperties::$attribute,
            measure: Measure::$measure,
            of: |lining| &mut lining.$field,
        }),*]
    };
}

pub(crate) const LINING_FIELDS: &[LiningField] = lining_fields! {
    LINING_DEPTH, PositiveLength, depth;
    LINING_THICKNESS, NonNegativeLength, thickness;
    TRANSOM_THICKNESS, NonNegativeLength, transom_thickness;
    MULLION_THICKNESS, NonNegativeLength, mullion_thickness;
    FIRST_TRANSOM_OFFSET, Ratio, first_transom_offset;
    SECOND_TRANSOM_OFFSET, Ratio, second_transom_offset;
    FIRST_MULLION_OFFSET, Ratio, first_mullion_offset;
    SECOND_MULLION_OFFSET, Ratio, second_mullion_offset;
    LINING_OFFSET, Length, offset;
    LINING_TO_PANEL_OFFSET_X, Length, panel_offset_x;
    LINING_TO_PANEL_OFFSET_Y, Length, panel_offset_y;
};

/// The mullions or the transoms of a lining.
pub(crate) struct Bars {
    /// `Mullion` or `Transom`, as in the names of the attributes.
    pub name: &'static str,
    pub thickness: Option<f64>,
    pub offsets: [Option<f64>; 2],
}

impl Bars {
    #[inline]
    pub fn offset_name(&self, index: usize) -> String {
        format!("{}{}Offset", ["First", "Second"][index], self.name)
    }
}

impl Lining {
    /// A lining with no bars.
    #[inline]
    pub fn new(depth: f64, thickness: f64) -> Self {
        Self {
            depth: Some(depth),
            thickness: Some(thickness),
            ..Self::default()
        }
    }

    /// Sets one vertical bar.
    #[must_use]
    #[inline]
    pub fn with_mullion(mut self, thickness: f64, offset: f64) -> Self {
        self.mullion_thickness = Some(thickness);
        (self.first_mullion_offset, self.second_mullion_offset) = (Some(offset), None);
        self
    }

    /// Sets two vertical bars.
    #[must_use]
    #[inline]
    pub fn with_mullions(self, thickness: f64, first: f64, second: f64) -> Self {
        Self {
            second_mullion_offset: Some(second),
            ..self.with_mullion(thickness, first)
        }
    }

    /// Sets one horizontal bar.
    #[must_use]
    #[inline]
    pub fn with_transom(mut self, thickness: f64, offset: f64) -> Self {
        self.transom_thickness = Some(thickness);
        (self.first_transom_offset, self.second_transom_offset) = (Some(offset), None);
        self
    }

    /// Sets two horizontal bars.
    #[must_use]
    #[inline]
    pub fn with_transoms(self, thickness: f64, first: f64, second: f64) -> Self {
        Self {
            second_transom_offset: Some(second),
            ..self.with_transom(thickness, first)
        }
    }

    /// Sets it back from the outer face of the wall.
    #[must_use]
    #[inline]
    pub fn with_offset(mut self, offset: f64) -> Self {
        self.offset = Some(offset);
        self
    }

    /// Sets [`panel_offset_x`](Self::panel_offset_x) and [`panel_offset_y`](Self::panel_offset_y).
    #[must_use]
    #[inline]
    pub fn with_panel_offsets(mut self, x: f64, y: f64) -> Self {
        (self.panel_offset_x, self.panel_offset_y) = (Some(x), Some(y));
        self
    }

    /// The values that are set.
    #[inline]
    pub(crate) fn values(mut self) -> impl Iterator<Item = (&'static LiningField, f64)> {
        (LINING_FIELDS.iter()).filter_map(move |field| Some((field, (*(field.of)(&mut self))?)))
    }

    #[inline]
    pub(crate) fn override_with(&mut self, other: Self) {
        (other.values()).for_each(|(field, value)| *(field.of)(self) = Some(value));
    }

    /// The mullions, then the transoms.
    #[inline]
    pub(crate) fn bars(&self) -> [Bars; 2] {
        [
            Bars {
                name: "Mullion",
                thickness: self.mullion_thickness,
                offsets: [self.first_mullion_offset, self.second_mullion_offset],
            },
            Bars {
                name: "Transom",
                thickness: self.transom_thickness,
                offsets: [self.first_transom_offset, self.second_transom_offset],
            },
        ]
    }
}

/// A casement, fixed or opening: `IfcWindowPanelProperties`. Lengths are in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Panel {
    /// Which of the window's panels it is.
    pub position: Position,
    /// How it opens.
    pub operation: Operation,
    /// The extent of its frame through the wall.
    pub frame_depth: Option<f64>,
    /// The visible width of its frame, from its edge to the glass.
    pub frame_thickness: Option<f64>,
}

impl Panel {
    /// A panel with no frame. A fixed one can be built like that, glazed straight into the lining.
    #[inline]
    pub fn new(position: Position, operation: Operation) -> Self {
        Self {
            position,
            operation,
            ..Self::default()
        }
    }

    /// Gives it a frame: the sash.
    #[must_use]
    #[inline]
    pub fn with_frame(mut self, depth: f64, thickness: f64) -> Self {
        (self.frame_depth, self.frame_thickness) = (Some(depth), Some(thickness));
        self
    }
}
