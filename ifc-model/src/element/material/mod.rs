//! What an object is made of.

#[cfg(feature = "any")]
mod details;

use super::access::instances_in;
use crate::Instance;
use crate::any::{
    IfcMaterial, IfcMaterialConstituent, IfcMaterialConstituentSet, IfcMaterialLayer,
    IfcMaterialLayerSet, IfcMaterialLayerSetUsage, IfcMaterialList, IfcMaterialProfile,
    IfcMaterialProfileSet, IfcMaterialProfileSetUsage, IfcMaterialProfileSetUsageTapering,
    IfcMaterialView, IfcObjectDefinitionView, IfcRelAssociatesMaterial,
};

impl<'m> IfcObjectDefinitionView<'m> {
    /// The material that is associated with the object itself.
    #[inline]
    pub fn own_material(&self) -> Option<MaterialAssignment<'m>> {
        self.has_associations().find_map(|association| {
            let instance = association.get(IfcRelAssociatesMaterial::RELATING_MATERIAL)?;
            MaterialAssignment::of(instance.as_instance()?, self.instance())
        })
    }
}

/// The forms in which a model says what an object is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MaterialForm {
    /// One material.
    Single,
    /// Several materials, with no word on where each is.
    List,
    /// Layers with a thickness each, as in a wall or a slab.
    Layers,
    /// Cross sections with a material each, as in a beam.
    Profiles,
    /// Named parts with a material each, such as the frame and the glazing of a window.
    Constituents,
}

/// The material, or the set of materials, that is associated with an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialAssignment<'m> {
    instance: Instance<'m>,
    definition: Instance<'m>,
    form: MaterialForm,
    owner: Instance<'m>,
}

impl<'m> MaterialAssignment<'m> {
    #[inline]
    fn of(instance: Instance<'m>, owner: Instance<'m>) -> Option<Self> {
        let definition = if let Some(usage) = instance.downcast::<IfcMaterialLayerSetUsage>() {
            usage.for_layer_set().ok().map(Instance::from)
        } else if let Some(usage) = instance.downcast::<IfcMaterialProfileSetUsage>() {
            usage.for_profile_set().ok().map(Instance::from)
        } else {
            None
        };
        // A damaged usage still overrides the type's material, and has no parts.
        let definition = definition.unwrap_or(instance);
        let form = form_of(instance)?;
        Some(Self {
            instance,
            definition,
            form,
            owner,
        })
    }

    /// Its layers, profiles, constituents or materials, in order. A tapered member has the profiles
    /// of its start, and then those of its end.
    #[inline]
    pub fn parts(self) -> Vec<MaterialPart<'m>> {
        let it = self.definition;
        let members = (it.get(IfcMaterialLayerSet::MATERIAL_LAYERS))
            .or_else(|| it.get(IfcMaterialProfileSet::MATERIAL_PROFILES))
            .or_else(|| it.get(IfcMaterialConstituentSet::MATERIAL_CONSTITUENTS))
            .or_else(|| it.get(IfcMaterialList::MATERIALS));
        let tapering = self
            .instance
            .downcast::<IfcMaterialProfileSetUsageTapering>();
        let at_end = tapering.and_then(|it| it.for_profile_end_set().ok());
        let at_end = at_end.and_then(|set| set.get(IfcMaterialProfileSet::MATERIAL_PROFILES));
        let only = members.is_none().then_some(it);
        (only
            .into_iter()
            .chain(instances_in(members))
            .chain(instances_in(at_end)))
        .filter(|it| part_form_of(*it).is_some())
        .map(|instance| MaterialPart { instance })
        .collect()
    }
}

#[inline]
fn form_of(it: Instance<'_>) -> Option<MaterialForm> {
    if it.downcast::<IfcMaterialLayerSetUsage>().is_some()
        || it.downcast::<IfcMaterialLayerSet>().is_some()
    {
        Some(MaterialForm::Layers)
    } else if it.downcast::<IfcMaterialProfileSetUsage>().is_some()
        || it.downcast::<IfcMaterialProfileSet>().is_some()
    {
        Some(MaterialForm::Profiles)
    } else if it.downcast::<IfcMaterialConstituentSet>().is_some() {
        Some(MaterialForm::Constituents)
    } else if it.downcast::<IfcMaterialList>().is_some() {
        Some(MaterialForm::List)
    } else {
        part_form_of(it)
    }
}

/// A layer, a profile or a constituent may also be associated without a set.
#[inline]
fn part_form_of(it: Instance<'_>) -> Option<MaterialForm> {
    (it.downcast::<IfcMaterial>().map(|_| MaterialForm::Single))
        .or_else(|| {
            it.downcast::<IfcMaterialLayer>()
                .map(|_| MaterialForm::Layers)
        })
        .or_else(|| {
            it.downcast::<IfcMaterialProfile>()
                .map(|_| MaterialForm::Profiles)
        })
        .or_else(|| {
            it.downcast::<IfcMaterialConstituent>()
                .map(|_| MaterialForm::Constituents)
        })
}

/// One layer, profile, constituent or material of a [`MaterialAssignment`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialPart<'m> {
    instance: Instance<'m>,
}

impl<'m> MaterialPart<'m> {
    /// The layer, profile, constituent or material itself.
    #[inline]
    pub fn instance(self) -> Instance<'m> {
        self.instance
    }

    /// Its material. A layer of air has none.
    #[inline]
    pub fn material(self) -> Option<IfcMaterialView<'m>> {
        let it = self.instance;
        it.downcast::<IfcMaterial>()
            .or_else(|| it.downcast::<IfcMaterialLayer>()?.material())
            .or_else(|| it.downcast::<IfcMaterialProfile>()?.material())
            .or_else(|| it.downcast::<IfcMaterialConstituent>()?.material().ok())
    }

    /// The name of the layer, profile or constituent, such as "Lining". It is not the material's.
    #[inline]
    pub fn name(self) -> Option<&'m str> {
        let it = self.instance;
        (it.downcast::<IfcMaterialLayer>().and_then(|it| it.name()))
            .or_else(|| it.downcast::<IfcMaterialProfile>()?.name())
            .or_else(|| it.downcast::<IfcMaterialConstituent>()?.name())
    }

    /// The category of the layer, profile or constituent, such as "LoadBearing".
    #[inline]
    pub fn category(self) -> Option<&'m str> {
        let it = self.instance;
        (it.downcast::<IfcMaterialLayer>()
            .and_then(|it| it.category()))
        .or_else(|| it.downcast::<IfcMaterialProfile>()?.category())
        .or_else(|| it.downcast::<IfcMaterialConstituent>()?.category())
    }
}
