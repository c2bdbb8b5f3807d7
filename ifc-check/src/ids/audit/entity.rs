//! The audit of entities, and of what they can have or be part of.

use ifc_model::CommonEntity;
use ifc_model::any::{
    IfcExternalReferenceRelationship, IfcMaterial, IfcMaterialDefinition, IfcObject,
    IfcObjectDefinition, IfcProfileDef, IfcPropertyDefinition, IfcWall,
};
use ifc_model::reflect::{EntityInfo, TypeInfo, TypeShape};
use rustc_hash::FxHashSet;

use super::Auditor;
use crate::ids::catalog::{Catalog, Class};
use crate::ids::constraint::{Constraint, Literal};
use crate::ids::describe::{self, listed, named, quoted, shortened};
use crate::ids::evaluate::Link;
use crate::ids::facet::{Clause, EntityFacet, Facet, PartOfFacet, Relation};

/// The names of the classes, or words for them if they are many.
pub fn names(classes: &[&Class]) -> String {
    let mut names = Vec::from_iter(classes.iter().map(|class| class.name.as_str()));
    names.dedup();
    match names.len() {
        ..=3 => listed(names.into_iter().map(str::to_owned), "or"),
        _ => "the selected entities".to_owned(),
    }
}

/// Whether an attribute of this type can refer to an instance of the entity.
fn refers_to(ty: TypeInfo, entity: EntityInfo) -> bool {
    match ty.underlying().shape() {
        TypeShape::Entity(target) => entity.is_a(target),
        TypeShape::Aggregate(aggregate) => refers_to(aggregate.member, entity),
        TypeShape::Select(members) => members.into_iter().any(|it| refers_to(it, entity)),
        _ => false,
    }
}

impl Auditor {
    /// The classes that the facet selects and that can have instances.
    pub(super) fn entity(&mut self, facet: &EntityFacet) -> Vec<&'static Class> {
        let catalog = self.catalog;
        let mut classes = catalog.admitted_by(&facet.name);
        classes.retain(|class| !class.entity.is_abstract());
        let faults = self.notes.faults.len();
        for Literal { text, line, .. } in facet.name.literals() {
            let message = match catalog.named(text) {
                [] => self.unknown_entity(text),
                named if named.iter().all(|class| class.entity.is_abstract()) => format!(
                    "{text} is abstract, and IDS does not select subtypes; list those that are meant"
                ),
                _ => continue,
            };
            self.dead_choice(!classes.is_empty(), *line, message);
        }
        if !classes.is_empty() {
            if let Some(wanted) = &facet.predefined_type {
                self.predefined_type(wanted, &classes);
            }
        } else if self.notes.faults.len() == faults && facet.name.is_usable() {
            let message = format!(
                "there is no entity {} that can have instances",
                named(&facet.name)
            );
            self.fault(facet.name.line, message);
        }
        classes
    }

    fn unknown_entity(&mut self, name: &str) -> String {
        let is_known = |name: &str| Catalog::all().iter().any(|it| !it.named(name).is_empty());
        let (upper, shown) = (name.trim().to_ascii_uppercase(), quoted(name));
        if is_known(name) {
            format!("there is no entity {shown}")
        } else if is_known(&upper) {
            format!("there is no entity {shown}; write it as {upper}")
        } else {
            let known = Catalog::all().iter().flat_map(|it| &it.classes);
            let hint = self.suggestion(name, known.map(|class| class.name.as_str()));
            format!("there is no entity {shown}{hint}")
        }
    }

    fn predefined_type(&mut self, wanted: &Constraint, classes: &[&Class]) {
        let object = IfcObject::info(self.catalog.release.schema());
        let entities = classes
            .iter()
            .flat_map(|it| [Some(it.entity), it.type_entity])
            .flatten();
        let declared = entities.filter_map(|it| it.attribute(IfcWall::PREDEFINED_TYPE.name()));
        let items = Vec::from_iter(declared.flat_map(|it| match it.ty().underlying().shape() {
            TypeShape::Enumeration(items) => items,
            _ => Vec::new(),
        }));
        // An object may get any word from its type, and `USERDEFINED` stands for any word too.
        let is_open = items.contains(&"USERDEFINED")
            || classes
                .iter()
                .any(|class| object.is_some_and(|it| class.entity.is_a(it)));
        let is_possible = is_open || items.iter().any(|item| wanted.admits_text(item));
        let names = names(classes);
        for Literal { text, line, .. } in wanted.literals() {
            let shown = quoted(text);
            match items.iter().find(|item| item.eq_ignore_ascii_case(text)) {
                Some(item) if item == text => {}
                Some(item) => {
                    let message = format!(
                        "the predefined type {shown} does not match {item}, since case counts"
                    );
                    self.dead_choice(is_possible, *line, message);
                }
                None if is_open => {}
                None => self.dead_choice(
                    is_possible,
                    *line,
                    format!("{shown} is no predefined type of {names}"),
                ),
            }
        }
        if !is_possible && wanted.literals().is_empty() && wanted.is_usable() {
            self.fault(
                wanted.line,
                format!("no predefined type of {names} matches"),
            );
        }
    }

    pub(super) fn required_entity(&mut self, facet: &EntityFacet, selected: &[&Class]) {
        let required = self.entity(facet);
        let can_be_both = |a: &Class, b: &Class| {
            a.entity == b.entity
                && a.type_entity
                    .zip(b.type_entity)
                    .is_none_or(|(a, b)| a.is_a(b) || b.is_a(a))
        };
        let entities = FxHashSet::from_iter(selected.iter().map(|class| class.entity));
        let mut shared = required
            .iter()
            .filter(|class| entities.contains(&class.entity));
        if !required.is_empty() && !shared.any(|a| selected.iter().any(|b| can_be_both(a, b))) {
            let message = format!(
                "the applicability selects {}, which can never be the required entity",
                names(selected)
            );
            self.fault(facet.name.line, message);
        }
    }

    fn links(&self, relation: Option<Relation>) -> Vec<Link> {
        let mut links = Link::all(self.catalog.release.schema());
        links.retain(|link| relation.is_none_or(|it| it == link.relation));
        links
    }

    pub(super) fn whole(&mut self, facet: &PartOfFacet) {
        let (wholes, links) = (self.entity(&facet.whole), self.links(facet.relation));
        let is_whole = |class: &&Class| {
            links
                .iter()
                .any(|it| refers_to(it.whole.ty(), class.entity))
        };
        if !wholes.is_empty() && !wholes.iter().any(is_whole) {
            let relation = describe::relation(facet.relation);
            let message = format!("nothing can be {relation} {}", shortened(&names(&wholes)));
            self.fault(facet.whole.name.line, message);
        }
    }

    /// Whether any of the classes can have what the facet asks for at all.
    pub(super) fn carriers(&mut self, clause: &Clause, classes: &[&Class]) {
        let schema = self.catalog.release.schema();
        let (object, material) = (IfcObjectDefinition::info(schema), IfcMaterial::info(schema));
        let (what, entities, attributes) = match &clause.facet {
            Facet::Entity(_) | Facet::Attribute(_) => return,
            Facet::Property(_) => {
                let resources = [
                    IfcMaterialDefinition::info(schema),
                    IfcProfileDef::info(schema),
                ];
                (
                    "have properties".to_owned(),
                    [[object, material], resources].concat(),
                    Vec::new(),
                )
            }
            Facet::Material(_) => ("have a material".to_owned(), vec![object], Vec::new()),
            Facet::Classification(_) => {
                let resources = IfcExternalReferenceRelationship::info(schema).and_then(|it| {
                    it.attribute(IfcExternalReferenceRelationship::RELATED_RESOURCE_OBJECTS.name())
                });
                let entities = vec![object, material, IfcPropertyDefinition::info(schema)];
                (
                    "be classified".to_owned(),
                    entities,
                    Vec::from_iter(resources),
                )
            }
            Facet::PartOf(facet) => {
                let what = format!("be {} anything", describe::relation(facet.relation));
                let links = self.links(facet.relation);
                (
                    what,
                    Vec::new(),
                    links.iter().map(|link| link.parts).collect(),
                )
            }
        };
        let is_carrier = |class: &&Class| {
            entities.iter().flatten().any(|&it| class.entity.is_a(it))
                || attributes.iter().any(|it| refers_to(it.ty(), class.entity))
        };
        if !classes.iter().any(is_carrier) {
            self.fault(clause.line, format!("{} cannot {what}", names(classes)));
        }
    }
}
