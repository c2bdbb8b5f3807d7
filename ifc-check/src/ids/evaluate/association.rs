//! The classification and material facets.

use std::iter::once;

use ifc_model::Instance;
use ifc_model::any::IfcObjectDefinition;
use ifc_model::element::{Classification, MaterialAssignment};
use rustc_hash::FxHashSet;

use super::Match;
use crate::ids::constraint::Constraint;
use crate::ids::describe::{listed, quoted};
use crate::ids::facet::ClassificationFacet;

fn admits(constraint: &Constraint, text: Option<&str>) -> bool {
    text.is_some_and(|text| !text.is_empty() && constraint.admits_text(text))
}

pub fn test_classification(facet: &ClassificationFacet, instance: Instance<'_>) -> Match {
    let classifications = Classification::all_of(instance);
    if classifications.is_empty() {
        return Match::Absent;
    }
    Match::of(classifications.into_iter().any(|entry| {
        admits(&facet.system, entry.system_name())
            && facet.code.as_ref().is_none_or(|code| {
                once(entry)
                    .chain(entry.ancestors())
                    .any(|it| admits(code, it.code()))
            })
    }))
}

pub fn found_classifications(instance: Instance<'_>) -> String {
    let classifications = Classification::all_of(instance);
    if classifications.is_empty() {
        return "it has no classification".to_owned();
    }
    let entries = classifications.into_iter().map(|entry| {
        let code = entry.code().map_or("without a code".to_owned(), |it| {
            format!("as {}", quoted(it))
        });
        let system = entry.system_name().map_or("no system".to_owned(), quoted);
        format!("{code} in {system}")
    });
    format!("it is classified {}", listed(entries, "and"))
}

fn material_of(instance: Instance<'_>) -> Option<MaterialAssignment<'_>> {
    instance.downcast::<IfcObjectDefinition>()?.material()
}

/// The names and categories of the set, of its layers, profiles or constituents, and of their
/// materials.
fn words(assignment: MaterialAssignment<'_>) -> impl Iterator<Item = &str> {
    let parts = assignment.parts().into_iter().flat_map(|part| {
        let material = part.material();
        let (name, category) = (
            material.and_then(|it| it.name().ok()),
            material.and_then(|it| it.category()),
        );
        [name, category, part.name(), part.category()]
    });
    once(assignment.name())
        .chain(parts)
        .flatten()
        .filter(|word| !word.is_empty())
}

pub fn test_material(value: Option<&Constraint>, instance: Instance<'_>) -> Match {
    material_of(instance).map_or(Match::Absent, |assignment| {
        Match::of(value.is_none_or(|value| words(assignment).any(|word| value.admits_text(word))))
    })
}

pub fn found_materials(instance: Instance<'_>) -> String {
    let Some(assignment) = material_of(instance) else {
        return "it has no material".to_owned();
    };
    let mut seen = FxHashSet::default();
    let distinct = words(assignment).filter(|word| seen.insert(*word));
    match listed(distinct.map(quoted), "and") {
        names if names.is_empty() => "its material has no name".to_owned(),
        names => format!("its material is called {names}"),
    }
}
