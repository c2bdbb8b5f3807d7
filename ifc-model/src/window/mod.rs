//! Windows in every release: read them, schedule them, draw them and create them.
//!
//! - [`all`] gives one resolved [`Window`] for each `IfcWindow`, in metres.
//! - [`Window::to_svg`] draws its elevation, and [`Schedule`] makes a page of them all.
//! - [`TypeBuilder`] makes a [`WindowType`], which places each [`Occurrence`] in a wall.
//!
//! A window lies in its local XZ plane, with x along its width, and opens towards +y. Left and right
//! are as seen from -y, which IFC calls the outer side.
//!
//! ```no_run
//! use ifc_model::window::{self, Schedule};
//!
//! let model = ifc_model::open("house.ifc")?;
//! for window in window::all(&model) {
//!     println!("{:?}: {:?} by {:?} m", window.name, window.width, window.height);
//! }
//! std::fs::write("schedule.html", Schedule::of(&model).to_html())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Functions are `#[inline]` here, so that rustc makes machine code only for those that a program uses.
// Those of `advice` are not, since every validation runs them.

pub(crate) mod advice;
mod build;
mod common;
mod definition;
mod draw;
mod enums;
mod face;
mod layout;
mod materials;
mod parameters;
mod polygon;
mod read;
mod schedule;

use std::collections::BTreeMap;

pub use build::{Occurrence, TypeBuilder, WindowType};
pub use enums::{Operation, Partitioning, Position, PredefinedType};
pub use materials::Materials;
pub use parameters::{Lining, Panel};
pub use schedule::{Schedule, ScheduleEntry};

use crate::any::IfcWindow;
use crate::element::{Placement, PropertyValue, Units};
use crate::{Instance, Store};

/// The windows of a model, in file order.
#[inline]
pub fn all(model: &Store) -> impl Iterator<Item = Window> {
    let mut reader = read::Reader::new(Units::of(model));
    model
        .all::<IfcWindow>()
        .map(move |window| reader.read(window))
}

/// What a model says of one window, with its type and the project's units resolved.
///
/// All measures are in SI units: lengths in metres. Instances are given by their numbers, for
/// [`Store::by_number`].
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Window {
    /// The number of the `IfcWindow`.
    pub id: u64,
    /// Its GlobalId.
    pub global_id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// Its tag, such as a position number.
    pub tag: Option<String>,
    /// The overall width.
    pub width: Option<f64>,
    /// Where the width comes from.
    pub width_source: Option<SizeSource>,
    /// The overall height.
    pub height: Option<f64>,
    /// Where the height comes from.
    pub height_source: Option<SizeSource>,
    /// The convex outline, counterclockwise from the outer side and measured from the lower left,
    /// if its profile or opening shows that it is no rectangle.
    pub outline: Option<Vec<[f64; 2]>>,
    /// How far its lower edge is above the origin of its storey, as its profile or opening shows.
    pub sill_height: Option<f64>,
    /// The number of its `IfcWindowType` or `IfcWindowStyle`.
    pub type_id: Option<u64>,
    /// The name of its type.
    pub type_name: Option<String>,
    /// The type's predefined type, or else its own.
    pub predefined_type: PredefinedType,
    /// What a user-defined predefined type is called.
    pub user_defined_type: Option<String>,
    /// The type's partitioning, or else its own.
    pub partitioning: Partitioning,
    /// What a user-defined partitioning is called.
    pub user_defined_partitioning: Option<String>,
    /// Whether the parameters, and not the body, define the shape.
    pub parameter_takes_precedence: Option<bool>,
    /// The lining; all its values may be unset.
    pub lining: Lining,
    /// The panels, in the order of their positions.
    pub panels: Vec<Panel>,
    /// `Pset_WindowCommon`: the type's properties, overridden by its own.
    pub properties: BTreeMap<String, PropertyValue>,
    /// `Qto_WindowBaseQuantities`.
    pub quantities: Quantities,
    /// Its own materials, or else the type's.
    pub materials: Materials,
    /// The number of the spatial element that contains it.
    pub container_id: Option<u64>,
    /// The name of the spatial element that contains it.
    pub container: Option<String>,
    /// The number of the opening that it fills.
    pub opening: Option<u64>,
    /// The number of the element that has the opening.
    pub host: Option<u64>,
    /// Where it is in the project's coordinates.
    pub placement: Option<Placement>,
    /// The number of the window that it is a part of, such as the coupled window of one of its
    /// lights. Totals should leave out a window that has this.
    pub part_of: Option<u64>,
}

impl Window {
    /// Reads one window; `None` if the instance or view is not an `IfcWindow`. For many, [`all`] is quicker.
    pub fn read<'m>(window: impl Into<Instance<'m>>) -> Option<Self> {
        let window = window.into().downcast::<IfcWindow>()?;
        Some(read::Reader::new(Units::of(window.store())).read(window))
    }

    /// Its dimensioned elevation from the outer side, as an SVG document to a standard scale.
    ///
    /// Whatever had to be assumed is dashed and coloured, and listed in the `desc` element.
    #[inline]
    pub fn to_svg(&self) -> String {
        draw::svg(self)
    }
}

/// Where a window's width or height was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum SizeSource {
    /// `OverallWidth` or `OverallHeight`.
    Attribute,
    /// The window's 'Profile' representation.
    Profile,
    /// The extrusion of the opening that the window fills.
    Opening,
    /// `Width` or `Height` of the window's base quantities.
    Quantities,
}

/// `attribute`, `profile`, `opening` or `quantities`.
impl std::fmt::Display for SizeSource {
    #[inline]
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Attribute => "attribute",
            Self::Profile => "profile",
            Self::Opening => "opening",
            Self::Quantities => "quantities",
        })
    }
}

/// The base quantities as the model states them, at the outside of the lining.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Quantities {
    /// The width in metres.
    pub width: Option<f64>,
    /// The height in metres.
    pub height: Option<f64>,
    /// The perimeter in metres.
    pub perimeter: Option<f64>,
    /// The area in square metres.
    pub area: Option<f64>,
}
