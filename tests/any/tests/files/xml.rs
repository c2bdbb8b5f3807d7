//! ifcXML as other programs write it and read it.

use crate::*;

fn document(content: &str) -> String {
    format!(
        "<ifcXML xmlns='http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2'>\n{content}</ifcXML>"
    )
}

#[test]
fn the_declared_schema_wins_over_a_stale_namespace() {
    for (namespace, expected) in [
        ("IFC2x2", &["schema-name"][..]),
        ("IFC2x3", &["schema-name"]),
        ("IFC4", &[]),
    ] {
        let text = format!(
            "<doc:iso_10303_28 xmlns:doc='urn:a' xmlns:ifc='http://www.iai-tech.org/ifcXML/{namespace}/FINAL'>
               <doc:express id='s' schema_name='ifc4'/>
               <ifc:uos><IfcMaterial id='i1'><Name>Oak</Name><Category>Wood</Category></IfcMaterial></ifc:uos>
             </doc:iso_10303_28>"
        );
        let model = ifc_model::from_bytes(text).unwrap();
        assert_eq!(contents(&model), ["#1 IfcMaterial('Oak',$,'Wood')"]);
        assert_eq!(checks(&model), expected);
    }
}

#[test]
fn xml_that_is_not_well_formed_is_refused_with_its_line() {
    let cases = [
        "<IfcMaterial Name='a<b'/>",
        "<IfcMaterial Name='&#0;'/>",
        "<IfcMaterial Name='&#x1F;'/>",
        "<IfcMaterial Name='&#+65;'/>",
        "<IfcMaterial Name='a\u{1}'/>",
        "<IfcMaterial Name='a\u{FFFF}'/>",
        "<IfcMaterial><Name>&#xFFFE;</Name></IfcMaterial>",
        "<IfcMaterial><Name>]]></Name></IfcMaterial>",
        "<IfcMaterial Name='a'Category='b'/>",
        "<IfcMaterial Name='a' Name='b'/>",
        "<IfcMaterial 1st='a'/>",
        "<Ifc$Material/>",
        "<!-- a -- b -->",
        "<?xml version='1.0'?>",
    ];
    for content in cases {
        let error = ifc_model::from_bytes(document(content))
            .expect_err(content)
            .to_string();
        assert!(error.starts_with("line 2 of the XML"), "{content}: {error}");
    }
    let legal = document("<IfcMaterial Name='\u{FFFD}&#1;>'/>");
    let model = ifc_model::from_bytes(format!("\n<?xml version='1.1'?>{legal}\0\u{1A}")).unwrap();
    assert_eq!(model.len(), 1);
}

#[test]
fn a_comment_cannot_end_early_in_part_21() {
    let model =
        ifc_model::from_bytes(document("<!-- *\n/ #2=A(); */ --><IfcMaterial Name='a'/>")).unwrap();
    assert_eq!((model.len(), checks(&model)), (1, vec![]));
}

#[test]
fn the_output_has_the_namespace_that_xbim_knows_and_no_empty_header() {
    let text = as_xml(&open(&file(OAK))).unwrap();
    assert!(text.contains(r#" xmlns:add2="http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2""#));
    assert!(!text.contains("header"), "{text}");
    assert_eq!(
        normalized(&ifc_model::from_bytes(text).unwrap()).unwrap(),
        file(OAK)
    );
}
