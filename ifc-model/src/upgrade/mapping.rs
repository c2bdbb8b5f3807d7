//! The types of the generated tables in `generated/upgrade/`.

use super::fit::Fit;
use super::form::Shape;
use super::work::Upgrade;
use crate::Instance;

type Name = &'static str;

/// What changes from one release to another. What it does not list keeps its name and its values.
pub(crate) struct Mapping {
    /// The name of the old schema.
    pub from: Name,
    /// The name of the new schema.
    pub to: Name,
    pub entities: &'static [(Name, Fate)],
    /// By the old entity and attribute. An instance takes the row of its own entity, or else that
    /// of the entity which declares the attribute.
    pub attributes: &'static [(Name, Name, Treatment)],
    /// The old entity, an attribute of its successor, and the item that it gets if it has no value.
    pub defaults: &'static [(Name, Name, Name)],
    /// By the old enumeration, the new one and the old item.
    pub items: &'static [(Name, Name, Name, Item)],
    /// The type that a value in a `SELECT` gets if it does not fit its own. `None` drops the value.
    pub types: &'static [(Name, Option<Name>)],
    pub conversions: &'static [fn(&mut Upgrade<'_>)],
}

/// What happens to the instances of an entity.
#[derive(Clone, Copy)]
pub(crate) enum Fate {
    Becomes(Name),
    /// The function turns each reference to one into a value of the shape that is wanted there.
    Dissolves(fn(Instance<'_>, &Shape) -> Fit),
    /// They are lost, unless a conversion finds a place for them.
    Ends,
}

/// What happens to the values of an attribute.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Treatment {
    /// Each fits the attribute of the same name.
    Copied,
    /// They go to the attribute of the same name, by the general rules for a change of type.
    Fitted,
    /// The same, for the attribute of this name.
    Renamed(Name),
    /// They have no attribute to go to, and become properties if possible.
    Displaced(Place),
    /// They stay only if they cannot become properties.
    Deprecated(Place),
    /// They say nothing that the new model does not.
    Redundant,
}

/// The names of the property set and the property that take an attribute's value, if it has its own.
pub(crate) type Place = Option<(Name, Name)>;

/// What stands for an item that an enumeration has lost.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    /// The same thing under another name.
    Renamed(Name),
    /// Something more general, so the old word is worth keeping.
    Replaced(Name),
}
