//! Follows the attributes of a plan from one instance, and collects the rows.

use std::rc::Rc;

use super::cell::{ABSENT, Cell, CellId, Identity, PRESENT, UNREACHED};
use super::members::{Members, matches};
use super::{Found, Refusal, Rows, Walker};
use crate::mvd::bind::plan::Plan;
use crate::mvd::bind::schema::is_any_of;
use crate::mvd::bind::tree::{
    ANY_LEAF, ANY_RULE_ID, Binding, Body, Choice, Factor, FactorKind, Step, Switch,
};
use crate::mvd::limits;
use crate::mvd::problem::{Problem, brief};
use crate::{Instance, Value};

/// Rows that took fewer steps are quicker to find again than to keep.
const WORTH_REMEMBERING: usize = 200;
/// What reading one value costs, in steps. Writing one cell costs 1.
const VISIT: usize = 8;

pub struct Walk<'w, 'm> {
    pub walker: &'w mut Walker<'m>,
    pub plan: &'w Plan,
    pub steps: usize,
    pub gap: Option<Problem>,
}

type Walked = Result<Rows, Refusal>;

/// The best that a rule made of any value of an attribute.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Unmet,
    /// By the rule's own constraints.
    Rejected,
    Taken,
}

impl Fate {
    /// Notes what constraints left of rows that there were.
    fn record(&mut self, left: &Rows) {
        let fate = if left.is_empty() {
            Self::Rejected
        } else {
            Self::Taken
        };
        *self = fate.max(*self);
    }
}

impl<'m> Walk<'_, 'm> {
    pub fn root(&mut self, instance: Instance<'m>) -> Walked {
        self.charge(1)?;
        self.body(&self.plan.body, instance)
    }

    fn width(&self) -> usize {
        self.plan.columns.len().max(1)
    }

    fn past_limit(&self, what: String) -> Refusal {
        let template = &self.plan.template;
        let message = format!("template \"{}\" {what}", brief(&template.name));
        Refusal::Limit(template.place.problem(message))
    }

    fn charge(&mut self, steps: usize) -> Result<(), Refusal> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > limits::STEPS {
            let limit = limits::STEPS;
            let what = format!("needs more than the limit of {limit} steps for one instance");
            return Err(self.past_limit(what));
        }
        Ok(())
    }

    fn append(&mut self, rows: &mut Rows, more: Rows) -> Result<(), Refusal> {
        self.charge(more.size())?;
        if rows.is_empty() {
            *rows = more;
        } else {
            rows.append(&more);
        }
        Ok(())
    }

    fn multiply(&mut self, mut parts: Vec<Rows>) -> Walked {
        let lengths = || parts.iter().map(Rows::len).filter(|&len| len != 1);
        let product = lengths().fold(1, usize::saturating_mul);
        if product > limits::CROSS_PRODUCT && lengths().count() > 1 {
            let limit = limits::CROSS_PRODUCT;
            let what = format!("gives a cross product past the limit of {limit} rows");
            return Err(self.past_limit(what));
        }
        if parts.len() < 2 {
            return Ok(parts.pop().unwrap_or_else(|| Rows::blank(self.width())));
        }
        let mut rows = parts.remove(0);
        for part in &parts {
            self.charge(rows.size().saturating_mul(part.len()))?;
            rows.multiply(part);
        }
        Ok(rows)
    }

    /// Makes alternatives as few as a rule needs.
    fn settle(&self, mut rows: Rows) -> Rows {
        if !self.walker.keeps_repeats {
            rows.remove_repeats();
        }
        rows
    }

    fn body(&mut self, body: &Body, instance: Instance<'m>) -> Walked {
        let mut parts = Vec::with_capacity(body.groups.len());
        for group in &body.groups {
            let rows = self.alternatives(group, instance)?;
            if rows.is_empty() {
                return Ok(rows);
            }
            parts.push(rows);
        }
        let mut rows = self.multiply(parts)?;
        self.constrain(&mut rows, &body.guards)?;
        Ok(rows)
    }

    fn remembered_body(&mut self, body: &Body, instance: Instance<'m>) -> Walked {
        let key = (std::ptr::from_ref(body), instance);
        if let Some(known) = self.walker.remembered.get(&key) {
            let known = known.clone()?;
            self.charge(known.rows.size())?;
            self.gap = self.gap.take().or_else(|| known.gap.clone());
            return Ok(known.rows.clone());
        }
        let (outer_gap, before) = (self.gap.take(), self.steps);
        let rows = self.body(body, instance);
        if (before + WORTH_REMEMBERING..=limits::STEPS).contains(&self.steps) {
            let gap = self.gap.clone();
            self.walker.remembered_cells += 16 + rows.as_ref().map_or(0, Rows::size);
            let found = rows.clone().map(|rows| Rc::new(Found { rows, gap }));
            self.walker.remembered.insert(key, found);
        }
        self.gap = outer_gap.or(self.gap.take());
        rows
    }

    /// The rows of factors that fill the same RuleID. One with no value gives way to the others.
    fn alternatives(&mut self, group: &[Factor], instance: Instance<'m>) -> Walked {
        if let [only] = group {
            return self.factor(only, instance);
        }
        let (mut filled, mut vacant) = (Rows::none(self.width()), Rows::blank(self.width()));
        for factor in group {
            let rows = self.factor(factor, instance)?;
            let has_value = |&id: &CellId| self.walker.cells.get(id).has_value();
            if rows.is_empty() {
                return Ok(rows);
            } else if rows.len() > 1 || rows.iter().flatten().any(has_value) {
                self.append(&mut filled, rows)?;
            } else {
                vacant.multiply(&rows);
            }
        }
        Ok(if filled.is_empty() {
            vacant
        } else {
            self.settle(filled)
        })
    }

    fn factor(&mut self, factor: &Factor, instance: Instance<'m>) -> Walked {
        self.charge(VISIT + self.width())?;
        match &factor.kind {
            FactorKind::Step(step) => self.step(step, instance),
            FactorKind::Switch(switch) => self.switch(switch, instance),
            FactorKind::Gap(problem) => {
                self.gap.get_or_insert_with(|| problem.clone());
                Ok(Rows::blank(self.width()))
            }
        }
    }

    fn switch(&mut self, switch: &Switch, instance: Instance<'m>) -> Walked {
        self.charge(switch.variants.len())?;
        let (mut rows, mut needs_base) = (Rows::none(self.width()), true);
        for variant in &switch.variants {
            if variant.entities.is_empty() || is_any_of(instance, &variant.entities) {
                needs_base &= !variant.replaces_base;
                let more = self.body(&variant.body, instance)?;
                self.append(&mut rows, more)?;
            }
        }
        if needs_base {
            let more = self.body(&switch.base, instance)?;
            self.append(&mut rows, more)?;
        }
        Ok(rows)
    }

    fn step(&mut self, step: &Step, owner: Instance<'m>) -> Walked {
        let members = Members::read(owner, step.key)
            .map_err(|error| Refusal::Fault(step.place.problem(error)))?;
        let choice_count = step.choices.iter().map(Vec::len).sum::<usize>();
        self.charge(members.values.len() * (VISIT + choice_count) + choice_count)?;
        let mut rows = Rows::none(self.width());
        let (mut fate, mut fates) = (Fate::Unmet, vec![Fate::Unmet; choice_count]);
        for &value in &members.values {
            let mut cell = members.cell(value);
            if let Some(units) = &self.walker.units {
                let converted = super::units::in_si(cell, owner, members.name, units);
                cell = converted.map_err(|cause| Refusal::Fault(step.place.problem(cause)))?;
            }
            let mut more = self.member(step, value, cell, &mut fates)?;
            if !more.is_empty() {
                self.constrain(&mut more, &step.binding.constraints)?;
                fate.record(&more);
                self.append(&mut rows, more)?;
            }
        }
        if fate == Fate::Unmet && (members.values.is_empty() || !step.is_decisive) {
            return self.vacancy(step, members.cell(Value::Unset), &fates);
        }
        let choices = step.choices.iter().flatten().zip(fates);
        for (choice, _) in choices.filter(|&(_, fate)| fate != Fate::Taken) {
            self.mark_absent(&mut rows, choice)?;
        }
        Ok(self.settle(rows))
    }

    /// The rows for one value of an attribute; none if no rule takes it.
    fn member(
        &mut self,
        step: &Step,
        value: Value<'m>,
        cell: Cell<'m>,
        fates: &mut [Fate],
    ) -> Walked {
        let (mut parts, mut position) = (Vec::new(), 0);
        for group in &step.choices {
            let mut rows = Rows::none(self.width());
            for choice in group {
                if matches(&choice.filter, value) {
                    let more = self.choice(step, choice, cell, &mut fates[position])?;
                    self.append(&mut rows, more)?;
                }
                position += 1;
            }
            if !rows.is_empty() {
                parts.push(rows);
            }
        }
        if parts.is_empty() && !step.choices.is_empty() {
            return Ok(Rows::none(self.width()));
        }
        let mut rows = self.multiply(parts)?;
        if step.choices.is_empty() {
            self.bind(&mut rows, &step.binding, cell)?;
        }
        Ok(rows)
    }

    fn choice(&mut self, step: &Step, choice: &Choice, cell: Cell<'m>, fate: &mut Fate) -> Walked {
        let mut rows = match cell.value {
            Value::Reference(instance) if !choice.body.groups.is_empty() => {
                self.remembered_body(&choice.body, instance)?
            }
            _ => Rows::blank(self.width()),
        };
        if !rows.is_empty() {
            self.bind(&mut rows, &choice.binding, Cell { size: None, ..cell })?;
            self.bind(&mut rows, &step.binding, cell)?;
            self.constrain(&mut rows, &choice.binding.constraints)?;
            fate.record(&rows);
        }
        Ok(rows)
    }

    /// The row that says that an attribute has no value to take, unless constraints need one.
    fn vacancy(&mut self, step: &Step, cell: Cell<'m>, fates: &[Fate]) -> Walked {
        let mut rows = Rows::blank(self.width());
        self.bind(&mut rows, &step.binding, cell)?;
        for choice in step.choices.iter().flatten() {
            self.mark_absent(&mut rows, choice)?;
        }
        let mut is_allowed = step.choices.is_empty();
        for (choice, &fate) in step.choices.iter().flatten().zip(fates) {
            if !is_allowed && fate == Fate::Unmet {
                let mut allowed = rows.clone();
                self.constrain(&mut allowed, &choice.binding.constraints)?;
                is_allowed = !allowed.is_empty();
            }
        }
        if !is_allowed {
            return Ok(Rows::none(self.width()));
        }
        self.constrain(&mut rows, &step.binding.constraints)?;
        Ok(rows)
    }

    fn mark_absent(&mut self, rows: &mut Rows, choice: &Choice) -> Result<(), Refusal> {
        let columns = choice.binding.columns.iter();
        let columns = columns.filter(|&&column| !matches!(column, ANY_RULE_ID | ANY_LEAF));
        for slot in columns.filter_map(|&column| self.plan.slot(column)) {
            self.charge(rows.len())?;
            for row in rows.iter_mut().filter(|row| row[slot] == UNREACHED) {
                row[slot] = ABSENT;
            }
        }
        Ok(())
    }

    /// Puts a rule's value into its columns of every row.
    fn bind(&mut self, rows: &mut Rows, binding: &Binding, cell: Cell<'m>) -> Result<(), Refusal> {
        for &column in &binding.columns {
            let Some(slot) = self.plan.slot(column) else {
                continue;
            };
            if matches!(column, ANY_RULE_ID | ANY_LEAF) {
                if cell.exists() {
                    rows.iter_mut().for_each(|row| row[slot] = PRESENT);
                }
                continue;
            }
            let id = self.walker.cells.intern(cell);
            // A rule further down may have the same RuleID; its values are alternatives.
            let (cells, mut others) = (&self.walker.cells, Rows::none(self.width()));
            let is_other = |old: &Cell<'m>| {
                old.has_value() && Identity::of(old.value) != Identity::of(cell.value)
            };
            for row in rows.iter_mut() {
                if row[slot] != UNREACHED && is_other(cells.get(row[slot])) {
                    others.push(row);
                }
                row[slot] = id;
            }
            if !others.is_empty() {
                rows.remove_repeats();
                self.append(rows, others)?;
            }
        }
        Ok(())
    }

    /// Keeps the rows that meet the constraints, and those that do not get to them.
    fn constrain(&mut self, rows: &mut Rows, constraints: &[usize]) -> Result<(), Refusal> {
        let plan = self.plan;
        for constraint in constraints.iter().map(|&id| &plan.template.constraints[id]) {
            let condition = constraint.condition.as_ref();
            let condition = condition.map_err(|problem| Refusal::Fault(problem.clone()))?;
            self.charge(rows.len().saturating_mul(condition.terms.len()))?;
            rows.retain(|row| {
                self.walker.row(plan, row).cell(constraint.own).is_none()
                    || self.walker.admits(plan, row, condition)
            });
        }
        Ok(())
    }
}
