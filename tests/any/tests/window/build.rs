use ifc_model::element::{PropertyValue, Units};
use ifc_model::window::Operation::{FixedCasement, SideHungLeftHand, TopHung};
use ifc_model::window::Position::{Left, Middle, Right};
use ifc_model::window::{
    self, Lining, Materials, Occurrence, Panel, Partitioning, PredefinedType, TypeBuilder, Window,
};
use ifc_model::{AnyId, ErrorKind, Guid, Instance, Model};

use crate::support::*;

fn site(schema: &str, units: &str) -> Model {
    let aggregates = "#15=IFCRELAGGREGATES(@,$,$,$,#900,(#10));";
    model(
        schema,
        &[&project(units), WALL_WITH_OPENING, RECTANGLE, aggregates].concat(),
    )
}

fn id(model: &Model, number: u64) -> AnyId {
    model.by_number(number).unwrap().id()
}

fn lining() -> Lining {
    Lining::new(0.1, 0.06)
        .with_mullion(0.08, 0.4)
        .with_offset(0.05)
        .with_panel_offsets(0.04, 0.02)
}

const FIXED: fn() -> Panel = || Panel::new(Right, FixedCasement);
const SASH: fn() -> Panel = || Panel::new(Left, SideHungLeftHand).with_frame(0.07, 0.05);

fn pair(width: f64, height: f64) -> TypeBuilder {
    let builder =
        TypeBuilder::new("Pair", width, height).partitioning(Partitioning::DoublePanelVertical);
    builder.lining(lining()).panel(FIXED()).panel(SASH())
}

fn read(model: &Model, window: AnyId) -> Window {
    Window::read(model.instance(window).unwrap()).unwrap()
}

#[test]
fn what_is_built_reads_back_in_any_unit() {
    for schema in ["IFC4", "IFC4X3_ADD2"] {
        for units in [METRES, "#912,#915"] {
            let mut model = site(schema, units);
            let kind = pair(0.6, 0.5)
                .user_defined_type("Hatch")
                .materials(Materials::new("Oak", "Oak", "Glass"))
                .property("IsExternal", true)
                .property("Status", "NEW")
                .property("ThermalTransmittance", 1.1)
                .create(&mut model)
                .unwrap();
            let occurrence = Occurrence::in_wall(id(&model, 20), 0.8, 0.25)
                .name("A")
                .tag("1");
            let placed = kind
                .place(&mut model, occurrence.property("IsExternal", false))
                .unwrap();
            assert_eq!(model.validate().findings(), []);

            let window = read(&model, placed);
            assert_eq!(
                (window.width, window.height, window.sill_height),
                (Some(0.6), Some(0.5), Some(0.25))
            );
            assert_eq!(
                (window.lining, window.panels),
                (lining(), vec![SASH(), FIXED()])
            );
            assert_eq!(
                (window.predefined_type, window.user_defined_type),
                (PredefinedType::UserDefined, Some("Hatch".into()))
            );
            assert_eq!(
                Vec::from_iter(window.properties.into_values()),
                [false.into(), "NEW".into(), PropertyValue::Real(1.1)]
            );
            assert_eq!(
                (window.quantities.perimeter, window.quantities.area),
                (Some(2.2), Some(0.3))
            );
            assert_eq!(window.materials, Materials::new("Oak", "Oak", "Glass"));
            assert_eq!((window.host, window.container_id), (Some(20), Some(10)));
            assert_eq!(
                model
                    .instances()
                    .filter(|it| it.is_a("IfcMaterial"))
                    .count(),
                2
            );

            let stated = model
                .instance(placed)
                .unwrap()
                .get("OverallWidth")
                .unwrap()
                .as_real()
                .unwrap();
            assert!((stated * Units::of(&model).length().unwrap() - 0.6).abs() < 1e-9);
        }
    }
}

#[test]
fn the_body_follows_the_parameters() {
    let mut model = site("IFC4", MILLIMETRES);
    let before = model.len();
    pair(1.0, 1.2).create(&mut model).unwrap();
    fn to<'m>(from: Instance<'m>, name: &str) -> Instance<'m> {
        from.get(name).unwrap().as_instance().unwrap()
    }
    let solids = model
        .instances()
        .skip(before)
        .filter(|it| it.is_a("IfcExtrudedAreaSolid"));
    let solids = solids.map(|solid| {
        let real = |from: Instance<'_>, name| from.get(name).and_then(|it| it.as_real());
        let profile = to(solid, "SweptArea");
        let centre = to(to(solid, "Position"), "Location")
            .get("Coordinates")
            .unwrap()
            .as_list()
            .unwrap();
        let [x, y, z] = [0, 1, 2].map(|i| centre.get(i).unwrap().as_real().unwrap());
        let [dx, dz] = ["XDim", "YDim"].map(|name| real(profile, name).unwrap() / 2.0);
        let depth = real(solid, "Depth").unwrap();
        (
            [x - dx, x + dx],
            [y - depth, y],
            [z - dz, z + dz],
            real(profile, "WallThickness"),
        )
    });
    assert_eq!(
        Vec::from_iter(solids),
        [
            ([0.0, 1000.0], [50.0, 150.0], [0.0, 1200.0], Some(60.0)), // lining
            ([360.0, 440.0], [50.0, 150.0], [60.0, 1140.0], None),     // mullion
            ([40.0, 380.0], [100.0, 170.0], [40.0, 1160.0], Some(50.0)), // sash
            ([90.0, 330.0], [123.0, 147.0], [90.0, 1110.0], None),     // its glass
            ([440.0, 940.0], [88.0, 112.0], [60.0, 1140.0], None),     // fixed glass
        ]
    );
}

#[test]
fn windows_share_the_body_and_the_typing() {
    let mut model = site("IFC4", METRES);
    let (wall, opening) = (id(&model, 20), id(&model, 30));
    let kind = pair(1.0, 1.4).create(&mut model).unwrap();
    let placed = [
        Occurrence::in_opening(opening),
        Occurrence::in_wall(wall, 2.5, 1.0),
        Occurrence::in_wall(wall, 3.8, 1.0).reversed(),
    ];
    let placed = placed.map(|occurrence| kind.place(&mut model, occurrence).unwrap());
    assert_eq!(model.validate().findings(), []);
    let count = |entity| model.instances().filter(|it| it.is_a(entity)).count();
    assert_eq!(
        [
            "IfcRepresentationMap",
            "IfcRelDefinesByType",
            "IfcOpeningElement"
        ]
        .map(count),
        [1, 1, 3]
    );

    // The wall runs along the world's y, from x = 0 to x = -0.3.
    let placements = placed.map(|it| {
        read(&model, it)
            .placement
            .map(|it| (it.origin, it.y_axis))
            .unwrap()
    });
    assert_eq!(placements[0], ([0.0, 1.1, 3.9], [-1.0, 0.0, 0.0]));
    assert_eq!(placements[1], ([0.0, 2.5, 4.0], [-1.0, 0.0, 0.0]));
    assert_eq!(placements[2], ([-0.3, 4.8, 4.0], [1.0, 0.0, 0.0]));
}

#[test]
fn a_window_needs_no_lining() {
    let mut model = site("IFC4X3_ADD2", METRES);
    let mut none = Lining::default();
    none.thickness = Some(0.0);
    let builder = TypeBuilder::new("Bare", 1.0, 1.0)
        .lining(none)
        .panel(SASH());
    let occurrence = Occurrence::in_opening(id(&model, 30));
    let placed = builder
        .create(&mut model)
        .unwrap()
        .place(&mut model, occurrence)
        .unwrap();
    assert_eq!(model.validate().findings(), []);
    assert_eq!(read(&model, placed).lining, none);
}

#[test]
fn impossible_types_are_named_and_change_nothing() {
    let with_lining = |lining| pair(1.0, 1.0).lining(lining);
    let single = |panel| {
        TypeBuilder::new("Pair", 1.0, 1.0)
            .lining(Lining::new(0.1, 0.05))
            .panel(panel)
    };
    let refused = [
        pair(-1.0, 1.0),
        pair(1.0, f64::NAN),
        pair(1200.0, 1.0),
        pair(0.2, 1.0),
        pair(1.0, 0.1),
        pair(1.0, 1.0).partitioning(Partitioning::UserDefined),
        pair(1.0, 1.0).partitioning(Partitioning::TriplePanelTop),
        pair(1.0, 1.0).panel(FIXED()),
        pair(1.0, 1.0).predefined_type(PredefinedType::UserDefined),
        pair(1.0, 1.0).glazing_thickness(0.08),
        pair(1.0, 1.0).global_id(Guid::from(1)),
        pair(1.0, 1.0).materials(Materials::new(&"x".repeat(256), "b", "c")),
        pair(1.0, 1.0).property("Colour", "red"),
        pair(1.0, 1.0).property("IsExternal", "yes"),
        pair(1.0, 1.0).property("Status", "SHINY"),
        pair(1.0, 1.0).property("GlazingAreaFraction", 70.0),
        pair(1.0, 1.0).property("ThermalTransmittance", f64::INFINITY),
        with_lining(Lining::default()),
        with_lining(Lining::new(0.1, 0.0)),
        with_lining(Lining::new(0.1, 0.05)),
        with_lining(lining().with_mullion(0.05, 500.0)),
        with_lining(lining().with_mullions(0.05, 0.3, 0.6)),
        with_lining(lining().with_panel_offsets(0.07, 0.0)),
        with_lining(lining().with_panel_offsets(0.04, 0.5)),
        single(Panel::new(Middle, TopHung)),
        single(Panel::new(Middle, TopHung).with_frame(0.07, 0.45)),
    ];
    let mut model = site("IFC4", METRES);
    let before = model.to_bytes();
    let messages = refused.map(|builder| {
        let error = builder.create(&mut model).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        error.to_string()
    });
    assert!(model.to_bytes() == before && !model.is_modified());
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn impossible_occurrences_are_named_and_change_nothing() {
    let mut model = site("IFC4", METRES);
    let [storey, wall, opening] = [10, 20, 30].map(|number| id(&model, number));
    let placement = ("ObjectPlacement", id(&model, 21).into());
    let bare = model
        .create(
            "IfcWall",
            [("GlobalId", ifc_model::new_guid().into()), placement],
        )
        .unwrap();
    let [small, large] = [1.0, 1.3].map(|width| pair(width, 1.0).create(&mut model).unwrap());
    let fine = || Occurrence::in_wall(wall, 3.0, 1.0);
    let before = model.to_bytes();
    let messages = [
        (&small, vec![fine(), Occurrence::in_wall(wall, 4.5, 1.0)]),
        (
            &small,
            vec![Occurrence::in_wall(wall, 1.0, 2.5).name("High")],
        ),
        (&small, vec![Occurrence::in_wall(wall, f64::NAN, 1.0)]),
        (&small, vec![Occurrence::in_wall(storey, 1.0, 1.0)]),
        (&small, vec![Occurrence::in_wall(bare, 1.0, 1.0)]),
        (
            &small,
            vec![Occurrence::in_wall(bare, 1.0, 1.0).wall_faces(0.0, 0.2)],
        ),
        (&small, vec![fine().wall_faces(0.2, 0.0)]),
        (&small, vec![fine().container(wall)]),
        (&small, vec![fine().property("FireExit", 1.0)]),
        (&small, vec![fine().global_id(Guid::from(777)); 2]),
        (&small, vec![Occurrence::in_opening(opening); 2]),
        (&large, vec![Occurrence::in_opening(opening)]),
    ];
    let messages =
        messages.map(|(kind, all)| kind.place_all(&mut model, all).unwrap_err().to_string());
    assert!(model.to_bytes() == before);
    insta::assert_snapshot!(messages.join("\n"));

    let rescued = Occurrence::in_wall(bare, 1.0, 1.0)
        .wall_faces(0.0, 0.2)
        .container(storey);
    small
        .place_all(&mut model, [rescued, Occurrence::in_opening(opening)])
        .unwrap();
    assert_eq!(window::all(&model).count(), 2);
    let again = small
        .place(&mut model, Occurrence::in_opening(opening))
        .unwrap_err();
    assert!(
        again.to_string().contains("is already filled by"),
        "{again}"
    );
    let elsewhere = small.place(&mut site("IFC4", METRES), fine()).unwrap_err();
    assert_eq!(elsewhere.kind(), ErrorKind::InvalidId);
}

#[test]
fn the_model_must_be_ready() {
    let error = |schema, data: &str| {
        pair(1.0, 1.0)
            .create(&mut model(schema, data))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        error("IFC2X3", &project(METRES)),
        "windows can be created in IFC4 and IFC4X3, and the model is IFC2X3"
    );
    assert_eq!(
        error("IFC4", ""),
        "window type \"Pair\": the model has no IfcProject"
    );
    assert!(error("IFC4", &project(METRES).replace("(#902),#901", "$,#901")).contains("has no 3D"));
}
