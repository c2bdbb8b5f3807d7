//! The general rules that take a value into a changed type.

use std::collections::HashSet;

use super::form::{Kind, Shape, is_unique};
use super::mapping::Fate;
use super::work::Upgrade;
use crate::reflect::{AggregateInfo, AggregateKind};
use crate::{Instance, Logical, OwnedValue, Value, Values};

/// How a value gets into a type.
pub(crate) enum Fit {
    /// As it is.
    Same,
    /// As this value, which says the same.
    New(OwnedValue),
    /// As this value, which says less.
    Part(OwnedValue),
    /// Not at all.
    Unfit,
}

impl Fit {
    /// The value to write, if nothing of `old` is lost.
    pub fn whole(self, old: Value<'_>) -> Option<OwnedValue> {
        match self {
            Self::Same => Some(old.into()),
            Self::New(new) => Some(new),
            Self::Part(_) | Self::Unfit => None,
        }
    }

    pub fn map(self, old: Value<'_>, wrap: impl FnOnce(OwnedValue) -> OwnedValue) -> Self {
        match self {
            Self::Same => Self::New(wrap(old.into())),
            Self::New(new) => Self::New(wrap(new)),
            Self::Part(part) => Self::Part(wrap(part)),
            Self::Unfit => Self::Unfit,
        }
    }
}

pub(super) fn fit_text(text: &str, most: usize) -> Fit {
    let cut = (text.len() > most).then(|| text.char_indices().nth(most));
    match cut.flatten() {
        Some((end, _)) => Fit::Part(text[..end].into()),
        None => Fit::Same,
    }
}

/// The integer that a real stands for exactly.
pub(super) fn whole_number(real: f64) -> Option<i64> {
    (real.fract() == 0.0 && real.abs() < 2_f64.powi(63)).then_some(real as i64)
}

impl Upgrade<'_> {
    /// `old_type` is the name of the type that the value had, which a `SELECT` needs around it.
    pub(super) fn fit(&self, value: Value<'_>, old_type: &str, shape: &Shape) -> Fit {
        match (value, &shape.kind) {
            (Value::Unset | Value::Derived | Value::Dangling(_) | Value::Damaged(_), _)
            | (_, Kind::Any)
            | (Value::Integer(_), Kind::Integer | Kind::Number)
            | (Value::Real(_), Kind::Real | Kind::Number)
            | (Value::Logical(_), Kind::Logical)
            | (Value::Logical(Logical::True | Logical::False), Kind::Boolean)
            | (Value::Binary(_), Kind::Binary) => Fit::Same,
            (Value::Reference(instance), _) => self.fit_reference(instance, shape),
            (Value::Typed(typed), Kind::Choice(..)) => {
                self.fit_typed(typed.value(), typed.type_name(), shape)
            }
            (Value::List(members), Kind::Aggregate(aggregate, member)) => {
                self.fit_members(members, aggregate, member)
            }
            (_, Kind::Aggregate(_, member)) => {
                (self.fit(value, old_type, member)).map(value, |it| [it].into())
            }
            (Value::Typed(typed), _) => {
                (self.fit(typed.value(), "", shape)).map(typed.value(), |it| it)
            }
            (_, Kind::Choice(..)) => match self.fit_typed(value, old_type, shape) {
                Fit::Same => Fit::New(OwnedValue::typed(old_type.to_owned(), value)),
                other => other,
            },
            (Value::Text(text), &Kind::Text(most)) => fit_text(text, most),
            (Value::Enumeration(item), Kind::Text(_)) => Fit::New(item.into()),
            (Value::Enumeration(item), _) if shape.has_item(item) => Fit::Same,
            (Value::Integer(integer), Kind::Real) => Fit::New((integer as f64).into()),
            (Value::Real(real), Kind::Integer) => {
                whole_number(real).map_or(Fit::Unfit, |integer| Fit::New(integer.into()))
            }
            _ => Fit::Unfit,
        }
    }

    fn fit_reference(&self, instance: Instance<'_>, shape: &Shape) -> Fit {
        let Some(plan) = self.plan_of(instance) else {
            return Fit::Same;
        };
        match (plan.fate, &plan.form, &shape.kind) {
            (Fate::Dissolves(convert), ..) => convert(instance, shape),
            (_, _, Kind::Aggregate(_, member)) => (self.fit_reference(instance, member))
                .map(Value::Reference(instance), |it| [it].into()),
            (_, Some(form), _) if shape.admits(form) => Fit::Same,
            // The reference goes later, with the instance or to what takes its place.
            (_, None, Kind::Choice(..)) => Fit::Same,
            _ => Fit::Unfit,
        }
    }

    /// A value keeps its type if it fits that, and else takes the successor of its type.
    fn fit_typed(&self, inner: Value<'_>, name: &str, select: &Shape) -> Fit {
        let typed =
            |member: &Shape, fit: Fit| fit.map(inner, |it| OwnedValue::typed(member.name, it));
        let own = select
            .member(name)
            .map(|member| match self.fit(inner, "", member) {
                Fit::Same => Fit::Same,
                other => typed(member, other),
            });
        if let Some(whole @ (Fit::Same | Fit::New(_))) = own {
            return whole;
        }
        match self.mapping.types.iter().find(|row| row.0 == name) {
            Some((_, None)) => Fit::New(OwnedValue::Unset),
            Some((_, Some(successor))) if let Some(member) = select.member(successor) => {
                typed(member, self.fit(inner, "", member))
            }
            _ => own.unwrap_or(Fit::Unfit),
        }
    }

    fn fit_members(&self, members: Values<'_>, aggregate: &AggregateInfo, shape: &Shape) -> Fit {
        let is_same = |member: Value<'_>| matches!(self.fit(member, "", shape), Fit::Same);
        if members.iter().all(is_same) && !(is_unique(aggregate) && repeats_reference(members)) {
            return Fit::Same;
        }
        let is_flat = !matches!(shape.kind, Kind::Aggregate(..));
        let (mut fitted, mut is_whole) = (Vec::new(), true);
        for member in members {
            let fit = self.fit(member, "", shape);
            is_whole &= matches!(fit, Fit::Same | Fit::New(_));
            match fit {
                Fit::Same => fitted.push(member.into()),
                Fit::New(OwnedValue::Unset) => {}
                Fit::New(OwnedValue::List(several)) | Fit::Part(OwnedValue::List(several))
                    if is_flat =>
                {
                    fitted.extend(several);
                }
                Fit::New(value) | Fit::Part(value) => fitted.push(value),
                // A gap would shift the other members of a list.
                Fit::Unfit if aggregate.kind != AggregateKind::Set => return Fit::Unfit,
                Fit::Unfit => {}
            }
        }
        if is_unique(aggregate) {
            drop_repeated_references(&mut fitted);
        }
        self.share_successor_type(members, &mut fitted, shape);
        match (
            fitted.len() as i64 >= aggregate.lower.unwrap_or(0),
            is_whole,
        ) {
            (true, true) => Fit::New(fitted.into()),
            (true, false) => Fit::Part(fitted.into()),
            (false, true) if fitted.is_empty() => Fit::New(OwnedValue::Unset),
            (false, _) => Fit::Unfit,
        }
    }

    /// IFC wants the values of a list to have one type. So if one took the successor of its type, all do.
    fn share_successor_type(&self, old: Values<'_>, fitted: &mut [OwnedValue], select: &Shape) {
        let Some(Value::Typed(first)) = old.get(0) else {
            return;
        };
        let row = (self.mapping.types.iter()).find(|row| row.0 == first.type_name());
        let Some(successor) = row.and_then(|row| select.member(row.1?)) else {
            return;
        };
        let has_successor =
            |it: &OwnedValue| matches!(it, OwnedValue::Typed(name, _) if name == successor.name);
        if fitted.iter().any(has_successor) {
            for member in fitted {
                if let OwnedValue::Typed(name, _) = member
                    && name == first.type_name()
                {
                    *name = successor.name.into();
                }
            }
        }
    }
}

fn repeats_reference(members: Values<'_>) -> bool {
    if members.len() < 2 {
        return false;
    }
    let references = members.iter().filter_map(Value::as_instance);
    let mut numbers = Vec::from_iter(references.map(|it| it.number()));
    tiny_sort::stable::sort(&mut numbers);
    numbers.windows(2).any(|pair| pair[0] == pair[1])
}

pub(super) fn drop_repeated_references(members: &mut Vec<OwnedValue>) {
    if members.len() > 1 {
        let mut seen = HashSet::new();
        members.retain(|member| !matches!(member, OwnedValue::Reference(id) if !seen.insert(*id)));
    }
}
