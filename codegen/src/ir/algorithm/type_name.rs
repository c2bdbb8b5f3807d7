//! Strings that name types and roles, resolved while generating.

use express_parser::ast::{self, AggregateKind, BinaryOp};
use express_parser::{Diagnostic, Span};

use super::scope::Lowerer;
use super::{Builtin, Expr, ExprKind, Ty, TypeName};
use crate::ir::{AttributeId, Declaration, EntityId};
use crate::suggest::with_suggestion;

const KEYWORDS: &[&str] = &[
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING",
];

/// The argument, if `expr` is a call of `TYPEOF`.
fn type_of(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Builtin(Builtin::TypeOf, arguments) => arguments.first(),
        _ => None,
    }
}

/// What stands before the last dot does not count.
fn last_part(text: &str) -> &str {
    text.rsplit('.').next().unwrap_or(text)
}

impl<'a> Lowerer<'a> {
    /// The text of a string literal, or of a constant that is one.
    pub(super) fn constant_text<'e>(&self, expr: &'e Expr) -> Option<&'e str>
    where
        'a: 'e,
    {
        match &expr.kind {
            ExprKind::String(text) => Some(text),
            ExprKind::Constant(id) => match &self.schema[*id].syntax.value.kind {
                ast::ExprKind::String(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    fn type_name(&self, text: &str) -> Option<TypeName> {
        let name = last_part(text);
        if let Some(keyword) = KEYWORDS.iter().find(|it| it.eq_ignore_ascii_case(name)) {
            return Some(TypeName::Keyword(keyword));
        }
        match self.schema.lookup(self.scope, name) {
            Some(Declaration::Entity(id)) => Some(TypeName::Entity(id)),
            Some(Declaration::Type(id)) => Some(TypeName::Type(id)),
            _ => (self.schema.entity_named(name).map(TypeName::Entity))
                .or_else(|| self.schema.type_named(name).map(TypeName::Type)),
        }
    }

    fn names_nothing(&mut self, text: &str, span: Span) {
        self.tests_absent_type = true;
        let schema = self.schema;
        let warning = Diagnostic::warning(format!("'{text}' names no entity or type"));
        let names = (schema.entities.iter().map(|it| it.name.as_str()))
            .chain(schema.types.iter().map(|it| it.name.as_str()));
        self.report(with_suggestion(warning, last_part(text), names), span);
    }

    /// `member IN aggregate`
    pub(super) fn membership(&mut self, member: Expr, aggregate: Expr, span: Span) -> Expr {
        let (Some(text), Some(value)) = (self.constant_text(&member), type_of(&aggregate)) else {
            return Expr::operation(BinaryOp::In, member, aggregate, Ty::Logical);
        };
        let kind = match self.type_name(text) {
            Some(name) => ExprKind::IsOfType(Box::new(value.clone()), name),
            None => {
                self.names_nothing(text, span);
                ExprKind::Logical(Some(false))
            }
        };
        Expr::new(kind, Ty::Logical)
    }

    /// Warns of the strings in `['name', ...] * TYPEOF(value)` that name nothing.
    pub(super) fn check_type_names(&mut self, operands: [(&Expr, &ast::Expr); 2]) {
        if operands
            .iter()
            .all(|(operand, _)| type_of(operand).is_none())
        {
            return;
        }
        for (operand, syntax) in operands {
            if let (ExprKind::Aggregate(members), ast::ExprKind::Aggregate(elements)) =
                (&operand.kind, &syntax.kind)
            {
                for ((member, _), element) in members.iter().zip(elements) {
                    if let Some(text) = self.constant_text(member)
                        && self.type_name(text).is_none()
                    {
                        self.names_nothing(text, element.value.span);
                    }
                }
            }
        }
    }

    /// The size of `aggregate`, if that is `['name', ...] * TYPEOF(value)` either way round.
    pub(super) fn count_types(&self, aggregate: &Expr) -> Option<ExprKind> {
        let ExprKind::Operation(BinaryOp::Multiply, operands) = &aggregate.kind else {
            return None;
        };
        let value = operands.iter().find_map(type_of)?;
        let members = operands.iter().find_map(|operand| match &operand.kind {
            ExprKind::Aggregate(members) => Some(members),
            _ => None,
        })?;
        let mut names = Vec::new();
        for (member, times) in members {
            match self.type_name(self.constant_text(member).filter(|_| times.is_none())?) {
                Some(TypeName::Keyword(_)) => return None,
                Some(name) if !names.contains(&name) => names.push(name),
                _ => {}
            }
        }
        Some(ExprKind::CountTypes(Box::new(value.clone()), names))
    }

    /// `USEDIN(value, role)`
    pub(super) fn used_in(&mut self, value: Expr, role: Expr, span: Span) -> Expr {
        let bag = |entity| Ty::aggregate(Some(AggregateKind::Bag), Ty::Entity(entity));
        if let Some(text) = self.constant_text(&role).filter(|text| !text.is_empty()) {
            match self.role(text) {
                Ok((entity, attribute)) => {
                    return Expr::new(
                        ExprKind::UsedIn(Box::new(value), entity, attribute),
                        bag(Some(entity)),
                    );
                }
                Err(warning) => {
                    self.tests_absent_type = true;
                    self.report(warning, span);
                }
            }
        }
        Expr::new(
            ExprKind::Builtin(Builtin::UsedIn, vec![value, role]),
            bag(None),
        )
    }

    fn role(&self, text: &str) -> Result<(EntityId, AttributeId), Diagnostic> {
        let schema = self.schema;
        let warning = |why: String| Diagnostic::warning(format!("'{text}' names no role: {why}"));
        let Some((entity, attribute)) = text.rsplit_once('.') else {
            return Err(warning(
                "it is not of the form 'SCHEMA.ENTITY.ATTRIBUTE'".into(),
            ));
        };
        let Some(TypeName::Entity(id)) = self.type_name(entity) else {
            let name = last_part(entity);
            let names = schema.entities.iter().map(|it| it.name.as_str());
            return Err(with_suggestion(
                warning(format!("there is no entity `{name}`")),
                name,
                names,
            ));
        };
        let member = schema.member(id, attribute).ok_or_else(|| {
            let why = format!("`{}` has no attribute `{attribute}`", schema[id].name);
            let names = schema[id]
                .members
                .iter()
                .map(|it| schema[it.current].name.as_str());
            with_suggestion(warning(why), attribute, names)
        })?;
        Ok((id, member.first))
    }
}
