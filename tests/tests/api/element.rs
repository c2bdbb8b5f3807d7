//! What `element` and the conversions do with serde and with the types of one release.

use ifc_model::element::{self, PropertySet, PropertyValue};
use ifc_model::{Guid, Model, ifc4};
use serde_json::json;

fn model(data: &str) -> Model {
    let header = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;";
    ifc_model::from_bytes(format!("{header}DATA;{data}ENDSEC;END-ISO-10303-21;")).unwrap()
}

#[test]
fn properties_of_every_kind_go_through_serde() {
    let data = "#33=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('120'),$);
        #40=IFCMATERIAL('Brick',$,$);
        #4=IFCPROPERTYSET('0000000000000000000004',$,'Set',$,(#5,#6,#7,#8));
        #5=IFCPROPERTYBOUNDEDVALUE('Bounded',$,IFCREAL(0.9),$,$,IFCREAL(0.5));
        #6=IFCPROPERTYTABLEVALUE('Table',$,(IFCINTEGER(1)),(IFCREAL(2.5)),'2.5x',$,$,.LINEAR.);
        #7=IFCPROPERTYREFERENCEVALUE('Reference',$,'Finish',#40);
        #8=IFCCOMPLEXPROPERTY('Complex',$,'Pane',(#33));";
    let model = model(data);
    let set = PropertySet::read(model.by_number(4).unwrap());
    let expected = json!({
        "Bounded": {"lower": null, "upper": 0.9, "set_point": 0.5},
        "Table": {"defining": [1], "defined": [2.5], "expression": "2.5x", "interpolation": "LINEAR"},
        "Reference": {"id": 40, "entity": "IfcMaterial", "name": "Brick", "usage": "Finish"},
        "Complex": {"properties": {"FireRating": "120"}, "usage": "Pane", "discrimination": null, "quality": null},
    });
    for property in set.properties() {
        let (value, stored) = (property.in_file_units(), &expected[property.name()]);
        assert_eq!(&json!(value), stored);
        assert_eq!(
            serde_json::from_value::<PropertyValue>(stored.clone()).unwrap(),
            value
        );
    }
    assert_eq!(
        json!(set)["properties"][0],
        json!({"id": 5, "name": "Bounded", "kind": "bounded", "type": "IfcReal", "value": expected["Bounded"]})
    );
}

#[test]
fn the_functions_take_a_view_of_one_release() {
    let model = model(
        "#1=IFCWALL('a',$,$,$,$,$,$,$,$);#5=IFCWALLTYPE('b',$,'T',$,$,$,$,$,$,.STANDARD.);
         #4=IFCRELDEFINESBYTYPE('c',$,$,$,(#1),#5);",
    );
    let wall = model
        .by_number(1)
        .unwrap()
        .downcast::<ifc4::IfcWall>()
        .unwrap();
    assert_eq!(element::type_of(wall), model.by_number(5));
}

#[test]
fn a_guid_and_the_id_of_a_subtype_convert() {
    let guid = Guid::random();
    assert_eq!(ifc4::IfcGloballyUniqueId::from(guid).0, guid.to_string());

    let metre = ifc4::IfcSiUnit::new(ifc4::IfcUnitEnum::LengthUnit, ifc4::IfcSiUnitName::Metre);
    let metre = ifc4::Model::new().insert(metre).unwrap();
    assert_eq!(
        ifc4::IfcUnit::from(metre),
        ifc4::IfcUnit::IfcNamedUnit(metre.upcast())
    );
}
