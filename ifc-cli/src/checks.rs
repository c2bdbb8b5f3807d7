//! The names that `--ignore` takes.

use ifc_model::reflect::did_you_mean;

use crate::output;

/// Warns of each name that no check of any release has.
pub fn warn_of_unknown(names: &[String]) {
    if names.is_empty() {
        return;
    }
    let known = ifc_check::normative::check_names();
    for name in names {
        if !known.iter().any(|check| check.eq_ignore_ascii_case(name)) {
            let hint = did_you_mean(name, &known);
            output::warning(format_args!("--ignore {name} names no rule or check{hint}"));
        }
    }
}
