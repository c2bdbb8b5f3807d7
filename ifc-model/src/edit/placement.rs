//! Makes a placement relative to another one, without moving what it places.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Writer;
use super::check::is;
use super::sweep::remove_unused;
use crate::any::{
    IfcAxis2Placement2D, IfcElement, IfcLocalPlacement, IfcLocalPlacementView, IfcObjectPlacement,
    IfcObjectPlacementView, IfcProduct,
};
use crate::element::Placement;
use crate::{AnyId, Id, Result};

/// A coordinate system in the project's unit, and the placement that it is relative to.
type Frame = (Placement, Option<Id<IfcObjectPlacement>>);

/// Joins chains of local placements into one step, each link once.
struct Chains<F> {
    /// Whether a chain goes on through this placement.
    is_link: F,
    joined: FxHashMap<AnyId, Option<Frame>>,
}

impl<F: Fn(IfcObjectPlacementView<'_>) -> bool> Chains<F> {
    fn new(is_link: F) -> Self {
        Self {
            is_link,
            joined: FxHashMap::default(),
        }
    }

    /// `None` if the chain is damaged or cyclic, or has a placement that is not local.
    fn join(&mut self, start: IfcObjectPlacementView<'_>) -> Option<Frame> {
        let (mut chain, mut placement) = (Vec::new(), start);
        let mut frame = loop {
            if let Some(&known) = self.joined.get(&placement.id().into()) {
                break known;
            }
            // A cycle comes back to this entry.
            self.joined.insert(placement.id().into(), None);
            chain.push(placement);
            let written = placement.get(IfcObjectPlacement::PLACEMENT_REL_TO);
            match placement.placement_rel_to() {
                Some(outer) if (self.is_link)(outer) || is_flat(outer) => placement = outer,
                None if written.is_some_and(|it| !it.is_unset()) => break None,
                outer => break Some((Placement::IDENTITY, outer.map(|it| it.id()))),
            }
        };
        for placement in chain.into_iter().rev() {
            let local = placement.downcast::<IfcLocalPlacement>().and_then(relative);
            frame = frame
                .zip(local)
                .map(|((outer, base), local)| (outer.then(&local), base));
            self.joined.insert(placement.id().into(), frame);
        }
        frame
    }
}

#[inline]
fn relative(placement: IfcLocalPlacementView<'_>) -> Option<Placement> {
    Placement::of_axes(placement.relative_placement().ok()?.instance())
}

/// The schema allows no 3D placement within a 2D one.
#[inline]
fn is_flat(placement: IfcObjectPlacementView<'_>) -> bool {
    let local = placement.downcast::<IfcLocalPlacement>();
    let axes = local.and_then(|it| it.relative_placement().ok());
    axes.is_some_and(|it| is::<IfcAxis2Placement2D>(it.instance()))
}

impl Writer<'_> {
    /// Removes those of the instances that are placements of no product. The placements within them
    /// become relative to the next one further out. IFC2X3 demands that each places a product.
    #[inline]
    pub(super) fn bypass_unused_placements(&mut self, ids: &[AnyId]) -> Result<()> {
        let model = &*self.model;
        let unused = ids
            .iter()
            .filter_map(|&id| model.instance(id).ok()?.downcast::<IfcObjectPlacement>());
        let mut unused = Vec::from_iter(unused.filter(|it| it.places_object().is_empty()));
        let mut is_unused = FxHashSet::default();
        unused.retain(|it| is_unused.insert(it.id()));
        let mut chains = Chains::new(|it| is_unused.contains(&it.id()));
        let inner = unused.iter().flat_map(|it| it.referenced_by_placements());
        let moves = inner
            .filter(|it| !is_unused.contains(&it.id()))
            .filter_map(|it| Some((it.downcast::<IfcLocalPlacement>()?.id(), chains.join(it)?)));
        let moves = Vec::from_iter(moves);
        let mut leftovers = Vec::from_iter(unused.iter().map(|it| AnyId::from(it.id())));
        for (placement, frame) in moves {
            self.reframe(placement, frame, &mut leftovers)?;
        }
        remove_unused(self.model, &leftovers)
    }

    /// Makes a product's placement relative to that of its new parent, as programs expect. It stays
    /// as it is if it is relative to an element, is shared, or cannot be resolved.
    #[inline]
    pub(super) fn place_within(&mut self, product: AnyId, parent: AnyId) -> Result<()> {
        let placement_of = |id| {
            self.model
                .instance(id)
                .ok()?
                .downcast::<IfcProduct>()?
                .object_placement()
        };
        let (Some(own), Some(outer)) = (placement_of(product), placement_of(parent)) else {
            return Ok(());
        };
        let follows_element = own.placement_rel_to().is_some_and(|current| {
            (current.places_object()).any(|it| is::<IfcElement>(it.instance()))
        });
        let is_done = own
            .placement_rel_to()
            .is_some_and(|it| it.id() == outer.id());
        if is_done || follows_element || own.places_object().nth(1).is_some() || is_flat(outer) {
            return Ok(());
        }
        let mut chains = Chains::new(|_| true);
        let of_parent = chains.join(outer);
        // If the parent is placed within the product, the two would form a cycle.
        let is_within = chains.joined.contains_key(&own.id().into());
        let (Some((of_parent, _)), Some((of_product, _)), Some(local), false) = (
            of_parent,
            chains.join(own),
            own.downcast::<IfcLocalPlacement>(),
            is_within,
        ) else {
            return Ok(());
        };
        let frame = (of_parent.inverse().then(&of_product), Some(outer.id()));
        let mut leftovers = Vec::new();
        self.reframe(local.id(), frame, &mut leftovers)?;
        remove_unused(self.model, &leftovers)
    }

    /// Notes in `leftovers` what the placement no longer uses.
    #[inline]
    fn reframe(
        &mut self,
        id: Id<IfcLocalPlacement>,
        (placement, outer): Frame,
        leftovers: &mut Vec<AnyId>,
    ) -> Result<()> {
        let old = self.model.get(id)?;
        leftovers.extend(old.placement_rel_to().map(|it| AnyId::from(it.id())));
        if relative(old) != Some(placement) {
            leftovers.push(old.relative_placement()?.instance().id());
            let axes = self.exact_axes(&placement)?;
            (self.model).set_attribute(id, IfcLocalPlacement::RELATIVE_PLACEMENT, axes)?;
        }
        (self.model).set_attribute(id, IfcObjectPlacement::PLACEMENT_REL_TO, outer)
    }
}
