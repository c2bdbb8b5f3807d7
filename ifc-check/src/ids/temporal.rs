//! Dates, times and durations, as far as is needed to recognize them and put them in order.

use super::data_type::DataType;

const DAY: f64 = 86_400.0;
/// On average, in the Gregorian calendar.
const YEAR: f64 = 365.2425 * DAY;

/// Which of the four forms the text has, and its value in seconds. A time without a zone is UTC.
pub fn parse(text: &str) -> Option<(DataType, f64)> {
    if let Some(seconds) = duration(text) {
        return Some((DataType::Duration, seconds));
    }
    let (text, zone) = split_zone(text)?;
    let (form, seconds) = match text.split_once('T') {
        Some((day, clock)) => (DataType::DateTime, date(day)? + time(clock)?),
        None if text.contains(':') => (DataType::Time, time(text)?),
        None => (DataType::Date, date(text)?),
    };
    Some((form, seconds - zone))
}

fn digits(text: &str, count: usize) -> Option<u32> {
    let is_digits = text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_digits)
}

fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.bytes().all(|it| it.is_ascii_digit() || it == b'.');
    text.parse().ok().filter(|_| is_plain)
}

/// The text before its zone, and how many seconds the zone is ahead of UTC.
fn split_zone(text: &str) -> Option<(&str, f64)> {
    if let Some(rest) = text.strip_suffix('Z') {
        return Some((rest, 0.0));
    }
    let split = text.split_at_checked(text.len().saturating_sub("+00:00".len()));
    let Some((rest, zone)) = split.filter(|(_, zone)| zone.starts_with(['+', '-'])) else {
        return Some((text, 0.0));
    };
    let Some((hours, minutes)) = zone[1..].split_once(':') else {
        return Some((text, 0.0));
    };
    let seconds = f64::from(digits(hours, 2)? * 3600 + digits(minutes, 2)? * 60);
    Some((
        rest,
        if zone.starts_with('-') {
            -seconds
        } else {
            seconds
        },
    ))
}

fn date(text: &str) -> Option<f64> {
    let (year, rest) = text.split_once('-')?;
    let (month, day) = rest.split_once('-')?;
    let (year, month, day) = (digits(year, 4)?, digits(month, 2)?, digits(day, 2)?);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let length = |month| match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if !(1..=12).contains(&month) || !(1..=length(month)).contains(&day) {
        return None;
    }
    let leap_days = year.div_ceil(4) - year.div_ceil(100) + year.div_ceil(400);
    let days = year * 365 + leap_days + (1..month).map(length).sum::<u32>() + day;
    Some(f64::from(days) * DAY)
}

fn time(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    digits(seconds.split('.').next()?, 2)?;
    let (hours, minutes, seconds) = (digits(hours, 2)?, digits(minutes, 2)?, decimal(seconds)?);
    let total = f64::from(hours * 3600 + minutes * 60) + seconds;
    (minutes < 60 && seconds < 60.0 && total <= DAY).then_some(total)
}

fn duration(text: &str) -> Option<f64> {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    let text = text.strip_prefix('P')?;
    if text.is_empty() || text.ends_with('T') {
        return None;
    }
    let (days, clock) = text.split_once('T').unwrap_or((text, ""));
    let long = [
        ('Y', YEAR),
        ('M', YEAR / 12.0),
        ('W', 7.0 * DAY),
        ('D', DAY),
    ];
    let short = [('H', 3600.0), ('M', 60.0), ('S', 1.0)];
    Some(sign * (sum(days, &long)? + sum(clock, &short)?))
}

/// Adds up text such as `1Y6M`, whose units must come in this order.
fn sum(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut total = 0.0;
    for &(letter, seconds) in units {
        if let Some((count, rest)) = text.split_once(letter) {
            total += decimal(count)? * seconds;
            text = rest;
        }
    }
    text.is_empty().then_some(total)
}

#[cfg(test)]
mod tests {
    use super::{DAY, parse};

    #[test]
    fn values_are_in_order_across_years_and_zones() {
        let gap = |a, b| parse(b).unwrap().1 - parse(a).unwrap().1;
        assert_eq!(gap("2024-02-28", "2024-03-01"), 2.0 * DAY);
        assert_eq!(gap("2000-12-31", "2001-01-01"), DAY);
        assert_eq!(gap("1900-12-31", "1901-01-01"), DAY);
        assert_eq!(
            gap("2022-01-01T12:00:00+02:00", "2022-01-01T10:00:00Z"),
            0.0
        );
        assert_eq!(gap("03:00:00-01:00", "04:00:00.5"), 0.5);
        assert_eq!(gap("PT36H", "P1DT12H1S"), 1.0);
    }

    #[test]
    fn other_text_is_refused() {
        let texts =
            "2023-02-29 2022-1-1 01.02.2024 20261231T07:09:11 25:00:00 P PT P1H P1D1Y ää:ää";
        for text in texts.split(' ') {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
