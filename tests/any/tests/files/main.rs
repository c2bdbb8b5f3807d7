//! What real files hold beside plain records, and what a save must keep.

mod archives;
#[cfg(unix)]
mod released;
mod replacing;
mod sections;
mod shortcut;
mod wrapping;
mod xml;

use ifc_model::{Format, Model, Result, SaveOptions, Value};

const OAK: &str = "#1=IFCMATERIAL('Oak',$,$);\n";

/// An IFC4 file with `body` after its header.
fn framed(body: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\n\
         {body}END-ISO-10303-21;\n"
    )
}

fn file(records: &str) -> String {
    framed(&format!("DATA;\n{records}ENDSEC;\n"))
}

/// Opens Part 21 text, and checks that a save gives it back.
#[track_caller]
fn open(text: &str) -> Model {
    let model = ifc_model::from_bytes(text).unwrap();
    assert!(
        model.to_bytes() == text.as_bytes(),
        "a save changes the bytes"
    );
    model
}

fn written(model: &Model, options: &SaveOptions) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    model.write_with(&mut bytes, options).map(|_| bytes)
}

fn normalized(model: &Model) -> Result<String> {
    let bytes = written(model, &SaveOptions::new().normalize(true))?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn as_xml(model: &Model) -> Result<String> {
    let bytes = written(model, &SaveOptions::new().format(Format::Xml))?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn contents(model: &Model) -> Vec<String> {
    let instances = model.instances();
    instances
        .map(|it| format!("{it}{}", Value::List(it.values())))
        .collect()
}

fn checks(model: &Model) -> Vec<String> {
    model
        .findings()
        .findings()
        .iter()
        .map(|it| it.check.clone())
        .collect()
}

fn rename_first(model: &mut Model, name: &str) {
    let id = model.instances().next().unwrap().id();
    model.set(id, "Name", name).unwrap();
}
