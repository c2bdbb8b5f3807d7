//! Removing products.

use std::collections::BTreeSet;

use ifc_model::any::{IfcProduct, Model};

use crate::support::*;

/// Removes the products, and gives the names of all that went.
#[track_caller]
fn remove(model: &mut Model, names: &[&str]) -> String {
    let (before, all) = (positions(model), products(model));
    let ids = Vec::from_iter(names.iter().map(|name| named(model, name)));
    model.remove_products(ids).unwrap();
    assert_valid(model);
    assert_no_orphans(model);
    assert_unmoved(&before, model);
    let left = products(model);
    let left = BTreeSet::from_iter(left.split(' '));
    Vec::from_iter(all.split(' ').filter(|it| !left.contains(it))).join(" ")
}

#[test]
fn a_wall_takes_its_openings_and_leaves_its_windows() {
    for mut model in houses() {
        assert_eq!(remove(&mut model, &["South"]), "Hole South");
        let entities = [
            "IfcRelConnectsElements",
            "IfcSurfaceStyle",
            "IfcMaterial",
            "IfcWallType",
            "IfcPresentationLayerAssignment",
        ];
        assert_eq!(entities.map(|it| count(&model, it)), [0, 0, 1, 1, 1]);
        assert_eq!(
            count(&model, "IfcLocalPlacement"),
            count(&model, "IfcProduct")
        );
        assert_eq!(value(&model, "East", "Pset_WallCommon", "Reference"), "W1");
    }
}

#[test]
fn a_window_leaves_its_opening() {
    for mut model in houses() {
        assert_eq!(remove(&mut model, &["Window", "Window"]), "Window");
    }
}

#[test]
fn what_only_the_products_used_goes_with_them() {
    for mut model in houses() {
        remove(&mut model, &["South", "East", "Attic"]);
        let entities = [
            "IfcWallType",
            "IfcMaterial",
            "IfcProperty",
            "IfcClassification",
            "IfcRelSpaceBoundary",
            "IfcPresentationLayerAssignment",
            "IfcRelAssignsToGroup",
        ];
        assert_eq!(entities.map(|it| count(&model, it)), [0; 7]);
        // Only IFC2X3 forbids an empty group.
        assert_eq!(count(&model, "IfcGroup"), usize::from(!is_ifc2x3(&model)));
    }
}

#[test]
fn a_type_that_the_project_declares_stays() {
    let [_, mut model, _] = houses();
    let [project, solid] = ["House", "Solid"].map(|it| named(&model, it));
    add!(model, "IfcRelDeclares", RelatingContext: project, RelatedDefinitions: [solid]);
    remove(&mut model, &["South", "East"]);
    assert_eq!(
        value(&model, "Solid", "Pset_WallCommon", "LoadBearing"),
        "true"
    );
}

#[test]
fn a_whole_takes_its_parts_but_not_the_reverse() {
    for mut model in houses() {
        assert_eq!(remove(&mut model.clone(), &["Truss"]), "Chord Strut Truss");
        assert_eq!(remove(&mut model, &["Chord", "Strut"]), "Chord Strut");
    }
}

#[test]
fn contents_pass_to_the_spatial_element_above() {
    for mut model in houses() {
        assert_eq!(remove(&mut model, &["Upper"]), "Room Upper");
        assert_eq!(
            ["Desk", "Attic", "Strut"].map(|it| parent_of(&model, it)),
            ["Building", "Building", "Truss"]
        );
        remove(&mut model, &["Site"]);
        assert_eq!(products(&model), "");
        assert_eq!(count(&model, "IfcGeometricRepresentationSubContext"), 1);
    }
}

#[test]
fn shared_geometry_stays_for_its_other_user() {
    for mut model in houses() {
        let solid = solid_of(&model, named(&model, "South"));
        let desk = named(&model, "Desk");
        let context = model
            .instances()
            .find(|it| it.is_a("IfcGeometricRepresentationSubContext"))
            .unwrap()
            .id();
        let body = add!(model, "IfcShapeRepresentation", ContextOfItems: context,
            RepresentationIdentifier: "Body", RepresentationType: "SweptSolid", Items: [solid]);
        let shape = add!(model, "IfcProductDefinitionShape", Representations: [body]);
        model.set(desk, "Representation", shape).unwrap();
        remove(&mut model, &["South"]);
        assert_eq!(solid_of(&model, desk), solid);
        assert_eq!(count(&model, "IfcStyledItem"), 1);
    }
}

#[test]
fn a_grid_stays_while_a_product_is_placed_on_it() {
    let [_, mut model, _] = houses();
    let [u, v] = [[1.0, 0.0], [0.0, 1.0]].map(|end| {
        let points = [[0.0, 0.0], end].map(|it| add!(model, "IfcCartesianPoint", Coordinates: it));
        let curve = add!(model, "IfcPolyline", Points: points);
        add!(model, "IfcGridAxis", AxisCurve: curve, SameSense: true)
    });
    let grid = add!(model, "IfcGrid", UAxes: [u], VAxes: [v]);
    let crossing = add!(model, "IfcVirtualGridIntersection", IntersectingAxes: [u, v], OffsetDistances: [0.0, 0.0]);
    let placement = add!(model, "IfcGridPlacement", PlacementLocation: crossing);
    let column = add!(model, "IfcColumn", ObjectPlacement: placement);
    assert_eq!(count(&model.subset([column]).unwrap(), "IfcGrid"), 1);
    assert_has(
        &refusal(&mut model, |it| it.remove_products([grid])),
        "is placed on that axis",
    );
    model.remove_products([grid, column]).unwrap();
    assert_eq!(count(&model, "IfcGridAxis"), 0);
}

#[test]
fn one_bad_id_stops_the_whole_batch() {
    for mut model in houses() {
        let ids = ["South", "House"].map(|it| named(&model, it));
        assert_has(
            &refusal(&mut model, |it| it.remove_products(ids)),
            "IfcProject is no IfcProduct",
        );
    }
}

#[test]
fn cycles_end() {
    for mut model in houses() {
        let [truss, strut, south] = ["Truss", "Strut", "South"].map(|it| named(&model, it));
        add!(model, "IfcRelAggregates", RelatingObject: strut, RelatedObjects: [truss]);
        let placement = |name| {
            object(&model, name)
                .downcast::<IfcProduct>()
                .unwrap()
                .object_placement()
                .unwrap()
                .id()
        };
        let (outer, inner) = (placement("South"), placement("Hole"));
        model.set(outer, "PlacementRelTo", inner).unwrap();
        assert_has(&products(&model.subset([strut, south]).unwrap()), "Chord");
        model.remove_products([strut, south]).unwrap();
        assert_eq!(
            products(&model),
            "Attic Building Desk Door Doorway East Ground Room Site Upper Window"
        );
    }
}
