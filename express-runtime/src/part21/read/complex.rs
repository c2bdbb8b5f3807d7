//! Complex instances: `#1=(A(1)B(2));`.

use std::ops::Range;

use super::parser::{Parsed, Parser};
use crate::layout::LayoutId;
use crate::segment::{Cause, Cell, FaultKind, Rare};
use crate::tables::EntityId;

/// One partial record.
struct Part {
    /// `Err` has a name that the schema lacks.
    entity: Result<u16, String>,
    /// Where its values are on the stack.
    values: Range<usize>,
    text: Range<usize>,
}

impl Parser<'_> {
    /// Reads the parts, and leaves their values on the stack in the order of the layout.
    pub(super) fn complex_instance(&mut self) -> Parsed<LayoutId> {
        let (start, faults) = (self.pos, self.segment.faults.len());
        self.pos += 1;
        let mut parts = Vec::new();
        while self.peek_token() != b')' || parts.is_empty() {
            let (base, start) = (self.stack.len(), self.pos);
            let entity = self.entity_with_values()?;
            parts.push(Part {
                entity,
                values: base..self.stack.len(),
                text: start..self.pos,
            });
        }
        self.pos += 1;
        // Their positions count within a part, and would name the wrong attribute.
        self.segment.faults[faults..]
            .iter_mut()
            .for_each(|fault| fault.slot = None);

        let known = parts
            .iter()
            .map(|part| part.entity.as_ref().ok().copied().map(EntityId));
        let Some(mut entities) = known.collect::<Option<Vec<EntityId>>>() else {
            return Ok(self.unknown_combination(&parts));
        };
        if !entities.is_sorted() {
            self.fault(FaultKind::PartOrder, start);
        }
        let in_file_order = entities.clone();
        tiny_sort::stable::sort(&mut entities);
        entities.dedup();
        let layout = self
            .layouts
            .combine(&entities)
            .ok_or(Cause::TooManyCombinations)?;
        if entities.len() < self.layouts.get(layout).entities.len() {
            self.fault(FaultKind::MissingPart, start);
        }
        self.arrange(layout, &in_file_order, &parts);
        Ok(layout)
    }

    fn arrange(&mut self, layout: LayoutId, entities: &[EntityId], parts: &[Part]) {
        let (tables, layout) = (self.layouts.tables, self.layouts.get(layout));
        let mut sources: Vec<Option<usize>> = vec![None; layout.slots.len()];
        let mut seen = Vec::new();
        for (&entity, part) in entities.iter().zip(parts) {
            let is_repeated = seen.contains(&entity);
            if is_repeated || layout.positions_of(tables, entity).count() != part.values.len() {
                let end = std::mem::replace(&mut self.pos, part.text.end);
                self.fault(FaultKind::BrokenPart, part.text.start);
                self.pos = end;
            }
            if !is_repeated {
                seen.push(entity);
                for (position, source) in
                    layout.positions_of(tables, entity).zip(part.values.clone())
                {
                    sources[position] = Some(source);
                }
            }
        }
        self.stack = sources
            .iter()
            .map(|source| source.map_or(Cell::UNSET, |at| self.stack[at]))
            .collect();
        self.spans = self.spans.take().and_then(|spans| {
            sources
                .iter()
                .map(|source| source.map(|at| spans[at].clone()))
                .collect()
        });
    }

    /// Each part becomes one value: the list of its values under its name.
    fn unknown_combination(&mut self, parts: &[Part]) -> LayoutId {
        let tables = self.layouts.tables;
        let names = Vec::from_iter(parts.iter().map(|part| match &part.entity {
            Ok(entity) => tables.entity(EntityId(*entity)).name,
            Err(name) => name.as_str(),
        }));
        let wrap = |(part, name): (&Part, &&str)| {
            let values = self.segment.push_list(&self.stack[part.values.clone()]);
            let name = self.segment.push_str(name);
            self.segment.push_rare(Rare::UnknownTyped(name, values))
        };
        self.stack = parts.iter().zip(&names).map(wrap).collect();
        self.spans = None;
        self.unknown_entity(&format!("({})", names.join("+")))
    }
}
