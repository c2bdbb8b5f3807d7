//! The representations of alignments, and the composite curves that they are made of.

use ifc_model::any::{
    IfcAlignment, IfcAlignmentCant, IfcAlignmentHorizontal, IfcAlignmentSegment,
    IfcAlignmentVertical, IfcCompositeCurve, IfcCompositeCurveView, IfcCurveSegment,
    IfcGradientCurve, IfcProduct, IfcRepresentation, IfcRepresentationView,
    IfcSegmentedReferenceCurve, IfcTransitionCode,
};
use ifc_model::{Instance, InstanceSet};

use super::alignment_curves::{base_curve, curve_count, segment_type};
use super::alignment_layouts::NO_LENGTH;
use super::{IFC4X3, is_length_measure, written_type};
use crate::normative::Rule;
use crate::normative::generated::{
    FLAT_ALIGNMENT_CURVES, HORIZONTAL_CURVES, SPATIAL_ALIGNMENT_CURVES,
};
use crate::normative::graph::{push_referenced, spread};
use crate::normative::lists::{Kind, is, is_exactly, kind};
use crate::normative::run::Run;
use crate::normative::wording::{counted, one_of, quoted, rounded};

pub const RULES: &[Rule] = &[
    Rule::error(
        "ALS004",
        segments_are_curve_segments,
        "The shape of an alignment segment is an 'Axis' of the type 'Segment', made of \
         IfcCurveSegment.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS005",
        alignments_are_axes_or_footprints,
        "The shape of an alignment is an 'Axis' or a flat 'FootPrint', made of curves that fit \
         its type.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS006",
        horizontal_layouts_are_flat_curves,
        "The shape of a horizontal layout is an 'Axis' of the type 'Curve2D', made of composite \
         curves or polylines.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS007",
        vertical_layouts_are_gradient_curves,
        "The shape of a vertical layout is an 'Axis' of the type 'Curve3D', made of \
         IfcGradientCurve.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS008",
        cant_layouts_are_reference_curves,
        "The shape of a cant layout is an 'Axis' of the type 'Curve3D', made of \
         IfcSegmentedReferenceCurve.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS010",
        segments_have_one_item,
        "The shape of an alignment segment has one item, or two for a Helmert curve.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS011",
        alignment_curves_have_like_segments,
        "The segments of an alignment's curve are all of one entity, which is IfcCurveSegment \
         for a gradient or a cant.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS012",
        segments_are_measured_in_lengths,
        "The segments of an alignment's curves give their start and length as an \
         IfcLengthMeasure.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALS015",
        curves_end_in_empty_segments,
        "An alignment's curve ends in a discontinuous segment of length zero.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "GEM011",
        other_curves_have_like_segments,
        "Outside alignments too, the segments of a composite curve are all of one entity, which \
         is IfcCurveSegment for a gradient or a cant.",
    )
    .only_in(IFC4X3),
];

const AXIS: &str = "Axis";
const FOOTPRINT: &str = "FootPrint";
const FLAT: &str = "Curve2D";
const SPATIAL: &str = "Curve3D";

fn segments_are_curve_segments(run: &Run<'_>) {
    require_axes(
        run,
        kind::<IfcAlignmentSegment>(),
        "Segment",
        &[kind::<IfcCurveSegment>()],
    );
}

fn horizontal_layouts_are_flat_curves(run: &Run<'_>) {
    require_axes(
        run,
        kind::<IfcAlignmentHorizontal>(),
        FLAT,
        HORIZONTAL_CURVES,
    );
}

fn vertical_layouts_are_gradient_curves(run: &Run<'_>) {
    require_axes(
        run,
        kind::<IfcAlignmentVertical>(),
        SPATIAL,
        &[kind::<IfcGradientCurve>()],
    );
}

fn cant_layouts_are_reference_curves(run: &Run<'_>) {
    require_axes(
        run,
        kind::<IfcAlignmentCant>(),
        SPATIAL,
        &[kind::<IfcSegmentedReferenceCurve>()],
    );
}

fn alignments_are_axes_or_footprints(run: &Run<'_>) {
    let flat_only = FLAT_ALIGNMENT_CURVES
        .iter()
        .filter(|flat| !SPATIAL_ALIGNMENT_CURVES.contains(flat));
    let any_curve = Vec::from_iter(flat_only.chain(SPATIAL_ALIGNMENT_CURVES).copied());
    for alignment in run.all::<IfcAlignment>() {
        for shape in run.shapes(&alignment) {
            require_identifier(run, &shape, &[AXIS, FOOTPRINT]);
            if shape.representation_identifier() == Some(FOOTPRINT) {
                require_type(run, &shape, FLAT);
            }
            let curves = match (
                shape.representation_identifier(),
                shape.representation_type(),
            ) {
                (Some(AXIS), Some(FLAT)) => FLAT_ALIGNMENT_CURVES,
                (Some(AXIS), Some(SPATIAL)) => SPATIAL_ALIGNMENT_CURVES,
                _ => &any_curve,
            };
            require_items(run, &shape, curves);
        }
    }
}

fn require_axes(run: &Run<'_>, products: Kind, ty: &str, items: &[Kind]) {
    for product in run
        .instances_of(products)
        .filter_map(|it| it.downcast::<IfcProduct>())
    {
        for shape in run.shapes(&product) {
            require_identifier(run, &shape, &[AXIS]);
            require_type(run, &shape, ty);
            require_items(run, &shape, items);
        }
    }
}

fn require_identifier(run: &Run<'_>, shape: &IfcRepresentationView<'_>, allowed: &[&str]) {
    let given = shape.representation_identifier();
    if !given.is_some_and(|given| allowed.contains(&given)) {
        let message = format_args!(
            "its identifier is {}; use {}",
            quoted(given),
            one_of(allowed)
        );
        run.report_in(
            shape,
            IfcRepresentation::REPRESENTATION_IDENTIFIER.name(),
            message,
        );
    }
}

fn require_type(run: &Run<'_>, shape: &IfcRepresentationView<'_>, wanted: &str) {
    if shape.representation_type() != Some(wanted) {
        let message = format_args!(
            "its type is {}; use {wanted}",
            quoted(shape.representation_type())
        );
        run.report_in(
            shape,
            IfcRepresentation::REPRESENTATION_TYPE.name(),
            message,
        );
    }
}

fn require_items<'m>(run: &Run<'m>, shape: &IfcRepresentationView<'m>, allowed: &[Kind]) {
    if let Some(item) = run
        .items(shape)
        .find(|item| !allowed.iter().any(|it| it.is_exactly(item)))
    {
        let message = format_args!(
            "it has the item {}; use an {}",
            item.instance(),
            one_of(allowed)
        );
        run.report_in(shape, IfcRepresentation::ITEMS.name(), message);
    }
}

fn segments_have_one_item(run: &Run<'_>) {
    for segment in run.all::<IfcAlignmentSegment>() {
        let Some(ty) = segment_type(segment) else {
            continue;
        };
        for shape in run.shapes(&segment) {
            let (given, wanted) = (run.items(&shape).count(), curve_count(ty));
            if given != wanted {
                let message = format_args!(
                    "it draws the {ty} #{} with {}; give it {wanted}",
                    segment.number(),
                    counted(given, "item")
                );
                run.report_in(&shape, IfcRepresentation::ITEMS.name(), message);
            }
        }
    }
}

fn alignment_items<'m>(run: &Run<'m>) -> impl Iterator<Item = Instance<'m>> {
    let items = run
        .all::<IfcAlignment>()
        .flat_map(|it| run.product_items(&it));
    items.map(|item| item.instance())
}

/// The composite curves among the instances, each once.
fn composite_curves<'m>(
    instances: impl Iterator<Item = Instance<'m>>,
) -> impl Iterator<Item = IfcCompositeCurveView<'m>> {
    let mut seen = InstanceSet::default();
    let curves = instances.filter_map(|it| it.downcast::<IfcCompositeCurve>());
    curves.filter(move |curve| seen.insert(curve))
}

fn alignment_curves_have_like_segments(run: &Run<'_>) {
    let bases = alignment_items(run).filter_map(|it| base_curve(&it));
    let bases = bases.filter(is_exactly::<IfcCompositeCurve>);
    for curve in composite_curves(alignment_items(run).chain(bases)) {
        require_like_segments(run, curve);
    }
}

fn other_curves_have_like_segments(run: &Run<'_>) {
    let products = run.all::<IfcProduct>().filter(|it| !is::<IfcAlignment>(it));
    let items = products.flat_map(|product| run.product_items(&product));
    for curve in composite_curves(items.map(|item| item.instance())) {
        require_like_segments(run, curve);
    }
}

fn require_like_segments<'m>(run: &Run<'m>, curve: IfcCompositeCurveView<'m>) {
    let mut segments = run.each(curve.segments()).map(|it| it.instance());
    let attribute = IfcCompositeCurve::SEGMENTS.name();
    if is::<IfcGradientCurve>(&curve) || is::<IfcSegmentedReferenceCurve>(&curve) {
        if let Some(other) = segments.find(|it| !is::<IfcCurveSegment>(it)) {
            run.report_in(
                &curve,
                attribute,
                format_args!("it has the segment {other}; use only IfcCurveSegment"),
            );
        }
    } else if let Some(first) = segments.next()
        && let Some(other) = segments.find(|it| it.entity_name() != first.entity_name())
    {
        run.report_in(
            &curve,
            attribute,
            format_args!("it mixes {first} with {other}; use one entity for all segments"),
        );
    }
}

fn segments_are_measured_in_lengths(run: &Run<'_>) {
    spread(
        &mut InstanceSet::default(),
        alignment_items(run),
        |instance, pending| {
            push_referenced(instance, pending);
            for attribute in [
                IfcCurveSegment::SEGMENT_START,
                IfcCurveSegment::SEGMENT_LENGTH,
            ] {
                if let Some(ty) =
                    written_type(&instance, attribute).filter(|it| !is_length_measure(it))
                {
                    let name = attribute.name();
                    run.report_in(
                        &instance,
                        name,
                        format_args!(
                            "{name} has the type {}; make it an IfcLengthMeasure",
                            quoted(ty)
                        ),
                    );
                }
            }
        },
    );
}

fn curves_end_in_empty_segments(run: &Run<'_>) {
    for curve in composite_curves(alignment_items(run)) {
        let Some(last) = curve.segments().ok().and_then(|it| it.iter().next_back()) else {
            continue;
        };
        let (number, length) = (last.number(), last.get(IfcCurveSegment::SEGMENT_LENGTH));
        if let Some(length) = length
            .and_then(|it| it.as_real())
            .filter(|it| it.abs() > NO_LENGTH)
        {
            let message = format_args!(
                "its last segment, #{number}, is {} long; append a discontinuous segment of \
                 length zero",
                rounded(length)
            );
            run.report(&curve, message);
        } else if let Some(transition) = last
            .transition()
            .ok()
            .filter(|&it| it != IfcTransitionCode::Discontinuous)
        {
            run.report(
                &curve,
                format_args!(
                    "its last segment, #{number}, is {}; make it DISCONTINUOUS",
                    transition.as_str()
                ),
            );
        }
    }
}
