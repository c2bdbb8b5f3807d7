//! Turns measures into SI units, for a run that asks for that.

use super::cell::Cell;
use crate::element::Units;
use crate::{Instance, Value};

/// A value of an attribute of `owner`, in SI units. The error is the cause.
pub fn in_si<'m>(
    cell: Cell<'m>,
    owner: Instance<'m>,
    attribute: &str,
    units: &Units,
) -> Result<Cell<'m>, String> {
    let (Some(number), Some(measure)) = (cell.value.as_real(), cell.type_name()) else {
        return Ok(cell);
    };
    if Units::is_temperature(measure) {
        return Ok(cell);
    }
    let failure = |cause: &dyn std::fmt::Display| {
        format!("{attribute} of {owner} cannot be converted to SI: {cause}")
    };
    let conversion = units.conversion_for(owner, attribute, measure);
    let conversion = conversion.map_err(|error| failure(&error))?;
    if conversion.is_identity() {
        return Ok(cell);
    }
    let converted = Some(conversion.to_si(number)).filter(|it| it.is_finite());
    Ok(Cell {
        value: Value::Real(converted.ok_or_else(|| failure(&"it is too large"))?),
        declared: Some(measure),
        ..cell
    })
}
