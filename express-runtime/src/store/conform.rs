//! Resolves the references of freshly read records, and checks each value against its type.
//!
//! A value that does not fit is wrapped in an [`Unfit`]. So typed accessors need no check of their
//! own, and the messages can be written later, from the store as it is then.

use std::hint::select_unpredictable;

use super::Numbers;
use crate::Logical;
use crate::layout::{Layout, LayoutId, Layouts, Slot};
use crate::segment::{Cell, Checkpoint, Content, Fault, FaultKind, Rare, Run, Segment, Unfit};
use crate::tables::{Aggregate, AggregateKind, EntityId, ItemId, Type, TypeId, TypeKind};

/// The position of a cell at fault, and the type that it should have.
type Fit = Result<(), (usize, Type)>;

pub(super) struct Conformer<'a> {
    pub layouts: &'a Layouts,
    pub layout_of: &'a [LayoutId],
    pub numbers: &'a Numbers,
}

/// The check of one segment.
struct Pass<'a> {
    conformer: &'a Conformer<'a>,
    segment: &'a mut Segment,
    met_integer_for_real: bool,
}

impl Conformer<'_> {
    /// Handles what the segment got since `from`, whose records have the given layouts.
    /// Returns the numbers of dangling references.
    pub fn conform(
        &self,
        segment: &mut Segment,
        from: Checkpoint,
        layouts: &[LayoutId],
    ) -> Vec<u64> {
        let dangling = self.resolve(segment, from);
        let mut pass = Pass {
            conformer: self,
            segment,
            met_integer_for_real: false,
        };
        for (position, &layout) in (from.records..).zip(layouts) {
            pass.record(position, layout);
        }
        tiny_sort::stable::sort_by_key(&mut segment.faults, |fault| fault.record);
        dangling
    }

    fn resolve(&self, segment: &mut Segment, from: Checkpoint) -> Vec<u64> {
        let mut dangling = Vec::new();
        let mut find = |number: u64| {
            let index = self.numbers.get(number);
            if index.is_none() {
                dangling.push(number);
            }
            index
        };
        for rare in &mut segment.rare[from.rare..] {
            match rare {
                Rare::Number(number, index) => *index = find(*number),
                Rare::UnknownTyped(_, cell) => {
                    *cell = cell
                        .as_number()
                        .and_then(&mut find)
                        .map_or(*cell, Cell::reference)
                }
                _ => {}
            }
        }
        for cell in &mut segment.cells[from.cells..] {
            // Numbers and other values alternate in no order that a branch could foresee.
            let (is_number, number) = cell.number_or_zero();
            let entry = self.numbers.dense_entry(number);
            *cell = select_unpredictable(
                is_number & (entry > 0),
                Cell::reference(entry.wrapping_sub(1)),
                *cell,
            );
            if let Some(index) = cell.as_number().and_then(&mut find) {
                *cell = Cell::reference(index);
            }
        }
        dangling
    }

    #[inline]
    fn layout_at(&self, index: u32) -> &Layout {
        self.layouts.get(self.layout_of[index as usize])
    }
}

impl Pass<'_> {
    #[inline]
    fn record(&mut self, position: usize, layout: LayoutId) {
        let (record, layout) = (
            self.segment.records[position],
            self.conformer.layouts.get(layout),
        );
        let mut flagged =
            usize::from(record.count) != layout.slots.len() || !layout.is_instantiable;
        for (offset, slot) in (0..record.count).zip(&layout.slots) {
            let at = record.cells as usize + usize::from(offset);
            if self.plainly_fits(self.segment.cells[at], slot) {
                continue;
            }
            if let Err((culprit, expected)) = self.slot(at, slot) {
                self.wrap(at, slot, culprit, expected);
                flagged = true;
            }
            if self.met_integer_for_real {
                self.note_integer_for_real(position, offset);
                flagged = true;
            }
        }
        if flagged | record.flagged {
            (
                self.segment.records[position].flagged,
                self.segment.may_be_flagged,
            ) = (true, true);
        }
    }

    /// A shortcut for the commonest values. False says nothing.
    #[inline(always)]
    fn plainly_fits(&self, cell: Cell, slot: &Slot) -> bool {
        if cell == Cell::UNSET {
            return slot.optional && !slot.derived;
        }
        let fits = match slot.ty {
            Type::Entity(entity) => self.refers_to(cell, entity),
            Type::String(_) => matches!(cell.content(), Content::Text(_)),
            _ => false,
        };
        fits && !slot.derived && slot.also.is_empty()
    }

    #[inline(always)]
    fn refers_to(&self, cell: Cell, entity: EntityId) -> bool {
        cell.as_reference()
            .is_some_and(|index| self.conformer.layout_at(index).is_a(entity))
    }

    #[cold]
    fn note_integer_for_real(&mut self, position: usize, slot: u16) {
        self.met_integer_for_real = false;
        let (record, kind) = (position as u32, FaultKind::IntegerForReal);
        if !self
            .segment
            .faults
            .last()
            .is_some_and(|last| (last.record, last.kind) == (record, kind))
        {
            let span = self.segment.records[position].span;
            self.segment.faults.push(Fault {
                record,
                kind,
                span,
                slot: Some(slot),
            });
        }
    }

    #[inline]
    fn slot(&mut self, at: usize, slot: &Slot) -> Fit {
        let cell = self.segment.cells[at];
        if slot.derived || cell == Cell::UNSET {
            let fits = if slot.derived {
                cell == Cell::DERIVED
            } else {
                slot.optional
            };
            return if fits { Ok(()) } else { Err((at, slot.ty)) };
        }
        self.value(at, slot.ty)?;
        slot.also.iter().try_for_each(|&ty| self.value(at, ty))
    }

    /// `ty` has its defined types looked through.
    #[inline(always)]
    fn value(&mut self, at: usize, ty: Type) -> Fit {
        let fits = match (ty, self.segment.content(self.segment.cells[at])) {
            (Type::Entity(entity), Content::Reference(index)) => {
                self.conformer.layout_at(index).is_a(entity)
            }
            (Type::Aggregate(aggregate), Content::List(run)) => {
                return self.members(run, aggregate);
            }
            (Type::Real | Type::Number, Content::Real(_))
            | (Type::Integer | Type::Number, Content::Integer(_))
            | (Type::String(_), Content::Text(_))
            | (Type::Logical, Content::Logical(_)) => true,
            (Type::Boolean, Content::Logical(logical)) => logical != Logical::Unknown,
            (Type::Named(named), content) => return self.named(at, named, content),
            (Type::Real, Content::Integer(integer)) => {
                self.segment.cells[at] = Cell::real(integer as f64);
                self.met_integer_for_real = true;
                true
            }
            (Type::Binary(_), Content::Rare(rare)) => {
                matches!(self.segment.rare[rare as usize], Rare::Binary(_))
            }
            (Type::Generic, content) => !matches!(content, Content::Derived | Content::Number(_)),
            _ => false,
        };
        if fits { Ok(()) } else { Err((at, ty)) }
    }

    fn members(&mut self, run: Run, aggregate: &Aggregate) -> Fit {
        let member = self.conformer.layouts.tables.underlying(aggregate.member);
        let cells = &self.segment.cells[run.range()];
        let all_fit = match member {
            Type::Real => cells.iter().all(|cell| cell.is_real()),
            Type::Integer => cells.iter().all(|cell| cell.is_integer()),
            Type::Entity(entity) => cells.iter().all(|&cell| self.refers_to(cell, entity)),
            _ => false,
        };
        if !all_fit {
            for at in run.range() {
                if !(aggregate.optional && self.segment.cells[at] == Cell::UNSET) {
                    self.value(at, member)?;
                }
            }
        }
        Ok(())
    }

    fn named(&mut self, at: usize, named: TypeId, content: Content) -> Fit {
        let tables = self.conformer.layouts.tables;
        let fits = match (&tables.named(named).kind, content) {
            (TypeKind::Enumeration(items), Content::Item(item)) => items.contains(&item),
            // An item may be called T, F or U.
            (TypeKind::Enumeration(items), Content::Logical(logical)) => {
                let is_letter = |&&item: &&ItemId| tables.item(item) == &logical.to_string()[..1];
                let item = items.iter().find(is_letter);
                item.map(|&item| self.segment.cells[at] = Cell::item(item))
                    .is_some()
            }
            (TypeKind::Select { .. }, Content::Reference(index)) => {
                self.conformer.layout_at(index).in_select(named)
            }
            (TypeKind::Select { types, .. }, Content::Typed(member, inner))
                if types.binary_search(&member).is_ok()
                    && !matches!(tables.named(member).kind, TypeKind::Select { .. }) =>
            {
                return self.value(inner as usize, tables.underlying(Type::Named(member)));
            }
            _ => false,
        };
        if fits {
            Ok(())
        } else {
            Err((at, Type::Named(named)))
        }
    }

    #[cold]
    fn wrap(&mut self, at: usize, slot: &Slot, culprit: usize, expected: Type) {
        let salvaged = if slot.derived {
            None
        } else {
            self.salvage(at, slot.ty)
        };
        let (original, culprit) = (self.segment.cells[at], self.segment.cells[culprit]);
        let unfit = Unfit {
            original,
            salvaged,
            culprit,
            expected,
        };
        self.segment.cells[at] = self.segment.push_rare(Rare::Unfit(Box::new(unfit)));
    }

    fn salvage(&mut self, at: usize, ty: Type) -> Option<Cell> {
        match (ty, self.segment.content(self.segment.cells[at])) {
            // One bad member must not hide the rest. In a list, a gap would shift the others.
            (Type::Aggregate(aggregate), Content::List(run))
                if matches!(aggregate.kind, AggregateKind::Set | AggregateKind::Bag) =>
            {
                let member = self.conformer.layouts.tables.underlying(aggregate.member);
                let fitting = run
                    .range()
                    .filter_map(|at| self.value(at, member).ok().map(|()| self.segment.cells[at]));
                let fitting = Vec::from_iter(fitting);
                Some(self.segment.push_list(&fitting))
            }
            (_, Content::Typed(_, inner)) => self
                .value(inner as usize, ty)
                .ok()
                .map(|()| self.segment.cells[inner as usize]),
            _ => None,
        }
    }
}
