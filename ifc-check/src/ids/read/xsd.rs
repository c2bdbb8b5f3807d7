//! What the XSD of IDS 1.0 allows in each element, and the check of a document against it.

use std::ops::RangeInclusive;

use ifc_model::markup::Element;

use crate::ids::data_type::DataType;
use crate::ids::describe::{listed, quoted, shortened};

pub const IDS: &str = "http://standards.buildingsmart.org/IDS";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema";

const ONE: RangeInclusive<usize> = 1..=1;
const OPTIONAL: RangeInclusive<usize> = 0..=1;
const ANY: RangeInclusive<usize> = 0..=usize::MAX;

/// The values of `ifcVersion`.
const VERSIONS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];
/// The values of `relation`, in the order of [`Relation`](crate::ids::facet::Relation).
pub const RELATIONS: [&str; 5] = [
    "IFCRELAGGREGATES",
    "IFCRELASSIGNSTOGROUP",
    "IFCRELCONTAINEDINSPATIALSTRUCTURE",
    "IFCRELNESTS",
    "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT",
];
const FACETS: [&str; 6] = [
    "entity",
    "partOf",
    "classification",
    "attribute",
    "property",
    "material",
];
/// What XSD allows in a restriction, besides annotations.
const RESTRICTIONS: [&str; 13] = [
    "enumeration",
    "pattern",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "length",
    "minLength",
    "maxLength",
    "totalDigits",
    "fractionDigits",
    "whiteSpace",
    "simpleType",
];

/// The lines and causes of a document's departures from the XSD.
#[derive(Default)]
pub struct Faults {
    pub found: Vec<(u64, String)>,
    /// Whether one of them was the way to write things in the drafts before 1.0.
    pub looks_like_draft: bool,
}

impl Faults {
    pub fn of(root: &Element) -> Self {
        let mut faults = Self::default();
        faults.attributes(root, &[], &[]);
        for child in faults.sequence(root, &[("info", ONE), ("specifications", ONE)]) {
            faults.attributes(child, &[], &[]);
            if child.name == "info" {
                faults.info(child);
                continue;
            }
            for specification in faults.sequence(child, &[("specification", 1..=usize::MAX)]) {
                faults.specification(specification);
            }
        }
        tiny_sort::stable::sort_by_key(&mut faults.found, |&(line, _)| line);
        faults
    }

    fn add(&mut self, element: &Element, cause: String) {
        self.found.push((element.line, cause));
    }

    fn info(&mut self, info: &Element) {
        let optional = [
            "copyright",
            "version",
            "description",
            "author",
            "date",
            "purpose",
            "milestone",
        ];
        let mut content = vec![("title", ONE)];
        content.extend(optional.map(|name| (name, OPTIONAL)));
        for field in self.sequence(info, &content) {
            self.text(field);
            let expected = match field.name.as_str() {
                "author" if !is_address(&field.text) => "an email address",
                "date" if !DataType::Date.holds(field.text.trim()) => DataType::Date.example(),
                _ => continue,
            };
            let (name, text) = (&field.name, quoted(&field.text));
            self.add(field, format!("<{name}> is {text}, but must be {expected}"));
        }
    }

    fn specification(&mut self, specification: &Element) {
        let optional = ["identifier", "description", "instructions"];
        self.attributes(specification, &["name", "ifcVersion"], &optional);
        let versions = specification.attribute("ifcVersion").unwrap_or_default();
        for version in versions.split_ascii_whitespace() {
            self.looks_like_draft |= version == "IFC4X3";
            self.choice(specification, "ifcVersion", Some(version), &VERSIONS);
        }
        let content = [("applicability", ONE), ("requirements", OPTIONAL)];
        for part in self.sequence(specification, &content) {
            let is_requirement = part.name == "requirements";
            let facets = if is_requirement {
                self.attributes(part, &[], &["description"]);
                self.any_order(part, IDS, &FACETS)
            } else {
                self.attributes(part, &[], &["minOccurs", "maxOccurs"]);
                self.count(part, "minOccurs");
                if part.attribute("maxOccurs").map(str::trim) != Some("unbounded") {
                    self.count(part, "maxOccurs");
                }
                let occurs = |name| (name, if name == "entity" { OPTIONAL } else { ANY });
                self.sequence(part, &FACETS.map(occurs))
            };
            for facet in facets {
                self.facet(facet, is_requirement);
            }
        }
    }

    fn facet(&mut self, facet: &Element, is_requirement: bool) {
        let name = facet.name.as_str();
        let (content, own): (&[_], &[_]) = match name {
            "entity" => (&[("name", ONE), ("predefinedType", OPTIONAL)], &[]),
            "partOf" => (&[("entity", ONE)], &["relation"]),
            "classification" => (&[("value", OPTIONAL), ("system", ONE)], &[]),
            "attribute" => (&[("name", ONE), ("value", OPTIONAL)], &[]),
            "property" => (
                &[("propertySet", ONE), ("baseName", ONE), ("value", OPTIONAL)],
                &["dataType"],
            ),
            _ => (&[("value", OPTIONAL)], &[]),
        };
        let of_requirement: &[_] = match name {
            _ if !is_requirement => &[],
            "entity" => &["instructions"],
            "partOf" | "attribute" => &["instructions", "cardinality"],
            _ => &["instructions", "cardinality", "uri"],
        };
        self.attributes(facet, &[], &[own, of_requirement].concat());
        self.choice(facet, "relation", facet.attribute("relation"), &RELATIONS);
        let cardinalities =
            &["required", "prohibited", "optional"][..3 - usize::from(name == "partOf")];
        self.choice(
            facet,
            "cardinality",
            facet.attribute("cardinality"),
            cardinalities,
        );
        if let Some(data_type) = facet.attribute("dataType")
            && (data_type.is_empty() || !data_type.bytes().all(|it| it.is_ascii_uppercase()))
        {
            let data_type = quoted(data_type);
            self.add(
                facet,
                format!("dataType is {data_type}, but must be all capital letters"),
            );
        }
        for child in self.sequence(facet, content) {
            if child.name == "entity" {
                self.facet(child, false);
            } else {
                self.value(child);
            }
        }
    }

    fn value(&mut self, value: &Element) {
        self.attributes(value, &[], &[]);
        match &value.children[..] {
            [only] if is(only, IDS, "simpleValue") && !value.has_text() => self.text(only),
            [only] if is(only, XSD, "restriction") && !value.has_text() => self.restriction(only),
            _ => {
                let name = &value.name;
                let cause = format!("<{name}> must hold one <simpleValue> or one <xs:restriction>");
                self.add(value, format!("{cause}, and nothing else"));
            }
        }
    }

    fn restriction(&mut self, restriction: &Element) {
        self.attributes(restriction, &[], &["base", "id"]);
        for part in self.any_order(restriction, XSD, &RESTRICTIONS) {
            let name = part.name.as_str();
            match name {
                "simpleType" => continue,
                "enumeration" | "pattern" => self.attributes(part, &["value"], &["id"]),
                _ => self.attributes(part, &["value"], &["id", "fixed"]),
            }
            if matches!(name, "length" | "minLength" | "maxLength") {
                self.count(part, "value");
            }
            self.any_order(part, XSD, &[]);
        }
    }

    /// An element that holds nothing but text.
    fn text(&mut self, element: &Element) {
        self.attributes(element, &[], &[]);
        if let Some(child) = element.children.first() {
            let (name, parent) = (shortened(&child.name), &element.name);
            self.add(
                child,
                format!("<{parent}> may hold only text, but has <{name}>"),
            );
        }
    }

    /// Checks which children there are, and gives those that are allowed.
    fn any_order<'e>(
        &mut self,
        parent: &'e Element,
        namespace: &str,
        names: &[&str],
    ) -> Vec<&'e Element> {
        let outer = &parent.name;
        if parent.has_text() {
            let text = quoted(parent.text.trim());
            self.add(
                parent,
                format!("<{outer}> may hold no text, but has {text}"),
            );
        }
        let mut allowed = Vec::new();
        for child in &parent.children {
            let name = shortened(&child.name);
            if !names.contains(&child.name.as_str()) {
                self.looks_like_draft |= outer == "property" && name == "name";
                let hint = match listed(names.iter().map(|name| format!("<{name}>")), "or") {
                    known if known.is_empty() => known,
                    known => format!("; expected {known}"),
                };
                self.add(child, format!("<{name}> is not allowed in <{outer}>{hint}"));
            } else if child.namespace.as_deref() != Some(namespace) {
                self.add(
                    child,
                    format!("<{name}> must be in the namespace {namespace}"),
                );
            } else {
                allowed.push(child);
            }
        }
        allowed
    }

    /// Like `any_order`, and checks their order and their numbers too.
    fn sequence<'e>(
        &mut self,
        parent: &'e Element,
        content: &[(&str, RangeInclusive<usize>)],
    ) -> Vec<&'e Element> {
        let names = Vec::from_iter(content.iter().map(|&(name, _)| name));
        let (children, outer) = (self.any_order(parent, IDS, &names), &parent.name);
        let place = |child: &Element| names.iter().position(|&name| name == child.name);
        if let Some([first, second]) = children.array_windows().find(|[a, b]| place(a) > place(b)) {
            let (late, early) = (&second.name, &first.name);
            self.add(
                second,
                format!("<{late}> must come before <{early}> in <{outer}>"),
            );
        }
        for (name, occurs) in content {
            let mut own = children.iter().filter(|child| child.name == *name);
            if own.clone().count() < *occurs.start() {
                self.add(parent, format!("<{outer}> lacks <{name}>"));
            } else if let Some(surplus) = own.nth(*occurs.end()) {
                self.add(surplus, format!("<{outer}> may have only one <{name}>"));
            }
        }
        children
    }

    fn attributes(&mut self, element: &Element, required: &[&str], optional: &[&str]) {
        let outer = &element.name;
        for name in required.iter().filter(|it| element.attribute(it).is_none()) {
            self.add(element, format!("<{outer}> lacks the attribute {name}"));
        }
        for (name, _) in &element.attributes {
            let name = name.as_str();
            // The elements of XSD itself take the attributes of any other namespace.
            let is_foreign = name.split_once(':').is_some_and(|(_, local)| {
                matches!(
                    local,
                    "schemaLocation" | "noNamespaceSchemaLocation" | "type"
                ) || element.namespace.as_deref() == Some(XSD)
            });
            if !is_foreign && !required.contains(&name) && !optional.contains(&name) {
                self.looks_like_draft |=
                    matches!(name, "minOccurs" | "maxOccurs" | "measure" | "datatype");
                let name = shortened(name);
                self.add(
                    element,
                    format!("<{outer}> may not have the attribute {name} here"),
                );
            }
        }
    }

    fn choice(&mut self, element: &Element, name: &str, value: Option<&str>, allowed: &[&str]) {
        if let Some(value) = value.filter(|value| !allowed.contains(value)) {
            let allowed = listed(allowed.iter().map(|it| quoted(it)), "or");
            self.add(
                element,
                format!("{name} is {}, but must be {allowed}", quoted(value)),
            );
        }
    }

    fn count(&mut self, element: &Element, name: &str) {
        if let Some(value) = element.attribute(name)
            && count(element, name).is_none()
        {
            let value = quoted(value);
            self.add(
                element,
                format!("{name} is {value}, but must be a whole number from 0"),
            );
        }
    }
}

/// The value of an attribute that holds a count.
pub fn count(element: &Element, name: &str) -> Option<usize> {
    element.attribute(name)?.trim().parse().ok()
}

pub fn is(element: &Element, namespace: &str, name: &str) -> bool {
    element.name == name && element.namespace.as_deref() == Some(namespace)
}

/// The XSD's pattern for an author: `[^@]+@[^\.]+\..+`.
fn is_address(text: &str) -> bool {
    let parts = text
        .split_once('@')
        .and_then(|(user, domain)| Some((user, domain.split_once('.')?)));
    parts.is_some_and(|(user, (host, rest))| ![user, host, rest].contains(&""))
}
