//! Gives every declaration its scope, its name in the flattened schema and its id.

use std::collections::{BTreeMap, HashSet};
use std::mem::take;

use express_parser::ast;

use super::{Distinct, Resolver, interfaces};
use crate::ir::*;

/// The trees that later steps resolve, by id.
#[derive(Default)]
pub(super) struct Syntax {
    pub entities: Vec<ast::Entity>,
    pub types: Vec<ast::TypeDecl>,
    pub constraints: Vec<(ScopeId, ast::SubtypeConstraint)>,
}

/// A declaration that has no id yet.
pub(super) struct Pending {
    pub syntax: ast::Declaration,
    /// Where its own names are looked up.
    scope: ScopeId,
    /// The schema or algorithm that holds it.
    holder: String,
}

/// A name in a scope.
#[derive(Clone)]
pub(super) struct Binding {
    pub name: ast::Ident,
    /// The position of the [`Pending`].
    pub target: usize,
    /// Declared or taken with `USE`, and so passed on to those who take all names.
    pub passed_on: bool,
}

/// The bindings of a scope, by upper-case name.
pub(super) type Bindings = BTreeMap<String, Binding>;

#[derive(Default)]
struct Gathered {
    pending: Vec<Pending>,
    scopes: Vec<Bindings>,
}

impl Resolver<'_> {
    pub(super) fn declare(&mut self, mut schemas: Vec<ast::Schema>) -> Syntax {
        self.schema.name = schemas[0].name.text.clone();
        let mut gathered = Gathered::default();
        // The scope of each schema has the schema's position.
        let scopes: Vec<_> = schemas
            .iter()
            .map(|_| self.open(None, &mut gathered))
            .collect();
        for (schema, scope) in schemas.iter_mut().zip(scopes) {
            self.gather(
                take(&mut schema.declarations),
                scope,
                &schema.name.text,
                &mut gathered,
            );
        }
        let Gathered {
            pending,
            mut scopes,
        } = gathered;
        interfaces::bind(&schemas, &pending, &mut scopes, self.diagnostics);

        let names = flat_names(&pending, &scopes[0]);
        let mut ids = vec![None; pending.len()];
        let mut sorted: Vec<_> = names.into_iter().zip(pending).enumerate().collect();
        sorted.sort_by_cached_key(|(_, (name, _))| name.to_ascii_uppercase());
        let mut syntax = Syntax::default();
        for (index, (name, declaration)) in sorted {
            ids[index] = self.add(name, declaration, &mut syntax);
        }
        for (scope, bindings) in self.schema.scopes.iter_mut().zip(scopes) {
            let names = bindings.into_iter().filter_map(|(key, binding)| {
                Some((key, (binding.name.text, ids[binding.target]?)))
            });
            scope.names = names.collect();
        }
        syntax
    }

    fn open(&mut self, parent: Option<ScopeId>, gathered: &mut Gathered) -> ScopeId {
        self.schema.scopes.push(Scope {
            parent,
            ..Scope::default()
        });
        gathered.scopes.push(Bindings::new());
        ScopeId(gathered.scopes.len() - 1)
    }

    fn gather(
        &mut self,
        declarations: Vec<ast::Declaration>,
        outer: ScopeId,
        holder: &str,
        gathered: &mut Gathered,
    ) {
        let mut names = Distinct::default();
        for mut syntax in declarations {
            let name = syntax.name().clone();
            if let Err(diagnostic) = names.insert("name", &name) {
                self.report(diagnostic);
                continue;
            }
            let mut scope = outer;
            if let ast::Declaration::Function(ast::Function { body, .. })
            | ast::Declaration::Procedure(ast::Procedure { body, .. })
            | ast::Declaration::Rule(ast::Rule { body, .. }) = &mut syntax
            {
                scope = self.open(Some(outer), gathered);
                self.gather(take(&mut body.declarations), scope, &name.text, gathered);
            }
            let target = gathered.pending.len();
            gathered.scopes[outer.0].insert(
                name.key(),
                Binding {
                    name,
                    target,
                    passed_on: true,
                },
            );
            gathered.pending.push(Pending {
                syntax,
                scope,
                holder: holder.to_owned(),
            });
        }
    }

    fn add(&mut self, name: String, pending: Pending, later: &mut Syntax) -> Option<Declaration> {
        let scope = pending.scope;
        let declaration = match pending.syntax {
            ast::Declaration::Entity(mut syntax) => {
                let rules = self.where_rules(take(&mut syntax.where_rules));
                self.schema.entities.push(Entity {
                    name,
                    scope,
                    is_abstract: syntax.is_abstract,
                    supertypes: Vec::new(),
                    subtypes: Vec::new(),
                    lineage: Vec::new(),
                    attributes: Vec::new(),
                    members: Vec::new(),
                    unique: Vec::new(),
                    rules,
                    constraints: Vec::new(),
                    deprecation: None,
                });
                later.entities.push(syntax);
                Declaration::Entity(EntityId(later.entities.len() - 1))
            }
            ast::Declaration::Type(mut syntax) => {
                let rules = self.where_rules(take(&mut syntax.where_rules));
                self.schema.types.push(TypeDecl {
                    name,
                    scope,
                    kind: TypeKind::Defined(Type::Generic),
                    rules,
                    deprecation: None,
                    deprecated_items: Default::default(),
                    text: syntax.underlying.to_string(),
                });
                later.types.push(syntax);
                Declaration::Type(TypeId(later.types.len() - 1))
            }
            ast::Declaration::SubtypeConstraint(syntax) => {
                later.constraints.push((scope, syntax));
                return None;
            }
            ast::Declaration::Constant(syntax) => {
                self.schema.constants.push(Scoped {
                    name,
                    scope,
                    syntax,
                });
                Declaration::Constant(ConstantId(self.schema.constants.len() - 1))
            }
            ast::Declaration::Function(syntax) => {
                self.schema.functions.push(Scoped {
                    name,
                    scope,
                    syntax,
                });
                Declaration::Function(FunctionId(self.schema.functions.len() - 1))
            }
            ast::Declaration::Procedure(syntax) => {
                self.schema.procedures.push(Scoped {
                    name,
                    scope,
                    syntax,
                });
                Declaration::Procedure(ProcedureId(self.schema.procedures.len() - 1))
            }
            ast::Declaration::Rule(syntax) => {
                let rules = self.where_rules(syntax.where_rules.clone());
                let populations = Vec::new();
                self.schema.rules.push(GlobalRule {
                    name,
                    scope,
                    populations,
                    rules,
                    syntax,
                });
                Declaration::Rule(RuleId(self.schema.rules.len() - 1))
            }
        };
        if let Declaration::Function(_) | Declaration::Procedure(_) | Declaration::Rule(_) =
            declaration
        {
            self.schema[scope].owner = Some(declaration);
        }
        Some(declaration)
    }
}

/// What the root schema can see goes by the name it has there, as it does in a Part 21 file.
/// Anything else keeps its own name if that is free, and takes its holder's as a prefix if not.
fn flat_names(pending: &[Pending], root: &Bindings) -> Vec<String> {
    let mut in_root: Vec<Option<&ast::Ident>> = vec![None; pending.len()];
    for Binding { name, target, .. } in root.values() {
        let own = pending[*target].syntax.name();
        if own.is(&name.text) {
            in_root[*target] = Some(own);
        } else {
            in_root[*target].get_or_insert(name);
        }
    }
    let mut taken: HashSet<_> = in_root.iter().flatten().map(|name| name.key()).collect();
    let names = pending
        .iter()
        .zip(in_root)
        .map(|(declaration, in_root)| match in_root {
            Some(name) => name.text.clone(),
            None => {
                let mut name = declaration.syntax.name().text.clone();
                while !taken.insert(name.to_ascii_uppercase()) {
                    name = format!("{}_{name}", declaration.holder);
                }
                name
            }
        });
    names.collect()
}
