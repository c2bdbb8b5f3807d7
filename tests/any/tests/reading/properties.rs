use ifc_model::element::{PropertyKind, PropertySet, PropertyValue, Units};

use crate::support::*;

const WALL: &str = "#1=IFCWALL(@); #2=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#3);";
const TYPING: &str = "#6=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#5);";

const EVERY_KIND: &str = "
    #3=IFCPROPERTYSET(@,$,'Set',$,(#10,#11,#12,#13,#14,#15,#16));
    #10=IFCPROPERTYSINGLEVALUE('Single',$,IFCLENGTHMEASURE(700.),$);
    #11=IFCPROPERTYENUMERATEDVALUE('Enumerated',$,(IFCLABEL('A'),IFCLABEL('B')),$);
    #12=IFCPROPERTYBOUNDEDVALUE('Bounded',$,IFCLENGTHMEASURE(900.),IFCLENGTHMEASURE(100.),$,IFCLENGTHMEASURE(500.));
    #13=IFCPROPERTYLISTVALUE('List',$,(IFCINTEGER(1),IFCINTEGER(2)),$);
    #14=IFCPROPERTYTABLEVALUE('Table',$,(IFCLENGTHMEASURE(1.)),(IFCLENGTHMEASURE(2.)),'2x',#20,$,.LINEAR.);
    #15=IFCPROPERTYREFERENCEVALUE('Reference',$,'Finish',#21);
    #16=IFCCOMPLEXPROPERTY('Complex',$,'Pane',(#10));
    #20=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.); #21=IFCMATERIAL('Oak');
    #30=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#31); #31=IFCELEMENTQUANTITY(@,$,'Qto',$,$,(#32,#33));
    #32=IFCQUANTITYLENGTH('Width',$,$,240.,$);
    #33=IFCPHYSICALCOMPLEXQUANTITY('Core',$,(#32),'layer','A',$);";

#[test]
fn every_kind_is_read_whole() {
    let model = model("IFC4", &[MILLIMETRES, WALL, EVERY_KIND]);
    let (wall, units) = (object(&model, 1), Units::of(&model));
    for (set, name, kind, expected) in [
        ("Set", "Single", PropertyKind::Single, "0.7"),
        ("Set", "Enumerated", PropertyKind::Enumerated, "A, B"),
        (
            "Set",
            "Bounded",
            PropertyKind::Bounded,
            "0.1 to 0.9, set point 0.5",
        ),
        ("Set", "List", PropertyKind::List, "1, 2"),
        ("Set", "Table", PropertyKind::Table, "0.01: 0.002"),
        ("Set", "Reference", PropertyKind::Reference, "Oak"),
        ("Set", "Complex", PropertyKind::Complex, "Single: 0.7"),
        ("Qto", "Width", PropertyKind::Quantity, "0.24"),
        ("Qto", "Core", PropertyKind::Complex, "Width: 0.24"),
    ] {
        let property = wall.property(set, name).unwrap();
        assert_eq!(property.kind(), kind, "{name}");
        assert_eq!(property.in_si(&units).unwrap().to_string(), expected);
    }
    let width = wall.property("Qto", "Width").unwrap();
    assert_eq!(width.scalars()[0].type_name(), Some("IfcLengthMeasure"));
    let bounded = wall.property("Set", "Bounded").unwrap();
    assert_eq!(bounded.to_string(), "100 to 900, set point 500");
    let attributes = Vec::from_iter(bounded.scalars().iter().map(|it| it.attribute()));
    assert_eq!(
        attributes,
        ["LowerBoundValue", "UpperBoundValue", "SetPointValue"]
    );
}

#[test]
fn to_si_still_gives_two_bounds_as_a_list() {
    let records = EVERY_KIND.replace("IFCLENGTHMEASURE(500.)", "$");
    let model = model("IFC4", &[MILLIMETRES, WALL, &records]);
    let bounded = object(&model, 1).property("Set", "Bounded").unwrap();
    let expected = PropertyValue::List(vec![0.1.into(), 0.9.into()]);
    assert_eq!(bounded.to_si(&Units::of(&model)), expected);
}

fn listed(sets: &[PropertySet<'_>]) -> Vec<String> {
    let of_set = |set: &PropertySet<'_>| {
        Vec::from_iter(
            set.properties()
                .iter()
                .map(|it| format!("{}.{}={it}", set.label(), it.name())),
        )
    };
    sets.iter().flat_map(of_set).collect()
}

#[test]
fn an_occurrence_overrides_its_type_and_no_set_is_lost() {
    let records = "
        #5=IFCDOORTYPE(@,$,'T',$,$,(#7,#20,#22,#23));
        #7=IFCPROPERTYSET(@,$,'Set',$,(#10,#11)); #3=IFCPROPERTYSET(@,$,'Set',$,(#12));
        #10=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('type'),$); #11=IFCPROPERTYSINGLEVALUE('B',$,IFCLABEL('type'),$);
        #12=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('own'),$);
        #20=IFCDOORLININGPROPERTIES(@,$,$,$,90.,60.); #21=IFCDOORLININGPROPERTIES(@,$,$,$,$,70.);
        #22=IFCDOORPANELPROPERTIES(@,$,'Leaf',$,$,.SWINGING.,$,.LEFT.);
        #23=IFCDOORPANELPROPERTIES(@,$,'Leaf',$,$,.SLIDING.,$,.RIGHT.);
        #30=IFCPROPERTYSET(@,$,$,$,(#10)); #31=IFCPROPERTYSET(@,$,$,$,(#12));
        #32=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#21,#30,#99,#31)));";
    let model = model("IFC4", &[MILLIMETRES, WALL, TYPING, records]);
    let door = object(&model, 1);
    assert_eq!(
        listed(&door.property_sets()),
        [
            "Set.A=own",
            "Set.B=type",
            "IfcDoorLiningProperties.LiningDepth=90",
            "IfcDoorLiningProperties.LiningThickness=70",
            "Leaf.PanelOperation=SWINGING",
            "Leaf.PanelPosition=LEFT",
            "Leaf (2).PanelOperation=SLIDING",
            "Leaf (2).PanelPosition=RIGHT",
            "IfcPropertySet.A=type",
            "IfcPropertySet (2).A=own",
        ]
    );
    let depth = door
        .property("IfcDoorLiningProperties", "LiningDepth")
        .unwrap();
    assert_eq!(depth.in_si(&Units::of(&model)).unwrap(), 0.09.into());
    assert_eq!(depth.owner().number(), 5);
    assert_eq!(door.own_property_sets().len(), 4);
}

#[test]
fn an_override_holds_for_its_objects_only_in_any_order() {
    let records = "#1=IFCWALL(@); #2=IFCWALL(@); #3=IFCPROPERTYSET(@,$,'Set',$,(#10,#11));
        #4=IFCRELOVERRIDESPROPERTIES(@,$,$,$,(#1),#3,(#12)); #5=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1,#2),#3);
        #10=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$); #11=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(2),$);
        #12=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(3),$);";
    let model = model("IFC2X3", &[records]);
    assert_eq!(
        listed(&object(&model, 1).property_sets()),
        ["Set.A=3", "Set.B=2"]
    );
    assert_eq!(
        listed(&object(&model, 2).property_sets()),
        ["Set.A=1", "Set.B=2"]
    );
}

#[test]
fn the_project_and_materials_have_properties_in_every_release() {
    for release in RELEASES {
        let of_material = match release {
            "IFC2X3" => "#6=IFCEXTENDEDMATERIALPROPERTIES(#5,(#4),$,'Set');",
            _ => "#6=IFCMATERIALPROPERTIES('Set',$,(#4),#5);",
        };
        let records =
            "#2=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#900),#3); #3=IFCPROPERTYSET(@,$,'Set',$,(#4));
            #4=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$); #5=IFCMATERIAL('Oak');";
        let model = model(release, &[MILLIMETRES, records, of_material]);
        for owner in [900, 5] {
            let sets = PropertySet::all_of(model.by_number(owner).unwrap());
            assert_eq!(listed(&sets), ["Set.A=1"], "{release} #{owner}");
        }
    }
    let model = model(
        "IFC2X3",
        &["#5=IFCMATERIAL('Oak'); #6=IFCGENERALMATERIALPROPERTIES(#5,$,$,700.);"],
    );
    let sets = PropertySet::all_of(model.by_number(5).unwrap());
    assert_eq!(
        listed(&sets),
        ["IfcGeneralMaterialProperties.MassDensity=700"]
    );
}

#[test]
fn complex_properties_that_loop_or_multiply_end_in_an_error() {
    let set = "#3=IFCPROPERTYSET(@,$,'Set',$,(#10));";
    let cyclic = "#10=IFCCOMPLEXPROPERTY('C',$,'U',(#10));".to_owned();
    let level = |n| {
        format!(
            "#{n}=IFCCOMPLEXPROPERTY('C',$,'U',({}));",
            vec![format!("#{}", n + 1); 9].join(",")
        )
    };
    for (records, cause) in [
        (cyclic, "a member of itself"),
        ((10..24).map(level).collect(), "past the limit"),
    ] {
        let model = model("IFC4", &[WALL, set, &records]);
        let error = object(&model, 1)
            .property("Set", "C")
            .unwrap()
            .in_si(&Units::default())
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
