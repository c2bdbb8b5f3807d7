//! The elements of an mvdXML document.

pub use crate::markup::Element;
use crate::markup::{self, Content};
use crate::mvd::limits;
use crate::mvd::problem::brief;
use crate::{Error, ErrorKind, Result};

/// After `http://buildingsmart-tech.org/`: 1.1, its drafts, and 1.2.
const NAMESPACES: [&str; 3] = ["mvd/XML/1.1", "mvdXML/mvdXML1-1", "mvd/XML/1.2"];

/// The attributes whose values are copied to all that is inside their element, or refers to it.
const NAMING: [&str; 5] = [
    "name",
    "uuid",
    "IdPrefix",
    "applicableEntity",
    "applicableRootEntity",
];

impl Element {
    /// The value without the space around it, unless that leaves nothing.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        Some(self.attribute(name)?.trim()).filter(|value| !value.is_empty())
    }

    pub(super) fn is_set(&self, name: &str) -> bool {
        self.get(name)
            .is_some_and(|value| value == "1" || value.eq_ignore_ascii_case("true"))
    }
}

/// The root element, without prefixed attributes and the documentation in `Definitions`.
pub fn parse(bytes: &[u8]) -> Result<Element> {
    markup::parse(bytes, "mvdXML", &mut |element, depth| {
        if depth == 0 {
            check_root(element).map_err(|cause| Error::new(ErrorKind::Format, cause))?;
        }
        element.attributes.retain(|(name, _)| !name.contains(':'));
        for (name, value) in &element.attributes {
            if NAMING.contains(&name.as_str()) && value.len() > limits::NAME_SIZE {
                let cause = format!("{name} is past the limit of {} bytes", limits::NAME_SIZE);
                return Err(Error::new(ErrorKind::Limit, cause));
            }
        }
        Ok(match element.name.as_str() {
            "Definitions" => Content::Skip,
            _ => Content::Keep,
        })
    })
}

fn check_root(root: &Element) -> Result<(), String> {
    let name = root.name.as_str();
    if !["mvdXML", "ModelView", "ConceptRoot", "ConceptTemplate"].contains(&name) {
        return Err(format!(
            "the root element is <{}>, and not <mvdXML>, <ModelView>, <ConceptRoot> or \
             <ConceptTemplate>",
            brief(name)
        ));
    }
    let Some(namespace) = &root.namespace else {
        return Ok(());
    };
    match namespace.split_once("buildingsmart-tech.org/") {
        Some((_, version)) if NAMESPACES.contains(&version.trim_end_matches('/')) => Ok(()),
        _ => Err(format!(
            "the namespace \"{}\" is not that of mvdXML 1.1, its drafts or 1.2, such as \
             http://buildingsmart-tech.org/{}",
            brief(namespace),
            NAMESPACES[0]
        )),
    }
}
