//! The audit of attributes, and of values against their types.

use std::collections::BTreeMap;

use ifc_model::reflect::{AttributeInfo, AttributeRole, TypeInfo, TypeShape};

use super::Auditor;
use super::entity::names;
use crate::ids::catalog::Class;
use crate::ids::constraint::{Constraint, Literal};
use crate::ids::data_type::DataType;
use crate::ids::describe::{named, quoted};
use crate::ids::facet::AttributeFacet;

impl Auditor {
    pub(super) fn attribute(&mut self, facet: &AttributeFacet, classes: &[&Class]) {
        let mut known = BTreeMap::<&str, Vec<AttributeInfo>>::new();
        for class in classes {
            let of_entity = self.attributes.entry(class.entity);
            for &attribute in &*of_entity.or_insert_with(|| class.entity.attributes().collect()) {
                let namesakes = known.entry(attribute.name()).or_default();
                if !namesakes.contains(&attribute) {
                    namesakes.push(attribute);
                }
            }
        }
        let is_explicit = |it: &&AttributeInfo| it.role() == AttributeRole::Explicit;
        let admitted = known
            .iter()
            .filter(|(name, _)| facet.name.admits_text(name));
        let admitted = Vec::from_iter(admitted.flat_map(|(_, it)| it).filter(is_explicit));

        let (faults, owners) = (self.notes.faults.len(), names(classes));
        for Literal { text, line, .. } in facet.name.literals() {
            let message = match known.get(text.as_str()) {
                Some(namesakes) if namesakes.iter().any(|it| is_explicit(&it)) => continue,
                Some(_) => {
                    format!("{text} is a derived or inverse attribute, which IDS cannot check")
                }
                None => {
                    let hint = self.suggestion(text, known.keys().copied());
                    format!("{} is no attribute of {owners}{hint}", quoted(text))
                }
            };
            self.dead_choice(!admitted.is_empty(), *line, message);
        }
        if admitted.is_empty() {
            if self.notes.faults.len() == faults && facet.name.is_usable() {
                let message = format!("there is no attribute {} in {owners}", named(&facet.name));
                self.fault(facet.name.line, message);
            }
        } else if let Some(value) = &facet.value {
            self.value(value, &Vec::from_iter(admitted.iter().map(|it| it.ty())));
        }
    }

    /// The value must be possible for one of the types.
    pub(super) fn value(&mut self, value: &Constraint, types: &[TypeInfo]) {
        let usable = Vec::from_iter(types.iter().filter_map(|&it| Some((it, DataType::of(it)?))));
        let Some(&(first, sort)) = usable.first() else {
            let message = format!(
                "IDS can require a value of the type {}, but cannot compare it: it is no text, number or boolean",
                types[0]
            );
            return self.fault(value.line, message);
        };
        let sorts = || usable.iter().map(|&(_, sort)| sort);
        if value.needs_string() && !sorts().any(DataType::is_string) {
            return self.fault(
                value.line,
                format!("{first} is not text, so no pattern or length matches it"),
            );
        }
        for limit in value.bounds.iter().map(|bound| &bound.limit) {
            let is_ordered = |sort: DataType| match limit.real {
                Some(_) => sort.is_number(),
                None => sort.is_string() && sort.holds(&limit.text),
            };
            if !sorts().any(is_ordered) {
                let bound = quoted(&limit.text);
                self.fault(
                    limit.line,
                    format!("{first} cannot be compared with the bound {bound}"),
                );
            }
        }
        for Literal { text, line, .. } in value.literals() {
            if usable.iter().any(|&(ty, sort)| holds(ty, sort, text)) {
                continue;
            }
            let hint = match first.underlying().shape() {
                TypeShape::Enumeration(items) => self.suggestion(text, items),
                _ => format!("; write {}", sort.example()),
            };
            // A list may have the items of several releases.
            let has_others = sort == DataType::Text
                && value
                    .literals()
                    .iter()
                    .take(100)
                    .any(|it| holds(first, sort, &it.text));
            self.dead_choice(
                has_others,
                *line,
                format!("{first} cannot hold {}{hint}", quoted(text)),
            );
        }
        if let Some(base) = value.base
            && base != DataType::Text
            && !sorts().any(|sort| sort == base || sort.is_number() && base.is_number())
        {
            self.doubt(
                value.line,
                format!("the base of the restriction does not suit {first}"),
            );
        }
    }

    /// A constraint on something that is always text.
    pub(super) fn text(&mut self, value: Option<&Constraint>, what: &str) {
        let mut limits = value
            .into_iter()
            .flat_map(|it| &it.bounds)
            .map(|it| &it.limit);
        if let Some(limit) = limits.find(|limit| limit.real.is_some()) {
            self.fault(
                limit.line,
                format!("{what} is text, and cannot be compared with a number"),
            );
        }
    }
}

fn holds(ty: TypeInfo, sort: DataType, text: &str) -> bool {
    match ty.underlying().shape() {
        TypeShape::Enumeration(items) => items.contains(&text),
        _ => sort.holds(text),
    }
}
