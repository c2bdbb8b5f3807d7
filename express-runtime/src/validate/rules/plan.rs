//! Which rules apply to the instances of a layout, worked out once.

use super::violation;
use crate::eval::EntityRule;
use crate::layout::Layout;
use crate::segment::{Cell, Content};
use crate::store::Findings;
use crate::tables::{Tables, Type, TypeId, TypeKind};
use crate::validate::ByLayout;
use crate::{Instance, Store};

pub(super) struct Plan {
    /// Each with the name of its entity, supertypes first.
    pub rules: Vec<(&'static str, &'static EntityRule)>,
    pub slots: Vec<RuledSlot>,
}

/// An attribute in which a value of a type with rules can sit.
pub(super) struct RuledSlot {
    pub position: u16,
    pub name: &'static str,
    /// The type in force, and those of the declarations that it narrows.
    pub types: Vec<Type>,
}

/// Where the rules of types are.
pub(super) struct RuledTypes {
    /// For each type, whether it or anything in it has rules.
    within: Vec<bool>,
    /// The `SELECT`s, and the types defined as one, that have rules of their own.
    pub selects: Vec<TypeId>,
}

impl RuledTypes {
    #[inline]
    pub fn has_rules(&self, ty: TypeId) -> bool {
        self.within[usize::from(ty.0)]
    }

    /// Whether a glance at an attribute's value shows that no rule applies to it.
    #[inline]
    pub fn has_none_for(&self, cell: Cell) -> bool {
        match cell.content() {
            Content::Unset => true,
            Content::Typed(ty, _) => self.selects.is_empty() && !self.has_rules(ty),
            _ => false,
        }
    }
}

pub(super) fn is_select(tables: &Tables, ty: TypeId) -> bool {
    matches!(tables.underlying(Type::Named(ty)), Type::Named(root)
        if matches!(tables.named(root).kind, TypeKind::Select { .. }))
}

pub(in crate::validate) struct Plans {
    tables: &'static Tables,
    pub(super) ruled: RuledTypes,
    by_layout: ByLayout<Plan>,
}

impl Plans {
    pub fn new(store: &Store) -> Self {
        let tables = store.tables();
        let mut ruled = Vec::from_iter(tables.types.iter().map(|named| !named.rules.is_empty()));
        // Types can contain each other, so this goes round until nothing changes.
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for (position, named) in tables.types.iter().enumerate() {
                let has_rules = |ty: Type| core(ty).is_some_and(|id| ruled[usize::from(id.0)]);
                if !ruled[position]
                    && match named.kind {
                        TypeKind::Defined(inner) => has_rules(inner),
                        TypeKind::Select { members, .. } => members.iter().copied().any(has_rules),
                        TypeKind::Enumeration(_) => false,
                    }
                {
                    (ruled[position], is_changing) = (true, true);
                }
            }
        }
        let ids = (0..tables.types.len() as u16).map(TypeId);
        let selects = ids.filter(|&ty| !tables.named(ty).rules.is_empty() && is_select(tables, ty));
        Self {
            tables,
            ruled: RuledTypes {
                within: ruled,
                selects: selects.collect(),
            },
            by_layout: ByLayout::new(store),
        }
    }

    /// The plan for the instance, unless no rule applies to it.
    #[inline]
    pub(super) fn of(&self, instance: Instance<'_>, findings: &Findings<'_>) -> Option<&Plan> {
        let plan = self
            .by_layout
            .get(instance, || self.plan(instance.layout(), findings));
        plan.filter(|it| !it.rules.is_empty() || !it.slots.is_empty())
    }

    #[cold]
    fn plan(&self, layout: &Layout, findings: &Findings<'_>) -> Plan {
        let tables = self.tables;
        let entities = layout.entities.iter().map(|&entity| tables.entity(entity));
        let rules = entities.flat_map(|entity| entity.rules.iter().map(|rule| (entity.name, rule)));
        let slots = (0..)
            .zip(&layout.slots)
            .filter(|(_, slot)| !slot.derived)
            .filter_map(|(position, slot)| {
                let declared = tables.attribute(slot.declared);
                let mut types = vec![declared.ty];
                let first = tables.attribute(slot.first).ty;
                if !self.is_beneath(core(first), core(declared.ty)) {
                    types.push(first);
                }
                types.retain(|&ty| core(ty).is_some_and(|id| self.ruled.has_rules(id)));
                (!types.is_empty()).then_some(RuledSlot {
                    position,
                    name: declared.name,
                    types,
                })
            });
        Plan {
            rules: rules
                .filter(|(owner, rule)| !findings.ignores(violation(owner, rule.label)))
                .collect(),
            slots: slots.collect(),
        }
    }

    /// Whether walking `narrow` comes to `wide`, or `wide` is a `SELECT` whose members it covers.
    fn is_beneath(&self, wide: Option<TypeId>, narrow: Option<TypeId>) -> bool {
        let Some(wide) = wide else { return true };
        let inner = |&ty: &TypeId| match self.tables.named(ty).kind {
            TypeKind::Defined(Type::Named(inner)) => Some(inner),
            _ => None,
        };
        self.tables.named(wide).rules.is_empty()
            || std::iter::successors(narrow, inner).any(|ty| ty == wide)
    }
}

/// The declared type at the core of any aggregates.
fn core(ty: Type) -> Option<TypeId> {
    match ty {
        Type::Named(id) => Some(id),
        Type::Aggregate(aggregate) => core(aggregate.member),
        _ => None,
    }
}
