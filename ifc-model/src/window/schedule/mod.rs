//! The window schedule: identical windows grouped, and a page that shows them.

mod html;
mod rows;
mod totals;

use std::collections::HashMap;

use super::Window;
use crate::Store;
use crate::any::{IfcBuilding, IfcProject};

/// Windows grouped into entries of identical ones, with what a title block needs.
///
/// Windows are identical when they agree in the name of their type, in size to the millimetre, and
/// in outline, predefined type, partitioning, lining, panels, properties and materials. A window that
/// is a [part](Window::part_of) of another is never in one entry with a whole window.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Schedule {
    /// The name of the project.
    pub project: Option<String>,
    /// The name of the building, if the model has just one.
    pub building: Option<String>,
    /// The name of the model's file.
    pub source: Option<String>,
    /// The day on which the model was written.
    pub date: Option<String>,
    /// In the order of their first windows.
    pub entries: Vec<ScheduleEntry>,
}

/// Identical windows.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ScheduleEntry {
    /// `W01`, `W02` and so on.
    pub mark: String,
    /// The windows, in the order in which they were given.
    pub windows: Vec<Window>,
}

impl Schedule {
    /// All windows of a model, with a title block from its project and its header.
    #[inline]
    pub fn of(model: &Store) -> Self {
        let present = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        // Exporters put the project's number in its Name.
        let project = only(model.all::<IfcProject>()).map(|it| [it.long_name(), it.name()]);
        let building = only(model.all::<IfcBuilding>()).map(|it| [it.name(), it.long_name()]);
        let first_of = |names: [Option<&str>; 2]| names.into_iter().flatten().find_map(present);
        let header = model.header();
        Self {
            project: project.and_then(first_of),
            building: building.and_then(first_of),
            // Exporters write a whole path here, which is nothing to hand on.
            source: header.name.rsplit(['/', '\\']).next().and_then(present),
            date: header.time_stamp.split('T').next().and_then(present),
            ..Self::from_iter(super::all(model))
        }
    }

    /// One HTML page that needs no other file and no script: a dimensioned elevation and the data of
    /// each entry, a legend, and a list of the windows. It prints to scale on any paper.
    #[inline]
    pub fn to_html(&self) -> String {
        html::Page::new(self).to_string()
    }
}

/// Groups any windows, such as those of one storey. The title block is left empty.
impl FromIterator<Window> for Schedule {
    fn from_iter<I: IntoIterator<Item = Window>>(windows: I) -> Self {
        let (mut entries, mut positions) = (Vec::new(), HashMap::new());
        for window in windows {
            let position = *positions.entry(identity(&window)).or_insert(entries.len());
            if position == entries.len() {
                entries.push(ScheduleEntry {
                    mark: format!("W{:02}", position + 1),
                    windows: Vec::new(),
                });
            }
            entries[position].windows.push(window);
        }
        Self {
            entries,
            ..Self::default()
        }
    }
}

fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}

/// Equal for identical windows. Text stands in for a hash of the reals.
#[inline]
fn identity(window: &Window) -> String {
    let millimetres = |metres: f64| (metres * 1000.0).round() as i64;
    let size = [window.width, window.height].map(|it| it.map(millimetres));
    let outline = window
        .outline
        .iter()
        .flatten()
        .map(|it| it.map(millimetres));
    let mut outline = Vec::from_iter(outline);
    tiny_sort::stable::sort(&mut outline);
    let kind = (
        &window.type_name,
        window.predefined_type,
        &window.user_defined_type,
    );
    let layout = (window.partitioning, &window.user_defined_partitioning);
    let lining = Vec::from_iter(
        window
            .lining
            .values()
            .map(|(field, value)| (field.name(), value.to_bits())),
    );
    let parts = (
        lining,
        &window.panels,
        &window.properties,
        &window.materials,
    );
    format!(
        "{:?}",
        (kind, size, outline, layout, parts, window.part_of.is_some())
    )
}
