//! Whether the curves of an alignment draw what its layouts describe.

use ifc_model::any::{
    IfcAlignment, IfcAlignmentCant, IfcAlignmentHorizontal, IfcAlignmentHorizontalSegment,
    IfcAlignmentHorizontalSegmentTypeEnum, IfcAlignmentSegment, IfcAlignmentSegmentView,
    IfcAlignmentVertical, IfcAlignmentView, IfcCompositeCurve, IfcCompositeCurveSegment,
    IfcCompositeCurveView, IfcCurveSegment, IfcGradientCurve, IfcLinearElementView,
    IfcSegmentedReferenceCurve,
};
use ifc_model::{Instance, match_view};

use super::IFC4X3;
use super::alignment_layouts::{layout_counts, layouts, segments};
use crate::normative::Rule;
use crate::normative::generated::SEGMENT_CURVES;
use crate::normative::lists::{is, is_any, is_exactly};
use crate::normative::run::{Run, host_of};
use crate::normative::wording::{counted, one_of};

pub const RULES: &[Rule] = &[
    Rule::error(
        "ALB021",
        curves_fit_the_layouts,
        "The kind of an alignment's curve agrees with whether it has a vertical layout and a \
         cant.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB022",
        segment_counts_agree,
        "A layout and the alignment's curve for it have matching numbers of segments.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB023",
        segment_types_agree,
        "Each segment of a layout is drawn by the kind of curve that its type names.",
    )
    .only_in(IFC4X3),
];

/// The item of a segment's `PredefinedType`, which all three kinds of design parameters have.
pub fn segment_type<'m>(segment: IfcAlignmentSegmentView<'m>) -> Option<&'m str> {
    let attribute = IfcAlignmentHorizontalSegment::PREDEFINED_TYPE.name();
    segment
        .design_parameters()
        .ok()?
        .get(attribute)?
        .as_enumeration()
}

/// How many curve segments draw a segment of that type. A Helmert curve has two halves.
pub fn curve_count(segment_type: &str) -> usize {
    1 + usize::from(segment_type == IfcAlignmentHorizontalSegmentTypeEnum::HelmertCurve.as_str())
}

/// The curve that a gradient or a cant is measured along.
pub fn base_curve<'m>(curve: &Instance<'m>) -> Option<Instance<'m>> {
    match_view!(curve {
        IfcGradientCurve(it) => Some(it.base_curve().ok()?.instance()),
        IfcSegmentedReferenceCurve(it) => Some(it.base_curve().ok()?.instance()),
        _ => None,
    })
}

fn curves_fit_the_layouts(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        let [has_horizontal, has_vertical, has_cant] =
            layout_counts(run, &alignment).map(|it| it > 0);
        if !(has_horizontal || has_vertical || has_cant) {
            continue;
        }
        for shape in run.shapes(&alignment) {
            let is_axis = shape.representation_identifier() == Some("Axis");
            for curve in run.items(&shape) {
                let (draws_cant, draws_gradient) = (
                    is::<IfcSegmentedReferenceCurve>(&curve),
                    is::<IfcGradientCurve>(&curve),
                );
                let fault = if draws_cant && !has_cant {
                    "has no cant layout; add one, or use an IfcGradientCurve"
                } else if (draws_cant || draws_gradient) && !has_vertical {
                    "has no vertical layout; add one, or use an IfcCompositeCurve"
                } else if draws_gradient && has_cant {
                    "has a cant layout; use an IfcSegmentedReferenceCurve"
                } else if is_axis
                    && is_exactly::<IfcCompositeCurve>(&curve)
                    && (has_vertical || has_cant)
                {
                    "has a vertical layout or a cant; make that curve its 'FootPrint', and add \
                     an 'Axis' in three dimensions"
                } else {
                    continue;
                };
                run.report(
                    &alignment,
                    format_args!("it is drawn by {}, but {fault}", curve.instance()),
                );
            }
        }
    }
}

/// The curve among the alignment's own shapes that draws the layout.
fn curve_for<'m>(
    run: &Run<'m>,
    alignment: IfcAlignmentView<'m>,
    layout: &Instance<'m>,
) -> Option<IfcCompositeCurveView<'m>> {
    let mut items = run.product_items(&alignment).map(|it| it.instance());
    let curve = if is::<IfcAlignmentHorizontal>(layout) {
        items.find(is_exactly::<IfcCompositeCurve>)
    } else if is::<IfcAlignmentVertical>(layout) {
        items
            .flat_map(|it| [Some(it), base_curve(&it)])
            .flatten()
            .find(is::<IfcGradientCurve>)
    } else {
        items
            .find(is::<IfcSegmentedReferenceCurve>)
            .filter(|_| is::<IfcAlignmentCant>(layout))
    };
    curve?.downcast::<IfcCompositeCurve>()
}

/// The layout's segments with their types, each as often as it takes curve segments.
fn planned<'m>(
    run: &Run<'m>,
    layout: &IfcLinearElementView<'m>,
) -> Option<Vec<(IfcAlignmentSegmentView<'m>, &'m str)>> {
    let mut planned = Vec::new();
    for segment in segments(run, layout) {
        let ty = segment_type(segment)?;
        planned.extend(std::iter::repeat_n((segment, ty), curve_count(ty)));
    }
    Some(planned)
}

fn report_counts(
    run: &Run<'_>,
    layout: &Instance<'_>,
    wanted: usize,
    curve: IfcCompositeCurveView<'_>,
) -> bool {
    let given = curve.segments().map_or(wanted, |it| it.len());
    if given != wanted {
        let message = format_args!(
            "it needs {}, but {} has {given}; draw each of its segments by one, and a Helmert \
             curve by two",
            counted(wanted, "curve segment"),
            curve.instance()
        );
        run.report(layout, message);
    }
    given != wanted
}

fn segment_counts_agree(run: &Run<'_>) {
    for (layout, _) in layouts(run) {
        if let Some(alignment) = host_of(&layout).and_then(|it| it.downcast::<IfcAlignment>())
            && let Some(curve) = curve_for(run, alignment, &layout)
            && let Some(planned) = planned(run, &layout)
        {
            report_counts(run, &layout, planned.len(), curve);
        }
    }
}

fn segment_types_agree(run: &Run<'_>) {
    for (layout, _) in layouts(run) {
        for curve in run
            .product_items(&layout)
            .filter_map(|it| it.downcast::<IfcCompositeCurve>())
        {
            if let Some(planned) = planned(run, &layout)
                && !report_counts(run, &layout, planned.len(), curve)
            {
                for ((segment, ty), drawn) in planned.into_iter().zip(run.each(curve.segments())) {
                    require_curve(run, &segment, ty, &drawn);
                }
            }
        }
    }
    for segment in run.all::<IfcAlignmentSegment>() {
        if let Some(ty) = segment_type(segment) {
            run.product_items(&segment)
                .for_each(|drawn| require_curve(run, &segment, ty, &drawn));
        }
    }
}

fn require_curve(run: &Run<'_>, segment: &Instance<'_>, ty: &str, drawn: &Instance<'_>) {
    let parent = match_view!(drawn {
        IfcCurveSegment(it) => it.parent_curve().ok(),
        IfcCompositeCurveSegment(it) => it.parent_curve().ok(),
        _ => None,
    });
    if let Some((_, allowed)) = SEGMENT_CURVES.iter().find(|(listed, _)| *listed == ty)
        && let Some(parent) = parent.filter(|it| !is_any(allowed, it))
    {
        let message = format_args!(
            "it is a {ty}, but #{} draws it by {}; use an {}",
            drawn.number(),
            parent.instance(),
            one_of(*allowed)
        );
        run.report(segment, message);
    }
}
