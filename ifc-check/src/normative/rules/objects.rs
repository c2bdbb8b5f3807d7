//! Objects and their types, parts and groups.

use ifc_model::any::{
    IfcDoor, IfcDoorType, IfcElement, IfcElementType, IfcGroup, IfcGroupView, IfcLocalPlacement,
    IfcObject, IfcObjectDefinitionView, IfcProduct, IfcRelAssignsToGroup, IfcStair, IfcTypeObject,
    IfcTypeProcess, IfcTypeResource, IfcWall, IfcWallTypeEnum, IfcWindow, IfcWindowType,
};
use ifc_model::{Instance, InstanceSet, Value};

use super::{BEFORE_IFC4X3, SINCE_IFC4};
use crate::normative::Rule;
use crate::normative::generated::STAIR_PARTS;
use crate::normative::lists::{Kind, is, is_any, kind};
use crate::normative::run::{Run, whole_of};
use crate::normative::wording::{one_of, quoted};

pub const RULES: &[Rule] = &[
    Rule::error(
        "BLT001",
        door_operations_agree,
        "A door's own name for its operation needs USERDEFINED, and a door with a type leaves \
         OperationType unset.",
    )
    .only_in(SINCE_IFC4),
    Rule::error(
        "BLT002",
        window_partitionings_agree,
        "A window's own name for its partitioning needs USERDEFINED, and a window with a type \
         leaves PartitioningType unset.",
    )
    .only_in(SINCE_IFC4),
    Rule::warning(
        "BLT003",
        stairs_have_listed_parts,
        "A stair is made only of flights, slabs and railings.",
    ),
    Rule::error(
        "GRP001",
        groups_are_acyclic,
        "No group contains itself, however indirectly.",
    ),
    Rule::error(
        "OJP001",
        parts_are_placed_on_their_whole,
        "A part of an element has a local placement that is relative to the placement of that \
         element.",
    )
    .only_in(BEFORE_IFC4X3),
    Rule::error(
        "OJT001",
        predefined_types_agree,
        "USERDEFINED comes with a name for the type, and an occurrence leaves PredefinedType \
         unset if its type gives one.",
    )
    .only_in(SINCE_IFC4),
];

// Hundreds of entities declare a PredefinedType of their own, each with these two items. The wall
// stands for all of them.
fn is_user_defined(item: &str) -> bool {
    item == IfcWallTypeEnum::UserDefined.as_str()
}

fn is_not_defined(item: &str) -> bool {
    item == IfcWallTypeEnum::NotDefined.as_str()
}

pub fn predefined_type_name() -> &'static str {
    IfcWall::PREDEFINED_TYPE.name()
}

fn item<'m>(instance: &Instance<'m>, attribute: &str) -> Option<&'m str> {
    instance.get(attribute)?.as_enumeration()
}

fn door_operations_agree(run: &Run<'_>) {
    let (choice, own_name) = (
        IfcDoor::OPERATION_TYPE.name(),
        IfcDoor::USER_DEFINED_OPERATION_TYPE.name(),
    );
    check_choice(
        run,
        [kind::<IfcDoor>(), kind::<IfcDoorType>()],
        choice,
        own_name,
    );
}

fn window_partitionings_agree(run: &Run<'_>) {
    let (choice, own_name) = (
        IfcWindow::PARTITIONING_TYPE.name(),
        IfcWindow::USER_DEFINED_PARTITIONING_TYPE.name(),
    );
    check_choice(
        run,
        [kind::<IfcWindow>(), kind::<IfcWindowType>()],
        choice,
        own_name,
    );
}

/// `choice` is an enumeration, and `own_name` the text that goes with its item `USERDEFINED`.
fn check_choice(run: &Run<'_>, kinds: [Kind; 2], choice: &'static str, own_name: &'static str) {
    for instance in kinds.into_iter().flat_map(|kind| run.instances_of(kind)) {
        let chosen = item(&instance, choice);
        if let Some(ty) = instance
            .downcast::<IfcObject>()
            .and_then(|it| it.type_object())
        {
            if let Some(chosen) = chosen {
                let message = format_args!(
                    "{choice} is {chosen}, but {} decides that; unset it here",
                    ty.instance()
                );
                run.report_in(&instance, choice, message);
            }
        } else if let Some(name) = instance.get(own_name).and_then(Value::as_text)
            && !name.is_empty()
            && !chosen.is_some_and(is_user_defined)
        {
            let message = format_args!(
                "{own_name} is {}, but {choice} is {}; set that to USERDEFINED, or unset the name",
                quoted(name),
                chosen.unwrap_or("unset")
            );
            run.report_in(&instance, own_name, message);
        }
    }
}

fn stairs_have_listed_parts(run: &Run<'_>) {
    for stair in run.all::<IfcStair>() {
        for part in run
            .first_parts(&stair)
            .filter(|part| !is_any(STAIR_PARTS, part))
        {
            let message = format_args!(
                "it has the part {}; make that an {}, or take it out of the stair",
                part.instance(),
                one_of(STAIR_PARTS)
            );
            run.report(&stair, message);
        }
    }
}

/// A depth-first search from each group to those that hold it. It reports the relationship that
/// closes a cycle.
fn groups_are_acyclic<'m>(run: &Run<'m>) {
    let memberships = |group: IfcGroupView<'m>| {
        let relationships = group
            .has_assignments()
            .filter_map(|it| it.downcast::<IfcRelAssignsToGroup>());
        relationships.filter_map(|it| Some((it, it.relating_group().ok()?)))
    };
    let (mut entered, mut left) = (InstanceSet::default(), InstanceSet::default());
    let mut path = Vec::new();
    for start in run.all::<IfcGroup>() {
        if entered.insert(&start) {
            path.push((start, memberships(start)));
        }
        while let Some((member, holders)) = path.last_mut() {
            match holders.next() {
                Some((_, holder)) if entered.insert(&holder) => {
                    path.push((holder, memberships(holder)))
                }
                Some((relationship, holder)) if !left.contains(&holder) => {
                    let message = format_args!(
                        "it puts {} into {}, which closes a cycle; take it out of that group",
                        member.instance(),
                        holder.instance()
                    );
                    run.report(&relationship, message);
                }
                Some(_) => {}
                None => {
                    left.insert(member);
                    path.pop();
                }
            }
        }
    }
}

fn parts_are_placed_on_their_whole(run: &Run<'_>) {
    for part in run.all::<IfcElement>() {
        let Some(whole) = whole_of(&part).and_then(|it| it.downcast::<IfcElement>()) else {
            continue;
        };
        let wanted = whole.object_placement().map(|it| it.instance());
        let fault = match part
            .object_placement()
            .filter(|it| is::<IfcLocalPlacement>(it))
        {
            None => "has no IfcLocalPlacement",
            Some(own) if own.placement_rel_to().map(|it| it.instance()) == wanted => continue,
            Some(_) => "is not placed relative to it",
        };
        let fix = match wanted {
            Some(placement) => format!("place it relative to #{}", placement.number()),
            None => "give the whole a placement, and place the part relative to that".to_owned(),
        };
        let message = format_args!("it is part of {}, but {fault}; {fix}", whole.instance());
        run.report_in(&part, IfcProduct::OBJECT_PLACEMENT.name(), message);
    }
}

fn predefined_types_agree(run: &Run<'_>) {
    let predefined = predefined_type_name();
    for object in run.all::<IfcObject>() {
        let Some(own) = item(&object, predefined) else {
            continue;
        };
        let Some(ty) = object.type_object() else {
            require_own_name(run, &object);
            continue;
        };
        // To the service, a type that has the attribute decides it even when it leaves it unset.
        if ty.get(predefined).is_some() && !item(&ty, predefined).is_some_and(is_not_defined) {
            let message = format_args!(
                "{predefined} is {own}, but {} decides that; unset it here",
                ty.instance()
            );
            run.report_in(&object, predefined, message);
        }
    }
    for ty in run.all::<IfcTypeObject>() {
        require_own_name(run, &ty);
    }
}

fn require_own_name(run: &Run<'_>, object: &Instance<'_>) {
    if item(object, predefined_type_name()).is_some_and(is_user_defined)
        && let Some((attribute, Value::Unset)) = own_name(object)
    {
        let message = format_args!(
            "PredefinedType is USERDEFINED, but {attribute} is unset; name the type there"
        );
        run.report_in(object, attribute, message);
    }
}

/// The attribute in which an object or a type names a user-defined type, with its value.
fn own_name<'m>(object: &Instance<'m>) -> Option<(&'static str, Value<'m>)> {
    let attributes = [
        IfcObject::OBJECT_TYPE.name(),
        IfcElementType::ELEMENT_TYPE.name(),
        IfcTypeProcess::PROCESS_TYPE.name(),
        IfcTypeResource::RESOURCE_TYPE.name(),
    ];
    (attributes.into_iter()).find_map(|attribute| Some((attribute, object.get(attribute)?)))
}

/// The object's predefined type, or else its type's. For `USERDEFINED`, it is the name that goes with it.
pub fn effective_predefined_type<'m>(object: &IfcObjectDefinitionView<'m>) -> Option<&'m str> {
    let ty = || object.downcast::<IfcObject>()?.type_object();
    let given = |it: Instance<'m>| Some((it, item(&it, predefined_type_name())?));
    let (owner, item) = given(object.instance()).or_else(|| given(ty()?.instance()))?;
    if is_user_defined(item) {
        own_name(&owner)?.1.as_text()
    } else {
        Some(item)
    }
}
