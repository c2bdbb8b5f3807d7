//! Which kind of unit goes with which measure type.
//!
//! The schema says this only through its names: `IfcMassDensityMeasure` takes the `MASSDENSITYUNIT`.

use crate::any::{IfcDerivedUnitEnum, IfcUnitEnum};

/// The two kinds of unit that are not named like their measure.
const IRREGULAR: [(&str, IfcDerivedUnitEnum); 2] = [
    (
        "ThermalConductivity",
        IfcDerivedUnitEnum::ThermalConductanceUnit,
    ),
    (
        "SectionalAreaIntegral",
        IfcDerivedUnitEnum::SectionAreaIntegralUnit,
    ),
];

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum UnitType {
    Named(IfcUnitEnum),
    Derived(IfcDerivedUnitEnum),
}

impl UnitType {
    pub fn all() -> impl Iterator<Item = Self> {
        let named = IfcUnitEnum::ALL.iter().copied().map(Self::Named);
        named.chain(IfcDerivedUnitEnum::ALL.iter().copied().map(Self::Derived))
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Named(item) => item.as_str(),
            Self::Derived(item) => item.as_str(),
        }
    }

    /// Whether a unit of this kind may be given for a value that takes `expected`.
    ///
    /// A named and a derived kind may have the same dimensions, so a modulus of elasticity is often
    /// in a unit of pressure. No derived kind has the dimensions of a basic one.
    pub fn can_stand_for(self, expected: Self) -> bool {
        use IfcUnitEnum::*;
        match (self, expected) {
            (Self::Named(found), Self::Named(expected)) => found == expected,
            (Self::Named(named), Self::Derived(_)) | (Self::Derived(_), Self::Named(named)) => {
                !matches!(
                    named,
                    LengthUnit
                        | AreaUnit
                        | MassUnit
                        | TimeUnit
                        | PlaneAngleUnit
                        | ThermodynamicTemperatureUnit
                )
            }
            (Self::Derived(_), Self::Derived(_)) => true,
        }
    }

    pub fn is_user_defined(self) -> bool {
        matches!(
            self,
            Self::Named(IfcUnitEnum::UserDefined) | Self::Derived(IfcDerivedUnitEnum::UserDefined)
        )
    }

    /// The enumeration item of that name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|it| it.as_str().eq_ignore_ascii_case(name))
    }

    /// `None` for a type that has no unit, such as a label, a ratio or a count.
    pub fn of_measure(measure: &str) -> Option<Self> {
        let stem = without_prefix(without_suffix(measure, "Measure")?, "Ifc")?;
        let mut signs = ["Positive", "NonNegative"].into_iter();
        let stem = signs
            .find_map(|sign| without_prefix(stem, sign))
            .unwrap_or(stem);
        if let Some((_, item)) = IRREGULAR.iter().find(|it| it.0.eq_ignore_ascii_case(stem)) {
            return Some(Self::Derived(*item));
        }
        let has_stem = |it: &Self| {
            let name = it.as_str();
            // This runs for each number that is converted, and the length rules out most names.
            name.len() == stem.len() + "UNIT".len() && without_prefix(name, stem) == Some("UNIT")
        };
        // A compound angle is in degrees, minutes and seconds, whatever the project says.
        let compound = Self::Derived(IfcDerivedUnitEnum::CompoundPlaneAngleUnit);
        Self::all().find(has_stem).filter(|it| *it != compound)
    }
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

fn without_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let (rest, end) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(rest)
}

impl super::Units {
    /// Whether the measure is a temperature, which `Property::to_si` and mvdXML never convert.
    pub(crate) fn is_temperature(measure: &str) -> bool {
        Self::unit_type(measure) == Some(IfcUnitEnum::ThermodynamicTemperatureUnit.as_str())
    }
}
