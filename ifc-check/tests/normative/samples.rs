//! The sample houses, which a test of the example keeps current.

use crate::support::check;

#[test]
fn the_sample_houses_lack_only_a_place_on_the_map() {
    for name in ["house-ifc4.ifc", "house-ifc4x3.ifc"] {
        let path = format!("{}/../ifc-model/samples/{name}", env!("CARGO_MANIFEST_DIR"));
        let report = check(&ifc_model::open(path).unwrap());
        let codes = Vec::from_iter(report.groups().iter().map(|group| &group.check));
        assert!(report.is_valid(), "{name}");
        assert_eq!(codes, ["GRF003"], "{name}");
    }
}
