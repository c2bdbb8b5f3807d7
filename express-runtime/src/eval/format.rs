//! The `FORMAT` function.

use super::dynamic::Data;
use super::{Cx, Dynamic};

/// No format asks for more characters or decimals than this.
const WIDEST: usize = 1000;

impl<'e> Dynamic<'e> {
    /// `FORMAT(self, format)`
    pub fn format(self, cx: Cx<'e>, format: impl Into<Self>) -> Self {
        let Some((number, format)) = self.real().known().zip(format.into().text()) else {
            return Self::UNSET;
        };
        let exact = if let Data::Integer(value) = self.data {
            Some(value)
        } else {
            None
        };
        let text = match &*format {
            "" => symbolic(number, exact, if exact.is_some() { "7I" } else { "10.3E" }),
            format if format.contains('#') => picture(number, format),
            format => symbolic(number, exact, format),
        };
        text.map_or(Self::UNSET, |text| cx.string(text))
    }
}

/// The digits of the magnitude, with a half rounded up.
#[inline]
fn fixed(number: f64, decimals: usize) -> String {
    format!(
        "{:.decimals$}",
        if decimals == 0 {
            number.abs().round()
        } else {
            number.abs()
        }
    )
}

/// `[sign]width[.decimals]type`, where a width that starts with 0 asks for leading zeros.
#[inline]
fn symbolic(number: f64, exact: Option<i64>, format: &str) -> Option<String> {
    let (sizes, kind) = format.split_at_checked(format.len() - 1)?;
    let sign = match sizes.starts_with('+') {
        _ if number < 0.0 => "-",
        true => "+",
        false => "",
    };
    let sizes = sizes.strip_prefix(['+', '-']).unwrap_or(sizes);
    let (width, decimals) = sizes
        .split_once('.')
        .map_or((sizes, None), |(a, b)| (a, Some(b)));
    let size = |digits: &str| digits.parse().ok().filter(|&size: &usize| size <= WIDEST);
    let (zeros, width, decimals) = (
        width.starts_with('0'),
        size(width)?,
        decimals.map_or(Some(2), size)?,
    );
    let digits = match kind {
        "I" | "i" => exact.map_or_else(|| fixed(number, 0), |it| it.unsigned_abs().to_string()),
        "F" | "f" => fixed(number, decimals),
        "E" | "e" => exponential(number.abs(), decimals, zeros)?,
        _ => return None,
    };
    let rest = width.saturating_sub(sign.len());
    Some(if zeros {
        format!("{sign}{digits:0>rest$}")
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

/// `1.23E+02`, or with `below_one`, `0.12E+03`.
#[inline]
fn exponential(magnitude: f64, decimals: usize, below_one: bool) -> Option<String> {
    let below_one = below_one && decimals > 0 && magnitude > 0.0;
    let text = format!("{magnitude:.*e}", decimals - usize::from(below_one));
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent = exponent.parse::<i32>().ok()? + i32::from(below_one);
    let mantissa = if below_one {
        format!("0.{}", mantissa.replace('.', ""))
    } else {
        mantissa.to_owned()
    };
    Some(format!("{mantissa}E{exponent:+03}"))
}

/// `#` is a digit. Of `.` and `,` the later is the decimal mark, and the other groups digits.
#[inline]
fn picture(number: f64, picture: &str) -> Option<String> {
    let mark = picture.rfind(['.', ',']).filter(|&at| {
        let is_only = picture.matches(&picture[at..=at]).count() == 1;
        is_only && picture.contains('.')
    });
    let (before, after) = picture.split_at(mark.unwrap_or(picture.len()));
    let digits = fixed(
        number,
        Some(after.matches('#').count()).filter(|&it| it <= WIDEST)?,
    );
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let is_negative = number < 0.0;
    let other = |symbol: char| match symbol {
        '+' | '-' if is_negative => '-',
        '-' | '(' | ')' if !is_negative => ' ',
        symbol => symbol,
    };

    let has_sign = picture.contains(['+', '-', '(']);
    let mut whole = Vec::from_iter(
        (is_negative && !has_sign)
            .then_some('-')
            .into_iter()
            .chain(whole.chars()),
    );
    let (mut reversed, mut places) = (Vec::new(), before.matches('#').count());
    for symbol in before.chars().rev() {
        match symbol {
            '#' => {
                reversed.push(whole.pop().unwrap_or(' '));
                places -= 1;
                if places == 0 {
                    reversed.extend(whole.drain(..).rev());
                }
            }
            '.' | ',' if whole.last().is_some_and(char::is_ascii_digit) => reversed.push(symbol),
            '.' | ',' => reversed.push(whole.pop().unwrap_or(' ')),
            symbol => reversed.push(other(symbol)),
        }
    }
    let mut fraction = fraction.chars();
    let after = after.chars().map(|it| {
        if it == '#' {
            fraction.next().unwrap_or('0')
        } else {
            other(it)
        }
    });
    Some(
        whole
            .into_iter()
            .chain(reversed.into_iter().rev())
            .chain(after)
            .collect(),
    )
}
