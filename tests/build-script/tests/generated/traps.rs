//! Calls that could give a wrong result without a word, and what protects against each.

use build_script_tests::fleet::*;
use express_runtime::{Complex, ErrorKind, Id, Result};

use crate::{model, records};

const CAR: &str = "#1=ENGINE('V8',200.);\n#2=CAR('A',#1,4,4,$,90.);";
/// Its `snorkel`, a required boolean, is unset.
const DAMAGED: &str = "#1=AMPHIBIAN('A',#2,4,6,$,90.,10.,0.5,$);";

fn damaged() -> Model {
    model("FLEET", &format!("{DAMAGED}\n#2=ENGINE('V8',200.);"))
}

fn id<T: express_runtime::Entity>(model: &Model, number: u64) -> Id<T> {
    let instance = model.by_number(number).unwrap();
    instance.id().downcast(model).unwrap()
}

fn message<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}

fn checks(model: &Model) -> Vec<String> {
    let report = model.findings();
    Vec::from_iter(report.findings().iter().map(|it| it.check.clone()))
}

#[test]
fn a_lookup_that_can_fail_suggests_the_right_name() {
    let model: Model = model("FLEET", CAR);
    let [engine, car] = [1, 2].map(|number| model.by_number(number).unwrap());
    assert!(car.try_is_a("VEHICLE").unwrap() && !car.try_is_a("boat").unwrap());
    assert_eq!(
        message(car.try_is_a("vehicel")),
        "fleet has no entity vehicel; did you mean vehicle?"
    );
    assert_eq!(car.try_get("speed").unwrap().as_real(), Some(90.0));
    assert_eq!(
        message(car.try_get("sped")),
        "#2 car has no attribute sped in fleet; did you mean speed?"
    );
    assert_eq!(Vec::from_iter(engine.try_inverse("drives").unwrap()), [car]);
    assert!(message(engine.try_inverse("drive")).ends_with("did you mean drives?"));
    assert!(message(engine.try_inverse("power")).ends_with("use `try_get`"));
    assert!(message(engine.try_get("drives")).ends_with("use `try_inverse`"));
    let entity = model.schema().try_entity("boat").unwrap();
    assert_eq!(
        entity.try_attribute("draugth").unwrap_err().kind(),
        ErrorKind::NotFound
    );
}

#[test]
fn an_edit_that_only_assigns_the_placeholder_fails() {
    let mut model = damaged();
    let id = id::<Amphibian>(&model, 1);
    let error = message(model.edit(id, |it| it.snorkel = false));
    assert!(
        error.starts_with("#1 amphibian: snorkel is unreadable"),
        "{error}"
    );
    assert_eq!(records(&model)[0], DAMAGED);
    // The supertype's struct has no placeholder.
    model.edit(id.upcast::<Vehicle>(), |_| {}).unwrap();
    model.edit(id, |it| it.snorkel = true).unwrap();
    model.edit(id, |it| it.snorkel = false).unwrap();
    assert_eq!(records(&model)[0], DAMAGED.replace("$);", ".F.);"));
}

#[test]
fn an_edit_that_also_changes_something_else_warns_until_the_value_is_fixed() {
    let mut model = damaged();
    let id = id::<Amphibian>(&model, 1);
    let change = |it: &mut Amphibian| (it.wheels, it.snorkel) = (8, false);
    assert!(message(model.edit_strict(id, change)).contains("snorkel"));
    assert_eq!(checks(&model), ["missing-value"]);

    model.edit(id, change).unwrap();
    assert_eq!(records(&model)[0], DAMAGED.replace(",6,", ",8,"));
    assert_eq!(checks(&model), ["kept-placeholder", "missing-value"]);
    model.set(id, "snorkel", false).unwrap();
    assert_eq!(checks(&model), [""; 0]);
    model.edit_strict(id, change).unwrap();
}

#[test]
fn a_duplicate_keeps_the_entity() {
    let mut model: Model = model(
        "FLEET",
        &format!("{CAR}\n#3=PART('a','surplus');\n#4=PART($);"),
    );
    let car = id::<Vehicle>(&model, 2);
    let copy = model.duplicate(car).unwrap();
    assert_eq!(copy.number(), 5);
    assert_eq!(records(&model)[4], "#5=CAR('A',#1,4,4,$,90.);");
    for damaged in [3, 4] {
        let part = id::<Part>(&model, damaged);
        let refusal = message(model.duplicate(part));
        assert!(refusal.contains("cannot be copied"), "{refusal}");
    }
    assert_eq!(model.len(), 5);
}

#[test]
fn a_clone_shares_the_old_ids_and_not_the_new_ones() {
    let mut original: Model = model("FLEET", CAR);
    let parts =
        Complex::new(Boat::new("B".into(), 2, 4, 1.0, 1.0)).and(Diesel::new("B".into(), 4, 2.0));
    let complex = original.insert_complex(parts).unwrap();
    let mut clone = original.clone();
    assert_eq!(clone.to_bytes(), original.to_bytes());
    assert_eq!(clone.get(complex).unwrap().instance_id(), complex);
    assert!(clone.get(complex).unwrap().is_a("diesel"));

    let engine = id::<Engine>(&original, 1);
    clone.edit(engine, |it| it.power = 1.0).unwrap();
    assert_eq!(original.get(engine).unwrap().power().unwrap(), 200.0);

    let ours = original.insert(Part::new("ours".into())).unwrap();
    let theirs = clone.insert(Part::new("theirs".into())).unwrap();
    assert_eq!(ours.number(), theirs.number());
    assert!(original.get(theirs).is_err() && clone.get(ours).is_err());
    let grandchild = clone.clone().clone();
    assert!(grandchild.get(theirs).is_ok() && grandchild.get(engine).is_ok());
    assert!(grandchild.get(ours).is_err());
}

#[test]
fn a_stored_id_is_refused_by_another_model() {
    let first: Model = model("FLEET", CAR);
    let stored = first.by_number(1).unwrap().stored_id();
    let reopened = Model::from_bytes(first.to_bytes()).unwrap();
    assert_eq!(reopened.by_stored_id(&stored).unwrap().number(), 1);
    let other: Model = model("FLEET", &CAR.replace("V8", "V6"));
    assert_eq!(
        other.by_stored_id(&stored).unwrap_err().kind(),
        ErrorKind::InvalidId
    );
}

#[test]
fn values_compare_by_what_is_written() {
    let model: Model = model(
        "FLEET",
        "#1=PART((1,2),(1,2),(1,2.),(1),A(1),A(1),B(1),#1,#1);",
    );
    let values = Vec::from_iter(model.by_number(1).unwrap().values());
    let equal = Vec::from_iter(values.windows(2).map(|pair| pair[0] == pair[1]));
    assert_eq!(equal, [true, false, false, false, true, false, false, true]);
}

#[test]
fn the_id_of_a_subtype_converts_into_a_select() {
    use build_script_tests::clashes;
    use build_script_tests::shapes::{GridSubject, Model, Square};

    let mut model = Model::new();
    let square = model.insert(Square::new(1, Vec::new())).unwrap();
    // The SELECT lists both `grid` and `square`.
    assert_eq!(GridSubject::from(square), GridSubject::Square(square));

    let mut model = clashes::Model::new();
    let crate_ = model.insert(clashes::Crate::new()).unwrap();
    assert_eq!(
        clashes::ResultType::from(crate_),
        clashes::ResultType::BoxEntity(crate_.upcast())
    );
}

#[test]
fn the_view_of_a_select_shows_its_value_and_names_its_type() {
    use build_script_tests::shapes::{Model, Sample};

    let values = [
        "CODE('abcd')",
        "COUNT(3)",
        "PAINT(.RED.)",
        "TRIPLE((1.,$,2.))",
        "#1",
    ];
    let records = (1..)
        .zip(values)
        .map(|(n, value)| format!("#{n}=SAMPLE({value},$,$,$,$,$,$);"));
    let model: Model = model("SHAPES", &String::from_iter(records));
    let held = model.all::<Sample>().map(|it| it.held().unwrap());
    assert_eq!(
        Vec::from_iter(held.map(|it| format!("{}: {it}", it.type_name()))),
        [
            "code: abcd",
            "count: 3",
            "paint: RED",
            "triple: (1.,$,2.)",
            "sample: #1 sample"
        ]
    );
}

#[test]
fn an_id_converts_into_the_selects_of_all_its_supertypes() {
    let model = damaged();
    let (amphibian, engine) = (id::<Amphibian>(&model, 1), id::<Engine>(&model, 2));
    assert_eq!(Rolling::from(amphibian), Rolling::Car(amphibian.upcast()));
    assert_eq!(Afloat::from(amphibian), Afloat::Boat(amphibian.upcast()));
    assert_eq!(Afloat::from(engine), Afloat::Part(engine.upcast()));
}

#[test]
fn a_migration_takes_the_last_change_of_a_record() {
    use express_runtime::family::{Field, Migration};

    let mut model: Model = model("FLEET", "#1=PART('a');\n#2=PART('b');\n#3=PART('c');");
    for (number, name) in [(2, "edited"), (3, "kept")] {
        let part = id::<Part>(&model, number);
        model.replace(part, Part::new(name.into())).unwrap();
    }
    let [first, second] = [1, 2].map(|number| model.by_number(number).unwrap());
    let (part, fields) = (
        model.schema().try_entity("part").unwrap(),
        [Field::Copied(0)],
    );
    let mut migration = Migration::new(&model);
    migration.replace(first, part, &fields);
    migration.remove(first);
    migration.remove(second);
    migration.replace(second, part, &fields);
    let migrated = migration.load(model.schema()).unwrap();
    let migrated = Model::from_bytes(migrated.to_bytes()).unwrap();
    assert_eq!(
        records(&migrated),
        ["#2=PART('edited');", "#3=PART('kept');"]
    );
}
