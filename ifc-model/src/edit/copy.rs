//! Copies products from one model into another.

use express_runtime::family::by_identifier;
use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{expect, is};
use super::conversion::Converter;
use super::needs::{Needs, Reach};
use super::roles::{has_parent, references};
use super::writer::refusal;
use super::{Relation, Writer};
use crate::any::{
    IfcElement, IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext, IfcGroup,
    IfcObjectDefinition, IfcObjectPlacement, IfcOwnerHistory, IfcProduct, IfcProject,
    IfcPropertyEnumeration, IfcRelAssigns, IfcRelAssignsToGroup, IfcRepresentationContext, IfcRoot,
    IfcSpatialElement, IfcTypeObject,
};
use crate::element::Units;
use crate::{
    AnyId, AttributeKey, CommonEntity, Error, ErrorKind, Guid, Instance, Model, OwnedValue, Result,
    Store,
};

impl<S> Model<S> {
    /// Copies products of another model of the same release into a storey or another spatial
    /// element of this one. Gives the ids of the copies in the same order.
    ///
    /// The products bring what they would bring into a [`subset`](Self::subset), apart from the
    /// project and the objects above them. They keep their coordinates in the project, and every
    /// measure is converted to this model's units. Georeferencing is not taken into account.
    ///
    /// GlobalIds stay the same unless this model has them already. A type or a group that it has
    /// already is used in place of a copy. The copies get this model's owner history, or none.
    ///
    /// # Errors
    ///
    /// If the releases differ, or a value cannot be converted: its unit is damaged, it is money in
    /// another currency, or it is the parameter of a curve or surface that would change its meaning.
    /// Nothing is changed then.
    pub fn copy_products(
        &mut self,
        source: &Store,
        products: impl IntoIterator<Item = impl Into<AnyId>>,
        container: impl Into<AnyId>,
    ) -> Result<Vec<AnyId>> {
        let products = Vec::from_iter(products.into_iter().map(Into::into));
        copy_products(self, source, &products, container.into())
    }
}

#[inline]
fn copy_products(
    model: &mut Store,
    source: &Store,
    ids: &[AnyId],
    container: AnyId,
) -> Result<Vec<AnyId>> {
    if model.schema() != source.schema() {
        let (from, to) = (source.schema().name(), model.schema().name());
        let message =
            format!("products of {from} cannot be copied into {to}; upgrade the older model first");
        return Err(Error::new(ErrorKind::Schema, message));
    }
    if !is::<IfcProject>(model.instance(container)?) {
        expect::<IfcSpatialElement>(model, container)?;
    }
    let products = ids
        .iter()
        .map(|&id| Ok(expect::<IfcProduct>(source, id)?.instance()));
    let products = products.collect::<Result<Vec<_>>>()?;
    Writer::run(model, |writer| {
        writer.near(container);
        let mut counterparts = Counterparts::new(writer)?;
        let mut is_there = |it| counterparts.find(it);
        let mut needs = Needs::new(Reach::Objects, &mut is_there);
        needs.select(&products);
        let mut originals = needs.finish();
        let mut roles = needs.roles;
        let (stand_ins, shared) = counterparts.finish()?;
        let joins = take_joins(&mut originals, &shared);

        let copies = copy(writer, source, &originals, &stand_ins)?;
        let copy_of = FxHashMap::from_iter(originals.iter().copied().zip(copies.iter().copied()));
        for (relation, relating, members) in joins {
            for member in members.iter().filter_map(|it| copy_of.get(it)) {
                writer.relate(relation, relating, *member)?;
            }
        }
        let chosen = FxHashSet::from_iter(products.iter().copied());
        for (&original, &copy) in originals
            .iter()
            .zip(&copies)
            .filter(|it| is::<IfcProduct>(*it.0))
        {
            let needs_parent = has_parent(&mut roles, original)
                || (chosen.contains(&original) && is::<IfcElement>(original));
            if needs_parent && !has_parent(&mut roles, writer.model.instance(copy)?) {
                adopt(writer, container, copy)?;
            }
        }
        let placements = originals
            .iter()
            .zip(&copies)
            .filter(|it| is::<IfcObjectPlacement>(*it.0));
        writer.bypass_unused_placements(&Vec::from_iter(placements.map(|it| *it.1)))?;
        Ok(products.iter().map(|it| copy_of[it]).collect())
    })
}

#[inline]
fn adopt(writer: &mut Writer<'_>, container: AnyId, product: AnyId) -> Result<()> {
    let instance = writer.model.instance(product)?;
    if is::<IfcSpatialElement>(instance) || is::<IfcProject>(writer.model.instance(container)?) {
        if is::<IfcElement>(instance) {
            return Err(refusal(
                "an element needs a storey or another spatial element as its container",
            ));
        }
        writer.relate(Relation::aggregation(), container, product)?;
    } else {
        writer.relate(Relation::containment(), container, product)?;
    }
    writer.place_within(product, container)
}

#[inline]
fn copy<'s>(
    writer: &mut Writer<'_>,
    source: &'s Store,
    originals: &[Instance<'s>],
    stand_ins: &[(Instance<'s>, AnyId)],
) -> Result<Vec<AnyId>> {
    let (from, to) = (Units::of(source), writer.units().clone());
    let mut converter = Converter::new((source, &from), (writer.model, &to));
    let is_taken = |it: &Instance<'_>| {
        let global_id = it.get(IfcRoot::GLOBAL_ID).and_then(|it| it.as_text());
        global_id.is_some_and(|it| by_identifier(writer.model, it).is_some())
    };
    let taken = FxHashSet::from_iter(originals.iter().copied().filter(is_taken));
    let names = writer.model.all::<IfcPropertyEnumeration>();
    let mut names = FxHashSet::from_iter(names.filter_map(|it| Some(it.name().ok()?.to_owned())));
    writer
        .model
        .copy_from(originals, stand_ins, |original, values| {
            if taken.contains(&original) {
                replace(
                    original,
                    values,
                    IfcRoot::GLOBAL_ID,
                    Guid::random().to_string(),
                );
            }
            // No two enumerations may have the same name.
            if let Some(name) = original
                .get(IfcPropertyEnumeration::NAME)
                .and_then(|it| it.as_text())
            {
                let mut candidates = std::iter::once(name.to_owned())
                    .chain((2..).map(|it| format!("{name} ({it})")));
                let free = candidates.find(|it| names.insert(it.clone()));
                replace(original, values, IfcPropertyEnumeration::NAME, free);
            }
            converter.convert(original, values)
        })
}

fn replace(
    original: Instance<'_>,
    values: &mut [OwnedValue],
    attribute: impl AttributeKey,
    value: impl Into<OwnedValue>,
) {
    let attribute = original.attribute(attribute);
    let position = original
        .attributes()
        .position(|(it, _)| Some(it) == attribute);
    if let Some(place) = position.and_then(|it| values.get_mut(it)) {
        *place = value.into();
    }
}

/// The members that join a type or a group of the target model.
type Join<'s> = (Relation, AnyId, Vec<Instance<'s>>);

/// Takes out the relationships to types and groups that are not copied. Those may have only one.
#[inline]
fn take_joins<'s>(
    originals: &mut Vec<Instance<'s>>,
    shared: &FxHashMap<Instance<'s>, AnyId>,
) -> Vec<Join<'s>> {
    let grouping = Relation {
        entity: IfcRelAssignsToGroup::name(),
        relating: IfcRelAssignsToGroup::RELATING_GROUP.name(),
        related: IfcRelAssigns::RELATED_OBJECTS.name(),
    };
    let mut joins = Vec::new();
    originals.retain(|&original| {
        let join = [Relation::typing(), grouping]
            .into_iter()
            .find_map(|relation| {
                is::<IfcRoot>(original).then_some(())?;
                let relating = shared.get(&original.get(relation.relating)?.as_instance()?)?;
                Some((
                    relation,
                    *relating,
                    references(original.get(relation.related)?),
                ))
            });
        let is_copied = join.is_none();
        joins.extend(join);
        is_copied
    });
    joins
}

/// What the target model has in place of instances of the source.
struct Counterparts<'s, 't> {
    target: &'t Store,
    owner_history: Option<AnyId>,
    /// The target's context for 3D geometry, which is an error only if a product needs it.
    model_context: Result<Instance<'t>>,
    contexts: Vec<Instance<'t>>,
    enumerations: FxHashMap<&'t str, Instance<'t>>,
    lacks_context: bool,
    /// References to these point to their counterparts.
    stand_ins: FxHashMap<Instance<'s>, AnyId>,
    /// Types and groups. What describes them is not copied, since theirs may differ.
    shared: FxHashMap<Instance<'s>, AnyId>,
}

type Found<'s> = (Vec<(Instance<'s>, AnyId)>, FxHashMap<Instance<'s>, AnyId>);

impl<'s, 't> Counterparts<'s, 't> {
    #[inline]
    fn new(writer: &'t mut Writer<'_>) -> Result<Self> {
        let owner_history = writer.owner_history()?.map(AnyId::from);
        let writer = &*writer;
        let contexts = writer
            .project()?
            .representation_contexts()
            .into_iter()
            .flatten();
        let enumerations = writer.model.all::<IfcPropertyEnumeration>();
        Ok(Self {
            target: writer.model,
            owner_history,
            model_context: writer.model_context().map(|it| it.instance()),
            contexts: contexts.map(|it| it.instance()).collect(),
            enumerations: enumerations
                .filter_map(|it| Some((it.name().ok()?, it.instance())))
                .collect(),
            lacks_context: false,
            stand_ins: FxHashMap::default(),
            shared: FxHashMap::default(),
        })
    }

    /// Whether the instance need not be copied.
    #[inline]
    fn find(&mut self, original: Instance<'s>) -> bool {
        if self.stand_ins.contains_key(&original) || self.shared.contains_key(&original) {
            return true;
        }
        if is::<IfcTypeObject>(original) || is::<IfcGroup>(original) {
            let same = self.same_object(original);
            self.shared.extend(same.map(|it| (original, it)));
            return same.is_some();
        }
        let is_history = is::<IfcOwnerHistory>(original);
        let stand_in = if is_history {
            self.owner_history
        } else if is::<IfcRepresentationContext>(original) {
            self.context(original).map(AnyId::from)
        } else {
            self.enumeration(original)
        };
        self.stand_ins.extend(stand_in.map(|it| (original, it)));
        is_history || stand_in.is_some()
    }

    #[inline]
    fn finish(self) -> Result<Found<'s>> {
        if self.lacks_context {
            self.model_context?;
        }
        Ok((self.stand_ins.into_iter().collect(), self.shared))
    }

    #[inline]
    fn same_object(&self, original: Instance<'s>) -> Option<AnyId> {
        let global_id = original
            .downcast::<IfcObjectDefinition>()?
            .global_id()
            .ok()?;
        let found = by_identifier(self.target, global_id)?;
        (found.entity_name() == original.entity_name()).then(|| found.id())
    }

    /// A subcontext that the target lacks is copied. A main context never is, since all of a
    /// project's must have the same coordinate system.
    #[inline]
    fn context(&mut self, original: Instance<'s>) -> Option<Instance<'t>> {
        let Some(sub) = original.downcast::<IfcGeometricRepresentationSubContext>() else {
            return self.main_context(original);
        };
        let parent = self.main_context(sub.parent_context().ok()?.instance())?;
        let mut known = parent
            .downcast::<IfcGeometricRepresentationContext>()?
            .has_sub_contexts();
        let found = known.find(|it| {
            (it.context_identifier(), it.target_view().ok())
                == (sub.context_identifier(), sub.target_view().ok())
        });
        found.map(|it| it.instance())
    }

    #[inline]
    fn main_context(&mut self, original: Instance<'s>) -> Option<Instance<'t>> {
        let key = |it: Instance<'_>| {
            let context = it.downcast::<IfcGeometricRepresentationContext>()?;
            Some((
                context.context_type().map(str::to_ascii_lowercase),
                context.coordinate_space_dimension().ok(),
            ))
        };
        let same = self
            .contexts
            .iter()
            .copied()
            .find(|&it| key(it) == key(original));
        let found = same.or(self.model_context.as_ref().ok().copied());
        self.lacks_context |= found.is_none();
        found
    }

    /// An enumeration of the same name and the same words.
    #[inline]
    fn enumeration(&self, original: Instance<'s>) -> Option<AnyId> {
        let name = original.downcast::<IfcPropertyEnumeration>()?.name().ok()?;
        let known = *self.enumerations.get(name)?;
        let words = |it: Instance<'_>| {
            let values = it.get(IfcPropertyEnumeration::ENUMERATION_VALUES)?;
            let is_text = values.as_list()?.iter().all(|it| it.as_text().is_some());
            is_text.then(|| OwnedValue::from(values))
        };
        (words(known)? == words(original)?).then(|| known.id())
    }
}
