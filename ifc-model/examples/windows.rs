//! Lists the windows of a model of any release, with the result of each window rule.
//!
//! ```sh
//! cargo run -p ifc-model --example windows -- house.ifc
//! ```
//!
//! With no argument it reads the sample house. It goes through the typed views;
//! `ifc_model::window::all` gives the same and more in one call.

use std::fmt::Display;
use std::process::ExitCode;

use ifc_model::any::{
    IfcTypeObjectView, IfcWindow, IfcWindowLiningProperties, IfcWindowPanelProperties,
    IfcWindowStyle, IfcWindowType, Model,
};
use ifc_model::element::Units;
use ifc_model::{Instance, Result, match_view};

const SAMPLE: &[u8] = include_bytes!("../samples/house-ifc4.ifc");

fn main() -> ExitCode {
    let model = match std::env::args_os().nth(1) {
        Some(path) => Model::open(path),
        None => Model::from_bytes(SAMPLE),
    };
    match model {
        Ok(model) => {
            list(&model);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:?}");
            ExitCode::FAILURE
        }
    }
}

fn list(model: &Model) {
    let units = Units::of(model);
    for window in model.all::<IfcWindow>() {
        let metres = units.for_object(window).length();
        let size = [window.overall_width(), window.overall_height()];
        let [width, height] = size.map(|length| match length.zip(metres) {
            Some((length, metres)) => format!("{:.3}", length * metres),
            None => "?".to_owned(),
        });
        println!(
            "{window} {:?}: {width} x {height} m",
            window.name().unwrap_or_default()
        );
        print_rules(window.into());
        if let Some(kind) = window.type_object() {
            print_type(kind);
        }
    }
    let count = model.all::<IfcWindow>().count();
    println!("{count} window{}", if count == 1 { "" } else { "s" });
}

fn print_type(kind: IfcTypeObjectView<'_>) {
    println!("  type {:?}", kind.name().unwrap_or_default());
    match_view!(kind {
        IfcWindowType(kind) => println!("  partitioning {}", shown(kind.partitioning_type())),
        IfcWindowStyle(style) => println!("  partitioning {}", shown(style.operation_type())),
        _ => (),
    });
    print_rules(kind.into());
    for set in kind.has_property_sets().into_iter().flatten() {
        match_view!(set {
            IfcWindowLiningProperties(_) => println!("  lining"),
            IfcWindowPanelProperties(panel) => println!(
                "  panel {} {}",
                shown(panel.panel_position()),
                shown(panel.operation_type())
            ),
            _ => continue,
        });
        print_rules(set.into());
    }
}

/// Prints whether the instance keeps each rule that its own entity declares in the model's release.
fn print_rules(instance: Instance<'_>) {
    let report = instance.validate();
    let mut results = Vec::new();
    for entity in instance.entities() {
        for rule in entity.where_rules() {
            let name = format!("{}.{}", entity.name(), rule.label);
            let is_violated = report.findings().iter().any(|it| it.check == name);
            let result = if is_violated { "fails" } else { "holds" };
            results.push(format!("{} {result}", rule.label));
        }
    }
    if !results.is_empty() {
        println!("    rules of {instance}: {}", results.join(", "));
    }
}

/// A required attribute, or why the file has no value for it.
fn shown(value: Result<impl Display>) -> String {
    value.map_or_else(|error| format!("({error})"), |value| value.to_string())
}
