//! The one policy for units.

mod assignment;
mod context;
mod conversion;
mod measure;
mod own;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use assignment::Assignment;
pub(super) use context::declaring;
use context::{around, assignment_of, contexts_of};
pub use conversion::Conversion;
use measure::UnitType;

use crate::any::{
    IfcContext, IfcContextView, IfcObjectDefinition, IfcProject, IfcUnitAssignment, IfcUnitEnum,
};
use crate::{Error, ErrorKind, Instance, Result, Store, Value};

/// A conversion, or the reason why there is none.
type Resolved = std::result::Result<Conversion, String>;

#[inline]
fn into_error(cause: String) -> Error {
    Error::new(ErrorKind::Attribute, cause)
}

/// The units of a model, and the way from each to SI.
///
/// The unit of a value is the first of these that the model gives:
///
/// 1. the unit of its property or quantity;
/// 2. the unit of the property's enumeration;
/// 3. the unit of the project library that declares the object;
/// 4. the unit of the object's project;
/// 5. the SI unit.
///
/// A unit that is damaged or ambiguous is never replaced by the next one in this list. The value
/// then has no number, and the error says why. See [`Conversion`] for how numbers are rounded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Units {
    assignment: Assignment,
    scope: Scope,
}

/// What the assignment of a [`Units`] is valid for.
#[derive(Clone, Debug, Default, PartialEq)]
enum Scope {
    /// The whole model.
    #[default]
    Model,
    /// The project or library with this number.
    Context(u64),
    /// What belongs to none of these contexts, whose units differ.
    Rest {
        contexts: BTreeMap<u64, Units>,
        /// For a resource that contexts with different units share.
        shared: Box<Units>,
    },
}

impl Units {
    /// The units of all projects and libraries in a model. This searches the model, so keep the
    /// result.
    #[inline]
    pub fn of(model: &Store) -> Self {
        let (mut contexts, mut projects, mut known) = (BTreeMap::new(), Vec::new(), HashMap::new());
        for context in model
            .all::<IfcContext>()
            .filter(|it| assignment_of(*it).is_some())
        {
            contexts.insert(context.number(), Self::of_context(context, &mut known));
            projects.extend(context.downcast::<IfcProject>().map(|it| it.number()));
        }
        let of_all = || contexts.values().map(|it| &it.assignment);
        let of_all_contexts = Assignment::common(of_all(), "projects and libraries of the model");
        let assignment = if contexts.is_empty() {
            // The project's record may be unreadable while its units are whole.
            let read = |it: Instance<'_>| Assignment::read(Value::Reference(it), it);
            let orphans =
                Vec::from_iter(model.all::<IfcUnitAssignment>().map(|it| read(it.into())));
            Assignment::common(orphans.iter(), "unit assignments of the model")
        } else if projects.is_empty() {
            of_all_contexts.clone()
        } else {
            let of_projects = projects.iter().map(|number| &contexts[number].assignment);
            Assignment::common(of_projects, "projects of the model")
        };
        if of_all().all(|it| *it == assignment) {
            return Self::everywhere(assignment);
        }
        let shared = Box::new(Self::everywhere(of_all_contexts));
        let scope = Scope::Rest { contexts, shared };
        Self { assignment, scope }
    }

    /// The units of one object, found by going up to its project or library.
    ///
    /// This is for a caller that cannot keep [`Units::of`]. It searches the model only if the
    /// object belongs to no project.
    pub fn at<'m>(object: impl Into<Instance<'m>>) -> Self {
        let object = object.into();
        let definition = object.downcast::<IfcObjectDefinition>();
        match definition.and_then(|it| around(it).next()) {
            Some(context) => Self::of_context(context, &mut HashMap::new()),
            None => Self::of(object.store()).for_object(object).clone(),
        }
    }

    #[inline]
    fn everywhere(assignment: Assignment) -> Self {
        let scope = Scope::Model;
        Self { assignment, scope }
    }

    /// `known` holds the assignments that were read before, since contexts may share one.
    #[inline]
    fn of_context<'m>(
        context: IfcContextView<'m>,
        known: &mut HashMap<Option<Instance<'m>>, Assignment>,
    ) -> Self {
        let mut assignment = Assignment::default();
        for outer in around(context.upcast::<IfcObjectDefinition>()) {
            if let Some(reference) = assignment_of(outer) {
                let read = || Assignment::read(reference, outer.into());
                assignment.inherit(known.entry(reference.as_instance()).or_insert_with(read));
            }
        }
        let scope = Scope::Context(context.number());
        Self { assignment, scope }
    }

    /// Of the units that [`Units::of`] found, those of the library or project that an object
    /// belongs to. For a resource such as a material, those of the objects that use it.
    pub fn for_object<'m>(&self, object: impl Into<Instance<'m>>) -> &Self {
        self.select(object.into())
    }

    #[inline]
    fn select(&self, object: Instance<'_>) -> &Self {
        let Scope::Rest { contexts, shared } = &self.scope else {
            return self;
        };
        let found = contexts_of(object);
        let mut found = found.iter().filter_map(|it| contexts.get(&it.number()));
        match found.next() {
            None => self,
            Some(first) if found.all(|it| it.assignment == first.assignment) => first,
            Some(_) => shared,
        }
    }

    /// Like `select`, but also right if these are the units of another context than the object's.
    #[inline]
    fn in_force(&self, object: Instance<'_>) -> Cow<'_, Self> {
        if let Scope::Context(number) = self.scope
            && contexts_of(object).iter().any(|it| it.number() != number)
        {
            return Cow::Owned(Self::at(object));
        }
        Cow::Borrowed(self.select(object))
    }

    /// Metres per unit of length: 0.001 in a model in millimetres.
    #[inline]
    pub fn length(&self) -> Option<f64> {
        self.factor_of(UnitType::Named(IfcUnitEnum::LengthUnit))
    }

    /// Square metres per unit of area.
    #[inline]
    pub fn area(&self) -> Option<f64> {
        self.factor_of(UnitType::Named(IfcUnitEnum::AreaUnit))
    }

    /// Radians per unit of plane angle.
    #[inline]
    pub fn angle(&self) -> Option<f64> {
        self.factor_of(UnitType::Named(IfcUnitEnum::PlaneAngleUnit))
    }

    /// The factor for an item of `IfcUnitEnum` or `IfcDerivedUnitEnum`, such as `"VOLUMEUNIT"`, in
    /// any case. It is `None` for any other name, and for a damaged or ambiguous unit.
    ///
    /// The factor of a temperature suits differences only; see [`conversion`](Self::conversion).
    #[inline]
    pub fn factor(&self, unit_type: &str) -> Option<f64> {
        self.factor_of(UnitType::named(unit_type).filter(|it| !it.is_user_defined())?)
    }

    #[inline]
    fn factor_of(&self, unit_type: UnitType) -> Option<f64> {
        self.assignment.get(unit_type).ok().map(Conversion::factor)
    }

    /// The kind of unit that values of a type have: `"LENGTHUNIT"` for `IfcPositiveLengthMeasure`.
    /// It is `None` for a type without a unit, such as a label, a ratio or a count.
    #[inline]
    pub fn unit_type(measure: &str) -> Option<&'static str> {
        UnitType::of_measure(measure).map(UnitType::as_str)
    }

    /// The project's conversion for values of a type, such as `IfcPositiveLengthMeasure`, in any
    /// case. For a type that has no [unit](Self::unit_type) it is the identity.
    ///
    /// # Errors
    ///
    /// If the unit is damaged or ambiguous.
    #[inline]
    pub fn conversion(&self, measure: &str) -> Result<Conversion> {
        let assigned = UnitType::of_measure(measure).map(|it| self.assignment.get(it));
        assigned
            .unwrap_or(Ok(Conversion::IDENTITY))
            .map_err(into_error)
    }

    /// The conversion for a value of the type `measure` in an attribute of any instance. It heeds
    /// the instance's own unit, and the library or project that the instance belongs to.
    ///
    /// # Errors
    ///
    /// If the unit is damaged or ambiguous, or does not fit the type.
    pub fn conversion_for<'m>(
        &self,
        holder: impl Into<Instance<'m>>,
        attribute: &str,
        measure: &str,
    ) -> Result<Conversion> {
        let holder = holder.into();
        self.conversion_within(holder, holder, attribute, measure)
    }

    /// Whether the instance gives the values of an attribute a unit of their own.
    #[cfg(feature = "any")]
    #[inline]
    pub(crate) fn is_overridden(holder: Instance<'_>, attribute: &str) -> bool {
        own::own_unit(holder, attribute).is_some()
    }

    /// `object` is what `holder` describes, and so decides on the project.
    #[inline]
    pub(super) fn conversion_within(
        &self,
        object: Instance<'_>,
        holder: Instance<'_>,
        attribute: &str,
        measure: &str,
    ) -> Result<Conversion> {
        let unit_type = UnitType::of_measure(measure);
        own::conversion(holder, attribute, unit_type)
            .or_else(|| unit_type.map(|it| self.in_force(object).assignment.get(it)))
            .unwrap_or(Ok(Conversion::IDENTITY))
            .map_err(into_error)
    }

    /// One sentence for each assigned unit that is damaged or ambiguous.
    #[inline]
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        let mut warnings = BTreeSet::from_iter(self.assignment.faults());
        if let Scope::Rest { contexts, .. } = &self.scope {
            warnings.extend(contexts.values().flat_map(|it| it.assignment.faults()));
        }
        warnings.into_iter()
    }
}

/// Applies a conversion, and fails if the result is too large for a real.
#[inline]
pub(super) fn convert(conversion: Conversion, number: f64, holder: Instance<'_>) -> Result<f64> {
    let converted = Some(conversion.to_si(number)).filter(|it| it.is_finite());
    converted.ok_or_else(|| {
        into_error(format!(
            "{holder}: {number:e} is too large to convert to SI"
        ))
    })
}

/// The conversion of the unit that `holder` names for an attribute, or else the identity.
#[inline]
pub(super) fn own_conversion(
    holder: Instance<'_>,
    attribute: &str,
    measure: &str,
) -> Result<Conversion> {
    let own = own::conversion(holder, attribute, UnitType::of_measure(measure));
    own.unwrap_or(Ok(Conversion::IDENTITY)).map_err(into_error)
}
