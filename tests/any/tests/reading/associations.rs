use ifc_model::element::{Classification, MaterialForm, Units};

use crate::support::*;

const TYPED_WALL: &str =
    "#1=IFCWALL(@); #2=IFCWALLTYPE(@); #3=IFCRELDEFINESBYTYPE(@,$,$,$,(#1),#2);";

const MATERIALS: &str = "
    #10=IFCMATERIAL('Brick'); #11=IFCMATERIAL('Wool'); #12=IFCMATERIALLIST((#10,#99,#11));
    #20=IFCMATERIALLAYER(#10,115.); #21=IFCMATERIALLAYER($,40.); #22=IFCMATERIALLAYER(#10,240.);
    #23=IFCMATERIALLAYERSET((#20,#21,#22),'Cavity'); #24=IFCMATERIALLAYERSETUSAGE(#23,.AXIS2.,.POSITIVE.,5.);
    #4=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#2),#11);";

const NEWER_MATERIALS: &str = "
    #30=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,2.); #31=IFCMATERIALPROFILE('Web',$,#10,#30);
    #32=IFCMATERIALPROFILESET('Beam',$,(#31)); #33=IFCMATERIALPROFILESETUSAGE(#32);
    #34=IFCMATERIALPROFILE($,$,#11,#30); #35=IFCMATERIALPROFILESET($,$,(#34));
    #36=IFCMATERIALPROFILESETUSAGETAPERING(#32,$,$,#35);
    #40=IFCMATERIALCONSTITUENT('Core',$,#11,0.4,'Insulation'); #41=IFCMATERIALCONSTITUENTSET('Panel',$,(#40));";

fn assigning(material: u64) -> String {
    format!("#5=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#{material});")
}

#[test]
fn a_material_of_any_form_overrides_the_types() {
    for (assigned, form, name, materials) in [
        (10, MaterialForm::Single, Some("Brick"), vec![10]),
        (12, MaterialForm::List, None, vec![10, 11]),
        (20, MaterialForm::Layers, None, vec![10]),
        (24, MaterialForm::Layers, Some("Cavity"), vec![10]),
        (33, MaterialForm::Profiles, Some("Beam"), vec![10]),
        (36, MaterialForm::Profiles, Some("Beam"), vec![10, 11]),
        (41, MaterialForm::Constituents, Some("Panel"), vec![11]),
    ] {
        let model = model(
            "IFC4",
            &[TYPED_WALL, MATERIALS, NEWER_MATERIALS, &assigning(assigned)],
        );
        let (wall, material) = (object(&model, 1), object(&model, 1).material().unwrap());
        assert_eq!(
            (material.form(), material.name(), numbers(wall.materials())),
            (form, name, materials)
        );
        let part = material.parts()[0];
        match assigned {
            33 => assert_eq!(
                (part.name(), numbers(part.profile())),
                (Some("Web"), vec![30])
            ),
            41 => assert_eq!(
                (part.category(), part.fraction()),
                (Some("Insulation"), Some(0.4))
            ),
            _ => assert_eq!(material.owner().number(), 1),
        }
    }
}

#[test]
fn layers_have_their_thickness_in_every_release() {
    for release in RELEASES {
        let inheriting = model(release, &[TYPED_WALL, MATERIALS]);
        assert_eq!(numbers(object(&inheriting, 1).materials()), [11]);
        let model = model(
            release,
            &[MILLIMETRES, TYPED_WALL, MATERIALS, &assigning(24)],
        );
        let (material, units) = (object(&model, 1).material().unwrap(), Units::of(&model));
        let thicknesses = material
            .parts()
            .into_iter()
            .map(|it| it.thickness(&units).unwrap().unwrap());
        assert_eq!(Vec::from_iter(thicknesses), [0.115, 0.04, 0.24]);
        assert_eq!(
            material
                .layer_usage()
                .unwrap()
                .offset_from_reference_line()
                .unwrap(),
            5.0
        );
    }
}

fn codes<'m>(entries: impl IntoIterator<Item = Classification<'m>>) -> Vec<String> {
    let code = |it: Classification<'_>| {
        format!(
            "{}:{}",
            it.system_name().unwrap_or("-"),
            it.code().unwrap_or("-")
        )
    };
    entries.into_iter().map(code).collect()
}

#[test]
fn classifications_are_overridden_system_by_system() {
    let records = "#10=IFCCLASSIFICATION($,$,$,'Uni'); #11=IFCCLASSIFICATION($,$,$,'Omni');
        #12=IFCCLASSIFICATIONREFERENCE($,'EF',$,#10); #13=IFCCLASSIFICATIONREFERENCE($,'EF_25','Walls',#12);
        #14=IFCCLASSIFICATIONREFERENCE($,'EF_30',$,#10); #15=IFCCLASSIFICATIONREFERENCE($,'21',$,#11);
        #16=IFCCLASSIFICATIONREFERENCE($,'Loop',$,#16);
        #20=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#13); #21=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#2),#14);
        #22=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#2),#15); #23=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#2),#16);
        #30=IFCMATERIAL('Oak'); #31=IFCEXTERNALREFERENCERELATIONSHIP($,$,#15,(#30));
        #32=IFCMATERIALCLASSIFICATIONRELATIONSHIP((#10),#30);";
    let model = model("IFC4", &[TYPED_WALL, records]);
    let entries = object(&model, 1).classifications();
    assert_eq!(codes(entries.clone()), ["Uni:EF_25", "Omni:21", "-:Loop"]);
    assert_eq!(codes(entries[0].ancestors()), ["Uni:EF"]);
    assert_eq!(
        codes(Classification::all_of(model.by_number(30).unwrap())),
        ["Omni:21", "Uni:-"]
    );
}

#[test]
fn ifc2x3_has_references_and_notations() {
    let records = "#10=IFCCLASSIFICATION('S','1',$,'SfB'); #11=IFCCLASSIFICATIONREFERENCE($,'31',$,#10);
        #12=IFCCLASSIFICATIONNOTATIONFACET('21'); #13=IFCCLASSIFICATIONNOTATION((#12));
        #14=IFCCLASSIFICATIONITEM(#12,$,'Walls'); #15=IFCCLASSIFICATIONNOTATIONFACET('2');
        #16=IFCCLASSIFICATIONITEM(#15,#10,'Structure'); #17=IFCCLASSIFICATIONITEMRELATIONSHIP(#16,(#14));
        #20=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#11); #21=IFCRELASSOCIATESCLASSIFICATION(@,$,$,$,(#1),#13);";
    let model = model("IFC2X3", &[TYPED_WALL, records]);
    let entries = object(&model, 1).classifications();
    assert_eq!(codes(entries.clone()), ["SfB:31", "SfB:21"]);
    assert_eq!(
        (entries[1].name(), codes(entries[1].ancestors())),
        (Some("Walls"), vec!["SfB:2".to_owned()])
    );
}

#[test]
fn a_document_reads_the_same_by_its_reference_and_its_information() {
    for release in RELEASES {
        let document = match release {
            "IFC2X3" => {
                "#10=IFCDOCUMENTREFERENCE('a.pdf'); #11=IFCDOCUMENTINFORMATION('D1','Sheet',$,(#10));"
            }
            _ => {
                "#10=IFCDOCUMENTREFERENCE($,$,$,$,#11); #11=IFCDOCUMENTINFORMATION('D1','Sheet',$,'a.pdf');"
            }
        };
        let associations = "#20=IFCRELASSOCIATESDOCUMENT(@,$,$,$,(#1,#2),#10); #21=IFCRELASSOCIATESDOCUMENT(@,$,$,$,(#2),#11);";
        let model = model(release, &[TYPED_WALL, document, associations]);
        let documents = object(&model, 1).documents();
        let read = Vec::from_iter(
            documents
                .iter()
                .map(|it| [it.identification(), it.name(), it.location()]),
        );
        assert_eq!(
            read,
            [[Some("D1"), Some("Sheet"), Some("a.pdf")]; 2],
            "{release}"
        );
    }
}
