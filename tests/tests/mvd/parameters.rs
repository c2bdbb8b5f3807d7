//! The grammar of parameters, and what each metric and comparison means.

use ifc_model::mvd::Options;

use crate::support::*;

/// Each rule with its outcomes on the windows #1, #2 and #3.
#[track_caller]
fn assert_outcomes(cases: &[(&str, &str)]) {
    for (rule, expected) in cases {
        let checked = on_windows(&[all_of(rule)]);
        assert_eq!(checked.problems, [""; 0], "{rule}");
        assert_eq!(checked.outcomes, *expected, "{rule}");
    }
}

#[test]
fn numbers_compare_exactly_however_they_are_written() {
    assert_outcomes(&[
        ("Height[Value]=1.2", "PFF"),
        ("Height=12e-1", "PFF"),
        ("Height='1.20'", "PFF"),
        ("Height=1.2000001", "FFF"),
        ("Width=2", "FPF"),
        ("Height>1.2", "FPF"),
        ("Height>=1.2", "PPF"),
        ("Height<1.5", "PFF"),
        ("Height<=+1.5", "PPF"),
        ("Height>-1", "PPF"),
        ("Height>Width", "PFF"),
        ("Height[Value]<Width[Value]", "FPF"),
        ("Tag>9", "FFP"),
    ]);
}

#[test]
fn measures_are_in_the_units_of_the_model_unless_si_is_asked_for() {
    let units = "DATA;
        #90=IFCPROJECT('0000000000000000000090',$,'P',$,$,$,$,$,#91);
        #91=IFCUNITASSIGNMENT((#92));
        #92=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #93=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);";
    let text = (include_str!("house.ifc").replace("DATA;", units))
        .replace("1.2,0.9", "700.,900.")
        .replace("(0.8),$", "(80.),#93");
    let rules = [
        "Height=700",
        "Height=0.7",
        "Value=0.8 AND Value[Type]='IfcLengthMeasure'",
        "Relations[Size]=2",
    ];
    let concepts = rules.map(|rule| concept("C", "Product", &[all_of(rule)]));
    let view = view(&usual_templates(), &[root("IfcWindow", &concepts)]);
    let run = |text: &str, si_units| {
        let model = ifc_model::from_bytes(text).unwrap();
        check_with(&view, &model, &Options::new().si_units(si_units))
    };
    assert_eq!(run(&text, false).outcomes[..4], *"PFFP");
    assert_eq!(run(&text, true).outcomes[..4], *"FPPP");

    let bricks = "IFCCONTEXTDEPENDENTUNIT(#94,.LENGTHUNIT.,'brick');
        #94=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)";
    let checked = run(
        &text.replace("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)", bricks),
        true,
    );
    assert_eq!(checked.outcomes[..4], *"??PP");
    assert_says(
        &checked.messages[0],
        "OverallHeight of #1 IfcWindow cannot be converted",
    );
}

#[test]
fn a_comparison_with_nothing_is_false() {
    assert_outcomes(&[
        ("Height!=1.2", "FPF"),
        ("Height<>1.2", "FPF"),
        ("Name!=reg'K.*'", "FFF"),
        ("NOT Height=1.2", "FPP"),
    ]);
}

#[test]
fn strings_keep_their_case_and_enumerations_do_not() {
    assert_outcomes(&[
        ("Name='Kitchen'", "PFF"),
        ("Name='kitchen'", "FFF"),
        ("Name=Küche;", "FPF"),
        (r"Description='It\'s new'", "PFF"),
        (r#"Description="It's new""#, "PFF"),
        ("Name>'Kitchen'", "FPF"),
        ("Tag=12", "FFP"),
        ("Kind='skylight'", "FPF"),
        ("Kind=.WINDOW.", "PFF"),
        ("Kind>'A'", "FFF"),
        ("Type Name=Plain", "PPF"),
    ]);
}

#[test]
fn truth_values_may_be_quoted() {
    assert_outcomes(&[
        ("Property='IsExternal' AND Value=TRUE", "PFF"),
        ("Property='IsExternal' AND Value='false'", "FPF"),
        ("Property='IsExternal' AND Value!=UNKNOWN", "PPF"),
    ]);
}

#[test]
fn the_terms_of_a_rule_concern_one_row() {
    assert_outcomes(&[
        ("Set='Site' AND Property='Sill'", "PFF"),
        ("Set='Common' AND Property='Sill'", "FFF"),
        ("Property='Status';Value='TEMPORARY'", "PFF"),
        (
            "Property='Sill' AND T_Value='F30' AND Name='Kitchen'",
            "PFF",
        ),
    ]);
}

#[test]
fn and_binds_tighter_than_the_rest() {
    assert_outcomes(&[
        ("Tag='12' OR Tag='W1' AND Width=2", "FPP"),
        ("(Tag='12' OR Tag='W1') AND Width=2", "FPF"),
        ("Tag='12' | Tag='W1' & Width=2", "FPP"),
        ("Tag='W1' xor Width=2", "PFF"),
        ("Tag='W1' NXOR Width=2", "FPP"),
        ("Tag='W1' NAND Width=2", "PFP"),
        ("Tag='12' NOR Width=2", "PFF"),
        ("not (Tag='12' or Width=2) and Name", "PFF"),
    ]);
}

#[test]
fn exists_needs_a_row_that_reaches_the_owner() {
    assert_outcomes(&[
        ("Name[Exists]=TRUE", "PPF"),
        ("Name", "PPF"),
        ("Description[exists]=true", "PFF"),
        ("Description[Exists]=FALSE", "FPP"),
        ("Latitude[Exists]=FALSE", "PPP"),
        ("TypeTag[Exists]=FALSE", "PPF"),
        ("Property='FireRating' AND Value[Exists]=FALSE", "PFF"),
        ("Property='Missing' AND Value[Exists]=FALSE", "FFF"),
    ]);
}

#[test]
fn size_counts_members_or_characters() {
    assert_outcomes(&[
        ("Relations[Size]=2", "PFF"),
        ("Relations[Size]=0", "FFP"),
        ("Set='Common' AND Properties[Size]=3", "PFF"),
        ("Name[Size]=5", "FPF"),
        ("Name[Size]=0", "FFP"),
        ("Kind[Size]=1", "PPF"),
    ]);
}

#[test]
fn type_includes_what_conforms() {
    assert_outcomes(&[
        ("Type[Type]='IfcWindowType'", "PPF"),
        ("Type[Type]='IFCELEMENTTYPE'", "PPF"),
        ("Type[Type]!='IfcDoorType'", "PPF"),
        ("Type[Type]=reg'Ifc(Door|Window)Type'", "PPF"),
        ("Type=IfcWindowType", "PPF"),
        ("SELF[Type]='IfcWindowStandardCase'", "FPF"),
        ("Value[Type]='IfcLengthMeasure'", "PFF"),
        ("Value[Type]='IfcMeasureValue'", "PFF"),
        ("Value[Type]='IfcAreaMeasure'", "FFF"),
        ("Value[Value]='IfcLabel'", "PFF"),
        ("Name[Type]='IfcLabel'", "PPF"),
        ("Height[Type]=Width[Type]", "PPF"),
    ]);
}

#[test]
fn unique_is_among_the_rows_that_the_rule_picks() {
    assert_outcomes(&[
        ("Tag[Unique]=TRUE", "FFP"),
        ("Tag[Unique]=FALSE", "PPF"),
        // The door has the same name as #1, and is not checked.
        ("Name[Unique]=TRUE", "PPF"),
        // #2 has the serial of #1, under another property.
        ("Property='Serial' AND Value[Unique]=TRUE", "PPF"),
        ("Value='A-1' AND Value[Unique]=FALSE", "PPF"),
    ]);
}

#[test]
fn regular_expressions_match_the_whole_text() {
    assert_outcomes(&[
        ("Name=reg'K.*'", "PPF"),
        ("Name=reg'itch'", "FFF"),
        ("Name=reg'K|Kitchen'", "PFF"),
        (r"Name=reg'^\w{5}$'", "FPF"),
        ("Name=reg'(?i)kitchen'", "PFF"),
        ("Tag=reg'[[:digit:]]+'", "FFP"),
        ("Kind!=reg'SKY.*'", "PFF"),
        (r"Height=reg'1\.[0-3]'", "PFF"),
    ]);
}

#[test]
fn an_aggregate_with_its_own_type_is_one_value() {
    let rules = [
        "Latitude='49, 6, 1'",
        "Latitude='49, 6'",
        "Latitude[Size]=3",
    ];
    let concepts = rules.map(|rule| concept("C", "Product", &[all_of(rule)]));
    let checked = check(&view(&usual_templates(), &[root("IfcSite", &concepts)]));
    assert_eq!(checked.outcomes, "PFP");
}

#[test]
fn a_faulty_expression_is_named_and_not_evaluated() {
    let cases = [
        ("Name='x", "a quote is never closed"),
        ("(Name='x'", "a parenthesis is never closed"),
        ("Name=", "expected a value at the end"),
        ("Name='x' AND", "expected a RuleID at the end"),
        (
            "Name='x' Tag='y'",
            "expected a connective such as AND at character 10",
        ),
        (
            "Name ! 'x'",
            "expected a comparison such as = or a connective such as AND at character 6",
        ),
        (
            "Name[]='x'",
            "expected a metric such as [Value] at character 6",
        ),
        (
            "Name[Value='x'",
            "expected a closing bracket at character 11",
        ),
        ("Name='x';;Tag='y'", "expected a RuleID at character 10"),
        ("Name[Exits]=TRUE", "the metric [Exits] is not"),
        (
            "name='x'",
            "template \"Product\" has no RuleID name; it has Name",
        ),
        ("Name=Colour[Value]", "has no RuleID Colour"),
        ("Name[Size]='x'", "[Size] is a number"),
        ("Name[Size]", "[Size] is compared with nothing"),
        ("Name[Exists]=1", "[Exists] is TRUE or FALSE"),
        ("Value>TRUE", "allows only = and !="),
        ("Type[Type]>'IfcRoot'", "[Type] allows only = and !="),
        ("Name=reg'(a'", "not valid: unclosed group"),
        ("Name=reg'a)(b'", "not valid: unopened group"),
    ];
    for (rule, cause) in cases {
        let checked = on_windows(&[all_of(rule)]);
        assert_eq!(checked.outcomes, "???", "{rule}");
        assert_eq!(checked.problems, checked.messages[..1], "{rule}");
        assert_says(
            &checked.problems[0],
            &format!("view.mvdxml:5: in \"{rule}\": "),
        );
        assert_says(&checked.problems[0], cause);
    }
}

#[test]
fn a_type_of_another_release_matches_nothing() {
    let checked = on_windows(&[all_of("Type[Type]='IfcRoad' OR Name='Kitchen'")]);
    assert_eq!(checked.outcomes, "PFF");
    assert_says(&checked.problems[0], "has no entity or type IfcRoad");
}
