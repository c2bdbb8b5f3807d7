//! The unit that a property, a quantity or a measure gives in place of the project's.

use super::assignment::type_of;
use super::measure::UnitType;
use super::{Conversion, Resolved};
use crate::any::{
    IfcContextDependentUnit, IfcMeasureWithUnit, IfcMonetaryUnit, IfcPhysicalSimpleQuantity,
    IfcPropertyBoundedValue, IfcPropertyEnumeratedValue, IfcPropertyEnumeration,
    IfcPropertyListValue, IfcPropertySingleValue, IfcPropertyTableValue, IfcTimeSeries,
    IfcUnitEnum,
};
use crate::element::access::given;
use crate::{Instance, Value};

/// The conversion of a value in an attribute of `holder`; `None` if that names no unit itself.
/// `expected` is the kind of unit that the value's type takes.
pub(super) fn conversion(
    holder: Instance<'_>,
    attribute: &str,
    expected: Option<UnitType>,
) -> Option<Resolved> {
    let reference = own_unit(holder, attribute)?;
    let resolved = match reference.as_instance() {
        Some(unit) => fitting(unit, expected),
        None => Err(format!("its unit {reference} cannot be read")),
    };
    Some(resolved.map_err(|cause| format!("{holder}: {cause}")))
}

/// The reference as the file gives it, so that a damaged one is not taken for none.
pub(super) fn own_unit<'m>(holder: Instance<'m>, attribute: &str) -> Option<Value<'m>> {
    if let Some(reference) = given(holder, IfcPropertyEnumeratedValue::ENUMERATION_REFERENCE) {
        return match reference.as_instance() {
            Some(enumeration) if enumeration.downcast::<IfcPropertyEnumeration>().is_some() => {
                given(enumeration, IfcPropertyEnumeration::UNIT)
            }
            _ => Some(reference),
        };
    }
    if attribute.eq_ignore_ascii_case(IfcPropertyTableValue::DEFINING_VALUES.name()) {
        return given(holder, IfcPropertyTableValue::DEFINING_UNIT);
    }
    // The values of a time series have an attribute of this name too, and the series has their unit.
    if attribute.eq_ignore_ascii_case(IfcPropertyListValue::LIST_VALUES.name())
        && holder.downcast::<IfcPropertyListValue>().is_none()
    {
        return (holder.uses()).find_map(|(series, _)| given(series, IfcTimeSeries::UNIT));
    }
    given(holder, IfcPropertySingleValue::UNIT)
        .or_else(|| given(holder, IfcPhysicalSimpleQuantity::UNIT))
        .or_else(|| given(holder, IfcPropertyBoundedValue::UNIT))
        .or_else(|| given(holder, IfcPropertyListValue::UNIT))
        .or_else(|| given(holder, IfcPropertyTableValue::DEFINED_UNIT))
        .or_else(|| given(holder, IfcPropertyEnumeration::UNIT))
        .or_else(|| given(holder, IfcMeasureWithUnit::UNIT_COMPONENT))
}

fn fitting(unit: Instance<'_>, expected: Option<UnitType>) -> Resolved {
    let is_nominal = unit.downcast::<IfcMonetaryUnit>().is_some()
        || unit.downcast::<IfcContextDependentUnit>().is_some();
    let conversion = || Conversion::resolve(unit);
    match (expected, type_of(unit).filter(|it| !it.is_user_defined())) {
        // Money and pieces have no SI unit, and stay as they are.
        (None, _) if is_nominal => Ok(Conversion::IDENTITY),
        (Some(expected), Some(found)) if !found.can_stand_for(expected) => {
            let (expected, found) = (expected.as_str(), found.as_str());
            Err(format!(
                "the unit {unit} has the type {found}, but the value needs {expected}"
            ))
        }
        (None | Some(UnitType::Named(IfcUnitEnum::ThermodynamicTemperatureUnit)), _) => {
            conversion()
        }
        (Some(_), _) => conversion().map(Conversion::without_offset),
    }
}
