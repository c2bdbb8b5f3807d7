//! Runs the rules of types on an attribute's value, and on every value inside it.

use super::plan::{RuledSlot, RuledTypes, is_select};
use super::{Breach, Subject};
use crate::eval::{Cx, Dynamic, Scope, TypeTest};
use crate::store::Findings;
use crate::tables::{Tables, Type, TypeId, TypeKind};
use crate::{Instance, Logical};

/// Runs the rules of types on one attribute's value and everything in it.
pub(super) struct Walk<'p, 'e> {
    pub cx: Cx<'e>,
    pub tables: &'static Tables,
    pub ruled: &'p RuledTypes,
    /// For each rule, the first value that broke it and how many more did.
    pub broken: Vec<(Breach<TypeTest>, Dynamic<'e>, usize)>,
}

impl<'e> Walk<'_, 'e> {
    pub fn value(&mut self, value: Dynamic<'e>, ty: Type) {
        match ty {
            Type::Aggregate(aggregate) => value
                .members()
                .for_each(|it| self.value(it, aggregate.member)),
            Type::Named(id) if self.ruled.has_rules(id) && value.exists() => self.named(value, id),
            _ => {}
        }
    }

    fn named(&mut self, value: Dynamic<'e>, id: TypeId) {
        self.run_rules(value, id);
        match self.tables.named(id).kind {
            TypeKind::Defined(inner) => self.value(value, inner),
            TypeKind::Enumeration(_) => {}
            TypeKind::Select { types, .. } => {
                for &nested in &self.ruled.selects {
                    if types.contains(&nested) && self.is_only_through(value, id, nested) {
                        self.run_rules(value, nested);
                    }
                }
                if let Some(member) = value
                    .selected_type()
                    .filter(|&it| !is_select(self.tables, it))
                {
                    self.value(value, Type::Named(member));
                }
            }
        }
    }

    /// Whether the value is in `select` by way of `nested`, and by no member that avoids it.
    fn is_only_through(&self, value: Dynamic<'e>, select: TypeId, nested: TypeId) -> bool {
        let TypeKind::Select { members, .. } = self.tables.named(select).kind else {
            return false;
        };
        let leads_there = |member: TypeId| match self.tables.underlying(Type::Named(member)) {
            _ if member == nested => true,
            Type::Named(root) => matches!(self.tables.named(root).kind,
                TypeKind::Select { types, .. } if root == nested || types.contains(&nested)),
            _ => false,
        };
        value.is_type(self.cx, nested)
            && members.iter().all(|&member| match member {
                Type::Entity(entity) => !value.is_a(entity),
                Type::Named(member) => leads_there(member) || !value.is_type(self.cx, member),
                _ => true,
            })
    }

    #[inline]
    fn run_rules(&mut self, value: Dynamic<'e>, id: TypeId) {
        let cx = self.cx;
        for rule in self.tables.named(id).rules {
            let outcome = cx.evaluate(Scope::Instance, || (rule.holds)(cx, value));
            if !matches!(outcome, Ok(Logical::True | Logical::Unknown)) {
                self.note(
                    Breach::new(
                        cx,
                        self.tables.named(id).name,
                        rule,
                        outcome.err(),
                        Scope::Instance,
                        &|test| test(cx, value),
                    ),
                    value,
                );
            }
        }
    }

    #[cold]
    fn note(&mut self, breach: Breach<TypeTest>, value: Dynamic<'e>) {
        match self
            .broken
            .iter_mut()
            .find(|it| it.0.check() == breach.check())
        {
            Some((.., more)) => *more += 1,
            None => self.broken.push((breach, value, 0)),
        }
    }

    pub fn report(self, instance: Instance<'e>, slot: &RuledSlot, findings: &mut Findings<'_>) {
        let (cx, name) = (self.cx, slot.name);
        for (breach, value, more) in self.broken {
            let subject = Subject {
                instance: Some(instance),
                attribute: Some(name),
                scope: Scope::Instance,
            };
            let worded = || {
                let others = if more > 0 {
                    format!(" and {more} more like it")
                } else {
                    String::new()
                };
                Some(format!("{name} holds {}{others}", cx.show(value)))
            };

            breach.report(cx, subject, &|test| test(cx, value), &worded, findings);
        }
    }
}
