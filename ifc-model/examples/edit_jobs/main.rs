//! Runs edits on a file of any release, for the benchmark and the checks against other programs.
//!
//! `cargo run -p ifc-model --example edit_jobs -- IN.ifc OUT.ifc JOB...`
//!
//! It prints the seconds that the load took, and then those of each job. With `-` as `OUT.ifc`,
//! nothing is saved.

mod random;

use std::error::Error;
use std::time::Instant;

use ifc_model::any::{
    IfcBuildingStorey, IfcElement, IfcFeatureElement, IfcMaterial, IfcSpace, IfcWall, IfcWindow,
    Model,
};
use ifc_model::edit::{LengthUnit, NewProject, NewQuantity};
use ifc_model::{AnyId, CommonEntity, Draft, ErrorKind, View};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [input, output, jobs @ ..] = &arguments[..] else {
        return Err("usage: edit_jobs IN OUT JOB...".into());
    };
    let start = Instant::now();
    let mut model = Model::open(input)?;
    println!("{}", start.elapsed().as_secs_f64());
    for job in jobs {
        let start = Instant::now();
        run(&mut model, job)?;
        println!("{}", start.elapsed().as_secs_f64());
    }
    if output != "-" {
        model.save(output)?;
    }
    Ok(())
}

fn run(model: &mut Model, job: &str) -> Result {
    match job {
        "set-property" => {
            for wall in ids::<IfcWall>(model) {
                model.set_property(wall, "Pset_WallCommon", "FireRating", "REI 90")?;
            }
        }
        "set-quantity" => {
            for element in elements(model) {
                model.set_quantity(element, "Survey", "Clearance", NewQuantity::Length(0.25))?;
            }
        }
        "remove-properties" => remove_first_properties(model)?,
        "assign-type" => assign_types(model)?,
        "assign-material" => {
            let oak = model.add(Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, "Oak"))?;
            for element in elements(model) {
                unless_refused(model.assign_material(element, oak))?;
            }
        }
        "classify" => {
            let code = model.add_classification("Uniclass", "EF_25_10")?;
            for element in elements(model) {
                model.assign_classification(element, code)?;
            }
        }
        "assign-container" => {
            if let Some(&storey) = ids::<IfcBuildingStorey>(model).last() {
                for element in elements(model) {
                    unless_refused(model.assign_container(element, storey))?;
                }
            }
        }
        "remove-windows" => model.remove_products(ids::<IfcWindow>(model))?,
        "remove-walls" => model.remove_products(ids::<IfcWall>(model))?,
        "remove-walls-singly" => {
            for wall in ids::<IfcWall>(model) {
                model.remove_products([wall])?;
            }
        }
        "detach-walls-singly" => {
            for wall in ids::<IfcWall>(model) {
                model.detach_and_remove(wall)?;
            }
        }
        "remove-some" => model.remove_products(elements(model).into_iter().step_by(3))?,
        "remove-places" => {
            let storey = ids::<IfcBuildingStorey>(model).into_iter().take(1);
            model.remove_products(storey.chain(ids::<IfcSpace>(model)))?;
        }
        "subset-walls" => *model = model.subset(ids::<IfcWall>(model))?,
        "copy-to-millimetres" => *model = copy(model, LengthUnit::Millimetre)?,
        "copy-to-feet" => *model = copy(model, LengthUnit::Foot)?,
        _ => {
            let seed = job.strip_prefix("random-");
            let mut dice = random::Dice(seed.ok_or(format!("there is no job {job}"))?.parse()?);
            for _ in 0..40 {
                unless_refused(random::edit(model, &mut dice).map(drop))?;
            }
        }
    }
    Ok(())
}

fn ids<T: CommonEntity>(model: &Model) -> Vec<AnyId> {
    model.all::<T>().map(|it| it.into_instance().id()).collect()
}

/// All elements but openings and other features, which belong to the shape of another.
fn elements(model: &Model) -> Vec<AnyId> {
    let elements = model.all::<IfcElement>();
    let elements = elements.filter(|it| it.downcast::<IfcFeatureElement>().is_none());
    elements.map(|it| it.id().into()).collect()
}

/// The schema does not allow every assignment for every element.
fn unless_refused(result: ifc_model::Result<()>) -> ifc_model::Result<()> {
    result.or_else(|error| match error.kind() {
        ErrorKind::InvalidValue => Ok(()),
        _ => Err(error),
    })
}

fn remove_first_properties(model: &mut Model) -> Result {
    let mut found = Vec::new();
    for element in model.all::<IfcElement>().step_by(2) {
        for set in element.own_property_sets() {
            let names = set.name().zip(set.properties().first());
            found.extend(
                names.map(|(set, it)| (element.id(), set.to_owned(), it.name().to_owned())),
            );
        }
    }
    for (element, set, name) in found {
        model.remove_property(element, &set, &name)?;
    }
    Ok(())
}

/// Gives each element the type of the first typed one of its entity.
fn assign_types(model: &mut Model) -> Result {
    let mut types = std::collections::HashMap::new();
    for element in model.all::<IfcElement>() {
        if let Some(kind) = element.type_object() {
            types.entry(element.entity_name()).or_insert(kind.id());
        }
    }
    let elements = model.all::<IfcElement>();
    let pairs = elements.filter_map(|it| Some((it.id(), *types.get(it.entity_name())?)));
    for (element, kind) in Vec::from_iter(pairs) {
        unless_refused(model.assign_type(element, kind))?;
    }
    Ok(())
}

fn copy(source: &Model, unit: LengthUnit) -> Result<Model> {
    let project = NewProject::new("Copy")
        .length_unit(unit)
        .storey("Only", 1.5);
    let (mut model, project) =
        project.create(source.release().ok_or("the model is of no release")?)?;
    model.copy_products(source, elements(source), project.storeys[0])?;
    Ok(model)
}
