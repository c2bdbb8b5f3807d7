//! Removes products.

use super::check::{expect, is};
use super::roles::{Role, loose_fillings, other_objects};
use super::sweep::Sweep;
use super::{Relation, Writer};
use crate::any::{IfcGridAxis, IfcObjectDefinition, IfcProduct, IfcSpatialElement};
use crate::{AnyId, Error, ErrorKind, Instance, Model, Result, Store};

impl<S> Model<S> {
    /// Removes products with their parts, their openings and their geometry.
    ///
    /// Whatever only they used goes too: property sets, materials, styles, and types that no
    /// project declares. So does each relationship that would be left empty or without one of its
    /// ends. Nothing else moves or changes its shape:
    ///
    /// - The opening that a removed window filled stays in its wall, and the windows of a removed
    ///   wall stay where they are.
    /// - The elements in a removed space or storey pass to the spatial element above it. Only if
    ///   there is none left are they removed too. [`descendants`] lists them, if you want them gone.
    ///
    /// # Errors
    ///
    /// If an id is not that of a product of this model, or if a remaining product is placed on the
    /// axes of a grid that would be removed. Nothing is changed then.
    ///
    /// [`descendants`]: crate::any::IfcObjectDefinitionView::descendants
    pub fn remove_products(
        &mut self,
        products: impl IntoIterator<Item = impl Into<AnyId>>,
    ) -> Result<()> {
        remove_products(self, &Vec::from_iter(products.into_iter().map(Into::into)))
    }
}

#[inline]
fn remove_products(model: &mut Store, products: &[AnyId]) -> Result<()> {
    Writer::run(model, |writer| {
        let mut sweep = Sweep::default();
        for &id in products {
            sweep.doom(expect::<IfcProduct>(writer.model, id)?.instance());
        }
        let moves = find_new_containers(&mut sweep);
        let spared = sweep.into_plan().carry_out(writer.model)?;
        check_grids(writer.model, &spared)?;
        for (element, container) in moves {
            if writer.model.instance(element).is_ok() {
                writer.near(element);
                writer.relate(Relation::containment(), container, element)?;
            }
        }
        writer.bypass_unused_placements(&spared)
    })
}

/// Each element that loses its container, with its new one. Dooms those for which there is none.
#[inline]
fn find_new_containers(sweep: &mut Sweep<'_>) -> Vec<(AnyId, AnyId)> {
    let (mut moves, mut done) = (Vec::new(), 0);
    loop {
        sweep.run();
        let objects = sweep.doomed()[done..].iter();
        let objects = Vec::from_iter(objects.filter_map(|it| it.downcast::<IfcObjectDefinition>()));
        if objects.is_empty() {
            return moves;
        }
        done = sweep.doomed().len();
        for object in objects {
            let (contents, fillings) = tenants(sweep, object.instance());
            if contents.is_empty() && fillings.is_empty() {
                continue;
            }
            let mut above = object.ancestors().map(|it| it.instance());
            match above.find(|&it| is::<IfcSpatialElement>(it) && !sweep.is_doomed(it)) {
                Some(container) => {
                    moves.extend(
                        contents
                            .iter()
                            .chain(&fillings)
                            .map(|it| (it.id(), container.id())),
                    );
                }
                None => contents.into_iter().for_each(|it| sweep.doom(it)),
            }
        }
    }
}

/// What the object contains, and what has its place in the model only by filling it.
#[inline]
fn tenants<'m>(
    sweep: &mut Sweep<'m>,
    object: Instance<'m>,
) -> (Vec<Instance<'m>>, Vec<Instance<'m>>) {
    let mut contents = Vec::new();
    for (relationship, attribute) in object.uses() {
        if sweep.roles.of(relationship, attribute) == Role::Container {
            contents.extend(other_objects(relationship, object));
        }
    }
    (contents, loose_fillings(&mut sweep.roles, object))
}

/// An axis cannot exist without its grid, and a product on it would lose its position.
#[inline]
fn check_grids(model: &Store, spared: &[AnyId]) -> Result<()> {
    let axes = spared
        .iter()
        .filter_map(|&id| model.instance(id).ok()?.downcast::<IfcGridAxis>());
    for axis in axes {
        if axis.part_of_u().is_empty() && axis.part_of_v().is_empty() && axis.part_of_w().is_empty()
        {
            let message = format!(
                "the grid of {} cannot be removed, as a product that remains is placed on that axis",
                axis.instance()
            );
            return Err(Error::new(ErrorKind::Referenced, message));
        }
    }
    Ok(())
}
