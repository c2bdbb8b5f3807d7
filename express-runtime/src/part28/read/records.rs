//! Numbers the records read so far, and fills in the references that XML gives through inverses.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::names::Names;
use super::notes::{Notes, Place};
use super::scalar;
use crate::finding::{brief, checks};
use crate::part21::read::comment_end;
use crate::save::ascii_comment;
use crate::tables::{AttributeId, EntityId, Type};

/// Gives each instance its number: that in an id such as `i12`, or else one past all of those.
pub(super) struct Numbers {
    greatest_given: u64,
    last: u64,
    named: HashMap<Box<str>, Named>,
}

struct Named {
    number: u64,
    /// Where it is first referred to, until it is defined.
    missed_at: Option<Place>,
}

impl Numbers {
    fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let given = ["\"i", "'i", "#i"].into_iter().flat_map(|start| {
            memchr::memmem::find_iter(bytes, start).filter_map(|at| {
                let digits = bytes[at + 2..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_digit())
                    .count();
                let mut before = bytes[..=at].iter().rev();
                let name_end = before.find(|byte| !b"\"'#= \t\r\n".contains(byte))?;
                // Only `id`, `ref` and `href` count.
                number_in(&text[at + 1..at + 2 + digits]).filter(|_| b"df".contains(name_end))
            })
        });
        let greatest_given = given.max().unwrap_or(0);
        Self {
            greatest_given,
            last: greatest_given,
            named: HashMap::new(),
        }
    }

    fn fresh(&mut self) -> u64 {
        self.last += 1;
        self.last
    }

    fn number(&mut self, id: &str, missed_at: Option<Place>) -> u64 {
        if let Some(number) = number_in(id).filter(|&number| number <= self.greatest_given) {
            return number;
        }
        if let Some(named) = self.named.get_mut(id) {
            named.missed_at = missed_at.and(named.missed_at);
            return named.number;
        }
        let number = self.fresh();
        self.named.insert(id.into(), Named { number, missed_at });
        number
    }

    pub fn define(&mut self, id: Option<&str>) -> u64 {
        match id {
            Some(id) => self.number(id.trim_ascii(), None),
            None => self.fresh(),
        }
    }

    pub fn refer(&mut self, id: &str, place: Place) -> u64 {
        let id = id.trim_ascii();
        self.number(id.strip_prefix('#').unwrap_or(id), Some(place))
    }

    fn report_missing(self, notes: &mut Notes) {
        let missed = self.named.into_iter();
        let mut missed =
            Vec::from_iter(missed.filter_map(|(id, it)| Some((it.number, id, it.missed_at?))));
        tiny_sort::stable::sort_by_key(&mut missed, |(number, ..)| *number);
        for (number, id, place) in missed {
            let message = format!(
                "no element has the id \"{}\"; it is read as #{number}",
                brief(id)
            );
            notes.add(checks::XML_UNDEFINED_ID, place, message);
        }
    }
}

/// Leaves half of the numbers for instances without one.
fn number_in(id: &str) -> Option<u64> {
    let digits = id.strip_prefix('i')?;
    let is_plain = digits == "0" || digits.starts_with(|c| matches!(c, '1'..='9'));
    digits
        .parse()
        .ok()
        .filter(|&number| is_plain && number <= u64::MAX / 2)
}

struct Entry {
    number: u64,
    entity: Option<EntityId>,
    line: u64,
    /// Its text between the brackets, or if it has no entity, the name of the unknown one.
    span: Range<usize>,
}

/// A reference that an inverse implies.
pub(super) struct Implied {
    pub forward: AttributeId,
    /// The instance that has the inverse.
    pub owner: u64,
    pub position: Option<u32>,
    pub place: Place,
}

pub(super) struct Records {
    pub names: Names,
    pub numbers: Numbers,
    /// In the order of their start tags.
    entries: Vec<Entry>,
    text: String,
    /// By the number of the instance that refers.
    implied: HashMap<u64, Vec<Implied>>,
    /// Each with how many entries come before it.
    comments: Vec<(usize, String)>,
}

impl Records {
    pub fn new(text: &str, names: Names) -> Self {
        Self {
            names,
            numbers: Numbers::new(text),
            entries: Vec::new(),
            text: String::new(),
            implied: HashMap::new(),
            comments: Vec::new(),
        }
    }

    /// Keeps a place for a record, and returns it.
    pub fn open(&mut self, number: u64, entity: Option<EntityId>, line: u64) -> usize {
        self.entries.push(Entry {
            number,
            entity,
            line,
            span: 0..0,
        });
        self.entries.len() - 1
    }

    /// An empty slot has no value.
    pub fn close(&mut self, entry: usize, entity: EntityId, values: &[String]) {
        let start = self.text.len();
        for (slot, value) in self.names.layout(entity).slots.iter().zip(values) {
            let none = if slot.derived { "*" } else { "$" };
            let comma = if self.text.len() > start { "," } else { "" };
            self.text
                .extend([comma, if value.is_empty() { none } else { value }]);
        }
        self.entries[entry].span = start..self.text.len();
    }

    pub fn add_unknown(&mut self, number: u64, name: &str, line: u64) {
        let (entry, start) = (self.open(number, None, line), self.text.len());
        scalar::keyword(name, &mut self.text);
        self.entries[entry].span = start..self.text.len();
    }

    pub fn add_comment(&mut self, text: &str) {
        let (mut comment, mut rest) = ("/*".to_owned(), text);
        while let Some(end) = comment_end(rest.as_bytes()) {
            comment.extend([&rest[..end.end - 1], " /"]);
            rest = &rest[end.end..];
        }
        comment.extend([rest, "*/"]);
        self.comments
            .push((self.entries.len(), ascii_comment(&comment)));
    }

    pub fn imply(&mut self, referrer: u64, implied: Implied) {
        self.implied.entry(referrer).or_default().push(implied);
    }

    pub fn write(mut self, out: &mut String, lines: &mut Vec<(usize, u64)>, notes: &mut Notes) {
        out.reserve(self.text.len() + 40 * self.entries.len());
        let mut comments = self.comments.iter().peekable();
        for (position, entry) in self.entries.iter().enumerate() {
            while let Some((_, comment)) = comments.next_if(|(before, _)| *before == position) {
                out.push_str(comment);
            }
            lines.push((out.len(), entry.line));
            scalar::reference(entry.number, out);
            out.push('=');
            let text = &self.text[entry.span.clone()];
            let Some(entity) = entry.entity else {
                out.extend([text, "();\n"]);
                continue;
            };
            scalar::keyword(self.names.tables.entity(entity).name, out);
            out.push('(');
            match self.implied.remove(&entry.number) {
                Some(implied) => out.push_str(&self.completed(entry, entity, implied, notes)),
                None => out.push_str(text),
            }
            out.push_str(");\n");
        }
        out.extend(comments.map(|(_, comment)| comment.as_str()));
        let mut unused = Vec::from_iter(self.implied);
        tiny_sort::stable::sort_by_key(&mut unused, |(number, _)| *number);
        for (number, implied) in unused {
            for Implied { place, .. } in implied {
                notes.add(
                    checks::XML_INVERSE,
                    place,
                    format!("#{number} is no instance of the schema, so the link is not read"),
                );
            }
        }
        self.numbers.report_missing(notes);
    }

    /// The values of a record, with the references that inverses imply.
    fn completed(
        &self,
        entry: &Entry,
        entity: EntityId,
        mut implied: Vec<Implied>,
        notes: &mut Notes,
    ) -> String {
        let (tables, layout) = (self.names.tables, self.names.layout(entity));
        let mut values = Vec::from_iter(split(&self.text[entry.span.clone()]).map(str::to_owned));
        tiny_sort::stable::sort_by_key(&mut implied, |link| {
            (link.forward, link.position.unwrap_or(u32::MAX))
        });
        for links in implied.chunk_by(|a, b| a.forward == b.forward) {
            let (number, name) = (entry.number, tables.attribute(links[0].forward).name);
            let Some(position) = layout.position(links[0].forward) else {
                for link in links {
                    let message = format!(
                        "#{number} {} has no {name}, so the link is not read",
                        layout.name
                    );
                    notes.add(checks::XML_INVERSE, link.place, message);
                }
                continue;
            };
            let value = &mut values[position];
            if matches!(layout.slots[position].ty, Type::Aggregate(_)) {
                *value = extended(value, links);
                continue;
            }
            for link in links {
                let reference = format!("#{}", link.owner);
                if value == "$" {
                    *value = reference;
                } else if *value != reference {
                    let message = format!(
                        "the {name} of #{number} is {} already, so the link is not read",
                        brief(&value)
                    );
                    notes.add(checks::XML_CONFLICT, link.place, message);
                }
            }
        }
        values.join(",")
    }
}

/// The aggregate with the owners that it lacks. An owner with a position may be there twice.
fn extended(aggregate: &str, links: &[Implied]) -> String {
    let inner = aggregate
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let given = inner.unwrap_or(if aggregate == "$" { "" } else { aggregate });
    let mut seen: HashSet<(u64, Option<u32>)> = HashSet::new();
    let present = split(given).filter_map(|member| member.strip_prefix('#')?.parse().ok());
    let present: HashSet<u64> = present.collect();
    let mut text = format!("({given}");
    for link in links {
        if !present.contains(&link.owner) && seen.insert((link.owner, link.position)) {
            text.push_str(if text.len() > 1 { "," } else { "" });
            scalar::reference(link.owner, &mut text);
        }
    }
    text + ")"
}

/// Splits Part 21 values at the commas between them.
fn split(values: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_quoted) = (0, false);
    values.split(move |c| {
        match c {
            '\'' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !is_quoted
    })
}
