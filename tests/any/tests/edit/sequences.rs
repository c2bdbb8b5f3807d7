//! Random sequences of edits, from fixed seeds.

use std::collections::BTreeMap;

use ifc_model::any::{IfcObjectDefinition, Model};
use ifc_model::element::Units;
use ifc_model::{AnyId, ErrorKind};

use crate::random::{Dice, edit};
use crate::support::*;

fn properties(model: &Model) -> BTreeMap<AnyId, Vec<String>> {
    let units = Units::of(model);
    let objects = model.all::<IfcObjectDefinition>().map(|object| {
        let mut values = Vec::new();
        for set in object.property_sets() {
            let properties = set.properties().iter();
            values.extend(
                properties.map(|it| format!("{} {} {}", set.label(), it.name(), it.to_si(&units))),
            );
        }
        (object.id().into(), values)
    });
    objects.collect()
}

#[test]
fn each_edit_is_refused_whole_or_leaves_a_valid_model_in_which_nothing_else_changed() {
    let (mut done, mut refused) = (0, 0);
    for seed in 0..4 {
        for (mut model, offset) in houses().into_iter().zip([0, 100, 200]) {
            let mut dice = Dice(seed + offset);
            for step in 0..40 {
                println!("seed {}, step {step}", seed + offset);
                let (bytes, places, mut values) =
                    (model.to_bytes(), positions(&model), properties(&model));
                match edit(&mut model, &mut dice) {
                    Ok(changed) => {
                        done += 1;
                        assert_valid(&model);
                        assert_unmoved(&places, &model);
                        if let Some(element) = changed {
                            let mut now = properties(&model);
                            let _ = (now.remove(&element), values.remove(&element));
                            assert_eq!(now, values);
                        }
                    }
                    Err(error) => {
                        refused += 1;
                        assert_eq!(error.kind(), ErrorKind::InvalidValue, "{error}");
                        assert!(model.to_bytes() == bytes, "{error}");
                    }
                }
            }
        }
    }
    assert!(
        done > 5 * refused && refused > 0,
        "{done} done, {refused} refused"
    );
}
