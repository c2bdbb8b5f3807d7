//! Creating window types and placing their windows. Every check comes before the first change.

mod body;
mod check;
mod occurrence;
mod place;
mod sets;
mod window_type;

use std::collections::BTreeMap;
use std::str::FromStr;

pub use occurrence::Occurrence;

use super::{Lining, Materials, Panel, Partitioning, PredefinedType};
use crate::any::{
    IfcMaterialConstituentSet, IfcRepresentationContext, IfcRepresentationMap, IfcWindowType,
};
use crate::element::PropertyValue;
use crate::{AnyId, Error, ErrorKind, Guid, Id, ParseEnumError};

/// Describes a window type of one size, for IFC4 and IFC4X3. Lengths are in metres, whatever the
/// project's units.
///
/// ```no_run
/// # #[cfg(feature = "any")]
/// # fn main() -> ifc_model::Result<()> {
/// use ifc_model::any::IfcWall;
/// use ifc_model::window::{Lining, Occurrence, Operation, Panel, Partitioning, Position, TypeBuilder};
///
/// let mut model = ifc_model::open("house.ifc")?;
/// let sash = |position, operation| Panel::new(position, operation).with_frame(0.07, 0.05);
/// let kitchen = TypeBuilder::new("Kitchen", 1.0, 1.5)
///     .partitioning(Partitioning::DoublePanelHorizontal)
///     .lining(Lining::new(0.08, 0.06).with_transom(0.06, 0.7))
///     .panel(sash(Position::Top, Operation::BottomHung))
///     .panel(sash(Position::Bottom, Operation::TiltAndTurnLeftHand))
///     .property("ThermalTransmittance", 0.9)
///     .create(&mut model)?;
///
/// let wall = model.all::<IfcWall>().next().expect("a wall").id();
/// kitchen.place(&mut model, Occurrence::in_wall(wall, 2.0, 0.9).name("Kitchen north"))?;
/// # Ok(())
/// # }
/// # #[cfg(not(feature = "any"))]
/// # fn main() {}
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TypeBuilder {
    name: String,
    size: [f64; 2],
    global_id: Option<Guid>,
    predefined_type: PredefinedType,
    user_defined_type: Option<String>,
    partitioning: Partitioning,
    lining: Lining,
    panels: Vec<Panel>,
    glazing_thickness: Option<f64>,
    materials: Materials,
    properties: BTreeMap<String, PropertyValue>,
}

impl TypeBuilder {
    /// A single-panel type, which still needs its [`lining`](Self::lining) and its
    /// [`panel`](Self::panel).
    pub fn new(name: impl Into<String>, width: f64, height: f64) -> Self {
        Self {
            name: name.into(),
            size: [width, height],
            global_id: None,
            predefined_type: PredefinedType::Window,
            user_defined_type: None,
            partitioning: Partitioning::SinglePanel,
            lining: Lining::default(),
            panels: Vec::new(),
            glazing_thickness: None,
            materials: Materials::default(),
            properties: BTreeMap::new(),
        }
    }

    /// Sets the GlobalId, which is otherwise random. Those of the type's sets and relationships
    /// follow from it, so that the same calls give the same file.
    #[inline]
    pub fn global_id(mut self, global_id: Guid) -> Self {
        self.global_id = Some(global_id);
        self
    }

    /// Sets the predefined type, which is otherwise `Window`.
    #[inline]
    pub fn predefined_type(mut self, predefined_type: PredefinedType) -> Self {
        (self.predefined_type, self.user_defined_type) = (predefined_type, None);
        self
    }

    /// Makes the predefined type `UserDefined`, and names it.
    pub fn user_defined_type(mut self, name: impl Into<String>) -> Self {
        self.predefined_type = PredefinedType::UserDefined;
        self.user_defined_type = Some(name.into());
        self
    }

    /// Sets the partitioning. It needs a panel at each of its [positions](Partitioning::positions).
    #[inline]
    pub fn partitioning(mut self, partitioning: Partitioning) -> Self {
        self.partitioning = partitioning;
        self
    }

    /// Sets the lining, with the bars that the partitioning needs.
    #[inline]
    pub fn lining(mut self, lining: Lining) -> Self {
        self.lining = lining;
        self
    }

    /// Adds a panel.
    #[inline]
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Sets the thickness of the glazing in the body: otherwise 24 mm, or the frame's depth if less.
    #[inline]
    pub fn glazing_thickness(mut self, thickness: f64) -> Self {
        self.glazing_thickness = Some(thickness);
        self
    }

    /// Sets the materials. One that the model has by that name is used again.
    #[inline]
    pub fn materials(mut self, materials: Materials) -> Self {
        self.materials = materials;
        self
    }

    /// Sets a property of `Pset_WindowCommon`. A measure is in SI units.
    pub fn property(mut self, name: impl Into<String>, value: impl Into<PropertyValue>) -> Self {
        self.properties.insert(name.into(), value.into());
        self
    }
}

/// A type that [`TypeBuilder::create`] added to a model, ready to place windows in that model.
#[derive(Clone, Debug)]
pub struct WindowType {
    id: Id<IfcWindowType>,
    size: [f64; 2],
    body: Id<IfcRepresentationMap>,
    body_context: Id<IfcRepresentationContext>,
    profile_context: Id<IfcRepresentationContext>,
    materials: Option<Id<IfcMaterialConstituentSet>>,
}

impl WindowType {
    /// The `IfcWindowType`.
    #[inline]
    pub fn id(&self) -> AnyId {
        self.id.into()
    }
}

/// Why a type or a window cannot be made, before the subject is put in front of it.
type Checked<T = ()> = Result<T, String>;

/// The item of a generated enumeration that one of this module's has the spelling of.
fn item<T: FromStr<Err = ParseEnumError>>(spelling: &str) -> crate::Result<T> {
    let unknown = |error: ParseEnumError| Error::new(ErrorKind::Schema, error.to_string());
    spelling.parse().map_err(unknown)
}

#[inline]
fn refusal(subject: &str, cause: &str) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("{subject}: {cause}"))
}
