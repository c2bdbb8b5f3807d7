//! The common module of two releases, generated from a build script.

use build_script_tests::any_yard::{self as any, *};
use build_script_tests::{any_fleet, yard_1, yard_2};
use express_runtime::{Draft, ErrorKind, Id};

use crate::{model, records};

const OLD: &str =
    "#1=SKIFF('Tern',.VARNISH.,.NL.,80,#2,4);#2=DAY(1999,40);#3=LINK(#1);#4=MOORING(#1);";
const NEW: &str =
    "#1=BOAT('Tern',.VARNISHED.,'NL',MASS(80),'1999-040',0.3);#3=LINK(#1);#4=MOORING(#1);";

fn both() -> [Model; 2] {
    let old = model::<yard_1::Schema>("YARD_1", OLD).to_bytes();
    let new = model::<yard_2::Schema>("YARD_2", NEW).to_bytes();
    [old, new].map(|bytes| any::from_bytes(bytes).unwrap())
}

#[test]
fn one_body_reads_both_releases() {
    for (model, version) in both().iter().zip([Version::Yard1, Version::Yard2]) {
        assert_eq!(Version::of(model.schema()), Some(version));
        let boat = model
            .all::<Craft>()
            .next()
            .unwrap()
            .downcast::<Boat>()
            .unwrap();
        assert_eq!(
            (boat.name().unwrap(), boat.registry().unwrap()),
            ("Tern", "NL")
        );
        assert_eq!(boat.coat(), Some(Finish::Varnished));
        assert_eq!(boat.load().unwrap(), CapacityView::Mass(80));
        assert_eq!(Vec::from_iter(boat.links().map(|it| it.number())), [3]);
        assert_eq!(Vec::from_iter(boat.moorings().map(|it| it.number())), [4]);
        match (
            version,
            boat.launched().unwrap(),
            boat.oars(),
            boat.draught(),
        ) {
            (Version::Yard1, DateFormView::Day(day), Some(4), None) => {
                assert_eq!(day.year().unwrap(), 1999)
            }
            (Version::Yard2, DateFormView::Date("1999-040"), None, Some(0.3)) => {}
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn one_body_writes_both_releases() {
    let expected = [
        "#5=SKIFF('Auk',.VARNISH.,.FR.,5,$,$);",
        "#5=BOAT('Auk',.VARNISHED.,'FR',MASS(5),$,$);",
    ];
    for (mut model, expected) in both().into_iter().zip(expected) {
        let draft = (Draft::<Boat>::new()
            .with(Part::NAME, "Auk")
            .with(Craft::COAT, Finish::Varnished))
        .with(Boat::REGISTRY, "FR")
        .with(Boat::LOAD, Capacity::Mass(5));
        let boat = model.add(draft).unwrap();
        assert_eq!(records(&model).last().unwrap(), expected);
        let is_old = expected.contains("SKIFF");
        assert_eq!(model.set_attribute(boat, Boat::OARS, 2).is_ok(), is_old);
        assert_eq!(
            model
                .set_attribute(boat, Boat::LOAD, Capacity::Volume(1.5))
                .is_err(),
            is_old
        );
        assert_eq!(
            model.set_attribute(boat, Craft::COAT, Finish::Tar).is_ok(),
            is_old
        );
    }
}

#[test]
fn views_and_ids_convert_to_and_from_those_of_a_release() {
    let model = model::<yard_1::Schema>("YARD_1", OLD);
    let skiff = model.all::<yard_1::Skiff>().next().unwrap();
    let boat = skiff.upcast::<Boat>();
    assert_eq!(boat.downcast::<yard_1::Skiff>(), Some(skiff));
    assert_eq!(boat.downcast::<yard_2::Boat>(), None);
    let id: Id<Boat> = skiff.id().upcast();
    assert_eq!(id, boat.id());
    assert_eq!(id.downcast::<yard_1::Skiff>(&model), Some(skiff.id()));
}

#[test]
fn a_store_may_be_read_through_two_families() {
    let [old, _] = both();
    assert_eq!(old.all::<Boat>().count(), 1);
    assert_eq!(old.all::<any_fleet::Vehicle>().count(), 0);
    assert_eq!(old.all::<Relation>().count(), 2);
}

#[test]
fn a_file_of_another_schema_is_refused() {
    let error = any::from_bytes(model::<yard_1::Schema>("YARD_3", "").to_bytes()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Schema);
    assert_eq!(
        error.to_string(),
        "the header names YARD_3; the releases are yard_1, yard_2"
    );
}

#[test]
fn each_supertype_keeps_its_own_attribute_of_a_shared_name() {
    let records = "#1=ENGINE('e',1.);#2=AMPHIBIAN('a',#1,2,4,$,90.,12.,0.5,.T.);#3=DINGHY('d',$,1,*,$,3.,0.1);";
    let model = model::<build_script_tests::fleet::Schema>("FLEET", records).into_store();
    let amphibian = model.all::<any_fleet::Amphibian>().next().unwrap();
    assert_eq!(amphibian.speed().unwrap(), 90.0);
    assert_eq!(amphibian.upcast::<any_fleet::Boat>().speed().unwrap(), 12.0);
    assert_eq!(
        (amphibian.draught().unwrap(), amphibian.top_speed().unwrap()),
        (0.5, 102.0)
    );
    assert_eq!(amphibian.motor().unwrap().drives().unwrap().number(), 2);
    assert_eq!(
        model
            .all::<any_fleet::Dinghy>()
            .next()
            .unwrap()
            .wheels()
            .unwrap(),
        0
    );
}
