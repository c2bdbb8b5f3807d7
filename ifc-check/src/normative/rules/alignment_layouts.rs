//! How an alignment is put together.
//!
//! An alignment is the course of a road or a railway. It nests up to three layouts: the horizontal
//! one, the vertical one, and the cant, which is the tilt of a track. Each layout nests segments.

use ifc_model::any::{
    IfcAlignment, IfcAlignmentCant, IfcAlignmentCantSegment, IfcAlignmentHorizontal,
    IfcAlignmentHorizontalSegment, IfcAlignmentParameterSegmentView, IfcAlignmentSegment,
    IfcAlignmentSegmentView, IfcAlignmentVertical, IfcAlignmentVerticalSegment,
    IfcAlignmentVerticalSegmentTypeEnum, IfcAlignmentVerticalSegmentView, IfcAlignmentView,
    IfcLinearElement, IfcLinearElementView, IfcLocalPlacement, IfcObjectDefinition, IfcProduct,
    IfcProject, IfcReferent,
};
use ifc_model::{Instance, InstanceSet, match_view};

use super::IFC4X3;
use crate::normative::Rule;
use crate::normative::generated::ALIGNMENT_CHILDREN;
use crate::normative::graph::spread;
use crate::normative::lists::{Kind, is, is_any, kind};
use crate::normative::run::{Run, whole_of};
use crate::normative::wording::{one_of, rounded};

pub const RULES: &[Rule] = &[
    Rule::error(
        "ALB002",
        parts_and_segments_fit,
        "An alignment aggregates only alignments, and a layout nests only segments whose design \
         parameters are of its own kind.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB003",
        alignments_nest_layouts,
        "An alignment nests only layouts and referents.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB004",
        alignments_belong_to_the_project,
        "An alignment is aggregated into the project, directly or not.",
    )
    .only_in(IFC4X3),
    Rule::warning(
        "ALB010",
        alignments_have_referents,
        "An alignment with a horizontal layout nests a referent.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB012",
        radii_fit_vertical_segments,
        "A vertical segment has a radius only if it is an arc, and a parabola's radius follows \
         from its length and gradients.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB015",
        layouts_end_in_empty_segments,
        "A layout ends in a segment of length zero.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB030",
        alignments_are_placed_locally,
        "An alignment is placed by an IfcLocalPlacement.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB031",
        lone_alignments_have_usual_layouts,
        "An alignment without a parent or children has a horizontal layout, to which it may add \
         a vertical one, and then a cant.",
    )
    .only_in(IFC4X3),
    Rule::error(
        "ALB032",
        families_share_the_horizontal_layout,
        "A parent alignment has only a horizontal layout. Its children have a vertical one, \
         perhaps a cant, and no children.",
    )
    .only_in(IFC4X3),
];

/// The length up to which a segment counts as having none.
pub const NO_LENGTH: f64 = 1e-12;
/// How far a parabola's radius may be from the computed one, in the file's length unit.
const RADIUS_TOLERANCE: f64 = 1e-3;

/// The horizontal, vertical and cant layouts, each with the design parameters of its segments.
const LAYOUTS: [(Kind, Kind); 3] = [
    (
        kind::<IfcAlignmentHorizontal>(),
        kind::<IfcAlignmentHorizontalSegment>(),
    ),
    (
        kind::<IfcAlignmentVertical>(),
        kind::<IfcAlignmentVerticalSegment>(),
    ),
    (
        kind::<IfcAlignmentCant>(),
        kind::<IfcAlignmentCantSegment>(),
    ),
];

/// Every layout of the model, with the kind of design parameters that it takes.
pub fn layouts<'m>(run: &Run<'m>) -> impl Iterator<Item = (IfcLinearElementView<'m>, Kind)> {
    run.all::<IfcLinearElement>().filter_map(|layout| {
        let (_, parameters) = LAYOUTS.iter().find(|(kind, _)| kind.includes(&layout))?;
        Some((layout, *parameters))
    })
}

pub fn segments<'r, 'm>(
    run: &'r Run<'m>,
    layout: &IfcLinearElementView<'m>,
) -> impl Iterator<Item = IfcAlignmentSegmentView<'m>> + use<'r, 'm> {
    run.nested(layout)
        .filter_map(|it| it.downcast::<IfcAlignmentSegment>())
}

/// How many horizontal, vertical and cant layouts the alignment nests.
pub fn layout_counts<'m>(run: &Run<'m>, alignment: &IfcAlignmentView<'m>) -> [usize; 3] {
    LAYOUTS.map(|(layout, _)| {
        run.nested(alignment)
            .filter(|it| layout.includes(it))
            .count()
    })
}

fn parts_and_segments_fit(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        for part in run.parts(&alignment).filter(|it| !is::<IfcAlignment>(it)) {
            let message = format_args!(
                "it aggregates {}; nest layouts with IfcRelNests, and aggregate only alignments",
                part.instance()
            );
            run.report(&alignment, message);
        }
    }
    for (layout, wanted) in layouts(run) {
        for child in run
            .nested(&layout)
            .filter(|it| !is::<IfcAlignmentSegment>(it))
        {
            run.report(
                &layout,
                format_args!(
                    "it nests {}; nest only IfcAlignmentSegment",
                    child.instance()
                ),
            );
        }
        for segment in segments(run, &layout) {
            if let Some(given) = segment
                .design_parameters()
                .ok()
                .filter(|it| !wanted.includes(it))
            {
                let message = format_args!(
                    "it is in {}, but has {}; give it an {wanted}",
                    layout.instance(),
                    given.instance()
                );
                run.report_in(
                    &segment,
                    IfcAlignmentSegment::DESIGN_PARAMETERS.name(),
                    message,
                );
            }
        }
    }
}

fn alignments_nest_layouts(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        for child in run
            .nested(&alignment)
            .filter(|it| !is_any(ALIGNMENT_CHILDREN, it))
        {
            let message = format_args!(
                "it nests {}; nest only {}",
                child.instance(),
                one_of(ALIGNMENT_CHILDREN)
            );
            run.report(&alignment, message);
        }
    }
}

fn alignments_belong_to_the_project(run: &Run<'_>) {
    let mut in_project = InstanceSet::default();
    spread(
        &mut in_project,
        run.instances_of(kind::<IfcProject>()),
        |whole, pending| {
            if let Some(whole) = whole.downcast::<IfcObjectDefinition>() {
                pending.extend(run.parts(&whole).map(|part| part.instance()));
            }
        },
    );
    for alignment in run
        .all::<IfcAlignment>()
        .filter(|it| !in_project.contains(it))
    {
        let message = format_args!(
            "it is not part of the project; aggregate it, or its parent alignment, into the \
             IfcProject"
        );
        run.report(&alignment, message);
    }
}

fn alignments_have_referents(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        let nests = |kind: Kind| run.nested(&alignment).any(|it| kind.includes(&it));
        if nests(kind::<IfcAlignmentHorizontal>()) && !nests(kind::<IfcReferent>()) {
            run.report(
                &alignment,
                format_args!("it nests no IfcReferent; add one, such as the station at its start"),
            );
        }
    }
}

fn radii_fit_vertical_segments(run: &Run<'_>) {
    for layout in run.all::<IfcAlignmentVertical>() {
        for parameters in segments(run, &layout).filter_map(|it| it.design_parameters().ok()) {
            if let Some(segment) = parameters.downcast::<IfcAlignmentVerticalSegment>()
                && let Some(fault) = radius_fault(segment)
            {
                let attribute = IfcAlignmentVerticalSegment::RADIUS_OF_CURVATURE.name();
                run.report_in(&segment, attribute, format_args!("{fault}"));
            }
        }
    }
}

fn radius_fault(segment: IfcAlignmentVerticalSegmentView<'_>) -> Option<String> {
    let radius = segment.radius_of_curvature()?;
    match segment.predefined_type().ok()? {
        IfcAlignmentVerticalSegmentTypeEnum::CircularArc => None,
        IfcAlignmentVerticalSegmentTypeEnum::ParabolicArc => {
            let bend = segment.end_gradient().ok()? - segment.start_gradient().ok()?;
            if bend == 0.0 {
                return Some(
                    "it is a parabola between equal gradients; make it a CONSTANTGRADIENT"
                        .to_owned(),
                );
            }
            let wanted = segment.horizontal_length().ok()? / bend;
            ((radius - wanted).abs() > RADIUS_TOLERANCE).then(|| {
                format!(
                    "its radius is {}; make it {}, the length divided by the change of gradient",
                    rounded(radius),
                    rounded(wanted)
                )
            })
        }
        other => Some(format!(
            "it is a {} with a radius; unset the radius",
            other.as_str()
        )),
    }
}

fn layouts_end_in_empty_segments(run: &Run<'_>) {
    for (layout, _) in layouts(run) {
        if let Some(last) = segments(run, &layout).last()
            && let Some(length) = last.design_parameters().ok().and_then(length_of)
            && length.abs() > NO_LENGTH
        {
            let message = format_args!(
                "its last segment, #{}, is {} long; append a segment of length zero",
                last.number(),
                rounded(length)
            );
            run.report(&layout, message);
        }
    }
}

fn length_of(parameters: IfcAlignmentParameterSegmentView<'_>) -> Option<f64> {
    match_view!(parameters {
        IfcAlignmentHorizontalSegment(segment) => segment.segment_length().ok(),
        IfcAlignmentVerticalSegment(segment) => segment.horizontal_length().ok(),
        IfcAlignmentCantSegment(segment) => segment.horizontal_length().ok(),
        _ => None,
    })
}

fn alignments_are_placed_locally(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        if let Some(placement) = alignment
            .object_placement()
            .filter(|it| !is::<IfcLocalPlacement>(it))
        {
            let message = format_args!(
                "it is placed by {}; use an IfcLocalPlacement",
                placement.instance()
            );
            run.report_in(&alignment, IfcProduct::OBJECT_PLACEMENT.name(), message);
        }
    }
}

fn first_child<'m>(run: &Run<'m>, alignment: &IfcAlignmentView<'m>) -> Option<Instance<'m>> {
    run.parts(alignment)
        .map(|it| it.instance())
        .find(is::<IfcAlignment>)
}

fn has_parent(alignment: &IfcAlignmentView<'_>) -> bool {
    whole_of(alignment).is_some_and(|it| is::<IfcAlignment>(&it))
}

/// An alignment that nests nothing has geometry alone, and is free of this.
fn require_layouts<'m>(
    run: &Run<'m>,
    alignment: &IfcAlignmentView<'m>,
    allowed: &[[usize; 3]],
    fix: &str,
) {
    let counts @ [horizontal, vertical, cant] = layout_counts(run, alignment);
    if !alignment.is_nested_by().is_empty() && !allowed.contains(&counts) {
        let message = format_args!(
            "it has {horizontal} horizontal, {vertical} vertical and {cant} cant layouts; {fix}"
        );
        run.report(alignment, message);
    }
}

fn lone_alignments_have_usual_layouts(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        if !has_parent(&alignment) && first_child(run, &alignment).is_none() {
            let fix = "give it one horizontal layout, at most one vertical, and a cant only with a \
             vertical";
            require_layouts(run, &alignment, &[[1, 0, 0], [1, 1, 0], [1, 1, 1]], fix);
        }
    }
}

fn families_share_the_horizontal_layout(run: &Run<'_>) {
    for alignment in run.all::<IfcAlignment>() {
        match (has_parent(&alignment), first_child(run, &alignment)) {
            (false, None) => {}
            (false, Some(_)) => {
                require_layouts(
                    run,
                    &alignment,
                    &[[1, 0, 0]],
                    "as a parent, give it one horizontal layout and no other",
                );
            }
            (true, None) => {
                let fix =
                    "as a child, give it one vertical layout, at most one cant, and no horizontal";
                require_layouts(run, &alignment, &[[0, 1, 0], [0, 1, 1]], fix);
            }
            (true, Some(child)) => {
                run.report(
                    &alignment,
                    format_args!(
                        "it is a child, but aggregates {child}; move that to the topmost alignment"
                    ),
                );
            }
        }
    }
}
