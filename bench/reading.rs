//! Reads the same values of an IFC4 model through `any` and through `ifc4`, and prints both times.

use std::hint::black_box;
use std::time::Instant;

/// What a typical program reads: names, relationships, properties and coordinates.
macro_rules! read {
    ($model:expr, $module:ident, |$rel:ident| $sets:expr, |$number:ident| $real:expr) => {{
        use ifc_model::$module::*;
        let mut total = 0.0;
        for element in $model.all::<IfcElement>() {
            total += element.global_id().map_or(0, str::len) as f64;
            total += element.name().map_or(0, str::len) as f64;
            total += element
                .is_typed_by()
                .filter_map(|it| it.relating_type().ok()?.name())
                .count() as f64;
            total += element.contained_in_structure().count() as f64;
            for $rel in element.is_defined_by() {
                let Some(set) = $sets.and_then(|it| it.downcast::<IfcPropertySet>()) else {
                    continue;
                };
                for property in set.has_properties().into_iter().flatten() {
                    let single = property.downcast::<IfcPropertySingleValue>();
                    total += match single.and_then(|it| it.nominal_value()) {
                        Some(IfcValueView::IfcLabel(text)) => text.len() as f64,
                        _ => 0.5,
                    };
                }
            }
        }
        for face in $model.all::<IfcPolyLoop>() {
            for point in face.polygon().into_iter().flatten() {
                total += point
                    .coordinates()
                    .into_iter()
                    .flatten()
                    .map(|$number| $real)
                    .sum::<f64>();
            }
        }
        total
    }};
}

/// The result, and the least time of several runs.
fn timed(read: impl Fn() -> f64) -> (f64, f64) {
    let run = |_| {
        let start = Instant::now();
        (black_box(read()), start.elapsed().as_secs_f64())
    };
    (0..15)
        .map(run)
        .fold((0.0, f64::MAX), |best, next| (next.0, best.1.min(next.1)))
}

fn main() -> ifc_model::Result<()> {
    let path = std::env::args().nth(1).expect("usage: reading FILE");
    let (any, ifc4) = (
        ifc_model::open(&path)?,
        ifc_model::ifc4::Model::open(&path)?,
    );
    let common = timed(|| {
        read!(
            any,
            any,
            |rel| rel
                .relating_property_definition()
                .ok()
                .and_then(|it| it.value().as_instance()),
            |it| it
        )
    });
    let own = timed(|| {
        read!(
            ifc4,
            ifc4,
            |rel| rel
                .relating_property_definition()
                .ok()
                .and_then(|it| it.as_instance()),
            |it| it.0
        )
    });
    assert_eq!(common.0, own.0, "both read the same");
    println!("{} {}", common.1, own.1);
    Ok(())
}
