//! A schema with faults, generated with `skip_faulty_rules`.

use express_runtime::{ErrorKind, FindingKind, Logical};
use semantics_tests::published::{Schema, Truck, rules};

const RECORDS: &str = "
#1=CRATE(20.,9);
#2=CRATE(2.,3);
#3=TRUCK(#1,(1,2));
#4=TRUCK(#2,(1,2));
#5=TRIP(#3);";

/// The check and the instance of each finding of that kind.
fn found(records: &str, kind: FindingKind) -> Vec<(String, Option<u64>)> {
    let report = crate::model::<Schema>("PUBLISHED", records).validate();
    let of_kind = report.findings().iter().filter(|it| it.kind == kind);
    of_kind.map(|it| (it.check.clone(), it.instance)).collect()
}

#[test]
fn each_skipped_rule_is_reported_once() {
    let expected = [
        ("grade.in_range", Some(1)),
        ("truck.has_wheels", Some(3)),
        ("truck.has_axles", Some(3)),
        ("truck.distinct", Some(3)),
        ("truck.bound1", Some(3)),
        ("fleet.known", None),
    ];
    let expected = expected.map(|(check, instance)| (check.to_owned(), instance));
    assert_eq!(found(RECORDS, FindingKind::Unevaluated), expected);
}

#[test]
fn once_also_holds_for_a_file_that_is_validated_in_parts() {
    let records = String::from_iter((1..200_000).map(|it| format!("#{it}=CRATE(1.,2);\n")));
    let report = crate::model::<Schema>("PUBLISHED", &records).validate();
    let groups = Vec::from_iter(report.groups().iter().map(|it| (&*it.check, it.count)));
    assert_eq!(groups, [("fleet.known", 1), ("grade.in_range", 1)]);
}

#[test]
fn the_other_rules_run() {
    let expected = [
        ("truck.light".into(), Some(3)),
        ("fleet.small".into(), None),
    ];
    assert_eq!(found(RECORDS, FindingKind::Rule), expected);
}

#[test]
fn views_give_no_value_that_rests_on_a_fault() {
    let model = crate::model::<Schema>("PUBLISHED", RECORDS);
    let truck = model.all::<Truck>().next().unwrap();
    assert_eq!(truck.trips().count(), 1);
    assert_eq!(
        truck.axle_count().unwrap_err().kind(),
        ErrorKind::Unevaluated
    );
    assert_eq!(rules::truck::has_axles(truck), Logical::Unknown);
}
