//! A passing and a failing model for each rule. In each case, `<good|bad>` marks where they differ.

use ifc_check::normative;

use crate::support::{IFC2X3, IFC4, IFC4X3, file, findings_of, model, readings};

pub struct Case {
    pub release: &'static str,
    /// The lines of the model, in pieces.
    pub lines: &'static [&'static str],
    /// The number of the one instance that is reported, and a part of the message.
    finding: (u64, &'static str),
}

fn check(code: &str, cases: &[Case]) {
    for case in cases {
        let [good, bad] = readings(&case.lines.join("\n"));
        assert_eq!(findings_of(&model(case.release, &good), code), [], "{good}");
        let findings = findings_of(&model(case.release, &bad), code);
        let [finding] = &findings[..] else {
            panic!("{findings:?} for {bad}");
        };
        assert_eq!(finding.instance, Some(case.finding.0), "{finding}");
        assert!(finding.message.contains(case.finding.1), "{finding}");
    }
}

/// Makes a test of each rule's cases, and a list of all.
macro_rules! cases {
    ($($rule:ident { $($release:ident [$($lines:expr),+] => $finding:expr;)+ })*) => {
        pub const CASES: &[(&str, &[Case])] = &[$((
            stringify!($rule),
            &[$(Case { release: $release, lines: &[$($lines),+], finding: $finding }),+],
        )),*];

        $(#[test]
        fn $rule() {
            let (code, cases) = CASES.iter().find(|it| it.0 == stringify!($rule)).unwrap();
            check(&code.to_uppercase(), cases);
        })*
    };
}

#[test]
fn ifc101() {
    let findings = |name| findings_of(&ifc_model::from_bytes(file(name, "")).unwrap(), "IFC101");
    for official in [IFC2X3, IFC4, IFC4X3] {
        assert_eq!(findings(official), []);
    }
    assert!(
        findings("IFC4X3")[0]
            .message
            .starts_with("FILE_SCHEMA is 'IFC4X3'")
    );
}

#[test]
fn every_rule_has_a_test() {
    let mut tested = Vec::from_iter(CASES.iter().map(|it| it.0.to_uppercase()));
    tested.push("IFC101".to_owned());
    tested.sort();
    let mut codes = Vec::from_iter(normative::rules().map(|rule| rule.code()));
    codes.sort();
    assert_eq!(tested, codes);
}

const SHAPE: &str = "#90 IfcProductDefinitionShape Representations=(#91)";
const POINTS: &str = "
    #81 IfcCartesianPoint Coordinates=(0.,0.,0.)
    #82 IfcCartesianPoint Coordinates=(1.,0.,0.)
    #83 IfcCartesianPoint Coordinates=(1.,1.,0.)
    #84 IfcCartesianPoint Coordinates=(0.,1.,0.)";
const LAYOUTS: &str = "
    #71 IfcAlignmentHorizontal
    #72 IfcAlignmentVertical
    #73 IfcAlignmentCant";
const TYPED: &str = "#60 IfcRelDefinesByType RelatedObjects=(#1) RelatingType=#2";
const ATTACHED: &str =
    "#60 IfcRelDefinesByProperties RelatedObjects=(#2) RelatingPropertyDefinition=#1";
const STOREY: &str = "#70 IfcBuildingStorey";
const METRE: &str = "#70 IfcSIUnit UnitType=.LENGTHUNIT. Name=.METRE.";

cases! {
    alb002 {
        IFC4X3 ["
            #1 IfcAlignment
            #2 <IfcAlignment|IfcWall>
            #3 IfcRelAggregates RelatingObject=#1 RelatedObjects=(#2)
        "] => (1, "it aggregates #2 IfcWall");
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignmentSegment DesignParameters=#2
            #2 <IfcAlignmentVerticalSegment|IfcAlignmentCantSegment>
            #3 IfcRelNests RelatingObject=#72 RelatedObjects=(#1)
        "] => (1, "give it an IfcAlignmentVerticalSegment");
    }
    alb003 {
        IFC4X3 ["
            #1 IfcAlignment
            #2 <IfcReferent|IfcWall>
            #3 IfcRelNests RelatingObject=#1 RelatedObjects=(#2)
        "] => (1, "it nests #2 IfcWall");
    }
    alb004 {
        IFC4X3 ["
            #1 IfcAlignment
            #2 IfcSite
            #3 IfcProject
            #4 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
            #5 IfcRelAggregates RelatingObject=<#3|#1> RelatedObjects=(#2)
        "] => (1, "not part of the project");
    }
    alb010 {
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignment
            #2 IfcReferent
            #3 IfcRelNests RelatingObject=#1 RelatedObjects=(#71<,#2|>)
        "] => (1, "nests no IfcReferent");
    }
    alb012 {
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignmentVerticalSegment HorizontalLength=100. StartGradient=0.01 EndGradient=0.03 RadiusOfCurvature=<5000.0005|5000.002> PredefinedType=.PARABOLICARC.
            #2 IfcAlignmentSegment DesignParameters=#1
            #3 IfcRelNests RelatingObject=#72 RelatedObjects=(#2)
        "] => (1, "make it 5000,");
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignmentVerticalSegment RadiusOfCurvature=5. PredefinedType=<.CIRCULARARC.|.CONSTANTGRADIENT.>
            #2 IfcAlignmentSegment DesignParameters=#1
            #3 IfcRelNests RelatingObject=#72 RelatedObjects=(#2)
        "] => (1, "unset the radius");
    }
    alb015 {
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignmentVerticalSegment HorizontalLength=<0.|7.>
            #2 IfcAlignmentSegment DesignParameters=#1
            #3 IfcRelNests RelatingObject=#72 RelatedObjects=(#2)
        "] => (72, "#2, is 7 long");
    }
    alb021 {
        IFC4X3 [LAYOUTS, SHAPE, "
            #1 IfcAlignment Representation=#90
            #2 IfcRelNests RelatingObject=#1 RelatedObjects=(#71<,#72|>)
            #91 IfcShapeRepresentation Items=(#3)
            #3 IfcGradientCurve
        "] => (1, "has no vertical layout");
    }
    alb022 {
        IFC4X3 [LAYOUTS, SHAPE, "
            #1 IfcAlignment Representation=#90
            #2 IfcRelNests RelatingObject=#1 RelatedObjects=(#71)
            #91 IfcShapeRepresentation Items=(#3)
            #3 IfcCompositeCurve Segments=(#4)
            #4 IfcCurveSegment
            #5 IfcRelNests RelatingObject=#71 RelatedObjects=(#6)
            #6 IfcAlignmentSegment DesignParameters=#7
            #7 IfcAlignmentHorizontalSegment PredefinedType=<.LINE.|.HELMERTCURVE.>
        "] => (71, "it needs 2 curve segments, but #3 IfcCompositeCurve has 1");
    }
    alb023 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentSegment Representation=#90 DesignParameters=#2
            #2 IfcAlignmentHorizontalSegment PredefinedType=.CLOTHOID.
            #91 IfcShapeRepresentation Items=(#3)
            #3 IfcCurveSegment ParentCurve=#4
            #4 <IfcClothoid|IfcCircle>
        "] => (1, "use an IfcClothoid");
    }
    alb030 {
        IFC4X3 ["
            #1 IfcAlignment ObjectPlacement=#2
            #2 <IfcLocalPlacement|IfcGridPlacement>
        "] => (1, "placed by #2 IfcGridPlacement");
    }
    alb031 {
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignment
            #2 IfcRelNests RelatingObject=#1 RelatedObjects=(#71<,#72|>,#73)
        "] => (1, "1 horizontal, 0 vertical and 1 cant");
    }
    alb032 {
        IFC4X3 [LAYOUTS, "
            #1 IfcAlignment
            #2 IfcAlignment
            #3 IfcRelAggregates RelatingObject=#1 RelatedObjects=(#2)
            #4 IfcRelNests RelatingObject=#1 RelatedObjects=(#71)
            #5 IfcRelNests RelatingObject=#2 RelatedObjects=(<#72|#73>)
        "] => (2, "as a child");
    }
    als004 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentSegment Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Axis' RepresentationType='<Segment|Curve2D>' Items=(#2)
            #2 IfcCurveSegment
        "] => (91, "use Segment");
    }
    als005 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignment Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Axis' RepresentationType='Curve3D' Items=(#2)
            #2 <IfcIndexedPolyCurve|IfcCompositeCurve>
        "] => (91, "the item #2 IfcCompositeCurve");
    }
    als006 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentHorizontal Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='<Axis|Body>' RepresentationType='Curve2D' Items=(#2)
            #2 IfcPolyline
        "] => (91, "use Axis");
    }
    als007 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentVertical Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Axis' RepresentationType='Curve3D' Items=(#2)
            #2 <IfcGradientCurve|IfcPolyline>
        "] => (91, "use an IfcGradientCurve");
    }
    als008 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentCant Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Axis' RepresentationType='<Curve3D|Curve2D>' Items=(#2)
            #2 IfcSegmentedReferenceCurve
        "] => (91, "use Curve3D");
    }
    als010 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignmentSegment Representation=#90 DesignParameters=#2
            #2 IfcAlignmentCantSegment PredefinedType=<.CONSTANTCANT.|.HELMERTCURVE.>
            #91 IfcShapeRepresentation Items=(#3)
            #3 IfcCurveSegment
        "] => (91, "with 1 item; give it 2");
    }
    als011 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignment Representation=#90
            #91 IfcShapeRepresentation Items=(#2)
            #2 IfcGradientCurve Segments=(#4) BaseCurve=#3
            #3 IfcCompositeCurve Segments=(#4,#5)
            #4 IfcCurveSegment
            #5 <IfcCurveSegment|IfcCompositeCurveSegment>
        "] => (3, "it mixes #4 IfcCurveSegment with #5");
    }
    als012 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignment Representation=#90
            #91 IfcShapeRepresentation Items=(#2)
            #2 IfcCompositeCurve Segments=(#3)
            #3 IfcCurveSegment SegmentStart=<IFCLENGTHMEASURE|IFCPARAMETERVALUE>(0.)
        "] => (3, "SegmentStart has the type");
    }
    als015 {
        IFC4X3 [SHAPE, "
            #1 IfcAlignment Representation=#90
            #91 IfcShapeRepresentation Items=(#2)
            #2 IfcCompositeCurve Segments=(#3)
            #3 IfcCurveSegment SegmentLength=IFCLENGTHMEASURE(0.) Transition=.<DIS|>CONTINUOUS.
        "] => (2, "make it DISCONTINUOUS");
    }
    bbx001 {
        IFC2X3 [SHAPE, "
            #1 IfcWall Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Box' RepresentationType='<BoundingBox|Brep>' Items=(#2)
            #2 IfcBoundingBox
        "] => (91, "its type is 'Brep'");
    }
    blt001 {
        IFC4 ["
            #1 IfcDoorType OperationType=<.USERDEFINED.|.REVOLVING.> UserDefinedOperationType='Pivot'
        "] => (1, "set that to USERDEFINED");
    }
    blt002 {
        IFC4 [TYPED, "
            #1 IfcWindow <|PartitioningType=.NOTDEFINED.>
            #2 IfcWindowType
        "] => (1, "but #2 IfcWindowType decides that");
    }
    blt003 {
        IFC2X3 ["
            #1 IfcStair
            #2 <IfcStairFlight|IfcMember>
            #3 IfcRelAggregates RelatingObject=#1 RelatedObjects=(#2)
        "] => (1, "the part #2 IfcMember");
    }
    brp002 {
        IFC4 [POINTS, "
            #1 IfcOpenShell CfsFaces=(#2,#3)
            #2 IfcFace Bounds=(#4)
            #3 IfcFace Bounds=(#5)
            #4 IfcFaceOuterBound Bound=#6 Orientation=.T.
            #5 IfcFaceOuterBound Bound=#7 Orientation=.T.
            #6 IfcPolyLoop Polygon=(#81,#82,#83)
            #7 IfcPolyLoop Polygon=(#84,#8,#9)
            #8 IfcCartesianPoint Coordinates=(-0.,0.,<0.|5.>)
            #9 IfcCartesianPoint Coordinates=(7.,7.,7.)
        "] => (1, "2 separate pieces");
    }
    brp003 {
        IFC4 [POINTS, "
            #1 IfcFace Bounds=(#2)
            #2 IfcFaceOuterBound Bound=#3 Orientation=.T.
            #3 IfcPolyLoop Polygon=(#81,#82,#83,#4)
            #4 IfcCartesianPoint Coordinates=(0.,1.,<0.00003|0.00005>)
        "] => (1, "from the plane of the face");
        IFC4 [POINTS, "
            #1 IfcFace Bounds=(#2)
            #2 IfcFaceOuterBound Bound=#3 Orientation=.T.
            #3 IfcPolyLoop Polygon=(#81,#82,#83,#4)
            #4 IfcCartesianPoint Coordinates=(0.,1.,0.01)
            #5 IfcOpenShell CfsFaces=(#1)
            #6 IfcShellBasedSurfaceModel SbsmBoundary=(#5)
            #7 IfcShapeRepresentation ContextOfItems=#8 Items=(#6)
            #8 IfcGeometricRepresentationSubContext ParentContext=#9
            #9 IfcGeometricRepresentationContext Precision=<0.01|0.001>
        "] => (1, "the precision is 0.001;");
    }
    gem001 {
        IFC4 ["
            #1 IfcTriangulatedFaceSet Coordinates=#2 Closed=.T. CoordIndex=((1,3,2),(1,2,4),(2,3,5),<(3,1,4)|(1,3,4)>)
            #2 IfcCartesianPointList3D CoordList=((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.),(0.,0.,1.))
        "] => (1, "runs the same way in both its faces");
        IFC4 ["
            #1 IfcPolygonalFaceSet Coordinates=#2 Closed=<.F.|.T.> Faces=(#3)
            #3 IfcIndexedPolygonalFace CoordIndex=(1,2,3)
            #2 IfcCartesianPointList3D CoordList=((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.),(0.,0.,1.))
        "] => (1, "3 faulty edges: the one from (0, 0, 0) to (1, 0, 0) belongs to one face only");
        IFC2X3 [POINTS, "
            #1 IfcClosedShell CfsFaces=(#2,#3)
            #2 IfcFace Bounds=(#4)
            #3 IfcFace Bounds=(#5)
            #4 IfcFaceOuterBound Bound=#6 Orientation=.T.
            #5 IfcFaceOuterBound Bound=#6 Orientation=<.F.|.T.>
            #6 IfcPolyLoop Polygon=(#81,#82,#83)
            #7 IfcFacetedBrep Outer=#1
        "] => (1, "runs the same way");
    }
    gem002 {
        IFC2X3 [SHAPE, "
            #1 IfcSpace Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Body' RepresentationType='<SweptSolid|Brep>' Items=(#2)
            #2 IfcFacetedBrep
        "] => (1, "add a 'FootPrint'");
        IFC4 [SHAPE, "
            #1 IfcSpace Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='<Body|Box>' RepresentationType='Clipping' Items=(#2)
            #2 IfcFacetedBrep
        "] => (1, "it has no 'Body'");
    }
    gem003 {
        IFC4 ["
            #1 IfcWall Representation=#2
            #2 IfcProductDefinitionShape Representations=(#3,#4)
            #3 IfcShapeRepresentation RepresentationIdentifier='Body'
            #4 IfcShapeRepresentation RepresentationIdentifier='<Axis|Body>'
        "] => (1, "both #3 and #4 is 'Body'");
    }
    gem004 {
        IFC4 [SHAPE, "
            #1 IfcWall Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='<FootPrint|Footprint>' RepresentationType='Curve2D' Items=(#2)
            #2 IfcPolyline
        "] => (91, "is 'Footprint'; use FootPrint");
        IFC2X3 [SHAPE, "
            #1 IfcWall Representation=#90
            #91 IfcShapeRepresentation RepresentationIdentifier='Anything' RepresentationType='<Curve2D|Curve3D>' Items=(#2)
            #2 IfcPolyline
        "] => (91, "RepresentationType is 'Curve3D'");
    }
    gem011 {
        IFC4X3 [SHAPE, "
            #1 IfcWall Representation=#90
            #91 IfcShapeRepresentation Items=(#2)
            #2 IfcGradientCurve Segments=(#3)
            #3 <IfcCurveSegment|IfcCompositeCurveSegment>
        "] => (2, "use only IfcCurveSegment");
    }
    gem051 {
        IFC2X3 ["
            #1 IfcProject RepresentationContexts=(#2)
            #2 IfcGeometricRepresentationContext ContextType='<Model|Design>'
        "] => (2, "use Model, Plan or NotDefined");
    }
    gem052 {
        IFC4 ["
            #1 IfcGeometricRepresentationContext
            <#2 IfcGeometricRepresentationSubContext ContextIdentifier='Body' ParentContext=#1|>
        "] => (1, "it has no subcontext");
    }
    gem111 {
        IFC4 [POINTS, "
            #1 IfcPolyline Points=(#81,#82,#83,<#81|#2>)
            #2 IfcCartesianPoint Coordinates=(0.,0.,0.)
        "] => (1, "end it in #81 itself");
        IFC4 [POINTS, "
            #1 IfcPolyLoop Polygon=(#81,#82,#83,#2)
            #2 IfcCartesianPoint Coordinates=(1.,0.,<0.00002|0.000005>)
        "] => (1, "its points 2 and 4 are both at (1, 0, 0)");
    }
    gem112 {
        IFC4 ["
            #1 IfcIndexedPolyCurve Points=#2
            #2 IfcCartesianPointList2D CoordList=((0.,0.),(1.,0.),(1.,<1.|0.000001>),(0.,0.))
        "] => (1, "both at (1, 0, 0)");
    }
    gem113 {
        IFC4 ["
            #1 IfcIndexedPolyCurve Points=#2 Segments=(IFCARCINDEX((1,2,3)))
            #2 IfcCartesianPointList2D CoordList=((2.,5.),(1.,<5.001|5.000001>),(0.,5.))
        "] => (1, "is straight");
    }
    grf001 {
        IFC4X3 ["
            #1 IfcGeometricRepresentationContext
            #2 IfcGeometricRepresentationContext ContextType='Plan'
            #3 IfcMapConversion SourceCRS=#1 TargetCRS=#5
            #4 IfcMapConversion SourceCRS=#2 TargetCRS=#6
            #5 IfcProjectedCRS Name='EPSG:25832'
            #6 IfcProjectedCRS Name='EPSG:<25832|25833>'
        "] => (2, "another coordinate operation than the context #1");
    }
    grf003 {
        IFC4 ["
            #1 IfcBuilding
            <#2 IfcProjectedCRS|>
        "] => (1, "add an IfcProjectedCRS");
    }
    grf005 {
        IFC4 [METRE, "
            #1 IfcMapConversion TargetCRS=#2
            #2 IfcProjectedCRS Name='EPSG:<25832|2277>'
            #3 IfcProject UnitsInContext=#4
            #4 IfcUnitAssignment Units=(#70)
        "] => (1, "EPSG:2277 is measured by the US survey foot");
        IFC4 [METRE, "
            #1 IfcMapConversion TargetCRS=#2 Scale=<0.001|1000.>
            #2 IfcProjectedCRS Name='Local' MapUnit=#5
            #5 IfcSIUnit UnitType=.LENGTHUNIT. Prefix=.MILLI. Name=.METRE.
            #3 IfcProject UnitsInContext=#4
            #4 IfcUnitAssignment Units=(#70)
        "] => (1, "right by the IFC documentation, so keep it, but the service expects 0.001");
    }
    grf006 {
        IFC4X3 ["
            #1 IfcProjectedCRS Name='WKT'
            <#2 IfcWellKnownText CoordinateReferenceSystem=#1|>
        "] => (1, "add an IfcWellKnownText");
    }
    grf008 {
        IFC4X3 ["
            #1 IfcRigidOperation FirstCoordinate=IFCPLANEANGLEMEASURE(1.) SecondCoordinate=<IFCLENGTHMEASURE|IFCAREAMEASURE>(1.)
        "] => (1, "SecondCoordinate has the type");
    }
    grp001 {
        IFC2X3 ["
            #1 IfcGroup
            #2 IfcSystem
            #3 IfcGroup
            #4 IfcRelAssignsToGroup RelatingGroup=#1 RelatedObjects=(#2,#3)
            #5 IfcRelAssignsToGroup RelatingGroup=#2 RelatedObjects=(<#3|#1>)
        "] => (4, "closes a cycle");
    }
    ifc102 {
        IFC4 ["
            #1 IfcWall<|StandardCase>
        "] => (1, "IfcWallStandardCase is deprecated: Use IfcWall.");
        IFC4X3 ["
            #1 IfcBuildingStorey Elevation=<0.|3.>
        "] => (1, "Elevation is deprecated");
        IFC4X3 ["
            #1 IfcBuildingElementProxy<Type|> PredefinedType=.PROVISIONFORVOID.
        "] => (1, "PROVISIONFORVOID is deprecated");
        IFC2X3 ["
            #1 IfcPropertySet Name='<Drawing|Pset_Draughting>'
        "] => (1, "Pset_Draughting is deprecated");
    }
    ifc106 {
        IFC4 [SHAPE, "
            #1 IfcWall Representation=#90
            #91 IfcShapeRepresentation Items=(#2)
            #2 IfcPolyline
            #3 IfcStyledItem <Item=#2|>
        "] => (3, "use it or remove it");
        IFC4 ["
            #1 IfcRelAssociatesMaterial RelatingMaterial=#2
            #2 IfcMaterial
            #3 IfcMaterial
            #4 IfcMaterialRelationship RelatingMaterial=#2 RelatedMaterials=(#3)
            <#5 IfcRelAssociatesMaterial RelatingMaterial=#3|>
        "] => (3, "use it or remove it");
    }
    mpd001 {
        IFC4 ["
            #1 IfcShapeRepresentation RepresentationIdentifier='Body' Items=(#2)
            #2 IfcMappedItem MappingSource=#3
            #3 IfcRepresentationMap MappedRepresentation=#4
            #4 IfcShapeRepresentation RepresentationIdentifier='<Body|Axis>'
        "] => (1, "but maps #4, which is 'Axis'");
    }
    ojp001 {
        IFC2X3 ["
            #1 IfcSlab ObjectPlacement=#3
            #2 IfcRoof ObjectPlacement=#4
            #3 IfcLocalPlacement <PlacementRelTo=#4|>
            #4 IfcLocalPlacement
            #5 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
        "] => (1, "place it relative to #4");
    }
    ojt001 {
        IFC4 [TYPED, "
            #1 IfcWall PredefinedType=.SHEAR.
            #2 IfcWallType PredefinedType=<.NOTDEFINED.|.SHEAR.>
        "] => (1, "#2 IfcWallType decides that");
        IFC4X3 ["
            #1 IfcTaskType PredefinedType=.USERDEFINED. <ProcessType='Curing'|>
        "] => (1, "ProcessType is unset");
    }
    pjs001 {
        IFC2X3 [METRE, "
            #1 IfcConversionBasedUnit UnitType=.LENGTHUNIT. Name='FOOT' ConversionFactor=#2
            #2 IfcMeasureWithUnit ValueComponent=IFCLENGTHMEASURE(<0.3048|0.305>) UnitComponent=#70
            #3 IfcProject UnitsInContext=#4
            #4 IfcUnitAssignment Units=(#1)
        "] => (1, "make it 0.3048");
        IFC4 [METRE, "
            #1 IfcConversionBasedUnit UnitType=.LENGTHUNIT. Name='<foot|ft>' ConversionFactor=#2
            #2 IfcMeasureWithUnit ValueComponent=IFCLENGTHMEASURE(0.3048) UnitComponent=#70
            #3 IfcProject UnitsInContext=#4
            #4 IfcUnitAssignment Units=(#1)
        "] => (1, "'ft' is no listed name");
    }
    pjs002 {
        IFC4 ["
            #1 IfcWall<Type|>
            #2 IfcProject
            #3 IfcRelDeclares RelatingContext=#2 RelatedDefinitions=(#1)
        "] => (1, "the project declares it");
    }
    pjs003 {
        IFC4 ["
            #1 IfcWall GlobalId='<3|4>tA4DSHd50le6Ov9Yu0I9X'
        "] => (1, "give it a new GlobalId");
    }
    pjs101 {
        IFC4 ["
            #1 IfcProject
            #2 IfcProject<Library|>
        "] => (2, "#1 is a project too");
    }
    pse001 {
        IFC4 ["
            #1 IfcPropertySet Name='Pset_<WallCommon|Mine>'
        "] => (1, "IFC4 has no standard set of that name");
        IFC2X3 [ATTACHED, "
            #1 IfcPropertySet Name='Pset_WallCommon'
            #2 <IfcWallStandardCase|IfcSlab>
        "] => (1, "attached to #2 IfcSlab, but it is for IfcWall");
        IFC2X3 [ATTACHED, "
            #1 IfcPropertySet Name='Pset_ActuatorTypeElectricActuator'
            #2 IfcActuatorType PredefinedType=.<ELECTRIC|HYDRAULIC>ACTUATOR.
        "] => (1, "it is for IfcActuatorType/ELECTRICACTUATOR");
        IFC4 ["
            #1 IfcPropertySet Name='Pset_WallCommon' HasProperties=(#3)
            #3 IfcPropertySingleValue Name='<Is|>External'
        "] => (1, "'External' (#3) is not in the standard set");
        IFC4 ["
            #1 IfcPropertySet Name='Pset_WallCommon' HasProperties=(#3)
            #3 IfcProperty<Enumerated|Single>Value Name='Status'
        "] => (1, "make it an IfcPropertyEnumeratedValue");
        IFC4X3 ["
            #1 IfcPropertySet Name='Pset_WallCommon' HasProperties=(#3)
            #3 IfcPropertyEnumeratedValue Name='Status' EnumerationValues=(IFCLABEL('<NEW|OLD>'))
        "] => (1, "is 'OLD'; use DEMOLISH");
        IFC4 ["
            #1 IfcPropertySet Name='Pset_WallCommon' HasProperties=(#3)
            #3 IfcPropertySingleValue Name='IsExternal' NominalValue=<IFCBOOLEAN|IFCLOGICAL>(.T.)
        "] => (1, "make it an IfcBoolean");
    }
    pse002 {
        IFC4 ["
            #1 IfcPropertySet Name='<Psé|PSet>_Revit'
        "] => (1, "a prefix of your own");
    }
    qty001 {
        IFC4 ["
            #1 IfcElementQuantity Name='Qto_WallBaseQuantities' MethodOfMeasurement='BaseQuantities' Quantities=(#2)
            #2 IfcQuantity<Length|Area> Name='Height'
        "] => (1, "make it an IfcQuantityLength");
        IFC4 [ATTACHED, "
            #1 IfcElementQuantity Name='Qto_WallBaseQuantities' MethodOfMeasurement='BaseQuantities'
            #2 IfcWall<|Type>
        "] => (1, "it is not for types");
        IFC2X3 ["
            #1 IfcElementQuantity Name='Qto_Mine' <MethodOfMeasurement='BaseQuantities'|>
        "] => (1, "set it to 'BaseQuantities'");
    }
    sps001 {
        IFC2X3 ["
            #1 IfcBuilding
            #2 IfcSite
            #3 IfcProject
            #4 IfcRelAggregates RelatingObject=<#2|#3> RelatedObjects=(#1)
        "] => (1, "aggregate it into the IfcSite");
    }
    sps002 {
        IFC4 ["
            #1 IfcBuildingStorey
            #2 <IfcBuilding|IfcSite>
            #3 IfcProject
            #4 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
            #5 IfcRelAggregates RelatingObject=#3 RelatedObjects=(#2)
        "] => (1, "aggregate it into an IfcBuilding or IfcBuildingStorey");
        IFC4X3 ["
            #1 <IfcAlignment|IfcBeam>
            #2 IfcProject
            #3 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
        "] => (1, "#2 IfcProject cannot have it as a part");
    }
    sps003 {
        IFC4 [STOREY, "
            #1 IfcSlab
            #2 IfcRoof
            #3 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
            #4 IfcRelContainedInSpatialStructure RelatingStructure=#70 RelatedElements=(#2<|,#1>)
        "] => (1, "take it out of #4");
    }
    sps005 {
        IFC2X3 [STOREY, "
            #1 IfcSlab
            #2 IfcRoof
            #3 IfcRelAggregates RelatingObject=#2 RelatedObjects=(#1)
            #4 IfcRelContainedInSpatialStructure RelatingStructure=#70 RelatedElements=(#2<|,#1>)
        "] => (1, "both contained and aggregated");
        IFC4 ["
            #1 IfcOpeningElement
            <#2 IfcRelVoidsElement RelatedOpeningElement=#1|>
        "] => (1, "it voids nothing");
    }
    sps007 {
        IFC4 [STOREY, "
            #1 IfcWall
            <#2 IfcRelContainedInSpatialStructure RelatingStructure=#70 RelatedElements=(#1)|>
        "] => (1, "add it to an IfcRelContainedInSpatialStructure");
        IFC2X3 [STOREY, "
            #1 IfcGrid
            <#2 IfcRelContainedInSpatialStructure RelatingStructure=#70 RelatedElements=(#1)|>
        "] => (1, "add it to an IfcRelContainedInSpatialStructure");
    }
    sps008 {
        IFC4 ["
            #1 <IfcBuilding|IfcSite> Representation=#2
            #2 IfcProductDefinitionShape
        "] => (1, "a shape of its own");
    }
    swe001 {
        IFC2X3 [POINTS, "
            #9 IfcArbitraryClosedProfileDef OuterCurve=#1
            #1 IfcPolyline Points=(#81,#82,<#83,#84|#84,#83>,#81)
        "] => (1, "at (0.5, 0.5, 0)");
        IFC4 ["
            #9 IfcArbitraryClosedProfileDef OuterCurve=#1
            #1 IfcIndexedPolyCurve Points=#2 Segments=(IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5)),IFCLINEINDEX((5,1)))
            #2 IfcCartesianPointList2D CoordList=((0.,0.),(4.,0.),(4.,1.),(2.,<0.1|-0.1>),(0.,1.))
        "] => (1, "crosses or touches itself");
        IFC4 [POINTS, "
            #9 IfcArbitraryClosedProfileDef OuterCurve=#1
            #1 IfcCompositeCurve Segments=(#2,#3)
            #2 IfcCompositeCurveSegment SameSense=.T. ParentCurve=#4
            #3 IfcCompositeCurveSegment SameSense=.F. ParentCurve=#5
            #4 IfcPolyline Points=(#84,#81,#82,#83)
            #5 IfcTrimmedCurve BasisCurve=#6 Trim1=(#84) Trim2=(#83) SenseAgreement=<.F.|.T.> MasterRepresentation=.CARTESIAN.
            #6 IfcEllipse Position=#7 SemiAxis1=0.5 SemiAxis2=1.5
            #7 IfcAxis2Placement2D Location=#8
            #8 IfcCartesianPoint Coordinates=(0.5,1.)
        "] => (1, "crosses or touches itself");
        IFC4 [POINTS, "
            #9 IfcArbitraryClosedProfileDef OuterCurve=#1
            #1 IfcCompositeCurve Segments=(#2,#3)
            #2 IfcCompositeCurveSegment SameSense=.T. ParentCurve=#4
            #3 IfcCompositeCurveSegment SameSense=.F. ParentCurve=#5
            #4 IfcPolyline Points=(#84,#81,#82,#83)
            #5 IfcRationalBSplineCurveWithKnots Degree=2 ControlPointsList=(#84,#6,#83) KnotMultiplicities=(3,3) Knots=(0.,1.) WeightsData=(1.,<0.9|1.1>,1.)
            #6 IfcCartesianPoint Coordinates=(0.5,-1.)
        "] => (1, "crosses or touches itself");
    }
    swe002 {
        IFC4 ["
            #1 IfcDerivedProfileDef Operator=#2
            #2 IfcCartesianTransformationOperator2D Axis1=#3 Axis2=#4
            #3 IfcDirection DirectionRatios=(-1.,0.)
            #4 IfcDirection DirectionRatios=(0.,<-|>1.)
        "] => (1, "use IfcMirroredProfileDef");
        IFC4 ["
            #1 IfcExtrudedAreaSolidTapered EndSweptArea=#2
            #2 <IfcCircleProfileDef|IfcMirroredProfileDef>
        "] => (1, "it tapers with #2");
    }
}
