//! Attributes that become properties.

use crate::*;

#[test]
fn material_properties_go_to_the_standard_sets() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCMATERIAL('Steel');
        #2=IFCRELAXATION(0.1,0.6);
        #3=IFCMECHANICALSTEELMATERIALPROPERTIES(#1,$,210.,$,$,$,355.,$,$,$,$,$,(#2));
        #4=IFCPROPERTYSINGLEVALUE('Own',$,$,$);
        #5=IFCEXTENDEDMATERIALPROPERTIES(#1,(#4),'Text','Extra');
        #6=IFCGENERALMATERIALPROPERTIES(#1,$,$,$);",
    );
    assert_records(
        &upgraded,
        "#2
        #3=IFCMATERIALPROPERTIES('Pset_MaterialSteel',$,(#101,#104),#1);
        #100=IFCPROPERTYSINGLEVALUE('YoungModulus',$,IFCMODULUSOFELASTICITYMEASURE(210.),$);
        #101=IFCPROPERTYSINGLEVALUE('YieldStress',$,IFCPRESSUREMEASURE(355.),$);
        #104=IFCCOMPLEXPROPERTY('Relaxations 1',$,'IfcRelaxation',(#102,#103));
        #105=IFCMATERIALPROPERTIES('Pset_MaterialMechanical',$,(#100),#1);
        #5=IFCMATERIALPROPERTIES('Extra','Text',(#4),#1);
        #6=IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,(#106),#1);
        #106=IFCPROPERTYSINGLEVALUE('MolecularWeight',$,$,$);",
    );
}

#[test]
fn profile_properties_get_a_profile_and_keep_their_users() {
    let records = "#1=IFCGENERALPROFILEPROPERTIES('IPE',$,12.,$,$,$,$);
        #2=IFCBEAM(@,$,$,$,$,$,$);
        #3=IFCRELASSOCIATESPROFILEPROPERTIES(@,$,$,(#2),#1,$,$);";
    assert_records(
        &upgrade(IFC2X3, IFC4X3, records),
        "#100=IFCPROFILEDEF(.AREA.,'IPE');
        #101=IFCPROPERTYSINGLEVALUE('MassPerLength',$,IFCMASSPERLENGTHMEASURE(12.),$);
        #1=IFCPROFILEPROPERTIES('Pset_ProfileMechanical',$,(#101),#100);
        #3=IFCRELASSOCIATESPROFILEDEF(@,$,$,(#2),#100);",
    );
    assert_records(
        &upgrade(IFC2X3, IFC4, records),
        "#101=IFCMATERIALPROFILE($,$,$,#100,$,$);
        #3=IFCRELASSOCIATESMATERIAL(@,$,$,(#2),#102);",
    );
}

#[test]
fn a_material_list_becomes_constituents_or_its_only_material() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCMATERIAL('A');
        #2=IFCMATERIAL('B');
        #3=IFCMATERIALLIST((#1,#2));
        #4=IFCMATERIALLIST((#1));
        #5=IFCWALL(@,$,$,$,$,$,$);
        #6=IFCRELASSOCIATESMATERIAL(@,$,$,(#5),#4);",
    );
    assert_records(
        &upgraded,
        "#3=IFCMATERIALCONSTITUENTSET($,$,(#100,#101));
        #101=IFCMATERIALCONSTITUENT($,$,#2,$,$);
        #4\n#6=IFCRELASSOCIATESMATERIAL(@,$,$,(#5),#1);",
    );
}

#[test]
fn a_deprecated_attribute_joins_its_standard_set_unless_that_says_something_else() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4X3,
        "#1=IFCSTAIRFLIGHT(@,$,$,$,$,$,$,16,$,0.2,$);
        #2=IFCPROPERTYSINGLEVALUE('RiserHeight',$,IFCPOSITIVELENGTHMEASURE(0.19),$);
        #3=IFCPROPERTYSET(@,'Pset_StairFlightCommon',$,(#2));
        #4=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#3);",
    );
    assert_records(
        &upgraded,
        "#1=IFCSTAIRFLIGHT(@,$,$,$,$,$,$,$,$,$,$,$);
        #3=IFCPROPERTYSET(@,'Pset_StairFlightCommon',$,(#2,#100));
        #100=IFCPROPERTYSINGLEVALUE('NumberOfRiser',$,IFCCOUNTMEASURE(16),$);
        #101=IFCPROPERTYSINGLEVALUE('RiserHeight',$,IFCPOSITIVELENGTHMEASURE(0.2),$);
        #102=IFCPROPERTYSET(@,'FormerAttributes',$,(#101));",
    );
}

#[test]
fn a_shared_set_is_not_added_to() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCBUILDING(@,$,$,$,$,$,$,$,$,3.,$);
        #2=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$);
        #3=IFCPROPERTYSINGLEVALUE('OccupancyType',$,$,$);
        #4=IFCPROPERTYSET(@,'Pset_BuildingCommon',$,(#3));
        #5=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1,#2),#4);",
    );
    assert_records(
        &upgraded,
        "#4=IFCPROPERTYSET(@,'Pset_BuildingCommon',$,(#3));
        #101=IFCPROPERTYSET(@,'FormerAttributes',$,(#100));
        #102=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#101);",
    );
}

#[test]
fn addresses_become_the_standard_set() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCPOSTALADDRESS(.SITE.,$,$,$,('Main St 1'),$,$,$,$,$);
        #2=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,#1);
        #3=IFCTELECOMADDRESS($,$,$,('123'),$,$,$,$,$);
        #4=IFCORGANIZATION($,'Firm',$,$,(#1,#3));",
    );
    assert_records(
        &upgraded,
        "#1\n#3
        #2=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$);
        #100=IFCPROPERTYENUMERATEDVALUE('Purpose',$,(IFCLABEL('SITE')),$);
        #101=IFCPROPERTYLISTVALUE('AddressLines',$,(IFCLABEL('Main St 1')),$);
        #102=IFCPROPERTYSET(@,'Pset_Address',$,(#100,#101));
        #4=IFCORGANIZATION($,'Firm',$,$,$);
        #107=IFCACTOR(@,$,$,$,#4);
        #108=IFCPROPERTYSET(@,'Pset_Address',$,(#104,#105,#106));",
    );
}

#[test]
fn overriding_properties_replace_their_namesakes() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCWALL(@,$,$,$,$,$,$);
        #2=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);
        #3=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(1),$);
        #4=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(2),$);
        #5=IFCPROPERTYSET(@,'S',$,(#2,#3));
        #6=IFCRELOVERRIDESPROPERTIES(@,$,$,(#1),#5,(#4));",
    );
    assert_records(
        &upgraded,
        "#6=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#100);\n#100=IFCPROPERTYSET(@,'S',$,(#3,#4));",
    );
}

#[test]
fn an_associated_cost_becomes_a_property_that_refers_to_it() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCWALL(@,$,$,$,$,$,$);
        #2=IFCCOSTVALUE('Price',$,IFCMONETARYMEASURE(5.),$,$,$,'Net',$);
        #3=IFCRELASSOCIATESAPPLIEDVALUE(@,$,$,(#1),#2);",
    );
    assert_records(
        &upgraded,
        "#3\n#100=IFCPROPERTYREFERENCEVALUE('RelatingAppliedValue',$,$,#2);",
    );
}

#[test]
fn a_value_outside_its_range_gets_the_general_measure() {
    let upgraded = upgrade(IFC2X3, IFC4, "#1=IFCSTAIRFLIGHT(@,$,$,$,$,$,$,$,$,0.,$);");
    assert_records(
        &upgraded,
        "#100=IFCPROPERTYSINGLEVALUE('RiserHeight',$,IFCLENGTHMEASURE(0.),$);
        #101=IFCPROPERTYSET(@,'FormerAttributes',$,(#100));",
    );
}

#[test]
fn the_range_of_a_measure_is_what_its_rule_says() {
    let water =
        |level| format!("#1=IFCMATERIAL('W');\n#2=IFCWATERPROPERTIES(#1,$,$,$,$,$,{level},$);");
    assert_records(
        &upgrade(IFC2X3, IFC4, &water("14.")),
        "#100=IFCPROPERTYSINGLEVALUE('PHLevel',$,IFCPHMEASURE(14.),$);",
    );
    assert_records(
        &upgrade(IFC2X3, IFC4, &water("15.")),
        "#100=IFCPROPERTYSINGLEVALUE('PHLevel',$,IFCREAL(15.),$);",
    );
}

#[test]
fn a_set_that_becomes_a_standard_one_gets_a_warning() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4X3,
        "#1=IFCBUILDINGELEMENTPROXY(@,'P',$,$,$,$,$,$);
        #2=IFCPROPERTYSINGLEVALUE('Width',$,$,$);
        #3=IFCPROPERTYSET(@,'Pset_ProvisionForVoid',$,(#2));
        #4=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#3);",
    );
    let message = "Pset_ProvisionForVoid is no standard set in IFC2X3, and may not meet its definition in IFC4X3_ADD2";
    assert_eq!(messages(upgraded.warnings()), [(3, message)]);
}
