//! A schema with every name resolved.
//!
//! The schemas that the root takes names from are flattened into one [`Schema`], whose ids are
//! those of the generated tables. Expressions and algorithms keep their syntax trees here, and
//! [`algorithm`] lowers them.

pub(crate) mod algorithm;
mod entity;
mod lookup;
mod types;

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use express_parser::ast;

pub(crate) use entity::*;
pub(crate) use types::*;

/// Declares an id for each table of [`Schema`], with `schema[id]` and an iterator over all ids.
macro_rules! ids {
    ($($id:ident, $all:ident: $table:ident of $entry:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub usize);

        impl Index<$id> for Schema {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.0]
            }
        }

        impl IndexMut<$id> for Schema {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.0]
            }
        }

        impl Schema {
            #[allow(dead_code, reason = "not every table is walked whole")]
            pub fn $all(&self) -> impl Iterator<Item = $id> + use<> {
                (0..self.$table.len()).map($id)
            }
        }
    )*};
}

ids! {
    EntityId, entity_ids: entities of Entity;
    TypeId, type_ids: types of TypeDecl;
    AttributeId, attribute_ids: attributes of Attribute;
    ItemId, item_ids: items of Item;
    BoundId, bound_ids: bounds of ComputedBound;
    ConstantId, constant_ids: constants of Scoped<ast::Constant>;
    FunctionId, function_ids: functions of Scoped<ast::Function>;
    ProcedureId, procedure_ids: procedures of Scoped<ast::Procedure>;
    RuleId, rule_ids: rules of GlobalRule;
    ScopeId, scope_ids: scopes of Scope;
}

/// The root schema and everything it takes from others.
///
/// Declarations are sorted by the bytes of their upper-case names, which are unique among
/// entities and types.
#[derive(Debug, Default)]
pub(crate) struct Schema {
    pub name: String,
    pub entities: Vec<Entity>,
    pub types: Vec<TypeDecl>,
    pub attributes: Vec<Attribute>,
    pub items: Vec<Item>,
    pub bounds: Vec<ComputedBound>,
    pub constants: Vec<Scoped<ast::Constant>>,
    pub functions: Vec<Scoped<ast::Function>>,
    pub procedures: Vec<Scoped<ast::Procedure>>,
    pub rules: Vec<GlobalRule>,
    pub scopes: Vec<Scope>,
    /// From the annotations.
    pub xml: Option<crate::xml::Mapping>,
    pub pages: Option<crate::pages::Pages>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Declaration {
    Entity(EntityId),
    Type(TypeId),
    Constant(ConstantId),
    Function(FunctionId),
    Procedure(ProcedureId),
    Rule(RuleId),
}

/// The names of one `SCHEMA`, interfaced ones included, or those declared inside one algorithm.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    /// The enclosing scope; `None` for a `SCHEMA`.
    pub parent: Option<ScopeId>,
    /// The function, procedure or rule whose inside this is.
    pub owner: Option<Declaration>,
    /// By upper-case name, with the spelling used in this scope.
    pub names: HashMap<String, (String, Declaration)>,
}

/// A constant, function or procedure as it was written.
#[derive(Debug)]
pub(crate) struct Scoped<T> {
    /// Its name in the flattened schema.
    pub name: String,
    /// Where its names are looked up. An algorithm has a scope of its own.
    pub scope: ScopeId,
    /// The tree, less the nested declarations, which have ids of their own.
    pub syntax: T,
}

/// A `RULE`.
#[derive(Debug)]
pub(crate) struct GlobalRule {
    pub name: String,
    /// The rule's own scope.
    pub scope: ScopeId,
    /// The entities after `FOR`, each with the name its population goes by.
    pub populations: Vec<(ast::Ident, EntityId)>,
    pub rules: Vec<WhereRule>,
    /// The tree, less the nested declarations.
    pub syntax: ast::Rule,
}

/// One constraint of a `WHERE` clause.
#[derive(Debug)]
pub(crate) struct WhereRule {
    /// The label, or `WR` and the position if there is none. Unique within the declaration.
    pub label: String,
    pub expr: ast::Expr,
    pub defects: Vec<Defect>,
}

/// A known fault of the schema that makes a rule fail on good data.
#[derive(Debug)]
pub(crate) struct Defect {
    pub note: String,
    /// In the scope of the rule: TRUE for the violations that the fault explains. `None` for all.
    pub when: Option<ast::Expr>,
}

/// A declaration with a `WHERE` clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Entity(EntityId),
    Type(TypeId),
    Rule(RuleId),
}
