//! What a window is made of.

use crate::Instance;
use crate::any::{
    IfcMaterial, IfcObjectDefinitionView, IfcWindowStyle, IfcWindowStyleConstructionEnum,
    IfcWindowType,
};
use crate::element::FORMER_ATTRIBUTES;

/// The names of a window's materials.
///
/// A single `IfcMaterial` is that of the lining and the framing. So is the `ConstructionType` of an
/// `IfcWindowStyle`, where there is nothing else.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Materials {
    /// Of the lining.
    pub lining: Option<String>,
    /// Of the panels' frames; the lining's if the model names none.
    pub framing: Option<String>,
    /// Of the glazing.
    pub glazing: Option<String>,
    /// Those that the model assigns to none of the three parts.
    pub other: Vec<String>,
}

impl Materials {
    /// The materials of the lining, the panels' frames and the glazing.
    #[inline]
    pub fn new(lining: &str, framing: &str, glazing: &str) -> Self {
        Self {
            lining: Some(lining.to_owned()),
            framing: Some(framing.to_owned()),
            glazing: Some(glazing.to_owned()),
            other: Vec::new(),
        }
    }

    /// Those associated with an occurrence or a type itself.
    #[inline]
    pub(super) fn of(object: IfcObjectDefinitionView<'_>) -> Option<Self> {
        /// Far more than a window has. It bounds the work where all windows share a damaged set.
        const MAX_PARTS: usize = 64;
        let parts = object.own_material()?.parts();
        let mut materials = Self::default();
        for part in parts.iter().take(MAX_PARTS) {
            let name = part.material().and_then(|it| it.name().ok());
            let Some(name) = name.filter(|it| !it.trim().is_empty()) else {
                continue;
            };
            let labels = [part.name(), part.category()].into_iter().flatten();
            let is = |wanted: &str| labels.clone().any(|it| it.eq_ignore_ascii_case(wanted));
            let is_only_material =
                parts.len() == 1 && part.instance().downcast::<IfcMaterial>().is_some();
            if is("Lining") || is_only_material {
                add(&mut materials.lining, name);
            } else if is("Framing") {
                add(&mut materials.framing, name);
            } else if is("Glazing") {
                add(&mut materials.glazing, name);
            } else if !materials.other.iter().any(|other| other == name) {
                materials.other.push(name.to_owned());
            }
        }
        materials.framing = materials.framing.or_else(|| materials.lining.clone());
        (materials != Self::default()).then_some(materials)
    }

    #[inline]
    pub(super) fn of_style(style: Instance<'_>) -> Option<Self> {
        use IfcWindowStyleConstructionEnum as Construction;
        let construction = match style.downcast::<IfcWindowStyle>() {
            Some(style) => style.construction_type().ok()?,
            // An upgrade turns the style into a type, which has the value as a property.
            None => {
                let (ty, name) = (
                    style.downcast::<IfcWindowType>()?,
                    IfcWindowStyle::CONSTRUCTION_TYPE.name(),
                );
                ty.property(FORMER_ATTRIBUTES, name)?
                    .value()
                    .as_text()?
                    .parse()
                    .ok()?
            }
        };
        let name = match construction {
            Construction::Aluminium => "Aluminium",
            Construction::HighGradeSteel => "High-grade steel",
            Construction::Steel => "Steel",
            Construction::Wood => "Wood",
            Construction::AluminiumWood => "Aluminium and wood",
            Construction::Plastic => "Plastic",
            _ => return None,
        };
        Some(Self {
            lining: Some(name.to_owned()),
            framing: Some(name.to_owned()),
            ..Self::default()
        })
    }
}

/// A part may be named by several constituents.
#[inline]
fn add(part: &mut Option<String>, name: &str) {
    match part {
        Some(names) if names.split(", ").any(|known| known == name) => {}
        Some(names) => *names = format!("{names}, {name}"),
        None => *part = Some(name.to_owned()),
    }
}
