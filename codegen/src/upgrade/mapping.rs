//! What an upgrade from one release to another does. It lists only what changes.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::EntityId;

/// Names on the left of each table are those of the old release.
pub(super) struct Mapping<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub entities: BTreeMap<&'a str, Fate<'a>>,
    /// By entity and attribute. An instance takes the row of its own entity, or else that of the
    /// entity which declares the attribute.
    pub attributes: BTreeMap<(&'a str, &'a str), Treatment<'a>>,
    /// The item that a newly required attribute gets, by the old entity and the new attribute.
    pub defaults: BTreeMap<(&'a str, &'a str), &'a str>,
    /// By the old enumeration, the new one and the old item.
    pub items: BTreeMap<(&'a str, &'a str, &'a str), Item<'a>>,
    /// The type that a value in a `SELECT` gets if it does not fit its own. `None` drops it.
    pub types: BTreeMap<&'a str, Option<&'a str>>,
    /// The conversions to run, each after its position in the annotation.
    pub conversions: BTreeSet<(usize, &'a str)>,
}

impl<'a> Mapping<'a> {
    pub fn new(from: &'a str, to: &'a str) -> Self {
        Self {
            from,
            to,
            entities: BTreeMap::new(),
            attributes: BTreeMap::new(),
            defaults: BTreeMap::new(),
            items: BTreeMap::new(),
            types: BTreeMap::new(),
            conversions: BTreeSet::new(),
        }
    }
}

/// What happens to the instances of an entity.
#[derive(Clone, Copy)]
pub(super) enum Fate<'a> {
    /// They become instances of this entity of the new release, which has this name.
    Becomes(EntityId, &'a str),
    /// The function turns each reference to one into a value.
    Dissolves(&'a str),
    /// They are lost, unless a conversion finds a place for them.
    Ends,
}

/// What happens to the values of an attribute.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Treatment<'a> {
    /// Each fits the attribute of the same name.
    Copied,
    /// They go to the attribute of this name, by the general rules for a change of type.
    Fitted(&'a str),
    /// They have no attribute to go to, and are kept elsewhere if possible.
    Displaced(Place<'a>),
    /// They stay only if they cannot be kept elsewhere.
    Deprecated(Place<'a>),
    /// They say nothing that the new model does not.
    Redundant,
}

/// The property set and the property that the annotation gives for an attribute.
pub(super) type Place<'a> = Option<(&'a str, &'a str)>;

/// What stands for an item that an enumeration has lost.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    /// The same thing under another name.
    Renamed(&'a str),
    /// Something more general, so the old word is worth keeping.
    Replaced(&'a str),
}
