//! Reads `ConceptRoot`, its concepts and their `TemplateRules`.

use super::reader::{Reader, name_of};
use super::xml::Element;
use super::{Concept, Demand, Logic, Root, Usage};
use crate::mvd::Requirement;
use crate::mvd::operator::Operator;
use crate::mvd::problem::{Problem, brief};

impl Reader<'_> {
    pub fn root(&mut self, element: &Element) {
        let entity = self.text(element, "applicableRootEntity");
        let position = self.library.roots.len();
        self.library.roots.push(Root {
            name: element.get("name").unwrap_or(&entity.text).to_owned(),
            entity,
            applicability: None,
            concepts: Vec::new(),
        });
        for child in &element.children {
            match child.name.as_str() {
                // The drafts have the second name.
                "Applicability" | "ApplicabilityRules" => {
                    self.library.roots[position].applicability = Some(self.usage(child, &[]));
                }
                "Concepts" => self.concepts(child, position),
                _ => _ = self.unexpected(child, element),
            }
        }
    }

    fn concepts(&mut self, list: &Element, root: usize) {
        self.each(list, "Concept", |reader, concept| {
            reader.concept(concept, root);
        });
    }

    fn concept(&mut self, element: &Element, root: usize) {
        self.check_attributes(element, &["baseConcept", "override"]);
        let usage = self.usage(element, &["Requirements", "Concepts", "SubConcepts"]);
        let mut demands = Vec::new();
        for list in named(element, &["Requirements"]) {
            self.each(list, "Requirement", |reader, requirement| {
                demands.push(reader.demand(requirement));
            });
        }
        let position = self.library.concepts.len();
        let uuid = element.get("uuid").unwrap_or_default();
        // Published views repeat the uuids of concepts, and only `baseConcept` looks one up.
        _ = (self.library.concept_ids).insert(uuid, &usage.place, position);
        self.library.roots[root].concepts.push(position);
        self.library.concepts.push(Concept {
            uuid: uuid.to_owned(),
            name: name_of(element),
            root,
            usage,
            demands,
            base: element.get("baseConcept").map(str::to_owned),
            overrides: element.is_set("override"),
        });
        for list in named(element, &["Concepts", "SubConcepts"]) {
            self.concepts(list, root);
        }
    }

    fn demand(&mut self, element: &Element) -> Demand {
        let name = element.get("requirement").unwrap_or_default();
        let level = Requirement::named(name).ok_or_else(|| {
            let message = format!(
                "the requirement \"{}\" is not mandatory, recommended, not-relevant, \
                 not-recommended or excluded",
                brief(name)
            );
            self.problem(element, message)
        });
        let exchange = element.get("exchangeRequirement").map(str::to_owned);
        Demand { level, exchange }
    }

    /// `others` are the children that the caller reads.
    fn usage(&mut self, element: &Element, others: &[&str]) -> Usage {
        let (mut template, mut parts) = (None, Vec::new());
        for child in &element.children {
            match child.name.as_str() {
                "Template" => template = Some(self.text(child, "ref")),
                // The drafts have the second name.
                "TemplateRules" | "Rules" if child.children.is_empty() && !child.has_text() => {}
                "TemplateRules" | "Rules" => parts.push(self.group(child)),
                "TemplateRule" => parts.push(self.rule(child)),
                name if others.contains(&name) => {}
                // It may be the rules or the requirements, misspelt.
                _ => parts.push(Logic::Broken(self.unexpected(child, element))),
            }
        }
        Usage {
            place: self.place(element),
            template,
            logic: match parts.len() {
                0 | 1 => parts.pop(),
                _ => Some(Logic::Group(Operator::And, parts)),
            },
        }
    }

    fn group(&mut self, element: &Element) -> Logic {
        if let Some(problem) = self.fault_of(element, &["operator"]) {
            return Logic::Broken(problem);
        }
        let name = element.get("operator").unwrap_or("and");
        let Some(operator) = Operator::named(name) else {
            let message = format!(
                "the operator \"{}\" is not and, or, not, nand, nor, xor or nxor",
                brief(name)
            );
            return Logic::Broken(self.problem(element, message));
        };
        let children = element.children.iter();
        let parts = children.map(|child| match child.name.as_str() {
            "TemplateRules" => self.group(child),
            "TemplateRule" => self.rule(child),
            _ => Logic::Broken(self.unexpected(child, element)),
        });
        Logic::Group(operator, parts.collect())
    }

    fn rule(&mut self, element: &Element) -> Logic {
        for child in &element.children {
            self.unexpected(child, element);
        }
        match self.fault_of(element, &["Parameters", "RuleID"]) {
            Some(problem) => Logic::Broken(problem),
            None => Logic::Rule(self.text(element, "Parameters")),
        }
    }

    /// What suggests that the first of `known` was meant to be there, and is not.
    fn fault_of(&mut self, element: &Element, known: &[&str]) -> Option<Problem> {
        let stray = self.check_attributes(element, known);
        let text = element.has_text().then(|| {
            let message = format!("text has no meaning in <{}>", element.name);
            self.problem(element, message)
        });
        stray.or(text).filter(|_| element.get(known[0]).is_none())
    }
}

fn named<'e>(parent: &'e Element, names: &[&str]) -> impl Iterator<Item = &'e Element> {
    let children = parent.children.iter();
    children.filter(|child| names.contains(&child.name.as_str()))
}
