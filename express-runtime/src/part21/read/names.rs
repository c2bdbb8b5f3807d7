//! Remembers what the names in a file stand for, which beats a binary search of the tables.

use super::words::{below, len_before, word_at};
use crate::tables::Tables;

/// The tables in which a name can be looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Namespace {
    Entity,
    Type,
    Item,
}

impl Namespace {
    pub fn find(self, tables: &Tables, name: &[u8]) -> Option<u16> {
        match self {
            Self::Entity => tables.find_entity(name).map(|id| id.0),
            Self::Type => tables.find_type(name).map(|id| id.0),
            Self::Item => tables.find_item(name).map(|id| id.0),
        }
    }
}

/// A hash table with open addressing, of the names that are legal and known.
pub(super) struct Names {
    tables: &'static Tables,
    /// Positions in `entries`; past its end where a place is free.
    places: Box<[u16; PLACES]>,
    entries: Vec<Entry>,
}

const PLACES: usize = 2048;

struct Entry {
    /// The name in whole words, and then what is left of it padded with zeros.
    words: Box<[u64]>,
    last: u64,
    namespace: Namespace,
    found: u16,
}

impl Names {
    pub fn new(tables: &'static Tables) -> Self {
        Self {
            tables,
            places: Box::new([u16::MAX; PLACES]),
            entries: Vec::new(),
        }
    }

    /// The position in its table of the name at `start`, and where that name ends. `None` unless
    /// the name is known, in upper case, and followed by punctuation.
    #[inline(always)]
    pub fn find(
        &mut self,
        text: &[u8],
        start: usize,
        namespace: Namespace,
    ) -> Option<(u16, usize)> {
        let (mut at, mut hash) = (start, 0_u64);
        let (last, end) = loop {
            let word = word_at(text, at)?;
            let punctuation = below(word, b'0');
            if punctuation != 0 {
                let len = len_before(punctuation);
                break (word & ((1 << (8 * len)) - 1), at + len);
            }
            (at, hash) = (at + 8, hash.rotate_left(5) ^ word);
        };
        let words = text[start..at]
            .as_chunks::<8>()
            .0
            .iter()
            .map(|bytes| u64::from_le_bytes(*bytes));
        let hash = (hash.rotate_left(5) ^ last).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut place = (hash >> (64 - PLACES.ilog2())) as usize;
        while let Some(entry) = self.entries.get(usize::from(self.places[place])) {
            if entry.last == last
                && entry.namespace == namespace
                && words.clone().eq(entry.words.iter().copied())
            {
                return Some((entry.found, end));
            }
            place = (place + 1) % PLACES;
        }
        Some((self.learn(&text[start..end], namespace, last, place)?, end))
    }

    #[cold]
    fn learn(&mut self, name: &[u8], namespace: Namespace, last: u64, place: usize) -> Option<u16> {
        let is_legal =
            name.first()?.is_ascii_uppercase() && !name.iter().any(u8::is_ascii_lowercase);
        let found = is_legal.then(|| namespace.find(self.tables, name))??;
        if self.entries.len() < PLACES / 2 {
            let words = name
                .as_chunks::<8>()
                .0
                .iter()
                .map(|bytes| u64::from_le_bytes(*bytes))
                .collect();
            self.places[place] = self.entries.len() as u16;
            self.entries.push(Entry {
                words,
                last,
                namespace,
                found,
            });
        }
        Some(found)
    }
}
