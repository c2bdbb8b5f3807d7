//! Finds the values that broke a rule, by running it once more and noting what it reads.

use std::fmt::{self, Write};

use super::aggregate::Aggregate;
use super::dynamic::Data;
use super::object::Handle;
use super::{Context, Dynamic, Scope};
use crate::tables::{AttributeId, EntityId};
use crate::{Instance, Logical};

/// How many notes, members of an aggregate and characters of a string a message shows.
const MOST_NOTES: usize = 8;
const MOST_MEMBERS: usize = 4;
const MOST_CHARACTERS: usize = 60;
/// How many members it names on each side of a query's condition.
const MOST_EXAMPLES: usize = 2;

/// Something that a rule has looked at. Instances are given by their indexes.
#[derive(Clone, PartialEq)]
pub(super) enum Note {
    Read(u32, AttributeId),
    Users(u32, EntityId, AttributeId),
    Population(EntityId),
    Remark(String),
}

/// What a rule asks of the members that pass a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Count,
    Any,
    None,
}

impl<'e> Context<'e> {
    #[cold]
    fn note(&self, note: Note) {
        let mut notes = self.notes.borrow_mut();
        if notes.len() < MOST_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }

    #[cold]
    pub(super) fn note_read(&self, handle: Handle<'e>, attribute: AttributeId) {
        if let Some(index) = handle.stored() {
            self.note(Note::Read(index, attribute));
        }
    }

    pub(super) fn note_users(&self, handle: Handle<'e>, entity: EntityId, attribute: AttributeId) {
        if let Some(index) = handle.stored() {
            self.note(Note::Users(index, entity, attribute));
        }
    }

    pub(super) fn note_population(&self, entity: EntityId) {
        self.note(Note::Population(entity));
    }

    /// What `rule` reads, in words. Attributes of `subject` go by their names alone.
    pub(crate) fn explain(
        &'e self,
        scope: Scope,
        subject: Option<u32>,
        rule: &dyn Fn() -> Logical,
    ) -> Vec<String> {
        self.tracing.set(true);
        // The notes up to a failure still say something.
        let _ = self.evaluate(scope, rule);
        self.tracing.set(false);
        let notes = self.notes.take().into_iter();
        notes
            .filter_map(|note| self.evaluate(scope, || self.word(note, subject)).ok())
            .collect()
    }

    fn word(&'e self, note: Note, subject: Option<u32>) -> String {
        let tables = self.tables;
        let number = |index| Instance::at(self.store, index).number();
        match note {
            Note::Read(index, attribute) => {
                let (name, value) = (
                    tables.attribute(attribute).name,
                    self.show(self.object(index).get(attribute)),
                );
                match subject == Some(index) {
                    true => format!("{name} = {value}"),
                    false => format!("#{}.{name} = {value}", number(index)),
                }
            }
            Note::Users(index, entity, attribute) => {
                let users = self.show(self.object(index).used_in(entity, attribute));
                let (entity, attribute) =
                    (tables.entity(entity).name, tables.attribute(attribute).name);
                format!("USEDIN(#{}, {entity}.{attribute}) = {users}", number(index))
            }
            Note::Population(entity) => {
                format!(
                    "{} = {}",
                    tables.entity(entity).name,
                    self.show(self.population(entity))
                )
            }
            Note::Remark(remark) => remark,
        }
    }

    /// The value in about the notation of Part 21, cut short.
    pub(crate) fn show(&self, value: Dynamic<'e>) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, value, 0);
        text
    }

    fn write(&self, out: &mut String, value: Dynamic<'e>, depth: usize) -> fmt::Result {
        let selected = value.selected_type().map(|ty| self.tables.named(ty).name);
        out.extend(selected.into_iter().flat_map(|name| [name, "("]));
        match value.data {
            Data::Unset => out.push('$'),
            Data::Logical(it) => write!(out, "{it}")?,
            Data::Integer(it) => write!(out, "{it}")?,
            Data::Real(it) => write!(out, "{it:?}")?,
            Data::Item(it) => write!(out, ".{}.", self.tables.item(it))?,
            Data::ForeignItem(it) => write!(out, ".{}.", brief(it))?,
            Data::Text(it) => write!(out, "'{}'", it.with(brief))?,
            Data::Name(_, it) => write!(out, "'{}'", it.spelling(self.tables))?,
            Data::Binary(_, it) => write!(out, "\"{}\"", it.with(brief))?,
            Data::Instance(it) => match it.stored().map(|index| Instance::at(self.store, index)) {
                Some(instance) if instance.number() != 0 => {
                    out.push_str(&brief(&instance.to_string()))
                }
                _ if depth > 2 => out.push_str(&it.layout.name),
                _ => {
                    let layout = it.layout;
                    out.push_str(&layout.name);
                    let slots = (0..layout.slots.len() as u16).map(|slot| it.slot(slot));
                    self.write_all(out, slots, layout.slots.len(), depth)?;
                }
            },
            Data::Aggregate(_) if depth > 2 => out.push_str("(...)"),
            Data::Aggregate(it) => self.write_all(out, it.iter(), it.len(), depth)?,
        }
        out.extend(selected.map(|_| ')'));
        Ok(())
    }

    fn write_all(
        &self,
        out: &mut String,
        values: impl Iterator<Item = Dynamic<'e>>,
        len: usize,
        depth: usize,
    ) -> fmt::Result {
        out.push('(');
        for (position, value) in values.take(MOST_MEMBERS).enumerate() {
            out.push_str(if position > 0 { ", " } else { "" });
            self.write(out, value, depth + 1)?;
        }
        if len > MOST_MEMBERS {
            write!(out, ", ... {len} in all")?;
        }
        out.write_char(')')
    }
}

fn brief(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The members of a query's source that pass its condition, or those that do not.
#[derive(Default)]
struct Side {
    count: usize,
    examples: Vec<String>,
    /// What the condition read of the first.
    notes: Vec<Note>,
}

impl Side {
    fn remark(&self, singular: &str, plural: &str) -> String {
        let examples = self.examples.join(", ");
        match self.count - self.examples.len() {
            0 if self.count == 1 => format!("{examples} {singular}"),
            0 => format!("{examples} {plural}"),
            more => format!("{examples} and {more} more {plural}"),
        }
    }
}

impl<'e> Aggregate<'e> {
    /// Counts the members that pass, and notes those that may be at fault.
    pub(super) fn count_with_notes(
        self,
        wanted: Wanted,
        test: &dyn Fn(Dynamic<'e>) -> bool,
    ) -> usize {
        let cx = self.cx;
        let outer = cx.notes.take();
        let mut sides: [Side; 2] = Default::default();
        for member in self.visit() {
            let side = &mut sides[usize::from(self.passes(member, test))];
            let notes = cx.notes.take();
            if side.count == 0 {
                side.notes = notes;
            }
            if side.count < MOST_EXAMPLES {
                side.examples.push(cx.show(member));
            }
            side.count += 1;
        }
        cx.notes.replace(outer);
        let [failing, passing] = sides;
        let passed = passing.count;
        let met = || passing.remark("meets the QUERY's condition", "meet the QUERY's condition");
        let (remark, blamed) = match (wanted, passed, failing.count) {
            (_, 0, 0) | (Wanted::None, 0, _) => return 0,
            (_, 0, _) => ("no member meets the QUERY's condition".to_owned(), failing),
            // Either side may be the wrong one, and the smaller is the likelier.
            (Wanted::Count, _, 1..) => {
                let remark = format!("{}, and {}", met(), failing.remark("does not", "do not"));
                (
                    remark,
                    if passed < failing.count {
                        passing
                    } else {
                        failing
                    },
                )
            }
            _ => (met(), passing),
        };
        cx.note(Note::Remark(remark));
        blamed.notes.into_iter().for_each(|note| cx.note(note));
        passed
    }
}
