//! The units that one project or library assigns.

use std::collections::BTreeMap;

use super::measure::UnitType;
use super::{Conversion, Resolved};
use crate::any::{IfcDerivedUnit, IfcMonetaryUnit, IfcNamedUnit, IfcUnitAssignment};
use crate::{Instance, Value};

/// Two definitions of one unit may differ by this fraction.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Assignment {
    /// By the name of the kind of unit.
    units: BTreeMap<&'static str, Resolved>,
    /// Set if a member cannot be read. It may be the unit of any kind that seems unassigned.
    damage: Option<String>,
}

impl Assignment {
    /// Reads a reference to an `IfcUnitAssignment`, which `holder` gives.
    #[inline]
    pub fn read(reference: Value<'_>, holder: Instance<'_>) -> Self {
        let mut assignment = Self::default();
        let members = (reference.as_instance())
            .and_then(|it| {
                it.downcast::<IfcUnitAssignment>()?
                    .get(IfcUnitAssignment::UNITS)
            })
            .and_then(Value::as_list);
        let Some(members) = members else {
            assignment.damage = Some(format!("the units of {holder} cannot be read"));
            return assignment;
        };
        for member in members {
            let unit = member.as_instance();
            match unit.zip(unit.and_then(type_of)) {
                Some((_, unit_type)) if unit_type.is_user_defined() => {}
                Some((unit, unit_type)) => assignment.add(unit_type, unit, holder),
                None if unit.is_some_and(|it| it.downcast::<IfcMonetaryUnit>().is_some()) => {}
                None => {
                    let cause = || format!("{member} among the units of {holder} cannot be read");
                    assignment.damage.get_or_insert_with(cause);
                }
            }
        }
        assignment
    }

    #[inline]
    fn add(&mut self, unit_type: UnitType, unit: Instance<'_>, holder: Instance<'_>) {
        let (name, new) = (unit_type.as_str(), Conversion::resolve(unit));
        let known = self.units.entry(name).or_insert_with(|| new.clone());
        if !agree(known, &new) {
            *known = Err(format!(
                "{holder} has more than one {name}, and they differ"
            ));
        }
    }

    /// What all of them agree on. `holders` names them in the plural.
    pub fn common<'a>(mut all: impl Iterator<Item = &'a Self>, holders: &str) -> Self {
        let mut common = all.next().cloned().unwrap_or_default();
        for other in all {
            for unit_type in UnitType::all() {
                if !agree(&common.get(unit_type), &other.get(unit_type)) {
                    let name = unit_type.as_str();
                    let cause =
                        format!("the {name} is ambiguous: it differs between the {holders}");
                    common.units.insert(name, Err(cause));
                }
            }
        }
        common
    }

    /// Takes from `outer` the units that are not assigned here.
    #[inline]
    pub fn inherit(&mut self, outer: &Self) {
        if self.damage.is_none() {
            for (name, unit) in &outer.units {
                self.units.entry(name).or_insert_with(|| unit.clone());
            }
            self.damage.clone_from(&outer.damage);
        }
    }

    /// A kind of unit that is not assigned is SI.
    #[inline]
    pub fn get(&self, unit_type: UnitType) -> Resolved {
        match (self.units.get(unit_type.as_str()), &self.damage) {
            (Some(unit), _) => unit.clone(),
            (None, Some(damage)) => Err(damage.clone()),
            (None, None) => Ok(Conversion::IDENTITY),
        }
    }

    #[inline]
    pub fn faults(&self) -> impl Iterator<Item = &str> {
        let of_units = self.units.values().filter_map(|unit| unit.as_ref().err());
        self.damage.iter().chain(of_units).map(String::as_str)
    }
}

#[inline]
fn agree(a: &Resolved, b: &Resolved) -> bool {
    match (a, b) {
        (Ok(a), Ok(b)) => a.is_near(*b, TOLERANCE),
        (a, b) => a.is_err() && b.is_err(),
    }
}

pub(super) fn type_of(unit: Instance<'_>) -> Option<UnitType> {
    match unit.downcast::<IfcNamedUnit>() {
        Some(unit) => unit.unit_type().ok().map(UnitType::Named),
        None => (unit.downcast::<IfcDerivedUnit>()?.unit_type().ok()).map(UnitType::Derived),
    }
}
