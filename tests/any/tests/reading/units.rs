use std::collections::BTreeSet;

use ifc_model::Release;
use ifc_model::any::{IfcDerivedUnitEnum, IfcUnitEnum};
use ifc_model::element::{Conversion, Property, PropertyValue, Units};
use ifc_model::window;

use crate::support::*;

/// The property #4 of a wall, in SI. The project has the units `assigned`.
fn in_si(assigned: &str, records: &str) -> Result<PropertyValue, String> {
    let wall = "#1=IFCWALL(@); #2=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#3); #3=IFCPROPERTYSET(@,$,'S',$,(#4));
        #50=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.); #51=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
        #52=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
        #53=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.); #54=IFCSIUNIT(*,.AREAUNIT.,.MILLI.,.METRE.);";
    let model = model(
        "IFC4",
        &[
            &MILLIMETRES.replace("(#902)", &format!("({assigned})")),
            wall,
            records,
        ],
    );
    let property = object(&model, 1).property("S", "P").unwrap();
    let [kept, found] = [Units::of(&model), property.units()]
        .map(|it| property.in_si(&it).map_err(|it| it.to_string()));
    assert_eq!(kept, found);
    kept
}

fn single(assigned: &str, value_and_unit: &str) -> Result<PropertyValue, String> {
    in_si(
        assigned,
        &format!("#4=IFCPROPERTYSINGLEVALUE('P',$,{value_and_unit});"),
    )
}

#[test]
fn the_unit_is_the_propertys_then_the_enumerations_then_the_projects() {
    assert_eq!(single("#902", "IFCLENGTHMEASURE(12.),#50"), Ok(0.12.into()));
    assert_eq!(single("#902", "IFCREAL(12.),#50"), Ok(0.12.into()));
    assert_eq!(single("#902", "IFCLENGTHMEASURE(700.),$"), Ok(0.7.into()));
    assert_eq!(single("#51", "IFCMASSMEASURE(1.),$"), Ok(0.001.into()));
    let enumerated = "#4=IFCPROPERTYENUMERATEDVALUE('P',$,(IFCLENGTHMEASURE(12.)),#5);
        #5=IFCPROPERTYENUMERATION('E',(IFCLENGTHMEASURE(12.)),#50);";
    assert_eq!(in_si("#902", enumerated), Ok(0.12.into()));
    assert_eq!(
        in_si("#902", &enumerated.replace("#50", "$")),
        Ok(0.012.into())
    );
    assert!(in_si("#902", &enumerated.replace(",#5);", ",#99);")).is_err());
}

#[test]
fn what_needs_no_conversion_is_not_rounded() {
    assert_eq!(
        single("#902", "IFCAREAMEASURE(0.30000000000000004),$"),
        Ok((0.1 + 0.2).into())
    );
    assert_eq!(
        single("#902", "IFCLENGTHMEASURE(1.23449E-6),$"),
        Ok(1.23449e-9.into())
    );
    assert_eq!(
        single("#902", "IFCINTEGER(9007199254740993),$"),
        Ok(9_007_199_254_740_993.into())
    );
    assert_eq!(
        single("#902,#99", "IFCPOSITIVERATIOMEASURE(0.8),$"),
        Ok(0.8.into())
    );
}

#[test]
fn a_damaged_or_ambiguous_unit_gives_its_cause() {
    for (assigned, value, cause) in [
        (
            "#902",
            "IFCLENGTHMEASURE(1.),#99",
            "its unit #99 cannot be read",
        ),
        (
            "#902",
            "IFCLENGTHMEASURE(1.),#51",
            "has the type MASSUNIT, but the value needs LENGTHUNIT",
        ),
        (
            "#902,#50",
            "IFCLENGTHMEASURE(1.),$",
            "more than one LENGTHUNIT",
        ),
        (
            "#902,#99",
            "IFCAREAMEASURE(1.),$",
            "#99 among the units of #900",
        ),
        (
            "#54",
            "IFCAREAMEASURE(1.),$",
            "does not fit what it measures",
        ),
    ] {
        let error = single(assigned, value).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn temperatures_come_out_in_kelvin_and_go_back() {
    assert_eq!(
        single("#52", "IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$"),
        Ok(293.15.into())
    );
    let fahrenheit = |factor: &str, offset: &str| {
        in_si(
            "#5",
            &format!(
                "#4=IFCPROPERTYSINGLEVALUE('P',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(68.),$);
             #5=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'F',#6,{offset});
             #6=IFCMEASUREWITHUNIT(IFCREAL({factor}),#53);"
            ),
        )
    };
    for (factor, offset) in [
        ("0.555556", "-459.67"),
        ("1.8", "-459.67"),
        ("0.555556", "255.372"),
    ] {
        assert_eq!(
            fahrenheit(factor, offset),
            Ok(293.15.into()),
            "{factor} {offset}"
        );
    }
    assert!(fahrenheit("2.", "10.").is_err());
    let celsius = MILLIMETRES.replace(
        ".LENGTHUNIT.,.MILLI.,.METRE.",
        ".THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.",
    );
    let conversion =
        Units::of(&model("IFC4", &[&celsius])).conversion("IFCTHERMODYNAMICTEMPERATUREMEASURE");
    assert_eq!(conversion.unwrap().from_si(273.25), 0.1);
}

#[test]
fn a_library_has_its_own_units() {
    let records = "#1=IFCWINDOW(@,$,$,$,$,$,$,$,1500.,1200.); #2=IFCRELAGGREGATES(@,$,$,$,#900,(#1));
        #5=IFCWINDOWTYPE(@,$,'T',$,$,(#7)); #6=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#5);
        #7=IFCWINDOWLININGPROPERTIES(@,$,$,$,9.);
        #10=IFCPROJECTLIBRARY(@,$,'L',$,$,$,$,$,#11); #11=IFCUNITASSIGNMENT((#12));
        #12=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
        #13=IFCRELDECLARES(@,$,$,$,#900,(#10)); #14=IFCRELDECLARES(@,$,$,$,#10,(#5));
        #15=IFCMATERIALLAYER($,20.); #16=IFCMATERIALLAYERSET((#15)); #17=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#5),#16);";
    let model = model("IFC4", &[MILLIMETRES, records]);
    let window = window::all(&model).next().unwrap();
    assert_eq!((window.width, window.lining.depth), (Some(1.2), Some(0.09)));
    let occurrence = object(&model, 1);
    let depth = occurrence
        .property("IfcWindowLiningProperties", "LiningDepth")
        .unwrap();
    let all = Units::of(&model);
    for units in [&all, all.for_object(occurrence), &Units::at(occurrence)] {
        assert_eq!(depth.in_si(units).unwrap(), 0.09.into());
        assert_eq!(
            occurrence.material().unwrap().parts()[0]
                .thickness(units)
                .unwrap(),
            Some(0.2)
        );
    }
    assert_eq!((all.length(), all.warnings().count()), (Some(0.001), 0));
}

#[test]
fn each_of_two_projects_has_its_units_and_a_stray_object_has_none() {
    let records = "#10=IFCPROJECT(@,$,'Annex',$,$,$,$,$,#11); #11=IFCUNITASSIGNMENT((#12));
        #12=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
        #1=IFCWINDOW(@,$,$,$,$,$,$,$,$,1200.); #4=IFCRELAGGREGATES(@,$,$,$,#900,(#1));
        #2=IFCWINDOW(@,$,$,$,$,$,$,$,$,1.2); #5=IFCRELAGGREGATES(@,$,$,$,#10,(#2));
        #3=IFCWINDOW(@,$,$,$,$,$,$,$,$,1.2);";
    let model = model("IFC4", &[MILLIMETRES, records]);
    assert_eq!(
        Vec::from_iter(window::all(&model).map(|it| it.width)),
        [Some(1.2), Some(1.2), None]
    );
    let units = Units::of(&model);
    assert_eq!((units.length(), units.area()), (None, Some(1.0)));
    assert_eq!(
        Vec::from_iter(units.warnings()),
        ["the LENGTHUNIT is ambiguous: it differs between the projects of the model"]
    );
}

#[test]
fn the_values_of_a_time_series_have_its_unit() {
    let records = "#1=IFCTIMESERIESVALUE((IFCLENGTHMEASURE(1.)));
        #2=IFCREGULARTIMESERIES('S',$,$,$,$,$,$,#3,1.,(#1)); #3=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);";
    let model = model("IFC4", &[MILLIMETRES, records]);
    let values = Property::of_attribute(model.by_number(1).unwrap(), "ListValues").unwrap();
    assert_eq!(
        values.in_si(&Units::of(&model)).unwrap().to_string(),
        "1000"
    );
}

#[test]
fn a_length_comes_back_from_feet_as_it_was() {
    let feet = "#1=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',#2);
        #2=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(304.8),#902);";
    let model = model("IFC4", &[MILLIMETRES, feet]);
    let conversion = Conversion::of_unit(model.by_number(1).unwrap()).unwrap();
    assert_eq!(conversion.from_si(0.9144), 3.0);
    for metres in (1..10_000).map(|it| f64::from(it) / 1000.0) {
        assert_eq!(conversion.to_si(conversion.from_si(metres)), metres);
    }
}

#[test]
fn a_misspelt_unit_has_no_factor() {
    let units = Units::of(&model("IFC4", &[MILLIMETRES]));
    assert_eq!(
        [units.factor("LengthUnit"), units.factor("LENGHTUNIT")],
        [Some(0.001), None]
    );
}

/// A new release whose names break the pattern fails here.
#[test]
fn every_measure_finds_its_unit_and_every_unit_a_measure() {
    let types = Release::all().flat_map(|release| release.schema().named_types());
    let measures = BTreeSet::from_iter(
        types
            .filter_map(|it| it.name())
            .filter(|it| it.ends_with("Measure")),
    );
    assert_eq!(
        Vec::from_iter(
            measures
                .iter()
                .copied()
                .filter(|it| Units::unit_type(it).is_none())
        ),
        [
            "IfcCompoundPlaneAngleMeasure",
            "IfcContextDependentMeasure",
            "IfcCountMeasure",
            "IfcDescriptiveMeasure",
            "IfcMonetaryMeasure",
            "IfcNormalisedRatioMeasure",
            "IfcNumericMeasure",
            "IfcPositiveRatioMeasure",
            "IfcRatioMeasure",
        ]
    );
    let used = BTreeSet::from_iter(measures.into_iter().filter_map(Units::unit_type));
    let items = (IfcUnitEnum::ALL.iter().map(|it| it.as_str()))
        .chain(IfcDerivedUnitEnum::ALL.iter().map(|it| it.as_str()));
    let unused = BTreeSet::from_iter(items.filter(|it| !used.contains(it)));
    assert_eq!(unused, ["COMPOUNDPLANEANGLEUNIT", "USERDEFINED"].into());
}

#[test]
fn a_unit_that_measures_something_else_gives_no_number() {
    let units = "#5=IFCDERIVEDUNIT((#6),.MASSDENSITYUNIT.,$); #6=IFCDERIVEDUNITELEMENT(#50,-3);
        #7=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#8); #8=IFCMEASUREWITHUNIT(IFCREAL(0.3048),#51);
        #9=IFCSIUNIT(*,.TIMEUNIT.,.MILLI.,.METRE.); #10=IFCSIUNIT(*,.PRESSUREUNIT.,.MEGA.,.PASCAL.);";
    let read = |value: &str| {
        in_si(
            "#902",
            &format!("#4=IFCPROPERTYSINGLEVALUE('P',$,{value});{units}"),
        )
    };
    for value in [
        "IFCTHERMALTRANSMITTANCEMEASURE(5.),#50",
        "IFCLENGTHMEASURE(5.),#5",
        "IFCLENGTHMEASURE(5.),#7",
        "IFCTIMEMEASURE(5.),#9",
    ] {
        assert!(read(value).is_err(), "{value}");
    }
    assert_eq!(
        read("IFCMODULUSOFELASTICITYMEASURE(5.),#10"),
        Ok(5e6.into())
    );
}

#[test]
fn to_si_leaves_temperatures_as_the_file_gives_them() {
    let records = "#1=IFCWALL(@); #2=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#1),#3); #3=IFCPROPERTYSET(@,$,'S',$,(#4));
        #4=IFCPROPERTYSINGLEVALUE('P',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),#5);
        #5=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);";
    let model = model("IFC4", &[MILLIMETRES, records]);
    let (property, units) = (
        object(&model, 1).property("S", "P").unwrap(),
        Units::of(&model),
    );
    assert_eq!(property.to_si(&units), 20.0.into());
    assert_eq!(property.in_si_or_unset(&units), 293.15.into());
}
