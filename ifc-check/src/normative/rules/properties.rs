//! The standard property sets and quantity sets.

use ifc_model::any::{
    IfcElementQuantity, IfcObjectDefinition, IfcObjectDefinitionView, IfcPropertyEnumeratedValue,
    IfcPropertySet, IfcPropertySetDefinitionView, IfcPropertySingleValue,
    IfcRelDefinesByProperties, IfcRoot, IfcTypeObject, Version,
};
use ifc_model::pset::{self, Applicability, Kind, Member, SetDefinition, Template};
use ifc_model::reflect::{EntityInfo, TypeShape};
use ifc_model::{Instance, Release};
use rustc_hash::FxHashMap;

use super::objects::{effective_predefined_type, predefined_type_name};
use super::written_type;
use crate::normative::Rule;
use crate::normative::generated::AGREED_SETS;
use crate::normative::lists::is;
use crate::normative::run::Run;
use crate::normative::wording::{one_of, quoted};

pub const RULES: &[Rule] = &[
    Rule::error(
        "PSE001",
        property_sets_are_standard,
        "A set whose name starts with Pset_ is a standard one, fits its objects, and has \
         standard property names, kinds and data types.",
    ),
    Rule::warning(
        "PSE002",
        custom_sets_do_not_look_standard,
        "The name of a custom property set does not start with Pset, in any case.",
    ),
    Rule::error(
        "QTY001",
        quantity_sets_are_standard,
        "A set whose name starts with Qto_ is a standard one, fits its objects, has standard \
         quantities, and is measured by 'BaseQuantities'.",
    ),
];

const PROPERTY_PREFIX: &str = "Pset_";
const QUANTITY_PREFIX: &str = "Qto_";
const STANDARD_METHOD: &str = "BaseQuantities";

fn property_sets_are_standard(run: &Run<'_>) {
    let mut cache = Cache::default();
    for set in run.all::<IfcPropertySet>() {
        let is_agreed = set
            .name()
            .is_some_and(|it| AGREED_SETS.has(run.version, it));
        if !is_agreed && let Some(standard) = Standard::of(run, &set, PROPERTY_PREFIX) {
            standard.check_objects(&mut cache);
            let list = IfcPropertySet::HAS_PROPERTIES.name();
            for property in run.each(set.has_properties()) {
                if let Some(member) = standard.check_member(list, &property, property.name().ok()) {
                    standard.check_value(&property, member);
                }
            }
        }
    }
}

fn custom_sets_do_not_look_standard(run: &Run<'_>) {
    let stem = PROPERTY_PREFIX.trim_end_matches('_');
    for set in run.all::<IfcPropertySet>() {
        if let Some(name) = set.name()
            && !name.starts_with(PROPERTY_PREFIX)
            && (name.get(..stem.len())).is_some_and(|start| start.eq_ignore_ascii_case(stem))
        {
            let message = format_args!(
                "its name looks like that of a standard set; give it a prefix of your own"
            );
            run.report_in(&set, IfcRoot::NAME.name(), message);
        }
    }
}

fn quantity_sets_are_standard(run: &Run<'_>) {
    let (sets, mut cache) = (run.all::<IfcElementQuantity>(), Cache::default());
    for set in sets.filter(|set| set.name().is_some_and(|it| it.starts_with(QUANTITY_PREFIX))) {
        // IFC2X3 defines no quantity sets.
        if run.version > Version::Ifc2x3
            && let Some(standard) = Standard::of(run, &set, QUANTITY_PREFIX)
        {
            standard.check_objects(&mut cache);
            let list = IfcElementQuantity::QUANTITIES.name();
            for quantity in run.each(set.quantities()) {
                standard.check_member(list, &quantity, quantity.name().ok());
            }
        }
        if set.method_of_measurement() != Some(STANDARD_METHOD) {
            let method = quoted(set.method_of_measurement());
            let message =
                format_args!("MethodOfMeasurement is {method}; set it to '{STANDARD_METHOD}'");
            run.report_in(
                &set,
                IfcElementQuantity::METHOD_OF_MEASUREMENT.name(),
                message,
            );
        }
    }
}

/// What is costly to find and is needed for many sets.
#[derive(Default)]
struct Cache<'m> {
    /// For the name of a set and an entity, what the set's definition lists for that entity.
    entries: FxHashMap<(&'static str, EntityInfo), Vec<Applicability>>,
    /// By the number of the object.
    predefined_types: FxHashMap<u64, Option<&'m str>>,
}

/// A set of the model with its standard definition.
struct Standard<'r, 'm> {
    run: &'r Run<'m>,
    set: IfcPropertySetDefinitionView<'m>,
    definition: &'static SetDefinition,
}

impl<'r, 'm> Standard<'r, 'm> {
    /// Finds the definition of a set that has the prefix, and reports the set if there is none.
    fn of(run: &'r Run<'m>, set: &IfcPropertySetDefinitionView<'m>, prefix: &str) -> Option<Self> {
        let name = set.name().filter(|name| name.starts_with(prefix))?;
        let release = Release::all().find(|it| it.schema() == run.model.schema())?;
        let definition = pset::definition(release, name);
        if definition.is_none() {
            let message = format_args!(
                "{} has no standard set of that name; fix the name, or give it a prefix other \
                 than {prefix}",
                release.identifier()
            );
            run.report_in(set, IfcRoot::NAME.name(), message);
        }
        let (set, definition) = (*set, definition?);
        Some(Self {
            run,
            set,
            definition,
        })
    }

    fn check_objects(&self, cache: &mut Cache<'m>) {
        let (run, set) = (self.run, self.set);
        // Exporters also relate types in this way, which IFC2X3 does not allow and the view would hide.
        let related = (set.defines_occurrence()).filter_map(|it| {
            it.get(IfcRelDefinesByProperties::RELATED_OBJECTS)?
                .as_list()
        });
        let related = run
            .each(related.map(|list| list.iter()))
            .filter_map(|it| it.as_instance()?.downcast::<IfcObjectDefinition>());
        let types = set.defines_type().map(|ty| *ty);
        if let Some((object, fault)) =
            (related.chain(types)).find_map(|it| Some((it, self.misfit(it, cache)?)))
        {
            let message = format_args!(
                "it is attached to {}, but {fault}; move it, or rename it",
                object.instance()
            );
            run.report(&set, message);
        }
    }

    /// Why the set is not for that object.
    fn misfit(&self, object: IfcObjectDefinitionView<'m>, cache: &mut Cache<'m>) -> Option<String> {
        let Cache {
            entries,
            predefined_types,
        } = cache;
        let mut has_type = |needed: &str| {
            let given = (predefined_types.entry(object.number()))
                .or_insert_with(|| effective_predefined_type(&object));
            // IFC2X3 ties a few sets to kinds that their entity has no attribute for.
            object.get(predefined_type_name()).is_none()
                || given.is_some_and(|it| it.eq_ignore_ascii_case(needed))
        };
        let fits = |entity| {
            let entries = (entries.entry((self.definition.name(), entity)))
                .or_insert_with(|| self.definition.entries_for(entity).collect());
            (entries.iter()).any(|it| it.predefined_type.is_none_or(&mut has_type))
        };
        // IFC4 publishes its quantity sets without a template, and the service keeps them off types.
        let usual = (self.definition.is_quantity_set()).then_some(Template::OccurrenceDriven);
        match (
            self.definition.template().or(usual),
            is::<IfcTypeObject>(&object),
        ) {
            (Some(Template::TypeDrivenOnly), false) => Some("it is for types only".to_owned()),
            (Some(Template::OccurrenceDriven | Template::PerformanceDriven), true) => {
                Some("it is not for types".to_owned())
            }
            _ if object.entities().any(fits) => None,
            _ => Some(format!(
                "it is for {}",
                one_of(self.definition.applicability())
            )),
        }
    }

    /// Checks the name and the entity of a property or a quantity, and gives its definition if both
    /// are right.
    fn check_member(
        &self,
        list: &'static str,
        instance: &Instance<'m>,
        name: Option<&str>,
    ) -> Option<&'static Member> {
        let Some(member) = self.definition.member(name?) else {
            let message = format_args!(
                "{} (#{}) is not in the standard set; fix its name, or move it to a set of your \
                 own",
                quoted(name),
                instance.number()
            );
            self.run.report(&self.set, message);
            return None;
        };
        let entity = member.kind().entity();
        if instance.entity_name() != entity && !instance.is_a(entity) {
            let message = format_args!("{} is {instance}; make it an {entity}", member.name());
            self.run.report_in(&self.set, list, message);
            return None;
        }
        Some(member)
    }

    fn check_value(&self, property: &Instance<'m>, member: &Member) {
        let (run, list) = (self.run, IfcPropertySet::HAS_PROPERTIES.name());
        let (name, number) = (member.name(), property.number());
        match member.kind() {
            Kind::Single(wanted) => {
                if let Some(given) = written_type(property, IfcPropertySingleValue::NOMINAL_VALUE)
                    && !self.is_defined_as(given, wanted)
                {
                    let message = format_args!(
                        "{name} (#{number}) has the type {}; make it an {wanted}",
                        quoted(given)
                    );
                    run.report_in(&self.set, list, message);
                }
            }
            Kind::Enumerated(enumeration) => {
                let values = property
                    .downcast::<IfcPropertyEnumeratedValue>()
                    .and_then(|it| it.enumeration_values());
                let mut texts = run.each(values).map(|it| it.value().as_text());
                if let Some(text) =
                    texts.find(|text| !text.is_some_and(|it| enumeration.items().contains(&it)))
                {
                    let given = text.map_or("no text".to_owned(), |text| quoted(text).to_string());
                    let message = format_args!(
                        "{name} (#{number}) is {given}; use {}",
                        one_of(enumeration.items())
                    );
                    run.report_in(&self.set, list, message);
                }
            }
            _ => {}
        }
    }

    /// Whether a type is the wanted one or is defined by it, as a positive length is by a length.
    fn is_defined_as(&self, given: &str, wanted: &str) -> bool {
        given == wanted || {
            let given = self.run.model.schema().named_type(given);
            let mut definitions = std::iter::successors(given, |ty| match ty.shape() {
                TypeShape::Defined(underlying) => Some(underlying),
                _ => None,
            });
            definitions.any(|ty| ty.name() == Some(wanted))
        }
    }
}
