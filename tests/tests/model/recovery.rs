//! A damaged record costs that record only.

use ifc_model::ErrorKind;
use ifc_model::ifc4::{IfcMaterial, IfcWindow, Model};

use crate::support::*;

const BEFORE: &str = "#1=IFCMATERIAL('a',$,$);";
const AFTER: [&str; 4] = [
    "#3=IFCMATERIAL('c',$,$);",
    "#3=IFCMATERIAL('','it''s',',');",
    "#3=IFCCARTESIANPOINT((0.,0.));",
    "#3=IFCMATERIAL(')',$,$);/* it's */",
];

#[test]
fn the_neighbours_of_an_unreadable_record_are_read() {
    let damaged = [
        "#2=IFCMATERIAL('b,$,$);",
        "#2=IFCMATERIAL(b',$,$);",
        "#2=IFCMATERIAL('it's',$,$);",
        "#2=IFCMATERIAL('b'',$,$);",
        "#2=IFCMATERIAL('b' 'c',$);",
        "#2=IFCMATERIAL('b',$,$;",
        "#2=IFCMATERIAL('b',$,$));",
        "#2=IFCMATERIAL(('b',$,$);",
        "#2=IFCMATERIAL'b',$,$);",
        "#2 IFCMATERIAL('b',$,$);",
        "#2=;",
        "#2=('b');",
        "#2=IFCMATERIAL('b',$,$)x;",
        "#=IFCMATERIAL('b',$,$);",
        "2=IFCMATERIAL('b',$,$);",
        "<<<<<<< HEAD",
        "\0\0\0",
        "// a remark;",
    ];
    for (record, after, separator) in damaged.iter().flat_map(|record| {
        AFTER
            .iter()
            .flat_map(move |after| ["\n", ""].map(|separator| (record, after, separator)))
    }) {
        let data = [BEFORE, record, after].join(separator);
        let model = load(&data);
        assert_eq!(
            contents(&model),
            contents(&load(&[BEFORE, after].concat())),
            "{data}"
        );
        let report = model.findings();
        let [finding] = report.findings() else {
            panic!("{data}: {report:?}")
        };
        assert_eq!(finding.check, "unreadable-record");
        assert_eq!(finding.line, Some(FIRST_LINE + separator.len() as u64));
        assert_eq!(finding.instance, record.starts_with("#2").then_some(2));
        assert_refused(normalized(&model), ErrorKind::Lossy, "line");
    }
}

#[test]
fn a_record_that_is_cut_anywhere_costs_only_itself() {
    let record = r"#2=IFCPROPERTYLISTVALUE('T\X2\00FC\X0\r',$,(IFCREAL(1.5),IFCBOOLEAN(.T.)),#1)";
    for (end, after) in (1..record.len()).flat_map(|end| AFTER.map(|after| (end, after))) {
        let data = [BEFORE, &record[..end], after].join("\n");
        let model = load(&data);
        assert_eq!(
            contents(&model),
            contents(&load(&[BEFORE, after].concat())),
            "{data}"
        );
        assert_eq!(load_checks(&model), ["unreadable-record"], "{data}");
    }
}

#[test]
fn a_missing_semicolon_costs_nothing() {
    for separator in ["\n", "", " /* x */ "] {
        let model = load(&format!(
            "#1=IFCMATERIAL('a',$,$){separator}#2=IFCMATERIAL('b',$,$)"
        ));
        assert_eq!(numbers(&model), [1, 2]);
        assert_eq!(load_checks(&model), ["missing-semicolon"; 2]);
    }
}

#[test]
fn a_comment_that_is_never_closed_does_not_swallow_the_file() {
    for damaged in ["/* open", "#2=IFCMATERIAL('b' /* ,$,$);"] {
        let model = load(&[BEFORE, damaged, AFTER[0]].join("\n"));
        assert_eq!(numbers(&model), [1, 3]);
        assert!(
            model.findings().findings()[0]
                .message
                .contains("never closed")
        );
    }
}

#[test]
fn a_file_that_is_cut_anywhere_gives_what_it_has_and_an_error() {
    let text = file(&[BEFORE, AFTER[1]].join("\n"));
    let schema_end = text.find("'IFC4'))").unwrap() + 8;
    for end in 0..text.trim_end().len() {
        let cut = &text[..end];
        if end < schema_end {
            assert!(Model::from_bytes(cut).is_err(), "{cut}");
            continue;
        }
        let model = open(cut);
        let whole = [BEFORE, AFTER[1]]
            .iter()
            .filter(|record| cut.contains(record.trim_end_matches(';')))
            .count();
        assert_eq!(model.len(), whole, "{cut}");
        assert!(!model.findings().is_valid(), "{cut}");
    }
}

#[test]
fn what_is_inserted_into_a_cut_file_survives_the_save() {
    let text = file(&[BEFORE, "/* note */", AFTER[1]].join("\n"));
    for end in text.find("'IFC4'))").unwrap() + 8..text.len() {
        let mut model = open(&text[..end]);
        model.insert(IfcMaterial::new("new".into())).unwrap();
        assert_eq!(
            contents(&open(model.to_bytes())),
            contents(&model),
            "{}",
            saved(&model)
        );
    }
}

#[test]
fn the_first_of_a_repeated_number_wins_everywhere() {
    let second = format!(
        "#1=IFCWINDOW('{}',$,'second',$,$,$,$,$,$,$,$,$,$);",
        guid(9)
    );
    let data = [
        window(1),
        second,
        window(2),
        aggregation(3, "#1", "#2"),
        aggregation(3, "#2", "#1"),
    ];
    let mut model = load(&data.join("\n"));
    assert_eq!(numbers(&model), [1, 2, 3]);
    assert_eq!(
        structure(&model.validate()),
        ["repeated-id #1", "repeated-id #3"]
    );
    assert!(model.by_global_id(&guid(9)).is_none());
    assert!(
        model
            .entity_counts()
            .eq([("IfcRelAggregates", 1), ("IfcWindow", 2)])
    );
    let view = model.get(id::<IfcWindow>(&model, 1)).unwrap();
    assert_eq!(
        (
            view.name(),
            view.is_decomposed_by().count(),
            view.decomposes().count()
        ),
        (None, 1, 0)
    );
    assert_refused(normalized(&model), ErrorKind::Lossy, "#1");

    let relation = model.by_number(3).unwrap().id();
    model.remove(relation).unwrap();
    assert_eq!(
        numbers(&open(model.to_bytes())),
        [1, 2],
        "the second must not take its place"
    );
}

#[test]
fn unknown_entities_keep_their_values_and_references() {
    let model = load("#1=IFCVENDORTHING('a',(#2,VENDORTYPE(.X.)));\n#2=IFCMATERIAL('b',$,$);");
    assert_eq!(
        contents(&model)[0],
        "#1 IFCVENDORTHING('a',(#2,VENDORTYPE(.X.)))"
    );
    assert!(
        model
            .by_number(2)
            .unwrap()
            .referrers()
            .eq(model.by_number(1))
    );
    assert_eq!(normalized(&model).unwrap(), saved(&model));
}

#[test]
fn a_record_cut_short_spares_the_next_one_on_its_line() {
    let record = "#2=IFCMATERIAL('b',$,$)";
    for cut in 1..record.len() {
        let model = load(&format!(
            "{BEFORE}{}#3=IFCMATERIAL('c',$,$);",
            &record[..cut]
        ));
        assert_eq!(numbers(&model), [1, 3], "{}", &record[..cut]);
    }
}
