//! Writes records in the project's units, and takes them back if one is refused.

use express_runtime::family::by_identifier;

use crate::element::Placement;
use crate::element::access::tidy;
use crate::{AnyId, Guid, OwnedValue, Result, Store};

/// `add!(writer, "IfcDirection", DirectionRatios: [0.0, 1.0])`
macro_rules! add {
    ($writer:expr, $entity:expr $(, $name:ident: $value:expr)* $(,)?) => {{
        let attributes = vec![$((stringify!($name), $crate::OwnedValue::from($value))),*];
        $writer.add($entity, attributes)
    }};
}
pub(super) use add;

pub(super) fn item(name: &'static str) -> OwnedValue {
    OwnedValue::enumeration(name)
}

pub(super) struct Writer<'a> {
    pub model: &'a mut Store,
    /// Metres per unit of length.
    metres: f64,
    added: Vec<AnyId>,
    seed: u128,
}

impl Writer<'_> {
    /// Runs `write`. The checks before it leave no known way for it to fail; if it does all the
    /// same, such as on a full model, what it added is removed.
    pub fn run<T>(
        model: &mut Store,
        metres: f64,
        write: impl FnOnce(&mut Writer<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut writer = Writer {
            model,
            metres,
            added: Vec::new(),
            seed: 0,
        };
        write(&mut writer).or_else(|error| {
            let mut added = writer.added.iter().rev();
            added.try_for_each(|&id| writer.model.remove(id))?;
            Err(error)
        })
    }

    pub fn add(&mut self, entity: &str, attributes: Vec<(&str, OwnedValue)>) -> Result<AnyId> {
        let id = self.model.create(entity, attributes)?;
        self.added.push(id);
        Ok(id)
    }

    /// The GlobalId of a type or a window. Those that [`guid`](Self::guid) gives next follow from it.
    pub fn main_guid(&mut self, given: Option<Guid>) -> String {
        let guid = given.unwrap_or_else(Guid::random);
        self.seed = guid.into();
        guid.to_string()
    }

    /// A GlobalId that the model does not have yet, as a version 8 UUID.
    pub fn guid(&mut self) -> String {
        const MULTIPLIER: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
        const VERSION_AND_VARIANT: (u128, u128) = (0xF << 76 | 0b11 << 62, 8 << 76 | 0b10 << 62);
        loop {
            for _ in 0..3 {
                self.seed = (self.seed ^ self.seed >> 61)
                    .wrapping_mul(MULTIPLIER)
                    .wrapping_add(1);
            }
            let (mask, bits) = VERSION_AND_VARIANT;
            let guid = Guid::from(self.seed & !mask | bits).to_string();
            if by_identifier(self.model, &guid).is_none() {
                return guid;
            }
        }
    }

    /// Metres in the project's unit.
    pub fn length(&self, metres: f64) -> f64 {
        rounded(metres / self.metres)
    }

    pub fn point(&mut self, metres: [f64; 3]) -> Result<AnyId> {
        add!(self, "IfcCartesianPoint", Coordinates: metres.map(|it| self.length(it)))
    }

    pub fn direction(&mut self, ratios: [f64; 3]) -> Result<AnyId> {
        add!(self, "IfcDirection", DirectionRatios: ratios.map(rounded))
    }

    pub fn axes(&mut self, placement: &Placement) -> Result<AnyId> {
        let location = self.point(placement.origin)?;
        let axes = [placement.z_axis, placement.x_axis].map(|axis| axis.map(rounded));
        if axes == [Placement::IDENTITY.z_axis, Placement::IDENTITY.x_axis] {
            return add!(self, "IfcAxis2Placement3D", Location: location);
        }
        let (z, x) = (self.direction(axes[0])?, self.direction(axes[1])?);
        add!(self, "IfcAxis2Placement3D", Location: location, Axis: z, RefDirection: x)
    }

    pub fn local_placement(&mut self, outer: AnyId, placement: &Placement) -> Result<AnyId> {
        let axes = self.axes(placement)?;
        add!(self, "IfcLocalPlacement", PlacementRelTo: outer, RelativePlacement: axes)
    }

    pub fn representation(
        &mut self,
        context: AnyId,
        [identifier, kind]: [&str; 2],
        items: Vec<AnyId>,
    ) -> Result<AnyId> {
        add!(self, "IfcShapeRepresentation",
            ContextOfItems: context,
            RepresentationIdentifier: identifier,
            RepresentationType: kind,
            Items: items,
        )
    }

    pub fn property_set(&mut self, name: &str, properties: Vec<AnyId>) -> Result<AnyId> {
        add!(self, "IfcPropertySet", GlobalId: self.guid(), Name: name, HasProperties: properties)
    }

    pub fn single_value(&mut self, name: &str, value: OwnedValue) -> Result<AnyId> {
        add!(self, "IfcPropertySingleValue", Name: name, NominalValue: value)
    }

    pub fn enumerated_value(&mut self, name: &str, value: OwnedValue) -> Result<AnyId> {
        add!(self, "IfcPropertyEnumeratedValue", Name: name, EnumerationValues: [value])
    }
}

/// Like `tidy`, and what is left of a subtraction becomes 0.
fn rounded(value: f64) -> f64 {
    if value.abs() < 1e-9 { 0.0 } else { tidy(value) }
}
