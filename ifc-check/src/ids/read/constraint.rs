//! Reads simple values and restrictions, and notes those that contradict themselves.

use std::cmp::Ordering;

use ifc_model::markup::Element;

use super::{Reader, child, xsd};
use crate::ids::constraint::{Bound, Constraint, Literal, Scalar};
use crate::ids::data_type::DataType;
use crate::ids::describe::quoted;
use crate::ids::temporal;

impl Reader {
    /// The constraint in a child that the XSD requires, and that names something.
    pub(super) fn name(&mut self, parent: &Element, child: &str) -> Constraint {
        let name = self.constraint(parent, child).unwrap_or_default();
        for Literal { text, line, .. } in name.literals() {
            if text.trim() != text {
                let text = quoted(text);
                self.warn(
                    *line,
                    format!("{text} has white space around it, which counts"),
                );
            }
        }
        name
    }

    pub(super) fn constraint(&mut self, parent: &Element, name: &str) -> Option<Constraint> {
        let element = child(parent, name)?.children.first()?;
        let mut constraint = Constraint::at(element.line);
        if element.name == "simpleValue" {
            constraint.allow(Literal::new(&element.text, element.line));
        } else {
            constraint.base = self.base(element);
            for part in &element.children {
                self.restrict(&mut constraint, part);
            }
            if element.children.is_empty() {
                self.warn(
                    element.line,
                    "the restriction is empty, so it allows every value",
                );
            }
            self.check_base(&constraint);
        }
        if let Some(cause) = contradiction(&constraint) {
            self.error(
                element.line,
                format!("no value can match <{name}>: {cause}"),
            );
        }
        Some(constraint)
    }

    fn base(&mut self, restriction: &Element) -> Option<DataType> {
        let Some(name) = restriction.attribute("base") else {
            self.warn(
                restriction.line,
                "the restriction should have a base, such as xs:string",
            );
            return None;
        };
        let base = name.trim().rsplit(':').next().and_then(DataType::of_base);
        if base.is_none() {
            let message = format!(
                "the base {} is not one that IDS uses: xs:string, xs:boolean, xs:integer, \
                 xs:double, xs:date, xs:dateTime, xs:time or xs:duration",
                quoted(name)
            );
            self.error(restriction.line, message);
        }
        base
    }

    fn restrict(&mut self, constraint: &mut Constraint, part: &Element) {
        let (name, line) = (part.name.as_str(), part.line);
        let value = part.attribute("value").unwrap_or_default();
        match name {
            "enumeration" => constraint.allow(Literal::new(value, line)),
            "pattern" => {
                let pattern = self.patterns.get(value);
                let source = quoted(value);
                if let Some(fault) = pattern.fault() {
                    self.error(
                        line,
                        format!("the pattern {source} cannot be used: {fault}"),
                    );
                } else if value.starts_with('^') || value.ends_with('$') && !value.ends_with("\\$")
                {
                    let message = format!(
                        "in the pattern {source}, ^ and $ are ordinary characters; a pattern \
                         always matches the whole value"
                    );
                    self.warn(line, message);
                }
                constraint.patterns.push(pattern);
            }
            "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive" => {
                let limit = Literal::new(value.trim(), line);
                if limit.real.is_none() && temporal::parse(&limit.text).is_none() {
                    let value = quoted(value);
                    let example = DataType::Real.example();
                    let message =
                        format!("{name} is {value}, but must be {example}, a date or a time");
                    return self.error(line, message);
                }
                let side = if name.starts_with("min") {
                    Ordering::Greater
                } else {
                    Ordering::Less
                };
                let is_inclusive = name.ends_with("Inclusive");
                let is_same = |it: &Bound| (it.side, it.is_inclusive) == (side, is_inclusive);
                if constraint.bounds.iter().any(is_same) {
                    return self.error(line, format!("the restriction has {name} twice"));
                }
                constraint.bounds.push(Bound {
                    limit,
                    side,
                    is_inclusive,
                });
            }
            "length" | "minLength" | "maxLength" => {
                let length = xsd::count(part, "value");
                if name != "maxLength" {
                    constraint.min_length = constraint.min_length.max(length);
                }
                if name != "minLength" {
                    constraint.max_length = constraint.max_length.into_iter().chain(length).min();
                }
            }
            // This is how strings are compared anyway.
            "whiteSpace" if value == "preserve" => {}
            _ => self.error(
                line,
                format!("IDS does not support <xs:{name}> in a restriction"),
            ),
        }
    }

    fn check_base(&mut self, constraint: &Constraint) {
        let Some(base) = constraint.base else { return };
        let limits = constraint.bounds.iter().map(|bound| &bound.limit);
        for Literal { text, line, .. } in constraint.literals().iter().chain(limits) {
            if !base.holds(text) {
                let (text, example) = (quoted(text), base.example());
                self.error(
                    *line,
                    format!("{text} does not fit the base of its restriction: write {example}"),
                );
            }
        }
    }
}

fn contradiction(constraint: &Constraint) -> Option<&'static str> {
    let (literals, patterns) = (constraint.literals(), &constraint.patterns);
    if !literals.is_empty() && literals.iter().all(|it| it.text.is_empty())
        || !patterns.is_empty() && patterns.iter().all(|it| it.source.is_empty())
        || constraint.max_length == Some(0)
    {
        return Some("it allows only empty text, which counts as no value");
    }
    if constraint
        .min_length
        .zip(constraint.max_length)
        .is_some_and(|(least, most)| least > most)
    {
        return Some("its least length is more than its greatest");
    }
    let bounds = &constraint.bounds;
    let excludes = |a: &Bound, b: &Bound| match a.limit.order_of(b.limit.as_ordered()) {
        Some(Ordering::Equal) => a.side != b.side && !(a.is_inclusive && b.is_inclusive),
        Some(order) => a.side != b.side && order != a.side,
        None => true,
    };
    if bounds.iter().any(|a| bounds.iter().any(|b| excludes(a, b))) {
        return Some("its bounds exclude each other");
    }
    if constraint.needs_string() && bounds.iter().any(|bound| bound.limit.real.is_some()) {
        return Some("its bounds need a number, and its pattern or length needs text");
    }
    let is_allowed = |literal: &Literal| {
        let value = if bounds.is_empty() {
            Scalar::Text(&literal.text)
        } else {
            literal.as_ordered()
        };
        constraint.admits_if_listed(value)
    };
    (constraint.is_usable() && !literals.is_empty() && !literals.iter().any(is_allowed))
        .then_some("none of its listed values meets its other conditions")
}
