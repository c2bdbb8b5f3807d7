//! Makes a store of the segments that the reader filled.

use std::collections::BTreeSet;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::computed::FIRST_COMPUTED;
use super::conform::Conformer;
use super::{Conventions, Numbers, Store};
use crate::layout::{LayoutId, Layouts};
use crate::part21::File;
use crate::reflect::SchemaInfo;
use crate::segment::{Checkpoint, Fault, FaultKind, Segment};
use crate::{AnyId, Error, ErrorKind, Result, memory, parallel};

/// A tag for ids that no other model of this process has.
pub(super) fn new_model_tag() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(AnyId::FIRST_MODEL);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

pub(super) fn check_count(count: usize) -> Result<()> {
    if count < FIRST_COMPUTED as usize {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("a model holds fewer than {FIRST_COMPUTED} instances"),
    ))
}

impl Store {
    /// Each segment comes with the layouts of its records.
    pub(crate) fn assemble(
        file: File,
        layouts: Layouts,
        parts: Vec<(Segment, Vec<LayoutId>)>,
        conventions: Conventions,
    ) -> Result<Self> {
        let count: usize = parts.iter().map(|(_, layouts)| layouts.len()).sum();
        check_count(count)?;
        let (mut layout_of, mut segment_of) =
            (Vec::with_capacity(count), Vec::with_capacity(count));
        memory::prepare(layout_of.spare_capacity_mut());
        memory::prepare(segment_of.spare_capacity_mut());
        let mut segments: Vec<(Segment, Vec<u64>)> = Vec::with_capacity(parts.len());
        for (mut segment, layouts) in parts {
            segment.first = layout_of.len() as u32;
            layout_of.extend(layouts);
            segment_of.resize(layout_of.len(), segments.len() as u32);
            segments.push((segment, Vec::new()));
        }
        let (mut numbers, repeated) = Numbers::of(&Vec::from_iter(segments.iter().map(|it| &it.0)));
        let mut shadowed = BTreeSet::new();
        for index in repeated {
            let segment = &mut segments[segment_of[index as usize] as usize].0;
            let position = index - segment.first;
            let record = &mut segment.records[position as usize];
            segment.faults.push(Fault {
                record: position,
                kind: FaultKind::RepeatedNumber,
                span: record.span,
                slot: None,
            });
            record.flagged = true;
            layout_of[index as usize] = LayoutId::GONE;
            shadowed.insert((record.number, index));
        }

        let conformer = Conformer {
            layouts: &layouts,
            layout_of: &layout_of,
            numbers: &numbers,
        };
        parallel::for_each_mut(&mut segments, |(segment, dangling)| {
            let own = &layout_of[segment.first as usize..][..segment.records.len()];
            *dangling = conformer.conform(segment, Checkpoint::default(), own);
        });
        for (segment, dangling) in &segments {
            let unreadable = segment
                .unreadable
                .iter()
                .filter_map(|unreadable| unreadable.number);
            dangling
                .iter()
                .copied()
                .chain(unreadable)
                .for_each(|number| numbers.reserve(number));
        }

        for &number in &file.notes.unread_numbers {
            numbers.reserve(number);
        }

        let tables = layouts.tables;
        let identifier = (conventions.identifier)(SchemaInfo::new(tables));
        let identifier = identifier.and_then(|attribute| attribute.id_in(tables));
        Ok(Self {
            file,
            layouts,
            conventions,
            model: new_model_tag(),
            inherited: Vec::new(),
            saver: None,
            kept_placeholders: Default::default(),
            loaded_segments: segments.len(),
            segments: segments.into_iter().map(|(segment, _)| segment).collect(),
            loaded: count as u32,
            segment_of,
            layout_of,
            tail: None,
            len: count - shadowed.len(),
            numbers,
            touched: Default::default(),
            shadowed,
            identifier,
            identifiers: OnceLock::new(),
            inverse_links: OnceLock::new(),
            all_links: OnceLock::new(),
            computed: Default::default(),
            journal: Default::default(),
        })
    }
}
