//! The precision that holds for a geometric item.

use ifc_model::any::{IfcCartesianPoint, IfcGeometricRepresentationContext, IfcRepresentation};
use ifc_model::{Instance, InstanceSet};
use rustc_hash::FxHashMap;

use crate::normative::graph::{push_referenced, spread};
use crate::normative::lists::is;
use crate::normative::subject::Subject;

/// It holds where no context gives a precision.
const DEFAULT: f64 = 1e-5;

/// For each item that has another precision than the default, the coarsest one among the contexts
/// of the representations that use it.
#[derive(Default)]
pub struct Precisions(FxHashMap<u64, f64>);

impl Precisions {
    pub fn of(subject: &Subject<'_>) -> Self {
        let contexts = subject.all::<IfcGeometricRepresentationContext>();
        let contexts: FxHashMap<_, _> = contexts
            .filter_map(|context| Some((context.number(), context.precision()?)))
            .collect();
        if contexts.values().all(|&precision| precision == DEFAULT) {
            return Self::default();
        }
        let mut shapes = Vec::from_iter(subject.all::<IfcRepresentation>().filter_map(|shape| {
            let precision = contexts.get(&shape.context_of_items().ok()?.number())?;
            Some((*precision, shape.items().ok()?))
        }));
        // The coarsest precision comes first, and so claims the items that are shared.
        tiny_sort::stable::sort_by(&mut shapes, |a, b| b.0.total_cmp(&a.0));
        let (mut claimed, mut precisions) = (InstanceSet::default(), Self::default());
        for (precision, items) in shapes {
            spread(
                &mut claimed,
                items.iter().map(|it| it.instance()),
                |item, pending| {
                    // A mapped representation has a context of its own.
                    if !is::<IfcCartesianPoint>(&item) && !is::<IfcRepresentation>(&item) {
                        precisions.0.insert(item.number(), precision);
                        push_referenced(item, pending);
                    }
                },
            );
        }
        precisions
    }

    pub fn at(&self, item: &Instance<'_>) -> f64 {
        self.0.get(&item.number()).copied().unwrap_or(DEFAULT)
    }
}
