use ifc_model::element::{self, PropertyValue, Units};

use crate::support::*;

#[test]
fn units_are_prefixed_converted_or_derived() {
    let data = project("#912,#915,#1,#3,#6")
        + "#1=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
           #2=IFCSIUNIT(*,.TIMEUNIT.,.MILLI.,.SECOND.);
           #3=IFCDERIVEDUNIT((#4,#5),.VOLUMETRICFLOWRATEUNIT.,$);
           #4=IFCDERIVEDUNITELEMENT(#911,3);
           #5=IFCDERIVEDUNITELEMENT(#2,-1);
           #6=IFCSIUNIT(*,.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.);";
    let units = Units::of(&model("IFC4", &data));
    for (unit, expected) in [
        ("LENGTHUNIT", 0.3048),
        ("AREAUNIT", 1e-4),
        ("VolumeUnit", 1e-3),
        ("MASSUNIT", 1e-3),
        ("VOLUMETRICFLOWRATEUNIT", 1e-6),
        ("PLANEANGLEUNIT", 1.0),
    ] {
        assert!(
            (units.factor(unit).unwrap() / expected - 1.0).abs() < 1e-12,
            "{unit}"
        );
    }
    assert_eq!(Units::of(&model("IFC4", "")).length(), Some(1.0));
}

#[test]
fn a_cyclic_or_zero_unit_has_no_factor_and_windows_no_size() {
    for factor in ["IFCLENGTHMEASURE(2.),#7", "IFCLENGTHMEASURE(0.),#910"] {
        let data = project("#7")
            + &format!(
                "#7=IFCCONVERSIONBASEDUNIT(#913,.LENGTHUNIT.,'ODD',#8);
                 #8=IFCMEASUREWITHUNIT({factor});
                 #1=IFCWINDOW(@,$,$,$,$,$,$,$,2.,1.,$,$,$);"
            );
        assert_eq!(Units::of(&model("IFC4", &data)).length(), None);
        assert_eq!(first("IFC4", &data).width, None);
    }
}

#[test]
fn placements_compose_and_come_out_in_metres() {
    let model = model(
        "IFC4",
        &[&project(FEET), WALL_WITH_OPENING, RECTANGLE].concat(),
    );
    let placement =
        element::placement_of(model.by_number(30).unwrap(), &Units::of(&model)).unwrap();
    assert_eq!(placement.origin, [0.0, 0.3048, 1.18872]);
    assert_eq!(
        [placement.x_axis, placement.y_axis],
        [[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]]
    );
    assert_eq!(
        placement.transform([0.0, 2.0, 0.0]),
        [-2.0, 0.3048, 1.18872]
    );
}

#[test]
fn a_cyclic_or_broken_placement_is_none() {
    for outer in ["#2", "#3", "#77"] {
        let data = project(METRES)
            + &format!(
                "#1=IFCWINDOW(@,$,$,$,$,#2,$,$,$,$,$,$,$);
                 #2=IFCLOCALPLACEMENT({outer},#903);
                 #3=IFCLOCALPLACEMENT(#2,#903);"
            );
        assert_eq!(first("IFC4", &data).placement, None, "{outer}");
    }
}

#[test]
fn a_long_chain_of_placements_needs_no_stack() {
    let links = (1000..21_000).map(|n| format!("#{n}=IFCLOCALPLACEMENT(#{},#2);\n", n + 1));
    let data = project(METRES)
        + &String::from_iter(links)
        + "#21000=IFCLOCALPLACEMENT($,#903);
           #1=IFCWINDOW(@,$,$,$,$,#1000,$,$,$,$,$,$,$);
           #2=IFCAXIS2PLACEMENT3D(#3,$,$);
           #3=IFCCARTESIANPOINT((1.,0.,0.));";
    assert_eq!(
        first("IFC4", &data).placement.unwrap().origin,
        [20_000.0, 0.0, 0.0]
    );
}

#[test]
fn the_container_is_found_through_assemblies_and_a_cycle_ends() {
    let data = "#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$,$);
                #2=IFCCURTAINWALL(@,$,$,$,$,$,$,$,$);
                #3=IFCRELAGGREGATES(@,$,$,$,#2,(#1));
                #10=IFCBUILDINGSTOREY(@,$,'First',$,$,$,$,$,$,$);";
    let contained = [
        data,
        "#4=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#2),#10);",
    ]
    .concat();
    assert_eq!(
        first("IFC4", &contained).container.as_deref(),
        Some("First")
    );
    let cyclic = [data, "#4=IFCRELAGGREGATES(@,$,$,$,#1,(#2));"].concat();
    assert_eq!(first("IFC4", &cyclic).container, None);
}

#[test]
fn any_element_overrides_the_properties_of_its_type() {
    let data = project(MILLIMETRES)
        + TYPING
        + "#1=IFCWALL(@,$,$,$,$,$,$,$,$);
           #5=IFCWALLTYPE(@,$,'T',$,$,(#6),$,$,$,.STANDARD.);
           #6=IFCPROPERTYSET(@,$,'Own',$,(#7,#8,#13));
           #7=IFCPROPERTYSINGLEVALUE('Gap',$,IFCPOSITIVELENGTHMEASURE(20.),$);
           #8=IFCPROPERTYSINGLEVALUE('Reach',$,IFCLENGTHMEASURE(1.),$);
           #9=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#10)));
           #10=IFCPROPERTYSET(@,$,'Own',$,(#11,#12));
           #11=IFCPROPERTYSINGLEVALUE('Reach',$,IFCLENGTHMEASURE(10.),#912);
           #12=IFCPROPERTYLISTVALUE('Sizes',$,(IFCLENGTHMEASURE(500.),IFCLENGTHMEASURE(750.)),$);
           #13=IFCPROPERTYSINGLEVALUE('Layers',$,IFCINTEGER(3),$);";
    let model = model("IFC4", &data);
    let (wall, units) = (model.by_number(1).unwrap(), Units::of(&model));
    assert_eq!(element::type_of(wall), model.by_number(5));
    let properties = element::properties_of(wall, "Own");
    assert_eq!(properties["Gap"].value().as_real(), Some(20.0));
    assert_eq!(
        Vec::from_iter(properties.values().map(|it| it.to_si(&units))),
        [
            0.02.into(),
            PropertyValue::Integer(3),
            3.048.into(),
            PropertyValue::List(vec![0.5.into(), 0.75.into()])
        ]
    );
}

#[test]
fn damage_to_the_units_never_passes_for_metres() {
    let sound = project(MILLIMETRES) + "#1=IFCWINDOW(@,$,$,$,$,$,$,$,2000.,1000.,$,$,$);";
    for (whole, damaged, width) in [
        (".MILLI.", ".MILLI", None),
        (".MILLI.", "'MILLI'", None),
        (".LENGTHUNIT.,.MILLI.", ".LENGHTUNIT.,.MILLI.", None),
        ("#911=IFCSIUNIT(", "#911=IFCSIUNIT", None),
        ("#901=IFCUNITASSIGNMENT(", "#901=IFCUNITASSIGNMENT", None),
        ("'P'", "'John's house'", Some(1.0)),
    ] {
        assert_eq!(
            first("IFC4", &sound.replace(whole, damaged)).width,
            width,
            "{damaged}"
        );
    }
}
