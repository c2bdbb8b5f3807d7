//! What a release says about one of its standard sets.

use std::fmt;

use crate::CommonEntity;
use crate::any::{self, IfcValueView};

/// A standard property set or quantity set, as one release defines it.
#[derive(Debug, PartialEq, Eq)]
pub struct SetDefinition {
    pub(crate) name: &'static str,
    pub(crate) template: Option<Template>,
    pub(crate) applicability: &'static [Applicability],
    pub(crate) members: &'static [Member],
}

impl SetDefinition {
    /// Its name in a file, such as `Pset_WallCommon`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether its members are quantities and not properties.
    pub fn is_quantity_set(&self) -> bool {
        let mut kinds = self.members.iter().map(Member::kind);
        kinds.any(|kind| matches!(kind, Kind::Quantity(_)))
    }

    /// Whether it belongs on types or on occurrences. IFC2X3 does not say, and IFC4 does not say
    /// for quantity sets.
    pub fn template(&self) -> Option<Template> {
        self.template
    }

    /// The entities that the definition lists. IFC4 lists only `IfcWall` where IFC 4.3 also lists
    /// `IfcWallType`, so use [`applies_to_entity`](Self::applies_to_entity) to test one.
    pub fn applicability(&self) -> &'static [Applicability] {
        self.applicability
    }

    /// Its properties or quantities, in the published order.
    pub fn members(&self) -> &'static [Member] {
        self.members
    }

    /// The member with exactly that name.
    pub fn member(&self, name: &str) -> Option<&'static Member> {
        self.members.iter().find(|member| member.name == name)
    }
}

/// Where a set belongs: the `IfcPropertySetTemplateTypeEnum` of the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Template {
    /// On a type only.
    TypeDrivenOnly,
    /// On a type, on an occurrence, or on both. The occurrence's values win.
    TypeDrivenOverride,
    /// On an occurrence only.
    OccurrenceDriven,
    /// On the performance history of an occurrence.
    PerformanceDriven,
    /// On a material.
    MaterialDriven,
    /// On a profile.
    ProfileDriven,
}

/// An entity that a set applies to, with its subtypes. `Display` writes `IfcCovering/CEILING`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Applicability {
    /// The name of the entity.
    pub entity: &'static str,
    /// If there is one, the set applies only to objects of this predefined or user-defined type,
    /// or to materials of this category.
    pub predefined_type: Option<&'static str>,
}

impl fmt::Display for Applicability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.predefined_type {
            Some(predefined) => f.pad(&format!("{}/{predefined}", self.entity)),
            None => f.pad(self.entity),
        }
    }
}

/// A property or a quantity of a standard set.
#[derive(Debug, PartialEq, Eq)]
pub struct Member {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
}

impl Member {
    /// Its name in a file, such as `FireRating`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it holds.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The name of the IFC type of its values; for a table, of the defined values. A reference and
    /// a complex property have none.
    #[inline]
    pub fn data_type(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Single(ty) | Kind::Bounded(ty) | Kind::List(ty) | Kind::Table(_, ty) => Some(ty),
            Kind::Enumerated(_) => Some(IfcValueView::IfcLabel("").type_name()),
            Kind::Quantity(quantity) => Some(quantity.measure()),
            Kind::Reference(_) | Kind::Complex(..) => None,
        }
    }
}

/// What a [`Member`] holds. Types and entities are given by their names, such as `IfcLabel`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One value of this type.
    Single(&'static str),
    /// A lower bound, an upper bound and a set point of this type.
    Bounded(&'static str),
    /// A list of values of this type.
    List(&'static str),
    /// A table from defining values of the first type to defined values of the second.
    Table(&'static str, &'static str),
    /// One or more items of this enumeration.
    Enumerated(&'static Enumeration),
    /// A reference to an instance of this entity.
    Reference(&'static str),
    /// A group of properties, with its usage name.
    Complex(&'static str, &'static [Member]),
    /// A quantity.
    Quantity(Quantity),
}

impl Kind {
    /// The entity that holds such a member in a file, such as `IfcPropertySingleValue`.
    pub fn entity(self) -> &'static str {
        match self {
            Self::Single(_) => any::IfcPropertySingleValue::name(),
            Self::Bounded(_) => any::IfcPropertyBoundedValue::name(),
            Self::List(_) => any::IfcPropertyListValue::name(),
            Self::Table(..) => any::IfcPropertyTableValue::name(),
            Self::Enumerated(_) => any::IfcPropertyEnumeratedValue::name(),
            Self::Reference(_) => any::IfcPropertyReferenceValue::name(),
            Self::Complex(..) => any::IfcComplexProperty::name(),
            Self::Quantity(quantity) => quantity.entity_and_measure().0,
        }
    }
}

/// A short phrase, such as `list of IfcLabel`.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Single(ty) => (*ty).to_owned(),
            Self::Bounded(ty) => format!("range of {ty}"),
            Self::List(ty) => format!("list of {ty}"),
            Self::Table(from, to) => format!("table from {from} to {to}"),
            Self::Enumerated(enumeration) => enumeration.name.to_owned(),
            Self::Reference(entity) => format!("reference to {entity}"),
            Self::Complex(usage, _) => format!("complex property {usage}"),
            Self::Quantity(_) => self.entity().to_owned(),
        })
    }
}

/// The values that an enumerated property may have.
#[derive(Debug, PartialEq, Eq)]
pub struct Enumeration {
    pub(crate) name: &'static str,
    pub(crate) items: &'static [&'static str],
}

impl Enumeration {
    /// Its name, such as `PEnum_ElementStatus`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its items, as a file spells them.
    pub fn items(&self) -> &'static [&'static str] {
        self.items
    }
}

/// What a quantity measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// A length.
    Length,
    /// An area.
    Area,
    /// A volume.
    Volume,
    /// A number of things.
    Count,
    /// A mass.
    Weight,
    /// A duration.
    Time,
    /// A plain number.
    Number,
}

impl Quantity {
    /// The name of the IFC type of its value, such as `IfcLengthMeasure`.
    #[inline]
    pub fn measure(self) -> &'static str {
        self.entity_and_measure().1.type_name()
    }

    fn entity_and_measure(self) -> (&'static str, IfcValueView<'static>) {
        use IfcValueView::*;
        match self {
            Self::Length => (any::IfcQuantityLength::name(), IfcLengthMeasure(0.0)),
            Self::Area => (any::IfcQuantityArea::name(), IfcAreaMeasure(0.0)),
            Self::Volume => (any::IfcQuantityVolume::name(), IfcVolumeMeasure(0.0)),
            Self::Count => (any::IfcQuantityCount::name(), IfcCountMeasure(0.0)),
            Self::Weight => (any::IfcQuantityWeight::name(), IfcMassMeasure(0.0)),
            Self::Time => (any::IfcQuantityTime::name(), IfcTimeMeasure(0.0)),
            Self::Number => (any::IfcQuantityNumber::name(), IfcNumericMeasure(0.0)),
        }
    }
}
