//! Small models in a short notation.

use ifc_check::normative;
use ifc_model::reflect::AttributeRole;
use ifc_model::{Finding, Model, Release, Report, ValidateOptions};

pub const IFC2X3: &str = "IFC2X3";
pub const IFC4: &str = "IFC4";
pub const IFC4X3: &str = "IFC4X3_ADD2";

/// A file with these records, which are in Part 21.
pub fn file(release: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\n\
         FILE_DESCRIPTION(('ViewDefinition [CoordinationView_V2.0]'),'2;1');\n\
         FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('{release}'));\n\
         ENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// Part 21 for lines such as `#1 IfcWall Name='North'`. A rooted instance gets a GlobalId, and all
/// else that a line does not give is unset.
pub fn records(release: &str, lines: &str) -> String {
    let release = Release::all().find(|it| it.identifier() == release);
    let schema = release.unwrap().schema();
    let record = |line: &str| {
        let mut words = line.split_whitespace();
        let (number, name) = (words.next()?, words.next()?);
        let entity = schema.entity(name).unwrap_or_else(|| panic!("{line}"));
        let mut given = Vec::from_iter(words.map(|word| word.split_once('=').unwrap()));
        let attributes = entity.attributes();
        let slots =
            attributes.filter(|it| it.first_declaration().role() == AttributeRole::Explicit);
        let values = Vec::from_iter(slots.map(|attribute| {
            match given.iter().position(|(name, _)| *name == attribute.name()) {
                Some(position) => given.remove(position).1.to_owned(),
                None if attribute.name() == "GlobalId" => format!("'{:0>22}'", &number[1..]),
                None if attribute.role() == AttributeRole::Derived => "*".to_owned(),
                None => "$".to_owned(),
            }
        }));
        assert_eq!(given, [], "{name} has no such attributes");
        Some(format!(
            "{number}={}({});\n",
            name.to_uppercase(),
            values.join(",")
        ))
    };
    lines.lines().filter_map(record).collect()
}

pub fn model(release: &str, lines: &str) -> Model {
    ifc_model::from_bytes(file(release, &records(release, lines))).unwrap()
}

pub fn check(model: &Model) -> Report {
    normative::check(model, &ValidateOptions::new())
}

pub fn findings_of(model: &Model, code: &str) -> Vec<Finding> {
    let mut findings = check(model).findings().to_vec();
    findings.retain(|finding| finding.check == code);
    findings
}

/// The two readings of a text in which `<good|bad>` marks each difference.
pub fn readings(text: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let pieces = text.split(['<', '>']).enumerate();
        String::from_iter(pieces.map(|(position, piece)| match position % 2 {
            0 => piece,
            _ => piece.split('|').nth(side).unwrap(),
        }))
    })
}
