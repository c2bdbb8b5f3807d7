//! Extracts some objects into a model of their own.

use super::Writer;
use super::check::{expect, is};
use super::needs::{Needs, Reach};
use crate::any::{
    IfcBuilding, IfcObjectDefinition, IfcObjectDefinitionView, IfcObjectPlacement, IfcProject,
    Version,
};
use crate::{AnyId, Error, ErrorKind, Model, Result, Store};

impl<S> Model<S> {
    /// A new model with these objects and all that they need. This model stays as it is.
    ///
    /// An object brings its parts and its openings, a storey or another spatial element brings its
    /// contents, and a group its members. The new model also has their types, properties,
    /// materials, styles, layers and groups, the wholes and spatial elements above them, and the
    /// project with its units and georeferencing. A relationship such as the joint of two walls is
    /// kept if both ends are.
    ///
    /// Instance numbers, GlobalIds and positions stay the same. Values that break the schema are
    /// carried over as they are. The attachments of an archive are not.
    ///
    /// # Errors
    ///
    /// If an id is not that of an object or a type of this model.
    pub fn subset(&self, objects: impl IntoIterator<Item = impl Into<AnyId>>) -> Result<Self> {
        let message = "only a model of a release of IFC has subsets";
        let release = self
            .release()
            .ok_or_else(|| Error::new(ErrorKind::Schema, message))?;
        let mut subset = Model::from(release);
        fill(
            &mut subset,
            self,
            &Vec::from_iter(objects.into_iter().map(Into::into)),
        )?;
        Ok(subset.cast())
    }
}

#[inline]
fn fill(subset: &mut Model, source: &Store, objects: &[AnyId]) -> Result<()> {
    let version = subset.version();
    let objects = objects
        .iter()
        .map(|&id| expect::<IfcObjectDefinition>(source, id));
    let objects = objects.collect::<Result<Vec<_>>>()?;
    let mut nowhere = |_| false;
    let mut needs = Needs::new(Reach::Project, &mut nowhere);
    needs.select(&Vec::from_iter(objects.iter().map(|it| it.instance())));
    // An object that hangs nowhere still needs units.
    let is_in_project =
        |it: &IfcObjectDefinitionView<'_>| it.ancestors().any(|it| is::<IfcProject>(it.instance()));
    if !objects.iter().any(is_in_project)
        && let Some(project) = source.all::<IfcProject>().next()
    {
        needs.keep(project.instance());
    }
    let mut needed = needs.finish();
    // The view that nearly all files of IFC2X3 declare demands a building.
    if version == Some(Version::Ifc2x3)
        && !needed.iter().any(|&it| is::<IfcBuilding>(it))
        && let Some(building) = source.all::<IfcBuilding>().next()
    {
        needs.keep(building.instance());
        needed = needs.finish();
    }
    subset.copy_from(&needed, &[], |_, _| Ok(()))?;
    copy_header(subset, source);
    let placements = Vec::from_iter(subset.all::<IfcObjectPlacement>().map(|it| it.id().into()));
    Writer::run(subset, |writer| {
        writer.bypass_unused_placements(&placements)
    })
}

/// The subset keeps its own time stamp, and the name of the library that wrote it.
#[inline]
fn copy_header(subset: &mut Store, source: &Store) {
    subset.edit_header(|header| {
        let source = source.header().clone();
        header.description = source.description;
        header.name = source.name;
        header.author = source.author;
        header.organization = source.organization;
        header.originating_system = source.originating_system;
        header.authorization = source.authorization;
    });
}
