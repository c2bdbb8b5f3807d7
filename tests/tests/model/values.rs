//! Strings, numbers and other tokens as exporters write them.

use ifc_model::ifc4::Model;
use ifc_model::{ErrorKind, InstanceSet, ReadOptions, Value};

use crate::support::*;

/// Checks the findings on `#1`, that the next record is unharmed, and that the normalized file is
/// clean and has the same values.
#[track_caller]
fn read(record: &str, checks: &[&str]) -> Model {
    let model = open(latin1(&file(&format!(
        "{record}\n#2=IFCMATERIAL('next',$,$);"
    ))));
    assert_eq!(load_checks(&model), checks, "{record}");
    assert_eq!(first(&model, 2).as_text(), Some("next"), "{record}");
    assert!(
        model
            .findings()
            .findings()
            .iter()
            .all(|finding| finding.instance == Some(1) && finding.line.is_some())
    );
    if model.findings().is_valid() {
        let text = normalized(&model).unwrap();
        let normal = open(&text);
        assert!(text.is_ascii() && load_checks(&normal).is_empty(), "{text}");
        assert_eq!(contents(&normal), contents(&model));
    }
    model
}

#[track_caller]
fn assert_strings(cases: &[(&str, &str)], checks: &[&str]) {
    for (written, meant) in cases {
        let model = read(&format!("#1=IFCMATERIAL('{written}',$,$);"), checks);
        assert_eq!(first(&model, 1).as_text(), Some(*meant), "{written}");
    }
}

#[test]
fn legal_strings() {
    let cases = [
        ("", ""),
        ("''", "'"),
        ("''''", "''"),
        ("it''s", "it's"),
        (r"a\\b", r"a\b"),
        (r"a\\", r"a\"),
        (r"\\X2\\00FC\\X0\\", r"\X2\00FC\X0\"),
        (r"\\S\\''", r"\S\'"),
        (r"T\X\FCr", "Tür"),
        (r"\X\0D\X\0A", "\r\n"),
        (r"\X\00", "\0"),
        (r"\X\27", "'"),
        (r"\X\5CS\\a", r"\S\a"),
        (r"\X2\00FC00E4\X0\\X2\7A97\X0\", "üä窗"),
        (r"\X4\0001F3E000000041\X0\", "🏠A"),
        (r"T\S\|r", "Tür"),
        (r"a\S\'b", "a§b"),
        (r"\S\'", "§"),
        (r"\S\\", "Ü"),
        (r"\S\\\\", r"Ü\"),
        (r"\S\ ", "\u{A0}"),
        ("x);#9=IFCWALL(/*", "x);#9=IFCWALL(/*"),
        ("*/ ENDSEC;", "*/ ENDSEC;"),
        ("\"$", "\"$"),
        ("wrap\r\nped", "wrapped"),
        ("\\X2\\00FC00\nE4\\X\n0\\", "üä"),
        ("it'\n's", "it's"),
    ];
    assert_strings(&cases, &[]);
}

#[test]
fn every_code_page() {
    let cases = [
        (r"\PA\\S\d", "ä"),
        (r"\PB\\S\3", "ł"),
        (r"\PC\\S\1", "ħ"),
        (r"\PD\\S\`", "ā"),
        (r"\PE\\S\P", "а"),
        (r"\PF\\S\G", "ا"),
        (r"\PG\\S\a", "α"),
        (r"\PH\\S\`", "א"),
        (r"\PI\\S\p", "ğ"),
        (r"\PE\\S\P\PA\\S\P", "аÐ"),
        (r"\PE\\X\FC", "ü"),
    ];
    assert_strings(&cases, &[]);
    let model = load(r"#1=IFCMATERIAL('\PE\\S\P','\S\P',$);");
    assert_eq!(
        contents(&model),
        ["#1 IfcMaterial('а','Ð',$)"],
        "a page ends with its string"
    );
}

#[test]
fn sloppy_escapes_are_read_as_meant() {
    let cases = [
        (r"\X2\D83CDFE0\X0\", "🏠"),
        (r"\X2\00fc\X0\", "ü"),
        (r"\X\fc", "ü"),
        (r"a\X2\\X0\b", "ab"),
        (r"D:\work\a.ifc", r"D:\work\a.ifc"),
        (r"D:\work\", r"D:\work\"),
        (r"D:\a\S\", r"D:\a\S\"),
        (r"\", r"\"),
        (r"C:\T\X2\00FC\X0\r", r"C:\Tür"),
    ];
    assert_strings(&cases, &["escape-form"]);
}

#[test]
fn a_broken_escape_is_kept_as_text() {
    for written in [
        r"\X\Z",
        r"\X\C",
        r"\X2\00F",
        r"\X2\00FC",
        r"\X2\D83C",
        r"\X4\0011",
        r"\X2\D83C\X0\",
        r"\X4\00110000\X0\",
        r"\X2\00F\X0\",
    ] {
        assert_strings(&[(written, written)], &["broken-escape"]);
    }
}

#[test]
fn raw_bytes_are_utf8_or_else_windows_1252() {
    assert_strings(
        &[
            ("T\u{C3}\u{BC}r", "Tür"),
            ("a\tb", "a\tb"),
            ("a\0b", "a\0b"),
        ],
        &["unescaped-text"],
    );
    assert_strings(
        &[("fenêtre", "fenêtre"), ("\u{80} \u{96}", "€ –")],
        &["guessed-encoding"],
    );
    let third_edition = file("#1=IFCMATERIAL('窗',$,$);").replace("2;1", "4;1");
    assert!(load_checks(&open(third_edition)).is_empty());
}

#[test]
fn an_encoding_can_be_chosen() {
    let read = |label: &str, raw: &str| {
        let bytes = latin1(&file(&format!("#1=IFCMATERIAL('{raw}',$,$);")));
        Model::from_reader(&bytes[..], &ReadOptions::new().encoding(label))
    };
    // The second byte of 表 and of 乗 is that of a backslash.
    for (label, raw, meant) in [
        ("windows-1251", "îêíî", "окно"),
        ("Shift_JIS", "\u{95}\\", "表"),
        ("gbk", "\u{81}\\a", "乗a"),
    ] {
        let model = read(label, raw).unwrap();
        assert_eq!(
            (first(&model, 1).as_text(), load_checks(&model).len()),
            (Some(meant), 0)
        );
    }
    let wrong = read("utf-8", "fenêtre").unwrap();
    assert_eq!(load_checks(&wrong), ["undecodable-text"]);
    assert_refused(normalized(&wrong), ErrorKind::Lossy, "#1");
    assert_refused(read("klingon", "a"), ErrorKind::Encoding, "unknown");
    assert_refused(read("utf-16", "a"), ErrorKind::Encoding, "ASCII");
}

#[track_caller]
fn assert_reals(cases: &[(&str, f64)], checks: &[&str]) {
    for (written, meant) in cases {
        let model = read(&format!("#1=IFCCARTESIANPOINT(({written},1.));"), checks);
        let Some(Value::Real(found)) = first(&model, 1).as_list().unwrap().get(0) else {
            panic!("{written} is no real");
        };
        assert_eq!(found.to_bits(), meant.to_bits(), "{written}");
    }
}

#[test]
fn reals() {
    let legal = [
        ("+2.5", 2.5),
        ("-0.", -0.0),
        ("1.E+2", 100.0),
        ("007.50", 7.5),
        ("0.30000000000000004", 0.1 + 0.2),
        ("9007199254740993.", 9_007_199_254_740_992.0),
        ("4.9E-324", 5e-324),
        ("1.7976931348623157E308", f64::MAX),
        ("0.000000000000000000000000000001", 1e-30),
        (
            "123456789012345678901234567890.",
            1.234_567_890_123_456_8e29,
        ),
    ];
    assert_reals(&legal, &[]);
    assert_reals(
        &[
            ("2e-03", 0.002),
            ("1E5", 1e5),
            ("1.5e3", 1500.0),
            (".5", 0.5),
            ("-.5", -0.5),
        ],
        &["real-form"],
    );
    assert_reals(
        &[("3", 3.0), ("-4", -4.0), ("1000000000000000000", 1e18)],
        &["integer-for-real"],
    );
    assert_reals(
        &[("1.2\n5", 1.25), ("1.E\r\n2", 100.0), ("-\n1.", -1.0)],
        &["split-token"],
    );
}

#[test]
fn a_damaged_number_is_never_its_valid_prefix() {
    let damaged = [
        "-1.#IND",
        "1.#INF",
        "1.#QNAN",
        "-nan(ind).",
        "nan",
        "NaN.",
        "inf",
        "7.25.5",
        "1.E",
        "1.E+",
        "1.5x",
        "1. 5",
        "1.5D3",
        "1.E999",
        "--1.",
        "1.-",
        "-",
        ".",
        "-.",
        "0x1F",
        "1_000.",
        "",
    ];
    for written in damaged {
        let model = read(
            &format!("#1=IFCCARTESIANPOINT((4.,{written},5.));"),
            &["damaged-value"],
        );
        let members = Vec::from_iter(first(&model, 1).as_list().unwrap());
        assert!(
            matches!(members[..], [Value::Real(4.0), Value::Damaged(text), Value::Real(5.0)] if text == written)
        );
        let point = model
            .get(id::<ifc_model::ifc4::IfcCartesianPoint>(&model, 1))
            .unwrap();
        assert_refused(point.coordinates(), ErrorKind::Attribute, "Coordinates");
    }
}

#[test]
fn integers_keep_64_bits_and_say_so_past_that() {
    let record =
        |written: &str| format!("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCINTEGER({written}),$);");
    for integer in [
        i64::MIN,
        -(1 << 47) - 1,
        -(1 << 47),
        0,
        (1 << 47) - 1,
        1 << 47,
        i64::MAX,
    ] {
        let model = read(&record(&integer.to_string()), &[]);
        assert_eq!(
            model
                .by_number(1)
                .unwrap()
                .get("NominalValue")
                .unwrap()
                .as_integer(),
            Some(integer)
        );
    }
    let model = read(
        &record("9223372036854775809"),
        &["integer-range", "wrong-type"],
    );
    assert_refused(normalized(&model), ErrorKind::Lossy, "9223372036854775809");
}

#[test]
fn binaries() {
    let record =
        |written: &str| format!("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCBINARY(\"{written}\"),$);");
    for (written, digits, checks) in [
        ("0", "0", &[][..]),
        ("31", "31", &[]),
        ("0F\nF", "0FF", &[]),
        ("0ff", "0FF", &["lower-case"]),
    ] {
        let model = read(&record(written), checks);
        let value = model
            .by_number(1)
            .unwrap()
            .get("NominalValue")
            .unwrap()
            .untyped();
        assert!(
            matches!(value, Value::Binary(found) if found == digits),
            "{written}"
        );
    }
    for written in ["", "4F", "0G", "1"] {
        read(&record(written), &["damaged-value"]);
    }
}

#[test]
fn tokens_in_any_case_and_spacing() {
    let cases = [
        ("#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);", &[][..]),
        (
            "#1 = IFCSIUNIT\r\n\t( * , .LENGTHUNIT. , $ , .METRE. ) ;",
            &[],
        ),
        (
            "#1/*=*/=/**/IFCSIUNIT/*(*/(/*'*/*/*;*/,.LENGTHUNIT.,$/*)*/,.METRE.)/* #3=X(); */;",
            &[],
        ),
        ("#001\n=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);", &[]),
        ("#1=IfcSIUnit(*,.LENGTHUNIT.,$,.METRE.);", &["lower-case"]),
        ("#1=IFCSIUNIT(*,.lengthunit.,$,.Metre.);", &["lower-case"]),
        (
            "#1=IFCSI\nUNIT(*,.LENGTHUNIT.,$,.METRE.);",
            &["split-token"],
        ),
        (
            "#1=IFCSIUNIT(*,.\nLENGTH\nUNIT.,$,.METRE\n.);",
            &["split-token"],
        ),
        (
            "#\n1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
            &["split-token"],
        ),
    ];
    for (record, checks) in cases {
        assert_eq!(
            contents(&read(record, checks))[0],
            "#1 IfcSIUnit(*,.LENGTHUNIT.,$,.METRE.)"
        );
    }
}

#[test]
fn data_wrapped_at_any_column_keep_their_values() {
    let data = r"#101=IFCPROPERTYSINGLEVALUE('it''s T\X2\00FC\X0\r \S\'\\',$,IFCLENGTHMEASURE(-1.25E-3),#102);#102=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#103=IFCPROPERTYSINGLEVALUE('',$,IFCBOOLEAN(.T.),$);";
    let expected = contents(&load(data));
    for column in 1..data.len() {
        let wrapped = data
            .as_bytes()
            .chunks(column)
            .map(|line| str::from_utf8(line).unwrap());
        let model = load(&Vec::from_iter(wrapped).join("\r\n"));
        assert_eq!(contents(&model), expected, "at column {column}");
        assert!(model.findings().is_valid(), "at column {column}");
    }
}

#[test]
fn numbers_of_instances_have_64_bits_and_may_be_sparse() {
    let all = [2, (1 << 32) + 2, (1 << 48) - 1, (1 << 48) + 2, u64::MAX];
    let points = all
        .map(|n| format!("#{n}=IFCCARTESIANPOINT((0.,0.));"))
        .concat();
    let model = load(&format!(
        "#1=IFCPOLYLINE(({}));{points}",
        all.map(|n| format!("#{n}")).join(",")
    ));
    let members = first(&model, 1).as_list().unwrap().iter();
    assert!(
        members
            .map(|member| member.as_instance().unwrap().number())
            .eq(all)
    );
    assert!(load_checks(&model).is_empty());
    let past = load(
        "#1=IFCPOLYLINE((#18446744073709551617));\n#18446744073709551617=IFCCARTESIANPOINT((0.,0.));",
    );
    assert_eq!(load_checks(&past), ["damaged-value", "unreadable-record"]);
    assert_eq!(
        load_checks(&load("#0=IFCMATERIAL('a',$,$);")),
        ["instance-number"]
    );
}

#[test]
fn a_network_path_keeps_its_backslashes_whether_or_not_they_are_doubled() {
    for written in [r"\\server\models\a.ifc", r"\\\\server\\models\\a.ifc"] {
        let model = load(&format!("#1=IFCMATERIAL('{written}',$,$);"));
        assert_eq!(first(&model, 1).as_text(), Some(r"\\server\models\a.ifc"));
    }
}

#[test]
fn a_walk_visits_each_reference_and_a_set_tells_models_apart() {
    let data = "#1=IFCPOLYLINE((#2,#3,#9,#2));#2=IFCCARTESIANPOINT((0.,0.));#3=IFCCARTESIANPOINT((1.,0.));";
    let (model, twin) = (load(data), load(data));
    let (mut seen, mut visits) = (InstanceSet::default(), Vec::new());
    let line = model.by_number(1).unwrap();
    line.visit_references(|it| visits.push((it.number(), seen.insert(&it))));
    assert_eq!(visits, [(2, true), (3, true), (2, false)]);
    assert!(seen.contains(&model.by_number(3).unwrap()));
    assert!(!seen.contains(&line) && !seen.contains(&twin.by_number(3).unwrap()));
}
