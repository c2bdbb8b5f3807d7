//! Looks at text eight bytes at a time. A word has the first of its bytes in its lowest bits.

const ONES: u64 = u64::MAX / 255;
const HIGH_BITS: u64 = ONES << 7;

/// The word at an offset; `None` near the end of the text.
#[inline(always)]
pub(super) fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..at + 8)?.first_chunk()?))
}

/// How many bytes come before the first that a mask marks; 8 if it marks none. The masks here are
/// exact only up to their first mark.
#[inline(always)]
pub(super) fn len_before(marks: u64) -> usize {
    marks.trailing_zeros() as usize / 8
}

/// Marks the bytes below `limit`.
#[inline(always)]
pub(super) fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH_BITS
}

/// Marks the bytes that a string does not hold as they are: quotes, backslashes, and all that is
/// not printable ASCII.
#[inline(always)]
pub(super) fn special_in_string(word: u64) -> u64 {
    let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let from_delete_on = (word | word.wrapping_add(ONES)) & HIGH_BITS;
    equal(b'\'') | equal(b'\\') | below(word, b' ') | from_delete_on
}

/// The value of the decimal digits that the word starts with, and how many they are.
#[inline(always)]
pub(super) fn leading_digits(word: u64) -> (u64, usize) {
    let digits = word ^ (ONES * u64::from(b'0'));
    let len = len_before((digits.wrapping_add(ONES * (0x80 - 10)) | digits) & HIGH_BITS);
    // Moving the digits to the end pads them with zeros. Then neighbours are joined three times.
    let ones = digits.unbounded_shl(64 - 8 * len as u32);
    let tens = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let hundreds = tens.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    (hundreds.wrapping_mul(10_000 << 32 | 1) >> 32, len)
}
