//! Small models from a few records.

use std::fmt::Write;

pub use ifc_any_tests::RELEASES;
use ifc_model::any::{IfcObjectDefinition, IfcObjectDefinitionView, Model};
use ifc_model::{Entity, Instance};

/// The project #900, in millimetres (#902).
pub const MILLIMETRES: &str = "#900=IFCPROJECT(@,$,'P',$,$,$,$,$,#901);
    #901=IFCUNITASSIGNMENT((#902));
    #902=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";

/// Each `@` becomes a GlobalId. Records may stop after the last attribute that matters, and so suit
/// every release.
pub fn model(release: &str, records: &[&str]) -> Model {
    let mut text = String::new();
    for (count, piece) in records.concat().split('@').enumerate() {
        if count > 0 {
            write!(text, "'{count:022}'").unwrap();
        }
        text += piece;
    }
    ifc_any_tests::model(release, &text)
}

pub fn view<T: Entity>(model: &Model, number: u64) -> T::View<'_> {
    model.by_number(number).unwrap().downcast::<T>().unwrap()
}

pub fn object(model: &Model, number: u64) -> IfcObjectDefinitionView<'_> {
    view::<IfcObjectDefinition>(model, number)
}

pub fn numbers<'m>(views: impl IntoIterator<Item = impl Into<Instance<'m>>>) -> Vec<u64> {
    views.into_iter().map(|it| it.into().number()).collect()
}
