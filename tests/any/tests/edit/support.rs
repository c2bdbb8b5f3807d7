//! A small house with one of everything that an edit must take care of.

use std::collections::BTreeMap;

use ifc_any_tests::RELEASES;
use ifc_model::any::{
    IfcBeam, IfcDoor, IfcElementAssembly, IfcElementAssemblyTypeEnum, IfcElementCompositionEnum,
    IfcFurnishingElement, IfcMaterial, IfcObjectDefinition, IfcOpeningElement, IfcOwnerHistory,
    IfcProduct, IfcRoot, IfcSpace, IfcSpaceTypeEnum, IfcSpatialStructureElement, IfcWall,
    IfcWindow, Model,
};
use ifc_model::edit::{Extrusion, LengthUnit, NewProduct, NewProject};
use ifc_model::element::{Units, placement_of};
use ifc_model::{AnyId, Draft, OwnedValue, Release, Result, Severity, ValidateOptions, new_guid};

pub fn releases() -> [Release; 3] {
    RELEASES.map(|name| name.parse().unwrap())
}

pub fn houses() -> [Model; 3] {
    releases().map(|release| house(release, LengthUnit::Millimetre).unwrap())
}

pub fn is_ifc2x3(model: &Model) -> bool {
    model.schema().name() == "IFC2X3"
}

/// `add!(model, "IfcDirection", DirectionRatios: [0.0, 1.0])`
macro_rules! add {
    ($model:expr, $entity:expr $(, $name:ident: $value:expr)* $(,)?) => {{
        let values = vec![$((stringify!($name), ifc_model::OwnedValue::from($value))),*];
        $crate::support::add_instance(&mut $model, $entity, values)
    }};
}
pub(crate) use add;

/// Gives a rooted instance its GlobalId and its owner history.
pub fn add_instance(model: &mut Model, entity: &str, mut values: Vec<(&str, OwnedValue)>) -> AnyId {
    let declared = model.schema().entity(entity).unwrap();
    if declared.attribute("GlobalId").is_some() {
        let history = model.all::<IfcOwnerHistory>().next().map(|it| it.id());
        values.extend([
            ("GlobalId", new_guid().into()),
            ("OwnerHistory", history.into()),
        ]);
    }
    values.retain(|(name, _)| declared.attribute(name).is_some());
    model.create(entity, values).unwrap()
}

pub fn item(name: &'static str) -> OwnedValue {
    OwnedValue::enumeration(name)
}

pub fn label(text: &str) -> OwnedValue {
    OwnedValue::typed("IfcLabel", text)
}

pub fn house(release: Release, unit: LengthUnit) -> Result<Model> {
    let project = NewProject::new("House").length_unit(unit);
    let (mut model, project) = project
        .storey("Ground", 0.0)
        .storey("Upper", 3.0)
        .create(release)?;
    let (ground, upper) = (project.storeys[0], project.storeys[1]);
    let block = |x| Extrusion::block(x, 0.2, 1.0);
    let wall = |name: &str, storey| NewProduct::<IfcWall>::new(name, storey).body(block(5.0));
    let south = model.add_product(wall("South", ground).at([1.0, 2.0, 0.0]).along([3.0, 4.0]))?;
    let east = model.add_product(wall("East", ground).at([4.0, 6.0, 0.0]).along([0.0, 1.0]))?;
    let attic = model.add_product(wall("Attic", upper).at([0.5, 0.0, 0.0]))?;
    let opening = |name: &str, wall| {
        let opening = NewProduct::<IfcOpeningElement>::new(name, wall);
        opening.at([1.0, 0.0, 0.5]).body(block(1.0))
    };
    let hole = model.add_product(opening("Hole", south))?;
    let window = NewProduct::<IfcWindow>::new("Window", hole).at([0.0, 0.05, 0.0]);
    model.add_product(window.body(block(1.0)))?;
    let doorway = model.add_product(opening("Doorway", east))?;
    model.add_product(NewProduct::<IfcDoor>::new("Door", doorway).body(block(1.0)))?;
    let mut room = NewProduct::<IfcSpace>::new("Room", upper).with(
        IfcSpatialStructureElement::COMPOSITION_TYPE,
        IfcElementCompositionEnum::Element,
    );
    room = room.with(IfcSpace::PREDEFINED_TYPE, IfcSpaceTypeEnum::NotDefined);
    let room = model.add_product(room.at([2.0, 2.0, 0.0]).along([0.0, -1.0]).body(block(3.0)))?;
    model.add_product(NewProduct::<IfcFurnishingElement>::new("Desk", room).at([1.0, 0.0, 0.0]))?;
    let truss = NewProduct::<IfcElementAssembly>::new("Truss", upper).at([0.0, 0.0, 2.0]);
    let truss = truss.with(
        IfcElementAssembly::PREDEFINED_TYPE,
        IfcElementAssemblyTypeEnum::Truss,
    );
    let truss = model.add_product(truss)?;
    for (name, y) in [("Chord", 0.0), ("Strut", 1.0)] {
        model.add_product(
            NewProduct::<IfcBeam>::new(name, truss)
                .at([0.0, y, 0.0])
                .body(block(2.0)),
        )?;
    }

    let rating =
        add!(model, "IfcPropertySingleValue", Name: "FireRating", NominalValue: label("REI 30"));
    let reference = add!(model, "IfcPropertySingleValue", Name: "Reference", NominalValue: OwnedValue::typed("IfcIdentifier", "W1"));
    let shared =
        add!(model, "IfcPropertySet", Name: "Pset_WallCommon", HasProperties: [rating, reference]);
    add!(model, "IfcRelDefinesByProperties", RelatedObjects: [south, east], RelatingPropertyDefinition: shared);
    let own = add!(model, "IfcPropertySet", Name: "Pset_WallCommon", HasProperties: [rating]);
    add!(model, "IfcRelDefinesByProperties", RelatedObjects: [attic], RelatingPropertyDefinition: own);

    let solid = add!(model, "IfcWallType", Name: "Solid", PredefinedType: item("SHEAR"));
    model.set_property(solid, "Pset_WallCommon", "LoadBearing", true)?;
    let brick = model.add(Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, "Brick"))?;
    let code = model.add_classification("Uniclass", "EF_25_10")?;
    for wall in [south, east] {
        model.assign_type(wall, solid)?;
        model.assign_material(wall, brick)?;
        model.assign_classification(wall, code)?;
    }
    add!(model, "IfcRelConnectsElements", Name: "Joint", RelatingElement: south, RelatedElement: east);
    add!(model, "IfcRelSpaceBoundary", Name: "Boundary", RelatingSpace: room, RelatedBuildingElement: attic,
        PhysicalOrVirtualBoundary: item("PHYSICAL"), InternalOrExternalBoundary: item("EXTERNAL"));
    let group = add!(model, "IfcGroup", Name: "Facade");
    add!(model, "IfcRelAssignsToGroup", RelatedObjects: [south, attic], RelatingGroup: group);

    let solids = [south, attic].map(|wall| solid_of(&model, wall.into()));
    add!(model, "IfcPresentationLayerAssignment", Name: "Walls", AssignedItems: solids);
    let red = add!(model, "IfcColourRgb", Red: 1.0, Green: 0.0, Blue: 0.0);
    let shading = add!(model, "IfcSurfaceStyleShading", SurfaceColour: red);
    let mut style = add!(model, "IfcSurfaceStyle", Side: item("BOTH"), Styles: [shading]);
    if is_ifc2x3(&model) {
        style = add!(model, "IfcPresentationStyleAssignment", Styles: [style]);
    }
    add!(model, "IfcStyledItem", Item: solids[0], Styles: [style]);
    Ok(model)
}

pub fn solid_of(model: &Model, product: AnyId) -> AnyId {
    let product = model
        .instance(product)
        .unwrap()
        .downcast::<IfcProduct>()
        .unwrap();
    let body = product
        .representation()
        .unwrap()
        .representations()
        .unwrap()
        .get(0)
        .unwrap();
    body.items().unwrap().get(0).unwrap().id().into()
}

#[track_caller]
pub fn named(model: &Model, name: &str) -> AnyId {
    let found = model.all::<IfcRoot>().find(|it| it.name() == Some(name));
    found
        .unwrap_or_else(|| panic!("nothing is called {name}"))
        .id()
        .into()
}

pub fn object<'m>(model: &'m Model, name: &str) -> ifc_model::any::IfcObjectDefinitionView<'m> {
    let instance = model.instance(named(model, name)).unwrap();
    instance.downcast::<IfcObjectDefinition>().unwrap()
}

pub fn parent_of<'m>(model: &'m Model, name: &str) -> &'m str {
    object(model, name).parent().unwrap().name().unwrap()
}

pub fn count(model: &Model, entity: &str) -> usize {
    model.instances().filter(|it| it.is_a(entity)).count()
}

/// The names of the products, sorted and joined by blanks.
pub fn products(model: &Model) -> String {
    let mut names = Vec::from_iter(model.all::<IfcProduct>().filter_map(|it| it.name()));
    names.sort_unstable();
    names.join(" ")
}

/// The value in SI units as text; `-` if there is no such property.
pub fn value(model: &Model, name: &str, set: &str, property: &str) -> String {
    let found = object(model, name).property(set, property);
    found.map_or("-".to_owned(), |it| {
        it.in_si(&Units::of(model)).unwrap().to_string()
    })
}

/// The text of a property's record, from its entity on.
pub fn record(model: &Model, name: &str, set: &str, property: &str) -> String {
    let start = format!(
        "#{}=",
        object(model, name)
            .property(set, property)
            .unwrap()
            .instance()
            .number()
    );
    let text = String::from_utf8(model.to_bytes()).unwrap();
    text.lines()
        .find_map(|line| line.strip_prefix(&start))
        .unwrap()
        .to_owned()
}

/// Valid by the schema and by the normative rules, as a saved file, since that is what others get.
#[track_caller]
pub fn assert_valid(model: &Model) {
    let saved = Model::from_bytes(model.to_bytes()).unwrap();
    let report = ifc_check::normative::validate(&saved, &ValidateOptions::new());
    // A test that removes the only building gets what it asked for.
    let is_excused = |check: &str| check == "SPS001" && count(model, "IfcSite") == 0;
    let errors = report.findings().iter();
    let errors = errors.filter(|it| it.severity == Severity::Error && !is_excused(&it.check));
    let errors = Vec::from_iter(errors.map(ToString::to_string));
    assert!(errors.is_empty(), "{}: {errors:#?}", model.schema().name());
}

/// Nothing is left that neither is rooted, nor is used, nor describes something.
#[track_caller]
pub fn assert_no_orphans(model: &Model) {
    let stands_alone = [
        "IfcRoot",
        "IfcStyledItem",
        "IfcPresentationLayerAssignment",
        "IfcRepresentationContext",
    ];
    let unused = model.instances().filter(|it| it.referrers().len() == 0);
    let orphans = unused
        .filter(|it| it.is_a("IfcPropertySet") || !stands_alone.iter().any(|name| it.is_a(name)));
    assert_eq!(Vec::from_iter(orphans.map(|it| it.to_string())), [""; 0]);
}

/// The origin and the x axis of each product, by its GlobalId.
pub fn positions(model: &Model) -> BTreeMap<String, Vec<f64>> {
    let units = Units::of(model);
    let positions = model.all::<IfcProduct>().map(|product| {
        let placement = placement_of(product, &units).unwrap();
        (
            product.global_id().unwrap().to_owned(),
            [placement.origin, placement.x_axis].concat(),
        )
    });
    positions.collect()
}

#[track_caller]
pub fn assert_unmoved(before: &BTreeMap<String, Vec<f64>>, model: &Model) {
    for (global_id, now) in positions(model) {
        let mut pairs = before.get(&global_id).into_iter().flatten().zip(&now);
        let product = model.by_global_id(&global_id).unwrap();
        assert!(
            pairs.all(|(a, b)| (a - b).abs() < 1e-7),
            "{product:?} is now at {now:?}"
        );
    }
}

/// The message of an edit that must fail and change nothing.
#[track_caller]
pub fn refusal<T: std::fmt::Debug>(
    model: &mut Model,
    edit: impl FnOnce(&mut Model) -> Result<T>,
) -> String {
    let before = model.to_bytes();
    let message = edit(model).unwrap_err().to_string();
    assert!(
        model.to_bytes() == before,
        "{message}: the model has changed"
    );
    message
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
