//! The audit of properties against their data types and the standard property sets.

use ifc_model::any::{IfcProperty, IfcPropertySingleValue};
use ifc_model::pset::{self, Kind, Member, SetDefinition};
use ifc_model::reflect::{TypeInfo, TypeShape};
use ifc_model::{CommonEntity, FindingKind, Model, OwnedValue, Release, Severity};

use super::entity::names;
use super::{Auditor, Note};
use crate::ids::Specification;
use crate::ids::catalog::Class;
use crate::ids::constraint::{Constraint, Literal};
use crate::ids::data_type::{self, DataType};
use crate::ids::describe::{self, listed, quoted, shortened};
use crate::ids::facet::{Facet, PropertyFacet};

/// The values of one constraint that are tried on the rules of their type.
const TRIED_VALUES: usize = 100;

/// The standard sets that the facet names outright.
fn standard_sets(release: Release, facet: &PropertyFacet) -> Vec<&'static SetDefinition> {
    let names = facet.set.literals().iter();
    names
        .filter_map(|it| pset::definition(release, &it.text))
        .collect()
}

/// The standard properties that the facet names, unless it also names others.
fn standard_members(release: Release, facet: &PropertyFacet) -> Vec<&'static Member> {
    let sets = standard_sets(release, facet);
    if !facet.name.is_list() || sets.len() < facet.set.literals().len() {
        return Vec::new();
    }
    let members = sets.iter().flat_map(|set| set.members());
    members
        .filter(|member| facet.name.admits_text(member.name()))
        .collect()
}

fn types_of(member: &Member) -> Vec<&'static str> {
    match member.kind() {
        Kind::Table(defining, defined) => vec![defining, defined],
        _ => Vec::from_iter(member.data_type()),
    }
}

/// The standard properties to which a specification gives another data type. That is an error
/// unless some release agrees with it.
pub fn data_types(specification: &Specification) -> Vec<(Severity, Note)> {
    let mut found = Vec::new();
    for clause in specification.clauses() {
        let Facet::Property(
            facet @ PropertyFacet {
                data_type: Some(wanted),
                ..
            },
        ) = &clause.facet
        else {
            continue;
        };
        let standard = |release| {
            Vec::from_iter(
                standard_members(release, facet)
                    .into_iter()
                    .flat_map(types_of),
            )
        };
        let agrees = |release| {
            standard(release)
                .iter()
                .any(|it| it.eq_ignore_ascii_case(wanted))
        };
        let mut named = specification.releases.iter().copied();
        let Some(release) = named.find(|&it| !standard(it).is_empty() && !agrees(it)) else {
            continue;
        };
        let mut types = Vec::from_iter(standard(release).iter().map(|it| it.to_ascii_uppercase()));
        types.dedup();
        let [name, set] = [&facet.name, &facet.set].map(describe::named);
        let (types, wanted) = (listed(types, "or"), shortened(wanted));
        let message = format!(
            "in {release}, the standard property {name} of {set} has the data type {types}, and not {wanted}"
        );
        let severity = if Release::all().any(agrees) {
            Severity::Warning
        } else {
            Severity::Error
        };
        found.push((severity, (clause.line, message)));
    }
    found
}

impl Auditor {
    pub(super) fn property(&mut self, line: u64, facet: &PropertyFacet, classes: &[&Class]) {
        self.standard_names(facet, classes);
        self.standard_items(facet);
        let Some(name) = &facet.data_type else { return };
        let schema = self.catalog.release.schema();
        let is_plain = |it: &TypeInfo| !matches!(it.shape(), TypeShape::Select(_));
        let Some(ty) = schema.named_type(name).filter(is_plain) else {
            let known = schema.named_types().filter_map(TypeInfo::name);
            let known = Vec::from_iter(known.map(str::to_ascii_uppercase));
            let hint = self.suggestion(name, known.iter().map(String::as_str));
            return self.fault(
                line,
                format!("there is no data type {}{hint}", shortened(name)),
            );
        };
        if let Some(value) = &facet.value {
            self.value(value, &[ty]);
            self.rules(value, ty);
        }
    }

    /// A model may break these conventions, so they give only warnings.
    fn standard_names(&mut self, facet: &PropertyFacet, classes: &[&Class]) {
        let release = self.catalog.release;
        let all = pset::definitions(release);
        for Literal { text, line, .. } in facet.set.literals() {
            let prefix = text.split_inclusive('_').next().unwrap_or_default();
            let is_reserved =
                prefix.ends_with('_') && all.iter().any(|it| it.name().starts_with(prefix));
            let shown = quoted(text);
            match pset::definition(release, text) {
                Some(set) => {
                    let mut entities = classes
                        .iter()
                        .flat_map(|it| [Some(it.entity), it.type_entity])
                        .flatten();
                    if !entities.any(|it| set.entries_for(it).next().is_some()) {
                        self.doubt(
                            *line,
                            format!(
                                "the standard set {shown} is not meant for {}",
                                names(classes)
                            ),
                        );
                    }
                }
                None if is_reserved => {
                    self.doubt(
                        *line,
                        format!(
                            "{shown} is no standard set, though {prefix} is reserved for those"
                        ),
                    );
                }
                None => {}
            }
        }
        let Some(set) = facet
            .set
            .single()
            .and_then(|name| pset::definition(release, name))
        else {
            return;
        };
        for Literal { text, line, .. } in facet.name.literals() {
            if set.member(text).is_none() {
                let hint = self.suggestion(text, set.members().iter().map(Member::name));
                self.doubt(
                    *line,
                    format!(
                        "the standard set {} has no property {}{hint}",
                        set.name(),
                        quoted(text)
                    ),
                );
            }
        }
    }

    fn standard_items(&mut self, facet: &PropertyFacet) {
        let ([member], Some(value)) = (
            &standard_members(self.catalog.release, facet)[..],
            &facet.value,
        ) else {
            return;
        };
        let Kind::Enumerated(enumeration) = member.kind() else {
            return;
        };
        for Literal { text, line, .. } in value.literals() {
            if !enumeration.items().contains(&text.as_str()) {
                self.doubt(
                    *line,
                    format!("{} is no standard value of {}", quoted(text), member.name()),
                );
            }
        }
    }

    /// Puts each value into a model of its own, to see whether the rules of its type allow it.
    fn rules(&mut self, value: &Constraint, ty: TypeInfo) {
        let supertype = |it: &TypeInfo| match it.shape() {
            TypeShape::Defined(inner) => Some(inner),
            _ => None,
        };
        if std::iter::successors(Some(ty), supertype).all(|it| it.where_rules().len() == 0) {
            return;
        }
        let mut model = Model::from(self.catalog.release);
        for Literal { text, line, real } in value.literals().iter().take(TRIED_VALUES) {
            let plain = match DataType::of(ty) {
                Some(DataType::Integer) => data_type::integer(text).map(OwnedValue::Integer),
                Some(DataType::Real) => real.map(OwnedValue::Real),
                _ => Some(text.as_str().into()),
            };
            let Some((name, plain)) = ty.name().zip(plain) else {
                continue;
            };
            let attributes = [
                (IfcProperty::NAME.name(), name.into()),
                (
                    IfcPropertySingleValue::NOMINAL_VALUE.name(),
                    OwnedValue::typed(name, plain),
                ),
            ];
            let created = model.create(IfcPropertySingleValue::name(), attributes);
            let Ok(report) = created.and_then(|id| Ok(model.instance(id)?.validate())) else {
                continue;
            };
            let broken = report
                .findings()
                .iter()
                .find(|it| it.kind == FindingKind::Rule);
            if let Some(rule) = broken.and_then(|it| it.constraint.as_deref()) {
                self.doubt(
                    *line,
                    format!(
                        "a valid {ty} cannot be {}: the schema requires {rule}",
                        quoted(text)
                    ),
                );
            }
        }
    }
}
