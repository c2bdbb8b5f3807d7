//! A run of consecutive records with their decoded values.
//!
//! Segments refer to nothing in each other, so threads fill and check them independently, and an
//! edit replaces one record by giving it a segment of its own.

mod cell;
mod fault;
mod members;

pub(crate) use cell::{Cell, Content, Run};
pub(crate) use fault::{Cause, Fault, FaultKind, Mark, MarkKind, Section, Unreadable, excerpt};
pub(crate) use members::{MemberList, Rank};

use crate::tables::Type;

/// How deep brackets may nest within a record.
pub(crate) const MAX_NESTING: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Segment {
    /// The index in the store of the first record.
    pub first: u32,
    pub origin: Origin,
    pub records: Vec<Record>,
    pub cells: Vec<Cell>,
    /// The decoded strings, end to end.
    pub text: String,
    pub rare: Vec<Rare>,
    /// Deviations within records that were read, sorted by record.
    pub faults: Vec<Fault>,
    /// False if no record is flagged.
    pub may_be_flagged: bool,
    pub unreadable: Vec<Unreadable>,
    /// Comments and section keywords, in order.
    pub marks: Vec<Mark>,
}

/// The Part 21 text that a segment's spans count in.
#[derive(Clone)]
pub(crate) enum Origin {
    /// The source, from this offset on.
    Source(usize),
    /// Text that an edit wrote.
    Edit(Vec<u8>),
}

impl Default for Origin {
    fn default() -> Self {
        Self::Edit(Vec::new())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub number: u64,
    /// From `#` to the semicolon.
    pub span: Run,
    /// The first of its cells. A record with too few values is padded with unset ones, and that of
    /// an unknown entity has its name in the cell before.
    pub cells: u32,
    /// How many values the text gives.
    pub count: u16,
    /// Whether it has a fault, an unfit value or the wrong number of values.
    pub flagged: bool,
}

/// The values that do not fit a cell.
#[derive(Clone)]
pub(crate) enum Rare {
    Integer(i64),
    /// An instance number, with the index that it resolves to.
    Number(u64, Option<u32>),
    Text(Run),
    List(Run),
    /// The hexadecimal digits, the count of unused bits first.
    Binary(Run),
    UnknownItem(Run),
    UnknownTyped(Run, Cell),
    /// Text that is no value at all.
    Damaged(Run),
    Unfit(Box<Unfit>),
    /// A long aggregate of references whose members were edited.
    Members(Box<MemberList>),
}

impl Segment {
    #[inline]
    pub fn push_rare(&mut self, rare: Rare) -> Cell {
        self.rare.push(rare);
        Cell::rare(self.rare.len() as u32 - 1)
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) -> Run {
        let start = self.text.len();
        self.text.push_str(text);
        Run::between(start, self.text.len())
    }

    #[inline]
    pub fn push_integer(&mut self, value: i64) -> Cell {
        Cell::integer(value).unwrap_or_else(|| self.push_rare(Rare::Integer(value)))
    }

    #[inline]
    pub fn push_text(&mut self, text: &str) -> Cell {
        let start = self.text.len();
        self.text.push_str(text);
        self.text_from(start)
    }

    /// The string that is the text from `start` on.
    #[inline]
    pub fn text_from(&mut self, start: usize) -> Cell {
        let run = Run::between(start, self.text.len());
        Cell::text(run).unwrap_or_else(|| self.push_rare(Rare::Text(run)))
    }

    #[inline]
    pub fn push_list(&mut self, members: &[Cell]) -> Cell {
        let start = self.cells.len();
        self.cells.extend_from_slice(members);
        self.list_from(start)
    }

    /// The list of the cells from `start` on.
    #[inline]
    pub fn list_from(&mut self, start: usize) -> Cell {
        let run = Run::between(start, self.cells.len());
        Cell::list(run).unwrap_or_else(|| self.push_rare(Rare::List(run)))
    }

    #[inline]
    pub fn push_cell(&mut self, cell: Cell) -> u32 {
        self.cells.push(cell);
        self.cells.len() as u32 - 1
    }

    #[inline]
    pub fn str(&self, run: Run) -> &str {
        &self.text[run.range()]
    }

    /// A cell's content, with rare values that differ only in size read as common ones.
    #[inline]
    pub fn content(&self, cell: Cell) -> Content {
        match cell.content() {
            Content::Rare(position) => match self.rare[position as usize] {
                Rare::Integer(value) => Content::Integer(value),
                Rare::Number(_, Some(index)) => Content::Reference(index),
                Rare::Number(number, None) => Content::Number(number),
                Rare::Text(run) => Content::Text(run),
                Rare::List(run) => Content::List(run),
                _ => Content::Rare(position),
            },
            content => content,
        }
    }

    /// What is wrong with an attribute's value, if anything.
    #[inline]
    pub fn unfit(&self, cell: Cell) -> Option<&Unfit> {
        match cell.content() {
            Content::Rare(position) => match &self.rare[position as usize] {
                Rare::Unfit(unfit) => Some(unfit),
                _ => None,
            },
            _ => None,
        }
    }

    /// The attribute's value, if it is held as a [`MemberList`].
    #[inline]
    pub fn member_list(&self, cell: Cell) -> Option<&MemberList> {
        match cell.content() {
            Content::Rare(position) => match &self.rare[position as usize] {
                Rare::Members(list) => Some(list),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn member_list_mut(&mut self, cell: Cell) -> Option<&mut MemberList> {
        match cell.content() {
            Content::Rare(position) => match &mut self.rare[position as usize] {
                Rare::Members(list) => Some(list),
                _ => None,
            },
            _ => None,
        }
    }

    /// Calls `visit` with the index of each instance that the value refers to.
    pub fn visit_references(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        match self.content(cell) {
            Content::Reference(index) => visit(index),
            Content::List(run) => {
                for &member in &self.cells[run.range()] {
                    match member.as_reference() {
                        Some(index) => visit(index),
                        None if member.is_real() || member.is_integer() => {}
                        None => self.visit_references(member, visit),
                    }
                }
            }
            Content::Typed(_, inner) => self.visit_references(self.cells[inner as usize], visit),
            Content::Rare(position) => match &self.rare[position as usize] {
                Rare::UnknownTyped(_, inner) => self.visit_references(*inner, visit),
                Rare::Unfit(unfit) => self.visit_references(unfit.original, visit),
                Rare::Members(list) => list.iter().for_each(visit),
                _ => {}
            },
            _ => {}
        }
    }

    /// The faults of the record at that position.
    pub fn faults_of(&self, record: u32) -> &[Fault] {
        let start = self.faults.partition_point(|fault| fault.record < record);
        let len = self.faults[start..].partition_point(|fault| fault.record == record);
        &self.faults[start..start + len]
    }
}

/// The sizes of a segment's parts at one moment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    pub records: usize,
    pub cells: usize,
    pub rare: usize,
    text: usize,
    faults: usize,
    marks: usize,
}

impl Segment {
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            records: self.records.len(),
            cells: self.cells.len(),
            rare: self.rare.len(),
            text: self.text.len(),
            faults: self.faults.len(),
            marks: self.marks.len(),
        }
    }

    /// Drops what was added since.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.records.truncate(checkpoint.records);
        self.cells.truncate(checkpoint.cells);
        self.rare.truncate(checkpoint.rare);
        self.text.truncate(checkpoint.text);
        self.faults.truncate(checkpoint.faults);
        self.marks.truncate(checkpoint.marks);
    }
}

/// An attribute's value that does not fit its type.
#[derive(Clone)]
pub(crate) struct Unfit {
    /// What the file says.
    pub original: Cell,
    /// What typed accessors give instead: the members of a set that do fit, or the value inside a
    /// type name that is not called for.
    pub salvaged: Option<Cell>,
    /// The first value within `original` that is at fault.
    pub culprit: Cell,
    /// The type that `culprit` should have.
    pub expected: Type,
}
