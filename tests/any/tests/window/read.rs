use ifc_model::element::PropertyValue;
use ifc_model::window::{
    self, Lining, Operation, Panel, Partitioning, Position, PredefinedType, SizeSource, Window,
};

use crate::support::*;

#[test]
fn sizes_are_in_metres_in_every_release() {
    for schema in RELEASES {
        let rest = if schema == "IFC2X3" { "" } else { ",$,$,$" };
        for (unit, size, width, height) in [
            (METRES, "1.2,0.9", 0.9, 1.2),
            (MILLIMETRES, "1210.,1810.", 1.81, 1.21),
            (FEET, "4.,3.", 0.9144, 1.2192),
        ] {
            let data = project(unit) + &format!("#1=IFCWINDOW(@,$,'A',$,$,$,$,'T1',{size}{rest});");
            let window = first(schema, &data);
            assert_eq!((window.width, window.height), (Some(width), Some(height)));
            assert_eq!(window.width_source, Some(SizeSource::Attribute));
            assert_eq!(
                (window.name.as_deref(), window.tag.as_deref()),
                (Some("A"), Some("T1"))
            );
        }
    }
}

fn in_opening(window: &str, profile: &str) -> Window {
    first(
        "IFC4",
        &[
            window,
            &project(METRES),
            WALL_WITH_OPENING,
            FILLING,
            PROFILE,
            profile,
        ]
        .concat(),
    )
}

const UNSIZED: &str = "#1=IFCWINDOW(@,$,$,$,$,#2,$,$,$,$,$,$,$);";

#[test]
fn an_unset_size_comes_from_the_profile_then_the_opening() {
    let sizes = |it: &Window| {
        (
            it.width.zip(it.width_source),
            it.height.zip(it.height_source),
        )
    };
    let window = in_opening("#1=IFCWINDOW(@,$,$,$,$,#2,#50,$,1.3,$,$,$,$);", RECTANGLE);
    assert_eq!(
        sizes(&window),
        (
            Some((0.8, SizeSource::Profile)),
            Some((1.3, SizeSource::Attribute))
        )
    );

    let window = in_opening(UNSIZED, RECTANGLE);
    assert_eq!(
        sizes(&window),
        (
            Some((1.2, SizeSource::Opening)),
            Some((1.4, SizeSource::Opening))
        )
    );
    assert_eq!(
        (window.opening, window.host, window.container_id),
        (Some(30), Some(20), Some(10))
    );
    assert_eq!((window.sill_height, window.outline), (Some(0.9), None));
    assert_eq!(window.placement.unwrap().origin, [0.0, 1.0, 3.9]);
}

#[test]
fn a_size_that_cannot_be_known_is_absent() {
    let shared = [
        RECTANGLE,
        "#60=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$,$);#61=IFCRELFILLSELEMENT(@,$,$,$,#30,#60);",
    ];
    let cyclic = "#39=IFCCOMPOSITEPROFILEDEF(.AREA.,$,(#39,#39),$);";
    let other = "#39=IFCTRAPEZIUMPROFILEDEF(.AREA.,$,$,1.,0.5,1.,0.2);";
    for profile in [&shared.concat(), cyclic, other] {
        let window = in_opening(UNSIZED, profile);
        assert_eq!(
            (window.width, window.width_source, window.height),
            (None, None, None)
        );
    }
}

#[test]
fn round_and_arched_openings_give_an_outline() {
    let round = in_opening(UNSIZED, "#39=IFCCIRCLEPROFILEDEF(.AREA.,$,$,0.5);");
    assert_eq!((round.width, round.height), (Some(1.0), Some(1.0)));
    let outline = round.outline.unwrap();
    assert_eq!(outline.len(), 64);
    assert!(
        outline
            .iter()
            .all(|[x, z]| ((x - 0.5).hypot(z - 0.5) - 0.5).abs() < 1e-6)
    );

    let indexed = "#60=IFCINDEXEDPOLYCURVE(#61,(IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5)),IFCLINEINDEX((5,1))),$);
                   #61=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,0.),(1.,1.),(0.8,1.4),(0.,1.)));";
    let composite = "#60=IFCCOMPOSITECURVE((#61,#62),.F.);
                     #61=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#63);
                     #62=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#64);
                     #63=IFCPOLYLINE((#65,#66,#67,#68));
                     #64=IFCTRIMMEDCURVE(#69,(#65),(IFCPARAMETERVALUE(0.)),.F.,.UNSPECIFIED.);
                     #65=IFCCARTESIANPOINT((0.,1.));#66=IFCCARTESIANPOINT((0.,0.));
                     #67=IFCCARTESIANPOINT((1.,0.));#68=IFCCARTESIANPOINT((1.,1.));
                     #69=IFCCIRCLE(#70,0.5);#70=IFCAXIS2PLACEMENT2D(#71,$);#71=IFCCARTESIANPOINT((0.5,1.));";
    for curve in [indexed, composite] {
        let arched = in_opening(
            UNSIZED,
            &["#39=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#60);", curve].concat(),
        );
        assert_eq!((arched.width, arched.height), (Some(1.0), Some(1.5)));
        assert!(arched.outline.unwrap().contains(&[0.5, 1.5]));
    }
}

fn stacked_panels() -> [Panel; 2] {
    [
        Panel::new(Position::Top, Operation::BottomHung).with_frame(0.07, 0.05),
        Panel::new(Position::Bottom, Operation::FixedCasement),
    ]
}

#[test]
fn a_style_reads_like_a_type() {
    let data = project(MILLIMETRES)
        + TYPING
        + "#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$);
           #5=IFCWINDOWSTYLE(@,$,'Old',$,$,(#8,#6,#7),$,$,.ALUMINIUM_WOOD.,.DOUBLE_PANEL_HORIZONTAL.,.T.,.F.);
           #6=IFCWINDOWLININGPROPERTIES(@,$,$,$,80.,60.,40.,$,0.7,$,$,$,$);
           #7=IFCWINDOWPANELPROPERTIES(@,$,$,$,.BOTTOMHUNG.,.TOP.,70.,50.,$);
           #8=IFCWINDOWPANELPROPERTIES(@,$,$,$,.FIXEDCASEMENT.,.BOTTOM.,$,$,$);";
    let window = first("IFC2X3", &data);
    assert_eq!(
        (window.type_id, window.type_name.as_deref()),
        (Some(5), Some("Old"))
    );
    assert_eq!(window.partitioning, Partitioning::DoublePanelHorizontal);
    assert_eq!(window.parameter_takes_precedence, Some(true));
    assert_eq!(
        window.lining,
        Lining::new(0.08, 0.06).with_transom(0.04, 0.7)
    );
    assert_eq!(window.panels, stacked_panels());
    assert_eq!(
        window.materials.framing.as_deref(),
        Some("Aluminium and wood")
    );
}

#[test]
fn the_property_sets_of_4_3_are_read_from_the_type_the_occurrence_and_its_parts() {
    let data = project(MILLIMETRES)
        + TYPING
        + "#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$,$);
           #5=IFCWINDOWTYPE(@,$,'New',$,$,(#6,#10),$,$,$,.WINDOW.,.DOUBLE_PANEL_HORIZONTAL.,$,$);
           #6=IFCPROPERTYSET(@,$,'Pset_WindowLiningProperties',$,(#7,#8,#9));
           #7=IFCPROPERTYSINGLEVALUE('LiningDepth',$,IFCPOSITIVELENGTHMEASURE(80.),$);
           #8=IFCPROPERTYSINGLEVALUE('TransomThickness',$,IFCNONNEGATIVELENGTHMEASURE(99.),$);
           #9=IFCPROPERTYSINGLEVALUE('FirstTransomOffset',$,IFCNORMALISEDRATIOMEASURE(0.7),$);
           #10=IFCPROPERTYSET(@,$,'Pset_WindowPanelProperties',$,(#11,#12));
           #11=IFCPROPERTYENUMERATEDVALUE('OperationType',$,(IFCLABEL('FIXEDCASEMENT')),$);
           #12=IFCPROPERTYENUMERATEDVALUE('PanelPosition',$,(IFCLABEL('BOTTOM')),$);
           #13=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#14);
           #14=IFCPROPERTYSET(@,$,'Pset_WindowLiningProperties',$,(#15,#16));
           #15=IFCPROPERTYSINGLEVALUE('LiningThickness',$,IFCNONNEGATIVELENGTHMEASURE(0.06),#910);
           #16=IFCPROPERTYSINGLEVALUE('TransomThickness',$,IFCNONNEGATIVELENGTHMEASURE(40.),$);
           #20=IFCRELAGGREGATES(@,$,$,$,#1,(#21));
           #21=IFCPLATE(@,$,$,$,$,$,$,$,$);
           #22=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#21),#23);
           #23=IFCPROPERTYSET(@,$,'Pset_WindowPanelProperties',$,(#24,#25,#26,#27));
           #24=IFCPROPERTYENUMERATEDVALUE('OperationType',$,(IFCLABEL('BOTTOMHUNG')),$);
           #25=IFCPROPERTYENUMERATEDVALUE('PanelPosition',$,(IFCLABEL('TOP')),$);
           #26=IFCPROPERTYSINGLEVALUE('FrameDepth',$,IFCPOSITIVELENGTHMEASURE(70.),$);
           #27=IFCPROPERTYSINGLEVALUE('FrameThickness',$,IFCPOSITIVELENGTHMEASURE(50.),$);";
    let window = first("IFC4X3_ADD2", &data);
    assert_eq!(
        window.lining,
        Lining::new(0.08, 0.06).with_transom(0.04, 0.7)
    );
    assert_eq!(window.panels, stacked_panels());
}

#[test]
fn the_type_speaks_before_the_occurrence() {
    let typed = |rest: &str| {
        let window = "#1=IFCWINDOW(@,$,$,$,'Hatch',$,$,$,$,$,.USERDEFINED.,.USERDEFINED.,'Quad');";
        let it = first(
            "IFC4",
            &format!("{window}{TYPING}#5=IFCWINDOWTYPE(@,$,'T',$,$,$,$,$,{rest});"),
        );
        (
            it.predefined_type,
            it.user_defined_type,
            it.partitioning,
            it.user_defined_partitioning,
        )
    };
    let named = |kind: &str, layout: &str| {
        (
            PredefinedType::UserDefined,
            Some(kind.into()),
            Partitioning::UserDefined,
            Some(layout.into()),
        )
    };
    assert_eq!(
        typed("$,.SKYLIGHT.,.SINGLE_PANEL.,$,$"),
        (
            PredefinedType::Skylight,
            None,
            Partitioning::SinglePanel,
            None
        )
    );
    assert_eq!(
        typed("$,.NOTDEFINED.,.NOTDEFINED.,$,$"),
        named("Hatch", "Quad")
    );
    assert_eq!(
        typed("'Oriel',.USERDEFINED.,.USERDEFINED.,$,'Five'"),
        named("Oriel", "Five")
    );
}

#[test]
fn properties_override_and_quantities_convert() {
    let data = project(&[MILLIMETRES, SQUARE_CENTIMETRES].join(","))
        + TYPING
        + "#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$,$);
           #5=IFCWINDOWTYPE(@,$,'T',$,$,(#6),$,$,$,.WINDOW.,.NOTDEFINED.,$,$);
           #6=IFCPROPERTYSET(@,$,'Pset_WindowCommon',$,(#7,#8));
           #7=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
           #8=IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW')),$);
           #9=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#10);
           #10=IFCPROPERTYSET(@,$,'Pset_WindowCommon',$,(#11,#12));
           #11=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.F.),$);
           #12=IFCPROPERTYSINGLEVALUE('FireRating',$,$,$);
           #13=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#14);
           #14=IFCELEMENTQUANTITY(@,$,'Qto_WindowBaseQuantities',$,$,(#15,#16));
           #15=IFCQUANTITYLENGTH('Perimeter',$,$,4400.,$);
           #16=IFCQUANTITYAREA('Area',$,$,12000.,$);";
    let window = first("IFC4", &data);
    let properties = Vec::from_iter(
        window
            .properties
            .iter()
            .map(|(name, value)| (&**name, value.clone())),
    );
    assert_eq!(
        properties,
        [
            ("FireRating", PropertyValue::Unset),
            ("IsExternal", false.into()),
            ("Status", "NEW".into())
        ]
    );
    let quantities = window.quantities;
    assert_eq!(
        (quantities.width, quantities.perimeter, quantities.area),
        (None, Some(4.4), Some(1.2))
    );
}

#[test]
fn materials_fall_back() {
    let materials = |own: &str| {
        let data = format!(
            "#1=IFCWINDOW(@,$,$,$,$,$,$,$,$,$,$,$,$);{TYPING}
             #5=IFCWINDOWTYPE(@,$,'T',$,$,$,$,$,$,.WINDOW.,.NOTDEFINED.,$,$);
             #6=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#5),#10);
             #7=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#8);
             #10=IFCMATERIAL('Oak',$,$);#11=IFCMATERIAL('Steel',$,$);#12=IFCMATERIAL('Glass',$,$);
             #13=IFCMATERIALCONSTITUENT('Lining',$,#11,$,$);
             #14=IFCMATERIALCONSTITUENT('Pane',$,#12,$,'glazing');
             #15=IFCMATERIALCONSTITUENT('Framing',$,#10,$,$);{own}"
        );
        let it = first("IFC4", &data).materials;
        let parts = [it.lining, it.framing, it.glazing].map(Option::unwrap_or_default);
        format!("{}/{}", parts.join("/"), it.other.join(","))
    };
    assert_eq!(materials(""), "Oak/Oak//");
    assert_eq!(
        materials("#8=IFCMATERIALCONSTITUENTSET($,$,(#13,#14));"),
        "Steel/Steel/Glass/"
    );
    assert_eq!(
        materials("#8=IFCMATERIALCONSTITUENTSET($,$,(#13,#14,#15));"),
        "Steel/Oak/Glass/"
    );
    assert_eq!(
        materials("#8=IFCMATERIALLIST((#11,#12));"),
        "///Steel,Glass"
    );
}

#[test]
fn one_window_reads_like_all_and_damage_reads_as_absent() {
    let model = model(
        "IFC4",
        "#1=IFCWINDOWSTANDARDCASE(@,$,7,$,$,#2,#1,$,'tall',-1.,.ODD.);#2=IFCWALL(@);",
    );
    let window = Window::read(model.by_number(1).unwrap()).unwrap();
    assert_eq!(
        (&window.name, window.width, window.height, window.placement),
        (&None, None, None, None)
    );
    assert_eq!(Vec::from_iter(window::all(&model)), [window]);
    assert_eq!(Window::read(model.by_number(2).unwrap()), None);
}

#[test]
fn the_enumerations_have_the_items_of_the_schemas() {
    fn check<T: ToString>(name: &str, items: &[T]) {
        for release in ifc_model::Release::all() {
            let Some(declared) = release.schema().named_type(name) else {
                continue;
            };
            let ifc_model::reflect::TypeShape::Enumeration(mut declared) = declared.shape() else {
                panic!("{name} is no enumeration");
            };
            let mut ours = Vec::from_iter(items.iter().map(T::to_string));
            ours.sort();
            declared.sort();
            assert_eq!(ours, declared);
        }
    }
    check("IfcWindowTypeEnum", PredefinedType::ALL);
    check("IfcWindowTypePartitioningEnum", Partitioning::ALL);
    check("IfcWindowStyleOperationEnum", Partitioning::ALL);
    check("IfcWindowPanelPositionEnum", Position::ALL);
    check("IfcWindowPanelOperationEnum", Operation::ALL);
}
