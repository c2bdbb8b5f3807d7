//! The model for structural analysis.

use crate::any::*;
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;
use crate::{Instance, OwnedValue, Value};

/// The general rules give each stiffness the name of its type. But -1 meant rigid, which is now TRUE.
pub(crate) fn stiffnesses(up: &mut Upgrade<'_>) {
    let rigid = IfcValueView::IfcBoolean(true);
    for condition in up.all::<IfcBoundaryCondition>() {
        let Some(form) = up.form_of(condition) else {
            continue;
        };
        for name in form.slots.iter().map(|slot| slot.attribute.name()) {
            if matches!(up.get(condition.id(), name), Some(OwnedValue::Typed(_, it)) if *it == OwnedValue::Real(-1.0))
            {
                up.set(
                    condition.id(),
                    vec![(name, OwnedValue::typed(rigid.type_name(), true))],
                );
            }
        }
    }
}

/// A curve member or connection now states its local z axis. That is the global one, which IFC2X3
/// implies, or the global x axis if the curve is vertical.
pub(crate) fn curve_axes(up: &mut Upgrade<'_>) {
    let mut shared = [None, None];
    for item in [
        up.all::<IfcStructuralCurveMember>(),
        up.all::<IfcStructuralCurveConnection>(),
    ]
    .concat()
    {
        let own = [
            item.value(IfcStructuralCurveMember::AXIS),
            item.value(IfcStructuralCurveConnection::AXIS_DIRECTION),
        ];
        if own.iter().any(|it| !it.is_unset()) {
            continue;
        }
        let is_vertical = is_vertical(item).unwrap_or(false);
        let axis = *shared[usize::from(is_vertical)].get_or_insert_with(|| {
            let ratios = if is_vertical {
                [1.0, 0.0, 0.0]
            } else {
                [0.0, 0.0, 1.0]
            };
            up.add::<IfcDirection>(fields![IfcDirection::DIRECTION_RATIOS => ratios])
        });
        // A connection has the first name before 4.3, and the second from then on.
        let fields = fields![
            IfcStructuralCurveMember::AXIS => axis,
            IfcStructuralCurveConnection::AXIS_DIRECTION => axis,
        ];
        up.set(item.id(), fields);
    }
}

fn is_vertical(item: Instance<'_>) -> Option<bool> {
    let shapes = item
        .reference(IfcProduct::REPRESENTATION)?
        .references(IfcProductRepresentation::REPRESENTATIONS);
    let mut items = shapes
        .into_iter()
        .flat_map(|it| it.references(IfcRepresentation::ITEMS));
    let edge = items.find(|&it| is::<IfcEdge>(it))?;
    let edge = edge
        .reference(IfcOrientedEdge::EDGE_ELEMENT)
        .unwrap_or(edge);
    let point = |vertex: Option<Instance<'_>>| {
        let point = vertex?.reference(IfcVertexPoint::VERTEX_GEOMETRY)?;
        <[f64; 3]>::try_from(point.reals(IfcCartesianPoint::COORDINATES)?).ok()
    };
    let (start, end) = (
        point(edge.reference(IfcEdge::EDGE_START))?,
        point(edge.reference(IfcEdge::EDGE_END))?,
    );
    Some((end[0] - start[0]).hypot(end[1] - start[1]) < 1e-6 * (end[2] - start[2]).abs())
}

/// The first load and the subsequent ones become one load configuration.
pub(crate) fn varying_loads(up: &mut Upgrade<'_>) {
    let linear = IfcStructuralLinearActionVarying::SUBSEQUENT_APPLIED_LOADS;
    let planar = IfcStructuralPlanarActionVarying::SUBSEQUENT_APPLIED_LOADS;
    for action in up.all::<IfcStructuralAction>() {
        let subsequent = action
            .value(linear)
            .as_list()
            .or(action.value(planar).as_list());
        let first = action.value(IfcStructuralActivity::APPLIED_LOAD);
        let loads = subsequent.map(|it| [first].into_iter().chain(it));
        let Some(loads) =
            loads.and_then(|it| it.map(Value::as_instance).collect::<Option<Vec<_>>>())
        else {
            continue;
        };
        let load = up.add::<IfcStructuralLoadConfiguration>(
            fields![IfcStructuralLoadConfiguration::VALUES => loads],
        );
        up.set(
            action.id(),
            fields![IfcStructuralActivity::APPLIED_LOAD => load],
        );
        up.take(action, linear);
        up.take(action, planar);
    }
}
