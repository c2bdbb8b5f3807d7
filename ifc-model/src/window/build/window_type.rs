//! Writes an `IfcWindowType` with its body, sets and materials.

use super::sets::{CommonSet, Form, panel_name};
use super::{Checked, TypeBuilder, WindowType, check, item, refusal};
use crate::any::{
    IfcElementType, IfcExtrudedAreaSolid, IfcMaterial, IfcMaterialConstituent,
    IfcMaterialConstituentSet, IfcPlateType, IfcPlateTypeEnum, IfcRelDeclares, IfcRoot,
    IfcTypeObject, IfcTypeProduct, IfcWindowType, IfcWindowTypeEnum, IfcWindowTypePartitioningEnum,
};
use crate::edit::{Relation, Writer};
use crate::element::Units;
use crate::window::layout::Layout;
use crate::{CommonEntity, Draft, Error, ErrorKind, Id, Result, Store};

impl TypeBuilder {
    /// Adds the type to a model that has an `IfcProject` with a 3D representation context.
    ///
    /// It gets a body of extruded solids that its windows share, its lining and panel parameters,
    /// `Pset_WindowCommon` and its materials.
    ///
    /// # Errors
    ///
    /// If the parameters are impossible, with a message that names them, or if the model is IFC2X3
    /// or has no such project. The model is then unchanged.
    #[inline]
    pub fn create(&self, model: &mut Store) -> Result<WindowType> {
        let schema = model.schema();
        if IfcWindowType::info(schema)
            .and(IfcExtrudedAreaSolid::info(schema))
            .is_none()
        {
            let message = format!(
                "windows can be created in IFC4 and IFC4X3, and the model is {}",
                schema.name()
            );
            return Err(Error::new(ErrorKind::Schema, message));
        }
        Writer::run(model, |writer| {
            let checked = self.check().and_then(|layout| {
                check::unused(writer.model, self.global_id)?;
                let common = CommonSet::check(&self.properties, schema, writer.units())?;
                writer.model_context().map_err(|error| error.to_string())?;
                length_unit(writer.units())?;
                Ok((layout, common))
            });
            let subject = || format!("window type {:?}", self.name);
            let (layout, common) = checked.map_err(|cause| refusal(&subject(), &cause))?;
            self.write(writer, &layout, common)
        })
    }

    #[inline]
    fn write(
        &self,
        writer: &mut Writer<'_>,
        layout: &Layout,
        common: CommonSet,
    ) -> Result<WindowType> {
        let global_id = writer.seed(self.global_id);
        let body_context = writer.subcontext("Body")?;
        let profile_context = writer.subcontext("Profile")?;
        let body = self.write_body(writer, layout, body_context)?;

        // The names of a type's property sets must differ, so several panels are several parts.
        let form = Form::of(writer.model.schema());
        let has_parts = form == Form::PropertySets && self.panels.len() > 1;
        let mut sets = vec![form.write_lining(writer, self.lining)?];
        let mut parts = Vec::new();
        for &panel in &self.panels {
            let set = form.write_panel(writer, panel)?;
            if has_parts {
                let part = Draft::<IfcPlateType>::new()
                    .with(IfcRoot::NAME, panel_name(panel))
                    .with(IfcTypeObject::HAS_PROPERTY_SETS, [set])
                    .with(IfcElementType::ELEMENT_TYPE, "Window panel")
                    .with(IfcPlateType::PREDEFINED_TYPE, IfcPlateTypeEnum::UserDefined);
                parts.push(writer.add_root(part)?);
            } else {
                sets.push(set);
            }
        }
        sets.extend(common.write(writer)?);

        let predefined_type: IfcWindowTypeEnum = item(self.predefined_type.as_str())?;
        let partitioning: IfcWindowTypePartitioningEnum = item(self.partitioning.as_str())?;
        let window_type = Draft::<IfcWindowType>::new()
            .with(IfcRoot::NAME, &self.name)
            .with(IfcTypeObject::HAS_PROPERTY_SETS, sets)
            .with(IfcTypeProduct::REPRESENTATION_MAPS, [body])
            .with(
                IfcElementType::ELEMENT_TYPE,
                self.user_defined_type.as_deref(),
            )
            .with(IfcWindowType::PREDEFINED_TYPE, predefined_type)
            .with(IfcWindowType::PARTITIONING_TYPE, partitioning)
            // The body is exact, and has the glazing, of which the parameters say nothing.
            .with(IfcWindowType::PARAMETER_TAKES_PRECEDENCE, false);
        let id = writer.add_root_as(global_id, window_type)?;
        for part in parts {
            writer.relate(Relation::aggregation(), id, part)?;
        }
        let declaration = Draft::<IfcRelDeclares>::new()
            .with(IfcRelDeclares::RELATING_CONTEXT, writer.project()?.id())
            .with(IfcRelDeclares::RELATED_DEFINITIONS, [id]);
        writer.add_root(declaration)?;
        let materials = self.write_materials(writer)?;
        if let Some(materials) = materials {
            writer.relate(Relation::material(), materials, id)?;
        }
        Ok(WindowType {
            id,
            size: self.size,
            body,
            body_context,
            profile_context,
            materials,
        })
    }

    /// The names of the constituents and of their materials.
    #[inline]
    pub(super) fn constituents(&self) -> impl Iterator<Item = (Option<&str>, &str)> {
        let materials = &self.materials;
        let parts = [
            ("Lining", &materials.lining),
            ("Framing", &materials.framing),
            ("Glazing", &materials.glazing),
        ];
        let parts =
            (parts.into_iter()).filter_map(|(part, name)| Some((Some(part), name.as_deref()?)));
        parts.chain(materials.other.iter().map(|name| (None, name.as_str())))
    }

    #[inline]
    fn write_materials(
        &self,
        writer: &mut Writer<'_>,
    ) -> Result<Option<Id<IfcMaterialConstituentSet>>> {
        let mut constituents = Vec::new();
        for (part, name) in self.constituents() {
            let known = writer
                .model
                .all::<IfcMaterial>()
                .find(|it| it.name().is_ok_and(|it| it == name));
            let material = match known.map(|it| it.id()) {
                Some(known) => known,
                None => writer.add(Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, name))?,
            };
            let constituent = Draft::<IfcMaterialConstituent>::new()
                .with(IfcMaterialConstituent::NAME, part)
                .with(IfcMaterialConstituent::MATERIAL, material);
            constituents.push(writer.add(constituent)?);
        }
        if constituents.is_empty() {
            return Ok(None);
        }
        let set = Draft::new()
            .with(IfcMaterialConstituentSet::NAME, &self.name)
            .with(
                IfcMaterialConstituentSet::MATERIAL_CONSTITUENTS,
                constituents,
            );
        writer.add(set).map(Some)
    }
}

#[inline]
pub(super) fn length_unit(units: &Units) -> Checked<f64> {
    (units.length()).ok_or_else(|| "the project's unit of length cannot be resolved".to_owned())
}
