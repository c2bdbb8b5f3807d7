//! The standard sets of a window, apart from `Pset_WindowCommon`, whose definition is generated.

pub(super) const LINING_SET: &str = "Pset_WindowLiningProperties";
pub(super) const PANEL_SET: &str = "Pset_WindowPanelProperties";
pub(super) const QUANTITY_SET: &str = "Qto_WindowBaseQuantities";
