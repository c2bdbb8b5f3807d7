//! The part of a template that some columns need.
//!
//! A rule names a few RuleIDs. Walking only their branches keeps its table small, where the whole
//! template's would be the product of everything.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::tree::{
    ANY_LEAF, ANY_RULE_ID, Binding, Body, Choice, ColumnId, Factor, FactorKind, Span, Step, Switch,
    Template, Variant,
};
use crate::mvd::limits;

pub struct Plan {
    pub template: Rc<Template>,
    pub body: Body,
    /// What a row holds, ascending: the columns asked for, and those that constraints read.
    pub columns: Vec<ColumnId>,
    /// Whether a constraint asks for `[Unique]`.
    pub needs_census: bool,
    /// Whether it may reject instances that the walk gets to.
    pub is_selective: bool,
}

impl Plan {
    /// Also returns the work that it took.
    pub fn new(template: &Rc<Template>, columns: &[ColumnId]) -> (Self, usize) {
        let mut pruner = Pruner {
            template,
            wanted: columns.iter().copied().collect(),
            sites: Vec::new(),
            needs_census: false,
            is_selective: false,
            work: 0,
        };
        loop {
            let before = pruner.wanted.len();
            pruner.find_sites();
            let body = pruner.body(&template.body);
            if pruner.wanted.len() == before || pruner.work > limits::VIEW_RULES {
                let plan = Self {
                    template: template.clone(),
                    body,
                    columns: pruner.wanted.into_iter().collect(),
                    needs_census: pruner.needs_census,
                    is_selective: pruner.is_selective,
                };
                return (plan, pruner.work);
            }
        }
    }

    /// The position of a column in a row.
    pub fn slot(&self, column: ColumnId) -> Option<usize> {
        self.columns.binary_search(&column).ok()
    }
}

struct Pruner<'t> {
    template: &'t Template,
    /// Grows by the columns of the constraints that are kept.
    wanted: BTreeSet<ColumnId>,
    /// Those that fill a wanted column or might, ascending.
    sites: Vec<usize>,
    needs_census: bool,
    is_selective: bool,
    work: usize,
}

impl Pruner<'_> {
    fn find_sites(&mut self) {
        let Template { columns, gaps, .. } = self.template;
        let may_start_with = |column: ColumnId, prefix: &str| match &columns.all[column].name {
            Some(name) => name.starts_with(prefix),
            None => matches!(column, ANY_RULE_ID | ANY_LEAF),
        };
        let gaps_in_reach = gaps.iter().filter(|gap| {
            let mut wanted = self.wanted.iter();
            wanted.any(|&column| may_start_with(column, &gap.prefix))
        });
        let relevant = self.wanted.iter().copied();
        let relevant = relevant.chain(gaps_in_reach.map(|gap| gap.column));
        self.sites = Vec::from_iter(relevant.flat_map(|c| columns.all[c].sites.iter().copied()));
        tiny_sort::stable::sort(&mut self.sites);
        self.work += self.sites.len() + gaps.len() * self.wanted.len() / 16;
    }

    fn is_wanted(&self, span: &Span) -> bool {
        let first = self.sites.partition_point(|&site| site < span.start);
        self.sites.get(first).is_some_and(|site| *site < span.end)
    }

    fn asks_for_presence(&self) -> bool {
        self.wanted.contains(&ANY_RULE_ID) || self.wanted.contains(&ANY_LEAF)
    }

    fn need(&mut self, constraint: usize) {
        self.is_selective = true;
        let constraint = &self.template.constraints[constraint];
        self.wanted.insert(constraint.own);
        if let Ok(condition) = &constraint.condition {
            self.wanted.extend(&condition.columns);
            self.needs_census |= !condition.unique.is_empty();
        }
    }

    fn is_constrained(&self, binding: &Binding) -> bool {
        let mut constraints = binding.constraints.iter();
        constraints.any(|&id| self.template.constraints[id].is_local)
    }

    fn binding(&mut self, binding: &Binding) -> Binding {
        let mut kept = binding.clone();
        (kept.constraints).retain(|&id| self.template.constraints[id].is_local);
        kept.constraints.iter().for_each(|&id| self.need(id));
        kept.columns.retain(|column| self.wanted.contains(column));
        kept
    }

    fn body(&mut self, body: &Body) -> Body {
        let guards = self.template.guards[body.id].clone();
        guards.iter().for_each(|&id| self.need(id));
        Body {
            id: body.id,
            groups: self.groups(&body.groups, Self::factor),
            guards,
        }
    }

    fn groups<T>(
        &mut self,
        groups: &[Vec<T>],
        mut prune: impl FnMut(&mut Self, &T) -> Option<T>,
    ) -> Vec<Vec<T>> {
        let pruned = groups.iter().map(|group| {
            self.work += group.len();
            Vec::from_iter(group.iter().filter_map(|item| prune(self, item)))
        });
        pruned.filter(|group| !group.is_empty()).collect()
    }

    fn factor(&mut self, factor: &Factor) -> Option<Factor> {
        let is_wanted = self.is_wanted(&factor.span);
        let kind = match &factor.kind {
            FactorKind::Gap(problem) => is_wanted.then(|| FactorKind::Gap(problem.clone()))?,
            FactorKind::Step(step) => FactorKind::Step(self.step(step, is_wanted)?),
            FactorKind::Switch(switch) => FactorKind::Switch(self.switch(switch)?),
        };
        let span = factor.span.clone();
        Some(Factor { span, kind })
    }

    /// A constrained step stays even if it fills nothing, since it may reject its instance.
    fn step(&mut self, step: &Step, is_wanted: bool) -> Option<Step> {
        // With no parameters to say what is wanted, the template's types do.
        let is_decisive = step.is_narrowed && self.asks_for_presence();
        self.is_selective |= is_decisive;
        let is_constrained = is_decisive
            || self.is_constrained(&step.binding)
            || (step.choices.iter().flatten()).any(|choice| self.is_constrained(&choice.binding));
        if !is_wanted && !is_constrained {
            return None;
        }
        let binding = self.binding(&step.binding);
        let needs_every_member = is_constrained || !binding.columns.is_empty();
        let choices = self.groups(&step.choices, |this, choice| {
            (needs_every_member || this.is_wanted(&choice.span)).then(|| Choice {
                span: choice.span.clone(),
                filter: choice.filter.clone(),
                binding: this.binding(&choice.binding),
                body: this.body(&choice.body),
            })
        });
        Some(Step {
            key: step.key,
            place: step.place.clone(),
            is_narrowed: step.is_narrowed,
            is_decisive,
            binding,
            choices,
        })
    }

    fn switch(&mut self, switch: &Switch) -> Option<Switch> {
        let base = self.body(&switch.base);
        let variants = Vec::from_iter(switch.variants.iter().map(|variant| Variant {
            entities: variant.entities.clone(),
            replaces_base: variant.replaces_base,
            body: self.body(&variant.body),
        }));
        let is_empty = base.groups.is_empty() && variants.iter().all(|v| v.body.groups.is_empty());
        (!is_empty).then_some(Switch { base, variants })
    }
}
