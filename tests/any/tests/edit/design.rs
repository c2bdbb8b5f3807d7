//! The program that shows the crate at its shortest, on a file of each release.

use crate::support::{assert_valid, count, houses, products, value};

#[rustfmt::skip]
fn program() -> ifc_model::Result<()> {
    use ifc_model::any::{IfcBuiltElement, IfcDoor, IfcWall, IfcWindow, Model};

    let mut model = Model::open("house.ifc")?;            // IFC2X3, IFC4 or IFC4X3
    for element in model.all::<IfcBuiltElement>() {       // IfcBuildingElement before 4.3
        if let Some(window) = element.downcast::<IfcWindow>() {
            println!("{:?} {:?}", window.overall_height(), window.partitioning_type());
        }
    }
    for wall in model.all::<IfcWall>() {
        for typing in wall.is_typed_by() {                // IFC2X3 keeps these in IsDefinedBy
            println!("{:?}", typing.relating_type()?.name());
        }
        println!("{:?}", wall.container().and_then(|storey| storey.name()));
        println!("{:?}", wall.property("Pset_WallCommon", "IsExternal"));
    }

    let walls: Vec<_> = model.all::<IfcWall>().map(|wall| wall.id()).collect();
    for wall in walls {
        model.set_property(wall, "Pset_WallCommon", "FireRating", "REI 90")?;
    }
    let doors: Vec<_> = model.all::<IfcDoor>().map(|door| door.id()).collect();
    model.remove_products(doors)?;
    model.save("house.ifc")?;
    Ok(())
}

/// No other test of this binary uses a relative path.
#[test]
fn it_runs_on_every_release() {
    std::env::set_current_dir(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for house in houses() {
        house.save("house.ifc").unwrap();
        program().unwrap();
        let model = ifc_model::open("house.ifc").unwrap();
        assert_valid(&model);
        assert_eq!(count(&model, "IfcDoor"), 0);
        assert_eq!(products(&model), products(&house).replace("Door ", ""));
        for wall in ["South", "East", "Attic"] {
            assert_eq!(
                value(&model, wall, "Pset_WallCommon", "FireRating"),
                "REI 90"
            );
        }
    }
}
