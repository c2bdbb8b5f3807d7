//! Whether the parameters of a type make a window.

use express_runtime::family::by_identifier;

use super::{Checked, TypeBuilder};
use crate::window::layout::{Grid, Layout};
use crate::window::parameters::Measure::{self, Length, NonNegativeLength, PositiveLength, Ratio};
use crate::window::{Operation, Panel, Partitioning, Position, PredefinedType};
use crate::{Guid, Store};

/// The range of lengths in metres. Outside it, a mistake of units is likelier than a window.
pub(super) const SHORTEST: f64 = 1e-4;
const LONGEST: f64 = 100.0;

/// The most characters that an `IfcLabel` or an `IfcIdentifier` holds.
const LABEL_LENGTH: usize = 255;

#[inline]
pub(super) fn measure(name: &str, kind: Measure, value: f64) -> Checked {
    let is_positive = (SHORTEST..=LONGEST).contains(&value);
    let expected = match kind {
        Ratio if !(value > 0.0 && value < 1.0) => "a fraction between 0 and 1".to_owned(),
        PositiveLength if !is_positive => format!("from {SHORTEST} to {LONGEST} metres"),
        NonNegativeLength if !is_positive && value != 0.0 => {
            format!("0, or from {SHORTEST} to {LONGEST} metres")
        }
        Length if !(-LONGEST..=LONGEST).contains(&value) => {
            format!("from -{LONGEST} to {LONGEST} metres")
        }
        _ => return Ok(()),
    };
    Err(format!("{name} is {value}, and must be {expected}"))
}

#[inline]
pub(super) fn label(name: &str, text: Option<&str>) -> Checked {
    match text.map_or(0, |text| text.chars().count()) {
        ..=LABEL_LENGTH => Ok(()),
        length => Err(format!(
            "{name} has {length} characters, and may have {LABEL_LENGTH}"
        )),
    }
}

#[inline]
pub(super) fn unused(model: &Store, guid: Option<Guid>) -> Checked {
    match guid.and_then(|guid| by_identifier(model, &guid.to_string())) {
        Some(owner) => Err(format!("its GlobalId is already that of {owner}")),
        None => Ok(()),
    }
}

impl TypeBuilder {
    /// Checks all that does not depend on the model.
    #[inline]
    pub(super) fn check(&self) -> Checked<Layout> {
        self.check_names()?;
        measure("the width", PositiveLength, self.size[0])?;
        measure("the height", PositiveLength, self.size[1])?;
        if self.partitioning.positions().is_empty() {
            return Err(format!(
                "the partitioning {} has no layout to build a body from",
                self.partitioning
            ));
        }
        if !self.partitioning.fits(&self.panels) {
            return Err(self.partitioning.mismatch(&self.panels));
        }
        let layout = self.grid()?.layout();
        for cell in &layout.cells {
            let [width, height] = cell.clear.size();
            if cell.clear.shorter_side() < SHORTEST {
                let axis = usize::from(width >= SHORTEST);
                let bars = &self.lining.bars()[axis];
                let count = self.partitioning.bar_counts()[axis];
                let mut causes = vec!["LiningThickness".to_owned()];
                causes.extend((count > 0).then(|| format!("{}Thickness", bars.name)));
                causes.extend((0..count).map(|index| bars.offset_name(index)));
                return Err(format!(
                    "the {} panel would be {width:.4} by {height:.4} m; change the {} or {}",
                    cell.position,
                    ["width", "height"][axis],
                    causes.join(" or ")
                ));
            }
            self.check_panel(&self.panel_at(cell.position), cell.panel.shorter_side())?;
        }
        Ok(layout)
    }

    /// The panels must fit the partitioning.
    #[inline]
    pub(super) fn panel_at(&self, position: Position) -> Panel {
        let is_there = |panel: &&Panel| panel.position == position;
        *self.panels.iter().find(is_there).unwrap_or(&self.panels[0])
    }

    #[inline]
    fn check_names(&self) -> Checked {
        label("the name", Some(&self.name))?;
        label("the user-defined type", self.user_defined_type.as_deref())?;
        if self.predefined_type == PredefinedType::UserDefined && self.user_defined_type.is_none() {
            return Err(
                "the predefined type USERDEFINED needs a name; call user_defined_type".into(),
            );
        }
        (self.constituents()).try_for_each(|(_, name)| label("the name of a material", Some(name)))
    }

    #[inline]
    fn grid(&self) -> Checked<Grid> {
        let lining = self.lining;
        (lining.values())
            .try_for_each(|(field, value)| measure(field.name(), field.measure, value))?;
        let thickness = lining.thickness.ok_or("LiningThickness is not given")?;
        if thickness == 0.0 {
            if let Some((field, _)) = lining.values().find(|(it, _)| !it.is_thickness()) {
                return Err(format!(
                    "a LiningThickness of 0 means no lining, so {} must be unset",
                    field.name()
                ));
            }
            if self.partitioning != Partitioning::SinglePanel {
                return Err(format!(
                    "a LiningThickness of 0 means no lining, but {} needs its bars",
                    self.partitioning
                ));
            }
        } else if lining.depth.is_none() {
            return Err("LiningDepth is not given".into());
        }
        let edge = lining.panel_offset_x.unwrap_or(thickness);
        if !(0.0..=thickness).contains(&edge) {
            return Err(format!(
                "LiningToPanelOffsetX is {edge}, and must be from 0 to the LiningThickness of {thickness}"
            ));
        }
        let bars = lining.bars();
        for (bars, count) in bars.iter().zip(self.partitioning.bar_counts()) {
            if count > 0 && bars.thickness.is_none() {
                return Err(format!(
                    "{} needs a {}Thickness",
                    self.partitioning, bars.name
                ));
            }
            for (index, offset) in bars.offsets.iter().enumerate() {
                if offset.is_some() != (index < count) {
                    let verb = if index < count { "needs a" } else { "has no" };
                    return Err(format!(
                        "{} {verb} {}",
                        self.partitioning,
                        bars.offset_name(index)
                    ));
                }
            }
        }
        Ok(Grid {
            size: self.size,
            partitioning: self.partitioning,
            lining: thickness,
            lap: thickness - edge,
            bar_thickness: bars.each_ref().map(|it| it.thickness.unwrap_or(0.0)),
            offsets: bars.map(|bars| bars.offsets.map(|it| it.unwrap_or(0.0))),
        })
    }

    #[inline]
    fn check_panel(&self, panel: &Panel, shorter_side: f64) -> Checked {
        let of_panel = |name: &str| format!("{name} of the {} panel", panel.position);
        let (depth_name, depth) = match (panel.frame_depth, panel.frame_thickness) {
            (Some(depth), Some(thickness)) => {
                measure(&of_panel("FrameDepth"), PositiveLength, depth)?;
                measure(&of_panel("FrameThickness"), PositiveLength, thickness)?;
                if shorter_side - 2.0 * thickness < SHORTEST {
                    return Err(format!(
                        "{} is {thickness}, which leaves no glass in a panel {shorter_side:.4} m across",
                        of_panel("FrameThickness")
                    ));
                }
                if let Some(offset) = self.lining.panel_offset_y
                    && !(-self.lining.depth.unwrap_or(0.0)..=depth).contains(&offset)
                {
                    return Err(format!(
                        "LiningToPanelOffsetY is {offset}, which puts the {} panel clear of the lining",
                        panel.position
                    ));
                }
                (of_panel("FrameDepth"), Some(depth))
            }
            (None, None) if panel.operation == Operation::FixedCasement => {
                ("LiningDepth".to_owned(), self.lining.depth)
            }
            _ => {
                return Err(format!(
                    "{} must both be given",
                    of_panel("FrameDepth and FrameThickness")
                ));
            }
        };
        let Some(glazing) = self.glazing_thickness else {
            return Ok(());
        };
        measure("the glazing thickness", PositiveLength, glazing)?;
        match depth.filter(|depth| glazing > *depth) {
            Some(depth) => Err(format!(
                "the glazing thickness is {glazing}, but {depth_name} is only {depth}"
            )),
            None => Ok(()),
        }
    }
}
