//! What materials tell beyond their parts, which is all that `window` needs without the feature `any`.

use std::collections::HashSet;

use super::{MaterialAssignment, MaterialForm, MaterialPart};
use crate::any::{
    IfcMaterial, IfcMaterialConstituent, IfcMaterialConstituentSet, IfcMaterialLayer,
    IfcMaterialLayerSet, IfcMaterialLayerSetUsage, IfcMaterialLayerSetUsageView,
    IfcMaterialProfile, IfcMaterialProfileSet, IfcMaterialProfileSetUsage,
    IfcMaterialProfileSetUsageView, IfcMaterialView, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcProfileDefView,
};
use crate::element::units::convert;
use crate::element::{Units, type_of};
use crate::{Instance, Result};

impl<'m> IfcObjectDefinitionView<'m> {
    /// What it is made of, in whatever form the model says it: its own material, or else its type's.
    pub fn material(&self) -> Option<MaterialAssignment<'m>> {
        let of_type = || {
            type_of(*self)?
                .downcast::<IfcObjectDefinition>()?
                .own_material()
        };
        self.own_material().or_else(of_type)
    }

    /// The single materials in its [`material`](Self::material), each once.
    pub fn materials(&self) -> Vec<IfcMaterialView<'m>> {
        let parts = self
            .material()
            .map(MaterialAssignment::parts)
            .unwrap_or_default();
        let mut seen = HashSet::new();
        let materials = parts.into_iter().filter_map(MaterialPart::material);
        materials.filter(|it| seen.insert(*it)).collect()
    }
}

impl<'m> MaterialAssignment<'m> {
    /// Its form.
    pub fn form(self) -> MaterialForm {
        self.form
    }

    /// What the object is associated with. That may be a usage, which places a set in the object.
    pub fn instance(self) -> Instance<'m> {
        self.instance
    }

    /// The material or the set, also where the object has it through a usage.
    pub fn definition(self) -> Instance<'m> {
        self.definition
    }

    /// What it is associated with. For a material that an occurrence inherits, this is the type.
    pub fn owner(self) -> Instance<'m> {
        self.owner
    }

    /// The name of the set, or of the single material.
    pub fn name(self) -> Option<&'m str> {
        let it = self.definition;
        (it.downcast::<IfcMaterial>().and_then(|it| it.name().ok()))
            .or_else(|| it.downcast::<IfcMaterialLayerSet>()?.layer_set_name())
            .or_else(|| it.downcast::<IfcMaterialProfileSet>()?.name())
            .or_else(|| it.downcast::<IfcMaterialConstituentSet>()?.name())
    }

    /// Where the layers lie in the object: their direction, and their offset from its axis.
    pub fn layer_usage(self) -> Option<IfcMaterialLayerSetUsageView<'m>> {
        self.instance.downcast::<IfcMaterialLayerSetUsage>()
    }

    /// Where the profiles lie in the object.
    pub fn profile_usage(self) -> Option<IfcMaterialProfileSetUsageView<'m>> {
        self.instance.downcast::<IfcMaterialProfileSetUsage>()
    }
}

impl<'m> MaterialPart<'m> {
    /// The thickness of a layer in metres; `None` for any other part.
    ///
    /// # Errors
    ///
    /// If the thickness is missing, or the unit of length is damaged or ambiguous.
    pub fn thickness(self, units: &Units) -> Result<Option<f64>> {
        let Some(layer) = self.instance.downcast::<IfcMaterialLayer>() else {
            return Ok(None);
        };
        let attribute = layer.attribute(IfcMaterialLayer::LAYER_THICKNESS);
        let measure = attribute.and_then(|it| it.ty().name()).unwrap_or_default();
        // A usage belongs to an occurrence, but its layers may come from a library with the type.
        let conversion =
            units.conversion_for(layer, IfcMaterialLayer::LAYER_THICKNESS.name(), measure)?;
        convert(conversion, layer.layer_thickness()?, self.instance).map(Some)
    }

    /// The share of a constituent in the whole, from 0 to 1.
    pub fn fraction(self) -> Option<f64> {
        self.instance
            .downcast::<IfcMaterialConstituent>()?
            .fraction()
    }

    /// The cross section of a profile.
    pub fn profile(self) -> Option<IfcProfileDefView<'m>> {
        self.instance
            .downcast::<IfcMaterialProfile>()?
            .profile()
            .ok()
    }
}
