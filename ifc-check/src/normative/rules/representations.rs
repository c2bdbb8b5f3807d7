//! The representations that give products their shapes, and their contexts.

use ifc_model::any::{
    IfcContext, IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext,
    IfcMappedItem, IfcProduct, IfcRepresentation, IfcRepresentationContext, IfcRepresentationView,
    IfcShapeRepresentation, IfcSpace, IfcTopologyRepresentation, Version,
};
use ifc_model::{Instance, InstanceSet};

use super::SINCE_IFC4;
use crate::normative::Rule;
use crate::normative::generated::{
    CONTEXT_TYPES, SHAPE_IDENTIFIERS, SHAPE_TYPES, SPACE_BODY_TYPES, TOPOLOGY_TYPES,
};
use crate::normative::lists::{Words, is};
use crate::normative::run::Run;
use crate::normative::wording::{one_of, quoted};

pub const RULES: &[Rule] = &[
    Rule::error(
        "BBX001",
        boxes_are_bounding_boxes,
        "The identifier 'Box' and the type 'BoundingBox' go together.",
    ),
    Rule::error(
        "GEM002",
        spaces_have_bodies,
        "A space has a 'Body' of an allowed type, and also a 'FootPrint' if the body is a \
         'Brep'.",
    ),
    Rule::error(
        "GEM003",
        identifiers_are_unique,
        "No two representations of a product have the same identifier.",
    ),
    Rule::error(
        "GEM004",
        identifiers_and_types_are_listed,
        "The identifiers and types of a product's representations come from the lists of the \
         release.",
    ),
    Rule::warning(
        "GEM051",
        project_has_a_context,
        "The project has a geometric context, and its contexts are of the type 'Model', 'Plan' \
         or 'NotDefined'.",
    ),
    Rule::warning(
        "GEM052",
        contexts_have_subcontexts,
        "A geometric context has subcontexts, whose identifiers come from the list of the \
         release.",
    )
    .only_in(SINCE_IFC4),
    Rule::error(
        "MPD001",
        mapped_shapes_agree,
        "A mapped representation has the identifier of the one that uses it, and all that are \
         mapped into one have the same type.",
    ),
];

/// The representations of all products, each once.
fn product_shapes<'m>(run: &Run<'m>) -> impl Iterator<Item = IfcRepresentationView<'m>> {
    let shapes = run.all::<IfcProduct>().flat_map(|it| run.shapes(&it));
    let mut seen = InstanceSet::default();
    shapes.filter(move |shape| seen.insert(shape))
}

fn boxes_are_bounding_boxes(run: &Run<'_>) {
    for shape in product_shapes(run) {
        let (identifier, ty) = (
            shape.representation_identifier(),
            shape.representation_type(),
        );
        if (identifier == Some("Box")) != (ty == Some("BoundingBox")) {
            let message = format_args!(
                "its identifier is {} and its type is {}; use both 'Box' and 'BoundingBox', or \
                 neither",
                quoted(identifier),
                quoted(ty)
            );
            run.report(&shape, message);
        }
    }
}

fn spaces_have_bodies(run: &Run<'_>) {
    let allowed = one_of(SPACE_BODY_TYPES.of(run.version));
    for space in run.all::<IfcSpace>() {
        let named = |name| {
            (run.shapes(&space)).filter(move |it| it.representation_identifier() == Some(name))
        };
        let types = Vec::from_iter(named("Body").map(|body| body.representation_type()));
        let report = |message| run.report_in(&space, IfcProduct::REPRESENTATION.name(), message);
        let first = quoted(types.first().copied().flatten());
        let wrong_type = format_args!("the type of its 'Body' is {first}; make it {allowed}");
        let no_body =
            format_args!("it has no 'Body' representation; add one of the type {allowed}");
        if types.is_empty() {
            report(no_body);
        } else if !types
            .iter()
            .flatten()
            .any(|ty| SPACE_BODY_TYPES.has(run.version, ty))
        {
            report(wrong_type);
        } else if types.contains(&Some("Brep")) && named("FootPrint").next().is_none() {
            report(format_args!(
                "its 'Body' is a 'Brep'; add a 'FootPrint' representation"
            ));
        }
    }
}

fn identifiers_are_unique(run: &Run<'_>) {
    let mut shapes = Vec::new();
    for product in run.all::<IfcProduct>() {
        shapes.clear();
        shapes.extend(
            run.shapes(&product)
                .map(|it| (it.representation_identifier(), it.number())),
        );
        tiny_sort::stable::sort(&mut shapes);
        if let Some(&[(identifier, a), (_, b)]) = shapes.windows(2).find(|it| it[0].0 == it[1].0) {
            let message = format_args!(
                "the identifier of both #{a} and #{b} is {}; merge them, or give one another \
                 identifier",
                quoted(identifier)
            );
            run.report_in(&product, IfcProduct::REPRESENTATION.name(), message);
        }
    }
}

fn identifiers_and_types_are_listed(run: &Run<'_>) {
    for shape in product_shapes(run) {
        if run.version > Version::Ifc2x3
            && let Some(identifier) = shape
                .representation_identifier()
                .filter(|it| !it.is_empty())
        {
            let attribute = IfcRepresentation::REPRESENTATION_IDENTIFIER.name();
            require_listed(run, &shape, attribute, Some(identifier), &SHAPE_IDENTIFIERS);
        }
        if let Some(ty) = shape.representation_type().filter(|it| !it.is_empty()) {
            let attribute = IfcRepresentation::REPRESENTATION_TYPE.name();
            if is::<IfcShapeRepresentation>(&shape) {
                require_listed(run, &shape, attribute, Some(ty), &SHAPE_TYPES);
            } else if is::<IfcTopologyRepresentation>(&shape) {
                require_listed(run, &shape, attribute, Some(ty), &TOPOLOGY_TYPES);
            }
        }
    }
}

fn require_listed(
    run: &Run<'_>,
    instance: &Instance<'_>,
    attribute: &'static str,
    word: Option<&str>,
    list: &Words,
) {
    if word.is_some_and(|word| list.has(run.version, word)) {
        return;
    }
    // Where only the case is wrong, there is one right answer.
    let is_meant = |listed: &&str| word.is_some_and(|word| word.eq_ignore_ascii_case(listed));
    let meant = list.of(run.version).find(is_meant);
    let choices = list
        .of(run.version)
        .filter(|&it| meant.is_none_or(|meant| meant == it));
    let message = format_args!("{attribute} is {}; use {}", quoted(word), one_of(choices));
    run.report_in(instance, attribute, message);
}

fn project_has_a_context(run: &Run<'_>) {
    let lists = run
        .all::<IfcContext>()
        .filter_map(|it| it.representation_contexts());
    let contexts = Vec::from_iter(run.each(lists));
    if contexts.is_empty()
        && let Some(project) = run.all::<IfcContext>().next()
    {
        let message = format_args!(
            "it has no representation context; add an IfcGeometricRepresentationContext"
        );
        run.report_in(
            &project,
            IfcContext::REPRESENTATION_CONTEXTS.name(),
            message,
        );
    }
    let mut seen = InstanceSet::default();
    for context in contexts.iter().filter(|context| seen.insert(context)) {
        if !is::<IfcGeometricRepresentationContext>(context) {
            run.report(
                context,
                format_args!("it is not geometric; make it an IfcGeometricRepresentationContext"),
            );
        }
        let attribute = IfcRepresentationContext::CONTEXT_TYPE.name();
        require_listed(
            run,
            context,
            attribute,
            context.context_type(),
            &CONTEXT_TYPES,
        );
    }
}

fn contexts_have_subcontexts(run: &Run<'_>) {
    for context in run.exactly::<IfcGeometricRepresentationContext>() {
        if context.has_sub_contexts().is_empty() {
            let message = format_args!(
                "it has no subcontext; add an IfcGeometricRepresentationSubContext such as 'Body', \
                 and put the representations in that"
            );
            run.report(&context, message);
        }
    }
    for context in run.all::<IfcGeometricRepresentationSubContext>() {
        let attribute = IfcRepresentationContext::CONTEXT_IDENTIFIER.name();
        require_listed(
            run,
            &context,
            attribute,
            context.context_identifier(),
            &SHAPE_IDENTIFIERS,
        );
    }
}

fn mapped_shapes_agree(run: &Run<'_>) {
    for shape in run.all::<IfcShapeRepresentation>() {
        let mapped = Vec::from_iter(run.items(&shape).filter_map(|item| {
            let source = item.downcast::<IfcMappedItem>()?.mapping_source().ok()?;
            source.mapped_representation().ok()
        }));
        if let Some(own) = shape.representation_identifier()
            && let Some(other) = (mapped.iter())
                .find(|it| it.representation_identifier().is_some_and(|it| it != own))
        {
            let message = format_args!(
                "it is {}, but maps #{}, which is {}; give both the same identifier",
                quoted(own),
                other.number(),
                quoted(other.representation_identifier())
            );
            run.report(&shape, message);
        }
        if let Some([a, b]) = (mapped.windows(2))
            .find(|it| it[0].representation_type() != it[1].representation_type())
        {
            let message = format_args!(
                "it maps #{} of the type {} and #{} of the type {}; map representations of one \
                 type",
                a.number(),
                quoted(a.representation_type()),
                b.number(),
                quoted(b.representation_type())
            );
            run.report(&shape, message);
        }
    }
}
