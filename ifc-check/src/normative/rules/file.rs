//! The file as a whole: its release, deprecations, and instances that nothing uses.

use ifc_model::any::{
    IfcPropertySet, IfcRepresentation, IfcResourceLevelRelationship, IfcRoot,
    IfcShapeRepresentation,
};
use ifc_model::reflect::{AttributeInfo, TypeShape};
use ifc_model::{CommonEntity, Instance, InstanceSet, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::normative::Rule;
use crate::normative::generated::{
    ATTACHING_INVERSES, DEPRECATED_SETS, DEPRECATED_SHAPE_TYPES, FREE_OF_ITEM_DEPRECATIONS,
    OFFICIAL_SCHEMAS,
};
use crate::normative::graph::{push_referenced, push_references, spread};
use crate::normative::lists::{is_any, kind};
use crate::normative::run::Run;
use crate::normative::wording::{one_of, quoted};

pub const RULES: &[Rule] = &[
    Rule::warning(
        "IFC106",
        resources_are_used,
        "Every instance without a GlobalId is used, directly or not, by one that has a GlobalId.",
    ),
    Rule::error(
        "IFC101",
        release_is_official,
        "The header names an official release: IFC2X3, IFC4 or IFC4X3_ADD2.",
    ),
    Rule::error(
        "IFC102",
        nothing_is_deprecated,
        "No deprecated entity, attribute, enumeration item or property set is used.",
    ),
];

fn release_is_official(run: &Run<'_>) {
    let named = run.model.header().schema_identifiers.first();
    let official = OFFICIAL_SCHEMAS.of(run.version);
    if !named.is_some_and(|named| official.clone().any(|it| it.eq_ignore_ascii_case(named))) {
        let (named, official) = (quoted(named.map(String::as_str)), one_of(official));
        run.report_on_file(format_args!(
            "FILE_SCHEMA is {named}; export the model as {official}"
        ));
    }
}

fn nothing_is_deprecated(run: &Run<'_>) {
    for group in run.groups() {
        deprecated_entities(run, group);
        for (attribute, _) in group[0].attributes() {
            deprecated_attribute(run, group, attribute);
            deprecated_items(run, group, attribute);
        }
    }
    for shape in run.all::<IfcShapeRepresentation>() {
        if let Some(ty) = shape.representation_type()
            && DEPRECATED_SHAPE_TYPES.has(run.version, ty)
        {
            let message = format_args!("the representation type '{ty}' is deprecated; use another");
            run.report_in(
                &shape,
                IfcRepresentation::REPRESENTATION_TYPE.name(),
                message,
            );
        }
    }
    for set in run.all::<IfcPropertySet>() {
        if let Some(name) = set.name()
            && DEPRECATED_SETS.has(run.version, name)
        {
            let message = format_args!("{name} is deprecated; remove the set or rename it");
            run.report_in(&set, IfcRoot::NAME.name(), message);
        }
    }
}

fn deprecated_entities(run: &Run<'_>, group: &[Instance<'_>]) {
    for entity in group[0].entities() {
        if let Some(advice) = entity.deprecation() {
            for instance in group {
                run.report(
                    instance,
                    format_args!("{} is deprecated: {advice}", entity.name()),
                );
            }
        }
    }
}

fn deprecated_attribute(run: &Run<'_>, group: &[Instance<'_>], attribute: AttributeInfo) {
    let Some(advice) = attribute.deprecation() else {
        return;
    };
    // The service takes zero and empty values for unset ones.
    let is_given = |value: Value<'_>| match value {
        Value::Unset | Value::Derived | Value::Integer(0) | Value::Text("") => false,
        Value::Real(number) => number != 0.0,
        Value::List(members) => !members.is_empty(),
        _ => true,
    };
    let name = attribute.name();
    for instance in group
        .iter()
        .filter(|it| it.get(attribute).is_some_and(is_given))
    {
        run.report_in(
            instance,
            name,
            format_args!("{name} is deprecated: {advice}"),
        );
    }
}

fn deprecated_items(run: &Run<'_>, group: &[Instance<'_>], attribute: AttributeInfo) {
    let (name, ty) = (attribute.name(), attribute.ty());
    if ty.deprecated_items().next().is_none() || is_any(FREE_OF_ITEM_DEPRECATIONS, &group[0]) {
        return;
    }
    for instance in group {
        if let Some(item) = instance.get(attribute).and_then(Value::as_enumeration)
            && let Some(advice) = ty.item_deprecation(item)
        {
            let message = format_args!("the {name} {item} is deprecated: {advice}");
            run.report_in(instance, name, message);
        }
    }
}

fn resources_are_used(run: &Run<'_>) {
    let attachments = attachments(run);
    // Such a relationship is used if either end is, but it does not make the other end used.
    let relationship = IfcResourceLevelRelationship::info(run.model.schema());
    let mut used = InstanceSet::default();
    spread(
        &mut used,
        run.instances_of(kind::<IfcRoot>()),
        |instance, pending| {
            if !relationship.is_some_and(|it| instance.is_instance_of(it)) {
                push_referenced(instance, pending);
                pending.extend(attachments.get(&instance).into_iter().flatten());
            }
        },
    );
    for unused in run.groups().flatten().filter(|it| !used.contains(it)) {
        let message = format_args!("no object, type or relationship uses it; use it or remove it");
        run.report(unused, message);
    }
}

/// Styles, layers and the like refer to what they describe. This lists them for each such instance.
fn attachments<'m>(run: &Run<'m>) -> FxHashMap<Instance<'m>, Vec<Instance<'m>>> {
    let attributes =
        (run.groups().flat_map(|group| group[0].entities())).flat_map(|it| it.attributes());
    let inverses: FxHashSet<_> = attributes
        .filter(|attribute| ATTACHING_INVERSES.has(run.version, attribute.name()))
        .collect();
    let (mut attachments, mut targets) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for inverse in inverses {
        let member = match inverse.ty().shape() {
            TypeShape::Aggregate(aggregate) => aggregate.member.shape(),
            single => single,
        };
        let (Some(forward), TypeShape::Entity(referrer)) = (inverse.inverse_of(), member) else {
            continue;
        };
        let groups = run.groups().filter(|it| it[0].is_instance_of(referrer));
        for &attachment in groups.flatten() {
            push_references(
                attachment.get(forward).unwrap_or(Value::Unset),
                &mut targets,
            );
            for target in targets
                .drain(..)
                .filter(|it| it.is_instance_of(inverse.declared_by()))
            {
                attachments.entry(target).or_default().push(attachment);
            }
        }
    }
    attachments
}
