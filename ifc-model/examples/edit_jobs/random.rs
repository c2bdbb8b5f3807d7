//! One random edit that should change the shape and the position of no remaining product.

use ifc_model::any::{
    IfcBuildingStorey, IfcElement, IfcFeatureElement, IfcMaterial, IfcSpace, IfcValue, Model,
};
use ifc_model::edit::{NewProperty, NewQuantity};
use ifc_model::{AnyId, Draft, Result};

/// Numbers that are the same on every run.
pub struct Dice(pub u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices = Vec::from_iter(choices);
        (!choices.is_empty()).then(|| choices.swap_remove(self.below(choices.len())))
    }
}

/// Gives the element if the edit was one of its properties, and so must change those of no other.
pub fn edit(model: &mut Model, dice: &mut Dice) -> Result<Option<AnyId>> {
    let elements = model.all::<IfcElement>();
    let elements =
        Vec::from_iter(elements.filter(|it| it.downcast::<IfcFeatureElement>().is_none()));
    let Some(&view) = dice.pick(&elements) else {
        return Ok(None);
    };
    let element = AnyId::from(view.id());
    let sets = view.property_sets();
    let names = sets.iter().flat_map(|set| {
        let properties = set.properties().iter();
        properties.filter_map(|it| Some((set.name()?.to_owned(), it.name().to_owned())))
    });
    let new = ("Notes".to_owned(), format!("Note {}", dice.below(3)));
    let (set, name) = dice
        .pick(names)
        .filter(|_| dice.below(4) > 0)
        .unwrap_or(new);
    let storeys = model
        .all::<IfcBuildingStorey>()
        .map(|it| AnyId::from(it.id()));
    let place = dice.pick(storeys.chain(model.all::<IfcSpace>().map(|it| it.id().into())));
    let peers = elements
        .iter()
        .filter(|it| it.entity_name() == view.entity_name());
    let kind = dice.pick(peers.filter_map(|it| Some(it.type_object()?.id())));
    let most = Vec::from_iter(
        elements
            .iter()
            .map(|it| it.id())
            .filter(|_| dice.below(8) > 0),
    );

    match dice.below(20) {
        0..=2 => model.set_property(element, &set, &name, "Changed")?,
        3 => model.set_property(element, &set, &name, 1.5)?,
        4 => {
            let [lower, upper] = [0.1, 0.3].map(|it| Some(IfcValue::IfcLengthMeasure(it)));
            model.set_property(
                element,
                "Notes",
                "Range",
                NewProperty::bounded(lower, upper, None),
            )?;
        }
        5 => model.set_quantity(element, "Survey", "Gap", NewQuantity::Area(2.0))?,
        6..=8 => drop(model.remove_property(element, &set, &name)?),
        other => {
            match (other, place, kind) {
                (9 | 10, Some(place), _) => model.assign_container(element, place)?,
                (11, _, Some(kind)) => model.assign_type(element, kind)?,
                (12, ..) => model.transaction(|model| {
                    let draft = Draft::<IfcMaterial>::new().with(IfcMaterial::NAME, "Oak");
                    let oak = model.add(draft)?;
                    model.assign_material(element, oak)
                })?,
                (13 | 14, ..) => model.remove_products([element])?,
                (15, Some(place), _) if dice.below(3) == 0 => model.remove_products([place])?,
                (16, ..) if dice.below(2) == 0 => *model = model.subset(most)?,
                (17 | 18, Some(place), _) => {
                    let source = model.subset([element])?;
                    let original = source.by_number(element.number());
                    model.copy_products(&source, original, place)?;
                }
                _ => {
                    let code = model.add_classification("Uniclass", "EF_25_10")?;
                    model.assign_classification(element, code)?;
                }
            }
            return Ok(None);
        }
    }
    Ok(Some(element))
}
