//! The spatial structure: sites, buildings, storeys, and what they contain.

use ifc_model::any::{
    IfcAnnotation, IfcBuilding, IfcBuildingStorey, IfcElement, IfcElementView, IfcFeatureElement,
    IfcFeatureElementSubtraction, IfcGrid, IfcObjectDefinitionView, IfcPositioningElement,
    IfcProduct, IfcProject, IfcRelAggregates, IfcRelContainedInSpatialStructureView,
    IfcRelVoidsElement, IfcSite, IfcSpatialElement, IfcSpatialStructureElement, IfcSurfaceFeature,
    Version,
};
use ifc_model::{Instance, InstanceSet};

use super::SINCE_IFC4;
use crate::normative::Rule;
use crate::normative::generated::{INFRASTRUCTURE, PARENTS};
use crate::normative::lists::{Kind, is, is_any, kind};
use crate::normative::run::{Run, whole_of};
use crate::normative::wording::one_of;

pub const RULES: &[Rule] = &[
    Rule::error(
        "SPS001",
        coordination_view_has_a_building,
        "A file in the Coordination View 2.0 has at most one site and at least one building, \
         which is part of the site or, without one, of the project.",
    )
    .only_in(&[Version::Ifc2x3]),
    Rule::error(
        "SPS002",
        breakdown_is_allowed,
        "Spatial elements are aggregated only into the listed parents, and those aggregate \
         nothing else.",
    )
    .only_in(SINCE_IFC4),
    Rule::error(
        "SPS003",
        parts_are_not_contained,
        "A part of an aggregate is not also contained in a spatial element.",
    ),
    Rule::error(
        "SPS005",
        elements_have_one_place,
        "An element is exactly one of these: contained, aggregated, nested, adhering to an \
         element, or voiding one.",
    ),
    Rule::error(
        "SPS007",
        products_are_contained,
        "Elements, grids and annotations are contained in the spatial structure unless they are \
         parts or features, and other products are not.",
    ),
    Rule::warning(
        "SPS008",
        containers_have_no_shape,
        "Storeys, bridges, roads, railways, marine facilities and, since IFC4, sites have no \
         shape of their own.",
    ),
];

fn coordination_view_has_a_building(run: &Run<'_>) {
    // The service applies the rule only if this is the one view that the header names.
    let description = run.model.header().description.first();
    let view = description
        .and_then(|it| it.split_once(' '))
        .map(|(_, view)| view);
    if !view.is_some_and(|view| view.eq_ignore_ascii_case("[CoordinationView_V2.0]")) {
        return;
    }
    for site in run.all::<IfcSite>().skip(1) {
        run.report(
            &site,
            format_args!("it is not the only site; merge the sites, or split the file"),
        );
    }
    if !run.has::<IfcBuilding>() {
        run.report_on_file(format_args!("the file has no IfcBuilding; add one"));
    }
    let wanted = if run.has::<IfcSite>() {
        kind::<IfcSite>()
    } else {
        kind::<IfcProject>()
    };
    for building in run.all::<IfcBuilding>() {
        // The value is read untyped, so that a whole of quite the wrong entity is seen too.
        let whole = (building.decomposes().next())
            .and_then(|it| it.get(IfcRelAggregates::RELATING_OBJECT)?.as_instance());
        if let Some(whole) = whole.filter(|whole| !wanted.includes(whole)) {
            let message = format_args!(
                "it is part of {}; aggregate it into the {wanted}",
                whole.instance()
            );
            run.report(&building, message);
        }
    }
}

fn allowed_parents(part: &Instance<'_>) -> impl Iterator<Item = &'static Kind> + Clone {
    let rows = PARENTS.iter().filter(|(kind, _)| kind.includes(part));
    rows.flat_map(|(_, parents)| *parents)
}

fn breakdown_is_allowed(run: &Run<'_>) {
    let is_restricted =
        |it: &Instance<'_>| is::<IfcSpatialElement>(it) && allowed_parents(it).next().is_some();
    for part in run
        .all::<IfcSpatialElement>()
        .filter(|it| is_restricted(it))
    {
        let whole = whole_of(&part);
        if !whole.is_some_and(|whole| allowed_parents(&part).any(|it| it.includes(&whole))) {
            let whole = whole.map_or("nothing".to_owned(), |it| it.instance().to_string());
            let mut names = Vec::from_iter(allowed_parents(&part).map(Kind::to_string));
            names.retain(|name| run.model.schema().entity(name).is_some());
            tiny_sort::stable::sort(&mut names);
            names.dedup();
            let message = format_args!(
                "it is part of {whole}; aggregate it into an {}",
                one_of(&names)
            );
            run.report(&part, message);
        }
    }
    let spatial = run.all::<IfcSpatialElement>().map(|it| ***it);
    let wholes = spatial.chain(run.all::<IfcProject>().map(|it| **it));
    for whole in wholes.filter(|whole| PARENTS.iter().any(|(_, parents)| is_any(parents, whole))) {
        for part in run.first_parts(&whole).filter(|part| !is_restricted(part)) {
            if !allowed_parents(&part).any(|it| it.includes(&whole)) {
                let message = format_args!(
                    "{} cannot have it as a part; contain or reference it there, in place of the \
                     IfcRelAggregates",
                    whole.instance()
                );
                run.report(&part, message);
            }
        }
    }
}

/// IFC2X3 has one attribute for aggregation and nesting, so a nested object counts as a part there.
fn is_part(run: &Run<'_>, object: &IfcObjectDefinitionView<'_>) -> bool {
    !object.decomposes().is_empty() || run.version == Version::Ifc2x3 && !object.nests().is_empty()
}

fn report_contained_part(run: &Run<'_>, element: &IfcElementView<'_>) {
    if let Some(containment) = element.contained_in_structure().next() {
        let message = format_args!(
            "it is a part of an aggregate, and is also contained; take it out of {}, as only the \
             whole belongs there",
            containment.instance()
        );
        run.report(element, message);
    }
}

fn parts_are_not_contained(run: &Run<'_>) {
    for element in run.all::<IfcElement>().filter(|it| is_part(run, it)) {
        report_contained_part(run, &element);
    }
}

fn elements_have_one_place(run: &Run<'_>) {
    let mut voiding = InstanceSet::default();
    for opening in
        (run.all::<IfcRelVoidsElement>()).filter_map(|it| it.related_opening_element().ok())
    {
        voiding.insert(&opening);
    }
    for element in run.all::<IfcElement>() {
        let feature = element.downcast::<IfcSurfaceFeature>();
        let adheres = feature.is_some_and(|it| !it.adheres_to_element().is_empty());
        let places = [
            ("contained", !element.contained_in_structure().is_empty()),
            ("aggregated", is_part(run, &element)),
            (
                "nested",
                run.version > Version::Ifc2x3 && !element.nests().is_empty(),
            ),
            ("adhering to an element", adheres),
            ("voiding an element", voiding.contains(&element)),
        ];
        let mut places = places.iter().filter(|place| place.1).map(|place| place.0);
        match (places.next(), places.next()) {
            (None, _) if is::<IfcFeatureElementSubtraction>(&element) => {
                run.report(
                    &element,
                    format_args!("it voids nothing; add an IfcRelVoidsElement, or remove it"),
                );
            }
            (None, _) => run.report(
                &element,
                format_args!(
                    "it belongs nowhere; contain it in a storey or another spatial element"
                ),
            ),
            (Some(a), Some(b)) => run.report(
                &element,
                format_args!("it is both {a} and {b}; keep one of the relationships"),
            ),
            (Some(_), None) => {}
        }
    }
}

fn products_are_contained(run: &Run<'_>) {
    let report_loose = |product: &Instance<'_>| {
        let message = format_args!(
            "no storey or other spatial structure element contains it; add it to an \
             IfcRelContainedInSpatialStructure"
        );
        run.report(product, message);
    };
    let is_structural = |it: IfcRelContainedInSpatialStructureView<'_>| {
        (it.relating_structure()).is_ok_and(|it| is::<IfcSpatialStructureElement>(&it))
    };
    for element in run.all::<IfcElement>() {
        if !element.decomposes().is_empty() {
            report_contained_part(run, &element);
        } else if !is_part(run, &element)
            && !is::<IfcFeatureElement>(&element)
            && element.contained_in_structure().is_empty()
        {
            report_loose(&element);
        }
    }
    for annotation in run
        .all::<IfcAnnotation>()
        .filter(|it| it.nests().is_empty())
    {
        if !annotation.contained_in_structure().any(is_structural) {
            report_loose(&annotation);
        }
    }
    for product in run.all::<IfcPositioningElement>() {
        let mut containments = product.contained_in_structure();
        if is::<IfcGrid>(&product) {
            if !containments.any(is_structural) {
                report_loose(&product);
            }
        } else if let Some(containment) = containments.next() {
            let message = format_args!(
                "it is contained by {}; use IfcRelReferencedInSpatialStructure in place of that",
                containment.instance()
            );
            run.report(&product, message);
        }
    }
}

fn containers_have_no_shape(run: &Run<'_>) {
    for container in run
        .all::<IfcSpatialElement>()
        .filter(|it| it.representation().is_some())
    {
        if is::<IfcBuildingStorey>(&container)
            || is::<IfcSite>(&container) && run.version > Version::Ifc2x3
            || is_any(INFRASTRUCTURE, &container)
        {
            let message = format_args!(
                "it has a shape of its own; give the shape to an element that it contains"
            );
            run.report_in(&container, IfcProduct::REPRESENTATION.name(), message);
        }
    }
}
