//! Attributes, their redeclarations, and the clauses that name them.

use express_parser::{Diagnostic, ast};

use super::{Distinct, Resolver, duplicate};
use crate::ir::*;
use crate::suggest::with_suggestion;

impl Resolver<'_> {
    pub(super) fn attributes(&mut self, syntax: &[ast::Entity]) {
        let names: Vec<_> = self
            .schema
            .entity_ids()
            .map(|id| self.declare_attributes(id, &syntax[id.0]))
            .collect();
        let mut supertypes_first: Vec<_> = self.schema.entity_ids().collect();
        supertypes_first.sort_by_key(|&id| self.schema[id].lineage.len());
        for id in supertypes_first {
            self.redeclarations(id, &names[id.0]);
            self.schema[id].members = self.members(id);
        }
        for id in self.schema.entity_ids() {
            let explicit = syntax[id.0].explicit.iter().map(|attribute| &attribute.ty);
            let types = explicit.chain(syntax[id.0].derived.iter().map(|attribute| &attribute.ty));
            for (attribute, ty) in self.schema[id].attributes.clone().into_iter().zip(types) {
                self.schema[attribute].ty = self.ty(Owner::Entity(id), ty);
            }
        }
        for (id, entity) in self.schema.entity_ids().zip(syntax) {
            let inverses = self.schema[id].attributes.clone().into_iter().rev();
            for (attribute, inverse) in inverses.zip(entity.inverse.iter().rev()) {
                self.inverse(attribute, inverse);
            }
            self.unique_rules(id, &entity.unique_rules);
        }
    }

    /// Gives each attribute its id, and returns the names as written.
    fn declare_attributes<'a>(
        &mut self,
        entity: EntityId,
        syntax: &'a ast::Entity,
    ) -> Vec<&'a ast::AttributeName> {
        let mut names = Vec::new();
        let mut declare = |name: &'a ast::AttributeName, kind, text| {
            let id = AttributeId(self.schema.attributes.len());
            let ast::Ident {
                text: visible,
                span,
            } = name.visible().clone();
            self.schema.attributes.push(Attribute {
                name: visible,
                span,
                entity,
                ty: Type::Generic,
                kind,
                redeclares: None,
                deprecation: None,
                text,
            });
            self.schema[entity].attributes.push(id);
            names.push(name);
        };
        for it in &syntax.explicit {
            let kind = if it.optional {
                AttributeKind::Optional
            } else {
                AttributeKind::Required
            };
            declare(&it.name, kind, it.to_string());
        }
        for it in &syntax.derived {
            declare(
                &it.name,
                AttributeKind::Derived(it.value.clone()),
                it.to_string(),
            );
        }
        for it in &syntax.inverse {
            // The target is looked up once every entity has its attributes.
            declare(
                &it.name,
                AttributeKind::Inverse(AttributeId(0)),
                it.to_string(),
            );
        }
        names
    }

    fn redeclarations(&mut self, entity: EntityId, names: &[&ast::AttributeName]) {
        let own = self.schema[entity].attributes.clone();
        let mut distinct = Distinct::default();
        for (&id, name) in own.iter().zip(names) {
            if name.supertype.is_none() || name.renamed.is_some() {
                self.diagnostics
                    .extend(distinct.insert("attribute", name.visible()).err());
                self.check_hiding(entity, name);
            }
            let Some(group) = &name.supertype else {
                continue;
            };
            let Some(supertype) = self.supertype(entity, group, false) else {
                continue;
            };
            let Some(member) = self.member(supertype, &name.name) else {
                continue;
            };
            match own
                .iter()
                .find(|&&other| self.schema[other].redeclares == Some(member.first))
            {
                Some(&other) => {
                    self.report(duplicate(
                        "redeclaration of",
                        &name.name,
                        self.schema[other].span,
                    ));
                }
                None => self.redeclare(id, member),
            }
        }
    }

    fn redeclare(&mut self, id: AttributeId, inherited: Member) {
        let (new, old) = (&self.schema[id], &self.schema[inherited.current]);
        let noun = |attribute: &Attribute| match attribute.kind {
            AttributeKind::Required => "required",
            AttributeKind::Optional => "optional",
            AttributeKind::Derived(_) => "derived",
            AttributeKind::Inverse(_) => "inverse",
        };
        if noun(new) == noun(old)
            || (old.is_explicit() && new.is_derived())
            || (old.is_optional() && new.is_explicit())
        {
            self.schema[id].redeclares = Some(inherited.first);
            return;
        }
        let message = format!(
            "`{}` is {} and cannot become {}",
            old.name,
            noun(old),
            noun(new)
        );
        let error = Diagnostic::error(message).with_label(new.span, "redeclared here");
        self.report(error.with_label(old.span, "inherited from here"));
    }

    fn check_hiding(&mut self, entity: EntityId, name: &ast::AttributeName) {
        let new = name.visible();
        let supertypes = self.schema[entity].supertypes.iter();
        let inherited = supertypes.flat_map(|&supertype| &self.schema[supertype].members);
        let mut inherited = inherited.map(|member| &self.schema[member.current]);
        if name.supertype.is_none()
            && let Some(old) = inherited.find(|old| new.is(&old.name))
        {
            let owner = &self.schema[old.entity].name;
            self.report(
                Diagnostic::warning(format!("`{new}` hides an attribute of `{owner}`"))
                    .with_label(new.span, "this is a second attribute of that name")
                    .with_label(old.span, "inherited from here")
                    .with_help(format!("to redeclare it, write `SELF\\{owner}.{new}`")),
            );
        }
    }

    /// Where the two sides of a diamond both redeclare an attribute, the stricter kind holds, and
    /// else the later one.
    fn members(&self, entity: EntityId) -> Vec<Member> {
        let strictness = |id: AttributeId| match self.schema[id].kind {
            AttributeKind::Optional => 0,
            AttributeKind::Required | AttributeKind::Inverse(_) => 1,
            AttributeKind::Derived(_) => 2,
        };
        let mut members: Vec<Member> = Vec::new();
        for &id in self.schema[entity]
            .lineage
            .iter()
            .flat_map(|&it| &self.schema[it].attributes)
        {
            let Some(first) = self.schema[id].redeclares else {
                members.push(Member {
                    first: id,
                    current: id,
                });
                continue;
            };
            if let Some(member) = members.iter_mut().find(|member| member.first == first)
                && strictness(id) >= strictness(member.current)
            {
                member.current = id;
            }
        }
        members
    }

    /// The entity called `name`, which must be above `entity`, or `entity` itself if `or_itself`.
    fn supertype(
        &mut self,
        entity: EntityId,
        name: &ast::Ident,
        or_itself: bool,
    ) -> Option<EntityId> {
        let found = self.entity(self.schema[entity].scope, name)?;
        if self.schema.is_a(entity, found) && (or_itself || found != entity) {
            return Some(found);
        }
        let message = format!(
            "`{name}` is not a supertype of `{}`",
            self.schema[entity].name
        );
        self.report(Diagnostic::error(message).with_label(name.span, ""));
        None
    }

    fn member(&mut self, entity: EntityId, name: &ast::Ident) -> Option<Member> {
        let member = self.schema.member(entity, &name.text);
        if member.is_none() {
            let Entity {
                name: owner,
                members,
                ..
            } = &self.schema[entity];
            let error = Diagnostic::error(format!("`{owner}` has no attribute `{name}`"));
            let known = members
                .iter()
                .map(|member| self.schema[member.current].name.as_str());
            self.report(with_suggestion(
                error.with_label(name.span, ""),
                &name.text,
                known,
            ));
        }
        member
    }

    fn inverse(&mut self, id: AttributeId, syntax: &ast::InverseAttribute) -> Option<()> {
        let entity = self.schema[id].entity;
        let referrer = self.entity(self.schema[entity].scope, &syntax.entity)?;
        self.schema[id].ty = match syntax.aggregate {
            None => Type::Entity(referrer),
            Some(kind) => {
                let (lower, upper) =
                    self.bounds(Owner::Entity(entity), kind, syntax.bounds.as_ref());
                let (unique, optional, member) = (false, false, Type::Entity(referrer));
                Type::Aggregate(Box::new(Aggregate {
                    kind,
                    lower,
                    upper,
                    unique,
                    optional,
                    member,
                }))
            }
        };
        let owner = match &syntax.owner {
            Some(name) => {
                let owner = self.entity(self.schema[entity].scope, name)?;
                if !self.schema.is_a(referrer, owner) {
                    let message = format!("`{name}` is not a supertype of `{}`", syntax.entity);
                    self.report(Diagnostic::error(message).with_label(name.span, ""));
                }
                owner
            }
            None => referrer,
        };
        let (name, member) = (&syntax.attribute, self.member(owner, &syntax.attribute)?);
        self.schema[id].kind = AttributeKind::Inverse(member.first);
        let target = &self.schema[member.first];
        let diagnostic = if !target.is_explicit() {
            Diagnostic::error(format!("`{name}` is not an explicit attribute"))
        } else if !self.can_refer_to(&target.ty, entity, &mut Vec::new()) {
            Diagnostic::warning(format!(
                "`{name}` cannot refer to `{}`",
                self.schema[entity].name
            ))
        } else {
            return Some(());
        };
        let diagnostic = diagnostic.with_label(name.span, "so it has no inverse here");
        self.report(diagnostic.with_label(target.span, "declared here"));
        None
    }

    /// Whether a value of `ty` can be or hold an instance of `entity`, complex ones included.
    fn can_refer_to(&self, ty: &Type, entity: EntityId, seen: &mut Vec<TypeId>) -> bool {
        match *ty {
            Type::Entity(other) => {
                let related = |subtype: &Entity| {
                    subtype.lineage.contains(&entity) && subtype.lineage.contains(&other)
                };
                self.schema[entity]
                    .lineage
                    .iter()
                    .any(|&root| self.schema.is_a(other, root))
                    || self.schema.entities.iter().any(related)
            }
            Type::Aggregate(ref aggregate) => self.can_refer_to(&aggregate.member, entity, seen),
            Type::Named(id) if !seen.contains(&id) => {
                seen.push(id);
                match &self.schema[id].kind {
                    TypeKind::Defined(inner) => self.can_refer_to(inner, entity, seen),
                    TypeKind::Select(select) => select
                        .members
                        .iter()
                        .any(|member| self.can_refer_to(member, entity, seen)),
                    TypeKind::Enumeration(_) => false,
                }
            }
            Type::Generic => true,
            _ => false,
        }
    }

    fn unique_rules(&mut self, entity: EntityId, rules: &[ast::UniqueRule]) {
        let written: Vec<_> = rules.iter().map(|rule| rule.label.as_ref()).collect();
        for (label, rule) in self.labels("UR", &written).into_iter().zip(rules) {
            let attributes = rule.attributes.iter().filter_map(|name| {
                let owner = match &name.supertype {
                    Some(group) => self.supertype(entity, group, true)?,
                    None => entity,
                };
                Some(self.member(owner, &name.name)?.first)
            });
            let attributes = attributes.collect();
            self.schema[entity]
                .unique
                .push(UniqueRule { label, attributes });
        }
    }
}
