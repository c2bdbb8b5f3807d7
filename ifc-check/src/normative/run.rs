//! What a rule uses while it runs: iterators over the model, and a way to report a finding.

use std::cell::RefCell;
use std::fmt::Arguments;
use std::ops::Deref;

use ifc_model::any::{
    IfcObjectDefinitionView, IfcProductView, IfcRepresentationItemView, IfcRepresentationView,
};
use ifc_model::checks::{Check, Detail, Findings};
use ifc_model::{FindingKind, Instance};

use super::Rule;
use super::budget::Budget;
use super::subject::Subject;

type Sink<'m> = dyn Fn(Option<Instance<'_>>, Option<&'static str>, Arguments<'_>) + 'm;

/// What the body of a rule is given. It dereferences to the model's [`Subject`].
pub struct Run<'m> {
    subject: &'m Subject<'m>,
    pub budget: Budget<'m>,
    sink: &'m Sink<'m>,
}

/// Runs the rule and adds what it finds.
pub fn apply(rule: &Rule, subject: &Subject<'_>, findings: &mut Findings<'_>) {
    let (findings, measure) = (RefCell::new(findings), || subject.size());
    let add = |check, instance: Option<Instance<'_>>, attribute, message: Arguments<'_>| {
        findings.borrow_mut().add(check, instance, || {
            let mut detail = Detail::from(message.to_string());
            (detail.attribute, detail.constraint) = (attribute, Some(rule.statement.to_owned()));
            detail
        });
    };
    let run = Run {
        subject,
        budget: Budget::new(&measure),
        sink: &|instance, attribute, message| add(rule.check, instance, attribute, message),
    };
    (rule.body)(&run);
    if run.budget.is_spent() {
        let message = format_args!(
            "the rule was stopped, because the model shares or nests its instances so heavily \
             that the work is out of all proportion to its size"
        );
        add(
            Check::error(FindingKind::Unevaluated, rule.code()),
            None,
            None,
            message,
        );
    }
}

impl<'m> Deref for Run<'m> {
    type Target = Subject<'m>;

    fn deref(&self) -> &Subject<'m> {
        self.subject
    }
}

/// A message says what is wrong, and after a semicolon how to fix it.
impl Run<'_> {
    pub fn report(&self, instance: &Instance<'_>, message: Arguments<'_>) {
        self.add(Some(*instance), None, message);
    }

    pub fn report_in(
        &self,
        instance: &Instance<'_>,
        attribute: &'static str,
        message: Arguments<'_>,
    ) {
        self.add(Some(*instance), Some(attribute), message);
    }

    pub fn report_on_file(&self, message: Arguments<'_>) {
        self.add(None, None, message);
    }

    fn add(
        &self,
        at: Option<Instance<'_>>,
        attribute: Option<&'static str>,
        message: Arguments<'_>,
    ) {
        // Once the budget is spent, lists end early, and what seems to be missing may well be there.
        if !self.budget.is_spent() {
            (self.sink)(at, attribute, message);
        }
    }
}

impl<'m> Run<'m> {
    /// The members of a list at a step each, or none if the list is unset or damaged.
    pub fn each<L: IntoIterator>(
        &self,
        list: impl IntoIterator<Item = L>,
    ) -> impl Iterator<Item = L::Item> {
        let members = list.into_iter().flatten();
        members.take_while(|_| self.budget.spend(1))
    }

    pub fn shapes(
        &self,
        product: &IfcProductView<'m>,
    ) -> impl Iterator<Item = IfcRepresentationView<'m>> + use<'_, 'm> {
        let definition = product.representation();
        self.each(definition.and_then(|it| it.representations().ok()))
    }

    pub fn items(
        &self,
        shape: &IfcRepresentationView<'m>,
    ) -> impl Iterator<Item = IfcRepresentationItemView<'m>> + use<'_, 'm> {
        self.each(shape.items().ok())
    }

    /// The items of all the product's shapes.
    pub fn product_items(
        &self,
        product: &IfcProductView<'m>,
    ) -> impl Iterator<Item = IfcRepresentationItemView<'m>> + use<'_, 'm> {
        self.shapes(product).flat_map(|shape| self.items(&shape))
    }

    /// What the object aggregates.
    pub fn parts(
        &self,
        whole: &IfcObjectDefinitionView<'m>,
    ) -> impl Iterator<Item = IfcObjectDefinitionView<'m>> + use<'_, 'm> {
        self.each((whole.is_decomposed_by()).filter_map(|it| it.related_objects().ok()))
    }

    /// What the object's first `IfcRelAggregates` lists. Where the service restricts the kinds of
    /// parts, it looks no further, and its own valid examples depend on that.
    pub fn first_parts(
        &self,
        whole: &IfcObjectDefinitionView<'m>,
    ) -> impl Iterator<Item = IfcObjectDefinitionView<'m>> + use<'_, 'm> {
        self.each((whole.is_decomposed_by().next()).and_then(|it| it.related_objects().ok()))
    }

    /// What the object nests, in order.
    pub fn nested(
        &self,
        host: &IfcObjectDefinitionView<'m>,
    ) -> impl Iterator<Item = IfcObjectDefinitionView<'m>> + use<'_, 'm> {
        self.each((host.is_nested_by()).filter_map(|it| it.related_objects().ok()))
    }
}

/// What the object is aggregated into.
pub fn whole_of<'m>(part: &IfcObjectDefinitionView<'m>) -> Option<IfcObjectDefinitionView<'m>> {
    part.decomposes().next()?.relating_object().ok()
}

/// What the object is nested in.
pub fn host_of<'m>(part: &IfcObjectDefinitionView<'m>) -> Option<IfcObjectDefinitionView<'m>> {
    part.nests().next()?.relating_object().ok()
}
