//! Types, materials, classifications and containers.

use ifc_model::any::{IfcObject, IfcProduct, Model};

use crate::support::*;

#[test]
fn a_type_replaces_the_former_one() {
    for mut model in houses() {
        let light = add!(model, "IfcWallType", Name: "Light", PredefinedType: item("SHEAR"));
        for name in ["South", "East", "Attic", "Attic"] {
            let wall = named(&model, name);
            if !is_ifc2x3(&model) && name == "South" {
                model.set(wall, "PredefinedType", item("PARAPET")).unwrap();
            }
            model.assign_type(wall, light).unwrap();
            let wall = object(&model, name).downcast::<IfcObject>().unwrap();
            assert_eq!(wall.type_object().unwrap().name(), Some("Light"));
            assert!(wall.get("PredefinedType").is_none_or(|it| it.is_unset()));
        }
        assert_eq!(count(&model, "IfcRelDefinesByType"), 1);
        assert_eq!(count(&model, "IfcWallType"), 2);
        assert_valid(&model);
    }
}

#[test]
fn what_the_schema_forbids_is_refused() {
    for mut model in houses() {
        let [hole, window, solid, group, strut, room, ground] = [
            "Hole", "Window", "Solid", "Facade", "Strut", "Room", "Ground",
        ]
        .map(|it| named(&model, it));
        let oak = add!(model, "IfcMaterial", Name: "Oak");
        let message = refusal(&mut model, |it| it.assign_material(hole, oak));
        assert_has(
            &message,
            &format!("{oak} IfcMaterial cannot be assigned to {hole} IfcOpeningElement: "),
        );
        assert_has(
            &refusal(&mut model, |it| it.assign_material(window, solid)),
            "RelatingMaterial",
        );
        assert_has(
            &refusal(&mut model, |it| it.assign_type(group, solid)),
            "is no IfcProduct",
        );
        if !is_ifc2x3(&model) {
            assert_has(
                &refusal(&mut model, |it| it.assign_type(window, solid)),
                "IfcWindow.Correct",
            );
        }
        for part in [hole, strut] {
            assert_has(
                &refusal(&mut model, |it| it.assign_container(part, ground)),
                "belongs to another object",
            );
        }
        assert_has(
            &refusal(&mut model, |it| it.assign_container(room, ground)),
            "only elements, grids and annotations",
        );
        assert_has(
            &refusal(&mut model, |it| it.assign_container(window, solid)),
            "is no IfcSpatialStructureElement",
        );
    }
}

#[test]
fn a_material_replaces_the_former_one_whose_usage_goes() {
    let names = |model: &Model, wall| {
        Vec::from_iter(
            object(model, wall)
                .materials()
                .iter()
                .map(|it| it.name().unwrap().to_owned()),
        )
    };
    for mut model in houses() {
        let (south, oak) = (
            named(&model, "South"),
            add!(model, "IfcMaterial", Name: "Oak"),
        );
        let layer = add!(model, "IfcMaterialLayer", Material: oak, LayerThickness: 200.0);
        let layers = add!(model, "IfcMaterialLayerSet", MaterialLayers: [layer]);
        let usage = add!(model, "IfcMaterialLayerSetUsage", ForLayerSet: layers, LayerSetDirection: item("AXIS2"),
            DirectionSense: item("POSITIVE"), OffsetFromReferenceLine: 0.0);
        model.assign_material(south, usage).unwrap();
        assert_eq!(
            [names(&model, "South"), names(&model, "East")],
            [["Oak"], ["Brick"]]
        );
        model.assign_material(south, layers).unwrap();
        assert!(model.instance(usage).is_err());
        assert!(model.unassign(south, layers).unwrap());
        assert!(!model.unassign(south, layers).unwrap());
        assert!(names(&model, "South").is_empty());
        assert_valid(&model);
    }
}

#[test]
fn classifications_add_up_and_share_their_system() {
    for mut model in houses() {
        let south = named(&model, "South");
        for (system, code) in [
            ("Uniclass", "EF_25_10"),
            ("Uniclass", "Ss_25"),
            ("NL-SfB", "21"),
        ] {
            let reference = model.add_classification(system, code).unwrap();
            model.assign_classification(south, reference).unwrap();
        }
        let found = object(&model, "South").classifications();
        let found = Vec::from_iter(
            found
                .iter()
                .map(|it| (it.system_name().unwrap(), it.code().unwrap())),
        );
        assert_eq!(
            found,
            [
                ("Uniclass", "EF_25_10"),
                ("Uniclass", "Ss_25"),
                ("NL-SfB", "21")
            ]
        );
        assert_eq!(count(&model, "IfcClassification"), 2);
        assert_valid(&model);
    }
}

#[test]
fn a_new_container_moves_nothing() {
    for mut model in houses() {
        let before = positions(&model);
        for (element, container) in [("South", "Room"), ("Desk", "Ground"), ("Window", "Upper")] {
            let [id, place] = [element, container].map(|it| named(&model, it));
            model.assign_container(id, place).unwrap();
            assert_eq!(parent_of(&model, element), container);
        }
        let placement = |name| {
            object(&model, name)
                .downcast::<IfcProduct>()
                .unwrap()
                .object_placement()
                .unwrap()
        };
        assert_eq!(
            placement("South").placement_rel_to(),
            Some(placement("Room"))
        );
        assert_eq!(
            placement("Window").placement_rel_to(),
            Some(placement("Hole"))
        );
        assert_unmoved(&before, &model);
        assert_valid(&model);
        assert_no_orphans(&model);
    }
}
