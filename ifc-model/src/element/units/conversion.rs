//! Converts numbers between one unit and SI.

use super::assignment::type_of;
use super::{Resolved, into_error};
use crate::any::{
    IfcConversionBasedUnit, IfcConversionBasedUnitView, IfcConversionBasedUnitWithOffset,
    IfcDerivedUnit, IfcDerivedUnitElement, IfcDerivedUnitView, IfcMeasureWithUnit, IfcSiPrefix,
    IfcSiUnit, IfcSiUnitName, IfcSiUnitView, IfcUnitEnum,
};
use crate::element::access::given;
use crate::{Instance, Result, Value};

/// How many units the definition of one may mention. A cycle runs into this.
const MAX_DEFINITIONS: u32 = 64;

/// Converts numbers between a unit and SI without prefix.
///
/// In SI, masses are in kilograms, angles in radians and temperatures in kelvin. A number that needs
/// no conversion is returned as it is. A converted one is rounded to 15 significant digits, so that
/// 700 mm equals 0.7 m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    factor: f64,
    offset: f64,
}

impl Conversion {
    /// Changes nothing.
    pub const IDENTITY: Self = Self::new(1.0, 0.0);
    const CELSIUS: Self = Self::new(1.0, 273.15);
    const FAHRENHEIT: Self = Self::new(5.0 / 9.0, 459.67 * 5.0 / 9.0);

    const fn new(factor: f64, offset: f64) -> Self {
        Self { factor, offset }
    }

    /// The conversion of an SI, conversion-based or derived unit.
    ///
    /// # Errors
    ///
    /// If the unit's definition is damaged or cyclic, or does not lead to an SI unit.
    pub fn of_unit<'m>(unit: impl Into<Instance<'m>>) -> Result<Self> {
        Self::resolve(unit.into()).map_err(into_error)
    }

    pub(super) fn resolve(unit: Instance<'_>) -> Resolved {
        let mut resolver = Resolver {
            definitions_left: MAX_DEFINITIONS,
        };
        match resolver.unit(unit) {
            Ok(it) if it.factor.is_normal() && it.factor > 0.0 => Ok(it),
            Ok(it) => Err(format!("the unit {unit} has the factor {}", it.factor)),
            Err(cause) => Err(format!("the unit {unit} {cause}")),
        }
    }

    /// The size of the unit in SI: 0.001 for millimetres.
    pub fn factor(self) -> f64 {
        self.factor
    }

    /// The unit's zero in SI: 273.15 for degrees Celsius. Only temperatures have one.
    pub fn offset(self) -> f64 {
        self.offset
    }

    /// Whether the unit is the SI unit.
    pub fn is_identity(self) -> bool {
        self == Self::IDENTITY
    }

    /// Converts a number from the unit to SI.
    pub fn to_si(self, number: f64) -> f64 {
        self.rounded(number, number * self.factor + self.offset)
    }

    /// Converts a number from SI to the unit. It keeps more than 15 digits where
    /// [`to_si`](Self::to_si) needs them to give the number back, as it may with feet.
    #[allow(clippy::wrong_self_convention, reason = "it is the reverse of `to_si`")]
    pub fn from_si(self, number: f64) -> f64 {
        let exact = (number - self.offset) / self.factor;
        let rounded = self.rounded(number, exact);
        if self.to_si(rounded) == number {
            rounded
        } else {
            exact
        }
    }

    fn rounded(self, original: f64, converted: f64) -> f64 {
        if self.is_identity() {
            return original;
        }
        // Adding an offset leaves noise of the offset's size, however small the result is.
        let text = if self.offset == 0.0 {
            format!("{converted:.14e}")
        } else {
            format!("{converted:.10}")
        };
        // Adding zero turns -0.0 into 0.0.
        text.parse().unwrap_or(converted) + 0.0
    }

    /// The conversion of differences, which have no offset.
    pub(super) fn without_offset(self) -> Self {
        Self::new(self.factor, 0.0)
    }

    /// Whether the two are the same but for the digits that a file leaves out.
    pub(super) fn is_near(self, other: Self, tolerance: f64) -> bool {
        let near = |a: f64, b: f64| (a - b).abs() <= tolerance * b.abs();
        near(self.factor, other.factor) && near(self.offset, other.offset)
    }
}

/// Follows the definition of a unit. An error completes the sentence "the unit #12 ...".
struct Resolver {
    definitions_left: u32,
}

type Step = std::result::Result<Conversion, &'static str>;

const DAMAGED: &str = "has a damaged definition";

impl Resolver {
    fn unit(&mut self, unit: Instance<'_>) -> Step {
        self.definitions_left = (self.definitions_left.checked_sub(1))
            .ok_or("has a definition that is cyclic or too long")?;
        if let Some(unit) = unit.downcast::<IfcSiUnit>() {
            si_unit(unit)
        } else if let Some(unit) = unit.downcast::<IfcDerivedUnit>() {
            self.derived(unit)
        } else if let Some(unit) = unit.downcast::<IfcConversionBasedUnit>() {
            self.conversion_based(unit)
        } else {
            Err("does not lead to an SI unit")
        }
    }

    fn derived(&mut self, unit: IfcDerivedUnitView<'_>) -> Step {
        // The typed accessor would skip a damaged element, and so give a wrong product.
        let elements = unit.get(IfcDerivedUnit::ELEMENTS).and_then(Value::as_list);
        let mut factor = 1.0;
        for element in elements.filter(|it| !it.is_empty()).ok_or(DAMAGED)? {
            let element = element.as_instance();
            let element = element.and_then(|it| it.downcast::<IfcDerivedUnitElement>());
            let element = element.ok_or(DAMAGED)?;
            let exponent = element.exponent().map_err(|_| DAMAGED)?;
            let base = self.unit(element.unit().map_err(|_| DAMAGED)?.into())?;
            factor *= base.factor.powi(exponent.try_into().map_err(|_| DAMAGED)?);
        }
        // Factors that cancel, as in N/mm² against MPa, must leave no noise.
        let rounded = format!("{factor:.14e}").parse().unwrap_or(factor);
        Ok(Conversion::new(rounded, 0.0))
    }

    fn conversion_based(&mut self, unit: IfcConversionBasedUnitView<'_>) -> Step {
        let size = unit.conversion_factor().map_err(|_| DAMAGED)?;
        let factor = size.get(IfcMeasureWithUnit::VALUE_COMPONENT);
        let factor = factor.and_then(Value::as_real).ok_or(DAMAGED)?;
        let base = size.get(IfcMeasureWithUnit::UNIT_COMPONENT);
        let base = base.and_then(Value::as_instance).ok_or(DAMAGED)?;
        let [own, of_base] =
            [unit.into(), base].map(|it| type_of(it).filter(|it| !it.is_user_defined()));
        if own
            .zip(of_base)
            .is_some_and(|(own, of_base)| !of_base.can_stand_for(own))
        {
            return Err("is defined by a unit that measures something else");
        }
        let base = self.unit(base)?;
        let on_base = |(factor, offset): (f64, f64)| {
            Conversion::new(factor * base.factor, offset * base.factor + base.offset)
        };
        let offset = match unit.downcast::<IfcConversionBasedUnitWithOffset>() {
            Some(unit) => unit.conversion_offset().map_err(|_| DAMAGED)?,
            None => 0.0,
        };
        let is_temperature =
            unit.unit_type().ok() == Some(IfcUnitEnum::ThermodynamicTemperatureUnit);
        let is_fahrenheit = || {
            unit.name()
                .is_ok_and(|it| it.to_lowercase().contains("fahrenheit"))
        };
        if offset == 0.0 && !(is_temperature && is_fahrenheit()) {
            return Ok(on_base((factor, 0.0)));
        }
        // Editions of the specification disagree on the sign of the offset, on whether it applies
        // before the factor, and even on the direction of the factor. So only a known scale counts.
        let readings = [
            (factor, -offset * factor),
            (factor, offset * factor),
            (factor, offset),
            (1.0 / factor, -offset / factor),
        ];
        let is_read = |scale: &Conversion| {
            (readings.into_iter()).any(|reading| on_base(reading).is_near(*scale, 1e-3))
        };
        let mut scales = [Conversion::FAHRENHEIT, Conversion::CELSIUS].into_iter();
        let scale = scales.find(is_read).filter(|_| is_temperature);
        scale.ok_or("has an offset that gives neither the Celsius nor the Fahrenheit scale")
    }
}

fn si_unit(unit: IfcSiUnitView<'_>) -> Step {
    let prefix = match given(unit.into(), IfcSiUnit::PREFIX) {
        None => 0,
        Some(_) => power_of(unit.prefix().ok_or(DAMAGED)?),
    };
    let name = unit.name().map_err(|_| DAMAGED)?;
    if !unit
        .unit_type()
        .is_ok_and(|unit_type| can_measure(name, unit_type))
    {
        return Err("has a name that does not fit what it measures");
    }
    let (power, offset) = match name {
        IfcSiUnitName::SquareMetre => (2 * prefix, 0.0),
        IfcSiUnitName::CubicMetre => (3 * prefix, 0.0),
        IfcSiUnitName::Gram => (prefix - 3, 0.0),
        IfcSiUnitName::DegreeCelsius => (prefix, Conversion::CELSIUS.offset),
        _ => (prefix, 0.0),
    };
    // Unlike `powi`, this is exact on every platform.
    let factor = format!("1e{power}").parse().map_err(|_| DAMAGED)?;
    Ok(Conversion::new(factor, offset))
}

/// Checks the basic units, whose name also decides how the prefix counts. An area in `MILLI METRE` could mean
/// 10⁻³ or 10⁻⁶ m².
fn can_measure(name: IfcSiUnitName, unit_type: IfcUnitEnum) -> bool {
    match unit_type {
        IfcUnitEnum::LengthUnit => name == IfcSiUnitName::Metre,
        IfcUnitEnum::AreaUnit => name == IfcSiUnitName::SquareMetre,
        IfcUnitEnum::VolumeUnit => name == IfcSiUnitName::CubicMetre,
        IfcUnitEnum::MassUnit => name == IfcSiUnitName::Gram,
        IfcUnitEnum::TimeUnit => name == IfcSiUnitName::Second,
        IfcUnitEnum::UserDefined => true,
        _ => !matches!(
            name,
            IfcSiUnitName::Metre
                | IfcSiUnitName::SquareMetre
                | IfcSiUnitName::CubicMetre
                | IfcSiUnitName::Gram
                | IfcSiUnitName::Second
        ),
    }
}

fn power_of(prefix: IfcSiPrefix) -> i32 {
    match prefix {
        IfcSiPrefix::Exa => 18,
        IfcSiPrefix::Peta => 15,
        IfcSiPrefix::Tera => 12,
        IfcSiPrefix::Giga => 9,
        IfcSiPrefix::Mega => 6,
        IfcSiPrefix::Kilo => 3,
        IfcSiPrefix::Hecto => 2,
        IfcSiPrefix::Deca => 1,
        IfcSiPrefix::Deci => -1,
        IfcSiPrefix::Centi => -2,
        IfcSiPrefix::Milli => -3,
        IfcSiPrefix::Micro => -6,
        IfcSiPrefix::Nano => -9,
        IfcSiPrefix::Pico => -12,
        IfcSiPrefix::Femto => -15,
        IfcSiPrefix::Atto => -18,
    }
}
