//! Resolves an `IfcWindow` into a [`Window`].

use std::collections::HashMap;

use super::definition::{Definition, Statements};
use super::face::{Face, Gauge, Subject};
use super::parameters::Measure;
use super::{Materials, Partitioning, PredefinedType, SizeSource, Window};
use crate::Instance;
use crate::any::{
    IfcBuildingStorey, IfcElementType, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcSpatialElementView, IfcTypeObjectView, IfcWindow, IfcWindowView,
};
use crate::element::Units;
use crate::element::access::tidy;

/// Deeper than any window is nested in others.
const MAX_WHOLES: usize = 32;

/// Reads windows, and what they share only once.
pub(super) struct Reader<'m> {
    units: Units,
    gauge: Gauge<'m>,
    types: HashMap<IfcTypeObjectView<'m>, Definition>,
}

impl<'m> Reader<'m> {
    #[inline]
    pub fn new(units: Units) -> Self {
        Self {
            units,
            gauge: Gauge::default(),
            types: HashMap::new(),
        }
    }

    #[inline]
    pub fn read(&mut self, view: IfcWindowView<'m>) -> Window {
        let text = |text: Option<&str>| text.map(str::to_owned);
        let (kind, container) = (view.type_object(), view.container());

        let mut definition = kind.map(|kind| self.of_type(kind)).unwrap_or_default();
        definition.apply(view.upcast::<IfcObjectDefinition>(), &self.units);
        let materials = (definition.materials).or_else(|| Materials::of_style(kind?.into()));

        // The type speaks first, unless it says NOTDEFINED or is the type of something else.
        let of_type = kind.map(|it| Statements::of(it.into())).unwrap_or_default();
        let statements = [of_type, Statements::of(view.into())];
        let predefined_type = (statements
            .iter()
            .map(|it| PredefinedType::from_item(it.predefined_type)))
        .find(|found| *found != PredefinedType::NotDefined)
        .unwrap_or_default();
        let partitioning = (statements
            .iter()
            .map(|it| Partitioning::from_item(it.partitioning)))
        .find(|found| *found != Partitioning::NotDefined)
        .unwrap_or_default();
        let element_type = kind.and_then(|it| it.downcast::<IfcElementType>()?.element_type());

        let units = self.units.for_object(view);
        let opening = view.filled_opening();
        let mut window = Window {
            id: view.number(),
            global_id: text(view.global_id().ok()),
            name: text(view.name()),
            tag: text(view.tag()),
            type_id: kind.map(|it| it.number()),
            type_name: text(kind.and_then(|it| it.name())),
            predefined_type,
            user_defined_type: text(element_type.or(view.object_type()))
                .filter(|_| predefined_type == PredefinedType::UserDefined),
            partitioning,
            user_defined_partitioning: text(
                statements
                    .iter()
                    .find_map(|it| it.user_defined_partitioning),
            )
            .filter(|_| partitioning == Partitioning::UserDefined),
            parameter_takes_precedence: of_type.parameter_takes_precedence,
            lining: definition.lining,
            panels: definition.panels,
            properties: definition.properties,
            quantities: definition.quantities,
            materials: materials.unwrap_or_default(),
            container_id: container.map(|it| it.number()),
            container: text(container.and_then(|it| it.name())),
            opening: opening.map(|it| it.number()),
            host: opening.and_then(|it| it.host()).map(|it| it.number()),
            placement: (self.gauge.placements.of(view.into())).and_then(|it| it.in_metres(units)),
            part_of: enclosing_window(view).map(|it| it.number()),
            ..Window::default()
        };
        let length = units.conversion(Measure::Length.type_name()).ok();
        let stated = [view.overall_width(), view.overall_height()].map(|size| {
            let (length, size) = (length?, size?);
            Some(if length.is_identity() {
                size + 0.0
            } else {
                tidy(length.to_si(size))
            })
        });
        let face = length.and_then(|length| {
            let (storey, metres) = (container.map(storey_of), length.factor());
            self.gauge.face(Subject {
                window: view,
                storey,
                units,
                metres,
            })
        });
        measure(&mut window, stated, face);
        window
    }

    #[inline]
    fn of_type(&mut self, kind: IfcTypeObjectView<'m>) -> Definition {
        let definition = self.types.entry(kind).or_insert_with(|| {
            let mut definition = Definition::default();
            definition.apply(kind.upcast::<IfcObjectDefinition>(), &self.units);
            definition
        });
        definition.clone()
    }
}

/// The nearest window that it is a part of. Windows that are parts of each other count as wholes.
#[inline]
fn enclosing_window(window: IfcWindowView<'_>) -> Option<IfcWindowView<'_>> {
    let wholes = std::iter::successors(window.whole(), IfcObjectDefinitionView::whole);
    let mut windows = wholes
        .take(MAX_WHOLES)
        .filter_map(|it| it.downcast::<IfcWindow>());
    windows
        .next()
        .filter(|&nearest| nearest != window && windows.all(|it| it != window))
}

/// The storey that a space is part of, or else the container itself. A space's origin need not be
/// on its floor.
#[inline]
fn storey_of(container: IfcSpatialElementView<'_>) -> Instance<'_> {
    let storey = container
        .downcast::<IfcBuildingStorey>()
        .or_else(|| container.storey());
    storey.map_or(container.into(), Instance::from)
}

/// Fills in the size, the sill and the outline. `stated` is what the window's attributes say.
#[inline]
fn measure(window: &mut Window, stated: [Option<f64>; 2], face: Option<Face>) {
    let usable = |length: Option<f64>| length.filter(|it| *it > 0.0 && it.is_finite());
    let stated = stated.map(usable);
    let quantities = [window.quantities.width, window.quantities.height].map(usable);
    let measured = face.as_ref().filter(|face| face.gives_size(stated));
    let [width, height] = [0, 1].map(|axis| {
        (stated[axis].zip(Some(SizeSource::Attribute)))
            .or(measured.map(|face| (face.size[axis], face.source)))
            .or(quantities[axis].zip(Some(SizeSource::Quantities)))
    });
    (window.width, window.width_source) = width.unzip();
    (window.height, window.height_source) = height.unzip();

    if let (Some(face), Some(width), Some(height)) = (face, window.width, window.height) {
        window.sill_height = face.sill_height([width, height]);
        window.outline = face.outline([width, height]);
    }
}
