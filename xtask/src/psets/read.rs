//! Reads buildingSMART's PSD XML. Every fault needs a correction, or it is reported.

use std::collections::{BTreeMap, HashSet};

use roxmltree::{Document, Node};

use super::annotations::{Annotations, Fix};
use super::model::{Applicability, DataType, Enumeration, Kind, Member, Set, enumerations_in};
use super::schema::Declarations;
use super::source::Files;

const TEMPLATES: [(&str, &str); 6] = [
    ("TYPEDRIVENONLY", "TypeDrivenOnly"),
    ("TYPEDRIVENOVERRIDE", "TypeDrivenOverride"),
    ("OCCURRENCEDRIVEN", "OccurrenceDriven"),
    ("PERFORMANCEDRIVEN", "PerformanceDriven"),
    ("MATERIALDRIVEN", "MaterialDriven"),
    ("PROFILEDRIVEN", "ProfileDriven"),
];

const QUANTITIES: [(&str, &str, &str); 7] = [
    ("Q_LENGTH", "Length", "IfcLengthMeasure"),
    ("Q_AREA", "Area", "IfcAreaMeasure"),
    ("Q_VOLUME", "Volume", "IfcVolumeMeasure"),
    ("Q_COUNT", "Count", "IfcCountMeasure"),
    ("Q_WEIGHT", "Weight", "IfcMassMeasure"),
    ("Q_TIME", "Time", "IfcTimeMeasure"),
    ("Q_NUMBER", "Number", "IfcNumericMeasure"),
];

/// The sets in `files`, sorted by name, or else a message for each fault without a correction.
pub fn sets(
    files: &Files,
    schema: &Declarations,
    annotations: &Annotations,
) -> Result<Vec<Set>, Vec<String>> {
    let mut reader = Reader {
        schema,
        annotations,
        file: "",
        faults: Vec::new(),
    };
    let mut sets = Vec::new();
    for (name, bytes) in files {
        reader.file = name;
        let text = std::str::from_utf8(bytes).map_err(|it| it.to_string());
        match text.and_then(|text| Document::parse(text).map_err(|it| it.to_string())) {
            Ok(document) => sets.extend(reader.set(document.root_element())),
            Err(error) => reader.faults.push(format!("{name}: {error}")),
        }
    }
    sets.sort_by(|a, b| a.name.cmp(&b.name));
    reader.compare_enumerations(&sets);
    let mut faults = reader.faults;
    // A fault can hide the place that a correction is for.
    if faults.is_empty() {
        faults.extend(annotations.unused());
    }
    if faults.is_empty() {
        Ok(sets)
    } else {
        Err(faults)
    }
}

struct Reader<'a> {
    schema: &'a Declarations,
    annotations: &'a Annotations,
    file: &'a str,
    faults: Vec<String>,
}

impl<'a> Reader<'a> {
    /// Notes a fault. It gives `None`, for the caller to return.
    fn fault<T>(&mut self, node: Node, place: &str, fault: &str) -> Option<T> {
        let line = node.document().text_pos_at(node.range().start).row;
        let message = format!("{}:{line}: {place} {fault}", self.file);
        self.faults.push(message);
        None
    }

    /// What `pick` takes from a correction at `place`. Without one, the fault is noted.
    fn corrected<T>(
        &mut self,
        node: Node,
        place: &str,
        fault: &str,
        pick: impl Fn(&'a Fix) -> Option<T>,
    ) -> Option<T> {
        let found = self.annotations.find(place, pick);
        found.or_else(|| self.fault(node, place, fault))
    }

    fn require(&mut self, node: Node, place: &str, fault: &str, fix: &Fix) -> Option<()> {
        self.corrected(node, place, fault, |it| (it == fix).then_some(()))
    }

    fn trimmed<'t>(&mut self, node: Node, place: &str, text: &'t str) -> &'t str {
        if text != text.trim() {
            let fault = format!("has white space around {text:?}");
            self.require(node, place, &fault, &Fix::Trim);
        }
        text.trim()
    }

    fn identifier(&mut self, node: Node, place: &str, name: &str) -> Option<String> {
        let name = self.trimmed(node, place, name);
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) && is_word(name, "_") {
            return Some(name.to_owned());
        }
        self.fault(node, place, &format!("has the unusable name {name:?}"))
    }

    fn set(&mut self, root: Node) -> Option<Set> {
        let stem = self.file.strip_suffix(".xml").unwrap_or(self.file);
        let name = self.identifier(root, stem, text_in(root, "Name"))?;
        let (prefix, list) = match root.tag_name().name() {
            "PropertySetDef" => ("Pset_", "PropertyDefs"),
            "QtoSetDef" => ("Qto_", "QtoDefs"),
            other => return self.fault(root, stem, &format!("is a <{other}> and no set")),
        };
        if name != stem || !name.starts_with(prefix) {
            let fault = format!("must have the name of its file, and start with {prefix}");
            return self.fault(root, &name, &fault);
        }
        let Some(list) = child(root, list).filter(|it| it.first_element_child().is_some()) else {
            return self.fault(root, &name, "has no members");
        };
        Some(Set {
            template: self.template(root, &name),
            applicability: self.applicability(root, &name),
            members: self.members(list, &name),
            name,
        })
    }

    fn template(&mut self, root: Node, set: &str) -> Option<&'static str> {
        let given = match root.attribute("templatetype").filter(|it| !it.is_empty()) {
            Some(given) => given,
            None => self.corrected(root, set, "has no template type", |fix| match fix {
                Fix::Template(template) => Some(Some(template.as_str())),
                Fix::NoTemplate => Some(None),
                _ => None,
            })??,
        };
        let word = given.split_once('_').map(|(_, word)| word);
        match TEMPLATES.iter().find(|(known, _)| Some(*known) == word) {
            Some((_, variant)) => Some(variant),
            None => self.fault(
                root,
                set,
                &format!("has the unknown template type {given:?}"),
            ),
        }
    }

    fn applicability(&mut self, root: Node, set: &str) -> Vec<Applicability> {
        let list = child(root, "ApplicableClasses").unwrap_or(root);
        let published = Vec::from_iter(children(list, "ClassName").map(text_of));
        let replacement = self.annotations.find(set, |fix| match fix {
            Fix::AppliesTo(classes) if *classes != published => Some(classes),
            _ => None,
        });
        let classes = replacement.map_or(published, |it| it.iter().map(String::as_str).collect());
        if classes.is_empty() {
            self.fault::<()>(list, set, "applies to no entity");
        }
        let condition = text_in(root, "ApplicableTypeValue");
        let mut found = Vec::new();
        for class in classes {
            found.extend(self.class(list, set, class, condition).unwrap_or_default());
        }
        found
    }

    /// One entry for each predefined type that `class` is restricted to, or else a single one.
    fn class(
        &mut self,
        node: Node,
        set: &str,
        class: &str,
        condition: &str,
    ) -> Option<Vec<Applicability>> {
        let (entity, own_type) = match self.trimmed(node, set, class).split_once('/') {
            Some((schema, entity)) if !self.schema.has_entity(schema) => {
                let fault = format!("applies to {class:?}, which starts with no entity");
                self.require(node, set, &fault, &Fix::DropSchemaName)?;
                (entity, None)
            }
            Some((entity, predefined)) => (entity, Some(predefined)),
            None => (class.trim(), None),
        };
        if entity.is_empty() {
            self.require(node, set, "has an empty class name", &Fix::DropEmptyClass);
            return None;
        }
        if !self.schema.has_entity(entity) {
            return self.fault(
                node,
                set,
                &format!("applies to the unknown entity {entity:?}"),
            );
        }
        let (attribute, types) = match own_type {
            Some(predefined) => ("PredefinedType", vec![predefined]),
            None => restriction(condition, entity).unwrap_or_default(),
        };
        let is_free_text = matches!(attribute, "ObjectType" | "ElementType");
        for item in &types {
            if !is_word(item, "_ -") {
                return self.fault(node, set, &format!("applies to the unusable type {item:?}"));
            }
            if !is_free_text && !self.schema.has_item(entity, attribute, item) {
                let fault = format!("applies to {item:?}, which is no {attribute} of {entity}");
                self.require(node, set, &fault, &Fix::FreeTextType)?;
            }
        }
        let entry = |predefined: Option<&str>| Applicability {
            entity: entity.to_owned(),
            predefined_type: predefined.map(str::to_owned),
        };
        Some(if types.is_empty() {
            vec![entry(None)]
        } else {
            types.into_iter().map(|it| entry(Some(it))).collect()
        })
    }

    fn members(&mut self, list: Node, owner: &str) -> Vec<Member> {
        let mut members: Vec<Member> = Vec::new();
        for node in list.children().filter(Node::is_element) {
            let Some(name) = self.identifier(node, owner, text_in(node, "Name")) else {
                continue;
            };
            let place = format!("{owner}.{name}");
            let kind = if members.iter().any(|it| it.name.eq_ignore_ascii_case(&name)) {
                self.fault(node, &place, "is defined twice")
            } else if list.has_tag_name("QtoDefs") {
                self.quantity(node, &place)
            } else {
                self.property(node, &place)
            };
            members.extend(kind.map(|kind| Member { name, kind }));
        }
        members
    }

    fn quantity(&mut self, node: Node, place: &str) -> Option<Kind> {
        let given = text_in(node, "QtoType");
        let known = QUANTITIES.iter().find(|(name, ..)| *name == given);
        let kind = known.and_then(|(_, variant, measure)| {
            Some(Kind::Quantity(variant, self.schema.data_type(measure)?))
        });
        kind.or_else(|| self.fault(node, place, &format!("is the unknown quantity {given:?}")))
    }

    fn property(&mut self, property: Node, place: &str) -> Option<Kind> {
        let Some(node) = child(property, "PropertyType").and_then(|it| it.first_element_child())
        else {
            return self.fault(property, place, "has no kind");
        };
        let part = |name| child(node, name).unwrap_or(node);
        Some(match node.tag_name().name() {
            "TypePropertySingleValue" => Kind::Single(self.data_type(node, place)?),
            "TypePropertyBoundedValue" => Kind::Bounded(self.data_type(node, place)?),
            "TypePropertyListValue" => Kind::List(self.data_type(part("ListValue"), place)?),
            "TypePropertyTableValue" => Kind::Table(
                self.data_type(part("DefiningValue"), place)?,
                self.data_type(part("DefinedValue"), place)?,
            ),
            "TypePropertyEnumeratedValue" => Kind::Enumerated(self.enumeration(node, place)?),
            "TypePropertyReferenceValue" => {
                let entity = self.trimmed(node, place, node.attribute("reftype").unwrap_or(""));
                if !self.schema.has_entity(entity) {
                    let fault = format!("refers to the unknown entity {entity:?}");
                    return self.fault(node, place, &fault);
                }
                Kind::Reference(entity.to_owned())
            }
            "TypeComplexProperty" if place.matches('.').count() > 1 => {
                return self.fault(node, place, "is a complex property inside another");
            }
            "TypeComplexProperty" => Kind::Complex(
                self.identifier(node, place, node.attribute("name").unwrap_or(""))?,
                self.members(node, place),
            ),
            other => {
                let fault = format!("is a <{other}>, which is no kind of property");
                self.require(node, place, &fault, &Fix::TimeSeries)?;
                Kind::Reference("IfcTimeSeries".to_owned())
            }
        })
    }

    fn data_type(&mut self, holder: Node, place: &str) -> Option<DataType> {
        let given = child(holder, "DataType").and_then(|it| it.attribute("type"));
        let given = self.trimmed(holder, place, given.unwrap_or(""));
        let schema = self.schema;
        schema.data_type(given).or_else(|| {
            let fault = match given {
                "" => "has no data type".to_owned(),
                _ => format!("has the data type {given:?}, which no property can hold"),
            };
            self.corrected(holder, place, &fault, |fix| match fix {
                Fix::DataType(name) => schema.data_type(name),
                _ => None,
            })
        })
    }

    fn enumeration(&mut self, node: Node, place: &str) -> Option<Enumeration> {
        let list = child(node, "EnumList").unwrap_or(node);
        let name = match list.attribute("name").filter(|it| !it.is_empty()) {
            Some(name) => name,
            None => self.corrected(list, place, "has an unnamed enumeration", |fix| match fix {
                Fix::EnumerationName(name) => Some(name.as_str()),
                _ => None,
            })?,
        };
        let mut published = Vec::from_iter(children(list, "EnumItem").map(text_of));
        if published.is_empty() {
            let constants = children(child(node, "ConstantList").unwrap_or(node), "ConstantDef");
            published.extend(constants.map(|it| text_in(it, "Name")));
            if published.is_empty() {
                return self.fault(list, place, "has no items");
            }
            let fault = "has items in its ConstantList only";
            self.require(list, place, fault, &Fix::ItemsFromConstants)?;
        }
        let (mut items, mut seen) = (Vec::new(), HashSet::new());
        for item in published {
            let mut item = self.trimmed(list, place, item);
            if !is_word(item, "_-") {
                let fault = format!("has the unusable item {item:?}");
                item = self.corrected(list, place, &fault, |fix| match fix {
                    Fix::RenameItem { from, to } if from == item && is_word(to, "_-") => Some(to),
                    _ => None,
                })?;
            }
            if seen.insert(super::names::folded(item)) {
                items.push(item.to_owned());
            } else {
                let fault = format!("lists {item:?} twice");
                self.require(list, place, &fault, &Fix::DropRepeatedItems)?;
            }
        }
        let name = self.identifier(list, place, name)?;
        Some(Enumeration { name, items })
    }

    /// Within a release, a name should stand for one list of items.
    fn compare_enumerations(&mut self, sets: &[Set]) {
        let mut first = BTreeMap::new();
        for set in sets {
            for Enumeration { name, items } in enumerations_in(&set.members) {
                let (other, known) = *first.entry(name).or_insert((&set.name, items));
                let own_items = |fix| (fix == &Fix::OwnItems).then_some(());
                if known != items && self.annotations.find(name, own_items).is_none() {
                    self.faults.push(format!(
                        "{}.xml: {name} has other items than in {other}",
                        set.name
                    ));
                }
            }
        }
    }
}

/// The attribute and the values that IFC2X3 restricts `entity` to, in a condition such as
/// `IfcA.ObjectType="x", "y" | IfcB.ElementType="x"`. Conditions on other objects give `None`.
fn restriction<'t>(condition: &'t str, entity: &str) -> Option<(&'t str, Vec<&'t str>)> {
    condition.split('|').find_map(|part| {
        let rest = part.trim().strip_prefix(entity)?.strip_prefix('.')?;
        let (attribute, values) = rest.split_once('=')?;
        let values = values.split(',').map(|it| it.trim().trim_matches('"'));
        Some((attribute.trim(), values.collect()))
    })
}

fn is_word(text: &str, also: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || also.contains(c))
}

fn children<'n, 'i>(node: Node<'n, 'i>, name: &'n str) -> impl Iterator<Item = Node<'n, 'i>> {
    node.children().filter(move |it| it.has_tag_name(name))
}

fn child<'n, 'i>(node: Node<'n, 'i>, name: &'n str) -> Option<Node<'n, 'i>> {
    children(node, name).next()
}

fn text_of<'n>(node: Node<'n, '_>) -> &'n str {
    node.text().unwrap_or_default()
}

fn text_in<'n>(node: Node<'n, '_>, name: &'n str) -> &'n str {
    child(node, name).map(text_of).unwrap_or_default()
}
