//! The wording of requirements, and BCF.

use std::io::{Cursor, Read};

use ifc_model::markup::{self, Content, Element};

use crate::support::*;

#[test]
fn requirements_are_in_plain_words() {
    let range = restriction("double", "minInclusive=0.1 maxExclusive=0.5");
    let code = restriction("string", "pattern=EF_.*");
    let names = restriction("string", "enumeration=Name enumeration=Tag");
    let requirements = [
        entity("IFCWALL", "SHEAR"),
        with_cardinality("prohibited", &attribute(&names, "")),
        with_cardinality(
            "optional",
            &property("Set", "Width", "IFCLENGTHMEASURE", &range),
        ),
        classification("Uniclass", &code),
        material("Brick"),
        part_of("IFCRELCONTAINEDINSPATIALSTRUCTURE", "IFCSPACE"),
    ];
    let ids = read(&specification(
        &entity("IFCWALL", ""),
        &requirements.concat(),
    ));
    let specification = &ids.specifications()[0];
    assert_eq!(
        Vec::from_iter(specification.applicability()),
        ["the entity is IFCWALL"]
    );
    assert_eq!(
        Vec::from_iter(specification.requirements()),
        [
            "the entity must be IFCWALL, with a predefined type that is \"SHEAR\"",
            "the attribute \"Name\" or \"Tag\" must not have a value",
            "the property \"Width\" in the set \"Set\", if it has a value, must be at least 0.1 and \
             less than 0.5 (type IFCLENGTHMEASURE, in SI units)",
            "the element must have a classification in the system \"Uniclass\" whose code matches \
             the pattern \"EF_.*\"",
            "the element must have a material whose name or category is \"Brick\"",
            "the element must be contained in an IFCSPACE",
        ]
    );
}

/// The name and the root element of each file in the archive.
fn bcf(specifications: &str, records: &str) -> Vec<(String, Element)> {
    let (ids, model, mut bytes) = (read(specifications), model("IFC4", records), Vec::new());
    ids.check(&model).write_bcf("a&b.ifc", &mut bytes).unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let (mut file, mut text) = (archive.by_index(index).unwrap(), Vec::new());
        assert_eq!(file.last_modified(), Some(zip::DateTime::default()));
        if file.read_to_end(&mut text).unwrap() > 0 {
            let root = markup::parse(&text, "BCF", &mut |_, _| Ok(Content::Keep)).unwrap();
            files.push((file.name().to_owned(), root));
        }
    }
    files
}

fn find<'e>(element: &'e Element, name: &str) -> Vec<&'e Element> {
    let inner = element.children.iter().flat_map(|child| find(child, name));
    inner
        .chain(Some(element).filter(|it| it.name == name))
        .collect()
}

#[test]
fn an_issue_selects_its_failing_elements_and_keeps_its_guid() {
    let specifications = specification(&entity("IFCWALL", ""), &attribute("Name", "A")).repeat(2);
    let records = "#1=IFCWALL(@,'A',$,$,$,$,$,$);#2=IFCWALL(@,'</Description>\\X\\01',$,$,$,$,$,$);
                   #3=IFCWALL('\"/>',$,$,$,$,$,$,$,$);";
    let files = bcf(&specifications, records);
    let names = |files: &[(String, Element)]| Vec::from_iter(files.iter().map(|it| it.0.clone()));
    assert_eq!(files.len(), 5);
    assert_eq!(names(&files), names(&bcf(&specifications, records)));

    let (markup, viewpoint) = (&files[1].1, &files[2].1);
    assert_eq!(
        find(markup, "Title")[0].text,
        "S: the attribute \"Name\" must be \"A\""
    );
    assert!(
        find(markup, "Description")[0]
            .text
            .contains("Name is \"</Description>\u{FFFD}\"")
    );
    assert_eq!(
        find(markup, "Viewpoints")[0].attribute("Guid"),
        viewpoint.attribute("Guid")
    );
    let selected = find(viewpoint, "Component")
        .into_iter()
        .map(|it| it.attribute("IfcGuid"));
    assert_eq!(Vec::from_iter(selected), [Some("0000000000000000000001")]);
}

#[test]
fn many_failures_become_several_issues() {
    let walls = (1..=1_001).map(|number| format!("#{number}=IFCWALL(@,$,$,$,$,$,$,$);"));
    let files = bcf(
        &specification(&entity("IFCWALL", ""), &material("")),
        &String::from_iter(walls),
    );
    let counts = Vec::from_iter(files.iter().map(|(_, root)| find(root, "Component").len()));
    assert_eq!(counts, [0, 0, 1_000, 0, 1]);
}
