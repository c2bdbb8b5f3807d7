//! The element of an instance.

use super::plan::{Field, Link, Plan, Source, entity_of};
use super::{CHANGED_VALUE, LOST_INSTANCE, LOST_VALUE, text};
use crate::finding::{Check, Detail, brief};
use crate::part28::Form;
use crate::store::Findings;
use crate::tables::{AttributeId, AttributeKind, EntityId, Type};
use crate::{Instance, Value};

/// Text in the making, and where its losses go.
pub(super) struct Output<'a, 'f> {
    pub text: String,
    pub plan: &'a Plan,
    /// Set while the text is made only to learn its losses.
    findings: Option<&'a mut Findings<'f>>,
    /// What is being written.
    pub instance: Option<Instance<'a>>,
    pub field: Option<&'static str>,
}

impl<'a, 'f> Output<'a, 'f> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            text: String::new(),
            plan,
            findings: None,
            instance: None,
            field: None,
        }
    }

    pub fn checking(plan: &'a Plan, findings: &'a mut Findings<'f>) -> Self {
        Self {
            findings: Some(findings),
            ..Self::new(plan)
        }
    }

    pub fn is_checking(&self) -> bool {
        self.findings.is_some()
    }

    pub fn lose(&mut self, check: Check, message: impl FnOnce() -> String) {
        let attribute = self.field;
        if let Some(findings) = &mut self.findings {
            findings.add(check, self.instance, || {
                let place = attribute
                    .map(|name| format!("{name}: "))
                    .unwrap_or_default();
                Detail {
                    attribute,
                    ..(place + &message()).into()
                }
            });
        }
    }

    pub fn push<const N: usize>(&mut self, parts: [&str; N]) {
        parts.into_iter().for_each(|part| self.text.push_str(part));
    }

    pub fn push_integer(&mut self, integer: impl itoa::Integer) {
        self.text.push_str(itoa::Buffer::new().format(integer));
    }

    pub fn push_escaped(&mut self, value: &str) {
        if let Some(c) = text::escape(value, &mut self.text) {
            self.lose(CHANGED_VALUE, || {
                format!(
                    "XML cannot hold the character U+{:04X} of '{}'; it becomes U+FFFD",
                    u32::from(c),
                    brief(value)
                )
            });
        }
    }

    pub fn attribute(&mut self, name: &str, value: &str) {
        self.push([" ", name, "=\""]);
        self.push_escaped(value);
        self.push(["\""]);
    }

    pub fn indent(&mut self, depth: usize) {
        (0..depth).for_each(|_| self.text.push_str("  "));
    }

    /// Ends the start tag, writes the children, and ends the element.
    pub fn children(&mut self, name: &str, depth: usize, write: impl FnOnce(&mut Self)) {
        self.push([">\n"]);
        let start = self.text.len();
        write(self);
        if self.text.len() == start {
            self.text.truncate(start - 2);
            self.push(["/>\n"]);
        } else {
            self.indent(depth);
            self.push(["</", name, ">\n"]);
        }
    }

    /// A reference without the end of its tag. Without `name`, it is named after the entity.
    pub fn start_reference(&mut self, name: Option<&str>, target: Instance<'_>, depth: usize) {
        self.indent(depth);
        match name {
            Some(name) => self.push([
                "<",
                name,
                " xsi:type=\"",
                target.entity_name(),
                "\" ref=\"i",
            ]),
            None => self.push(["<", target.entity_name(), " ref=\"i"]),
        }
        self.push_integer(target.number());
        self.push(["\" xsi:nil=\"true\""]);
    }

    pub fn instance(&mut self, instance: Instance<'a>) {
        (self.instance, self.field) = (Some(instance), None);
        if entity_of(instance).is_none() {
            let why = if instance.layout().is_complex() {
                "of several entities"
            } else {
                "of an unknown entity"
            };
            return self.lose(LOST_INSTANCE, || {
                format!("XML has no form for an instance {why}")
            });
        }
        if self.is_checking() {
            self.check_unwritten(instance);
        }
        let (name, fields) = (instance.entity_name(), self.plan.fields(instance));
        self.push(["  <", name, " id=\"i"]);
        self.push_integer(instance.number());
        self.push(["\""]);
        for field in &fields.attributes {
            if let Source::Slot(slot) = field.source {
                self.field = Some(field.name);
                self.xml_attribute(field, instance.slot(slot));
            }
        }
        let mut surplus = Vec::new();
        self.children(name, 1, |output| {
            for field in &fields.elements {
                output.field = Some(field.name);
                match field.source {
                    Source::Implied(slot) if output.plan.links_of(instance, slot).is_some() => {}
                    Source::Slot(slot) if instance.slot(slot).is_unset() => {
                        output.nil(instance, field)
                    }
                    Source::Slot(slot) | Source::Implied(slot) => {
                        output.element(field, instance.slot(slot))
                    }
                    Source::Inverse(inverse) => {
                        let links = output.plan.links_to(instance, inverse);
                        let allowed = if field.form == Some(Form::Once) {
                            1
                        } else {
                            usize::MAX
                        };
                        let (now, later) = links.split_at(links.len().min(allowed));
                        output.inverse(instance, field, inverse, now);
                        surplus.extend(later.iter().map(|link| (field, inverse, *link)));
                    }
                }
            }
        });
        // Where the XML schema allows one member, each further one gets a reference to its owner.
        for (field, inverse, link) in surplus {
            self.push(["  <", name, " ref=\"i"]);
            self.push_integer(instance.number());
            self.push(["\""]);
            self.children(name, 1, |output| {
                for other in &fields.elements {
                    if std::ptr::eq(other, field) {
                        output.inverse(instance, field, inverse, &[link]);
                    } else {
                        output.nil(instance, other);
                    }
                }
            });
        }
    }

    /// The XML schema demands the element of a required reference, but lets it be nil.
    fn nil(&mut self, instance: Instance<'_>, field: &Field) {
        let tables = self.plan.tables;
        if let (Source::Slot(slot), Type::Entity(mut entity)) = (field.source, field.ty)
            && !instance.layout().slots[usize::from(slot)].optional
        {
            // Even a nil element cannot be of an abstract type.
            while tables.entity(entity).is_abstract
                && let Some(subtype) = tables
                    .entities
                    .iter()
                    .position(|it| it.supertypes.contains(&entity))
            {
                entity = EntityId(subtype as u16);
            }
            let name = tables.entity(entity).name;
            self.push([
                "    <",
                field.name,
                " xsi:type=\"",
                name,
                "\" xsi:nil=\"true\"/>\n",
            ]);
        }
    }

    fn inverse(
        &mut self,
        owner: Instance<'_>,
        field: &Field,
        inverse: AttributeId,
        links: &[Link],
    ) {
        if links.is_empty() {
            return;
        }
        let tables = self.plan.tables;
        let write = |output: &mut Self, name: Option<&str>, depth: usize| {
            for link in links {
                output.start_reference(name, Instance::at(owner.store(), link.referrer), depth);
                if let (Some(position), &AttributeKind::Inverse(forward)) =
                    (link.position, &tables.attribute(inverse).kind)
                {
                    output.push([" path=\"", tables.attribute(forward).name, " "]);
                    output.push_integer(position);
                    output.push(["\""]);
                }
                output.push(["/>\n"]);
            }
        };
        if field.form == Some(Form::Members) {
            self.push(["    <", field.name]);
            self.children(field.name, 2, |output| write(output, None, 3));
        } else {
            write(self, Some(field.name), 2);
        }
    }

    /// Names the values that no field takes.
    fn check_unwritten(&mut self, instance: Instance<'_>) {
        let (tables, slots) = (self.plan.tables, &instance.layout().slots);
        for (position, value) in instance.values().iter().enumerate() {
            let why = match slots.get(position) {
                _ if matches!(value, Value::Unset | Value::Derived | Value::Damaged(_)) => continue,
                Some(slot) if !slot.derived => continue,
                Some(slot) => format!("{} is derived", tables.attribute(slot.declared).name),
                None => format!("the entity has only {} attributes", slots.len()),
            };
            self.lose(LOST_VALUE, || {
                format!("XML has no place for {}, as {why}", brief(value))
            });
        }
    }
}
