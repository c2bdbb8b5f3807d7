//! Which objects are listed.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::path::Path;

use anyhow::{Result, bail};
use ifc_model::any::{
    self, IfcElement, IfcFeatureElement, IfcObjectDefinition, IfcObjectDefinitionView,
    IfcSpatialElement,
};
use ifc_model::element::PropertyValue;
use ifc_model::reflect::did_you_mean;
use ifc_model::{Instance, Model, NamedEntity};

use super::column::{Column, Names};
use super::row::Reader;

#[derive(clap::Args)]
#[group(id = "filter")]
pub struct Args {
    /// Only this entity and its subtypes, by its name in any release. Repeat it for several
    /// [default: all elements except openings and other features]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    entity: Vec<String>,

    /// Only what is inside this storey, space or other spatial element, by its name, number or
    /// GlobalId. Repeat it for several
    #[arg(long, value_name = "NAME")]
    container: Vec<String>,

    /// Only if a column has a value, or compares to one with =, !=, <, <=, > or >=, as in
    /// Pset_WallCommon.IsExternal=true. Repeat it to demand several
    #[arg(long = "where", visible_alias = "property", value_name = "CONDITION")]
    conditions: Vec<String>,
}

impl Args {
    pub fn is_empty(&self) -> bool {
        self.entity.is_empty() && self.container.is_empty() && self.conditions.is_empty()
    }

    /// What `ifc list` would list, or the containers themselves if nothing else is asked for.
    pub fn select_with_containers<'m>(
        &self,
        model: &'m Model,
        file: &Path,
    ) -> Result<Vec<Instance<'m>>> {
        let filter = Filter::new(self, model, &Names::new(model))?;
        if self.entity.is_empty() && self.conditions.is_empty() {
            return Ok(filter.containers.into_iter().collect());
        }
        let reader = Reader::new(model, true);
        let objects = filter.select(model, &reader);
        reader.print_warnings(file);
        Ok(objects.iter().map(|it| it.instance()).collect())
    }
}

pub struct Filter<'m> {
    entities: Vec<NamedEntity>,
    containers: HashSet<Instance<'m>>,
    conditions: Vec<Condition>,
}

impl<'m> Filter<'m> {
    pub fn new(args: &Args, model: &'m Model, names: &Names<'_>) -> Result<Self> {
        let mut containers = HashSet::new();
        for name in &args.container {
            containers.extend(containers_named(model, name)?);
        }
        Ok(Self {
            entities: args
                .entity
                .iter()
                .map(|it| NamedEntity::below::<IfcObjectDefinition>(it.trim()))
                .collect::<Result<_, _>>()?,
            containers,
            conditions: args
                .conditions
                .iter()
                .map(|it| Condition::parse(it, names))
                .collect::<Result<_>>()?,
        })
    }

    pub fn select(&self, model: &'m Model, reader: &Reader) -> Vec<IfcObjectDefinitionView<'m>> {
        let is_of_entity = |it: &IfcObjectDefinitionView<'_>| match &self.entities[..] {
            [] => {
                it.downcast::<IfcElement>().is_some()
                    && it.downcast::<IfcFeatureElement>().is_none()
            }
            entities => entities.iter().any(|entity| entity.matches(*it)),
        };
        let is_inside = |it: &IfcObjectDefinitionView<'m>| {
            self.containers.is_empty()
                || it
                    .ancestors()
                    .any(|it| self.containers.contains(&it.instance()))
        };
        let meets_conditions = |it: &IfcObjectDefinitionView<'m>| {
            let row = reader.row(*it);
            (self.conditions.iter())
                .all(|condition| condition.holds(&row.values(&condition.column)))
        };
        let objects = model.all::<IfcObjectDefinition>();
        objects
            .filter(is_of_entity)
            .filter(is_inside)
            .filter(meets_conditions)
            .collect()
    }
}

/// Several spatial elements may have the same name. A name counts before a number, since rooms are
/// often named `101`; `#101` is always the number.
fn containers_named<'m>(model: &'m Model, text: &str) -> Result<Vec<Instance<'m>>> {
    let all = Vec::from_iter(model.all::<IfcSpatialElement>());
    let names = |it: &any::IfcSpatialElementView<'m>| it.name().into_iter().chain(it.long_name());
    let is_named = |it: &&any::IfcSpatialElementView<'m>| {
        names(it).chain(it.global_id()).any(|name| name == text)
    };
    let mut found = Vec::from_iter(all.iter().filter(is_named).map(|it| it.instance()));
    if found.is_empty() {
        let number = text.strip_prefix('#').unwrap_or(text).parse().ok();
        found.extend(
            all.iter()
                .map(|it| it.instance())
                .find(|it| Some(it.number()) == number),
        );
    }
    if found.is_empty() {
        let hint = did_you_mean(text, all.iter().flat_map(names));
        let hint = if hint.is_empty() {
            "; `ifc tree` shows them"
        } else {
            &hint
        };
        bail!("the model has no storey, space or other spatial element {text}{hint}");
    }
    Ok(found)
}

/// Each operator with the orderings that satisfy it. An operator comes before its own first letter.
const OPERATORS: [(&str, Operator); 6] = [
    ("!=", Operator::Differs),
    ("<=", Operator::Is(Ordering::is_le)),
    (">=", Operator::Is(Ordering::is_ge)),
    ("=", Operator::Is(Ordering::is_eq)),
    ("<", Operator::Is(Ordering::is_lt)),
    (">", Operator::Is(Ordering::is_gt)),
];

#[derive(Clone, Copy)]
enum Operator {
    Is(fn(Ordering) -> bool),
    /// The opposite of `=`, and so also true if there is no value.
    Differs,
}

struct Condition {
    column: Column,
    /// `None` asks only for a value.
    test: Option<(Operator, String)>,
}

impl Condition {
    fn parse(text: &str, names: &Names<'_>) -> Result<Self> {
        let splits = text.char_indices().filter_map(|(at, _)| {
            let (sign, operator) = OPERATORS.iter().find(|it| text[at..].starts_with(it.0))?;
            Some((
                &text[..at],
                Some((*operator, text[at + sign.len()..].trim().to_owned())),
            ))
        });
        let splits = Vec::from_iter(splits.chain([(text, None)]));
        // The name of a property may hold an operator, or end in a blank.
        for (name, test) in &splits {
            if let Some(column) = names.find(name).or_else(|| names.find(name.trim())) {
                return Ok(Self {
                    column,
                    test: test.clone(),
                });
            }
        }
        let (name, test) = splits[0].clone();
        Ok(Self {
            column: names.column(name.trim())?,
            test,
        })
    }

    /// Of several values, and of the members of a list, one is enough.
    fn holds(&self, values: &[PropertyValue]) -> bool {
        let mut values = values.iter().flat_map(|value| match value {
            PropertyValue::List(members) => members,
            single => std::slice::from_ref(single),
        });
        match &self.test {
            None => values.any(|it| !it.to_string().is_empty()),
            Some((Operator::Is(accepts), text)) => {
                let is_order = accepts(Ordering::Less) || accepts(Ordering::Greater);
                values.any(|it| compare(it, text, is_order).is_some_and(accepts))
            }
            Some((Operator::Differs, text)) => {
                !values.any(|it| compare(it, text, false) == Some(Ordering::Equal))
            }
        }
    }
}

/// The text is read as a value of the same type. `None` if it is not one.
fn compare(value: &PropertyValue, text: &str, is_order: bool) -> Option<Ordering> {
    match value {
        PropertyValue::Unset => None,
        PropertyValue::Bool(flag) => Some(flag.cmp(&text.to_ascii_lowercase().parse().ok()?)),
        PropertyValue::Integer(found) if text.parse::<i64>().is_ok() => {
            Some(found.cmp(&text.parse().ok()?))
        }
        PropertyValue::Integer(_) | PropertyValue::Real(_) => {
            let (found, wanted): (f64, f64) = (value.as_real()?, text.parse().ok()?);
            // Exporters write 0.3 as 0.30000000000000004.
            let is_same = (found - wanted).abs() <= 1e-9 * found.abs();
            if is_same {
                Some(Ordering::Equal)
            } else {
                found.partial_cmp(&wanted)
            }
        }
        other => {
            let found = other.to_string();
            // A rating is often a number in a label, and "120" is more than "90".
            let as_numbers = found.parse::<f64>().ok().zip(text.parse().ok());
            let by_number = as_numbers.and_then(|(found, wanted)| found.partial_cmp(&wanted));
            Some(
                by_number
                    .filter(|_| is_order)
                    .unwrap_or_else(|| found.as_str().cmp(text)),
            )
        }
    }
}
