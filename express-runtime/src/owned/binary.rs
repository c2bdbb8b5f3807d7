//! A string of bits.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// An EXPRESS `BINARY`: any number of bits.
///
/// `Display` and `FromStr` use the digits that Part 21 puts between double quotes: one that counts
/// the unused leading bits, then the bits in hexadecimal.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "String"))]
pub struct Binary(String);

impl Binary {
    /// How many bits the digits of a Part 21 binary stand for, if they are well formed.
    pub(crate) fn bit_count(digits: &[u8]) -> Option<usize> {
        let (&unused @ b'0'..=b'3', rest) = digits.split_first()? else {
            return None;
        };
        let bits = rest
            .iter()
            .all(u8::is_ascii_hexdigit)
            .then_some(rest.len() * 4)?;
        bits.checked_sub(usize::from(unused - b'0'))
    }

    /// Eight bits for each byte.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes
            .iter()
            .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1))
            .collect()
    }

    /// How many bits there are.
    pub fn len(&self) -> usize {
        Self::bit_count(self.0.as_bytes()).unwrap_or(0)
    }

    /// Whether there are no bits.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.len() == 1
    }

    /// The bits, first to last.
    pub fn bits(&self) -> impl Iterator<Item = bool> {
        let mut digits = self.0.chars().filter_map(|digit| digit.to_digit(16));
        let unused = digits.next().unwrap_or(0) as usize;
        digits
            .flat_map(|digit| (0..4).rev().map(move |bit| digit >> bit & 1 == 1))
            .skip(unused)
    }

    /// The bits as bytes, with zeros in front where they do not fill the first.
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        pack(self.bits().collect(), 8)
    }
}

fn pack(bits: Vec<bool>, width: usize) -> Vec<u8> {
    let number = |group: &[bool]| group.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit));
    bits.rchunks(width).rev().map(number).collect()
}

impl Default for Binary {
    #[inline]
    fn default() -> Self {
        Self("0".to_owned())
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let bits = Vec::from_iter(bits);
        let unused = (bits.len().next_multiple_of(4) - bits.len()) as u8;
        let digits = [unused].into_iter().chain(pack(bits, 4));
        Self(
            digits
                .map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)]))
                .collect(),
        )
    }
}

impl FromStr for Binary {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        let expected = "a binary is a digit from 0 to 3, then hexadecimal digits";
        Self::bit_count(digits.as_bytes())
            .map(|_| Self(digits.to_ascii_uppercase()))
            .ok_or_else(|| Error::new(ErrorKind::InvalidValue, expected))
    }
}

impl TryFrom<String> for Binary {
    type Error = Error;

    #[inline]
    fn try_from(digits: String) -> Result<Self, Error> {
        digits.parse()
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for Binary {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Binary({})", self.0)
    }
}
