//! The property sets of materials and profiles, which are attached without a relationship.

#[cfg(feature = "any")]
use {
    super::{Property, PropertySet},
    crate::any::IfcMaterialDefinitionView,
};

use crate::any::{
    IfcExtendedMaterialProperties, IfcExtendedProperties, IfcMaterialDefinition,
    IfcMaterialProperties, IfcProfileDef, IfcProfileProperties,
};
use crate::{Instance, Value};

#[cfg(feature = "any")]
impl<'m> IfcMaterialDefinitionView<'m> {
    /// A property, by the name of its set and its own.
    pub fn property(&self, set: &str, name: &str) -> Option<Property<'m>> {
        let sets = PropertySet::merged(self.instance(), Some(set));
        sets.iter().find_map(|set| set.get(name))
    }

    /// Its property sets. Those of the same name are merged.
    pub fn property_sets(&self) -> Vec<PropertySet<'m>> {
        PropertySet::merged(self.instance(), None)
    }
}

#[inline]
pub(super) fn is_set(set: Instance<'_>) -> bool {
    set.downcast::<IfcMaterialProperties>().is_some()
        || set.downcast::<IfcProfileProperties>().is_some()
}

#[inline]
pub(super) fn name(set: Instance<'_>) -> Option<&str> {
    set.downcast::<IfcExtendedProperties>()?.name()
}

#[inline]
pub(super) fn members(set: Instance<'_>) -> Option<Value<'_>> {
    (set.get(IfcExtendedProperties::PROPERTIES))
        .or_else(|| set.get(IfcExtendedMaterialProperties::EXTENDED_PROPERTIES))
}

#[inline]
pub(super) fn sets_of(owner: Instance<'_>) -> Vec<Instance<'_>> {
    let is_resource = owner.downcast::<IfcMaterialDefinition>().is_some()
        || owner.downcast::<IfcProfileDef>().is_some();
    let mut sets = Vec::new();
    if is_resource {
        sets.extend(owner.referrers().filter(|it| is_set(*it)));
    }
    sets
}
