//! How values compare.

use crate::support::*;

/// Millimetres, square millimetres, grams and degrees Celsius.
const UNITS: &str = "#90=IFCPROJECT(@,$,$,$,$,$,$,#91);#91=IFCUNITASSIGNMENT((#92,#93,#94,#95));
    #92=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#93=IFCSIUNIT(*,.AREAUNIT.,.MILLI.,.SQUARE_METRE.);
    #94=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);#95=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
    #96=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);";

/// A wall that has the record as a property.
fn wall_with(record: &str) -> ifc_model::Model {
    let wall = "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCPROPERTYSET(@,'Set',$,(#4));
                #3=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#2);";
    model("IFC4", &format!("{UNITS}{wall}#4={record};"))
}

fn matches(value: &str, wanted: &str) -> bool {
    let model = wall_with(&format!("IFCPROPERTYSINGLEVALUE('A',$,{value},$)"));
    let data_type = value.split('(').next().unwrap();
    failures(&model, "IFCWALL", &property("Set", "A", data_type, wanted)).is_empty()
}

#[test]
fn text_is_read_as_the_type_of_the_value() {
    // A value, a text that matches and one that does not.
    for (value, yes, no) in [
        ("IFCLABEL('42')", "42", "42.0"),
        ("IFCLABEL('T\\X2\\00FC\\X0\\r')", "Tür", "tür"),
        ("IFCINTEGER(42)", "+42", "42.0"),
        ("IFCREAL(1200.)", "1.2e3", "1200,0"),
        ("IFCREAL(42)", "42.", "43"),
        ("IFCBOOLEAN(.F.)", "0", "FALSE"),
        ("IFCDATE('2022-01-01')", "2022-01-01", "2022-01-01+00:00"),
        ("IFCREAL(1.000002)", "1", "0.9999999"),
        ("IFCREAL(-0.000001)", "0", "0.0000001"),
        ("IFCLENGTHMEASURE(700.)", "0.7", "700"),
        ("IFCAREAMEASURE(2000000.)", "2", "2000"),
        ("IFCMASSMEASURE(500.)", "0.5", "500"),
        ("IFCTHERMODYNAMICTEMPERATUREMEASURE(20.)", "293.15", "20"),
    ] {
        assert!(matches(value, yes) && !matches(value, no), "{value}");
    }
    assert!(!matches("IFCLOGICAL(.U.)", "") && !matches("IFCLABEL('')", ""));
}

#[test]
fn every_kind_of_restriction_must_hold() {
    for (value, base, yes, no) in [
        (
            "IFCLENGTHMEASURE(700.)",
            "double",
            "minInclusive=0.7 maxInclusive=0.7",
            "maxExclusive=0.7",
        ),
        (
            "IFCREAL(1.0000001)",
            "double",
            "minExclusive=1",
            "maxInclusive=1",
        ),
        (
            "IFCINTEGER(3)",
            "integer",
            "enumeration=2 enumeration=3",
            "minExclusive=3",
        ),
        ("IFCLABEL('\\X\\C4b')", "string", "length=2", "minLength=3"),
        (
            "IFCLABEL('ab')",
            "string",
            "pattern=x pattern=a.",
            "pattern=a. maxLength=1",
        ),
        (
            "IFCDATE('2024-03-01')",
            "date",
            "minExclusive=2024-02-29",
            "maxExclusive=2024-03-01",
        ),
        (
            "IFCDURATION('PT36H')",
            "duration",
            "minInclusive=P1D",
            "minInclusive=P2D",
        ),
    ] {
        assert!(matches(value, &restriction(base, yes)), "{value}");
        assert!(!matches(value, &restriction(base, no)), "{value}");
    }
    assert!(!matches(
        "IFCREAL(1.)",
        &restriction("string", "pattern=.*")
    ));
    assert!(!matches(
        "IFCLABEL('1')",
        &restriction("double", "minInclusive=0")
    ));
}

#[test]
fn one_value_of_several_is_enough_and_a_property_may_have_its_own_unit() {
    let found = |record, wanted| {
        failures(
            &wall_with(record),
            "IFCWALL",
            &property("Set", "A", "IFCLENGTHMEASURE", wanted),
        )
    };
    let list = "IFCPROPERTYLISTVALUE('A',$,(IFCLENGTHMEASURE(10.),IFCLENGTHMEASURE(20.)),#96)";
    assert!(found(list, "0.2").is_empty());
    assert_eq!(
        found(list, "0.02"),
        ["#1 \"A\" is 0.1 in SI units (10 in the file) and 0.2 in SI units (20 in the file)"]
    );
    let range =
        "IFCPROPERTYBOUNDEDVALUE('A',$,IFCLENGTHMEASURE(5000.),IFCLENGTHMEASURE(1000.),$,$)";
    assert_eq!((found(range, "5").len(), found(range, "2").len()), (0, 1));
}

#[test]
fn attributes_are_compared_in_si_units_too() {
    let model = model(
        "IFC4",
        &format!("{UNITS}#1=IFCDOOR(@,$,$,$,$,$,$,2100.,$,$,$,$);"),
    );
    assert_eq!(selected(&model, &attribute("OverallHeight", "2.1")), [1]);
    assert_eq!(
        failures(&model, "IFCDOOR", &attribute("OverallHeight", "2100")),
        ["#1 OverallHeight is 2.1 in SI units (2100 in the file)"]
    );
}

#[test]
fn a_value_with_a_damaged_unit_never_passes() {
    let model = wall_with("IFCPROPERTYSINGLEVALUE('A',$,IFCLENGTHMEASURE(1.),#404)");
    let facet = property("Set", "A", "IFCLENGTHMEASURE", "1");
    for cardinality in ["required", "optional", "prohibited"] {
        let found = failures(&model, "IFCWALL", &with_cardinality(cardinality, &facet));
        assert!(found[0].contains("cannot be converted"), "{found:?}");
    }
    let ids = read(&specification(&facet, ""));
    assert!(!ids.check(&model).is_met());
}
