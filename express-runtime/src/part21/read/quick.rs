//! A shortcut for the records that make up nearly all of a file.
//!
//! It takes a record of one known entity with the right number of values, and with no comment or
//! split token in it. At anything else it gives up, and the record is read again the careful way.
//! What it does take, it reads exactly as that would. It is faster because it keeps
//! its position in a register and writes each value straight to its place.

use super::Parser;
use super::names::{Names, Namespace};
use super::scalar::{POWERS_OF_TEN, logical};
use super::words::{leading_digits, len_before, special_in_string, word_at};
use crate::layout::LayoutId;
use crate::segment::{Cell, Record, Run};
use crate::tables::{ItemId, TypeId};

/// Deeper values are left to the careful way, which knows the limit.
const MAX_DEPTH: usize = 4;

/// A value, and the position after it.
type Read = Option<(Cell, usize)>;

impl Parser<'_> {
    /// Reads records that start before `end`, up to the first thing that it cannot take.
    pub(super) fn quick_records(&mut self, end: usize, layouts: &mut Vec<LayoutId>) {
        let Some(mut names) = self.names.take() else {
            return;
        };
        self.stack.clear();
        loop {
            self.skip_white_space();
            if self.pos >= end || self.peek() != b'#' {
                break;
            }
            let (start, checkpoint) = (self.pos, self.segment.checkpoint());
            let Some(layout) = self.quick_record(&mut names) else {
                self.segment.roll_back(checkpoint);
                self.pos = start;
                break;
            };
            layouts.push(layout);
        }
        self.names = Some(names);
    }

    /// Reads the record at the cursor. After `None`, the caller must roll the segment back.
    #[inline(always)]
    fn quick_record(&mut self, names: &mut Names) -> Option<LayoutId> {
        let (text, start) = (self.input, self.pos);
        let (number, at) = digits(text, start + 1).filter(|&(number, _)| number > 0)?;
        let at = after(text, at, b'=')?;
        let at = at + usize::from(text.get(at) == Some(&b' '));
        let (entity, at) = names.find(text, at, Namespace::Entity)?;
        let mut at = after(text, at, b'(')?;

        let layout = LayoutId(entity);
        let (first, count) = (
            self.segment.cells.len(),
            self.layouts.get(layout).slots.len(),
        );
        let last = u16::try_from(count).ok()?.checked_sub(1)?;
        self.segment.cells.resize(first + count, Cell::UNSET);
        self.faulted = 0;
        for slot in 0..=last {
            self.slot = Some(slot);
            let (cell, end) = self.quick_value(names, at, 0)?;
            self.segment.cells[first + usize::from(slot)] = cell;
            at = after(text, end, if slot == last { b')' } else { b',' })?;
        }
        self.pos = after(text, at, b';')?;
        self.segment.records.push(Record {
            number,
            span: Run::between(start, self.pos),
            cells: first as u32,
            count: last + 1,
            flagged: self.faulted != 0,
        });
        Some(layout)
    }

    #[inline(always)]
    fn quick_value(&mut self, names: &mut Names, at: usize, depth: usize) -> Read {
        match token(self.input, at)? {
            (b'(', at) => self.quick_list(names, at + 1, depth),
            (b'A'..=b'Z', at) => self.quick_typed(names, at, depth),
            (first, at) => self.quick_scalar(names, first, at),
        }
    }

    #[inline(always)]
    fn quick_scalar(&mut self, names: &mut Names, first: u8, at: usize) -> Read {
        let text = self.input;
        match first {
            b'#' => {
                digits(text, at + 1).and_then(|(number, end)| Some((Cell::number(number)?, end)))
            }
            b'$' => Some((Cell::UNSET, at + 1)),
            b'\'' => self.quick_string(at),
            b'0'..=b'9' | b'-' => number(text, at).or_else(|| self.careful_scalar(first, at)),
            b'.' => item(text, at, names),
            _ => self.careful_scalar(first, at),
        }
    }

    #[inline(never)]
    fn careful_scalar(&mut self, first: u8, at: usize) -> Read {
        self.pos = at;
        let cell = if first == b'\'' {
            self.string().ok()
        } else {
            self.scalar(first)
        };
        Some((cell?, self.pos))
    }

    /// `at` is after the opening bracket.
    fn quick_list(&mut self, names: &mut Names, at: usize, depth: usize) -> Read {
        let (text, start) = (self.input, self.segment.cells.len());
        let (mut first, mut at) = token(text, at)?;
        if matches!(first, b'(' | b')' | b'A'..=b'Z') {
            return self.quick_nested_list(names, at, depth);
        }
        // These members add no cells of their own, so they need no stack.
        loop {
            let (cell, end) = self.quick_scalar(names, first, at)?;
            self.segment.cells.push(cell);
            match token(text, end)? {
                (b',', comma) => (first, at) = token(text, comma + 1)?,
                (b')', close) => return Some((self.segment.list_from(start), close + 1)),
                _ => return None,
            }
        }
    }

    #[inline(never)]
    fn quick_nested_list(&mut self, names: &mut Names, mut at: usize, depth: usize) -> Read {
        let (text, base) = (self.input, self.stack.len());
        let mut is_closed = text.get(at) == Some(&b')');
        at += usize::from(is_closed);
        while !is_closed {
            let (cell, end) =
                (depth < MAX_DEPTH).then(|| self.quick_value(names, at, depth + 1))??;
            self.stack.push(cell);
            let (delimiter, position) =
                token(text, end).filter(|it| matches!(it.0, b',' | b')'))?;
            (is_closed, at) = (delimiter == b')', position + 1);
        }
        let list = self.segment.push_list(&self.stack[base..]);
        self.stack.truncate(base);
        Some((list, at))
    }

    #[inline(never)]
    fn quick_typed(&mut self, names: &mut Names, at: usize, depth: usize) -> Read {
        let text = self.input;
        let (ty, at) = names
            .find(text, at, Namespace::Type)
            .filter(|_| depth < MAX_DEPTH)?;
        let (inner, end) = self.quick_value(names, after(text, at, b'(')?, depth + 1)?;
        Some((
            Cell::typed(TypeId(ty), self.segment.push_cell(inner)),
            after(text, end, b')')?,
        ))
    }

    /// Takes plain text, and the `\X2\` escapes that most exporters write for all else.
    #[inline(never)]
    fn quick_string(&mut self, quote: usize) -> Read {
        let (text, start) = (self.input, self.segment.text.len());
        let mut from = quote + 1;
        while let Some(end) = plain_end(text, from) {
            self.segment
                .text
                .push_str(std::str::from_utf8(&text[from..end]).ok()?);
            match &text[end..] {
                [b'\'', b',' | b')', ..] => return Some((self.segment.text_from(start), end + 1)),
                [b'\\', b'X', b'2', b'\\', rest @ ..] => {
                    match wide_escape(rest, &mut self.segment.text) {
                        Some(len) => from = end + 4 + len,
                        None => break,
                    }
                }
                _ => break,
            }
        }
        self.segment.text.truncate(start);
        self.careful_scalar(b'\'', quote)
    }
}

/// The first byte from `at` on that is no white space, and its position.
#[inline(always)]
fn token(text: &[u8], at: usize) -> Option<(u8, usize)> {
    #[cold]
    fn past_white_space(text: &[u8], at: usize) -> Option<(u8, usize)> {
        let rest = text[at..].trim_ascii_start();
        Some((*rest.first()?, text.len() - rest.len()))
    }

    let byte = *text.get(at)?;
    if byte > b' ' {
        Some((byte, at))
    } else {
        past_white_space(text, at)
    }
}

/// The position after the next token, which must be `expected`.
#[inline(always)]
fn after(text: &[u8], at: usize, expected: u8) -> Option<usize> {
    if text.get(at) == Some(&expected) {
        return Some(at + 1);
    }
    token(text, at)
        .filter(|&(byte, _)| byte == expected)
        .map(|(_, at)| at + 1)
}

/// The value of up to fifteen digits, and how many they are. There may be none.
#[inline(always)]
fn some_digits(text: &[u8], at: usize) -> Option<(u64, usize)> {
    let (high, len) = leading_digits(word_at(text, at)?);
    if len < 8 {
        return Some((high, len));
    }
    let (low, more) = leading_digits(word_at(text, at + 8)?);
    Some((high * TENS.get(..8)?.get(more)? + low, 8 + more))
}

const TENS: [u64; 16] = {
    let (mut powers, mut exponent) = ([1; 16], 1);
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// The value of one to fifteen digits, and the position after them.
#[inline(always)]
fn digits(text: &[u8], at: usize) -> Option<(u64, usize)> {
    let (value, len) = some_digits(text, at)?;
    (len > 0).then_some((value, at + len))
}

/// An integer, or a real without an exponent whose digits all fit the mantissa.
#[inline(always)]
fn number(text: &[u8], start: usize) -> Read {
    let is_negative = *text.get(start)? == b'-';
    let (whole, at) = digits(text, start + usize::from(is_negative))?;
    if *text.get(at)? != b'.' {
        let integer = if is_negative {
            -(whole as i64)
        } else {
            whole as i64
        };
        return Cell::integer(integer)
            .filter(|_| text[at] | 0x20 != b'e')
            .zip(Some(at));
    }
    let (fraction, places) = some_digits(text, at + 1)?;
    let mantissa = whole
        .checked_mul(*TENS.get(places)?)?
        .checked_add(fraction)?;
    let end = at + 1 + places;
    if mantissa > 1 << f64::MANTISSA_DIGITS || text.get(end)? | 0x20 == b'e' {
        return None;
    }
    // Both operands are exact, so the quotient is correctly rounded.
    let magnitude = mantissa as i64 as f64 / POWERS_OF_TEN[places];
    let real = f64::from_bits(magnitude.to_bits() | u64::from(is_negative) << 63);
    Some((Cell::real(real), end))
}

#[inline(always)]
fn item(text: &[u8], at: usize, names: &mut Names) -> Read {
    if let &[_, letter, b'.'] = text.get(at..at + 3)?
        && let Some(logical) = logical(letter)
    {
        return Some((Cell::logical(logical), at + 3));
    }
    named_item(text, at, names)
}

#[inline(never)]
fn named_item(text: &[u8], at: usize, names: &mut Names) -> Read {
    let (item, end) = names.find(text, at + 1, Namespace::Item)?;
    (text.get(end) == Some(&b'.')).then_some((Cell::item(ItemId(item)), end + 1))
}

/// Where the characters from `at` on that stand for themselves end.
#[inline(always)]
fn plain_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let special = special_in_string(word_at(text, at)?);
        if special != 0 {
            return Some(at + len_before(special));
        }
        at += 8;
    }
}

/// Decodes what follows `\X2\`, and gives its length with that of the `\X0\`.
fn wide_escape(body: &[u8], out: &mut String) -> Option<usize> {
    for (count, digits) in body.as_chunks::<4>().0.iter().enumerate() {
        if digits == br"\X0\" {
            return (count > 0).then_some(4 * count + 4);
        }
        let code = digits.iter().try_fold(0, |code, &digit| match digit {
            b'0'..=b'9' => Some(code << 4 | u32::from(digit - b'0')),
            b'A'..=b'F' => Some(code << 4 | u32::from(digit - b'A' + 10)),
            _ => None,
        });
        out.push(char::from_u32(code?)?);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_the_bits_that_the_standard_library_gives() {
        let mut state = 1_u64;
        for round in 0..20_000_usize {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let digits = &format!("{state:020}")[..1 + round % 19];
            let (whole, fraction) = digits.split_at(1 + round / 19 % digits.len());
            let text = format!("{}{whole}.{fraction}", ["", "-"][round % 2]);
            match number(format!("{text},{:16}", "").as_bytes(), 0) {
                Some(read) => assert_eq!(read, (Cell::real(text.parse().unwrap()), text.len())),
                None => assert!(digits.len() > 15, "{text}"),
            }
        }
    }

    #[test]
    fn a_plain_string_ends_at_the_first_special_byte() {
        for (byte, at) in (0..=255).flat_map(|byte| (0..16).map(move |at| (byte, at))) {
            let mut text = *b"~~~~ ~~ &([]~~~~~~~'~~~~~~~~";
            text[at] = byte;
            let is_plain = matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\');
            assert_eq!(plain_end(&text, 0), Some(if is_plain { 19 } else { at }));
        }
    }
}
