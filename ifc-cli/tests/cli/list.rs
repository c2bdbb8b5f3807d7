use serde_json::json;

use crate::support::Folder;

/// A storey in millimetres with two walls, a window in one of them, and a chair in a room.
fn house(more: &str) -> Folder {
    let records = "
        #1=IFCPROJECT(@,$,'House',$,$,$,$,$,#2);
        #2=IFCUNITASSIGNMENT((#3));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #10=IFCBUILDINGSTOREY(@,$,'Ground',$,$,$,$,$,$,0.);
        #11=IFCSPACE(@,$,'101',$,$,$,$,'Kitchen',$,$,$);
        #12=IFCRELAGGREGATES(@,$,$,$,#1,(#10));
        #13=IFCRELAGGREGATES(@,$,$,$,#10,(#11));
        #14=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#20,#21),#10);
        #15=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#24),#11);
        #20=IFCWALL(@,$,'North',$,$,$,$,$,$);
        #21=IFCWALL(@,$,'=1+1\\X\\1B[2J',$,$,$,$,$,$);
        #22=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$,$);
        #23=IFCWINDOW(@,$,'W1',$,$,$,$,$,1500.,800.,$,$,$);
        #24=IFCFURNITURE(@,$,'Chair',$,$,$,$,$,$);
        #25=IFCRELVOIDSELEMENT(@,$,$,$,#20,#22);
        #26=IFCRELFILLSELEMENT(@,$,$,$,#22,#23);
        #30=IFCWALLTYPE(@,$,'Outer',$,$,(#32),$,$,$,.STANDARD.);
        #31=IFCRELDEFINESBYTYPE(@,$,$,$,(#20),#30);
        #32=IFCPROPERTYSET(@,$,'Pset_WallCommon',$,(#33,#34,#35));
        #33=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('120'),$);
        #34=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
        #35=IFCPROPERTYSINGLEVALUE('Gap.a<b',$,IFCLENGTHMEASURE(20.),$);
        #40=IFCMATERIAL('Brick',$,$);
        #41=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#30),#40);
        #42=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);
        #43=IFCCLASSIFICATIONREFERENCE($,'EF_25','Walls',#42,$,$);
        #44=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#20),#43);";
    let records = [records, more].concat();
    let lines = records.lines().enumerate();
    Folder::with(&String::from_iter(
        lines.map(|(at, line)| line.replace('@', &format!("'{at:022}'")) + "\n"),
    ))
}

#[test]
fn json_has_all_that_an_element_inherits() {
    let list = house("").ifc("list a.ifc --format json").json();
    assert_eq!(list.as_array().unwrap().len(), 4);
    assert_eq!(
        list[0],
        json!({
            "id": 20, "global_id": "0000000000000000000010", "entity": "IfcWall", "name": "North",
            "type": 30, "type_name": "Outer", "container": 10, "container_name": "Ground",
            "storey": 10, "storey_name": "Ground", "materials": ["Brick"],
            "classifications": [{"system": "Uniclass", "code": "EF_25", "name": "Walls"}],
            "properties": {"Pset_WallCommon": {"FireRating": "120", "Gap.a<b": 0.02, "IsExternal": true}},
        })
    );
}

#[test]
fn json_has_an_object_for_each_compound_kind() {
    let folder = house(
        "
        #9=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#24),#4);
        #4=IFCPROPERTYSET(@,$,'Set',$,(#5,#6,#7,#8));
        #5=IFCPROPERTYBOUNDEDVALUE('Bounded',$,IFCREAL(0.9),$,$,IFCREAL(0.5));
        #6=IFCPROPERTYTABLEVALUE('Table',$,(IFCINTEGER(1)),(IFCREAL(2.5)),'2.5x',$,$,.LINEAR.);
        #7=IFCPROPERTYREFERENCEVALUE('Reference',$,'Finish',#40);
        #8=IFCCOMPLEXPROPERTY('Complex',$,'Pane',(#33));",
    );
    let expected = json!({
        "Bounded": {"lower": null, "upper": 0.9, "set_point": 0.5},
        "Table": {"defining": [1], "defined": [2.5], "expression": "2.5x", "interpolation": "LINEAR"},
        "Reference": {"id": 40, "entity": "IfcMaterial", "name": "Brick", "usage": "Finish"},
        "Complex": {"properties": {"FireRating": "120"}, "usage": "Pane", "discrimination": null, "quality": null},
    });
    assert_eq!(
        folder.ifc("list a.ifc --format json").json()[3]["properties"]["Set"],
        expected
    );
}

#[test]
fn filters_pick_by_entity_container_and_value() {
    let folder = house("");
    for (filter, expected) in [
        ("--entity IfcBuiltElement", vec![20, 21, 23]),
        (
            "--entity ifcbuildingelement --entity IfcSpace",
            vec![11, 20, 21, 23],
        ),
        ("--entity IfcKerb", vec![]),
        ("--container Ground", vec![20, 21, 23, 24]),
        ("--container Kitchen", vec![24]),
        ("--container #11", vec![24]),
        ("--where Pset_WallCommon.FireRating", vec![20]),
        ("--where Pset_WallCommon.FireRating>=90", vec![20]),
        ("--where Pset_WallCommon.FireRating>=120.0", vec![20]),
        ("--where Pset_WallCommon.FireRating<120.0", vec![]),
        ("--where *.IsExternal!=TRUE --entity IfcWall", vec![21]),
        ("--where Pset_WallCommon.Gap.a<b=0.02", vec![20]),
        ("--where Pset_WallCommon.Gap.a<b=20 --units file", vec![20]),
        ("--where OverallWidth<0.9", vec![23]),
        ("--where materials=Brick --where name=South", vec![]),
    ] {
        let list = folder
            .ifc(&format!("list a.ifc --format json --columns id {filter}"))
            .json();
        assert_eq!(
            list,
            json!(Vec::from_iter(expected.iter().map(|id| json!({"id": id})))),
            "{filter}"
        );
    }
}

#[test]
fn chosen_columns_keep_text_as_text() {
    let folder = house("");
    let call = "list a.ifc --entity IfcWall --columns id,name,Pset_WallCommon.*";
    assert_eq!(
        folder.ifc(&format!("{call} --format csv")).output(),
        "\u{FEFF}id,name,Pset_WallCommon.FireRating,Pset_WallCommon.Gap.a<b,Pset_WallCommon.IsExternal\r\n\
         20,North,120,0.02,TRUE\r\n21,'=1+1\\u{1b}[2J,,,\r\n"
    );
    assert_eq!(
        folder
            .ifc("list a.ifc --entity IfcWall --columns id,name,type")
            .output(),
        "id   name           type\n#20  North          Outer\n#21  =1+1\\u{1b}[2J  -\n\n2 elements\n"
    );
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let folder = house("");
    for (option, status, meant) in [
        ("--entity IfcWal", 2, "IfcWall"),
        ("--container Grund", 2, "Ground"),
        ("--columns OveralWidth", 2, "OverallWidth"),
        ("--columns FireRating", 2, "Pset_WallCommon.FireRating"),
        ("--columns Pset_WalCommon.FireRating", 0, "Pset_WallCommon"),
        ("--where Pset_WallCommon.FireRatng=90", 0, "FireRating"),
    ] {
        let run = folder.ifc(&format!("list a.ifc {option}"));
        assert_eq!(run.status, status, "{option}");
        assert!(
            run.stderr.contains(&format!("did you mean {meant}?")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_damaged_unit_gives_no_number_and_a_warning() {
    let folder = house(
        "
        #50=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#23),#51);
        #51=IFCPROPERTYSET(@,$,'Own',$,(#52));
        #52=IFCPROPERTYSINGLEVALUE('Mass',$,IFCMASSMEASURE(3.),#3);",
    );
    let run = folder.ifc("list a.ifc --entity IfcWindow --columns Own.Mass --format json");
    assert_eq!(run.json(), json!([{"Own.Mass": null}]));
    for stderr in [run.stderr, folder.ifc("windows a.ifc").stderr] {
        assert!(
            stderr.contains("warning: a.ifc: #52 IfcPropertySingleValue: the unit #3"),
            "{stderr}"
        );
    }
}

#[test]
fn storeys_are_in_the_order_of_their_elevations_or_placements() {
    let folder = house(
        "
        #60=IFCBUILDINGSTOREY(@,$,'Upper',$,$,#62,$,$,$,$);
        #61=IFCBUILDINGSTOREY(@,$,'Cellar',$,$,$,$,$,$,-2500.);
        #62=IFCLOCALPLACEMENT($,#63);
        #63=IFCAXIS2PLACEMENT3D(#64,$,$);
        #64=IFCCARTESIANPOINT((0.,0.,3000.));
        #65=IFCRELAGGREGATES(@,$,$,$,#1,(#60,#61));",
    );
    let tree = folder.ifc("tree a.ifc --format json").json();
    let ids = [0, 1, 2].map(|at| &tree[0]["children"][at]["id"]);
    assert_eq!(ids, [61, 10, 60]);
}

#[test]
fn the_tree_counts_or_shows_every_product() {
    let folder = house(
        "
        #60=IFCSTAIR(@,$,'Loop',$,$,$,$,$,$);
        #61=IFCSTAIR(@,$,$,$,$,$,$,$,$);
        #62=IFCRELAGGREGATES(@,$,$,$,#60,(#61));
        #63=IFCRELAGGREGATES(@,$,$,$,#61,(#60));",
    );
    assert_eq!(
        folder.ifc("tree a.ifc").output(),
        "\
#1 IfcProject 'House'
└─ #10 IfcBuildingStorey 'Ground'
   ├─ 2 IfcWall
   ├─ 1 IfcWindow
   └─ #11 IfcSpace '101' 'Kitchen'
      └─ 1 IfcFurniture
Outside any project
└─ 2 IfcStair
"
    );
    let all = folder.ifc("tree a.ifc --all").output();
    assert!(
        all.contains("   │     └─ #23 IfcWindow 'W1'\n   ├─ #21 IfcWall '=1+1\\u{1b}[2J'\n"),
        "{all}"
    );
    let json = folder.ifc("tree a.ifc --format json").json();
    assert_eq!(
        json[0]["children"][0]["children"][2]["children"][0]["id"],
        24
    );
    assert_eq!(json[1]["children"][0]["id"], 61);
}

#[test]
fn integers_are_compared_exactly() {
    let folder = house(
        "
        #50=IFCPROPERTYSINGLEVALUE('Code',$,IFCINTEGER(4006381333931),$);
        #51=IFCPROPERTYSET(@,$,'S',$,(#50));
        #52=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#24),#51);",
    );
    let list = |code: &str| {
        folder
            .ifc(&format!(
                "list a.ifc --format json --columns id --where S.Code={code}"
            ))
            .json()
    };
    assert_eq!(list("4006381333931"), json!([{"id": 24}]));
    assert_eq!(list("4006381333930"), json!([]));
}
