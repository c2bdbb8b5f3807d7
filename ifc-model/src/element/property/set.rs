//! Finds the property sets of an object, and merges them with those of its type.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::{Property, resource};
use crate::any::{
    IfcContext, IfcElementQuantity, IfcObject, IfcObjectDefinitionView, IfcPropertySet,
    IfcPropertySetDefinition, IfcRelDefinesByProperties, IfcRelOverridesProperties, IfcRoot,
    IfcTypeObject,
};
use crate::element::access::{given, instances_in};
use crate::element::type_of;
use crate::reflect::EntityInfo;
use crate::{Instance, Value};

/// A property set, a quantity set or a predefined set, with its properties.
#[derive(Clone, Debug)]
pub struct PropertySet<'m> {
    instance: Instance<'m>,
    name: Option<&'m str>,
    label: Cow<'m, str>,
    is_predefined: bool,
    properties: Vec<Property<'m>>,
}

impl<'m> IfcObjectDefinitionView<'m> {
    /// A property or a quantity, by the name of its set and its own. It is the object's own, or
    /// else its type's. A predefined set is also found by the name of its entity.
    #[inline]
    pub fn property(&self, set: &str, name: &str) -> Option<Property<'m>> {
        let sets = PropertySet::merged(self.instance(), Some(set));
        sets.iter().find_map(|set| set.get(name))
    }

    /// All its property sets and quantity sets, merged with those of its type.
    ///
    /// Sets of the same name become one, whose properties are sorted by name, and in which the
    /// object overrides its type property by property. Sets without a name stay apart. So do
    /// predefined sets of which there are several, such as one for each panel of a window.
    #[cfg(feature = "any")]
    pub fn property_sets(&self) -> Vec<PropertySet<'m>> {
        PropertySet::merged(self.instance(), None)
    }

    /// The sets that it has itself, as the file has them: without its type's, and not merged.
    #[inline]
    pub fn own_property_sets(&self) -> Vec<PropertySet<'m>> {
        PropertySet::own(self.instance(), None)
    }
}

impl<'m> PropertySet<'m> {
    /// Like [`property_sets`](IfcObjectDefinitionView::property_sets), for any instance,
    /// including materials and profiles.
    pub fn all_of(owner: impl Into<Instance<'m>>) -> Vec<Self> {
        Self::merged(owner.into(), None)
    }

    /// Reads one set, whatever has it. It is empty if the instance is no set.
    pub fn read(set: impl Into<Instance<'m>>) -> Self {
        let set = set.into();
        Self::of(set, set)
    }

    /// Its name, if the file gives one.
    #[inline]
    pub fn name(&self) -> Option<&'m str> {
        self.name
    }

    /// Its name, or else that of its entity. Among merged sets it is unique: a second set with the
    /// same label gets ` (2)` added.
    #[inline]
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The set itself. Of several that were merged, it is the last, and so the occurrence's.
    #[inline]
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// Whether the schema fixes its properties as attributes, as for `IfcDoorLiningProperties`.
    /// Those that are unset are left out.
    #[inline]
    pub fn is_predefined(&self) -> bool {
        self.is_predefined
    }

    /// Its properties or quantities.
    #[inline]
    pub fn properties(&self) -> &[Property<'m>] {
        &self.properties
    }

    /// The property of that name; the last if there are several.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Property<'m>> {
        self.properties.iter().rfind(|it| it.name == name).copied()
    }

    #[inline]
    fn of(set: Instance<'m>, owner: Instance<'m>) -> Self {
        let members = set.get(IfcPropertySet::HAS_PROPERTIES);
        let members = members.or_else(|| set.get(IfcElementQuantity::QUANTITIES));
        let members = members.or_else(|| resource::members(set));
        let properties = match members {
            Some(_) => {
                Vec::from_iter(instances_in(members).filter_map(|it| Property::of(it, set, owner)))
            }
            None => attributes_of(set, owner),
        };
        let name = name_of(set);
        let label = name
            .filter(|it| !it.is_empty())
            .unwrap_or(set.entity_name());
        Self {
            instance: set,
            name,
            label: label.into(),
            is_predefined: members.is_none(),
            properties,
        }
    }

    /// With `only`, the sets of that name.
    #[inline]
    pub(crate) fn own(owner: Instance<'m>, only: Option<&str>) -> Vec<Self> {
        let is_wanted = |set: Instance<'_>| {
            only.is_none_or(|only| name_of(set) == Some(only) || set.entity_name() == only)
        };
        let sets = sets_of(owner)
            .into_iter()
            .filter(|(set, _)| is_wanted(*set));
        let sets = sets.map(|(instance, overriding)| {
            let mut set = Self::of(instance, owner);
            let overriding =
                instances_in(overriding).filter_map(|it| Property::of(it, instance, owner));
            let overriding = Vec::from_iter(overriding);
            if !overriding.is_empty() {
                let names = HashSet::<&str>::from_iter(overriding.iter().map(|it| it.name));
                set.properties.retain(|it| !names.contains(it.name));
                set.properties.extend(overriding);
            }
            set
        });
        sets.collect()
    }

    #[inline]
    pub(crate) fn merged(owner: Instance<'m>, only: Option<&str>) -> Vec<Self> {
        let inherited = type_of(owner).map_or_else(Vec::new, |it| Self::own(it, only));
        let own = Self::own(owner, only);
        // Nothing says which of several predefined sets an occurrence means to override.
        let mut repeated = HashSet::new();
        for sets in [&inherited, &own] {
            let mut seen = HashSet::new();
            let keys = sets
                .iter()
                .filter(|it| it.is_predefined)
                .filter_map(Self::key);
            repeated.extend(keys.filter(|key| !seen.insert(*key)));
        }
        let (mut merged, mut positions) = (Vec::<Self>::new(), HashMap::new());
        for set in inherited.into_iter().chain(own) {
            let key = set.key().filter(|key| !repeated.contains(key));
            let position = key.map(|key| *positions.entry(key).or_insert(merged.len()));
            match position.and_then(|position| merged.get_mut(position)) {
                Some(earlier) => {
                    earlier.instance = set.instance;
                    earlier.properties.extend(set.properties);
                }
                None => merged.push(set),
            }
        }
        for set in &mut merged {
            // The sort is stable, so the last of each name comes first and is kept.
            set.properties.reverse();
            tiny_sort::stable::sort_by_key(&mut set.properties, |it| it.name);
            set.properties.dedup_by_key(|it| it.name);
        }
        if positions.len() < merged.len() || merged.iter().any(|it| it.is_predefined) {
            make_labels_unique(&mut merged);
        }
        merged
    }

    /// Sets with the same key are one set: the entity of a predefined set, and the name.
    #[inline]
    fn key(&self) -> Option<(Option<&'m str>, &'m str)> {
        let name = self.name.unwrap_or_default();
        let entity = self.is_predefined.then(|| self.instance.entity_name());
        (self.is_predefined || !name.is_empty()).then_some((entity, name))
    }
}

/// An ordinary set with a name always keeps that as its label.
#[inline]
fn make_labels_unique(sets: &mut [PropertySet<'_>]) {
    let is_fixed = |set: &PropertySet<'_>| matches!(set.key(), Some((None, _)));
    let fixed = sets.iter().filter(|it| is_fixed(it));
    let mut taken = HashSet::<_>::from_iter(fixed.map(|it| it.label.clone()));
    let mut counts = HashMap::new();
    for set in sets.iter_mut().filter(|it| !is_fixed(it)) {
        let base = set.label.clone();
        let count = counts.entry(base.clone()).or_insert(1);
        while !taken.insert(set.label.clone()) {
            *count += 1;
            set.label = format!("{base} ({count})").into();
        }
    }
}

#[inline]
fn name_of(set: Instance<'_>) -> Option<&str> {
    match set.downcast::<IfcRoot>() {
        Some(root) => root.name(),
        None => resource::name(set),
    }
}

/// The attributes of a predefined set that hold values.
#[inline]
fn attributes_of<'m>(set: Instance<'m>, owner: Instance<'m>) -> Vec<Property<'m>> {
    if set.downcast::<IfcPropertySetDefinition>().is_none() && !resource::is_set(set) {
        return Vec::new();
    }
    // What the topmost entity declares identifies the set, and is no property.
    let is_property = |entity: EntityInfo| entity.supertypes().len() > 0;
    let attributes = set.attributes().filter(|(attribute, value)| {
        !value.is_unset() && is_property(attribute.first_declaration().declared_by())
    });
    attributes
        .map(|(attribute, _)| Property::held_by(set, attribute, owner))
        .collect()
}

/// The sets that an instance has itself, each once, with the properties that override those of the
/// set for this instance.
#[inline]
pub(in crate::element) fn sets_of(owner: Instance<'_>) -> Vec<(Instance<'_>, Option<Value<'_>>)> {
    let is_set = |it: &Instance<'_>| it.downcast::<IfcPropertySetDefinition>().is_some();
    let of_type = instances_in(given(owner, IfcTypeObject::HAS_PROPERTY_SETS)).filter(is_set);
    let direct = of_type.chain(resource::sets_of(owner));
    let mut sets = Vec::from_iter(direct.map(|set| (set, None)));
    let definitions = match owner.downcast::<IfcObject>() {
        Some(object) => Some(object.is_defined_by()),
        None => owner.downcast::<IfcContext>().map(|it| it.is_defined_by()),
    };
    for definition in definitions.into_iter().flatten() {
        let related = definition.get(IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION);
        let overriding = definition.get(IfcRelOverridesProperties::OVERRIDING_PROPERTIES);
        sets.extend(
            instances_in(related)
                .filter(is_set)
                .map(|set| (set, overriding)),
        );
    }
    if sets.len() > 1 {
        // A set that is attached both plainly and with overrides counts once, with them, and last.
        tiny_sort::stable::sort_by_key(&mut sets, |(_, overriding)| overriding.is_some());
        let mut seen = HashSet::with_capacity(sets.len());
        sets.reverse();
        sets.retain(|(set, _)| seen.insert(*set));
        sets.reverse();
    }
    sets
}
