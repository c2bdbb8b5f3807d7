//! The conversions of geometry, styles, times, structures and relationships.

use crate::*;

const POINTS: &str = "#11=IFCCARTESIANPOINT((0.,0.,0.));
    #12=IFCCARTESIANPOINT((0.,0.,3.));
    #13=IFCCARTESIANPOINT((1.,0.,3.));";

#[test]
fn a_bezier_curve_gets_its_knots() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        &format!(
            "{POINTS}
        #1=IFCBEZIERCURVE(2,(#11,#12,#13),.UNSPECIFIED.,.F.,.F.);
        #2=IFCRATIONALBEZIERCURVE(2,(#11,#12,#13,#12,#11),.UNSPECIFIED.,.F.,.F.,(1.,2.,1.,2.,1.));"
        ),
    );
    assert_records(&upgraded, "#1=IFCBSPLINECURVEWITHKNOTS(2,(#11,#12,#13),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.PIECEWISE_BEZIER_KNOTS.);
        #2=IFCRATIONALBSPLINECURVEWITHKNOTS(2,(#11,#12,#13,#12,#11),.UNSPECIFIED.,.F.,.F.,(3,2,3),(0.,1.,2.),.PIECEWISE_BEZIER_KNOTS.,(1.,2.,1.,2.,1.));");
}

#[test]
fn face_sets_become_shells_unless_a_connection_needs_them() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        &format!(
            "{POINTS}
        #1=IFCPOLYLOOP((#11,#12,#13));
        #2=IFCFACEOUTERBOUND(#1,.T.);
        #3=IFCFACE((#2));
        #4=IFCCONNECTEDFACESET((#3));
        #5=IFCFACEBASEDSURFACEMODEL((#4));
        #6=IFCFACEBASEDSURFACEMODEL((#4));
        #7=IFCCONNECTIONSURFACEGEOMETRY(#6,$);
        #8=IFCANNOTATIONSURFACE(#5,$);
        #9=IFCPRESENTATIONLAYERASSIGNMENT('L',$,(#8),$);"
        ),
    );
    assert_records(
        &upgraded,
        "#4=IFCOPENSHELL((#3));
        #5=IFCSHELLBASEDSURFACEMODEL((#4));
        #6=IFCFACEBASEDSURFACEMODEL((#4));
        #7=IFCCONNECTIONSURFACEGEOMETRY(#6,$);
        #8
        #9=IFCPRESENTATIONLAYERASSIGNMENT('L',$,(#5),$);",
    );
}

#[test]
fn a_trapezium_becomes_its_outline() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCCARTESIANPOINT((10.,0.));
        #2=IFCDIRECTION((0.,2.));
        #3=IFCAXIS2PLACEMENT2D(#1,#2);
        #4=IFCTRAPEZIUMPROFILEDEF(.AREA.,'T',#3,4.,3.,2.,3.);",
    );
    assert_records(
        &upgraded,
        "#4=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,'T',#104);
        #100=IFCCARTESIANPOINT((11.,-3.));
        #101=IFCCARTESIANPOINT((11.,1.));
        #102=IFCCARTESIANPOINT((9.,3.));
        #103=IFCCARTESIANPOINT((9.,0.));
        #104=IFCPOLYLINE((#100,#101,#102,#103,#100));\n#105",
    );
}

#[test]
fn a_grid_placement_is_relative_to_its_grid() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCCARTESIANPOINT((0.,0.));
        #2=IFCCARTESIANPOINT((1.,0.));
        #3=IFCPOLYLINE((#1,#2));
        #4=IFCGRIDAXIS('A',#3,.T.);
        #5=IFCGRIDAXIS('1',#3,.T.);
        #6=IFCGRID(@,$,$,$,#93,$,(#4),(#5),$,$);
        #7=IFCVIRTUALGRIDINTERSECTION((#4,#5),(0.,0.));
        #8=IFCGRIDPLACEMENT(#7,$);",
    );
    assert_records(&upgraded, "#8=IFCGRIDPLACEMENT(#93,#7,$);");
}

#[test]
fn a_plain_context_becomes_a_geometric_one() {
    let upgraded = upgrade(IFC2X3, IFC4, "#1=IFCREPRESENTATIONCONTEXT('A','B');");
    assert_records(
        &upgraded,
        "#1=IFCGEOMETRICREPRESENTATIONCONTEXT('A','B',3,$,#91,$);",
    );
}

#[test]
fn styles_are_lifted_and_the_null_style_is_none() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        &format!(
            "{POINTS}
        #1=IFCCURVESTYLE('C',$,IFCPOSITIVELENGTHMEASURE(1.),$,$);
        #2=IFCPRESENTATIONSTYLEASSIGNMENT((#1,IFCNULLSTYLE(.NULL.)));
        #3=IFCSTYLEDITEM(#11,(#2,#1),$);
        #4=IFCPRESENTATIONSTYLEASSIGNMENT((IFCNULLSTYLE(.NULL.)));
        #5=IFCSTYLEDITEM(#12,(#4),$);
        #6=IFCSTYLEDREPRESENTATION(#92,$,$,(#5));"
        ),
    );
    assert_records(&upgraded, "#2\n#3=IFCSTYLEDITEM(#11,(#1),$);\n#4\n#5\n#6");
}

#[test]
fn hatching_and_fonts_take_their_new_forms() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCDIRECTION((0.,1.));
        #2=IFCVECTOR(#1,5.);
        #3=IFCONEDIRECTIONREPEATFACTOR(#2);
        #4=IFCCURVESTYLE('C',$,IFCPOSITIVELENGTHMEASURE(1.),$);
        #5=IFCFILLAREASTYLEHATCHING(#4,#3,$,$,0.);
        #6=IFCTEXTSTYLEFONTMODEL('Serif',$,$,$,$,IFCLENGTHMEASURE(2.));",
    );
    assert_records(
        &upgraded,
        "#3\n#5=IFCFILLAREASTYLEHATCHING(#4,#2,$,$,0.);
        #6=IFCTEXTSTYLEFONTMODEL('Serif',('Serif'),$,$,$,IFCLENGTHMEASURE(2.));",
    );
}

#[test]
fn dates_durations_and_task_times_become_iso_8601() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCCALENDARDATE(5,3,2020);
        #2=IFCCOORDINATEDUNIVERSALTIMEOFFSET(1,$,.AHEAD.);
        #3=IFCLOCALTIME(8,5,$,#2,$);
        #4=IFCDATEANDTIME(#1,#3);
        #5=IFCCLASSIFICATION('S','1',#1,'N');
        #6=IFCWORKSCHEDULE(@,$,$,$,'W',#4,$,$,90.,$,#1,$,.PLANNED.,$);
        #7=IFCTASK(@,'A',$,$,'1',$,$,.F.,$);
        #8=IFCTASK(@,'B',$,$,'2',$,$,.F.,$);
        #9=IFCRELSEQUENCE(@,$,$,#7,#8,60.,.FINISH_START.);
        #10=IFCSCHEDULETIMECONTROL(@,$,$,$,$,$,$,#4,$,$,$,$,3600.,$,$,$,$,.T.,$,$,$,$);
        #11=IFCRELASSIGNSTASKS(@,$,$,(#7),$,#6,#10);
        #12=IFCPROPERTYREFERENCEVALUE('Built',$,'First use',#1);",
    );
    assert_records(&upgraded, "#1\n#2\n#3\n#4\n#10
        #5=IFCCLASSIFICATION('S','1','2020-03-05','N',$,$,$);
        #6=IFCWORKSCHEDULE(@,$,$,$,'W','2020-03-05T08:05:00+01:00',$,$,'PT90S',$,'2020-03-05T00:00:00',$,.PLANNED.);
        #9=IFCRELSEQUENCE(@,$,$,#7,#8,#100,.FINISH_START.,$);
        #100=IFCLAGTIME($,$,$,IFCDURATION('PT60S'),.NOTDEFINED.);
        #7=IFCTASK(@,'A',$,$,'1',$,$,$,.F.,$,#101,$);
        #101=IFCTASKTIME($,$,$,$,'PT3600S','2020-03-05T08:05:00+01:00',$,$,$,$,$,$,$,.T.,$,$,$,$,$,$);
        #11=IFCRELASSIGNSTOCONTROL(@,$,$,(#7),$,#6);
        #12=IFCPROPERTYSINGLEVALUE('Built','First use',IFCDATE('2020-03-05'),$);");
}

#[test]
fn stiffnesses_axes_and_loads_take_their_new_forms() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4X3,
        &format!(
            "{POINTS}
        #1=IFCBOUNDARYNODECONDITION('N',-1.,0.,5.,-1.,$,2.);
        #2=IFCVERTEXPOINT(#11);
        #3=IFCVERTEXPOINT(#12);
        #4=IFCEDGE(#2,#3);
        #5=IFCTOPOLOGYREPRESENTATION(#92,'Reference','Edge',(#4));
        #6=IFCPRODUCTDEFINITIONSHAPE($,$,(#5));
        #7=IFCSTRUCTURALCURVEMEMBER(@,$,$,$,#93,#6,.RIGID_JOINED_MEMBER.);
        #8=IFCSTRUCTURALCURVECONNECTION(@,$,$,$,$,$,$);
        #14=IFCRELCONNECTSSTRUCTURALMEMBER(@,$,$,#7,#8,$,$,$,$);
        #9=IFCSTRUCTURALLOADLINEARFORCE($,1.,$,$,$,$,$);
        #10=IFCSTRUCTURALLINEARACTION(@,$,$,$,$,$,#9,.GLOBAL_COORDS.,.F.,$,.TRUE_LENGTH.);"
        ),
    );
    assert_records(&upgraded, "#1=IFCBOUNDARYNODECONDITION('N',IFCBOOLEAN(.T.),IFCLINEARSTIFFNESSMEASURE(0.),IFCLINEARSTIFFNESSMEASURE(5.),IFCBOOLEAN(.T.),$,IFCROTATIONALSTIFFNESSMEASURE(2.));
        #7=IFCSTRUCTURALCURVEMEMBER(@,$,$,$,#93,#6,.RIGID_JOINED_MEMBER.,#100);
        #100=IFCDIRECTION((1.,0.,0.));
        #8=IFCSTRUCTURALCURVECONNECTION(@,$,$,$,$,$,$,#101);
        #101=IFCDIRECTION((0.,0.,1.));
        #10=IFCSTRUCTURALLINEARACTION(@,$,$,$,$,$,#9,.GLOBAL_COORDS.,.F.,.TRUE_LENGTH.,.CONST.);");
}

#[test]
fn a_virtual_boundary_gets_a_virtual_element_in_the_storey() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,.ELEMENT.,$);
        #2=IFCSPACE(@,$,$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);
        #3=IFCRELAGGREGATES(@,$,$,#1,(#2));
        #4=IFCRELSPACEBOUNDARY(@,$,$,#2,$,$,.VIRTUAL.,.INTERNAL.);",
    );
    assert_records(
        &upgraded,
        "#4=IFCRELSPACEBOUNDARY(@,$,$,#2,#100,$,.VIRTUAL.,.INTERNAL.);
        #100=IFCVIRTUALELEMENT(@,$,$,$,$,$,$);
        #101=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#100),#1);",
    );
}

#[test]
fn flow_elements_take_the_entity_of_their_type() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCFLOWSEGMENT(@,$,$,$,$,$,$);
        #2=IFCPIPESEGMENTTYPE(@,'P',$,$,$,$,$,$,.RIGIDSEGMENT.);
        #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);
        #4=IFCFLOWTERMINAL(@,$,$,$,$,$,$);
        #5=IFCWASTETERMINALTYPE(@,'G',$,$,$,$,$,$,.GREASEINTERCEPTOR.);
        #6=IFCRELDEFINESBYTYPE(@,$,$,(#4),#5);
        #7=IFCFLOWTERMINAL(@,$,$,$,$,$,$);
        #8=IFCEQUIPMENTELEMENT(@,$,$,$,$,$,$);",
    );
    assert_records(
        &upgraded,
        "#1=IFCPIPESEGMENT(@,$,$,$,$,$,$,$);
        #4=IFCINTERCEPTOR(@,$,$,$,$,$,$,$);
        #5=IFCINTERCEPTORTYPE(@,'G',$,$,$,$,$,$,.GREASE.);
        #7=IFCDISTRIBUTIONFLOWELEMENT(@,$,$,'IfcFlowTerminal',$,$,$);
        #8=IFCDISTRIBUTIONELEMENT(@,$,$,'IfcEquipmentElement',$,$,$);",
    );
}

#[test]
fn deprecated_relationships_get_their_successors() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCPUMP(@,$,$,$,$,$,$,$);
        #2=IFCDISTRIBUTIONPORT(@,$,$,$,$,$,$,$,$);
        #3=IFCRELCONNECTSPORTTOELEMENT(@,$,$,#2,#1);
        #4=IFCSYSTEM(@,$,$,$);
        #5=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$);
        #6=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$);
        #7=IFCRELSERVICESBUILDINGS(@,'R',$,#4,(#5,#6));",
    );
    let again = upgraded.model().upgrade(IFC4X3.parse().unwrap()).unwrap();
    assert_records(&again, "#3=IFCRELNESTS(@,$,$,#1,(#2));");
    assert_eq!(messages(upgraded.warnings())[0].0, 3);
    assert_records(
        &upgraded,
        "#3=IFCRELCONNECTSPORTTOELEMENT(@,$,$,#2,#1);
        #7=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,'R',$,(#4),#5);
        #100=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,'R',$,(#4),#6);",
    );
}

#[test]
fn a_control_without_a_successor_becomes_a_group_with_properties() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCWALL(@,$,$,$,$,$,$);
        #2=IFCSERVICELIFE(@,$,$,$,.EXPECTEDSERVICELIFE.,50.);
        #3=IFCRELASSIGNSTOCONTROL(@,$,$,(#1),.PRODUCT.,#2);",
    );
    assert_records(
        &upgraded,
        "#2=IFCGROUP(@,$,$,'IfcServiceLife');
        #3=IFCRELASSIGNSTOGROUP(@,$,$,(#1),$,#2);
        #103=IFCPROPERTYSINGLEVALUE('ServiceLifeDuration',$,IFCTIMEMEASURE(50.),$);",
    );
}

#[test]
fn classifications_documents_and_costs_are_linked_the_new_way() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCCLASSIFICATION('S','1',$,'N');
        #2=IFCCLASSIFICATIONNOTATIONFACET('21');
        #3=IFCCLASSIFICATIONNOTATIONFACET('4');
        #4=IFCCLASSIFICATIONITEM(#2,#1,'Walls');
        #5=IFCCLASSIFICATIONITEM(#3,#1,'Brick');
        #6=IFCCLASSIFICATIONITEMRELATIONSHIP(#4,(#5));
        #7=IFCCLASSIFICATIONNOTATION((#2,#3));
        #8=IFCMATERIAL('Clay');
        #9=IFCMATERIALCLASSIFICATIONRELATIONSHIP((#7),#8);
        #10=IFCDOCUMENTREFERENCE('a.pdf',$,$);
        #11=IFCDOCUMENTELECTRONICFORMAT('pdf','application','pdf');
        #12=IFCDOCUMENTINFORMATION('D','Plan',$,(#10),$,$,$,$,$,$,$,$,#11,$,$,$,$);
        #13=IFCCOSTVALUE('Total',$,IFCMONETARYMEASURE(5.),$,$,$,'Net',$);
        #14=IFCCOSTVALUE('Part',$,IFCMONETARYMEASURE(5.),$,$,$,'Net',$);
        #15=IFCAPPLIEDVALUERELATIONSHIP(#13,(#14),.ADD.,$,$);
        #16=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
        #17=IFCMEASUREWITHUNIT(IFCMASSMEASURE(7.),#16);
        #18=IFCCREWRESOURCE(@,$,$,$,'R',$,$,#17);",
    );
    assert_records(
        &upgraded,
        "#4=IFCCLASSIFICATIONREFERENCE($,'21','Walls',#1,$,$);
        #5=IFCCLASSIFICATIONREFERENCE($,'4','Brick',#4,$,$);
        #7=IFCCLASSIFICATIONREFERENCE($,'21 4',$,$,$,$);
        #9=IFCEXTERNALREFERENCERELATIONSHIP($,$,#7,(#8));
        #10=IFCDOCUMENTREFERENCE('a.pdf',$,$,$,#12);
        #12=IFCDOCUMENTINFORMATION('D','Plan',$,$,$,$,$,$,$,$,$,$,'application/pdf',$,$,$,$);
        #13=IFCCOSTVALUE('Total',$,IFCMONETARYMEASURE(5.),$,$,$,'Net',$,.ADD.,(#14));
        #18=IFCCREWRESOURCE(@,$,$,$,'R',$,$,$,#100,$);
        #100=IFCQUANTITYWEIGHT('BaseQuantity',$,#16,7.,$);",
    );
}

#[test]
fn the_port_of_a_proxy_is_assigned_to_it() {
    let upgraded = upgrade(
        IFC2X3,
        IFC4,
        "#1=IFCBUILDINGELEMENTPROXY(@,'P',$,$,$,$,$,$);
        #2=IFCDISTRIBUTIONPORT(@,$,$,$,$,$,$);
        #3=IFCRELCONNECTSPORTTOELEMENT(@,$,$,#2,#1);",
    );
    assert_records(&upgraded, "#3=IFCRELASSIGNSTOPRODUCT(@,$,$,(#2),$,#1);");
}

#[test]
fn a_surface_feature_adheres_to_its_element_or_becomes_a_proxy() {
    let upgraded = lossy(
        IFC4,
        IFC4X3,
        "#1=IFCPLATE(@,$,$,$,$,$,$,$);
        #2=IFCSURFACEFEATURE(@,'A',$,$,$,$,$,.MARK.);
        #3=IFCRELAGGREGATES(@,$,$,#1,(#2));
        #4=IFCSURFACEFEATURE(@,'B',$,$,$,$,$,.MARK.);",
    );
    assert_records(
        &upgraded,
        "#3=IFCRELADHERESTOELEMENT(@,$,$,#1,(#2));
        #4=IFCBUILDINGELEMENTPROXY(@,'B',$,'IfcSurfaceFeature',$,$,$,$);",
    );
    assert_eq!(
        Vec::from_iter(upgraded.losses().iter().map(|it| it.instance)),
        [Some(4)]
    );
}

#[test]
fn varying_loads_become_a_configuration() {
    let upgraded = lossy(IFC2X3, IFC4, "#1=IFCSTRUCTURALLOADLINEARFORCE($,1.,$,$,$,$,$);
        #2=IFCSTRUCTURALLOADLINEARFORCE($,2.,$,$,$,$,$);
        #3=IFCSHAPEREPRESENTATION(#92,'Axis','GeometricSet',(#90));
        #4=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
        #5=IFCSHAPEASPECT((#3),$,$,.U.,#4);
        #6=IFCSTRUCTURALLINEARACTIONVARYING(@,$,$,$,#93,#4,#1,.GLOBAL_COORDS.,.F.,$,.TRUE_LENGTH.,#5,(#2));");
    assert_records(&upgraded, "#100=IFCSTRUCTURALLOADCONFIGURATION($,(#1,#2),$);
        #6=IFCSTRUCTURALCURVEACTION(@,$,$,$,#93,#4,#100,.GLOBAL_COORDS.,.F.,.TRUE_LENGTH.,.POLYGONAL.);");
    assert_eq!(
        messages(upgraded.losses()),
        [(
            6,
            "VaryingAppliedLoadLocation is #5, which has no place in IFC4"
        )]
    );
}

#[test]
fn a_curve_that_states_its_axis_keeps_it() {
    let upgraded = upgrade(
        IFC4,
        IFC4X3,
        "#1=IFCDIRECTION((0.,1.,0.));
        #2=IFCSTRUCTURALCURVEMEMBER(@,$,$,$,$,$,.CABLE.,#1);
        #3=IFCSTRUCTURALCURVECONNECTION(@,$,$,$,$,$,$,#1);
        #4=IFCRELCONNECTSSTRUCTURALMEMBER(@,$,$,#2,#3,$,$,$,$);",
    );
    assert_records(
        &upgraded,
        "#2=IFCSTRUCTURALCURVEMEMBER(@,$,$,$,$,$,.CABLE.,#1);
        #3=IFCSTRUCTURALCURVECONNECTION(@,$,$,$,$,$,$,#1);\n#100",
    );
}
