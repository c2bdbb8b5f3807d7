//! Converts the values of an instance from the units of one model to those of another.
//!
//! The schema gives each attribute a measure type, so this needs no list of entities. Only the
//! parameters of curves and surfaces have a unit that their type does not tell.

use rustc_hash::FxHashMap;

use super::check::{about, is};
use super::writer::refusal;
use crate::any::{
    IfcBSplineCurve, IfcBSplineSurface, IfcCompositeCurve, IfcConic,
    IfcDirectrixCurveSweptAreaSolid, IfcGeometricRepresentationItem, IfcIndexedPolyCurve, IfcLine,
    IfcMonetaryUnit, IfcPcurve, IfcPointOnCurve, IfcPolyline, IfcPolynomialCurve,
    IfcReparametrisedCompositeCurveSegment, IfcSweptDiskSolid, IfcTessellatedItem, IfcTrimmedCurve,
    IfcUnitAssignment, IfcValueView,
};
use crate::element::{Conversion, Units};
use crate::reflect::{AttributeInfo, TypeInfo, TypeShape};
use crate::{Instance, OwnedValue, Result, Store};

/// How many trimmed curves may lie on each other. A cycle runs into this.
const MAX_TRIMS: usize = 16;

/// The way from a unit to SI, and from there to the other unit. `None` if the two are the same.
type Change = Option<(Conversion, Conversion)>;

pub(super) struct Converter<'u> {
    from: &'u Units,
    to: &'u Units,
    has_other_currency: bool,
    /// By the address of the source's units, which differ between libraries, and by measure type.
    changes: FxHashMap<(*const Units, &'static str), Change>,
    measures: FxHashMap<AttributeInfo, Option<&'static str>>,
}

impl<'u> Converter<'u> {
    #[inline]
    pub fn new((source, from): (&Store, &'u Units), (target, to): (&Store, &'u Units)) -> Self {
        let currencies = currency(source).zip(currency(target));
        Self {
            from,
            to,
            has_other_currency: currencies.is_some_and(|(a, b)| a != b),
            changes: FxHashMap::default(),
            measures: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn convert(&mut self, holder: Instance<'_>, values: &mut [OwnedValue]) -> Result<()> {
        let mut convert = || {
            if is::<IfcPcurve>(holder) || is::<IfcPolynomialCurve>(holder) {
                self.require_same_geometry_units(holder)?;
            }
            for ((attribute, _), value) in holder.attributes().zip(&mut *values) {
                let declared = self.measures.entry(attribute);
                let declared = *declared.or_insert_with(|| measure_of(attribute.ty()));
                self.convert_value(holder, attribute, declared, value)?;
            }
            Ok(())
        };
        convert().map_err(|error| {
            about(
                format_args!("{holder} cannot be converted to the model's units"),
                &error,
            )
        })
    }

    #[inline]
    fn convert_value(
        &mut self,
        holder: Instance<'_>,
        attribute: AttributeInfo,
        declared: Option<&'static str>,
        value: &mut OwnedValue,
    ) -> Result<()> {
        match (value, declared) {
            (OwnedValue::Unset | OwnedValue::Derived, _) => {}
            (OwnedValue::Typed(name, inner), _) => {
                let measure = holder
                    .store()
                    .schema()
                    .named_type(name)
                    .and_then(measure_of);
                self.convert_value(holder, attribute, measure, inner)?;
            }
            (value, Some(measure)) => {
                if let Some((from, to)) = self.change_for(holder, attribute, measure)? {
                    map_numbers(value, &|number| to.from_si(from.to_si(number)));
                }
            }
            (OwnedValue::List(members), None) => {
                for member in members {
                    self.convert_value(holder, attribute, None, member)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn change_for(
        &mut self,
        holder: Instance<'_>,
        attribute: AttributeInfo,
        measure: &'static str,
    ) -> Result<Change> {
        let is_geometry = is::<IfcGeometricRepresentationItem>(holder);
        if is_geometry && measure == parameter() {
            return self.change_of_parameter(holder);
        }
        // Its own unit is copied with it.
        if !is_geometry && Units::is_overridden(holder, attribute.name()) {
            return Ok(None);
        }
        if measure == money() && self.has_other_currency {
            return Err(refusal("the two projects have different currencies"));
        }
        self.change(holder, measure)
    }

    #[inline]
    fn change(&mut self, holder: Instance<'_>, measure: &'static str) -> Result<Change> {
        let units = self.from.for_object(holder);
        let key = (std::ptr::from_ref(units), measure);
        if let Some(&known) = self.changes.get(&key) {
            return Ok(known);
        }
        let (from, to) = (units.conversion(measure)?, self.to.conversion(measure)?);
        // Exporters round the size of a degree differently.
        let is_same =
            (from.factor() / to.factor() - 1.0).abs() < 1e-12 && from.offset() == to.offset();
        let change = (!is_same).then_some((from, to));
        self.changes.insert(key, change);
        Ok(change)
    }

    #[inline]
    fn change_of_parameter(&mut self, holder: Instance<'_>) -> Result<Change> {
        let is_ratio = is::<IfcBSplineCurve>(holder)
            || is::<IfcBSplineSurface>(holder)
            || is::<IfcTessellatedItem>(holder)
            || is::<IfcReparametrisedCompositeCurveSegment>(holder);
        if is_ratio {
            return Ok(None);
        }
        let angle = self.change(holder, angle())?;
        let curves = std::iter::successors(parametrised_curve(holder), |&curve| {
            curve.get(IfcTrimmedCurve::BASIS_CURVE)?.as_instance()
        });
        match curves.take(MAX_TRIMS).last() {
            Some(curve) if is::<IfcConic>(curve) => Ok(angle),
            // The parameter of a line counts in its vector, which is converted.
            Some(curve)
                if is::<IfcLine>(curve)
                    || is::<IfcPolyline>(curve)
                    || is::<IfcBSplineCurve>(curve) =>
            {
                Ok(None)
            }
            // Theirs is a sum that includes the angles of arcs.
            Some(curve)
                if angle.is_none()
                    && (is::<IfcCompositeCurve>(curve) || is::<IfcIndexedPolyCurve>(curve)) =>
            {
                Ok(None)
            }
            _ => self.require_same_geometry_units(holder).map(|()| None),
        }
    }

    #[inline]
    fn require_same_geometry_units(&mut self, holder: Instance<'_>) -> Result<()> {
        let length = IfcValueView::IfcLengthMeasure(0.0).type_name();
        if self.change(holder, length)?.is_none() && self.change(holder, angle())?.is_none() {
            return Ok(());
        }
        Err(refusal(
            "its parameters depend on the units of length and angle, and those differ",
        ))
    }
}

#[inline]
fn parameter() -> &'static str {
    IfcValueView::IfcParameterValue(0.0).type_name()
}

#[inline]
fn angle() -> &'static str {
    IfcValueView::IfcPlaneAngleMeasure(0.0).type_name()
}

#[inline]
fn money() -> &'static str {
    IfcValueView::IfcMonetaryMeasure(0.0).type_name()
}

/// The curve along which an instance's parameters count.
#[inline]
fn parametrised_curve(holder: Instance<'_>) -> Option<Instance<'_>> {
    let curve = (holder.get(IfcTrimmedCurve::BASIS_CURVE))
        .or_else(|| holder.get(IfcPointOnCurve::BASIS_CURVE))
        .or_else(|| holder.get(IfcSweptDiskSolid::DIRECTRIX))
        .or_else(|| holder.get(IfcDirectrixCurveSweptAreaSolid::DIRECTRIX));
    curve?.as_instance()
}

/// The name of the type, or of its members' type, if its values depend on a unit.
#[inline]
fn measure_of(ty: TypeInfo) -> Option<&'static str> {
    let has_unit =
        |name: &&str| Units::unit_type(name).is_some() || [parameter(), money()].contains(name);
    ty.name().filter(has_unit).or_else(|| match ty.shape() {
        TypeShape::Defined(inner) => measure_of(inner),
        TypeShape::Aggregate(aggregate) => measure_of(aggregate.member),
        _ => None,
    })
}

#[inline]
fn currency(model: &Store) -> Option<String> {
    let units = model
        .all::<IfcUnitAssignment>()
        .flat_map(|it| it.units().into_iter().flatten());
    let mut currencies = units.filter_map(|it| it.instance().get(IfcMonetaryUnit::CURRENCY));
    Some(currencies.next()?.to_string())
}

/// Changes every real in a value.
#[inline]
pub(super) fn map_numbers(value: &mut OwnedValue, change: &dyn Fn(f64) -> f64) {
    match value {
        OwnedValue::Real(number) => *number = change(*number),
        OwnedValue::Typed(_, inner) => map_numbers(inner, change),
        OwnedValue::List(members) => members.iter_mut().for_each(|it| map_numbers(it, change)),
        _ => {}
    }
}
