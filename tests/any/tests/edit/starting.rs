//! New models and new products.

use ifc_model::Guid;
use ifc_model::any::{
    IfcBuildingStorey, IfcExtrudedAreaSolid, IfcSlab, IfcWall, IfcWallStandardCase,
};
use ifc_model::edit::{Extrusion, LengthUnit, NewProduct, NewProject};
use ifc_model::element::{Units, placement_of};

use crate::support::*;

#[test]
fn a_new_model_is_valid_in_every_release_and_unit() {
    let units = [
        (LengthUnit::Millimetre, 1000.0),
        (LengthUnit::Centimetre, 100.0),
        (LengthUnit::Metre, 1.0),
        (LengthUnit::Inch, 1.0 / 0.0254),
        (LengthUnit::Foot, 1.0 / 0.3048),
    ];
    for release in releases() {
        for (unit, per_metre) in units {
            let model = house(release, unit).unwrap();
            assert_valid(&model);
            assert_no_orphans(&model);
            let window = placement_of(object(&model, "Window"), &Units::of(&model)).unwrap();
            let mut origin = window.origin.iter().zip([1.56, 2.83, 0.5]);
            assert!(origin.all(|(a, b)| (a - b).abs() < 1e-8), "{window:?}");
            let depth = model
                .all::<IfcExtrudedAreaSolid>()
                .next()
                .unwrap()
                .depth()
                .unwrap();
            assert!((depth - per_metre).abs() < 1e-8);
        }
    }
}

#[test]
fn the_parent_decides_the_relationship() {
    for model in houses() {
        let parents = ["Site", "Ground", "Room", "Desk", "Hole", "Window", "Strut"];
        let parents = parents.map(|name| parent_of(&model, name));
        assert_eq!(
            parents,
            [
                "House", "Building", "Upper", "Room", "South", "Ground", "Truss"
            ]
        );
        assert_eq!(count(&model, "IfcRelFillsElement"), 2);
        assert_eq!(count(&model, "IfcRelContainedInSpatialStructure"), 3);
        assert_eq!(
            count(&model, "IfcOwnerHistory"),
            usize::from(is_ifc2x3(&model))
        );
        assert_has(&model.header().description[0], "ViewDefinition [");
        let elevation = model.all::<IfcBuildingStorey>().last().unwrap().elevation();
        assert_eq!(
            elevation,
            Some(3000.0).filter(|_| model.schema().name() != "IFC4X3_ADD2")
        );
    }
}

#[test]
fn the_same_global_ids_give_the_same_file() {
    let build = || {
        let project = NewProject::new("A")
            .global_id(Guid::from(1))
            .storey("B", 0.0);
        let (mut model, project) = project.create(releases()[1]).unwrap();
        model.edit_header(|header| header.time_stamp = "2026-01-01T00:00:00".into());
        let wall = NewProduct::<IfcWall>::new("C", project.storeys[0]).global_id(Guid::from(2));
        model.add_product(wall.clone()).unwrap();
        assert_has(
            &refusal(&mut model, |it| it.add_product(wall)),
            "its GlobalId is that of",
        );
        model.to_bytes()
    };
    assert_eq!(build(), build());
}

#[test]
fn an_outline_must_be_a_simple_polygon() {
    for mut model in houses() {
        let slab = NewProduct::<IfcSlab>::new("Slab", named(&model, "Ground"));
        let slab =
            |corners: &[[f64; 2]]| slab.clone().body(Extrusion::polygon(corners.to_vec(), 0.2));
        let corner = [
            [0., 0.],
            [2., 0.],
            [4., 0.],
            [4., 2.],
            [2., 2.],
            [2., 4.],
            [0., 4.],
            [0., 0.],
        ];
        model.add_product(slab(&corner)).unwrap();
        assert_valid(&model);
        let bad: [&[[f64; 2]]; 5] = [
            &[[0., 0.], [2., 2.], [2., 0.], [0., 2.]],
            &[[0., 0.], [1., 0.], [2., 0.]],
            &[[0., 0.], [2., 0.], [2., 0.], [0., 2.]],
            &[[0., 0.], [1., 0.]],
            &[[0., 0.], [1., 0.], [f64::NAN, 1.]],
        ];
        for corners in bad {
            assert_has(
                &refusal(&mut model, |it| it.add_product(slab(corners))),
                "the body's outline",
            );
        }
    }
}

#[test]
fn an_impossible_product_is_refused() {
    for mut model in houses() {
        let (ground, project) = (named(&model, "Ground"), named(&model, "House"));
        let wall = || NewProduct::<IfcWall>::new("W", ground);
        let mut refused = |product| refusal(&mut model, |it| it.add_product(product));
        assert_eq!(
            refused(wall().body(Extrusion::block(1.0, -1.0, 1.0))),
            "IfcWall \"W\": the body's size in y is -1 m, and must be at least 0.00001 m"
        );
        assert_has(&refused(wall().along([0.0, 0.0])), "is no direction");
        assert_has(
            &refused(wall().at([f64::INFINITY; 3])),
            "not a finite number",
        );
        assert_has(&refused(NewProduct::new("W", project)), "is no IfcElement");
        let layered = NewProduct::<IfcWallStandardCase>::new("W", ground);
        assert_has(
            &refusal(&mut model, |it| it.add_product(layered)),
            "would fail the check IfcWallStandardCase.",
        );
    }
}
