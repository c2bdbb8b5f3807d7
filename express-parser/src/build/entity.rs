use super::{Builder, Built, Children, Pair, R};
use crate::Diagnostic;
use crate::ast::*;

impl Builder<'_> {
    pub(super) fn entity(&mut self, pair: Pair) -> Built<Entity> {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let name = self.ident(children.required());
        let is_abstract = children.has(R::ABSTRACT);
        let supertype_of = children
            .next_if(R::supertype_clause)
            .and_then(|clause| self.supertype_clause(clause, is_abstract));
        let subtype_of = self.idents(
            children
                .next_if(R::subtype_clause)
                .map(|clause| Children::of(clause).required()),
        );
        let mut explicit = Vec::new();
        for line in children.next_while(R::explicit_attribute) {
            self.explicit_attributes(line, &mut explicit)?;
        }
        let derived = children
            .next_while(R::derived_attribute)
            .map(|it| self.derived_attribute(it))
            .collect::<Built<_>>()?;
        let inverse = children
            .next_while(R::inverse_attribute)
            .map(|it| self.inverse_attribute(it))
            .collect::<Built<_>>()?;
        let unique_rules = children
            .next_while(R::unique_rule)
            .map(|it| self.unique_rule(it))
            .collect();
        let where_rules = self.where_rules(&mut children)?;
        Ok(Entity {
            name,
            is_abstract,
            supertype_of,
            subtype_of,
            explicit,
            derived,
            inverse,
            unique_rules,
            where_rules,
            span,
        })
    }

    fn supertype_clause(&mut self, pair: Pair, is_abstract: bool) -> Option<SupertypeExpr> {
        let span = self.span(&pair);
        let subtypes = Children::of(pair).next();
        if subtypes.is_none() && !is_abstract {
            self.warnings.push(
                Diagnostic::warning("`SUPERTYPE` has no `OF (...)` after it")
                    .with_label(span, "ignored")
                    .with_help("list the subtypes, write `ABSTRACT SUPERTYPE`, or remove the word"),
            );
        }
        subtypes.map(|it| self.supertype_expression(it))
    }

    fn supertype_expression(&self, pair: Pair) -> SupertypeExpr {
        let rule = pair.as_rule();
        if rule == R::name {
            return SupertypeExpr::Entity(self.ident(pair));
        }
        let mut terms: Vec<_> = Children::of(pair)
            .map(|term| self.supertype_expression(term))
            .collect();
        match rule {
            R::one_of => SupertypeExpr::OneOf(terms),
            _ if terms.len() == 1 => terms.remove(0),
            R::supertype_factor => SupertypeExpr::And(terms),
            _ => SupertypeExpr::AndOr(terms),
        }
    }

    fn attribute_name(&self, pair: Pair) -> AttributeName {
        let mut children = Children::of(pair);
        AttributeName {
            supertype: children
                .has(R::SELF_)
                .then(|| self.ident(children.required())),
            name: self.ident(children.required()),
            renamed: children.next().map(|name| self.ident(name)),
        }
    }

    fn explicit_attributes(&mut self, pair: Pair, into: &mut Vec<ExplicitAttribute>) -> Built<()> {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let names: Vec<_> = children
            .next_while(R::attribute_name)
            .map(|it| self.attribute_name(it))
            .collect();
        let optional = children.has(R::OPTIONAL);
        let ty = self.shared(names.len(), children.required(), Self::data_type)?;
        into.extend(names.into_iter().map(|name| ExplicitAttribute {
            name,
            optional,
            ty: ty.clone(),
            span,
        }));
        Ok(())
    }

    fn derived_attribute(&mut self, pair: Pair) -> Built<DerivedAttribute> {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        Ok(DerivedAttribute {
            name: self.attribute_name(children.required()),
            ty: self.data_type(children.required())?,
            value: self.expression(children.required())?,
            span,
        })
    }

    fn inverse_attribute(&mut self, pair: Pair) -> Built<InverseAttribute> {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let name = self.attribute_name(children.required());
        let aggregate = if children.has(R::SET) {
            Some(AggregateKind::Set)
        } else {
            children.has(R::BAG).then_some(AggregateKind::Bag)
        };
        let bounds = self.bounds(&mut children)?;
        let entity = self.ident(children.required());
        if let Some(word) = children.next_if(R::SELF_) {
            self.warnings.push(
                Diagnostic::warning("`SELF\\` has no meaning after `FOR`")
                    .with_label(self.span(&word), "ignored")
                    .with_help("write `FOR entity.attribute`"),
            );
        }
        let after_for = self.ident(children.required());
        let (owner, attribute) = match children.next() {
            Some(attribute) => (Some(after_for), self.ident(attribute)),
            None => (None, after_for),
        };
        Ok(InverseAttribute {
            name,
            aggregate,
            bounds,
            entity,
            owner,
            attribute,
            span,
        })
    }

    fn unique_rule(&self, pair: Pair) -> UniqueRule {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let label = self.label(&mut children);
        UniqueRule {
            label,
            attributes: children.map(|it| self.attribute_name(it)).collect(),
            span,
        }
    }

    pub(super) fn subtype_constraint(&self, pair: Pair) -> SubtypeConstraint {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        SubtypeConstraint {
            name: self.ident(children.required()),
            entity: self.ident(children.required()),
            is_abstract: children.has(R::ABSTRACT),
            total_over: self.idents(children.next_if(R::names)),
            expr: children.next().map(|it| self.supertype_expression(it)),
            span,
        }
    }
}
