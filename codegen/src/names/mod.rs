//! The Rust name of everything in a schema.
//!
//! Paths are written as from the root of the generated module. The emitter adds the `use` lines
//! that each file needs for them.

mod case;
mod members;

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::annotations::WordBreaks;
use crate::ir::*;

pub(crate) use case::{Namespace, camel, shouty, snake};
pub(crate) use members::accessor;

/// The module's own types, and what its code takes from the prelude.
pub(crate) const RESERVED_TYPES: &[&str] = &[
    "Model", "Schema", "Option", "Some", "None", "Result", "Ok", "Err", "Vec", "Box", "String",
    "From", "Into", "Default", "Clone", "Copy",
];

/// Module names that would hide a crate, and file names that Windows refuses.
pub(crate) const RESERVED_FILES: &[&str] = &[
    "core",
    "std",
    "express_runtime",
    "rt",
    "con",
    "prn",
    "aux",
    "nul",
    "com1",
    "com2",
    "com3",
    "com4",
    "com5",
    "com6",
    "com7",
    "com8",
    "com9",
    "lpt1",
    "lpt2",
    "lpt3",
    "lpt4",
    "lpt5",
    "lpt6",
    "lpt7",
    "lpt8",
    "lpt9",
];

/// The names that go with an entity or a type.
struct TypeNames {
    owned: String,
    /// Entities and `SELECT`s have one.
    view: Option<String>,
    id: String,
}

/// The Rust names of one schema.
pub(crate) struct Names {
    entities: Vec<TypeNames>,
    types: Vec<TypeNames>,
    attribute_ids: Vec<String>,
    item_ids: Vec<String>,
    members: Vec<HashMap<AttributeId, String>>,
    variants: HashMap<(TypeId, ItemId), String>,
    modules: HashMap<Owner, String>,
    rules: HashMap<Owner, Vec<String>>,
    functions: Vec<String>,
    procedures: Vec<String>,
    constants: Vec<String>,
}

impl Names {
    pub fn new(schema: &Schema, words: &WordBreaks) -> Self {
        let (entities, types) = type_names(schema);
        let mut modules = Namespace::reserving(RESERVED_FILES);
        let mut algorithms = Namespace::reserving(RESERVED_FILES);
        let attribute_ids = schema.attributes.iter();
        Self {
            entities,
            types,
            attribute_ids: distinct(
                attribute_ids.map(|it| shouty(&format!("{}_{}", schema[it.entity].name, it.name))),
            ),
            item_ids: distinct(schema.items.iter().map(|item| shouty(&item.name))),
            members: members::name_members(schema),
            variants: variant_names(schema, words),
            modules: (schema.owners())
                .map(|owner| (owner, modules.claim(snake(schema.owner_name(owner)))))
                .collect(),
            rules: (schema.owners())
                .map(|owner| {
                    let rules = schema.where_rules(owner).iter();
                    (owner, distinct(rules.map(|rule| snake(&rule.label))))
                })
                .collect(),
            functions: schema
                .functions
                .iter()
                .map(|it| algorithms.claim(snake(&it.name)))
                .collect(),
            procedures: (schema.procedures.iter())
                .map(|it| algorithms.claim(snake(&it.name)))
                .collect(),
            constants: distinct(schema.constants.iter().map(|it| snake(&it.name))),
        }
    }

    /// The struct: `Window`.
    pub fn entity(&self, id: EntityId) -> Ident {
        ident(&self.entities[id.0].owned)
    }

    /// The view: `WindowView`.
    pub fn view(&self, id: EntityId) -> Ident {
        ident(
            self.entities[id.0]
                .view
                .as_deref()
                .expect("entities have views"),
        )
    }

    /// The newtype or enum: `Label`.
    pub fn ty(&self, id: TypeId) -> Ident {
        ident(&self.types[id.0].owned)
    }

    /// The view of a `SELECT` or of a type defined as one: `ValueView`.
    pub fn type_view(&self, id: TypeId) -> Option<Ident> {
        self.types[id.0].view.as_deref().map(ident)
    }

    /// `entity::WINDOW`
    pub fn entity_id(&self, id: EntityId) -> TokenStream {
        let name = self.entity_constant(id);
        quote!(entity::#name)
    }

    /// `ty::LABEL`
    pub fn type_id(&self, id: TypeId) -> TokenStream {
        let name = self.type_constant(id);
        quote!(ty::#name)
    }

    /// `attr::WINDOW_OVERALL_HEIGHT`
    pub fn attribute_id(&self, id: AttributeId) -> TokenStream {
        let name = self.attribute_constant(id);
        quote!(attr::#name)
    }

    /// `item::SKYLIGHT`
    pub fn item_id(&self, id: ItemId) -> TokenStream {
        let name = self.item_constant(id);
        quote!(item::#name)
    }

    pub fn entity_constant(&self, id: EntityId) -> Ident {
        ident(&self.entities[id.0].id)
    }

    pub fn type_constant(&self, id: TypeId) -> Ident {
        ident(&self.types[id.0].id)
    }

    pub fn attribute_constant(&self, id: AttributeId) -> Ident {
        ident(&self.attribute_ids[id.0])
    }

    pub fn item_constant(&self, id: ItemId) -> Ident {
        ident(&self.item_ids[id.0])
    }

    /// The field and the view's method for a member of `entity`.
    pub fn member(&self, entity: EntityId, member: Member) -> Ident {
        ident(&self.members[entity.0][&member.first])
    }

    /// The variant for an item of the enumeration `ty`.
    pub fn variant(&self, ty: TypeId, item: ItemId) -> Ident {
        ident(&self.variants[&(ty, item)])
    }

    /// The stem of the declaration's file, and its module under `rules`: `window`.
    pub fn module(&self, owner: Owner) -> Ident {
        ident(&self.modules[&owner])
    }

    /// The public function for the `WHERE` rule at `index`.
    pub fn rule(&self, owner: Owner, index: usize) -> Ident {
        ident(&self.rules[&owner][index])
    }

    /// The function's name under `functions`, and the stem of its file.
    pub fn function(&self, id: FunctionId) -> Ident {
        ident(&self.functions[id.0])
    }

    /// The procedure's name under `functions`, and the stem of its file.
    pub fn procedure(&self, id: ProcedureId) -> Ident {
        ident(&self.procedures[id.0])
    }

    /// The function under `constants` that gives the constant's value.
    pub fn constant(&self, id: ConstantId) -> Ident {
        ident(&self.constants[id.0])
    }

    /// The structs, enums and views at the root of the module.
    pub fn exported(&self) -> impl Iterator<Item = &str> {
        (self.entities.iter().chain(&self.types))
            .flat_map(|names| [Some(names.owned.as_str()), names.view.as_deref()])
            .flatten()
    }
}

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut namespace = Namespace::default();
    names.map(|name| namespace.claim(name)).collect()
}

/// The schema's own names come first: of `drawing` and `drawing_view`, the second keeps
/// `DrawingView` and the view of the first becomes `DrawingRef`.
fn type_names(schema: &Schema) -> (Vec<TypeNames>, Vec<TypeNames>) {
    let mut namespace = Namespace::reserving(RESERVED_TYPES);
    let mut declare = |names: Vec<&str>, noun: &str| -> Vec<TypeNames> {
        let ids = distinct(names.iter().map(|name| shouty(name)));
        let owned = names.iter().map(|name| match camel(name) {
            name if RESERVED_TYPES.contains(&name.as_str()) => namespace.claim(name + noun),
            name => namespace.claim(name),
        });
        owned
            .zip(ids)
            .map(|(owned, id)| TypeNames {
                owned,
                view: None,
                id,
            })
            .collect()
    };
    let mut entities = declare(
        schema.entities.iter().map(|it| &*it.name).collect(),
        "Entity",
    );
    let mut types = declare(schema.types.iter().map(|it| &*it.name).collect(), "Type");

    let selects = schema
        .type_ids()
        .zip(&mut types)
        .filter(|(id, _)| schema.select(*id).is_some());
    for names in entities.iter_mut().chain(selects.map(|(_, names)| names)) {
        names.view = Some(namespace.claim_view(&names.owned));
    }
    (entities, types)
}

fn variant_names(schema: &Schema, words: &WordBreaks) -> HashMap<(TypeId, ItemId), String> {
    let mut variants = HashMap::new();
    for ty in schema.type_ids() {
        let TypeKind::Enumeration(items) = &schema[ty].kind else {
            continue;
        };
        let mut namespace = Namespace::reserving(&["ALL"]);
        for (item, spelling) in items {
            variants.insert((ty, *item), namespace.claim(words.variant(spelling)));
        }
    }
    variants
}
