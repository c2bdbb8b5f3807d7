//! Extracting objects into a new model.

use ifc_model::any::Model;

use crate::support::*;

#[track_caller]
fn subset(model: &Model, names: &[&str]) -> Model {
    let subset = model
        .subset(names.iter().map(|name| named(model, name)))
        .unwrap();
    assert_valid(&subset);
    assert_no_orphans(&subset);
    assert_unmoved(&positions(model), &subset);
    assert_eq!(count(&subset, "IfcProject"), 1);
    subset
}

#[test]
fn a_storey_brings_its_contents_and_its_ancestors() {
    for model in houses() {
        let upper = subset(&model, &["Upper"]);
        assert_eq!(
            products(&upper),
            "Attic Building Chord Desk Room Site Strut Truss Upper"
        );
        let entities = [
            "IfcRelSpaceBoundary",
            "IfcGroup",
            "IfcWallType",
            "IfcStyledItem",
        ];
        assert_eq!(entities.map(|it| count(&upper, it)), [1, 1, 0, 0]);
        let ground = subset(&model, &["Ground"]);
        assert_eq!(
            products(&ground),
            "Building Door Doorway East Ground Hole Site South Window"
        );
        assert_eq!(
            ["IfcRelConnectsElements", "IfcRelFillsElement"].map(|it| count(&ground, it)),
            [1, 2]
        );
    }
}

#[test]
fn an_element_brings_all_that_describes_it() {
    for model in houses() {
        let south = subset(&model, &["South"]);
        assert_eq!(products(&south), "Building Ground Hole Site South");
        assert_eq!(
            named(&south, "South").number(),
            named(&model, "South").number()
        );
        assert_eq!(
            ["FireRating", "LoadBearing"].map(|it| value(&south, "South", "Pset_WallCommon", it)),
            ["REI 30", "true"]
        );
        let entities = [
            "IfcMaterial",
            "IfcClassification",
            "IfcSurfaceStyle",
            "IfcPresentationLayerAssignment",
            "IfcRelConnectsElements",
        ];
        assert_eq!(entities.map(|it| count(&south, it)), [1, 1, 1, 1, 0]);
        assert_eq!(south.header().description, model.header().description);
    }
}

#[test]
fn each_kind_of_object_brings_what_it_cannot_do_without() {
    for model in houses() {
        let of = |name| products(&subset(&model, &[name]));
        assert_eq!(of("Window"), "Building Ground Site Window");
        assert_eq!(of("Hole"), "Building Ground Hole Site South");
        assert_eq!(of("Strut"), "Building Site Strut Truss Upper");
        assert_eq!(of("Facade"), "Attic Building Ground Hole Site South Upper");
        let least = if is_ifc2x3(&model) {
            "Building Site"
        } else {
            ""
        };
        assert_eq!(of("Solid"), least);
        assert_eq!(products(&subset(&model, &[])), least);
        assert_eq!(subset(&model, &["House"]).len(), model.len());
    }
}

#[test]
fn values_that_break_the_schema_are_carried() {
    for model in houses() {
        let text = String::from_utf8(model.to_bytes()).unwrap();
        let text = text
            .replace("IFCIDENTIFIER('W1'),$)", "IFCLABEL(7),#9999)")
            .replace("'South',$", "'South',.BAD.");
        let model = Model::from_bytes(text).unwrap();
        let subset = model.subset([named(&model, "South")]).unwrap();
        assert_has(
            &record(&subset, "South", "Pset_WallCommon", "Reference"),
            "IFCLABEL(7),#9999)",
        );
        assert_eq!([&model, &subset].map(|it| it.validate().errors()), [3, 3]);
    }
}
