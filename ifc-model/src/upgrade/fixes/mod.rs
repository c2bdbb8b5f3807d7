//! Makes the data obey the rules that the old release did not have: those of the new schema, and
//! those that buildingSMART states in prose. No fix drops information without a note.

mod kinds;
mod layers;
mod materials;
mod names;
mod representations;
mod resources;
mod standard_sets;

use super::work::Upgrade;
use crate::any::Version;

pub(super) fn apply(up: &mut Upgrade<'_>) {
    let [from, to] = [up.from, up.to].map(|it| Version::of(it.schema()));
    if from == Some(Version::Ifc2x3) {
        resources::change_actions(up);
        resources::true_north(up);
        resources::compound_angles(up);
        materials::associations(up);
        layers::assigned_items(up);
        representations::types(up);
        representations::identifiers(up);
        kinds::general_types(up);
        kinds::typed_proxies(up);
        kinds::stated_by_type(up);
        names::property_sets(up);
        names::quantities(up);
        standard_sets::methods_of_measurement(up);
    }
    if to >= Some(Version::Ifc4x3) {
        representations::point_clouds(up);
        resources::contained_features(up);
    }
    kinds::unnamed_user_defined(up);
    standard_sets::data_types(up);
}
