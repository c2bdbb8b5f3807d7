//! Attributes, groups, indexes and qualified enumeration items.

use express_parser::{Diagnostic, ast};

use super::scope::{Lowerer, excuse_as_left_out};
use super::{Attributes, Expr, ExprKind, Ty};
use crate::ir::{AttributeId, Declaration, EntityId, TypeId};
use crate::suggest::with_suggestion;

/// More attributes than this are not listed where they are read.
const MOST_LISTED: usize = 4;

impl Lowerer<'_> {
    pub(super) fn qualified(&mut self, base: &ast::Expr, qualifiers: &[ast::Qualifier]) -> Expr {
        if let (ast::ExprKind::Name(name), [ast::Qualifier::Attribute(item), rest @ ..]) =
            (&base.kind, qualifiers)
            && let Some(Declaration::Type(ty)) = self.schema.lookup(self.scope, &name.text)
            && self.schema.enumeration(ty).is_some()
            && !self
                .bound(name)
                .is_some_and(|it| it.ty.is_instance(self.schema))
        {
            let item = self.item_of(ty, item);
            return self.qualify(item, rest);
        }
        let base = self.expr(base);
        self.qualify(base, qualifiers)
    }

    pub(super) fn qualify(&mut self, base: Expr, qualifiers: &[ast::Qualifier]) -> Expr {
        qualifiers
            .iter()
            .fold(base, |base, qualifier| match qualifier {
                ast::Qualifier::Attribute(name) => self.attribute(base, name),
                ast::Qualifier::Index(index) if base.kind == ExprKind::Unset => {
                    self.expr(index);
                    base
                }
                ast::Qualifier::Group(name) => self.group(base, name),
                ast::Qualifier::Index(index) => {
                    let ty = base.ty.member(self.schema);
                    Expr::new(ExprKind::Index(Box::new([base, self.expr(index)])), ty)
                }
                ast::Qualifier::Range(first, last) => {
                    let ty = base.ty.member(self.schema);
                    Expr::new(
                        ExprKind::Range(Box::new([base, self.expr(first), self.expr(last)])),
                        ty,
                    )
                }
            })
    }

    fn item_of(&mut self, ty: TypeId, name: &ast::Ident) -> Expr {
        let items = self.schema.enumeration(ty).unwrap_or_default();
        if let Some((item, _)) = items.iter().find(|(_, spelling)| name.is(spelling)) {
            return Expr::new(ExprKind::Item(*item), Ty::Named(ty));
        }
        let error = Diagnostic::error(format!("`{}` has no item `{name}`", self.schema[ty].name));
        let spellings = items.iter().map(|(_, spelling)| spelling.as_str());
        self.report(with_suggestion(error, &name.text, spellings), name.span)
    }

    fn group(&mut self, base: Expr, name: &ast::Ident) -> Expr {
        let entity = match self.schema.lookup(self.scope, &name.text) {
            Some(Declaration::Entity(entity)) => entity,
            // A supertype from another schema need not be interfaced.
            _ => match self.schema.entity_named(&name.text) {
                Some(entity) => entity,
                None => {
                    let error = Diagnostic::error(format!("unknown entity `{name}`"));
                    let entities = self.declared(|it| matches!(it, Declaration::Entity(_)));
                    self.perhaps_left_out.push(self.shared.diagnostics.len());
                    return self.report(with_suggestion(error, &name.text, entities), name.span);
                }
            },
        };
        if base.kind == ExprKind::Unset {
            return base;
        }
        Expr::new(
            ExprKind::Group(Box::new(base), entity),
            Ty::Entity(Some(entity)),
        )
    }

    pub(super) fn attribute(&mut self, base: Expr, name: &ast::Ident) -> Expr {
        let schema = self.schema;
        if let Ty::Entity(Some(entity)) = base.ty.shape(schema)
            && let Some(member) = schema.member(entity, &name.text)
        {
            let base = self.without_idle_group(base, member.first);
            let kind = ExprKind::Attribute(Box::new(base), Attributes::Among(vec![member.first]));
            return Expr::new(kind, Ty::from(&schema[member.current].ty));
        }
        if base.kind == ExprKind::Unset {
            return base;
        }
        let namesakes = self
            .shared
            .namesakes
            .get(&name.key())
            .cloned()
            .unwrap_or_default();
        let candidates = self.reachable(&base.ty, &namesakes);
        if candidates.is_empty() {
            return self.no_attribute(&base.ty, name, !namesakes.is_empty());
        }
        let first = &schema[candidates[0]].ty;
        let ty = if candidates.iter().all(|&it| schema[it].ty == *first) {
            Ty::from(first)
        } else {
            Ty::Any
        };
        let attributes = if candidates.len() <= MOST_LISTED {
            Attributes::Among(candidates)
        } else {
            self.shared.used_namesakes.insert(name.key(), namesakes);
            Attributes::AllNamed(name.key())
        };
        Expr::new(ExprKind::Attribute(Box::new(base), attributes), ty)
    }

    /// Drops a group qualifier that cannot turn the value of `attribute` into `?`.
    fn without_idle_group(&self, base: Expr, attribute: AttributeId) -> Expr {
        match base.kind {
            ExprKind::Group(inner, group)
                if self.schema[attribute].entity == group
                    || matches!(inner.ty, Ty::Entity(Some(it)) if self.schema.is_a(it, group)) =>
            {
                *inner
            }
            kind => Expr::new(kind, base.ty),
        }
    }

    /// The entities of which a value of the type is at least one; `None` if it may be any.
    fn entities_of(&self, ty: &Ty) -> Option<Vec<EntityId>> {
        match ty.shape(self.schema) {
            Ty::Any | Ty::Entity(None) => None,
            Ty::Entity(Some(entity)) => Some(vec![entity]),
            Ty::Named(id) => Some(
                self.schema
                    .select(id)
                    .map_or(Vec::new(), |it| it.entities.clone()),
            ),
            _ => Some(Vec::new()),
        }
    }

    /// Those of `namesakes` that a value of the type can have: in a subtype, or failing that in
    /// another part of a complex instance.
    fn reachable(&self, ty: &Ty, namesakes: &[AttributeId]) -> Vec<AttributeId> {
        let schema = self.schema;
        let Some(entities) = self.entities_of(ty) else {
            return namesakes.to_vec();
        };
        let mut in_subtype = vec![false; schema.entities.len()];
        for entity in schema.entities.iter() {
            if entity
                .lineage
                .iter()
                .any(|it| entities.binary_search(it).is_ok())
            {
                entity.lineage.iter().for_each(|it| in_subtype[it.0] = true);
            }
        }
        let having = |test: &dyn Fn(EntityId) -> bool| -> Vec<AttributeId> {
            namesakes
                .iter()
                .copied()
                .filter(|&it| test(schema[it].entity))
                .collect()
        };
        let near = having(&|entity| in_subtype[entity.0]);
        if near.is_empty() {
            having(&|entity| schema[entity].lineage.iter().any(|it| in_subtype[it.0]))
        } else {
            near
        }
    }

    /// Reports an attribute that no value of the type has. It is taken for a slip, unless something
    /// suggests that it belongs to an entity that the schema leaves out.
    fn no_attribute(&mut self, ty: &Ty, name: &ast::Ident, has_namesake: bool) -> Expr {
        let schema = self.schema;
        let message = match ty {
            Ty::Entity(Some(id)) => format!("`{}` has no attribute `{name}`", schema[*id].name),
            Ty::Named(id) => format!("`{}` has no attribute `{name}`", schema[*id].name),
            Ty::Any | Ty::Entity(None) => format!("no entity has an attribute `{name}`"),
            other => format!("{} has no attribute `{name}`", other.noun(schema)),
        };
        let entities = self
            .entities_of(ty)
            .unwrap_or_else(|| schema.entity_ids().collect());
        let members = entities.iter().flat_map(|&entity| &schema[entity].members);
        let names = members.map(|it| schema[it.current].name.as_str());
        let mut fault = with_suggestion(Diagnostic::error(message), &name.text, names)
            .with_label(name.span, "");
        let (is_open, looks_misspelt) = (
            ty.is_open(schema) || matches!(ty, Ty::Entity(None)),
            fault.help.is_some(),
        );
        if has_namesake || (is_open && !looks_misspelt) {
            excuse_as_left_out(&mut fault);
        } else if is_open || !looks_misspelt {
            self.perhaps_left_out.push(self.shared.diagnostics.len());
        }
        self.shared.diagnostics.push(fault);
        Expr::UNSET
    }
}
