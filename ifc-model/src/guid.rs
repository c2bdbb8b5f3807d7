//! GlobalIds: UUIDs in 22 characters.

use std::fmt;
use std::str::FromStr;

use uuid::Uuid;

use crate::{Error, ErrorKind, Result};

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
pub(crate) const LENGTH: usize = 22;

/// The value of each ASCII character. A `match` is slow here, since the characters are random.
static DIGITS: [Option<u8>; 128] = {
    let (mut digits, mut value) = ([None; 128], 0);
    while value < ALPHABET.len() {
        digits[ALPHABET[value] as usize] = Some(value as u8);
        value += 1;
    }
    digits
};

/// A new random GlobalId. `.into()` makes it the `IfcGloballyUniqueId` of any release.
pub fn new_guid() -> String {
    Guid::random().to_string()
}

/// The 128 bits of a GlobalId. `Display` and `FromStr` use IFC's 22 characters.
///
/// ```
/// let guid: ifc_model::Guid = "1srAI$R4T8ihLXSNHmUSET".parse()?;
/// assert_eq!(guid.to_uuid(), "76d4a4bf-6c47-48b2-b561-71747079c39d");
/// assert_eq!(ifc_model::Guid::from_uuid(&guid.to_uuid())?, guid);
/// # Ok::<(), ifc_model::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Guid(u128);

impl Guid {
    /// A random one, as a version 4 UUID.
    pub fn random() -> Self {
        Self(Uuid::new_v4().as_u128())
    }

    /// Reads a UUID, with or without hyphens or braces.
    ///
    /// # Errors
    ///
    /// If the text is no UUID.
    pub fn from_uuid(text: &str) -> Result<Self> {
        let invalid = |source| {
            Error::new(ErrorKind::InvalidValue, format!("{text:?} is no UUID")).with_source(source)
        };
        Uuid::try_parse(text)
            .map(|uuid| Self(uuid.as_u128()))
            .map_err(invalid)
    }

    /// The UUID, in lower case with hyphens.
    pub fn to_uuid(self) -> String {
        Uuid::from_u128(self.0).to_string()
    }
}

impl From<u128> for Guid {
    fn from(bits: u128) -> Self {
        Self(bits)
    }
}

impl From<Guid> for u128 {
    fn from(guid: Guid) -> Self {
        guid.0
    }
}

/// The 22 characters.
impl From<Guid> for String {
    fn from(guid: Guid) -> Self {
        guid.to_string()
    }
}

impl FromStr for Guid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let invalid = |cause: String| {
            Error::new(
                ErrorKind::InvalidValue,
                format!("{text:?} is no GlobalId: {cause}"),
            )
        };
        let mut bits = 0;
        for c in text.chars() {
            let Some(&Some(digit)) = DIGITS.get(c as usize) else {
                return Err(invalid(format!("{c:?} is not a letter, a digit, _ or $")));
            };
            bits = bits << 6 | u128::from(digit);
        }
        if text.len() != LENGTH {
            return Err(invalid(format!(
                "it has {} characters, and not {LENGTH}",
                text.len()
            )));
        }
        if !text.starts_with(['0', '1', '2', '3']) {
            return Err(invalid(
                "its first character must be 0, 1, 2 or 3".to_owned(),
            ));
        }
        Ok(Self(bits))
    }
}

impl crate::Fits<String> for Guid {
    fn into_value(self) -> crate::OwnedValue {
        self.to_string().into()
    }
}

impl fmt::Display for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |place: usize| char::from(ALPHABET[(self.0 >> (6 * place)) as usize & 63]);
        f.pad(&String::from_iter((0..LENGTH).rev().map(digit)))
    }
}

impl fmt::Debug for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Guid({self})")
    }
}
