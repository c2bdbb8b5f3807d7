//! What a column or a condition can name.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Result, bail};
use ifc_model::any::{
    IfcObjectDefinition, IfcObjectDefinitionView, IfcPropertySetDefinition,
    IfcRelOverridesProperties,
};
use ifc_model::element::PropertySet;
use ifc_model::reflect::{AttributeRole, did_you_mean};
use ifc_model::{CommonEntity, Release, Store};

use crate::output::warning;

/// Stands for any set or any property.
const ANY: &str = "*";

#[derive(Clone, PartialEq)]
pub enum Column {
    Id,
    GlobalId,
    Entity,
    Name,
    Type,
    Container,
    Storey,
    Materials,
    Classifications,
    Properties,
    Attribute(&'static str),
    Property { set: String, name: String },
}

impl Column {
    pub const OF_TABLE: &[Self] = &[
        Self::Id,
        Self::Entity,
        Self::Name,
        Self::Type,
        Self::Container,
        Self::Materials,
    ];
    pub const OF_CSV: &[Self] = Self::OF_JSON.split_last().unwrap().1;
    pub const OF_JSON: &[Self] = &[
        Self::Id,
        Self::GlobalId,
        Self::Entity,
        Self::Name,
        Self::Type,
        Self::Container,
        Self::Storey,
        Self::Materials,
        Self::Classifications,
        Self::Properties,
    ];

    /// Whether this names the property, perhaps by a `*`.
    pub fn matches(&self, found: &PropertySet<'_>, property: &str) -> bool {
        let Self::Property { set, name } = self else {
            return false;
        };
        (name == ANY || name == property) && (set == ANY || is_called(found, set))
    }

    /// For a column with a `*`, one column for each property of the objects that it matches.
    pub fn expand(self, objects: &[IfcObjectDefinitionView<'_>]) -> Vec<Self> {
        if !matches!(&self, Self::Property { set, name } if set == ANY || name == ANY) {
            return vec![self];
        }
        let mut found = BTreeSet::new();
        for set in objects.iter().flat_map(|object| object.property_sets()) {
            let names = set.properties().iter().map(|it| it.name());
            let names = names.filter(|name| self.matches(&set, name));
            found.extend(names.map(|name| (set.label().to_owned(), name)));
        }
        let column = |(set, name): (String, &str)| Self::Property {
            set,
            name: name.to_owned(),
        };
        found.into_iter().map(column).collect()
    }
}

/// A predefined set also goes by the name of its entity.
pub fn is_called(set: &PropertySet<'_>, name: &str) -> bool {
    set.label() == name || (set.is_predefined() && set.instance().entity_name() == name)
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Id => "id",
            Self::GlobalId => "global_id",
            Self::Entity => "entity",
            Self::Name => "name",
            Self::Type => "type",
            Self::Container => "container",
            Self::Storey => "storey",
            Self::Materials => "materials",
            Self::Classifications => "classifications",
            Self::Properties => "properties",
            Self::Attribute(name) => name,
            Self::Property { set, name } => return write!(f, "{set}.{name}"),
        })
    }
}

/// Looks up the names in arguments.
pub struct Names<'m> {
    model: &'m Store,
    /// Each set and property in the model. It is read only if an argument names a property.
    properties: OnceCell<BTreeSet<(String, &'m str)>>,
}

impl<'m> Names<'m> {
    pub fn new(model: &'m Store) -> Self {
        let properties = OnceCell::new();
        Self { model, properties }
    }

    /// A property that the model lacks is only a warning, since the same call may suit the next model.
    pub fn column(&self, text: &str) -> Result<Column> {
        if let Some(column) = self.find(text) {
            return Ok(column);
        }
        let Some((set, name)) = text.split_once('.') else {
            let fields = Column::OF_JSON.iter().map(Column::to_string);
            let mut hint = did_you_mean(text, fields.chain(self.attributes().map(str::to_owned)));
            if let Some((set, name)) = self
                .properties()
                .iter()
                .find(|it| it.1.eq_ignore_ascii_case(text))
            {
                hint = format!("; did you mean {set}.{name}?");
            } else if hint.is_empty() {
                hint = "; a property is named with its set, as in Pset_WallCommon.FireRating"
                    .to_owned();
            }
            bail!("there is no field or attribute {text}{hint}");
        };
        let all = self.properties();
        let in_set = Vec::from_iter(
            all.iter()
                .filter(|it| set == ANY || it.0 == set)
                .map(|it| it.1),
        );
        if in_set.is_empty() && set != ANY {
            let hint = did_you_mean(set, all.iter().map(|it| &it.0));
            warning(format_args!("the model has no set {set}{hint}"));
        } else {
            let hint = did_you_mean(name, in_set);
            warning(format_args!("the model has no property {text}{hint}"));
        }
        let (set, name) = (set.to_owned(), name.to_owned());
        Ok(Column::Property { set, name })
    }

    /// The column of that name, if the model or a schema has it.
    pub fn find(&self, text: &str) -> Option<Column> {
        if !text.contains('.') {
            let is_named = |column: &&Column| column.to_string().eq_ignore_ascii_case(text);
            let attribute = || self.attributes().find(|it| it.eq_ignore_ascii_case(text));
            let field = Column::OF_JSON.iter().find(is_named).cloned();
            return field.or_else(|| attribute().map(Column::Attribute));
        }
        // The names of sets and of properties may hold dots themselves.
        let mut splits = text
            .match_indices('.')
            .map(|(at, _)| (&text[..at], &text[at + 1..]));
        let (set, name) = splits.find(|&(set, name)| {
            let is_in = |known: &str| set == ANY || without_count(set) == known || set == known;
            self.properties()
                .iter()
                .any(|it| is_in(&it.0) && (name == ANY || name == it.1))
        })?;
        let (set, name) = (set.to_owned(), name.to_owned());
        Some(Column::Property { set, name })
    }

    /// The explicit attributes of objects in all releases, so that one call suits them all.
    fn attributes(&self) -> impl Iterator<Item = &'static str> {
        let entities = Release::all().flat_map(|release| {
            let root = IfcObjectDefinition::info(release.schema());
            (release.schema().entities()).filter(move |it| root.is_some_and(|root| it.is_a(root)))
        });
        let attributes = entities.flat_map(|entity| entity.attributes());
        attributes
            .filter(|it| it.role() == AttributeRole::Explicit)
            .map(|it| it.name())
    }

    fn properties(&self) -> &BTreeSet<(String, &'m str)> {
        self.properties.get_or_init(|| {
            let mut all = BTreeSet::new();
            let sets = self
                .model
                .all::<IfcPropertySetDefinition>()
                .map(PropertySet::read);
            // An override may add a property that its set lacks.
            let overridden = (self.model.all::<IfcRelOverridesProperties>())
                .flat_map(|it| it.related_objects())
                .flatten()
                .flat_map(|object| object.own_property_sets());
            for set in sets.chain(overridden) {
                let entity = set.is_predefined().then(|| set.instance().entity_name());
                for label in entity.into_iter().chain([set.label()]) {
                    // A predefined set may leave all its attributes unset, and is still there.
                    all.extend(set.properties().is_empty().then(|| (label.to_owned(), "")));
                    all.extend(
                        set.properties()
                            .iter()
                            .map(|it| (label.to_owned(), it.name())),
                    );
                }
            }
            all
        })
    }
}

/// The label of a repeated set without its count: `Panel` for `Panel (2)`.
fn without_count(label: &str) -> &str {
    let parts = label.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
    parts
        .filter(|(_, count)| count.parse::<u32>().is_ok())
        .map_or(label, |(base, _)| base)
}
