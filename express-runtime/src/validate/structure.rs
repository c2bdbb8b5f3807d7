//! What an instance's declarations demand beyond types: bounds, distinct members, widths, inverse
//! cardinality and the combination of subtypes.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::{ByLayout, subtypes};
use crate::finding::{Check, Detail, brief, checks, counted};
use crate::reflect::TypeInfo;
use crate::segment::{Cell, Content, Segment};
use crate::store::Findings;
use crate::tables::{Aggregate, AggregateKind, AttributeId, Bound, Tables, Type, TypeKind, Width};
use crate::value::{hash_value, same_value};
use crate::{Binary, Instance, Inverse, Store, Value, Values};

/// Up to this many members are searched for a repeat pair by pair.
const FEW: usize = 12;

/// What there is to check on the instances of one layout.
pub(super) struct Plan {
    /// The slots with a type that limits its values.
    slots: Vec<(u16, Type)>,
    /// The inverse attributes that need a member, then those that only have an upper bound.
    inverses: Vec<AttributeId>,
    required_inverses: usize,
    /// What is wrong with every instance.
    verdicts: Vec<(Check, String)>,
    /// Whether the conventions of the family apply.
    has_identifier: bool,
}

impl Plan {
    fn new(instance: Instance<'_>) -> Self {
        let (tables, layout) = (instance.store().tables(), instance.layout());
        let slots = (0..)
            .zip(&layout.slots)
            .filter(|(_, slot)| !slot.derived)
            .flat_map(|(position, slot)| {
                [slot.ty]
                    .into_iter()
                    .chain(slot.also.iter().copied())
                    .map(move |ty| (position, ty))
            });
        let bounds = |id: &AttributeId| match tables.attribute(*id).ty {
            Type::Aggregate(aggregate) => (aggregate.lower, aggregate.upper),
            _ => (Bound::Fixed(1), Bound::Fixed(1)),
        };
        let may_be_empty = |id: &AttributeId| matches!(bounds(id).0, Bound::Fixed(0));
        let mut inverses = layout.inverses.clone();
        inverses.retain(|id| !(may_be_empty(id) && matches!(bounds(id).1, Bound::Open)));
        tiny_sort::stable::sort_by_key(&mut inverses, may_be_empty);
        let leaves = layout.leaves.iter().map(|&leaf| tables.entity(leaf));
        let deprecations = leaves.filter_map(|leaf| {
            Some(format!(
                "{} is deprecated: {}",
                leaf.name, leaf.deprecation?
            ))
        });
        let combinations = subtypes::violations(tables, layout)
            .into_iter()
            .map(|message| (checks::SUBTYPE_COMBINATION, message));
        Self {
            slots: slots.filter(|&(_, ty)| limits_values(tables, ty)).collect(),
            required_inverses: inverses.partition_point(|id| !may_be_empty(id)),
            inverses,
            has_identifier: instance.store().identifier_slot(instance).is_some(),
            verdicts: combinations
                .chain(deprecations.map(|message| (checks::DEPRECATED, message)))
                .collect(),
        }
    }
}

/// `ty` has its defined types looked through.
#[inline]
fn limits_values(tables: &Tables, ty: Type) -> bool {
    match ty {
        Type::Aggregate(_) => true,
        Type::String(width) | Type::Binary(width) => width != Width::Any,
        Type::Named(named) => matches!(tables.named(named).kind, TypeKind::Select { .. }),
        _ => false,
    }
}

/// Whether a glance at the stored value shows that [`Walk`] would find nothing, as it mostly does.
fn is_plainly_sound(tables: &Tables, segment: &Segment, cell: Cell, ty: Type) -> bool {
    match (cell.content(), ty) {
        // No character is shorter than a byte.
        (Content::Text(run), Type::String(Width::AtMost(most))) => run.len <= most,
        (Content::Text(_), Type::String(Width::Any)) => true,
        (Content::List(run), Type::Aggregate(aggregate)) => {
            let (cells, len) = (&segment.cells[run.range()], i64::from(run.len));
            let is_within = match (aggregate.lower, aggregate.upper) {
                _ if aggregate.kind == AggregateKind::Array => false,
                (Bound::Fixed(least), Bound::Fixed(most)) => (least..=most).contains(&len),
                (Bound::Fixed(least), Bound::Open) => len >= least,
                _ => false,
            };
            let is_distinct = |(at, cell): (usize, &Cell)| {
                cell.is_identified_by_bits() && !cells[..at].contains(cell)
            };
            let may_repeat = !aggregate.unique && aggregate.kind != AggregateKind::Set;
            let is_sound = |&cell: &Cell| {
                cell.is_real()
                    || cell.as_reference().is_some()
                    || is_plainly_sound(tables, segment, cell, tables.underlying(aggregate.member))
            };
            is_within
                && (may_repeat || (cells.len() <= FEW && cells.iter().enumerate().all(is_distinct)))
                && cells.iter().all(is_sound)
        }
        (Content::Typed(member, inner), Type::Named(_)) => {
            let ty = tables.underlying(Type::Named(member));
            is_plainly_sound(tables, segment, segment.cells[inner as usize], ty)
        }
        (Content::Text(_) | Content::List(_) | Content::Typed(..) | Content::Rare(_), _) => false,
        _ => true,
    }
}

pub(super) fn check_instances<'m>(
    store: &'m Store,
    plans: &ByLayout<Plan>,
    instances: impl Iterator<Item = Instance<'m>>,
    findings: &mut Findings<'_>,
) {
    let tables = store.tables();
    let mut scratch = Scratch::default();
    for instance in instances {
        let Some(plan) = plans.get(instance, || Plan::new(instance)) else {
            continue;
        };
        for (check, message) in &plan.verdicts {
            findings.add(*check, Some(instance), || message.as_str());
        }
        let (segment, record) = instance.record();
        for &(slot, ty) in &plan.slots {
            let cell = segment.cells[record.cells as usize + usize::from(slot)];
            if is_plainly_sound(tables, segment, cell, ty) {
                continue;
            }
            let mut walk = Walk {
                instance,
                slot,
                findings,
                scratch: &mut scratch,
                reported: Vec::new(),
            };
            walk.value(instance.slot(slot), ty);
        }
        let is_linked = plan.inverses.len() > plan.required_inverses
            && store.has_inverse_links(instance.index());
        for &inverse in &plan.inverses[..if is_linked {
            plan.inverses.len()
        } else {
            plan.required_inverses
        }] {
            check_inverse(instance, inverse, findings);
        }
        if plan.has_identifier {
            (store.conventions.check)(instance, findings);
        }
    }
}

/// The least and the greatest size of an aggregate that the instance holds.
#[inline]
fn sizes(instance: Instance<'_>, aggregate: &Aggregate) -> (i64, i64) {
    let value = |bound: Bound| match bound {
        Bound::Fixed(value) => Some(value),
        Bound::Open => None,
        Bound::Computed(formula) => crate::eval::bound(instance, formula),
    };
    match (
        aggregate.kind,
        value(aggregate.lower),
        value(aggregate.upper),
    ) {
        (AggregateKind::Array, Some(first), Some(last)) => {
            let size = last.saturating_sub(first).saturating_add(1);
            (size, size)
        }
        (AggregateKind::Array, ..) => (0, i64::MAX),
        (_, least, most) => (least.unwrap_or(0), most.unwrap_or(i64::MAX)),
    }
}

fn describe_sizes((least, most): (i64, i64)) -> String {
    match (least, most) {
        _ if least == most => format!("exactly {least}"),
        (_, i64::MAX) => format!("at least {least}"),
        (0, _) => format!("at most {most}"),
        _ => format!("{least} to {most}"),
    }
}

fn check_inverse(instance: Instance<'_>, declared: AttributeId, findings: &mut Findings<'_>) {
    let tables = instance.store().tables();
    let attribute = tables.attribute(declared);
    let (least, most) = if let Type::Aggregate(aggregate) = attribute.ty {
        sizes(instance, aggregate)
    } else {
        (1, 1)
    };
    let members = Inverse::<Instance<'_>>::new(instance, declared);
    let count = members.clone().count() as i64;
    if !(least..=most).contains(&count) {
        findings.add(checks::INVERSE_CARDINALITY, Some(instance), || {
            let shown = Vec::from_iter(
                members
                    .take(20)
                    .map(|member| format!("#{}", member.number())),
            );
            let shown = if count == 0 {
                "none".to_owned()
            } else {
                format!("{count} ({})", brief(shown.join(", ")))
            };
            let info = crate::reflect::AttributeInfo::new(tables, declared);
            let (ty, forward) = (
                info.ty(),
                info.inverse_of().map_or("", |forward| forward.name()),
            );
            let (name, allowed) = (attribute.name, describe_sizes((least, most)));
            Detail {
                attribute: Some(name),
                constraint: Some(format!("{name} : {ty} FOR {forward}")),
                ..format!("{name} must have {allowed} referring through {forward}, but has {shown}")
                    .into()
            }
        });
    }
}

/// Buffers that the search for repeats reuses.
#[derive(Default)]
struct Scratch {
    cells: Vec<Cell>,
    hashes: Vec<(u64, usize)>,
}

/// The check of one attribute's value.
struct Walk<'w, 'm, 'f> {
    instance: Instance<'m>,
    slot: u16,
    findings: &'w mut Findings<'f>,
    scratch: &'w mut Scratch,
    /// One finding of each check is enough for an attribute.
    reported: Vec<Check>,
}

impl Walk<'_, '_, '_> {
    /// `ty` has its defined types looked through.
    #[inline]
    fn value(&mut self, value: Value<'_>, ty: Type) {
        match (ty, value) {
            (Type::Aggregate(aggregate), Value::List(members)) => {
                self.aggregate(members, aggregate)
            }
            (Type::String(width), Value::Text(text)) => {
                self.width(value, ty, width, text.chars().count(), "character")
            }
            (Type::Binary(width), Value::Binary(digits)) => {
                self.width(
                    value,
                    ty,
                    width,
                    Binary::bit_count(digits.as_bytes()).unwrap_or(0),
                    "bit",
                );
            }
            (Type::Named(_), Value::Typed(typed)) => {
                if let Some(member) = typed.type_id() {
                    self.value(
                        typed.value(),
                        self.instance
                            .store()
                            .tables()
                            .underlying(Type::Named(member)),
                    );
                }
            }
            _ => {}
        }
    }

    fn width(&mut self, value: Value<'_>, ty: Type, width: Width, found: usize, unit: &str) {
        let (least, most) = match width {
            Width::Any => return,
            Width::AtMost(most) => (0, most.into()),
            Width::Exactly(exact) => (exact.into(), exact.into()),
        };
        if !(least..=most).contains(&(found as i64)) {
            self.report(checks::WIDTH, ty, || {
                format!(
                    "has {}, but must have {}: {}",
                    counted(found, unit),
                    describe_sizes((least, most)),
                    brief(value)
                )
            });
        }
    }

    fn aggregate(&mut self, members: Values<'_>, aggregate: &'static Aggregate) {
        let (tables, ty) = (self.instance.store().tables(), Type::Aggregate(aggregate));
        let (least, most) = sizes(self.instance, aggregate);
        if !(least..=most).contains(&(members.len() as i64)) {
            self.report(checks::AGGREGATE_BOUNDS, ty, || {
                let (found, shown) = (
                    counted(members.len(), "member"),
                    brief(Value::List(members)),
                );
                format!(
                    "has {found}, but must have {}: {shown}",
                    describe_sizes((least, most))
                )
            });
        }
        if (aggregate.unique || aggregate.kind == AggregateKind::Set)
            && let Some(repeated) = self.scratch.repeated(members)
        {
            self.report(checks::REPEATED_MEMBER, ty, || {
                format!("holds {} more than once", brief(repeated))
            });
        }
        let member = tables.underlying(aggregate.member);
        if limits_values(tables, member) {
            members.iter().for_each(|value| self.value(value, member));
        }
    }

    #[cold]
    fn report(&mut self, check: Check, ty: Type, cause: impl FnOnce() -> String) {
        if self.reported.contains(&check) {
            return;
        }
        self.reported.push(check);
        let tables = self.instance.store().tables();
        let attribute = tables
            .attribute(self.instance.layout().slots[usize::from(self.slot)].declared)
            .name;
        self.findings.add(check, Some(self.instance), || Detail {
            attribute: Some(attribute),
            constraint: Some(TypeInfo::new(tables, ty).to_string()),
            ..format!("{attribute} {}", cause()).into()
        });
    }
}

impl Scratch {
    /// A member that occurs twice.
    #[inline]
    fn repeated<'m>(&mut self, members: Values<'m>) -> Option<Value<'m>> {
        let cells = members.cells();
        if cells.iter().all(|cell| cell.is_identified_by_bits()) {
            if cells.len() <= FEW {
                return members.get((1..cells.len()).find(|&at| cells[..at].contains(&cells[at]))?);
            }
            cells.clone_into(&mut self.cells);
            self.cells.sort_unstable();
            let repeated = self.cells.windows(2).find(|pair| pair[0] == pair[1])?[0];
            return members.get(cells.iter().position(|&cell| cell == repeated)?);
        }
        self.hashes.clear();
        self.hashes
            .extend(members.iter().enumerate().filter_map(|(at, member)| {
                let mut hasher = FxHasher::default();
                hash_value(member, &mut hasher).then(|| (hasher.finish(), at))
            }));
        self.hashes.sort_unstable();
        self.hashes.chunk_by(|a, b| a.0 == b.0).find_map(|alike| {
            let alike = alike.iter().filter_map(|&(_, at)| members.get(at));
            let is_repeat = |&(count, value): &(usize, Value<'m>)| {
                alike
                    .clone()
                    .take(count)
                    .any(|other| same_value(other, value))
            };
            alike
                .clone()
                .enumerate()
                .find(is_repeat)
                .map(|(_, value)| value)
        })
    }
}
