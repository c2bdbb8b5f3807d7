//! Sets every applicable property of a window and a wall through its key, and reads it back.
//!
//! The models stay in the target folder, each with a table of its values, so that
//! `.ci/shared/psets.sh` can read them with IfcOpenShell too.

use std::fmt::Debug;

use ifc_model::any::{IfcObjectDefinition, IfcWall, IfcWindow};
use ifc_model::edit::{LengthUnit, NewProduct, NewProject};
use ifc_model::pset::{self, Bounded, Item, Key, KeyValue, Kind, Member};
use ifc_model::{AnyId, Logical, Model, OwnedValue, Release};

macro_rules! sample_items {
    ($($name:ident),*) => {$(
        impl Sample for pset::enums::$name {
            fn samples(_: &Trial) -> Vec<Self> {
                Self::ALL.iter().map(|(item, _)| *item).collect()
            }

            fn json(&self, _: &Model) -> String {
                format!("[{:?}]", self.as_str())
            }
        }
    )*};
}

include!(concat!(env!("OUT_DIR"), "/keys.rs"));

type Check = Box<dyn Fn(&Model)>;

struct Trial {
    model: Model,
    elements: [AnyId; 2],
    /// An instance of each entity that a property may refer to.
    targets: Vec<AnyId>,
    /// Each compares one value with what a model gives.
    checks: Vec<Check>,
    /// The element's number, the key and the value in JSON.
    table: String,
}

trait Sample: KeyValue + Clone + Debug + PartialEq + 'static {
    /// Values to try in turn, since releases differ in what they take.
    fn samples(trial: &Trial) -> Vec<Self>;

    fn json(&self, _: &Model) -> String {
        format!("{self:?}")
    }
}

impl Trial {
    fn visit<T: Sample>(&mut self, key: Key<T>) {
        for element in self.elements {
            let is_taken = |model: &mut Model, value: &T| {
                model
                    .set_typed_property(element, key, value.clone())
                    .is_ok()
            };
            let Some(value) = T::samples(self)
                .into_iter()
                .find(|it| is_taken(&mut self.model, it))
            else {
                continue;
            };
            let (number, json) = (
                self.model.instance(element).unwrap().number(),
                value.json(&self.model),
            );
            self.table += &format!("{number}\t{key}\t{json}\n");
            self.checks.push(Box::new(move |model| {
                let view = model
                    .by_number(number)
                    .unwrap()
                    .downcast::<IfcObjectDefinition>()
                    .unwrap();
                let read = view.typed_property(key).unwrap().map(|it| it.json(model));
                assert_eq!(read.as_ref(), Some(&json), "{key}");
            }));
        }
    }
}

impl Sample for f64 {
    fn samples(trial: &Trial) -> Vec<Self> {
        vec![(1 + trial.checks.len() % 63) as f64 / 64.0]
    }
}

impl Sample for i64 {
    fn samples(trial: &Trial) -> Vec<Self> {
        vec![1 + trial.checks.len() as i64]
    }
}

impl Sample for bool {
    fn samples(trial: &Trial) -> Vec<Self> {
        vec![trial.checks.len().is_multiple_of(3)]
    }
}

impl Sample for String {
    fn samples(trial: &Trial) -> Vec<Self> {
        vec![format!("Tür's no. {}", trial.checks.len())]
    }
}

impl Sample for Logical {
    fn samples(_: &Trial) -> Vec<Self> {
        vec![Self::Unknown]
    }

    fn json(&self, _: &Model) -> String {
        self.to_bool()
            .map_or("\"UNKNOWN\"".to_owned(), |it| it.to_string())
    }
}

impl Sample for AnyId {
    fn samples(trial: &Trial) -> Vec<Self> {
        trial.targets.clone()
    }

    fn json(&self, model: &Model) -> String {
        model.instance(*self).unwrap().number().to_string()
    }
}

impl<T: Sample> Sample for Vec<T>
where
    Self: KeyValue,
{
    fn samples(trial: &Trial) -> Vec<Self> {
        T::samples(trial).into_iter().map(|it| vec![it]).collect()
    }

    fn json(&self, model: &Model) -> String {
        format!(
            "[{}]",
            Vec::from_iter(self.iter().map(|it| it.json(model))).join(", ")
        )
    }
}

impl<A: Sample, B: Sample> Sample for (A, B)
where
    Self: KeyValue,
{
    fn samples(trial: &Trial) -> Vec<Self> {
        A::samples(trial)
            .into_iter()
            .zip(B::samples(trial))
            .collect()
    }

    fn json(&self, model: &Model) -> String {
        format!("[{}, {}]", self.0.json(model), self.1.json(model))
    }
}

impl Sample for Bounded<f64> {
    fn samples(trial: &Trial) -> Vec<Self> {
        let upper = f64::samples(trial)[0];
        vec![Self::new(upper / 2.0, upper)]
    }

    fn json(&self, _: &Model) -> String {
        format!("{:?}", [self.lower.unwrap(), self.upper.unwrap()])
    }
}

impl Sample for Bounded<String> {
    fn samples(_: &Trial) -> Vec<Self> {
        vec![Self::new("P1D".into(), "P2D".into())]
    }

    fn json(&self, _: &Model) -> String {
        format!(
            "{:?}",
            [&self.lower, &self.upper].map(|it| it.clone().unwrap())
        )
    }
}

fn count(members: &[Member]) -> usize {
    let parts = |member: &Member| match member.kind() {
        Kind::Complex(_, parts) => count(parts),
        _ => 1,
    };
    members.iter().map(parts).sum()
}

/// Those that the release does not have, or has with other attributes, are left out.
fn add_targets(model: &mut Model) -> Vec<AnyId> {
    let name = || vec![("Name", OwnedValue::from("Target"))];
    let date = vec![
        ("DayComponent", 1.into()),
        ("MonthComponent", 2.into()),
        ("YearComponent", 2026.into()),
    ];
    let entities = [
        ("IfcMaterial", name()),
        ("IfcOrganization", name()),
        ("IfcPerson", vec![("FamilyName", "Berg".into())]),
        ("IfcDocumentReference", name()),
        ("IfcClassificationReference", name()),
        ("IfcCostValue", name()),
        ("IfcCalendarDate", date),
    ];
    entities
        .into_iter()
        .filter_map(|(entity, values)| model.create(entity, values).ok())
        .collect()
}

#[test]
fn every_applicable_property_of_a_window_and_a_wall_reads_back() {
    for release in Release::all() {
        let project = NewProject::new("Keys")
            .length_unit(LengthUnit::Millimetre)
            .storey("Ground", 0.0);
        let (mut model, project) = project.create(release).unwrap();
        let window = model
            .add_product(NewProduct::<IfcWindow>::new("Window", project.storeys[0]))
            .unwrap();
        let wall = model
            .add_product(NewProduct::<IfcWall>::new("Wall", project.storeys[0]))
            .unwrap();
        let mut trial = Trial {
            targets: add_targets(&mut model),
            model,
            elements: [window.into(), wall.into()],
            checks: Vec::new(),
            table: String::new(),
        };
        visit_keys(&mut trial);

        let sets = trial
            .elements
            .map(|it| pset::applicable_to(trial.model.instance(it).unwrap()));
        for set in sets.iter().flatten() {
            let is_missing = |it: &&Member| {
                !trial
                    .table
                    .to_lowercase()
                    .contains(&format!("{}.{}", set.name(), it.name()).to_lowercase())
            };
            assert_eq!(
                set.members().iter().find(is_missing),
                None,
                "{} in {release}",
                set.name()
            );
        }
        let applicable: usize = sets.iter().flatten().map(|set| count(set.members())).sum();
        assert_eq!(trial.checks.len(), applicable, "{release}");

        let path = format!("{}/psets-{}", env!("CARGO_TARGET_TMPDIR"), release.name());
        trial.model.save(format!("{path}.ifc")).unwrap();
        std::fs::write(format!("{path}.tsv"), &trial.table).unwrap();
        let reopened = ifc_model::open(format!("{path}.ifc")).unwrap();
        trial.checks.iter().for_each(|check| check(&reopened));
        let report = reopened.validate();
        assert!(report.is_valid(), "{:?}", report.findings().first());
    }
}
