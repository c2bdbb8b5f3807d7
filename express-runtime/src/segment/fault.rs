//! The faults that the reader notes. They are kept small, and get a message only when asked for.

use super::{MAX_NESTING, Run};
use crate::finding::{Check, brief, checks};

/// A deviation within a record that was read. A record has at most one of each kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    /// The position of the record in its segment.
    pub record: u32,
    pub kind: FaultKind,
    /// The text at fault.
    pub span: Run,
    /// The position of the value among the record's.
    pub slot: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    NumberZero,
    RepeatedNumber,
    MissingSemicolon,
    LowerCase,
    SplitToken,
    RealForm,
    IntegerForReal,
    HugeInteger,
    DamagedValue,
    EscapeForm,
    LoneBackslash,
    BrokenEscape,
    ControlCharacter,
    RawUtf8,
    GuessedEncoding,
    Undecodable,
    PartOrder,
    MissingPart,
    BrokenPart,
    /// `@1`, `@NAME` or `#NAME`. The file has one finding for all of them.
    NamedValue,
}

impl FaultKind {
    /// Whether the values that were read fall short of the text.
    pub fn is_lossy(self) -> bool {
        use FaultKind::*;
        matches!(
            self,
            RepeatedNumber
                | HugeInteger
                | DamagedValue
                | BrokenEscape
                | Undecodable
                | BrokenPart
                | NamedValue
        )
    }

    pub fn check(self) -> Check {
        match self {
            Self::NumberZero => checks::INSTANCE_NUMBER,
            Self::RepeatedNumber => checks::REPEATED_ID,
            Self::MissingSemicolon => checks::MISSING_SEMICOLON,
            Self::LowerCase => checks::LOWER_CASE,
            Self::SplitToken => checks::SPLIT_TOKEN,
            Self::RealForm => checks::REAL_FORM,
            Self::IntegerForReal => checks::INTEGER_FOR_REAL,
            Self::HugeInteger => checks::INTEGER_RANGE,
            Self::DamagedValue => checks::DAMAGED_VALUE,
            Self::EscapeForm | Self::LoneBackslash => checks::ESCAPE_FORM,
            Self::BrokenEscape => checks::BROKEN_ESCAPE,
            Self::ControlCharacter | Self::RawUtf8 => checks::UNESCAPED_TEXT,
            Self::GuessedEncoding => checks::GUESSED_ENCODING,
            Self::Undecodable => checks::UNDECODABLE_TEXT,
            Self::NamedValue => checks::UNSUPPORTED,
            Self::PartOrder => checks::PART_ORDER,
            Self::MissingPart | Self::BrokenPart => checks::COMPLEX_INSTANCE,
        }
    }

    /// The message, given the text at fault.
    pub fn describe(self, text: &[u8]) -> String {
        let text = excerpt(text);
        match self {
            Self::NumberZero => "instance numbers start at 1".into(),
            Self::RepeatedNumber => {
                format!("an earlier record has this number, so this one is not read: {text}")
            }
            Self::MissingSemicolon => "the record does not end in a semicolon".into(),
            Self::LowerCase => format!("{text} must be in upper case"),
            Self::SplitToken => format!("a line break splits {text}; it is read as one"),
            Self::RealForm => {
                format!("the real {text} must have a digit, then a point, and an upper-case E")
            }
            Self::IntegerForReal => "an integer stands for a real, which needs a point".into(),
            Self::HugeInteger => format!("{text} is past 64 bits; it is read as the nearest real"),
            Self::DamagedValue if text.is_empty() => "a value is missing; an unset one is $".into(),
            Self::DamagedValue => format!("{text} is no value"),
            Self::EscapeForm => format!(
                "an escape in {text} is empty, in lower case or a surrogate pair; it is read as meant"
            ),
            Self::LoneBackslash => format!(
                "a backslash in {text} must be doubled; it is kept, but what has the form of an escape is read as one"
            ),
            Self::BrokenEscape => format!("an escape in {text} is broken; it is kept as text"),
            Self::ControlCharacter => format!("a control character in {text} must be escaped"),
            Self::RawUtf8 => {
                format!("characters past ASCII in {text} must be escaped; they are read as UTF-8")
            }
            Self::GuessedEncoding => format!(
                "{text} is neither ASCII nor UTF-8, and is read as Windows-1252; \
                 choose the encoding if that is wrong"
            ),
            Self::Undecodable => format!("{text} is not in the chosen encoding"),
            Self::NamedValue => format!("a named value such as {text} is not supported"),
            Self::PartOrder => {
                "the parts of a complex instance must be in alphabetical order".into()
            }
            Self::MissingPart => "the complex instance lacks the part of a supertype".into(),
            Self::BrokenPart => {
                format!("the part {text} is repeated, or has the wrong number of values")
            }
        }
    }
}

/// The start of some source text, for a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    let start = &text[..text.len().min(400)];
    let decoded = match std::str::from_utf8(start) {
        Err(error) if error.error_len().is_some() => {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(start)
                .0
        }
        _ => String::from_utf8_lossy(start),
    };
    brief(decoded.trim().replace(['\r', '\n'], ""))
}

/// Text that is no record. It stays in the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unreadable {
    pub span: Run,
    pub cause: Cause,
    /// The number that it starts with.
    pub number: Option<u64>,
}

/// Why text could not be read as a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    NoRecord,
    NumberTooLarge,
    NoEquals,
    NoEntity,
    NoParameters,
    UnbalancedQuote,
    UnbalancedBracket,
    TrailingText,
    OpenComment,
    EndOfFile,
    TooDeep,
    TooManyValues,
    TooManyCombinations,
    /// A semicolon that ends nothing. It holds no data, so leaving it out loses nothing.
    StraySemicolon,
    /// A record with `&SCOPE`. The file has one finding for all of them.
    Scope,
}

impl Cause {
    /// The message, given the unreadable text.
    pub fn describe(self, text: &[u8]) -> String {
        let cause = match self {
            Self::NoRecord => "it is no record",
            Self::StraySemicolon => return "a semicolon ends nothing here".to_owned(),
            Self::Scope => "scopes are not supported",
            Self::NumberTooLarge => "its number is past 64 bits",
            Self::NoEquals => "no equals sign follows its number",
            Self::NoEntity => "it names no entity",
            Self::NoParameters => "no bracket follows the entity's name",
            Self::UnbalancedQuote => "a quote is unbalanced, or a comma is missing beside a string",
            Self::UnbalancedBracket => "a bracket is unbalanced, or a comma is missing beside one",
            Self::TrailingText => "text follows its closing bracket",
            Self::OpenComment => "a comment is never closed",
            Self::EndOfFile => "the file ends inside it",
            Self::TooDeep => &format!("brackets nest past the limit of {MAX_NESTING}"),
            Self::TooManyValues => &format!("it has more than {} attributes", u16::MAX),
            Self::TooManyCombinations => &format!(
                "the file combines entities in more than {} ways",
                crate::layout::MAX_COMBINATIONS
            ),
        };
        format!("text is kept but not read, as {cause}: {}", excerpt(text))
    }
}

/// Something between the tokens that a normalized file keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub kind: MarkKind,
    pub span: Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    Comment,
    /// `DATA;`, with any parameters.
    SectionStart,
    SectionEnd,
    FileEnd,
    /// A section that is not read, from its keyword to its `ENDSEC;`.
    Whole(Section),
}

/// A section that is kept as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Anchor,
    Reference,
    Signature,
    /// A `DATA` section that names another schema than the model's.
    OtherSchema,
}
