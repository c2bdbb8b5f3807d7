//! Windows as JSON, in the form that `Window` has under ifc-model's `serde` feature.
//!
//! That feature also covers every generated entity, so the command builds quicker without it.

use ifc_model::element::{Placement, PropertyValue};
use ifc_model::window::{Lining, Panel, Window};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::output::PropertyJson;

pub struct Windows<'a>(pub &'a [Window]);

impl Serialize for Windows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(window))
    }
}

/// Unlike a `Value`, it keeps its keys in order.
enum Json<'a> {
    Plain(Value),
    Property(&'a PropertyValue),
    List(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Plain(value) => value.serialize(serializer),
            Self::Property(value) => PropertyJson(*value).serialize(serializer),
            Self::List(members) => serializer.collect_seq(members),
            Self::Object(fields) => {
                serializer.collect_map(fields.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

/// An object of a struct's fields, each as it is or by the expression after it.
macro_rules! object {
    ($source:expr; $($field:ident $(: $json:expr)?),* $(,)?) => {
        Json::Object(vec![$((stringify!($field), object!(@value $source, $field $(, $json)?))),*])
    };
    (@value $source:expr, $field:ident) => { plain(&$source.$field) };
    (@value $source:expr, $field:ident, $json:expr) => { $json };
}

fn plain(value: impl Serialize) -> Json<'static> {
    Json::Plain(json!(value))
}

fn window(window: &Window) -> Json<'_> {
    let properties = window.properties.iter();
    object!(window;
        id, global_id, name, tag,
        width, width_source: plain(window.width_source.map(|it| it.to_string())),
        height, height_source: plain(window.height_source.map(|it| it.to_string())),
        outline, sill_height, type_id, type_name,
        predefined_type: plain(window.predefined_type.as_str()), user_defined_type,
        partitioning: plain(window.partitioning.as_str()), user_defined_partitioning,
        parameter_takes_precedence,
        lining: lining(&window.lining),
        panels: Json::List(window.panels.iter().map(panel).collect()),
        properties: Json::Object(properties.map(|(name, value)| (&**name, Json::Property(value))).collect()),
        quantities: object!(window.quantities; width, height, perimeter, area),
        materials: object!(window.materials; lining, framing, glazing, other),
        container_id, container, opening, host,
        placement: window.placement.map_or(Json::Plain(Value::Null), placement),
        part_of,
    )
}

fn lining(lining: &Lining) -> Json<'static> {
    object!(lining;
        depth, thickness, transom_thickness, mullion_thickness,
        first_transom_offset, second_transom_offset, first_mullion_offset, second_mullion_offset,
        offset, panel_offset_x, panel_offset_y,
    )
}

fn panel(panel: &Panel) -> Json<'static> {
    object!(panel;
        position: plain(panel.position.as_str()),
        operation: plain(panel.operation.as_str()),
        frame_depth, frame_thickness,
    )
}

fn placement(placement: Placement) -> Json<'static> {
    object!(placement; origin, x_axis, y_axis, z_axis)
}
