//! The rules, by topic. Each module starts with the table of its rules.

mod alignment_curves;
mod alignment_layouts;
mod alignment_shapes;
mod curves;
mod file;
mod georeferencing;
mod objects;
mod project;
mod properties;
mod representations;
mod shells;
mod spatial;

use ifc_model::any::{IfcValueView, Version};
use ifc_model::{AttributeKey, Instance, Value};

use super::Rule;

/// The rules that take longest come first, so that all cores stay busy to the end. The first collects
/// the corners of all loops, and meanwhile the other cores take rules from further down.
pub const TOPICS: &[&[Rule]] = &[
    shells::RULES,
    curves::RULES,
    file::RULES,
    properties::RULES,
    representations::RULES,
    project::RULES,
    spatial::RULES,
    objects::RULES,
    georeferencing::RULES,
    alignment_layouts::RULES,
    alignment_shapes::RULES,
    alignment_curves::RULES,
];

const BEFORE_IFC4X3: &[Version] = &[Version::Ifc2x3, Version::Ifc4];
const SINCE_IFC4: &[Version] = &[Version::Ifc4, Version::Ifc4x3];
const IFC4X3: &[Version] = &[Version::Ifc4x3];

/// The name of the type that the file writes around the value of a `SELECT`.
fn written_type<'m>(instance: &Instance<'m>, attribute: impl AttributeKey) -> Option<&'m str> {
    match instance.get(attribute)? {
        Value::Typed(typed) => Some(typed.type_name()),
        _ => None,
    }
}

fn is_length_measure(type_name: &str) -> bool {
    type_name.eq_ignore_ascii_case(IfcValueView::IfcLengthMeasure(0.0).type_name())
}

/// Whether two numbers differ by at most that share of the greater.
fn is_close(a: f64, b: f64, share: f64) -> bool {
    (a - b).abs() <= share * a.abs().max(b.abs())
}
