//! Legal Part 21 beyond a header and plain records, and the schema that new text names.

use ifc_model::any::IfcMaterial;
use ifc_model::{Draft, ErrorKind, ReadOptions, ValidateOptions};

use crate::*;

const ANCHOR: &str = "ANCHOR;\n<oak>=#1{note:'ENDSEC; #7'};\n<it's>=<b.ifc#2>;\nENDSEC;\n";
const SIGNATURE: &str = "SIGNATURE;\nMIIab/c+DATA\nxyz==\nENDSEC;\n";

fn add_material(model: &mut Model) -> u64 {
    let id = model
        .add(Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, "New"))
        .unwrap();
    model.get(id).unwrap().number()
}

#[test]
fn anchors_signatures_and_user_defined_records_are_kept() {
    let text = framed(&format!("{ANCHOR}DATA;\n{OAK}#2=!MINE(#1,'a');\nENDSEC;\n")) + SIGNATURE;
    let model = open(&text);
    assert_eq!(model.validate().findings(), []);
    assert_eq!(model.len(), 2);
    assert_eq!(normalized(&model).unwrap(), text);
    let refusal = as_xml(&model).unwrap_err().to_string();
    assert!(
        refusal.contains("ANCHOR") && refusal.contains("SIGNATURE"),
        "{refusal}"
    );
}

#[test]
fn an_edit_voids_a_signature_and_a_removal_an_anchor() {
    let mut model = open(&(framed(&format!("{ANCHOR}DATA;\n{OAK}ENDSEC;\n")) + SIGNATURE));
    let voids = |model: &Model, normalize| {
        let options = SaveOptions::new().normalize(normalize);
        model
            .write_with(Vec::new(), &options)
            .unwrap()
            .voids_signature()
    };
    assert!(!voids(&model, false) && voids(&model, true));
    rename_first(&mut model, "Ash");
    assert!(voids(&model, false) && model.to_bytes().ends_with(SIGNATURE.as_bytes()));
    assert_eq!(checks(&model), ["void-signature"]);
    let oak = model.by_number(1).unwrap().id();
    model.remove(oak).unwrap();
    assert_eq!(checks(&model), ["void-anchor", "void-signature"]);
}

#[test]
fn what_is_not_supported_gets_one_finding() {
    let list = "#4=IFCMATERIALLIST((#2));\n";
    let scope = |number| {
        format!(
            "#{number}=&SCOPE #{number}0=&SCOPE #{number}1=A(';');ENDSCOPE B();ENDSCOPE /#20/ C(#20);\n"
        )
    };
    let cases = [
        framed(&format!(
            "REFERENCE;\n#2=<a.ifc#b>;\n#5=<c>;\nENDSEC;\nDATA;\n{OAK}{list}ENDSEC;\n"
        )),
        file("#1=IFCMATERIAL(@1,@PI,$);\n#4=IFCMATERIAL(#WOOD,$,$);\n"),
        file(&format!("{OAK}{}{}{list}", scope(2), scope(5))),
        framed(&format!(
            "DATA('b',('OTHER'));\n#2=POINT();\n#5=LINE();\nENDSEC;\n\
             DATA('a',('IFC4'));\n{OAK}{list}ENDSEC;\nDATA('c',('OTHER'));\n#3=POINT();\nENDSEC;\n"
        ))
        .replacen("'IFC4'", "'OTHER','IFC4'", 1),
    ];
    for text in cases {
        let mut model = open(&text);
        let report = model.validate_with(&ValidateOptions::new().ignore("deprecated"));
        let [finding] = report.findings() else {
            panic!("{text}: {report:?}")
        };
        assert!(finding.message.contains("not supported"), "{finding}");
        assert!(model.instances().map(|it| it.number()).eq([1, 4]), "{text}");
        match normalized(&model) {
            Ok(normalized) => assert_eq!(normalized, text),
            Err(error) => assert!(error.to_string().contains("not supported"), "{error}"),
        }
        let number = add_material(&mut model);
        assert!(!text.contains(&format!("#{number}=")), "{text}");
        assert_eq!(
            contents(&ifc_model::from_bytes(model.to_bytes()).unwrap()),
            contents(&model)
        );
    }
}

#[test]
fn a_section_that_is_never_closed_does_not_swallow_the_data() {
    for start in ["ANCHOR;\n<a>=#1;\n", "REFERENCE;\n", "SIGNATURE\n"] {
        let model = open(&framed(&format!("{start}DATA;\n{OAK}ENDSEC;\n")));
        assert_eq!(
            (model.len(), checks(&model)),
            (1, vec!["unreadable-record".into()])
        );
        assert_eq!(normalized(&model).unwrap_err().kind(), ErrorKind::Lossy);
    }
}

#[test]
fn new_text_names_the_release_that_it_was_read_by() {
    let options = ReadOptions::new().schema("ifc4");
    let old_xml = "<ifcXML xmlns='http://www.iai-tech.org/ifcXML/IFC2x3/FINAL'><IfcMaterial id='i1' Name='Oak'/></ifcXML>";
    let from_xml = ifc_model::from_reader(old_xml.as_bytes(), &options).unwrap();
    let mut texts = vec![from_xml.to_bytes()];
    for name in ["IFC2X3", "IFC9", ""] {
        let text = file(OAK).replace("IFC4", name);
        let mut model = ifc_model::from_reader(text.as_bytes(), &options).unwrap();
        assert_eq!(model.to_bytes(), text.as_bytes());
        texts.extend([normalized(&model), as_xml(&model)].map(|it| it.unwrap().into_bytes()));
        rename_first(&mut model, "Ash");
        texts.push(model.to_bytes());
    }
    for text in texts {
        let model = ifc_model::from_bytes(text).unwrap();
        assert_eq!(model.header().schema_identifiers, ["IFC4"]);
        assert_eq!(checks(&model), [""; 0]);
    }
}

#[test]
fn the_refusal_of_a_release_names_the_way_out() {
    let xml = "<ifcXML xmlns='http://www.iai-tech.org/ifcXML/IFC2x2/FINAL'/>".to_owned();
    for text in ["IFC9", "AP203", ""]
        .map(|it| file(OAK).replace("IFC4", it))
        .into_iter()
        .chain([xml])
    {
        let error = ifc_model::from_bytes(text).unwrap_err().to_string();
        assert!(error.contains("--schema"), "{error}");
    }
}
