//! Explains in words why a value does not fit its attribute.

use super::Store;
use crate::finding::brief;
use crate::layout::Slot;
use crate::reflect::TypeInfo;
use crate::segment::{Segment, Unfit};
use crate::tables::{Type, TypeKind};
use crate::{Instance, Value};

/// Why a slot gives no value, to follow the attribute's name.
pub(crate) fn describe_slot(instance: Instance<'_>, slot: u16) -> String {
    let (segment, cell) = instance.cell(slot);
    match segment.unfit(cell) {
        Some(unfit) => describe_unfit(
            instance.store(),
            segment,
            &instance.layout().slots[usize::from(slot)],
            unfit,
        ),
        None => "has no value".to_owned(),
    }
}

/// What is wrong with a value, to follow the attribute's name.
pub(crate) fn describe_unfit(
    store: &Store,
    segment: &Segment,
    slot: &Slot,
    unfit: &Unfit,
) -> String {
    let tables = store.tables();
    let culprit = Value::of(store, segment, unfit.culprit);
    let is_whole = unfit.culprit == unfit.original;
    let declared = tables.attribute(slot.declared);
    let expected = TypeInfo::new(
        tables,
        if is_whole && slot.also.is_empty() {
            declared.ty
        } else {
            unfit.expected
        },
    );
    let (verb, shown) = (if is_whole { "is" } else { "holds" }, brief(culprit));
    let kind = if let Type::Named(named) = unfit.expected {
        Some(&tables.named(named).kind)
    } else {
        None
    };
    match (culprit, kind) {
        _ if slot.derived => {
            format!(
                "is {shown}, but {} derives it, so it must be *",
                tables.entity(declared.entity).name
            )
        }
        (Value::Unset, _) if is_whole => format!("is required, but is $; it must be {expected}"),
        (Value::Derived, _) => format!("{verb} *, but is not derived; it must be {expected}"),
        (Value::Dangling(_), _) => format!("refers to {shown}, which is no instance of the file"),
        (Value::Reference(target), _) => {
            format!("refers to {}, which is no {expected}", brief(target))
        }
        (Value::Enumeration(_), Some(TypeKind::Enumeration(items))) => {
            let items = Vec::from_iter(items.iter().map(|&item| tables.item(item))).join(", ");
            format!(
                "{verb} {shown}, which is no item of {expected} ({})",
                brief(items)
            )
        }
        (Value::Typed(_), Some(TypeKind::Select { .. })) => {
            format!("{verb} {shown}, whose type is not in {expected}")
        }
        (Value::Unset | Value::Damaged(_), _) | (_, None | Some(TypeKind::Enumeration(_))) => {
            format!("{verb} {shown}, where it must have {expected}")
        }
        _ => format!("{verb} {shown} without the name of a type in {expected} around it"),
    }
}
