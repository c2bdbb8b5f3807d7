//! Finding things in the tables, by id and by name.

use std::cmp::Ordering;

use crate::tables::{
    AttributeDef, AttributeId, EntityDef, EntityId, ItemId, Tables, Type, TypeDef, TypeId, TypeKind,
};

/// The schema in which a header is read, before the file's own is known.
pub static NO_SCHEMA: Tables = Tables {
    name: "",
    entities: &[],
    types: &[],
    attributes: &[],
    items: &[],
    global_rules: &[],
    deprecated_attributes: &[],
    deprecated_items: &[],
};

impl Tables {
    /// The declaration of an entity.
    #[inline]
    pub fn entity(&self, id: EntityId) -> &'static EntityDef {
        self.entities[usize::from(id.0)]
    }

    /// The declaration of a type.
    #[inline]
    pub fn named(&self, id: TypeId) -> &'static TypeDef {
        self.types[usize::from(id.0)]
    }

    /// The declaration of an attribute.
    #[inline]
    pub fn attribute(&self, id: AttributeId) -> &'static AttributeDef {
        self.attributes[usize::from(id.0)]
    }

    /// The name of an enumeration item.
    #[inline]
    pub fn item(&self, id: ItemId) -> &'static str {
        self.items[usize::from(id.0)]
    }

    /// The first declaration of an attribute that may be a redeclaration.
    #[inline]
    pub fn first_declaration(&self, id: AttributeId) -> AttributeId {
        self.attribute(id).redeclares.unwrap_or(id)
    }

    /// The entity of that name, in any case.
    pub fn find_entity(&self, name: &[u8]) -> Option<EntityId> {
        find(self.entities, name, |entity| entity.name).map(EntityId)
    }

    /// The type of that name, in any case.
    pub fn find_type(&self, name: &[u8]) -> Option<TypeId> {
        find(self.types, name, |named| named.name).map(TypeId)
    }

    /// The enumeration item of that name, in any case.
    pub fn find_item(&self, name: &[u8]) -> Option<ItemId> {
        find(self.items, name, |item| item).map(ItemId)
    }

    /// Looks through defined types. A [`Type::Named`] that remains is an enumeration or a `SELECT`.
    #[inline]
    pub fn underlying(&self, mut ty: Type) -> Type {
        while let Type::Named(id) = ty
            && let TypeKind::Defined(inner) = self.named(id).kind
        {
            ty = inner;
        }
        ty
    }

    /// The entities with all their supertypes, each once, supertypes first as Part 21 orders them.
    pub fn lineage(&self, entities: &[EntityId]) -> Vec<EntityId> {
        fn visit(tables: &Tables, entity: EntityId, lineage: &mut Vec<EntityId>) {
            if !lineage.contains(&entity) {
                for &supertype in tables.entity(entity).supertypes {
                    visit(tables, supertype, lineage);
                }
                lineage.push(entity);
            }
        }
        let mut lineage = Vec::new();
        entities
            .iter()
            .for_each(|&entity| visit(self, entity, &mut lineage));
        lineage
    }
}

pub(crate) fn find<T>(sorted: &[T], name: &[u8], name_of: impl Fn(&T) -> &str) -> Option<u16> {
    let order = |entry: &T| -> Ordering {
        let upper = u8::to_ascii_uppercase;
        name_of(entry)
            .as_bytes()
            .iter()
            .map(upper)
            .cmp(name.iter().map(upper))
    };
    sorted
        .binary_search_by(order)
        .ok()
        .map(|position| position as u16)
}
