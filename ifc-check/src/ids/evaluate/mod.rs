//! Runs specifications on a model.
//!
//! The model is walked once. Each instance meets only the specifications that its entity can
//! belong to, and what they need of it, such as its properties, is read once for all of them.

mod association;
mod entity;
mod part_of;
mod value;

use std::cell::OnceCell;

use ifc_model::element::{PropertySet, Units};
use ifc_model::reflect::EntityInfo;
use ifc_model::{Instance, Store};
use rustc_hash::FxHashMap;

use self::entity::Classes;
pub use self::part_of::Link;
use self::part_of::Structure;
use super::facet::{Cardinality, Clause, Facet};
use super::{Failure, Specification, Verdict};

/// Instances between two reports of progress.
const STEP: usize = 1 << 14;

/// What an instance has of what a facet describes. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    /// Nothing of the kind, or only a part of it, which matches.
    Absent,
    Yes,
    /// The value or its unit is damaged.
    Unknown,
    /// Something of the kind, but not what is described.
    No,
}

impl Match {
    fn of(is_match: bool) -> Self {
        if is_match { Self::Yes } else { Self::No }
    }

    fn meets(self, cardinality: Cardinality) -> bool {
        match cardinality {
            Cardinality::Required => self == Self::Yes,
            Cardinality::Optional => matches!(self, Self::Yes | Self::Absent),
            Cardinality::Prohibited => matches!(self, Self::No | Self::Absent),
        }
    }
}

/// An instance that is being checked.
struct Subject<'a> {
    instance: Instance<'a>,
    sets: OnceCell<Vec<PropertySet<'a>>>,
}

impl<'a> Subject<'a> {
    fn sets(&self) -> &[PropertySet<'a>] {
        self.sets.get_or_init(|| PropertySet::all_of(self.instance))
    }
}

/// What is known of the whole model.
struct Checker<'a> {
    model: &'a Store,
    classes: Classes,
    units: OnceCell<Units>,
    structure: OnceCell<Structure<'a>>,
}

pub fn verdicts<'a>(
    specifications: &'a [Specification],
    model: &'a Store,
    progress: &dyn Fn(u64, u64),
) -> Vec<Verdict<'a>> {
    let checker = Checker {
        model,
        classes: Classes::of(model.schema()),
        units: OnceCell::new(),
        structure: OnceCell::new(),
    };
    let mut verdicts = Vec::from_iter(specifications.iter().map(|specification| Verdict {
        specification,
        applicable: Vec::new(),
        failed: Vec::new(),
        failures: Vec::new(),
    }));
    let mut by_entity = FxHashMap::<EntityInfo, Vec<usize>>::default();
    let all = Vec::from_iter(0..specifications.len());
    for (done, instance) in model.instances().enumerate() {
        if done % STEP == 0 {
            progress(done as u64, model.len() as u64);
        }
        let mut entities = instance.entities();
        let candidates = match (entities.next(), entities.len()) {
            (None, _) => continue,
            (Some(entity), 0) => by_entity.entry(entity).or_insert_with(|| {
                let may_apply = |&at: &usize| checker.may_apply(&specifications[at], entity);
                all.iter().copied().filter(may_apply).collect()
            }),
            _ => &all,
        };
        let subject = Subject {
            instance,
            sets: OnceCell::new(),
        };
        for &position in candidates {
            checker.judge(&subject, &mut verdicts[position]);
        }
    }
    for verdict in &mut verdicts {
        tiny_sort::stable::sort_by_key(&mut verdict.failures, |failure| failure.position);
    }
    verdicts
}

impl<'a> Checker<'a> {
    fn units(&self) -> &Units {
        self.units.get_or_init(|| Units::of(self.model))
    }

    fn structure(&self) -> &Structure<'a> {
        self.structure.get_or_init(|| Structure::of(self.model))
    }

    /// Whether the entity alone leaves it possible that the specification applies.
    fn may_apply(&self, specification: &Specification, entity: EntityInfo) -> bool {
        specification
            .applicability
            .iter()
            .all(|clause| match &clause.facet {
                Facet::Entity(facet) => self.classes.may_match(facet, entity),
                Facet::Attribute(facet) => entity
                    .attributes()
                    .any(|it| facet.name.admits_text(it.name())),
                _ => true,
            })
    }

    fn judge(&self, subject: &Subject<'a>, verdict: &mut Verdict<'a>) {
        let (specification, instance) = (verdict.specification, subject.instance);
        let mut undecided = None;
        for (position, clause) in specification.applicability.iter().enumerate() {
            match self.test(&clause.facet, subject) {
                Match::Yes => {}
                Match::Unknown => undecided = Some((position, clause)),
                Match::Absent | Match::No => return,
            }
        }
        if specification.applicability.is_empty() {
            return;
        }
        verdict.applicable.push(instance);
        let before = verdict.failures.len();
        let mut fail = |position, clause: Option<&'a Clause>, found| {
            verdict.failures.push(Failure {
                instance,
                clause,
                position,
                found,
            });
        };
        if let Some((position, clause)) = undecided {
            // Leaving it out could hide a failure.
            let found = self.found(clause, subject);
            fail(
                position,
                Some(clause),
                format!("it is unknown whether this applies: {found}"),
            );
        } else if specification.cardinality == Cardinality::Prohibited {
            fail(usize::MAX, None, "it is in the model".to_owned());
        } else {
            let positions = specification.applicability.len()..;
            for (position, clause) in positions.zip(&specification.requirements) {
                if !self.test(&clause.facet, subject).meets(clause.cardinality) {
                    fail(position, Some(clause), self.found(clause, subject));
                }
            }
        }
        if verdict.failures.len() > before {
            verdict.failed.push(instance);
        }
    }

    fn test(&self, facet: &Facet, subject: &Subject<'a>) -> Match {
        let instance = subject.instance;
        match facet {
            Facet::Entity(facet) => Match::of(self.classes.matches(facet, instance)),
            Facet::Attribute(facet) => self.test_attribute(facet, instance),
            Facet::Property(facet) => self.test_property(facet, subject.sets()),
            Facet::Classification(facet) => association::test_classification(facet, instance),
            Facet::Material(value) => association::test_material(value.as_ref(), instance),
            Facet::PartOf(facet) => {
                Match::of(self.structure().is_part(facet, instance, &self.classes))
            }
        }
    }

    /// What the instance has, for the message of a failure.
    fn found(&self, clause: &Clause, subject: &Subject<'a>) -> String {
        let instance = subject.instance;
        match &clause.facet {
            Facet::Entity(facet) => entity::found(facet, instance),
            Facet::Attribute(facet) => self.found_attribute(facet, instance),
            Facet::Property(facet) => {
                self.found_property(facet, clause.cardinality, subject.sets())
            }
            Facet::Classification(_) => association::found_classifications(instance),
            Facet::Material(_) => association::found_materials(instance),
            Facet::PartOf(facet) => self.structure().found(facet, instance),
        }
    }
}
