//! Finds the project or project library whose units an instance is given in.

use std::collections::HashSet;
use std::iter::successors;

use crate::any::{
    IfcContext, IfcContextView, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcPropertyDefinition, IfcRelAssociates, IfcRelDefinesByProperties, IfcTypeObject,
};
use crate::element::MAX_DEPTH;
use crate::element::access::{given, members};
use crate::{Instance, Value};

/// How many instances the search from a resource to the objects that use it may visit.
const MAX_USERS: usize = 256;

/// The reference to its `IfcUnitAssignment`, even if that is damaged.
#[inline]
pub(super) fn assignment_of(context: IfcContextView<'_>) -> Option<Value<'_>> {
    given(context.into(), IfcContext::UNITS_IN_CONTEXT)
}

/// The contexts with units that an object is or belongs to, the nearest first.
#[inline]
pub(super) fn around(
    object: IfcObjectDefinitionView<'_>,
) -> impl Iterator<Item = IfcContextView<'_>> {
    successors(Some(object), |object| outer(*object))
        .take(MAX_DEPTH)
        .filter_map(|object| object.downcast::<IfcContext>())
        .filter(|context| assignment_of(*context).is_some())
}

#[inline]
fn outer(object: IfcObjectDefinitionView<'_>) -> Option<IfcObjectDefinitionView<'_>> {
    let declaring = object
        .has_context()
        .find_map(|it| it.relating_context().ok());
    let occurrence = || object.downcast::<IfcTypeObject>()?.occurrences().next();
    (declaring.map(|it| it.upcast::<IfcObjectDefinition>()))
        .or_else(|| object.parent())
        .or_else(|| Some(occurrence()?.upcast::<IfcObjectDefinition>()))
}

/// The context that declares a property set directly.
#[inline]
pub(in crate::element) fn declaring(set: Instance<'_>) -> Option<IfcContextView<'_>> {
    let mut declarations = set.downcast::<IfcPropertyDefinition>()?.has_context();
    declarations.find_map(|it| it.relating_context().ok())
}

/// The nearest context of an object. For anything else, those of the nearest objects that use it.
#[inline]
pub(super) fn contexts_of(instance: Instance<'_>) -> Vec<IfcContextView<'_>> {
    let (mut level, mut seen) = (vec![instance], HashSet::new());
    while !level.is_empty() {
        let objects = level.iter().filter_map(|it| object_for(*it));
        let contexts = Vec::from_iter(objects.filter_map(|object| around(object).next()));
        if !contexts.is_empty() {
            return contexts;
        }
        let budget = MAX_USERS - seen.len();
        let resources = level.iter().filter(|it| object_for(**it).is_none());
        let users = resources.flat_map(Instance::uses).map(|(user, _)| user);
        level = users.filter(|it| seen.insert(*it)).take(budget).collect();
    }
    Vec::new()
}

/// The object that an instance is, or that it attaches something to.
#[inline]
fn object_for(instance: Instance<'_>) -> Option<IfcObjectDefinitionView<'_>> {
    let related = || {
        let defined = instance.get(IfcRelDefinesByProperties::RELATED_OBJECTS);
        defined.or_else(|| instance.get(IfcRelAssociates::RELATED_OBJECTS))
    };
    (instance.downcast::<IfcObjectDefinition>())
        .or_else(|| Some(declaring(instance)?.upcast::<IfcObjectDefinition>()))
        .or_else(|| members::<IfcObjectDefinition>(related()).next())
}
