//! Line breaks and print directives mean nothing.

use crate::*;

const RECORDS: &str = r#"/* a * comment / with 'quotes' **/
#1=IFCMATERIAL('it''s \X2\00FC\X0\ \S\' \\ \N\/* text */',$,'');/**/
#23456=IFCCARTESIANPOINT((-1.25E-3/* x, y; */,12345678901234567890123.5,+0.));
#3= IFCSIUNIT(*,.LENGTHUNIT./*'*/,\N\.MILLI.,.METRE.) /* #9=IFCMATERIAL('no',$,$); */;\F\
#4=IFCPROPERTYLISTVALUE('L',$,(IFCBOOLEAN(.T./**/),IFCINTEGER(-120),IFCBINARY("0FF")),#3);
#5=!VENDOR(#23456,!KIND(.ONE.));
"#;

fn wrapped(text: &str, column: usize, line_end: &str) -> String {
    let mut wrapped = String::new();
    for (at, character) in text.chars().filter(|&c| c != '\n').enumerate() {
        if at > 0 && at.is_multiple_of(column) {
            wrapped += line_end;
        }
        wrapped.push(character);
    }
    wrapped
}

#[track_caller]
fn assert_reads_the_same(original: &Model, text: &str) -> Model {
    let model = open(text);
    assert_eq!(contents(&model), contents(original), "{text}");
    assert_eq!(model.header(), original.header(), "{text}");
    let mut found = checks(&model);
    found.retain(|check| check != "split-token");
    assert_eq!(found, checks(original), "{text}");
    model
}

#[test]
fn a_file_wrapped_at_any_column_reads_the_same() {
    let body = format!("ANCHOR;<a>=#1;ENDSEC;DATA('d',('IFC4'));{RECORDS}ENDSEC;");
    let text = framed(&body) + "/* end */SIGNATURE QUJD ENDSEC;";
    let original = open(&text);
    assert_eq!((original.len(), checks(&original)), (5, vec![]));
    let flat = |model: &Model| normalized(model).unwrap().replace(['\r', '\n'], "");
    for column in 1..=text.len() {
        let line_end = ["\r\n", "\n", "\r", "\n\n"][column % 4];
        let text = wrapped(&text, column, line_end);
        assert_eq!(
            flat(&assert_reads_the_same(&original, &text)),
            flat(&original)
        );
    }
}

#[test]
fn the_sample_house_reads_the_same_when_wrapped() {
    let text = include_str!("../../../../ifc-model/samples/house-ifc4x3.ifc");
    let original = open(text);
    for column in [7, 72] {
        assert_reads_the_same(&original, &wrapped(text, column, "\r\n"));
    }
}

#[test]
fn a_wrapped_record_can_be_edited() {
    for column in 1..30 {
        let mut model = open(&wrapped(&file(RECORDS), column, "\n"));
        let point = model.by_number(23456).unwrap().id();
        model.set(point, "Coordinates", [1.5, 2.5]).unwrap();
        rename_first(&mut model, "Ash");
        assert_eq!(
            contents(&ifc_model::from_bytes(model.to_bytes()).unwrap()),
            contents(&model)
        );
    }
}

#[test]
fn print_directives_are_no_part_of_a_string_unless_it_is_a_path() {
    let cases = [
        (r"Oak\N\ veneer\F\", "Oak veneer"),
        (r"a\\N\\b", r"a\N\b"),
        (r"\N\\S\'", "§"),
        (r"C:\Users\N\a.ifc", r"C:\Users\N\a.ifc"),
    ];
    for (written, meant) in cases {
        let model = open(&file(&format!("#1=IFCMATERIAL('{written}',$,$);")));
        let name = model.by_number(1).unwrap().get("Name").unwrap();
        assert_eq!(name.as_text(), Some(meant));
    }
}

#[test]
fn a_stray_semicolon_is_reported_and_left_out_of_normalized_text() {
    let text = file(OAK);
    for (at, _) in text.match_indices(";\n") {
        let model = open(&format!("{}; ;{}", &text[..at], &text[at..]));
        assert_eq!(checks(&model), ["unreadable-record"], "at {at}");
        assert_eq!(normalized(&model).unwrap(), text);
    }
}
