//! End tags: each element hands its value to the one around it.

use super::{Frame, Tree};
use crate::finding::{brief, checks};
use crate::part28::read::holder::{Content, Holder, Member};
use crate::part28::read::names::Role;
use crate::part28::read::records::Implied;
use crate::part28::shape;

impl<'t> Tree<'t> {
    pub(super) fn close(&mut self) {
        self.decide_when_empty();
        match self.frames.pop() {
            Some(Frame::Instance(instance)) => {
                if let (Some(entry), Some(entity)) = (instance.entry, instance.entity) {
                    self.records.close(entry, entity, &instance.values);
                }
                let (content, position) = (Content::Reference(instance.number), instance.position);
                self.deliver(Member { content, position });
                if instance.is_holder_too {
                    self.close();
                }
            }
            Some(Frame::Holder(holder)) => self.close_holder(holder),
            Some(Frame::HeaderField { name, text, line }) => {
                if !self.header.set(name, &text) {
                    let message = format!(
                        "the element {} of the header is unknown or repeated, and is not read",
                        brief(name)
                    );
                    self.notes.on_line(checks::XML_UNKNOWN, line, message);
                }
            }
            Some(Frame::HeaderPart(part)) => {
                if let Some(Frame::HeaderField { text, .. } | Frame::HeaderPart(text)) =
                    self.frames.last_mut()
                {
                    *text = part;
                }
            }
            Some(Frame::Outer | Frame::Header | Frame::Skipped(_)) | None => {}
        }
    }

    /// An empty element for a reference is an instance with no values, if there can be one.
    fn decide_when_empty(&mut self) {
        let Some(Frame::Holder(holder)) = self.frames.last_mut() else {
            return;
        };
        let Some((entity, id)) = holder.undecided.take() else {
            return;
        };
        let layout = self.records.names.layout(entity);
        let may_be_empty = layout.is_instantiable && layout.slots.iter().all(|slot| slot.optional);
        // An aggregate may have an id of its own.
        let is_single = shape::rank(self.tables, holder.ty) == 0;
        let is_instance = match id {
            Some(_) => is_single || matches!(holder.role, Some(Role::Inverse(_))),
            None => is_single && may_be_empty,
        };
        if is_instance && holder.text.trim_ascii().is_empty() {
            let line = holder.place.line;
            self.promote(entity, id.as_deref(), line);
        }
    }

    pub(super) fn deliver(&mut self, member: Member) {
        if let Some(Frame::Holder(holder)) = self.frames.last_mut() {
            holder.members.push(member);
        }
    }

    pub(super) fn close_holder(&mut self, mut holder: Holder<'t>) {
        holder.settle_text(self.tables, &mut self.records.numbers, &mut self.notes);
        match holder.role {
            Some(Role::Slot { position, .. }) => self.fill(position, holder),
            Some(Role::Inverse(forward)) => {
                let (place, owner) = (holder.place, holder.place.number.unwrap_or_default());
                for Member { content, position } in holder.members {
                    match content {
                        Content::Reference(referrer) => {
                            self.records.imply(
                                referrer,
                                Implied {
                                    forward,
                                    owner,
                                    position: position.of_owner,
                                    place,
                                },
                            );
                        }
                        Content::Value(text, _) if text == "$" => {}
                        Content::Value(text, _) => {
                            let message =
                                format!("{} is no instance, and is not read", brief(text));
                            self.notes.add(checks::XML_INVERSE, place, message);
                        }
                    }
                }
            }
            None => {
                let value = holder.value(self.tables, &mut self.notes);
                let rank = if holder.type_name.is_some() {
                    0
                } else {
                    shape::rank(self.tables, holder.ty)
                };
                let content = Content::Value(
                    if value.is_empty() {
                        "$".to_owned()
                    } else {
                        value
                    },
                    rank,
                );
                self.deliver(Member {
                    content,
                    position: holder.position,
                });
            }
        }
    }

    fn fill(&mut self, position: usize, mut holder: Holder<'t>) {
        let value = holder.value(self.tables, &mut self.notes);
        let Some(Frame::Instance(instance)) = self.frames.last_mut() else {
            return;
        };
        let old = &mut instance.values[position];
        let is_list = |text: &str| text.starts_with('(') && shape::rank(self.tables, holder.ty) > 0;
        if old.is_empty() || (old == "()" && is_list(&value)) {
            *old = value;
        } else if is_list(old) && is_list(&value) {
            // The element is repeated for each member.
            if value != "()" {
                old.pop();
                old.extend([",", &value[1..]]);
            }
        } else if !value.is_empty() && *old != value {
            let message = format!("the second value {} is not read", brief(value));
            self.notes.add(checks::XML_CONFLICT, holder.place, message);
        }
    }
}
