//! Small IDS documents and models, written in few words.

use ifc_check::ids::Ids;
use ifc_model::{Instance, Model};

/// A document whose specifications start on line 2.
pub fn document(specifications: &str) -> String {
    format!(
        "<ids xmlns='http://standards.buildingsmart.org/IDS' \
         xmlns:xs='http://www.w3.org/2001/XMLSchema'><info><title>Test</title></info>\
         <specifications>\n{specifications}\n</specifications></ids>"
    )
}

/// An optional specification for IFC4, with its facets on the two lines after its start.
pub fn specification(applicability: &str, requirements: &str) -> String {
    format!(
        "<specification name='S' ifcVersion='IFC4'>\n\
         <applicability minOccurs='0' maxOccurs='unbounded'>{applicability}</applicability>\n\
         <requirements>{requirements}</requirements></specification>"
    )
}

pub fn read(specifications: &str) -> Ids {
    let mut ids = Ids::new();
    ids.add_bytes("a.ids", document(specifications)).unwrap();
    ids
}

/// An element that holds a simple value, or a restriction if `text` is markup.
pub fn value(element: &str, text: &str) -> String {
    match text {
        "" => String::new(),
        _ if text.starts_with('<') => format!("<{element}>{text}</{element}>"),
        _ => format!("<{element}><simpleValue>{text}</simpleValue></{element}>"),
    }
}

/// `parts` is like `minInclusive=1 maxInclusive=2`.
pub fn restriction(base: &str, parts: &str) -> String {
    let parts = parts.split(' ').filter_map(|part| part.split_once('='));
    let parts =
        String::from_iter(parts.map(|(name, value)| format!("<xs:{name} value='{value}'/>")));
    format!("<xs:restriction base='xs:{base}'>{parts}</xs:restriction>")
}

pub fn entity(name: &str, predefined_type: &str) -> String {
    let (name, kind) = (
        value("name", name),
        value("predefinedType", predefined_type),
    );
    format!("<entity>{name}{kind}</entity>")
}

pub fn attribute(name: &str, wanted: &str) -> String {
    format!(
        "<attribute>{}{}</attribute>",
        value("name", name),
        value("value", wanted)
    )
}

pub fn property(set: &str, name: &str, data_type: &str, wanted: &str) -> String {
    let content = [
        value("propertySet", set),
        value("baseName", name),
        value("value", wanted),
    ]
    .concat();
    match data_type {
        "" => format!("<property>{content}</property>"),
        _ => format!("<property dataType='{data_type}'>{content}</property>"),
    }
}

pub fn classification(system: &str, code: &str) -> String {
    format!(
        "<classification>{}{}</classification>",
        value("value", code),
        value("system", system)
    )
}

pub fn material(name: &str) -> String {
    format!("<material>{}</material>", value("value", name))
}

pub fn part_of(relation: &str, whole: &str) -> String {
    match relation {
        "" => format!("<partOf>{}</partOf>", entity(whole, "")),
        _ => format!(
            "<partOf relation='{relation}'>{}</partOf>",
            entity(whole, "")
        ),
    }
}

pub fn with_cardinality(cardinality: &str, facet: &str) -> String {
    facet.replacen('>', &format!(" cardinality='{cardinality}'>"), 1)
}

/// Each `@` in the records stands for a new GlobalId and an unset owner history.
pub fn model(release: &str, records: &str) -> Model {
    let mut parts = records.split('@');
    let mut data = parts.next().unwrap().to_owned();
    for (number, part) in parts.enumerate() {
        data += &format!("'{number:022}',${part}");
    }
    ifc_model::from_bytes(format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('{release}'));\n\
         ENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    ))
    .unwrap()
}

/// The numbers of the instances that the facets select.
pub fn selected(model: &Model, applicability: &str) -> Vec<u64> {
    let ids = read(&specification(applicability, ""));
    let report = ids.check(model);
    report.verdicts()[0]
        .applicable()
        .iter()
        .map(Instance::number)
        .collect()
}

/// Each failure of the instances of an entity, as its number and what was found.
pub fn failures(model: &Model, name: &str, requirements: &str) -> Vec<String> {
    let ids = read(&specification(&entity(name, ""), requirements));
    let report = ids.check(model);
    let failures = report.verdicts()[0].failures().iter();
    failures
        .map(|it| format!("#{} {}", it.instance().number(), it.found()))
        .collect()
}
