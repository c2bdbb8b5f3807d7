//! The schedule as one page.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Display, Formatter};

use super::rows::{self, ASSUMED, Row};
use super::totals::{Totals, area};
use super::{Schedule, ScheduleEntry};
use crate::markup::Escaped;
use crate::window::draw::{Elevation, FIELD, Millimetres, WIDE_FIELD, legend_svg};
use crate::window::{Operation, Window};

const STYLE: &str = include_str!("style.css");
const NOTHING: &str = "–";

pub(super) struct Page<'a> {
    schedule: &'a Schedule,
    cards: Vec<Card<'a>>,
    /// The n of 1:n. Larger windows are drawn smaller, and say so.
    scale: f64,
    /// For each row, whether any card has something in it.
    is_shown: Vec<bool>,
}

struct Card<'a> {
    entry: &'a ScheduleEntry,
    window: &'a Window,
    elevation: Elevation,
    /// The largest scale at which it fits its column.
    scale: f64,
    rows: Vec<Row>,
}

impl<'a> Page<'a> {
    #[inline]
    pub fn new(schedule: &'a Schedule) -> Self {
        // Two wide columns fit across A4.
        let field = if schedule.entries.len() <= 2 {
            WIDE_FIELD
        } else {
            FIELD
        };
        let cards = Vec::from_iter(schedule.entries.iter().filter_map(|entry| {
            let window = entry.windows.first()?;
            let elevation = Elevation::of(window);
            let rows = rows::of(window, &entry.windows, &elevation);
            Some(Card {
                entry,
                window,
                scale: elevation.scale(field),
                elevation,
                rows,
            })
        }));
        // One curtain wall should not shrink all the others.
        let mut scales = Vec::from_iter(cards.iter().map(|card| card.scale));
        tiny_sort::stable::sort_by(&mut scales, f64::total_cmp);
        let scale = scales.get(scales.len() * 2 / 3).copied().unwrap_or(50.0);
        let row_count = cards.first().map_or(0, |card| card.rows.len());
        let is_shown = |row: usize| cards.iter().any(|card| !card.rows[row].lines.is_empty());
        let is_shown = (0..row_count).map(is_shown).collect();
        Self {
            schedule,
            cards,
            scale,
            is_shown,
        }
    }

    #[inline]
    fn windows(&self) -> impl Iterator<Item = &Window> {
        self.cards.iter().flat_map(|card| &card.entry.windows)
    }

    #[inline]
    fn title_block(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let schedule = self.schedule;
        let totals = Totals::of(&Vec::from_iter(self.windows()));
        let area = match totals.is_area_complete {
            true => format!("{:.2} m²", totals.area),
            false if totals.area < 0.005 => "unknown".to_owned(),
            false => format!("≥ {:.2} m²", totals.area),
        };
        let has_windows = !self.cards.is_empty();
        let fields = [
            ("Project", schedule.project.clone()),
            ("Building", schedule.building.clone()),
            ("Model", schedule.source.clone()),
            ("Date", schedule.date.clone()),
            ("Scale", has_windows.then(|| format!("1:{}", self.scale))),
            ("Types", has_windows.then(|| self.cards.len().to_string())),
            ("Windows", Some(totals.count.to_string())),
            (
                "Their parts",
                (totals.parts > 0).then(|| totals.parts.to_string()),
            ),
            ("Area", has_windows.then_some(area)),
        ];
        writeln!(f, "<header>\n<h1>Window schedule</h1>\n<dl>")?;
        for (heading, value) in fields {
            if let Some(value) = value {
                writeln!(
                    f,
                    "<div><dt>{heading}</dt><dd>{}</dd></div>",
                    Wrapped(&value)
                )?;
            }
        }
        writeln!(f, "</dl>\n</header>")
    }

    #[inline]
    fn card(&self, f: &mut Formatter<'_>, card: &Card<'_>) -> fmt::Result {
        let (mark, count) = (Escaped(&card.entry.mark), card.entry.windows.len());
        let name = Wrapped(card.window.type_name.as_deref().unwrap_or("No type"));
        writeln!(f, "<article id=\"{mark}\">")?;
        writeln!(
            f,
            "<h2><b>{mark}</b> <span>{name}</span> <i>Qty <b>{count}</b></i></h2>"
        )?;
        let scale = self.scale.max(card.scale);
        write!(f, "<figure>\n{}", card.elevation.to_svg(scale, false))?;
        if scale != self.scale {
            writeln!(f, "<figcaption>1:{scale}</figcaption>")?;
        }
        writeln!(f, "</figure>")?;
        for (row, _) in card.rows.iter().zip(&self.is_shown).filter(|it| *it.1) {
            let is_assumed = row.heading == ASSUMED && !row.lines.is_empty();
            let class = if is_assumed { " class=\"assumed\"" } else { "" };
            write!(f, "<dl{class}><dt>{}</dt>", row.heading)?;
            for line in &row.lines {
                write!(f, "<dd><span>{}</span>", Wrapped(&line.text))?;
                if let Some(aside) = &line.aside {
                    write!(f, " <small>{}</small>", Wrapped(aside))?;
                }
                write!(f, "</dd>")?;
            }
            if row.lines.is_empty() {
                write!(f, "<dd><small>{NOTHING}</small></dd>")?;
            }
            writeln!(f, "</dl>")?;
        }
        writeln!(f, "</article>")
    }

    #[inline]
    fn legend(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let used = BTreeSet::from_iter(self.cards.iter().flat_map(|it| it.elevation.operations()));
        writeln!(
            f,
            "<section class=\"key\">\n<div>\n<h2>Opening symbols</h2>\n<ul>"
        )?;
        for operation in used {
            let words = match operation {
                Operation::NotDefined => "Operation not given",
                operation => operation.words(),
            };
            writeln!(f, "<li>{}{words}</li>", legend_svg(operation))?;
        }
        writeln!(f, "</ul>\n</div>\n<div>\n<h2>Notes</h2>\n<ol>")?;
        let is_any_assumed = self
            .cards
            .iter()
            .any(|card| !card.elevation.assumptions.is_empty());
        let notes = [
            "Dimensions are in millimetres, to the outside of the lining and to the centre lines of \
             bars. Sections are width × depth. Scales hold when printed at 100%.",
            "Elevations are seen from the outer side as the model has it: panels open away from the \
             viewer. A triangle has its base at the hinges.",
            "<span class=\"assumed\">What is dashed or in this colour is assumed</span>: the model \
             gives no value, or one that does not fit. Confirm it before ordering.",
        ];
        for note in &notes[..if is_any_assumed { 3 } else { 2 }] {
            writeln!(f, "<li>{note}</li>")?;
        }
        writeln!(f, "</ol>\n</div>\n</section>")
    }

    #[inline]
    fn list(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "<section class=\"list\">\n<h2>List of windows</h2>\n<table>"
        )?;
        writeln!(
            f,
            "<thead><tr><th>Mark<th>Name<th>Tag<th>Location<th class=\"n\">Size<th class=\"n\">Sill\
             <th class=\"n\">Area m²<th>GlobalId</thead>"
        )?;
        let entries = self.cards.iter().map(|card| card.entry);
        let marks =
            entries.flat_map(|entry| entry.windows.iter().map(|it| (it.id, entry.mark.as_str())));
        let marks = HashMap::<_, _>::from_iter(marks);
        for card in &self.cards {
            let mark = Escaped(&card.entry.mark);
            writeln!(f, "<tbody>")?;
            for window in &card.entry.windows {
                let [name, tag, location, global_id] = [
                    &window.name,
                    &window.tag,
                    &window.container,
                    &window.global_id,
                ]
                .map(|text| Wrapped(text.as_deref().unwrap_or(NOTHING)));
                let whole = window.part_of.map(|whole| match marks.get(&whole) {
                    Some(mark) => format!(" <small>part of {}</small>", Escaped(mark)),
                    None => format!(" <small>part of #{whole}</small>"),
                });
                let whole = whole.unwrap_or_default();
                let sill = window
                    .sill_height
                    .map(|it| Millimetres((it * 1e3).round() / 1e3).to_string());
                let area = area(window).map(|it| format!("{it:.2}"));
                let [sill, area] = [&sill, &area].map(|it| it.as_deref().unwrap_or(NOTHING));
                writeln!(
                    f,
                    "<tr><th><a href=\"#{mark}\">{mark}</a><td>{name}{whole}<td>{tag}<td>{location}\
                     <td class=\"n\">{}<td class=\"n\">{sill}<td class=\"n\">{area}<td><code>{global_id}</code>",
                    rows::dimensions(window)
                )?;
            }
            writeln!(f, "</tbody>")?;
        }
        writeln!(f, "</table>\n</section>")
    }
}

impl Display for Page<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
        )?;
        writeln!(
            f,
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        )?;
        match &self.schedule.project {
            Some(project) => writeln!(f, "<title>Window schedule: {}</title>", Escaped(project))?,
            None => writeln!(f, "<title>Window schedule</title>")?,
        }
        writeln!(f, "<style>\n{STYLE}</style>\n</head>")?;
        writeln!(f, "<body style=\"--entries: {}\">", self.cards.len())?;
        self.title_block(f)?;
        if self.cards.is_empty() {
            writeln!(f, "<p>The model has no windows.</p>")?;
        } else {
            // The heading and the figure take a row each.
            let rows = 2 + self.is_shown.iter().filter(|it| **it).count();
            writeln!(f, "<main style=\"--rows: {rows}\">")?;
            self.cards.iter().try_for_each(|card| self.card(f, card))?;
            writeln!(f, "</main>")?;
            self.legend(f)?;
            self.list(f)?;
        }
        writeln!(f, "</body>\n</html>")
    }
}

/// Displays escaped text whose lines may break between words, and within a word only if that is too
/// long for a column.
struct Wrapped<'a>(&'a str);

impl Display for Wrapped<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const LONGEST_WHOLE_WORD: usize = 24;
        self.0.split_inclusive(' ').try_for_each(|word| {
            if word.trim_end().chars().count() > LONGEST_WHOLE_WORD {
                write!(f, "<span class=\"long\">{}</span>", Escaped(word))
            } else {
                Escaped(word).fmt(f)
            }
        })
    }
}
