//! Start tags.

use super::{Frame, Instance, Rescue, Tree};
use crate::finding::{brief, checks};
use crate::part28::read::UNIT;
use crate::part28::read::holder::{Content, Holder, Member};
use crate::part28::read::names::{Field, Meaning, Role};
use crate::part28::read::notes::Place;
use crate::part28::read::tag::{Controls, Tag, local_name};
use crate::part28::{WRAPPER_SUFFIX, shape};
use crate::segment::MAX_NESTING;
use crate::tables::{EntityId, Type, Width};

impl<'t> Tree<'t> {
    pub(super) fn open(&mut self, mut tag: Tag<'t>) {
        let controls = tag.take_controls();
        self.decide(tag.name);
        let frame = match self.frames.last_mut() {
            None => {
                self.header.line = tag.line;
                Frame::Outer
            }
            Some(Frame::Outer) => match tag.name {
                UNIT => Frame::Outer,
                "header" | "iso_10303_28_header" => Frame::Header,
                // These describe the schema.
                "express" | "configuration" | "schema_population" => {
                    Frame::Skipped(Rescue::Identified)
                }
                _ => return self.open_named(tag, controls),
            },
            Some(Frame::Header) => Frame::HeaderField {
                name: tag.name,
                text: String::new(),
                line: tag.line,
            },
            Some(Frame::HeaderField { text, .. } | Frame::HeaderPart(text)) => {
                Frame::HeaderPart(std::mem::take(text))
            }
            Some(Frame::Instance(_)) => return self.open_attribute(tag, controls),
            Some(&mut Frame::Holder(Holder { ty, .. })) => {
                return self.open_member(ty, tag, controls);
            }
            Some(&mut Frame::Skipped(rescue)) => {
                let is_wanted = controls.id.is_some() || rescue == Rescue::All;
                match self.entity_of(&tag, &controls) {
                    Some(entity) if is_wanted && controls.reference.is_none() => {
                        return self.open_instance(Some(entity), tag, controls, false);
                    }
                    _ => Frame::Skipped(rescue),
                }
            }
        };
        self.frames.push(frame);
    }

    /// An attribute's element is an instance itself if its first child names one of its attributes.
    fn decide(&mut self, child: &str) {
        let Some(Frame::Holder(holder)) = self.frames.last_mut() else {
            return;
        };
        let Some((entity, id)) = holder.undecided.take() else {
            return;
        };
        let (names, line) = (&mut self.records.names, holder.place.line);
        if !matches!(names.meaning(child), Meaning::Entity(_) | Meaning::Row)
            && (id.is_some() || names.field(entity, child).is_some())
        {
            self.promote(entity, id.as_deref(), line);
        }
    }

    /// Starts an instance in the element of the open holder.
    pub(super) fn promote(&mut self, entity: EntityId, id: Option<&str>, line: u64) {
        let number = self.records.numbers.define(id);
        let instance = self.definition(number, entity, line);
        self.frames.push(Frame::Instance(Instance {
            is_holder_too: true,
            ..instance
        }));
    }

    fn definition(&mut self, number: u64, entity: EntityId, line: u64) -> Instance {
        Instance {
            number,
            entity: Some(entity),
            entry: Some(self.records.open(number, Some(entity), line)),
            values: vec![String::new(); self.records.names.layout(entity).slots.len()],
            position: Default::default(),
            is_holder_too: false,
        }
    }

    fn entity_of(&mut self, tag: &Tag<'t>, controls: &Controls<'t>) -> Option<EntityId> {
        match self
            .records
            .names
            .meaning(controls.type_name.as_deref().unwrap_or(tag.name))
        {
            Meaning::Entity(entity) => Some(entity),
            _ => None,
        }
    }

    /// An element that is named after its entity.
    fn open_named(&mut self, tag: Tag<'t>, controls: Controls<'t>) {
        let entity = self.entity_of(&tag, &controls);
        self.open_instance(entity, tag, controls, false);
    }

    fn open_instance(
        &mut self,
        entity: Option<EntityId>,
        tag: Tag<'t>,
        controls: Controls<'t>,
        is_holder_too: bool,
    ) {
        let (place, position) = (self.place(tag.line), controls.position);
        let instance = match (&controls.reference, entity) {
            (Some(id), _) => {
                let number = self.records.numbers.refer(id, place);
                Instance {
                    number,
                    entity,
                    entry: None,
                    values: Vec::new(),
                    position,
                    is_holder_too,
                }
            }
            (None, Some(entity)) => {
                let number = self.records.numbers.define(controls.id.as_deref());
                Instance {
                    position,
                    is_holder_too,
                    ..self.definition(number, entity, tag.line)
                }
            }
            (None, None) => {
                let number = self.records.numbers.define(controls.id.as_deref());
                let name = controls.type_name.as_deref().map_or(tag.name, local_name);
                self.records.add_unknown(number, name, tag.line);
                let message = format!(
                    "<{}> is of no entity of {}, so its values are not read",
                    brief(name),
                    self.tables.name
                );
                let place = Place {
                    number: Some(number),
                    attribute: None,
                    ..place
                };
                self.notes.add(checks::XML_UNKNOWN, place, message);
                self.deliver(Member {
                    content: Content::Reference(number),
                    position,
                });
                if is_holder_too {
                    self.close();
                }
                return self.frames.push(Frame::Skipped(Rescue::All));
            }
        };
        self.frames.push(Frame::Instance(instance));
        for (name, value) in tag.attributes {
            let Some((field, place)) = self.field(name, tag.line, "the XML attribute") else {
                continue;
            };
            // Some tools write an empty attribute for a list that is not set.
            let is_unset = value.is_empty()
                && matches!(
                    field.role,
                    Role::Slot {
                        is_optional: true,
                        ..
                    }
                )
                && shape::levels(self.tables, field.ty)
                    .next()
                    .is_some_and(|list| shape::least_size(list) > 0);
            if !is_unset {
                self.close_holder(Holder {
                    text: value,
                    ..Holder::new(field.ty, Some(field.role), place)
                });
            }
        }
    }

    /// The attribute of the open instance. Reports a name that is none.
    fn field(&mut self, name: &str, line: u64, what: &str) -> Option<(Field, Place)> {
        let place = self.place(line);
        let Some(Frame::Instance(Instance { entity, entry, .. })) = self.frames.last() else {
            return None;
        };
        let field = entity.and_then(|entity| self.records.names.field(entity, name));
        let (check, why) = match (field, entry, entity) {
            (
                Some(
                    field @ Field {
                        role: Role::Inverse(_),
                        ..
                    },
                ),
                ..,
            )
            | (Some(field), Some(_), _) => {
                return Some((
                    field,
                    Place {
                        attribute: Some(field.name),
                        ..place
                    },
                ));
            }
            (_, Some(_), &Some(entity)) => (
                checks::XML_UNKNOWN,
                format!(
                    "{} stores no such attribute",
                    self.tables.entity(entity).name
                ),
            ),
            _ => (
                checks::XML_REFERENCE_CONTENT,
                "it is within a reference".to_owned(),
            ),
        };
        self.notes.add(
            check,
            place,
            format!("{what} {} is not read, as {why}", brief(name)),
        );
        None
    }

    /// An element that is named after an attribute.
    fn open_attribute(&mut self, tag: Tag<'t>, controls: Controls<'t>) {
        let is_reference = matches!(
            self.frames.last(),
            Some(Frame::Instance(Instance { entry: None, .. }))
        );
        let has_data = !tag.attributes.is_empty();
        let is_bare_nil = controls.is_nil && !has_data && controls.id.is_none();
        if is_reference && is_bare_nil && controls.reference.is_none() {
            return self.frames.push(Frame::Skipped(Rescue::Identified));
        }
        let Some((field, place)) = self.field(tag.name, tag.line, "the element") else {
            let rescue = if is_reference {
                Rescue::Identified
            } else {
                Rescue::All
            };
            return match self.entity_of(&tag, &controls) {
                Some(entity)
                    if controls.reference.is_none() && (controls.id.is_some() || !is_reference) =>
                {
                    self.open_instance(Some(entity), tag, controls, false);
                }
                _ => self.frames.push(Frame::Skipped(rescue)),
            };
        };
        let leaf = shape::leaf(self.tables, field.ty);
        let declared = if let Type::Entity(entity) = leaf {
            Some(entity)
        } else {
            None
        };
        let stated = controls
            .type_name
            .as_deref()
            .map(|name| self.records.names.meaning(name));
        let may_refer = !shape::is_simple(self.tables, leaf);
        let mut holder = Holder::new(field.ty, Some(field.role), place);
        let entity = match stated {
            _ if is_bare_nil && controls.reference.is_none() => None,
            Some(Meaning::Entity(entity)) => Some(Some(entity)),
            Some(Meaning::Unknown) if may_refer => Some(None),
            _ if controls.reference.is_some() || (has_data && declared.is_some()) => Some(declared),
            _ => None,
        };
        if let Some(entity) = entity {
            self.frames.push(Frame::Holder(holder));
            return self.open_instance(entity, tag, controls, true);
        }
        if let Some(Meaning::Type(named)) = stated
            && shape::is_select(self.tables, field.ty)
            && !shape::is_select(self.tables, Type::Named(named))
        {
            (holder.ty, holder.type_name) =
                (Type::Named(named), Some(self.tables.named(named).name));
        }
        if !is_bare_nil {
            holder.undecided = declared.map(|entity| (entity, controls.id.clone()));
        }
        self.push_holder(holder, tag, &controls);
    }

    /// A child of a holder of type `outer`.
    fn open_member(&mut self, outer: Type, tag: Tag<'t>, controls: Controls<'t>) {
        let (tables, place) = (self.tables, self.place(tag.line));
        let leaf = shape::leaf(tables, outer);
        let is_select = shape::is_select(tables, leaf);
        let is_bare_nil = controls.is_nil && controls.id.is_none() && tag.attributes.is_empty();
        let (ty, type_name) = match self.records.names.meaning(tag.name) {
            _ if controls.reference.is_some() => return self.open_named(tag, controls),
            Meaning::Entity(_) if is_bare_nil => (leaf, None),
            Meaning::Entity(_) => return self.open_named(tag, controls),
            Meaning::Unknown if !shape::is_simple(tables, leaf) => {
                return self.open_named(tag, controls);
            }
            Meaning::Type(named) if shape::is_select(tables, Type::Named(named)) => {
                (Type::Named(named), None)
            }
            Meaning::Type(named) => (
                Type::Named(named),
                is_select.then(|| tables.named(named).name),
            ),
            Meaning::Row => (
                shape::levels(tables, outer)
                    .next()
                    .map_or(outer, |list| list.member),
                None,
            ),
            Meaning::Simple => (leaf, None),
            Meaning::UnknownWrapper if is_select => (
                Type::String(Width::Any),
                tag.name.strip_suffix(WRAPPER_SUFFIX),
            ),
            Meaning::UnknownWrapper | Meaning::Unknown => {
                return self.skip(&tag, "it names no type of the schema");
            }
        };
        // Each level copies the text within it, and Part 21 values have this limit anyway.
        let is_holder = |frame: &&Frame<'_>| matches!(frame, Frame::Holder(_));
        if self.frames.iter().rev().take_while(is_holder).count() >= MAX_NESTING / 2 {
            return self.skip(
                &tag,
                &format!("values nest past the limit of {}", MAX_NESTING / 2),
            );
        }
        self.push_holder(
            Holder {
                type_name,
                ..Holder::new(ty, None, place)
            },
            tag,
            &controls,
        );
    }

    fn skip(&mut self, tag: &Tag<'t>, why: &str) {
        let message = format!("the element {} is not read, as {why}", brief(tag.name));
        self.notes
            .add(checks::XML_UNKNOWN, self.place(tag.line), message);
        self.frames.push(Frame::Skipped(Rescue::All));
    }

    fn push_holder(&mut self, holder: Holder<'t>, tag: Tag<'t>, controls: &Controls<'t>) {
        for (name, _) in tag.attributes {
            let message = format!(
                "the XML attribute {} is not read, as its element names no entity",
                brief(name)
            );
            self.notes.add(checks::XML_UNKNOWN, holder.place, message);
        }
        let &Controls {
            position,
            is_nil,
            sizes,
            extra_bits,
            ..
        } = controls;
        self.frames.push(Frame::Holder(Holder {
            position,
            is_nil,
            sizes,
            extra_bits,
            ..holder
        }));
    }
}
