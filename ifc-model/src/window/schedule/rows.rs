//! The data under each elevation, as plain text.

use std::collections::HashMap;

use crate::element::PropertyValue;
use crate::window::draw::{Elevation, Millimetres};
use crate::window::{Panel, Partitioning, Position, PredefinedType, SizeSource, Window};

/// A line of a cell, with the words that qualify it.
#[derive(PartialEq)]
pub(super) struct Line {
    pub text: String,
    pub aside: Option<String>,
}

pub(super) struct Row {
    pub heading: &'static str,
    pub lines: Vec<Line>,
}

pub(super) const ASSUMED: &str = "Assumed";

/// The properties of `Pset_WindowCommon` that have a row, with its heading and the unit.
const PROPERTY_ROWS: [(&str, &str, &str); 11] = [
    ("Reference", "Reference", ""),
    ("Status", "Status", ""),
    ("ThermalTransmittance", "U-value", " W/(m²·K)"),
    ("GlazingAreaFraction", "Glazed share", ""),
    ("Infiltration", "Infiltration", " m³/s"),
    ("FireRating", "Fire", ""),
    ("AcousticRating", "Acoustic", ""),
    ("SecurityRating", "Security", ""),
    ("WaterTightnessRating", "Watertight", ""),
    ("WindLoadRating", "Wind load", ""),
    ("MechanicalLoadRating", "Mech. load", ""),
];

/// The booleans of the set, with the words for true and for false.
const FEATURES: [(&str, &str, &str); 6] = [
    ("IsExternal", "external", "internal"),
    ("FireExit", "fire exit", "no fire exit"),
    ("SmokeStop", "smoke stop", "no smoke stop"),
    ("HasDrive", "motorised", "manual"),
    ("HasSillExternal", "outer sill", "no outer sill"),
    ("HasSillInternal", "inner sill", "no inner sill"),
];

impl From<String> for Line {
    #[inline]
    fn from(text: String) -> Self {
        Self { text, aside: None }
    }
}

impl Line {
    fn with(text: impl ToString, aside: Option<impl ToString>) -> Self {
        Self {
            text: text.to_string(),
            aside: aside.map(|aside| aside.to_string()),
        }
    }
}

impl Row {
    fn new(heading: &'static str, lines: impl IntoIterator<Item = impl Into<Line>>) -> Self {
        let mut unique: Vec<Line> = Vec::new();
        for line in lines.into_iter().map(Into::into) {
            if !line.text.trim_matches([',', ' ']).is_empty() && unique.last() != Some(&line) {
                unique.push(line);
            }
        }
        Self {
            heading,
            lines: unique,
        }
    }
}

/// The same rows for every entry; those that it says nothing of are empty.
#[inline]
pub(super) fn of(window: &Window, all: &[Window], elevation: &Elevation) -> Vec<Row> {
    let (materials, lining) = (&window.materials, &window.lining);
    let sash = window
        .panels
        .iter()
        .filter_map(|it| section(it.frame_thickness, it.frame_depth));
    let has_sash = window.panels.iter().any(|it| it.frame_thickness.is_some())
        || materials.framing != materials.lining;
    let mut rows = vec![
        Row::new("Size", [size(window)]),
        Row::new(
            "Kind",
            kind(window)
                .into_iter()
                .chain(window.part_of.map(|_| "Part of another window".to_owned())),
        ),
        Row::new("Panels", partitioning(window, elevation.grid.partitioning)),
        Row::new(
            "Operation",
            window
                .panels
                .iter()
                .map(|it| operation(it, window.panels.len())),
        ),
        Row::new(
            "Lining",
            member(
                section(lining.thickness, lining.depth),
                materials.lining.as_deref(),
            ),
        ),
        Row::new(
            "Sash",
            member(sash, materials.framing.as_deref()).filter(|_| has_sash),
        ),
        Row::new("Glazing", materials.glazing.clone()),
        Row::new("Materials", [materials.other.join(", ")]),
    ];
    rows.extend(PROPERTY_ROWS.map(|(name, heading, unit)| {
        Row::new(
            heading,
            window
                .properties
                .get(name)
                .map(|value| property(name, value, unit)),
        )
    }));
    rows.push(Row::new("Features", features(window)));
    rows.push(Row::new("Location", locations(all)));
    rows.push(Row::new(
        ASSUMED,
        [capitalized(&elevation.assumptions.join("; "))],
    ));
    rows
}

/// `1000 × 1500`
#[inline]
pub(super) fn dimensions(window: &Window) -> String {
    let [width, height] = [window.width, window.height].map(length);
    format!("{width} × {height}")
}

#[inline]
fn length(metres: Option<f64>) -> String {
    metres.map_or("?".to_owned(), |it| Millimetres(it).to_string())
}

#[inline]
fn size(window: &Window) -> Line {
    let sources = [window.width_source, window.height_source]
        .into_iter()
        .flatten();
    let sources = sources.filter(|source| *source != SizeSource::Attribute);
    let mut sources = Vec::from_iter(sources.map(|source| format!("the {source}")));
    sources.dedup();
    let aside = (!sources.is_empty()).then(|| format!("from {}", sources.join(" and ")));
    Line::with(dimensions(window), aside)
}

#[inline]
fn kind(window: &Window) -> Option<String> {
    let is_plain = matches!(
        window.predefined_type,
        PredefinedType::Window | PredefinedType::NotDefined
    );
    let predefined = (!is_plain).then(|| window.predefined_type.words().to_owned());
    window.user_defined_type.clone().or(predefined)
}

#[inline]
fn partitioning(window: &Window, drawn: Partitioning) -> Option<String> {
    let shown = if window.partitioning == Partitioning::NotDefined {
        drawn
    } else {
        window.partitioning
    };
    let predefined = (shown != Partitioning::NotDefined).then(|| shown.words().to_owned());
    window.user_defined_partitioning.clone().or(predefined)
}

#[inline]
fn operation(panel: &Panel, count: usize) -> Line {
    let is_placed = count > 1 && panel.position != Position::NotDefined;
    let place = is_placed.then(|| format!("{} panel", panel.position.as_str().to_lowercase()));
    Line::with(panel.operation.words(), place)
}

/// The visible width by the depth.
#[inline]
fn section(thickness: Option<f64>, depth: Option<f64>) -> Option<String> {
    match (thickness, depth) {
        (None, None) => None,
        (Some(0.0), _) => Some("None".to_owned()),
        _ => Some(format!("{} × {}", length(thickness), length(depth))),
    }
}

fn member(sections: impl IntoIterator<Item = String>, material: Option<&str>) -> Option<Line> {
    let mut sections = Vec::from_iter(sections);
    tiny_sort::stable::sort(&mut sections);
    sections.dedup();
    let sections = Some(sections.join(", ")).filter(|it| !it.is_empty());
    match material {
        Some(material) => Some(Line::with(material, sections)),
        None => sections.map(Line::from),
    }
}

#[inline]
fn property(name: &str, value: &PropertyValue, unit: &str) -> String {
    value.worded(&|value| plain_property(name, value, unit))
}

#[inline]
fn plain_property(name: &str, value: &PropertyValue, unit: &str) -> String {
    match *value {
        PropertyValue::Real(fraction) if name == "GlazingAreaFraction" => {
            format!("{}%", (fraction * 100.0).round() + 0.0)
        }
        PropertyValue::Real(real) if (0.1..1e6).contains(&real.abs()) => format!("{real:.2}{unit}"),
        PropertyValue::Real(real) if real != 0.0 && !(1e-6..1e6).contains(&real.abs()) => {
            format!("{real:.2e}{unit}")
        }
        // Adding zero turns -0.0 into 0.0.
        PropertyValue::Real(real) => format!("{}{unit}", real + 0.0),
        PropertyValue::Integer(_) => format!("{value}{unit}"),
        _ if name == "Status" => capitalized(&value.to_string().to_lowercase()),
        _ => value.to_string(),
    }
}

/// The booleans in words, then whatever else the set has.
#[inline]
fn features(window: &Window) -> Vec<String> {
    let (mut words, mut others) = (Vec::new(), Vec::new());
    for (name, if_true, if_false) in FEATURES {
        if let Some(&PropertyValue::Bool(flag)) = window.properties.get(name) {
            words.push(if flag { if_true } else { if_false });
        }
    }
    for (name, value) in &window.properties {
        let is_worded =
            matches!(value, PropertyValue::Bool(_)) && FEATURES.iter().any(|it| it.0 == name);
        if !is_worded
            && PROPERTY_ROWS.iter().all(|it| it.0 != name)
            && !value.to_string().is_empty()
        {
            let plain = |value: &PropertyValue| match value {
                PropertyValue::Real(real) => (real + 0.0).to_string(),
                other => other.to_string(),
            };
            others.push(format!("{name}: {}", value.worded(&plain)));
        }
    }
    [vec![capitalized(&words.join(", "))], others].concat()
}

#[inline]
fn locations(windows: &[Window]) -> Vec<Line> {
    /// The list of windows has the rest.
    const SHOWN: usize = 4;
    let (mut counts, mut positions) = (Vec::<(&str, usize)>::new(), HashMap::new());
    for name in windows
        .iter()
        .filter_map(|window| window.container.as_deref())
    {
        let position = *positions.entry(name).or_insert(counts.len());
        match counts.get_mut(position) {
            Some((_, count)) => *count += 1,
            None => counts.push((name, 1)),
        }
    }
    let shown = if counts.len() > SHOWN {
        SHOWN - 1
    } else {
        SHOWN
    };
    let line = |(name, count): &(&str, usize)| Line::with(name, Some(format!("× {count}")));
    let rest = (counts.len() > shown).then(|| format!("and {} more", counts.len() - shown).into());
    counts.iter().take(shown).map(line).chain(rest).collect()
}

#[inline]
fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    let first = chars.next().into_iter().flat_map(char::to_uppercase);
    first.chain(chars).collect()
}
