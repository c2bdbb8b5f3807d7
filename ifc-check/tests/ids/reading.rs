//! What is refused, and what is read.

use ifc_check::ids::Ids;
use ifc_model::ErrorKind;

use crate::support::*;

fn sound() -> String {
    document(&specification(
        &entity("IFCWALL", ""),
        &attribute("Name", "Tür &amp; <![CDATA[<]]>"),
    ))
}

fn refusal(bytes: impl AsRef<[u8]>) -> ifc_model::Error {
    let mut ids = Ids::new();
    let error = ids.add_bytes("a.ids", bytes).unwrap_err();
    assert!(ids.specifications().is_empty());
    error
}

#[test]
fn a_departure_from_the_xsd_is_named_with_its_line() {
    for (old, new, cause) in [
        (
            " name='S'",
            "",
            "line 2: <specification> lacks the attribute name",
        ),
        (
            "'IFC4'",
            "'IFC5'",
            "line 2: ifcVersion is \"IFC5\", but must be",
        ),
        (
            "minOccurs='0'",
            "minOccurs='-1'",
            "line 3: minOccurs is \"-1\"",
        ),
        (
            "<entity>",
            "<material/><entity>",
            "line 3: <entity> must come before <material>",
        ),
        (
            "<entity>",
            "<entity cardinality='optional'>",
            "line 3: <entity> may not have the attribute",
        ),
        (
            "<attribute>",
            "<attribute cardinality='Optional'>",
            "line 4: cardinality is \"Optional\"",
        ),
        (
            "<attribute>",
            "<attribute><colour/>",
            "line 4: <colour> is not allowed in <attribute>",
        ),
        (
            "<simpleValue>Name</simpleValue>",
            "Name",
            "line 4: <name> must hold one <simpleValue>",
        ),
        (
            "</title>",
            "</title><author>me</author>",
            "line 1: <author> is \"me\", but must be an email",
        ),
        (
            "</title>",
            "</title><title/>",
            "line 1: <info> may have only one <title>",
        ),
        (
            "<info>",
            "<info xmlns=''>",
            "line 1: <info> must be in the namespace",
        ),
        ("/IDS'", "/ids'", "line 1: <ids> must be in the namespace"),
        ("</entity>", "", "line 3: the XML is not well-formed"),
        (
            "&amp;",
            "&nbsp;",
            "line 4: the XML is not well-formed: the entity &nbsp; is not declared",
        ),
        (" name='S'", " name='S' minOccurs='1'", "a draft of IDS 0.9"),
        ("'IFC4'", "'IFC4X3'", "a draft of IDS 0.9"),
        (
            "<ids ",
            "<!DOCTYPE ids [<!ENTITY x SYSTEM 'other.txt'>]><ids ",
            "line 1: a DOCTYPE is refused",
        ),
    ] {
        let message = refusal(sound().replacen(old, new, 1)).to_string();
        assert!(
            message.starts_with("a.ids: ") && message.contains(cause),
            "{message}"
        );
    }
    assert!(refusal("<html/>").to_string().contains("this is not IDS"));
}

#[test]
fn size_and_nesting_have_limits() {
    let deep = document(&"<a>".repeat(100_000));
    for bytes in [deep.into_bytes(), vec![b' '; 65 << 20]] {
        assert_eq!(refusal(bytes).kind(), ErrorKind::Limit);
    }
}

#[test]
fn every_encoding_gives_the_same_specification() {
    let marked = format!("\u{FEFF}{}", sound());
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{}", sound());
    for bytes in [
        marked.clone().into_bytes(),
        marked.replace('\n', "\r").into_bytes(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        latin.chars().map(|c| c as u8).collect(),
    ] {
        let mut ids = Ids::new();
        ids.add_bytes("a.ids", bytes).unwrap();
        let specification = &ids.specifications()[0];
        let requirements = Vec::from_iter(specification.requirements());
        assert_eq!(requirements, ["the attribute \"Name\" must be \"Tür & <\""]);
        assert_eq!(specification.line(), 2);
    }
}

#[test]
fn no_cut_or_gap_causes_a_panic() {
    let value = restriction("double", "minInclusive=1 enumeration=2");
    let sets = restriction("string", r"pattern=[a-c-[b]]\p{L}{1,2}");
    let facets = [
        part_of("IFCRELNESTS", "IFCWALL"),
        property(&sets, "A", "IFCREAL", &value),
    ];
    let text = document(&specification(&entity("IFCWALL", "X"), &facets.concat()));
    let (model, mut loaded) = (
        model("IFC4", "#1=IFCWALL(@,$,$,'X',$,$,$,.USERDEFINED.);"),
        0,
    );
    for at in 0..text.len() {
        refusal(&text[..at]);
        let mut ids = Ids::new();
        if ids
            .add_bytes("a.ids", [&text[..at], &text[at + 1..]].concat())
            .is_ok()
        {
            assert_eq!(ids.check(&model).verdicts().len(), 1);
            loaded += 1;
        }
    }
    assert!(loaded > 30);
}
