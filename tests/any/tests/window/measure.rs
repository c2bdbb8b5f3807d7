//! A measured size is right or absent, wherever the window is placed.

use ifc_model::element::{self, Units};
use ifc_model::window::{self, Schedule, SizeSource, Window};

use crate::support::*;

const UNSIZED: &str = "#1=IFCWINDOW(@,$,$,$,$,#2,$,$,$,$,$,$,$);";

/// The window in its opening of 1.2 by 1.4, with each of `changes` in place of the record of its
/// number, or added.
fn records(changes: &str) -> String {
    let base = [
        UNSIZED,
        &project(METRES),
        WALL_WITH_OPENING,
        RECTANGLE,
        FILLING,
    ]
    .concat();
    let number = |record: &str| record.split('=').next().unwrap().trim().to_owned();
    let changed = Vec::from_iter(changes.split(';').map(number));
    let kept = base
        .split_inclusive(';')
        .filter(|it| !changed.contains(&number(it)));
    String::from_iter(kept) + changes
}

fn changed(changes: &str) -> Window {
    first("IFC4", &records(changes))
}

fn size(changes: &str) -> Option<(f64, f64)> {
    let window = changed(changes);
    assert_eq!(window.width.is_some(), window.height.is_some());
    window.width.zip(window.height)
}

const RIGHT: Option<(f64, f64)> = Some((1.2, 1.4));
const WALL_WITHOUT_BODY: &str = "#20=IFCWALL(@,$,$,$,$,#21,$,$,$);";
/// The window has the storey's axes, which are across those of the wall.
const AXES_ACROSS: &str = "#2=IFCLOCALPLACEMENT(#11,#903);";
const EXTRUDED_UPWARDS: &str = "#36=IFCEXTRUDEDAREASOLID(#39,#37,#905,1.4);
    #37=IFCAXIS2PLACEMENT3D(#38,$,$);#38=IFCCARTESIANPOINT((0.6,0.15,0.));
    #39=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.2,0.5);";

#[test]
fn an_opening_may_have_a_reference_shape() {
    let window = changed("#35=IFCSHAPEREPRESENTATION(#902,'Reference','SweptSolid',(#36));");
    assert_eq!(
        (window.width.zip(window.height), window.sill_height),
        (RIGHT, Some(0.9))
    );
}

#[test]
fn a_wall_that_is_deeper_than_long_gives_no_wrong_width() {
    let pier = "#27=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.7,0.8);";
    assert_eq!(size(pier), RIGHT);
    let in_a_return = "#32=IFCAXIS2PLACEMENT3D(#33,#905,#23);";
    assert_eq!(size(in_a_return), None);
}

#[test]
fn the_thickness_of_the_wall_is_never_a_width() {
    assert_eq!(size(AXES_ACROSS), RIGHT);
    assert_eq!(size(&[AXES_ACROSS, WALL_WITHOUT_BODY].concat()), RIGHT);
    assert_eq!(size(&[AXES_ACROSS, EXTRUDED_UPWARDS].concat()), RIGHT);
    assert_eq!(size(&[WALL_WITHOUT_BODY, EXTRUDED_UPWARDS].concat()), RIGHT);
    assert_eq!(
        size(&[AXES_ACROSS, WALL_WITHOUT_BODY, EXTRUDED_UPWARDS].concat()),
        None
    );

    let oblique = "#2=IFCLOCALPLACEMENT(#31,#60);#60=IFCAXIS2PLACEMENT3D(#904,#905,#61);
        #61=IFCDIRECTION((3.,1.,0.));";
    assert_eq!(size(oblique), RIGHT);

    // The wall runs along its own y, and the window has the wall's axes.
    let along_y = "#27=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0.3,5.);
        #37=IFCAXIS2PLACEMENT3D(#38,#906,#60);#60=IFCDIRECTION((0.,1.,0.));";
    assert_eq!(size(along_y), RIGHT);
    assert_eq!(size(&[along_y, WALL_WITHOUT_BODY].concat()), None);
}

#[test]
fn a_clipped_opening_is_measured_as_it_is_cut() {
    let clipped = |half_space: &str, normal: &str| {
        changed(&format!(
            "#35=IFCSHAPEREPRESENTATION(#902,'Body','Clipping',(#60));
             #60=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#36,#61);#61={half_space};
             #62=IFCPLANE(#63);#63=IFCAXIS2PLACEMENT3D(#64,#65,$);
             #64=IFCCARTESIANPOINT((0.,0.,1.));#65=IFCDIRECTION(({normal}));"
        ))
    };
    let lower = clipped("IFCHALFSPACESOLID(#62,.F.)", "0.,0.,1.");
    assert_eq!((lower.height, lower.sill_height), (Some(1.0), Some(0.9)));
    let upper = clipped("IFCHALFSPACESOLID(#62,.T.)", "0.,0.,1.");
    assert_eq!((upper.height, upper.sill_height), (Some(0.4), Some(1.9)));

    let gable = clipped("IFCHALFSPACESOLID(#62,.F.)", "1.,0.,1.");
    assert_eq!((gable.width, gable.height), (Some(1.0), Some(1.0)));
    assert_eq!(gable.outline.unwrap(), [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);

    let bounded = clipped("IFCPOLYGONALBOUNDEDHALFSPACE(#62,.F.,#903,$)", "0.,0.,1.");
    assert_eq!((bounded.width, bounded.height), (None, None));
}

#[test]
fn a_shape_with_a_missing_item_or_another_stated_size_gives_no_size() {
    assert_eq!(
        size("#35=IFCSHAPEREPRESENTATION(#902,'Body','SweptSolid',(#36,#77));"),
        None
    );
    assert_eq!(
        changed("#1=IFCWINDOW(@,$,$,$,$,#2,$,$,$,0.6,$,$,$);").height,
        None
    );
}

#[test]
fn a_placement_that_cannot_be_resolved_does_not_lose_the_size() {
    for broken in [
        "#21=IFCLOCALPLACEMENT(#77,#22);",
        "#22=IFCAXIS2PLACEMENT3D(#904,#77,#23);",
        "#22=IFCAXIS2PLACEMENT3D(#904,#905,#77);",
        "#21=IFCGRIDPLACEMENT(#77,$);",
    ] {
        let window = changed(broken);
        let found = (
            window.width.zip(window.height),
            window.placement,
            window.sill_height,
        );
        assert_eq!(found, (RIGHT, None, None), "{broken}");
    }
    // The window and its storey meet below the damage.
    assert_eq!(
        changed("#11=IFCLOCALPLACEMENT(#77,#12);").sill_height,
        Some(0.9)
    );
}

/// The origin and the x axis of the wall, placed on a grid whose axes #62 and #63 cross at (5, 2).
fn on_grid(schema: &str, changes: &str) -> Option<([f64; 3], [f64; 3])> {
    let (outer, kind) = match schema {
        "IFC2X3" => ("", ""),
        "IFC4" => ("", ",$"),
        _ => ("#11,", ",$"),
    };
    let grid = format!(
        "#21=IFCGRIDPLACEMENT({outer}#61,$);
         #60=IFCGRID(@,$,$,$,$,#11,$,(#62),(#63),${kind});
         #61=IFCVIRTUALGRIDINTERSECTION((#62,#63),(0.,0.));
         #62=IFCGRIDAXIS('A',#64,.T.);#63=IFCGRIDAXIS('1',#65,.T.);
         #64=IFCPOLYLINE((#66,#67));#65=IFCPOLYLINE((#68,#69));
         #66=IFCCARTESIANPOINT((0.,2.));#67=IFCCARTESIANPOINT((9.,2.));
         #68=IFCCARTESIANPOINT((5.,0.));#69=IFCCARTESIANPOINT((5.,9.));"
    );
    // Of two records with one number, the first counts.
    let model = model(schema, &(changes.to_owned() + &records(&grid)));
    let placement = element::placement_of(model.by_number(20).unwrap(), &Units::of(&model))?;
    Some((placement.origin, placement.x_axis))
}

#[test]
fn a_grid_placement_is_resolved() {
    let (east, north, west) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]);
    for schema in RELEASES {
        assert_eq!(
            on_grid(schema, ""),
            Some(([5.0, 2.0, 3.0], east)),
            "{schema}"
        );
    }
    let offsets = "#61=IFCVIRTUALGRIDINTERSECTION((#62,#63),(0.5,1.,0.25));";
    let reversed = "#62=IFCGRIDAXIS('A',#64,.F.);";
    let circle = "#64=IFCCIRCLE(#70,4.);#70=IFCAXIS2PLACEMENT2D(#68,$);";
    for (changes, expected) in [
        (offsets, Some(([4.0, 2.5, 3.25], east))),
        (
            &[offsets, reversed].concat(),
            Some(([4.0, 1.5, 3.25], west)),
        ),
        (
            "#21=IFCGRIDPLACEMENT(#61,#70);#70=IFCDIRECTION((0.,2.));",
            Some(([5.0, 2.0, 3.0], north)),
        ),
        (
            "#21=IFCGRIDPLACEMENT(#61,#70);#70=IFCVIRTUALGRIDINTERSECTION((#62,#63),(1.,0.));",
            Some(([5.0, 2.0, 3.0], north)),
        ),
        (
            "#62=IFCGRIDAXIS('B',#70,.T.);#70=IFCOFFSETCURVE2D(#64,3.,.F.);",
            Some(([5.0, 5.0, 3.0], east)),
        ),
        (circle, Some(([5.0, 4.0, 3.0], west))),
        // The line crosses the circle twice.
        (
            &[
                circle,
                "#65=IFCPOLYLINE((#71,#69));#71=IFCCARTESIANPOINT((5.,-9.));",
            ]
            .concat(),
            None,
        ),
        ("#65=IFCPOLYLINE((#66,#67));", None),
        ("#63=IFCGRIDAXIS('1',#77,.T.);", None),
        (
            "#62=IFCGRIDAXIS('B',#70,.T.);#70=IFCOFFSETCURVE2D(#70,3.,.F.);",
            None,
        ),
        ("#60=IFCGRID(@,$,$,$,$,#21,$,(#62),(#63),$,$);", None),
    ] {
        assert_eq!(on_grid("IFC4", changes), expected, "{changes}");
    }
}

#[test]
fn the_base_quantities_stand_in_for_a_size() {
    let quantities = "#60=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#61);
        #61=IFCELEMENTQUANTITY(@,$,'Qto_WindowBaseQuantities',$,$,(#62,#63));
        #62=IFCQUANTITYLENGTH('Width',$,$,1200.,$);#63=IFCQUANTITYLENGTH('Height',$,$,1500.,$);";
    let model = model(
        "IFC4",
        &[UNSIZED, &project(MILLIMETRES), quantities].concat(),
    );
    let window = window::all(&model).next().unwrap();
    assert_eq!((window.width, window.height), (Some(1.2), Some(1.5)));
    assert_eq!(window.height_source, Some(SizeSource::Quantities));
    assert!(
        Schedule::of(&model)
            .to_html()
            .contains("from the quantities")
    );
}

#[test]
fn a_window_in_a_reveal_has_its_sill() {
    let reveal = "#1=IFCWINDOW(@,$,$,$,$,#2,$,$,1.2,1.988,$,$,$);
        #38=IFCCARTESIANPOINT((1.024,0.4,0.63));#39=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.048,1.26);";
    let at = |origin: &str| {
        let placement = format!(
            "#2=IFCLOCALPLACEMENT(#31,#60);#60=IFCAXIS2PLACEMENT3D(#61,$,$);
             #61=IFCCARTESIANPOINT(({origin}));"
        );
        changed(&[reveal, &placement].concat()).sill_height
    };
    assert_eq!(at("0.03,0.,0.03"), Some(0.93));
    assert_eq!(at("0.03,0.,0."), Some(0.9));
    assert_eq!(at("0.,0.,0."), Some(0.93));

    let stepped = "#35=IFCSHAPEREPRESENTATION(#902,'Body','SweptSolid',(#36,#60));
        #60=IFCEXTRUDEDAREASOLID(#61,#62,#905,0.1);#61=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.988,1.2);
        #62=IFCAXIS2PLACEMENT3D(#63,#907,#906);#63=IFCCARTESIANPOINT((1.024,-0.1,0.61));";
    assert_eq!(changed(&[reveal, stepped].concat()).sill_height, Some(0.91));
    // Without a stated size, nothing tells which of the two solids the window fills.
    assert_eq!(
        size(&[reveal, stepped].concat().replace("1.2,1.988,", "$,$,")),
        None
    );
}

#[test]
fn a_window_made_of_windows_counts_once() {
    let parts = "#2=IFCWINDOW(@,$,'Left',$,$,$,$,$,1.5,0.6,$,$,$);
        #3=IFCWINDOW(@,$,'Right',$,$,$,$,$,1.5,0.6,$,$,$);#4=IFCRELAGGREGATES(@,$,$,$,#1,(#2,#3));";
    for size in ["1.5,1.2", "$,$"] {
        let model = model(
            "IFC4",
            &format!("#1=IFCWINDOW(@,$,$,$,$,$,$,$,{size},$,$,$);{parts}"),
        );
        let wholes = Vec::from_iter(window::all(&model).map(|it| it.part_of));
        assert_eq!(wholes, [None, Some(1), Some(1)]);
        let page = Schedule::of(&model).to_html();
        for expected in [
            "<dt>Windows</dt><dd>1<",
            "<dd>1.80 m²<",
            "Left <small>part of W01<",
        ] {
            assert!(page.contains(expected), "{expected}");
        }
        let alone = Schedule::from_iter(window::all(&model).skip(1)).to_html();
        assert!(alone.contains("<dt>Windows</dt><dd>2<"));
    }
    let cycle = format!("{UNSIZED}{parts}#5=IFCRELAGGREGATES(@,$,$,$,#2,(#1));");
    assert_eq!(first("IFC4", &cycle).part_of, None);
}

#[test]
fn the_schedule_has_no_negative_zero_bare_comma_or_broken_short_word() {
    let data = "#1=IFCWINDOW(@,$,'Dachgeschoss AVeryLongNameThatFitsNoColumn',$,$,$,$,$,$,$,$,$,$);
        #2=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#3);
        #3=IFCPROPERTYSET(@,$,'Pset_WindowCommon',$,(#4,#5,#6,#7));
        #4=IFCPROPERTYBOUNDEDVALUE('ThermalTransmittance',$,$,$,$,$);
        #5=IFCPROPERTYLISTVALUE('FireRating',$,(IFCLABEL(''),IFCLABEL('')),$);
        #6=IFCPROPERTYSINGLEVALUE('GlazingAreaFraction',$,IFCRATIOMEASURE(-0.001),$);
        #7=IFCPROPERTYSINGLEVALUE('Other',$,IFCREAL(-0.),$);";
    let page = Schedule::of(&model("IFC4", data)).to_html();
    for wrong in ["-0.00", ">-0", ": -0<", ">,", ", <"] {
        assert!(!page.contains(wrong), "{wrong}");
    }
    assert!(page.contains("<td>Dachgeschoss <span class=\"long\">AVery"));
    assert_eq!(
        page.matches("overflow-wrap").count(),
        1,
        "only long words may break"
    );
}
