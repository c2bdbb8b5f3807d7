//! The words that say what a shape is for, and what it is made of.

use std::collections::{BTreeMap, HashSet};

use crate::Instance;
use crate::any::*;
use crate::element::FORMER_ATTRIBUTES;
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;

/// What a shape may be for. IFC2X3 has no such list.
const IDENTIFIERS: [&str; 11] = [
    "Annotation",
    "Axis",
    "Body",
    "Box",
    "Clearance",
    "CoG",
    "FootPrint",
    "Lighting",
    "Profile",
    "Reference",
    "Surface",
];

/// Since IFC4, two types of shape allow fewer kinds of item.
pub(super) fn types(up: &mut Upgrade<'_>) {
    change_types(up, |shape, old| {
        let items = || shape.references(IfcRepresentation::ITEMS).into_iter();
        match old {
            "SurfaceModel" if items().all(is::<IfcManifoldSolidBrep>) => {
                Some(["SurfaceModel", "Brep"])
            }
            "SurfaceModel" if items().any(is::<IfcManifoldSolidBrep>) => {
                Some(["SurfaceModel", "SurfaceOrSolidModel"])
            }
            "SweptSolid" if items().any(is::<IfcSurfaceCurveSweptAreaSolid>) => {
                Some(["SweptSolid", "AdvancedSweptSolid"])
            }
            _ => None,
        }
    });
}

/// 4.3 counts a list of points as points.
pub(super) fn point_clouds(up: &mut Upgrade<'_>) {
    change_types(up, |_, old| {
        (old == "PointCloud").then_some(["PointCloud", "Point"])
    });
}

/// `change` gets each shape with its type, and may give the old and the new word.
fn change_types(up: &mut Upgrade<'_>, change: fn(Instance<'_>, &str) -> Option<[&'static str; 2]>) {
    let key = IfcRepresentation::REPRESENTATION_TYPE;
    let change = |shape: Instance<'_>| change(shape, shape.text(key)?);
    for shape in up.all_that::<IfcShapeRepresentation>(&|it| change(it).is_some()) {
        if let Some([old, new]) = change(shape) {
            up.set(shape.id(), fields![key => new]);
            up.log
                .count(&["representation type ", old, " became ", new]);
        }
    }
}

/// Each identifier that is not on the list becomes the nearest one that no product with such a shape
/// uses yet, and the product keeps the old word. A word changes everywhere in the same way, because
/// a mapped shape must have the identifier of its user.
pub(super) fn identifiers(up: &mut Upgrade<'_>) {
    let mut by_word: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let key = IfcRepresentation::REPRESENTATION_IDENTIFIER;
    let is_unlisted = |it: Instance<'_>| !it.text(key).is_some_and(|it| IDENTIFIERS.contains(&it));
    for shape in up.all_that::<IfcRepresentation>(&is_unlisted) {
        let word = shape.text(key);
        let needs_word = match word {
            Some(_) => up.becomes::<IfcShapeModel>(shape),
            None => up.becomes::<IfcShapeRepresentation>(shape),
        };
        if needs_word {
            // Shapes without a word have nothing in common but their kind.
            let kind = word.is_none_or(str::is_empty).then(|| candidates(shape));
            by_word
                .entry((word.unwrap_or_default(), kind))
                .or_default()
                .push(shape);
        }
    }
    for ((word, _), shapes) in by_word {
        let wholes = Vec::from_iter(
            shapes
                .iter()
                .filter_map(|it| it.downcast::<IfcRepresentation>())
                .flat_map(|it| it.of_product_representation()),
        );
        let siblings = wholes.iter().flat_map(|it| {
            it.instance()
                .references(IfcProductRepresentation::REPRESENTATIONS)
        });
        let taken: HashSet<_> = siblings
            .filter_map(|it| {
                match up.get(it.id(), IfcRepresentation::REPRESENTATION_IDENTIFIER.name()) {
                    Some(crate::OwnedValue::Text(word)) => Some(word),
                    _ => None,
                }
            })
            .collect();
        let same = IDENTIFIERS
            .into_iter()
            .find(|it| it.eq_ignore_ascii_case(word.trim()));
        let free = same
            .iter()
            .chain(candidates(shapes[0]))
            .find(|it| !taken.contains(**it));
        let Some(&new) = free.or(candidates(shapes[0]).last().filter(|_| word.is_empty())) else {
            up.warn(
                shapes[0],
                format!(
                    "the identifier '{word}' is not one of {}, and none that suits is free",
                    up.to
                ),
            );
            continue;
        };
        for shape in shapes {
            up.set(
                shape.id(),
                fields![IfcRepresentation::REPRESENTATION_IDENTIFIER => new],
            );
            up.log.count(&["representation identifier became ", new]);
        }
        if same != Some(new) && !word.is_empty() {
            let shapes = wholes
                .iter()
                .filter_map(|it| it.downcast::<IfcProductDefinitionShape>());
            let products = shapes
                .flat_map(|it| it.shape_of_product())
                .map(|it| (it.instance().id(), it.instance()));
            let name = format!(
                "{} of {new}",
                IfcRepresentation::REPRESENTATION_IDENTIFIER.name()
            );
            for product in BTreeMap::from_iter(products).into_values() {
                let property = up.add_label(&name, word);
                up.add_properties(product, FORMER_ATTRIBUTES, &name, vec![property]);
            }
        }
    }
}

/// The identifiers that suit a shape, the best first.
fn candidates(shape: Instance<'_>) -> &'static [&'static str] {
    let word = shape
        .text(IfcRepresentation::REPRESENTATION_IDENTIFIER)
        .unwrap_or_default();
    let mapped = shape
        .references(IfcRepresentation::ITEMS)
        .first()
        .and_then(|item| {
            item.reference(IfcMappedItem::MAPPING_SOURCE)?
                .reference(IfcRepresentationMap::MAPPED_REPRESENTATION)
        });
    let kind = mapped
        .unwrap_or(shape)
        .text(IfcRepresentation::REPRESENTATION_TYPE);
    match (word, kind.unwrap_or_default()) {
        ("WalkingLine", _) | (_, "Curve2D" | "Curve3D") => {
            &["Axis", "FootPrint", "Annotation", "Reference"]
        }
        (_, "GeometricSet" | "GeometricCurveSet") => {
            &["FootPrint", "Annotation", "Profile", "Reference"]
        }
        (_, "Annotation2D") => &["Annotation", "FootPrint", "Reference"],
        (_, "Vertex" | "Edge" | "Path" | "Face" | "Shell" | "Undefined") => &["Reference"],
        (_, "BoundingBox") => &["Box"],
        _ => &["Body", "Reference", "Surface"],
    }
}
