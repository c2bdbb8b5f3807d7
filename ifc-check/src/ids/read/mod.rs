//! Turns an IDS document into specifications, without looking at any schema of IFC.

mod constraint;
mod xsd;

use std::path::Path;
use std::sync::Arc;

use ifc_model::markup::{self, Content, Element};
use ifc_model::{Error, ErrorKind, Release, Result, Severity};

use super::describe::{self, shortened};
use super::facet::{
    AttributeFacet, Cardinality, ClassificationFacet, Clause, EntityFacet, Facet, PartOfFacet,
    PropertyFacet, Relation,
};
use super::pattern::Patterns;
use super::specification::Source;
use super::{Problem, Specification};
use crate::wording::grouped;

/// XML elements of one file.
const ELEMENTS: usize = 1_000_000;
/// Departures from the XSD that one error lists.
const LISTED_FAULTS: usize = 20;

/// The specifications of a document, and the problems that belong to none of them.
pub fn document(file: &Path, bytes: &[u8]) -> Result<(Vec<Specification>, Vec<Problem>)> {
    let root = parse(bytes)?;
    let names_draft = (root.attributes.iter())
        .any(|(name, value)| name.ends_with(":schemaLocation") && names_draft(value));
    refuse_invalid(&root, names_draft)?;

    let title = child(&root, "info").and_then(|info| child(info, "title"));
    let mut reader = Reader {
        source: Arc::new(Source {
            file: file.into(),
            title: title
                .map(|it| it.text.trim().to_owned())
                .unwrap_or_default(),
        }),
        patterns: Patterns::default(),
        problems: Vec::new(),
    };
    let elements = child(&root, "specifications")
        .into_iter()
        .flat_map(|it| &it.children);
    let specifications = elements.map(|it| reader.specification(it)).collect();
    if names_draft {
        reader.warn(
            root.line,
            "the schemaLocation names a draft, but the file is read as IDS 1.0",
        );
    }
    Ok((specifications, reader.problems))
}

fn parse(bytes: &[u8]) -> Result<Element> {
    let mut elements = 0;
    markup::parse(bytes, "IDS", &mut |element, depth| {
        if depth == 0 && !xsd::is(element, xsd::IDS, "ids") {
            let cause = match element.name.as_str() {
                "ids" => format!("<ids> must be in the namespace {}", xsd::IDS),
                other => format!(
                    "this is not IDS: the root element is <{}>",
                    shortened(other)
                ),
            };
            return Err(Error::new(ErrorKind::Format, cause));
        }
        elements += 1;
        if elements > ELEMENTS {
            let cause = format!(
                "the file is past the limit of {} elements",
                grouped(ELEMENTS)
            );
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        let is_annotation = depth > 4 && xsd::is(element, xsd::XSD, "annotation");
        Ok(if is_annotation {
            Content::Skip
        } else {
            Content::Keep
        })
    })
}

fn names_draft(location: &str) -> bool {
    location.contains("/0.9") || location.contains("ids_09")
}

fn refuse_invalid(root: &Element, names_draft: bool) -> Result<()> {
    let faults = xsd::Faults::of(root);
    if faults.found.is_empty() {
        return Ok(());
    }
    let mut message = String::from(if names_draft || faults.looks_like_draft {
        "this looks like a draft of IDS 0.9, and only IDS 1.0 is read; save it as 1.0 in an IDS editor"
    } else {
        "the file is not valid by the XSD of IDS 1.0"
    });
    for (line, cause) in faults.found.iter().take(LISTED_FAULTS) {
        message += &format!("\n  line {line}: {cause}");
    }
    if faults.found.len() > LISTED_FAULTS {
        message += &format!(
            "\n  and {} more",
            grouped(faults.found.len() - LISTED_FAULTS)
        );
    }
    Err(Error::new(ErrorKind::Format, message))
}

fn child<'e>(parent: &'e Element, name: &str) -> Option<&'e Element> {
    parent.children.iter().find(|child| child.name == name)
}

/// All that is inside an element, wherever in a file it stands.
fn content(element: &Element) -> String {
    let describe = |it: &Element| {
        let text = if it.children.is_empty() {
            it.text.as_str()
        } else {
            ""
        };
        format!("({} {:?} {text:?}{})", it.name, it.attributes, content(it))
    };
    element.children.iter().map(describe).collect()
}

/// The value of an attribute that holds prose, unless it is blank.
fn prose(element: &Element, name: &str) -> Option<String> {
    let text = element.attribute(name)?.trim();
    (!text.is_empty()).then(|| text.to_owned())
}

/// Reads elements that are valid by the XSD.
struct Reader {
    source: Arc<Source>,
    patterns: Patterns,
    /// Those of the specification that is being read.
    problems: Vec<Problem>,
}

impl Reader {
    fn note(&mut self, severity: Severity, line: u64, message: String) {
        self.problems.push(Problem {
            severity,
            file: self.source.file.clone(),
            line,
            message,
        });
    }

    fn warn(&mut self, line: u64, message: impl Into<String>) {
        self.note(Severity::Warning, line, message.into());
    }

    fn error(&mut self, line: u64, message: impl Into<String>) {
        self.note(Severity::Error, line, message.into());
    }

    fn specification(&mut self, element: &Element) -> Specification {
        let (selecting, requiring) = (
            child(element, "applicability"),
            child(element, "requirements"),
        );
        let cardinality = selecting.map_or(Cardinality::Required, |it| self.occurrence(it));
        let applicability = self.clauses(selecting, false);
        let requirements = self.clauses(requiring, true);
        if applicability.is_empty() {
            let line = selecting.unwrap_or(element).line;
            self.error(
                line,
                "the applicability has no facet, so it selects nothing",
            );
        }
        match (cardinality, requirements.first()) {
            (Cardinality::Prohibited, Some(first)) => self.error(
                first.line,
                "a specification that prohibits its elements (maxOccurs=\"0\") may have no requirements",
            ),
            (Cardinality::Optional, None) => self.warn(
                element.line,
                "the specification is optional and has no requirements, so it cannot fail",
            ),
            _ => {}
        }
        let versions = element.attribute("ifcVersion").unwrap_or_default();
        let versions = Vec::from_iter(versions.split_ascii_whitespace());
        let is_meant =
            |release: &Release| versions.is_empty() || versions.contains(&release.identifier());
        Specification {
            source: self.source.clone(),
            line: element.line,
            name: element.attribute("name").unwrap_or_default().to_owned(),
            identifier: prose(element, "identifier"),
            description: prose(element, "description").or_else(|| prose(requiring?, "description")),
            instructions: prose(element, "instructions"),
            releases: Release::all().filter(is_meant).collect(),
            cardinality,
            applicability,
            requirements,
            problems: std::mem::take(&mut self.problems),
        }
    }

    /// What `minOccurs` and `maxOccurs` say. Without an upper limit, it is unbounded.
    fn occurrence(&mut self, applicability: &Element) -> Cardinality {
        const PAIRS: &str = "minOccurs and maxOccurs must be 1 and unbounded (required), 0 and \
                             unbounded (optional), or 0 and 0 (prohibited)";
        let least = xsd::count(applicability, "minOccurs").unwrap_or(1);
        match (least, xsd::count(applicability, "maxOccurs")) {
            (0, Some(0)) => return Cardinality::Prohibited,
            (0 | 1, None) => {}
            _ => self.error(applicability.line, PAIRS),
        }
        if least == 0 {
            Cardinality::Optional
        } else {
            Cardinality::Required
        }
    }

    fn clauses(&mut self, parent: Option<&Element>, are_requirements: bool) -> Vec<Clause> {
        let elements = parent.into_iter().flat_map(|parent| &parent.children);
        let clause = |element: &Element| {
            let facet = self.facet(element);
            let cardinality = match element.attribute("cardinality") {
                Some("optional") => Cardinality::Optional,
                Some("prohibited") => Cardinality::Prohibited,
                _ => Cardinality::Required,
            };
            if let Some(doubt) = disallowed_form(&facet, cardinality) {
                self.warn(element.line, doubt);
            }
            Clause {
                line: element.line,
                wording: describe::facet(&facet, are_requirements.then_some(cardinality)).into(),
                facet,
                cardinality,
                instructions: prose(element, "instructions"),
            }
        };
        elements.map(clause).collect()
    }

    fn facet(&mut self, element: &Element) -> Facet {
        let value = self.constraint(element, "value");
        match element.name.as_str() {
            "entity" => Facet::Entity(self.entity(element)),
            "attribute" => Facet::Attribute(AttributeFacet {
                name: self.name(element, "name"),
                value,
            }),
            "property" => Facet::Property(PropertyFacet {
                set: self.name(element, "propertySet"),
                name: self.name(element, "baseName"),
                data_type: element.attribute("dataType").map(str::to_owned),
                value,
            }),
            "classification" => Facet::Classification(ClassificationFacet {
                system: self.name(element, "system"),
                code: value,
            }),
            "partOf" => {
                use Relation::{Aggregation, Containment, Group, Nesting, Opening};
                let relations = [Aggregation, Group, Containment, Nesting, Opening];
                let mut relations = xsd::RELATIONS.into_iter().zip(relations);
                let named =
                    relations.find(|&(name, _)| element.attribute("relation") == Some(name));
                Facet::PartOf(PartOfFacet {
                    key: format!("{named:?}{}", content(element)).into(),
                    whole: self.entity(child(element, "entity").unwrap_or(element)),
                    relation: named.map(|(_, relation)| relation),
                })
            }
            _ => Facet::Material(value),
        }
    }

    fn entity(&mut self, element: &Element) -> EntityFacet {
        // Some editors write the element even when their field is left blank.
        let blank = child(element, "predefinedType")
            .and_then(|kind| child(kind, "simpleValue"))
            .filter(|value| !value.has_text());
        EntityFacet {
            name: self.name(element, "name"),
            predefined_type: match blank {
                Some(blank) => {
                    self.warn(blank.line, "the predefined type is empty, and is ignored");
                    None
                }
                None => self.constraint(element, "predefinedType"),
            },
        }
    }
}

/// The documentation of IDS rules these out, though their meaning is clear.
fn disallowed_form(facet: &Facet, cardinality: Cardinality) -> Option<&'static str> {
    use Cardinality::{Optional, Prohibited};
    Some(match (facet, cardinality) {
        (Facet::Property(it), Prohibited) if it.data_type.is_some() || it.value.is_some() => {
            "a prohibited property should have no dataType and no value"
        }
        (Facet::Property(it), _) if it.data_type.is_none() && it.value.is_some() => {
            "a property with a value should have a dataType"
        }
        (Facet::Property(it), Optional) if it.data_type.is_none() => {
            "an optional property should have a dataType"
        }
        (Facet::Attribute(AttributeFacet { value: None, .. }), Optional) => {
            "an optional attribute should have a value"
        }
        (Facet::Classification(ClassificationFacet { code: None, .. }), Optional) => {
            "an optional classification should have a value"
        }
        (Facet::Material(None), Optional) => "an optional material should have a value",
        _ => return None,
    })
}
