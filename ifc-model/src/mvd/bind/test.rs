//! Looks up `TemplateRules`, and plans which rows each of them needs.

use std::rc::Rc;

use super::Binder;
use super::condition::{Condition, Scope};
use super::plan::Plan;
use super::tree::{ANY_LEAF, ANY_RULE_ID, ColumnId, SELF, Template};
use crate::mvd::load::{self, Logic, Text};
use crate::mvd::operator::Operator;
use crate::mvd::problem::{Place, Problem, brief};

/// A template with the rules on its rows.
pub struct Usage {
    pub template: Option<Rc<Template>>,
    pub test: Test,
}

pub enum Test {
    Rule(Rule),
    Group(Operator, Vec<Test>),
    Broken(Problem),
}

pub struct Rule {
    pub place: Place,
    /// What it expects, for messages.
    pub text: String,
    pub plan: Rc<Plan>,
    pub demand: RowDemand,
}

/// What one row must show.
pub enum RowDemand {
    Meets(Condition),
    /// A rule without parameters asks for a value in this column.
    Fills(ColumnId),
}

impl Test {
    pub fn for_each_rule<'t>(&'t self, visit: &mut impl FnMut(&'t Rule)) {
        match self {
            Self::Rule(rule) => visit(rule),
            Self::Group(_, parts) => parts.iter().for_each(|part| part.for_each_rule(visit)),
            Self::Broken(_) => {}
        }
    }
}

impl Rule {
    pub fn needs_census(&self) -> bool {
        self.plan.needs_census
            || matches!(&self.demand, RowDemand::Meets(c) if !c.unique.is_empty())
    }
}

impl Binder<'_> {
    /// `user` names the concept or the applicability in messages.
    pub(super) fn template_of(
        &mut self,
        usage: &load::Usage,
        user: &str,
    ) -> Result<Rc<Template>, Problem> {
        let Some(Text { text: uuid, place }) = &usage.template else {
            let message = format!("{user} names no template");
            return Err(self.problems.add(&usage.place, message));
        };
        match self.library.template_ids.find(uuid, Some(place)) {
            Some(index) => self.template(index),
            None => {
                let message = format!("{user}: {}", super::missing_template(uuid));
                Err(self.problems.add(place, message))
            }
        }
    }

    pub(super) fn usage(
        &mut self,
        template: Result<Rc<Template>, Problem>,
        logic: Option<&Logic>,
        place: &Place,
    ) -> Usage {
        let test = match (&template, logic) {
            (Err(problem), _) => Test::Broken(problem.clone()),
            (Ok(template), Some(logic)) => self.test(template, logic),
            (Ok(template), None) => self.presence(template, place).into(),
        };
        let template = template.ok();
        Usage { template, test }
    }

    fn test(&mut self, template: &Rc<Template>, logic: &Logic) -> Test {
        match logic {
            Logic::Broken(problem) => Test::Broken(problem.clone()),
            Logic::Group(operator, parts) => {
                let parts = parts.iter().map(|part| self.test(template, part));
                Test::Group(*operator, parts.collect())
            }
            Logic::Rule(source) if source.text.is_empty() => {
                self.presence(template, &source.place).into()
            }
            Logic::Rule(source) => self.rule(template, source).into(),
        }
    }

    fn rule(&mut self, template: &Rc<Template>, source: &Text) -> Result<Rule, Problem> {
        // A faulty rule is told all the RuleIDs that there are.
        self.charge(template.columns.all.len() / 256, &source.place)?;
        let scope = Scope {
            template: &template.name,
            columns: &template.columns,
            gaps: &template.gaps,
            prefix: "",
            own: SELF,
        };
        let condition = self.condition(source, &scope)?;
        Ok(Rule {
            place: source.place.clone(),
            text: brief(source.text.trim_end_matches(';')).to_string(),
            plan: self.plan(template, &condition.columns)?,
            demand: RowDemand::Meets(condition),
        })
    }

    /// The rule that the template itself holds.
    fn presence(&mut self, template: &Rc<Template>, place: &Place) -> Result<Rule, Problem> {
        let has_rule_ids = template.columns.rule_ids().next().is_some();
        let evidence = if has_rule_ids { ANY_RULE_ID } else { ANY_LEAF };
        if let Some(fault) = template.columns.all[evidence].why_never_filled() {
            return Err(fault.clone());
        }
        Ok(Rule {
            place: place.clone(),
            text: format!("a match for template \"{}\"", brief(&template.name)),
            plan: self.plan(template, &[evidence])?,
            demand: RowDemand::Fills(evidence),
        })
    }
}

impl From<Result<Rule, Problem>> for Test {
    fn from(rule: Result<Rule, Problem>) -> Self {
        rule.map_or_else(Self::Broken, Self::Rule)
    }
}
