use ifc_model::window::{self, Window};
use ifc_model::{Guid, Model};

pub const RELEASES: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// A model of the records, in which each `@` stands for a new GlobalId.
pub fn model(schema: &str, data: &str) -> Model {
    let mut parts = data.split('@');
    let mut data = parts.next().unwrap().to_owned();
    for (number, part) in (1..).zip(parts) {
        data += &format!("'{}'{part}", Guid::from(number));
    }
    ifc_model::from_bytes(format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('{schema}'));\n\
         ENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    ))
    .unwrap()
}

/// The first window of such a model.
pub fn first(schema: &str, data: &str) -> Window {
    window::all(&model(schema, data)).next().unwrap()
}

/// A project with a 3D context (#902), whose units are those in the list.
pub fn project(units: &str) -> String {
    format!(
        "#900=IFCPROJECT(@,$,'P',$,$,$,$,(#902),#901);
         #901=IFCUNITASSIGNMENT(({units}));
         #902=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#903,$);
         #903=IFCAXIS2PLACEMENT3D(#904,$,$);
         #904=IFCCARTESIANPOINT((0.,0.,0.));
         #905=IFCDIRECTION((0.,0.,1.));
         #906=IFCDIRECTION((1.,0.,0.));
         #907=IFCDIRECTION((0.,-1.,0.));
         #910=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
         #911=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
         #912=IFCCONVERSIONBASEDUNIT(#913,.LENGTHUNIT.,'FOOT',#914);
         #913=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
         #914=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(304.8),#911);
         #915=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);\n"
    )
}

pub const METRES: &str = "#910";
pub const MILLIMETRES: &str = "#911";
pub const FEET: &str = "#912";
pub const SQUARE_CENTIMETRES: &str = "#915";

/// In metres: a wall (#20) of 5 by 0.3 by 3 along the world's y, in a storey (#10) at z = 3. Its
/// opening (#30, placed by #31) at x = 1, z = 0.9 is the profile #39, extruded through the wall.
pub const WALL_WITH_OPENING: &str = "
#10=IFCBUILDINGSTOREY(@,$,'First',$,$,#11,$,$,$,$);
#11=IFCLOCALPLACEMENT($,#12);
#12=IFCAXIS2PLACEMENT3D(#13,$,$);
#13=IFCCARTESIANPOINT((0.,0.,3.));
#14=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#20),#10);
#20=IFCWALL(@,$,$,$,$,#21,#24,$,$);
#21=IFCLOCALPLACEMENT(#11,#22);
#22=IFCAXIS2PLACEMENT3D(#904,#905,#23);
#23=IFCDIRECTION((0.,2.,0.));
#24=IFCPRODUCTDEFINITIONSHAPE($,$,(#25));
#25=IFCSHAPEREPRESENTATION(#902,'Body','SweptSolid',(#26));
#26=IFCEXTRUDEDAREASOLID(#27,#28,#905,3.);
#27=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,5.,0.3);
#28=IFCAXIS2PLACEMENT3D(#29,$,$);
#29=IFCCARTESIANPOINT((2.5,0.15,0.));
#30=IFCOPENINGELEMENT(@,$,$,$,$,#31,#34,$,$);
#31=IFCLOCALPLACEMENT(#21,#32);
#32=IFCAXIS2PLACEMENT3D(#33,$,$);
#33=IFCCARTESIANPOINT((1.,0.,0.9));
#34=IFCPRODUCTDEFINITIONSHAPE($,$,(#35));
#35=IFCSHAPEREPRESENTATION(#902,'Body','SweptSolid',(#36));
#36=IFCEXTRUDEDAREASOLID(#39,#37,#905,0.5);
#37=IFCAXIS2PLACEMENT3D(#38,#907,#906);
#38=IFCCARTESIANPOINT((0.6,0.4,0.7));
#40=IFCRELVOIDSELEMENT(@,$,$,$,#20,#30);
";

pub const RECTANGLE: &str = "#39=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.2,1.4);\n";

/// Puts the window #1, to be placed by #2, in that opening.
pub const FILLING: &str = "
#2=IFCLOCALPLACEMENT(#31,#903);
#3=IFCRELFILLSELEMENT(@,$,$,$,#30,#1);
";

/// The representation #50: a 'Profile' of 0.8 by 1.1.
pub const PROFILE: &str = "
#50=IFCPRODUCTDEFINITIONSHAPE($,$,(#51));
#51=IFCSHAPEREPRESENTATION(#902,'Profile','Curve3D',(#52));
#52=IFCPOLYLINE((#904,#53,#54,#55,#904));
#53=IFCCARTESIANPOINT((0.8,0.,0.));
#54=IFCCARTESIANPOINT((0.8,0.,1.1));
#55=IFCCARTESIANPOINT((0.,0.,1.1));
";

/// Types the window #1 by #5.
pub const TYPING: &str = "#4=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#5);\n";
