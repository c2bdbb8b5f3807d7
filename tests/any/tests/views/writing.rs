use ifc_any_tests::{RELEASES, model};
use ifc_model::any::*;
use ifc_model::{Draft, ErrorKind};

fn record(model: &Model, number: u64) -> String {
    let values = model.by_number(number).unwrap().values();
    Vec::from_iter(values.iter().map(|it| it.to_string())).join(",")
}

#[test]
fn an_attribute_is_set_under_the_name_of_the_release() {
    for release in RELEASES {
        let mut model = model(
            release,
            "#1=IFCPROPERTYSINGLEVALUE('N',$,$,$);#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        );
        let property = model.all::<IfcPropertySingleValue>().next().unwrap().id();
        let unit = model.all::<IfcSiUnit>().next().unwrap().id();
        model
            .set_attribute(property, IfcProperty::SPECIFICATION, "Why")
            .unwrap();
        model
            .set_attribute(property, IfcPropertySingleValue::UNIT, unit)
            .unwrap();
        let count = IfcValue::IfcCountMeasure(3.0);
        model
            .set_attribute(property, IfcPropertySingleValue::NOMINAL_VALUE, count)
            .unwrap();
        let count = if release == "IFC4X3_ADD2" { "3" } else { "3." };
        assert_eq!(
            record(&model, 1),
            format!("'N','Why',IFCCOUNTMEASURE({count}),#2")
        );
        model
            .unset_attribute(property, IfcProperty::SPECIFICATION)
            .unwrap();
        assert_eq!(model.get(property).unwrap().specification(), None);
        assert!(model.unset_attribute(property, IfcProperty::NAME).is_err());
        assert_eq!(IfcUnit::from(unit), IfcUnit::IfcNamedUnit(unit.upcast()));
    }
}

#[test]
fn what_a_release_lacks_is_named() {
    let mut model = model(
        "IFC2X3",
        "#1=IFCWINDOW('1',$,$,$,$,$,$,$,$,$);#2=IFCWALLTYPE('2',$,$,$,$,$,$,$,$,.STANDARD.);",
    );
    let window = model.all::<IfcWindow>().next().unwrap().id();
    let error = model
        .set_attribute(
            window,
            IfcWindow::PREDEFINED_TYPE,
            IfcWindowTypeEnum::Skylight,
        )
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Schema);
    assert_eq!(
        error.to_string(),
        "#1 IfcWindow has no attribute PredefinedType in IFC2X3"
    );

    let wall_type = model.all::<IfcWallType>().next().unwrap().id();
    let error = model
        .set_attribute(
            wall_type,
            IfcWallType::PREDEFINED_TYPE,
            IfcWallTypeEnum::Parapet,
        )
        .unwrap_err();
    let message = "#2 IfcWallType: PredefinedType: IfcWallTypeEnum has no item PARAPET in IFC2X3";
    assert_eq!(error.to_string(), message);

    let error = model.add(Draft::<IfcWindowType>::new()).unwrap_err();
    assert_eq!(error.to_string(), "IFC2X3 has no entity IfcWindowType");
    assert!(
        model
            .add(Draft::<IfcRoot>::new())
            .unwrap_err()
            .to_string()
            .contains("abstract")
    );
    assert_eq!(model.len(), 2);
}

#[test]
fn a_value_takes_the_form_of_the_release() {
    let stiffness = IfcTranslationalStiffnessSelect::IfcLinearStiffnessMeasure(2.0);
    let expected = [
        [".EUR.", ".COMISSIONINGENGINEER.,$,$", "$,2.,$,$,$,$,$"],
        [
            "'EUR'",
            ".COMMISSIONINGENGINEER.,$,$",
            "$,IFCLINEARSTIFFNESSMEASURE(2.),$,$,$,$,$",
        ],
    ];
    for (release, expected) in RELEASES.into_iter().zip(expected) {
        let mut model = model(release, "");
        model
            .add(Draft::<IfcMonetaryUnit>::new().with(IfcMonetaryUnit::CURRENCY, "EUR"))
            .unwrap();
        let role = IfcRoleEnum::CommissioningEngineer;
        model
            .add(Draft::<IfcActorRole>::new().with(IfcActorRole::ROLE, role))
            .unwrap();
        let condition = Draft::<IfcBoundaryNodeCondition>::new();
        model
            .add(condition.with(
                IfcBoundaryNodeCondition::TRANSLATIONAL_STIFFNESS_X,
                stiffness.clone(),
            ))
            .unwrap();
        assert_eq!([1, 2, 3].map(|number| record(&model, number)), expected);
    }
}

#[test]
fn a_draft_drops_only_what_it_marks_as_dispensable() {
    let material = || Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, "Oak");
    for (release, expected) in [("IFC2X3", "'Oak'"), ("IFC4", "'Oak',$,'Wood'")] {
        let mut model = model(release, "");
        let id = model
            .add(material().with_if_declared(IfcMaterial::CATEGORY, "Wood"))
            .unwrap();
        assert_eq!(record(&model, id.number()), expected);
        assert_eq!(
            model
                .add(material().with(IfcMaterial::CATEGORY, "Wood"))
                .is_ok(),
            release == "IFC4"
        );
        assert!(model.add(Draft::<IfcMaterial>::new()).is_err());
    }
}
