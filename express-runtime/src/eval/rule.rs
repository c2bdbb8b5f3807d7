//! The compiled rules and formulas that the tables hold.

use super::{Context, Cx, Dynamic, Object, Scope};
use crate::typed::support::ToValue;
use crate::{Instance, Logical, Store, View};

/// A `WHERE` rule of an entity.
pub type EntityRule = Rule<EntityTest>;

type EntityTest = for<'e> fn(Cx<'e>, Object<'e>) -> Logical;

/// A `WHERE` rule of a type.
pub type TypeRule = Rule<TypeTest>;

pub(crate) type TypeTest = for<'e> fn(Cx<'e>, Dynamic<'e>) -> Logical;

/// A `WHERE` rule of a [`GlobalRule`].
pub type ModelRule = Rule<ModelTest>;

type ModelTest = for<'e> fn(Cx<'e>) -> Logical;

/// One constraint of a `WHERE` clause.
pub struct Rule<Test: 'static> {
    /// The label.
    pub label: &'static str,
    /// The expression as text.
    pub text: &'static str,
    /// The known faults of the schema that make it fail on good data.
    pub defects: &'static [Defect<Test>],
    pub(crate) holds: Test,
}

/// A known fault of the schema.
pub struct Defect<Test> {
    /// What the fault is.
    pub note: &'static str,
    /// TRUE for the violations that it explains; `None` if it explains all.
    pub when: Option<Test>,
}

/// A `RULE` declaration.
pub struct GlobalRule {
    /// The name.
    pub name: &'static str,
    /// Its `WHERE` clause.
    pub rules: &'static [ModelRule],
}

/// A compiled expression over an instance.
pub struct Formula {
    /// The expression as text.
    pub text: &'static str,
    pub(super) compute: for<'e> fn(Cx<'e>, Object<'e>) -> Dynamic<'e>,
    pub(super) is_direct: bool,
}

impl Formula {
    /// The formula with that text.
    pub const fn new(
        text: &'static str,
        compute: for<'e> fn(Cx<'e>, Object<'e>) -> Dynamic<'e>,
    ) -> Self {
        Self {
            text,
            compute,
            is_direct: false,
        }
    }

    /// A formula that only reads a few values of the store, and so needs no limits and no memory.
    pub const fn direct(
        text: &'static str,
        compute: for<'e> fn(Cx<'e>, Object<'e>) -> Dynamic<'e>,
    ) -> Self {
        Self {
            text,
            compute,
            is_direct: true,
        }
    }
}

impl<Test: Copy> Rule<Test> {
    /// A rule with no known defect.
    pub const fn new(label: &'static str, text: &'static str, holds: Test) -> Self {
        Self {
            label,
            text,
            defects: &[],
            holds,
        }
    }

    /// Adds the known defects.
    pub const fn with_defects(self, defects: &'static [Defect<Test>]) -> Self {
        Self { defects, ..self }
    }
}

/// A rule's value for the instance; UNKNOWN if it cannot be evaluated.
#[inline]
pub fn entity_verdict<'m>(view: impl View<'m>, rule: EntityTest) -> Logical {
    instance_verdict(view.into_instance(), rule)
}

fn instance_verdict(instance: Instance<'_>, rule: EntityTest) -> Logical {
    let cx = &Context::new(instance.store());
    cx.evaluate(Scope::Instance, || rule(cx, cx.object(instance.index())))
        .unwrap_or(Logical::Unknown)
}

/// A rule's value for a value of its type; UNKNOWN if it cannot be evaluated.
pub fn type_verdict(store: &Store, value: &dyn ToValue, rule: TypeTest) -> Logical {
    let cx = &Context::new(store);
    cx.evaluate(Scope::Instance, || rule(cx, cx.import(&value.to_value())))
        .unwrap_or(Logical::Unknown)
}

/// A rule's value for the model; UNKNOWN if it cannot be evaluated.
pub fn model_verdict(store: &Store, rule: ModelTest) -> Logical {
    let cx = &Context::new(store);
    cx.evaluate(Scope::Model, || rule(cx))
        .unwrap_or(Logical::Unknown)
}

impl Logical {
    /// `self AND other()`, without calling `other` when `self` is `FALSE`.
    #[inline]
    pub fn and_then(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_false() {
            self
        } else {
            self & other()
        }
    }

    /// `self OR other()`, without calling `other` when `self` is `TRUE`.
    #[inline]
    pub fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_true() { self } else { self | other() }
    }
}
