//! The errors and warnings that need no model.

use ifc_check::ids::Outcome;
use ifc_model::Severity;

use crate::support::*;

/// The only problem must be on this line and say this. An error must keep the specification from
/// passing, even on a model in which it applies to nothing.
#[track_caller]
fn assert_problem(
    severity: Severity,
    (applicability, requirements): (&str, &str),
    line: u64,
    cause: &str,
) {
    let ids = read(&specification(applicability, requirements));
    let [problem] = ids.problems() else {
        panic!("{cause}: {:?}", ids.problems());
    };
    assert!(problem.message().contains(cause), "{problem}");
    assert_eq!(
        (problem.severity(), problem.line()),
        (severity, line),
        "{problem}"
    );
    let outcome = ids.check(&model("IFC4", "")).verdicts()[0].outcome();
    let expected = if severity == Severity::Error {
        Outcome::Invalid
    } else {
        Outcome::Pass
    };
    assert_eq!(outcome, expected, "{problem}");
}

#[test]
fn an_applicability_that_can_select_nothing_is_an_error() {
    for (applicability, cause) in [
        (String::new(), "has no facet"),
        (
            entity("IFCWAL", ""),
            "there is no entity \"IFCWAL\"; did you mean IFCWALL?",
        ),
        (entity("IfcWall", ""), "write it as IFCWALL"),
        (entity("IFCELEMENT", ""), "IFCELEMENT is abstract"),
        (
            entity(&restriction("string", "pattern=Ifc.*"), ""),
            "there is no entity whose name matches",
        ),
        (
            entity("IFCPERSON", "TALL"),
            "\"TALL\" is no predefined type of IFCPERSON",
        ),
    ] {
        assert_problem(
            Severity::Error,
            (
                &applicability,
                &attribute(&restriction("string", "pattern=.*"), ""),
            ),
            3,
            cause,
        );
    }
}

#[test]
fn a_requirement_that_no_model_can_meet_is_an_error() {
    let real = |base, parts| property("Set", "A", "IFCREAL", &restriction(base, parts));
    for (requirement, cause) in [
        (entity("IFCSLAB", ""), "can never be the required entity"),
        (
            attribute("Nme", ""),
            "\"Nme\" is no attribute of IFCWALL; did you mean Name?",
        ),
        (
            property("Set", "A", "IFCWALLTYPEENUM", "SHEER"),
            "did you mean SHEAR?",
        ),
        (attribute("HasOpenings", ""), "derived or inverse"),
        (
            attribute("OwnerHistory", "me"),
            "IfcOwnerHistory, but cannot compare it",
        ),
        (
            attribute("Name", &restriction("string", "pattern=[a")),
            "`[` is never closed",
        ),
        (attribute("Name", "<simpleValue/>"), "only empty text"),
        (
            attribute("Name", &restriction("string", "minLength=3 maxLength=2")),
            "least length",
        ),
        (
            attribute("Name", &restriction("string", "enumeration=a pattern=b")),
            "none of its listed values",
        ),
        (
            property("Set", "A", "IFCLABLE", ""),
            "no data type IFCLABLE; did you mean IFCLABEL?",
        ),
        (
            property("Set", "A", "IFCINTEGER", "4.0"),
            "IfcInteger cannot hold \"4.0\"",
        ),
        (
            property("Set", "A", "IFCBOOLEAN", "TRUE"),
            "write true or false",
        ),
        (real("double", "enumeration=1,5"), "does not fit the base"),
        (
            real("double", "minExclusive=1 maxInclusive=1"),
            "bounds exclude each other",
        ),
        (real("string", "pattern=.*"), "IfcReal is not text"),
        (
            real("double", "totalDigits=3"),
            "does not support <xs:totalDigits>",
        ),
        (
            property("Pset_WallCommon", "IsExternal", "IFCTEXT", ""),
            "data type IFCBOOLEAN, and not IFCTEXT",
        ),
        (
            part_of("IFCRELASSIGNSTOGROUP", "IFCSLAB"),
            "nothing can be grouped in IFCSLAB",
        ),
    ] {
        assert_problem(
            Severity::Error,
            (&entity("IFCWALL", ""), &requirement),
            4,
            cause,
        );
    }
    let point = entity("IFCCARTESIANPOINT", "");
    assert_problem(
        Severity::Error,
        (&point, &material("")),
        4,
        "cannot have a material",
    );
}

#[test]
fn what_is_only_suspect_is_a_warning() {
    for (requirement, cause) in [
        (
            entity(
                &restriction("string", "enumeration=IFCWALL enumeration=IFCRABBIT"),
                "",
            ),
            "no entity",
        ),
        (entity("IFCWALL", "shear"), "case counts"),
        (
            attribute("Name", &restriction("string", "pattern=^A$")),
            "ordinary characters",
        ),
        (
            with_cardinality("optional", &material("")),
            "should have a value",
        ),
        (property("Set", "A", "", "1"), "should have a dataType"),
        (property("Set ", "A", "", ""), "white space"),
        (
            property("Set", "A", "IFCPOSITIVELENGTHMEASURE", "-1"),
            "the schema requires SELF > 0",
        ),
        (property("Pset_Mine", "A", "", ""), "is no standard set"),
        (
            property("Pset_DoorCommon", "IsExternal", "", ""),
            "is not meant for IFCWALL",
        ),
        (
            property("Pset_WallCommon", "FireRatings", "", ""),
            "did you mean FireRating?",
        ),
        (
            property("Pset_WallCommon", "Status", "IFCLABEL", "OLD"),
            "no standard value",
        ),
    ] {
        assert_problem(
            Severity::Warning,
            (&entity("IFCWALL", ""), &requirement),
            4,
            cause,
        );
    }
    let (bridge, name) = (entity("IFCBRIDGE", ""), attribute("Name", ""));
    assert_problem(
        Severity::Warning,
        (&bridge, &name),
        3,
        "in IFC4, there is no entity",
    );
}

#[test]
fn a_sound_specification_has_no_problem() {
    let requirements = [
        property("Pset_WallCommon", "IsExternal", "IFCBOOLEAN", "true"),
        property("Qto_WallBaseQuantities", "Width", "IFCLENGTHMEASURE", "0.2"),
        attribute("PredefinedType", "SHEAR"),
        classification("Uniclass", ""),
        part_of("", "IFCSITE"),
    ];
    let ids = read(&specification(
        &entity("IFCWALL", "Own word"),
        &requirements.concat(),
    ));
    assert_eq!(ids.problems(), []);
}
