//! Whether the entities of an instance may occur together: `ONEOF`, `AND`, `ANDOR`, `TOTAL_OVER`.

use crate::layout::Layout;
use crate::tables::{EntityId, Subtypes, Tables};

/// A message for each constraint that the layout breaks.
pub(super) fn violations(tables: &Tables, layout: &Layout) -> Vec<String> {
    let names = |entities: &mut dyn Iterator<Item = &EntityId>| {
        Vec::from_iter(entities.map(|&entity| tables.entity(entity).name))
    };
    let mut messages = Vec::new();
    for entity in layout.entities.iter().map(|&entity| tables.entity(entity)) {
        for constraint in entity
            .subtypes
            .iter()
            .filter(|constraint| !allows(constraint, layout))
        {
            let name = entity.name;
            messages.push(
                match (
                    constraint,
                    &names(&mut present(&[constraint], layout).iter())[..],
                ) {
                    (Subtypes::TotalOver(all), _) => {
                        format!(
                            "every {name} must be one of {}",
                            names(&mut all.iter()).join(", ")
                        )
                    }
                    (_, [only]) => format!("{name} does not allow its subtype {only} alone"),
                    (_, several) => format!(
                        "{name} does not allow the combination of {}",
                        several.join(" and ")
                    ),
                },
            );
        }
    }
    messages
}

/// The entities of the layout that one of the expressions names, sorted.
fn present(expressions: &[&Subtypes], layout: &Layout) -> Vec<EntityId> {
    let mut entities = layout.entities.to_vec();
    entities.retain(|&entity| expressions.iter().any(|it| mentions(it, entity)));
    tiny_sort::stable::sort(&mut entities);
    entities
}

fn mentions(expression: &Subtypes, entity: EntityId) -> bool {
    match expression {
        Subtypes::Entity(named) => *named == entity,
        Subtypes::OneOf(operands) | Subtypes::And(operands) | Subtypes::AndOr(operands) => {
            operands.iter().any(|operand| mentions(operand, entity))
        }
        Subtypes::TotalOver(_) => false,
    }
}

/// Whether the named entities that the layout has are none, or a combination that is allowed.
fn allows(expression: &Subtypes, layout: &Layout) -> bool {
    let all = present(&[expression], layout);
    // An entity may be named twice, so operands are compared by the entities that they account for.
    let covered = |operands: &[Subtypes]| {
        let allowed = operands.iter().filter(|operand| allows(operand, layout));
        present(&Vec::from_iter(allowed), layout)
    };
    match expression {
        Subtypes::TotalOver(entities) => entities.iter().any(|&entity| layout.is_a(entity)),
        Subtypes::Entity(_) => true,
        _ if all.is_empty() => true,
        Subtypes::OneOf(operands) => operands.chunks(1).any(|operand| covered(operand) == all),
        Subtypes::And(operands) => operands
            .chunks(1)
            .all(|operand| !covered(operand).is_empty()),
        Subtypes::AndOr(operands) => covered(operands) == all,
    }
}
