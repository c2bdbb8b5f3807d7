//! Renames the project of a file of any release. Only that one record differs in the saved file.
//!
//! `cargo run -p ifc-model --example rename -- IN.ifc OUT.ifc "New name"`

use std::error::Error;
use std::time::Instant;

use ifc_model::any::{IfcProject, IfcRoot, Model};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output, name] = &arguments[..] else {
        return Err("usage: rename IN OUT NAME".into());
    };
    let mut model = Model::open(input)?;

    let start = Instant::now();
    let project = model.all::<IfcProject>().next();
    let project = project.ok_or("the model has no IfcProject")?.id();
    model.set_attribute(project, IfcRoot::NAME, name)?;
    model.save(output)?;
    println!("{:.4} s to edit and save", start.elapsed().as_secs_f64());
    Ok(())
}
