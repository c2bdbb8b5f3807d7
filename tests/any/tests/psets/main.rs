//! The standard property sets: their definitions, and reading and writing through typed keys.

mod every_key;
mod reading;
mod writing;

use ifc_model::any::{IfcObjectDefinition, IfcObjectDefinitionView};
use ifc_model::{AnyId, Model};

/// A project in millimetres and degrees Celsius, with the records. `G` stands for a GlobalId.
fn model(release: &str, records: &str) -> Model {
    let mut text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
         FILE_SCHEMA(('{release}'));ENDSEC;DATA;
         #90=IFCPROJECT(G,#94,'P',$,$,$,$,$,#91);#91=IFCUNITASSIGNMENT((#92,#93));
         #92=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
         #93=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
         #94=IFCOWNERHISTORY(#95,#98,$,.NOCHANGE.,$,$,$,0);#95=IFCPERSONANDORGANIZATION(#96,#97,$);
         #96=IFCPERSON($,'Berg',$,$,$,$,$,$);#97=IFCORGANIZATION($,'O',$,$,$);
         #98=IFCAPPLICATION(#97,'1','A','A');
         {records}ENDSEC;END-ISO-10303-21;"
    );
    while let Some(at) = text.find("(G,") {
        text.replace_range(at + 1..at + 2, &format!("'{at:022}'"));
    }
    ifc_model::from_bytes(text).unwrap()
}

fn id(model: &Model, number: u64) -> AnyId {
    model.by_number(number).unwrap().id()
}

fn object(model: &Model, number: u64) -> IfcObjectDefinitionView<'_> {
    model
        .by_number(number)
        .unwrap()
        .downcast::<IfcObjectDefinition>()
        .unwrap()
}

#[track_caller]
fn assert_error<T: std::fmt::Debug>(result: ifc_model::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}
