//! Dates, times and durations as ISO 8601 text, in whichever form a release stores them.

use crate::any::{
    IfcAheadOrBehind, IfcCalendarDateView, IfcDateAndTimeView, IfcDateTimeFormView,
    IfcDurationFormView, IfcLocalTimeView,
};

impl IfcCalendarDateView<'_> {
    /// The date as `2020-03-05`. `None` if a part is missing, or there is no such day.
    #[inline]
    pub fn to_iso8601(&self) -> Option<String> {
        let year = self.year_component().ok()?;
        let (month, day) = (self.month_component().ok()?, self.day_component().ok()?);
        let is_leap_year = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let days = match month {
            2 => 28 + i64::from(is_leap_year),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => return None,
        };
        let exists = (0..=9999).contains(&year) && (1..=days).contains(&day);
        exists.then(|| format!("{year:04}-{month:02}-{day:02}"))
    }
}

impl IfcLocalTimeView<'_> {
    /// The time as `08:05:00`, followed by its offset from UTC if it has a zone. The offset includes
    /// daylight saving. `None` if the hour is missing, or a part is out of its range.
    #[inline]
    pub fn to_iso8601(&self) -> Option<String> {
        let (hour, minute) = (
            self.hour_component().ok()?,
            self.minute_component().unwrap_or(0),
        );
        let second = self.second_component().unwrap_or(0.0);
        if !((0..24).contains(&hour) && (0..60).contains(&minute) && (0.0..60.0).contains(&second))
        {
            return None;
        }
        let zero = if second < 10.0 { "0" } else { "" };
        let time = format!("{hour:02}:{minute:02}:{zero}{}", second.abs());
        let Some(zone) = self.zone() else {
            return Some(time);
        };
        let (hours, minutes) = (zone.hour_offset().ok()?, zone.minute_offset().unwrap_or(0));
        let saving = self.daylight_saving_offset().unwrap_or(0);
        if !((0..24).contains(&hours) && (0..60).contains(&minutes) && (0..=2).contains(&saving)) {
            return None;
        }
        let sense = if zone.sense().ok()? == IfcAheadOrBehind::Behind {
            -1
        } else {
            1
        };
        let offset = sense * (hours * 60 + minutes) + saving * 60;
        let sign = if offset < 0 { '-' } else { '+' };
        Some(format!(
            "{time}{sign}{:02}:{:02}",
            offset.abs() / 60,
            offset.abs() % 60
        ))
    }
}

impl IfcDateAndTimeView<'_> {
    /// The date and the time as `2020-03-05T08:05:00`. `None` if either is missing or impossible.
    #[inline]
    pub fn to_iso8601(&self) -> Option<String> {
        let date = self.date_component().ok()?.to_iso8601()?;
        Some(format!(
            "{date}T{}",
            self.time_component().ok()?.to_iso8601()?
        ))
    }
}

impl IfcDateTimeFormView<'_> {
    /// The date, the time or both as ISO 8601 text. A string is given as the file has it. `None` if
    /// the entities of IFC2X3 hold no possible date or time.
    #[inline]
    pub fn to_iso8601(self) -> Option<String> {
        match self {
            Self::IfcCalendarDate(date) => date.to_iso8601(),
            Self::IfcLocalTime(time) => time.to_iso8601(),
            Self::IfcDateAndTime(both) => both.to_iso8601(),
            text => text.value().as_text().map(str::to_owned),
        }
    }
}

impl IfcDurationFormView<'_> {
    /// The duration as ISO 8601 text. The number of IFC2X3 counts the project's unit of time, which
    /// is `seconds_per_unit` seconds long; 90 seconds give `PT90S`.
    #[inline]
    pub fn to_iso8601(self, seconds_per_unit: f64) -> Option<String> {
        let Self::IfcTimeMeasure(number) = self else {
            return self.value().as_text().map(str::to_owned);
        };
        let seconds = number * seconds_per_unit;
        let sign = if seconds < 0.0 { "-" } else { "" };
        seconds
            .is_finite()
            .then(|| format!("{sign}PT{}S", seconds.abs()))
    }
}
