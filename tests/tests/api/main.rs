//! What the public types promise beyond their signatures.

mod element;
mod features;

#[test]
fn models_views_and_errors_cross_threads() {
    fn check<T: Send + Sync>() {}
    check::<ifc_model::Model>();
    check::<ifc_model::ifc4::Model>();
    check::<ifc_model::ifc4::IfcWindowView<'_>>();
    check::<ifc_model::Id<ifc_model::ifc4::IfcWindow>>();
    check::<ifc_model::Error>();
    check::<ifc_model::Report>();

    let model = ifc_model::ifc4::Model::new();
    let is_valid = std::thread::scope(|scope| scope.spawn(|| model.validate().is_valid()).join());
    assert!(is_valid.unwrap());
}
