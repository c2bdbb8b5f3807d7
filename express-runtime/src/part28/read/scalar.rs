//! Simple values, from XML notation to that of Part 21.
//!
//! Text that is no value of its type becomes a string. So it is kept, and the load reports it.

use std::fmt::Write;

use super::notes::{Notes, Place};
use crate::Binary;
use crate::finding::{brief, checks};
use crate::tables::{Tables, Type, TypeKind};
use crate::value::notation::{write_real, write_string};

const INFALLIBLE: &str = "a string takes every write";

/// Converts the words of one attribute, and reports each deviation once.
pub(super) struct Scalars<'a> {
    ty: Type,
    is_enumeration: bool,
    /// Whether a comma could also be what separates the members of a list.
    pub comma_may_separate: bool,
    pub extra_bits: usize,
    notes: &'a mut Notes,
    place: Place,
    reported: usize,
}

impl<'a> Scalars<'a> {
    pub fn new(tables: &Tables, ty: Type, notes: &'a mut Notes, place: Place) -> Self {
        let ty = tables.underlying(ty);
        let is_enumeration = matches!(ty, Type::Named(named)
            if matches!(tables.named(named).kind, TypeKind::Enumeration(_)));
        let reported = notes.list.len();
        Self {
            ty,
            is_enumeration,
            comma_may_separate: false,
            extra_bits: 0,
            notes,
            place,
            reported,
        }
    }

    pub fn write(&mut self, text: &str, out: &mut String) {
        let word = text.trim_ascii();
        let is_written = match self.ty {
            Type::String(_) => false,
            Type::Binary(_) => self.binary(word, out),
            _ if word.is_empty() => {
                out.push('$');
                true
            }
            Type::Real => self.real(word, out),
            Type::Integer | Type::Number => integer(word, out) || self.fraction(word, out),
            Type::Boolean | Type::Logical => logical(word, out),
            _ => self.is_enumeration && item(word, out),
        };
        if !is_written {
            string(text, out);
        }
    }

    fn report(&mut self, check: crate::finding::Check, message: impl FnOnce() -> String) {
        if !self.notes.list[self.reported..]
            .iter()
            .any(|(made, _)| *made == check)
        {
            self.notes.add(check, self.place, message());
        }
    }

    /// An integer past 64 bits would lose digits as a real.
    fn fraction(&mut self, word: &str, out: &mut String) -> bool {
        word.contains(['.', ',', 'e', 'E']) && self.real(word, out)
    }

    fn real(&mut self, word: &str, out: &mut String) -> bool {
        if real(word, out) {
            return true;
        }
        let Some((whole, fraction)) = word.split_once(',') else {
            return false;
        };
        let (shown, pointed) = (brief(word), format!("{whole}.{fraction}"));
        let digits = whole.trim_start_matches(['-', '+']);
        let may_group_thousands = (1..=3).contains(&digits.len())
            && !digits.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        let doubt = if self.comma_may_separate || fraction.is_empty() || digits.is_empty() {
            "could be a decimal comma or separate two numbers"
        } else if may_group_thousands {
            "could be a decimal comma or group thousands"
        } else if real(&pointed, out) {
            self.report(checks::DECIMAL_COMMA, || {
                format!(
                    "{shown} has a decimal comma; it is read as {}",
                    brief(&pointed)
                )
            });
            return true;
        } else {
            "is not the decimal comma of one number"
        };
        self.report(checks::AMBIGUOUS_COMMA, || {
            format!(
                "the comma in {shown} {doubt}; write a decimal point, and spaces between numbers"
            )
        });
        false
    }

    fn binary(&mut self, word: &str, out: &mut String) -> bool {
        let parsed = if word.len().is_multiple_of(2) {
            format!("0{word}")
                .parse::<Binary>()
                .ok()
                .and_then(|octets| match self.extra_bits {
                    0 => Some(octets),
                    extra => Some(
                        octets
                            .bits()
                            .take(octets.len().checked_sub(extra)?)
                            .collect(),
                    ),
                })
        } else {
            word.parse::<Binary>().ok().inspect(|_| {
                self.report(checks::XML_BINARY_FORM, || {
                    format!(
                        "{} has an odd number of digits; it is read as in Part 21",
                        brief(word)
                    )
                });
            })
        };
        parsed
            .inspect(|binary| write!(out, "\"{binary}\"").expect(INFALLIBLE))
            .is_some()
    }
}

pub(super) fn string(text: &str, out: &mut String) {
    if text
        .bytes()
        .all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\'))
    {
        out.extend(["'", text, "'"]);
    } else {
        write_string(out, text).expect(INFALLIBLE);
    }
}

pub(super) fn reference(number: u64, out: &mut String) {
    out.push('#');
    out.push_str(itoa::Buffer::new().format(number));
}

/// A name in upper case, with `_` for what Part 21 has no room for.
pub(super) fn keyword(name: &str, out: &mut String) {
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        out.push('X');
    }
    out.extend(name.chars().map(|c| {
        if c.is_ascii_alphanumeric() {
            c.to_ascii_uppercase()
        } else {
            '_'
        }
    }));
}

fn integer(word: &str, out: &mut String) -> bool {
    word.parse::<i64>().inspect(|_| out.push_str(word)).is_ok()
}

fn real(word: &str, out: &mut String) -> bool {
    const ALWAYS_FINITE: usize = 300;
    let digits = word.strip_prefix('-').unwrap_or(word).as_bytes();
    let whole = digits
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let point = match &digits[whole..] {
        _ if !(1..ALWAYS_FINITE).contains(&whole) => None,
        [] => Some("."),
        [b'.', fraction @ ..] if fraction.iter().all(u8::is_ascii_digit) => Some(""),
        _ => None,
    };
    if let Some(point) = point {
        out.extend([word, point]);
        return true;
    }
    let real = fast_float2::parse(word)
        .ok()
        .filter(|real: &f64| real.is_finite());
    real.inspect(|&real| write_real(out, real).expect(INFALLIBLE))
        .is_some()
}

fn logical(word: &str, out: &mut String) -> bool {
    const SPELLINGS: [(&str, &str); 5] = [
        ("true", ".T."),
        ("false", ".F."),
        ("unknown", ".U."),
        ("1", ".T."),
        ("0", ".F."),
    ];
    let found = SPELLINGS
        .iter()
        .find(|(xml, _)| xml.eq_ignore_ascii_case(word));
    found.inspect(|(_, part21)| out.push_str(part21)).is_some()
}

fn item(word: &str, out: &mut String) -> bool {
    let is_name = !word.starts_with(|c: char| c.is_ascii_digit())
        && word
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_name {
        out.push('.');
        out.extend(word.chars().map(|c| c.to_ascii_uppercase()));
        out.push('.');
    }
    is_name
}
