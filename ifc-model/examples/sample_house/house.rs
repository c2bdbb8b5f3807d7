//! The project, its two storeys, and their walls and slabs.
//!
//! The types are those of `any`, so the same code serves both releases. It gives lengths in metres,
//! and the project stores them in millimetres.

use ifc_model::any::{
    IfcBuildingStorey, IfcDoor, IfcDoorTypeEnum, IfcOpeningElement, IfcOpeningElementTypeEnum,
    IfcSlab, IfcSlabTypeEnum, IfcWall, IfcWallTypeEnum, Model,
};
use ifc_model::edit::{Extrusion, LengthUnit, NewProduct, NewProject};
use ifc_model::{AnyId, Guid, Id, Release, Result};

use super::windows;

const LENGTH: f64 = 10.0;
const WIDTH: f64 = 7.0;
const STOREY_HEIGHT: f64 = 3.0;
const WALL: f64 = 0.3;
const SLAB: f64 = 0.2;
const WALL_HEIGHT: f64 = STOREY_HEIGHT - SLAB;
const STOREYS: [&str; 2] = ["Ground floor", "Upper floor"];

pub struct House {
    pub model: Model,
    guids: u32,
}

/// The south, east, north and west wall of a storey.
pub type Walls = [AnyId; 4];

pub fn build(release: Release) -> Result<Model> {
    let (mut model, project) = NewProject::new("Sample house")
        .global_id(guid(1))
        .length_unit(LengthUnit::Millimetre)
        .site("Plot")
        .building("House")
        .storey(STOREYS[0], 0.0)
        .storey(STOREYS[1], STOREY_HEIGHT)
        .create(release)?;
    model.edit_header(|header| {
        header.name = format!("house-{}.ifc", release.name());
        header.time_stamp = "2026-01-01T00:00:00".into();
        header.preprocessor_version = "ifc-model".into();
        header.originating_system = "The sample_house example".into();
    });
    let mut house = House { model, guids: 1 };
    let (ground, upper) = (project.storeys[0], project.storeys[1]);

    let ground_walls = house.walls(STOREYS[0], ground)?;
    house.slab("Ground slab", IfcSlabTypeEnum::BaseSlab, ground, -SLAB)?;
    let upper_walls = house.walls(STOREYS[1], upper)?;
    house.slab("Floor slab", IfcSlabTypeEnum::Floor, upper, -SLAB)?;
    house.slab("Roof slab", IfcSlabTypeEnum::Roof, upper, WALL_HEIGHT)?;
    house.door(ground_walls[0])?;
    windows::add(&mut house, ground_walls, upper_walls)?;
    Ok(house.model)
}

/// Counting, where a real program would call `Guid::random`, keeps the file the same.
fn guid(count: u32) -> Guid {
    let scattered = u128::from(count.wrapping_mul(0x9e37_79b9));
    Guid::from(scattered << 96 | 0x9b42_8d16_a7f3_5a3c_0000_0000 | scattered)
}

impl House {
    pub fn next_guid(&mut self) -> Guid {
        self.guids += 1;
        guid(self.guids)
    }

    /// The walls run counterclockwise, so that each one's y points indoors.
    fn walls(&mut self, name: &str, storey: Id<IfcBuildingStorey>) -> Result<Walls> {
        let mut wall = |side: &str, [x, y]: [f64; 2], along: [f64; 2], length: f64| {
            let wall = NewProduct::<IfcWall>::new(format!("{name} {side}"), storey)
                .global_id(self.next_guid())
                .at([x, y, 0.0])
                .along(along)
                .body(Extrusion::block(length - WALL, WALL, WALL_HEIGHT))
                .with(IfcWall::PREDEFINED_TYPE, IfcWallTypeEnum::SolidWall);
            self.model.add_product(wall).map(AnyId::from)
        };
        Ok([
            wall("south", [0.0, 0.0], [1.0, 0.0], LENGTH)?,
            wall("east", [LENGTH, 0.0], [0.0, 1.0], WIDTH)?,
            wall("north", [LENGTH, WIDTH], [-1.0, 0.0], LENGTH)?,
            wall("west", [0.0, WIDTH], [0.0, -1.0], WIDTH)?,
        ])
    }

    fn slab(
        &mut self,
        name: &str,
        kind: IfcSlabTypeEnum,
        storey: Id<IfcBuildingStorey>,
        z: f64,
    ) -> Result<()> {
        let slab = NewProduct::<IfcSlab>::new(name, storey)
            .global_id(self.next_guid())
            .at([0.0, 0.0, z])
            .body(Extrusion::block(LENGTH, WIDTH, SLAB))
            .with(IfcSlab::PREDEFINED_TYPE, kind);
        self.model.add_product(slab).map(drop)
    }

    fn door(&mut self, wall: AnyId) -> Result<()> {
        let [width, height] = [1.0, 2.2];
        let opening = NewProduct::<IfcOpeningElement>::new("Doorway", wall)
            .global_id(self.next_guid())
            .at([4.5, -0.01, 0.0])
            .body(Extrusion::block(width, WALL + 0.02, height))
            .with(
                IfcOpeningElement::PREDEFINED_TYPE,
                IfcOpeningElementTypeEnum::Opening,
            );
        let opening = self.model.add_product(opening)?;
        let door = NewProduct::<IfcDoor>::new("Front door", opening)
            .global_id(self.next_guid())
            .at([0.0, 0.11, 0.0])
            .body(Extrusion::block(width, 0.07, height))
            .with(IfcDoor::PREDEFINED_TYPE, IfcDoorTypeEnum::Door)
            // Attributes are in the project's unit.
            .with(IfcDoor::OVERALL_WIDTH, 1000.0)
            .with(IfcDoor::OVERALL_HEIGHT, 2200.0);
        self.model.add_product(door).map(drop)
    }
}
