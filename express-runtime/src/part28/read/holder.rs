//! Collects one value from an XML attribute or element, which may give it as text or as children.

use std::borrow::Cow;

use super::names::Role;
use super::notes::{Notes, Place};
use super::records::Numbers;
use super::scalar::{self, Scalars};
use super::tag::{Indexes, Position};
use crate::finding::{brief, checks};
use crate::part28::shape;
use crate::tables::{Aggregate, EntityId, Tables, Type};

/// The value of a child element.
pub(super) struct Member {
    pub content: Content,
    pub position: Position,
}

pub(super) enum Content {
    Reference(u64),
    /// In Part 21 notation, with how many levels of aggregate it is.
    Value(String, usize),
}

impl Member {
    fn rank(&self) -> usize {
        match self.content {
            Content::Reference(_) => 0,
            Content::Value(_, rank) => rank,
        }
    }

    fn write(&self, out: &mut String) {
        match &self.content {
            Content::Reference(number) => scalar::reference(*number, out),
            Content::Value(text, _) => out.push_str(text),
        }
    }
}

pub(super) struct Holder<'t> {
    pub ty: Type,
    /// `None` for a member of another holder.
    pub role: Option<Role>,
    /// The name to put around the value, for a `SELECT`.
    pub type_name: Option<&'t str>,
    /// Set while the element may yet turn out to be an instance of this entity, with this id.
    pub undecided: Option<(EntityId, Option<Cow<'t, str>>)>,
    pub place: Place,
    pub position: Position,
    pub is_nil: bool,
    pub sizes: Indexes,
    pub extra_bits: usize,
    pub text: Cow<'t, str>,
    pub members: Vec<Member>,
}

impl<'t> Holder<'t> {
    pub fn new(ty: Type, role: Option<Role>, place: Place) -> Self {
        Self {
            ty,
            role,
            type_name: None,
            undecided: None,
            place,
            position: Position::default(),
            is_nil: false,
            sizes: Indexes::default(),
            extra_bits: 0,
            text: Cow::Borrowed(""),
            members: Vec::new(),
        }
    }

    pub fn add_text(&mut self, text: Cow<'t, str>) {
        if !self.members.is_empty() && text.trim_ascii().is_empty() {
            return;
        }
        if self.text.is_empty() {
            self.text = text;
        } else {
            self.text.to_mut().push_str(&text);
        }
    }

    /// Makes members of the ids in the text, where it stands for references.
    pub fn settle_text(&mut self, tables: &Tables, numbers: &mut Numbers, notes: &mut Notes) {
        let text = self.text.trim_ascii();
        if text.is_empty() {
            return;
        }
        if !self.members.is_empty() {
            let message = format!("the text \"{}\" beside elements is not read", brief(text));
            notes.add(checks::XML_STRAY_TEXT, self.place, message);
        } else if let Type::Entity(_) = shape::leaf(tables, self.ty) {
            self.members
                .extend(text.split_ascii_whitespace().map(|id| Member {
                    content: Content::Reference(numbers.refer(id, self.place)),
                    position: Position::default(),
                }));
        }
    }

    /// The value in Part 21 notation; empty if there is none.
    pub fn value(&mut self, tables: &Tables, notes: &mut Notes) -> String {
        let mut out = String::new();
        if self.is_nil && self.members.is_empty() && self.text.trim_ascii().is_empty() {
            return out;
        }
        if let Some(name) = self.type_name {
            scalar::keyword(name, &mut out);
            out.push('(');
        }
        let rank = shape::rank(tables, self.ty);
        if !self.members.is_empty() {
            self.write_members(tables, rank, notes, &mut out);
        } else if rank > 0 {
            self.write_words(tables, rank, notes, &mut out);
        } else {
            let mut scalars = Scalars::new(tables, self.ty, notes, self.place);
            scalars.extra_bits = self.extra_bits;
            scalars.write(&self.text, &mut out);
        }
        if self.type_name.is_some() {
            out.push(')');
        } else if out == "$" {
            out.clear();
        }
        out
    }

    fn write_members(&mut self, tables: &Tables, rank: usize, notes: &mut Notes, out: &mut String) {
        // Members where one value belongs are kept as a list, which the load reports.
        let least = usize::from(self.members.len() > 1);
        let depth = rank.saturating_sub(self.members[0].rank()).max(least);
        if depth == 0 {
            return self.members[0].write(out);
        }
        let indexes = |member: &Member| member.position.indexes;
        if self
            .members
            .iter()
            .all(|member| indexes(member).get().len() == depth)
        {
            self.members
                .sort_by(|a, b| indexes(a).get().cmp(indexes(b).get()));
            let members = &self.members;
            let ended = |at: usize| {
                let (before, after) = (indexes(&members[at - 1]), indexes(&members[at]));
                let shared = before
                    .get()
                    .iter()
                    .zip(after.get())
                    .take_while(|(a, b)| a == b);
                (depth - 1).saturating_sub(shared.count())
            };
            nest(out, depth, members, ended, |member, out| member.write(out));
        } else {
            let strides = self.strides(tables, depth, || self.members.len(), notes);
            nest(
                out,
                depth,
                &self.members,
                |at| ended(&strides, at),
                |member, out| member.write(out),
            );
        }
    }

    fn write_words(&self, tables: &Tables, rank: usize, notes: &mut Notes, out: &mut String) {
        let words = || self.text.split_ascii_whitespace();
        if words().next().is_none() {
            return out.push_str("()");
        }
        out.reserve(self.text.len() + 8);
        let strides = self.strides(tables, rank, || words().count(), notes);
        let mut scalars = Scalars::new(tables, shape::leaf(tables, self.ty), notes, self.place);
        // "1,5" may be a list of two, and "0,0 4,5" a list of pairs.
        scalars.comma_may_separate = self.text.contains(',')
            && (words().nth(1).is_none()
                || self.text.contains('.')
                || (strides == [2] && words().all(|word| word.contains(','))));
        nest(
            out,
            rank,
            words(),
            |at| ended(&strides, at),
            |word, out| scalars.write(word, out),
        );
    }

    /// How many leaves each inner level holds, from the inside out.
    fn strides(
        &self,
        tables: &Tables,
        depth: usize,
        count: impl Fn() -> usize,
        notes: &mut Notes,
    ) -> Vec<usize> {
        if depth == 1 {
            return Vec::new();
        }
        let inner: Vec<&Aggregate> = shape::levels(tables, self.ty).take(depth).skip(1).collect();
        let stated = || {
            let sizes = Vec::from_iter(
                self.sizes
                    .get()
                    .iter()
                    .filter_map(|&size| usize::try_from(size).ok()),
            );
            let total = sizes
                .iter()
                .try_fold(1_usize, |total, &size| total.checked_mul(size));
            (sizes.len() == depth && total == Some(count())).then(|| sizes[1..].to_vec())
        };
        let fixed = || inner.iter().map(|level| shape::fixed_size(level)).collect();
        let Some(sizes) = stated().or_else(fixed) else {
            if count() >= 2 * shape::least_size(inner[0]).max(1) {
                let message = "neither pos nor arraySize tells where the inner lists end; they are read as one";
                notes.add(checks::XML_ROWS, self.place, message.to_owned());
            }
            return Vec::new();
        };
        let multiply = |stride: &mut usize, size: usize| {
            *stride = stride.saturating_mul(size);
            Some(*stride)
        };
        sizes.into_iter().rev().scan(1, multiply).collect()
    }
}

fn ended(strides: &[usize], at: usize) -> usize {
    strides
        .iter()
        .filter(|&&stride| at.is_multiple_of(stride))
        .count()
}

/// Writes leaves as nested lists. `ended` tells how many inner lists end before a leaf.
fn nest<T>(
    out: &mut String,
    depth: usize,
    leaves: impl IntoIterator<Item = T>,
    ended: impl Fn(usize) -> usize,
    mut write: impl FnMut(T, &mut String),
) {
    let repeat =
        |out: &mut String, bracket: char, count: usize| (0..count).for_each(|_| out.push(bracket));
    repeat(out, '(', depth);
    for (at, leaf) in leaves.into_iter().enumerate() {
        if at > 0 {
            let count = ended(at);
            repeat(out, ')', count);
            out.push(',');
            repeat(out, '(', count);
        }
        write(leaf, out);
    }
    repeat(out, ')', depth);
}
