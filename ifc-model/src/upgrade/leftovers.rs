//! Keeps the values that no attribute of the new release takes, as properties of their instance.

use super::form::Holder;
use super::mapping::Place;
use super::read::{Read, is};
use super::work::Upgrade;
use crate::any::{
    IfcExtendedProperties, IfcMaterialProperties, IfcObjectDefinition, IfcProfileProperties,
    IfcPropertySet, IfcPropertySetDefinition, IfcRelDefinesByProperties, IfcRoot, IfcTypeObject,
};
use crate::element::{FORMER_ATTRIBUTES, PropertySet};
use crate::reflect::AttributeInfo;
use crate::{AnyId, Instance, Value, pset};

/// A value of the source that is not in the new model yet.
#[derive(Clone, Copy)]
pub(crate) struct Leftover<'m> {
    /// The instance that had the value.
    pub origin: Instance<'m>,
    pub attribute: AttributeInfo,
    pub value: Value<'m>,
    pub place: Place,
    /// The new attribute that it did not fit.
    pub destination: Option<&'static str>,
}

impl<'m> Leftover<'m> {
    pub fn new(origin: Instance<'m>, attribute: AttributeInfo, value: Value<'m>) -> Self {
        Self {
            origin,
            attribute,
            value,
            place: None,
            destination: None,
        }
    }
}

/// The start of a value, for a message.
pub(super) fn shown(value: Value<'_>) -> String {
    express_runtime::family::brief(value)
}

/// Whether a property set serves one object or type and no other.
pub(super) fn has_one_user(set: Instance<'_>) -> bool {
    set.downcast::<IfcPropertySetDefinition>()
        .is_some_and(|set| {
            let related =
                |it: Instance<'_>| it.member_count(IfcRelDefinesByProperties::RELATED_OBJECTS);
            let objects: usize = set
                .defines_occurrence()
                .take(2)
                .map(|it| related(it.instance()))
                .sum();
            objects + set.defines_type().take(2).count() == 1
        })
}

impl<'m> Upgrade<'m> {
    /// Has a value kept by `holder`, unless a conversion takes it before the end.
    pub(super) fn leave_over(&mut self, holder: AnyId, leftover: Leftover<'m>) {
        self.leftovers.entry(holder).or_default().push(leftover);
    }

    pub(super) fn take_leftovers(
        &mut self,
        id: AnyId,
        is_wanted: &dyn Fn(&Leftover<'m>) -> bool,
    ) -> Vec<Leftover<'m>> {
        let Some(leftovers) = self.leftovers.get_mut(&id) else {
            return Vec::new();
        };
        leftovers.extract_if(.., |it| is_wanted(it)).collect()
    }

    /// Notes that a conversion has found a place for the whole value of an old attribute.
    pub(super) fn take(&mut self, instance: Instance<'m>, attribute: impl crate::AttributeKey) {
        let attribute = instance.attribute(attribute);
        self.take_leftovers(instance.id(), &|it| Some(it.attribute) == attribute);
    }

    pub(super) fn place_leftovers(&mut self) {
        for (id, leftovers) in std::mem::take(&mut self.leftovers) {
            if self.removed.contains_key(&id) {
                continue;
            }
            let holder = self.in_source(id).filter(|&it| self.holder(it).is_some());
            for leftover in leftovers {
                if !holder.is_some_and(|holder| self.keep(holder, leftover)) {
                    self.lose_leftover(leftover);
                }
            }
        }
    }

    fn holder(&self, instance: Instance<'_>) -> Option<Holder> {
        let has_extended = self.form::<IfcExtendedProperties>().is_some();
        let holder = self.form_of(instance)?.holder;
        holder.filter(|it| has_extended || matches!(it, Holder::Object | Holder::Type))
    }

    pub(super) fn lose_leftover(&mut self, leftover: Leftover<'m>) {
        let (name, value) = (leftover.attribute.name(), shown(leftover.value));
        let cause = if leftover.destination.is_some() {
            "does not fit"
        } else {
            "has no place"
        };
        let message = format!("{name} is {value}, which {cause} in {}", self.to);
        self.note_loss(leftover.origin.id(), message);
    }

    /// Notes the loss of an attribute's value, if it has one.
    pub(super) fn lose_value(&mut self, instance: Instance<'m>, key: impl crate::AttributeKey) {
        if let Some(attribute) = instance
            .attribute(key)
            .filter(|_| !instance.value(key).is_unset())
        {
            self.lose_leftover(Leftover::new(instance, attribute, instance.value(key)));
        }
    }

    pub(super) fn has_set(&self, holder: Instance<'m>, name: &str) -> bool {
        !own_sets(holder, name).is_empty()
    }

    fn keep(&mut self, holder: Instance<'m>, leftover: Leftover<'m>) -> bool {
        let attribute = leftover.attribute;
        let standard = leftover.place.and_then(|(set, name)| {
            let member = pset::definition(self.to, set)?.member(name)?;
            let fits = member
                .data_type()
                .is_none_or(|it| self.is_in_range(it, leftover.value));
            (fits && self.can_add(holder, set, name)).then_some((set, member))
        });
        let (set, name) = standard.map_or((FORMER_ATTRIBUTES, attribute.name()), |it| {
            (it.0, it.1.name())
        });
        let member = standard.map(|it| it.1);
        let Some(properties) = self.properties_for(name, leftover.value, attribute.ty(), member)
        else {
            return false;
        };
        self.log.count(&[
            attribute.declared_by().name(),
            ".",
            attribute.name(),
            " moved to ",
            set,
        ]);
        self.add_properties(holder, set, name, properties);
        true
    }

    /// Whether a property can join the set of that name without changing what any object has already.
    pub(super) fn can_add(&self, holder: Instance<'m>, set: &str, name: &str) -> bool {
        let is_new = holder
            .downcast::<IfcObjectDefinition>()
            .is_none_or(|it| it.property(set, name).is_none());
        is_new
            && match own_sets(holder, set)[..] {
                [] => true,
                [only] => is::<IfcPropertySet>(only) && has_one_user(only),
                _ => false,
            }
    }

    /// Adds the properties for `name` to the holder's set, or if that has no room, to a numbered one.
    pub(super) fn add_properties(
        &mut self,
        holder: Instance<'m>,
        set: &str,
        name: &str,
        properties: Vec<AnyId>,
    ) {
        if properties.is_empty() {
            return;
        }
        let mut set_name = set.to_owned();
        for number in 2.. {
            let given = self.given_sets.get(&(holder.id(), set_name.clone()));
            let is_taken =
                given.is_some_and(|&set| self.given_names.contains(&(set, name.to_owned())));
            if !is_taken && self.can_add(holder, &set_name, name) {
                break;
            }
            set_name = format!("{set} {number}");
        }
        let key = (holder.id(), set_name);
        let existing = self.given_sets.get(&key).copied();
        let existing = existing.or_else(|| own_sets(holder, &key.1).first().map(|it| it.id()));
        let set = match existing {
            Some(set) => {
                let list = match self.becomes::<IfcPropertySet>(set) {
                    true => IfcPropertySet::HAS_PROPERTIES.name(),
                    false => IfcExtendedProperties::PROPERTIES.name(),
                };
                self.append(set, list, properties);
                set
            }
            None => self.add_set(holder, &key.1, properties),
        };
        self.given_sets.insert(key, set);
        self.given_names.insert((set, name.to_owned()));
    }

    /// Gives the holder a new set.
    pub(super) fn add_set(
        &mut self,
        holder: Instance<'m>,
        name: &str,
        properties: Vec<AnyId>,
    ) -> AnyId {
        let kind = self.holder(holder);
        if let Some(kind @ (Holder::Material | Holder::Profile)) = kind {
            let mut fields = fields![
                IfcExtendedProperties::NAME => name,
                IfcExtendedProperties::PROPERTIES => properties,
            ];
            return if kind == Holder::Material {
                fields.extend(fields![IfcMaterialProperties::MATERIAL => holder]);
                self.add::<IfcMaterialProperties>(fields)
            } else {
                fields.extend(fields![IfcProfileProperties::PROFILE_DEFINITION => holder]);
                self.add::<IfcProfileProperties>(fields)
            };
        }
        let fields = fields![IfcRoot::NAME => name, IfcPropertySet::HAS_PROPERTIES => properties];
        let set = self.add_root::<IfcPropertySet>(holder, fields);
        if kind == Some(Holder::Type) {
            self.append(
                holder.id(),
                IfcTypeObject::HAS_PROPERTY_SETS.name(),
                vec![set],
            );
        } else {
            self.relate_set(holder, set, vec![holder.id()]);
        }
        set
    }

    pub(super) fn relate_set(
        &mut self,
        origin: Instance<'m>,
        set: AnyId,
        objects: Vec<AnyId>,
    ) -> AnyId {
        let fields = fields![
            IfcRelDefinesByProperties::RELATED_OBJECTS => objects,
            IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION => set,
        ];
        self.add_root::<IfcRelDefinesByProperties>(origin, fields)
    }
}

/// The sets of that name which the source gives to the object itself.
fn own_sets<'m>(holder: Instance<'m>, name: &str) -> Vec<Instance<'m>> {
    let sets = is::<IfcObjectDefinition>(holder).then(|| PropertySet::own(holder, Some(name)));
    let named = (sets.into_iter().flatten()).filter(|set| set.name() == Some(name));
    named.map(|set| set.instance()).collect()
}
