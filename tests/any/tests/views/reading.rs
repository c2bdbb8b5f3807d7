use ifc_any_tests::{RELEASES, model};
use ifc_model::any::*;
use ifc_model::{CommonEntity, ErrorKind, match_view};

fn window(release: &str) -> &'static str {
    match release {
        "IFC2X3" => "#1=IFCWINDOW('0000000000000000000001',$,'W',$,$,$,$,$,1.2,0.9);",
        _ => {
            "#1=IFCWINDOW('0000000000000000000001',$,'W',$,$,$,$,$,1.2,0.9,.WINDOW.,.SINGLE_PANEL.,$);"
        }
    }
}

#[test]
fn one_body_reads_every_release() {
    for (release, &version) in RELEASES.into_iter().zip(Version::ALL) {
        let model = model(release, window(release));
        assert_eq!(model.version(), Some(version));
        let element = model.all::<IfcBuiltElement>().next().unwrap();
        let window = element.downcast::<IfcWindow>().unwrap();
        assert_eq!(
            (window.name(), window.overall_height()),
            (Some("W"), Some(1.2))
        );
        let partitioning =
            (version > Version::Ifc2x3).then_some(IfcWindowTypePartitioningEnum::SinglePanel);
        assert_eq!(window.partitioning_type(), partitioning);
        assert_eq!(model.get(window.id()).unwrap(), window);
        assert!(element.downcast::<IfcDoor>().is_none());
        let own_name = if version == Version::Ifc4x3 {
            "IfcBuiltElement"
        } else {
            "IfcBuildingElement"
        };
        assert_eq!(
            IfcBuiltElement::info(model.schema()).unwrap().name(),
            own_name
        );
    }
}

#[test]
fn the_first_arm_that_fits_is_taken() {
    let model = model("IFC4", window("IFC4"));
    let root = model.all::<IfcRoot>().next().unwrap();
    let height = match_view!(root {
        IfcDoor(_) => None,
        IfcWindow(window) if window.name() == Some("other") => Some(0.0),
        ifc_model::any::IfcWindow(window) => window.overall_height(),
        IfcElement(_) => Some(-1.0),
        _ => None,
    });
    assert_eq!(height, Some(1.2));
}

#[test]
fn an_inverse_of_ifc2x3_is_split_as_later_releases_split_it() {
    let model = model(
        "IFC2X3",
        "#1=IFCWALL('1',$,$,$,$,$,$,$);#2=IFCWALLTYPE('2',$,'T',$,$,$,$,$,$,.STANDARD.);
         #3=IFCPROPERTYSET('3',$,'P',$,());#4=IFCRELDEFINESBYPROPERTIES('4',$,$,$,(#1),#3);
         #5=IFCRELDEFINESBYTYPE('5',$,$,$,(#1),#2);#6=IFCRELNESTS('6',$,$,$,#1,(#2));",
    );
    let wall = model.all::<IfcWall>().next().unwrap();
    assert_eq!(
        Vec::from_iter(wall.is_defined_by().map(|it| it.number())),
        [4]
    );
    let types = Vec::from_iter(wall.is_typed_by().map(|it| it.relating_type().unwrap()));
    assert_eq!(types.len(), 1);
    assert_eq!((types[0].name(), types[0].types().count()), (Some("T"), 1));
    assert!(wall.is_decomposed_by().is_empty());
    assert_eq!(wall.is_nested_by().count(), 1);
}

#[test]
fn the_hierarchy_is_the_newest() {
    let model = model(
        "IFC2X3",
        "#1=IFCPROJECT('1',$,'P',$,'kind','Long',$,$,$);#2=IFCSITE('2',$,$,$,$,$,$,'Site',.ELEMENT.,$,$,$,$,$);",
    );
    let context = model.all::<IfcContext>().next().unwrap();
    assert_eq!(
        (context.long_name(), context.object_type()),
        (Some("Long"), Some("kind"))
    );
    assert_eq!(
        Vec::from_iter(model.all::<IfcObject>().map(|it| it.number())),
        [2]
    );
    assert_eq!(
        model.all::<IfcSpatialElement>().next().unwrap().long_name(),
        Some("Site")
    );
    assert!(IfcContext::info(model.schema()).is_none());
}

#[test]
fn renamed_attributes_and_items_are_found() {
    let model = model(
        "IFC2X3",
        "#1=IFCACTORROLE(.COMISSIONINGENGINEER.,$,$);#2=IFCPROPERTYSINGLEVALUE('N','Why',IFCLABEL('a b'),$);",
    );
    let role = model.all::<IfcActorRole>().next().unwrap().role().unwrap();
    assert_eq!(role.as_str(), "COMMISSIONINGENGINEER");
    let property = model.all::<IfcPropertySingleValue>().next().unwrap();
    assert_eq!(property.specification(), Some("Why"));
    let value = property.nominal_value().unwrap();
    assert_eq!(value, IfcValueView::IfcLabel("a b"));
    assert_eq!(
        (value.type_name(), value.to_string()),
        ("IfcLabel", "a b".to_owned())
    );
    assert_eq!(
        property.get(IfcProperty::SPECIFICATION).unwrap().as_text(),
        Some("Why")
    );
}

#[test]
fn a_value_that_changes_form_is_there_in_each() {
    let old = model(
        "IFC2X3",
        "#1=IFCMONETARYUNIT(.EUR.);#2=IFCCALENDARDATE(5,3,2020);#3=IFCCLASSIFICATION('s','e',#2,'n');
         #4=IFCBOUNDARYNODECONDITION($,2.,$,$,$,$,$);",
    );
    let new = model(
        "IFC4",
        "#1=IFCMONETARYUNIT('EUR');#3=IFCCLASSIFICATION('s','e','2020-03-05','n',$,$,$);
         #4=IFCBOUNDARYNODECONDITION($,IFCLINEARSTIFFNESSMEASURE(2.),$,$,$,$,$);",
    );
    for model in [old, new] {
        assert_eq!(
            model
                .all::<IfcMonetaryUnit>()
                .next()
                .unwrap()
                .currency()
                .unwrap(),
            "EUR"
        );
        let date = model
            .all::<IfcClassification>()
            .next()
            .unwrap()
            .edition_date()
            .unwrap();
        assert_eq!(date.to_iso8601().unwrap(), "2020-03-05");
        let condition = model.all::<IfcBoundaryNodeCondition>().next().unwrap();
        let stiffness = IfcTranslationalStiffnessSelectView::IfcLinearStiffnessMeasure(2.0);
        assert_eq!(condition.translational_stiffness_x(), Some(stiffness));
        assert_eq!(condition.translational_stiffness_y(), None);
    }
}

#[test]
fn times_are_padded_and_impossible_dates_give_nothing() {
    let model = model(
        "IFC2X3",
        "#1=IFCCALENDARDATE(29,2,2020);#2=IFCCALENDARDATE(29,2,2021);
         #3=IFCCOORDINATEDUNIVERSALTIMEOFFSET(3,30,.BEHIND.);#4=IFCLOCALTIME(8,5,1.5,#3,1);
         #5=IFCLOCALTIME(8,$,$,$,$);#6=IFCDATEANDTIME(#1,#4);#7=IFCDATEANDTIME(#1,#5);#8=IFCDATEANDTIME(#2,#5);",
    );
    let texts = Vec::from_iter(model.all::<IfcDateAndTime>().map(|it| it.to_iso8601()));
    let expected = [
        Some("2020-02-29T08:05:01.5-02:30"),
        Some("2020-02-29T08:00:00"),
        None,
    ];
    assert_eq!(texts, expected.map(|it| it.map(String::from)));
    assert_eq!(
        IfcDurationFormView::IfcTimeMeasure(1.5)
            .to_iso8601(60.0)
            .unwrap(),
        "PT90S"
    );
}

#[test]
fn a_missing_value_that_every_release_requires_is_an_error() {
    let model = model("IFC4", "#5=IFCRELDEFINESBYTYPE('5',$,$,$,(),$);");
    let error = model
        .all::<IfcRelDefinesByType>()
        .next()
        .unwrap()
        .relating_type()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Attribute);
    assert!(
        error
            .to_string()
            .contains("#5 IfcRelDefinesByType: RelatingType"),
        "{error}"
    );
}

#[test]
fn a_derived_list_with_an_unknown_member_is_an_error_and_not_a_short_list() {
    let model = model(
        "IFC4",
        "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCDIRECTION((1.,0.));
         #3=IFCAXIS2PLACEMENT3D(#1,#2,$);#4=IFCAXIS2PLACEMENT3D(#1,$,$);",
    );
    let axes = model
        .all::<IfcAxis2Placement3D>()
        .map(|it| it.p().ok().map(|axes| axes.iter().count()));
    assert_eq!(Vec::from_iter(axes), [None, Some(3)]);
}
