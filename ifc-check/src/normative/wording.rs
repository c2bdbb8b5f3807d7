//! Pieces of messages.

use std::fmt::{self, Display};

pub use crate::wording::counted;

/// Text of the file in quotes, cut short if it is long, or the word "unset".
pub fn quoted<'t>(text: impl Into<Option<&'t str>>) -> impl Display {
    const LONGEST: usize = 80;
    let text = text.into();
    fmt::from_fn(move |f| match text {
        None => f.write_str("unset"),
        Some(text) if text.len() <= LONGEST => write!(f, "'{text}'"),
        Some(text) => write!(f, "'{}…'", &text[..text.floor_char_boundary(LONGEST)]),
    })
}

/// `A, B or C`. A long list is cut short.
pub fn one_of<T: Display>(choices: impl IntoIterator<Item = T> + Clone) -> impl Display {
    const MOST: usize = 32;
    fmt::from_fn(move |f| {
        let count = choices.clone().into_iter().count();
        for (position, choice) in choices.clone().into_iter().take(MOST).enumerate() {
            match position {
                0 => write!(f, "{choice}")?,
                _ if position + 1 == count => write!(f, " or {choice}")?,
                _ => write!(f, ", {choice}")?,
            }
        }
        if count > MOST {
            write!(f, " or {} others", count - MOST)?;
        }
        Ok(())
    })
}

/// A computed number, without the digits that are only rounding noise.
pub fn rounded(number: f64) -> impl Display {
    fmt::from_fn(move |f| {
        let short = format!("{number:.11e}").parse().unwrap_or(number);
        if short == 0.0 || (1e-6..1e15).contains(&short.abs()) {
            write!(f, "{short}")
        } else {
            write!(f, "{short:e}")
        }
    })
}
