//! Styles, hatching and fonts.

use crate::any::*;
use crate::upgrade::fit::Fit;
use crate::upgrade::form::{Kind, Shape};
use crate::upgrade::read::{Read, is};
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{Instance, OwnedValue, Value};

/// The styles of an assignment stand where the assignment stood. The null style is no style.
pub(crate) fn assigned_styles(assignment: Instance<'_>, _: &Shape) -> Fit {
    let Some(members) = assignment
        .value(IfcPresentationStyleAssignment::STYLES)
        .as_list()
    else {
        return Fit::Unfit;
    };
    let is_style = |it: &Value<'_>| it.as_instance().is_some_and(is::<IfcPresentationStyle>);
    let styles = members.iter().filter(is_style).collect();
    if members
        .iter()
        .all(|it| is_style(&it) || it.as_enumeration().is_some())
    {
        Fit::New(styles)
    } else {
        Fit::Part(styles)
    }
}

/// An item that had only the null style needs no styled item.
pub(crate) fn unstyled_items(up: &mut Upgrade<'_>) {
    let is_unstyled = |item: Instance<'_>| {
        let has_styles = up.get(item.id(), IfcStyledItem::STYLES.name()) != Some(OwnedValue::Unset);
        let is_whole = !up.leftovers.contains_key(&item.id());
        !has_styles && is_whole && item.value(IfcStyledItem::STYLES).as_list().is_some()
    };
    for item in up.all_that::<IfcStyledItem>(&is_unstyled) {
        up.remove(item.id(), Removal::Unneeded);
    }
}

/// Hatching takes the one vector of a repeat factor, and tiles take both.
pub(crate) fn repeat_factor(factor: Instance<'_>, shape: &Shape) -> Fit {
    let first = factor.reference(IfcOneDirectionRepeatFactor::REPEAT_FACTOR);
    let second = factor.reference(IfcTwoDirectionRepeatFactor::SECOND_REPEAT_FACTOR);
    match (first, second, matches!(shape.kind, Kind::Aggregate(..))) {
        (Some(first), Some(second), true) => Fit::New([first, second].into()),
        (Some(first), None, false) => Fit::New(first.into()),
        (Some(first), Some(_), false) => Fit::Part(first.into()),
        _ => Fit::Unfit,
    }
}

/// A font without a family is known by its own name.
pub(crate) fn font_families(up: &mut Upgrade<'_>) {
    for font in up.all::<IfcTextStyleFontModel>() {
        if font.value(IfcTextStyleFontModel::FONT_FAMILY).is_unset() {
            let name = font.text(IfcPreDefinedItem::NAME).unwrap_or_default();
            up.set(
                font.id(),
                fields![IfcTextStyleFontModel::FONT_FAMILY => [name]],
            );
        }
    }
}
