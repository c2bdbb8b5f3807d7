//! What IFC demands of instances with a GlobalId, beyond what its schema says.

use express_runtime::family::{Conventions, Detail, Findings};

use crate::any::IfcRoot;
use crate::{CommonEntity, Guid, Instance, Value};

pub(crate) const IFC: Conventions = Conventions::NONE
    .identifier(|schema| IfcRoot::info(schema)?.attribute(IfcRoot::GLOBAL_ID.name()))
    .new_identifier(crate::new_guid)
    .check(check);

fn check(instance: Instance<'_>, findings: &mut Findings<'_>) {
    check_global_id(instance, findings);
    crate::window::advice::check(instance, findings);
}

fn check_global_id(instance: Instance<'_>, findings: &mut Findings<'_>) {
    // The schema itself demands a string of the right length.
    if let Some(Value::Text(text)) = instance.get(IfcRoot::GLOBAL_ID)
        && text.chars().count() == crate::guid::LENGTH
        && let Err(error) = text.parse::<Guid>()
    {
        findings.add(crate::checks::GLOBAL_ID_FORM, Some(instance), || {
            Detail::from(error.to_string()).with_attribute(IfcRoot::GLOBAL_ID.name())
        });
    }
}
